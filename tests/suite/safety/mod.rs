//! No program that is accepted goes wrong when it runs.
//!
//! `TYPECERT_PROGRAMS=1000..9000` runs the test of generated programs on those seeds.

mod generator;
mod types;
mod unsafe_programs;

use crate::support::{Sandbox, check, dice, lines};
use std::collections::BTreeMap;
use std::ops::Range;
use typecert::Class;

const MUTANT_COUNT: usize = 3;

fn seeds() -> Range<u64> {
    let Ok(range) = std::env::var("TYPECERT_PROGRAMS") else { return 0..60 };
    let (start, end) = range.split_once("..").expect("a range, such as 0..500");
    start.parse().unwrap()..end.parse().unwrap()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    BothAccept,
    BothRefuse,
    OnlyWeAccept,
    OnlyOcamlAccepts,
    SignaturesDiffer,
    /// We decline it, or fail.
    NoVerdict,
    GoesWrong,
}

/// Whether OCaml reads both signatures, and finds that each matches the other.
fn are_equivalent(sandbox: &Sandbox, one: &str, other: &str) -> bool {
    let judge = format!(
        "module type A = sig\n{one}\nend module type B = sig\n{other}\nend
         module F (X : A) : B = X  module G (X : B) : A = X"
    );
    sandbox.write("judge.ml", judge).run("ocamlc", &["-w", "-a", "-c", "judge.ml"]).code == 0
}

/// Whether `a.ml`, as bytecode, crashes or finds a value that is not of its type.
fn goes_wrong(sandbox: &Sandbox) -> bool {
    sandbox.run("ocamlc", &["-w", "-a", "a.ml", "-o", "a.byte"]).ok();
    // The shell turns a signal into an exit code.
    let run = sandbox.run("sh", &["-c", "ocamlrun a.byte; exit $?"]);
    run.code != 0 && !run.err.contains("exception Match_failure")
}

fn outcome(text: &str) -> Outcome {
    let sandbox = Sandbox::new();
    let theirs = sandbox.write("a.ml", text).run("ocamlc", &["-w", "-a", "-i", "a.ml"]);
    let ours = match (check(text).map_err(|error| error.class()), theirs.code) {
        (Ok(proof), 0) => lines(&proof),
        (Ok(_), _) => return Outcome::OnlyWeAccept,
        (Err(Class::No), 0) => return Outcome::OnlyOcamlAccepts,
        (Err(Class::No), _) => return Outcome::BothRefuse,
        (Err(_), _) => return Outcome::NoVerdict,
    };
    // OCaml neither compiles nor reads back a signature with weak variables, so an interface hides it.
    sandbox.write("a.mli", "").run("ocamlc", &["-c", "a.mli"]).ok();
    if goes_wrong(&sandbox) {
        return Outcome::GoesWrong;
    }
    let is_same = if theirs.out.contains("_weak") || theirs.out.contains("_[") {
        ours.contains("_weak") || ours.contains("_[")
    } else {
        are_equivalent(&sandbox, &ours, &theirs.out)
    };
    if is_same { Outcome::BothAccept } else { Outcome::SignaturesDiffer }
}

#[test]
#[ignore = "needs OCaml"]
fn generated_programs_run_safely_and_get_the_verdicts_and_the_signatures_of_ocaml() {
    let mut counts = BTreeMap::new();
    let mut differences = String::new();
    for seed in seeds() {
        let mut dice = dice(seed);
        let original = generator::program(&mut dice);
        let mutants = [0; MUTANT_COUNT].map(|_| generator::mutant(&mut dice, &original));
        for (number, body) in [original].into_iter().chain(mutants).enumerate() {
            let outcome = outcome(&format!("{}{body}", types::PRELUDE));
            *counts
                .entry((outcome, if number == 0 { "original" } else { "mutant" }))
                .or_insert(0) += 1;
            if outcome > Outcome::BothRefuse {
                differences += &format!("-- seed {seed}, program {number}: {outcome:?}\n{body}");
            }
        }
    }
    println!("{counts:?}");
    assert!(differences.is_empty(), "{differences}");
    let count = |outcome, sort| counts.get(&(outcome, sort)).copied().unwrap_or(0);
    assert!(count(Outcome::BothAccept, "original") * 2 > seeds().count(), "too few are well typed");
    assert!(count(Outcome::BothAccept, "mutant") > 0 && count(Outcome::BothRefuse, "mutant") > 0);
}

#[test]
fn a_tag_lists_each_of_its_types_once() {
    let proof = check("let f x = match x with `C y -> (match x with `C z -> [y; z])").unwrap();
    assert_eq!(lines(&proof), "val f : [< `C of 'a ] -> 'a list");
}

#[test]
#[ignore = "needs OCaml"]
fn a_value_of_the_wrong_type_is_noticed() {
    for misuse in
        ["int (Obj.magic \"s\")", "observe (Opt Str) (Obj.magic (Some 1))", "Obj.magic 1 ()"]
    {
        let sandbox = Sandbox::new();
        sandbox.write("a.ml", format!("{}let () = {misuse}", types::PRELUDE));
        assert!(goes_wrong(&sandbox), "{misuse}");
    }
}
