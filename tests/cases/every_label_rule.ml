let scale ?(by = 2) ?offset ~x () = match offset with Some d -> (by * x) + d | None -> by * x
let later = scale ~by:3 ?offset:None ()
let total ~a ~b = a + b
let sum = total 1 2
let partial = (fun ~f x -> f x + 1) 1
