//! The claims, and the final types of all steps.

use super::Inference;
use crate::graph::T;
use typecert_kernel::{Certificate, Claim, Export, Head, Name, Rule, StepId, TypeId};
use typecert_syntax::{Result, next_id};

impl Inference<'_> {
    pub(super) fn finish(mut self, mut claims: Vec<Claim>) -> Result<Certificate> {
        self.graph.within_budget()?;
        // How many type variables are in scope after each step that makes a context.
        let mut depths: Vec<u32> = Vec::with_capacity(self.steps.all.len());
        let mut first_variables: Vec<u32> = Vec::with_capacity(self.steps.all.len());
        for step in &self.steps.all {
            let outside = step.context.map_or(0, |context| depths[context.index()]);
            first_variables.push(outside);
            depths.push(outside + if step.rule == Rule::Fresh { step.numbers[0] } else { 0 });
        }
        // Nothing constrains an unknown that is left, so any type will do for it.
        let mut leaf = |_: T, variable: Option<(StepId, u32)>| {
            variable.map_or(Head::Product, |(scope, index)| {
                Head::Var(first_variables[scope.index()] + index)
            })
        };
        for ty in self.steps.all.iter_mut().flat_map(|step| &mut step.types) {
            *ty = self.graph.export(T(ty.0), &mut leaf);
        }
        let moved = self.steps.drop_empty_contexts();
        let follow = |step: &mut StepId| *step = moved[step.index()].unwrap_or(*step);
        for claim in &mut claims {
            match claim {
                Claim::Program(step) => *step = step.and_then(|step| moved[step.index()]),
                Claim::Value { step, .. } | Claim::Instance { step, .. } => follow(step),
                Claim::Compared { .. } | Claim::Unifies { .. } => {}
                Claim::Isomorphic { forward, backward, .. } => {
                    [forward, backward].into_iter().for_each(follow)
                }
            }
        }
        Ok(Certificate {
            program: self.graph.tables.program,
            comparisons: Vec::new(),
            steps: self.steps.all,
            claims,
        })
    }

    /// Claims each exported value's scheme. The unknowns left in these become weak variables.
    pub(crate) fn claim_exports(&mut self, claims: &mut Vec<Claim>) {
        let (scope, unnamed, mut weak) = (self.steps.fresh(0), self.graph.tables.name("_"), 0);
        for n in 0..self.graph.tables.program.exports.len() {
            let (Export::Value(term) | Export::External { term, .. }) =
                self.graph.tables.program.exports[n]
            else {
                continue;
            };
            let (rule, scheme) = self.scheme_of(term);
            let parameters = self.graph.parameters(scheme.variables.len());
            let mut ty = self.graph.replace(scheme.ty, &scheme.variables, &parameters);
            let (mut step, mut variables) =
                (self.step(rule, term, [], &parameters), parameters.len());
            (step, ty) = self.as_in_ml(term, (step, ty), &mut variables);
            let ty: TypeId = self.graph.export(ty, &mut |_, _| {
                weak += 1;
                Head::Weak(weak - 1)
            });
            let mut names: Vec<Name> = scheme
                .variables
                .iter()
                .map(|variable| *self.graph.given_names.get(variable).unwrap_or(&unnamed))
                .collect();
            names.truncate(
                names.iter().rposition(|&name| name != unnamed).map_or(0, |last| last + 1),
            );
            let count = &mut self.steps.all[scope.index()].numbers[0];
            *count = next_id(&self.graph.parameters(variables)).max(*count);
            claims.push(Claim::Value { term, ty, names, step });
        }
    }
}
