module type ORDERED = sig type t val compare : t -> t -> int end
module type TABLE = sig type key type !+'a t val empty : 'a t val add : key -> 'a -> 'a t -> 'a t end
module Make (Key : ORDERED) : TABLE with type key = Key.t
module Fresh () : sig type t [@@immediate] val token : t end
type point = { x : float; y : float }
val origin : point
