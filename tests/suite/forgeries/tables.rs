//! Names, types, declarations, terms and claims.

use super::*;
use Fault::*;
use builtin::{COUNT, INT, LIST};

const OWN: DeclId = DeclId(COUNT);

#[test]
fn names() {
    for name in ["", "x\nval y", "x\u{1b}[2K", "\u{430}", "a b"] {
        forged("let x = 1", |f| f.name(name)).fails_in("name", 0, UnprintableName);
    }
    forged("let x = 1", |f| f.program.names.push("x".into())).fails_in("name", 0, DuplicateName);
    forged("let x = 1", |f| {
        f.program.terms.last_mut().unwrap().form = Form::Variable(builtin::ALPHA)
    })
    .fails_in("term", 0, WrongNamespace);
    forged("let x = 1", |f| f.ty(Head::Named(Name(0)), &[])).fails_in("type", 0, WrongNamespace);
}

#[test]
fn a_built_in_is_redefined() {
    let changes: [fn(&mut Forge); 3] = [
        |f| f.program.declarations[INT.index()].manifest = Some(TypeId(1)),
        |f| f.program.names.swap(0, 8),
        |f| f.program.types[1].head = Head::Con(INT),
    ];
    for change in changes {
        assert_eq!(
            forged("let x = 1", change).error(),
            Error { place: Place::Certificate, fault: BuiltinChanged }
        );
    }
}

#[test]
fn types() {
    forged("let x = 1", |f| f.con(LIST, &[])).fails_in("type", 0, WrongArity);
    forged("let x = 1", |f| f.ty(Head::ARROW, &[TypeId(0)])).fails_in("type", 0, WrongArity);
    forged("let x = 1", |f| f.con(DeclId(99), &[])).fails_in("type", 0, BadReference);
    forged("let x = 1", |f| f.con(LIST, &[TypeId(f.program.types.len() as u32)])).fails_in(
        "type",
        0,
        BadReference,
    );
    forged("let x = 1", |f| f.ty(Head::Sum, &[])).fails_in("type", 0, TypeOutsideSystem);
    for (head, args) in [
        (Head::Weak(0), &[][..]),
        (Head::Con(builtin::ARRAY), &[TypeId(0)]),
        (Head::Forall(builtin::ALPHA), &[TypeId(0)]),
    ] {
        forged("[@@@system \"ml\"] let x = 1", |f| f.ty(head, args)).fails_in(
            "type",
            0,
            TypeOutsideSystem,
        );
    }
    forged("type t = { mutable a : int }", |f| f.program.system = System::Ml).fails_in(
        "declaration",
        0,
        TypeOutsideSystem,
    );
}

#[test]
fn false_variance() {
    for text in [
        "type 'a t = A of ('a -> int)",
        "type 'a t = A of 'a * ('a -> int)",
        "type 'a t = { mutable a : 'a }",
        "type 'a t = 'a array",
        "type 'a t = A of 'a | B of ('a t -> int)",
    ] {
        forged(text, |f| f.declaration(0).parameters[0].1 = Variance::POSITIVE).fails_in(
            "declaration",
            0,
            FalseVariance,
        );
    }
}

#[test]
fn declarations() {
    forged("type 'a t = A of 'a", |f| f.declaration(0).parameters.clear()).fails_in(
        "declaration",
        0,
        VariableOutOfScope,
    );
    forged("type t = A | B", |f| f.declaration(0).components[1].name = f.name("A")).fails_in(
        "declaration",
        0,
        DuplicateName,
    );
    forged("type t = A", |f| f.declaration(0).kind = Kind::Record).fails_in(
        "declaration",
        0,
        MalformedDeclaration,
    );
    forged("type t = A", |f| f.declaration(0).components[0].mutable = true).fails_in(
        "declaration",
        0,
        MalformedDeclaration,
    );
    forged("type 'a t = A of 'a", |f| f.declaration(0).kind = Kind::Exception).fails_in(
        "declaration",
        0,
        MalformedDeclaration,
    );
    forged("type t", |f| {
        let itself = f.con(OWN, &[]);
        f.declaration(0).manifest = Some(f.con(LIST, &[itself]));
    })
    .fails_in("type", 1, CyclicAbbreviation);
}

#[test]
fn a_reexport_differs() {
    let changes: [fn(&mut Forge); 5] = [
        |f| f.declaration(1).components[0].types[0] = f.con(builtin::FLOAT, &[]),
        |f| f.declaration(1).components[0].mutable = true,
        |f| f.declaration(1).components.reverse(),
        |f| f.declaration(0).private = true,
        |f| f.declaration(1).manifest = Some(TypeId(1)),
    ];
    for change in changes {
        forged("type t = { a : int; b : int } type u = t = { a : int; b : int }", change).fails_in(
            "declaration",
            0,
            ReexportDiffers,
        );
    }
}

