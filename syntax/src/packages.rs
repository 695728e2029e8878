//! The folders of findlib's packages.

use crate::standard::{is_standard_library, tool};
use crate::{Class, Diagnostic, Result};
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// The folders of some packages and of all that they require, as `ocamlfind` gives them.
pub fn package_folders(names: &[String]) -> Result<Vec<PathBuf>> {
    let mut folders: Vec<PathBuf> = Vec::new();
    // A package is listed after those that it requires, and should be searched before them.
    for folder in query(&["-recursive"], names)?.into_iter().rev() {
        // Some packages are in the standard library's folder, whose modules are not the user's.
        if folder.is_dir() && !is_standard_library(&folder) && !folders.contains(&folder) {
            folders.push(folder);
        }
    }
    Ok(folders)
}

/// The folder of each package itself, in order.
pub fn own_folders(names: &[String]) -> Result<Vec<PathBuf>> {
    query(&[], names)
}

fn query(flags: &[&str], names: &[String]) -> Result<Vec<PathBuf>> {
    let failure = |message: String| Diagnostic::new(Class::Input, message);
    if names.is_empty() {
        return Ok(Vec::new());
    }
    // It would be taken for one of the program's options.
    if let Some(name) = names.iter().find(|name| name.is_empty() || name.starts_with('-')) {
        return Err(failure(format!("`{name}` is not the name of a package")));
    }
    let output = Command::new(tool("ocamlfind").unwrap_or("ocamlfind".into()))
        .args(["query", "-predicates", "byte,mt,mt_posix"])
        .args(flags)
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
    Ok(String::from_utf8_lossy(&output.stdout).lines().map(PathBuf::from).collect())
}
