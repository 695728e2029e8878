//! `--nolabels`, `--nopervasives` and `--nostdlib`, against the compiler's flags of those names.

use super::{standard_library, typecert};
use crate::support::{Run, Sandbox};

/// Checks a program with the compiler's flags. If it is accepted, its certificate must verify.
fn check(sandbox: &Sandbox, file: &str, flags: &[&str]) -> Run {
    let own = Vec::from_iter(flags.iter().map(|flag| flag.replace("-no", "--no")));
    let own = Vec::from_iter(own.iter().map(String::as_str));
    let checked = typecert(sandbox, &[&["check", file, "-o", "a.cert"], &own[..]].concat());
    if checked.code == 0 {
        typecert(sandbox, &[&["verify", "a.cert", "--source", file], &own[..]].concat()).ok();
    }
    checked
}

/// Each program must be accepted or refused as is said, by OCaml too.
#[track_caller]
fn judge(flags: &[&str], cases: &[(bool, &str)]) {
    let sandbox = Sandbox::new();
    for &(is_right, program) in cases {
        sandbox.write("a.ml", program);
        let run = check(&sandbox, "a.ml", flags);
        assert_eq!(run.code, i32::from(!is_right), "{program}\n{run:?}");
        let peer = sandbox.run("ocamlc", &[flags, &["-i", "-w", "-a", "a.ml"]].concat());
        assert_eq!(peer.code == 0, is_right, "OCaml differs on {program}\n{}", peer.err);
    }
}

#[rustfmt::skip]
const WITHOUT_LABELS: &[(bool, &str)] = &[
    (true, "let f ~a ~b = a - b let x = f 1 2"),
    (true, "let f ~a ~b = a - b let x = f 1"),
    (false, "let f ~a ~b = a - b let x = f ~b:1"),
    (false, "let f ~a ~b = a - b let x = f ~b:1 ~a:2"),
    (true, "let f ~a ~b = a - b let x = f ~a:1 2"),
    (false, "let f a b = a - b let x = f ~a:1 2"),
    (true, "let f ?(o=1) ~a () = a let x = f ~a:1 ()"),
    (false, "let f ?(o=1) ~a () = a let x = f ~a:1"),
    (true, "let f ?(o=1) ~a () = a let x = f 1"),
    (false, "let f ?(o=1) ~a () = a let x = f ~a:1 ~o:2 ()"),
    (true, "let f ?(o=1) ~a () = a let x = f ?o:None ~a:1 ()"),
    (true, "let f ?(o=1) ?(p=1) () = o let x = f ~p:1 ()"),
    (false, "let f ?(o=1) ?(p=1) () = o let x = f ~p:1"),
    (false, "let f ?(o=1) ?(p=1) () = o let x = f ~p:1 ~o:1 ()"),
    (false, "let f ?(o=1) () = o let x = f () ~o:1"),
    (true, "let f : a:int -> int = fun x -> x"),
    (true, "let f : a:int -> int = function x -> x"),
    (false, "let f : int -> int = fun ~a -> a"),
    (false, "let f : b:int -> int = fun ~a -> a"),
    (false, "let f : ?b:int -> int = fun a -> a"),
    (true, "let g ~a = a + 1 let f : b:int -> int = g"),
    (true, "let g ~a = a + 1 let f = List.map g [1]"),
    (false, "let f = List.map (fun ~a -> a) [1]"),
    (true, "let g ?(o=1) ~a = a + o let f = List.map g [1]"),
    (false, "let g ?(o=1) a = a + o let h (k : l:int -> int) = k 1 let x = h g"),
    (true, "let f g = g ~a:1 + g 2"),
    (false, "let f g = g 1 + g ~a:2"),
    (false, "let f g = g ~b:1 + g ~a:2"),
    (false, "let f g = g ~a:1 ~b:2 + g ~b:1 ~a:2"),
    (true, "let x = ListLabels.map succ [1]"),
    (false, "let x = ListLabels.map [1] ~f:succ"),
    (true, "let x = ListLabels.fold_left (+) 0"),
    (true, "let x = [1] |> ListLabels.map succ"),
    (true, "let f ~a = a and g ~b = b let l = [f; g]"),
    (true, "let rec f ~a b = if b then a else f a true"),
    (true, "module M : sig type t = a:int -> int end = struct type t = int -> int end"),
    (true, "module M : sig type t = A of (a:int -> int) end \
        = struct type t = A of (b:int -> int) end"),
    (false, "module M : sig val f : ?a:int -> int end = struct let f ~a = a end"),
    (true, "type t = A of (a:int -> int) type u = t = A of (int -> int)"),
    (true, "module type S = sig type t = a:int -> int end module type T = S with type t = int -> int"),
    (true, "type r = { f : 'a. x:'a -> 'a } let r = { f = fun y -> y } let z = r.f 1"),
    (true, "let f ~a ~b = ref b let g = f 1"),
    (true, "let (let*) ~a ~f = f a let x = let* y = 1 in y"),
    (true, "module type S = sig val x : int end \
        let f ~(m : (module S)) = 1 let x = f (module struct let x = 1 end)"),
    (true, "exception E of (a:int -> int) let x = E succ"),
    (true, "let f ~a = a let x = f succ 1"),
    (true, "let f ~a = a let x = f (fun ~b -> b) ~b:1"),
];

