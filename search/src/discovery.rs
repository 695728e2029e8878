//! Finds the files of libraries under the paths that a user names.

use crate::files::{JavaFile, is_interface, is_library, is_standard_library, unreadable};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use typecert_syntax::{Class, Diagnostic, Result};

/// All that there is to read.
#[derive(Default)]
pub(crate) struct Inventory {
    /// The folders that were listed. Their paths are canonical, so that a circle of links ends.
    pub folders: BTreeSet<PathBuf>,
    /// For each folder that has interfaces of OCaml, the names of their modules.
    pub interfaces: BTreeMap<PathBuf, Vec<String>>,
    pub java_files: Vec<PathBuf>,
}

/// How a path was come by.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    /// The user named it, so it is an error if it is no library.
    Named,
    /// It is in a folder, and is passed over if it is no library.
    Listed,
}

impl Inventory {
    pub fn of(paths: &[PathBuf]) -> Result<Inventory> {
        let mut inventory = Inventory::default();
        for path in paths {
            inventory.add(path, Origin::Named)?;
        }
        Ok(inventory)
    }

    fn add(&mut self, given: &Path, origin: Origin) -> Result<()> {
        let cannot_read = |error| unreadable(given, error);
        let path = std::path::absolute(given).map_err(cannot_read)?;
        if path.is_dir() {
            let canonical = path.canonicalize().map_err(cannot_read)?;
            let is_new = self.folders.insert(canonical);
            if is_new {
                for entry in entries(&path).map_err(cannot_read)? {
                    self.add(&entry, Origin::Listed)?;
                }
            }
            return Ok(());
        }
        if origin == Origin::Named {
            std::fs::metadata(&path).map_err(cannot_read)?;
        }
        self.add_file(path, origin)
    }

    fn add_file(&mut self, path: PathBuf, origin: Origin) -> Result<()> {
        if let Some(module) = module_name(&path) {
            let folder = path.parent().unwrap_or(&path);
            self.interfaces.entry(folder.into()).or_default().push(module);
        } else if JavaFile::of(&path).is_some() {
            self.java_files.push(path);
        } else if origin == Origin::Named {
            let message = format!("{} is no library, or is a damaged index", path.display());
            return Err(Diagnostic::new(Class::Input, message).note(
                "a library is a folder, or an .mli, .jar, .jmod, .class or .java file; \
                 `typecert index` rebuilds an index",
            ));
        }
        Ok(())
    }
}

/// The libraries in a folder, and the folders in it that may hold more, in order.
fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    // The folders inside OCaml's own are other libraries.
    let descends = !is_standard_library(folder);
    let mut entries = Vec::new();
    for entry in std::fs::read_dir(folder)?.flatten() {
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        if is_hidden {
            continue;
        }
        let path = entry.path();
        let is_wanted = if path.is_dir() { descends } else { is_library(&path) };
        if is_wanted {
            entries.push(path);
        }
    }
    entries.sort();
    Ok(entries)
}

/// The module that a file describes, if it is an interface with a name that a module can have.
fn module_name(path: &Path) -> Option<String> {
    let stem = path.file_stem()?.to_str()?;
    let starts_with_letter = stem.starts_with(|first: char| first.is_ascii_alphabetic());
    if !is_interface(path) || !starts_with_letter || !stem.is_ascii() {
        return None;
    }
    let (initial, rest) = stem.split_at(1);
    Some(initial.to_ascii_uppercase() + rest)
}
