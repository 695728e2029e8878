//! Witnesses, and split-let.

use super::*;
use Fault::*;
use typecert::Theory;

fn honest(left: &str, right: &str, theory: Theory) -> Forge {
    Forge::of(&typecert::iso(left, right, theory).unwrap())
}

impl Forge {
    /// Makes the `nth` use of a variable be of another one.
    fn reuse(&mut self, nth: usize, name: &str) -> &mut Forge {
        self.term(Rule::Variable, nth).form = Form::Variable(self.name(name));
        self
    }

    fn pair(&mut self) -> (&mut Pair, &mut StepId) {
        let Claim::Isomorphic { types, forward, .. } = &mut self.claims[0] else { panic!() };
        (types, forward)
    }
}

/// A claim that two top-level functions of one parameter are witnesses.
fn offered(system: &str, forward: &str, backward: &str) -> Forge {
    let mut forge = Forge::within(system, &format!("let f = {forward} and g = {backward}"));
    let define = forge.steps.iter().rfind(|step| step.rule == Rule::Define).unwrap().clone();
    let [forward, backward] =
        [1, 3].map(|n| forge.steps[define.premises[n].index()].premises.clone());
    let written = |pattern: StepId| match forge.program.terms
        [forge.steps[pattern.index()].term.unwrap().index()]
    .form
    {
        Form::Annotate(ty) => ty,
        _ => panic!(),
    };
    let types = Pair { left: written(forward[0]), right: written(backward[0]), names: vec![] };
    forge.claims = vec![Claim::Isomorphic { types, forward: forward[1], backward: backward[1] }];
    forge
}

#[test]
fn well_typed_functions_that_are_not_inverse() {
    let swap = "fun ((x, y) : int * int) -> (y, x)";
    offered("ml", swap, swap).accepted();
    offered("ml", swap, "fun (p : int * int) -> p").fails_in("claim", 0, NotInverse);
    honest("a -> a -> b", "a * a -> b", Theory::Ml).reuse(2, "x").fails_in("claim", 0, NotInverse);
    honest("(a * a * b) list", "(b * a * a) list", Theory::Ccc)
        .reuse(1, "y")
        .fails_in("claim", 0, NotInverse);
}

#[test]
fn inverse_one_way_only() {
    let (copy, first) = ("fun (x : int) -> (x, x)", "fun ((x, _) : int * int) -> x");
    offered("ml", copy, first).fails_in("claim", 0, NotInverse);
    offered("ml", first, copy).fails_in("claim", 0, NotInverse);
    offered("ml", "fun (x : int * int) -> ()", "fun (u : unit) -> (failwith \"\" : int * int)")
        .fails_in("claim", 0, NotAWitness);
}

#[test]
fn a_witness_uses_recursion_or_an_assumption() {
    // The argument that has it is dropped, so evaluation alone would not notice.
    for dropped in
        ["fix (fun y -> y + 1)", "succ", "let rec y = y in y", "let y = x and z = x in z", "1"]
    {
        offered(
            "ml",
            &format!("fun (x : int) -> (fun _ -> x) (fun () -> {dropped})"),
            "fun (x : int) -> x",
        )
        .fails_in("claim", 0, NotAWitness);
    }
    let through = |ty: &str| {
        offered(
            "f",
            &format!("fun (x : int) -> (fun #['b] -> (fun #['a] -> x) #[{ty}]) #[int]"),
            "fun (x : int) -> x",
        )
    };
    through("'b").fails_in("claim", 0, NotAWitness);
}

/// It has the form of a type abstraction but takes no argument, so it would swallow the first.
#[test]
fn a_locally_abstract_type_passes_for_a_type_abstraction() {
    let through =
        |ty: &str, f: &str| format!("fun (x : {ty}) -> (fun (type t) -> fun k -> k) ({f}) x");
    offered("ocaml", &through("int * int", "fun (a, _) -> a"), &through("int", "fun a -> (a, a)"))
        .fails_in("claim", 0, NotAWitness);
}

#[test]
fn a_witness_applies_by_labels() {
    let (ty, dropped) = ("a:int -> b:int -> int", "fun y -> x y y");
    offered(
        "ocaml",
        &format!("fun (x : {ty}) -> (fun _ -> x) ({dropped})"),
        &format!("fun (x : {ty}) -> x"),
    )
    .fails_in("claim", 0, NotAWitness);
}

/// The term says `x #['a]`, and the definition has made `'a` mean `unit`.
#[test]
fn a_definition_renames_a_type_argument() {
    let text = r#"(typecert 1 f
        (type 3 con 0 ()) (type 4 forall "'a" (3)) (type 5 named "'a" ())
        (term 0 variable "x" ()) (term 1 type-apply 5 (0)) (term 2 define false ("'a") (0 1))
        (term 3 let (2 0)) (term 4 type-fun "'a" (3))
        (step 0 PatVariable none 0 () (4) ()) (step 1 Bind none none (0) () ())
        (step 2 Fresh 1 none () () (1)) (step 3 Names 2 4 () (0) ()) (step 4 Names 3 2 () (1) ())
        (step 5 PatVariable 4 0 () (3) ()) (step 6 Variable 4 0 () () ()) (step 7 TypeApply 4 1 (6) () ())
        (step 8 Define 3 2 (5 7) () ()) (step 9 Variable 8 0 () () ()) (step 10 Let 3 3 (8 9) () ())
        (step 11 TypeFun 1 4 (10) () ()) (step 12 Variable 1 0 () () ())
        (claim 0 isomorphic 4 4 () 11 12))"#;
    Forge(format::decode(text.as_bytes()).unwrap()).fails_in("claim", 0, NotAWitness);
}

