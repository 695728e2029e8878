//! Simulations, refutations and equations.

use super::{FIRST_DECLARED, Forge, UNIT_TYPE, VARIABLE_TYPE};
use crate::rectypes::recursive;
use crate::subtyping::{AC, PLAIN, compare};
use typecert_kernel::builtin::{INT, LIST, UNIT};
use typecert_kernel::{Claim, Comparison, Fault, Head, Relation, Rule, System, TypeId};

/// The honest answer about two types, whether it is yes or no.
fn compared(left: &str, right: &str, relation: Relation) -> Forge {
    let (proof, _) = compare(left, right, "", relation);
    Forge::of(&proof)
}

fn swap_sides(comparison: &mut Comparison) {
    std::mem::swap(&mut comparison.left, &mut comparison.right);
}

#[test]
fn an_argument_is_not_covariant() {
    let mut forge = compared("float -> top", "int -> top", PLAIN);
    swap_sides(&mut forge.comparisons[0]);
    forge.fails_in("comparison", 0, Fault::Unjustified);
}

#[test]
fn each_component_is_served_by_one_of_its_own() {
    for (servers, fault) in [
        ([0, 0], Fault::ComponentReused),
        ([0, 2], Fault::Unjustified),
        ([0, 3], Fault::BadReference),
    ] {
        let mut forge = compared("a * a * b", "a * a", AC);
        forge.comparisons[0].numbers = servers.into();
        forge.fails_in("comparison", 0, fault);
    }

    let mut forge = compared("a * a * b", "a * a", AC);
    forge.comparisons[0].numbers.pop();
    forge.comparisons[0].premises.pop();
    forge.fails_in("comparison", 0, Fault::Unjustified);
}

#[test]
fn plain_products_do_not_permute() {
    let mut forge = compared("a * b", "b * a", AC);
    for comparison in &mut forge.comparisons {
        comparison.relation = PLAIN;
    }
    forge.fails_in("comparison", 0, Fault::Unjustified);
}

#[test]
fn a_pair_is_not_justified_by_itself() {
    let mut forge = compared("int", "bool", PLAIN);
    forge.comparisons[0].holds = true;
    forge.comparisons[0].premises = vec![0];
    forge.fails_in("comparison", 0, Fault::NotRelated);
}

#[test]
fn an_equation_is_contractive() {
    let mut forge = compared("mu 'a. 'b * 'a", "top", PLAIN);
    let itself = forge.con(FIRST_DECLARED, &[VARIABLE_TYPE]);
    forge.declaration(0).manifest = Some(itself);
    forge.fails_in_last("declaration", Fault::NotContractive);

    let mut forge = compared("mu 'a. 'b * 'a", "top", PLAIN);
    forge.declaration(0).manifest = Some(VARIABLE_TYPE);
    forge.fails_in_last("declaration", Fault::NotContractive);
}

#[test]
fn a_proper_subtype_is_neither_a_supertype_nor_equal() {
    for (left, right) in [
        ("int", "float"),
        ("bot", "int"),
        ("int", "top"),
        ("{a : int; b : int}", "{a : int}"),
        ("[`A]", "[`A | `B]"),
        ("prod(a, b)", "prod(a)"),
    ] {
        let mut forge = compared(left, right, PLAIN);
        swap_sides(&mut forge.comparisons[0]);
        forge.fails_in("comparison", 0, Fault::NotRelated);

        let mut forge = compared(left, right, PLAIN);
        for comparison in &mut forge.comparisons {
            comparison.relation.equal = true;
        }
        forge.fails_in("comparison", 0, Fault::NotRelated);
    }
}

fn related_streams() -> Forge {
    compared("mu 'a. int * 'a", "mu 'b. float * 'b", PLAIN)
}

#[test]
fn a_refutation_is_neither_circular_nor_unfounded() {
    for (premises, fault) in [(vec![0], Fault::CircularRefutation), (vec![], Fault::Unjustified)] {
        let mut forge = related_streams();
        forge.comparisons[0].holds = false;
        forge.comparisons[0].premises = premises;
        forge.fails_in("comparison", 0, fault);
    }

    let mut forge = compared("float list", "int list", PLAIN);
    swap_sides(&mut forge.comparisons[1]);
    forge.fails_in("comparison", 1, Fault::Unjustified);
}

