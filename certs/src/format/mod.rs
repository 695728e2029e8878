//! The two formats of `spec/formats.md`.
//!
//! `layout` says once which fields a certificate's entries have. It does so in the terms of
//! `fields`, as numbers, names, lists and so on, and `text` and `binary` each say how those are
//! spelt. A reader does not check that references are in range: that is for the kernel.

mod binary;
mod fields;
mod layout;
mod text;

pub use text::quote;

use std::fmt::Display;
use std::path::Path;
use typecert_kernel::Certificate;
use typecert_syntax::{Class, Diagnostic, Result};

/// The version that this release writes. It reads every earlier one too.
pub const VERSION: u32 = 2;

/// The version that has no table of modules, and in which nothing has a home.
pub const VERSION_WITHOUT_MODULES: u32 = 1;

/// How a certificate is written in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Compact, and quick to read.
    Binary,
    /// An S-expression, for people and for other producers.
    Text,
}

impl Format {
    /// Text if the name ends in `.sexp`, and otherwise binary.
    pub fn for_path(path: &Path) -> Format {
        if path.as_os_str().as_encoded_bytes().ends_with(b".sexp") {
            Format::Text
        } else {
            Format::Binary
        }
    }
}

/// Writes a certificate, which must start with the built-in entries and refer only to names that it
/// has.
pub fn encode(certificate: &Certificate, format: Format) -> Vec<u8> {
    match format {
        Format::Binary => binary::encode(certificate),
        Format::Text => text::encode(certificate).into_bytes(),
    }
}

/// Reads either format.
pub fn decode(bytes: &[u8]) -> Result<Certificate> {
    match bytes.strip_prefix(binary::MAGIC) {
        Some(rest) => binary::decode(rest),
        None => text::decode(bytes),
    }
}

fn malformed(problem: impl Display) -> Diagnostic {
    Diagnostic::new(Class::Input, format!("malformed certificate: {problem}"))
}

/// In a later version, the same codes may mean other things.
fn known_version(version: u64) -> Result<u32> {
    if let Ok(known @ VERSION_WITHOUT_MODULES..=VERSION) = u32::try_from(version) {
        return Ok(known);
    }
    let message = format!(
        "the certificate has format version {version}, and this typecert reads versions up to \
         {VERSION}"
    );
    Err(Diagnostic::new(Class::Input, message))
}
