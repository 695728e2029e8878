//! What every writer of OCaml needs of its syntax.

use rustc_hash::FxHashSet;
use typecert_syntax::print::variable_name;

/// Between spaces.
const KEYWORDS: &str = "and as assert asr begin class constraint do done downto else end exception \
external false for fun function functor if in include inherit initializer land lazy let lor lsl lsr \
lxor match method mod module mutable new nonrec object of open or private rec sig struct then to \
true try type val virtual when while with";

/// The names in use for one sort of thing, such as types or values.
pub(super) struct Namespace {
    taken: FxHashSet<String>,
}

impl Namespace {
    /// One in which the keywords and these names are taken.
    pub fn new<'a>(reserved: impl IntoIterator<Item = &'a str>) -> Namespace {
        let taken = KEYWORDS.split_whitespace().chain(reserved);
        Namespace { taken: taken.map(String::from).collect() }
    }

    /// Whether a name can still be had.
    pub fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(name)
    }

    /// Takes a name that starts in lower case, and is as like `wanted` as it can be.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let stem = stem(wanted);
        let mut name = stem.clone();
        // Counting on from the number of names taken keeps many requests for one stem quick.
        for number in (1..10).chain(self.taken.len()..) {
            if self.is_free(&name) {
                break;
            }
            name = format!("{stem}{number}");
        }
        self.taken.insert(name.clone());
        name
    }

    /// Gives back a name whose scope has ended.
    pub fn release(&mut self, name: &str) {
        self.taken.remove(name);
    }
}

/// A text as one word that starts in lower case: `Set.t` becomes `set_t`.
fn stem(wanted: &str) -> String {
    let mut word = wanted.replace('.', "_");
    word.retain(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    if !word.starts_with(|first: char| first.is_ascii_alphabetic()) {
        word.insert(0, 't');
    }
    word[..1].make_ascii_lowercase();
    word
}

/// Whether OCaml takes a name as it is for a method, or for the tag of a polymorphic variant.
pub(super) fn is_label(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_'".contains(letter))
        && name != "_"
        && !KEYWORDS.split_whitespace().any(|keyword| keyword == name)
}

/// A type constructor with its arguments, such as `('a, int) table`. Each argument is an atom.
pub(super) fn applied(name: &str, args: &[String]) -> String {
    match args {
        [] => name.into(),
        [only] => format!("{only} {name}"),
        _ => format!("({}) {name}", args.join(", ")),
    }
}

/// The declaration of an abstract type, such as `type ('a, 'b) table`.
pub(super) fn abstract_type(name: &str, arity: usize) -> String {
    let parameters: Vec<String> = (0..arity).map(variable_name).collect();
    format!("type {}", applied(name, &parameters))
}

/// Some definitions, inside a functor `Make` if the user must supply the declarations in `given`.
pub(super) fn in_functor(given: &[String], definitions: &str) -> String {
    if given.is_empty() {
        return definitions.into();
    }
    let signature = indented(&given.join("\n"));
    let body = indented(definitions);
    format!("module Make (Given : sig\n{signature}end) =\nstruct\n{body}end\n")
}

/// Each line two columns further in, and ended.
pub(super) fn indented(text: &str) -> String {
    let indent = |line: &str| if line.is_empty() { "\n".into() } else { format!("  {line}\n") };
    text.lines().map(indent).collect()
}

#[cfg(test)]
mod tests {
    use super::Namespace;

    #[test]
    fn a_name_changes_only_as_far_as_it_must() {
        let mut namespace = Namespace::new(["x"]);
        let names = ["my_type", "Set.t", "set_t", "'a", "let", "x", "+é", "_"];
        let expected = ["my_type", "set_t", "set_t1", "a", "let1", "x1", "t", "t_"];
        assert_eq!(names.map(|wanted| namespace.fresh(wanted)), expected);
    }
}
