//! The binary format: names, strings, and one run of small numbers.

use super::{Field, Reader, TABLES, Table, VERSION, Writer, known_version, layout, malformed};
use serde::{Deserialize, Serialize};
use typecert_kernel::{Certificate, Name, Program, Rule, Step, StepId, System, TermId};
use typecert_syntax::{Diagnostic, Result, next_id};

/// The high bit and the line ends show up a file that was sent as text.
pub(super) const MAGIC: &[u8] = b"\x89TYPECERT\r\n";

/// The most memory that decoding may claim.
const DECODING_LIMIT: usize = 1 << 28;
/// An entry takes far more memory than its words do.
const MAX_WORDS: usize = 32_000_000;
const MAX_ENTRIES: usize = 5_000_000;

#[derive(Serialize, Deserialize)]
struct Body<'a> {
    #[serde(borrow)]
    names: Vec<&'a str>,
    strings: &'a [u8],
    /// How many words follow.
    count: usize,
}

/// Words are most of a file, so they are written and read in place, as `bincode` spells them.
#[derive(Default)]
struct Words {
    bytes: Vec<u8>,
    count: usize,
}

impl Words {
    #[inline]
    fn push(&mut self, word: u64) {
        self.count += 1;
        match u8::try_from(word) {
            Ok(byte @ ..=250) => self.bytes.push(byte),
            _ => {
                _ = bincode::encode_into_std_write(
                    word,
                    &mut self.bytes,
                    bincode::config::standard(),
                )
            }
        }
    }
}

/// The flags in a step's shape. Its two highest pairs of bits count premises and types, up to 3.
const SAME_CONTEXT: u64 = 1;
const NEXT_TERM: u64 = 2;
const HAS_NUMBERS: u64 = 4;
const PREMISES_SHIFT: u32 = 3;
const TYPES_SHIFT: u32 = 5;

/// What references and steps are written relative to.
#[derive(Default)]
struct Cursors {
    /// For the table at hand its current entry, and for any other the last reference into it.
    positions: [u32; TABLES.len()],
    table: Option<Table>,
    context: Option<StepId>,
}

impl Cursors {
    fn saw(&mut self, table: Table, index: u32) -> u32 {
        if self.table != Some(table) {
            self.positions[table as usize] = index;
        }
        index
    }

    fn next_term(&self) -> TermId {
        TermId(self.positions[Table::Term as usize].wrapping_add(1))
    }
}

fn zigzag(integer: i64) -> u64 {
    ((integer << 1) ^ (integer >> 63)).cast_unsigned()
}

fn unzigzag(word: u64) -> i64 {
    (word >> 1).cast_signed() ^ -(word & 1).cast_signed()
}

pub(super) fn encode(certificate: &Certificate) -> Vec<u8> {
    let program = &certificate.program;
    let mut out = Output::default();
    program.system.write(&mut out);
    layout::write_tables(certificate, &mut out);
    let names = program
        .names
        .iter()
        .skip(Program::new(program.system).names.len())
        .map(String::as_str)
        .collect();
    let body = Body { names, strings: &out.strings, count: out.words.count };
    let mut bytes = MAGIC.to_vec();
    bincode::serde::encode_into_std_write((VERSION, body), &mut bytes, bincode::config::standard())
        .expect("writing to memory cannot fail");
    bytes.extend(out.words.bytes);
    bytes
}

pub(super) fn decode(bytes: &[u8]) -> Result<Certificate> {
    let config = bincode::config::standard().with_limit::<DECODING_LIMIT>();
    let damaged = |_| malformed("the file is cut short or damaged");
    let (version, start): (u64, usize) =
        bincode::serde::borrow_decode_from_slice(bytes, config).map_err(damaged)?;
    known_version(version)?;
    let (body, length): (Body, usize) =
        bincode::serde::borrow_decode_from_slice(&bytes[start..], config).map_err(damaged)?;
    if body.count > MAX_WORDS || body.names.len() > MAX_WORDS / 8 {
        return Err(Diagnostic::limit(format!(
            "a binary certificate may have at most {MAX_WORDS} words"
        )));
    }
    let mut input = Input {
        words: &bytes[start + length..],
        left: body.count,
        strings: body.strings,
        cursors: Cursors::default(),
    };
    let mut certificate = layout::read_tables(System::read(&mut input)?, &mut input)?;
    if input.left > 0 || !input.words.is_empty() || !input.strings.is_empty() {
        return Err(malformed("there are bytes after its end"));
    }
    certificate.program.names.extend(body.names.into_iter().map(String::from));
    Ok(certificate)
}

