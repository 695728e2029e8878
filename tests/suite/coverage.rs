//! System `hope`, and the warnings of the other systems.

use crate::generator::roll;
use crate::programs::{accepts, refuses};
use crate::support::{Sandbox, check, dice, is_yes, proof};
use typecert::Class;

#[test]
fn hope() {
    accepts(
        &[
            ("let f : 'a -> 'a = fun x -> x + 1", "val f : int -> int"),
            ("let p = let id : 'a -> 'a = fun x -> x in (id 1, id true)", "val p : int * bool"),
            (
                "let f : 'a list -> int = function [] | [_] -> 0 | (_ :: _ :: _ as l) -> List.length l",
                "val f : 'a list -> int",
            ),
            (
                "type r = { a : bool; b : unit } let f ({ b = () } as r : r) = match r with { a = true } -> 1 | { b = (); a = false } -> 0",
                "val f : r -> int",
            ),
        ],
        "hope",
    );
    refuses(
        &[
            ("let f x = x", "states its type"),
            (
                "let f : 'a list -> int = function [] -> 0 | [_; _] -> 1 | _ :: _ :: _ :: _ -> 2",
                "no case covers `_ :: []`",
            ),
            (
                "let f : bool * bool -> int = function (true, _) -> 1 | (_, true) -> 2 | (false, false) -> 3",
                "two cases cover `(true, true)`",
            ),
            ("let f : int -> int = function 0 -> 1 | _ -> 2", "two cases cover `0`"),
            ("let f : int -> int = function 0 -> 1", "no case covers `1`"),
            ("let f : int -> int = function n when n > 0 -> 1", "no guard"),
            ("let Some x = Some 1", "does not cover `None`"),
        ],
        "hope",
        Class::No,
    );
}

fn warnings(text: &str) -> Vec<String> {
    proof(text).warnings().iter().map(|warning| warning.message().to_owned()).collect()
}

#[test]
fn warnings_have_an_example() {
    for (cases, example) in [
        ("Some (Some _) -> 1 | None -> 0", "Some None"),
        ("[] -> 0 | [_] -> 1 | [_; 0] -> 2", "_ :: 0 :: _ :: _"),
        ("'a' .. 'y' -> 0", "'z'"),
        ("\"\" -> 0", "\"*\""),
        ("[||] -> 0", "[|_|]"),
        ("Not_found -> 0", "_"),
        ("{ contents = 0l } -> 0", "{contents = 1l}"),
        ("x when x -> 0", "_"),
    ] {
        assert_eq!(
            warnings(&format!("let f = function {cases}")),
            [format!("no case covers `{example}`")]
        );
    }
    assert_eq!(
        warnings(
            "let f = function '\\000' .. '\\255' -> 0 let g x = match x with () -> 1 | exception Exit -> 2"
        ),
        [] as [&str; 0]
    );
    assert_eq!(
        warnings(
            "[@@@system \"sub\"] let f (x : [`A of bool | `B]) = match x with `A true -> 1 | `B -> 0"
        ),
        ["no case covers ``A false`"]
    );
    let run = Sandbox::new()
        .write("a.ml", "let f = function\n  | _ -> 0\n  | Some 1 -> 1")
        .typecert(&["check", "a.ml", "--json"]);
    assert!(
        run.code == 0
            && run.err.starts_with("warning: this case is unused")
            && run.json()["warnings"][0]["line"] == 3
    );
}

const TYPES: &str = "type t = A | B of bool | C of t * bool\n";

/// A pattern, and for each value of `t` to some depth, whether it matches.
fn pattern(dice: &mut quickcheck::Gen, depth: usize) -> (String, Vec<bool>) {
    let size = |depth: usize| (0..depth).fold(3, |inner, _| 3 + 2 * inner);
    let (flag, flag_matches) =
        [("true", [true, false]), ("false", [false, true]), ("_", [true, true])][roll(dice, 3)];
    let padded = |start: &[bool]| [start, &vec![false; size(depth) - start.len()]].concat();
    match roll(dice, if depth > 1 { 8 } else { 4 }) {
        0 => ("_".into(), vec![true; size(depth)]),
        1 => ("A".into(), padded(&[true])),
        2 | 3 => (format!("B {flag}"), padded(&[false, flag_matches[0], flag_matches[1]])),
        _ => {
            let (inner, matches) = pattern(dice, depth - 1);
            let under_c = matches.iter().flat_map(|&inner| flag_matches.map(|flag| inner && flag));
            (format!("C ({inner}, {flag})"), [false; 3].into_iter().chain(under_c).collect())
        }
    }
}

/// A function by cases, and for each case, which values it matches.
fn cases(dice: &mut quickcheck::Gen) -> (String, Vec<Vec<bool>>) {
    let mut text = String::new();
    let mut all: Vec<Vec<bool>> = Vec::new();
    let avoids_overlap = roll(dice, 2) == 0;
    for _ in 0..1 + roll(dice, if avoids_overlap { 400 } else { 8 }) {
        let (pattern, matches) = pattern(dice, 3);
        let overlaps =
            |earlier: &Vec<bool>| earlier.iter().zip(&matches).any(|(old, new)| old & new);
        if !avoids_overlap || (pattern != "_" && !all.iter().any(overlaps)) {
            text += &format!(" | {pattern} -> 0");
            all.push(matches);
        }
    }
    (format!("{TYPES}let f : t -> int = function{text}"), all)
}

#[test]
fn coverage_agrees_with_enumerating_values() {
    let mut dice = dice(18);
    let mut exact = 0;
    for _ in 0..500 {
        let (text, all) = cases(&mut dice);
        let counts: Vec<usize> =
            (0..all[0].len()).map(|value| all.iter().filter(|case| case[value]).count()).collect();
        let unused = (0..all.len())
            .filter(|&index| {
                (0..counts.len())
                    .all(|value| !all[index][value] || all[..index].iter().any(|case| case[value]))
            })
            .count();
        let warned = warnings(&text);
        let is_exact = counts.iter().all(|&count| count == 1);
        assert_eq!(
            ["no case", "this case"]
                .map(|start| warned.iter().filter(|message| message.starts_with(start)).count()),
            [counts.contains(&0).into(), unused],
            "{text}"
        );
        assert_eq!(is_yes(check(&format!("[@@@system \"hope\"] {text}"))), is_exact, "{text}");
        if is_exact && all.len() > 3 {
            exact += 1;
        }
    }
    assert!(exact > 10, "{exact}");
}

#[test]
#[ignore = "needs OCaml"]
fn incompleteness_agrees_with_warning_8() {
    let mut dice = dice(19);
    let functions: Vec<String> = (0..400)
        .map(|_| {
            cases(&mut dice).0.replace(TYPES, "").replacen(
                "-> 0",
                ["-> 0", "-> 0", "when true -> 0", "| A -> 0"][roll(&mut dice, 4)],
                1,
            )
        })
        .collect();
    let text = TYPES.to_owned() + &functions.join("\n");
    let theirs =
        Sandbox::new().write("a.ml", &text).run("ocamlc", &["-w", "-a+8", "-c", "a.ml"]).err;
    let theirs: Vec<usize> = theirs
        .split("File \"a.ml\", line ")
        .skip(1)
        .map(|rest| rest.split(',').next().unwrap().parse().unwrap())
        .collect();
    let ours: Vec<usize> = proof(&text)
        .warnings()
        .iter()
        .filter(|warning| warning.message().starts_with("no case"))
        .map(|warning| warning.position().unwrap().line)
        .collect();
    assert!(ours == theirs && ours.len() > 50);
}
