//! Generated programs get OCaml's verdict, and a signature that OCaml finds equivalent to its own.
//!
//! `TYPECERT_PROGRAMS=1000..9000` runs the test on those seeds.

use super::generator::program;
use crate::support::{Sandbox, rows};
use std::ops::Range;

const DECLINED: i32 = 3;

fn seeds() -> Range<u64> {
    let Ok(range) = std::env::var("TYPECERT_PROGRAMS") else { return 0..200 };
    let (start, end) = range.split_once("..").expect("a range, such as 0..500");
    start.parse().unwrap()..end.parse().unwrap()
}

/// Whether OCaml reads both signatures, and finds that the first matches the second.
fn is_below(sandbox: &Sandbox, lower: &str, upper: &str) -> bool {
    let judge = format!("module F (X : sig\n{lower}\nend) : sig\n{upper}\nend = X");
    sandbox.write("judge.ml", judge).run("ocamlc", &["-w", "-a", "-i", "judge.ml"]).code == 0
}

#[test]
#[ignore = "needs OCaml"]
fn generated_programs_get_the_verdicts_and_the_signatures_of_ocaml() {
    let mut accepted = 0;
    let mut refused = 0;
    let mut declined = 0;
    let mut disagreements = Vec::new();
    for seed in seeds() {
        let text = program(seed);
        let sandbox = Sandbox::new();
        let theirs = sandbox.write("a.ml", &text).run("ocamlc", &["-w", "-a", "-i", "a.ml"]);
        let ours = sandbox.typecert(&["check", "a.ml"]);
        let agrees = match (ours.code, theirs.code) {
            (DECLINED, _) => {
                declined += 1;
                true
            }
            (0, 0) => {
                accepted += 1;
                // OCaml cannot read back every signature that it prints.
                is_below(&sandbox, &ours.out, &theirs.out)
                    || !is_below(&sandbox, &theirs.out, &theirs.out)
            }
            (1, 2) => {
                refused += 1;
                true
            }
            _ => false,
        };
        if !agrees {
            disagreements
                .push(format!("seed {seed}\n{text}-- typecert: {ours:?}\n-- ocamlc: {theirs:?}"));
        }
    }
    println!("{accepted} accepted, {refused} refused, {declined} declined");
    assert!(disagreements.is_empty(), "{}", disagreements.join("\n"));
    assert!(declined * 20 <= accepted + refused, "too many programs are declined");
    assert!(accepted * 4 > refused && refused * 4 > accepted, "nearly all have one verdict");
}

#[test]
#[ignore = "needs OCaml"]
fn the_verdicts_of_the_table_are_those_of_ocaml() {
    for row in rows("modules.tsv").into_iter().filter(|row| row[1] != "declined") {
        let run = Sandbox::new().write("a.ml", &row[0]).run("ocamlc", &["-w", "-a", "-i", "a.ml"]);
        assert_eq!(run.code == 0, row[1] == "yes", "{}\n{}", row[0], run.err);
    }
}
