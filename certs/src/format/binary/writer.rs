//! Writes fields as words.

use super::packing::{Cursors, MAX_SHORT_WORD, shape, zigzag};
use crate::format::fields::{Entries, Field, Table, Writer};
use typecert_kernel::{Name, Step};
use typecert_syntax::id_after;

/// The parts of a file, as far as they are written.
#[derive(Default)]
pub(super) struct Output {
    /// The words, already spelt as bytes.
    pub words: Vec<u8>,
    pub word_count: usize,
    pub strings: Vec<u8>,
    cursors: Cursors,
}

impl Output {
    #[inline]
    fn word(&mut self, word: u64) {
        self.word_count += 1;
        match u8::try_from(word) {
            Ok(byte @ ..=MAX_SHORT_WORD) => self.words.push(byte),
            _ => self.long_word(word),
        }
    }

    fn long_word(&mut self, word: u64) {
        bincode::encode_into_std_write(word, &mut self.words, bincode::config::standard())
            .expect("writing to memory cannot fail");
    }

    /// A list whose count is in a step's shape, and which needs its length only if it is long.
    fn counted<Item: Field>(&mut self, items: &[Item]) {
        if count_in_shape(items) == shape::MANY {
            self.word(items.len() as u64);
        }
        for item in items {
            item.write(self);
        }
    }

    fn shape_of(&self, step: Step) -> u64 {
        let mut bits = count_in_shape(step.premises) << shape::PREMISES_SHIFT;
        bits |= count_in_shape(step.types) << shape::TYPES_SHIFT;
        if step.context == self.cursors.context {
            bits |= shape::SAME_CONTEXT;
        }
        if step.term == Some(self.cursors.next_term()) {
            bits |= shape::NEXT_TERM;
        }
        if !step.numbers.is_empty() {
            bits |= shape::HAS_NUMBERS;
        }
        bits
    }
}

fn count_in_shape<Item>(items: &[Item]) -> u64 {
    (items.len() as u64).min(shape::MANY)
}

impl Writer for Output {
    fn tag(&mut self, code: usize, _name: &str) {
        self.word(code as u64);
    }

    fn number(&mut self, number: u32) {
        self.word(number.into());
    }

    fn integer(&mut self, integer: i64) {
        self.word(zigzag(integer));
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.word(bytes.len() as u64);
        self.strings.extend(bytes);
    }

    fn name(&mut self, name: Name) {
        self.reference(Table::Name, name.0);
    }

    /// An even word holds the index, and an odd one its distance from the cursor.
    fn reference(&mut self, table: Table, index: u32) {
        let distance = i64::from(index) - i64::from(self.cursors.position(table));
        let absolute = 2 * u64::from(index);
        let relative = 2 * zigzag(distance) + 1;
        self.word(absolute.min(relative));
        self.cursors.note_reference(table, index);
    }

    fn list<Item: Field>(&mut self, items: &[Item]) {
        self.word(items.len() as u64);
        for item in items {
            item.write(self);
        }
    }

    fn option<Item: Field>(&mut self, item: Option<&Item>) {
        item.is_some().write(self);
        if let Some(item) = item {
            item.write(self);
        }
    }

    fn group(&mut self, write_fields: impl FnOnce(&mut Self)) {
        write_fields(self);
    }

    fn step(&mut self, step: Step) {
        let bits = self.shape_of(step);
        step.rule.write(self);
        self.word(bits);
        if bits & shape::SAME_CONTEXT == 0 {
            step.context.write(self);
            self.cursors.context = step.context;
        }
        if bits & shape::NEXT_TERM == 0 {
            step.term.write(self);
        } else {
            self.cursors.note_reference(Table::Term, self.cursors.next_term().0);
        }
        self.counted(step.premises);
        self.counted(step.types);
        if bits & shape::HAS_NUMBERS != 0 {
            self.list(step.numbers);
        }
    }

    fn table(&mut self, table: Table, entries: &impl Entries, builtin_count: usize) {
        self.word((entries.count() - builtin_count) as u64);
        self.cursors = Cursors::at_start_of(table);
        for index in builtin_count..entries.count() {
            self.cursors.start_entry(table, id_after(index));
            entries.write_entry(index, self);
        }
    }
}
