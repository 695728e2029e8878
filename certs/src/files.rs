//! Finding the files in a folder.

use std::path::{Path, PathBuf};
use typecert_syntax::{Class, Diagnostic, Result};
use walkdir::{DirEntry, WalkDir};

/// The files with these extensions, in the order of their names. What is hidden, and folders such
/// as `_build`, are passed over.
pub fn files_under(root: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let unreadable =
        |error| Diagnostic::new(Class::Input, format!("cannot read {}: {error}", root.display()));
    let mut files = Vec::new();
    for entry in WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(is_visited) {
        let path = entry.map_err(unreadable)?.into_path();
        let is_wanted =
            path.extension().is_some_and(|found| extensions.iter().any(|&wanted| found == wanted));
        if is_wanted && !path.is_dir() {
            files.push(path);
        }
    }
    Ok(files)
}

fn is_visited(entry: &DirEntry) -> bool {
    // The root was asked for, whatever its name is.
    if entry.depth() == 0 {
        return true;
    }
    let name = entry.file_name().to_string_lossy();
    let is_hidden = name.starts_with('.');
    let is_build_folder = entry.file_type().is_dir() && name.starts_with('_');
    !is_hidden && !is_build_folder
}
