let spent = let module Coin = Shelf.Fresh () in let mint () = (Coin.token, Coin.spend) in snd (mint ()) (fst (mint ()))