#[test]
fn premises_have_the_verdict_and_the_relation_of_their_comparison() {
    let mut forge = related_streams();
    forge.comparisons[0].holds = false;
    forge.fails_in("comparison", 0, Fault::WrongJudgement);

    let mut forge = related_streams();
    forge.comparisons[1].relation = AC;
    forge.fails_in("comparison", 0, Fault::WrongJudgement);

    let mut forge = compared("float list", "int list", PLAIN);
    forge.comparisons[1].holds = true;
    forge.fails_in("comparison", 1, Fault::WrongJudgement);
}

/// Hall's condition fails when some components have fewer possible servers than they number.
#[test]
fn a_refutation_of_products_shows_that_halls_condition_fails() {
    for (unserved, fault) in [(vec![0], Fault::Unjustified), (vec![0, 0], Fault::ComponentReused)] {
        let mut forge = compared("a * b", "a * a", AC);
        forge.comparisons.last_mut().unwrap().numbers = unserved;
        forge.fails_in_last("comparison", fault);
    }

    let mut forge = compared("a * b", "a * a", AC);
    forge.comparisons.last_mut().unwrap().premises.clear();
    forge.fails_in_last("comparison", Fault::Unjustified);
}

#[test]
fn only_atoms_are_ordered() {
    for pair in [(LIST, INT), (INT, LIST), (INT, UNIT)] {
        let mut forge = compared("int", "float", PLAIN);
        forge.program.order.insert(pair);
        forge.fails_in_last("order", Fault::NotAnAtom);
    }
}

#[test]
fn a_system_without_subtyping_has_no_comparisons() {
    let mut forge = compared("int", "float", PLAIN);
    forge.program.system = System::Ml;
    forge.fails_in("comparison", 0, Fault::RuleOutsideSystem);
}

#[test]
fn a_claim_is_about_a_comparison_that_exists() {
    let mut forge = compared("int", "float", PLAIN);
    forge.claims[0] = Claim::Compared { comparison: 1, names: vec![] };
    forge.fails_in_last("claim", Fault::BadReference);
}

#[test]
fn recursive_types_that_differ_deep_inside_are_not_equal() {
    let text = "let f (x : (int -> int -> 'a as 'a)) : (int -> 'b as 'b) = x";
    let mut forge = Forge::of(&recursive(text).unwrap());
    let outer_arrow = forge.declaration(0).manifest.unwrap();
    let inner_arrow = forge.program.types[outer_arrow.index()].args[1];
    forge.program.types[inner_arrow.index()].args[0] = UNIT_TYPE;
    forge.fails(Rule::Annotate, 0, Fault::TypeMismatch);
}

#[test]
fn rank_n_has_no_recursive_types() {
    let mut forge = Forge::of(&recursive("[@@@system \"ml\"] let f x = x x").unwrap());
    forge.program.system = System::RankN;
    forge.fails_in_last("declaration", Fault::TypeOutsideSystem);
}

fn refutation(left: TypeId, right: TypeId) -> Comparison {
    Comparison { relation: AC, holds: false, left, right, premises: vec![], numbers: vec![] }
}

/// The pairs are paid for before they are counted, and there are too many here to count.
#[test]
fn halls_condition_is_within_the_budget() {
    const WANTED: u32 = 20_000;
    let mut forge = compared("int", "bool", AC);
    let int = forge.con(INT, &[]);
    let wanted: Vec<TypeId> = (0..WANTED).map(|level| forge.var(level)).collect();
    let first = forge.comparisons.len() as u32;
    for &component in &wanted {
        forge.comparisons.push(refutation(int, component));
    }
    let left = forge.ty(Head::Product, &vec![int; 1_000_000]);
    let right = forge.ty(Head::Product, &wanted);
    let premises = (first..first + WANTED).collect();
    let numbers = (0..WANTED).collect();
    forge.comparisons.push(Comparison { premises, numbers, ..refutation(left, right) });
    forge.fails_in_last("comparison", Fault::BudgetSpent);
}
