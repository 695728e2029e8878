//! The text format: one flat S-expression, written with an entry on each line.

use super::{Field, Reader, TABLES, Table, VERSION, Writer, known_version, layout, malformed};
use rustc_hash::FxHashMap;
use sexp::{Atom, Sexp};
use std::fmt::{Display, Write};
use typecert_kernel::{Certificate, Name, Program, Step, System};
use typecert_syntax::{Diagnostic, Result, next_id};

/// The format needs 5. The parser recurses, so this is checked before it runs.
const MAX_DEPTH: usize = 16;
/// The parser's tree takes up to 40 times the room of the text.
const MAX_BYTES: usize = 32 << 20;

pub(super) fn encode(certificate: &Certificate) -> String {
    let program = &certificate.program;
    let mut out = Output { text: format!("(typecert {VERSION}"), names: &program.names };
    program.system.write(&mut out);
    let names: Vec<Name> = (0..next_id(&program.names)).map(Name).collect();
    out.table(Table::Name, &names, Program::new(program.system).names.len());
    layout::write_tables(certificate, &mut out);
    out.text + ")\n"
}

pub(super) fn decode(bytes: &[u8]) -> Result<Certificate> {
    let (text, _) = typecert_syntax::decode(bytes)?;
    let mut code =
        text.lines().map(str::trim_start).filter(|line| !line.is_empty() && !line.starts_with(';'));
    if !code.next().is_some_and(|line| line.starts_with('(')) {
        return Err(malformed("it starts as neither format does"));
    }
    if text.len() > MAX_BYTES {
        return Err(Diagnostic::limit(format!(
            "a text certificate may have at most {} MiB",
            MAX_BYTES >> 20
        )));
    }
    check_depth(&text)?;
    let whole = sexp::parse(text.trim_end())
        .map_err(|error| malformed(format!("line {}: {}", error.line, error.message)))?;
    let Sexp::List(whole) = &whole else { return Err(malformed("it is not a list")) };
    let mut input = Input { fields: whole, ..Input::default() };
    input.tag("header", ["typecert"].into_iter())?;
    known_version(input.number()?.into())?;
    let system = System::read(&mut input)?;
    input.sort_entries()?;
    input.names = Program::new(system).names;
    input.indices = input.names.iter().cloned().zip((0..).map(Name)).collect();
    input.listed_names()?;
    let mut certificate = layout::read_tables(system, &mut input)?;
    certificate.program.names = input.names;
    Ok(certificate)
}

fn check_depth(text: &str) -> Result<()> {
    let (mut depth, mut bytes, mut in_atom) = (0_usize, text.bytes(), false);
    let fault = |left: usize, problem: &str| {
        let line = 1 + text.bytes().take(text.len() - left).filter(|&byte| byte == b'\n').count();
        Err(malformed(format!("line {line}: {problem}")))
    };
    while let Some(byte) = bytes.next() {
        match byte {
            b'(' if depth == MAX_DEPTH => {
                return fault(bytes.len(), &format!("lists nest more than {MAX_DEPTH} deep"));
            }
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            b';' => _ = bytes.find(|&byte| byte == b'\n'),
            // Outside plain ASCII, and within an atom, the parser's idea of a string could differ.
            b'"' if in_atom => return fault(bytes.len(), "a quote stands inside an atom"),
            0x80.. => {
                return fault(bytes.len(), "a character outside ASCII stands outside a comment");
            }
            b'"' => {
                while let Some(byte) = bytes.next().filter(|&byte| byte != b'"') {
                    if byte == b'\\' {
                        bytes.next();
                    }
                }
            }
            _ => {}
        }
        in_atom = !matches!(byte, b'(' | b')' | b';' | b'"') && !byte.is_ascii_whitespace();
    }
    Ok(())
}

/// Always quoted, and with no backslash, so that every reader of S-expressions agrees.
pub fn quote(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for &byte in bytes {
        match byte {
            b' '..=b'~' if !b"\"\\%".contains(&byte) => text.push(byte.into()),
            _ => _ = write!(text, "%{byte:02X}"),
        }
    }
    text + "\""
}

struct Output<'a> {
    text: String,
    names: &'a [String],
}

impl Output<'_> {
    fn atom(&mut self, atom: impl Display) {
        let space = if self.text.ends_with('(') { "" } else { " " };
        _ = write!(self.text, "{space}{atom}");
    }
}

impl Writer for Output<'_> {
    fn tag(&mut self, _: usize, name: &str) {
        self.atom(name);
    }

    fn number(&mut self, number: u32) {
        self.atom(number);
    }

    fn integer(&mut self, integer: i64) {
        self.atom(integer);
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.atom(quote(bytes));
    }

    fn name(&mut self, name: Name) {
        self.bytes(self.names[name.index()].as_bytes());
    }

    fn reference(&mut self, _: Table, index: u32) {
        self.atom(index);
    }

    fn list<T: Field>(&mut self, all: &[T]) {
        self.group(|out| all.iter().for_each(|one| one.write(out)));
    }

    fn option<T: Field>(&mut self, value: Option<&T>) {
        match value {
            Some(value) => value.write(self),
            None => self.atom("none"),
        }
    }

    fn group(&mut self, fields: impl FnOnce(&mut Self)) {
        self.atom('(');
        fields(self);
        self.text.push(')');
    }

    fn step(&mut self, step: &Step) {
        step.rule.write(self);
        step.context.write(self);
        step.term.write(self);
        step.premises.write(self);
        step.types.write(self);
        step.numbers.write(self);
    }

    fn table<T: Field>(&mut self, table: Table, entries: &[T], builtin: usize) {
        for (index, entry) in entries.iter().enumerate().skip(builtin) {
            _ = write!(self.text, "\n ({} {index}", TABLES[table as usize]);
            entry.write(self);
            self.text.push(')');
        }
    }
}

