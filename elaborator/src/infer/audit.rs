//! Judges claimed types against inferred ones, and proves the valid claims.

use super::{Inference, Typed, elaborate};
use crate::findings::{Finding, Verdict};
use crate::graph::{Args, Clash, OUTERMOST, Scheme, Shape, T};
use rustc_hash::FxHashMap;
use typecert_kernel::{Certificate, Claim, Export, Head, Name, StepId, TermId, TypeId};
use typecert_syntax::Result;
use typecert_syntax::lower::{Claimed, Lowered, Subject};

/// The certificate claims the valid values, in the order of their findings.
pub(crate) fn audit(
    lowered: Lowered,
    claimed: Vec<Claimed>,
) -> Result<(Certificate, Vec<Finding>)> {
    let mut findings = Vec::new();
    let certificate = elaborate(lowered, |inference, claims| {
        let weak = inference.weak_variables();
        for claim in claimed {
            let mut finding = Finding::of(&claim);
            if let Subject::Value { term, ty, names } = claim.subject {
                claims.extend(inference.judge(term, ty, names, &weak, &mut finding));
            }
            inference.graph.within_budget()?;
            findings.push(finding);
        }
        Ok(())
    })?;
    Ok((certificate, findings))
}

/// The program's weak variables as they were before any claim fixed them.
struct Weak {
    all: Vec<T>,
    /// For each export that has some: those, and its type as text.
    exports: FxHashMap<TermId, (Vec<T>, String)>,
}

