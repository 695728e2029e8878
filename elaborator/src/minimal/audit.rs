//! Judges what an interface claims about a program. A claim is valid if its type is above the
//! least.

use super::{Minimal, elaborate};
use crate::findings::{Finding, Verdict};
use typecert_kernel::{Certificate, Claim, Name, TermId, TypeId};
use typecert_syntax::Result;
use typecert_syntax::lower::{Claimed, Lowered, Subject};

/// A certificate of the valid claims, and a finding for every claim.
pub(crate) fn audit(
    lowered: Lowered,
    claimed: Vec<Claimed>,
) -> Result<(Certificate, Vec<Finding>)> {
    let mut findings: Vec<Finding> = claimed.iter().map(Finding::of).collect();
    let certificate = elaborate(lowered, |minimal, claims| {
        for (claim, finding) in claimed.into_iter().zip(&mut findings) {
            let Subject::Value { term, ty, names } = claim.subject else {
                continue;
            };
            finding.claimed = Some(minimal.text(ty));
            let Some(term) = term else {
                finding.verdict = Verdict::Missing;
                continue;
            };
            if let Some(valid) = minimal.judge(term, ty, names, finding)? {
                claims.push(valid);
            }
        }
        Ok(())
    })?;
    Ok((certificate, findings))
}

impl Minimal<'_> {
    /// Fills in the finding on the claim that `term` has type `claimed`, whose variables are
    /// `names`. Returns the claim for the kernel, if it is valid.
    fn judge(
        &mut self,
        term: TermId,
        claimed: TypeId,
        names: Vec<Name>,
        finding: &mut Finding,
    ) -> Result<Option<Claim>> {
        let least = self.expression(term)?;
        finding.reason = if names.is_empty() {
            self.why_not_below(least.ty, claimed)?
        } else {
            Some("system `sub` has no type variables".into())
        };
        if finding.reason.is_some() {
            finding.inferred = Some(self.text(least.ty));
            return Ok(None);
        }
        let is_exact = self.is_below(claimed, least.ty)?;
        let step = self.coerce(least, claimed)?;
        if is_exact {
            finding.verdict = Verdict::Exact;
        } else {
            finding.verdict = Verdict::Specialised;
            finding.inferred = Some(self.text(least.ty));
        }
        Ok(Some(Claim::Value { term, ty: claimed, names, step }))
    }
}
