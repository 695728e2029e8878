(* The exceptions that OCaml has with no library at all. *)

exception Assert_failure of (string * int * int)
exception Division_by_zero
exception End_of_file
exception Failure of string
exception Invalid_argument of string
exception Match_failure of (string * int * int)
exception Not_found
exception Out_of_memory
exception Stack_overflow
exception Sys_blocked_io
exception Sys_error of string
exception Undefined_recursive_module of (string * int * int)