#[derive(Default)]
struct Input<'a> {
    /// What is left of the list at hand.
    fields: &'a [Sexp],
    /// The entries of each table, without the table's name.
    entries: [Vec<&'a [Sexp]>; TABLES.len()],
    place: Option<(Table, usize)>,
    names: Vec<String>,
    indices: FxHashMap<String, Name>,
}

impl<'a> Input<'a> {
    fn fault(&self, problem: impl Display) -> Diagnostic {
        match self.place {
            Some((table, index)) => {
                malformed(format!("{} {index}: {problem}", TABLES[table as usize]))
            }
            None => malformed(problem),
        }
    }

    fn next<T>(&mut self, what: &str, pick: impl FnOnce(&'a Sexp) -> Option<T>) -> Result<T> {
        self.fields
            .split_off_first()
            .and_then(pick)
            .ok_or_else(|| self.fault(format!("expected {what}")))
    }

    fn word(&mut self, what: &str) -> Result<&'a str> {
        self.next(what, |field| {
            if let Sexp::Atom(Atom::S(word)) = field { Some(word.as_str()) } else { None }
        })
    }

    fn within<T>(
        &mut self,
        fields: &'a [Sexp],
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outside = std::mem::replace(&mut self.fields, fields);
        let value = read(self)?;
        if std::mem::replace(&mut self.fields, outside).is_empty() {
            Ok(value)
        } else {
            Err(self.fault("there are too many fields"))
        }
    }

    fn sort_entries(&mut self) -> Result<()> {
        for ordinal in 1..=self.fields.len() {
            self.group(|input| {
                let table = input.tag("table", TABLES.into_iter())?;
                input.entries[table].push(std::mem::take(&mut input.fields));
                Ok(())
            })
            .map_err(|error| {
                error.note(format!("this is entry {ordinal} after the system's name"))
            })?;
        }
        Ok(())
    }

    /// Reads each entry of a table that already has `first` entries.
    fn each(
        &mut self,
        table: Table,
        first: usize,
        mut read: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        for (index, fields) in (first..).zip(std::mem::take(&mut self.entries[table as usize])) {
            self.place = Some((table, index));
            self.within(fields, |input| match input.number()? {
                written if written as usize == index => read(input),
                written => Err(input.fault(format!("it is numbered {written}"))),
            })?;
        }
        Ok(())
    }

    fn name_text(&mut self) -> Result<String> {
        String::from_utf8(self.bytes()?.into()).map_err(|_| self.fault("a name is not UTF-8"))
    }

    fn add_name(&mut self, text: String) -> Name {
        let name = *self.indices.entry(text.clone()).or_insert(Name(next_id(&self.names)));
        self.names.push(text);
        name
    }

    fn listed_names(&mut self) -> Result<()> {
        self.each(Table::Name, self.names.len(), |input| {
            input.name_text().map(|text| _ = input.add_name(text))
        })
    }
}

impl Reader for Input<'_> {
    fn tag<'n>(
        &mut self,
        what: &str,
        mut names: impl ExactSizeIterator<Item = &'n str>,
    ) -> Result<usize> {
        let word = self.word(&format!(
            "{} {what}",
            if what.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" }
        ))?;
        names.position(|name| name == word).ok_or_else(|| {
            self.fault(format!(
                "there is no {what} {:?}",
                word.chars().take(40).collect::<String>()
            ))
        })
    }

    fn number(&mut self) -> Result<u32> {
        u32::try_from(self.integer()?)
            .map_err(|_| self.fault("a number is negative, or 2^32 or more"))
    }

    fn integer(&mut self) -> Result<i64> {
        self.next("a number", |field| {
            if let Sexp::Atom(Atom::I(integer)) = field { Some(*integer) } else { None }
        })
    }

    fn bytes(&mut self) -> Result<Box<[u8]>> {
        let mut pieces = self.word("a string")?.split('%');
        let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
        for piece in pieces {
            let digits = piece
                .get(..2)
                .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
            bytes.push(
                digits
                    .and_then(|digits| u8::from_str_radix(digits, 16).ok())
                    .ok_or_else(|| self.fault("`%` needs two hexadecimal digits"))?,
            );
            bytes.extend(piece[2..].bytes());
        }
        Ok(bytes.into())
    }

    fn name(&mut self) -> Result<Name> {
        let text = self.name_text()?;
        Ok(self.indices.get(&text).copied().unwrap_or_else(|| self.add_name(text)))
    }

    fn reference(&mut self, _: Table) -> Result<u32> {
        self.number()
    }

    fn list<T: Field>(&mut self) -> Result<Vec<T>> {
        self.group(|input| {
            std::iter::from_fn(|| (!input.fields.is_empty()).then(|| T::read(input))).collect()
        })
    }

    fn option<T: Field>(&mut self) -> Result<Option<T>> {
        match self.fields.first() {
            Some(Sexp::Atom(Atom::S(word))) if word == "none" => self.word("none").map(|_| None),
            _ => T::read(self).map(Some),
        }
    }

    fn group<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let fields =
            self.next(
                "a list",
                |field| if let Sexp::List(fields) = field { Some(fields) } else { None },
            )?;
        self.within(fields, read)
    }

    fn step(&mut self) -> Result<Step> {
        Ok(Step {
            rule: Field::read(self)?,
            context: self.option()?,
            term: self.option()?,
            premises: Field::read(self)?,
            types: Field::read(self)?,
            numbers: Field::read(self)?,
        })
    }

    fn table<T: Field>(&mut self, table: Table, entries: &mut Vec<T>) -> Result<()> {
        self.each(table, entries.len(), |input| T::read(input).map(|entry| entries.push(entry)))
    }
}