#[test]
fn references_out_of_range() {
    let text = "let x = (succ, None)";
    forged(text, |f| f.program.assumptions[0].ty = TypeId(999)).fails_in(
        "assumption",
        0,
        BadReference,
    );
    forged(text, |f| f.program.members[0].name = Name(999)).fails_in("member", 0, BadReference);
    forged(text, |f| {
        f.program.terms.last_mut().unwrap().parts =
            [TermId(f.program.terms.len() as u32 - 1)].into()
    })
    .fails_in("term", 0, BadReference);
    forged(text, |f| f.program.exports[0] = Export::Value(TermId(999))).fails_in(
        "export",
        0,
        BadReference,
    );
    forged(text, |f| f.program.exports[0] = Export::Value(f.program.items[0]))
        .fails_in("export", 0, WrongTerm);
}

#[test]
fn claims() {
    let text = "let x = 1 let y = true";
    assert_eq!(
        forged(text, |f| f.claims.clear()).error(),
        Error { place: Place::Certificate, fault: NoClaim }
    );
    forged(text, |f| f.claims[0] = Claim::Program(Some(f.id(Rule::Define, 0)))).fails_in(
        "claim",
        2,
        OtherProgram,
    );
    forged(text, |f| f.program.items.remove(0)).fails_in("claim", 2, OtherProgram);
    forged(text, |f| f.program.items.swap(0, 1)).fails_in("claim", 2, OtherProgram);
    forged(text, |f| f.claims.remove(0)).fails_in("claim", 1, OtherProgram);
    forged(text, |f| f.program.exports.pop()).fails_in("claim", 0, NotExported);
    forged(text, |f| f.step(Rule::Variable, 0).context = Some(f.id(Rule::Define, 0))).fails_in(
        "claim",
        1,
        OtherProgram,
    );
    let int_for_true = |f: &mut Forge| {
        let int = f.con(INT, &[]);
        let Claim::Value { ty, .. } = &mut f.claims[2] else { panic!() };
        *ty = int;
    };
    forged(text, int_for_true).fails_in("claim", 0, TypeMismatch);
}

/// Each abbreviation applies the one before it twice, so the last is 2^40 deep.
#[test]
fn a_budget_that_runs_out_is_a_refusal() {
    let mut forge = Forge::new("let x = 1");
    let mut body = TypeId(2);
    for id in (COUNT..COUNT + 40).map(DeclId) {
        let head = Declaration::new(Name(0), vec![(builtin::ALPHA, Variance::POSITIVE)]);
        forge.program.declarations.push(Declaration { manifest: Some(body), ..head });
        let once = forge.con(id, &[TypeId(0)]);
        body = forge.con(id, &[once]);
    }
    assert_eq!(forge.error().fault, BudgetSpent);
    assert_eq!(
        typecert::verify(&format::encode(&forge, Format::Binary)).unwrap_err().class(),
        typecert::Class::Declined
    );
}

/// Each derivation is sound alone, but one has a reference to integers and the other to strings.
#[test]
fn two_derivations_of_one_program() {
    let mut forge = Forge::new("let r = ref [] let set x = r := [x]");
    let weak =
        TypeId(forge.program.types.iter().position(|ty| ty.head == Head::Weak(0)).unwrap() as u32);
    let (types, steps) = (forge.program.types.len() as u32, forge.steps.len() as u32);
    forge.program.types[weak.index()].head = Head::Con(builtin::INT);
    let other_types = |ids: &[TypeId]| ids.iter().map(|id| TypeId(id.0 + types)).collect();
    for ty in forge.program.types.clone() {
        forge.program.types.push(Type { args: other_types(&ty.args), ..ty });
    }
    forge.program.types[weak.index() + types as usize].head = Head::Con(builtin::STRING);
    let other = |id: StepId| StepId(id.0 + steps);
    for step in forge.steps.clone() {
        let (context, premises) =
            (step.context.map(other), step.premises.iter().copied().map(other).collect());
        forge.steps.push(Step { context, premises, types: other_types(&step.types), ..step });
    }
    let Claim::Program(last) = forge.claims[0] else { panic!() };
    let second = Claim::Program(last.map(other));
    Forge(Certificate { claims: vec![second.clone()], ..forge.0.clone() }).accepted();
    forge.accepted();
    forge.claims.push(second);
    forge.fails_in("claim", 0, ClaimedTwice);
}
