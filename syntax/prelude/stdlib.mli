(* What `Stdlib` is where no OCaml is installed. The types are those of OCaml 4.13, and a test
   compares them with the real ones. A name that a `partial` module lacks is declined. *)

exception Exit
exception Not_found
exception Failure of string
exception Invalid_argument of string
exception Sys_error of string
exception End_of_file
exception Division_by_zero
exception Out_of_memory
exception Stack_overflow
exception Sys_blocked_io
exception Match_failure of (string * int * int)
exception Assert_failure of (string * int * int)
exception Undefined_recursive_module of (string * int * int)
external raise : exn -> 'a = "%raise"
external raise_notrace : exn -> 'a = "%raise_notrace"
val failwith : string -> 'a
val invalid_arg : string -> 'a
val exit : int -> 'a
val at_exit : (unit -> unit) -> unit

type 'a ref = { mutable contents : 'a }
type ('a, 'b) result = Ok of 'a | Error of 'b
val ref : 'a -> 'a ref
val ( ! ) : 'a ref -> 'a
val ( := ) : 'a ref -> 'a -> unit
val incr : int ref -> unit
val decr : int ref -> unit
val fst : 'a * 'b -> 'a
val snd : 'a * 'b -> 'b
val ignore : 'a -> unit
val ( |> ) : 'a -> ('a -> 'b) -> 'b
val ( @@ ) : ('a -> 'b) -> 'a -> 'b
val ( @ ) : 'a list -> 'a list -> 'a list
val ( ^ ) : string -> string -> string

val ( = ) : 'a -> 'a -> bool
val ( <> ) : 'a -> 'a -> bool
val ( < ) : 'a -> 'a -> bool
val ( > ) : 'a -> 'a -> bool
val ( <= ) : 'a -> 'a -> bool
val ( >= ) : 'a -> 'a -> bool
val ( == ) : 'a -> 'a -> bool
val ( != ) : 'a -> 'a -> bool
val compare : 'a -> 'a -> int
val min : 'a -> 'a -> 'a
val max : 'a -> 'a -> 'a
val not : bool -> bool
val ( && ) : bool -> bool -> bool
val ( || ) : bool -> bool -> bool
val ( & ) : bool -> bool -> bool
val ( or ) : bool -> bool -> bool

val ( + ) : int -> int -> int
val ( - ) : int -> int -> int
val ( * ) : int -> int -> int
val ( / ) : int -> int -> int
val ( mod ) : int -> int -> int
val ( land ) : int -> int -> int
val ( lor ) : int -> int -> int
val ( lxor ) : int -> int -> int
val ( lsl ) : int -> int -> int
val ( lsr ) : int -> int -> int
val ( asr ) : int -> int -> int
val ( ~- ) : int -> int
val ( ~+ ) : int -> int
val succ : int -> int
val pred : int -> int
val abs : int -> int
val lnot : int -> int
val max_int : int
val min_int : int

type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan
val ( +. ) : float -> float -> float
val ( -. ) : float -> float -> float
val ( *. ) : float -> float -> float
val ( /. ) : float -> float -> float
val ( ** ) : float -> float -> float
val atan2 : float -> float -> float
val hypot : float -> float -> float
val copysign : float -> float -> float
val mod_float : float -> float -> float
val ( ~-. ) : float -> float
val ( ~+. ) : float -> float
val abs_float : float -> float
val ceil : float -> float
val floor : float -> float
val sqrt : float -> float
val exp : float -> float
val expm1 : float -> float
val log : float -> float
val log10 : float -> float
val log1p : float -> float
val sin : float -> float
val cos : float -> float
val tan : float -> float
val asin : float -> float
val acos : float -> float
val atan : float -> float
val sinh : float -> float
val cosh : float -> float
val tanh : float -> float
val asinh : float -> float
val acosh : float -> float
val atanh : float -> float
val infinity : float
val neg_infinity : float
val nan : float
val epsilon_float : float
val max_float : float
val min_float : float
val frexp : float -> float * int
val ldexp : float -> int -> float
val modf : float -> float * float
val classify_float : float -> fpclass

