//! Judging the types that someone else gives a program.

use crate::{Class, Diagnostic, Options, Position, Proof, Result, Source, Verdict};
use typecert_elaborator::{findings, programs};
use typecert_kernel::Claim;
use typecert_syntax::lower;
use typecert_syntax::print::Names;

#[derive(Debug)]
#[non_exhaustive]
pub struct Audit {
    /// One for each claimed value, and for each type or exception that the program does not match.
    pub findings: Vec<Finding>,
    /// Proves that the program has each type that is exact or specialised.
    pub proof: Proof,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// `val`, `type`, `exception`, `module` or `module type`.
    pub kind: &'static str,
    pub name: String,
    pub verdict: Verdict,
    /// Where the claim is.
    pub position: Option<Position>,
    pub claimed: Option<String>,
    /// The inferred type, where the claim is not exact.
    pub inferred: Option<String>,
    /// Where a wrong claim parts from the program.
    pub reason: Option<String>,
}

impl Audit {
    /// Whether no claim is wrong or missing, nor, if `strict`, specialised.
    pub fn passes(&self, strict: bool) -> bool {
        self.findings.iter().all(|finding| {
            finding.verdict == Verdict::Exact
                || (finding.verdict == Verdict::Specialised && !strict)
        })
    }
}

/// Judges each claim of an interface against a program.
///
/// ```
/// use typecert::{Options, Source, Verdict};
///
/// let program = Source::new("a.ml", "let id x = x");
/// let claims = Source::new("a.mli", "val id : int -> int");
/// let audit = typecert::audit(&program, &claims, &Options::default().prelude(true))?;
/// assert_eq!(audit.findings[0].verdict, Verdict::Specialised);
/// # Ok::<(), typecert::Diagnostic>(())
/// ```
pub fn audit(source: &Source, claims: &Source, options: &Options) -> Result<Audit> {
    let (lowered, claimed) = lower::audit(source, claims, &options.reading)?;
    let programs::Audited { certificate, findings: judged } =
        programs::audit(lowered, claimed).map_err(|error| error.within(source))?;
    let (proof, mut findings) = (Proof::of(certificate)?, Vec::new());
    let certificate = proof.0.certificate();
    let (names, mut proved) = (Names::new(&certificate.program), certificate.claims.iter().skip(1));
    for findings::Finding { kind, name, span, verdict, mut claimed, inferred, reason } in judged {
        // A valid claim is printed from the theorem.
        if let Verdict::Exact | Verdict::Specialised = verdict {
            let Some(Claim::Value { ty, names: variables, .. }) = proved.next() else {
                return Err(Diagnostic::new(
                    Class::Internal,
                    format!("the claim on `{name}` has no proof"),
                ));
            };
            claimed = Some(names.types().naming(variables.iter().copied()).whole(*ty)?);
        }
        findings.push(Finding {
            kind,
            name,
            verdict,
            position: claims.position(span),
            claimed,
            inferred,
            reason,
        });
    }
    Ok(Audit { findings, proof })
}
