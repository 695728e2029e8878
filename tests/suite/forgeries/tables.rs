//! Names, types, declarations, terms and claims.

use super::draft::{Step, Type};
use super::{FIRST_DECLARED, Forge, LIST_TYPE, UNIT_TYPE, VARIABLE_TYPE};
use typecert::{Class, Format};
use typecert_certs::format;
use typecert_kernel::builtin::{ALPHA, ARRAY, COUNT, FLOAT, INT, LIST, STRING};
use typecert_kernel::{
    Claim, DeclId, Declaration, Export, Fault, Form, Head, Kind, Name, Place, Rule, StepId, System,
    TermId, TypeId, Variance,
};

type Change = fn(&mut Forge);

fn small_program() -> Forge {
    Forge::new("let x = 1")
}

#[test]
fn names_are_printable() {
    for name in ["", "x\nval y", "x\u{1b}[2K", "\u{430}", "a b"] {
        let mut forge = small_program();
        forge.name(name);
        forge.fails_in_last("name", Fault::UnprintableName);
    }
}

#[test]
fn no_name_is_listed_twice() {
    let mut forge = small_program();
    forge.program.names.push("x".into());
    forge.fails_in_last("name", Fault::DuplicateName);
}

#[test]
fn values_and_type_variables_have_different_names() {
    let mut forge = small_program();
    forge.program.terms.last_mut().unwrap().form = Form::Variable(ALPHA);
    forge.fails_in_last("term", Fault::WrongNamespace);

    let mut forge = small_program();
    forge.ty(Head::Named(Name(0)), &[]);
    forge.fails_in_last("type", Fault::WrongNamespace);
}

#[test]
fn a_built_in_cannot_be_redefined() {
    let changes: [Change; 3] = [
        |forge| forge.program.declarations[INT.index()].manifest = Some(UNIT_TYPE),
        |forge| forge.program.names.swap(0, 8),
        |forge| forge.program.types[UNIT_TYPE.index()].head = Head::Con(INT),
    ];
    for change in changes {
        let mut forge = small_program();
        change(&mut forge);
        forge.fails_at(Place::Certificate, Fault::BuiltinChanged);
    }
}

#[test]
fn a_type_is_well_formed() {
    let itself = TypeId(small_program().program.types.len() as u32);
    for (head, args, fault) in [
        (Head::Con(LIST), &[][..], Fault::WrongArity),
        (Head::ARROW, &[VARIABLE_TYPE], Fault::WrongArity),
        (Head::Con(DeclId(99)), &[], Fault::BadReference),
        (Head::Con(LIST), &[itself], Fault::BadReference),
    ] {
        let mut forge = small_program();
        forge.ty(head, args);
        forge.fails_in_last("type", fault);
    }
}

#[test]
fn a_system_has_only_its_own_types() {
    let mut forge = small_program();
    forge.ty(Head::Sum, &[]);
    forge.fails_in_last("type", Fault::TypeOutsideSystem);

    for (head, args) in [
        (Head::Weak(0), &[][..]),
        (Head::Con(ARRAY), &[VARIABLE_TYPE]),
        (Head::Forall(ALPHA), &[VARIABLE_TYPE]),
    ] {
        let mut forge = Forge::within("ml", "let x = 1");
        forge.ty(head, args);
        forge.fails_in_last("type", Fault::TypeOutsideSystem);
    }

    let mut forge = Forge::new("type t = { mutable a : int }");
    forge.move_to(System::Ml);
    forge.fails_in_last("declaration", Fault::TypeOutsideSystem);
}

#[test]
fn a_false_variance_is_refused() {
    for text in [
        "type 'a t = A of ('a -> int)",
        "type 'a t = A of 'a * ('a -> int)",
        "type 'a t = { mutable a : 'a }",
        "type 'a t = 'a array",
        "type 'a t = A of 'a | B of ('a t -> int)",
    ] {
        let mut forge = Forge::new(text);
        let (_, variance) = &mut forge.declaration(0).parameters[0];
        *variance = Variance::POSITIVE;
        forge.fails_in_last("declaration", Fault::FalseVariance);
    }
}

