//! Programs that would take a number for a string. Each is ill typed, with `--rectypes` or without.

use crate::support::options;
use typecert::{Class, Source};

const EQ: &str = "type (_, _) eq = Refl : ('a, 'a) eq";

/// Each program, with a part of the reason that it is refused for.
const PROGRAMS: [(&str, &str); 7] = [
    (
        "type 'a phantom = Phantom
         type 'a proof = Proof of ('a phantom, int phantom) eq
         let cast : type a. a proof -> int -> a = fun (Proof Refl) x -> x
         let () = print_string (cast (Proof Refl : int proof :> string proof) 12)",
        "cannot be coerced",
    ),
    (
        "type 'a phantom = Phantom
         type 'a named = 'a phantom
         module F (Key : sig type 'a t end) = struct type +'a proof = Proof of 'a named Key.t end",
        "is marked covariant",
    ),
    (
        "type 'a phantom = Phantom
         let cell : ('a phantom, int phantom) eq option ref = ref None
         let cast : type a. (a phantom, int phantom) eq option -> int -> a =
           fun (Some Refl) x -> x
         let () = cell := Some Refl; print_string (cast !cell 12)",
        "`string` is expected",
    ),
    (
        "module M : sig type t type p = private t val eq : (t, p) eq val x : p end =
           struct type t = int type p = int let eq = Refl let x = 12 end
         let () = match M.eq with Refl -> print_string (M.x :> string)",
        "cannot be coerced",
    ),
    (
        "module F (X : sig type 'a f end) = struct
           let cast (type a b) (Refl : (a, a X.f) eq) (Refl : (b, b X.f) eq) (x : a) : b = x
         end
         module Same = F (struct type 'a f = 'a end)
         let () = print_string (Same.cast Refl Refl 12)",
        "is expected",
    ),
    (
        "module M : sig type 'a f type t = t f type u = u f val x : t val show : u -> unit end =
           struct type 'a f = 'a type t = int type u = string let x = 12 let show = print_string end
         let () = M.show M.x",
        "is cyclic",
    ),
    (
        "let show = function `jagJhn text -> print_string text | _ -> ()
         let () = show (`oZshTt 12)",
        "are one number",
    ),
];

#[test]
fn a_program_that_would_go_wrong_is_ill_typed() {
    for (program, reason) in PROGRAMS {
        for rectypes in [false, true] {
            let source = Source::new("a.ml", &format!("{EQ} {program}"));
            let Err(error) = typecert::check(&source, &options().rectypes(rectypes)) else {
                panic!("accepted: {program}");
            };
            assert_eq!(error.class(), Class::No, "{error}");
            assert!(error.to_string().contains(reason), "{error}");
        }
    }
}

#[test]
fn an_abbreviation_that_forgets_its_parameter_is_no_phantom() {
    crate::support::proof(&format!("{EQ} type 'a forgotten = int type +'a t = 'a forgotten ref"));
}
