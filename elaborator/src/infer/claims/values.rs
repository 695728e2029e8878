//! Proves that a name has a type which someone else has stated.

use crate::graph::{Clash, GraphType, Scheme};
use crate::infer::Inference;
use typecert_kernel::{Rule, StepId, TermId};

impl Inference<'_> {
    /// A step that gives the type `claimed` to the name `term`, whose scheme this is.
    pub(super) fn prove_has_type(
        &mut self,
        term: TermId,
        scheme: &Scheme,
        claimed: GraphType,
    ) -> Result<StepId, Clash> {
        let instance = self.graph.instantiate(scheme);
        if self.graph.is_quantified(claimed) && !self.system.is_impredicative() {
            let quantifiers = self.graph.quantifiers(claimed);
            if !quantifiers.names.is_empty() {
                // The scheme's variables may have to stand for those that the claim quantifies, so
                // it is instantiated again once those exist.
                let outside = self.mark();
                let body = self.at_rigid_variables(&quantifiers);
                let outcome = self.prove_has_type(term, scheme, body);
                self.restore(outside);
                let premise = outcome?;
                return Ok(self.step(Rule::Generalise, term, [premise], &[claimed]));
            }
        }
        let typed = self.use_of_name(term, &instance.args);
        if self.needs_instance_proof(instance.ty, claimed) {
            let proof = self.instance_proof(instance.ty, claimed)?;
            return Ok(self.subsumed(term, typed, proof).step);
        }
        self.graph.unify(instance.ty, claimed)?;
        Ok(typed.step)
    }
}
