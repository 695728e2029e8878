//! Generalisation, scope and the value restriction.

use super::*;
use Fault::*;

/// `g` would have to quantify the type of `x`, and the kernel gives it no quantifier to instantiate.
#[test]
fn a_variable_of_the_context_is_generalised() {
    let text = "let f x = let g = x in g";
    forged(text, |f| f.step(Rule::Variable, 1).types = [f.con(builtin::INT, &[])].into()).fails(
        Rule::Variable,
        1,
        OperandCount,
    );
    forged("let f x = let g y = x in g", |f| f.step(Rule::PatVariable, 1).types[0] = f.var(2))
        .fails(Rule::PatVariable, 1, VariableOutOfScope);
}

#[test]
fn variables_stay_in_their_scope() {
    forged("let f x = x", |f| f.step(Rule::Fresh, 0).numbers[0] = 0).fails(
        Rule::PatVariable,
        0,
        VariableOutOfScope,
    );
    forged("let x = List.length []", |f| f.step(Rule::Assumed, 0).types[0] = f.var(0)).fails(
        Rule::Assumed,
        0,
        VariableOutOfScope,
    );
    forged("let f (x : 'a) = x", |f| f.step(Rule::Names, 0).types[0] = f.var(1)).fails(
        Rule::Names,
        0,
        VariableOutOfScope,
    );
    forged("let f (x : 'a) = x", |f| f.term(Rule::PatAnnotate, 0).form = Form::Annotate(f.var(0)))
        .fails(Rule::PatAnnotate, 0, VariableOutOfScope);
    let loose_name = |f: &mut Forge| {
        let name = f.name("'b");
        f.ty(Head::Named(name), &[])
    };
    forged("let f (x : 'a) = x", |f| {
        f.term(Rule::PatAnnotate, 0).form = Form::Annotate(loose_name(f))
    })
    .fails(Rule::PatAnnotate, 0, Unbound);
    forged("let f x = x", |f| f.step(Rule::PatVariable, 0).types[0] = loose_name(f)).fails(
        Rule::PatVariable,
        0,
        VariableOutOfScope,
    );
    forged("let f (x : _) = x", |f| f.step(Rule::PatAnnotate, 0).types = [].into()).fails(
        Rule::PatAnnotate,
        0,
        OperandCount,
    );
    forged("let f (x : 'a) (y : 'b) = x", |f| f.step(Rule::Names, 0).types = [f.var(0)].into())
        .fails(Rule::Names, 0, OperandCount);
}

/// The pattern's own variable would be captured by the next quantifier at that level.
#[test]
fn a_parameter_is_not_polymorphic() {
    forged("let f (None as x) = (x = Some 1, x = Some true)", |f| {
        let inner = f.var(1);
        f.step(Rule::PatConstruct, 0).types[0] = f.con(builtin::OPTION, &[inner]);
    })
    .fails(Rule::Fun, 0, VariableOutOfScope);
}

#[test]
fn instantiation_is_complete_and_in_order() {
    let text = "let k x y = x let n = k 1 true";
    forged(text, |f| f.step(Rule::Variable, 1).types.swap(0, 1)).fails(
        Rule::Apply,
        0,
        TypeMismatch,
    );
    forged(text, |f| f.step(Rule::Variable, 1).types = [f.con(builtin::INT, &[])].into()).fails(
        Rule::Variable,
        1,
        Impredicative,
    );
    forged("let x = match [] with l -> l", |f| f.step(Rule::Match, 0).types = [].into()).fails(
        Rule::Match,
        0,
        TypeMismatch,
    );
}

