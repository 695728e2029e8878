//! Which `.cmi` a module's name means. Each folder is listed once and each file is read once,
//! however many files use them.

use super::workspace::entries;
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use typecert_syntax::{Result, Source, module_name};

/// The `.cmi` files of a folder, by their modules.
type Listing = FxHashMap<String, PathBuf>;

/// The compiled interfaces that a build's files see.
#[derive(Default)]
pub(super) struct Interfaces {
    listings: Mutex<FxHashMap<PathBuf, Arc<Listing>>>,
    texts: Mutex<FxHashMap<PathBuf, Result<Source>>>,
}

impl Interfaces {
    /// The module's interface in the first of some folders that has one.
    pub fn find(&self, folders: &[PathBuf], module: &str) -> Option<PathBuf> {
        folders.iter().find_map(|folder| {
            remembered(&self.listings, folder, || Arc::new(listing(folder))).get(module).cloned()
        })
    }

    pub fn read(&self, file: &Path) -> Result<Source> {
        remembered(&self.texts, file, || Source::read_interface(file))
    }
}

fn listing(folder: &Path) -> Listing {
    let mut listing = Listing::default();
    for mut file in entries(folder) {
        if file.extension().is_none_or(|ending| ending != "cmi") {
            continue;
        }
        // A library with private modules shows its users copies of the others' interfaces.
        if folder.ends_with("public_cmi") {
            let original = folder.with_file_name("byte").join(file.file_name().unwrap_or_default());
            // An implementation of a virtual library also shows that library's, and has no originals.
            if original.is_file() {
                file = original;
            }
        }
        listing.insert(module_name(&file), file);
    }
    listing
}

/// The lock is not held while a value is made, so two threads may both make it.
fn remembered<Value: Clone>(
    memory: &Mutex<FxHashMap<PathBuf, Value>>,
    key: &Path,
    make: impl FnOnce() -> Value,
) -> Value {
    let locked = || memory.lock().unwrap_or_else(PoisonError::into_inner);
    let known = locked().get(key).cloned();
    known.unwrap_or_else(|| {
        let value = make();
        locked().insert(key.into(), value.clone());
        value
    })
}
