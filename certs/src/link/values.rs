//! Whether a provider proves the types that its user assumes of values. Each must be an instance of
//! the claimed type, and the proofs of that go to the kernel as one small certificate.

use super::bridge::Bridge;
use crate::certify;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use typecert_kernel::{
    AssumptionId, Certificate, Claim, Export, Head, Name, Pair, Rule, Step, StepId, StepRows,
    TermId, TypeId, builtin,
};
use typecert_syntax::{Class, Result, Tables, id_after, next_id};

impl Bridge<'_> {
    /// For each value that the user assumes, whether the provider proves its type.
    pub(super) fn discharge_values(mut self) -> Result<Vec<bool>> {
        let user = self.user.unit.program();
        let types = claimed_types(self.provider.unit.theorem.certificate());
        let mut proved = Vec::new();
        let mut steps = StepRows::default();
        let mut claims = Vec::new();
        for id in (0..next_id(&user.assumptions)).map(AssumptionId) {
            let claim = self.prove(id, &types, &mut steps);
            proved.push(claim.is_some());
            claims.extend(claim);
        }
        if !claims.is_empty() {
            let program = self.provider_tables.program;
            let certificate = Certificate { program, comparisons: Vec::new(), steps, claims };
            certify(certificate, Class::Internal)?;
        }
        Ok(proved)
    }

    /// The claim that an assumed type is an instance of the provider's, if it is one. Its
    /// derivation is added to `steps`.
    fn prove(
        &mut self,
        id: AssumptionId,
        claimed_types: &FxHashMap<TermId, TypeId>,
        steps: &mut StepRows,
    ) -> Option<Claim> {
        let assumption = &self.user.unit.program().assumptions[id.index()];
        // No type says that a function never returns, so no claim proves it.
        if assumption.raises {
            return None;
        }
        let (Export::Value(term) | Export::External { term, .. }) =
            self.provider.offered_value(self.user.text(assumption.name))?
        else {
            return None;
        };
        if !self.user.is_provided_by(id, self.provider) {
            return None;
        }
        let claimed = *claimed_types.get(term)?;
        let claimed = self.provider_tables.expanded(claimed);
        let assumed = self.carry(assumption.ty)?;
        let substitution = matching(&self.provider_tables, claimed, assumed)?;
        Some(derive_instance(&mut self.provider_tables, claimed, assumed, &substitution, steps))
    }
}

/// The type that a certificate claims for each of its exported values.
fn claimed_types(certificate: &Certificate) -> FxHashMap<TermId, TypeId> {
    let mut types = FxHashMap::default();
    for claim in &certificate.claims {
        if let Claim::Value { term, ty, .. } = *claim {
            types.insert(term, ty);
        }
    }
    types
}

/// For each variable of the claimed type, by its level, what to put for it to get the assumed type.
fn matching(tables: &Tables, claimed: TypeId, assumed: TypeId) -> Option<BTreeMap<u32, TypeId>> {
    let mut substitution = BTreeMap::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![(claimed, assumed)];
    while let Some((claimed, assumed)) = pending.pop() {
        if !seen.insert((claimed, assumed)) {
            continue;
        }
        let claimed_node = tables.node(claimed);
        let assumed_node = tables.node(assumed);
        if let Head::Var(level) = claimed_node.head {
            // A variable stands for the same type wherever it occurs.
            let image = *substitution.entry(level).or_insert(assumed);
            if image != assumed {
                return None;
            }
            // In OCaml, it never stands for a quantified type.
            if tables.is_quantified(assumed) {
                return None;
            }
            continue;
        }
        // A substitution changes nothing but variables.
        if claimed_node.head != assumed_node.head {
            return None;
        }
        // Two products of different widths have the same head.
        if claimed_node.args.len() != assumed_node.args.len() {
            return None;
        }
        // Under a quantifier, a variable could capture the bound one.
        if matches!(claimed_node.head, Head::Forall(_)) {
            return None;
        }
        pending.extend(claimed_node.args.iter().copied().zip(assumed_node.args.iter().copied()));
    }
    Some(substitution)
}

/// Derives that `assumed` is an instance of the scheme that quantifies all of `claimed`: it is an
/// instance of itself, and it is what the substitution makes of the scheme.
fn derive_instance(
    tables: &mut Tables,
    claimed: TypeId,
    assumed: TypeId,
    substitution: &BTreeMap<u32, TypeId>,
    steps: &mut StepRows,
) -> Claim {
    // Nobody reads this certificate, so every variable has the same name.
    let quantified: Vec<(u32, Name)> =
        substitution.keys().map(|&level| (level, builtin::ALPHA)).collect();
    let scheme = tables.quantify(claimed, &quantified);
    let variable_count = tables.variables(assumed).into_iter().max().map_or(0, |last| last + 1);

    let context = add_step(steps, Step { numbers: &[variable_count], ..bare(Rule::Fresh) });
    let context = Some(context);
    let same = add_step(steps, Step { context, types: &[assumed], ..bare(Rule::InstSame) });
    let types: Vec<TypeId> = [scheme].into_iter().chain(substitution.values().copied()).collect();
    let premises = &[same];
    let step = add_step(steps, Step { context, premises, types: &types, ..bare(Rule::InstLeft) });

    let names = vec![builtin::ALPHA; variable_count as usize];
    Claim::Instance {
        types: Pair { left: scheme, right: assumed, names },
        solution: Vec::new(),
        step,
    }
}

/// A step with a rule and nothing else.
fn bare(rule: Rule) -> Step<'static> {
    Step { rule, context: None, term: None, premises: &[], types: &[], numbers: &[] }
}

fn add_step(steps: &mut StepRows, step: Step) -> StepId {
    let id = StepId(id_after(steps.len()));
    steps.push(step);
    id
}
