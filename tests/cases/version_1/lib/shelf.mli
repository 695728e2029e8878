type point = { x : float; y : float }
type 'a box
val origin : point
module type KEYED = sig
  type key
  type table
  val empty : table
  val add : key -> table -> table
end
module Make (Key : sig type t val compare : t -> t -> int end) : KEYED with type key = Key.t
module Fresh () : sig type t val token : t val spend : t -> int exception Lost of t end
module Words : KEYED with type key = string
