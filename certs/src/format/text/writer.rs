//! Writes fields as the atoms and lists of an S-expression.

use super::NONE;
use super::strings::quote;
use crate::format::fields::{Entries, Field, Table, Writer};
use std::fmt::{Display, Write};
use typecert_kernel::{Name, Step};

/// A file, as far as it is written.
pub(super) struct Output<'a> {
    pub text: String,
    /// The certificate's names, each of which is spelt out wherever it is used.
    pub names: &'a [String],
}

impl Output<'_> {
    /// Adds an atom or an opening parenthesis, after a space unless it is the first in its list.
    fn token(&mut self, token: impl Display) {
        let space = if self.text.ends_with('(') { "" } else { " " };
        _ = write!(self.text, "{space}{token}");
    }
}

impl Writer for Output<'_> {
    fn tag(&mut self, _code: usize, name: &str) {
        self.token(name);
    }

    fn number(&mut self, number: u32) {
        self.token(number);
    }

    fn integer(&mut self, integer: i64) {
        self.token(integer);
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.token(quote(bytes));
    }

    fn name(&mut self, name: Name) {
        self.bytes(self.names[name.index()].as_bytes());
    }

    fn reference(&mut self, _table: Table, index: u32) {
        self.token(index);
    }

    fn list<Item: Field>(&mut self, items: &[Item]) {
        self.group(|out| {
            for item in items {
                item.write(out);
            }
        });
    }

    fn option<Item: Field>(&mut self, item: Option<&Item>) {
        match item {
            Some(item) => item.write(self),
            None => self.token(NONE),
        }
    }

    fn group(&mut self, write_fields: impl FnOnce(&mut Self)) {
        self.token('(');
        write_fields(self);
        self.text.push(')');
    }

    fn step(&mut self, step: Step) {
        step.rule.write(self);
        step.context.write(self);
        step.term.write(self);
        self.list(step.premises);
        self.list(step.types);
        self.list(step.numbers);
    }

    fn table(&mut self, table: Table, entries: &impl Entries, builtin_count: usize) {
        for index in builtin_count..entries.count() {
            _ = write!(self.text, "\n ({} {index}", table.name());
            entries.write_entry(index, self);
            self.text.push(')');
        }
    }
}