#[test]
#[ignore = "needs OCaml"]
fn nolabels_gives_the_compilers_verdicts() {
    judge(&["-nolabels"], WITHOUT_LABELS);
}

#[rustfmt::skip]
const WITHOUT_PERVASIVES: &[(bool, &str)] = &[
    (false, "let x = 1 + 1"),
    (true, "let x = Stdlib.(1 + 1)"),
    (false, "let x = List.length"),
    (true, "let x = Stdlib.List.length"),
    (true, "let x = Stdlib__List.length"),
    (false, "type t = int ref"),
    (true, "let x = Not_found, Failure \"a\""),
    (false, "let x = Exit"),
    (false, "let x = Ok 1"),
    (false, "let f r = r.contents"),
    (false, "let f a = a.(0)"),
    (false, "let f a = a.[0]"),
    (true, "let f a = assert a; lazy (for i = 1 to 2 do () done), -1, - 1.0"),
    (false, "let f a = - a"),
    (true, "let x = Stdlib.Printf.sprintf \"%d\" 1"),
    (true, "let x = Unix.getpid"),
    (true, "open Stdlib let x = List.length [] + 1"),
    (false, "module M = Failure"),
];

#[test]
#[ignore = "needs OCaml"]
fn nopervasives_leaves_only_what_is_predefined() {
    judge(&["-nopervasives"], WITHOUT_PERVASIVES);
}

#[test]
#[ignore = "needs OCaml"]
fn nostdlib_sees_only_the_folders_that_are_named() {
    judge(
        &["-nostdlib", "-nopervasives"],
        &[
            (true, "let x = [Some 1], Not_found"),
            (false, "module M = Stdlib"),
            (false, "let x = Stdlib.Not_found"),
            (false, "let x = Unix.getpid"),
        ],
    );
    judge(&["-nostdlib", "-I", "+."], &[(true, "let n = List.length [] + 1")]);
    let sandbox = Sandbox::new();
    let run = check(sandbox.write("a.ml", "let x = 1"), "a.ml", &["-nostdlib"]);
    assert!(run.code == 2 && run.err.contains("cannot open `Stdlib`"), "{run:?}");
}

#[test]
#[ignore = "needs OCaml"]
fn the_standard_modules_that_need_a_flag_match_their_interfaces() {
    let sandbox = Sandbox::new();
    let mut modules = vec![("float", "-nolabels")];
    let labelled = ["arrayLabels", "bytesLabels", "listLabels", "moreLabels", "stringLabels"];
    modules.extend(labelled.map(|module| (module, "-nolabels")));
    modules.push(("stdlib", "-nopervasives"));
    for (module, flag) in modules {
        let [program, interface] = ["ml", "mli"].map(|ending| format!("{module}.{ending}"));
        for file in [&program, &interface] {
            sandbox.write(file, std::fs::read(standard_library().join(file)).unwrap());
        }
        check(&sandbox, &program, &[flag]).ok();
        typecert(&sandbox, &["audit", &program, &interface, &format!("-{flag}")]).ok();
    }
}
