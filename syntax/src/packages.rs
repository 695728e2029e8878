//! The folders of findlib's packages.

use crate::{Class, Diagnostic, Result};
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// The folders of some packages and of all that they require, as `ocamlfind` gives them.
pub fn package_folders(names: &[String]) -> Result<Vec<PathBuf>> {
    let failure = |message: String| Diagnostic::new(Class::Input, message);
    if names.is_empty() {
        return Ok(Vec::new());
    }
    // It would be taken for one of the program's options.
    if let Some(name) = names.iter().find(|name| name.is_empty() || name.starts_with('-')) {
        return Err(failure(format!("`{name}` is not the name of a package")));
    }
    let output = Command::new("ocamlfind")
        .args(["query", "-recursive", "-predicates", "byte,mt,mt_posix"])
        .args(names)
        .stdin(Stdio::null())
        .output()
        .map_err(|error| {
            failure(format!("a package needs `ocamlfind`, which cannot be run: {error}"))
                .note("`-I DIR` names a library by its folder")
        })?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(failure(complaint.trim().into()).note("`ocamlfind list` names the packages"));
    }
    let listed = String::from_utf8_lossy(&output.stdout);
    let mut folders: Vec<PathBuf> = Vec::new();
    // A package is listed after those that it requires, and should be searched before them.
    for folder in listed.lines().rev().map(PathBuf::from) {
        // Some packages are in the standard library's folder, whose modules are not the user's.
        let is_standard = folder.join("stdlib.mli").is_file();
        if folder.is_dir() && !is_standard && !folders.contains(&folder) {
            folders.push(folder);
        }
    }
    Ok(folders)
}
