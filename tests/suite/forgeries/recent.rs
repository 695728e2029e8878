//! What OCaml 5 adds, and the compiler's own extension nodes.

use super::draft::{Step, Term};
use super::{Forge, UNIT_TYPE};
use crate::support::options;
use typecert::Source;
use typecert_kernel::{
    DeclId, Declaration, Fault, Form, Head, Kind, Label, Place, Rule, StepId, TypeId, Variance,
    builtin,
};

const HANDLER: &str = "let f g = match g () with () -> 1 | effect e, k -> 0";
const TUPLE: &str = "let p = (~x:0, ~y:true)";
const PATTERN: &str = "let f (p : x:int * y:bool) = match p with (~y:_, ~x:0) -> 1 | _ -> 2";
const ARRAYS: &str = "let a : int iarray = [| 0 |]";
const ARRAY_PATTERN: &str = "let f : int iarray -> int = function [| 0 |] -> 1 | _ -> 2";
const ATOMIC: &str = "type t = { mutable n : int [@atomic] } let f r = [%atomic.loc r.n]";
const CONSTRUCTOR: &str = "exception E let c = [%extension_constructor E]";
const EQUAL: &str = "type (_, _) eq = Same : ('a, 'a) eq";

#[track_caller]
fn recent(text: &str) -> Forge {
    let options = options().ocaml_version("5.4").unwrap();
    let proof = typecert::check(&Source::new("test.ml", text), &options);
    Forge::of(&proof.unwrap_or_else(|error| panic!("{error}")))
}

/// The rest of this function has one parameter, and a type with two arrows if `Same` counts.
fn curried() -> Forge {
    recent(&format!(
        "{EQUAL} let f : type a. (a, int -> int) eq -> int -> a = fun Same x -> fun y -> x + y"
    ))
}

/// Certificates that between them use every rule of this file.
pub(super) fn honest() -> Vec<Forge> {
    let texts = [HANDLER, TUPLE, PATTERN, ARRAYS, ARRAY_PATTERN, ATOMIC, CONSTRUCTOR];
    texts.into_iter().map(recent).chain([curried()]).collect()
}

impl Forge {
    fn declared_as(&mut self, name: &str) -> &mut Declaration {
        let id = self.called(name);
        &mut self.program.declarations[id.index()]
    }

    /// The step for one part of the first step of a rule.
    fn part_of(&mut self, rule: Rule, position: usize) -> &mut Step {
        let premise = self.step(rule, 0).premises[position];
        &mut self.steps[premise.index()]
    }

    /// Puts another type for one argument of the type of a part of the handler's pattern.
    fn retype_handler(&mut self, part: usize, argument: usize, ty: TypeId) {
        let old = self.part_of(Rule::PatEffect, part).types[0];
        let mut old = self.program.types[old.index()].clone();
        old.args[argument] = ty;
        self.part_of(Rule::PatEffect, part).types[0] = self.ty(old.head, &old.args);
    }

    fn set_labels(&mut self, rule: Rule, labels: &[&str], is_partial: bool) {
        let labels = labels.iter().map(|label| Label::Labelled(self.name(label))).collect();
        self.term(rule, 0).form = Form::LabelledTuple { labels, is_partial };
    }
}

#[test]
fn the_honest_certificates_verify() {
    for forge in honest() {
        assert!(forge.accepted().report().unwrap().contains("well typed"));
    }
}

#[test]
fn a_type_is_predefined_only_with_its_name_and_its_shape() {
    let changes: [fn(&mut Forge); 4] = [
        |forge| forge.declared_as("iarray").assumed = false,
        |forge| forge.declared_as("iarray").name = forge.name("other"),
        |forge| forge.declared_as("iarray").kind = Kind::Extensible,
        |forge| forge.declared_as("iarray").parameters[0].1 = Variance::NEGATIVE,
    ];
    for change in changes {
        let mut forge = recent(ARRAYS);
        change(&mut forge);
        forge.fails(Rule::OtherArray, 0, Fault::NotPredefined);
    }
    for (text, name, rule) in [
        (HANDLER, "eff", Rule::PatEffect),
        (HANDLER, "continuation", Rule::PatEffect),
        (ARRAY_PATTERN, "iarray", Rule::PatOtherArray),
        (ATOMIC, "atomic_loc", Rule::AtomicLocation),
        (CONSTRUCTOR, "extension_constructor", Rule::ExtensionConstructor),
    ] {
        let mut forge = recent(text);
        forge.declared_as(name).assumed = false;
        forge.fails(rule, 0, Fault::NotPredefined);
    }
}

#[test]
fn a_continuation_takes_the_reply_to_its_effect() {
    let mut forge = recent(HANDLER);
    forge.retype_handler(1, 0, UNIT_TYPE);
    forge.fails(Rule::PatEffect, 0, Fault::TypeMismatch);
}

