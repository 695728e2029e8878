//! Odersky and Läufer's algorithm MGI: the most general way to make one scheme an instance of
//! another. `left ≤ right` says that `right` is an instance of `left`.

use crate::graph::{Arrow, Clash, GraphType, Instance, Quantifiers};
use crate::infer::Inference;
use crate::infer::errors::Subject;
use crate::infer::typing::{Inferred, Typed, placeholders};
use typecert_kernel::{Head, Rule, StepId, TermId};
use typecert_syntax::{Result, deeper};

impl Inference<'_> {
    /// Gives a typed term an instance of its type. Without quantifiers, that is unification.
    pub(in crate::infer) fn subsume(
        &mut self,
        term: TermId,
        found: Inferred,
        expected: GraphType,
    ) -> Result<Typed> {
        if !self.needs_instance_proof(found.ty, expected) {
            self.expect(term, found.ty, expected)?;
            return Ok(found.typed);
        }
        match self.instance_proof(found.ty, expected) {
            Ok(proof) => Ok(self.subsumed(term, found.typed, proof)),
            Err(clash) => Err(self.mismatch(Subject::Expression(term), found.ty, expected, clash)),
        }
    }

    /// Whether a term of type `found` may have the type `expected` without their being equal. In
    /// System F it never may, since there instantiation is written out.
    pub(in crate::infer) fn needs_instance_proof(
        &mut self,
        found: GraphType,
        expected: GraphType,
    ) -> bool {
        !self.system.is_impredicative()
            && (self.graph.is_quantified(found) || self.graph.is_quantified(expected))
    }

    /// Concludes a term at the instance of its type that `proof` shows.
    pub(in crate::infer) fn subsumed(
        &mut self,
        term: TermId,
        typed: Typed,
        proof: StepId,
    ) -> Typed {
        let step = self.step(Rule::Subsume, term, [typed.step, proof], &[]);
        Typed { step, expansiveness: typed.expansiveness }
    }

    /// A step that concludes `left ≤ right`.
    pub(in crate::infer) fn instance_proof(
        &mut self,
        left: GraphType,
        right: GraphType,
    ) -> Result<StepId, Clash> {
        if !self.graph.is_quantified(left) && !self.graph.is_quantified(right) {
            self.graph.unify(left, right)?;
            return Ok(self.instance_same(left));
        }
        deeper(|| {
            let left_head = self.graph.head(left);
            let right_head = self.graph.head(right);
            if self.graph.is_spent() {
                return Err(Clash::Differ { left, right });
            }
            match (left_head, right_head) {
                // The right's variables come first, so that the left's may stand for them.
                (_, Some(Head::Forall(_))) => self.prove_right_scheme(left, right),
                (Some(Head::Forall(_)), _) => self.prove_left_scheme(left, right),
                (None | Some(Head::ARROW), None | Some(Head::ARROW)) => {
                    self.prove_arrows(left, right)
                }
                _ => Err(Clash::Differ { left, right }),
            }
        })
    }

    /// `left ≤ forall 'a. t` holds if `left ≤ t` does with `'a` rigid.
    fn prove_right_scheme(&mut self, left: GraphType, right: GraphType) -> Result<StepId, Clash> {
        let outside = self.mark();
        let quantifiers = self.graph.quantifiers(right);
        let body = self.at_rigid_variables(&quantifiers);
        // A caller may go on after a clash, so the context is restored before one is returned.
        let outcome = self.instance_proof(left, body);
        self.restore(outside);
        let premise = outcome?;
        Ok(self.instance_step(Rule::InstRight, &[premise], &[right]))
    }

    /// `forall 'a. t ≤ right` holds if `t ≤ right` does at some type for `'a`.
    fn prove_left_scheme(&mut self, left: GraphType, right: GraphType) -> Result<StepId, Clash> {
        let instance = self.at_unknowns(left);
        let premise = self.instance_proof(instance.ty, right)?;
        Ok(self.instance_left(left, &instance.args, premise))
    }

    /// Arrows are contravariant in their parameters, and covariant in their results.
    fn prove_arrows(&mut self, left: GraphType, right: GraphType) -> Result<StepId, Clash> {
        let differ = Clash::Differ { left, right };
        let left = self.as_arrow(left).ok_or(differ)?;
        let right = self.as_arrow(right).ok_or(differ)?;
        let parameters = self.instance_proof(right.parameter, left.parameter)?;
        let results = self.instance_proof(left.result, right.result)?;
        Ok(self.instance_step(Rule::InstArrow, &[parameters, results], &[]))
    }

    /// Writes a step about types, which has no term.
    pub(super) fn instance_step(
        &mut self,
        rule: Rule,
        premises: &[StepId],
        types: &[GraphType],
    ) -> StepId {
        self.steps.add(rule, None, premises, placeholders(types))
    }

    /// The step `ty ≤ ty`.
    pub(in crate::infer) fn instance_same(&mut self, ty: GraphType) -> StepId {
        self.instance_step(Rule::InstSame, &[], &[ty])
    }

    /// The step for a scheme on the left whose leading variables become `args`. The premise is
    /// about its body at those.
    pub(in crate::infer) fn instance_left(
        &mut self,
        scheme: GraphType,
        args: &[GraphType],
        premise: StepId,
    ) -> StepId {
        let types = [&[scheme], args].concat();
        self.instance_step(Rule::InstLeft, &[premise], &types)
    }

    /// The body of a scheme at new unknowns for its leading variables.
    pub(super) fn at_unknowns(&mut self, scheme: GraphType) -> Instance {
        let quantifiers = self.graph.quantifiers(scheme);
        let args = self.graph.unknowns(quantifiers.names.len());
        let ty = self.graph.open(quantifiers.body, &args);
        Instance { ty, args }
    }

    /// Enters a scope with a rigid variable for each quantifier, and returns the body at those.
    pub(in crate::infer) fn at_rigid_variables(&mut self, quantifiers: &Quantifiers) -> GraphType {
        let variables = self.rigid_variables(&quantifiers.names);
        self.graph.open(quantifiers.body, &variables)
    }

    /// The sides of a type that is an arrow, or is an unknown and so can become one.
    pub(super) fn as_arrow(&mut self, ty: GraphType) -> Option<Arrow> {
        if let Some(sides) = self.graph.args_under(ty, Head::ARROW) {
            return Some(Arrow::of(&sides));
        }
        let parameter = self.graph.unknown();
        let result = self.graph.unknown();
        let arrow = self.graph.arrow(parameter, result);
        self.graph.unify(ty, arrow).ok()?;
        Some(Arrow { parameter, result })
    }
}
