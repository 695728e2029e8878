module Number : sig type t [@@immediate] val item : t external compare : t -> t -> int = "compare_numbers" [@@noalloc] end
module Pair : sig val both : int * int end
type event = private ..
val table : event Lib.Make(Number).t
