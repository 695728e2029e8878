module M = struct let x = Shelf.zero Shelf.rep end
