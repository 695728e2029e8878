//! Finds the files of libraries under the paths that a user names.

use crate::files::{JavaFile, is_compiled, is_interface, is_library, unreadable};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use typecert_syntax::library::{COMPANIONS, is_standard_library};
use typecert_syntax::packages::{own_folders, package_folders};
use typecert_syntax::{Class, Diagnostic, Result};

/// All that there is to read.
#[derive(Default)]
pub(crate) struct Inventory {
    /// The folders that were listed. Their paths are canonical, so that a circle of links ends.
    pub folders: BTreeSet<PathBuf>,
    /// For each folder that has interfaces of OCaml, the names of their modules.
    pub interfaces: BTreeMap<PathBuf, Vec<String>>,
    pub java_files: Vec<PathBuf>,
    /// For each of those folders, the modules that it has a `.cmi` of.
    units: BTreeMap<PathBuf, BTreeSet<String>>,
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
    pub fn of(paths: &[PathBuf], packages: &[String]) -> Result<Inventory> {
        let mut inventory = Inventory::default();
        for path in paths {
            inventory.add(path, Origin::Named)?;
        }
        for (name, folder) in packages.iter().zip(own_folders(packages)?) {
            inventory.add_package(name, &folder)?;
        }
        Ok(inventory)
    }

    /// The folders inside a package's are those of other packages.
    fn add_package(&mut self, name: &str, folder: &Path) -> Result<()> {
        // OCaml 4 keeps `unix` and `str` among the files of the standard library.
        let namesake = folder.join(format!("{name}.mli"));
        if is_standard_library(folder) && namesake.is_file() {
            return self.add(&namesake, Origin::Named);
        }
        if !is_standard_library(folder) && self.add_interfaces(folder)? {
            return Ok(());
        }
        // A package with no files of its own, such as `threads`, stands for those that it requires.
        let mut has_any = false;
        for required in package_folders(&[name.into()])? {
            has_any |= self.add_interfaces(&required)?;
        }
        if has_any || self.add_interfaces(folder)? {
            return Ok(());
        }
        let message = format!("the package `{name}` has no .mli or .cmi in {}", folder.display());
        Err(Diagnostic::new(Class::Input, message))
    }

    /// Adds the interfaces that are directly in a folder, and tells whether there are any.
    fn add_interfaces(&mut self, folder: &Path) -> Result<bool> {
        let cannot_read = |error| unreadable(folder, error);
        self.folders.insert(folder.canonicalize().map_err(cannot_read)?);
        let mut files = entries(folder).map_err(cannot_read)?;
        files.retain(|file| is_interface(file));
        for file in &files {
            self.add(file, Origin::Listed)?;
        }
        Ok(!files.is_empty())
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
            let units = self.units.entry(folder.into()).or_insert_with(|| units_in(folder));
            let unit = unit_of(module, units);
            let modules = self.interfaces.entry(folder.into()).or_default();
            // A wrapped library's main module leads to all that is public in it.
            let is_inner = unit.split_once("__").is_some_and(|(main, _)| units.contains(main));
            if (origin == Origin::Named || !is_inner) && !modules.contains(&unit) {
                modules.push(unit);
            }
        } else if JavaFile::of(&path).is_some() {
            self.java_files.push(path);
        } else if origin == Origin::Named {
            let message = format!("{} is no library, or is a damaged index", path.display());
            return Err(Diagnostic::new(Class::Input, message).note(
                "a library is a folder, or an .mli, .cmi, .jar, .jmod, .class or .java file; \
                 `typecert index` rebuilds an index",
            ));
        }
        Ok(())
    }
}

/// The libraries in a folder, and the folders in it that may hold more, in order.
fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    // Most folders inside OCaml's own are other libraries.
    let is_standard = is_standard_library(folder);
    let descends =
        |inner: &Path| !is_standard || COMPANIONS.iter().any(|name| inner.ends_with(name));
    let mut entries = Vec::new();
    for entry in std::fs::read_dir(folder)?.flatten() {
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        if is_hidden {
            continue;
        }
        let path = entry.path();
        let is_wanted = if path.is_dir() { descends(&path) } else { is_library(&path) };
        if is_wanted {
            entries.push(path);
        }
    }
    entries.sort();
    Ok(entries)
}

/// The modules that a folder has a `.cmi` of.
fn units_in(folder: &Path) -> BTreeSet<String> {
    let files = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    files.filter(|file| is_compiled(file)).filter_map(|file| module_name(&file)).collect()
}

/// What the compiler calls a file's module: `Re__Core`, for the `core.mli` of a wrapped library.
fn unit_of(module: String, units: &BTreeSet<String>) -> String {
    let suffix = format!("__{module}");
    let wrapped =
        units.iter().find(|unit| unit.ends_with(&suffix) && !unit.starts_with("Stdlib__"));
    wrapped.filter(|_| !units.contains(&module)).cloned().unwrap_or(module)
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
