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
    Wrong,
    /// The program defines nothing of that name.
    Missing,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Exact => "exact",
            Verdict::Specialised => "specialised",
            Verdict::Wrong => "wrong",
            Verdict::Missing => "missing",
        }
    }
}

pub struct Finding {
    /// `val`, `type` or `exception`.
    pub kind: &'static str,
    pub name: String,
    pub span: Span,
    pub verdict: Verdict,
    pub claimed: Option<String>,
    pub inferred: Option<String>,
    /// Where a wrong claim parts from the program.
    pub reason: Option<String>,
}

impl Finding {
    /// What can be said before any type is compared.
    pub(crate) fn of(claim: &Claimed) -> Finding {
        let (kind, verdict, reason) = match &claim.subject {
            Subject::Value { .. } => ("val", Verdict::Wrong, None),
            Subject::Meaningless(reason) => ("val", Verdict::Wrong, Some(reason.clone())),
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