#[test]
fn a_handler_cannot_choose_the_type_of_the_reply() {
    let mut forge = recent(HANDLER);
    forge.retype_handler(0, 0, UNIT_TYPE);
    forge.retype_handler(1, 0, UNIT_TYPE);
    forge.fails(Rule::Case, 1, Fault::NotFresh);
}

#[test]
fn a_continuation_gives_what_its_case_and_all_the_others_give() {
    let mut forge = recent(HANDLER);
    forge.retype_handler(1, 1, UNIT_TYPE);
    forge.fails(Rule::Case, 1, Fault::TypeMismatch);

    let mut forge = recent(HANDLER);
    let float = forge.con(builtin::FLOAT, &[]);
    forge.retype_handler(1, 1, float);
    forge.spoil_zeros().fails(Rule::Match, 0, Fault::TypeMismatch);
}

#[test]
fn an_effect_is_the_whole_pattern_of_a_case() {
    let mut forge = recent(HANDLER);
    let effect = forge.step(Rule::PatEffect, 0).term.unwrap();
    forge.add_term(Term { form: Form::Or, parts: [effect].into() });
    forge.fails_in_last("term", Fault::WrongTerm);
}

#[test]
fn a_cast_cannot_hide_a_continuation_from_its_case() {
    let mut forge = recent(HANDLER);
    let effect = forge.id(Rule::PatEffect, 0);
    let case = forge.step(Rule::Case, 1).clone();
    let [mut bind, mut body] =
        [forge.steps[case.premises[1].index()].context.unwrap(), case.premises[1]]
            .map(|id| forge.steps[id.index()].clone());
    let next = forge.steps.len() as u32;
    let types = [forge.con(builtin::EXN, &[])].into();
    let cast = Step {
        rule: Rule::PatCast,
        premises: [effect].into(),
        types,
        ..forge.steps[effect.index()].clone()
    };
    bind.premises = [StepId(next)].into();
    body.context = Some(StepId(next + 1));
    let case = Step { premises: [StepId(next), StepId(next + 2)].into(), ..case };
    forge.steps.extend([cast, bind, body, case]);
    forge.fails(Rule::Case, 2, Fault::WrongTerm);
}

#[test]
fn a_match_has_more_than_handlers() {
    let mut forge = recent(HANDLER);
    let term = forge.term(Rule::Match, 0);
    term.parts = [term.parts[0], term.parts[2]].into();
    let step = forge.step(Rule::Match, 0);
    step.premises = [step.premises[0], step.premises[2]].into();
    forge.fails(Rule::Match, 0, Fault::WrongTerm);
}

#[test]
fn a_labelled_product_is_made_of_components() {
    let mut forge = recent(TUPLE);
    forge.ty(Head::LabelledProduct, &[UNIT_TYPE, UNIT_TYPE]);
    forge.fails_in_last("type", Fault::NotAField);

    let mut forge = recent(TUPLE);
    let component = forge.ty(Head::Component(Label::Plain), &[UNIT_TYPE]);
    forge.ty(Head::LabelledProduct, &[component]);
    forge.fails_in_last("type", Fault::WrongArity);

    let mut forge = recent(TUPLE);
    forge.ty(Head::Component(Label::Plain), &[]);
    forge.fails_in_last("type", Fault::WrongArity);
}

#[test]
fn a_labelled_tuple_has_its_labels_and_its_types() {
    recent(TUPLE).spoil_zeros().fails(Rule::Define, 0, Fault::TypeMismatch);

    let mut forge = recent(TUPLE);
    forge.set_labels(Rule::LabelledTuple, &["y", "x"], false);
    forge.fails(Rule::Define, 0, Fault::TypeMismatch);

    let mut forge = recent(TUPLE);
    forge.set_labels(Rule::LabelledTuple, &["x", "y"], true);
    forge.fails(Rule::LabelledTuple, 0, Fault::WrongTerm);

    let mut forge = recent(TUPLE);
    forge.set_labels(Rule::LabelledTuple, &["x"], false);
    let term = forge.step(Rule::LabelledTuple, 0).term.unwrap();
    forge.fails_in("term", term.index(), Fault::WrongArity);
}

#[test]
fn a_labelled_pattern_takes_each_component_once_and_at_its_type() {
    const RULE: Rule = Rule::PatLabelledTuple;
    recent(PATTERN).spoil_zeros().fails(RULE, 0, Fault::TypeMismatch);
    for (labels, fault) in [
        (["x", "y"], Fault::TypeMismatch),
        (["x", "x"], Fault::NoSuchMember),
        (["z", "x"], Fault::NoSuchMember),
    ] {
        let mut forge = recent(PATTERN);
        forge.set_labels(RULE, &labels, false);
        forge.fails(RULE, 0, fault);
    }

    let mut forge = recent(PATTERN);
    forge.step(RULE, 0).types[0] = forge.con(builtin::INT, &[]);
    forge.fails(RULE, 0, Fault::WrongShape);

    let mut forge = recent("let f (p : x:int * y:bool) = match p with (~x, ..) -> x");
    forge.set_labels(RULE, &["x"], false);
    forge.fails(RULE, 0, Fault::FieldMissing);
}

