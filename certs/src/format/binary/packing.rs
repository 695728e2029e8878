//! The conventions, shared by the writer and the reader, that keep most words to a single byte.

use crate::format::fields::Table;
use typecert_kernel::{StepId, TermId};

/// A word up to this is one byte. A larger byte says how many more bytes the word has.
pub(super) const MAX_SHORT_WORD: u8 = 250;

/// A step's *shape* is a word that says which of its fields can be left out.
pub(super) mod shape {
    /// The context is that of the step before.
    pub const SAME_CONTEXT: u64 = 1;
    /// The term is the one after the last that was referred to.
    pub const NEXT_TERM: u64 = 2;
    /// The list of numbers is written. Otherwise it is empty.
    pub const HAS_NUMBERS: u64 = 4;
    /// Where the two bits that count the premises start.
    pub const PREMISES_SHIFT: u32 = 3;
    /// Where the two bits that count the types start. They are the highest.
    pub const TYPES_SHIFT: u32 = 5;
    /// The two bits of a count.
    pub const COUNT_MASK: u64 = 0b11;
    /// The count that stands for itself or any more: a whole list follows, with its length.
    pub const MANY: u64 = 3;
}

/// What references and steps are written relative to. It starts afresh with each table.
#[derive(Default)]
pub(super) struct Cursors {
    /// For the table at hand its current entry, and for any other the last reference into it.
    positions: [u32; Table::COUNT],
    /// The table at hand.
    pub table: Option<Table>,
    /// The context of the last step.
    pub context: Option<StepId>,
}

impl Cursors {
    pub fn at_start_of(table: Table) -> Cursors {
        Cursors { table: Some(table), ..Cursors::default() }
    }

    pub fn position(&self, table: Table) -> u32 {
        self.positions[table as usize]
    }

    /// Moves on to an entry of the table at hand.
    pub fn start_entry(&mut self, table: Table, index: u32) {
        self.positions[table as usize] = index;
    }

    pub fn note_reference(&mut self, table: Table, index: u32) {
        if self.table != Some(table) {
            self.positions[table as usize] = index;
        }
    }

    /// The term that [`shape::NEXT_TERM`] stands for.
    pub fn next_term(&self) -> TermId {
        TermId(self.position(Table::Term).wrapping_add(1))
    }
}

/// Numbers the integers 0, -1, 1, -2, 2 and so on, so that those near zero are small words.
pub(super) fn zigzag(integer: i64) -> u64 {
    let sign_bits = integer >> (i64::BITS - 1);
    ((integer << 1) ^ sign_bits).cast_unsigned()
}

/// The inverse of [`zigzag`].
pub(super) fn unzigzag(word: u64) -> i64 {
    let sign_bits = -(word & 1).cast_signed();
    (word >> 1).cast_signed() ^ sign_bits
}
