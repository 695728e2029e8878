//! Reads fields from words. The file may be hostile, so no length or code in it is believed.

use super::DAMAGED;
use super::packing::{Cursors, MAX_SHORT_WORD, shape, unzigzag};
use crate::format::fields::{Entries, Field, Operands, Reader, Table};
use crate::format::malformed;
use typecert_kernel::{Name, Rule, Step, TermId};
use typecert_syntax::{Diagnostic, Result, id_after};

/// The most entries in one table, each of which takes far more memory than its words do.
const MAX_ENTRIES: usize = 5_000_000;

/// The most items for which a list gets room on the word of its length, before any is read.
const MAX_RESERVED_ITEMS: usize = 1 << 16;
/// The same for the entries of a table.
const MAX_RESERVED_ENTRIES: usize = 1 << 21;

const TOO_LONG: &str = "a length goes beyond the file";

/// What is still to be read of a file.
pub(super) struct Input<'a> {
    version: u32,
    /// The words, as bytes.
    words: &'a [u8],
    /// How many words the header says that those are.
    words_left: usize,
    strings: &'a [u8],
    cursors: Cursors,
}

impl<'a> Input<'a> {
    pub fn new(version: u32, words: &'a [u8], word_count: usize, strings: &'a [u8]) -> Input<'a> {
        Input { version, words, words_left: word_count, strings, cursors: Cursors::default() }
    }

    /// Refuses a file that holds more than its tables, which nothing would ever check.
    pub fn require_end(&self) -> Result<()> {
        let trailing = || malformed("there are bytes after its end");
        // The header promised more words than the tables have.
        if self.words_left > 0 {
            return Err(trailing());
        }
        // Something follows the last word.
        if !self.words.is_empty() {
            return Err(trailing());
        }
        // Some of the strings belong to no entry.
        if !self.strings.is_empty() {
            return Err(trailing());
        }
        Ok(())
    }

    /// An error that names the entry at hand.
    #[cold]
    fn fault(&self, problem: &str) -> Diagnostic {
        match self.cursors.table {
            Some(table) => {
                malformed(format!("{} {}: {problem}", table.name(), self.cursors.position(table)))
            }
            None => malformed(problem),
        }
    }

    /// Nearly every word is one byte, so that case is kept small enough to inline.
    #[inline]
    fn word(&mut self) -> Result<u64> {
        match self.words {
            [byte @ ..=MAX_SHORT_WORD, rest @ ..] if self.words_left > 0 => {
                self.words = rest;
                self.words_left -= 1;
                Ok(u64::from(*byte))
            }
            _ => self.long_word(),
        }
    }

    fn long_word(&mut self) -> Result<u64> {
        // The limit on words was checked against the header's count, so that count is binding.
        if self.words_left == 0 {
            return Err(self.fault(DAMAGED));
        }
        let decoded = bincode::decode_from_slice(self.words, bincode::config::standard());
        let Ok((word, length)) = decoded else { return Err(self.fault(DAMAGED)) };
        self.words = &self.words[length..];
        self.words_left -= 1;
        Ok(word)
    }

    /// The length of a list or a table.
    fn length(&mut self) -> Result<usize> {
        match usize::try_from(self.word()?) {
            // Every item takes a byte at least, so no true length is more than the bytes left.
            Ok(length) if length <= self.words.len() => Ok(length),
            _ => Err(self.fault(TOO_LONG)),
        }
    }

    fn items<Item: Field>(&mut self, count: usize, items: &mut Vec<Item>) -> Result<()> {
        items.clear();
        items.reserve_exact(count.min(MAX_RESERVED_ITEMS));
        for _ in 0..count {
            items.push(Item::read(self)?);
        }
        Ok(())
    }

    /// A list whose count is in a step's shape.
    fn counted<Item: Field>(&mut self, count: u64, items: &mut Vec<Item>) -> Result<()> {
        let length = if count == shape::MANY { self.length()? } else { count as usize };
        self.items(length, items)
    }

    /// The term of a step whose shape leaves it out.
    fn implied_term(&mut self) -> TermId {
        let term = self.cursors.next_term();
        self.cursors.note_reference(Table::Term, term.0);
        term
    }
}

