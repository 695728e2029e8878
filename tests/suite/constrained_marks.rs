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
