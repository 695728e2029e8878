(* A persistent queue: two lists, the second of them reversed. *)

type 'a queue = { front : 'a list; back : 'a list }

exception Empty

let empty = { front = []; back = [] }

let push x q = { q with back = x :: q.back }

let rec pop = function
  | { front = []; back = [] } -> raise Empty
  | { front = []; back } -> pop { front = List.rev back; back = [] }
  | { front = x :: front; back } -> (x, { front; back })

let map f q = { front = List.map f q.front; back = List.map f q.back }

(* The value restriction leaves this one a weak variable. *)
let shared = ref empty
