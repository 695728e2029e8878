let words = Shelf.Words.add "a" Shelf.Words.empty
