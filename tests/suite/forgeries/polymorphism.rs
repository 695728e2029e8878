//! Generalisation, scope and the value restriction.

use super::{Forge, UNIT_TYPE};
use typecert_kernel::{Fault, Form, Head, Rule, System, builtin};

/// The alias is polymorphic in OCaml, though the parameter is not.
const POLYMORPHIC_ALIAS: &str = "let f (None as x) = (x = Some 1, x = Some true)";

#[test]
fn a_variable_of_the_context_is_not_generalised() {
    // `g` would have to quantify the type of `x`, but it has no quantifier to instantiate.
    let mut forge = Forge::new("let f x = let g = x in g");
    forge.step(Rule::Variable, 1).types = [forge.con(builtin::INT, &[])].into();
    forge.fails(Rule::Variable, 1, Fault::OperandCount);

    let mut forge = Forge::new("let f x = let g y = x in g");
    forge.step(Rule::PatVariable, 1).types[0] = forge.var(2);
    forge.fails(Rule::PatVariable, 1, Fault::VariableOutOfScope);
}

#[test]
fn variables_stay_in_their_scope() {
    let mut forge = Forge::new("let f x = x");
    forge.step(Rule::Fresh, 0).numbers[0] = 0;
    forge.fails(Rule::PatVariable, 0, Fault::VariableOutOfScope);

    let mut forge = Forge::new("let x = List.length []");
    forge.step(Rule::Assumed, 0).types[0] = forge.var(0);
    forge.fails(Rule::Assumed, 0, Fault::VariableOutOfScope);

    let mut forge = Forge::new("let f (x : 'a) = x");
    forge.step(Rule::Names, 0).types[0] = forge.var(1);
    forge.fails(Rule::Names, 0, Fault::VariableOutOfScope);
}

#[test]
fn an_annotation_has_only_variables_that_the_context_names() {
    let mut forge = Forge::new("let f (x : 'a) = x");
    forge.term(Rule::PatAnnotate, 0).form = Form::Annotate(forge.var(0));
    forge.fails(Rule::PatAnnotate, 0, Fault::VariableOutOfScope);

    let mut forge = Forge::new("let f (x : 'a) = x");
    let unknown = Head::Named(forge.name("'b"));
    forge.term(Rule::PatAnnotate, 0).form = Form::Annotate(forge.ty(unknown, &[]));
    forge.fails(Rule::PatAnnotate, 0, Fault::Unbound);
}

#[test]
fn a_named_variable_is_only_for_annotations() {
    let mut forge = Forge::new("let f x = x");
    let named = Head::Named(forge.name("'b"));
    forge.step(Rule::PatVariable, 0).types[0] = forge.ty(named, &[]);
    forge.fails(Rule::PatVariable, 0, Fault::VariableOutOfScope);
}

#[test]
fn each_hole_and_each_named_variable_is_given_a_type() {
    let mut forge = Forge::new("let f (x : _) = x");
    forge.step(Rule::PatAnnotate, 0).types = [].into();
    forge.fails(Rule::PatAnnotate, 0, Fault::OperandCount);

    let mut forge = Forge::new("let f (x : 'a) (y : 'b) = x");
    forge.step(Rule::Names, 0).types = [forge.var(0)].into();
    forge.fails(Rule::Names, 0, Fault::OperandCount);
}

/// The pattern's own variable would be captured by the next quantifier at that level.
#[test]
fn a_parameter_is_not_polymorphic() {
    let mut forge = Forge::new(POLYMORPHIC_ALIAS);
    let inner = forge.var(1);
    forge.step(Rule::PatConstruct, 0).types[0] = forge.con(builtin::OPTION, &[inner]);
    forge.fails(Rule::Fun, 0, Fault::VariableOutOfScope);
}

