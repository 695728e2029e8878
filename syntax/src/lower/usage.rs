//! What OCaml knows of the use that a type makes of each parameter, against which it checks the
//! marks `+`, `-` and `!`.
//!
//! That is more than the kernel's variance. A variant is injective even in a parameter that it
//! ignores, and what is injective in an invariant place counts as invariant. So given
//! `type 'a tag = Tag`, the type `'a tag ref` is invariant, though it holds no `'a`.

use crate::is_inline;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    Component, DeclId, Declaration, Head, Home, Kind, Presence, Program, TypeId, Variance, builtin,
};

/// Of a parameter, or of a place within a type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Usage {
    /// The polarities at which it may occur.
    possible: Variance,
    /// Those at which it does. An abstract type has none.
    certain: Variance,
    /// It is known to be invariant, as the contents of a mutable field are.
    is_invariant: bool,
    /// The whole type determines it.
    pub is_injective: bool,
}

/// A type, with the use that is made of it.
pub type Place = (TypeId, Usage);

impl Usage {
    pub(super) const NONE: Usage = Usage {
        possible: Variance::NEITHER,
        certain: Variance::NEITHER,
        is_invariant: false,
        is_injective: false,
    };
    pub(super) const COVARIANT: Usage = Usage {
        possible: Variance::POSITIVE,
        certain: Variance::POSITIVE,
        is_invariant: false,
        is_injective: true,
    };
    pub(super) const INVARIANT: Usage = Usage {
        possible: Variance::BOTH,
        certain: Variance::BOTH,
        is_invariant: true,
        is_injective: true,
    };

    /// The use that a parameter's marks claim.
    pub(super) fn marked(variance: Variance) -> Usage {
        Usage {
            possible: variance,
            certain: variance,
            is_invariant: variance == Variance::BOTH,
            is_injective: true,
        }
    }

    /// Whether this use certainly has each polarity that another may have.
    pub(super) fn accounts_for(self, other: Usage) -> bool {
        self.certain.includes(other.possible)
    }

    /// The mark of a parameter that this usage does not bear out, in words.
    pub fn denied_mark(self, variance: Variance, is_injective: bool) -> Option<&'static str> {
        if !variance.includes(self.possible) {
            Some(if variance.positive { "covariant" } else { "contravariant" })
        } else if is_injective && !self.is_injective {
            Some("injective")
        } else {
            None
        }
    }

    /// The place of an argument, where a type in this place makes such use of its parameter.
    fn then(self, parameter: Usage) -> Usage {
        let is_reached = self.certain != Variance::NEITHER;
        if (self.is_invariant && parameter.is_injective) || (is_reached && parameter.is_invariant) {
            return Usage::INVARIANT;
        }
        Usage {
            possible: self.possible.then(parameter.possible),
            certain: self.certain.then(parameter.certain),
            is_invariant: false,
            is_injective: self.is_injective && parameter.is_injective,
        }
    }

    fn reversed(self) -> Usage {
        let possible = self.possible.then(Variance::NEGATIVE);
        let certain = self.certain.then(Variance::NEGATIVE);
        Usage { possible, certain, ..self }
    }

    pub(super) fn joined(self, other: Usage) -> Usage {
        let either = |one: Variance, other: Variance| Variance {
            positive: one.positive || other.positive,
            negative: one.negative || other.negative,
        };
        Usage {
            possible: either(self.possible, other.possible),
            certain: either(self.certain, other.certain),
            is_invariant: self.is_invariant || other.is_invariant,
            is_injective: self.is_injective || other.is_injective,
        }
    }
}

/// The usages that have been worked out so far, for types whose definitions are complete.
#[derive(Clone, Default)]
pub struct Usages(FxHashMap<DeclId, Vec<Usage>>);

impl Usages {
    /// The usage of each parameter of a type.
    pub fn of(&mut self, program: &Program, id: DeclId) -> Vec<Usage> {
        let mut search = Search { program, met: Vec::new(), usages: &mut self.0 };
        search.meet(id);
        // Usages only grow, so this ends.
        let mut is_settled = false;
        while !is_settled {
            is_settled = true;
            let mut next = 0;
            while let Some(&met) = search.met.get(next) {
                is_settled &= !search.raise(met);
                next += 1;
            }
            // A type is met before those that it rests on, so this order settles a chain at once.
            for met in search.met.clone().into_iter().rev() {
                is_settled &= !search.raise(met);
            }
        }
        search.meet(id).to_vec()
    }

    /// Every part of some types with its place, but for those that are skipped and what they hold.
    pub fn within(
        &mut self,
        program: &Program,
        roots: Vec<Place>,
        is_skipped: &dyn Fn(Place) -> bool,
    ) -> Vec<Place> {
        parts(program, roots, is_skipped, &mut |id| self.of(program, id))
    }
}

