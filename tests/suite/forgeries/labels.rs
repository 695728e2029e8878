//! Labelled and optional arguments.

use super::Forge;
use crate::support::options;
use typecert::Source;
use typecert_kernel::{Fault, Form, Head, Label, Rule};

#[test]
fn arguments_and_defaults_have_the_types_of_their_parameters() {
    let function = "let f ?(o = 1) ~a ~b () = o + a + b";
    for (text, rule) in [
        ("let f ?(o = 0) () = succ o", Rule::LabelledFun),
        ("@ let x = f ~b:0", Rule::LabelledApply),
        ("@ let x = f ~o:0", Rule::LabelledApply),
        ("@ let x = f 1 0 ()", Rule::ApplyInOrder),
        ("let f ~a n = a + n let x = f 0", Rule::ApplyPlain),
    ] {
        let mut forge = Forge::new(&text.replace('@', function));
        forge.spoil_zeros();
        forge.fails(rule, 0, Fault::TypeMismatch);
    }
}

#[test]
fn the_label_of_an_argument_fits_the_function() {
    let mut forge = Forge::new("let f ~a = succ a let x = f ~a:1");
    let unknown = Label::Labelled(forge.name("b"));
    forge.term(Rule::LabelledApply, 0).form = Form::LabelledApply([unknown].into());
    forge.fails(Rule::LabelledApply, 0, Fault::WrongShape);

    let mut forge = Forge::new("let f ?(a = 1) () = a let x = f ~a:1");
    let optional = Label::Optional(forge.name("a"));
    forge.term(Rule::LabelledApply, 0).form = Form::LabelledApply([optional].into());
    forge.fails(Rule::LabelledApply, 0, Fault::TypeMismatch);
}

#[test]
fn the_label_of_a_parameter_fits_its_type_and_its_default() {
    let mut forge = Forge::new("let f ~a = succ a");
    let optional = Label::Optional(forge.name("a"));
    forge.term(Rule::LabelledFun, 0).form = Form::LabelledFun(optional);
    forge.fails(Rule::LabelledFun, 0, Fault::WrongShape);

    let mut forge = Forge::new("let f ?(a = 1) = a");
    let required = Label::Labelled(forge.name("a"));
    forge.term(Rule::LabelledFun, 0).form = Form::LabelledFun(required);
    forge.fails(Rule::LabelledFun, 0, Fault::WrongTerm);
}

#[test]
fn a_partial_application_cannot_drop_labels() {
    let mut forge = Forge::new("let f ~x ~y z = x + y + z let g = f 1");
    forge.step(Rule::ApplyPlain, 0).rule = Rule::ApplyInOrder;
    forge.fails(Rule::ApplyInOrder, 0, Fault::WrongShape);
}

/// Only a call that still lacks its first parameter has run nothing.
#[test]
fn a_call_that_gives_the_first_parameter_is_not_generalised() {
    let mut forge = Forge::new("let f ~a ~b = ref b let unused = [] and g = f ~a:1");
    forge.replace_head(Head::Weak(0), Head::Var(0));
    forge.fails(Rule::Define, 1, Fault::ValueRestriction);
}

#[test]
fn a_call_has_as_many_labels_as_arguments() {
    for count in [0, 2] {
        let mut forge = Forge::new("let f ~a = succ a let x = f ~a:1");
        let call = forge.step(Rule::LabelledApply, 0).term.unwrap();
        let labels = vec![Label::Labelled(forge.name("a")); count];
        forge.program.terms[call.index()].form = Form::LabelledApply(labels.into());
        forge.fails_in("term", call.index(), Fault::WrongArity);
    }
}

fn with_nolabels(text: &str) -> Forge {
    Forge::of(&typecert::check(&Source::new("test.ml", text), &options().nolabels(true)).unwrap())
}

#[test]
fn labels_count_unless_the_program_says_otherwise() {
    let mut forge = with_nolabels("let f ~a ~b = a + b let x = f 1 ~b:2");
    forge.accepted();
    forge = with_nolabels("let f ~a = succ a let g = (f : int -> int)");
    forge.accepted();
    forge.program.nolabels = false;
    forge.fails(Rule::Annotate, 0, Fault::TypeMismatch);
}

#[test]
fn nolabels_reorders_no_argument() {
    let mut forge = Forge::new("let f ~a ~b = if b then a else 0 let x = f ~b:true ~a:1");
    forge.program.nolabels = true;
    forge.fails(Rule::LabelledApply, 0, Fault::TypeMismatch);

    // The first gives an optional parameter a later argument, and the second omits one.
    for call in ["f ~a:1 ~o:2", "f ~a:1"] {
        let mut forge = Forge::new(&format!("let f ?(o = 0) ~a () = o + a let x = {call}"));
        forge.program.nolabels = true;
        forge.fails(Rule::LabelledApply, 0, Fault::WrongShape);
    }
}

#[test]
fn nolabels_keeps_optional_labels_apart() {
    let mut forge = with_nolabels("let f ~a = succ a let g = (f : b:int -> int)");
    let name = forge.name("b");
    forge.replace_head(Head::Arrow(Label::Labelled(name)), Head::Arrow(Label::Optional(name)));
    forge.fails(Rule::Annotate, 0, Fault::TypeMismatch);
}
