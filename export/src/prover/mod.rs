//! An isomorphism or an instance as functions that a user of Coq, Agda or Lean can apply.
//!
//! | Stage | In |
//! | --- | --- |
//! | read the types and the witnesses from the theorem | `reading` |
//! | decide where each type variable is bound | `quantifiers` |
//! | reduce each witness, and write in its type arguments | `evaluation`, `normal_forms`, `matching` |
//! | prove each round trip | `proofs` |
//! | write the file | `print` |
//!
//! `isomorphism` and `instance` run the stages, on the trees of `tree`.

mod contents;
mod dialect;
mod evaluation;
mod instance;
mod isomorphism;
mod matching;
mod normal_forms;
mod print;
mod proofs;
mod quantifiers;
mod reading;
mod store;
mod tree;

pub(super) use dialect::Dialect;

use crate::witnesses::Isomorphism;
use store::Store;
use typecert_kernel::{Pair, StepId, Theorem};
use typecert_syntax::{Bump, Result};

/// Both functions of an isomorphism, and a theorem for each round trip.
pub(super) fn isomorphism_file(
    theorem: &Theorem,
    isomorphism: &Isomorphism,
    dialect: Dialect,
    stem: &str,
) -> Result<String> {
    let arena = Bump::new();
    let store = Store::new(&arena);
    let contents = isomorphism::contents(&store, theorem, isomorphism, dialect)?;
    print::file(&contents, dialect, stem)
}

/// The function from a type to its instance. `proof` is the step that relates the two.
pub(super) fn instance_file(
    theorem: &Theorem,
    types: &Pair,
    proof: StepId,
    dialect: Dialect,
    stem: &str,
) -> Result<String> {
    let arena = Bump::new();
    let store = Store::new(&arena);
    let contents = instance::contents(&store, theorem, types, proof)?;
    print::file(&contents, dialect, stem)
}
