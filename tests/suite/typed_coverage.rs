//! Refutation cases, and the warnings about matches on GADTs, empty types and polymorphic variants.

use crate::support::{Sandbox, check, is_yes, rows};
use typecert::Class;

const TYPES: &str = "type empty = |
type ('a, 'b) either = Left of 'a | Right of 'b
type _ ty = Int : int ty | Bool : bool ty | Pair : 'a ty * 'b ty -> ('a * 'b) ty
type (_, _) eq = Refl : ('a, 'a) eq
";

/// What the table of cases calls the answer to a program.
fn verdict(text: &str) -> String {
    let proof = match check(text) {
        Ok(proof) => proof,
        Err(error) if error.message().starts_with("this case is not refuted") => {
            return "no".into();
        }
        Err(error) if error.class() == Class::Declined => return "declined".into(),
        Err(error) => return error.to_string(),
    };
    let words = proof.warnings().iter().map(|warning| match warning.message().split_once(':') {
        Some((start, _)) if let Some(word) = start.strip_prefix("this case is ") => word.into(),
        _ => warning.message().replace("no case covers", "missing"),
    });
    let words: Vec<String> = words.collect();
    assert!(is_yes(Ok(proof)));
    if words.is_empty() { "fine".into() } else { words.join(" ") }
}

#[test]
fn each_match_gets_its_verdict() {
    for row in rows("typed_coverage.tsv") {
        assert_eq!(verdict(&format!("{TYPES}{}", row[1])), row[0], "{}", row[1]);
    }
}

#[test]
#[ignore = "needs ocamlc"]
fn ocaml_gives_the_same_verdicts() {
    let sandbox = Sandbox::new();
    for row in rows("typed_coverage.tsv") {
        sandbox.write("a.ml", format!("{TYPES}{}", row[1]));
        let run = sandbox.run("ocamlc", &["-i", "-w", "-a+8+11+56", "a.ml"]);
        let kinds = [
            ("could not be refuted", "no"),
            ("Warning 8", "missing"),
            ("Warning 11", "unused"),
            ("Warning 56", "unreachable"),
        ];
        let found = kinds.iter().find(|(text, _)| run.err.contains(text));
        let expected = row[0].split(' ').next().unwrap().replace("declined", "fine");
        assert_eq!(found.map_or("fine", |&(_, kind)| kind), expected, "{}\n{}", row[1], run.err);
        assert_eq!(run.code == 0, expected != "no", "{}\n{}", row[1], run.err);
    }
}

#[test]
fn a_refutation_is_audited_and_tied_to_its_source() {
    let sandbox = Sandbox::new();
    sandbox.write("a.ml", format!("{TYPES}let f : int ty -> int = function Int -> 1 | _ -> ."));
    sandbox.write("a.mli", format!("{TYPES}val f : int ty -> int"));
    sandbox.typecert(&["audit", "a.ml", "a.mli", "-o", "a.cert"]).ok();
    sandbox.typecert(&["verify", "a.cert", "--source", "a.ml"]).ok();
}

#[test]
fn a_dot_stands_only_after_a_pattern_and_only_in_ocaml() {
    for text in ["let x = .", "let f = function _ when true -> .", "let f = fun _ -> ."] {
        assert!(check(text).unwrap_err().message().starts_with("syntax error"), "{text}");
    }
    let pure = check("[@@@system \"ml\"] let f = function _ -> 1 | _ -> .").unwrap_err();
    assert!(pure.message().contains("refutation cases"), "{pure}");
}
