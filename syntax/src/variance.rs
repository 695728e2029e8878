//! Infers the variance of declarations' parameters from where they occur.

use crate::Tables;
use rustc_hash::FxHashSet;
use typecert_kernel::{DeclId, Head, Program, Variance};

impl Tables {
    /// Raises the variance of these declarations' parameters until it covers their bodies.
    pub(crate) fn settle_variance(&mut self, group: &[DeclId]) {
        let mut changed = true;
        while changed {
            changed = false;
            for &id in group {
                let needed = needed_variances(&self.program, id);
                let parameters = &mut self.program.declarations[id.index()].parameters;
                for ((_, variance), needed) in parameters.iter_mut().zip(needed) {
                    if *variance != needed {
                        *variance = needed;
                        changed = true;
                    }
                }
            }
        }
    }
}

/// The variance of each parameter, given the present variance of the types in the body.
fn needed_variances(program: &Program, id: DeclId) -> Vec<Variance> {
    let declaration = &program.declarations[id.index()];
    let mut needed: Vec<Variance> =
        declaration.parameters.iter().map(|&(_, variance)| variance).collect();
    if needed.is_empty() {
        return needed;
    }

    // Each type that is still to be searched, with the variance of its place.
    let mut pending = Vec::new();
    if let Some(manifest) = declaration.manifest {
        pending.push((manifest, Variance::POSITIVE));
    }
    for component in &declaration.components {
        let place = if component.mutable { Variance::BOTH } else { Variance::POSITIVE };
        pending.extend(component.types.iter().map(|&ty| (ty, place)));
        // An index is equal to its parameter in every value, so neither may vary.
        let indices = component.indices.map_or(&[][..], |indices| program.ty(indices).args);
        for ((level, &index), variance) in (0..).zip(indices).zip(&mut needed) {
            if program.ty(index).head != Head::Var(level) {
                *variance = Variance::BOTH;
                pending.push((index, Variance::BOTH));
            }
        }
    }

    let mut seen = FxHashSet::default();
    while let Some((ty, place)) = pending.pop() {
        if !seen.insert((ty, place)) {
            continue;
        }
        let node = program.ty(ty);
        if let Head::Var(level) = node.head
            && let Some(variance) = needed.get_mut(level as usize)
        {
            *variance = Variance {
                positive: variance.positive || place.positive,
                negative: variance.negative || place.negative,
            };
        }
        for (position, &arg) in node.args.iter().enumerate() {
            pending.push((arg, place.then(program.variance_of(node.head, position))));
        }
    }
    needed
}
