//! Building a tag, matching one, calling a method, and the demands of an annotation.

use super::{COLLIDING, Forge};
use typecert_kernel::{Fault, Form, Head, Rule};

/// A program in which the first step of a rule has another type.
fn retyped(text: &str, rule: Rule, position: usize, ty: &str) -> Forge {
    let mut forge = Forge::new(text);
    forge.step(rule, 0).types[position] = forge.written(ty);
    forge
}

#[test]
fn a_tag_is_built_only_at_a_type_that_has_it() {
    let text = "let x = (`A 1; ())";
    retyped(text, Rule::Variant, 0, "[> [ A int B ] B ]").accepted();
    for (ty, fault) in [
        ("int", Fault::WrongShape),
        ("[> [ B ] A int ]", Fault::WrongShape),
        ("[ B ]", Fault::NoSuchMember),
        ("[< int A? int ]", Fault::NoSuchMember),
        ("{ A int }", Fault::NoSuchMember),
        ("[ A ]", Fault::WrongArity),
        ("[ A bool ]", Fault::TypeMismatch),
    ] {
        retyped(text, Rule::Variant, 0, ty).fails(Rule::Variant, 0, fault);
    }
    retyped("let x = `A", Rule::Variant, 0, "[ A int ]").fails(Rule::Variant, 0, Fault::WrongArity);
}

#[test]
fn a_tag_is_no_value_unless_its_argument_is() {
    let mut forge = Forge::new("type 'a box = { item : 'a } let x = `A { item = [] }");
    forge.make_field_mutable();
    forge.fails(Rule::Define, 0, Fault::ValueRestriction);
}

#[test]
fn a_tag_is_matched_at_the_type_that_its_row_lists() {
    for (pattern, ty, fault) in [
        ("`A 1", "int", Fault::WrongShape),
        ("`A 1", "[> [ A bool ] A int ]", Fault::WrongShape),
        ("`A 1", "{ A int }", Fault::WrongShape),
        ("`A 1", "[> int B ]", Fault::NoSuchMember),
        ("`A 1", "[ A ]", Fault::WrongArity),
        ("`A 1", "[ A bool ]", Fault::TypeMismatch),
        ("`A 1", "[< int A? bool char ]", Fault::TypeMismatch),
        ("`A", "[ A int ]", Fault::WrongArity),
        ("`A", "[< int A? int ]", Fault::WrongArity),
    ] {
        let text = format!("let f = function {pattern} -> 1");
        retyped(&text, Rule::PatVariant, 0, ty).fails(Rule::PatVariant, 0, fault);
    }
}

#[test]
fn a_tag_that_a_closed_row_lacks_matches_nothing_unless_another_has_its_code() {
    let [own, other] = COLLIDING;
    let mut forge = Forge::new(&format!("let f (x : [ `{own} ]) = match x with `{own} -> 1"));
    forge.term(Rule::PatVariant, 0).form = Form::Tag(forge.name("B"));
    forge.accepted();
    forge.term(Rule::PatVariant, 0).form = Form::Tag(forge.name(other));
    forge.fails(Rule::PatVariant, 0, Fault::TagsCollide);
}

#[test]
fn a_tag_is_rebuilt_only_at_a_type_that_has_it() {
    for (ty, fault) in [
        ("int", Fault::WrongShape),
        ("[ B ]", Fault::NoSuchMember),
        ("[ A ]", Fault::WrongArity),
        ("[ A bool ]", Fault::TypeMismatch),
    ] {
        let forge = retyped("let f (`A 1 as x) = x", Rule::PatVariant, 1, ty);
        forge.fails(Rule::PatVariant, 0, fault);
    }
}

#[test]
fn a_method_is_called_only_on_an_object_that_has_it() {
    for (ty, fault) in [
        ("int", Fault::WrongShape),
        ("{> { n int } m int }", Fault::WrongShape),
        ("{ n int }", Fault::NoSuchMember),
        ("[ m int ]", Fault::NoSuchMember),
    ] {
        retyped("let x = (assert false)#m + 1", Rule::Assert, 0, ty).fails(Rule::Send, 0, fault);
    }
}

#[test]
fn a_call_of_a_method_is_no_value() {
    let mut forge = Forge::new("type 'a box = { item : 'a } let x : 'a box = (assert false)#m");
    forge.make_field_mutable();
    forge.fails(Rule::Define, 0, Fault::ValueRestriction);
}

#[test]
fn the_demands_of_an_annotation_are_met() {
    let mut forge = Forge::new("let f (x : int as 'a) (y : 'a) = y");
    assert!(forge.program.types.iter().any(|ty| ty.head == Head::Where));
    forge.step(Rule::Names, 0).types[0] = forge.written("bool");
    forge.fails(Rule::PatAnnotate, 0, Fault::TypeMismatch);
}

#[test]
fn a_locally_abstract_type_gives_a_type_for_each_variable_that_it_adds() {
    let honest = Forge::new("let f (type a) (x : a) = `A x");
    let mut forge = honest.clone();
    let types = &mut forge.step(Rule::LocalType, 0).types;
    assert_eq!(types.len(), 2);
    *types = [types[0]].into();
    forge.fails(Rule::LocalType, 0, Fault::NotFresh);

    let mut forge = honest;
    let context = forge.step(Rule::Names, 0).context.unwrap();
    forge.steps[context.index()].numbers = [3].into();
    let types = &mut forge.step(Rule::LocalType, 0).types;
    *types = [types[0], types[1], types[1]].into();
    forge.fails(Rule::LocalType, 0, Fault::OperandCount);
}