impl Reader for Input<'_> {
    fn version(&self) -> u32 {
        self.version
    }

    fn tag<'name>(
        &mut self,
        what: &str,
        names: impl ExactSizeIterator<Item = &'name str>,
    ) -> Result<usize> {
        let code = self.word()?;
        match usize::try_from(code) {
            // The caller indexes its alternatives by the answer.
            Ok(position) if position < names.len() => Ok(position),
            _ => Err(self.fault(&format!("no {what} has the code {code}"))),
        }
    }

    fn number(&mut self) -> Result<u32> {
        let word = self.word()?;
        u32::try_from(word).map_err(|_| self.fault("a number is 2^32 or more"))
    }

    fn integer(&mut self) -> Result<i64> {
        self.word().map(unzigzag)
    }

    fn bytes(&mut self) -> Result<Box<[u8]>> {
        let length = self.number()? as usize;
        match self.strings.split_off(..length) {
            Some(bytes) => Ok(bytes.into()),
            None => Err(self.fault(TOO_LONG)),
        }
    }

    fn name(&mut self) -> Result<Name> {
        self.reference(Table::Name).map(Name)
    }

    /// An even word holds the index, and an odd one its distance from the cursor.
    fn reference(&mut self, table: Table) -> Result<u32> {
        let word = self.word()?;
        let index = if word % 2 == 0 {
            (word / 2).cast_signed()
        } else {
            i64::from(self.cursors.position(table)) + unzigzag(word / 2)
        };
        let Ok(index) = u32::try_from(index) else {
            return Err(self.fault("a reference is negative, or 2^32 or more"));
        };
        self.cursors.note_reference(table, index);
        Ok(index)
    }

    fn list_into<Item: Field>(&mut self, items: &mut Vec<Item>) -> Result<()> {
        let length = self.length()?;
        self.items(length, items)
    }

    fn option<Item: Field>(&mut self) -> Result<Option<Item>> {
        let is_present = bool::read(self)?;
        if is_present { Item::read(self).map(Some) } else { Ok(None) }
    }

    fn group<Value>(
        &mut self,
        read_fields: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        read_fields(self)
    }

    fn step<'a>(&mut self, operands: &'a mut Operands) -> Result<Step<'a>> {
        let rule = Rule::read(self)?;
        let bits = self.word()?;
        let premise_count = (bits >> shape::PREMISES_SHIFT) & shape::COUNT_MASK;
        let type_count = bits >> shape::TYPES_SHIFT;
        // No bit above those that count the types has a meaning.
        if type_count > shape::COUNT_MASK {
            return Err(self.fault("its shape is unknown"));
        }
        if bits & shape::SAME_CONTEXT == 0 {
            self.cursors.context = self.option()?;
        }
        let term =
            if bits & shape::NEXT_TERM == 0 { self.option()? } else { Some(self.implied_term()) };
        let Operands { premises, types, numbers, .. } = operands;
        self.counted(premise_count, premises)?;
        self.counted(type_count, types)?;
        if bits & shape::HAS_NUMBERS == 0 {
            numbers.clear();
        } else {
            self.list_into(numbers)?;
        }
        Ok(Step { rule, context: self.cursors.context, term, premises, types, numbers })
    }

    fn table(&mut self, table: Table, entries: &mut impl Entries) -> Result<()> {
        self.cursors = Cursors::at_start_of(table);
        let count = self.length()?;
        if count > MAX_ENTRIES {
            let message = format!("a table may have at most {MAX_ENTRIES} entries");
            return Err(Diagnostic::limit(message));
        }
        entries.make_room(count.min(MAX_RESERVED_ENTRIES));
        let mut operands = Operands::default();
        for _ in 0..count {
            self.cursors.start_entry(table, id_after(entries.count()));
            entries.read_entry(self, &mut operands)?;
        }
        Ok(())
    }
}
