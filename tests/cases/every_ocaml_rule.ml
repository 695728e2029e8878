type 'a cell = { mutable now : 'a; count : int }
exception Stop of int

let id (x : 'a) : 'a = x
let both = match id with f -> (f 1, f "s")
let bump c = c.now <- c.now; { c with count = c.count + 1 }
let make x = { now = [| x |]; count = 0 }
let loops n =
  for i = 1 to n do assert (i > 0) done;
  while false do () done
let guarded f = let exception Local in try f () with Stop 0 | Local -> None
let first = function [| x |] -> [x] | _ -> []
let clear = function ([] as l) -> l | [_] | _ :: _ -> []
let count { count; _ } =
  let c = 'c' in
  match c with 'a' .. 'z' when true -> count | _ -> 0 | exception Exit -> if true then 1 else 2
