//! Reading files, however they were saved.

use crate::{Class, Diagnostic, Result};
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, OnceLock};

/// The most that is read from one file. It also keeps every offset within a `u32`.
const MAX_FILE_BYTES: u64 = 256 << 20;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }
}

/// A named text. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Source {
    name: Arc<str>,
    text: Arc<str>,
    /// One byte was one character, so `'é'` is a character literal.
    latin1: bool,
    /// Where each line starts, once a position has been asked for.
    lines: Arc<OnceLock<Vec<usize>>>,
}

impl Source {
    /// The name is what messages call the text.
    pub fn new(name: &str, text: &str) -> Source {
        Source {
            name: name.into(),
            text: normalise(text).into(),
            latin1: false,
            lines: Arc::default(),
        }
    }

    /// Reads a file, or standard input if the path is `-`.
    pub fn read(path: &Path) -> Result<Source> {
        let name =
            if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() };
        let (text, latin1) = decode(&read_bytes(path)?).map_err(|error| error.about(&name))?;
        Ok(Source { name: name.into(), text: text.into(), latin1, lines: Arc::default() })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The number of the line that has an offset, and where it starts.
    pub(crate) fn line_of(&self, offset: usize) -> (usize, usize) {
        let starts = self.lines.get_or_init(|| {
            [0].into_iter().chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        (line, starts[line - 1])
    }

    pub(crate) fn was_latin1(&self) -> bool {
        self.latin1
    }
}

/// Reads a file, or standard input if the path is `-`.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = if path == Path::new("-") {
        std::io::stdin().take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|file| {
            bytes.reserve(file.metadata()?.len().min(MAX_FILE_BYTES) as usize + 1);
            file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)
        })
    };
    read.map_err(|error| {
        Diagnostic::new(Class::Input, format!("cannot read {}: {error}", path.display()))
    })?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        let limit = format!("a file may have at most {} MiB", MAX_FILE_BYTES >> 20);
        return Err(Diagnostic::limit(limit).about(&path.display().to_string()));
    }
    Ok(bytes)
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Latin-1, and tells whether
/// it was Latin-1. Lines end in `\n` afterwards.
pub fn decode(bytes: &[u8]) -> Result<(String, bool)> {
    use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
    if bytes.starts_with(&[0xFF, 0xFE, 0, 0]) || bytes.starts_with(&[0, 0, 0xFE, 0xFF]) {
        return Err(Diagnostic::new(Class::Input, "the file is in UTF-32; save it as UTF-8"));
    }
    let marked = Encoding::for_bom(bytes);
    // A program starts with an ASCII character, which in UTF-16 has one zero byte.
    let (encoding, mark) = marked.unwrap_or(match bytes {
        [1..=127, 0, ..] => (UTF_16LE, 0),
        [0, 1..=127, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) => Ok((normalise(&text), false)),
        None if marked.is_none() && encoding == UTF_8 => {
            Ok((normalise(&encoding_rs::mem::decode_latin1(bytes)), true))
        }
        None => {
            let message = format!("the file starts as {} text but is not", encoding.name());
            Err(Diagnostic::new(Class::Input, message))
        }
    }
}

fn normalise(text: &str) -> String {
    // DOS editors end a file with control-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    match (text.contains('\r'), text.contains('\n')) {
        (false, _) => text.to_owned(),
        (true, true) => text.replace("\r\n", "\n"),
        (true, false) => text.replace('\r', "\n"),
    }
}

/// The module that a file defines: its name up to the first dot, with a capital.
pub fn module_name(file: &Path) -> String {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let mut letters = name.chars().take_while(|&c| c != '.');
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}
