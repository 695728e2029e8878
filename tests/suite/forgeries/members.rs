//! Constructors and fields.

use super::draft::Term;
use super::{FIRST_DECLARED, Forge};
use typecert_kernel::builtin::INT;
use typecert_kernel::{Component, Fault, Form, Rule};

/// A constructor without arguments, in an expression and in a pattern.
const CONSTANT_USES: [(&str, Rule); 2] =
    [("type t = A let x = A", Rule::Construct), ("type t = A let f A = 1", Rule::PatConstruct)];

fn with_record(text: &str) -> Forge {
    Forge::new(&format!("type 'a t = {{ mutable a : int; b : 'a }} {text}"))
}

#[test]
fn only_a_mutable_field_is_assigned() {
    let mut forge = with_record("let f r = r.a <- 1");
    forge.declaration(0).components[0].mutable = false;
    forge.fails(Rule::Assign, 0, Fault::ImmutableField);
}

#[test]
fn a_record_gives_every_field() {
    let mut forge = with_record("let x = { a = 1; b = 2 }");
    let name = forge.name("c");
    let fields = &mut forge.declaration(0).components;
    fields.push(Component { name, ..fields[0].clone() });
    forge.fails(Rule::Record, 0, Fault::FieldMissing);
}

#[test]
fn a_record_pattern_is_not_empty() {
    let mut forge = with_record("let f { a } = 1");
    *forge.term(Rule::PatRecord, 0) = Term { form: Form::Record([].into()), parts: [].into() };
    forge.step(Rule::PatRecord, 0).premises = [].into();
    forge.fails(Rule::PatRecord, 0, Fault::WrongTerm);
}

#[test]
fn a_field_belongs_to_its_record() {
    for (text, rule) in [("let f r = r.a <- 1", Rule::Assign), ("let f r = r.a", Rule::Field)] {
        let mut forge = with_record(text);
        forge.program.members[0].name = forge.name("c");
        forge.fails(rule, 0, Fault::NoSuchMember);
    }
}

#[test]
fn no_field_is_given_twice() {
    for (text, rule) in [
        ("let x = { a = 1; b = 2 }", Rule::Record),
        ("let f { a = 1; b = 2 } = 1", Rule::PatRecord),
    ] {
        let mut forge = with_record(text);
        forge.program.members[1].name = forge.name("a");
        forge.fails(rule, 0, Fault::DuplicateName);
    }
}

#[test]
fn a_private_type_is_neither_built_nor_changed() {
    for (mut forge, rule) in [
        (with_record("let x = { a = 1; b = 2 }"), Rule::Record),
        (with_record("let f r = { r with a = 1 }"), Rule::Update),
        (with_record("let f r = r.a <- 1"), Rule::Assign),
        (Forge::new("type t = A let x = A"), Rule::Construct),
    ] {
        forge.declaration(0).private = true;
        forge.fails(rule, 0, Fault::PrivateType);
    }
}

#[test]
fn an_update_keeps_the_types_of_the_other_fields() {
    let mut forge = with_record("let f r = { r with a = 1 }");
    let int = forge.con(INT, &[]);
    forge.step(Rule::Update, 0).types[0] = forge.con(FIRST_DECLARED, &[int]);
    forge.fails(Rule::Update, 0, Fault::TypeMismatch);
}

#[test]
fn a_constructor_belongs_to_a_type_that_the_term_may_mean() {
    for (text, rule) in CONSTANT_USES {
        let mut forge = Forge::new(text);
        let candidates = &mut forge.program.members[0].types;
        candidates.end.0 -= 1;
        forge.fails(rule, 0, Fault::NoSuchMember);

        let mut forge = Forge::new(text);
        forge.step(rule, 0).types[0] = forge.con(INT, &[]);
        forge.fails(rule, 0, Fault::NoSuchMember);
    }

    let mut forge = Forge::new("exception E let x = E");
    forge.program.members[0].exception = None;
    forge.fails(Rule::Construct, 0, Fault::NoSuchMember);
}

#[test]
fn a_constructor_is_given_all_its_arguments() {
    for (text, rule) in CONSTANT_USES {
        let mut forge = Forge::new(text);
        forge.declaration(0).components[0].types = vec![forge.con(INT, &[])];
        forge.fails(rule, 0, Fault::WrongArity);
    }

    // One argument that is a pair is not two arguments.
    let mut forge = Forge::new("type t = A of (int * int) let f p = A p");
    forge.declaration(0).components[0].types = vec![forge.con(INT, &[]); 2];
    forge.fails(Rule::Construct, 0, Fault::WrongArity);
}
