//! Claims the inferred type of each exported value.

use crate::graph::GraphType;
use crate::infer::Inference;
use typecert_kernel::{Claim, Export, Head, Name, StepId, TermId, TypeId};
use typecert_syntax::next_id;

impl Inference<'_> {
    /// The terms that name the program's exported values, in order.
    pub(super) fn exported_values(&self) -> Vec<TermId> {
        let exports = self.graph.tables.program.exports.iter();
        let values = exports.filter_map(|export| match *export {
            Export::Value(term) | Export::External { term, .. } => Some(term),
            _ => None,
        });
        values.collect()
    }

    /// Claims each exported value's scheme. The unknowns left in these become weak variables.
    pub(in crate::infer) fn claim_exports(&mut self, claims: &mut Vec<Claim>) {
        // All the claims share one scope, with as many variables as any of them needs.
        let scope = self.steps.fresh(0);
        let unnamed = self.graph.tables.name("_");
        let mut weak_count = 0;
        for term in self.exported_values() {
            claims.push(self.claim_export(term, scope, unnamed, &mut weak_count));
        }
    }

    /// The claim for one value. Its variables are the parameters of templates, which are written as
    /// the first variables of the context.
    fn claim_export(
        &mut self,
        term: TermId,
        scope: StepId,
        unnamed: Name,
        weak_count: &mut u32,
    ) -> Claim {
        let scheme = self.scheme_of(term);
        let parameters = self.graph.parameters(scheme.variables.len());
        let ty = self.graph.replace(scheme.ty, &scheme.variables, &parameters);
        let mut typed = self.use_of_name(term, &parameters);

        // In rank-n, the quantifiers that inference put inside become further variables of the
        // claim.
        let mut floated_unknowns = Vec::new();
        let floated = self.floated(ty, &mut floated_unknowns);
        let variables = self.graph.parameters(parameters.len() + floated_unknowns.len());
        for (&unknown, &variable) in floated_unknowns.iter().zip(&variables[parameters.len()..]) {
            self.graph.respell(unknown, variable);
        }
        if let Some(proof) = floated.proof {
            typed = self.subsumed(term, typed, proof);
        }
        let variable_count = self.steps.variable_count(scope).max(next_id(&variables));
        self.steps.set_variable_count(scope, variable_count);

        let ty = self.export_with_weak(floated.ty, weak_count);
        let names = self.variable_names(&scheme.variables, unnamed);
        Claim::Value { term, ty, names, step: typed.step }
    }

    /// Writes a type into the table. Each unknown in it becomes the next weak variable.
    pub(in crate::infer) fn export_with_weak(
        &mut self,
        ty: GraphType,
        weak_count: &mut u32,
    ) -> TypeId {
        self.graph.export(ty, &mut |_| {
            let weak = Head::Weak(*weak_count);
            *weak_count += 1;
            weak
        })
    }

    /// What the source calls each variable, up to the last that it names.
    pub(in crate::infer) fn variable_names(
        &self,
        variables: &[GraphType],
        unnamed: Name,
    ) -> Vec<Name> {
        let name_of = |variable| self.graph.given_names.get(variable).copied().unwrap_or(unnamed);
        let mut names: Vec<Name> = variables.iter().map(name_of).collect();
        while names.last() == Some(&unnamed) {
            names.pop();
        }
        names
    }
}
