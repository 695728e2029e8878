module Key = struct
  type t = Left | Right of { depth : int }
  let compare (one : t) other = compare one other
  external same : t -> t = "%identity"
end
module Alias = Key
module Keys = Shelf.Make (Key)
module Numbers = Shelf.Make (struct type t = int let compare = compare end)
module Coin = Shelf.Fresh ()
include Key
let keys = Keys.add Left Keys.empty
let cell = ref []
let first x _ = x
let spent = let module Local = Shelf.Fresh () in Local.spend Local.token + 1
