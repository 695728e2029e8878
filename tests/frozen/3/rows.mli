type colour = [ `Red | `Green | `Rgb of int * int * int ]
type json = [ `Null | `List of json list ]
type 'a elements = 'b constraint 'a = 'b list
type 'a box constraint 'a = 'b list
type 'a perm constraint 'a = [< `R | `W ]
type _ ty = Int : int ty
type hidden = private [> `A ]
val name : colour -> string
val weigh : [< `A | `B of float | `C ] -> bool -> int
val make : int -> [> `Made of int ]
val same : ([> `A ] as 'a) -> char -> 'a
val size : < size : int; .. > -> int
val print : json -> string
val unbox : 'a list box -> 'a
val first : 'a list elements -> char
val read : [> `R ] perm -> bytes
val default : 'a ty -> 'a
val reveal : hidden -> float
val depth : ([< `Leaf | `Node of 'a ] as 'a) -> int
val apply : < run : 'a. 'a -> 'a > -> int
