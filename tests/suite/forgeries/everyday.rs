//! Format strings, `lazy` and OCaml's explicit polymorphism.

use super::*;
use Fault::*;
use typecert::Source;

const FORMATS: &str = "let a = Printf.sprintf \"%d\" let b = Printf.sprintf \"%s\"";

#[test]
fn a_format_takes_another_assumption() {
    forged(FORMATS, |f| f.step(Rule::Format, 1).numbers = f.step(Rule::Format, 0).numbers.clone())
        .fails(Rule::Format, 1, Unbound);
    forged(FORMATS, |f| f.step(Rule::Format, 0).numbers = [0].into()).fails(
        Rule::Format,
        0,
        Unbound,
    );
    forged(FORMATS, |f| f.step(Rule::Format, 0).numbers = [99].into()).fails(
        Rule::Format,
        0,
        BadReference,
    );
    forged(FORMATS, |f| f.term(Rule::Format, 0).form = Form::Literal(Literal::Int(1))).fails(
        Rule::Format,
        0,
        WrongTerm,
    );
}

/// The kernel takes the type on trust and lists it, and `--source` reads the string afresh.
#[test]
fn a_format_is_assumed_at_a_false_type() {
    let mut forge = Forge::new("let a = Printf.sprintf \"%d\"");
    let (old, name) = (forge.step(Rule::Format, 0).numbers[0], forge.name("\"%s\""));
    forge.program.assumptions[old as usize].name = name;
    forge.term(Rule::Format, 0).form = Form::Literal(Literal::String((*b"%s").into()));
    let proof = forge.accepted();
    assert!(proof.report().unwrap().contains("val (format \"%s\") : (int ->"));
    let refusal = proof
        .is_about(&Source::new("a.ml", "let a = Printf.sprintf \"%s\""), &options())
        .unwrap_err();
    assert!(refusal.message().contains("what it assumes of `(format \"%s\")`"), "{refusal}");
}

#[test]
fn a_suspension_of_another_type_or_of_nothing() {
    Forge::new("let x = lazy 0").spoil_zeros().fails(Rule::Lazy, 0, TypeMismatch);
    Forge::new("let f (lazy 0) = 1").spoil_zeros().fails(Rule::PatLazy, 0, TypeMismatch);
    forged("let x = 1", |f| f.program.terms.push(Term { form: Form::Lazy, parts: [].into() }))
        .fails_in("term", 0, WrongArity);
}

#[test]
fn a_locally_abstract_type_is_made_concrete() {
    let mut forge = Forge::new("let f (type a) (x : int) = x");
    forge.step(Rule::Names, 0).types[0] = forge.con(builtin::INT, &[]);
    forge.fails(Rule::LocalType, 0, NotFresh);
}

#[test]
fn a_locally_abstract_type_is_left_quantified() {
    forged("let r = fun (type a) -> ref ([] : a list)", |f| {
        f.step(Rule::LocalType, 0).types = [].into()
    })
    .fails(Rule::LocalType, 0, OperandCount);
}

#[test]
fn a_polymorphic_field_holds_a_reference() {
    let mut forge = Forge::new(
        "type 'a box = {item : 'a} type t = {all : 'a. 'a list box} let v = {all = {item = []}}",
    );
    (forge.declaration(0).components[0].mutable, forge.declaration(0).parameters[0].1) =
        (true, Variance::BOTH);
    forge.fails(Rule::Generalise, 0, ValueRestriction);
}