#[derive(Default)]
struct Output {
    words: Words,
    strings: Vec<u8>,
    cursors: Cursors,
}

impl Output {
    /// A list whose length, up to 3, is in a step's shape.
    fn counted<T: Field>(&mut self, all: &[T]) {
        if all.len() >= 3 { self.list(all) } else { all.iter().for_each(|one| one.write(self)) }
    }
}

impl Writer for Output {
    fn tag(&mut self, code: usize, _: &str) {
        self.words.push(code as u64);
    }

    fn number(&mut self, number: u32) {
        self.words.push(number.into());
    }

    fn integer(&mut self, integer: i64) {
        self.words.push(zigzag(integer));
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.words.push(bytes.len() as u64);
        self.strings.extend(bytes);
    }

    fn name(&mut self, name: Name) {
        self.reference(Table::Name, name.0);
    }

    fn reference(&mut self, table: Table, index: u32) {
        let distance = i64::from(index) - i64::from(self.cursors.positions[table as usize]);
        self.words.push((2 * u64::from(index)).min(2 * zigzag(distance) + 1));
        self.cursors.saw(table, index);
    }

    fn list<T: Field>(&mut self, all: &[T]) {
        self.words.push(all.len() as u64);
        all.iter().for_each(|one| one.write(self));
    }

    fn option<T: Field>(&mut self, value: Option<&T>) {
        value.is_some().write(self);
        value.into_iter().for_each(|value| value.write(self));
    }

    fn group(&mut self, fields: impl FnOnce(&mut Self)) {
        fields(self);
    }

    fn step(&mut self, step: &Step) {
        let same_context =
            std::mem::replace(&mut self.cursors.context, step.context) == step.context;
        let next_term = step.term == Some(self.cursors.next_term());
        let flags = u64::from(same_context) * SAME_CONTEXT
            + u64::from(next_term) * NEXT_TERM
            + u64::from(!step.numbers.is_empty()) * HAS_NUMBERS;
        step.rule.write(self);
        self.words.push(
            flags
                | (step.premises.len().min(3) as u64) << PREMISES_SHIFT
                | (step.types.len().min(3) as u64) << TYPES_SHIFT,
        );
        if !same_context {
            step.context.write(self);
        }
        match next_term {
            true => _ = self.cursors.saw(Table::Term, self.cursors.next_term().0),
            false => step.term.write(self),
        }
        self.counted(&step.premises);
        self.counted(&step.types);
        if !step.numbers.is_empty() {
            step.numbers.write(self);
        }
    }

    fn table<T: Field>(&mut self, table: Table, entries: &[T], builtin: usize) {
        self.words.push((entries.len() - builtin) as u64);
        self.cursors = Cursors { table: Some(table), ..Cursors::default() };
        for (index, entry) in (0..).zip(entries).skip(builtin) {
            self.cursors.positions[table as usize] = index;
            entry.write(self);
        }
    }
}

struct Input<'a> {
    words: &'a [u8],
    left: usize,
    strings: &'a [u8],
    cursors: Cursors,
}