impl Inference<'_> {
    fn weak_variables(&mut self) -> Weak {
        let mut weak = Weak { all: Vec::new(), exports: FxHashMap::default() };
        for export in self.graph.tables.program.exports.clone() {
            let (Export::Value(term) | Export::External { term, .. }) = export else { continue };
            let ty = self.scheme_of(term).1.ty;
            let mut own = self.graph.reachable(&[ty], OUTERMOST);
            own.retain(|&ty| self.graph.shape(ty) == Shape::Unknown);
            if !own.is_empty() {
                for &unknown in &own {
                    weak.all.extend((!weak.all.contains(&unknown)).then_some(unknown));
                }
                let [text] = self.describe_with([ty], &weak.all);
                weak.exports.insert(term, (own, text));
            }
        }
        weak
    }

    fn judge(
        &mut self,
        term: Option<TermId>,
        ty: TypeId,
        names: Vec<Name>,
        weak: &Weak,
        finding: &mut Finding,
    ) -> Option<Claim> {
        let (outside, first) = (self.mark(), self.steps.all.len());
        let variables = self.rigid_variables(&names);
        let claimed = self.graph.import(ty, &variables);
        let Some(term) = term else {
            let [claimed] = self.describe([claimed]);
            (finding.verdict, finding.claimed) = (Verdict::Missing, Some(claimed));
            self.restore(outside);
            self.steps.all.truncate(first);
            return None;
        };
        // A wrong claim must not fix weak variables, so it is tried on a copy first.
        let (inside, Scheme { ty: inferred, variables }) = (self.mark(), self.scheme_of(term).1);
        let copy = Scheme { ty: self.graph.rehearsal(inferred), variables };
        let step = match self.has_type(term, &copy, claimed) {
            Ok(_) => {
                self.steps.all.truncate(first + 1);
                self.restore(inside);
                let scheme = self.scheme_of(term).1;
                self.has_type(term, &scheme, claimed).ok()
            }
            Err(clash) => {
                finding.reason = self.parting(claimed, clash);
                self.steps.all.truncate(first);
                None
            }
        };
        self.restore(outside);
        if step.is_some() {
            let exact = self.is_as_general(ty, names.len(), term)
                && weak.exports.get(&term).is_none_or(|(own, _)| self.stay_apart(own, &weak.all));
            finding.verdict = if exact { Verdict::Exact } else { Verdict::Specialised };
        }
        if finding.verdict != Verdict::Exact {
            let written = self.steps.all.len();
            let inferred = self.floated(inferred, &mut Vec::new()).1;
            self.steps.all.truncate(written);
            let ([claimed], [inferred]) = (self.describe([claimed]), self.describe([inferred]));
            finding.claimed = Some(claimed);
            finding.inferred =
                Some(weak.exports.get(&term).map_or(inferred, |(_, text)| text.clone()));
        }
        step.map(|step| Claim::Value { term, ty, names, step })
    }

    fn parting(&mut self, claimed: T, clash: Clash) -> Option<String> {
        match clash {
            Clash::Escapes(unknown, variable) if self.graph.level_of(unknown) == OUTERMOST => {
                let [_, variable] = self.describe([claimed, variable]);
                Some(format!(
                    "the claim has `{variable}` where the value restriction leaves a weak variable"
                ))
            }
            Clash::Differ(one, other) => {
                let [_, one, other] = self.describe([claimed, one, other]);
                Some(format!("the claim has `{other}` where `{one}` is needed"))
            }
            _ => self.explain([claimed, claimed], clash, &[]).1,
        }
    }

    pub(super) fn has_type(
        &mut self,
        term: TermId,
        scheme: &Scheme,
        claimed: T,
    ) -> Result<StepId, Clash> {
        let (rule, (found, args)) = (self.scheme_of(term).0, self.graph.instantiate(scheme));
        if self.graph.is_quantified(claimed) && !self.system.is_impredicative() {
            // The scheme's variables are chosen after those that the claim quantifies.
            let (outside, (names, body)) = (self.mark(), self.graph.quantifiers(claimed));
            if !names.is_empty() {
                let variables = self.rigid_variables(&names);
                let body = self.graph.open(body, &variables);
                let premise = self.has_type(term, scheme, body);
                self.restore(outside);
                return Ok(self.step(
                    typecert_kernel::Rule::Generalise,
                    term,
                    [premise?],
                    &[claimed],
                ));
            }
        }
        let typed = Typed { step: self.step(rule, term, [], &args), is_value: true };
        match self.system.is_impredicative()
            || !(self.graph.is_quantified(found) || self.graph.is_quantified(claimed))
        {
            true => self.graph.unify(found, claimed).map(|()| typed.step),
            false => self
                .instance_proof(found, claimed)
                .map(|instance| self.subsumed(term, typed, instance).step),
        }
    }

    /// Whether the inferred type is an instance of the claimed one.
    fn is_as_general(&mut self, ty: TypeId, count: usize, term: TermId) -> bool {
        let (outside, first, scheme) = (self.mark(), self.steps.all.len(), self.scheme_of(term).1);
        let (parameters, name) = (self.graph.parameters(count), self.inferred_binder());
        let claimed =
            Scheme { ty: self.graph.template(ty), variables: Args::from_slice(&parameters) };
        let (claimed, inferred) =
            (self.graph.close(&claimed, name), self.graph.close(&scheme, name));
        let (inferred, mut unknowns, scope) =
            (self.graph.rehearsal(inferred), Vec::new(), self.open_scope());
        let inferred = self.floated(inferred, &mut unknowns).1;
        for unknown in unknowns {
            let variable = self.rigid_variable(scope, name);
            self.graph.respell(unknown, variable);
        }
        let general =
            self.system.is_impredicative() || self.instance_proof(claimed, inferred).is_ok();
        self.steps.all.truncate(first);
        self.restore(outside);
        general
    }

    /// Whether the claims have given each of `own` a weak variable that no other of `all` has.
    fn stay_apart(&mut self, own: &[T], all: &[T]) -> bool {
        own.iter().all(|&unknown| {
            let shape = self.graph.shape(unknown);
            matches!(shape, Shape::Applied(Head::Weak(_)))
                && all.iter().filter(|&&other| self.graph.shape(other) == shape).count() == 1
        })
    }
}
