//! The two formats of `spec/formats.md`. `layout` says once what a certificate's entries hold, and
//! `text` and `binary` say how each kind of field is spelt.

mod binary;
mod layout;
mod text;

pub use text::quote;

use std::path::Path;
use typecert_kernel::{Certificate, Name, Step};
use typecert_syntax::{Class, Diagnostic, Result};

/// The version that this release writes and reads.
pub const VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Binary,
    Text,
}

impl Format {
    /// Text if the name ends in `.sexp`, and otherwise binary.
    pub fn for_path(path: &Path) -> Format {
        if path.as_os_str().as_encoded_bytes().ends_with(b".sexp") {
            Format::Text
        } else {
            Format::Binary
        }
    }
}

/// The certificate must start with the built-in entries and refer only to names that it has.
pub fn encode(certificate: &Certificate, format: Format) -> Vec<u8> {
    match format {
        Format::Binary => binary::encode(certificate),
        Format::Text => text::encode(certificate).into_bytes(),
    }
}

/// Reads either format.
pub fn decode(bytes: &[u8]) -> Result<Certificate> {
    match bytes.strip_prefix(binary::MAGIC) {
        Some(rest) => binary::decode(rest),
        None => text::decode(bytes),
    }
}

fn malformed(problem: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(Class::Input, format!("malformed certificate: {problem}"))
}

fn known_version(version: u64) -> Result<()> {
    let message = || {
        format!(
            "the certificate has format version {version}, and this typecert reads version {VERSION}"
        )
    };
    if version == u64::from(VERSION) {
        Ok(())
    } else {
        Err(Diagnostic::new(Class::Input, message()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Table {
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
}

/// The tables' names, in the order of `Table`.
const TABLES: [&str; 12] = [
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
];

trait Writer: Sized {
    /// One of several alternatives, by its position among them and by its name.
    fn tag(&mut self, code: usize, name: &str);
    fn number(&mut self, number: u32);
    fn integer(&mut self, integer: i64);
    fn bytes(&mut self, bytes: &[u8]);
    fn name(&mut self, name: Name);
    fn reference(&mut self, table: Table, index: u32);
    fn list<T: Field>(&mut self, all: &[T]);
    fn option<T: Field>(&mut self, value: Option<&T>);
    /// A value of several fields within a list.
    fn group(&mut self, fields: impl FnOnce(&mut Self));
    fn step(&mut self, step: &Step);
    /// The entries of a table, after the built-in ones.
    fn table<T: Field>(&mut self, table: Table, entries: &[T], builtin: usize);
}

trait Reader: Sized {
    fn tag<'n>(
        &mut self,
        what: &str,
        names: impl ExactSizeIterator<Item = &'n str>,
    ) -> Result<usize>;
    fn number(&mut self) -> Result<u32>;
    fn integer(&mut self) -> Result<i64>;
    fn bytes(&mut self) -> Result<Box<[u8]>>;
    fn name(&mut self) -> Result<Name>;
    fn reference(&mut self, table: Table) -> Result<u32>;
    fn list<T: Field>(&mut self) -> Result<Vec<T>>;
    fn option<T: Field>(&mut self) -> Result<Option<T>>;
    fn group<T>(&mut self, fields: impl FnOnce(&mut Self) -> Result<T>) -> Result<T>;
    fn step(&mut self) -> Result<Step>;
    /// Adds a table's entries to the built-in ones.
    fn table<T: Field>(&mut self, table: Table, entries: &mut Vec<T>) -> Result<()>;
}

trait Field: Sized {
    fn write(&self, out: &mut impl Writer);
    fn read(input: &mut impl Reader) -> Result<Self>;

    /// Several are a list, except that several bytes are a string.
    fn write_slice(all: &[Self], out: &mut impl Writer) {
        out.list(all);
    }

    fn read_slice(input: &mut impl Reader) -> Result<Box<[Self]>> {
        input.list().map(Vec::into)
    }
}
