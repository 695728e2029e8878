let shown = Printf.sprintf "%d and %s"
let later = lazy 1
let now (lazy value) = value
let same (type a) (x : a) = x
