(* Every kind of row, constraint, GADT and class type, for the readers of interfaces and for linking. *)
type color = [ `Red | `Rgb of int * int * int ]
type 'a tree = [ `Leaf | `Node of 'a tree * 'a ]
type more = [ color | `Gray of float ]
let red = `Red
let name = function `Red -> 1 | `Rgb _ -> 2
let both x = (match x with `A n -> n + 1 | `B -> 0) + (match x with `A s -> String.length s | `B -> 1)
let bare x = (match x with `A -> 1 | `B -> 0) + (match x with `A s -> String.length s | `B -> 1)
let same = function `A -> `B | other -> other
let rec length = function `Nil -> 0 | `Cons (_, rest) -> 1 + length rest
let bounded (x : [< `A | `B | `C > `A ]) = x
let call o = o#run 1 + o#size
let chain (o : < next : 'a; .. > as 'a) = o#next#next
type poly = < id : 'a. 'a -> 'a; widen : 'r. ([> `A ] as 'r) -> 'r >
let twice (p : poly) (q : < m : 'r. (< n : int; .. > as 'r) -> int >) = (p#id 1, q, q)
type loop = ([ `Loop of 'l | `End ] as 'l) list
type two = One of ([ `X of 'x ] as 'x) | Other of ([ `X of 'y ] as 'y)
type _ term = Int : int -> int term | Pair : 'a term * 'b term -> ('a * 'b) term | Rec : { x : 'a; f : 'a -> 'b } -> 'b term | Unit : unit term | Plain of bool | Row : ([> `A] as 'r) -> 'r term
type _ key = ..
type _ key += Count : int key | Any : 'a -> 'a list key
exception Wrapped : 'a * ('a -> string) -> exn
type 'a element = 'b constraint 'a = 'b list
type 'a tagged = { tag : 'a } constraint 'a = [> `A ]
type ('a, 'b) equal = Equal of 'a constraint 'a = 'b
type +'a covariant = 'a list constraint 'a = [< `A | `B ]
let head (l : 'a list) : 'a list element = List.hd l
module Private : sig
  type t = private [> `A | `B of t ]
  type 'a u = private [< `A of 'a | `B > `B ]
  type o = private < m : int; .. >
  type !'a box
  type 'a abstract constraint 'a = < m : int; .. >
  val t : t val u : int u
end = struct
  type t = [ `A | `B of t | `C ]
  type 'a u = [ `A of 'a | `B ]
  type o = < m : int; n : int >
  type 'a box = Box of 'a
  type 'a abstract = 'a constraint 'a = < m : int; .. >
  let t = `C let u = `B
end
let opened = match Private.t with `A as a -> a | _ -> `A
let through x = match (x : Private.t) with `A -> x | y -> y
module F (X : sig type t = private [> `A ] end) = struct let f x = match x with `A -> (x : X.t) | y -> y  let a : X.t = `A end
module type S = sig type t = private [> `A ] val x : t end
module type T = S with type t = private [> `A | `B ]
module G = F (Private)
module Copy = struct include Private end
class type ['a] source = object ('s) val mutable count : int method next : 'a method copy : 's method private reset : unit method map : 'b. ('a -> 'b) -> 'b end
class type virtual shape = object val virtual size : float method virtual area : float method parent : group end
and virtual group = object inherit shape method children : shape list end
class type ['a] listed = object constraint 'a = 'b list method hd : 'b end
let next (s : _ #source) = s#copy#next
let listed_loop (x : [ `A of 'a list ] as 'a) = x
