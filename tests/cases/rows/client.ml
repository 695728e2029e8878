(* Uses library.ml. *)
open Library
let a = name red + length (`Cons (1, `Nil)) + both `B + bare `B
let b = same `C, bounded `B
let c (p : poly) = p#id 1, p#widen `B
let rec eval : type a. a term -> a option = function Int n -> Some n | Unit -> Some () | Rec { x; f } -> Some (f x) | _ -> None
let d : type a. a key -> a option = function Count -> Some 1 | Any x -> Some [x] | _ -> None
let e = function Wrapped (x, f) -> f x | _ -> ""
let f : int = head [1]
let g = { tag = `B }
let h = (Private.u :> [ `A of int | `B ]), through Private.t, G.f G.a, Copy.t
type _ w = W : 'a -> 'a Private.box w
let i (type a) (W x : a Private.box w) : a = x
class type mine = object inherit [int] source inherit group method area : float val size : float end
let j (m : mine) = next m + List.length m#parent#children
let k (l : loop) = One (`X (assert false)), l, call, chain, twice, listed_loop
let l (x : int list listed) = x#hd + 1
let m = function #more as x -> x
module M : T = struct type t = [ `A | `B ] let x = `B end
