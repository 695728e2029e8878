[@@@system "ml"]
(* The values of `pure.mli` that are not primitive. `List.map` is `list_map` here. *)

let fst (x, _) = x
let snd (_, y) = y
let not b = if b then false else true
let ( <> ) a b = not (a = b)
let min a b = if a <= b then a else b
let max a b = if a >= b then a else b
let ( && ) a b = if a then b else false
let ( || ) a b = if a then true else b
let ( |> ) x f = f x
let ( @@ ) f x = f x
let ignore _ = ()
let ( ~- ) n = 0 - n
let succ n = n + 1
let pred n = n - 1
let abs n = if n < 0 then 0 - n else n
let float = float_of_int

let rec list_fold_right f l z = match l with [] -> z | x :: r -> f x (list_fold_right f r z)
let rec list_fold_left f z l = match l with [] -> z | x :: r -> list_fold_left f (f z x) r
let list_cons x l = x :: l
let list_append a b = list_fold_right list_cons a b
let ( @ ) = list_append
let list_length l = list_fold_left (fun n _ -> n + 1) 0 l
let list_hd = function x :: _ -> x | [] -> failwith "hd"
let list_tl = function _ :: r -> r | [] -> failwith "tl"
let rec list_nth l n =
  match l with x :: r when n >= 0 -> if n = 0 then x else list_nth r (n - 1) | _ -> failwith "nth"
let list_rev l = list_fold_left (fun r x -> x :: r) [] l
let list_concat l = list_fold_right list_append l []
let list_flatten = list_concat
let list_init n f = let rec from i = if i >= n then [] else f i :: from (i + 1) in from 0
let list_map f l = list_fold_right (fun x r -> f x :: r) l []
let list_concat_map f l = list_concat (list_map f l)
let list_filter p l = list_fold_right (fun x r -> if p x then x :: r else r) l []
let list_for_all p l = list_fold_right (fun x r -> p x && r) l true
let list_exists p l = list_fold_right (fun x r -> p x || r) l false
let list_mem x l = list_exists (fun y -> compare x y = 0) l
let rec list_assoc k = function (j, v) :: r -> if compare j k = 0 then v else list_assoc k r | [] -> failwith "assoc"
let rec list_combine a b =
  match (a, b) with
  | x :: a, y :: b -> (x, y) :: list_combine a b
  | [], [] -> []
  | _ -> failwith "combine"
let list_split l = (list_map fst l, list_map snd l)
let option_map f = function None -> None | Some x -> Some (f x)

(* Reynolds's forms that are functions. *)
let reynolds_fix f = let rec x = f x in x
let reynolds_lchoose empty full = function [] -> empty | x :: r -> full x r
