//! A certificate that the kernel has accepted, and all that can be done with one.

use crate::migration::recheck;
use crate::saving::write_whole;
use crate::{Class, Diagnostic, Entry, Format, Language, Options, Result, Source};
use std::path::Path;
use typecert_certs::report::Report;
use typecert_certs::{certify, format, witness};
#[cfg(feature = "cli")]
use typecert_elaborator::russell::Translation;
use typecert_export::show;
use typecert_kernel::{Certificate, Claim, Theorem};
use typecert_syntax::print::{self, Names};
use typecert_syntax::systems;

/// A certificate that the kernel has accepted. Printing it fails only past a limit on size.
#[derive(Debug)]
pub struct Proof {
    theorem: Theorem,
    /// What the elaborator said beside the certificate, which is not certified.
    warnings: Vec<Diagnostic>,
    /// Nor is it certified that this translates the program that was given.
    #[cfg(feature = "cli")]
    translation: Option<Translation>,
}

/// Reads a certificate in either format, and has the kernel check it.
pub fn verify(certificate: &[u8]) -> Result<Proof> {
    let certificate = format::decode(certificate)?;
    certify(certificate, Class::No).map(Proof::new)
}

impl Proof {
    /// The name of its system, such as `ocaml`.
    pub fn system(&self) -> &'static str {
        systems::name(self.theorem.certificate().program.system)
    }

    /// The types, exceptions and values that the program exports.
    pub fn signature(&self) -> Result<Vec<Entry>> {
        print::signature(&self.theorem, &self.names())
    }

    /// From `check`: incomplete matches and unused cases.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// All that it takes on trust.
    pub fn assumptions(&self) -> Result<Vec<Entry>> {
        self.names().assumptions()
    }

    /// Its system, claims and assumptions, as `verify` prints them.
    pub fn report(&self) -> Result<String> {
        Ok(Report::new(&self.theorem)?.text())
    }

    /// The report and the derivation, as `show` prints them.
    pub fn derivation(&self) -> Result<String> {
        Ok(show::Derivation::new(&self.theorem)?.text())
    }

    /// If it proves an isomorphism, the function from the first type to the second and its inverse.
    pub fn witnesses(&self) -> Result<Option<[String; 2]>> {
        for claim in &self.theorem.certificate().claims {
            if let Claim::Isomorphic { types, forward, backward } = claim {
                let steps = witness::Derivation(&self.theorem);
                let witnesses = [steps.witness(*forward), steps.witness(*backward)];
                return witness::both(&self.theorem, &self.names(), types, witnesses).map(Some);
            }
        }
        Ok(None)
    }

    /// A self-contained file. `stem` is its name without the extension, which some languages
    /// repeat.
    pub fn export(&self, language: Language, stem: &str) -> Result<String> {
        typecert_export::text(&self.theorem, language, stem, None)
    }

    /// Requires it to be about this program, and to assume only what the interfaces say.
    ///
    /// A certificate of version 1 cannot state a program that has modules. Such a program is checked
    /// afresh, and must have the certificate's claims.
    pub fn is_about(&self, source: &Source, options: &Options) -> Result<()> {
        typecert_certs::is_about(&self.theorem, source, options.reading(), Some(recheck))
    }

    /// The certificate as the contents of a file, which [`verify`] reads.
    pub fn to_bytes(&self, format: Format) -> Vec<u8> {
        format::encode(self.theorem.certificate(), format)
    }

    /// Writes the certificate whole or not at all: as text if the name ends in `.sexp`.
    pub fn save(&self, path: &Path) -> Result<()> {
        write_whole(path, &self.to_bytes(Format::for_path(path)))
    }

    fn names(&self) -> Names<'_> {
        Names::new(&self.theorem.certificate().program)
    }
}

/// The inner interface.
impl Proof {
    /// A proof with no remarks beside it.
    pub(crate) fn new(theorem: Theorem) -> Proof {
        Proof {
            theorem,
            warnings: Vec::new(),
            #[cfg(feature = "cli")]
            translation: None,
        }
    }

    /// Puts one of typecert's own certificates to the kernel, whose refusal is then typecert's
    /// fault.
    pub(crate) fn certify(certificate: Certificate) -> Result<Proof> {
        certify(certificate, Class::Internal).map(Proof::new)
    }

    /// The same proof, with the warnings about its program.
    pub(crate) fn with_warnings(self, warnings: Vec<Diagnostic>) -> Proof {
        Proof { warnings, ..self }
    }

    /// The same proof, marked as being about a translation.
    #[cfg(feature = "cli")]
    pub(crate) fn with_translation(self, translation: Translation) -> Proof {
        Proof { translation: Some(translation), ..self }
    }

    /// What the kernel accepted.
    pub(crate) fn theorem(&self) -> &Theorem {
        &self.theorem
    }

    /// For a program of system `russell`: the program that the certificate is really about.
    #[cfg(feature = "cli")]
    pub(crate) fn translation(&self) -> Option<&Translation> {
        self.translation.as_ref()
    }
}
