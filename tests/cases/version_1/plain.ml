type pair = { low : float; high : float }
type[@unboxed] metres = Metres of float
type shape = Dot | Line of { length : int }
exception Empty of { reason : string }
let lengths = List.map (function Dot -> 0 | Line { length } -> length)
let seen : (string, bytes) Hashtbl.t = Hashtbl.create 1
let show () = Printf.sprintf "%f %d" Shelf.origin.x (Hashtbl.length seen)
