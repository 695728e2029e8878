(* What the pure systems start with. Every function here is pure, and `eval` knows each one. *)

val fst : 'a * 'b -> 'a
val snd : 'a * 'b -> 'b
val failwith : string -> 'a

val ( = ) : 'a -> 'a -> bool
val ( <> ) : 'a -> 'a -> bool
val ( < ) : 'a -> 'a -> bool
val ( > ) : 'a -> 'a -> bool
val ( <= ) : 'a -> 'a -> bool
val ( >= ) : 'a -> 'a -> bool
val compare : 'a -> 'a -> int
val min : 'a -> 'a -> 'a
val max : 'a -> 'a -> 'a

val not : bool -> bool
val ( && ) : bool -> bool -> bool
val ( || ) : bool -> bool -> bool
val ( |> ) : 'a -> ('a -> 'b) -> 'b
val ( @@ ) : ('a -> 'b) -> 'a -> 'b
val ignore : 'a -> unit

val ( + ) : int -> int -> int
val ( - ) : int -> int -> int
val ( * ) : int -> int -> int
val ( / ) : int -> int -> int
val ( mod ) : int -> int -> int
val ( ~- ) : int -> int
val succ : int -> int
val pred : int -> int
val abs : int -> int

val ( +. ) : float -> float -> float
val ( -. ) : float -> float -> float
val ( *. ) : float -> float -> float
val ( /. ) : float -> float -> float
val ( ** ) : float -> float -> float
val ( ~-. ) : float -> float
val sqrt : float -> float
val exp : float -> float
val log : float -> float
val sin : float -> float
val cos : float -> float
val atan : float -> float
val atan2 : float -> float -> float
val abs_float : float -> float
val float : int -> float
val float_of_int : int -> float
val int_of_float : float -> int

val ( ^ ) : string -> string -> string
val string_of_int : int -> string
val ( @ ) : 'a list -> 'a list -> 'a list

module String : sig
  val length : string -> int
end

module List : sig
  val length : 'a list -> int
  val hd : 'a list -> 'a
  val tl : 'a list -> 'a list
  val nth : 'a list -> int -> 'a
  val cons : 'a -> 'a list -> 'a list
  val rev : 'a list -> 'a list
  val append : 'a list -> 'a list -> 'a list
  val concat : 'a list list -> 'a list
  val flatten : 'a list list -> 'a list
  val init : int -> (int -> 'a) -> 'a list
  val map : ('a -> 'b) -> 'a list -> 'b list
  val concat_map : ('a -> 'b list) -> 'a list -> 'b list
  val filter : ('a -> bool) -> 'a list -> 'a list
  val fold_left : ('a -> 'b -> 'a) -> 'a -> 'b list -> 'a
  val fold_right : ('a -> 'b -> 'b) -> 'a list -> 'b -> 'b
  val for_all : ('a -> bool) -> 'a list -> bool
  val exists : ('a -> bool) -> 'a list -> bool
  val mem : 'a -> 'a list -> bool
  val assoc : 'a -> ('a * 'b) list -> 'b
  val combine : 'a list -> 'b list -> ('a * 'b) list
  val split : ('a * 'b) list -> 'a list * 'b list
end

module Option : sig
  val map : ('a -> 'b) -> 'a option -> 'b option
end