/// Each is honest because `raise` never returns. Without that assumption it is expansive.
#[test]
fn an_expansive_expression_is_generalised() {
    let forge = |text: &str| {
        let text = format!(
            "type 'a r = {{ a : 'a }} let r = {}",
            text.replace('!', "(raise Exit : _ ref)")
        );
        forged(&text, |f| f.program.assumptions[0].raises = false)
    };
    for text in [
        "!",
        "(! : _)",
        "(1, !)",
        "[!]",
        "Some !",
        "{ a = ! }",
        "{ { a = 1 } with a = ! }",
        "{ a = ! }.a",
        "if true then ! else !",
        "(); !",
        "let x = 1 in !",
        "let _ = (raise Exit : int) in fun x -> x",
        "match 1 with _ -> !",
        "match 1 with 0 -> [] | _ -> [!]",
        "match 1 with 0 -> [!] | _ -> []",
        "(fun ~a ~b -> b) ~b:!",
        "lazy !",
        "let () = assert (raise Exit) in fun x -> x",
        "match (raise Exit : int) with _ -> fun x -> x",
        "match 1 with _ when raise Exit -> fun x -> x",
        "(raise Exit : ('a -> unit) -> unit)",
        "(raise Exit : _ array)",
    ] {
        let forge = forge(text);
        let last = forge.steps.iter().filter(|step| step.rule == Rule::Define).count() - 1;
        forge.fails(Rule::Define, last, ValueRestriction);
    }
    forge("match ! with _ -> 1").fails(Rule::Generalise, 0, ValueRestriction);
}

#[test]
fn forms_that_are_never_values() {
    for text in [
        "ref []",
        "{ contents = [] }",
        "[| [] |]",
        "try fun x -> x with _ -> fun x -> x",
        "let exception E in fun x -> x",
        "let () = cell.contents <- 1 in fun x -> x",
        "let () = while true do () done in fun x -> x",
        "let () = for _ = 1 to 2 do () done in fun x -> x",
        "match 1 with _ | exception _ -> fun x -> x",
    ] {
        // The first definition lends its `Fresh` to the second, whose weak variable becomes that variable.
        let mut forge = Forge::new(&format!("let cell = ref 0 let unused = [] and r = {text}"));
        forge
            .program
            .types
            .iter_mut()
            .filter(|ty| ty.head == Head::Weak(0))
            .for_each(|ty| ty.head = Head::Var(0));
        let last = forge.steps.iter().filter(|step| step.rule == Rule::Define).count() - 1;
        forge.fails(Rule::Define, last, ValueRestriction);
    }
}

#[test]
fn polymorphism_from_another_system() {
    let mut forge = Forge::within("ml", "let p = let id x = x in (id 1, id true)");
    forge.program.system = System::Simple;
    forge.fails(Rule::Let, 0, MonomorphicSystem);
    forged("let f (None as x) = (x = Some 1, x = Some true)", |f| f.program.system = System::Ml)
        .fails(Rule::Fun, 0, MonomorphicSystem);
}

#[test]
fn counts_near_a_power_of_two() {
    for count in [1 << 24, u32::MAX] {
        forged("let f x = x", |f| f.step(Rule::Fresh, 0).numbers[0] = count).fails(
            Rule::Fresh,
            0,
            IndexTooLarge,
        );
        forged("let f x = x", |f| f.var(count)).fails_in("type", 0, IndexTooLarge);
    }
    for level in [1, 1 << 8, 1 << 16] {
        forged("let f x = x", |f| f.step(Rule::PatVariable, 0).types[0] = f.var(level)).fails(
            Rule::PatVariable,
            0,
            VariableOutOfScope,
        );
    }
}

/// `unit` is the empty product, and so has the head of a pair.
#[test]
fn unit_is_rebuilt_as_a_pair() {
    for system in ["ocaml", "simple", "ml", "rank-n", "f", "hope"] {
        let text = format!(
            r#"(typecert 1 {system} (type 3 con 9 ()) (type 4 product (3 3)) (member 0 "()" none 0 14)
            (term 0 construct 0 ()) (step 0 PatConstruct none 0 () (3 4) ()) (claim 0 program none))"#
        );
        let mut forge = Forge(format::decode(text.as_bytes()).unwrap());
        forge.fails(Rule::PatConstruct, 0, WrongShape);
        forge.steps[0].types[1] = TypeId(1);
        forge.accepted();
    }
}