/// As `Usages::within`, given the usages of declared types.
fn parts(
    program: &Program,
    mut pending: Vec<Place>,
    is_skipped: &dyn Fn(Place) -> bool,
    usages_of: &mut dyn FnMut(DeclId) -> Vec<Usage>,
) -> Vec<Place> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    while let Some((ty, place)) = pending.pop() {
        if !seen.insert((ty, place)) || is_skipped((ty, place)) {
            continue;
        }
        found.push((ty, place));
        let node = program.ty(ty);
        match node.head {
            // It has its constructor's parameters, and its fields count as that one's.
            Head::Con(record) if is_inline(program, record) => {
                pending.extend(places(&program.declarations[record.index()]));
            }
            Head::Con(_) if node.args.is_empty() => {}
            Head::Con(inner) => {
                let arguments = node.args.iter().zip(usages_of(inner));
                pending.extend(arguments.map(|(&ty, parameter)| (ty, place.then(parameter))));
            }
            // A tag that may be absent determines nothing.
            Head::Tag(_, presence) if presence != Presence::Present => {
                let place = Usage { possible: place.possible, ..Usage::NONE };
                pending.extend(node.args.iter().map(|&ty| (ty, place)));
            }
            Head::Arrow(_) => {
                pending.extend([(node.args[0], place.reversed()), (node.args[1], place)]);
            }
            _ => pending.extend(node.args.iter().map(|&ty| (ty, place))),
        }
    }
    found
}

/// The search for the usages of one type, and of those that it rests on.
struct Search<'a> {
    program: &'a Program,
    /// The types whose usages were not known before.
    met: Vec<DeclId>,
    usages: &'a mut FxHashMap<DeclId, Vec<Usage>>,
}

impl Search<'_> {
    fn meet(&mut self, id: DeclId) -> &[Usage] {
        self.usages.entry(id).or_insert_with(|| {
            self.met.push(id);
            declared_usages(self.program, id)
        })
    }

    /// Adds what a type's definition shows, and tells whether any of that is new.
    fn raise(&mut self, id: DeclId) -> bool {
        let program = self.program;
        let declaration = &program.declarations[id.index()];
        let mut usages = self.meet(id).to_vec();
        let roots = places(declaration);
        for (ty, place) in parts(program, roots, &|_| false, &mut |inner| self.meet(inner).to_vec())
        {
            if let Head::Var(level) = program.ty(ty).head
                && let Some(usage) = usages.get_mut(level as usize)
            {
                *usage = usage.joined(place);
            }
        }
        for usage in &mut usages {
            if declaration.kind != Kind::Abstract && usage.certain == Variance::BOTH {
                *usage = Usage::INVARIANT;
            }
        }
        let is_new = usages != self.meet(id);
        self.usages.insert(id, usages);
        is_new
    }
}

/// What is known of a type's parameters without a look at its definition.
fn declared_usages(program: &Program, id: DeclId) -> Vec<Usage> {
    match id {
        builtin::ARRAY => return vec![Usage::INVARIANT],
        builtin::LAZY => return vec![Usage::COVARIANT],
        _ => {}
    }
    let declaration = &program.declarations[id.index()];
    let mut usages = Vec::new();
    for (position, &(_, possible)) in declaration.parameters.iter().enumerate() {
        let is_marked = program.is_marked_injective(id, position);
        let is_injective = match declaration.kind {
            Kind::Variant | Kind::Record | Kind::Extensible => true,
            _ if matches!(declaration.home, Some(Home::Package { .. })) => true,
            // The mark of a private row is a promise about its variable.
            _ => {
                is_marked
                    && declaration.manifest.is_none_or(|manifest| {
                        declaration.private && program.ty(manifest).row_variable().is_some()
                    })
            }
        };
        let certain = Variance::NEITHER;
        usages.push(Usage { possible, certain, is_invariant: false, is_injective });
    }
    usages
}

/// The types that a definition is made of, each with its place.
fn places(declaration: &Declaration) -> Vec<(TypeId, Usage)> {
    let mut places = Vec::new();
    places.extend(declaration.manifest.map(|manifest| (manifest, Usage::COVARIANT)));
    places.extend(declaration.components.iter().flat_map(places_in));
    places
}

/// The types of a constructor or a field, each with its place.
pub fn places_in(component: &Component) -> impl Iterator<Item = Place> {
    let place = if component.mutable { Usage::INVARIANT } else { Usage::COVARIANT };
    component.types.iter().map(move |&ty| (ty, place))
}
