//! Where to bind the variables of two types that ML quantifies each on its own.
//!
//! In `('a -> 'a) * ('a -> 'c)` and `('x -> 'x) * ('y -> 'z)`, the witness always takes `'c` to `'z`
//! and nothing else to it. So those two become one implicit parameter. But it takes `'a` to both
//! `'x` and `'y`: these three are *split*, and each coordinate quantifies them for itself.
//!
//! A quantifier goes only over coordinates that all depend on its variable. One over any other
//! could be dropped only by parametricity, which no prover can show of itself.

use super::contents::parameters_of;
use super::normal_forms::Choice;
use super::store::{Renaming, Store};
use super::tree::{Role, Shape, Type, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_syntax::{Result, deeper};

type Variables<'a> = FxHashSet<&'a Variable<'a>>;

/// One of the two types, with variables of its own for the user's names.
pub(super) struct Side<'a> {
    pub variables: Vec<&'a Variable<'a>>,
    pub ty: &'a Type<'a>,
}

/// Both types as the prover will have them. `choices` are those of the witness from left to right.
pub(super) fn place<'a>(
    store: &Store<'a>,
    left: &Side<'a>,
    right: &Side<'a>,
    choices: &[Choice<'a>],
) -> Result<[&'a Type<'a>; 2]> {
    let partners = partners(choices);
    let has_one_partner = |variable: &Variable<'a>| partners[variable].len() == 1;
    let mut split = Variables::default();
    for (&variable, own) in &partners {
        if own.len() > 1 || !own.iter().all(|partner| has_one_partner(partner)) {
            split.insert(variable);
        }
    }

    let is_paired =
        |variable: &Variable<'a>| partners.contains_key(variable) && !split.contains(variable);
    let mut shared = Renaming::default();
    for (&namesake, &variable) in left.variables.iter().zip(&right.variables) {
        if is_paired(variable) {
            shared.extend(partners[variable].iter().map(|&partner| (variable, partner)));
        } else if !is_paired(namesake) {
            // What stays free of these two is within trivial types, where any parameter will do.
            shared.insert(variable, namesake);
        }
    }
    let left = quantify(store, left.ty, &split)?;
    let right = quantify(store, right.ty, &split)?;
    Ok([left, store.rename(right, &shared)?])
}

/// For each variable of either side, those of the other that some coordinate takes it to.
fn partners<'a>(choices: &[Choice<'a>]) -> FxHashMap<&'a Variable<'a>, Variables<'a>> {
    let mut partners: FxHashMap<_, Variables> = FxHashMap::default();
    for &Choice { quantified, chosen } in choices {
        let chosen = chosen.resolved();
        // It is still unknown if the coordinate does not depend on it.
        if !matches!(chosen.role, Role::Unknown(_)) {
            partners.entry(quantified).or_default().insert(chosen);
            partners.entry(chosen).or_default().insert(quantified);
        }
    }
    partners
}

/// Quantifies each split variable before the first function that depends on it, on each way from
/// the root to a coordinate.
fn quantify<'a>(
    store: &Store<'a>,
    ty: &'a Type<'a>,
    split: &Variables<'a>,
) -> Result<&'a Type<'a>> {
    if ty.is_trivial {
        return Ok(ty);
    }
    let (mut common, result) = ty.uncurried();
    if !matches!(result.shape, Shape::Product(_)) {
        common.push(result);
    }
    let mut renaming = Renaming::default();
    let mut bound = Vec::new();
    for variable in dependencies(&common) {
        if split.contains(variable) {
            let own = store.namesake(variable)?;
            renaming.insert(variable, own);
            bound.push(own);
        }
    }
    let renamed = if renaming.is_empty() { ty } else { store.rename(ty, &renaming)? };

    let (parameters, mut body) = renamed.uncurried();
    if let Shape::Product(components) = body.shape {
        let mut quantified = Vec::new();
        for component in components {
            quantified.push(deeper(|| quantify(store, component, split))?);
        }
        body = store.ty(Shape::Product(store.keep_all(&quantified)?))?;
    }
    for parameter in parameters.into_iter().rev() {
        body = store.ty(Shape::Arrow(parameter, body))?;
    }
    store.forall(&bound, body)
}

/// The variables that some types depend on: those that occur outside their trivial parts.
fn dependencies<'a>(types: &[&'a Type<'a>]) -> Vec<&'a Variable<'a>> {
    let mut leaves = Vec::new();
    let mut pending: Vec<_> = types.iter().rev().copied().collect();
    while let Some(ty) = pending.pop() {
        match ty.shape {
            _ if ty.is_trivial => {}
            Shape::Variable(_) | Shape::Opaque(..) => leaves.push(ty),
            shape => pending.extend(shape.parts().into_iter().rev()),
        }
    }
    parameters_of(&leaves)
}
