//! Which file of some folders is a module's interface.

use crate::{Class, Diagnostic, Result, Source, compiled, module_name};
use std::path::{Path, PathBuf};

/// Finds and reads interfaces.
pub(crate) struct Folders<'a> {
    pub folders: &'a [PathBuf],
    /// They hold OCaml's own library.
    pub is_standard: bool,
}

impl Folders<'_> {
    /// The first `.mli` that is the module's, or else the first `.cmi`.
    pub fn read(&self, module: &str) -> Result<Option<(PathBuf, Source)>> {
        // OCaml 4 installs a stub of this name over the real interface.
        if self.is_standard
            && module == "Bigarray"
            && self.compiled_file(module).is_some()
            && let Some(file) = self.compiled_file("Stdlib__Bigarray")
        {
            return compiled::read(&file, "Stdlib__Bigarray").map(|source| Some((file, source)));
        }
        // OCaml's own modules are wrapped too, but their sources need no flags to be read.
        let minds_wrapping = !self.is_standard;
        let source_file = |extension| {
            self.folders.iter().find_map(|folder| {
                let file = file_of(folder, module, extension)?;
                (!minds_wrapping || !is_inner(folder, module)).then_some(file)
            })
        };
        if let Some(written) = source_file("mli").filter(|file| !self.is_hidden(file, module)) {
            if minds_wrapping && let Some(file) = wrapper_beside(&written, module) {
                return compiled::read(&file, module).map(|source| Some((file, source)));
            }
            return Source::read(&written).map(|source| Some((written, source)));
        }
        let in_stdlib = self.is_standard.then(|| format!("Stdlib__{module}"));
        for unit in [Some(module), in_stdlib.as_deref()].into_iter().flatten() {
            if let Some(file) = self.compiled_file(unit) {
                return compiled::read(&file, unit).map(|source| Some((file, source)));
            }
        }
        let Some(file) = source_file("ml") else {
            return Ok(None);
        };
        let message =
            format!("not supported: a module without an interface; {} has no .mli", file.display());
        Err(Diagnostic::new(Class::Declined, message))
    }

    /// Whether an `.mli` has been compiled, and an earlier folder has another module of its name.
    fn is_hidden(&self, written: &Path, module: &str) -> bool {
        let own = written.with_extension("cmi");
        let first = self.compiled_file(module).filter(|first| *first != own && own.is_file());
        first.is_some_and(|first| {
            first.parent() != own.parent() && std::fs::read(first).ok() != std::fs::read(&own).ok()
        })
    }

    fn compiled_file(&self, unit: &str) -> Option<PathBuf> {
        self.folders.iter().find_map(|folder| file_of(folder, unit, "cmi"))
    }
}

/// Whether the sources of this name are those of a wrapped library's `Lib__Module`.
fn is_inner(folder: &Path, module: &str) -> bool {
    // OCaml's own folder may be among the user's too.
    let is_wrapped = |unit: &str| {
        let library = unit.strip_suffix(module).and_then(|rest| rest.strip_suffix("__"));
        library.is_some_and(|library| library != "Stdlib")
    };
    file_of(folder, module, "cmi").is_none() && has_unit(folder, is_wrapped)
}

/// The `.cmi` of a wrapped library's main module, if it is of a version that is read. Its `.mli`
/// names the library's other modules as only they can.
fn wrapper_beside(written: &Path, module: &str) -> Option<PathBuf> {
    let file = written.with_extension("cmi");
    let prefix = format!("{module}__");
    let is_wrapper = module != "Stdlib"
        && file.is_file()
        && has_unit(written.parent()?, |unit| unit.starts_with(&prefix));
    (is_wrapper && !compiled::is_of_another_release(&file)).then_some(file)
}

/// Whether a folder has the `.cmi` of a module whose name is wanted.
fn has_unit(folder: &Path, is_wanted: impl Fn(&str) -> bool) -> bool {
    let mut files = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    files.any(|file| {
        file.extension().is_some_and(|extension| extension == "cmi")
            && is_wanted(&module_name(&file))
    })
}

fn file_of(folder: &Path, module: &str, extension: &str) -> Option<PathBuf> {
    let mut letters = module.chars();
    let uncapitalised: String = letters.next()?.to_lowercase().chain(letters).collect();
    [&uncapitalised, module]
        .into_iter()
        .map(|stem| folder.join(format!("{stem}.{extension}")))
        .find(|file| file.is_file())
}
