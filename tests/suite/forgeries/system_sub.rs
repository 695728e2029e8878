//! The types and the rules of system `sub`.

use super::{FIRST_DECLARED, Forge, UNIT_TYPE};
use crate::subtyping::AC;
use typecert_kernel::builtin::{BOOL, FLOAT, INT};
use typecert_kernel::{Fault, Form, Head, Name, Rule, System};

fn system_sub(text: &str) -> Forge {
    Forge::within("sub", text)
}

#[test]
fn the_fields_of_a_type_are_in_strict_order() {
    for names in [[2, 1], [1, 1]] {
        let mut forge = system_sub("let x = 1");
        let fields = names.map(|name| forge.ty(Head::Field(Name(name)), &[UNIT_TYPE]));
        forge.ty(Head::Record, &fields);
        forge.fails_in_last("type", Fault::DuplicateName);
    }
}

#[test]
fn the_parts_of_records_and_variants_are_written_as_fields() {
    let mut forge = system_sub("let x = 1");
    forge.ty(Head::Variant, &[UNIT_TYPE]);
    forge.fails_in_last("type", Fault::NotAField);

    let mut forge = system_sub("type t = int");
    let field = forge.ty(Head::Field(Name(0)), &[UNIT_TYPE]);
    forge.declaration(0).manifest = Some(field);
    let disguised = forge.con(FIRST_DECLARED, &[]);
    forge.ty(Head::Record, &[disguised]);
    forge.fails_in_last("type", Fault::NotAField);
}

#[test]
fn ocaml_has_no_top() {
    let mut forge = Forge::new("let x = 1");
    forge.ty(Head::Top, &[]);
    forge.fails_in_last("type", Fault::TypeOutsideSystem);
}

#[test]
fn a_coercion_rests_on_a_plain_comparison_that_holds_of_its_type() {
    let text = "let x = (1 : float)";
    let mut forge = system_sub(text);
    forge.comparisons[0].left = forge.con(FLOAT, &[]);
    forge.fails(Rule::Coerce, 0, Fault::TypeMismatch);

    let mut forge = system_sub(text);
    forge.comparisons[0].relation = AC;
    forge.fails(Rule::Coerce, 0, Fault::WrongJudgement);

    let mut forge = system_sub(text);
    forge.comparisons[0].holds = false;
    forge.comparisons[0].right = forge.con(BOOL, &[]);
    forge.fails(Rule::Coerce, 0, Fault::WrongJudgement);

    let mut forge = system_sub(text);
    forge.step(Rule::Coerce, 0).numbers[0] = 1;
    forge.fails(Rule::Coerce, 0, Fault::BadReference);
}

#[test]
fn each_part_of_a_structure_has_a_name_of_its_own() {
    for (count, fault) in [(2, Fault::DuplicateName), (1, Fault::WrongTerm)] {
        let mut forge = system_sub("let x = {a = 1; b = 2}");
        let names = vec![forge.name("a"); count];
        forge.term(Rule::Structure, 0).form = Form::Structure(names.into());
        forge.fails(Rule::Structure, 0, fault);
    }
}

#[test]
fn a_selected_field_is_in_the_record() {
    let mut forge = system_sub("let x = {a = 1}.a");
    forge.term(Rule::Select, 0).form = Form::Select(forge.name("b"));
    forge.fails(Rule::Select, 0, Fault::NoSuchMember);
}

#[test]
fn a_matched_tag_is_in_the_variant_at_the_type_of_its_pattern() {
    let mut forge = system_sub("let f = function `A (_ : int) -> 1");
    forge.term(Rule::PatTag, 0).form = Form::Tag(forge.name("B"));
    forge.fails(Rule::PatTag, 0, Fault::NoSuchMember);

    let mut forge = system_sub("let f = function `A _ -> 1");
    forge.step(Rule::PatAny, 0).types[0] = forge.con(INT, &[]);
    forge.fails(Rule::PatTag, 0, Fault::TypeMismatch);
}

#[test]
fn an_overloaded_operator_is_not_for_every_type() {
    let mut forge = system_sub("let x = add");
    forge.step(Rule::Add, 0).types[0] = forge.con(BOOL, &[]);
    forge.fails(Rule::Add, 0, Fault::WrongShape);

    let mut forge = system_sub("let x = equals");
    forge.step(Rule::Equals, 0).types[0] = forge.ty(Head::Top, &[]);
    forge.fails(Rule::Equals, 0, Fault::WrongShape);
}

#[test]
fn nonsense_has_no_type_in_sub() {
    let mut forge = Forge::within("sub-i16", "let x = 1 2");
    forge.program.system = System::Sub;
    forge.fails(Rule::Nonsense, 0, Fault::RuleOutsideSystem);
}
