//! Refutation cases: where a `.` may stand, the splits, and which types are distinct.

use super::Forge;
use typecert_kernel::{Fault, Form, Literal, Rule, TermId, builtin};

const TYPES: &str = "type empty = | \
    type _ ty = Int : int ty | Bool : bool ty \
    type (_, _) eq = Refl : ('a, 'a) eq ";

/// An honest program in which the one `0` has become a `.` with these splits.
#[track_caller]
fn refuting(text: &str, splits: &[u32]) -> Forge {
    let mut forge = Forge::new(&format!("{TYPES}{text}"));
    let zero = Form::Literal(Literal::Int(0));
    let term = forge.program.terms.iter().position(|term| term.form == zero).unwrap();
    forge.program.terms[term].form = Form::Unreachable;
    let int = forge.con(builtin::INT, &[]);
    let is_about_it = |step: &&mut super::Step| step.term.is_some_and(|own| own.index() == term);
    let step = forge.steps.iter_mut().find(is_about_it).unwrap();
    step.rule = Rule::Refute;
    step.types = [int].into();
    step.numbers = splits.into();
    forge
}

/// The claim that two types are never equal, in a functor with this parameter.
#[track_caller]
fn never_equal(parameter: &str, types: &str) -> Forge {
    let function = format!("let f (type a) : ({types}) eq -> int = function _ -> 0");
    let own = "type own = A type other = A type hidden type secret";
    refuting(&format!("{own} module F (X : sig {parameter} end) = struct {function} end"), &[1, 0])
}

#[test]
fn each_leaf_is_impossible_or_goes_to_another_case() {
    for (function, splits) in [
        ("empty -> int = function _ -> 0", &[1][..]),
        ("int ty -> int = function Int -> 1 | _ -> 0", &[1, 0, 0]),
        ("empty option -> int = function Some _ -> 0 | None -> 1", &[1, 0, 2]),
        ("int * empty -> int = function _ -> 0", &[1, 3]),
        ("empty ref -> int = function _ -> 0", &[1, 2]),
        ("[ `A of empty ] -> int = function _ -> 0", &[1, 2]),
        ("empty list -> int = function [] -> 1 | [ _ ] -> 0", &[1, 0, 2, 3]),
        ("bool -> int = function true | false -> 1 | _ -> 0", &[1, 0, 0]),
    ] {
        refuting(&format!("let f : {function}"), splits).accepted();
    }
}

#[test]
fn a_value_that_may_get_through_is_noticed() {
    for (function, splits) in [
        ("empty -> int = function _ -> 0", &[0][..]),
        ("bool ty -> int = function _ -> 0", &[1, 0, 0]),
        ("bool -> int = function true -> 1 | _ -> 0", &[1, 0, 0]),
        ("bool -> int = function _ when true -> 1 | _ -> 0", &[0]),
        ("bool -> int = function _ -> 0 | _ -> 1", &[0]),
        ("int -> int = function 1 -> 1 | _ -> 0", &[0]),
        ("bool * bool -> int = function true, _ -> 1 | _, true -> 1 | _ -> 0", &[1, 2, 3, 0, 0, 0]),
        ("bool list -> int = function [] | [ _ ] -> 1 | _ -> 0", &[1, 0, 2, 4, 0, 0]),
        ("[ `A | `B ] -> int = function `A -> 1 | _ -> 0", &[1, 0, 0]),
        (
            "bool ref -> int = function { contents = true } -> 1 | { contents = false } -> 1 | _ -> 0",
            &[1, 2, 0, 0],
        ),
    ] {
        refuting(&format!("let f : {function}"), splits).fails(
            Rule::Function,
            0,
            Fault::NotRefuted,
        );
    }
}

#[test]
fn an_empty_type_says_nothing_of_exceptions() {
    for pattern in ["exception _", "(exception _ : empty)", "(_ | exception _)"] {
        let text = format!("let f (g : unit -> empty) = match g () with _ -> 1 | {pattern} -> 0");
        refuting(&text, &[1]).fails(Rule::Match, 0, Fault::NotRefuted);
    }
    let handler = "let f g = try g () with Not_found -> 1 | _ -> 0";
    refuting(handler, &[0]).fails(Rule::Try, 0, Fault::NotRefuted);
    refuting(handler, &[1]).fails(Rule::Try, 0, Fault::WrongShape);
}

