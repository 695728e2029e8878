//! Judges claimed types against inferred ones, and proves the valid claims.

use crate::findings::{Finding, Verdict};
use crate::graph::{Clash, GraphType, OUTERMOST, Scheme, Shape};
use crate::infer::{Inference, elaborate};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{Certificate, Claim, DeclId, Head, Name, StepId, System, TermId, TypeId};
use typecert_syntax::Result;
use typecert_syntax::lower::{Claimed, Lowered, Subject};

/// One finding for each claim, and a certificate that claims the valid values in the same order.
pub(crate) fn audit(
    lowered: Lowered,
    claimed: Vec<Claimed>,
) -> Result<(Certificate, Vec<Finding>)> {
    let mut findings = Vec::new();
    let certificate = elaborate(lowered, |inference, proved| {
        let weak = inference.weak_variables();
        for claim in claimed {
            let mut finding = Finding::of(&claim);
            match claim.subject {
                Subject::Value { term: Some(term), ty, names } => {
                    if let Some(step) = inference.judge(term, ty, &names, &weak, &mut finding) {
                        proved.push(Claim::Value { term, ty, names, step });
                    }
                }
                Subject::Value { term: None, ty, names } => {
                    finding.verdict = Verdict::Missing;
                    finding.claimed = Some(inference.describe_claim(ty, &names));
                }
                Subject::OtherPrimitive { ty, names, .. } => {
                    finding.claimed = Some(inference.describe_claim(ty, &names));
                }
                _ => {}
            }
            inference.graph.within_budget()?;
            findings.push(finding);
        }
        Ok(())
    })?;
    Ok((certificate, findings))
}

/// The program's weak variables as they were before any claim fixed them.
#[derive(Default)]
struct WeakVariables {
    all: Vec<GraphType>,
    /// The exports that have any.
    exports: FxHashMap<TermId, WeakExport>,
    /// For each, the first of the program's types that are declared too late for it.
    first_later_types: FxHashMap<GraphType, DeclId>,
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
    fn weak_variables(&mut self) -> WeakVariables {
        let mut weak = WeakVariables::default();
        for term in self.exported_values() {
            let ty = self.scheme_of(term).ty;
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
            weak.exports.insert(term, WeakExport { variables, text });
        }
        if self.system == System::Ocaml {
            // These are in the program's order, so the earliest definition decides.
            for (left, first_later_type) in std::mem::take(&mut self.weak_unknowns) {
                for unknown in self.graph.unknowns_in(&[left]) {
                    weak.first_later_types.entry(unknown).or_insert(first_later_type);
                }
            }
        }
        weak
    }

    /// A claimed type as text. `names` are those of its variables.
    fn describe_claim(&mut self, written: TypeId, names: &[Name]) -> String {
        let outside = self.mark();
        let step_count = self.steps.all.len();
        let variables = self.rigid_variables(names);
        let claimed = self.graph.import(written, &variables);
        let [text] = self.describe([claimed]);
        self.restore(outside);
        self.steps.all.truncate(step_count);
        text
    }

    /// Fills in the finding on the claim that the export `term` has a written type, whose variables
    /// have these `names`. Returns the proof of a valid claim.
    fn judge(
        &mut self,
        term: TermId,
        written: TypeId,
        names: &[Name],
        weak: &WeakVariables,
        finding: &mut Finding,
    ) -> Option<StepId> {
        let outside = self.mark();
        let step_count = self.steps.all.len();
        let variables = self.rigid_variables(names);
        let claimed = self.graph.import(written, &variables);
        let inferred = self.scheme_of(term);
        let proof = match self.try_claim(term, &inferred, claimed, weak) {
            Ok(()) => self.prove_has_type(term, &inferred, claimed).ok(),
            Err(refutation) => {
                finding.reason = self.reason_for(claimed, refutation);
                self.steps.all.truncate(step_count);
                None
            }
        };
        self.restore(outside);

        if proof.is_some() {
            let is_exact = self.is_as_general(written, names.len(), &inferred)
                && self.keeps_weak_variables(term, weak);
            finding.verdict = if is_exact { Verdict::Exact } else { Verdict::Specialised };
        }
        if finding.verdict != Verdict::Exact {
            let inferred = self.floated_without_proof(inferred.ty);
            let [claimed] = self.describe([claimed]);
            let [inferred] = self.describe([inferred]);
            finding.claimed = Some(claimed);
            finding.inferred = match weak.exports.get(&term) {
                Some(export) => Some(export.text.clone()),
                None => Some(inferred),
            };
        }
        proof
    }

    /// Tries a claim on a copy of the inferred type, since a wrong one must not fix weak variables.
    /// It leaves no step behind.
    fn try_claim(
        &mut self,
        term: TermId,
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
        let outcome = self.prove_has_type(term, &copy, claimed);
        self.steps.all.truncate(step_count);
        self.restore(outside);
        outcome.map_err(Refutation::Clash)?;
        for (original, solution) in originals.into_iter().zip(copies) {
            if let Some(&first) = weak.first_later_types.get(&original)
                && let Some(later) = self.later_type_in(solution, first)
            {
                return Err(Refutation::LaterType(later));
            }
        }
        Ok(())
    }

    /// A part of a type that the program declares at `first` or later, and that is no abbreviation.
    fn later_type_in(&mut self, ty: GraphType, first: DeclId) -> Option<GraphType> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            let ty = self.graph.find(ty);
            if !seen.insert(ty) {
                continue;
            }
            if !self.is_declared_from(ty, first) {
                pending.extend(self.graph.args(ty));
                continue;
            }
            let expansion = self.graph.expand(ty);
            if expansion == ty {
                return Some(ty);
            }
            pending.push(expansion);
        }
        None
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
    fn keeps_weak_variables(&mut self, term: TermId, weak: &WeakVariables) -> bool {
        let Some(export) = weak.exports.get(&term) else { return true };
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
