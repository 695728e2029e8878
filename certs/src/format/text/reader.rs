//! Reads fields from a parsed S-expression.

use super::NONE;
use super::strings::unescape;
use crate::format::fields::{Entries, Field, Operands, Reader, Table};
use crate::format::{known_version, malformed};
use rustc_hash::FxHashMap;
use sexp::{Atom, Sexp};
use std::fmt::Display;
use typecert_kernel::{Name, Step};
use typecert_syntax::{Diagnostic, Result, next_id};

/// How many characters of an unknown word an error repeats.
const SHOWN_CHARACTERS: usize = 40;

/// What is still to be read of a file, and the names that it has had so far.
#[derive(Default)]
pub(super) struct Input<'a> {
    version: u32,
    /// What is left of the list at hand.
    fields: &'a [Sexp],
    /// The entries of each table, each without the table's name.
    entries: [Vec<&'a [Sexp]>; Table::COUNT],
    /// The entry at hand, for errors.
    place: Option<Place>,
    names: Vec<String>,
    /// The first of those names that has each text.
    name_indices: FxHashMap<String, Name>,
}

#[derive(Clone, Copy)]
struct Place {
    table: Table,
    index: usize,
}

impl<'a> Input<'a> {
    /// Starts on the fields of the outermost list.
    pub fn new(fields: &'a [Sexp]) -> Input<'a> {
        Input { fields, ..Input::default() }
    }

    /// Reads the version, on which the meaning of all that follows depends.
    pub fn read_version(&mut self) -> Result<()> {
        self.version = known_version(self.number()?.into())?;
        Ok(())
    }

    /// Sorts the rest of the file by table, since a producer may mix the entries of several.
    pub fn sort_entries(&mut self) -> Result<()> {
        for ordinal in 1..=self.fields.len() {
            if let Err(error) = self.group(Input::file_entry) {
                return Err(error.note(format!("this is entry {ordinal} after the system's name")));
            }
        }
        Ok(())
    }

    /// Puts the list at hand among the entries of the table that it names.
    fn file_entry(&mut self) -> Result<()> {
        let count = if self.has_modules() { Table::COUNT } else { Table::Module as usize };
        let table = self.tag("table", Table::NAMES.into_iter().take(count))?;
        let fields = std::mem::take(&mut self.fields);
        self.entries[table].push(fields);
        Ok(())
    }

    /// Reads the names that the file lists. Any other gets its index where it is first used.
    pub fn read_names(&mut self, builtin: Vec<String>) -> Result<()> {
        self.name_indices = builtin.iter().cloned().zip((0..).map(Name)).collect();
        self.names = builtin;
        self.each_entry(Table::Name, self.names.len(), |input| {
            let text = input.name_text()?;
            input.add_name(text);
            Ok(())
        })
    }

    pub fn into_names(self) -> Vec<String> {
        self.names
    }

    /// An error that names the entry at hand.
    fn fault(&self, problem: impl Display) -> Diagnostic {
        match self.place {
            Some(Place { table, index }) => {
                malformed(format!("{} {index}: {problem}", table.name()))
            }
            None => malformed(problem),
        }
    }

    /// The next field, which must be a word or a string. The parser does not tell the two apart.
    fn word(&mut self, expected: &str) -> Result<&'a str> {
        match self.fields.split_off_first() {
            Some(Sexp::Atom(Atom::S(word))) => Ok(word),
            _ => Err(self.fault(format!("expected {expected}"))),
        }
    }

    /// Reads a value from an inner list, and then returns to the list at hand.
    fn within<Value>(
        &mut self,
        inner: &'a [Sexp],
        read: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        let outer = self.fields;
        self.fields = inner;
        let value = read(self)?;
        // A field that is not read would seem to say something, and nothing would check it.
        if !self.fields.is_empty() {
            return Err(self.fault("there are too many fields"));
        }
        self.fields = outer;
        Ok(value)
    }

