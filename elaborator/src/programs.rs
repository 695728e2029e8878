//! Types a whole program, by the method that its system needs.

use crate::findings::Finding;
use crate::matching::{Question, questions};
use crate::{coverage, infer, minimal};
use typecert_kernel::Certificate;
use typecert_syntax::lower::{Claimed, Claims, Interface, Lowered, Subject};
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
pub fn check(lowered: Lowered) -> Result<Checked> {
    let spans = lowered.spans()?;

    let mut certificate = if lowered.tables.program.system.has_subtyping() {
        minimal::program(lowered)?
    } else {
        infer::program(lowered)?
    };

    let warnings = coverage::analyse(&mut certificate, |term| spans[term.index()])?;
    Ok(Checked { certificate, warnings })
}

/// Judges claimed types against those that the program has, and proves the valid claims.
pub fn audit(lowered: Lowered, claims: Claims) -> Result<Audited> {
    let claimed = match claims {
        Claims::Template(interface) => {
            let spans = lowered.spans()?;
            let (mut certificate, findings) = infer::audit_interface(lowered, &interface)?;
            // Refutation cases get their splits from the analysis.
            coverage::analyse(&mut certificate, |term| spans[term.index()])?;
            return Ok(Audited { certificate, findings });
        }
        Claims::Apart { copy, interface, mut values } => {
            values.extend(wrong_types(*copy, &interface)?);
            values.sort_by_key(|claim| claim.span.start);
            values
        }
    };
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

/// The types that an interface declares otherwise than a program of a pure system does.
fn wrong_types(mut program: Lowered, interface: &Interface) -> Result<Vec<Claimed>> {
    let Some(resolver) = &mut program.resolver else { return Ok(Vec::new()) };
    let questions = resolver
        .with(&mut program.tables, |lowering| questions(lowering, infer::TOP, interface))?;
    let mut wrong = Vec::new();
    for question in questions {
        if let Question::Settled(claim) = question
            && matches!(claim.subject, Subject::Missing(_) | Subject::Differs(..))
        {
            wrong.push(claim);
        }
    }
    Ok(wrong)
}
