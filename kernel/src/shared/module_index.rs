//! What has been established about a program's modules. The rules are in `modules/`.

use super::handles::{ContextId, Scope, Ty};
use super::hash::{Map, Set};
use crate::certificate::{
    DeclId, Entry, Home, Location, ModuleId, Name, Owned, Primitive, Space, StepId,
};

/// A member of a module.
#[derive(Clone, Copy)]
pub(crate) enum Found<'a> {
    Value(Value<'a>),
    Owned(Owned),
}

/// A value of a module.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    pub scheme: Ty,
    pub primitive: Option<&'a Primitive>,
}

#[derive(Default)]
pub(crate) struct ModuleIndex<'a> {
    /// Each module, by its location.
    pub located: Map<Location, ModuleId>,
    /// The parts of each module.
    pub parts: Map<ModuleId, Vec<ModuleId>>,
    /// The modules that own a type which is no abbreviation.
    pub with_new_types: Set<ModuleId>,
    /// Each declaration that has a home, by its space and that home.
    pub homed: Map<(Space, Home), DeclId>,
    /// The entries of each structure.
    pub entries: Map<(ModuleId, Space, Name), &'a Entry>,
    /// For each module, the scope of the nearest expression around it.
    pub local_scopes: Vec<Scope>,
    /// The modules that are other files, or are made of them alone.
    pub foreign: Set<ModuleId>,
    /// The scopes that have an exception whose argument is not in scope everywhere.
    pub allocating: Set<Scope>,
    /// The members that have been looked up, and the variables of each `struct` that has been typed.
    pub found: Map<(ModuleId, Space, Name), Found<'a>>,
    /// For each scope that a step has entered, how many type variables its context has.
    pub entered: Map<Scope, u32>,
    /// The modules that a step has made.
    pub made: Set<ModuleId>,
    /// The modules of the program's `struct`s, once a refutation has needed them.
    pub structures: Option<Set<ModuleId>>,
    /// For each module that may start a path, the context that binds it.
    pub bound: Map<ModuleId, ContextId>,
    /// The module expressions that a step has used.
    pub used: Set<StepId>,
    /// How many look-ups and matches are under way.
    pub nesting: u32,
}