#[test]
fn a_declaration_has_no_variables_but_its_parameters() {
    let mut forge = Forge::new("type 'a t = A of 'a");
    forge.declaration(0).parameters.clear();
    forge.fails_in_last("declaration", Fault::VariableOutOfScope);
}

#[test]
fn no_constructor_is_declared_twice() {
    let mut forge = Forge::new("type t = A | B");
    forge.declaration(0).components[1].name = forge.name("A");
    forge.fails_in_last("declaration", Fault::DuplicateName);
}

#[test]
fn a_declaration_fits_its_kind() {
    for (text, kind) in [("type t = A", Kind::Record), ("type 'a t = A of 'a", Kind::Exception)] {
        let mut forge = Forge::new(text);
        forge.declaration(0).kind = kind;
        forge.fails_in_last("declaration", Fault::MalformedDeclaration);
    }

    let mut forge = Forge::new("type t = A");
    forge.declaration(0).components[0].mutable = true;
    forge.fails_in_last("declaration", Fault::MalformedDeclaration);
}

#[test]
fn an_abbreviation_does_not_mention_itself() {
    let mut forge = Forge::new("type t");
    let itself = forge.con(FIRST_DECLARED, &[]);
    forge.declaration(0).manifest = Some(forge.con(LIST, &[itself]));
    forge.fails_in("type", itself.index(), Fault::CyclicAbbreviation);
}

#[test]
fn a_reexport_agrees_with_its_original() {
    let text = "type t = { a : int; b : int } type u = t = { a : int; b : int }";
    let changes: [Change; 5] = [
        |forge| forge.declaration(1).components[0].types[0] = forge.con(FLOAT, &[]),
        |forge| forge.declaration(1).components[0].mutable = true,
        |forge| forge.declaration(1).components.reverse(),
        |forge| forge.declaration(0).private = true,
        |forge| forge.declaration(1).manifest = Some(UNIT_TYPE),
    ];
    for change in changes {
        let mut forge = Forge::new(text);
        change(&mut forge);
        forge.fails_in_last("declaration", Fault::ReexportDiffers);
    }
}

const ASSUMPTION_AND_MEMBER: &str = "let x = (succ, None)";

#[test]
fn references_between_tables_are_in_range() {
    let changes: [(&str, Change); 3] = [
        ("assumption", |forge| forge.program.assumptions[0].ty = TypeId(999)),
        ("member", |forge| forge.program.members[0].name = Name(999)),
        ("export", |forge| forge.program.exports[0] = Export::Value(TermId(999))),
    ];
    for (table, change) in changes {
        let mut forge = Forge::new(ASSUMPTION_AND_MEMBER);
        change(&mut forge);
        forge.fails_in_last(table, Fault::BadReference);
    }
}

#[test]
fn a_term_is_not_a_part_of_itself() {
    let mut forge = Forge::new(ASSUMPTION_AND_MEMBER);
    let last = TermId(forge.program.terms.len() as u32 - 1);
    forge.program.terms[last.index()].parts = [last].into();
    forge.fails_in_last("term", Fault::BadReference);
}

#[test]
fn an_exported_value_is_a_variable() {
    let mut forge = Forge::new(ASSUMPTION_AND_MEMBER);
    let definition = forge.program.items[0];
    forge.program.exports[0] = Export::Value(definition);
    forge.fails_in_last("export", Fault::WrongTerm);
}

/// Its claims are of the program, of `x` and of `y`, in that order.
fn two_values() -> Forge {
    Forge::new("let x = 1 let y = true")
}

#[test]
fn a_certificate_claims_something() {
    let mut forge = two_values();
    forge.claims.clear();
    forge.fails_at(Place::Certificate, Fault::NoClaim);
}

