//! Constructors with indices, casts, and the names of existential types.

use super::{Forge, WITNESS};
use crate::forgeries::UNIT_TYPE;
use crate::forgeries::draft::Step;
use typecert_kernel::{Fault, Form, Name, Rule, StepId};

const WRAPPED: &str = "type !'a box  type _ t = Wrapped : 'a -> 'a box t";
const ANY: &str = "type any = Any : 'a -> any  let f = function Any (type a) (_ : a) -> 1";

#[test]
fn a_constructor_builds_its_type_only_at_its_indices() {
    let mut forge = Forge::new(&format!("{WITNESS} let x = A"));
    forge.step(Rule::Construct, 0).types[0] = forge.written("t bool");
    forge.fails(Rule::Construct, 0, Fault::TypeMismatch);
}

#[test]
fn a_constructor_with_indices_is_rebuilt_only_as_it_could_be_built() {
    let honest = Forge::new(&format!("{WITNESS} let f (A as x) = 1"));
    for (others, fault) in [
        (&["t bool"][..], Fault::TypeMismatch),
        (&["list int"], Fault::WrongShape),
        (&["t int", "t int"], Fault::OperandCount),
    ] {
        let mut forge = honest.clone();
        let types = ["t int"].iter().chain(others).map(|ty| forge.written(ty)).collect();
        forge.step(Rule::PatConstruct, 0).types = types;
        forge.fails(Rule::PatConstruct, 0, fault);
    }

    let mut forge = honest;
    forge.step(Rule::PatConstruct, 0).types = [forge.written("t int"); 2].into();
    forge.type_called("t").private = true;
    forge.fails(Rule::PatConstruct, 0, Fault::PrivateType);
}

#[test]
fn the_second_type_of_a_cast_pattern_is_equal_to_that_of_its_part() {
    let mut forge =
        Forge::new(&format!("{WITNESS} let f : type a. a t * a -> int = function A, 0 -> 1"));
    let matched = forge.step(Rule::PatCast, 0).types[0];
    forge.step(Rule::PatCast, 0).types = [matched, forge.written("int")].into();
    forge.accepted();
    forge.step(Rule::PatCast, 0).types = [matched, forge.written("bool")].into();
    forge.fails(Rule::Bind, 0, Fault::TypeMismatch);
}

#[test]
fn a_hidden_type_is_opened_as_a_new_variable() {
    let mut forge = Forge::new("type any = Any : 'a -> any  let f = function Any _ -> 1");
    for step in &mut forge.steps {
        if matches!(step.rule, Rule::PatAny | Rule::PatCast | Rule::PatConstruct) {
            *step.types.last_mut().unwrap() = UNIT_TYPE;
        }
    }
    forge.fails(Rule::Case, 0, Fault::NotFresh);
}

#[test]
fn a_cast_is_between_equal_types() {
    let mut forge = Forge::new(&format!("{WITNESS} let f : type a. a t -> a = function A -> 0"));
    forge.spoil_zeros().fails(Rule::Cast, 0, Fault::TypeMismatch);

    let text = format!("{WITNESS} let f : type a. a t * a -> int = function A, 0 -> 1");
    Forge::new(&text).spoil_zeros().fails(Rule::Bind, 0, Fault::TypeMismatch);
}

#[test]
fn a_cast_is_no_value_unless_its_premise_is() {
    let mut forge = Forge::new("type 'a box = { item : 'a } let x = { item = [] }");
    forge.make_field_mutable();
    let record = forge.id(Rule::Record, 0);
    forge.cast_premise_of_definition(1, record, Rule::Cast, None);
    forge.fails(Rule::Define, 0, Fault::ValueRestriction);
}

#[test]
fn a_definition_checks_the_casts_of_its_pattern() {
    let mut forge = Forge::new("let x = 0");
    forge.spoil_zeros();
    let pattern = forge.id(Rule::PatVariable, 0);
    forge.cast_premise_of_definition(0, pattern, Rule::PatCast, Some("float"));
    forge.fails(Rule::Define, 0, Fault::TypeMismatch);
}

