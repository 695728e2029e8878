type 'a tree_N = Leaf_N | Node_N of 'a tree_N * 'a * 'a tree_N
type ('k, 'v) entry_N = { key_N : 'k; mutable value_N : 'v; hits_N : int }

let rec insert_N cmp x = function
  | Leaf_N -> Node_N (Leaf_N, x, Leaf_N)
  | Node_N (l, y, r) as t ->
    let c = cmp x y in
    if c = 0 then t
    else if c < 0 then Node_N (insert_N cmp x l, y, r)
    else Node_N (l, y, insert_N cmp x r)

let rec fold_N f acc = function
  | Leaf_N -> acc
  | Node_N (l, x, r) -> fold_N f (f (fold_N f acc l) x) r

let sort_N cmp items =
  let tree = List.fold_left (fun t x -> insert_N cmp x t) Leaf_N items in
  List.rev (fold_N (fun acc x -> x :: acc) [] tree)

let group_N key items =
  let table = Hashtbl.create 16 in
  List.iter (fun item ->
    let k = key item in
    match Hashtbl.find_opt table k with
    | Some entry -> entry.value_N <- item :: entry.value_N
    | None -> Hashtbl.add table k { key_N = k; value_N = [item]; hits_N = 0 })
    items;
  Hashtbl.fold (fun _ e acc -> { e with hits_N = List.length e.value_N } :: acc) table []

let rec zip_with_N f xs ys =
  match xs, ys with
  | x :: xs, y :: ys -> f x y :: zip_with_N f xs ys
  | _ -> []

let summary_N words =
  let twice f x = f (f x) in
  let groups = sort_N (fun a b -> compare a.key_N b.key_N) (group_N String.length words) in
  let sizes = List.map (fun g -> twice succ g.hits_N) groups in
  try zip_with_N (fun g n -> (twice List.rev g.value_N, n)) groups sizes with Not_found -> []

