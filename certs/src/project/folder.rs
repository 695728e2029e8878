//! Which file of a project a module's name means, and what its interface is.

use crate::{Class, Diagnostic, Options, Result, Source, check};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use typecert_certs::files_under;
use typecert_syntax::module_name;

/// A finished file's signature, or the class of its failure.
pub type Signature = Result<Source, Class>;

/// The files of a project, as modules. Each is known by its `.ml` file, which need not exist if its
/// `.mli` does.
pub struct Modules {
    /// How every file is read, but for its neighbours.
    pub options: Options,
    /// The files that each module's name may mean.
    files: BTreeMap<String, BTreeSet<PathBuf>>,
    /// The files that are finished. The signature of one that has a `.mli` is never read.
    signatures: Mutex<BTreeMap<PathBuf, Signature>>,
}

impl Modules {
    pub fn under(root: &Path, options: Options) -> Result<Modules> {
        let mut files: BTreeMap<String, BTreeSet<PathBuf>> = BTreeMap::new();
        for file in files_under(root, &["ml", "mli"])? {
            files.entry(module_name(&file)).or_default().insert(file.with_extension("ml"));
        }
        Ok(Modules { options, files, signatures: Mutex::default() })
    }

    /// The file that `user` means by a module's name: one in its own folder, or else the only one
    /// of that name, if no library has the name too.
    pub fn file_of(&self, module: &str, user: &Path) -> Option<&PathBuf> {
        let candidates = self.files.get(module)?;
        let file = match candidates.iter().find(|file| file.parent() == user.parent()) {
            Some(file) => file,
            None if candidates.len() == 1 && self.no_library_has(module) => candidates.first()?,
            None => return None,
        };
        // A file cannot name itself: within `list.ml`, `List` is the library's.
        if file == user { None } else { Some(file) }
    }

    fn no_library_has(&self, module: &str) -> bool {
        let probe = Source::new("", &format!("open {module}"));
        check(&probe, &self.options.without_opens()).is_err_and(|error| error.class() == Class::No)
    }

    /// How a file is read, apart from its neighbours.
    pub fn options_for(&self, file: &Path) -> Options {
        self.options.for_module(&module_name(file))
    }

    /// What other files see of a file.
    pub fn interface(&self, file: &Path) -> Result<Source> {
        if has_interface_file(file) {
            let written = Source::read(&file.with_extension("mli"))?;
            // Its names mean what they did when it was audited. Its lines keep their numbers.
            let options = self.options_for(file);
            let opens = options.reading().opens.iter().flat_map(|module| ["open ", module, " "]);
            return Ok(Source::new(written.name(), &(opens.collect::<String>() + written.text())));
        }
        let refusal = |class: Class, reason: &str| {
            Diagnostic::new(class, format!("this needs {}, which {reason}", file.display()))
        };
        let signature = locked(&self.signatures).get(file).cloned();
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
        has_interface_file(file) || locked(&self.signatures).contains_key(file)
    }

    /// Marks a file as finished, and lets the others see its signature.
    pub fn publish(&self, file: &Path, signature: Signature) {
        locked(&self.signatures).insert(file.to_owned(), signature);
    }
}

pub fn has_interface_file(file: &Path) -> bool {
    file.with_extension("mli").is_file()
}

/// A project's locks are held for one look-up or insertion, so a panic leaves nothing half done.
pub fn locked<Value>(mutex: &Mutex<Value>) -> MutexGuard<'_, Value> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
