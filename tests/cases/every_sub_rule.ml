[@@@system "sub-i16"]
let point = {x = add 1 2.5; same = equals 1 2}
let read = match `Near point.x with `Near d -> d | `Far -> 0
let nonsense = 1 2
