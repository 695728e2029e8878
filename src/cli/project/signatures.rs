//! What the files of a folder with no build see of one another, as more of them are finished.

use crate::{Class, Diagnostic, Result, Source};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use typecert_certs::project::{Folder, has_interface_file};

/// A finished file's signature, or the class of its failure.
pub type Signature = Result<Source, Class>;

/// A folder, and its files that are finished.
pub struct Signatures {
    pub folder: Folder,
    /// The signature of a file that has a `.mli` is never read.
    finished: Mutex<BTreeMap<PathBuf, Signature>>,
}

impl Signatures {
    pub fn new(folder: Folder) -> Signatures {
        Signatures { folder, finished: Mutex::default() }
    }

    /// What other files see of a file.
    pub fn interface(&self, file: &Path) -> Result<Source> {
        if has_interface_file(file) {
            return self.folder.written_interface(file);
        }
        let refusal = |class: Class, reason: &str| {
            Diagnostic::new(class, format!("this needs {}, which {reason}", file.display()))
        };
        let signature = locked(&self.finished).get(file).cloned();
        match signature {
            Some(Ok(signature)) => Ok(signature),
            Some(Err(class)) => Err(refusal(class, "has no .mli and was not accepted")),
            // Whoever asks will try again once the file is finished. So this error is reported only
            // if it never is.
            None => Err(refusal(Class::No, "has no .mli and leads to a circle of files")),
        }
    }

    /// Whether a file's interface is what it will remain.
    pub fn is_settled(&self, file: &Path) -> bool {
        has_interface_file(file) || locked(&self.finished).contains_key(file)
    }

    /// Marks a file as finished, and lets the others see its signature.
    pub fn publish(&self, file: &Path, signature: Signature) {
        locked(&self.finished).insert(file.to_owned(), signature);
    }
}

/// A project's locks are held for one look-up or insertion, so a panic leaves nothing half done.
pub fn locked<Value>(mutex: &Mutex<Value>) -> MutexGuard<'_, Value> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
