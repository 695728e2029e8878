//! Binders, constants that escape, and the shapes of type that each system allows.

use super::*;
use Fault::*;
use builtin::INT;

fn instance(left: &str, right: &str) -> Forge {
    Forge::of(&typecert::instance(left, right).unwrap())
}

fn ranked<T>(text: &str, change: impl FnOnce(&mut Forge) -> T) -> Forge {
    forged(&format!("[@@@system \"rank-n\"] {text}"), change)
}

fn explicit<T>(text: &str, change: impl FnOnce(&mut Forge) -> T) -> Forge {
    forged(&format!("[@@@system \"f\"] {text}"), change)
}

impl Forge {
    /// `forall 'a. 'a`
    fn scheme(&mut self) -> TypeId {
        let bound = self.ty(Head::Bound(0), &[]);
        self.ty(Head::FORALL, &[bound])
    }

    fn replace_head(&mut self, from: Head, to: Head) {
        self.program.types[3..].iter_mut().filter(|ty| ty.head == from).for_each(|ty| ty.head = to);
    }
}

#[test]
fn a_scheme_stands_for_a_variable() {
    let mut forge = instance("'a -> 'a", "int -> int");
    forge.step(Rule::InstLeft, 0).types[1] = forge.scheme();
    forge.fails(Rule::InstLeft, 0, Impredicative);
    for (text, rule, n) in [
        ("let id x = x let y = id", Rule::Variable, 0),
        ("let y = (failwith, 1)", Rule::Assumed, 0),
        ("let y = fix", Rule::Fix, 0),
        ("let y = lchoose", Rule::ListChoose, 1),
        ("type k = K of 'a let y = K 1", Rule::Construct, 1),
        ("let f (x : _) = x", Rule::PatAnnotate, 0),
        ("let f (x : 'a) = x", Rule::Names, 0),
    ] {
        let nth = usize::from(rule == Rule::Variable);
        ranked(text, |f| f.step(rule, nth).types[n] = f.scheme()).fails(rule, nth, Impredicative);
    }
    ranked("let x = 1", |f| {
        let scheme = f.scheme();
        f.con(builtin::LIST, &[scheme])
    })
    .fails_in("type", 0, Impredicative);
}

#[test]
fn a_scheme_is_guessed() {
    ranked("let f _ = 1", |f| f.step(Rule::PatAny, 0).types[0] = f.scheme()).fails(
        Rule::Fun,
        0,
        Impredicative,
    );
    ranked("let rec x = x", |f| f.step(Rule::PatVariable, 0).types[0] = f.scheme()).fails(
        Rule::Define,
        0,
        Impredicative,
    );
}

#[test]
fn instances() {
    let mut forge = instance("forall 'a. int -> 'a", "int -> int");
    forge.step(Rule::InstLeft, 0).types[1] = forge.con(builtin::BOOL, &[]);
    forge.fails(Rule::InstLeft, 0, TypeMismatch);
    // The constant for the right's quantifier is put for the left's too, and so escapes.
    let mut forge = instance("forall 'a. 'a -> 'a", "forall 'b. 'b -> 'b");
    forge.step(Rule::InstRight, 0).premises[0] = forge.id(Rule::InstSame, 0);
    forge.fails(Rule::InstRight, 0, VariableOutOfScope);
    let mut forge = instance("forall 'a. 'a -> 'a", "forall 'b. 'b -> 'b");
    forge.step(Rule::InstRight, 0).types[0] = forge.scheme();
    forge.fails(Rule::InstRight, 0, TypeMismatch);
    let mut forge = instance("(int -> int) -> int", "(forall 'a. 'a -> 'a) -> int");
    let Claim::Instance { types, .. } = &mut forge.claims[0] else { panic!() };
    std::mem::swap(&mut types.left, &mut types.right);
    forge.fails_in("claim", 0, TypeMismatch);
    ranked("let f (g : forall 'a. 'a) : int = g", |f| {
        f.step(Rule::Subsume, 0).premises[1] = f.id(Rule::InstSame, 0)
    })
    .fails(Rule::Subsume, 0, TypeMismatch);
    ranked("let f (g : forall 'a. 'a) : int = g", |f| {
        f.step(Rule::Subsume, 0).premises[1] = f.id(Rule::Variable, 0)
    })
    .fails(Rule::Subsume, 0, WrongJudgement);
}

