//! Types a whole program, by the method that its system needs.

use crate::findings::Finding;
use crate::{coverage, hidden, infer, minimal};
use typecert_kernel::Certificate;
use typecert_syntax::lower::{Claimed, Lowered};
use typecert_syntax::{Diagnostic, Result};

/// A program that has been given its types.
pub struct Checked {
    /// Claims the type of each export.
    pub certificate: Certificate,
    /// Incomplete matches and unused cases.
    pub warnings: Vec<Diagnostic>,
}

/// A program whose claimed types have been judged.
pub struct Audited {
    /// Claims the valid values, in the order of their findings.
    pub certificate: Certificate,
    /// One for each claim.
    pub findings: Vec<Finding>,
}

/// Finds the type of every definition.
pub fn check(mut lowered: Lowered) -> Result<Checked> {
    let spans = lowered.spans()?;
    let hidden = std::mem::take(&mut lowered.hidden);
    let mut certificate = if lowered.tables.program.system.has_subtyping() {
        minimal::program(lowered)?
    } else {
        infer::program(lowered)?
    };
    hidden::stay_hidden(&certificate, hidden, &spans)?;
    let warnings = coverage::analyse(&mut certificate, |term| spans[term.index()])?;
    Ok(Checked { certificate, warnings })
}

/// Judges claimed types against those that the program has, and proves the valid claims.
pub fn audit(lowered: Lowered, claimed: Vec<Claimed>) -> Result<Audited> {
    if lowered.tables.program.system.has_subtyping() {
        let (certificate, findings) = minimal::audit(lowered, claimed)?;
        return Ok(Audited { certificate, findings });
    }
    let spans = lowered.spans()?;
    let (mut certificate, findings) = infer::audit(lowered, claimed)?;
    // An audit reports no warnings, but in `hope` the analysis adds to the steps, and may fail.
    coverage::analyse(&mut certificate, |term| spans[term.index()])?;
    Ok(Audited { certificate, findings })
}
