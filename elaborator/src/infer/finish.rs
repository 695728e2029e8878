//! Makes the certificate, by giving every step its final types.

use super::Inference;
use crate::graph::{GraphType, Leaf};
use typecert_kernel::{Certificate, Claim, Head, Rule, StepId, StepRows};
use typecert_syntax::Result;

impl Inference<'_> {
    /// The certificate of these claims. Its program has no terms, since the caller holds them.
    pub(super) fn finish(mut self, mut claims: Vec<Claim>) -> Result<Certificate> {
        self.graph.within_budget()?;
        self.graph.finish_local_rows();
        self.write_final_types();
        self.graph.require_cycles_written()?;
        let moved = self.steps.drop_empty_contexts();
        for claim in &mut claims {
            renumber_steps(claim, &moved);
        }
        Ok(Certificate {
            program: self.graph.tables.program,
            comparisons: Vec::new(),
            steps: self.steps.all,
            claims,
        })
    }

    fn write_final_types(&mut self) {
        let variables_before = variables_before(&self.steps.all);
        let mut write_leaf = |leaf: Leaf| match leaf {
            // Nothing constrains an unknown that is left, so any type will do, and it gets `unit`.
            Leaf::Unknown(_) => Head::Product,
            Leaf::Variable { scope, index, .. } => {
                Head::Var(variables_before[scope.index()] + index)
            }
        };
        for ty in self.steps.all.types_mut() {
            *ty = self.graph.export(GraphType::of_placeholder(*ty), &mut write_leaf);
        }
    }
}

/// For each step, how many type variables its context has. The kernel numbers variables from the
/// outside, so for a `Fresh` step this is the number of its first variable.
fn variables_before(steps: &StepRows) -> Vec<u32> {
    let mut before = Vec::with_capacity(steps.len());
    let mut after: Vec<u32> = Vec::with_capacity(steps.len());
    for step in steps.iter() {
        let in_context = step.context.map_or(0, |context| after[context.index()]);
        let added = if step.rule == Rule::Fresh { step.numbers[0] } else { 0 };
        before.push(in_context);
        after.push(in_context + added);
    }
    before
}

/// Points a claim at the steps that its own have become.
fn renumber_steps(claim: &mut Claim, moved: &[Option<StepId>]) {
    let renumbered = |step: StepId| moved[step.index()].unwrap_or(step);
    match claim {
        Claim::Program(context) => *context = context.and_then(|step| moved[step.index()]),
        Claim::Value { step, .. } | Claim::Instance { step, .. } => *step = renumbered(*step),
        Claim::Isomorphic { forward, backward, .. } => {
            *forward = renumbered(*forward);
            *backward = renumbered(*backward);
        }
        Claim::Compared { .. }
        | Claim::Unifies { .. }
        | Claim::Signature { .. }
        | Claim::Member { .. }
        | Claim::Matches(_) => {}
    }
}