impl Input<'_> {
    #[cold]
    fn fault(&self, problem: &str) -> Diagnostic {
        match self.cursors.table {
            Some(table) => malformed(format!(
                "{} {}: {problem}",
                TABLES[table as usize], self.cursors.positions[table as usize]
            )),
            None => malformed(problem),
        }
    }

    #[inline]
    fn word(&mut self) -> Result<u64> {
        match self.words {
            [byte @ ..=250, rest @ ..] if self.left > 0 => {
                (self.words, self.left) = (rest, self.left - 1);
                Ok((*byte).into())
            }
            _ => self.long_word(),
        }
    }

    fn long_word(&mut self) -> Result<u64> {
        let decoded = bincode::decode_from_slice(self.words, bincode::config::standard())
            .ok()
            .filter(|_| self.left > 0);
        let (word, length) =
            decoded.ok_or_else(|| self.fault("the file is cut short or damaged"))?;
        (self.words, self.left) = (&self.words[length..], self.left - 1);
        Ok(word)
    }

    /// Every field takes a word at least, so no true length is more than the words left.
    fn length(&mut self) -> Result<usize> {
        usize::try_from(self.word()?)
            .ok()
            .filter(|&length| length <= self.words.len())
            .ok_or_else(|| self.fault("a length goes beyond the file"))
    }

    fn several<T: Field>(&mut self, count: usize) -> Result<Vec<T>> {
        let mut all = Vec::with_capacity(count.min(1 << 16));
        for _ in 0..count {
            all.push(T::read(self)?);
        }
        Ok(all)
    }

    fn counted<T: Field>(&mut self, count: u64) -> Result<Box<[T]>> {
        if count == 3 { self.list() } else { self.several(count as usize) }.map(Vec::into)
    }
}

impl Reader for Input<'_> {
    fn tag<'n>(
        &mut self,
        what: &str,
        names: impl ExactSizeIterator<Item = &'n str>,
    ) -> Result<usize> {
        let code = self.word()?;
        usize::try_from(code)
            .ok()
            .filter(|&code| code < names.len())
            .ok_or_else(|| self.fault(&format!("no {what} has the code {code}")))
    }

    fn number(&mut self) -> Result<u32> {
        u32::try_from(self.word()?).map_err(|_| self.fault("a number is 2^32 or more"))
    }

    fn integer(&mut self) -> Result<i64> {
        self.word().map(unzigzag)
    }

    fn bytes(&mut self) -> Result<Box<[u8]>> {
        let length = self.number()? as usize;
        self.strings
            .split_off(..length)
            .map(Box::from)
            .ok_or_else(|| self.fault("a length goes beyond the file"))
    }

    fn name(&mut self) -> Result<Name> {
        self.reference(Table::Name).map(Name)
    }

    fn reference(&mut self, table: Table) -> Result<u32> {
        let word = self.word()?;
        let index = if word % 2 == 0 {
            (word / 2).cast_signed()
        } else {
            i64::from(self.cursors.positions[table as usize]) + unzigzag(word / 2)
        };
        let index = u32::try_from(index)
            .map_err(|_| self.fault("a reference is negative, or 2^32 or more"))?;
        Ok(self.cursors.saw(table, index))
    }

    fn list<T: Field>(&mut self) -> Result<Vec<T>> {
        let length = self.length()?;
        self.several(length)
    }

    fn option<T: Field>(&mut self) -> Result<Option<T>> {
        bool::read(self)?.then(|| T::read(self)).transpose()
    }

    fn group<T>(&mut self, fields: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        fields(self)
    }

    fn step(&mut self) -> Result<Step> {
        let (rule, shape) = (Rule::read(self)?, self.word()?);
        if shape >> TYPES_SHIFT > 3 {
            return Err(self.fault("its shape is unknown"));
        }
        if shape & SAME_CONTEXT == 0 {
            self.cursors.context = self.option()?;
        }
        let term = if shape & NEXT_TERM == 0 {
            self.option()?
        } else {
            Some(TermId(self.cursors.saw(Table::Term, self.cursors.next_term().0)))
        };
        let (premises, types) =
            (self.counted(shape >> PREMISES_SHIFT & 3)?, self.counted(shape >> TYPES_SHIFT)?);
        let numbers = if shape & HAS_NUMBERS == 0 { [].into() } else { Field::read(self)? };
        Ok(Step { rule, context: self.cursors.context, term, premises, types, numbers })
    }

    fn table<T: Field>(&mut self, table: Table, entries: &mut Vec<T>) -> Result<()> {
        self.cursors = Cursors { table: Some(table), ..Cursors::default() };
        let count = self.length()?;
        if count > MAX_ENTRIES {
            return Err(Diagnostic::limit(format!(
                "a table may have at most {MAX_ENTRIES} entries"
            )));
        }
        entries.reserve_exact(count.min(1 << 21));
        for _ in 0..count {
            self.cursors.positions[table as usize] = next_id(entries);
            entries.push(T::read(self)?);
        }
        Ok(())
    }
}
