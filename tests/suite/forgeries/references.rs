//! References to no entry. Whoever prints a theorem follows them without looking.

use super::*;
use Fault::*;

const NAME: Name = Name(9999);
const TYPE: TypeId = TypeId(9999);
const DECLARATION: DeclId = DeclId(9999);

fn honest() -> Forge {
    Forge::new("type 'a t = A let x = (succ, A)")
}

#[test]
fn in_a_declaration_or_an_assumption() {
    let changes: [fn(&mut Declaration); 7] = [
        |own| own.name = NAME,
        |own| own.parameters[0].0 = NAME,
        |own| own.attributes = vec![NAME],
        |own| own.components[0].name = NAME,
        |own| own.components[0].hidden = vec![NAME],
        |own| own.components[0].types = vec![TYPE],
        |own| *own = Declaration { manifest: Some(TYPE), ..Declaration::new(own.name, vec![]) },
    ];
    for change in changes {
        forged("type 'a t = A", |f| change(f.declaration(0))).fails_in(
            "declaration",
            0,
            BadReference,
        );
    }
    let mut forge = honest();
    forge.program.assumptions[0].name = NAME;
    forge.fails_in("assumption", 0, BadReference);
    let mut forge = honest();
    forge.program.order.insert((builtin::INT, DECLARATION));
    forge.fails_in("order", 0, BadReference);
}

#[test]
fn in_a_type_or_a_term() {
    let mut forge = honest();
    forge.ty(Head::Arrow(Label::Labelled(NAME)), &[TypeId(1); 2]);
    forge.fails_in("type", 0, BadReference);
    for form in [
        Form::LabelledFun(Label::Optional(NAME)),
        Form::LabelledApply([Label::Plain, Label::Labelled(NAME)].into()),
        Form::Structure([NAME].into()),
        Form::Select(NAME),
        Form::Alias(NAME),
        Form::Define { recursive: false, names: [NAME].into() },
        Form::Assumed(AssumptionId(9999)),
        Form::LetException(DECLARATION),
        Form::Annotate(TYPE),
        Form::TypeFun(NAME),
        Form::LetType(NAME, TypeId(1)),
        Form::LetType(builtin::ALPHA, TYPE),
        Form::Pack(TYPE, TypeId(1)),
        Form::Pack(TypeId(1), TYPE),
        Form::Field(MemberId(9999)),
        Form::Update([MemberId(9999)].into()),
    ] {
        let mut forge = honest();
        forge.program.terms.push(Term { form, parts: [].into() });
        forge.fails_in("term", 0, BadReference);
    }
}

#[test]
fn in_an_export() {
    let (known, term) = (Name(0), honest().step(Rule::Assumed, 0).term.unwrap());
    let external = |name, term, attribute| Export::External {
        name,
        term,
        symbols: vec![],
        attributes: vec![(0, attribute)],
    };
    let past_the_last = DeclId(honest().program.declarations.len() as u32);
    for (export, fault) in [
        (external(NAME, term, known), BadReference),
        (external(known, term, NAME), BadReference),
        (external(known, TermId(9999), known), BadReference),
        (external(known, honest().program.items[0], known), WrongTerm),
        (Export::Module { name: NAME, alias: None, is_type: false }, BadReference),
        (Export::Module { name: known, alias: Some(NAME), is_type: false }, BadReference),
        (Export::Types { declarations: vec![past_the_last], recursive: true }, BadReference),
    ] {
        let mut forge = honest();
        forge.program.exports.push(export);
        forge.fails_in("export", 0, fault);
    }
}

#[test]
fn in_a_claim() {
    let mut forge = honest();
    let Some(Claim::Value { names, .. }) = forge.claims.last_mut() else { panic!() };
    names.push(NAME);
    forge.fails_in("claim", 0, BadReference);
    let (variable, unit) = (TypeId(0), TypeId(1));
    let unifies = |left, right, name: &[Name], solution: &[TypeId]| Claim::Unifies {
        types: Pair { left, right, names: name.into() },
        solution: solution.iter().map(|&ty| (0, ty)).collect(),
    };
    for (claim, fault) in [
        (unifies(unit, unit, &[NAME], &[]), BadReference),
        (unifies(unit, unit, &[builtin::ALPHA], &[TYPE]), BadReference),
        (unifies(unit, unit, &[], &[variable]), VariableOutOfScope),
        (unifies(variable, unit, &[], &[]), VariableOutOfScope),
        (unifies(unit, variable, &[], &[]), VariableOutOfScope),
    ] {
        forge.claims = vec![claim];
        forge.fails_in("claim", 0, fault);
    }
}

#[test]
fn in_a_comparison() {
    let honest = Forge::of(&crate::subtyping::compare("int", "top", "", crate::subtyping::PLAIN).0);
    type Change = fn(&mut Forge);
    let changes: [(Change, &str); 3] = [
        (|f| f.comparisons[0].left = TYPE, "comparison"),
        (|f| f.comparisons[0].right = TYPE, "comparison"),
        (|f| f.claims[0] = Claim::Compared { comparison: 0, names: vec![NAME] }, "claim"),
    ];
    for (change, table) in changes {
        let mut forge = honest.clone();
        change(&mut forge);
        forge.fails_in(table, 0, BadReference);
    }
}
