//! Variables, and the patterns that bind them.

use super::{FIRST_DECLARED, Forge};
use typecert_kernel::builtin::{FLOAT, OPTION};
use typecert_kernel::{Fault, Form, Rule};

#[test]
fn a_variable_is_used_only_where_it_is_bound() {
    let mut forge = Forge::new("let f x y = x");
    forge.term(Rule::Variable, 0).form = Form::Variable(forge.name("f"));
    forge.fails(Rule::Variable, 0, Fault::Unbound);

    let mut forge = Forge::new("let p = ((fun x -> 1), succ) let y = 1");
    forge.term(Rule::Assumed, 0).form = Form::Variable(forge.name("x"));
    forge.step(Rule::Assumed, 0).rule = Rule::Variable;
    forge.fails(Rule::Variable, 0, Fault::Unbound);
}

#[test]
fn no_name_is_bound_twice() {
    for (text, rule) in [
        ("let f (x, y) = 1", Rule::PatTuple),
        ("let f (x as y) = 1", Rule::PatAlias),
        ("let x = 1 and y = 2", Rule::Define),
        ("let rec x = 1 and y = 2", Rule::Bind),
    ] {
        let mut forge = Forge::new(text);
        forge.rename("y", "x");
        forge.fails(rule, 0, Fault::BoundTwice);
    }
}

#[test]
fn alternatives_bind_the_same_names_at_the_same_types() {
    let mut forge = Forge::new("let f (Ok x | Error x) = 1");
    forge.term(Rule::PatVariable, 2).form = Form::Variable(forge.name("y"));
    forge.fails(Rule::PatOr, 0, Fault::AlternativesDiffer);

    let mut forge = Forge::new("let f ((x, _) | (_, x)) = x + 1");
    forge.step(Rule::PatAny, 0).types[0] = forge.con(FLOAT, &[]);
    forge.step(Rule::PatVariable, 2).types[0] = forge.con(FLOAT, &[]);
    forge.fails(Rule::PatOr, 0, Fault::AlternativesDiffer);
}

#[test]
fn a_recursive_definition_binds_only_variables() {
    let mut forge = Forge::new("let rec x = 1");
    forge.term(Rule::PatVariable, 0).form = Form::Any;
    forge.step(Rule::PatVariable, 0).rule = Rule::PatAny;
    forge.fails(Rule::Define, 0, Fault::RecursivePattern);
}

/// A pattern's second type is the one that an alias of it gets.
#[test]
fn an_alias_has_only_types_at_which_the_value_could_be_rebuilt() {
    let record = "type 'a t = { a : int; b : 'a } let f ({ a } as x) = x";
    for (text, rule, owner) in [
        ("let f (Some _ as x) = x", Rule::PatConstruct, OPTION),
        (record, Rule::PatRecord, FIRST_DECLARED),
    ] {
        let mut forge = Forge::new(text);
        let float = forge.con(FLOAT, &[]);
        forge.step(rule, 0).types[1] = forge.con(owner, &[float]);
        forge.fails(rule, 0, Fault::TypeMismatch);
    }

    let mut forge = Forge::new("let f ([_] as x) = x");
    forge.step(Rule::PatList, 0).types[1] = forge.con(FLOAT, &[]);
    forge.fails(Rule::PatList, 0, Fault::TypeMismatch);
}

const ALIAS_OF_A_RECORD: &str = "type 'a t = { a : 'a list } let f ({ a = [] } as x) = x";

#[test]
fn an_alias_keeps_the_type_of_a_mutable_field() {
    let mut forge = Forge::new(ALIAS_OF_A_RECORD);
    forge.make_field_mutable();
    forge.fails(Rule::PatRecord, 0, Fault::TypeMismatch);
}

#[test]
fn an_alias_keeps_a_private_type() {
    for (text, rule) in [
        (ALIAS_OF_A_RECORD, Rule::PatRecord),
        ("type 'a t = A let f (A as x) = x", Rule::PatConstruct),
    ] {
        let mut forge = Forge::new(text);
        forge.declaration(0).private = true;
        forge.fails(rule, 0, Fault::PrivateType);
    }
}

/// It then has no quantifier to instantiate.
#[test]
fn an_alias_keeps_its_type_if_either_alternative_does() {
    for side in 0..2 {
        let mut forge = Forge::new("type 'a t = A | B let f ((A | B) as x) : float t = x");
        let alternative = forge.step(Rule::PatConstruct, side);
        alternative.types[1] = alternative.types[0];
        forge.fails(Rule::Variable, 0, Fault::OperandCount);
    }
}
