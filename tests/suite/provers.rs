//! Exported witnesses, checked by Coq, Agda and OCaml.

use crate::support::{Run, Sandbox, dice, rows};
use crate::types::{THEORIES, isomorphic_pair, theory};
use typecert::{Language, Proof, Theory, iso};

/// The cases, some awkward types, and `random` pairs in each theory.
fn proofs(random: usize) -> Vec<Proof> {
    let mut dice = dice(7);
    let cases = rows("iso.tsv")
        .into_iter()
        .filter(|row| row[3] == "yes")
        .map(|row| (theory(&row[0]), (row[1].clone(), row[2].clone())));
    let awkward = [
        (
            Theory::Ccc,
            "'x -> x -> fix -> Set.t -> set_t -> 'data -> 'xy' -> y pair",
            "'xy' * 'data * set_t * Set.t * fix * x * 'x -> y pair",
        ),
        (Theory::Ml, "('a -> unit) list * ('b -> 'b)", "('c -> 'c) * unit list"),
        (Theory::Ml, "prod(a) -> sum(a, 'b) -> unit list", "sum(a, 'b) * a -> (unit * unit) list"),
        (
            Theory::FCcc,
            "(forall 'a. 'a * int) list -> (forall 'a. 'a) box",
            "((forall 'b. int) * forall 'a. 'a) list -> (forall 'c. 'c) box",
        ),
    ]
    .map(|(theory, left, right)| (theory, (left.to_owned(), right.to_owned())));
    let random: Vec<_> = THEORIES
        .repeat(random)
        .into_iter()
        .map(|theory| (theory, isomorphic_pair(&mut dice, theory, 3)))
        .collect();
    cases
        .chain(awkward)
        .chain(random)
        .map(|(theory, (left, right))| iso(&left, &right, theory).unwrap())
        .collect()
}

fn accepted(language: Language, text: &str) -> Run {
    let (file, command, flags): (_, _, &[&str]) = match language {
        Language::Coq => ("Witness.v", "coqc", &[]),
        Language::Agda => ("Witness.agda", "agda", &["--safe"]),
        _ => ("witness.ml", "ocamlc", &["-c"]),
    };
    Sandbox::new().write(file, text).run(command, &[flags, &[file]].concat())
}

fn accepts_all(language: Language, random: usize) {
    for proof in proofs(random) {
        let text = proof.export(language, "Witness").unwrap();
        let run = accepted(language, &text);
        assert_eq!(run.code, 0, "{}\n{text}\n{}{}", proof.report().unwrap(), run.out, run.err);
    }
}

/// The forward function stays well typed, but is no longer inverse to the other.
fn refuses_a_wrong_witness(language: Language) {
    let text =
        iso("a -> a -> b", "a * a -> b", Theory::Ccc).unwrap().export(language, "Witness").unwrap();
    let wrong = text.replacen("(x (fst y) (snd y))", "(x (snd y) (fst y))", 1);
    let run = accepted(language, &wrong);
    assert!(wrong != text && run.code != 0 && (run.out + &run.err).contains("refl"));
}

#[test]
#[ignore = "needs Coq"]
fn coq() {
    accepts_all(Language::Coq, 12);
    refuses_a_wrong_witness(Language::Coq);
}

#[test]
#[ignore = "needs Agda"]
fn agda() {
    accepts_all(Language::Agda, 12);
    refuses_a_wrong_witness(Language::Agda);
}

#[test]
#[ignore = "needs OCaml"]
fn ocaml() {
    accepts_all(Language::Ocaml, 60);
}

#[test]
fn hypotheses_are_only_on_the_theorems_that_need_them() {
    let needs = |left, right, language| {
        let text = iso(left, right, Theory::Ml).unwrap().export(language, "Witness").unwrap();
        let (first, second) = text
            .split_once(if language == Language::Coq {
                "Theorem backward_forward"
            } else {
                "backward-forward :"
            })
            .unwrap();
        [first, second].map(|before| {
            (before.contains("needs extensionality"), before.contains("needs parametricity"))
        })
    };
    let nothing = (false, false);
    assert_eq!(
        needs("('a -> 'b) * ('b -> int)", "('y -> int) * ('x -> 'y)", Language::Coq),
        [nothing, nothing]
    );
    assert_eq!(
        needs("('a -> 'a) * ('a -> 'a)", "('a -> 'a) * ('b -> 'b)", Language::Coq),
        [nothing, (true, true)]
    );
    assert_eq!(needs("unit -> a", "a", Language::Coq), [(true, false), nothing]);
    assert_eq!(needs("unit -> a", "a", Language::Agda), [nothing, nothing]);
}
