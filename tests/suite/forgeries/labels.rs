//! Labelled and optional arguments.

use super::*;
use Fault::*;

#[test]
fn arguments_and_defaults_of_the_wrong_type() {
    let function = "let f ?(o = 1) ~a ~b () = o + a + b";
    for (text, rule) in [
        ("let f ?(o = 0) () = succ o", Rule::LabelledFun),
        ("@ let x = f ~b:0", Rule::LabelledApply),
        ("@ let x = f ~o:0", Rule::LabelledApply),
        ("@ let x = f 1 0 ()", Rule::ApplyInOrder),
        ("let f ~a n = a + n let x = f 0", Rule::ApplyPlain),
    ] {
        Forge::new(&text.replace('@', function)).spoil_zeros().fails(rule, 0, TypeMismatch);
    }
}

#[test]
fn labels_that_do_not_fit() {
    let relabel = |text: &str, label: fn(Name) -> Label, name: &str| {
        forged(text, |f| {
            f.term(Rule::LabelledApply, 0).form = Form::LabelledApply([label(f.name(name))].into())
        })
    };
    relabel("let f ~a = succ a let x = f ~a:1", Label::Labelled, "b").fails(
        Rule::LabelledApply,
        0,
        WrongShape,
    );
    relabel("let f ?(a = 1) () = a let x = f ~a:1", Label::Optional, "a").fails(
        Rule::LabelledApply,
        0,
        TypeMismatch,
    );
    let redefine = |text: &str, label: fn(Name) -> Label| {
        forged(text, |f| f.term(Rule::LabelledFun, 0).form = Form::LabelledFun(label(f.name("a"))))
    };
    redefine("let f ~a = succ a", Label::Optional).fails(Rule::LabelledFun, 0, WrongShape);
    redefine("let f ?(a = 1) = a", Label::Labelled).fails(Rule::LabelledFun, 0, WrongTerm);
}

#[test]
fn a_partial_application_drops_labels() {
    forged("let f ~x ~y z = x + y + z let g = f 1", |f| {
        f.step(Rule::ApplyPlain, 0).rule = Rule::ApplyInOrder
    })
    .fails(Rule::ApplyInOrder, 0, WrongShape);
}

/// Only a call that still lacks its first parameter has run nothing.
#[test]
fn a_partial_application_is_generalised() {
    let mut forge = Forge::new("let f ~a ~b = ref b let unused = [] and g = f ~a:1");
    forge
        .program
        .types
        .iter_mut()
        .filter(|ty| ty.head == Head::Weak(0))
        .for_each(|ty| ty.head = Head::Var(0));
    forge.fails(Rule::Define, 1, ValueRestriction);
}

#[test]
fn more_or_fewer_labels_than_arguments() {
    for count in [0, 2] {
        let mut forge = Forge::new("let f ~a = succ a let x = f ~a:1");
        let (term, label) =
            (forge.step(Rule::LabelledApply, 0).term.unwrap(), Label::Labelled(forge.name("a")));
        forge.program.terms[term.index()].form = Form::LabelledApply(vec![label; count].into());
        assert_eq!(
            forge.error(),
            Error { place: Place::Entry("term", term.index()), fault: WrongArity }
        );
    }
}
