//! An index is a table from keys to values, in memory or in a file. A query reads only the slots of
//! the keys that it needs, so its time does not grow with the library.
//!
//! Saved indexes are a released format, which `spec/index.md` describes. Values are encoded by
//! position, so every type that is put in an index must keep the order and the types of its fields.

mod layout;
mod saved;
mod stamps;

use layout::{Table, decode, encode};
use saved::Saved;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::path::Path;
use typecert_syntax::{Class, Diagnostic, Result};

/// The key of the paths that were indexed.
const ROOTS_KEY: &str = "roots";

/// What a search needs to know of some libraries.
pub struct Index {
    storage: Storage,
}

enum Storage {
    /// It was built by this process.
    Memory(Table),
    File(Saved),
}

impl Index {
    /// An empty index in memory.
    pub(crate) fn new() -> Index {
        Index { storage: Storage::Memory(Table::new()) }
    }

    /// Whether a file starts as an index does.
    pub fn is_index(path: &Path) -> bool {
        saved::starts_as_index(path)
    }

    /// Opens a saved index. It is refused if it is damaged, is of another version, or was built from
    /// libraries that have since changed.
    pub fn open(path: &Path) -> Result<Index> {
        let index = Index { storage: Storage::File(Saved::open(path)?) };
        index.check_watched()?;
        Ok(index)
    }

    /// The file for an index that is in memory. One that was opened from a file gives no bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        match &self.storage {
            Storage::Memory(table) => layout::file(table),
            Storage::File(_) => Vec::new(),
        }
    }

    /// Sets a key's value in an index that is in memory. A saved index never changes.
    pub(crate) fn put(&mut self, key: impl Into<String>, value: &impl Serialize) {
        if let Storage::Memory(table) = &mut self.storage {
            table.insert(key.into(), encode(value));
        }
    }

    /// A key's value, if it has one.
    pub(crate) fn get<Value: DeserializeOwned>(&self, key: &str) -> Result<Option<Value>> {
        let value = match &self.storage {
            Storage::Memory(table) => table.get(key).map(|bytes| decode(bytes)).transpose(),
            Storage::File(saved) => saved.get(key),
        };
        value.map_err(|_| self.damaged())
    }

    /// The value of a key that every index has.
    pub(crate) fn required<Value: DeserializeOwned>(&self, key: &str) -> Result<Value> {
        self.get(key)?.ok_or_else(|| self.damaged())
    }

    /// The error for an index that cannot be used. `problem` goes on from the words "the index".
    pub(crate) fn refusal(&self, problem: &str) -> Diagnostic {
        match &self.storage {
            Storage::Memory(_) => Diagnostic::new(Class::Internal, format!("the index {problem}")),
            Storage::File(saved) => saved.refusal(problem),
        }
    }

    /// The error for an index whose contents make no sense.
    pub(crate) fn damaged(&self) -> Diagnostic {
        self.refusal("is damaged")
    }
}
