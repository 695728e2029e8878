//! The three algorithms of unification, against one another.

use crate::support::{Sandbox, certificate, certified, dice, stated};
use crate::types::Language;
use typecert::{Class, Proof, Result};
use typecert_elaborator::unify::{Algorithm, solve};
use typecert_kernel::{Claim, System};
use typecert_syntax::Tables;

const ALL: [Algorithm; 3] = [Algorithm::Robinson, Algorithm::PatersonWegman, Algorithm::Huet];

fn unify(left: &str, right: &str, algorithm: Algorithm) -> Result<Option<Proof>> {
    match solve(stated(left, right, System::Ml)?, algorithm, false)?.answer {
        Ok(certificate) => certified(certificate).map(Some),
        Err(_) => Ok(None),
    }
}

/// The common instance, with its variables named as they occur.
fn unified(proof: Proof) -> String {
    let Claim::Unifies { types, solution } = &certificate(&proof).claims[0] else { panic!() };
    let mut tables = Tables::of(certificate(&proof).program);
    let mut ty = types.left;
    for &(level, by) in solution {
        ty = tables.rebuild(ty, &mut |tables, head, args, _| {
            if head == typecert_kernel::Head::Var(level) { by } else { tables.ty(head, args) }
        });
    }
    typecert_syntax::print::Names::new(&tables.program).types().whole(ty).unwrap()
}

#[test]
fn the_three_algorithms_agree() {
    let mut dice = dice(20);
    let mut solved = 0;
    for _ in 0..1500 {
        let [left, right] = [0; 2].map(|_| {
            [3, 1, 2]
                .map(|depth| {
                    Language { products: false, containers: true, quantifiers: false }
                        .random(&mut dice, depth - 1, &["'a", "'b", "'c", "'d", "'e", "'f", "int"])
                        .to_string()
                })
                .join(" * ")
        });
        let answers = ALL.map(|algorithm| unify(&left, &right, algorithm).unwrap().map(unified));
        assert!(answers[0] == answers[1] && answers[1] == answers[2], "{left} {right} {answers:?}");
        solved += usize::from(answers[0].is_some());
    }
    assert!((150..1300).contains(&solved), "{solved}");
}

#[test]
fn an_exponential_unifier_stays_small() {
    let (left, right): (String, String) = (0..5000)
        .map(|index| (format!("'x{} * ", index + 1), format!("('x{index} -> 'x{index}) * ")))
        .unzip();
    let answer = |algorithm| unify(&(left.clone() + "int"), &(right.clone() + "int"), algorithm);
    assert_eq!(answer(Algorithm::Robinson).unwrap_err().class(), Class::Declined);
    for algorithm in &ALL[1..] {
        assert!(answer(*algorithm).unwrap().unwrap().report().unwrap().len() < 400_000);
    }
}

#[test]
fn the_command_shows_steps_clashes_and_cycles() {
    let sandbox = Sandbox::new();
    let mut transcript = String::new();
    for algorithm in ["robinson", "paterson-wegman", "huet"] {
        for (left, right, code) in [
            ("'a -> 'a list", "'b * int -> 'c", 0),
            ("'a * 'a", "int * bool", 1),
            ("'a * 'b", "'b list * 'a", 1),
        ] {
            let run =
                sandbox.typecert(&["unify", left, right, "--algorithm", algorithm, "--trace"]);
            assert_eq!(run.code, code);
            transcript += &format!("# {algorithm}\n{}", run.out);
        }
    }
    insta::assert_snapshot!(transcript);
}
