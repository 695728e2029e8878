[@@@system "rank-n"]
type key = Key of 'a * ('a -> int)
let weigh (Key (x, f)) = f x
let both (f : forall 'a. 'a -> 'a) y = (f 1, f (Key (y, fun _ -> 0)))
let used = both (fun x -> x) true
let first x y = x
let deep : int -> forall 'b. 'b -> int = first
