[@@@system "f"]
let id #['a] (x : 'a) = x
let boxed = lettran 'r = int in pack ('r, (id #['r] 1, succ)) as exists 'a. 'a * ('a -> int)
let opened = unpack ('a, (x, f)) = boxed in f x
