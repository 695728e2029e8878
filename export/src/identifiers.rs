//! Names for another language. Two different things never get one name.

use rustc_hash::FxHashSet;

pub(crate) struct Identifiers {
    taken: FxHashSet<String>,
}

impl Identifiers {
    /// `reserved` has the language's keywords and the file's own names, between spaces.
    pub fn new(reserved: &str) -> Identifiers {
        Identifiers { taken: reserved.split_whitespace().map(String::from).collect() }
    }

    /// A name of letters and digits, like `wanted`, that starts in lower case and is still free.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let letters: String = wanted.chars().filter(char::is_ascii_alphanumeric).collect();
        let stem = match letters.chars().next() {
            Some(first) if first.is_ascii_alphabetic() => {
                format!("{}{}", first.to_ascii_lowercase(), &letters[1..])
            }
            _ => format!("t{letters}"),
        };
        // Counting from the number taken keeps many requests for one stem quick.
        let numbers = (1..10).chain(self.taken.len()..).map(|n| format!("{stem}{n}"));
        let name = std::iter::once(stem.clone())
            .chain(numbers)
            .find(|name| !self.taken.contains(name))
            .unwrap_or(stem);
        self.taken.insert(name.clone());
        name
    }
}
