//! Matching must give OCaml's verdicts, on generated pairs and on those of the table.
//!
//! `TYPECERT_PAIRS=1000..9000` runs the generated tests on those seeds.

use super::generator::{Pair, pair};
use super::{cases, functor_sandbox, project};
use crate::support::{Run, Sandbox};
use std::ops::Range;

const DECLINED: i32 = 3;
const INTERNAL: i32 = 4;

fn seeds() -> Range<u64> {
    let Ok(range) = std::env::var("TYPECERT_PAIRS") else { return 0..150 };
    let (start, end) = range.split_once("..").expect("TYPECERT_PAIRS is a range, such as 0..500");
    start.parse().unwrap()..end.parse().unwrap()
}

fn ocamlc(sandbox: &Sandbox, args: &[&str]) -> Run {
    sandbox.run("ocamlc", &[&["-w", "-a", "-stop-after", "typing", "-c"], args].concat())
}

/// The verdicts so far. A run goes on after a disagreement, to show all of them.
#[derive(Default)]
struct Tally {
    accepted: usize,
    refused: usize,
    declined: usize,
    disagreements: Vec<String>,
}

impl Tally {
    fn add(&mut self, seed: u64, pair: &Pair, ours: &Run, theirs: &Run) {
        match (ours.code, theirs.code) {
            (0, 0) => self.accepted += 1,
            (DECLINED, _) => self.declined += 1,
            (0 | INTERNAL, _) | (_, 0) => self.disagreements.push(format!(
                "seed {seed}\n{}-- against\n{}-- typecert: {}\n{}{}-- ocamlc: {}\n{}",
                pair.implementation,
                pair.interface,
                ours.code,
                ours.out,
                ours.err,
                theirs.code,
                theirs.err
            )),
            _ => self.refused += 1,
        }
    }

    fn require_agreement(&self) {
        let Tally { accepted, refused, declined, disagreements } = self;
        println!("{accepted} accepted, {refused} refused, {declined} declined");
        assert!(disagreements.is_empty(), "{}", disagreements.join("\n"));
        assert!(declined * 20 <= accepted + refused, "too many pairs are declined");
    }

    /// Agreement means little if nearly all pairs have one verdict.
    fn require_both_verdicts(&self) {
        assert!(self.accepted * 5 > self.refused && self.refused * 5 > self.accepted);
    }
}

#[test]
#[ignore = "needs OCaml"]
fn generated_interfaces_pass_when_ocaml_accepts_them() {
    let mut tally = Tally::default();
    for seed in seeds() {
        let pair = pair(seed);
        let sandbox = project(&pair.implementation, &pair.interface);
        let ours = sandbox.typecert(&["audit", "src"]);
        let theirs = ocamlc(&sandbox, &["-I", "src", "src/a.mli", "src/a.ml"]);
        tally.add(seed, &pair, &ours, &theirs);
    }
    tally.require_agreement();
    tally.require_both_verdicts();
}

#[test]
#[ignore = "needs OCaml"]
fn generated_arguments_fit_when_ocaml_accepts_them() {
    let mut tally = Tally::default();
    for seed in seeds() {
        let pair = pair(seed);
        let sandbox = functor_sandbox(&pair.implementation, &pair.interface);
        // A library's interface is taken to be well formed.
        if ocamlc(&sandbox, &["lib/lib.mli"]).code != 0 {
            continue;
        }
        let file = if seed % 2 == 0 { "in_place.ml" } else { "named.ml" };
        let ours = sandbox.typecert(&["check", "-I", "lib", file]);
        let theirs = ocamlc(&sandbox, &["-I", "lib", file]);
        tally.add(seed, &pair, &ours, &theirs);
    }
    tally.require_agreement();
    tally.require_both_verdicts();
}

#[test]
#[ignore = "needs OCaml"]
fn generated_programs_pass_against_their_printed_signatures() {
    let mut tally = Tally::default();
    for seed in seeds().step_by(3) {
        let implementation = pair(seed).implementation;
        let sandbox = Sandbox::new();
        let theirs = sandbox.write("a.ml", &implementation).run("ocamlc", &["-i", "a.ml"]);
        // OCaml prints a shadowed type as `int/2` or even as `int`, and cannot read either back.
        let shadows = implementation.contains("int =") || theirs.out.contains('/');
        if theirs.code != 0 || shadows {
            continue;
        }
        for interface in [theirs.out.clone(), sandbox.typecert(&["check", "a.ml"]).out] {
            let ours = sandbox.write("claims", &interface).typecert(&["audit", "a.ml", "claims"]);
            let pair = Pair { implementation: implementation.clone(), interface };
            tally.add(seed, &pair, &ours, &theirs);
        }
    }
    tally.require_agreement();
    assert!(tally.accepted > 0);
}

#[test]
#[ignore = "needs OCaml"]
fn the_verdicts_of_the_table_are_those_of_ocaml() {
    for case in cases() {
        let sandbox = project(&case.implementation, &case.interface);
        let run = ocamlc(&sandbox, &["-I", "src", "src/a.mli", "src/a.ml"]);
        assert_eq!(run.code == 0, case.reason.is_none(), "{case:?}\n{}", run.err);
    }
}
