//! Reads files, however they were saved.

use crate::source::normalise;
use crate::{Class, Diagnostic, Result, Source};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The most that is read from one file. It also keeps every offset within a `u32`.
const MAX_FILE_BYTES: u64 = 256 << 20;

/// The byte-order marks of UTF-32, little-endian and big-endian.
const UTF_32_MARKS: [[u8; 4]; 2] = [[0xFF, 0xFE, 0, 0], [0, 0, 0xFE, 0xFF]];

impl Source {
    /// Reads a file, or standard input if the path is `-`.
    pub fn read(path: &Path) -> Result<Source> {
        Source::of_bytes(path, &read_bytes(path)?)
    }

    /// The text of a file that has been read.
    #[doc(hidden)]
    pub fn of_bytes(path: &Path, bytes: &[u8]) -> Result<Source> {
        let name = if is_stdin(path) { "<stdin>".into() } else { path.display().to_string() };
        let (text, latin1) = decode(bytes).map_err(|error| error.about(&name))?;
        Ok(Source::decoded(name, text, latin1))
    }
}

fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// Reads a file, or standard input if the path is `-`.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let bytes = read_just_past_limit(path).map_err(|error| {
        Diagnostic::new(Class::Input, format!("cannot read {}: {error}", path.display()))
    })?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        let limit = format!("a file may have at most {} MiB", MAX_FILE_BYTES >> 20);
        return Err(Diagnostic::limit(limit).about(&path.display().to_string()));
    }
    Ok(bytes)
}

/// Stops one byte past the limit, which is enough to tell that a file is too long.
fn read_just_past_limit(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if is_stdin(path) {
        io::stdin().take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    } else {
        let file = File::open(path)?;
        let length = file.metadata()?.len().min(MAX_FILE_BYTES);
        bytes.reserve(length as usize + 1);
        file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Latin-1, and tells whether
/// it was Latin-1. Lines end in `\n` afterwards.
pub fn decode(bytes: &[u8]) -> Result<(String, bool)> {
    if UTF_32_MARKS.iter().any(|mark| bytes.starts_with(mark)) {
        return Err(Diagnostic::new(Class::Input, "the file is in UTF-32; save it as UTF-8"));
    }
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or((guess_encoding(bytes), 0));
    let contents = &bytes[mark_length..];
    if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(contents) {
        return Ok((normalise(&text), false));
    }
    if mark_length == 0 && encoding == UTF_8 {
        let text = encoding_rs::mem::decode_latin1(bytes);
        return Ok((normalise(&text), true));
    }
    let message = format!("the file starts as {} text but is not", encoding.name());
    Err(Diagnostic::new(Class::Input, message))
}

/// A program starts with an ASCII character, which in UTF-16 has one zero byte.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, ..] => UTF_16BE,
        _ => UTF_8,
    }
}

/// The module that a file defines: its name up to the first dot, with a capital.
pub fn module_name(file: &Path) -> String {
    let file_name = file.file_name().unwrap_or_default().to_string_lossy();
    let mut letters = file_name.chars().take_while(|&letter| letter != '.');
    let initial = letters.next();
    initial.into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