#[test]
fn the_splits_are_a_whole_tree_over_columns_that_can_be_split() {
    for (ty, splits, fault) in [
        ("float ty", &[1, 0][..], Fault::OperandCount),
        ("float ty", &[1, 0, 0, 0], Fault::OperandCount),
        ("float ty", &[2], Fault::BadReference),
        ("empty * int", &[1, 1], Fault::BadReference),
        ("empty lazy_t", &[1], Fault::WrongShape),
        ("empty array", &[1], Fault::WrongShape),
        ("(int -> empty)", &[1], Fault::WrongShape),
        ("'a", &[1], Fault::WrongShape),
        ("[> ]", &[1], Fault::WrongShape),
        ("< >", &[1], Fault::WrongShape),
    ] {
        refuting(&format!("let f : {ty} -> int = function _ -> 0"), splits).fails(
            Rule::Function,
            0,
            fault,
        );
    }
    refuting("let f : empty -> int = function _ -> 0", &[]).fails(
        Rule::Refute,
        0,
        Fault::OperandCount,
    );
}

#[test]
fn a_dot_is_only_the_body_of_a_case_with_no_guard() {
    for text in ["let x = 0", "let f = function _ when true -> 0", "let f = fun (_ : empty) -> 0"] {
        let forge = refuting(text, &[1]);
        let is_dot = |part: &TermId| forge.program.terms[part.index()].form == Form::Unreachable;
        let parent = forge.program.terms.iter().position(|term| term.parts.iter().any(is_dot));
        forge.fails_in("term", parent.unwrap(), Fault::WrongTerm);
    }
    // The body is under a cast here, which has no splits.
    let cast = refuting("let f (type a) : a ty -> int = function Int -> 0", &[1, 0, 0]);
    cast.fails(Rule::Function, 0, Fault::WrongTerm);
}

#[test]
fn types_that_differ_for_certain_are_distinct() {
    for (parameter, types) in [
        ("", "int, bool"),
        ("", "own, other"),
        ("", "hidden, secret"),
        ("", "int list, bool list"),
        ("", "int * int, int * int * int"),
        ("", "int -> int, int * int"),
        ("", "a * a, int * bool"),
        ("", "[ `A ], [ `A | `B ]"),
        ("", "[ `A ], [ `A of int ]"),
        ("", "[> ], < .. >"),
        ("", "< m : int >, < m : bool; .. >"),
        ("type t = B", "X.t, own"),
        ("type t = { a : int }", "X.t, int"),
        ("type !'a t", "int X.t, bool X.t"),
        ("type t = private [< `A ]", "X.t, [ `B ]"),
        ("module type S", "(module X.S), int"),
    ] {
        never_equal(parameter, types).accepted();
    }
}

#[test]
fn types_that_a_signature_may_hide_the_equality_of_are_not() {
    for (parameter, types) in [
        ("", "a, int"),
        ("", "a list, int list"),
        ("", "x:int -> int, int -> int"),
        ("", "[> `A ], [ `A | `B ]"),
        ("", "[< `A | `B of int ], [ `A ]"),
        ("", "< m : int; .. >, < m : int; n : int >"),
        ("type t", "X.t, int"),
        ("type t", "X.t, hidden"),
        ("type 'a t", "int X.t, bool X.t"),
        ("type 'a t", "int X.t, int -> int"),
        ("type t = A", "X.t, own"),
        ("type t = A type u = A", "X.t, X.u"),
        ("type t = ()", "X.t, unit"),
        ("type t = false | true", "X.t, bool"),
        ("type t = ..", "X.t, exn"),
        ("type t = private int", "X.t, int"),
        ("type t = private [> `A ]", "X.t, [ `A | `B ]"),
        ("module type S = sig end module type T = sig end", "(module X.S), (module X.T)"),
    ] {
        never_equal(parameter, types).fails(Rule::Function, 0, Fault::NotRefuted);
    }
    let sealed = "module M : sig type t type u end = struct type t type u = t end \
        let f : (M.t, M.u) eq -> int = function _ -> 0";
    refuting(sealed, &[1, 0]).fails(Rule::Function, 0, Fault::NotRefuted);
}

#[test]
fn each_hidden_type_is_a_variable_of_its_own() {
    let text = "type some = Some : 'a ty -> some \
        let f : some * some -> int = function \
        | Some Int, Some Int -> 1 | Some Bool, Some Bool -> 1 | _ -> 0";
    refuting(text, &[1, 2, 3, 4, 5, 0, 0, 5, 0, 0]).fails(Rule::Function, 0, Fault::NotRefuted);
}