#[test]
fn a_claim_about_other_types_than_its_step() {
    for side in 0..2 {
        let mut forge = instance("int", "int");
        let Claim::Instance { types, .. } = &mut forge.claims[0] else { panic!() };
        *[&mut types.left, &mut types.right][side] = TypeId(1);
        forge.fails_in("claim", 0, TypeMismatch);
    }
    let mut forge = Forge::new("let x = ()");
    let types = Pair { left: TypeId(1), right: TypeId(1), names: vec![] };
    forge.claims = vec![Claim::Instance { types, solution: vec![], step: StepId(0) }];
    forge.fails_in("claim", 0, WrongJudgement);
}

#[test]
fn a_substitution_is_of_types_for_named_variables() {
    let with = |binding: fn(&mut Forge) -> (u32, TypeId)| {
        let mut forge = instance("int", "int");
        let binding = binding(&mut forge);
        let Claim::Instance { types, solution, .. } = &mut forge.claims[0] else { panic!() };
        (types.names, *solution) = (vec![builtin::ALPHA], vec![binding]);
        forge
    };
    with(|f| (0, f.con(INT, &[]))).accepted();
    with(|f| (0, f.scheme())).fails_in("claim", 0, Impredicative);
    with(|f| (1, f.con(INT, &[]))).fails_in("claim", 0, VariableOutOfScope);
}

#[test]
fn generalising_to_a_scheme() {
    let text = "let id : forall 'a. 'a -> 'a = fun x -> x";
    ranked(text, |f| f.step(Rule::Generalise, 0).types[0] = f.scheme()).fails(
        Rule::Generalise,
        0,
        TypeMismatch,
    );
    // The scheme mentions the very variable that it quantifies.
    ranked(text, |f| {
        let (free, bound) = (f.var(0), f.ty(Head::Bound(0), &[]));
        let body = f.ty(Head::ARROW, &[bound, free]);
        f.step(Rule::Generalise, 0).types[0] = f.ty(Head::FORALL, &[body]);
    })
    .fails(Rule::Generalise, 0, VariableOutOfScope);
}

#[test]
fn hidden_types_are_new_and_stay_inside() {
    let key = "type k = K of 'a * 'b let f k = match k with K _ -> 1";
    let hide = |types: fn(&mut Forge) -> [TypeId; 2]| {
        ranked(key, |f| {
            let types = types(f);
            f.step(Rule::PatConstruct, 0).types[1..].copy_from_slice(&types);
            f.step(Rule::PatAny, 0).types[0] = f.ty(Head::Product, &types);
        })
    };
    hide(|f| [f.var(1), f.var(0)]).accepted();
    hide(|f| [f.var(0), f.con(INT, &[])]).fails(Rule::Case, 0, NotFresh);
    hide(|f| [f.var(0), f.var(0)]).fails(Rule::Case, 0, NotFresh);
    ranked(key, |f| {
        f.step(Rule::PatConstruct, 0).types =
            [f.step(Rule::PatConstruct, 0).types[0], f.var(0), f.var(1), f.var(1)].into()
    })
    .fails(Rule::PatConstruct, 0, OperandCount);
    ranked("type k = K of int let x = K 1", |f| {
        f.declaration(0).components[0].hidden = vec![builtin::ALPHA]
    })
    .fails(Rule::Construct, 0, OperandCount);
    ranked("type k = K of 'a let f k = match k with K x -> let y = 1 in y", |f| {
        f.term(Rule::Variable, 1).form = Form::Variable(f.name("x"))
    })
    .fails(Rule::Case, 0, VariableOutOfScope);
    explicit("let f (p : exists 'a. 'a) = unpack ('a, x) = p in let y = 1 in y", |f| {
        f.term(Rule::Variable, 1).form = Form::Variable(f.name("x"))
    })
    .fails(Rule::Case, 0, VariableOutOfScope);
    explicit("let f (p : exists 'a. int) = unpack ('a, _) = p in 1", |f| {
        f.step(Rule::PatUnpack, 0).types[1] = f.con(INT, &[])
    })
    .fails(Rule::Case, 0, NotFresh);
    explicit("let f (p : exists 'a. 'a) = unpack ('a, _) = p in 1", |f| {
        f.step(Rule::PatAny, 0).types[0] = f.con(INT, &[])
    })
    .fails(Rule::PatUnpack, 0, TypeMismatch);
    // A constructor that comes to hide a type, matched by a `let` and on one side of an or-pattern.
    let hiding = |f: &mut Forge| {
        f.declaration(0).components[0].hidden = vec![builtin::ALPHA];
        let int = f.con(INT, &[]);
        let step = f.step(Rule::PatConstruct, 0);
        step.types = [step.types[0], int].into();
    };
    ranked("type k = K let K = failwith \"\"", hiding).fails(Rule::Define, 0, NotFresh);
    ranked("type k = K | L let f (K | L) = 1", hiding).fails(Rule::PatOr, 0, AlternativesDiffer);
    // The matched type itself mentions the new variable.
    ranked("type 'p k = K of 'a let f = function K _ -> 1", |f| {
        let hidden = f.step(Rule::PatConstruct, 0).types[1];
        f.step(Rule::PatConstruct, 0).types[0] = f.con(DeclId(builtin::COUNT), &[hidden]);
    })
    .fails(Rule::Case, 0, VariableOutOfScope);
}

