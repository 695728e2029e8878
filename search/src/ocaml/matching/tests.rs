//! Tests of the search for an instance, on types that are written as in a query.

use super::{MAX_TAKEN, Matcher, splits};
use crate::index::Index;
use crate::ocaml::Scope;
use crate::ocaml::query::{Query, WILDCARD};
use crate::ocaml::reader::{Reader, Spelling};
use typecert_kernel::{Head, System, Type, TypeId, builtin};
use typecert_syntax::{Source, Tables};

const NO_INSTANCE: &str = "no instance";
const CUT_SHORT: &str = "cut short";
/// There is an instance, and it needs no variable to be bound.
const AS_IT_IS: &str = "";

#[derive(PartialEq)]
enum Distribution {
    Off,
    On,
}

/// The bindings that a search finds, those of wildcards first; or else why it finds none.
fn outcome(library: &str, query: &str, distribution: Distribution) -> String {
    let index = Index::new();
    let indexes = [&index];
    let mut reader = Reader::new(&indexes);
    let query = Query::read(&Source::new("query", query), Scope::default(), &reader).unwrap();
    let library = Query::read(&Source::new("library", library), Scope::default(), &reader).unwrap();
    let query_type = reader.scheme(&query.tokens, 0, Spelling::Written).unwrap();
    let library_type =
        reader.scheme(&library.tokens, query.variable_count(), Spelling::Written).unwrap();
    let wildcards: Vec<bool> = query.variables.iter().map(|name| name == WILDCARD).collect();
    let names = [query.variables, library.variables].concat();

    let distributes = distribution == Distribution::On;
    let mut matcher = Matcher::new(&mut reader.tables, &wildcards, distributes);
    if !matcher.matches(library_type, query_type) {
        assert!(matcher.bindings.is_empty(), "a search that fails undoes its bindings");
        let reason = if matcher.was_cut_short() { CUT_SHORT } else { NO_INSTANCE };
        return reason.into();
    }
    let mut bindings = Vec::new();
    for (level, name) in (0..).zip(&names) {
        if let Some(&bound) = matcher.bindings.get(&level) {
            let ty = matcher.applied(bound);
            bindings.push(format!("{name} = {}", show(matcher.tables, &names, ty)));
        }
    }
    bindings.join(", ")
}

fn matched(library: &str, query: &str) -> String {
    outcome(library, query, Distribution::Off)
}

fn distributed(library: &str, query: &str) -> String {
    outcome(library, query, Distribution::On)
}

/// A type with every function and tuple in brackets.
fn show(tables: &Tables, names: &[String], ty: TypeId) -> String {
    let Type { head, args } = tables.node(ty);
    let mut parts: Vec<String> = args.iter().map(|&part| show(tables, names, part)).collect();
    match head {
        Head::Var(level) => names[level as usize].clone(),
        Head::Arrow(_) => format!("({})", parts.join(" -> ")),
        Head::Product if parts.is_empty() => "unit".into(),
        Head::Product => format!("({})", parts.join(" * ")),
        Head::Con(id) => {
            parts.push(tables.text(tables.declaration(id).name).into());
            parts.join(" ")
        }
        _ => unreachable!("a query has no other types"),
    }
}

#[test]
fn order_currying_and_units_make_no_difference() {
    assert_eq!(matched("int", "int"), AS_IT_IS);
    assert_eq!(matched("int -> bool -> char", "bool * int -> char"), AS_IT_IS);
    assert_eq!(matched("(int * bool) * char", "char * (bool * int)"), AS_IT_IS);
    assert_eq!(matched("unit -> int", "int"), AS_IT_IS);
    assert_eq!(matched("int -> (bool -> char) * unit", "bool -> int -> char"), AS_IT_IS);
    assert_eq!(matched("unit", "unit * unit"), AS_IT_IS);
}

#[test]
fn each_component_needs_a_partner_of_its_own() {
    assert_eq!(matched("int", "bool"), NO_INSTANCE);
    assert_eq!(matched("int -> bool", "bool -> int"), NO_INSTANCE);
    assert_eq!(matched("int * int", "int"), NO_INSTANCE);
    assert_eq!(matched("int * int * bool", "int * bool * bool"), NO_INSTANCE);
}

#[test]
fn a_variable_has_one_binding_throughout() {
    assert_eq!(matched("'a -> 'a", "int -> int"), "'a = int");
    assert_eq!(matched("'a -> 'a", "int -> bool"), NO_INSTANCE);
}

#[test]
fn the_named_variables_of_a_query_are_never_bound() {
    assert_eq!(matched("'a list -> 'a", "'x list -> 'x"), "'a = 'x");
    assert_eq!(matched("int", "'x"), NO_INSTANCE);
    assert_eq!(matched("'a -> 'a", "'x -> 'y"), NO_INSTANCE);
}

