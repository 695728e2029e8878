//! Binders, constants that escape, and the shapes of type that each system allows.

use super::{FIRST_DECLARED, Forge, UNIT_TYPE};
use typecert_kernel::builtin::{ALPHA, BOOL, INT, LIST};
use typecert_kernel::{Claim, Fault, Form, Head, Pair, Rule, StepId, System, TypeId};

fn instance(left: &str, right: &str) -> Forge {
    Forge::of(&typecert::instance(left, right).unwrap())
}

fn rank_n(text: &str) -> Forge {
    Forge::within("rank-n", text)
}

fn system_f(text: &str) -> Forge {
    Forge::within("f", text)
}

/// Adds `forall 'a. 'a`.
fn scheme(forge: &mut Forge) -> TypeId {
    let bound = forge.ty(Head::Bound(0), &[]);
    forge.ty(Head::FORALL, &[bound])
}

fn claimed_types(forge: &mut Forge) -> &mut Pair {
    let Claim::Instance { types, .. } = &mut forge.claims[0] else { panic!() };
    types
}

#[test]
fn a_scheme_cannot_stand_for_a_variable() {
    let mut forge = instance("'a -> 'a", "int -> int");
    forge.step(Rule::InstLeft, 0).types[1] = scheme(&mut forge);
    forge.fails(Rule::InstLeft, 0, Fault::Impredicative);

    for (text, rule, nth, position) in [
        ("let id x = x let y = id", Rule::Variable, 1, 0),
        ("let y = (failwith, 1)", Rule::Assumed, 0, 0),
        ("let y = fix", Rule::Fix, 0, 0),
        ("let y = lchoose", Rule::ListChoose, 0, 1),
        ("type k = K of 'a let y = K 1", Rule::Construct, 0, 1),
        ("let f (x : _) = x", Rule::PatAnnotate, 0, 0),
        ("let f (x : 'a) = x", Rule::Names, 0, 0),
    ] {
        let mut forge = rank_n(text);
        forge.step(rule, nth).types[position] = scheme(&mut forge);
        forge.fails(rule, nth, Fault::Impredicative);
    }

    let mut forge = rank_n("let x = 1");
    let element = scheme(&mut forge);
    forge.con(LIST, &[element]);
    forge.fails_in_last("type", Fault::Impredicative);
}

#[test]
fn a_scheme_is_never_guessed() {
    for (text, pattern, rule) in [
        ("let f _ = 1", Rule::PatAny, Rule::Fun),
        ("let rec x = x", Rule::PatVariable, Rule::Define),
    ] {
        let mut forge = rank_n(text);
        forge.step(pattern, 0).types[0] = scheme(&mut forge);
        forge.fails(rule, 0, Fault::Impredicative);
    }
}

#[test]
fn the_types_of_an_instance_agree_with_its_premise() {
    let mut forge = instance("forall 'a. int -> 'a", "int -> int");
    forge.step(Rule::InstLeft, 0).types[1] = forge.con(BOOL, &[]);
    forge.fails(Rule::InstLeft, 0, Fault::TypeMismatch);

    let mut forge = instance("forall 'a. 'a -> 'a", "forall 'b. 'b -> 'b");
    forge.step(Rule::InstRight, 0).types[0] = scheme(&mut forge);
    forge.fails(Rule::InstRight, 0, Fault::TypeMismatch);
}

/// The constant for the right's quantifier is put for the left's too.
#[test]
fn the_constant_of_an_instance_does_not_escape() {
    let mut forge = instance("forall 'a. 'a -> 'a", "forall 'b. 'b -> 'b");
    forge.step(Rule::InstRight, 0).premises[0] = forge.id(Rule::InstSame, 0);
    forge.fails(Rule::InstRight, 0, Fault::VariableOutOfScope);
}

#[test]
fn subsumption_needs_an_instance_of_the_terms_type() {
    for (premise, fault) in
        [(Rule::InstSame, Fault::TypeMismatch), (Rule::Variable, Fault::WrongJudgement)]
    {
        let mut forge = rank_n("let f (g : forall 'a. 'a) : int = g");
        forge.step(Rule::Subsume, 0).premises[1] = forge.id(premise, 0);
        forge.fails(Rule::Subsume, 0, fault);
    }
}

#[test]
fn a_claim_of_an_instance_says_what_its_step_concludes() {
    let mut forge = instance("(int -> int) -> int", "(forall 'a. 'a -> 'a) -> int");
    let types = claimed_types(&mut forge);
    std::mem::swap(&mut types.left, &mut types.right);
    forge.fails_in_last("claim", Fault::TypeMismatch);

    let mut forge = instance("int", "int");
    claimed_types(&mut forge).left = UNIT_TYPE;
    forge.fails_in_last("claim", Fault::TypeMismatch);

    let mut forge = instance("int", "int");
    claimed_types(&mut forge).right = UNIT_TYPE;
    forge.fails_in_last("claim", Fault::TypeMismatch);

    let mut forge = Forge::new("let x = ()");
    let types = Pair { left: UNIT_TYPE, right: UNIT_TYPE, names: vec![] };
    forge.claims = vec![Claim::Instance { types, solution: vec![], step: StepId(0) }];
    forge.fails_in_last("claim", Fault::WrongJudgement);
}

