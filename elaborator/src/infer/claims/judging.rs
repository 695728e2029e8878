//! Judges the claimed type of one value against its inferred type.

use crate::findings::{Finding, Verdict};
use crate::graph::{Clash, GraphType, OUTERMOST, Scheme, Shape};
use crate::infer::Inference;
use crate::infer::weak::Deadline;
use rustc_hash::FxHashMap;
use typecert_kernel::{Head, Name, StepId, System, TermId, TypeId};
use typecert_syntax::Tables;

/// The program's weak variables as they were before any claim fixed them.
#[derive(Default)]
pub(super) struct WeakVariables {
    all: Vec<GraphType>,
    /// The values that have any, by their types.
    exports: FxHashMap<GraphType, WeakExport>,
    /// For each, which of the program's types are too new for it.
    deadlines: FxHashMap<GraphType, Vec<Deadline>>,
}

/// A value of the program.
pub(super) struct Defined {
    /// The term that exports it. A member of a module has none, and its claim needs no step.
    pub term: Option<TermId>,
    /// Its inferred scheme.
    pub scheme: Scheme,
}

/// Why a claim is wrong.
enum Refutation {
    Clash(Clash),
    /// It would fix a weak variable at this type, which is declared after the variable.
    LaterType(GraphType),
}

/// An export with weak variables in its type.
struct WeakExport {
    variables: Vec<GraphType>,
    /// Its type as text.
    text: String,
}

