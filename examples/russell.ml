[@@@system "russell"]
(* After section 2.4 of Giannini's "Type checking and type deduction techniques for polymorphic
   programming languages". Try `typecert check`, `typecert translate` and `typecert eval` on it. *)

(* The polymorphic identity takes a data type, of which it needs no operation. *)
let id = fun id(t : type[]) : fun[x : t] : t { fun at(x : t) : t { x } }
let five = id(Int)(5)

(* Self-application, through a data type that is the image of its own functions. *)
let u = image(fun[u] : u)
let f = u$in(fun same(x : u) : u { x })
let self = u$out(f)(f)

(* `Int` has more operations than this needs, and they are forgotten. *)
let thrice = fun thrice(c : type c[succ : fun[c] : c], x : c) : c { c$succ(c$succ(c$succ(x))) }
let three = thrice(Int, Int$zero())

(* One function, used with two representations of a box. *)
let peek = fun peek(b : type b[out : fun[b] : Int], x : b) : Int { b$out(x) }
let boxed = image(Int)
let paired = record pair(out : Int, flag : Bool)
let sum = Int$add(peek(boxed, boxed$in(1)), peek(paired, paired$mkrec(2, Bool$true())))