#[test]
fn the_claim_of_a_program_is_of_all_its_items_in_order() {
    let mut forge = two_values();
    forge.claims[0] = Claim::Program(Some(forge.id(Rule::Define, 0)));
    forge.fails_in("claim", 0, Fault::OtherProgram);

    let mut forge = two_values();
    forge.program.items.remove(0);
    forge.fails_in("claim", 0, Fault::OtherProgram);

    let mut forge = two_values();
    forge.program.items.swap(0, 1);
    forge.fails_in("claim", 0, Fault::OtherProgram);
}

#[test]
fn a_value_is_claimed_in_the_last_context_of_a_claimed_program() {
    let mut forge = two_values();
    forge.claims.remove(0);
    forge.fails_in("claim", 0, Fault::OtherProgram);

    let mut forge = two_values();
    forge.step(Rule::Variable, 0).context = Some(forge.id(Rule::Define, 0));
    forge.fails_in("claim", 1, Fault::OtherProgram);
}

#[test]
fn a_claimed_value_is_exported() {
    let mut forge = two_values();
    forge.program.exports.pop();
    forge.fails_in_last("claim", Fault::NotExported);
}

#[test]
fn a_claimed_value_has_the_type_of_its_step() {
    let mut forge = two_values();
    let int = forge.con(INT, &[]);
    let Claim::Value { ty, .. } = &mut forge.claims[2] else { panic!() };
    *ty = int;
    forge.fails_in_last("claim", Fault::TypeMismatch);
}

/// Each abbreviation applies the one before it twice, so the last is 2^40 deep.
#[test]
fn a_budget_that_runs_out_is_a_refusal() {
    let mut forge = small_program();
    let mut body = LIST_TYPE;
    for id in (COUNT..COUNT + 40).map(DeclId) {
        let head = Declaration::new(Name(0), vec![(ALPHA, Variance::POSITIVE)]);
        forge.program.declarations.push(Declaration { manifest: Some(body), ..head });
        let once = forge.con(id, &[VARIABLE_TYPE]);
        body = forge.con(id, &[once]);
    }
    assert_eq!(forge.error().fault, Fault::BudgetSpent);
    let refusal =
        typecert::verify(&format::encode(&forge.certificate(), Format::Binary)).unwrap_err();
    assert_eq!(refusal.class(), Class::Declined);
}

/// Adds a copy of every type and every step, and returns the copy's claim of the program.
fn copy_derivation(forge: &mut Forge) -> Claim {
    let type_count = forge.program.types.len() as u32;
    let step_count = forge.steps.len() as u32;
    let copied_types = |ids: &[TypeId]| ids.iter().map(|id| TypeId(id.0 + type_count)).collect();
    let copied_step = |id: StepId| StepId(id.0 + step_count);
    for ty in forge.program.types.clone() {
        forge.program.types.push(Type { args: copied_types(&ty.args), ..ty });
    }
    for step in forge.steps.clone() {
        let context = step.context.map(copied_step);
        let premises = step.premises.iter().copied().map(copied_step).collect();
        let types = copied_types(&step.types);
        forge.steps.push(Step { context, premises, types, ..step });
    }
    let Claim::Program(last) = forge.claims[0] else { panic!() };
    Claim::Program(last.map(copied_step))
}

/// Each derivation is sound alone, but one has a reference to integers and the other to strings.
#[test]
fn a_program_is_claimed_by_one_derivation_only() {
    let mut forge = Forge::new("let r = ref [] let set x = r := [x]");
    let weak = forge.program.types.iter().position(|ty| ty.head == Head::Weak(0)).unwrap();
    let copied_weak = weak + forge.program.types.len();
    let second_claim = copy_derivation(&mut forge);
    forge.program.types[weak].head = Head::Con(INT);
    forge.program.types[copied_weak].head = Head::Con(STRING);
    forge.accepted();

    let mut second_alone = forge.clone();
    second_alone.claims = vec![second_claim.clone()];
    second_alone.accepted();

    forge.claims.push(second_claim);
    forge.fails_in_last("claim", Fault::ClaimedTwice);
}
