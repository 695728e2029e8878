//! References to no entry. Whoever prints a theorem follows them without looking.

use super::draft::Term;
use super::{Forge, UNIT_TYPE, VARIABLE_TYPE};
use crate::subtyping::{PLAIN, compare};
use typecert_kernel::builtin::{ALPHA, INT};
use typecert_kernel::{
    AssumptionId, Claim, DeclId, Declaration, Export, Fault, Form, Head, Label, MemberId, Name,
    Pair, Rule, TermId, TypeId,
};

const NO_NAME: Name = Name(9999);
const NO_TYPE: TypeId = TypeId(9999);
const NO_DECLARATION: DeclId = DeclId(9999);

fn honest() -> Forge {
    Forge::new("type 'a t = A let x = (succ, A)")
}

#[test]
fn a_declaration_refers_to_entries_that_exist() {
    let changes: [fn(&mut Declaration); 7] = [
        |own| own.name = NO_NAME,
        |own| {
            let (name, _) = &mut own.parameters[0];
            *name = NO_NAME;
        },
        |own| own.attributes = vec![NO_NAME],
        |own| own.components[0].name = NO_NAME,
        |own| own.components[0].hidden = vec![NO_NAME],
        |own| own.components[0].types = vec![NO_TYPE],
        |own| *own = Declaration { manifest: Some(NO_TYPE), ..Declaration::new(own.name, vec![]) },
    ];
    for change in changes {
        let mut forge = Forge::new("type 'a t = A");
        change(forge.declaration(0));
        forge.fails_in_last("declaration", Fault::BadReference);
    }
}

#[test]
fn what_is_taken_on_trust_refers_to_entries_that_exist() {
    let mut forge = honest();
    forge.program.assumptions[0].name = NO_NAME;
    forge.fails_in_last("assumption", Fault::BadReference);

    let mut forge = honest();
    forge.program.order.insert((INT, NO_DECLARATION));
    forge.fails_in_last("order", Fault::BadReference);
}

#[test]
fn a_type_refers_to_entries_that_exist() {
    let mut forge = honest();
    forge.ty(Head::Arrow(Label::Labelled(NO_NAME)), &[UNIT_TYPE; 2]);
    forge.fails_in_last("type", Fault::BadReference);
}

#[test]
fn a_term_refers_to_entries_that_exist() {
    for form in [
        Form::LabelledFun(Label::Optional(NO_NAME)),
        Form::LabelledApply([Label::Plain, Label::Labelled(NO_NAME)].into()),
        Form::Structure([NO_NAME].into()),
        Form::Select(NO_NAME),
        Form::Alias(NO_NAME),
        Form::Define { recursive: false, names: [NO_NAME].into() },
        Form::Assumed(AssumptionId(9999)),
        Form::LetException(NO_DECLARATION),
        Form::Annotate(NO_TYPE),
        Form::TypeFun(NO_NAME),
        Form::LetType(NO_NAME, UNIT_TYPE),
        Form::LetType(ALPHA, NO_TYPE),
        Form::Pack(NO_TYPE, UNIT_TYPE),
        Form::Pack(UNIT_TYPE, NO_TYPE),
        Form::Field(MemberId(9999)),
        Form::Update([MemberId(9999)].into()),
    ] {
        let mut forge = honest();
        forge.add_term(Term { form, parts: [].into() });
        forge.fails_in_last("term", Fault::BadReference);
    }
}

fn external(name: Name, term: TermId, attribute: Name) -> Export {
    Export::External { name, term, symbols: vec![], attributes: vec![(0, attribute)] }
}

#[test]
fn an_export_refers_to_entries_that_exist() {
    let known = Name(0);
    let value = honest().step(Rule::Assumed, 0).term.unwrap();
    let past_the_last = DeclId(honest().program.declarations.len() as u32);
    for export in [
        external(NO_NAME, value, known),
        external(known, value, NO_NAME),
        external(known, TermId(9999), known),
        Export::Module { name: NO_NAME, alias: None, is_type: false },
        Export::Module { name: known, alias: Some(NO_NAME), is_type: false },
        Export::Types { declarations: vec![past_the_last], recursive: true },
    ] {
        let mut forge = honest();
        forge.program.exports.push(export);
        forge.fails_in_last("export", Fault::BadReference);
    }
}

#[test]
fn an_external_does_not_refer_to_a_definition() {
    let mut forge = honest();
    let definition = forge.program.items[0];
    forge.program.exports.push(external(Name(0), definition, Name(0)));
    forge.fails_in_last("export", Fault::WrongTerm);
}

fn unifies(left: TypeId, right: TypeId, names: &[Name], solution: &[(u32, TypeId)]) -> Claim {
    Claim::Unifies { types: Pair { left, right, names: names.into() }, solution: solution.into() }
}

#[test]
fn a_claim_refers_to_entries_and_variables_that_exist() {
    let mut forge = honest();
    let Some(Claim::Value { names, .. }) = forge.claims.last_mut() else { panic!() };
    names.push(NO_NAME);
    forge.fails_in_last("claim", Fault::BadReference);

    for (claim, fault) in [
        (unifies(UNIT_TYPE, UNIT_TYPE, &[NO_NAME], &[]), Fault::BadReference),
        (unifies(UNIT_TYPE, UNIT_TYPE, &[ALPHA], &[(0, NO_TYPE)]), Fault::BadReference),
        (unifies(UNIT_TYPE, UNIT_TYPE, &[], &[(0, VARIABLE_TYPE)]), Fault::VariableOutOfScope),
        (unifies(VARIABLE_TYPE, UNIT_TYPE, &[], &[]), Fault::VariableOutOfScope),
        (unifies(UNIT_TYPE, VARIABLE_TYPE, &[], &[]), Fault::VariableOutOfScope),
    ] {
        forge.claims = vec![claim];
        forge.fails_in_last("claim", fault);
    }
}

#[test]
fn a_comparison_refers_to_entries_that_exist() {
    let (proof, _) = compare("int", "top", "", PLAIN);

    let mut forge = Forge::of(&proof);
    forge.comparisons[0].left = NO_TYPE;
    forge.fails_in_last("comparison", Fault::BadReference);

    let mut forge = Forge::of(&proof);
    forge.comparisons[0].right = NO_TYPE;
    forge.fails_in_last("comparison", Fault::BadReference);

    let mut forge = Forge::of(&proof);
    forge.claims[0] = Claim::Compared { comparison: 0, names: vec![NO_NAME] };
    forge.fails_in_last("claim", Fault::BadReference);
}
