//! The values of programs in the pure systems.

use crate::generator;
use crate::support::{Sandbox, dice, proof, read, theorem};
use typecert::{Class, Result};
use typecert_elaborator::eval::{Bounds, run};

pub fn values(text: &str) -> Result<Vec<String>> {
    let mut values = Vec::new();
    let bounds = Bounds { steps: 1_000_000, elements: 6 };
    run(&theorem(&proof(text)), bounds, |value| values.push(value))?;
    Ok(values)
}

fn last(text: &str) -> Result<String> {
    values(&format!("[@@@system \"ml\"] {text}")).map(|mut values| values.pop().unwrap())
}

#[test]
fn the_examples_have_the_right_values() {
    let data = |file: &str| {
        values(&read(file))
            .unwrap()
            .into_iter()
            .filter(|value| !value.starts_with('<'))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        data("examples/church.ml"),
        ["(true, false)", "24", "61", "[1; 2; 3]", "[1; 2; 3; 4; 6; 7]"]
    );
    assert_eq!(data("examples/complex.ml"), ["(-1., -1.)", "2."]);
    assert_eq!(data("tests/cases/programs/f/accept/church.ml"), ["9"]);
}

#[test]
fn evaluation_is_lazy_and_prints_as_ocaml_does() {
    for (text, value) in [
        (
            "let rec from n = n :: from (n + 1) let x = List.map (fun n -> n * n) (from 1)",
            "[1; 4; 9; 16; 25; 36; ...]",
        ),
        ("let x = fst (1, failwith \"no\") + (fun (_, _) -> 1) (fix (fun x -> x))", "2"),
        (
            "let x = (true || failwith \"no\", Some (-1), Some (Some 'a'), \"a\" ^ \"\\n\", 1. /. 4., ())",
            "(true, Some (-1), Some (Some 'a'), \"a\\n\", 0.25, ())",
        ),
        ("type r = { a : int; b : int } let x = { { b = 2; a = 1 } with b = 3 }", "{a = 1; b = 3}"),
        ("type t = S of t let rec x = S x", "S (S (S (S (S (S (S ...))))))"),
        (
            "let x = (choose (succ, String.length) (inject 2 of 2 \"ab\"), case 2 of (1, 5), inject 1 of 2 [], lchoose 0 (fun x _ -> x) [7])",
            "(2, 5, inject 1 of 2 [], 7)",
        ),
        (
            "let x = match [1; 2] with [_] | [_; 3] -> 0 | [a; b] as l when a < b -> List.length l | _ -> 1",
            "2",
        ),
        (
            "type t = A of int | B let x = (compare (A 1) B, [1; 2] < [1; 3], 4611686018427387903 + 1 < 0, 7 mod 4)",
            "(1, true, true, 3)",
        ),
        ("let x = List.fold_left ( + ) 0 (List.init 5000 succ)", "12502500"),
    ] {
        assert_eq!(last(text).unwrap(), value);
    }
}

#[test]
fn failure_and_divergence_are_reported() {
    for (text, class, message) in [
        ("let x = 1 / 0", Class::No, "division by zero"),
        ("let x = case 3 of (1, 2)", Class::No, "no branch 3"),
        ("let x = match 1 with 2 -> 2", Class::No, "no case"),
        ("let x = succ = succ", Class::No, "cannot be compared"),
        ("let rec f x = f x let x : int = f 1", Class::Declined, "more than 1000000 steps"),
        ("let rec f x = 1 + f x let x = f 1", Class::Declined, "more than"),
        ("let rec x = x + 1", Class::Declined, "diverges"),
    ] {
        let error = last(text).unwrap_err();
        assert!(error.class() == class && error.message().contains(message), "{text}: {error}");
    }
    let sandbox = Sandbox::new();
    let run = sandbox
        .write("a.ml", "let a = 1 let b = a + true")
        .typecert(&["eval", "a.ml", "--system", "ml"]);
    assert_eq!((run.code, run.out.as_str()), (1, ""));
    assert_eq!(
        sandbox.write("a.ml", "let a = 1").typecert(&["eval", "a.ml", "--system", "ml"]).ok(),
        "val a : int = 1\n"
    );
    assert_eq!(sandbox.typecert(&["eval", "a.ml"]).code, 3);
}

#[test]
fn every_library_value_is_known() {
    let mut module = String::new();
    let mut program = String::from("[@@@system \"ml\"]");
    for (number, line) in read("syntax/prelude/pure.mli").lines().enumerate() {
        match line.trim().split_once(" : ") {
            Some((head, "sig")) => module = format!("{}.", &head["module ".len()..]),
            Some((head, _)) => {
                program += &format!(" let v{number} = {module}{}", &head["val ".len()..]);
            }
            None => {}
        }
    }
    assert!(values(&program).unwrap().iter().filter(|value| *value == "<fun>").count() > 60);
}

#[test]
fn a_well_typed_program_never_gets_stuck() {
    let mut dice = dice(11);
    for _ in 0..200 {
        let text = generator::program(&mut dice, true);
        assert_eq!(values(&text).unwrap_or_else(|error| panic!("{text}{error}")).len(), 8);
    }
}

#[test]
fn nan_is_ordered_only_by_compare() {
    let nan = |text: &str| last(&format!("let n = 0. /. 0. let x = {text}")).unwrap();
    assert_eq!(
        nan("(n = n, n < 1., n > 1., n <= n, n >= n, [n] = [n])"),
        "(false, false, false, false, false, false)"
    );
    assert_eq!(nan("(n <> n, (1, n) < (2, n), List.mem n [n])"), "(true, true, true)");
    assert_eq!(nan("(compare n n, compare n 1.)"), "(0, -1)");
}
