//! Witnesses, and split-let.

use super::{Forge, UNIT_TYPE, VARIABLE_TYPE};
use typecert::Theory;
use typecert_kernel::{Claim, Fault, Form, Head, Pair, Rule, StepId, System, TypeId, builtin};

const IDENTITY: &str = "fun (x : int) -> x";

fn isomorphism(left: &str, right: &str, theory: Theory) -> Forge {
    Forge::of(&typecert::iso(left, right, theory).unwrap())
}

fn claimed_types(forge: &mut Forge) -> &mut Pair {
    let Claim::Isomorphic { types, .. } = &mut forge.claims[0] else { panic!() };
    types
}

/// A function of one annotated parameter.
struct Witness {
    parameter: TypeId,
    body: StepId,
}

fn witness(forge: &Forge, function: StepId) -> Witness {
    let premises = &forge.steps[function.index()].premises;
    let pattern = forge.steps[premises[0].index()].term.unwrap();
    let Form::Annotate(parameter) = forge.program.terms[pattern.index()].form else { panic!() };
    Witness { parameter, body: premises[1] }
}

/// A claim that two top-level functions of one parameter are witnesses.
fn offered(system: &str, forward: &str, backward: &str) -> Forge {
    let mut forge = Forge::within(system, &format!("let f = {forward} and g = {backward}"));
    let define = forge.steps.iter().rfind(|step| step.rule == Rule::Define).unwrap();
    // The premises are patterns and right-hand sides in turn.
    let forward = witness(&forge, define.premises[1]);
    let backward = witness(&forge, define.premises[3]);
    let types = Pair { left: forward.parameter, right: backward.parameter, names: vec![] };
    forge.claims =
        vec![Claim::Isomorphic { types, forward: forward.body, backward: backward.body }];
    forge
}

#[test]
fn well_typed_functions_need_not_be_inverse() {
    let swap = "fun ((x, y) : int * int) -> (y, x)";
    offered("ml", swap, swap).accepted();
    offered("ml", swap, "fun (p : int * int) -> p").fails_in_last("claim", Fault::NotInverse);

    let mut forge = isomorphism("a -> a -> b", "a * a -> b", Theory::Ml);
    forge.term(Rule::Variable, 2).form = Form::Variable(forge.name("x"));
    forge.fails_in_last("claim", Fault::NotInverse);

    let mut forge = isomorphism("(a * a * b) list", "(b * a * a) list", Theory::Ccc);
    forge.term(Rule::Variable, 1).form = Form::Variable(forge.name("y"));
    forge.fails_in_last("claim", Fault::NotInverse);
}

#[test]
fn witnesses_are_inverse_both_ways() {
    let copy = "fun (x : int) -> (x, x)";
    let first = "fun ((x, _) : int * int) -> x";
    offered("ml", copy, first).fails_in_last("claim", Fault::NotInverse);
    offered("ml", first, copy).fails_in_last("claim", Fault::NotInverse);

    let forget = "fun (x : int * int) -> ()";
    let invent = "fun (u : unit) -> (failwith \"\" : int * int)";
    offered("ml", forget, invent).fails_in_last("claim", Fault::NotAWitness);
}

#[test]
fn a_witness_uses_no_recursion_and_no_assumption() {
    // The argument that has it is dropped, so evaluation alone would not notice.
    for dropped in
        ["fix (fun y -> y + 1)", "succ", "let rec y = y in y", "let y = x and z = x in z", "1"]
    {
        let forward = format!("fun (x : int) -> (fun _ -> x) (fun () -> {dropped})");
        offered("ml", &forward, IDENTITY).fails_in_last("claim", Fault::NotAWitness);
    }

    let forward = "fun (x : int) -> (fun #['b] -> (fun #['a] -> x) #['b]) #[int]";
    offered("f", forward, IDENTITY).fails_in_last("claim", Fault::NotAWitness);
}

/// It has the form of a type abstraction but takes no argument, so it would swallow the first.
#[test]
fn a_locally_abstract_type_does_not_pass_for_a_type_abstraction() {
    let through =
        |ty: &str, f: &str| format!("fun (x : {ty}) -> (fun (type t) -> fun k -> k) ({f}) x");
    let forward = through("int * int", "fun (a, _) -> a");
    let backward = through("int", "fun a -> (a, a)");
    offered("ocaml", &forward, &backward).fails_in_last("claim", Fault::NotAWitness);
}

