//! The counts of what an index holds, and of what was left out of it.

use crate::index::Index;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use typecert_syntax::Result;

/// The key under which an index keeps its summary.
pub(crate) const SUMMARY_KEY: &str = "summary";

/// What came of reading some libraries.
// Saved indexes fix the order and the types of the fields.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Summary {
    /// How many values of OCaml were indexed.
    pub values: usize,
    /// How many public types of Java were indexed.
    pub classes: usize,
    /// How many items were left out for each reason.
    pub skipped: BTreeMap<String, usize>,
}

impl Summary {
    /// Counts one item as left out.
    pub(crate) fn skip(&mut self, reason: &str) {
        let reason = reason.trim_start_matches("not supported: ");
        *self.skipped.entry(reason.into()).or_default() += 1;
    }
}

impl Index {
    /// The summary that was made when this index was built.
    pub fn summary(&self) -> Result<Summary> {
        self.required(SUMMARY_KEY)
    }
}
