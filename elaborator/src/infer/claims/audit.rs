//! Judges all that an interface claims, and proves the valid claims.

use super::judging::{Defined, WeakVariables};
use crate::findings::{Finding, Verdict};
use crate::graph::GraphType;
use crate::infer::modules::TOP;
use crate::infer::{Inference, elaborate};
use crate::matching::{Question, ValueClaim, questions};
use typecert_kernel::{Certificate, Claim, Fit};
use typecert_syntax::lower::{Claimed, Interface, Lowered, Subject, WrittenSignature};
use typecert_syntax::{Class, Result};

/// One finding for each claim, and a certificate that claims the valid values in the same order.
pub(crate) fn audit(
    lowered: Lowered,
    claimed: Vec<Claimed>,
) -> Result<(Certificate, Vec<Finding>)> {
    let mut findings = Vec::new();
    let certificate = elaborate(lowered, |inference, proved| {
        let types = inference.exported_types();
        let weak = inference.weak_variables(&types);
        for claim in claimed {
            findings.push(inference.judge_claimed(claim, &weak, proved)?);
        }
        Ok(())
    })?;
    Ok((certificate, findings))
}

/// As `audit`, in system `ocaml`. If nothing is wrong, the certificate also claims that the program
/// matches the whole interface.
pub(crate) fn audit_interface(
    lowered: Lowered,
    interface: &Interface,
) -> Result<(Certificate, Vec<Finding>)> {
    let exported = Claimed::exported_terms(&lowered.tables.program);
    let mut findings = Vec::new();
    let certificate = elaborate(lowered, |inference, proved| {
        let questions = inference.ask_modules(|lowering| questions(lowering, TOP, interface))?;
        let mut types = inference.exported_types();
        for question in &questions {
            if let Question::Value(claim) = question {
                types.push(inference.claimed_member(claim)?.scheme.ty);
            }
        }
        let weak = inference.weak_variables(&types);
        for question in questions {
            match question {
                Question::Settled(claim) => {
                    findings.push(inference.judge_claimed(claim, &weak, proved)?);
                }
                Question::Value(ValueClaim { name, span, path, ty, names, .. })
                    if let Some(&term) = exported.get(&path[0]) =>
                {
                    let subject = Subject::Value { term: Some(term), ty, names };
                    findings.push(inference.judge_claimed(
                        Claimed { name, span, subject },
                        &weak,
                        proved,
                    )?);
                }
                Question::Value(claim) => {
                    findings.push(inference.judge_member(claim, &weak, proved)?);
                }
                Question::Module { claimed, values } => {
                    if let Some(mismatch) = inference.first_mismatch(&values)? {
                        findings.push(Finding {
                            reason: Some(mismatch.in_full()),
                            ..Finding::of(&claimed)
                        });
                    }
                }
            }
        }
        for &written in &interface.signatures {
            findings.extend(inference.fault_of_signature(written)?);
        }
        if findings.iter().all(Finding::is_valid) {
            inference.claim_signatures(interface.module, proved)?;
            proved.push(Claim::Matches(Fit {
                actual: TOP,
                wanted: interface.module,
                only: Vec::new(),
            }));
        }
        Ok(())
    })?;
    Ok((certificate, findings))
}

impl Inference<'_> {
    fn exported_types(&mut self) -> Vec<GraphType> {
        self.exported_values().into_iter().map(|term| self.scheme_of(term).ty).collect()
    }

    fn judge_claimed(
        &mut self,
        claim: Claimed,
        weak: &WeakVariables,
        proved: &mut Vec<Claim>,
    ) -> Result<Finding> {
        let mut finding = Finding::of(&claim);
        match claim.subject {
            Subject::Value { term: Some(term), ty, names } => {
                let value = Defined { term: Some(term), scheme: self.scheme_of(term) };
                if let Some(step) = self
                    .judge(&value, ty, &names, weak, &mut finding)
                    .map_err(|error| error.at(claim.span))?
                {
                    proved.push(Claim::Value { term, ty, names, step });
                }
            }
            Subject::Value { term: None, ty, names } => {
                finding.verdict = Verdict::Missing;
                finding.claimed = Some(self.describe_claim(ty, &names));
            }
            Subject::OtherPrimitive { ty, names, .. } => {
                finding.claimed = Some(self.describe_claim(ty, &names));
            }
            _ => {}
        }
        self.graph.within_budget()?;
        Ok(finding)
    }

    fn fault_of_signature(&mut self, written: WrittenSignature) -> Result<Option<Finding>> {
        let error = match self.check_signature(written) {
            Ok(()) => return Ok(None),
            Err(error) if error.class() == Class::No => error,
            Err(error) => return Err(error),
        };
        let name = self.graph.tables.program.module(written.module).name;
        let name = self.graph.tables.text(name).into();
        let subject = Subject::Differs("module", error.message().into());
        Ok(Some(Finding::of(&Claimed { name, span: written.span, subject })))
    }

    fn claimed_member(&mut self, claim: &ValueClaim) -> Result<Defined> {
        let name = claim.path[claim.path.len() - 1];
        Ok(Defined { term: None, scheme: self.member_scheme(claim.holder, name)? })
    }

    fn judge_member(
        &mut self,
        claim: ValueClaim,
        weak: &WeakVariables,
        proved: &mut Vec<Claim>,
    ) -> Result<Finding> {
        let value = self.claimed_member(&claim)?;
        let ValueClaim { name, span, path, ty, names, .. } = claim;
        let subject = Subject::Value { term: None, ty, names: names.clone() };
        let mut finding = Finding::of(&Claimed { name, span, subject });
        let step_count = self.steps.all.len();
        self.judge(&value, ty, &names, weak, &mut finding).map_err(|error| error.at(span))?;
        self.steps.all.truncate(step_count);
        self.graph.within_budget()?;
        if finding.is_valid() {
            proved.push(Claim::Member { path, ty, names });
        }
        Ok(finding)
    }
}
