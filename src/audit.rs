//! Judging the types that someone else gives a program.

use crate::{Class, Diagnostic, Options, Position, Proof, Result, Source, Verdict};
use typecert_elaborator::programs;
use typecert_kernel::Claim;
use typecert_syntax::lower::{self, Purpose};
use typecert_syntax::print::Names;

/// How the claims of an interface fare against a program.
#[derive(Debug)]
#[non_exhaustive]
pub struct Audit {
    /// One for each claimed value, and for each type or exception that the program does not match.
    pub findings: Vec<Finding>,
    /// Proves that the program has each type that is exact or specialised.
    pub proof: Proof,
}

/// The verdict on one claim.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// `val`, `type`, `exception`, `module` or `module type`.
    pub kind: &'static str,
    /// The name of what the claim is about.
    pub name: String,
    /// Whether the claim holds, and whether it is as general as it could be.
    pub verdict: Verdict,
    /// Where the claim is.
    pub position: Option<Position>,
    /// The claimed type, if the claim is about a value and its type could be read.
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
    audit_as(Purpose::Claims, source, claims, options)
}

/// As [`audit`], for claims that may have to stand as the program's `.mli`.
pub(crate) fn audit_as(
    purpose: Purpose,
    source: &Source,
    claims: &Source,
    options: &Options,
) -> Result<Audit> {
    let (lowered, claimed) = lower::audit(source, claims, purpose, options.reading())?;
    let audited = programs::audit(lowered, claimed).map_err(|error| error.within(source))?;
    let proof = Proof::certify(audited.certificate)?;
    let certificate = proof.theorem().certificate();
    let names = Names::new(&certificate.program);
    // The first claim is that the program is well typed. Then comes one for each valid finding.
    let mut proved = certificate.claims.iter().skip(1);
    let mut findings = Vec::new();
    for finding in audited.findings {
        // A valid claim is printed from the theorem, so that what is shown is what was proved.
        let claimed = match finding.verdict {
            Verdict::Exact | Verdict::Specialised => {
                Some(proved_type(&names, proved.next(), &finding.name)?)
            }
            _ => finding.claimed,
        };
        findings.push(Finding {
            kind: finding.kind,
            name: finding.name,
            verdict: finding.verdict,
            position: finding.span.position_in(claims),
            claimed,
            inferred: finding.inferred,
            reason: finding.reason,
        });
    }
    Ok(Audit { findings, proof })
}

/// The text of the type that a theorem's claim gives to the value `name`.
fn proved_type(names: &Names, claim: Option<&Claim>, name: &str) -> Result<String> {
    let Some(
        Claim::Value { ty, names: variables, .. } | Claim::Member { ty, names: variables, .. },
    ) = claim
    else {
        let message = format!("the claim on `{name}` has no proof");
        return Err(Diagnostic::new(Class::Internal, message));
    };
    names.types().naming(variables.iter().copied()).whole(*ty)
}