val float : int -> float
val float_of_int : int -> float
val truncate : float -> int
val int_of_float : float -> int
val int_of_char : char -> int
val char_of_int : int -> char
val string_of_int : int -> string
val string_of_float : float -> string
val string_of_bool : bool -> string
val int_of_string : string -> int
val float_of_string : string -> float
val bool_of_string : string -> bool
val int_of_string_opt : string -> int option
val float_of_string_opt : string -> float option
val bool_of_string_opt : string -> bool option

type in_channel
type out_channel
type open_flag = Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text | Open_nonblock
val stdin : in_channel
val stdout : out_channel
val stderr : out_channel
val print_string : string -> unit
val print_endline : string -> unit
val prerr_string : string -> unit
val prerr_endline : string -> unit
val print_int : int -> unit
val prerr_int : int -> unit
val print_float : float -> unit
val prerr_float : float -> unit
val print_char : char -> unit
val prerr_char : char -> unit
val print_bytes : bytes -> unit
val prerr_bytes : bytes -> unit
val print_newline : unit -> unit
val prerr_newline : unit -> unit
val flush_all : unit -> unit
val read_line : unit -> string
val read_int : unit -> int
val read_float : unit -> float
val read_int_opt : unit -> int option
val read_float_opt : unit -> float option
val open_out : string -> out_channel
val open_out_bin : string -> out_channel
val open_out_gen : open_flag list -> int -> string -> out_channel
val flush : out_channel -> unit
val close_out : out_channel -> unit
val close_out_noerr : out_channel -> unit
val output_string : out_channel -> string -> unit
val output_char : out_channel -> char -> unit
val output_bytes : out_channel -> bytes -> unit
val output_byte : out_channel -> int -> unit
val output_binary_int : out_channel -> int -> unit
val seek_out : out_channel -> int -> unit
val output_value : out_channel -> 'a -> unit
val output : out_channel -> bytes -> int -> int -> unit
val output_substring : out_channel -> string -> int -> int -> unit
val pos_out : out_channel -> int
val out_channel_length : out_channel -> int
val set_binary_mode_out : out_channel -> bool -> unit
val open_in : string -> in_channel
val open_in_bin : string -> in_channel
val open_in_gen : open_flag list -> int -> string -> in_channel
val close_in : in_channel -> unit
val close_in_noerr : in_channel -> unit
val input_line : in_channel -> string
val input_char : in_channel -> char
val input_byte : in_channel -> int
val input_binary_int : in_channel -> int
val pos_in : in_channel -> int
val in_channel_length : in_channel -> int
val input_value : in_channel -> 'a
val input : in_channel -> bytes -> int -> int -> int
val really_input : in_channel -> bytes -> int -> int -> unit
val really_input_string : in_channel -> int -> string
val seek_in : in_channel -> int -> unit
val set_binary_mode_in : in_channel -> bool -> unit

val __FILE__ : string
val __MODULE__ : string
val __LOC__ : string
val __FUNCTION__ : string
val __LINE__ : int
val __POS__ : string * int * int * int
val __LOC_OF__ : 'a -> string * 'a
val __LINE_OF__ : 'a -> int * 'a
val __POS_OF__ : 'a -> (string * int * int * int) * 'a

type ('a, 'b, 'c, 'd, 'e, 'f) format6
type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6
type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4
val string_of_format : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string
val format_of_string : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6
val ( ^^ ) : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('f, 'b, 'c, 'e, 'g, 'h) format6 -> ('a, 'b, 'c, 'd, 'g, 'h) format6

module Either : sig
  [@@@partial]
  type ('a, 'b) t = Left of 'a | Right of 'b
  val left : 'a -> ('a, 'b) t
  val right : 'b -> ('a, 'b) t
  val is_left : ('a, 'b) t -> bool
  val is_right : ('a, 'b) t -> bool
  val find_left : ('a, 'b) t -> 'a option
  val find_right : ('a, 'b) t -> 'b option
end