#[test]
fn a_component_cannot_use_the_equality_of_a_later_one() {
    let mut forge = recent(&format!(
        "{EQUAL} let f (type a) (p : e:(a, int) eq * v:a) = match p with (~e:Same, ~v:1) -> 1 | _ -> 2"
    ));
    for ty in forge.program.types.iter_mut().filter(|ty| ty.head == Head::LabelledProduct) {
        ty.args.reverse();
    }
    let pattern = forge.id(Rule::PatLabelledTuple, 0);
    let binds = |step: &Step| step.rule == Rule::Bind && *step.premises == [pattern];
    let bind = forge.steps.iter().position(binds).unwrap();
    forge.fails_at(Place::Step(bind, Rule::Bind), Fault::TypeMismatch);
}

#[test]
fn other_arrays_have_the_type_of_their_elements() {
    recent(ARRAYS).spoil_zeros().fails(Rule::OtherArray, 0, Fault::TypeMismatch);
    recent(ARRAY_PATTERN).spoil_zeros().fails(Rule::PatOtherArray, 0, Fault::TypeMismatch);

    let mut forge = recent("let a : int iarray = [| 0 |] type t = floatarray");
    let floats = forge.called("floatarray");
    forge.step(Rule::OtherArray, 0).types[0] = forge.con(floats, &[]);
    forge.fails(Rule::OtherArray, 0, Fault::TypeMismatch);
}

#[test]
fn a_location_is_of_an_atomic_field_that_may_be_assigned() {
    let mut forge = recent(ATOMIC);
    forge.declared_as("t").components[0].atomic = false;
    forge.fails(Rule::AtomicLocation, 0, Fault::NotAtomic);

    let mut forge = recent(ATOMIC);
    forge.declared_as("t").private = true;
    forge.fails(Rule::AtomicLocation, 0, Fault::PrivateType);

    let mut forge = recent(ATOMIC);
    forge.declared_as("t").components[0].types[0] = UNIT_TYPE;
    forge.fails(Rule::AtomicLocation, 0, Fault::TypeMismatch);

    let mut forge = recent(ATOMIC);
    let variable = forge.ty(Head::Bound(0), &[]);
    forge.declared_as("t").components[0].types[0] = forge.ty(Head::FORALL, &[variable]);
    forge.fails(Rule::AtomicLocation, 0, Fault::Impredicative);
}

#[test]
fn an_atomic_field_is_mutable_and_is_repeated() {
    let record = "{ mutable n : int [@atomic] }";
    let mut forge = recent(&format!("type t = {record}"));
    forge.declared_as("t").components[0].mutable = false;
    forge.fails_in_last("declaration", Fault::MalformedDeclaration);

    let mut forge = recent(&format!("type t = {record} type u = t = {record}"));
    forge.declared_as("u").components[0].atomic = false;
    forge.fails_in_last("declaration", Fault::ReexportDiffers);

    let mut forge =
        recent(&format!("module M : sig type t = {record} end = struct type t = {record} end"));
    let is_record = |own: &&mut Declaration| own.kind == Kind::Record;
    forge.program.declarations.iter_mut().find(is_record).unwrap().components[0].atomic = false;
    forge.fails(Rule::Ascribe, 0, Fault::DeclarationDiffers);
}

#[test]
fn only_an_extension_constructor_is_a_value() {
    for exception in [None, Some(builtin::BOOL), Some(DeclId(999))] {
        let mut forge = recent(CONSTRUCTOR);
        forge.program.members[0].exception = exception;
        forge.fails(Rule::ExtensionConstructor, 0, Fault::NoSuchMember);
    }
}

#[test]
fn a_function_has_its_arrows_without_its_equalities() {
    let mut forge = curried();
    forge.term(Rule::Rest, 0).form = Form::Rest(2);
    forge.fails(Rule::Fun, 2, Fault::WrongShape);

    let mut forge = recent(&format!(
        "{EQUAL} let f : type a. e:(a, int -> int) eq -> int -> a = fun ~e:Same x -> fun y -> x + y"
    ));
    forge.term(Rule::Rest, 0).form = Form::Rest(2);
    forge.fails(Rule::LabelledFun, 0, Fault::WrongShape);
}

#[test]
fn only_an_endless_loop_has_any_type() {
    let mut forge = recent("let f () : int = while true do () done");
    forge.accepted();
    forge.program.members[0].name = builtin::FALSE;
    forge.fails(Rule::While, 0, Fault::OperandCount);
}