#[test]
fn type_abstraction() {
    // Giannini's capture: the inner variable is taken to be the outer one.
    explicit("let f #['a] (x : 'a) #['b] (y : 'b) = x", |f| {
        f.step(Rule::Names, 1).types[0] = f.var(0);
        f.step(Rule::PatVariable, 2).types[0] = f.var(0);
    })
    .fails(Rule::TypeFun, 0, NotFresh);
    explicit("let f #['a] = 1", |f| f.step(Rule::Fresh, 0).numbers[0] = 2).fails(
        Rule::TypeFun,
        0,
        NotFresh,
    );
    explicit("let f (g : forall 'a 'b. 'a) : int = g #[int] #[bool]", |f| {
        f.replace_head(Head::Bound(1), Head::Bound(0))
    })
    .fails(Rule::Annotate, 0, TypeMismatch);
    explicit("let f (g : forall 'a. 'a) = 1", |f| f.replace_head(Head::Bound(0), Head::Bound(1)))
        .fails(Rule::PatVariable, 0, VariableOutOfScope);
    explicit("let f (g : forall 'a. 'a) = g #[int]", |f| {
        let name = f.name("'a");
        f.replace_head(Head::Forall(name), Head::Exists(name))
    })
    .fails(Rule::TypeApply, 0, OperandCount);
    explicit("let x = lettran 'a = int in 1", |f| f.step(Rule::Names, 0).types[0] = TypeId(1))
        .fails(Rule::LetType, 0, TypeMismatch);
    Forge::within("f", "let p = pack (int, 0) as exists 'a. 'a").spoil_zeros().fails(
        Rule::Pack,
        0,
        TypeMismatch,
    );
}

/// Captured, the index would make the first `forall 'b. 'b -> forall 'c. 'c`, and so give `true` the type `int`.
#[test]
fn a_written_type_has_a_loose_index() {
    explicit("let cast = (fun #['a] #['b] (x : 'a) #['c] -> x) #[int]", |f| {
        f.term(Rule::TypeApply, 0).form = Form::TypeApply(f.ty(Head::Bound(0), &[]))
    })
    .fails(Rule::TypeApply, 0, VariableOutOfScope);
    for in_whole in [false, true] {
        explicit("let p = pack (int, 1) as exists 'a. int", |f| {
            let Form::Pack(hidden, whole) = f.term(Rule::Pack, 0).form else { panic!() };
            let loose = f.ty(Head::Bound(1), &[]);
            f.term(Rule::Pack, 0).form = match in_whole {
                true => Form::Pack(hidden, f.ty(Head::EXISTS, &[loose])),
                false => Form::Pack(loose, whole),
            }
        })
        .fails(Rule::Pack, 0, VariableOutOfScope);
    }
}

/// Captured, `'z k` would be `forall 'y. 'y -> 'y`.
#[test]
fn an_abbreviation_captures_a_variable() {
    let text =
        "type 'x k = forall 'y. 'y -> 'x let f (g : forall 'z. 'z k) : int = g #[int] #[bool] true";
    explicit(text, |f| f.term(Rule::Annotate, 0).form = Form::Annotate(f.con(builtin::BOOL, &[])))
        .fails(Rule::Annotate, 0, TypeMismatch);
}

#[test]
fn polymorphism_from_another_system() {
    forged("[@@@system \"ml\"] let id x = x", |f| f.program.system = System::F).fails(
        Rule::Define,
        0,
        MonomorphicSystem,
    );
    ranked("type k = K of 'a", |f| f.program.system = System::Ml).fails_in(
        "declaration",
        0,
        TypeOutsideSystem,
    );
    explicit("type t = exists 'a. 'a", |f| f.program.system = System::RankN).fails_in(
        "type",
        0,
        TypeOutsideSystem,
    );
}
