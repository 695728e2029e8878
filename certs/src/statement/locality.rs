//! Whether the types of a local module stay within it.
//!
//! The kernel sees no module, so to it `let module A = G () in e` declares its types once and for
//! all. In truth each evaluation makes new ones, and two that met outside `e` would be confused.

use super::pairing::Pairing;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;
use typecert_kernel::{Claim, DeclId, Head, Judgement, Rule, StepId, TermId, Theorem, Ty};
use typecert_syntax::deeper;
use typecert_syntax::lower::Lowered;

/// A term of the file to which the derivation gives a type that needs a local module, and which is
/// outside that module. The certificate's terms must be known to be the file's.
pub(super) fn first_escape(theorem: &Theorem, pairing: &Pairing, file: &Lowered) -> Option<TermId> {
    if file.local_types.is_empty() {
        return None;
    }
    let mut walk = Walk { theorem, file, visits: Vec::new(), extents: FxHashMap::default() };
    for (step, &item) in definitions(theorem).into_iter().zip(&file.tables.program.items) {
        walk.visit(step, item);
    }
    let mut scopes = Scopes {
        theorem,
        pairing,
        extents: walk.extents,
        known: FxHashMap::default(),
        known_constructors: FxHashMap::default(),
    };
    for (place, &(step, term)) in walk.visits.iter().enumerate() {
        let types = match &theorem.judgements()[step.index()] {
            Judgement::Typing(typing) => vec![typing.ty],
            Judgement::Pattern(pattern) => pattern.binds.iter().map(|&(_, ty)| ty).collect(),
            _ => continue,
        };
        if types.into_iter().any(|ty| !scopes.of_type(ty).contains(&place)) {
            return Some(term);
        }
    }
    None
}

/// The step of each top-level definition, in order.
fn definitions(theorem: &Theorem) -> Vec<StepId> {
    let certificate = theorem.certificate();
    let last = certificate.claims.iter().find_map(|claim| match claim {
        Claim::Program(last) => *last,
        _ => None,
    });
    let earlier = |step: &StepId| certificate.step(*step).context;
    let mut steps: Vec<StepId> = std::iter::successors(last, earlier).collect();
    steps.reverse();
    steps
}

/// Some consecutive places of a [`Walk`].
type Extent = Range<usize>;

const EVERYWHERE: Extent = 0..usize::MAX;

fn intersection(one: &Extent, other: &Extent) -> Extent {
    one.start.max(other.start)..one.end.min(other.end)
}

/// Goes through the derivation beside the file's terms. A certificate may use one step at several
/// places, and each of those is visited.
struct Walk<'a> {
    theorem: &'a Theorem,
    file: &'a Lowered,
    /// Each step with its term. Its position here is its *place*.
    visits: Vec<(StepId, TermId)>,
    /// For each of the file's local types, the places strictly within the term that declares it.
    extents: FxHashMap<DeclId, Extent>,
}

impl Walk<'_> {
    fn visit(&mut self, mut id: StepId, term: TermId) {
        let steps = &self.theorem.certificate().steps;
        self.visits.push((id, term));
        // These give the same term another type, which is the one that the outside sees.
        while matches!(steps.at(id.index()).rule, Rule::Generalise | Rule::Subsume) {
            id = steps.at(id.index()).premises[0];
        }
        let start = self.visits.len();
        let parts = self.file.tables.program.term(term).parts;
        for (&premise, &part) in steps.at(id.index()).premises.iter().zip(parts) {
            deeper(|| self.visit(premise, part));
        }
        for &local in self.file.local_types.get(&term).into_iter().flatten() {
            self.extents.insert(local, start..self.visits.len());
        }
    }
}

/// Finds where types may be used.
struct Scopes<'a> {
    theorem: &'a Theorem,
    pairing: &'a Pairing<'a>,
    extents: FxHashMap<DeclId, Extent>,
    known: FxHashMap<Ty, Extent>,
    known_constructors: FxHashMap<DeclId, Extent>,
}

impl Scopes<'_> {
    fn of_type(&mut self, ty: Ty) -> Extent {
        if let Some(known) = self.known.get(&ty) {
            return known.clone();
        }
        let node = self.theorem.ty(ty);
        let mut extent =
            if let Head::Con(id) = node.head { self.of_constructor(id) } else { EVERYWHERE };
        for &argument in node.args {
            extent = intersection(&extent, &deeper(|| self.of_type(argument)));
        }
        self.known.insert(ty, extent.clone());
        extent
    }

    /// A declared type needs all that its definition mentions, since its values hold those.
    fn of_constructor(&mut self, constructor: DeclId) -> Extent {
        if let Some(known) = self.known_constructors.get(&constructor) {
            return known.clone();
        }
        let stated = self.pairing.stated;
        let mut extent = EVERYWHERE;
        let mut constructors = vec![constructor];
        let mut seen = FxHashSet::default();
        let mut seen_constructors = FxHashSet::default();
        while let Some(id) = constructors.pop() {
            if !seen_constructors.insert(id) {
                continue;
            }
            let partner = self.pairing.declarations[id.index()];
            if let Some(own) = partner.and_then(|partner| self.extents.get(&partner)) {
                extent = intersection(&extent, own);
            }
            let declaration = &stated.declarations[id.index()];
            let components = declaration.components.iter().flat_map(|component| &component.types);
            let mut types: Vec<_> = components.copied().chain(declaration.manifest).collect();
            while let Some(ty) = types.pop() {
                if !seen.insert(ty) {
                    continue;
                }
                let node = stated.ty(ty);
                types.extend(node.args);
                if let Head::Con(mentioned) = node.head {
                    constructors.push(mentioned);
                }
            }
        }
        self.known_constructors.insert(constructor, extent.clone());
        extent
    }
}
