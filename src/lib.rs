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

mod options;
mod proof;

pub use options::Options;
pub use proof::Proof;
pub use typecert_certs::format::Format;
pub use typecert_syntax::print::Entry;
pub use typecert_syntax::{Class, Diagnostic, Position, Result, Source};

use typecert_certs::{certify, format};
use typecert_syntax::lower;

/// Infers the types of a program's definitions, and has the kernel check the derivation.
pub fn check(source: &Source, options: &Options) -> Result<Proof> {
    let lowered = lower::program(source, &options.reading)?;
    let certificate =
        typecert_elaborator::infer::program(lowered).map_err(|error| error.within(source))?;
    certify(certificate, Class::Internal).map(Proof)
}

/// Reads a certificate in either format, and has the kernel check it.
pub fn verify(certificate: &[u8]) -> Result<Proof> {
    certify(format::decode(certificate)?, Class::No).map(Proof)
}