#[test]
fn a_witness_does_not_apply_by_labels() {
    let ty = "a:int -> b:int -> int";
    let forward = format!("fun (x : {ty}) -> (fun _ -> x) (fun y -> x y y)");
    let backward = format!("fun (x : {ty}) -> x");
    offered("ocaml", &forward, &backward).fails_in_last("claim", Fault::NotAWitness);
}

/// The term says `x #['a]`, and the definition has made `'a` mean `unit`.
#[test]
fn a_definition_in_a_witness_cannot_rename_a_type_argument() {
    let text = r#"(typecert 1 f
        (type 3 con 0 ()) (type 4 forall "'a" (3)) (type 5 named "'a" ())
        (term 0 variable "x" ()) (term 1 type-apply 5 (0)) (term 2 define false ("'a") (0 1))
        (term 3 let (2 0)) (term 4 type-fun "'a" (3))
        (step 0 PatVariable none 0 () (4) ()) (step 1 Bind none none (0) () ())
        (step 2 Fresh 1 none () () (1)) (step 3 Names 2 4 () (0) ()) (step 4 Names 3 2 () (1) ())
        (step 5 PatVariable 4 0 () (3) ()) (step 6 Variable 4 0 () () ())
        (step 7 TypeApply 4 1 (6) () ()) (step 8 Define 3 2 (5 7) () ())
        (step 9 Variable 8 0 () () ()) (step 10 Let 3 3 (8 9) () ())
        (step 11 TypeFun 1 4 (10) () ()) (step 12 Variable 1 0 () () ())
        (claim 0 isomorphic 4 4 () 11 12))"#;
    Forge::handwritten(text).fails_in_last("claim", Fault::NotAWitness);
}

#[test]
fn the_witnesses_of_split_hold_in_no_other_theory() {
    let mut forge = isomorphism("('a -> 'a) * ('a -> 'a)", "('a -> 'a) * ('b -> 'b)", Theory::Ml);
    forge.program.system = System::Simple;
    forge.fails_in_last("claim", Fault::MonomorphicSystem);
    forge.program.system = System::F;
    forge.fails(Rule::Variable, 0, Fault::OperandCount);
    forge.program.system = System::RankN;
    forge.fails_in_last("claim", Fault::RuleOutsideSystem);

    // With the instances written out they are well typed, and equal only once types are erased.
    let joined = "forall 'a. ('a -> 'a) * ('a -> 'a)";
    let split = "forall 'a 'b. ('a -> 'a) * ('b -> 'b)";
    let forward = format!(
        "fun (p : {joined}) #['a] #['b] -> let (f, _) = p #['a] in let (_, g) = p #['b] in (f, g)"
    );
    let backward = format!("fun (p : {split}) #['a] -> p #['a] #['a]");
    offered("f", &forward, &backward).fails_in_last("claim", Fault::NotInverse);
}

#[test]
fn witnesses_have_the_claimed_types() {
    for theory in [Theory::Ml, Theory::Ccc] {
        let mut forge = isomorphism("'a * b", "b * 'a", theory);
        claimed_types(&mut forge).left = VARIABLE_TYPE;
        forge.fails_in_last("claim", Fault::TypeMismatch);

        let mut forge = isomorphism("'a * b", "b * 'a", theory);
        claimed_types(&mut forge).right = VARIABLE_TYPE;
        forge.fails_in_last("claim", Fault::TypeMismatch);
    }
}

#[test]
fn a_witness_is_typed_in_the_context_of_its_parameter_alone() {
    let mut forge = Forge::within("ml", "let y = () let f (x : unit) = y");
    let backward = forge.id(Rule::Variable, 0);
    for (rule, fault) in [
        (Rule::Variable, Fault::WrongContext),
        (Rule::Tuple, Fault::WrongContext),
        (Rule::PatVariable, Fault::WrongJudgement),
    ] {
        let types = Pair { left: UNIT_TYPE, right: UNIT_TYPE, names: vec![] };
        let forward = forge.id(rule, 0);
        forge.claims = vec![Claim::Isomorphic { types, forward, backward }];
        forge.fails_in_last("claim", fault);
    }
}