#[test]
fn a_variable_takes_one_component_or_several_or_none() {
    assert_eq!(matched("'a -> int", "bool -> char -> int"), "'a = (bool * char)");
    assert_eq!(matched("'a -> int", "int"), "'a = unit");
    assert_eq!(matched("'a * 'b", "int * bool * char"), "'a = int, 'b = (bool * char)");
    assert_eq!(matched("'a * 'a", "int * int * bool * bool"), "'a = (int * bool)");
    assert_eq!(matched("'a * 'b", "unit"), "'a = unit, 'b = unit");
}

#[test]
fn a_variable_as_a_result_takes_arguments() {
    assert_eq!(matched("int -> 'a", "bool -> int -> char"), "'a = (bool -> char)");
    assert_eq!(matched("int -> 'a", "bool -> int -> char -> int"), "'a = (bool -> (char -> int))");
}

#[test]
fn a_wrong_choice_is_undone() {
    let library = "'a list * 'b list * 'b array";
    assert_eq!(matched(library, "int list * bool list * int array"), "'a = bool, 'b = int");
}

#[test]
fn isomorphism_goes_under_lists_and_options_only() {
    assert_eq!(matched("(int * bool) list", "(bool * int) list"), AS_IT_IS);
    assert_eq!(matched("(int * bool) option", "(bool * int) option"), AS_IT_IS);
    assert_eq!(matched("int list", "int option"), NO_INSTANCE);
    assert_eq!(matched("(int * bool) array", "(bool * int) array"), NO_INSTANCE);
    assert_eq!(matched("(int * bool) list array", "(bool * int) list array"), NO_INSTANCE);
    assert_eq!(matched("('a * 'b) array", "(bool * int) array"), "'a = bool, 'b = int");
    assert_eq!(matched("('a * 'b) array", "(int * int * int) array"), NO_INSTANCE);
}

#[test]
fn each_wildcard_is_bound_on_its_own() {
    assert_eq!(matched("int -> bool", "_ -> _"), "_ = int, _ = bool");
    assert_eq!(matched("int -> bool -> char", "bool -> _"), "_ = (int -> char)");
}

#[test]
fn a_wildcard_is_bound_before_a_variable_of_the_library() {
    assert_eq!(matched("'a list", "_ list"), "_ = 'a");
    assert_eq!(matched("'a array", "_ array"), "_ = 'a");
}

#[test]
fn a_variable_cannot_hold_itself() {
    let mut tables = Tables::new(System::Ocaml);
    let variable = tables.ty(Head::Var(0), &[]);
    let list = tables.ty(Head::Con(builtin::LIST), &[variable]);
    let distributes = false;
    let mut matcher = Matcher::new(&mut tables, &[], distributes);
    assert!(!matcher.matches(variable, list));
    assert!(matcher.matches(variable, variable));
    assert!(matcher.bindings.is_empty());
}

#[test]
fn functions_distribute_only_when_asked() {
    let library = "'a -> bool * char";
    let query = "(int -> char) * (int -> bool)";
    assert_eq!(matched(library, query), NO_INSTANCE);
    assert_eq!(distributed(library, query), "'a = int");
    assert_eq!(matched("int -> unit", "unit"), NO_INSTANCE);
    assert_eq!(distributed("int -> unit", "unit"), AS_IT_IS);
}

#[test]
fn a_search_with_too_many_choices_is_cut_short() {
    // An odd number of components cannot be halved, which is learnt only by trying every part.
    let tuple = |width| vec!["int"; width].join(" * ");
    assert_eq!(matched("'a * 'a", &tuple(5)), NO_INSTANCE);
    assert_eq!(matched("'a * 'a", &tuple(21)), CUT_SHORT);
}

#[test]
fn splits_take_one_then_several_then_none() {
    let numbers = |part: &[TypeId]| part.iter().map(|ty| ty.0.to_string()).collect::<String>();
    let all = |bag: &[TypeId]| -> Vec<String> {
        splits(bag).map(|split| numbers(&split.taken) + "|" + &numbers(&split.rest)).collect()
    };
    assert_eq!(all(&[]), ["|"]);
    assert_eq!(
        all(&[1, 2, 3].map(TypeId)),
        ["1|23", "2|13", "3|12", "12|3", "13|2", "23|1", "123|", "|123"]
    );
}

#[test]
fn members_beyond_the_mask_are_never_taken() {
    let bag: Vec<TypeId> = (0..70).map(TypeId).collect();
    let first_of_several = splits(&bag).nth(MAX_TAKEN).unwrap();
    assert_eq!(first_of_several.taken, bag[..2]);
    assert_eq!(first_of_several.rest, bag[2..]);
}
