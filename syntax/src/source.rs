//! A named text, and places in it.

use std::sync::{Arc, OnceLock};

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u32,
    /// The offset just past the last byte.
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    /// Where it starts in a source, unless that is outside the text or inside a character.
    pub fn position_in(self, source: &Source) -> Option<Position> {
        let offset = self.start as usize;
        let line = source.line_of(offset);
        let before = source.text.get(line.start..offset)?;
        let column = before.chars().count() + 1;
        Some(Position { file: source.name().into(), line: line.number, column })
    }
}

/// A place in a file. Lines and columns count from 1, columns in characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The name of the [`Source`].
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The character within the line, from 1.
    pub column: usize,
}

/// A named text. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Source {
    name: Arc<str>,
    text: Arc<str>,
    /// One byte was one character, so `'é'` is a character literal.
    latin1: bool,
    /// It was written from a compiled interface, and has the syntax that only those have.
    is_compiled: bool,
    /// It is a printed or a compiled signature, in which no other name means a file of the user's.
    user_files: Option<Arc<[String]>>,
    /// Where each line starts, once a position has been asked for.
    lines: Arc<OnceLock<Vec<usize>>>,
}

/// One line of a [`Source`].
pub(crate) struct Line {
    /// Counted from 1.
    pub number: usize,
    /// The offset of its first byte.
    pub start: usize,
}

impl Source {
    /// A text that is already in memory. The name is what messages call it.
    pub fn new(name: &str, text: &str) -> Source {
        let text = normalise(text);
        Source::decoded(name.into(), text, false)
    }

    /// A file's text, which is already normalised.
    pub(crate) fn decoded(name: String, text: String, latin1: bool) -> Source {
        Source {
            name: name.into(),
            text: text.into(),
            latin1,
            is_compiled: false,
            user_files: None,
            lines: Arc::default(),
        }
    }

    /// The printed signature of a program that uses these files of the user's. In it `Seq.t` is
    /// OCaml's own, even in a project that has a `seq.ml`, unless that is among them.
    #[doc(hidden)]
    pub fn printed(name: &str, text: &str, user_files: Vec<String>) -> Source {
        Source::new(name, text).naming(user_files)
    }

    /// The same text, in which only these names may mean files of the user's.
    pub(crate) fn naming(self, user_files: Vec<String>) -> Source {
        Source { user_files: Some(user_files.into()), ..self }
    }

    /// Whether a module's name, in this text, may mean a file of the user's.
    pub(crate) fn may_name_file(&self, module: &str) -> bool {
        // The file `Base__Map` is printed as `Base.Map`.
        let is_named = |file: &String| {
            file.strip_prefix(module).is_some_and(|rest| rest.is_empty() || rest.starts_with("__"))
        };
        self.user_files.as_ref().is_none_or(|files| files.iter().any(is_named))
    }

    /// The text that a compiled interface comes to.
    pub(crate) fn compiled(name: String, text: String) -> Source {
        Source { is_compiled: true, ..Source::decoded(name, text, false) }
    }

    pub(crate) fn is_compiled(&self) -> bool {
        self.is_compiled
    }

    /// What messages call the text.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text, with no byte-order mark and with lines that end in `\n`.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line that holds an offset.
    pub(crate) fn line_of(&self, offset: usize) -> Line {
        let starts = self.lines.get_or_init(|| {
            let later = self.text.match_indices('\n').map(|(newline, _)| newline + 1);
            std::iter::once(0).chain(later).collect()
        });
        let number = starts.partition_point(|&start| start <= offset);
        Line { number, start: starts[number - 1] }
    }

    pub(crate) fn was_latin1(&self) -> bool {
        self.latin1
    }
}

/// Drops the marks that editors put around a text, and ends its lines with `\n`.
pub(crate) fn normalise(text: &str) -> String {
    const BYTE_ORDER_MARK: char = '\u{feff}';
    // DOS editors end a file with this.
    const CONTROL_Z: char = '\u{1a}';
    let text = text.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(CONTROL_Z);
    if !text.contains('\r') {
        text.to_owned()
    } else if text.contains('\n') {
        text.replace("\r\n", "\n")
    } else {
        text.replace('\r', "\n")
    }
}