/// A claim that names one variable, and substitutes a type for the variable at this level.
fn substituting(level: u32, add_type: fn(&mut Forge) -> TypeId) -> Forge {
    let mut forge = instance("int", "int");
    let ty = add_type(&mut forge);
    let Claim::Instance { types, solution, .. } = &mut forge.claims[0] else { panic!() };
    types.names = vec![ALPHA];
    *solution = vec![(level, ty)];
    forge
}

#[test]
fn a_substitution_is_of_types_for_named_variables() {
    let int = |forge: &mut Forge| forge.con(INT, &[]);
    substituting(0, int).accepted();
    substituting(0, scheme).fails_in_last("claim", Fault::Impredicative);
    substituting(1, int).fails_in_last("claim", Fault::VariableOutOfScope);
}

#[test]
fn generalising_gives_the_scheme_of_its_premise() {
    let text = "let id : forall 'a. 'a -> 'a = fun x -> x";
    let mut forge = rank_n(text);
    forge.step(Rule::Generalise, 0).types[0] = scheme(&mut forge);
    forge.fails(Rule::Generalise, 0, Fault::TypeMismatch);

    // The scheme mentions the very variable that it quantifies.
    let mut forge = rank_n(text);
    let free = forge.var(0);
    let bound = forge.ty(Head::Bound(0), &[]);
    let body = forge.ty(Head::ARROW, &[bound, free]);
    forge.step(Rule::Generalise, 0).types[0] = forge.ty(Head::FORALL, &[body]);
    forge.fails(Rule::Generalise, 0, Fault::VariableOutOfScope);
}

const HIDES_TWO_TYPES: &str = "type k = K of 'a * 'b let f k = match k with K _ -> 1";

/// A match that takes the two hidden types of a constructor to be these.
fn opened_at(add_types: fn(&mut Forge) -> [TypeId; 2]) -> Forge {
    let mut forge = rank_n(HIDES_TWO_TYPES);
    let hidden = add_types(&mut forge);
    forge.step(Rule::PatConstruct, 0).types[1..].copy_from_slice(&hidden);
    forge.step(Rule::PatAny, 0).types[0] = forge.ty(Head::Product, &hidden);
    forge
}

#[test]
fn hidden_types_are_new_and_distinct() {
    opened_at(|forge| [forge.var(1), forge.var(0)]).accepted();
    opened_at(|forge| [forge.var(0), forge.con(INT, &[])]).fails(Rule::Case, 0, Fault::NotFresh);
    opened_at(|forge| [forge.var(0), forge.var(0)]).fails(Rule::Case, 0, Fault::NotFresh);

    let mut forge = system_f("let f (p : exists 'a. int) = unpack ('a, _) = p in 1");
    forge.step(Rule::PatUnpack, 0).types[1] = forge.con(INT, &[]);
    forge.fails(Rule::Case, 0, Fault::NotFresh);
}

#[test]
fn hidden_types_are_counted() {
    let mut forge = rank_n(HIDES_TWO_TYPES);
    let matched = forge.step(Rule::PatConstruct, 0).types[0];
    let one_too_many = [matched, forge.var(0), forge.var(1), forge.var(1)];
    forge.step(Rule::PatConstruct, 0).types = one_too_many.into();
    forge.fails(Rule::PatConstruct, 0, Fault::OperandCount);

    let mut forge = rank_n("type k = K of int let x = K 1");
    forge.declaration(0).components[0].hidden = vec![ALPHA];
    forge.fails(Rule::Construct, 0, Fault::OperandCount);
}

#[test]
fn hidden_types_stay_inside_their_case() {
    for mut forge in [
        rank_n("type k = K of 'a let f k = match k with K x -> let y = 1 in y"),
        system_f("let f (p : exists 'a. 'a) = unpack ('a, x) = p in let y = 1 in y"),
    ] {
        forge.term(Rule::Variable, 1).form = Form::Variable(forge.name("x"));
        forge.fails(Rule::Case, 0, Fault::VariableOutOfScope);
    }

    // The matched type itself mentions the new variable.
    let mut forge = rank_n("type 'p k = K of 'a let f = function K _ -> 1");
    let hidden = forge.step(Rule::PatConstruct, 0).types[1];
    forge.step(Rule::PatConstruct, 0).types[0] = forge.con(FIRST_DECLARED, &[hidden]);
    forge.fails(Rule::Case, 0, Fault::VariableOutOfScope);
}

#[test]
fn the_contents_of_a_package_are_matched_at_the_hidden_type() {
    let mut forge = system_f("let f (p : exists 'a. 'a) = unpack ('a, _) = p in 1");
    forge.step(Rule::PatAny, 0).types[0] = forge.con(INT, &[]);
    forge.fails(Rule::PatUnpack, 0, Fault::TypeMismatch);
}