impl Inference<'_> {
    /// Those of the values that have these types.
    pub(super) fn weak_variables(&mut self, types: &[GraphType]) -> WeakVariables {
        let mut weak = WeakVariables::default();
        for &ty in types {
            let variables = self.graph.unknowns_in(&[ty]);
            if variables.is_empty() {
                continue;
            }
            for &unknown in &variables {
                if !weak.all.contains(&unknown) {
                    weak.all.push(unknown);
                }
            }
            let [text] = self.describe_with_weak([ty], &weak.all);
            weak.exports.insert(ty, WeakExport { variables, text });
        }
        if self.system == System::Ocaml {
            for item in &self.weak_items {
                for unknown in self.graph.unknowns_in(&item.unknowns) {
                    weak.deadlines.entry(unknown).or_default().push(item.deadline);
                }
            }
        }
        weak
    }

    /// A claimed type as text. `names` are those of its variables.
    pub(super) fn describe_claim(&mut self, written: TypeId, names: &[Name]) -> String {
        let outside = self.mark();
        let step_count = self.steps.all.len();
        let variables = self.rigid_variables(names);
        let claimed = self.graph.import(written, &variables);
        let [text] = self.describe([claimed]);
        self.restore(outside);
        self.steps.all.truncate(step_count);
        text
    }

    /// Fills in the finding on the claim that a value has a written type, whose variables have
    /// these `names`. Returns the step that proves a valid claim on an export.
    pub(super) fn judge(
        &mut self,
        value: &Defined,
        written: TypeId,
        names: &[Name],
        weak: &WeakVariables,
        finding: &mut Finding,
    ) -> typecert_syntax::Result<Option<StepId>> {
        let outside = self.mark();
        let step_count = self.steps.all.len();
        let variables = self.rigid_variables(names);
        let claimed = self.graph.import(written, &variables);
        let &Defined { term, scheme: ref inferred } = value;
        let proof = match self.try_claim(term, inferred, claimed, weak) {
            Ok(()) => self.prove_value(term, inferred, claimed).ok(),
            Err(refutation) => {
                if let Refutation::Clash(clash) = refutation {
                    self.decline_if_unsupported(clash)?;
                }
                finding.reason = self.reason_for(claimed, refutation);
                self.steps.all.truncate(step_count);
                None
            }
        };
        self.restore(outside);

        if proof.is_some() {
            let is_exact = self.is_as_general(written, names.len(), inferred)
                && self.keeps_weak_variables(inferred.ty, weak);
            finding.verdict = if is_exact { Verdict::Exact } else { Verdict::Specialised };
        }
        if finding.verdict != Verdict::Exact {
            let inferred = self.floated_without_proof(inferred.ty);
            let [claimed] = self.describe([claimed]);
            let [inferred] = self.describe([inferred]);
            finding.claimed = Some(claimed);
            finding.inferred = match weak.exports.get(&value.scheme.ty) {
                Some(export) => Some(export.text.clone()),
                None => Some(inferred),
            };
        }
        Ok(proof.flatten())
    }

    fn prove_value(
        &mut self,
        term: Option<TermId>,
        scheme: &Scheme,
        claimed: GraphType,
    ) -> Result<Option<StepId>, Clash> {
        if let Some(term) = term {
            return self.prove_has_type(term, scheme, claimed).map(Some);
        }
        let instance = self.graph.instantiate(scheme);
        self.graph.unify(instance.ty, claimed)?;
        Ok(None)
    }

    /// Tries a claim on a copy of the inferred type, since a wrong one must not fix weak variables.
    /// It leaves no step behind.
    fn try_claim(
        &mut self,
        term: Option<TermId>,
        inferred: &Scheme,
        claimed: GraphType,
        weak: &WeakVariables,
    ) -> Result<(), Refutation> {
        let outside = self.mark();
        let step_count = self.steps.all.len();
        let ty = self.graph.trial_copy(inferred.ty);
        let originals = self.graph.unknowns_in(&[inferred.ty]);
        let copies = self.graph.unknowns_in(&[ty]);
        let copy = Scheme { ty, variables: inferred.variables.clone() };
        let outcome = self.prove_value(term, &copy, claimed);
        self.steps.all.truncate(step_count);
        self.restore(outside);
        outcome.map_err(Refutation::Clash)?;
        for (original, solution) in originals.into_iter().zip(copies) {
            let Some(deadlines) = weak.deadlines.get(&original) else { continue };
            let is_too_new =
                |tables: &Tables, id| deadlines.iter().any(|deadline| deadline.bars(tables, id));
            if let Some((_, later)) = self.first_needed(&[solution], is_too_new) {
                return Err(Refutation::LaterType(later));
            }
        }
        Ok(())
    }

    /// A type as an export's claim would show it.
    fn floated_without_proof(&mut self, ty: GraphType) -> GraphType {
        let step_count = self.steps.all.len();
        let floated = self.floated(ty, &mut Vec::new());
        self.steps.all.truncate(step_count);
        floated.ty
    }

    /// Says where a wrong claim parts from the inferred type. The whole claim is described along
    /// with its parts, so that their variables get the names that they have in it.
    fn reason_for(&mut self, claimed: GraphType, refutation: Refutation) -> Option<String> {
        let clash = match refutation {
            Refutation::Clash(clash) => clash,
            Refutation::LaterType(later) => {
                let [_, later] = self.describe([claimed, later]);
                return Some(format!(
                    "the claim has `{later}` for a weak variable, but that type is declared later"
                ));
            }
        };
        match clash {
            Clash::Escapes { unknown, rigid } if self.graph.level_of(unknown) == OUTERMOST => {
                let [_, rigid] = self.describe([claimed, rigid]);
                Some(format!(
                    "the claim has `{rigid}` where the value restriction leaves a weak variable"
                ))
            }
            Clash::Differ { left, right } => {
                let [_, needed, in_claim] = self.describe([claimed, left, right]);
                Some(format!("the claim has `{in_claim}` where `{needed}` is needed"))
            }
            _ => self.explain(claimed, claimed, clash).cause,
        }
    }

    /// Whether the inferred type is an instance of a written one that has this many variables.
    fn is_as_general(&mut self, written: TypeId, variable_count: usize, inferred: &Scheme) -> bool {
        if self.system == System::Ocaml {
            let claimed = Scheme {
                ty: self.graph.template(written),
                variables: self.graph.parameters(variable_count),
            };
            let inferred = Scheme {
                ty: self.graph.trial_copy(inferred.ty),
                variables: inferred.variables.clone(),
            };
            return self.graph.require_instance(&claimed, &inferred).is_ok();
        }
        let outside = self.mark();
        let step_count = self.steps.all.len();
        let variables = self.graph.parameters(variable_count);
        let name = self.inferred_binder();
        let claimed = Scheme { ty: self.graph.template(written), variables };
        let claimed = self.graph.close(&claimed, name);
        let inferred = self.graph.close(inferred, name);
        let inferred = self.graph.trial_copy(inferred);

        // The quantifiers that floating takes out must still be arbitrary, so they become rigid.
        let scope = self.open_scope();
        let mut floated_unknowns = Vec::new();
        let inferred = self.floated(inferred, &mut floated_unknowns).ty;
        for unknown in floated_unknowns {
            let variable = self.rigid_variable(scope, name);
            self.graph.respell(unknown, variable);
        }
        // In System F a claim is valid only if it equals the inferred type.
        let is_as_general =
            self.system.is_impredicative() || self.instance_proof(claimed, inferred).is_ok();
        self.steps.all.truncate(step_count);
        self.restore(outside);
        is_as_general
    }

    /// Whether the claims have left each weak variable of an export weak, and apart from all
    /// others.
    fn keeps_weak_variables(&mut self, ty: GraphType, weak: &WeakVariables) -> bool {
        let Some(export) = weak.exports.get(&ty) else { return true };
        for &variable in &export.variables {
            let shape = self.graph.shape(variable);
            if !matches!(shape, Shape::Applied(Head::Weak(_))) {
                return false;
            }
            let sharers = weak.all.iter().filter(|&&unknown| self.graph.shape(unknown) == shape);
            if sharers.count() != 1 {
                return false;
            }
        }
        true
    }
}
