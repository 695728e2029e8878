type _ shape = Int : int shape | Pair : 'a shape * 'b shape -> ('a * 'b) shape
type _ wrapped = Wrapped : 'a -> 'a list wrapped
type any = Any : 'a * ('a -> int) -> any

let tags = [ `Empty; `Full 1 ]
let size = function `Empty -> 0 | `Full count -> count
let widened (small : [ `Empty ]) = (small :> [ `Empty | `Full of int ])
let area shape = shape#area
let is_one : type a. a shape * a -> bool = function Int, 1 -> true | _ -> false
let (Wrapped first) = Wrapped 1
let measure (Any (type a) ((value, size) : a * (a -> int))) = size (value : a)
