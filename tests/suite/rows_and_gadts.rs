//! Inference with polymorphic variants, objects, GADTs and constraints.
//!
//! Each row of the table has OCaml 4.13's verdict, a program, and typecert's answer. That is the last
//! line of the signature if it is a `val`, and otherwise `yes`, `no` or `declined`.

use crate::support::{Sandbox, check, is_yes, lines, rows};
use typecert::Class;

fn answer(program: &str) -> String {
    match check(program) {
        Ok(proof) => {
            let signature = lines(&proof);
            assert!(is_yes(Ok(proof)));
            let last = signature.lines().last().filter(|line| line.starts_with("val "));
            last.unwrap_or("yes").into()
        }
        Err(error) if error.class() == Class::No => "no".into(),
        Err(error) if error.class() == Class::Declined => "declined".into(),
        Err(error) => error.to_string(),
    }
}

#[test]
fn each_program_has_its_answer() {
    for row in rows("rows_and_gadts.tsv") {
        assert_eq!(answer(&row[1]), row[2], "{}", row[1]);
    }
}

#[test]
#[ignore = "needs ocamlc"]
fn ocaml_has_the_verdicts_of_the_table() {
    let sandbox = Sandbox::new();
    for row in rows("rows_and_gadts.tsv") {
        let run = sandbox.write("a.ml", &row[1]).run("ocamlc", &["-i", "-w", "-a", "a.ml"]);
        assert_eq!(run.code == 0, row[0] == "yes", "{}\n{}", row[1], run.err);
    }
}

#[test]
fn a_reexport_that_is_included_may_take_the_place_of_another() {
    let sandbox = Sandbox::new();
    sandbox
        .write("lib/tree.mli", "type t = Leaf | Node of t list val size : t -> int")
        .write("lib/shape.mli", "type t = Tree.t = Leaf | Node of t list")
        .write("a.ml", "include Shape include (Tree : module type of struct include Tree end with type t := t)");
    let signature = sandbox.typecert(&["check", "a.ml", "-I", "lib", "--prelude"]).ok();
    assert!(signature.contains("val size : t -> int"), "{signature}");
}

#[test]
#[ignore = "needs OCaml's standard library"]
fn a_module_that_open_hides_is_printed_through_stdlib() {
    let sandbox = Sandbox::new();
    sandbox.write("lib/own.mli", "module Queue : sig type t end");
    for program in [
        "let q : int Stdlib.Queue.t list = []",
        "module M = struct end let q : int Stdlib.Queue.t list = []",
    ] {
        let run = sandbox
            .write("a.ml", program)
            .run(env!("CARGO_BIN_EXE_typecert"), &["check", "a.ml", "-I", "lib", "--open", "Own"]);
        assert!(run.out.contains("val q : int Stdlib.Queue.t list"), "{run:?}");
    }
}

#[test]
fn a_variable_that_is_no_parameter_is_blamed_where_it_stands() {
    for (program, name, column) in [
        ("type t = int * 'a list", "'a", 16),
        ("type t = A of int * _", "_", 21),
        ("type t = { f : 'a. 'a -> 'b }", "'b", 26),
    ] {
        let error = check(program).unwrap_err();
        assert_eq!(error.message(), format!("`{name}` is not a parameter of this declaration"));
        assert_eq!(error.position().unwrap().column, column, "{program}");
    }
}

#[test]
fn a_type_that_an_include_substitutes_keeps_its_name() {
    let sandbox = Sandbox::new();
    sandbox
        .write(
            "lib/key.mli",
            "module type S = sig type t val zero : t end type t include S with type t := t",
        )
        .write("a.ml", "let f (x : Key.t) = x");
    let signature = sandbox.typecert(&["check", "a.ml", "-I", "lib", "--prelude"]).ok();
    assert_eq!(signature, "val f : Key.t -> Key.t\n");
}
