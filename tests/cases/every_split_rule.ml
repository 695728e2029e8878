[@@@system "split"]
let both = (fun x -> (x, x)) []
