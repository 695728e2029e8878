//! A value that has only the body of its written scheme, at variables of the definition's own.

use super::Forge;
use crate::support::read;
use typecert_kernel::{Fault, Head, Rule, System, TypeId, builtin};

/// The definition's variables are 0 for `'free`, and 1 and 2 for `'p` and `'q`.
const NAMED: &str = "let f : 'p 'q. 'p -> 'q -> 'free -> unit = fun (_ : 'p) _ _ -> ()";

fn with_variables(text: &str, definition: usize, levels: &[u32]) -> Forge {
    let mut forge = Forge::new(text);
    let variables = levels.iter().map(|&level| forge.var(level)).collect();
    forge.step(Rule::Define, definition).types = variables;
    forge
}

#[test]
fn a_quantifier_may_be_a_named_variable_or_in_a_siblings_type() {
    with_variables(NAMED, 0, &[1, 2]).accepted();
    with_variables("let rec f : 'p. 'p -> 'p = fun x -> g x and g x = x", 0, &[0]).accepted();
}

#[test]
fn there_is_one_variable_for_each_quantifier() {
    with_variables(NAMED, 0, &[1]).fails(Rule::Define, 0, Fault::OperandCount);
    with_variables(NAMED, 0, &[1, 2, 0]).fails(Rule::Define, 0, Fault::OperandCount);
    with_variables(NAMED, 0, &[]).fails(Rule::Define, 0, Fault::TypeMismatch);
}

#[test]
fn the_value_has_the_body_at_those_variables() {
    with_variables(NAMED, 0, &[2, 1]).fails(Rule::Define, 0, Fault::TypeMismatch);
}

/// Puts `image` for a variable throughout, so that the value still has the scheme's body.
fn with_image(text: &str, level: u32, image: Head) -> Forge {
    let mut forge = Forge::new(text);
    forge.replace_head(Head::Var(level), image);
    forge
}

#[test]
fn a_quantifier_is_no_particular_type() {
    with_image(NAMED, 2, Head::Con(builtin::INT)).fails(Rule::Define, 0, Fault::NotFresh);
}

#[test]
fn two_quantifiers_are_not_one_variable() {
    with_image(NAMED, 2, Head::Var(1)).fails(Rule::Define, 0, Fault::NotFresh);
}

#[test]
fn a_quantifier_is_not_free_in_its_scheme() {
    with_image(NAMED, 2, Head::Var(0)).fails(Rule::Define, 0, Fault::NotFresh);
}

#[test]
fn a_quantifier_is_no_variable_of_the_context() {
    let local = "let outer z = let rec f : 'p. 'p -> 'p = fun x -> g x and g x = x in z";
    with_image(local, 1, Head::Var(0)).fails(Rule::Define, 0, Fault::NotFresh);
}

#[test]
fn the_body_is_under_the_value_restriction() {
    let mut forge = Forge::new(
        "type 'a box = {item : 'a} let empty : 'p. 'p list box = {item = ([] : 'p list)}",
    );
    assert_eq!(forge.step(Rule::Define, 0).types.len(), 1);
    forge.make_field_mutable();
    forge.fails(Rule::Define, 0, Fault::ValueRestriction);
}

#[test]
fn a_sibling_that_shares_the_variable_is_under_the_value_restriction() {
    let mut forge = Forge::new(
        "type 'a box = {item : 'a}
         let rec wrap : 'p. 'p -> bool = fun x -> shared.item = [x] and shared = {item = []}",
    );
    forge.make_field_mutable();
    forge.fails(Rule::Define, 0, Fault::ValueRestriction);
}

#[test]
fn only_ocaml_has_this_form() {
    let mut forge = Forge::new("let f : 'p. 'p -> 'p = fun (x : 'p) -> x");
    forge.move_to(System::RankN);
    forge.fails(Rule::Define, 0, Fault::OperandCount);
}

#[test]
fn what_is_left_after_optional_parameters_is_the_fields_type() {
    let mut forge =
        Forge::new("type log = {note : 'p. 'p -> int} let f ?by _ = 0 let log = {note = f}");
    forge.accepted();
    // The field's value is used at types for `by` and for its argument. Those now change places.
    let instance: &mut [TypeId] = &mut forge.step(Rule::Variable, 0).types;
    instance.reverse();
    forge.fails(Rule::Record, 0, Fault::TypeMismatch);
}

#[test]
fn a_field_that_drops_parameters_is_under_the_value_restriction() {
    let mut forge = Forge::new(
        "type log = {note : 'p. 'p -> int} let log = {note = (raise Exit : ?by:int -> _ -> int)}",
    );
    forge.accepted();
    for assumption in &mut forge.program.assumptions {
        assumption.raises = false;
    }
    forge.fails(Rule::Record, 0, Fault::ValueRestriction);
}

/// Each would give a function a type that it has only once it is wrapped: as an export, or as the
/// member of a functor's argument.
#[test]
fn no_scheme_is_concluded_by_dropping_parameters() {
    for (name, rule) in
        [("export", "Generalise"), ("argument", "Generalise"), ("definition", "Define")]
    {
        let text = read(&format!("tests/cases/dropping/{name}.sexp"));
        let error = typecert::verify(text.as_bytes()).unwrap_err();
        let expected = format!("({rule}): two types that must be equal differ");
        assert!(error.message().ends_with(&expected), "{error}");
    }
}

#[test]
fn a_fields_own_variables_open_the_context_of_its_record() {
    let mut forge = Forge::new(
        "type log = {note : 'p. 'p -> int} let f ?by _ = 0 let g = 0 let log = {note = f}",
    );
    forge.accepted();
    let value = forge.step(Rule::Record, 0).premises[0];
    let fresh = forge.steps[value.index()].context.unwrap();
    // Where `g` is defined, `f` is in scope already.
    let earlier = forge.step(Rule::Define, 1).context;
    forge.steps[fresh.index()].context = earlier;
    forge.fails(Rule::Record, 0, Fault::WrongContext);
}
