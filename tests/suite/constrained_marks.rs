//! The marks `+`, `-` and `!` on a parameter that has a constraint.

use crate::support::Sandbox;

fn audit(program: &str, claims: &str) -> i32 {
    let sandbox = Sandbox::new();
    sandbox.write("a.ml", program).write("a.mli", claims);
    sandbox.typecert(&["audit", "a.ml", "a.mli", "--prelude"]).code
}

/// The exit code for a definition that is claimed to be an abstract type with a mark.
fn hidden(mark: &str, definition: &str, constraint: &str) -> i32 {
    let program = format!("type 'a t = {definition} constraint 'a = {constraint}");
    audit(&program, &format!("type {mark}'a t constraint 'a = {constraint}"))
}

#[test]
fn a_false_mark_is_wrong() {
    for (mark, definition, constraint) in [
        ("+", "'b -> unit", "'b list"),
        ("-", "'b list", "'b list"),
        ("+", "'b list", "'b -> unit"),
        ("+", "'b -> unit", "[> `A of 'b ]"),
        ("!", "int", "'b list"),
        ("!", "'b", "'b * 'c"),
    ] {
        assert_eq!(hidden(mark, definition, constraint), 1, "{mark} {definition}");
    }
}

#[test]
fn a_true_mark_holds() {
    assert_eq!(hidden("!", "'c -> 'b", "'b * 'c"), 0);
    for definition in ["'b option", "A of 'b"] {
        let program = format!("type +'a t = {definition} constraint 'a = 'b list");
        assert_eq!(audit(&program, "type +'a t constraint 'a = 'b list"), 0);
    }
}

#[test]
fn two_parameters_that_are_one_keep_the_marks_of_both() {
    let program = "type ('a, 'b) t = 'b -> unit constraint 'a = 'b";
    assert_eq!(audit(program, "type (+'a, 'b) t constraint 'a = 'b"), 1);
}

#[test]
fn a_mark_that_cannot_be_followed_is_declined() {
    let program = "type 'a box = Box of 'a  type 'a t = 'b -> unit constraint 'a = 'b box";
    assert_eq!(audit(program, "type 'a box = Box of 'a  type +'a t constraint 'a = 'b box"), 3);
}

#[test]
fn a_signature_prints_its_marks() {
    for declaration in [
        "type +'a t constraint 'a = 'b list",
        "type -'a t constraint 'a = 'b -> unit",
        "type +!'a t constraint 'a = 'b * 'c",
        "type 'a t constraint 'a = 'b * 'c",
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("a.ml", format!("module type S = sig {declaration} end"));
        let printed = sandbox.typecert(&["check", "a.ml", "--prelude"]).ok();
        assert!(printed.contains(declaration), "{printed}");
    }
}

#[test]
fn a_row_that_is_determined_determines_its_fields() {
    let program = "type !'a t = 'a list constraint 'a = [> `A of 'b ]";
    assert_eq!(audit(program, "type !'a t constraint 'a = [> `A of 'b ]"), 0);
}

#[test]
fn another_file_varies_only_as_all_its_parameters_allow() {
    let widen =
        "let f (x : ([ `X ] list, [ `X ]) A.t) = (x :> ([ `X | `Y ] list, [ `X | `Y ]) A.t)";
    for (mark, code) in [("+", 0), ("", 1), ("-", 1)] {
        let sandbox = Sandbox::new();
        sandbox.write("lib/a.mli", format!("type ({mark}'a, +'b) t constraint 'a = 'b list"));
        sandbox.write("b.ml", widen);
        let run = sandbox.typecert(&["check", "b.ml", "-I", "lib", "--prelude"]);
        assert_eq!(run.code, code, "{mark}: {run:?}");
    }
}
