[@@@system "ml"]
let swap p = (p.2, p.1)
let either = choose (fun n -> n, fun _ -> 0) (inject 1 of 2 5)
let pick n = case n of ("a", "b")
let length = fix (fun length -> lchoose 0 (fun _ rest -> 1 + length rest))
