//! The binary format: names, strings, and one run of *words*, which are mostly small numbers.
//!
//! `bincode` writes and reads the start of a file. The words are most of it, so they are written
//! and read in place, spelt as `bincode` spells them.

mod packing;
mod reader;
mod writer;

use super::fields::Field;
use super::{VERSION, known_version, layout, malformed};
use bincode::serde::{borrow_decode_from_slice, encode_into_std_write};
use reader::Input;
use serde::{Deserialize, Serialize};
use typecert_kernel::{Certificate, Program};
use typecert_syntax::{Diagnostic, Result};
use writer::Output;

/// How a file starts. The high bit and the line ends show up a file that was sent as text.
pub(super) const MAGIC: &[u8] = b"\x89TYPECERT\r\n";

/// The most memory that `bincode` may claim.
const DECODING_LIMIT: usize = 1 << 28;
/// An entry takes far more memory than its words do, so a small file could otherwise exhaust it.
const MAX_WORDS: usize = 32_000_000;
/// A name may take a single byte of the file, and is a string of its own in memory.
const MAX_NAMES: usize = MAX_WORDS / 8;

const DAMAGED: &str = "the file is cut short or damaged";

/// What stands between the version and the words.
#[derive(Serialize, Deserialize)]
struct Header<'a> {
    /// The names after the built-in ones.
    #[serde(borrow)]
    names: Vec<&'a str>,
    /// The bytes of all other strings, one after another. Their lengths are among the words.
    strings: &'a [u8],
    word_count: usize,
}

pub(super) fn encode(certificate: &Certificate) -> Vec<u8> {
    let program = &certificate.program;
    let mut out = Output::default();
    layout::Rules::of(program).write(&mut out);
    layout::write_tables(certificate, &mut out);

    let builtin_count = Program::new(program.system).names.len();
    let names = program.names.iter().skip(builtin_count).map(String::as_str).collect();
    let header = Header { names, strings: &out.strings, word_count: out.word_count };
    let mut bytes = MAGIC.to_vec();
    encode_into_std_write((VERSION, header), &mut bytes, bincode::config::standard())
        .expect("writing to memory cannot fail");
    bytes.extend(out.words);
    bytes
}

/// Reads what follows the magic bytes.
pub(super) fn decode(mut bytes: &[u8]) -> Result<Certificate> {
    let version = known_version(take(&mut bytes)?)?;
    let header: Header = take(&mut bytes)?;
    if header.word_count > MAX_WORDS {
        return Err(too_large());
    }
    if header.names.len() > MAX_NAMES {
        return Err(too_large());
    }
    let mut input = Input::new(version, bytes, header.word_count, header.strings);
    let rules = layout::Rules::read(&mut input)?;
    let mut certificate = layout::read_tables(rules, &mut input)?;
    input.require_end()?;
    certificate.program.names.extend(header.names.into_iter().map(String::from));
    Ok(certificate)
}

/// Has `bincode` read a value, and moves past it.
fn take<'a, Value: Deserialize<'a>>(bytes: &mut &'a [u8]) -> Result<Value> {
    let config = bincode::config::standard().with_limit::<DECODING_LIMIT>();
    let (value, length) =
        borrow_decode_from_slice(bytes, config).map_err(|_| malformed(DAMAGED))?;
    *bytes = &bytes[length..];
    Ok(value)
}

fn too_large() -> Diagnostic {
    Diagnostic::limit(format!("a binary certificate may have at most {MAX_WORDS} words"))
}