impl Forge {
    /// Ends the steps with the first definition, one of whose premises is cast to a type, or else to
    /// its own.
    fn cast_premise_of_definition(
        &mut self,
        position: usize,
        premise: StepId,
        rule: Rule,
        ty: Option<&str>,
    ) {
        let at = self.id(Rule::Define, 0);
        let mut definition = self.steps[at.index()].clone();
        let original = self.steps[premise.index()].clone();
        let ty = ty.map_or(original.types[0], |ty| self.written(ty));
        definition.premises[position] = at;
        self.steps.truncate(at.index());
        self.steps.push(Step { rule, premises: [premise].into(), types: [ty].into(), ..original });
        self.steps.push(definition);
    }
}

#[test]
fn a_definition_opens_only_what_its_type_determines() {
    let honest = Forge::new(&format!("{WRAPPED} let (Wrapped x) = Wrapped 1"));

    let mut forge = honest.clone();
    forge.type_called("box").attributes.clear();
    forge.fails(Rule::PatKnown, 0, Fault::Undetermined);

    let mut forge = honest.clone();
    forge.index("Wrapped", &["'0"]);
    forge.fails(Rule::PatKnown, 0, Fault::Undetermined);

    let mut forge = honest.clone();
    forge.step(Rule::PatKnown, 0).types[1] = forge.written("bool");
    forge.fails(Rule::PatKnown, 0, Fault::TypeMismatch);

    let mut forge = honest.clone();
    forge.step(Rule::PatVariable, 0).types[0] = forge.written("bool");
    forge.fails(Rule::PatKnown, 0, Fault::TypeMismatch);

    let mut forge = honest.clone();
    let types = &mut forge.step(Rule::PatKnown, 0).types;
    *types = [types[0], types[1], types[1]].into();
    forge.fails(Rule::PatKnown, 0, Fault::OperandCount);

    let mut forge = honest;
    forge.step(Rule::PatKnown, 0).rule = Rule::PatConstruct;
    forge.fails(Rule::Define, 0, Fault::NotFresh);
}

#[test]
fn a_name_means_the_type_that_the_annotation_has_there() {
    let mut forge = Forge::new(ANY);
    forge.step(Rule::PatNaming, 0).types[0] = forge.written("int");
    forge.fails(Rule::PatNaming, 0, Fault::TypeMismatch);
}

/// `ANY`, with a second name that its annotation does not mention, and perhaps a type for that.
fn with_second_name(name: &str, meaning: Option<&str>) -> Forge {
    let mut forge = Forge::new(ANY);
    let name: Name = forge.name(name);
    let Form::Naming(names, _) = &mut forge.term(Rule::PatNaming, 0).form else { panic!() };
    *names = [names[0], name].into();
    let meaning = meaning.map(|meaning| forge.written(meaning));
    let types = &mut forge.step(Rule::PatNaming, 0).types;
    *types = types.iter().copied().chain(meaning).collect();
    forge
}

#[test]
fn each_name_is_new_and_has_a_monotype_of_the_context() {
    with_second_name("''b", Some("int")).accepted();
    for (meaning, fault) in [
        (None, Fault::OperandCount),
        (Some("forall #0"), Fault::Impredicative),
        (Some("'9"), Fault::VariableOutOfScope),
    ] {
        with_second_name("''b", meaning).fails(Rule::PatNaming, 0, fault);
    }
    with_second_name("''a", Some("int")).fails(Rule::PatCast, 0, Fault::BoundTwice);

    // A value of this name would have any type that the step gave.
    let mut forge = with_second_name("b", Some("int"));
    let term = forge.step(Rule::PatNaming, 0).term.unwrap();
    forge.fails_in("term", term.index(), Fault::WrongNamespace);
}
