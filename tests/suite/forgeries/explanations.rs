//! A refusal carries what was expected and what was found.

use super::Forge;
use typecert_kernel::{
    ContextId, Count, Exhibit, Explanation, Fault, Form, Head, JudgementKind, Refusal, Rule,
    builtin,
};

/// The head of an exhibit that must be a type.
#[track_caller]
fn head_of(refusal: &Refusal, exhibit: Option<Exhibit>) -> Head {
    let Some(Exhibit::Type(ty)) = exhibit else { panic!("{exhibit:?} is no type") };
    refusal.ty(ty).head
}

#[test]
fn a_mismatch_has_both_types_and_the_premise() {
    let mut forge = Forge::new("let x = [1; 0]");
    let refusal = forge.spoil_zeros().refusal();
    let Explanation { expected, found, premise } = refusal.explanation;
    assert_eq!(refusal.error.fault, Fault::TypeMismatch);
    assert_eq!(head_of(&refusal, expected), Head::Con(builtin::INT));
    assert_eq!(head_of(&refusal, found), Head::Con(builtin::FLOAT));
    assert_eq!(premise, Some(forge.id(Rule::Literal, 1)));
}

#[test]
fn the_judgements_before_the_fault_are_kept() {
    let mut forge = Forge::new("let x = [1; 0]");
    let refusal = forge.spoil_zeros().refusal();
    assert_eq!(refusal.judgements().len(), forge.id(Rule::List, 0).index());
}

#[test]
fn a_wrong_shape_has_the_head_that_is_needed() {
    let mut forge = Forge::new("let n = 1 let f x = x let y = f 2");
    let variable = forge.name("n");
    forge.term(Rule::Variable, 1).form = Form::Variable(variable);
    forge.step(Rule::Variable, 1).types = [].into();
    let refusal = forge.refusal();
    assert_eq!(refusal.error.fault, Fault::WrongShape);
    assert_eq!(refusal.explanation.expected, Some(Exhibit::Head(Head::ARROW)));
    assert_eq!(head_of(&refusal, refusal.explanation.found), Head::Con(builtin::INT));
}

#[test]
fn a_missing_operand_has_the_counts() {
    let mut forge = Forge::new("let x = [1]");
    forge.step(Rule::List, 0).types = [].into();
    let expected = Some(Exhibit::Count(Count::Exactly(1)));
    let found = Some(Exhibit::Number(0));
    assert_eq!(forge.refusal().explanation, Explanation { expected, found, premise: None });
}

#[test]
fn a_premise_of_another_kind_has_both_kinds() {
    let mut forge = Forge::new("let x = (1, 2)");
    let pattern = forge.id(Rule::PatVariable, 0);
    forge.step(Rule::Tuple, 0).premises[0] = pattern;
    let expected = Some(Exhibit::Judgement(JudgementKind::Typing));
    let found = Some(Exhibit::Judgement(JudgementKind::Pattern));
    let premise = Some(pattern);
    assert_eq!(forge.refusal().explanation, Explanation { expected, found, premise });
}

#[test]
fn a_premise_from_elsewhere_has_both_contexts() {
    let mut forge = Forge::new("let x = 1 let y = (2, 3)");
    forge.step(Rule::Literal, 1).context = None;
    let refusal = forge.refusal();
    let Some(Exhibit::Context(expected)) = refusal.explanation.expected else {
        panic!("{refusal:?}");
    };
    assert_ne!(expected, ContextId::EMPTY);
    assert_eq!(refusal.explanation.found, Some(Exhibit::Context(ContextId::EMPTY)));
    assert_eq!(refusal.explanation.premise, Some(forge.id(Rule::Literal, 1)));
}

#[test]
fn an_unbound_variable_has_its_name() {
    let mut forge = Forge::new("let x = 1 let y = x");
    let other = forge.name("z");
    forge.term(Rule::Variable, 0).form = Form::Variable(other);
    assert_eq!(forge.refusal().explanation.found, Some(Exhibit::Name(other)));
}
