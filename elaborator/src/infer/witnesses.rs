//! Typing the witnesses of an isomorphism.

use super::{Inference, Typed};
use crate::graph::{Shape, T};
use rustc_hash::FxHashMap;
use typecert_kernel::{Claim, DeclId, Form, Head, Pair, Rule, StepId, TermId, TypeId};
use typecert_syntax::Result;

#[derive(Clone, Copy, Debug)]
pub struct Witness {
    pub parameter: TermId,
    pub body: TermId,
}

impl Inference<'_> {
    pub(crate) fn isomorphic(
        &mut self,
        types: Pair,
        [forward, backward]: [Witness; 2],
    ) -> Result<Claim> {
        let outside = self.mark();
        self.steps.context = None;
        let variables = self.rigid_variables(&types.names);
        let forward = self.witness(forward, [types.left, types.right], &variables)?;
        let backward = self.witness(backward, [types.right, types.left], &variables)?;
        self.restore(outside);
        Ok(Claim::Isomorphic { types, forward, backward })
    }

    fn witness(
        &mut self,
        Witness { parameter, body }: Witness,
        [from, to]: [TypeId; 2],
        variables: &[T],
    ) -> Result<StepId> {
        let (outside, mut bound) = (self.mark(), Vec::new());
        let pattern = if self.system.has_local_polymorphism() {
            // The kernel orders a scheme's variables by level, so they are made in that order.
            let scope = self.open_scope();
            let unknowns = self.graph.unknowns(variables.len());
            let from = self.graph.import(from, &unknowns);
            let pattern = self.pattern(parameter, from, &mut bound)?;
            self.generalise(
                scope,
                unknowns.into_iter().chain(bound.iter().map(|variable| variable.ty)),
                &[],
            )?;
            pattern
        } else {
            let from = self.graph.import(from, variables);
            self.pattern(parameter, from, &mut bound)?
        };
        self.enter(&[pattern], &bound);
        let to = self.graph.import(to, variables);
        let body = self.expression(body, to)?;
        self.align_instances(pattern);
        self.restore(outside);
        Ok(body.step)
    }

    pub(super) fn map(&mut self, term: TermId, container: DeclId, expected: T) -> Result<Typed> {
        let elements = self.graph.unknowns(2);
        let containers = [0, 1].map(|n| self.graph.named(container, &[elements[n]]));
        let sides = [&elements[..], &containers].map(|sides| self.graph.make(Head::ARROW, sides));
        let ty = self.graph.make(Head::ARROW, &sides);
        self.expect(term, ty, expected)?;
        self.conclude(Rule::Map, term, &[], &elements, true)
    }

    /// Where a use of the parameter leaves a variable open, it follows another use. Provers then
    /// see one instance where one will do.
    fn align_instances(&mut self, pattern: StepId) {
        let mut pairs: Vec<(T, T)> = Vec::new();
        for step in
            self.steps.all[pattern.index()..].iter().filter(|step| step.rule == Rule::Variable)
        {
            if let Some(&Form::Variable(name)) = step.term.map(|term| self.form(term))
                && let Some(binding) = self.in_scope[name.index()]
            {
                pairs.extend(
                    self.bindings[binding]
                        .1
                        .variables
                        .iter()
                        .copied()
                        .zip(step.types.iter().map(|ty| T(ty.0))),
                );
            }
        }
        let (open, fixed): (Vec<_>, Vec<_>) =
            pairs.into_iter().partition(|pair| self.graph.shape(pair.1) == Shape::Unknown);
        let fixed: FxHashMap<T, T> = fixed.into_iter().rev().collect();
        for (variable, unknown) in open {
            if let Some(&image) = fixed.get(&variable) {
                _ = self.graph.unify(unknown, image);
            }
        }
    }
}
