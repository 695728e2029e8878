//! OCaml's marshalled values, as far as signatures need them: integers, strings and blocks.

use super::{damaged, misshapen};
use crate::{Diagnostic, Result};
use std::cell::Cell;
use std::io::Read;
use std::ops::Range;

/// The most bytes that a value may have, once it is decompressed.
const MAX_BYTES: usize = 32 << 20;
/// How often blocks may be looked into. Values can be shared or cyclic, so size bounds no walk.
const MAX_STEPS: usize = 20_000_000;

#[derive(Clone, Copy)]
enum Word {
    Integer(i64),
    /// A position among the objects.
    Pointer(usize),
}

enum Object {
    /// A range of the data.
    String(Range<usize>),
    /// A tag, and a range of the words.
    Block(u8, Range<usize>),
}

/// One value, with all that it points to.
pub(super) struct Heap {
    data: Vec<u8>,
    objects: Vec<Object>,
    /// The value itself, and then the fields of all blocks.
    words: Vec<Word>,
    steps: Cell<usize>,
}

fn take<'a>(input: &mut &'a [u8], count: usize) -> Result<&'a [u8]> {
    input.split_off(..count).ok_or_else(|| damaged("it ends too soon"))
}

/// A big-endian number of at most four bytes.
fn unsigned(input: &mut &[u8], width: usize) -> Result<usize> {
    Ok(take(input, width)?.iter().fold(0, |high, &byte| high << 8 | usize::from(byte)))
}

/// A big-endian number of one to eight bytes, in two's complement.
fn signed(input: &mut &[u8], width: usize) -> Result<i64> {
    let bytes = take(input, width)?;
    let sign = if bytes[0] < 0x80 { 0 } else { -1 };
    Ok(bytes.iter().fold(sign, |high, &byte| high << 8 | i64::from(byte)))
}

/// A big-endian number with seven bits to a byte. The eighth says that more follow.
fn varying(input: &mut &[u8]) -> Result<usize> {
    let mut number = 0_usize;
    loop {
        let byte = unsigned(input, 1)?;
        number = number.saturating_mul(0x80) | byte & 0x7F;
        if byte < 0x80 {
            return Ok(number);
        }
    }
}

fn require_room(length: usize) -> Result<()> {
    if length > MAX_BYTES {
        let limit = format!("a compiled interface may hold at most {} MiB", MAX_BYTES >> 20);
        return Err(Diagnostic::limit(limit));
    }
    Ok(())
}

/// The bytes of one value, as the file has them.
enum Stored<'a> {
    Plain(&'a [u8]),
    /// With the length that they come to.
    Compressed(&'a [u8], usize),
}

fn stored<'a>(input: &mut &'a [u8]) -> Result<Stored<'a>> {
    match unsigned(input, 4)? {
        0x8495_A6BE => {
            let length = unsigned(input, 4)?;
            // The rest of the header says how much memory OCaml would need.
            take(input, 12)?;
            take(input, length).map(Stored::Plain)
        }
        0x8495_A6BD => {
            // The header's length includes the five bytes that end with it.
            let header_length = unsigned(input, 1)? & 0x3F;
            let mut header = take(input, header_length.saturating_sub(5))?;
            let compressed = take(input, varying(&mut header)?)?;
            Ok(Stored::Compressed(compressed, varying(&mut header)?))
        }
        _ => Err(damaged("it holds no value of OCaml's")),
    }
}

fn decompressed(compressed: &[u8], length: usize) -> Result<Vec<u8>> {
    require_room(length)?;
    let mut data = Vec::new();
    let is_whole = ruzstd::decoding::StreamingDecoder::new(compressed).is_ok_and(|decoder| {
        decoder.take(length as u64 + 1).read_to_end(&mut data).is_ok_and(|count| count == length)
    });
    if is_whole { Ok(data) } else { Err(damaged("it cannot be decompressed")) }
}

/// What the next bytes of the data start.
enum Code {
    Integer(i64),
    /// An earlier object.
    Shared(usize),
    /// A string of this length.
    String(usize),
    /// A block with this tag and this many fields.
    Block(u8, usize),
}

fn code(input: &mut &[u8]) -> Result<Code> {
    let first = take(input, 1)?[0];
    Ok(match first {
        0x80.. => Code::Block(first & 0x0F, usize::from(first >> 4 & 7)),
        0x40.. => Code::Integer(i64::from(first & 0x3F)),
        0x20.. => Code::String(usize::from(first & 0x1F)),
        0..=3 => Code::Integer(signed(input, 1 << first)?),
        4..=6 => Code::Shared(unsigned(input, 1 << (first - 4))?),
        8 => {
            let header = unsigned(input, 4)?;
            Code::Block(header as u8, header >> 10)
        }
        9 => Code::String(unsigned(input, 1)?),
        10 => Code::String(unsigned(input, 4)?),
        // A boxed integer, which a typed tree has for a literal such as `1L`. Its bytes are kept.
        0x19 => Code::String(match take(input, 3)? {
            b"_i\0" => 4,
            b"_j\0" => 8,
            b"_n\0" => 4 * unsigned(input, 1)?,
            _ => return Err(misshapen()),
        }),
        _ => return Err(misshapen()),
    })
}

impl Heap {
    /// Reads the value that the input starts with, and leaves the rest.
    pub fn read(input: &mut &[u8]) -> Result<Heap> {
        match stored(input)? {
            Stored::Plain(data) => {
                require_room(data.len())?;
                Heap::parse(data.to_vec(), false)
            }
            Stored::Compressed(data, length) => Heap::parse(decompressed(data, length)?, true),
        }
    }

