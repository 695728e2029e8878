//! Robinson's algorithm, on trees: it binds one variable at a time, and looks through the bindings so
//! far at every step. Nothing is shared, so it can take exponential time.

use super::{Failure, Problem, Unifier};
use rustc_hash::FxHashMap;
use typecert_kernel::TypeId;
use typecert_syntax::{Diagnostic, Result};

const MAX_VISITS: usize = 50_000_000;

struct Substitution {
    bindings: FxHashMap<TypeId, TypeId>,
    visits: usize,
}

impl Substitution {
    fn visit(&mut self, mut ty: TypeId) -> Result<TypeId> {
        self.visits += 1;
        while let Some(&next) = self.bindings.get(&ty) {
            (ty, self.visits) = (next, self.visits + 1);
        }
        match self.visits <= MAX_VISITS {
            true => Ok(ty),
            false => {
                Err(Diagnostic::limit(format!("Robinson's algorithm may visit {MAX_VISITS} nodes"))
                    .note("it is exponential here; the other two algorithms are not"))
            }
        }
    }

    fn occurs(&mut self, problem: &Problem, variable: TypeId, ty: TypeId) -> Result<bool> {
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop().map(|ty| self.visit(ty)).transpose()? {
            if ty == variable {
                return Ok(true);
            }
            pending.extend(&problem.tables.node(ty).args);
        }
        Ok(false)
    }
}

pub(super) fn unify(
    problem: &mut Problem,
    left: TypeId,
    right: TypeId,
) -> Result<Result<Unifier, Failure>> {
    let (mut substitution, mut pending) =
        (Substitution { bindings: FxHashMap::default(), visits: 0 }, vec![(left, right)]);
    while let Some((one, other)) = pending.pop() {
        let (one, other) = (substitution.visit(one)?, substitution.visit(other)?);
        match (problem.level(one), problem.level(other)) {
            (None, None) => match problem.arguments(one, other) {
                Ok(pairs) => pending.extend(pairs.into_iter().rev()),
                Err(clash) => return Ok(Err(clash)),
            },
            _ if one == other => {}
            (own, _) => {
                let (variable, ty) = if own.is_some() { (one, other) } else { (other, one) };
                problem.note("bind", variable, ty);
                if substitution.occurs(problem, variable, ty)? {
                    return Ok(Err(Failure::Cycle(variable, ty)));
                }
                substitution.bindings.insert(variable, ty);
            }
        }
    }
    Ok(Ok(in_sequence(problem, &substitution.bindings)))
}

/// The bindings, each before those of the variables that it mentions.
fn in_sequence(problem: &Problem, bindings: &FxHashMap<TypeId, TypeId>) -> Unifier {
    let mut pending: Vec<(TypeId, bool)> =
        bindings.keys().map(|&variable| (variable, false)).collect();
    pending.sort_unstable();
    let (mut seen, mut unifier) = (rustc_hash::FxHashSet::default(), Unifier::new());
    while let Some((ty, is_done)) = pending.pop() {
        if is_done {
            unifier.extend(problem.level(ty).zip(bindings.get(&ty).copied()));
        } else if seen.insert(ty) {
            pending.push((ty, true));
            pending.extend(
                problem
                    .tables
                    .node(ty)
                    .args
                    .iter()
                    .chain(bindings.get(&ty))
                    .map(|&part| (part, false)),
            );
        }
    }
    unifier.reverse();
    unifier
}
