//! Trees of splits, and unifiers.

use super::*;
use Fault::*;

/// The cases of a function on pairs of flags, claimed to be of `hope` by these splits.
fn cases(text: &str, splits: &[u32]) -> Forge {
    let mut forge = Forge::within("ml", &format!("let f : bool * bool -> int = function {text}"));
    forge.program.system = System::Hope;
    forge.step(Rule::Function, 0).numbers = splits.into();
    forge.step(Rule::Define, 0).numbers = [1, 0].into();
    forge
}

#[test]
fn split_trees() {
    let honest = "(true, _) -> 1 | (false, _) -> 0";
    cases(honest, &[1, 2, 0, 0]).accepted();
    for (text, splits, fault) in [
        ("(true, _) -> 1", &[1, 2, 0, 0][..], Incomplete),
        ("(true, _) -> 1", &[1, 0], Incomplete),
        ("(true, _) -> 1", &[0], Incomplete),
        ("(true, _) -> 1 | _ -> 0", &[1, 2, 0, 0], Overlap),
        ("_ | _ -> 1", &[1, 0], Overlap),
        ("_ when true -> 1", &[0], Incomplete),
        (honest, &[1, 2, 0], OperandCount),
        (honest, &[1, 2, 0, 0, 0], OperandCount),
        (honest, &[], OperandCount),
        (honest, &[1, 3, 0, 0], WrongShape),
        (honest, &[9], WrongShape),
    ] {
        cases(text, splits).fails(Rule::Function, 0, fault);
    }
}

#[test]
fn literals_and_parameters() {
    for (text, rule, splits) in [
        ("let _ = fun 0 -> 0", Rule::Fun, &[1, 0][..]),
        ("let _ = fun true -> 0", Rule::Fun, &[1, 0, 0]),
        ("let [_] = []", Rule::Define, &[1, 0]),
        ("let _ = match true with true -> 0", Rule::Match, &[0]),
    ] {
        let mut forge = Forge::within("ml", text);
        forge.program.system = System::Hope;
        forge.step(rule, 0).numbers = splits.into();
        forge.fails(rule, 0, Incomplete);
    }
}

/// Were `[_]` filed under the first constructor, it would pass for `[]`.
#[test]
fn a_list_pattern_among_constructors() {
    let mut forge = Forge::within("ml", "let _ = function _ :: _ -> 0 | [_] -> 1");
    forge.program.system = System::Hope;
    forge.step(Rule::Function, 0).numbers = [1, 0, 2, 0].into();
    forge.fails(Rule::Function, 0, WrongShape);
}

#[test]
fn a_substitution_that_does_not_unify() {
    let stated = crate::support::stated("'a * 'b", "'b list * int", System::Ml).unwrap();
    let mut forge = Forge(
        typecert_elaborator::unify::solve(stated, Default::default(), false)
            .unwrap()
            .answer
            .unwrap(),
    );
    forge.accepted();
    let Claim::Unifies { solution, .. } = &mut forge.claims[0] else { panic!() };
    solution.reverse();
    forge.fails_in("claim", 0, TypeMismatch);
}
