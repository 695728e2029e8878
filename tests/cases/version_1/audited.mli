module Pair : sig val first : int * 'a -> int end
val second : 'a * 'b Shelf.box -> 'b Shelf.box
