//! Infers the variance of declarations' parameters from where they occur.

use crate::Tables;
use rustc_hash::FxHashSet;
use typecert_kernel::{DeclId, Head, System, TypeId, Variance};

impl Tables {
    /// Raises the variance of these declarations' parameters until it covers their bodies.
    pub(crate) fn settle_variance(&mut self, group: &[DeclId]) {
        let mut changed = true;
        while changed {
            changed = false;
            for &id in group {
                let needed = needed_variances(self, id);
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
fn needed_variances(tables: &mut Tables, id: DeclId) -> Vec<Variance> {
    let program = &tables.program;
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
        let node = tables.owned_node(ty);
        if let Head::Var(level) = node.head
            && let Some(variance) = needed.get_mut(level as usize)
        {
            *variance = Variance {
                positive: variance.positive || place.positive,
                negative: variance.negative || place.negative,
            };
        }
        // A GADT can tell `'a t` from `'b t` even if `t` ignores its parameter, unless `t` abbreviates.
        let is_fixed = place == Variance::BOTH && tables.program.system == System::Ocaml;
        if is_fixed && let Some(body) = forgetful_body(tables, node.head) {
            pending.push((tables.substitute(body, &node.args), place));
            continue;
        }
        for (position, &arg) in node.args.iter().enumerate() {
            let inner = tables.program.variance_of(node.head, position);
            pending.push((arg, if is_fixed { place } else { place.then(inner) }));
        }
    }
    needed
}

/// The body of an abbreviation that may not mention all its parameters.
fn forgetful_body(tables: &Tables, head: Head) -> Option<TypeId> {
    let Head::Con(id) = head else { return None };
    let declaration = tables.declaration(id);
    let may_forget = declaration.parameters.iter().any(|&(_, own)| own == Variance::NEITHER);
    declaration.expansion().filter(|_| may_forget)
}
