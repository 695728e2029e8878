//! The kinds of field that each format must spell, and how Rust's own types are made of them.

use super::{VERSION_WITHOUT_MODULES, malformed};
use std::ops::Range;
use typecert_kernel::{Name, Step, StepId, TermId, TypeId};
use typecert_syntax::Result;

/// The tables of a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Table {
    Name,
    Type,
    Declaration,
    Assumption,
    Member,
    Term,
    Item,
    Export,
    Order,
    Comparison,
    Step,
    Claim,
    Module,
}

impl Table {
    pub const COUNT: usize = 13;

    /// The tables' names, in the order of the variants.
    pub const NAMES: [&str; Table::COUNT] = [
        "name",
        "type",
        "declaration",
        "assumption",
        "member",
        "term",
        "item",
        "export",
        "order",
        "comparison",
        "step",
        "claim",
        "module",
    ];

    pub fn name(self) -> &'static str {
        Table::NAMES[self as usize]
    }
}

/// How one format writes each kind of field.
pub(super) trait Writer: Sized {
    /// One of several alternatives, by its position among them and by its name.
    fn tag(&mut self, code: usize, name: &str);
    fn number(&mut self, number: u32);
    fn integer(&mut self, integer: i64);
    fn bytes(&mut self, bytes: &[u8]);
    fn name(&mut self, name: Name);
    /// The index of an entry of a table.
    fn reference(&mut self, table: Table, index: u32);
    fn list<Item: Field>(&mut self, items: &[Item]);
    fn option<Item: Field>(&mut self, item: Option<&Item>);
    /// A value of several fields within a list.
    fn group(&mut self, write_fields: impl FnOnce(&mut Self));
    /// Steps are most of a file, so each format has a way of its own with them.
    fn step(&mut self, step: Step);
    /// The entries of a table, but for the built-in ones with which it starts.
    fn table(&mut self, table: Table, entries: &impl Entries, builtin_count: usize);
}

/// How one format reads what its [`Writer`] writes.
pub(super) trait Reader: Sized {
    /// The version of the format that the file has.
    fn version(&self) -> u32;
    /// The position of an alternative among `names`. An error calls it a `what`.
    fn tag<'name>(
        &mut self,
        what: &str,
        names: impl ExactSizeIterator<Item = &'name str>,
    ) -> Result<usize>;
    fn number(&mut self) -> Result<u32>;
    fn integer(&mut self) -> Result<i64>;
    fn bytes(&mut self) -> Result<Box<[u8]>>;
    fn name(&mut self) -> Result<Name>;
    fn reference(&mut self, table: Table) -> Result<u32>;
    /// Reads a list into `items`, in place of what that holds.
    fn list_into<Item: Field>(&mut self, items: &mut Vec<Item>) -> Result<()>;
    fn option<Item: Field>(&mut self) -> Result<Option<Item>>;
    fn group<Value>(
        &mut self,
        read_fields: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Value>;
    fn step<'a>(&mut self, operands: &'a mut Operands) -> Result<Step<'a>>;
    /// Adds a table's entries to the built-in ones.
    fn table(&mut self, table: Table, entries: &mut impl Entries) -> Result<()>;

    fn has_modules(&self) -> bool {
        self.version() != VERSION_WITHOUT_MODULES
    }

    /// A last field, which came to the format with modules.
    fn home<Home: Field>(&mut self) -> Result<Option<Home>> {
        if self.has_modules() { self.option() } else { Ok(None) }
    }

    fn list<Item: Field>(&mut self) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        self.list_into(&mut items)?;
        Ok(items)
    }
}

/// The lists of the entry at hand. A table's entries share them, so that none needs an allocation.
#[derive(Default)]
pub(super) struct Operands {
    pub types: Vec<TypeId>,
    pub parts: Vec<TermId>,
    pub premises: Vec<StepId>,
    pub numbers: Vec<u32>,
}

/// A table in memory, whose entries can be written and read in either format.
pub(super) trait Entries {
    fn count(&self) -> usize;
    fn make_room(&mut self, count: usize);
    fn write_entry(&self, index: usize, out: &mut impl Writer);
    /// Adds an entry at the end.
    fn read_entry(&mut self, input: &mut impl Reader, operands: &mut Operands) -> Result<()>;
}

