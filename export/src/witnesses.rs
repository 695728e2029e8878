//! The witnesses of a theorem's isomorphisms, and the types at which each uses its argument.

use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};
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
fn schemes(steps: Derivation, witness: Witness) -> Vec<(Name, Vec<u32>)> {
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
        pending.extend(node.args);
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
fn instances(steps: Derivation, witness: Witness) -> Vec<(u32, TypeId)> {
    let schemes: FxHashMap<Name, Vec<u32>> = schemes(steps, witness).into_iter().collect();
    let mut found = Vec::new();
    let mut pending = vec![witness.body];
    while let Some(id) = pending.pop() {
        let step = steps.step(id);
        pending.extend(step.premises.iter().rev());
        if step.rule == Rule::Variable
            && let Form::Variable(used) = steps.form(id)
            && let Some(levels) = schemes.get(used)
        {
            found.extend(levels.iter().copied().zip(step.types.iter().copied()));
        }
    }
    found
}

/// What one variable of a witness's argument becomes.
#[derive(Default)]
pub(crate) struct Images {
    /// The variables of the claim at which the witness uses it.
    pub levels: BTreeSet<u32>,
    /// It is a row's variable, which has no name that the user wrote.
    pub is_of_row: bool,
    /// How many uses are at a variable that a `let` generalises, and so may be at any type.
    hidden: usize,
}

impl Images {
    /// Whether one instance of the argument may not serve.
    pub fn are_several(&self) -> bool {
        self.levels.len() + self.hidden > 1
    }
}

/// For the forward witness and the backward one: what becomes of each variable of the claim that it
/// instantiates, by level. Where variables are constants, there are none.
pub(crate) fn images(steps: Derivation, isomorphism: &Isomorphism) -> [BTreeMap<u32, Images>; 2] {
    let [forward, backward] = isomorphism.witnesses;
    let variable_count = isomorphism.types.names.len();
    [
        images_in(steps, forward, steps.ty(backward.body), variable_count),
        images_in(steps, backward, steps.ty(forward.body), variable_count),
    ]
}

/// `from` is the argument's type in the variables of the claim, which has `variable_count` of them.
fn images_in(
    steps: Derivation,
    witness: Witness,
    from: Ty,
    variable_count: usize,
) -> BTreeMap<u32, Images> {
    // The parameter's type is `from` with new variables, which are in the same order.
    let depth = steps.depth(witness.body);
    let quantified = levels(steps, steps.ty(witness.parameter), depth);
    let originals: FxHashMap<u32, u32> =
        quantified.into_iter().zip(levels(steps, from, 0)).collect();

    let mut all: BTreeMap<u32, Images> = BTreeMap::new();
    for (level, ty) in instances(steps, witness) {
        let Some(&original) = originals.get(&level) else { continue };
        // A witness has an inverse, so it chooses more than a variable only where any type would do.
        // For a row's variable it chooses that row, with another variable.
        let program = &steps.0.certificate().program;
        let row_variable = program.ty(ty).row_variable();
        let Head::Var(image) = program.ty(row_variable.unwrap_or(ty)).head else {
            continue;
        };
        let images = all.entry(original).or_default();
        images.is_of_row |= row_variable.is_some();
        if image < depth && (image as usize) < variable_count {
            images.levels.insert(image);
        } else {
            images.hidden += 1;
        }
    }
    all
}
