module Pair = struct let first (x, _) = x end
let second (_, y) = y
