module type ANY
module type SHOWN = sig
  type t
  val item : t
  module Inner : sig type u = Wrapped of { inside : t } end
end
module type BARE = SHOWN with type t := int
module type SAME = SHOWN

module Number = struct
  type t = int
  let item = 1
  external compare : t -> t -> int = "compare_numbers" [@@noalloc]
  module Inner = struct type u = Wrapped of { inside : t } end
end
module Alias = Number
module Sealed : SHOWN = Number
module Table = Lib.Make (Number)
module Coin = Lib.Fresh ()
module Twice (Shown : SHOWN) = struct let both = (Shown.item, Shown.item) end
module Pair = Twice (struct include Number end)

type event = ..
type event += Moved of Lib.point
exception Stopped of Sealed.t

open struct let start = Lib.origin end
let table = Table.add Alias.item (Moved start) Table.empty
let wrapped = Sealed.Inner.Wrapped { inside = Sealed.item }
let packed = (module Number : SHOWN with type t = int)
let item (type a) (shown : (module SHOWN with type t = a)) =
  let module Shown = (val shown) in
  Shown.item
