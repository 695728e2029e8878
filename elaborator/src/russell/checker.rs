//! What the checker knows of a program's variables, and the limit on its work.

use super::tree::{MAX_NESTING, Numbering, Tree, Variable};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use typecert_syntax::{Diagnostic, Result};

/// The most steps for one program. Substitution copies expressions into signatures, so they can
/// grow exponentially.
const MAX_WORK: usize = 2_000_000;
/// How deeply a signature may nest, once expressions have been put into it.
const MAX_DEPTH: usize = 2 * MAX_NESTING;

/// An expression that has been checked.
pub(super) struct Checked {
    /// Its signature.
    pub signature: Tree,
    /// Its translation into system `f`.
    pub text: String,
}

/// The state of checking one program. Variables are known by their numbers, and no two binders have
/// one number, so nothing ever has to go out of scope.
#[derive(Default)]
pub(super) struct Checker {
    /// Makes the variables of new signatures.
    pub numbering: Numbering,
    /// Each variable's signature.
    pub signatures: FxHashMap<usize, Tree>,
    /// Each variable's name in the translation.
    pub names: FxHashMap<usize, String>,
    /// The expression that a variable names, unless it is a parameter.
    pub values: FxHashMap<usize, Tree>,
    /// By its number, the declaration that each `image` becomes, without the word `type`.
    pub images: BTreeMap<usize, String>,
    work: usize,
}

impl Checker {
    /// A checker that goes on from the parser's numbering.
    pub(super) fn new(numbering: Numbering) -> Checker {
        Checker { numbering, ..Checker::default() }
    }

    /// Gives a variable its signature, and a name in the translation if it has none.
    pub(super) fn declare(&mut self, variable: &Variable, signature: Tree) {
        self.signatures.insert(variable.number, signature);
        self.names.entry(variable.number).or_insert_with(|| {
            let letters: String = variable.name.chars().filter(char::is_ascii_alphabetic).collect();
            format!("{}_{}", letters.to_ascii_lowercase(), variable.number)
        });
    }

    /// Counts one step, which is taken `depth` deep in a signature.
    pub(super) fn spend(&mut self, depth: usize) -> Result<()> {
        self.work += 1;
        if self.work > MAX_WORK || depth > MAX_DEPTH {
            return Err(Diagnostic::limit("the signatures here grow too large"));
        }
        Ok(())
    }
}