module Seq : sig
  type 'a t = unit -> 'a node and 'a node = Nil | Cons of 'a * 'a t
  val empty : 'a t
  val return : 'a -> 'a t
  val cons : 'a -> 'a t -> 'a t
  val append : 'a t -> 'a t -> 'a t
  val concat : 'a t t -> 'a t
  val map : ('a -> 'b) -> 'a t -> 'b t
  val flat_map : ('a -> 'b t) -> 'a t -> 'b t
  val concat_map : ('a -> 'b t) -> 'a t -> 'b t
  val filter : ('a -> bool) -> 'a t -> 'a t
  val filter_map : ('a -> 'b option) -> 'a t -> 'b t
  val fold_left : ('a -> 'b -> 'a) -> 'a -> 'b t -> 'a
  val iter : ('a -> unit) -> 'a t -> unit
  val unfold : ('b -> ('a * 'b) option) -> 'b -> 'a t
end

module List : sig
  type 'a t = 'a list = [] | (::) of 'a * 'a list
  val length : 'a list -> int
  val compare_lengths : 'a list -> 'b list -> int
  val compare_length_with : 'a list -> int -> int
  val cons : 'a -> 'a list -> 'a list
  val hd : 'a list -> 'a
  val tl : 'a list -> 'a list
  val rev : 'a list -> 'a list
  val nth : 'a list -> int -> 'a
  val nth_opt : 'a list -> int -> 'a option
  val init : int -> (int -> 'a) -> 'a list
  val append : 'a list -> 'a list -> 'a list
  val rev_append : 'a list -> 'a list -> 'a list
  val concat : 'a list list -> 'a list
  val flatten : 'a list list -> 'a list
  val equal : ('a -> 'a -> bool) -> 'a list -> 'a list -> bool
  val compare : ('a -> 'a -> int) -> 'a list -> 'a list -> int
  val iter : ('a -> unit) -> 'a list -> unit
  val iteri : (int -> 'a -> unit) -> 'a list -> unit
  val iter2 : ('a -> 'b -> unit) -> 'a list -> 'b list -> unit
  val map : ('a -> 'b) -> 'a list -> 'b list
  val rev_map : ('a -> 'b) -> 'a list -> 'b list
  val mapi : (int -> 'a -> 'b) -> 'a list -> 'b list
  val map2 : ('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
  val rev_map2 : ('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
  val filter_map : ('a -> 'b option) -> 'a list -> 'b list
  val concat_map : ('a -> 'b list) -> 'a list -> 'b list
  val fold_left : ('a -> 'b -> 'a) -> 'a -> 'b list -> 'a
  val fold_right : ('a -> 'b -> 'b) -> 'a list -> 'b -> 'b
  val fold_left2 : ('a -> 'b -> 'c -> 'a) -> 'a -> 'b list -> 'c list -> 'a
  val fold_right2 : ('a -> 'b -> 'c -> 'c) -> 'a list -> 'b list -> 'c -> 'c
  val fold_left_map : ('a -> 'b -> 'a * 'c) -> 'a -> 'b list -> 'a * 'c list
  val for_all : ('a -> bool) -> 'a list -> bool
  val exists : ('a -> bool) -> 'a list -> bool
  val for_all2 : ('a -> 'b -> bool) -> 'a list -> 'b list -> bool
  val exists2 : ('a -> 'b -> bool) -> 'a list -> 'b list -> bool
  val mem : 'a -> 'a list -> bool
  val memq : 'a -> 'a list -> bool
  val find : ('a -> bool) -> 'a list -> 'a
  val find_opt : ('a -> bool) -> 'a list -> 'a option
  val find_map : ('a -> 'b option) -> 'a list -> 'b option
  val filter : ('a -> bool) -> 'a list -> 'a list
  val find_all : ('a -> bool) -> 'a list -> 'a list
  val filteri : (int -> 'a -> bool) -> 'a list -> 'a list
  val partition : ('a -> bool) -> 'a list -> 'a list * 'a list
  val partition_map : ('a -> ('b, 'c) Either.t) -> 'a list -> 'b list * 'c list
  val assoc : 'a -> ('a * 'b) list -> 'b
  val assq : 'a -> ('a * 'b) list -> 'b
  val assoc_opt : 'a -> ('a * 'b) list -> 'b option
  val assq_opt : 'a -> ('a * 'b) list -> 'b option
  val mem_assoc : 'a -> ('a * 'b) list -> bool
  val mem_assq : 'a -> ('a * 'b) list -> bool
  val remove_assoc : 'a -> ('a * 'b) list -> ('a * 'b) list
  val remove_assq : 'a -> ('a * 'b) list -> ('a * 'b) list
  val split : ('a * 'b) list -> 'a list * 'b list
  val combine : 'a list -> 'b list -> ('a * 'b) list
  val sort : ('a -> 'a -> int) -> 'a list -> 'a list
  val stable_sort : ('a -> 'a -> int) -> 'a list -> 'a list
  val fast_sort : ('a -> 'a -> int) -> 'a list -> 'a list
  val sort_uniq : ('a -> 'a -> int) -> 'a list -> 'a list
  val merge : ('a -> 'a -> int) -> 'a list -> 'a list -> 'a list
  val to_seq : 'a list -> 'a Seq.t
  val of_seq : 'a Seq.t -> 'a list
end

module Array : sig
  [@@@partial]
  type 'a t = 'a array
  val length : 'a array -> int
  val get : 'a array -> int -> 'a
  val unsafe_get : 'a array -> int -> 'a
  val set : 'a array -> int -> 'a -> unit
  val unsafe_set : 'a array -> int -> 'a -> unit
  val make : int -> 'a -> 'a array
  val init : int -> (int -> 'a) -> 'a array
  val make_matrix : int -> int -> 'a -> 'a array array
  val append : 'a array -> 'a array -> 'a array
  val concat : 'a array list -> 'a array
  val sub : 'a array -> int -> int -> 'a array
  val copy : 'a array -> 'a array
  val fill : 'a array -> int -> int -> 'a -> unit
  val blit : 'a array -> int -> 'a array -> int -> int -> unit
  val to_list : 'a array -> 'a list
  val of_list : 'a list -> 'a array
  val iter : ('a -> unit) -> 'a array -> unit
  val iteri : (int -> 'a -> unit) -> 'a array -> unit
  val iter2 : ('a -> 'b -> unit) -> 'a array -> 'b array -> unit
  val map : ('a -> 'b) -> 'a array -> 'b array
  val mapi : (int -> 'a -> 'b) -> 'a array -> 'b array
  val map2 : ('a -> 'b -> 'c) -> 'a array -> 'b array -> 'c array
  val fold_left : ('a -> 'b -> 'a) -> 'a -> 'b array -> 'a
  val fold_right : ('b -> 'a -> 'a) -> 'b array -> 'a -> 'a
  val for_all : ('a -> bool) -> 'a array -> bool
  val exists : ('a -> bool) -> 'a array -> bool
  val mem : 'a -> 'a array -> bool
  val memq : 'a -> 'a array -> bool
  val find_opt : ('a -> bool) -> 'a array -> 'a option
  val sort : ('a -> 'a -> int) -> 'a array -> unit
  val stable_sort : ('a -> 'a -> int) -> 'a array -> unit
  val fast_sort : ('a -> 'a -> int) -> 'a array -> unit
  val to_seq : 'a array -> 'a Seq.t
  val of_seq : 'a Seq.t -> 'a array
end

module String : sig
  [@@@partial]
  type t = string
  val length : string -> int
  val get : string -> int -> char
  val unsafe_get : string -> int -> char
  val make : int -> char -> string
  val init : int -> (int -> char) -> string
  val sub : string -> int -> int -> string
  val concat : string -> string list -> string
  val split_on_char : char -> string -> string list
  val trim : string -> string
  val escaped : string -> string
  val uppercase_ascii : string -> string
  val lowercase_ascii : string -> string
  val capitalize_ascii : string -> string
  val uncapitalize_ascii : string -> string
  val map : (char -> char) -> string -> string
  val mapi : (int -> char -> char) -> string -> string
  val iter : (char -> unit) -> string -> unit
  val iteri : (int -> char -> unit) -> string -> unit
  val fold_left : ('a -> char -> 'a) -> 'a -> string -> 'a
  val fold_right : (char -> 'a -> 'a) -> string -> 'a -> 'a
  val for_all : (char -> bool) -> string -> bool
  val exists : (char -> bool) -> string -> bool
  val index : string -> char -> int
  val rindex : string -> char -> int
  val index_opt : string -> char -> int option
  val rindex_opt : string -> char -> int option
  val index_from : string -> int -> char -> int
  val rindex_from : string -> int -> char -> int
  val contains : string -> char -> bool
  val starts_with : prefix:string -> string -> bool
  val ends_with : suffix:string -> string -> bool
  val blit : string -> int -> bytes -> int -> int -> unit
  val equal : t -> t -> bool
  val compare : t -> t -> int
  val to_seq : t -> char Seq.t
  val of_seq : char Seq.t -> t
end

module Bytes : sig
  [@@@partial]
  type t = bytes
  val length : bytes -> int
  val get : bytes -> int -> char
  val unsafe_get : bytes -> int -> char
  val set : bytes -> int -> char -> unit
  val unsafe_set : bytes -> int -> char -> unit
  val create : int -> bytes
  val make : int -> char -> bytes
  val init : int -> (int -> char) -> bytes
  val copy : bytes -> bytes
  val of_string : string -> bytes
  val unsafe_of_string : string -> bytes
  val to_string : bytes -> string
  val unsafe_to_string : bytes -> string
  val sub : bytes -> int -> int -> bytes
  val sub_string : bytes -> int -> int -> string
  val fill : bytes -> int -> int -> char -> unit
  val blit : bytes -> int -> bytes -> int -> int -> unit
  val blit_string : string -> int -> bytes -> int -> int -> unit
  val iter : (char -> unit) -> bytes -> unit
end

module Char : sig
  [@@@partial]
  type t = char
  val code : char -> int
  val chr : int -> char
  val unsafe_chr : int -> char
  val escaped : char -> string
  val lowercase_ascii : char -> char
  val uppercase_ascii : char -> char
  val equal : t -> t -> bool
  val compare : t -> t -> int
end

module Bool : sig
  [@@@partial]
  type t = bool = false | true
  val not : bool -> bool
  val equal : bool -> bool -> bool
  val compare : bool -> bool -> int
  val to_int : bool -> int
  val to_string : bool -> string
end

module Unit : sig
  [@@@partial]
  type t = unit = ()
end

module Int : sig
  [@@@partial]
  type t = int
  val zero : int
  val one : int
  val minus_one : int
  val max_int : int
  val min_int : int
  val add : int -> int -> int
  val sub : int -> int -> int
  val mul : int -> int -> int
  val div : int -> int -> int
  val rem : int -> int -> int
  val min : int -> int -> int
  val max : int -> int -> int
  val logand : int -> int -> int
  val logor : int -> int -> int
  val logxor : int -> int -> int
  val shift_left : int -> int -> int
  val shift_right : int -> int -> int
  val compare : int -> int -> int
  val neg : int -> int
  val abs : int -> int
  val succ : int -> int
  val pred : int -> int
  val equal : int -> int -> bool
  val to_float : int -> float
  val of_float : float -> int
  val to_string : int -> string
end

module Float : sig
  [@@@partial]
  type t = float
  val zero : float
  val one : float
  val pi : float
  val infinity : float
  val nan : float
  val epsilon : float
  val add : float -> float -> float
  val sub : float -> float -> float
  val mul : float -> float -> float
  val div : float -> float -> float
  val rem : float -> float -> float
  val pow : float -> float -> float
  val min : float -> float -> float
  val max : float -> float -> float
  val neg : float -> float
  val abs : float -> float
  val sqrt : float -> float
  val exp : float -> float
  val log : float -> float
  val sin : float -> float
  val cos : float -> float
  val floor : float -> float
  val ceil : float -> float
  val round : float -> float
  val trunc : float -> float
  val is_nan : float -> bool
  val is_integer : float -> bool
  val of_int : int -> float
  val to_int : float -> int
  val of_string : string -> float
  val to_string : float -> string
  val equal : t -> t -> bool
  val compare : t -> t -> int
end

module Int32 : sig
  [@@@partial]
  type t = int32
  val zero : int32
  val one : int32
  val minus_one : int32
  val max_int : int32
  val min_int : int32
  val add : int32 -> int32 -> int32
  val sub : int32 -> int32 -> int32
  val mul : int32 -> int32 -> int32
  val div : int32 -> int32 -> int32
  val rem : int32 -> int32 -> int32
  val logand : int32 -> int32 -> int32
  val logor : int32 -> int32 -> int32
  val logxor : int32 -> int32 -> int32
  val neg : int32 -> int32
  val abs : int32 -> int32
  val succ : int32 -> int32
  val pred : int32 -> int32
  val lognot : int32 -> int32
  val shift_left : int32 -> int -> int32
  val shift_right : int32 -> int -> int32
  val shift_right_logical : int32 -> int -> int32
  val of_int : int -> int32
  val to_int : int32 -> int
  val of_string : string -> int32
  val to_string : int32 -> string
  val equal : t -> t -> bool
  val compare : t -> t -> int
end

module Int64 : sig
  [@@@partial]
  type t = int64
  val zero : int64
  val one : int64
  val minus_one : int64
  val max_int : int64
  val min_int : int64
  val add : int64 -> int64 -> int64
  val sub : int64 -> int64 -> int64
  val mul : int64 -> int64 -> int64
  val div : int64 -> int64 -> int64
  val rem : int64 -> int64 -> int64
  val logand : int64 -> int64 -> int64
  val logor : int64 -> int64 -> int64
  val logxor : int64 -> int64 -> int64
  val neg : int64 -> int64
  val abs : int64 -> int64
  val succ : int64 -> int64
  val pred : int64 -> int64
  val lognot : int64 -> int64
  val shift_left : int64 -> int -> int64
  val shift_right : int64 -> int -> int64
  val shift_right_logical : int64 -> int -> int64
  val of_int : int -> int64
  val to_int : int64 -> int
  val of_string : string -> int64
  val to_string : int64 -> string
  val equal : t -> t -> bool
  val compare : t -> t -> int
end

module Option : sig
  [@@@partial]
  type 'a t = 'a option = None | Some of 'a
  val none : 'a option
  val some : 'a -> 'a option
  val value : 'a option -> default:'a -> 'a
  val get : 'a option -> 'a
  val bind : 'a option -> ('a -> 'b option) -> 'b option
  val join : 'a option option -> 'a option
  val map : ('a -> 'b) -> 'a option -> 'b option
  val fold : none:'a -> some:('b -> 'a) -> 'b option -> 'a
  val iter : ('a -> unit) -> 'a option -> unit
  val is_none : 'a option -> bool
  val is_some : 'a option -> bool
  val to_list : 'a option -> 'a list
end

module Result : sig
  [@@@partial]
  type ('a, 'e) t = ('a, 'e) result = Ok of 'a | Error of 'e
  val ok : 'a -> ('a, 'e) result
  val error : 'e -> ('a, 'e) result
  val get_ok : ('a, 'e) result -> 'a
  val get_error : ('a, 'e) result -> 'e
  val bind : ('a, 'e) result -> ('a -> ('b, 'e) result) -> ('b, 'e) result
  val map : ('a -> 'b) -> ('a, 'e) result -> ('b, 'e) result
  val map_error : ('e -> 'f) -> ('a, 'e) result -> ('a, 'f) result
  val is_ok : ('a, 'e) result -> bool
  val is_error : ('a, 'e) result -> bool
  val to_option : ('a, 'e) result -> 'a option
end

module Fun : sig
  [@@@partial]
  val id : 'a -> 'a
  val const : 'a -> 'b -> 'a
  val flip : ('a -> 'b -> 'c) -> 'b -> 'a -> 'c
  val negate : ('a -> bool) -> 'a -> bool
  val protect : finally:(unit -> unit) -> (unit -> 'a) -> 'a
end

module Hashtbl : sig
  [@@@partial]
  type ('a, 'b) t
  val create : ?random:bool -> int -> ('a, 'b) t
  val clear : ('a, 'b) t -> unit
  val reset : ('a, 'b) t -> unit
  val copy : ('a, 'b) t -> ('a, 'b) t
  val add : ('a, 'b) t -> 'a -> 'b -> unit
  val replace : ('a, 'b) t -> 'a -> 'b -> unit
  val find : ('a, 'b) t -> 'a -> 'b
  val find_opt : ('a, 'b) t -> 'a -> 'b option
  val find_all : ('a, 'b) t -> 'a -> 'b list
  val mem : ('a, 'b) t -> 'a -> bool
  val remove : ('a, 'b) t -> 'a -> unit
  val iter : ('a -> 'b -> unit) -> ('a, 'b) t -> unit
  val fold : ('a -> 'b -> 'c -> 'c) -> ('a, 'b) t -> 'c -> 'c
  val length : ('a, 'b) t -> int
  val to_seq : ('a, 'b) t -> ('a * 'b) Seq.t
  val hash : 'a -> int
end

module Buffer : sig
  [@@@partial]
  type t
  val create : int -> t
  val contents : t -> string
  val length : t -> int
  val nth : t -> int -> char
  val clear : t -> unit
  val reset : t -> unit
  val add_char : t -> char -> unit
  val add_string : t -> string -> unit
  val add_substring : t -> string -> int -> int -> unit
  val add_buffer : t -> t -> unit
end

module Queue : sig
  [@@@partial]
  type 'a t
  exception Empty
  val create : unit -> 'a t
  val add : 'a -> 'a t -> unit
  val push : 'a -> 'a t -> unit
  val take : 'a t -> 'a
  val pop : 'a t -> 'a
  val peek : 'a t -> 'a
  val top : 'a t -> 'a
  val take_opt : 'a t -> 'a option
  val peek_opt : 'a t -> 'a option
  val clear : 'a t -> unit
  val is_empty : 'a t -> bool
  val length : 'a t -> int
  val iter : ('a -> unit) -> 'a t -> unit
  val fold : ('b -> 'a -> 'b) -> 'b -> 'a t -> 'b
end

module Stack : sig
  [@@@partial]
  type 'a t
  exception Empty
  val create : unit -> 'a t
  val push : 'a -> 'a t -> unit
  val pop : 'a t -> 'a
  val top : 'a t -> 'a
  val pop_opt : 'a t -> 'a option
  val top_opt : 'a t -> 'a option
  val clear : 'a t -> unit
  val is_empty : 'a t -> bool
  val length : 'a t -> int
  val iter : ('a -> unit) -> 'a t -> unit
  val fold : ('b -> 'a -> 'b) -> 'b -> 'a t -> 'b
end

module Lazy : sig
  [@@@partial]
  type 'a t = 'a lazy_t
  val force : 'a t -> 'a
  val from_fun : (unit -> 'a) -> 'a t
  val from_val : 'a -> 'a t
end

module Printf : sig
  [@@@partial]
  val printf : ('a, out_channel, unit) format -> 'a
  val eprintf : ('a, out_channel, unit) format -> 'a
  val fprintf : out_channel -> ('a, out_channel, unit) format -> 'a
  val sprintf : ('a, unit, string) format -> 'a
  val bprintf : Buffer.t -> ('a, Buffer.t, unit) format -> 'a
  val ksprintf : (string -> 'd) -> ('b, unit, string, 'd) format4 -> 'b
end

module Printexc : sig
  [@@@partial]
  type t = exn
  val to_string : exn -> string
end

module Random : sig
  [@@@partial]
  val init : int -> unit
  val self_init : unit -> unit
  val int : int -> int
  val float : float -> float
  val bool : unit -> bool
end

module Sys : sig
  [@@@partial]
  val argv : string array
  val getenv : string -> string
  val getenv_opt : string -> string option
  val file_exists : string -> bool
  val is_directory : string -> bool
  val time : unit -> float
  val word_size : int
  val max_string_length : int
  val max_array_length : int
end

module Filename : sig
  [@@@partial]
  val concat : string -> string -> string
  val basename : string -> string
  val dirname : string -> string
  val extension : string -> string
  val remove_extension : string -> string
  val check_suffix : string -> string -> bool
end

module Obj : sig
  [@@@partial]
  type t
  val repr : 'a -> t
  val obj : t -> 'a
  val magic : 'a -> 'b
end

module type Absent = sig [@@@partial] end

module Arg : Absent
module ArrayLabels : Absent
module Atomic : Absent
module Bigarray : Absent
module BytesLabels : Absent
module Callback : Absent
module Complex : Absent
module Digest : Absent
module Ephemeron : Absent
module Format : Absent
module Gc : Absent
module Genlex : Absent
module LargeFile : Absent
module Lexing : Absent
module ListLabels : Absent
module Map : Absent
module Marshal : Absent
module MoreLabels : Absent
module Nativeint : Absent
module Oo : Absent
module Parsing : Absent
module Pervasives : Absent
module Scanf : Absent
module Set : Absent
module StdLabels : Absent
module Stream : Absent
module StringLabels : Absent
module Uchar : Absent
module Weak : Absent
