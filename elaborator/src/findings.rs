//! What an audit says of each claim.

use typecert_syntax::Span;
use typecert_syntax::lower::{Claimed, Subject};

/// What an audit makes of one claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Valid, and as general as the inferred type.
    Exact,
    /// Valid, but less general than the inferred type.
    Specialised,
    /// The program does not bear the claim out, or the claim means nothing.
    Wrong,
    /// The program defines nothing of that name.
    Missing,
}

impl Verdict {
    /// The word that reports use for it.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Exact => "exact",
            Verdict::Specialised => "specialised",
            Verdict::Wrong => "wrong",
            Verdict::Missing => "missing",
        }
    }
}

/// One claim, with its verdict and what explains that.
pub struct Finding {
    /// `val`, `type`, `exception`, `module` or `module type`.
    pub kind: &'static str,
    /// The name that the claim is about.
    pub name: String,
    /// Where the claim is written.
    pub span: Span,
    /// What the audit makes of it.
    pub verdict: Verdict,
    /// The claimed type as text, where a value's claim is not exact.
    pub claimed: Option<String>,
    /// The inferred type as text, where a value has one and its claim is not exact.
    pub inferred: Option<String>,
    /// Where a wrong claim parts from the program.
    pub reason: Option<String>,
}

impl Finding {
    /// Whether the program bears the claim out.
    pub fn is_valid(&self) -> bool {
        matches!(self.verdict, Verdict::Exact | Verdict::Specialised)
    }

    /// What can be said before any type is compared. A value's claim is wrong until it is proved.
    pub(crate) fn of(claim: &Claimed) -> Finding {
        let (kind, verdict, reason) = match &claim.subject {
            Subject::Value { .. } => ("val", Verdict::Wrong, None),
            Subject::Meaningless(reason) | Subject::OtherPrimitive { reason, .. } => {
                ("val", Verdict::Wrong, Some(reason.clone()))
            }
            Subject::Missing(kind) => (*kind, Verdict::Missing, None),
            Subject::Differs(kind, reason) => (*kind, Verdict::Wrong, Some(reason.clone())),
        };
        Finding {
            kind,
            name: claim.name.clone(),
            span: claim.span,
            verdict,
            claimed: None,
            inferred: None,
            reason,
        }
    }
}
