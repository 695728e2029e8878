//! Instantiates the quantifiers that stand to the right of arrows, and proves that it may.
//!
//! Inference puts a quantifier as far inside as it can, so `fun x y -> x` gets
//! `'a -> forall 'b. 'b -> 'a`. An application, or a reader who expects ML's answer, needs it
//! outside.

use crate::graph::{GROUND, GraphType};
use crate::infer::Inference;
use typecert_kernel::{Head, Rule, StepId, System};
use typecert_syntax::deeper;

/// A type with unknowns in place of some of its quantified variables.
pub(in crate::infer) struct Peeled {
    /// What the type has become.
    pub ty: GraphType,
    /// The proof that this is an instance of the original, or none if nothing changed.
    pub proof: Option<StepId>,
}

impl Peeled {
    fn unchanged(ty: GraphType) -> Peeled {
        Peeled { ty, proof: None }
    }
}

impl Inference<'_> {
    /// Instantiates the quantifiers that stand before each of the first `arrows` arrows of a type,
    /// and adds the new unknowns to `unknowns`.
    pub(super) fn peel(
        &mut self,
        ty: GraphType,
        arrows: usize,
        unknowns: &mut Vec<GraphType>,
    ) -> Peeled {
        if arrows == 0 || !self.graph.is_quantified(ty) {
            return Peeled::unchanged(ty);
        }
        deeper(|| {
            let expanded = self.graph.expanded(ty);
            if let Some(Head::Forall(_)) = expanded.head {
                return self.peel_scheme(ty, arrows, unknowns);
            }
            let arrow = self.graph.sides(expanded.ty);
            let result = self.peel(arrow.result, arrows - 1, unknowns);
            let Some(result_proof) = result.proof else { return Peeled::unchanged(ty) };
            let parameter_proof = self.instance_same(arrow.parameter);
            let proof = self.instance_step(Rule::InstArrow, &[parameter_proof, result_proof], &[]);
            Peeled { ty: self.graph.arrow(arrow.parameter, result.ty), proof: Some(proof) }
        })
    }

    /// `peel`, for a type that starts with a quantifier.
    fn peel_scheme(
        &mut self,
        scheme: GraphType,
        arrows: usize,
        unknowns: &mut Vec<GraphType>,
    ) -> Peeled {
        let instance = self.at_unknowns(scheme);
        unknowns.extend(&instance.args);
        let body = self.peel(instance.ty, arrows, unknowns);
        let body_proof = match body.proof {
            Some(proof) => proof,
            None => self.instance_same(instance.ty),
        };
        let proof = self.instance_left(scheme, &instance.args, body_proof);
        Peeled { ty: body.ty, proof: Some(proof) }
    }

    /// The type that `ml` would give, if inference placed every quantifier of this one. It has
    /// unknowns for those quantifiers, which are added to `unknowns`. Any other type is unchanged.
    pub(in crate::infer) fn floated(
        &mut self,
        ty: GraphType,
        unknowns: &mut Vec<GraphType>,
    ) -> Peeled {
        if self.system != System::RankN || self.has_written_binder(ty) {
            return Peeled::unchanged(ty);
        }
        self.peel(ty, usize::MAX, unknowns)
    }

    fn has_written_binder(&mut self, ty: GraphType) -> bool {
        let inferred = Head::Forall(self.inferred_binder());
        for part in self.graph.reachable(&[ty], GROUND) {
            if let Some(head) = self.graph.head(part)
                && head.is_binder()
                && head != inferred
            {
                return true;
            }
        }
        false
    }
}