impl<Entry: Field> Entries for Vec<Entry> {
    fn count(&self) -> usize {
        self.len()
    }

    fn make_room(&mut self, count: usize) {
        self.reserve_exact(count);
    }

    fn write_entry(&self, index: usize, out: &mut impl Writer) {
        self[index].write(out);
    }

    fn read_entry(&mut self, input: &mut impl Reader, _: &mut Operands) -> Result<()> {
        self.push(Entry::read(input)?);
        Ok(())
    }
}

/// A value that can be written and read in either format.
pub(super) trait Field: Sized {
    fn write(&self, out: &mut impl Writer);
    fn read(input: &mut impl Reader) -> Result<Self>;

    /// Several values are a list, except that several bytes are a string.
    fn write_slice(items: &[Self], out: &mut impl Writer) {
        out.list(items);
    }

    fn read_slice(input: &mut impl Reader) -> Result<Box<[Self]>> {
        input.list().map(Vec::into_boxed_slice)
    }
}

const FLAGS: [&str; 2] = ["false", "true"];

impl Field for bool {
    fn write(&self, out: &mut impl Writer) {
        let code = usize::from(*self);
        out.tag(code, FLAGS[code]);
    }

    fn read(input: &mut impl Reader) -> Result<bool> {
        let code = input.tag("flag", FLAGS.into_iter())?;
        Ok(code == usize::from(true))
    }
}

impl Field for u8 {
    fn write(&self, out: &mut impl Writer) {
        out.number(u32::from(*self));
    }

    fn read(input: &mut impl Reader) -> Result<u8> {
        let code = input.number()?;
        u8::try_from(code).map_err(|_| malformed("a character's code is more than 255"))
    }

    fn write_slice(bytes: &[u8], out: &mut impl Writer) {
        out.bytes(bytes);
    }

    fn read_slice(input: &mut impl Reader) -> Result<Box<[u8]>> {
        input.bytes()
    }
}

impl Field for u32 {
    fn write(&self, out: &mut impl Writer) {
        out.number(*self);
    }

    fn read(input: &mut impl Reader) -> Result<u32> {
        input.number()
    }
}

impl Field for i64 {
    fn write(&self, out: &mut impl Writer) {
        out.integer(*self);
    }

    fn read(input: &mut impl Reader) -> Result<i64> {
        input.integer()
    }
}

impl<Item: Field> Field for Vec<Item> {
    fn write(&self, out: &mut impl Writer) {
        out.list(self);
    }

    fn read(input: &mut impl Reader) -> Result<Self> {
        input.list()
    }
}

impl<Item: Field> Field for Box<[Item]> {
    fn write(&self, out: &mut impl Writer) {
        Item::write_slice(self, out);
    }

    fn read(input: &mut impl Reader) -> Result<Self> {
        Item::read_slice(input)
    }
}

impl<Item: Field> Field for Box<Item> {
    fn write(&self, out: &mut impl Writer) {
        Item::write(self, out);
    }

    fn read(input: &mut impl Reader) -> Result<Self> {
        Item::read(input).map(Box::new)
    }
}

impl<Item: Field> Field for Option<Item> {
    fn write(&self, out: &mut impl Writer) {
        out.option(self.as_ref());
    }

    fn read(input: &mut impl Reader) -> Result<Self> {
        input.option()
    }
}

impl<End: Field> Field for Range<End> {
    fn write(&self, out: &mut impl Writer) {
        self.start.write(out);
        self.end.write(out);
    }

    fn read(input: &mut impl Reader) -> Result<Self> {
        let start = End::read(input)?;
        let end = End::read(input)?;
        Ok(start..end)
    }
}

impl<First: Field, Second: Field> Field for (First, Second) {
    fn write(&self, out: &mut impl Writer) {
        let (first, second) = self;
        out.group(|out| {
            first.write(out);
            second.write(out);
        });
    }

    fn read(input: &mut impl Reader) -> Result<Self> {
        input.group(|input| {
            let first = First::read(input)?;
            let second = Second::read(input)?;
            Ok((first, second))
        })
    }
}