    /// Reads each entry of a table, the first of which has the index `first`.
    fn each_entry(
        &mut self,
        table: Table,
        first: usize,
        mut read: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let entries = std::mem::take(&mut self.entries[table as usize]);
        for (index, fields) in (first..).zip(entries) {
            self.place = Some(Place { table, index });
            self.within(fields, |input| {
                input.require_index(index)?;
                read(input)
            })?;
        }
        Ok(())
    }

    /// References go by position, so an entry with another number would mislead a person.
    fn require_index(&mut self, index: usize) -> Result<()> {
        let written = self.number()?;
        if written as usize != index {
            return Err(self.fault(format!("it is numbered {written}")));
        }
        Ok(())
    }

    fn name_text(&mut self) -> Result<String> {
        let bytes = self.bytes()?;
        String::from_utf8(bytes.into()).map_err(|_| self.fault("a name is not UTF-8"))
    }

    /// Adds a name, even if it is there already, and gives the index of the first with its text.
    fn add_name(&mut self, text: String) -> Name {
        let new = Name(next_id(&self.names));
        let first = *self.name_indices.entry(text.clone()).or_insert(new);
        self.names.push(text);
        first
    }
}

impl Reader for Input<'_> {
    fn version(&self) -> u32 {
        self.version
    }

    fn tag<'name>(
        &mut self,
        what: &str,
        mut names: impl ExactSizeIterator<Item = &'name str>,
    ) -> Result<usize> {
        let article = if what.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" };
        let word = self.word(&format!("{article} {what}"))?;
        names.position(|name| name == word).ok_or_else(|| {
            let shown: String = word.chars().take(SHOWN_CHARACTERS).collect();
            self.fault(format!("there is no {what} {shown:?}"))
        })
    }

    fn number(&mut self) -> Result<u32> {
        let integer = self.integer()?;
        u32::try_from(integer).map_err(|_| self.fault("a number is negative, or 2^32 or more"))
    }

    fn integer(&mut self) -> Result<i64> {
        match self.fields.split_off_first() {
            Some(Sexp::Atom(Atom::I(integer))) => Ok(*integer),
            _ => Err(self.fault("expected a number")),
        }
    }

    fn bytes(&mut self) -> Result<Box<[u8]>> {
        let text = self.word("a string")?;
        match unescape(text) {
            Some(bytes) => Ok(bytes.into()),
            None => Err(self.fault("`%` needs two hexadecimal digits")),
        }
    }

    fn name(&mut self) -> Result<Name> {
        let text = self.name_text()?;
        match self.name_indices.get(&text) {
            Some(&known) => Ok(known),
            None => Ok(self.add_name(text)),
        }
    }

    fn reference(&mut self, _table: Table) -> Result<u32> {
        self.number()
    }

    fn list_into<Item: Field>(&mut self, items: &mut Vec<Item>) -> Result<()> {
        items.clear();
        self.group(|input| {
            while !input.fields.is_empty() {
                items.push(Item::read(input)?);
            }
            Ok(())
        })
    }

    fn option<Item: Field>(&mut self) -> Result<Option<Item>> {
        match self.fields {
            [Sexp::Atom(Atom::S(word)), rest @ ..] if word == NONE => {
                self.fields = rest;
                Ok(None)
            }
            _ => Item::read(self).map(Some),
        }
    }

    fn group<Value>(
        &mut self,
        read_fields: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        match self.fields.split_off_first() {
            Some(Sexp::List(inner)) => self.within(inner, read_fields),
            _ => Err(self.fault("expected a list")),
        }
    }

    fn step<'a>(&mut self, operands: &'a mut Operands) -> Result<Step<'a>> {
        let rule = Field::read(self)?;
        let context = Field::read(self)?;
        let term = Field::read(self)?;
        let Operands { premises, types, numbers, .. } = operands;
        self.list_into(premises)?;
        self.list_into(types)?;
        self.list_into(numbers)?;
        Ok(Step { rule, context, term, premises, types, numbers })
    }

    fn table(&mut self, table: Table, entries: &mut impl Entries) -> Result<()> {
        let mut operands = Operands::default();
        self.each_entry(table, entries.count(), |input| entries.read_entry(input, &mut operands))
    }
}
