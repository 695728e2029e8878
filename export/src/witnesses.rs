//! The witnesses of a theorem's isomorphisms, and the types at which each uses its argument.

use rustc_hash::FxHashSet;
use typecert_certs::witness::{Derivation, Witness};
use typecert_kernel::{Claim, Form, Head, Judgement, Name, Pair, Rule, Theorem, Ty, TypeId};

/// Two types, and the functions between them.
pub(crate) struct Isomorphism<'a> {
    pub types: &'a Pair,
    /// The forward function, and then the backward one.
    pub witnesses: [Witness; 2],
}

/// The first isomorphism that a theorem claims.
pub(crate) fn first_isomorphism(theorem: &Theorem) -> Option<Isomorphism<'_>> {
    let steps = Derivation(theorem);
    theorem.certificate().claims.iter().find_map(|claim| match claim {
        Claim::Isomorphic { types, forward, backward } => {
            let witnesses = [steps.witness(*forward), steps.witness(*backward)];
            Some(Isomorphism { types, witnesses })
        }
        _ => None,
    })
}

/// For each variable that a witness's parameter binds, the levels that its scheme quantifies.
pub(crate) fn schemes(steps: Derivation, witness: Witness) -> Vec<(Name, Vec<u32>)> {
    let Judgement::Pattern(pattern) = &steps.0.judgements()[witness.parameter.index()] else {
        return Vec::new();
    };
    let depth = steps.depth(witness.body);
    pattern.binds.iter().map(|&(name, ty)| (name, levels(steps, ty, depth))).collect()
}

/// The levels of a type's variables from `least` up, in ascending order.
pub(crate) fn levels(steps: Derivation, ty: Ty, least: u32) -> Vec<u32> {
    let mut levels = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![ty];
    while let Some(ty) = pending.pop() {
        if !seen.insert(ty) {
            continue;
        }
        let node = steps.0.ty(ty);
        pending.extend(&node.args);
        if let Head::Var(level) = node.head
            && level >= least
        {
            levels.push(level);
        }
    }
    levels.sort_unstable();
    levels
}

/// Each level that the parameter quantifies, with each type at which the body uses it.
pub(crate) fn instances(steps: Derivation, witness: Witness) -> Vec<(u32, TypeId)> {
    let schemes = schemes(steps, witness);
    let mut found = Vec::new();
    let mut pending = vec![witness.body];
    while let Some(id) = pending.pop() {
        let step = steps.step(id);
        pending.extend(step.premises.iter().rev());
        if step.rule == Rule::Variable
            && let Form::Variable(used) = steps.form(id)
            && let Some((_, levels)) = schemes.iter().find(|(bound, _)| bound == used)
        {
            found.extend(levels.iter().copied().zip(step.types.iter().copied()));
        }
    }
    found
}
