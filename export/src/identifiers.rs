//! Names for another language. Two different things never get one name.

use rustc_hash::FxHashSet;

/// The names that one file has used or may not use.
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
        let stem = stem(wanted);
        // After one digit, counting on from the number of names taken skips the earlier requests
        // for this stem, and so keeps many of them quick.
        let numbers = (1..10).chain(self.taken.len()..);
        let mut name = stem.clone();
        for number in numbers {
            if !self.taken.contains(&name) {
                break;
            }
            name = format!("{stem}{number}");
        }
        self.taken.insert(name.clone());
        name
    }
}

/// The letters and digits of a text, made to start with a lower-case letter.
pub(crate) fn stem(wanted: &str) -> String {
    let letters: String = wanted.chars().filter(char::is_ascii_alphanumeric).collect();
    match letters.chars().next() {
        Some(first) if first.is_ascii_alphabetic() => {
            format!("{}{}", first.to_ascii_lowercase(), &letters[1..])
        }
        _ => format!("t{letters}"),
    }
}

#[cfg(test)]
mod tests {
    use super::Identifiers;

    #[test]
    fn a_name_keeps_only_letters_and_digits() {
        let mut identifiers = Identifiers::new("");
        let names = ["Set.t", "'a", "2nd", "+é"].map(|wanted| identifiers.fresh(wanted));
        assert_eq!(names, ["sett", "a", "t2nd", "t"]);
    }

    #[test]
    fn no_name_is_reserved_or_given_twice() {
        let mut identifiers = Identifiers::new("let x2");
        let names = ["let", "x", "X", "x", "x1"].map(|wanted| identifiers.fresh(wanted));
        assert_eq!(names, ["let1", "x", "x1", "x3", "x11"]);
    }
}
