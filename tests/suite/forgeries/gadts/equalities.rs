//! What a pattern shows, and where that may be used.

use super::{EQ, Forge, WITNESS};
use crate::forgeries::draft::Step;
use typecert_kernel::{Claim, Fault, Pair, Rule, StepId, builtin};

/// A program in which `A` has come to show nothing.
fn with_mute_witness(text: &str) -> Forge {
    let mut forge = Forge::new(&format!("{WITNESS} {text}"));
    forge.index("A", &["'0"]);
    forge
}

/// A function that takes an `a` for a `b`, given that two types are equal.
fn cast_by(types: &str, left: &str, right: &str) -> String {
    format!(
        "{EQ} {types} let f : type a b. ({left}, {right}) eq -> a -> b = function Refl -> fun x -> x"
    )
}

#[test]
fn a_case_has_only_what_its_own_pattern_shows() {
    let forge = with_mute_witness("let f : type a. a t -> a = function B -> 1 | A -> 2");
    forge.fails(Rule::Cast, 1, Fault::TypeMismatch);
}

#[test]
fn what_an_alternative_shows_ends_with_it() {
    let forge = with_mute_witness("let f : type a. a t * a t -> a = function A, (B | B) -> 1");
    forge.fails(Rule::Cast, 0, Fault::TypeMismatch);

    let forge = with_mute_witness("let f : type a. a t * a -> int = function B, 1 | A, 2 -> 3");
    forge.fails(Rule::Bind, 0, Fault::TypeMismatch);
}

#[test]
fn a_part_of_a_pattern_has_only_what_is_matched_before_it() {
    let forge = with_mute_witness("let f : type a. a t * a * a t -> int = function A, 1, B -> 2");
    forge.fails(Rule::Bind, 0, Fault::TypeMismatch);
}

#[test]
fn fields_are_matched_in_the_order_of_their_declaration() {
    let mut forge = Forge::new(&format!(
        "{WITNESS} type 'a both = {{ witness : 'a t; item : 'a }}
         let f : type a. a both -> int = function {{ witness = A; item = 1 }} -> 2"
    ));
    forge.type_called("both").components.reverse();
    forge.fails(Rule::Bind, 0, Fault::TypeMismatch);
}

#[test]
fn an_equality_is_taken_apart_only_under_an_injective_head() {
    let mut forge = Forge::new(&cast_by("type !'a box", "a box", "b box"));
    forge.type_called("box").attributes.clear();
    forge.fails(Rule::Cast, 0, Fault::TypeMismatch);

    let mut forge = Forge::new(&cast_by("type 'a box = Box of 'a", "a box", "b box"));
    forge.make_abstract("box");
    forge.fails(Rule::Cast, 0, Fault::TypeMismatch);
}

#[test]
fn under_a_quantifier_only_types_without_its_variable_are_shown_equal() {
    let method = |result: &str| format!("< m : 'c. 'c -> {result} >");
    Forge::new(&cast_by("", &method("a"), &method("b"))).accepted();

    // Were `a` and `b` each taken for the bound variable, they would be equal.
    let mut forge = Forge::new(&format!(
        "{EQ} type (_, _) t = Both : (< m : 'c. 'c -> int >, < m : 'c. 'c -> int >) t
         let f : type a b. ({}, {}) t -> a -> b = function Both -> fun x -> x",
        method("a"),
        method("b")
    ));
    forge.index("Both", &["{ m forall -> #0 #0 }"; 2]);
    forge.fails(Rule::Cast, 0, Fault::TypeMismatch);
}

#[test]
fn a_cycle_through_abstract_types_alone_shows_nothing() {
    let mut forge = Forge::with_rectypes(&format!(
        "{EQ} type 'a box = Box of 'a
         let f : type a b. (a, a box) eq * (b, b box) eq -> a -> b = function Refl, Refl -> fun x -> x"
    ));
    forge.make_abstract("box");
    forge.fails(Rule::Cast, 0, Fault::TypeMismatch);
}

/// The pattern's variable is bound in its own context, and a later variable may have its level.
#[test]
fn a_variable_that_a_pattern_generalises_gets_no_equality() {
    let mut forge = Forge::new(&format!("{WITNESS} let f = function A -> 1"));
    let variable = forge.var(0);
    let int = forge.written("int");
    let matched = forge.written("t '0");
    let pattern = forge.step(Rule::PatConstruct, 0).term;
    let literal = forge.step(Rule::Literal, 0).term;
    let first = forge.steps.len() as u32;
    let at = |offset| StepId(first + offset);
    let step = |rule, context, term, premises: &[StepId], types: &[_], numbers: &[u32]| Step {
        rule,
        context,
        term,
        premises: premises.into(),
        types: types.into(),
        numbers: numbers.into(),
    };
    forge.steps.extend([
        step(Rule::Fresh, None, None, &[], &[], &[1]),
        step(Rule::PatConstruct, Some(at(0)), pattern, &[], &[matched], &[]),
        step(Rule::Bind, Some(at(0)), None, &[at(1)], &[], &[]),
        step(Rule::Fresh, Some(at(2)), None, &[], &[], &[1]),
        step(Rule::Literal, Some(at(3)), literal, &[], &[], &[]),
        step(Rule::Cast, Some(at(3)), literal, &[at(4)], &[variable], &[]),
        step(Rule::InstSame, Some(at(3)), None, &[], &[int], &[]),
    ]);
    forge.accepted();

    let mut generalising = forge.clone();
    generalising.steps[at(2).index()].context = None;
    generalising.fails(Rule::Cast, generalising.count(Rule::Cast) - 1, Fault::TypeMismatch);

    // Nor may a claim about types rest on a step that has equalities.
    let types = Pair { left: int, right: int, names: vec![builtin::ALPHA] };
    forge.claims.push(Claim::Instance { types, solution: Vec::new(), step: at(6) });
    forge.fails_in_last("claim", Fault::WrongContext);
}

/// The parameter of `u` has the level that `a` has.
#[test]
fn the_equalities_of_a_context_say_nothing_of_a_declaration() {
    let mut forge = Forge::new(&format!(
        "{WITNESS} let f : type a. a t -> unit = function A ->
           let module M : sig type 'b u = U of 'b end = struct type 'b u = U of 'b end in ()"
    ));
    forge.constructor("U").types = vec![forge.written("int")];
    forge.fails(Rule::Ascribe, 0, Fault::TypeMismatch);
}

impl Forge {
    fn count(&self, rule: Rule) -> usize {
        self.steps.iter().filter(|step| step.rule == rule).count()
    }
}