#[test]
fn neither_a_let_nor_an_or_pattern_opens_a_hidden_type() {
    for (text, rule, fault) in [
        ("type k = K let K = failwith \"\"", Rule::Define, Fault::NotFresh),
        ("type k = K | L let f (K | L) = 1", Rule::PatOr, Fault::AlternativesDiffer),
    ] {
        let mut forge = rank_n(text);
        forge.declaration(0).components[0].hidden = vec![ALPHA];
        let int = forge.con(INT, &[]);
        let pattern = forge.step(Rule::PatConstruct, 0);
        pattern.types = [pattern.types[0], int].into();
        forge.fails(rule, 0, fault);
    }
}

#[test]
fn a_type_abstraction_binds_one_new_variable() {
    // Giannini's capture: the inner variable is taken to be the outer one.
    let mut forge = system_f("let f #['a] (x : 'a) #['b] (y : 'b) = x");
    forge.step(Rule::Names, 1).types[0] = forge.var(0);
    forge.step(Rule::PatVariable, 2).types[0] = forge.var(0);
    forge.fails(Rule::TypeFun, 0, Fault::NotFresh);

    let mut forge = system_f("let f #['a] = 1");
    forge.step(Rule::Fresh, 0).numbers[0] = 2;
    forge.fails(Rule::TypeFun, 0, Fault::NotFresh);
}

#[test]
fn a_bound_index_means_its_own_binder() {
    let mut forge = system_f("let f (g : forall 'a 'b. 'a) : int = g #[int] #[bool]");
    forge.replace_head(Head::Bound(1), Head::Bound(0));
    forge.fails(Rule::Annotate, 0, Fault::TypeMismatch);

    let mut forge = system_f("let f (g : forall 'a. 'a) = 1");
    forge.replace_head(Head::Bound(0), Head::Bound(1));
    forge.fails(Rule::PatVariable, 0, Fault::VariableOutOfScope);
}

#[test]
fn an_existential_takes_no_type_argument() {
    let mut forge = system_f("let f (g : forall 'a. 'a) = g #[int]");
    let name = forge.name("'a");
    forge.replace_head(Head::Forall(name), Head::Exists(name));
    forge.fails(Rule::TypeApply, 0, Fault::OperandCount);
}

#[test]
fn a_type_definition_and_a_package_mean_the_type_that_they_write() {
    let mut forge = system_f("let x = lettran 'a = int in 1");
    forge.step(Rule::Names, 0).types[0] = UNIT_TYPE;
    forge.fails(Rule::LetType, 0, Fault::TypeMismatch);

    let mut forge = system_f("let p = pack (int, 0) as exists 'a. 'a");
    forge.spoil_zeros();
    forge.fails(Rule::Pack, 0, Fault::TypeMismatch);
}

/// Captured, the index would give `cast` the type `forall 'b. 'b -> forall 'c. 'c`, and so `true`
/// the type `int`.
#[test]
fn a_type_argument_has_no_loose_index() {
    let mut forge = system_f("let cast = (fun #['a] #['b] (x : 'a) #['c] -> x) #[int]");
    let loose = forge.ty(Head::Bound(0), &[]);
    forge.term(Rule::TypeApply, 0).form = Form::TypeApply(loose);
    forge.fails(Rule::TypeApply, 0, Fault::VariableOutOfScope);
}

#[test]
fn neither_type_of_a_package_has_a_loose_index() {
    let mut forge = system_f("let p = pack (int, 1) as exists 'a. int");
    let Form::Pack(hidden, whole) = forge.term(Rule::Pack, 0).form else { panic!() };
    let loose = forge.ty(Head::Bound(1), &[]);
    forge.term(Rule::Pack, 0).form = Form::Pack(loose, whole);
    forge.fails(Rule::Pack, 0, Fault::VariableOutOfScope);

    let loose_whole = forge.ty(Head::EXISTS, &[loose]);
    forge.term(Rule::Pack, 0).form = Form::Pack(hidden, loose_whole);
    forge.fails(Rule::Pack, 0, Fault::VariableOutOfScope);
}

/// Captured, `'z k` would be `forall 'y. 'y -> 'y`.
#[test]
fn an_abbreviation_captures_no_variable() {
    let mut forge = system_f(
        "type 'x k = forall 'y. 'y -> 'x \
         let f (g : forall 'z. 'z k) : int = g #[int] #[bool] true",
    );
    forge.term(Rule::Annotate, 0).form = Form::Annotate(forge.con(BOOL, &[]));
    forge.fails(Rule::Annotate, 0, Fault::TypeMismatch);
}

#[test]
fn a_system_has_only_its_own_kind_of_polymorphism() {
    let mut forge = Forge::within("ml", "let id x = x");
    forge.program.system = System::F;
    forge.fails(Rule::Define, 0, Fault::MonomorphicSystem);

    let mut forge = rank_n("type k = K of 'a");
    forge.program.system = System::Ml;
    forge.fails_in_last("declaration", Fault::TypeOutsideSystem);

    let mut forge = system_f("type t = exists 'a. 'a");
    forge.program.system = System::RankN;
    forge.fails_in_last("type", Fault::TypeOutsideSystem);
}
