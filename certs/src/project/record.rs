//! What `check` and `audit` note in a folder of certificates, for `verify` to read. No certificate
//! can say these things, and nothing here makes one count as proved.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use typecert_syntax::{Class, Diagnostic, Result, read_bytes};

/// Both tables are keyed by a certificate's path within the folder.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Record {
    /// The unit that a certificate speaks for, where dune has given it another name than its file's.
    pub units: BTreeMap<String, String>,
    /// Why a file has no certificate, if it was declined.
    pub declined: BTreeMap<String, String>,
}

impl Record {
    /// Where it is kept in a folder of certificates.
    pub fn path(folder: &Path) -> PathBuf {
        folder.join(".typecert.json")
    }

    /// The key of a certificate, given its path within the folder.
    pub fn key(certificate: &Path) -> String {
        let parts: Vec<_> = certificate.iter().map(|part| part.to_string_lossy()).collect();
        parts.join("/")
    }

    /// A folder that has no record has an empty one.
    pub fn read(folder: &Path) -> Result<Record> {
        let path = Record::path(folder);
        if !path.is_file() {
            return Ok(Record::default());
        }
        serde_json::from_slice(&read_bytes(&path)?).map_err(|error| {
            Diagnostic::new(Class::Input, format!("{} is damaged: {error}", path.display()))
                .note("remove it, or audit the project again")
        })
    }
}

/// An error on one line, with its place.
pub fn reason(error: &Diagnostic) -> String {
    match error.position() {
        Some(position) => format!("{} ({}:{})", error.message(), position.file, position.line),
        None => error.message().into(),
    }
}
