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
