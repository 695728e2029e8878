type _ ty = Int : int ty | Bool : bool ty
let only : int ty -> int = function Int -> 1 | _ -> .
