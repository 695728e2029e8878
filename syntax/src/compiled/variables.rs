//! The names of an item's type variables.

use rustc_hash::{FxHashMap, FxHashSet};

/// What has been written of one item's types. Each type is known by its identity.
#[derive(Default)]
pub(super) struct Variables {
    /// The name of each variable, with its quote.
    pub names: FxHashMap<usize, String>,
    taken: FxHashSet<String>,
    /// The row variables whose rows have been written.
    pub defined: FxHashSet<usize>,
    /// The types around the one that is being written, with the names of those that recur.
    pub enclosing: FxHashMap<usize, Option<String>>,
    /// The manifest of the private row that is being declared.
    pub private_row: Option<usize>,
}

impl Variables {
    /// A new name, with its quote. It is the one that is given, if that is plain and free.
    pub fn fresh(&mut self, given: Option<&str>) -> String {
        let given = given.filter(|name| !name.starts_with('_') && !name.contains('\''));
        let letters = ('a'..='z').map(String::from);
        let numbered = (self.taken.len()..).map(|number| format!("a{number}"));
        let name = (given.map(String::from).into_iter().chain(letters).chain(numbered))
            .find(|name| !self.taken.contains(name))
            .unwrap_or_default();
        self.taken.insert(name.clone());
        format!("'{name}")
    }
}
