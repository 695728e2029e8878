//! Whether types allow a value that the walk has described. It follows OCaml, which also tries the
//! constructors of a part that no pattern tests, though only a little way down.

use super::equalities::Learner;
use super::examples::Known;
use super::keys::Key;
use super::patterns::Patterns;
use super::types::{Ty, Way};
use typecert_kernel::{Form, Head, Kind};
use typecert_syntax::deeper;

/// How far down an untested part is tried. A choice among constructors takes all of it.
pub(super) const FUEL: u32 = 5;

/// The most parts that are visited for one question. Past it, the value is taken to be possible.
const MAX_WORK: usize = 100_000;

/// A part of the value that is still to be visited.
#[derive(Clone, Copy)]
struct Part {
    ty: Ty,
    /// Its column, if the walk has one for it.
    column: Option<usize>,
    fuel: u32,
}

/// Whether there is such a value, with these types for the first columns. If there is, each split that
/// had a choice of keys is left with one that is possible.
pub(super) fn is_possible<'a>(
    learner: &mut Learner<'a>,
    patterns: Patterns<'a>,
    known: &mut [Known<'a>],
    roots: &[Ty],
    fuel: u32,
) -> bool {
    let root = |(column, &ty)| Part { ty, column: Some(column), fuel };
    let pending = roots.iter().enumerate().rev().map(root).collect();
    Search { learner, patterns, known, work: 0 }.all(pending)
}

/// The ways in which OCaml tries an untested value of a settled type to start, if it tries any.
pub(super) fn ways_to_try(learner: &mut Learner, ty: Ty) -> Option<Vec<Way>> {
    let types = &mut learner.types;
    match types.head(ty) {
        Head::Product | Head::LabelledProduct => {}
        Head::Con(id) => {
            let declaration = types.declaration(id);
            let constructors = &declaration.components;
            let is_tried = declaration.kind == Kind::Record
                || (declaration.kind == Kind::Variant && constructors.len() <= 1)
                || (declaration.kind == Kind::Variant
                    && constructors.iter().all(|one| one.indices.is_some()));
            is_tried.then_some(())?;
        }
        _ => return None,
    }
    types.ways(ty)
}

struct Search<'s, 'a> {
    learner: &'s mut Learner<'a>,
    patterns: Patterns<'a>,
    known: &'s mut [Known<'a>],
    work: usize,
}

impl<'a> Search<'_, 'a> {
    /// Whether these parts, of which the leftmost is last, can all have values at once.
    fn all(&mut self, mut pending: Vec<Part>) -> bool {
        while let Some(part) = pending.pop() {
            self.work += 1 + pending.len();
            if self.work > MAX_WORK {
                break;
            }
            let ty = self.learner.types.settled(part.ty);
            let part = Part { ty, ..part };
            if let Some(split) =
                self.known.iter().position(|known| Some(known.column) == part.column)
            {
                return deeper(|| self.tested(part, split, &pending));
            }
            if part.fuel > 0
                && let Some(ways) = ways_to_try(self.learner, ty)
            {
                return deeper(|| self.untested(part, &ways, &pending));
            }
        }
        true
    }

    /// Whether the parts that `find` gives are possible with the rest. It forgets what it learns.
    fn with(&mut self, rest: &[Part], find: impl FnOnce(&mut Self) -> Option<Vec<Part>>) -> bool {
        let outside = self.learner.types.equalities.len();
        let is_possible = find(self).is_some_and(|parts| {
            self.all(rest.iter().chain(parts.iter().rev()).copied().collect())
        });
        self.learner.types.equalities.truncate(outside);
        is_possible
    }

    fn untested(&mut self, part: Part, ways: &[Way], rest: &[Part]) -> bool {
        let fuel = if ways.len() > 1 { 0 } else { part.fuel - 1 };
        ways.iter().any(|&way| {
            self.with(rest, |search| {
                let types = search.learner.parts(part.ty, way)?;
                Some(types.into_iter().map(|ty| Part { ty, column: None, fuel }).collect())
            })
        })
    }

    fn tested(&mut self, part: Part, split: usize, rest: &[Part]) -> bool {
        self.known[split].choices.clone().iter().any(|&key| {
            self.known[split].key = key;
            self.with(rest, |search| search.parts(part, split))
        })
    }

    /// The parts of a value that starts as a split says, or none if it cannot.
    fn parts(&mut self, part: Part, split: usize) -> Option<Vec<Part>> {
        let Known { sample, key, parts: ref columns, .. } = self.known[split];
        let columns = columns.clone();
        let form = self.patterns.form(sample);
        let arguments = self.learner.types.node(part.ty).args;
        let types = match (form, self.way(part.ty, form, key)) {
            (Form::Array | Form::Lazy, _) if arguments.len() == 1 => {
                vec![arguments[0]; columns.len()]
            }
            (_, None) => Vec::new(),
            (_, Some(way @ (Way::Tuple | Way::Record(_)))) => self.learner.parts(part.ty, way)?,
            (_, Some(way)) => {
                let types = self.learner.parts(part.ty, way)?;
                if columns.len() == 1 { vec![self.learner.types.together(&types)] } else { types }
            }
        };
        // A suspension that never returns has any type.
        let fuel = if *form == Form::Lazy { 0 } else { part.fuel };
        Some(
            types
                .into_iter()
                .zip(columns)
                .map(|(ty, column)| Part { ty, column: Some(column), fuel })
                .collect(),
        )
    }

    /// The way of a settled type that a key stands for, if the type is known well enough to have it.
    fn way(&mut self, ty: Ty, form: &Form, key: Key) -> Option<Way> {
        let types = &mut self.learner.types;
        match (form, key) {
            (_, Key::Tag { name, .. }) => types.row(ty).map(|_| Way::Tag(name)),
            (_, Key::Exception(id)) => {
                let is_its_type =
                    types.declaration(id).parameters.len() == types.node(ty).args.len();
                is_its_type.then_some(Way::Constructor(id, 0))
            }
            (
                Form::Tuple
                | Form::LabelledTuple { .. }
                | Form::Record(_)
                | Form::Construct(_)
                | Form::List,
                Key::Number(position),
            ) => types.ways(ty)?.get(position as usize).copied(),
            _ => None,
        }
    }
}
