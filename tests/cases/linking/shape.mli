(* It is wrong about `size`, `seen` and `area`. *)
type point = { x : float; y : float }
type t = Dot of point | Box of { mutable side : int }
type size = Size of int
exception Flat of { depth : int }
module Unit : sig
  type t
  val all : t list
end
val origin : t
val count : int ref
val seen : int list ref
val area : t -> float
