//! System `sub`.

use crate::audit::verdicts;
use crate::evaluation::values;
use crate::generator::roll;
use crate::programs::{accepts, refuses};
use crate::support::{Sandbox, dice, read};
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
    let [left, left_type, left_printed] = converted(dice, depth - 1);
    let [right, right_type, right_printed] = converted(dice, depth - 1);
    let pair_type = format!("{left_type} * {right_type}");
    let pair_printed = format!("({left_printed}, {right_printed})");
    match roll(dice, 5) {
        0 => [format!("({left}, {right}, 0)"), format!("({pair_type})"), pair_printed],
        1 => [
            format!("{{q = {right}; p = {left}}}"),
            format!("{{p : {left_type}}}"),
            format!("{{p = {left_printed}}}"),
        ],
        2 => [format!("[{left}]"), format!("{left_type} list"), format!("[{left_printed}]")],
        3 => [
            format!("(`K ({left}, {right}))"),
            format!("[`K of {pair_type} | `L]"),
            format!("`K {pair_printed}"),
        ],
        _ => {
            let function = format!("(fun (x : {left_type}) -> (x, {right}))");
            [
                format!("(({function} : {left_type} -> {pair_type}) {left})"),
                format!("({pair_type})"),
                pair_printed,
            ]
        }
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
