//! The definitions of the built-in types.

use super::builtin::{
    ALPHA, ARRAY, BOOL, CONS, COUNT, FALSE, LAZY, LIST, NAMES, NIL, NONE, OPTION, PARENTHESES,
    SOME, TRUE, UNIT,
};
use super::{
    Component, DeclId, Declaration, Head, Kind, Name, Program, System, TermRows, Type, TypeId,
    TypeRows, Variance,
};
use std::collections::BTreeSet;

// The three types that `Program::new` writes, for the declarations to use.
const PARAMETER: TypeId = TypeId(0);
const EMPTY_PRODUCT: TypeId = TypeId(1);
const LIST_OF_PARAMETER: TypeId = TypeId(2);

impl Program {
    /// The program with the built-in types and nothing else.
    pub fn new(system: System) -> Program {
        let mut types = TypeRows::default();
        types.push(Type { head: Head::Var(0), args: &[] });
        types.push(Type { head: Head::Product, args: &[] });
        types.push(Type { head: Head::Con(LIST), args: &[PARAMETER] });
        Program {
            system,
            nolabels: false,
            names: NAMES.split(' ').map(String::from).collect(),
            types,
            declarations: (0..COUNT).map(DeclId).map(declaration).collect(),
            modules: Vec::new(),
            assumptions: Vec::new(),
            members: Vec::new(),
            terms: TermRows::default(),
            items: Vec::new(),
            exports: Vec::new(),
            order: BTreeSet::new(),
        }
    }
}

fn declaration(id: DeclId) -> Declaration {
    let parameters = match id {
        LIST | OPTION | LAZY => vec![(ALPHA, Variance::POSITIVE)],
        ARRAY => vec![(ALPHA, Variance::BOTH)],
        _ => Vec::new(),
    };
    let components = match id {
        BOOL => vec![constructor(FALSE, &[]), constructor(TRUE, &[])],
        UNIT => vec![constructor(PARENTHESES, &[])],
        LIST => vec![constructor(NIL, &[]), constructor(CONS, &[PARAMETER, LIST_OF_PARAMETER])],
        OPTION => vec![constructor(NONE, &[]), constructor(SOME, &[PARAMETER])],
        _ => Vec::new(),
    };
    Declaration {
        manifest: (id == UNIT).then_some(EMPTY_PRODUCT),
        kind: if components.is_empty() { Kind::Abstract } else { Kind::Variant },
        components,
        ..Declaration::new(Name(id.0), parameters)
    }
}

fn constructor(name: Name, arguments: &[TypeId]) -> Component {
    Component::new(name, arguments.to_vec())
}
