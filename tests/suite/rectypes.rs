//! Circular types, as under OCaml's `-rectypes`.

use crate::generator::roll;
use crate::ocaml::compare_with;
use crate::support::{dice, is_yes, lines, options};
use typecert::{Class, Proof, Result, Source};

pub fn recursive(text: &str) -> Result<Proof> {
    typecert::check(&Source::new("a.ml", text), &options().rectypes(true))
}

const PROGRAMS: &[(&str, &str)] = &[
    ("let f x = x x", "val f : ('a -> 'b as 'a) -> 'b"),
    ("let rec f x = f", "val f : 'a -> ('a -> 'b as 'b)"),
    ("let y f = (fun x -> f (x x)) (fun x -> f (x x))", "val y : ('a -> 'a) -> 'a"),
    ("let f x = x :: x", "val f : ('a list as 'a) -> 'a"),
    (
        "type s = int * (unit -> s) let rec from n : s = (n, fun () -> from (n + 1))",
        "val from : int -> s",
    ),
    (
        "let f (x : (int * 'a as 'a)) (y : (int * (int * 'b) as 'b)) = x = y",
        "val f : (int * 'a as 'a) -> 'a -> bool",
    ),
];

#[test]
fn circular_types_are_inferred() {
    for (program, last) in PROGRAMS {
        assert_eq!(lines(&recursive(program).unwrap()).lines().last().unwrap(), *last);
    }
    for system in ["ml", "simple"] {
        assert!(recursive(&format!("[@@@system \"{system}\"] let f x = x x")).is_ok());
    }
    for (program, class) in [
        ("let f x = x x + x", Class::No),
        ("type t = u and u = t", Class::No),
        ("[@@@system \"f\"] let x = 1", Class::Input),
    ] {
        assert_eq!(recursive(program).unwrap_err().class(), class, "{program}");
    }
    let error = recursive("let f x = x x")
        .unwrap()
        .is_about(&Source::new("a.ml", "let f x = x x"), &options())
        .unwrap_err();
    assert!(error.message().ends_with("it has recursive types"));
}

/// The cycles have coprime lengths, and the second type first differs after 9,700 unfoldings.
#[test]
fn equality_is_exact() {
    let cycle = |length: usize| format!("({}'a as 'a)", "int -> ".repeat(length));
    let late = format!("{}bool -> 'a as 'a", "int -> ".repeat(9700));
    assert!(recursive(&format!("let f (x : {}) (y : {}) = x == y", cycle(97), cycle(101))).is_ok());
    assert_eq!(
        recursive(&format!("let f (x : {}) (y : {late}) = x == y", cycle(97))).unwrap_err().class(),
        Class::No
    );
}

fn term(dice: &mut quickcheck::Gen, depth: usize, bound: usize) -> String {
    if depth == 0 {
        return format!("x{}", roll(dice, bound));
    }
    let parts = [bound, bound, bound + 1].map(|bound| term(dice, depth - 1, bound));
    match roll(dice, 9) {
        0..=2 => format!("({} {})", parts[0], parts[1]),
        3 | 4 => format!("(fun x{bound} -> {})", parts[2]),
        5 => format!("(let x{bound} = {} in {})", parts[0], parts[2]),
        6 => format!("({}, {})", parts[0], parts[1]),
        7 => format!("[{}; {}]", parts[0], parts[1]),
        _ => format!("x{}", roll(dice, bound)),
    }
}

#[test]
fn the_kernel_accepts_whatever_the_elaborator_does() {
    let mut dice = dice(12);
    let mut accepted = 0;
    for _ in 0..1500 {
        let program = format!("let f x0 x1 = {}", term(&mut dice, 4, 2));
        if is_yes(recursive(&program)) {
            accepted += 1;
        }
    }
    assert!((300..1400).contains(&accepted), "{accepted}");
}

#[test]
#[ignore = "needs OCaml"]
fn ocamlc_agrees() {
    for (program, _) in PROGRAMS {
        assert_eq!(compare_with(program, &["-rectypes"]), None);
    }
    let mut dice = dice(13);
    let mut accepted = 0;
    for _ in 0..300 {
        let program = format!("let f x0 x1 = {}", term(&mut dice, 3, 2));
        if compare_with(&program, &["-rectypes"]).is_none() {
            accepted += 1;
        }
    }
    assert!(accepted > 100);
}
