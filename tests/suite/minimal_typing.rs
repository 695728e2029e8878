//! System `sub`.

use crate::audit::verdicts;
use crate::evaluation::values;
use crate::generator::roll;
use crate::programs::{accepts, refuses};
use crate::support::*;
use typecert::Class;

#[test]
fn least_types() {
    accepts(
        &[
            ("let x = if true then {x = 1; y = true} else {z = 3; x = 2.5}", "val x : {x : float}"),
            (
                "let x = (add 5 6, add 5 6.5, equals true false, [], None)",
                "val x : int * float * bool * bot list * bot option",
            ),
            ("let x = [`A 1; `B; `A 2.]", "val x : [`A of float | `B] list"),
            (
                "let x = case 1 of (fun (r : {a : int}) -> 1, fun (r : {b : int}) -> 1.)",
                "val x : {a : int; b : int} -> float",
            ),
            (
                "let x = (1 :: [2.5], (if true then 1 else true), inject 2 of 2 1)",
                "val x : float list * top * sum(bot, int)",
            ),
            (
                "let x = choose (fun (n : int) -> n, fun (b : bool) -> 1.)",
                "val x : sum(int, bool) -> float",
            ),
            (
                "let x = lchoose 0 (fun (n : float) (l : int list) -> n)",
                "val x : int list -> float",
            ),
            ("let x = fix (fun (n : float) -> 1)", "val x : int"),
            ("let x (b : bot) = (b.f, b.2, b 1, add b b)", "val x : bot -> bot * bot * bot * bot"),
            ("let f = function `A (n : int) -> n | `B -> 0.5", "val f : [`A of int | `B] -> float"),
            (
                "let rec fact (n : int) = if equals n 0 then 1 else n * fact (n - 1)",
                "val fact : int -> int",
            ),
            ("let x = List.map (fun (x : float) -> {x = x}) [1]", "val x : {x : float} list"),
            (
                "type s = {hd : int; tl : s} let f (s : s) = (s : mu 'a. {tl : 'a; hd : float}).tl.hd",
                "val f : s -> float",
            ),
            (
                "let f (a : mu 'a. {n : 'a; x : int}) (b : mu 'b. {n : 'b; y : int}) = [a; b]",
                "val f : (mu 'a. {n : 'a; x : int}) -> (mu 'b. {n : 'b; y : int}) -> (mu 'a. {n : 'a}) list",
            ),
        ],
        "sub",
    );
    refuses(
        &[
            ("let f x = x", "states its type"),
            ("let x = add 1 true", "no meaning for `int` and `bool`"),
            ("let x = (1.5 : int)", "`float`, but `int`"),
            ("let x = {a = 1}.b", "no field `b`"),
            ("let x = match (if true then `A else `B) with `A -> 1", "is expected"),
            ("let x = fix (fun (n : int) -> 1.)", "is expected"),
            ("let x = 1 2", "used as a function"),
        ],
        "sub",
        Class::No,
    );
}

#[test]
fn nonsense_has_type_top_on_request() {
    let sandbox = Sandbox::new();
    sandbox.write("a.ml", read("tests/cases/programs/sub/reject/nonsense_inside.ml"));
    assert_eq!(
        sandbox.typecert(&["check", "a.ml", "--nonsense", "-o", "a.cert"]).ok(),
        "val bad : int\n"
    );
    assert!(
        sandbox
            .typecert(&["verify", "a.cert", "--source", "a.ml"])
            .ok()
            .contains("system: sub-i16")
    );
}

#[test]
fn evaluation_applies_the_conversions() {
    let text = "[@@@system \"sub\"] type 'a box = Box of 'a * int
let a = if true then {x = 1; y = true} else {x = 2.5} let b = add 5 6.5 let c = ((fun (x : float) -> (x, 1, 2)) : int -> float * float) 1
let d = ([Box (1, 1)] : float box list) let e = (`A 1 : [`A of top | `B])";
    assert_eq!(
        values(text).unwrap(),
        ["{x = 1.}", "11.5", "(1., 1.)", "[Box (1., 1)]", "`A <top>"]
    );
}

#[test]
fn audit() {
    assert_eq!(
        verdicts(
            "[@@@system \"sub\"] let r = {x = 1}",
            "val r : {x : int} val r : {x : float} val r : {y : int} val s : top"
        ),
        "exact specialised wrong missing"
    );
}

/// A value, a supertype of its type, and the value as it must print at that type.
fn converted(dice: &mut quickcheck::Gen, depth: usize) -> [String; 3] {
    let leaves =
        [["1", "int", "1"], ["2", "float", "2."], ["true", "bool", "true"], ["3", "top", "<top>"]];
    if depth == 0 {
        return leaves[roll(dice, 4)].map(String::from);
    }
    let ([a, s, x], [b, t, y]) = (converted(dice, depth - 1), converted(dice, depth - 1));
    match roll(dice, 5) {
        0 => [format!("({a}, {b}, 0)"), format!("({s} * {t})"), format!("({x}, {y})")],
        1 => [format!("{{q = {b}; p = {a}}}"), format!("{{p : {s}}}"), format!("{{p = {x}}}")],
        2 => [format!("[{a}]"), format!("{s} list"), format!("[{x}]")],
        3 => [
            format!("(`K ({a}, {b}))"),
            format!("[`K of {s} * {t} | `L]"),
            format!("`K ({x}, {y})"),
        ],
        _ => [
            format!("(((fun (x : {s}) -> (x, {b})) : {s} -> {s} * {t}) {a})"),
            format!("({s} * {t})"),
            format!("({x}, {y})"),
        ],
    }
}

#[test]
fn a_coercion_gives_a_value_of_the_target_type() {
    let mut dice = dice(14);
    for _ in 0..200 {
        let [value, ty, printed] = converted(&mut dice, 3);
        assert_eq!(
            values(&format!("[@@@system \"sub\"] let x : {ty} = {value}")).unwrap(),
            [printed]
        );
    }
}
