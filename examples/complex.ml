[@@@system "f"]
(* Complex numbers as an abstract type, after section 5 of Reynolds's "Three approaches to type
   structure". A client cannot tell the two representations apart. *)

(* From two coordinates, the product, and the real part. *)
type package = exists 'c. (float -> float -> 'c) * ('c -> 'c -> 'c) * ('c -> float)

let cartesian =
  lettran 'c = float * float in
  let make (x : float) (y : float) = (x, y) in
  let times (a : 'c) (b : 'c) = (a.1 *. b.1 -. a.2 *. b.2, a.1 *. b.2 +. a.2 *. b.1) in
  pack ('c, (make, times, fun (a : 'c) -> a.1)) as package

let polar =
  lettran 'c = float * float in
  let make (x : float) (y : float) = (sqrt (x *. x +. y *. y), atan2 y x) in
  let times (a : 'c) (b : 'c) = (a.1 *. b.1, a.2 +. b.2) in
  pack ('c, (make, times, fun (a : 'c) -> a.1 *. cos a.2)) as package

let square_of_i (p : package) =
  unpack ('c, (make, times, real)) = p in
  let i : 'c = make 0. 1. in
  real (times i i)

let squares = (square_of_i cartesian, square_of_i polar)

(* With one representation, `lettype` hides it with no package. *)
let doubled =
  lettype 'c = float * float
  with one : 'c = (1., 0.)
  and plus : 'c -> 'c -> 'c = fun a b -> (a.1 +. b.1, a.2 +. b.2)
  and real : 'c -> float = fun a -> a.1
  in real (plus one one)