#[test]
fn instantiation_is_complete_and_in_order() {
    let text = "let k x y = x let n = k 1 true";
    let mut forge = Forge::new(text);
    forge.step(Rule::Variable, 1).types.swap(0, 1);
    forge.fails(Rule::Apply, 0, Fault::TypeMismatch);

    let mut forge = Forge::new(text);
    forge.step(Rule::Variable, 1).types = [forge.con(builtin::INT, &[])].into();
    forge.fails(Rule::Variable, 1, Fault::Impredicative);

    let mut forge = Forge::new("let x = match [] with l -> l");
    forge.step(Rule::Match, 0).types = [].into();
    forge.fails(Rule::Match, 0, Fault::TypeMismatch);
}

/// A definition that is generalised because `raise` never returns, with that assumption taken
/// away. Each `!` stands for a `raise` at the type of a reference.
fn as_if_raise_returned(expression: &str) -> Forge {
    let expression = expression.replace('!', "(raise Exit : _ ref)");
    let mut forge = Forge::new(&format!("type 'a r = {{ a : 'a }} let r = {expression}"));
    forge.program.assumptions[0].raises = false;
    forge
}

#[track_caller]
fn last_definition_is_expansive(forge: &Forge) {
    let definitions = forge.steps.iter().filter(|step| step.rule == Rule::Define).count();
    forge.fails(Rule::Define, definitions - 1, Fault::ValueRestriction);
}

#[test]
fn an_expansive_part_makes_the_whole_expansive() {
    for expression in [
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
        last_definition_is_expansive(&as_if_raise_returned(expression));
    }
}

#[test]
fn an_expansive_subject_of_a_match_is_not_generalised() {
    let forge = as_if_raise_returned("match ! with _ -> 1");
    forge.fails(Rule::Generalise, 0, Fault::ValueRestriction);
}

#[test]
fn some_forms_are_never_values() {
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
        // `unused` brings a new variable into scope, to put in place of the weak one of `r`.
        let mut forge = Forge::new(&format!("let cell = ref 0 let unused = [] and r = {text}"));
        forge.replace_head(Head::Weak(0), Head::Var(0));
        last_definition_is_expansive(&forge);
    }
}

#[test]
fn a_system_generalises_only_where_it_says() {
    let mut forge = Forge::within("ml", "let p = let id x = x in (id 1, id true)");
    forge.program.system = System::Simple;
    forge.fails(Rule::Let, 0, Fault::MonomorphicSystem);

    let mut forge = Forge::new(POLYMORPHIC_ALIAS);
    forge.move_to(System::Ml);
    forge.fails(Rule::Fun, 0, Fault::MonomorphicSystem);
}

#[test]
fn counts_and_levels_do_not_wrap_at_a_power_of_two() {
    for count in [1 << 24, u32::MAX] {
        let mut forge = Forge::new("let f x = x");
        forge.step(Rule::Fresh, 0).numbers[0] = count;
        forge.fails(Rule::Fresh, 0, Fault::IndexTooLarge);

        let mut forge = Forge::new("let f x = x");
        forge.var(count);
        forge.fails_in_last("type", Fault::IndexTooLarge);
    }
    for level in [1, 1 << 8, 1 << 16] {
        let mut forge = Forge::new("let f x = x");
        forge.step(Rule::PatVariable, 0).types[0] = forge.var(level);
        forge.fails(Rule::PatVariable, 0, Fault::VariableOutOfScope);
    }
}

/// `unit` is the empty product, and so has the head of a pair.
#[test]
fn unit_cannot_be_rebuilt_as_a_pair() {
    for system in ["ocaml", "simple", "ml", "rank-n", "f", "hope"] {
        let text = format!(
            r#"(typecert 1 {system}
            (type 3 con 9 ()) (type 4 product (3 3)) (member 0 "()" none 0 14)
            (term 0 construct 0 ()) (step 0 PatConstruct none 0 () (3 4) ())
            (claim 0 program none))"#
        );
        let mut forge = Forge::handwritten(&text);
        forge.fails(Rule::PatConstruct, 0, Fault::WrongShape);
        forge.steps[0].types[1] = UNIT_TYPE;
        forge.accepted();
    }
}
