//! Notices when the libraries of a saved index have changed since it was built.

use super::{Index, ROOTS_KEY, Storage};
use crate::files::{is_compiled, is_library};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;
use typecert_syntax::Result;

/// Up to this many files and folders are all looked at whenever the index is opened. Beyond it only
/// the paths that the user named are, and the file of each hit.
const MAX_WATCHED: usize = 1000;
/// How many of the named paths are looked at then.
const MAX_WATCHED_ROOTS: usize = 10;

/// The key of the stamps that are looked at whenever the index is opened.
const WATCHED_KEY: &str = "watched";

/// The key of the watched folders, each with its number of compiled interfaces.
const COMPILED_KEY: &str = "compiled";

/// The key of one path's stamp.
fn stamp_key(path: &str) -> String {
    format!("file {path}")
}

/// A file or a folder as it was when it was read. Saved indexes fix the order and the types of the
/// fields.
#[derive(Serialize, Deserialize, PartialEq)]
struct Stamp {
    path: String,
    /// A file's length in bytes, or the number of libraries in a folder, less its `.cmi` files.
    length: u64,
    /// When a file last changed, in nanoseconds since 1970; for a folder, zero.
    modified: u128,
}

impl Stamp {
    /// A path as it is now, if it can be read.
    fn of(path: &str) -> Option<Stamp> {
        let metadata = std::fs::metadata(path).ok()?;
        if metadata.is_dir() {
            // Saving the index itself changes a folder, so only its libraries count.
            let length = count_in(path, |file| is_library(file) && !is_compiled(file))?;
            return Some(Stamp { path: path.into(), length, modified: 0 });
        }
        let since_epoch = metadata.modified().ok()?.duration_since(UNIX_EPOCH).ok()?;
        Some(Stamp { path: path.into(), length: metadata.len(), modified: since_epoch.as_nanos() })
    }
}

/// How many files of some kind a folder has, if it is one that can be read.
fn count_in(folder: &str, is_counted: fn(&Path) -> bool) -> Option<u64> {
    let entries = std::fs::read_dir(folder).ok()?.flatten();
    Some(entries.filter(|entry| is_counted(&entry.path())).count() as u64)
}

fn absolute(path: &Path) -> String {
    std::path::absolute(path).unwrap_or(path.into()).to_string_lossy().into_owned()
}

impl Index {
    /// Records the paths and the flags that the index was built from, and every file and folder that
    /// was read.
    pub(crate) fn stamp(
        &mut self,
        roots: &[PathBuf],
        flags: Vec<String>,
        paths_read: &BTreeSet<PathBuf>,
    ) {
        let mut stamps: Vec<Stamp> =
            paths_read.iter().filter_map(|path| Stamp::of(&absolute(path))).collect();
        for stamp in &stamps {
            self.put(stamp_key(&stamp.path), stamp);
        }
        let roots: Vec<String> = roots.iter().map(|root| absolute(root)).collect();
        if stamps.len() > MAX_WATCHED {
            stamps.retain(|stamp| roots.contains(&stamp.path));
            stamps.truncate(MAX_WATCHED_ROOTS);
        }
        let count = |stamp: &Stamp| Some((stamp.path.clone(), count_in(&stamp.path, is_compiled)?));
        self.put(COMPILED_KEY, &Vec::from_iter(stamps.iter().filter_map(count)));
        self.put(ROOTS_KEY, &[roots, flags].concat());
        self.put(WATCHED_KEY, &stamps);
    }

    /// Requires the watched files and folders to be as they were.
    pub(super) fn check_watched(&self) -> Result<()> {
        for stamp in self.required::<Vec<Stamp>>(WATCHED_KEY)? {
            self.check_stamp(&stamp)?;
        }
        for (folder, count) in self.get::<Vec<(String, u64)>>(COMPILED_KEY)?.unwrap_or_default() {
            if count_in(&folder, is_compiled).is_some_and(|now| now != count) {
                return Err(self.refusal(&format!("is stale: {folder} has changed")));
            }
        }
        Ok(())
    }

    /// Requires the file of a hit to be as it was.
    pub(crate) fn check_file(&self, file: &str) -> Result<()> {
        if let Storage::Memory(_) = self.storage {
            return Ok(());
        }
        match self.get(&stamp_key(file))? {
            Some(stamp) => self.check_stamp(&stamp),
            None => Ok(()),
        }
    }

    fn check_stamp(&self, stamp: &Stamp) -> Result<()> {
        let path = &stamp.path;
        match Stamp::of(path) {
            Some(now) if now != *stamp => {
                Err(self.refusal(&format!("is stale: {path} has changed")))
            }
            // An index may be copied to where its library is not, but one file gone from a folder
            // is a change.
            None if Path::new(path).parent().is_some_and(Path::is_dir) => {
                Err(self.refusal(&format!("is stale: {path} is gone")))
            }
            _ => Ok(()),
        }
    }
}
