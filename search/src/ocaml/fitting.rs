//! Decides whether one type of a library fits a query, and how well.

use super::Options;
use super::labels::{calls, with_explicit_options, without_labels};
use super::matching::Matcher;
use super::query::{Query, ROW_VARIABLE, WILDCARD};
use super::reader::{Reader, Spelling};
use typecert_elaborator::iso::witness::{self, Lambda};
use typecert_elaborator::iso::{Axioms, Forest};
use typecert_kernel::{AssumptionId, Form, Head, Name, Pair, Type, TypeId};
use typecert_syntax::{Result, Tables, next_id};

/// How near a value's type is to a query. The nearest compares least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Closeness {
    /// The same type, up to the names of variables.
    Same,
    /// A type that differs only by an isomorphism, such as currying or the order of arguments.
    Isomorphic,
    /// It has an instance that is isomorphic to the query.
    General,
}

/// How well a type fits. Ranks compare by each field in turn, and smaller is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    pub closeness: Closeness,
    /// The type would fit almost any query.
    is_catch_all: bool,
    adapter_size: usize,
}

/// The steps from a library's type to a query. Options are explicit in all three types.
#[derive(Clone, Copy)]
pub(super) struct Route {
    /// The library's type as it is called, with some optional arguments left out.
    pub called: TypeId,
    /// An instance of that.
    pub instance: TypeId,
    /// The query with its wildcards filled, which is to be isomorphic to the instance.
    pub query: TypeId,
}

/// A way in which a type fits.
pub(super) struct Fit {
    pub rank: Rank,
    pub route: Route,
    /// The normal forms of the instance and of the query.
    pub forest: Forest,
    /// For each coordinate of the instance's normal form, its partner in the query's.
    pub partners: Vec<usize>,
}

impl Fit {
    /// Whether this is the better of two ways to call one function.
    fn is_closer_than(&self, other: &Fit) -> bool {
        let distance = |fit: &Fit| (fit.rank.closeness, fit.rank.adapter_size);
        distance(self) < distance(other)
    }
}

/// What came of trying one type.
pub(super) struct Attempt {
    /// The closest way in which it fits, if it does.
    pub best: Option<Fit>,
    /// A search for an instance ran out of steps.
    pub was_cut_short: bool,
}

/// A query in a table. Its variables have the first levels.
pub(super) struct Wanted {
    pub ty: TypeId,
    /// The name of each variable.
    pub names: Vec<Name>,
    /// For each variable, whether it is a wildcard.
    wildcards: Vec<bool>,
    /// As [`Options::distributes`].
    distributes: bool,
}

impl Wanted {
    /// Puts a query in a reader's table.
    pub fn new(query: &Query, reader: &mut Reader, options: Options) -> Result<Wanted> {
        let mut names = Vec::with_capacity(query.variables.len());
        for variable in &query.variables {
            names.push(reader.tables.name(if variable == ROW_VARIABLE { "_" } else { variable }));
        }
        let ty = reader.scheme(&query.tokens, 0, Spelling::Written)?;
        let wildcards = query.variables.iter().map(|name| name == WILDCARD).collect();
        Ok(Wanted { ty, names, wildcards, distributes: options.distributes })
    }

    pub fn has_wildcard(&self) -> bool {
        self.wildcards.contains(&true)
    }

    /// Tries each way to call a type that has no abbreviations.
    pub fn fit(&self, tables: &mut Tables, ty: TypeId) -> Attempt {
        let expanded = tables.expanded(self.ty);
        let query = with_explicit_options(tables, expanded);
        let plain_query = without_labels(tables, query);
        let mut best: Option<Fit> = None;
        let mut was_cut_short = false;
        for called in calls(tables, ty) {
            let plain_called = without_labels(tables, called);
            let mut fit = None;
            if !self.has_wildcard() {
                fit = self.isomorphism(tables, Route { called, instance: called, query });
            }
            // Looking for an instance is costly, so it is done only while nothing fits.
            if fit.is_none() && best.is_none() {
                let mut matcher = Matcher::new(tables, &self.wildcards, self.distributes);
                let is_found = matcher.matches(plain_called, plain_query);
                if matcher.was_cut_short() {
                    was_cut_short = true;
                }
                if is_found {
                    let instance = matcher.applied(called);
                    let query = matcher.applied(query);
                    fit = self.isomorphism(tables, Route { called, instance, query });
                }
            }
            if let Some(fit) = fit
                && best.as_ref().is_none_or(|best| fit.is_closer_than(best))
            {
                best = Some(fit);
            }
        }
        Attempt { best, was_cut_short }
    }

    /// The fit along a route, if its instance is isomorphic to its query. Types that are beyond the
    /// limits of that test do not fit.
    fn isomorphism(&self, tables: &mut Tables, route: Route) -> Option<Fit> {
        let Route { called, instance, query } = route;
        let axioms = Axioms { split: true, distribute: self.distributes };
        let pair = Pair { left: instance, right: query, names: Vec::new() };
        let mut forest = Forest::new(tables, &pair, axioms).ok()?;
        let Ok(Ok(partners)) = forest.match_coordinates() else { return None };

        // This adapter is only measured, so any assumption will do for the value.
        let value = AssumptionId(0);
        let adapter =
            witness::adapter(tables, &forest, [instance, query], &partners, value).ok()?;
        let closeness = if renumbered(tables, called) != renumbered(tables, instance) {
            Closeness::General
        } else if matches!(adapter, Lambda::Node(Form::Assumed(_), _)) {
            Closeness::Same
        } else {
            Closeness::Isomorphic
        };
        let rank = Rank {
            closeness,
            is_catch_all: closeness == Closeness::General && is_catch_all(tables, called),
            adapter_size: adapter.size(),
        };
        Some(Fit { rank, route, forest, partners })
    }
}

/// Whether a function's result is a variable that no argument fixes, or it takes anything at all and
/// forgets it. Either way, one of its arguments or its result is a variable that occurs in no other.
fn is_catch_all(tables: &Tables, ty: TypeId) -> bool {
    let mut sides = Vec::new();
    let mut result = ty;
    while let Type { head: Head::Arrow(_), args } = tables.node(result) {
        sides.push(args[0]);
        result = args[1];
    }
    // A tuple of arguments counts as those arguments.
    let is_tuple = |&side: &TypeId| tables.node(side).head == Head::Product;
    while let Some(position) = sides.iter().position(is_tuple) {
        let tuple = sides.swap_remove(position);
        sides.extend(tables.node(tuple).args);
    }
    sides.push(result);

    let is_lone_variable = |position: usize| {
        let side = sides[position];
        let mut others = sides[..position].iter().chain(&sides[position + 1..]);
        matches!(tables.node(side).head, Head::Var(_))
            && !others.any(|&other| tables.parts(other).contains(&side))
    };
    (0..sides.len()).any(is_lone_variable)
}

/// A type with its variables numbered from zero, as they occur.
pub(super) fn renumbered(tables: &mut Tables, ty: TypeId) -> TypeId {
    let levels = tables.variables(ty);
    tables.rebuild(ty, &mut |tables, head, args, _| match head {
        Head::Var(level) => {
            let position = levels.iter().take_while(|&&earlier| earlier != level).count();
            tables.ty(Head::Var(next_id(&levels[..position])), &[])
        }
        _ => tables.ty(head, args),
    })
}