#[test]
fn the_witnesses_of_split_in_another_theory() {
    let mut forge = honest("('a -> 'a) * ('a -> 'a)", "('a -> 'a) * ('b -> 'b)", Theory::Ml);
    forge.program.system = System::Simple;
    forge.fails_in("claim", 0, MonomorphicSystem);
    forge.program.system = System::F;
    forge.fails(Rule::Variable, 0, OperandCount);
    forge.program.system = System::RankN;
    forge.fails_in("claim", 0, RuleOutsideSystem);
    // With the instances written out they are well typed, and equal only once types are erased.
    let (joined, split) =
        ("forall 'a. ('a -> 'a) * ('a -> 'a)", "forall 'a 'b. ('a -> 'a) * ('b -> 'b)");
    let forward = format!(
        "fun (p : {joined}) #['a] #['b] -> let (f, _) = p #['a] in let (_, g) = p #['b] in (f, g)"
    );
    offered("f", &forward, &format!("fun (p : {split}) #['a] -> p #['a] #['a]"))
        .fails_in("claim", 0, NotInverse);
}

#[test]
fn witnesses_of_other_types_or_in_another_context() {
    for theory in [Theory::Ml, Theory::Ccc] {
        for side in 0..2 {
            let mut forge = honest("'a * b", "b * 'a", theory);
            let types = forge.pair().0;
            *[&mut types.left, &mut types.right][side] = TypeId(0);
            forge.fails_in("claim", 0, TypeMismatch);
        }
    }
    let mut forge = Forge::within("ml", "let y = () let f (x : unit) = y");
    let body = forge.id(Rule::Variable, 0);
    forge.claims = vec![Claim::Isomorphic {
        types: Pair { left: TypeId(1), right: TypeId(1), names: vec![] },
        forward: body,
        backward: body,
    }];
    forge.fails_in("claim", 0, WrongContext);
    *forge.pair().1 = forge.id(Rule::Tuple, 0);
    forge.fails_in("claim", 0, WrongContext);
    *forge.pair().1 = forge.id(Rule::PatVariable, 0);
    forge.fails_in("claim", 0, WrongJudgement);
}

/// Outside system F no term takes a type, so nothing may be applied at a quantifier.
#[test]
fn erased_terms_expand_at_a_quantifier() {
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
    let forge = Forge(format::decode(text.as_bytes()).unwrap());
    forge.fails_in("claim", 0, NotInverse);
}

#[test]
fn a_witness_takes_another_type() {
    for system in ["ml", "f"] {
        let mut forge = offered(system, "fun (x : int) -> ()", "fun (u : unit) -> u");
        forge.pair().0.left = TypeId(1);
        forge.fails_in("claim", 0, TypeMismatch);
    }
}

#[test]
fn evaluation_is_bounded_in_depth() {
    let identity = "fun (x : int) -> x";
    for (depth, is_within) in [(900, true), (1100, false)] {
        let annotated = format!("{}x{}", "(".repeat(depth), " : int)".repeat(depth));
        let deep = format!("{}int{}", "(".repeat(depth), " * int)".repeat(depth));
        let rebuilt = format!("fun ((x, y) : {deep}) -> (x, y)");
        for forge in [
            offered("ml", &format!("fun (x : int) -> {annotated}"), identity),
            offered("ml", &format!("fun {annotated} -> x"), identity),
            offered("ml", &rebuilt, &rebuilt),
        ] {
            match is_within {
                true => drop(forge.accepted()),
                false => forge.fails_in("claim", 0, BudgetSpent),
            }
        }
    }
}

#[test]
fn map_is_only_for_lists_and_options() {
    let mut forge = honest("(a * b) list", "(b * a) list", Theory::Ml);
    forge.term(Rule::Map, 0).form = Form::Map(builtin::LAZY);
    forge.fails(Rule::Map, 0, WrongTerm);
}

#[test]
fn normalising_is_bounded() {
    let twice = "let twice f x = f (f x) in twice twice twice twice twice (fun y -> y) x";
    offered("ml", &format!("fun (x : int) -> {twice}"), "fun (x : int) -> x").fails_in(
        "claim",
        0,
        BudgetSpent,
    );
}

#[test]
fn split_let() {
    let text = "[@@@system \"split\"] let f (z : 'z) = let p = (fun x -> (x, x, z)) [] in p";
    for system in [System::Ocaml, System::Ml] {
        forged(text, |f| f.program.system = system).fails(Rule::SplitDefine, 0, RuleOutsideSystem);
    }
    forged(text, |f| f.step(Rule::SplitDefine, 0).types = [].into()).fails(
        Rule::SplitDefine,
        0,
        OperandCount,
    );
    forged(text, |f| f.step(Rule::SplitDefine, 0).types[0] = TypeId(1)).fails(
        Rule::SplitDefine,
        0,
        TypeMismatch,
    );
    // The last component is a variable of the context, and the first is a list.
    for position in [2, 0] {
        forged(text, |f| {
            let split = f.step(Rule::SplitDefine, 0).types[0];
            let mut parts = f.program.types[split.index()].args.to_vec();
            parts[position] = f.var(9);
            f.step(Rule::SplitDefine, 0).types[0] = f.ty(Head::Product, &parts);
        })
        .fails(Rule::SplitDefine, 0, TypeMismatch);
    }
}