    /// Passes over that value.
    pub fn skip(input: &mut &[u8]) -> Result<()> {
        stored(input)?;
        Ok(())
    }

    /// Data that was compressed counts shared objects from the first, and other data from the last.
    fn parse(data: Vec<u8>, was_compressed: bool) -> Result<Heap> {
        let mut input = &data[..];
        let mut objects = Vec::new();
        let mut words = vec![Word::Integer(0)];
        // The words that are still to be filled, those of the innermost block last.
        let mut unfilled = vec![0];
        while let Some(slot) = unfilled.pop() {
            let new = Word::Pointer(objects.len());
            words[slot] = match code(&mut input)? {
                Code::Integer(number) => Word::Integer(number),
                Code::Shared(count) => {
                    let position =
                        if was_compressed { count } else { objects.len().wrapping_sub(count) };
                    if position >= objects.len() {
                        return Err(damaged("it points outside itself"));
                    }
                    Word::Pointer(position)
                }
                Code::String(length) => {
                    let start = data.len() - input.len();
                    take(&mut input, length)?;
                    objects.push(Object::String(start..start + length));
                    new
                }
                // An empty array is no object, and no part of a signature that is read.
                Code::Block(_, 0) => Word::Integer(-1),
                Code::Block(tag, size) => {
                    // Each word takes a byte at least.
                    if unfilled.len() + size > input.len() {
                        return Err(damaged("it ends too soon"));
                    }
                    let fields = words.len()..words.len() + size;
                    words.resize(fields.end, Word::Integer(0));
                    unfilled.extend(fields.clone().rev());
                    objects.push(Object::Block(tag, fields));
                    new
                }
            };
        }
        if !input.is_empty() {
            return Err(damaged("a value is shorter than its header says"));
        }
        Ok(Heap { data, objects, words, steps: Cell::new(0) })
    }

    pub fn root(&self) -> Value<'_> {
        Value { heap: self, word: self.words[0] }
    }

    pub fn strings(&self) -> impl Iterator<Item = &[u8]> {
        self.objects.iter().filter_map(|object| match object {
            Object::String(range) => Some(&self.data[range.clone()]),
            Object::Block(..) => None,
        })
    }
}

/// A part of a heap.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    heap: &'a Heap,
    word: Word,
}

/// Which constructor a value is. Those with and without arguments are numbered apart, each from 0.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Case {
    Constant(i64),
    Block(u8),
}

impl<'a> Value<'a> {
    /// A number that only this object has.
    pub fn identity(self) -> Result<usize> {
        match self.word {
            Word::Pointer(position) => Ok(position),
            Word::Integer(_) => Err(misshapen()),
        }
    }

    fn object(self) -> Result<&'a Object> {
        let steps = &self.heap.steps;
        steps.set(steps.get() + 1);
        if steps.get() > MAX_STEPS {
            return Err(Diagnostic::limit("reading this compiled interface takes too much work"));
        }
        Ok(&self.heap.objects[self.identity()?])
    }

    pub fn integer(self) -> Result<i64> {
        match self.word {
            Word::Integer(number) => Ok(number),
            Word::Pointer(_) => Err(misshapen()),
        }
    }

    /// Whether it is `true`, or the second of two constant constructors.
    pub fn is_set(self) -> Result<bool> {
        match self.integer()? {
            0 => Ok(false),
            1 => Ok(true),
            _ => Err(misshapen()),
        }
    }

    pub fn bytes(self) -> Result<&'a [u8]> {
        let Object::String(range) = self.object()? else { return Err(misshapen()) };
        Ok(&self.heap.data[range.clone()])
    }

    pub fn case(self) -> Result<Case> {
        if let Word::Integer(number) = self.word {
            return Ok(Case::Constant(number));
        }
        let Object::Block(tag, _) = self.object()? else { return Err(misshapen()) };
        Ok(Case::Block(*tag))
    }

    /// The first fields of a record, a tuple or a constructor.
    pub fn fields<const COUNT: usize>(self) -> Result<[Value<'a>; COUNT]> {
        let Object::Block(_, range) = self.object()? else { return Err(misshapen()) };
        let words = self.heap.words[range.clone()].first_chunk().ok_or_else(misshapen)?;
        Ok(words.map(|word| Value { word, ..self }))
    }

    /// The elements of an array that is not empty.
    pub fn elements(self) -> Result<Vec<Value<'a>>> {
        let Object::Block(_, range) = self.object()? else { return Err(misshapen()) };
        Ok(self.heap.words[range.clone()].iter().map(|&word| Value { word, ..self }).collect())
    }

    pub fn first(self) -> Result<Value<'a>> {
        let [first] = self.fields()?;
        Ok(first)
    }

    pub fn option(self) -> Result<Option<Value<'a>>> {
        if self.case()? == Case::Constant(0) { Ok(None) } else { self.first().map(Some) }
    }

    pub fn list(mut self) -> Result<Vec<Value<'a>>> {
        let mut elements = Vec::new();
        while self.case()? != Case::Constant(0) {
            if elements.len() == self.heap.objects.len() {
                return Err(damaged("a list has no end"));
            }
            let [head, tail] = self.fields()?;
            elements.push(head);
            self = tail;
        }
        Ok(elements)
    }
}
