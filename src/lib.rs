//! A type checker that proves its answers. Every [`Proof`] has been accepted by the kernel.
//!
//! ```
//! use typecert::{Format, Options, Source};
//!
//! let source = Source::new("pair.ml", "let pair x = (x, x)");
//! let options = Options::default().prelude(true);
//! let proof = typecert::check(&source, &options)?;
//! assert_eq!(proof.signature()?[0].text, "val pair : 'a -> 'a * 'a");
//!
//! // Anyone can check the certificate again, with no inference.
//! let again = typecert::verify(&proof.to_bytes(Format::Binary))?;
//! again.is_about(&source, &options)?;
//! # Ok::<(), typecert::Diagnostic>(())
//! ```

mod audit;
pub mod builder;
#[cfg(feature = "cli")]
mod cli;
mod options;
mod proof;
mod saving;
#[cfg(feature = "search")]
mod search;

pub use audit::{Audit, Finding, audit};
#[cfg(feature = "cli")]
pub use cli::run_command_line;
pub use options::Options;
pub use proof::Proof;
#[cfg(feature = "search")]
pub use search::{Hit, Library};
pub use typecert_certs::format::Format;
pub use typecert_elaborator::findings::Verdict;
pub use typecert_elaborator::iso::Theory;
pub use typecert_export::Language;
#[cfg(feature = "search")]
pub use typecert_search::ocaml::Closeness;
pub use typecert_syntax::print::Entry;
pub use typecert_syntax::{Class, Diagnostic, Position, Result, Source};

use typecert_certs::{certify, format};
use typecert_elaborator::{infer, iso, programs};
use typecert_kernel::System;
use typecert_syntax::lower;

/// Infers the types of a program's definitions, and has the kernel check the derivation.
pub fn check(source: &Source, options: &Options) -> Result<Proof> {
    if options.russell
        || (options.reading.system.is_none() && typecert_elaborator::russell::is_named_by(source))
    {
        return check_russell(source);
    }
    let lowered = lower::program(source, &options.reading)?;
    let is_ml = lowered.tables.program.system == System::Ml;
    let accepted_with_split =
        || options.clone().system("split").and_then(|options| check(source, &options)).is_ok();
    let programs::Checked { certificate, warnings } =
        programs::check(lowered).map_err(|error| {
            match is_ml && error.class() == Class::No && accepted_with_split() {
                true => error
                    .within(source)
                    .note("system `split` accepts this program: try `--system split`"),
                false => error.within(source),
            }
        })?;
    let mut proof = Proof::of(certificate)?;
    proof.1.warnings = warnings.into_iter().map(|warning| warning.within(source)).collect();
    Ok(proof)
}

/// A program's derivation, or its error, as text for a snapshot test. It is the same on every machine,
/// since it uses the built-in prelude. With other options, use [`check`] and [`Proof::derivation`].
///
/// ```
/// assert!(typecert::snapshot("let one = 1").ends_with("  Literal  1 : int\n"));
/// ```
pub fn snapshot(program: &str) -> String {
    let proof = check(&Source::new("snapshot.ml", program), &Options::default().prelude(true));
    proof.and_then(|proof| proof.derivation()).unwrap_or_else(|error| format!("{error}\n"))
}

fn check_russell(source: &Source) -> Result<Proof> {
    let translation = typecert_elaborator::russell::translate(source)?;
    let mut proof = check_translation(&translation.text)?;
    proof.1.translation = Some(translation);
    Ok(proof)
}

/// Checks a program that typecert wrote.
pub(crate) fn check_translation(text: &str) -> Result<Proof> {
    check(&Source::new("<translation>", text), &Options::default()).map_err(|error| {
        match error.class() {
            Class::Declined => error,
            _ => error
                .with_class(Class::Internal)
                .note("the translation does not check, which is a fault in typecert"),
        }
    })
}

/// Proves two types isomorphic. If they are not, the error has [`Class::No`] and says why.
///
/// ```
/// let proof = typecert::iso("'a * 'b -> 'c", "'b -> 'a -> 'c", typecert::Theory::Ccc)?;
/// assert_eq!(proof.witnesses()?.unwrap()[0], "fun f x y -> f (y, x)");
/// # Ok::<(), typecert::Diagnostic>(())
/// ```
pub fn iso(left: &str, right: &str, theory: Theory) -> Result<Proof> {
    let (answer, _) = iso::decide(stated(left, right, iso::READING)?, theory, false)?;
    Proof::of(answer.map_err(|reason| Diagnostic::new(Class::No, reason))?)
}

/// Proves that `specific` is an instance of `general`. The free variables of each are quantified.
pub fn instance(general: &str, specific: &str) -> Result<Proof> {
    Proof::of(infer::instance(stated(general, specific, System::RankN)?, false)?)
}

/// For the command line and the tests.
pub(crate) fn stated(left: &str, right: &str, system: System) -> Result<lower::Stated> {
    lower::types([&Source::new("A", left), &Source::new("B", right)], system, None, &[])
}

/// Reads a certificate in either format, and has the kernel check it.
pub fn verify(certificate: &[u8]) -> Result<Proof> {
    certify(format::decode(certificate)?, Class::No).map(Proof::accepted)
}
