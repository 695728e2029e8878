//! Which file of some folders is a module's interface.

use crate::{Class, Diagnostic, Result, compiled, module_name};
use std::path::{Path, PathBuf};

/// The first `.mli` that is the module's, or else the first `.cmi`.
pub(crate) fn interface_of(folders: &[PathBuf], module: &str) -> Result<Option<PathBuf>> {
    let find = |extension: &str| {
        folders.iter().find_map(|folder| {
            file_of(folder, module, extension)
                .filter(|_| extension == "cmi" || !is_inner(folder, module))
        })
    };
    if let Some(written) = find("mli") {
        return Ok(Some(wrapper_beside(&written, module).unwrap_or(written)));
    }
    if let Some(compiled) = find("cmi") {
        return Ok(Some(compiled));
    }
    let Some(program) = find("ml") else { return Ok(None) };
    let message =
        format!("not supported: a module without an interface; {} has no .mli", program.display());
    Err(Diagnostic::new(Class::Declined, message))
}

/// Whether the sources of this name are those of a wrapped library's `Lib__Module`.
fn is_inner(folder: &Path, module: &str) -> bool {
    // OCaml's own are read from their sources, by their short names.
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
    let uncapitalised = module.get(..1)?.to_ascii_lowercase() + &module[1..];
    [&uncapitalised, module]
        .into_iter()
        .map(|stem| folder.join(format!("{stem}.{extension}")))
        .find(|file| file.is_file())
}
