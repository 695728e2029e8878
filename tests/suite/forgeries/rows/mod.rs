//! Forgeries on polymorphic variants, object types and coercions, and a short way to write rows.

mod equality;
mod rules;
mod tables;
mod widening;

use super::Forge;
use typecert_kernel::{Head, Presence, RowKind, TypeId, builtin};

/// Two tags that are one number when a program runs.
const COLLIDING: [&str; 2] = ["jagJhn", "oZshTt"];

/// The kinds of row by their opening brackets, each with its closing one.
const BRACKETS: [(&str, &str, RowKind); 5] = [
    ("[", "]", RowKind::Exact),
    ("[<", "]", RowKind::AtMost),
    ("[>", "]", RowKind::AtLeast),
    ("{", "}", RowKind::Object),
    ("{>", "}", RowKind::OpenObject),
];

type Words<'a> = std::iter::Peekable<std::str::SplitWhitespace<'a>>;

impl Forge {
    /// Adds a type just as it is written here, in prefix form and with spaces between all words.
    ///
    /// | Text | Is |
    /// | --- | --- |
    /// | `[ A B int ]`, `{ m int }` | an exact variant, an object type |
    /// | `[< V … ]`, `[> V … ]`, `{> V … }` | a row with the type `V` for its variable |
    /// | `A? int`, `A!` | a possible tag, and a possibly bare one |
    /// | `'0`, `forall #0`, `-> int int`, `list int` | a variable, a quantifier, an arrow, a declared type |
    pub(super) fn written(&mut self, text: &str) -> TypeId {
        let mut words = text.split_whitespace().peekable();
        let ty = self.read_type(&mut words);
        assert_eq!(words.next(), None, "{text}");
        ty
    }

    fn read_type(&mut self, words: &mut Words) -> TypeId {
        let word = words.next().expect("a type");
        if let Some(&(_, closing, kind)) = BRACKETS.iter().find(|(opening, ..)| *opening == word) {
            return self.read_row(kind, closing, words);
        }
        let (head, arity) = match word.split_at(1) {
            ("'", level) => (Head::Var(level.parse().unwrap()), 0),
            ("#", index) => (Head::Bound(index.parse().unwrap()), 0),
            _ if word == "->" => (Head::ARROW, 2),
            _ if word == "*" => (Head::Product, 2),
            _ if word == "forall" => (Head::Forall(builtin::ALPHA), 1),
            _ => {
                let id = self.called(word);
                (Head::Con(id), self.program.declarations[id.index()].parameters.len())
            }
        };
        let arguments: Vec<TypeId> = (0..arity).map(|_| self.read_type(words)).collect();
        self.ty(head, &arguments)
    }

    fn read_row(&mut self, kind: RowKind, closing: &str, words: &mut Words) -> TypeId {
        let mut arguments = Vec::from_iter(kind.has_variable().then(|| self.read_type(words)));
        let mut fields = Vec::new();
        while let Some(word) = words.next().filter(|&word| word != closing) {
            let name = self.name(word.trim_end_matches(['?', '!']));
            let head = match word.chars().next_back() {
                _ if kind.is_object() => Head::Field(name),
                Some('?') => Head::Tag(name, Presence::Possible),
                Some('!') => Head::Tag(name, Presence::PossiblyBare),
                _ => Head::Tag(name, Presence::Present),
            };
            let mut types = Vec::new();
            while words.peek().is_some_and(|next| *next != closing && !is_field(next)) {
                types.push(self.read_type(words));
            }
            fields.push((name, self.ty(head, &types)));
        }
        fields.sort();
        arguments.extend(fields.into_iter().map(|(_, field)| field));
        self.ty(Head::Row(kind), &arguments)
    }
}

/// The tags and the methods of these tests.
fn is_field(word: &str) -> bool {
    let name = word.trim_end_matches(['?', '!']);
    ["A", "B", "C", "m", "n"].contains(&name) || COLLIDING.contains(&name)
}
