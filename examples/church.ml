[@@@system "f"]
(* Data as polymorphic functions, after section 5c of Reynolds's "Three approaches to type
   structure". Try `typecert eval`, `typecert translate` and `typecert check --erase` on it. *)

(* A truth value picks one of two things. *)
type truth = forall 'a. 'a -> 'a -> 'a

let yes : truth = fun #['a] (x : 'a) (y : 'a) -> x
let no : truth = fun #['a] (x : 'a) (y : 'a) -> y
let negate (b : truth) : truth = fun #['a] (x : 'a) (y : 'a) -> b #['a] y x
let both (b : truth) (c : truth) = b #[truth] c no
let to_bool (b : truth) = b #[bool] true false
let truths = (to_bool (both yes (negate no)), to_bool (both yes no))

(* A number repeats a function. *)
type nat = forall 'a. ('a -> 'a) -> 'a -> 'a

let zero : nat = fun #['a] (f : 'a -> 'a) (x : 'a) -> x
let next (n : nat) : nat = fun #['a] (f : 'a -> 'a) (x : 'a) -> f (n #['a] f x)
let plus (m : nat) (n : nat) = m #[nat] next n
let times (m : nat) (n : nat) = m #[nat] (plus n) zero
let to_int (n : nat) = n #[int] succ 0
let one = next zero
let two = next one
let three = plus one two

(* Primitive recursion carries the counter along. *)
let primrec #['a] (step : nat -> 'a -> 'a) (base : 'a) (n : nat) =
  (n #[nat * 'a] (fun (p : nat * 'a) -> (next p.1, step p.1 p.2)) (zero, base)).2

let factorial = primrec #[nat] (fun (n : nat) (r : nat) -> times (next n) r) one
let factorial_4 = to_int (factorial (next three))

(* Ackermann's function is not primitive recursive: it iterates at a function's type. *)
let ackermann (m : nat) =
  m #[nat -> nat] (fun (f : nat -> nat) (n : nat) -> next n #[nat] f one) next

let ackermann_3_3 = to_int (ackermann three three)

(* A list is its own fold. *)
type 'e seq = forall 'a. ('e -> 'a -> 'a) -> 'a -> 'a

let nil #['e] : 'e seq = fun #['a] (f : 'e -> 'a -> 'a) (z : 'a) -> z

let cons #['e] (x : 'e) (l : 'e seq) : 'e seq =
  fun #['a] (f : 'e -> 'a -> 'a) (z : 'a) -> f x (l #['a] f z)

let append #['e] (l : 'e seq) (m : 'e seq) = l #['e seq] (cons #['e]) m
let to_list #['e] (l : 'e seq) = l #['e list] (List.cons #['e]) []
let of_list #['e] (l : 'e list) = List.fold_right (cons #['e]) l (nil #['e])
let appended = to_list #[int] (append #[int] (of_list #[int] [1; 2]) (of_list #[int] [3]))

(* Insertion folds to a pair: the list as it was, and the list with x in it. *)
let insert (x : int) (l : int seq) =
  let step (y : int) (p : int seq * int seq) =
    let old = cons #[int] y p.1 in
    (old, if x <= y then cons #[int] x old else cons #[int] y p.2)
  in
  (l #[int seq * int seq] step (nil #[int], cons #[int] x (nil #[int]))).2

let merge (l : int seq) (m : int seq) = l #[int seq] insert m
let merged = to_list #[int] (merge (of_list #[int] [1; 4; 6]) (of_list #[int] [2; 3; 7]))
