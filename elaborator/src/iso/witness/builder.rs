//! Builds a term of the target type by following the type's shape: a `fun` for each arrow, a type
//! abstraction for each quantifier, and a tuple for each product, down to its coordinates.

use super::lambda::{Labelled, Lambda};
use super::naming::{Namer, Sort};
use crate::iso::forest::{Forest, Place};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use typecert_kernel::{Form, Head, TypeId};
use typecert_syntax::{Diagnostic, OwnedType, Result, Tables, deeper};

/// The most terms in one witness.
const MAX_TERMS: usize = 2_000_000;

/// A coordinate that is in scope, as a part of some variable.
#[derive(Clone)]
pub(super) struct Source {
    /// The variable that has it.
    pub variable: Lambda,
    /// The variable's type.
    pub ty: TypeId,
    /// The type variables that stand for the binders around `ty`.
    pub binders: Rc<[TypeId]>,
    /// Its position among the coordinates of `ty`.
    pub position: usize,
}

/// A coordinate to be built, and the one to build it from.
pub(super) struct Goal {
    /// The node of the coordinate to be built.
    pub node: usize,
    /// The node that corresponds to it.
    pub partner: usize,
    /// Where a value of the partner is to be had.
    pub source: Source,
}

/// What has been bound on the way to a coordinate of the target. There is one for each of the
/// coordinate's children but its result, in their order.
pub(super) enum Given {
    /// The type variable for a quantifier.
    Type(TypeId),
    /// A coordinate of a parameter.
    Value(Source),
}

/// The state of writing a witness.
pub(super) struct Builder<'a> {
    /// They get the witness's names and types, but not its terms.
    pub tables: &'a mut Tables,
    /// The matched normal forms.
    pub forest: &'a Forest,
    /// Knows which names are in scope.
    pub namer: Namer,
    /// Roughly how many terms the witness has so far.
    pub terms: usize,
    /// The answers of `count_coordinates` so far.
    counts: FxHashMap<TypeId, usize>,
}

impl<'a> Builder<'a> {
    /// A builder with nothing in scope.
    pub(super) fn new(tables: &'a mut Tables, forest: &'a Forest) -> Builder<'a> {
        Builder { tables, forest, namer: Namer::default(), terms: 0, counts: FxHashMap::default() }
    }

    /// How many coordinates a type has.
    pub(super) fn count_coordinates(&mut self, ty: TypeId) -> usize {
        if let Some(&known) = self.counts.get(&ty) {
            return known;
        }
        let OwnedType { head, args } = self.tables.owned_node(ty);
        let count = deeper(|| match head {
            Head::Product => {
                let mut sum: usize = 0;
                for &component in &args {
                    sum = sum.saturating_add(self.count_coordinates(component));
                }
                sum
            }
            Head::Arrow(_) | Head::Forall(_) if self.forest.axioms.distribute => {
                let result = args[args.len() - 1];
                self.count_coordinates(result)
            }
            _ => 1,
        });
        self.counts.insert(ty, count);
        count
    }

    /// A term of a type, given a goal for each of its coordinates. `binders` has the type variables
    /// that stand for the binders around the type. What the term binds is out of scope afterwards.
    pub(super) fn build(
        &mut self,
        ty: TypeId,
        binders: &mut Vec<TypeId>,
        goals: &[Goal],
        given: &mut Vec<Given>,
    ) -> Result<Lambda> {
        let outer_namer = self.namer;
        let outer_binders = binders.len();
        let outer_given = given.len();
        let built = deeper(|| self.build_at(Place::Component, ty, binders, goals, given));
        self.namer = outer_namer;
        binders.truncate(outer_binders);
        given.truncate(outer_given);
        built
    }

    /// As `build`, but it leaves what the term binds in scope.
    fn build_at(
        &mut self,
        place: Place,
        ty: TypeId,
        binders: &mut Vec<TypeId>,
        goals: &[Goal],
        given: &mut Vec<Given>,
    ) -> Result<Lambda> {
        self.terms += 1 + given.len();
        if self.terms > MAX_TERMS {
            return Err(Diagnostic::limit(format!("a witness may have at most {MAX_TERMS} terms")));
        }
        let OwnedType { head, args } = self.tables.owned_node(ty);
        match head {
            Head::Arrow(_) => self.function(ty, binders, goals, given),
            Head::Forall(_) => self.type_function(args[0], binders, goals, given),
            Head::Product if self.forest.axioms.takes_apart(self.tables, ty, place) => {
                self.tuple(&args, binders, goals, given)
            }
            _ => self.call(&goals[0], given, ty, binders),
        }
    }

    /// A function with a parameter for each arrow at the front of a type.
    fn function(
        &mut self,
        mut ty: TypeId,
        binders: &mut Vec<TypeId>,
        goals: &[Goal],
        given: &mut Vec<Given>,
    ) -> Result<Lambda> {
        let mut parameters = Vec::new();
        let mut sources = Vec::new();
        while let OwnedType { head: Head::Arrow(label), args } = self.tables.owned_node(ty) {
            let pattern = self.parameter(args[0], binders, &mut sources);
            parameters.push(Labelled { label, term: pattern });
            ty = args[1];
        }
        given.extend(sources.into_iter().map(Given::Value));
        let body = deeper(|| self.build_at(Place::Result, ty, binders, goals, given))?;
        Ok(Lambda::function(parameters, body))
    }

    /// A term of `forall 'a. body_type`.
    fn type_function(
        &mut self,
        body_type: TypeId,
        binders: &mut Vec<TypeId>,
        goals: &[Goal],
        given: &mut Vec<Given>,
    ) -> Result<Lambda> {
        let name = self.namer.fresh(self.tables, Sort::Type);
        let variable = self.tables.ty(Head::Named(name), &[]);
        binders.push(variable);
        given.push(Given::Type(variable));
        let body = deeper(|| self.build_at(Place::Result, body_type, binders, goals, given))?;
        // `fun #['a] -> f #['a]` is just `f`.
        if let Lambda::Node(Form::TypeApply(argument), parts) = &body
            && self.tables.node(*argument).head == Head::Named(name)
            && parts[0].is_variable()
        {
            return Ok(parts[0].clone());
        }
        Ok(Lambda::node(Form::TypeFun(name), [body]))
    }

    /// A tuple, each of whose components takes as many of the goals as it has coordinates.
    fn tuple(
        &mut self,
        components: &[TypeId],
        binders: &mut Vec<TypeId>,
        mut goals: &[Goal],
        given: &mut Vec<Given>,
    ) -> Result<Lambda> {
        let mut parts = Vec::new();
        for &component in components {
            let (first, rest) = goals.split_at(self.count_coordinates(component));
            parts.push(self.build(component, binders, first, given)?);
            goals = rest;
        }
        Ok(Lambda::tuple(parts))
    }
}
