//! GADTs. `graph/equalities.rs` has what their patterns show, and the rule on ambivalence.
//!
//! The kernel compares types up to the equalities of a step's context. So a cast is needed only
//! where a type crosses into or out of that context: within a pattern, and on the body under it.

mod patterns;

use super::Inference;
use super::errors::Subject;
use super::ml::Declared;
use super::typing::Expansiveness::Nonexpansive;
use super::typing::Typed;
use crate::graph::{Args, GraphType};
use rustc_hash::FxHashSet;
use typecert_kernel::{Declaration, Form, Name, Rule, TermId};
use typecert_syntax::Result;

/// What inference has to remember for GADTs. It is empty for a program that has none.
#[derive(Default)]
pub(super) struct GadtState {
    /// The names of their constructors.
    constructors: FxHashSet<Name>,
    /// How many equalities were in force before the pattern that is being typed.
    outside_count: usize,
    /// The types that the innermost constructor of that pattern hides, and nothing determines.
    existentials: Args,
}

impl GadtState {
    pub fn note_constructors(&mut self, declaration: &Declaration) {
        let generalised = declaration.components.iter().filter(|own| own.indices.is_some());
        self.constructors.extend(generalised.map(|own| own.name));
    }
}

impl Inference<'_> {
    /// The indices of a constructor at some types for its parameters and for those that it hides.
    fn indices(&mut self, declared: &Declared, position: usize) -> Args {
        let Some(product) = self.component(declared.owner, position).indices else {
            return Args::new();
        };
        let product = self.graph.import(product, &declared.args);
        self.graph.args(product)
    }

    /// Makes the arguments of a type those at which a constructor builds it.
    pub(super) fn require_indices(
        &mut self,
        subject: Subject,
        declared: &Declared,
        position: usize,
    ) -> Result<()> {
        let indices = self.indices(declared, position);
        for (&index, &argument) in indices.iter().zip(&declared.args) {
            if let Err(clash) = self.graph.unify(index, argument) {
                let built = self.graph.named(declared.owner, &indices);
                return Err(self.mismatch(subject, built, declared.ty, clash));
            }
        }
        Ok(())
    }

    /// Types the body or the guard under a pattern, at a type that is spelt as it is outside.
    pub(super) fn under_pattern(
        &mut self,
        pattern: TermId,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let may_show_any = self.graph.has_equalities() && self.may_have_indices(pattern);
        if !may_show_any || *self.form(term) == Form::Unreachable {
            return self.expression(term, expected);
        }
        let inside = self.graph.apart(expected);
        let typed = self.expression(term, inside)?;
        Ok(self.conclude(Rule::Cast, term, &[typed], &[expected], Nonexpansive))
    }
}
