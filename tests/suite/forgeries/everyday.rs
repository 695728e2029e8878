//! Format strings, `lazy` and OCaml's explicit polymorphism.

use super::Forge;
use super::draft::Term;
use crate::support::options;
use typecert::Source;
use typecert_kernel::{Fault, Form, Literal, Rule, builtin};

const FORMATS: &str = "let a = Printf.sprintf \"%d\" let b = Printf.sprintf \"%s\"";

#[test]
fn a_format_takes_only_the_assumption_about_its_own_text() {
    let mut forge = Forge::new(FORMATS);
    forge.step(Rule::Format, 1).numbers = forge.step(Rule::Format, 0).numbers.clone();
    forge.fails(Rule::Format, 1, Fault::Unbound);

    for (assumption, fault) in [(0, Fault::Unbound), (99, Fault::BadReference)] {
        let mut forge = Forge::new(FORMATS);
        forge.step(Rule::Format, 0).numbers = [assumption].into();
        forge.fails(Rule::Format, 0, fault);
    }
}

#[test]
fn a_format_is_a_string() {
    let mut forge = Forge::new(FORMATS);
    forge.term(Rule::Format, 0).form = Form::Literal(Literal::Int(1));
    forge.fails(Rule::Format, 0, Fault::WrongTerm);
}

/// The kernel takes the type on trust and lists it, and `--source` reads the string afresh.
#[test]
fn a_false_type_for_a_format_is_caught_against_the_source() {
    let mut forge = Forge::new("let a = Printf.sprintf \"%d\"");
    let assumption = forge.step(Rule::Format, 0).numbers[0] as usize;
    forge.program.assumptions[assumption].name = forge.name("\"%s\"");
    forge.term(Rule::Format, 0).form = Form::Literal(Literal::String((*b"%s").into()));
    let proof = forge.accepted();
    assert!(proof.report().unwrap().contains("val (format \"%s\") : (int ->"));

    let source = Source::new("a.ml", "let a = Printf.sprintf \"%s\"");
    let refusal = proof.is_about(&source, &options()).unwrap_err();
    assert!(refusal.message().contains("what it assumes of `(format \"%s\")`"), "{refusal}");
}

#[test]
fn a_suspension_has_the_type_of_its_contents() {
    Forge::new("let x = lazy 0").spoil_zeros().fails(Rule::Lazy, 0, Fault::TypeMismatch);
    Forge::new("let f (lazy 0) = 1").spoil_zeros().fails(Rule::PatLazy, 0, Fault::TypeMismatch);
}

#[test]
fn a_suspension_is_not_empty() {
    let mut forge = Forge::new("let x = 1");
    forge.add_term(Term { form: Form::Lazy, parts: [].into() });
    forge.fails_in_last("term", Fault::WrongArity);
}

#[test]
fn a_locally_abstract_type_cannot_be_made_concrete() {
    let mut forge = Forge::new("let f (type a) (x : int) = x");
    forge.step(Rule::Names, 0).types[0] = forge.con(builtin::INT, &[]);
    forge.fails(Rule::LocalType, 0, Fault::NotFresh);
}

#[test]
fn a_locally_abstract_type_cannot_be_left_quantified() {
    let mut forge = Forge::new("let r = fun (type a) -> ref ([] : a list)");
    forge.step(Rule::LocalType, 0).types = [].into();
    forge.fails(Rule::LocalType, 0, Fault::OperandCount);
}

#[test]
fn a_polymorphic_field_cannot_hold_a_reference() {
    let mut forge = Forge::new(
        "type 'a box = {item : 'a} type t = {all : 'a. 'a list box} let v = {all = {item = []}}",
    );
    forge.make_field_mutable();
    forge.fails(Rule::Generalise, 0, Fault::ValueRestriction);
}
