//! A certificate that the kernel has accepted.

use crate::{Class, Diagnostic, Entry, Format, Language, Options, Result, Source};
use std::path::Path;
use typecert_certs::report::Report;
use typecert_certs::{format, witness};
use typecert_elaborator::russell::Translation;
use typecert_export::show;
use typecert_kernel::{Certificate, Claim, Theorem};
use typecert_syntax::print::{self, Names};
use typecert_syntax::systems;

/// A certificate that the kernel has accepted. Printing it fails only past a limit on size.
#[derive(Debug)]
pub struct Proof(pub(crate) Theorem, pub(crate) Remarks);

/// What the elaborator said beside a certificate. None of it is certified.
#[derive(Debug, Default)]
pub(crate) struct Remarks {
    pub warnings: Vec<Diagnostic>,
    pub translation: Option<Translation>,
}

impl Proof {
    pub(crate) fn accepted(theorem: Theorem) -> Proof {
        Proof(theorem, Remarks::default())
    }

    fn names(&self) -> Names<'_> {
        Names::new(&self.0.certificate().program)
    }

    /// The name of its system, such as `ocaml`.
    pub fn system(&self) -> &'static str {
        systems::name(self.0.certificate().program.system)
    }

    /// The types, exceptions and values that the program exports.
    pub fn signature(&self) -> Result<Vec<Entry>> {
        print::signature(&self.0, &self.names())
    }

    /// From `check`: incomplete matches and unused cases.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.1.warnings
    }

    /// For a program of system `russell`: what the certificate is really about.
    #[cfg(feature = "cli")]
    pub(crate) fn translation(&self) -> Option<&Translation> {
        self.1.translation.as_ref()
    }

    /// All that it takes on trust.
    pub fn assumptions(&self) -> Result<Vec<Entry>> {
        self.names().assumptions()
    }

    /// Its system, claims and assumptions, as `verify` prints them.
    pub fn report(&self) -> Result<String> {
        Ok(Report::new(&self.0)?.text())
    }

    /// The report and the derivation, as `show` prints them.
    pub fn derivation(&self) -> Result<String> {
        Ok(show::Derivation::new(&self.0)?.text())
    }

    /// If it proves an isomorphism, the function from the first type to the second and its inverse.
    pub fn witnesses(&self) -> Result<Option<[String; 2]>> {
        for claim in &self.0.certificate().claims {
            if let Claim::Isomorphic { types, forward, backward } = claim {
                let steps = witness::Derivation(&self.0);
                let witnesses = [steps.witness(*forward), steps.witness(*backward)];
                return witness::both(&self.0, &self.names(), types, witnesses).map(Some);
            }
        }
        Ok(None)
    }

    /// A self-contained file. `stem` is its name without the extension, which some languages repeat.
    pub fn export(&self, language: Language, stem: &str) -> Result<String> {
        typecert_export::text(&self.0, language, stem, None)
    }

    /// Requires it to be about this program, and to assume only what the interfaces say.
    pub fn is_about(&self, source: &Source, options: &Options) -> Result<()> {
        typecert_certs::is_about(&self.0, source, &options.reading)
    }

    pub fn to_bytes(&self, format: Format) -> Vec<u8> {
        format::encode(self.0.certificate(), format)
    }

    /// Writes the certificate whole or not at all: as text if the name ends in `.sexp`.
    pub fn save(&self, path: &Path) -> Result<()> {
        crate::saving::write_whole(path, &self.to_bytes(Format::for_path(path)))
    }

    /// For the command line. The kernel's types are not a stable interface.
    #[cfg(feature = "cli")]
    pub(crate) fn theorem(&self) -> &Theorem {
        &self.0
    }

    /// For the command line: puts an elaborator's certificate to the kernel.
    pub(crate) fn of(certificate: Certificate) -> Result<Proof> {
        typecert_certs::certify(certificate, Class::Internal).map(Proof::accepted)
    }
}