/// Outside system F no term takes a type, so nothing may be applied at a quantifier.
#[test]
fn erased_terms_do_not_expand_at_a_quantifier() {
    let text = r#"(typecert 1 ocaml
        (type 3 bound 0 ()) (type 4 arrow plain (3 3)) (type 5 forall "'a" (4))
        (term 0 variable "p" ()) (term 1 variable "x" ()) (term 2 apply (0 1)) (term 3 fun (1 2))
        (step 0 PatVariable none 0 () (5) ()) (step 1 Bind none none (0) () ())
        (step 2 Fresh 1 none () () (1))
        (step 3 PatVariable 2 1 () (0) ()) (step 4 Bind 2 none (3) () ())
        (step 5 Variable 4 0 () (0) ()) (step 6 Variable 4 1 () () ())
        (step 7 Apply 4 2 (5 6) () ()) (step 8 Fun 2 3 (3 7) () ())
        (step 9 Generalise 1 3 (8) () ())
        (claim 0 isomorphic 5 5 () 9 9))"#;
    Forge::handwritten(text).fails_in_last("claim", Fault::NotInverse);
}

#[test]
fn the_parameter_of_a_witness_has_the_claimed_type() {
    for system in ["ml", "f"] {
        let mut forge = offered(system, "fun (x : int) -> ()", "fun (u : unit) -> u");
        claimed_types(&mut forge).left = UNIT_TYPE;
        forge.fails_in_last("claim", Fault::TypeMismatch);
    }
}

/// Honest witnesses that are this deep in the body, in the pattern and in the type.
fn deep_witnesses(depth: usize) -> [Forge; 3] {
    let annotated = format!("{}x{}", "(".repeat(depth), " : int)".repeat(depth));
    let deep = format!("{}int{}", "(".repeat(depth), " * int)".repeat(depth));
    let rebuilt = format!("fun ((x, y) : {deep}) -> (x, y)");
    [
        offered("ml", &format!("fun (x : int) -> {annotated}"), IDENTITY),
        offered("ml", &format!("fun {annotated} -> x"), IDENTITY),
        offered("ml", &rebuilt, &rebuilt),
    ]
}

#[test]
fn evaluation_is_bounded_in_depth() {
    for forge in deep_witnesses(900) {
        forge.accepted();
    }
    for forge in deep_witnesses(1100) {
        forge.fails_in_last("claim", Fault::BudgetSpent);
    }
}

#[test]
fn map_is_only_for_lists_and_options() {
    let mut forge = isomorphism("(a * b) list", "(b * a) list", Theory::Ml);
    forge.term(Rule::Map, 0).form = Form::Map(builtin::LAZY);
    forge.fails(Rule::Map, 0, Fault::WrongTerm);
}

#[test]
fn normalising_is_bounded() {
    let twice = "let twice f x = f (f x) in twice twice twice twice twice (fun y -> y) x";
    let forward = format!("fun (x : int) -> {twice}");
    offered("ml", &forward, IDENTITY).fails_in_last("claim", Fault::BudgetSpent);
}

fn split_let() -> Forge {
    Forge::within("split", "let f (z : 'z) = let p = (fun x -> (x, x, z)) [] in p")
}

#[test]
fn split_let_is_in_no_other_system() {
    for system in [System::Ocaml, System::Ml] {
        let mut forge = split_let();
        forge.program.system = system;
        forge.fails(Rule::SplitDefine, 0, Fault::RuleOutsideSystem);
    }
}

#[test]
fn split_let_only_renames_the_variables_that_it_generalises() {
    let mut forge = split_let();
    forge.step(Rule::SplitDefine, 0).types = [].into();
    forge.fails(Rule::SplitDefine, 0, Fault::OperandCount);

    let mut forge = split_let();
    forge.step(Rule::SplitDefine, 0).types[0] = UNIT_TYPE;
    forge.fails(Rule::SplitDefine, 0, Fault::TypeMismatch);

    // The last component is a variable of the context, and the first is a list.
    for position in [2, 0] {
        let mut forge = split_let();
        let split = forge.step(Rule::SplitDefine, 0).types[0];
        let mut components = forge.program.types[split.index()].args.to_vec();
        components[position] = forge.var(9);
        forge.step(Rule::SplitDefine, 0).types[0] = forge.ty(Head::Product, &components);
        forge.fails(Rule::SplitDefine, 0, Fault::TypeMismatch);
    }
}
