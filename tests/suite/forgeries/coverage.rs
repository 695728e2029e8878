//! Trees of splits, and unifiers.

use super::Forge;
use crate::support::stated;
use typecert_elaborator::unify;
use typecert_kernel::{Claim, Fault, Rule, System};

/// A program of `ml`, claimed to be of `hope` by these splits at the first use of a rule.
fn with_splits(text: &str, rule: Rule, splits: &[u32]) -> Forge {
    let mut forge = Forge::within("ml", text);
    forge.program.system = System::Hope;
    forge.step(rule, 0).numbers = splits.into();
    forge
}

/// A function on pairs of flags, with these cases and these splits.
fn function_on_flags(cases: &str, splits: &[u32]) -> Forge {
    let text = format!("let f : bool * bool -> int = function {cases}");
    let mut forge = with_splits(&text, Rule::Function, splits);
    forge.step(Rule::Define, 0).numbers = [1, 0].into();
    forge
}

#[test]
fn a_tree_of_splits_leads_each_value_to_one_case() {
    let honest = "(true, _) -> 1 | (false, _) -> 0";
    function_on_flags(honest, &[1, 2, 0, 0]).accepted();
    for (cases, splits, fault) in [
        ("(true, _) -> 1", &[1, 2, 0, 0][..], Fault::Incomplete),
        ("(true, _) -> 1", &[1, 0], Fault::Incomplete),
        ("(true, _) -> 1", &[0], Fault::Incomplete),
        ("(true, _) -> 1 | _ -> 0", &[1, 2, 0, 0], Fault::Overlap),
        ("_ | _ -> 1", &[1, 0], Fault::Overlap),
        ("_ when true -> 1", &[0], Fault::Incomplete),
        (honest, &[1, 2, 0], Fault::OperandCount),
        (honest, &[1, 2, 0, 0, 0], Fault::OperandCount),
        (honest, &[], Fault::OperandCount),
        (honest, &[1, 3, 0, 0], Fault::WrongShape),
        (honest, &[9], Fault::WrongShape),
    ] {
        function_on_flags(cases, splits).fails(Rule::Function, 0, fault);
    }
}

#[test]
fn parameters_definitions_and_matches_must_be_complete() {
    for (text, rule, splits) in [
        ("let _ = fun 0 -> 0", Rule::Fun, &[1, 0][..]),
        ("let _ = fun true -> 0", Rule::Fun, &[1, 0, 0]),
        ("let [_] = []", Rule::Define, &[1, 0]),
        ("let _ = match true with true -> 0", Rule::Match, &[0]),
    ] {
        with_splits(text, rule, splits).fails(rule, 0, Fault::Incomplete);
    }
}

/// Were `[_]` filed under the first constructor, it would pass for `[]`.
#[test]
fn a_list_pattern_is_not_a_constructor() {
    let text = "let _ = function _ :: _ -> 0 | [_] -> 1";
    let forge = with_splits(text, Rule::Function, &[1, 0, 2, 0]);
    forge.fails(Rule::Function, 0, Fault::WrongShape);
}

#[test]
fn a_substitution_must_unify() {
    let types = stated("'a * 'b", "'b list * int", System::Ml).unwrap();
    let solved = unify::solve(types, Default::default(), false).unwrap();
    let mut forge = Forge::holding(solved.answer.unwrap());
    forge.accepted();
    let Claim::Unifies { solution, .. } = &mut forge.claims[0] else { panic!() };
    solution.reverse();
    forge.fails_in_last("claim", Fault::TypeMismatch);
}
