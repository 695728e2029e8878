//! Finding and writing files.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use typecert_syntax::{Class, Diagnostic, Result};

/// Writes a file whole, or leaves the old one as it was.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes).map_err(|error| {
        Diagnostic::new(Class::Input, format!("cannot write {}: {error}", path.display()))
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = std::fs::metadata(path).ok();
    // A device or a pipe is written to, and never replaced.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return std::fs::write(path, bytes);
    }
    let target = std::fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new()
        .prefix(".typecert")
        .make_in(folder, |draft| std::fs::File::create_new(draft))?;
    draft.write_all(bytes)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(target).map(drop).map_err(|error| error.error)
}

/// The files with these extensions, in order. What is hidden, and folders such as `_build`, are passed over.
pub fn files_under(root: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let is_seen = |entry: &walkdir::DirEntry| {
        entry.depth() == 0
            || !entry.file_name().to_string_lossy().starts_with(if entry.file_type().is_dir() {
                &['.', '_'][..]
            } else {
                &['.']
            })
    };
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(is_seen) {
        let path = entry
            .map_err(|error| {
                Diagnostic::new(Class::Input, format!("cannot read {}: {error}", root.display()))
            })?
            .into_path();
        if path.extension().is_some_and(|own| extensions.iter().any(|&wanted| own == wanted))
            && !path.is_dir()
        {
            files.push(path);
        }
    }
    Ok(files)
}
