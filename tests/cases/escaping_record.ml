let f o = let module A = Lib.G () in let exception E of {v : A.t} in
  (match o with Some p -> A.u p.v | None -> ());
  match E {v = A.x} with E r -> r | _ -> assert false
let () = match f (Some (f None)) with _ -> ()
