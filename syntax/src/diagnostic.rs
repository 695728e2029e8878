//! Every way in which a command can fail, with its place and cause.

use crate::{Source, Span};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use std::fmt;

pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// The most bytes of source that a snippet shows on either side of its start.
const SNIPPET_REACH: usize = 400;

/// What kind of failure it is, which decides the exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Class {
    /// The answer is no: ill typed, not related, or a certificate rejected.
    No,
    /// Bad usage, unreadable input or a syntax error.
    Input,
    /// An unsupported construct or a stated limit.
    Declined,
    /// A fault in typecert.
    Internal,
}

impl Class {
    pub fn exit_code(self) -> u8 {
        match self {
            Class::No => 1,
            Class::Input => 2,
            Class::Declined => 3,
            Class::Internal => 4,
        }
    }
}

/// A place in a file. Lines and columns count from 1, columns in characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

impl Source {
    #[doc(hidden)]
    pub fn position(&self, span: Span) -> Option<Position> {
        let (line, start) = self.line_of(span.start as usize);
        Some(Position {
            file: self.name().into(),
            line,
            column: self.text().get(start..span.start as usize)?.chars().count() + 1,
        })
    }
}

/// A failure. Displaying it gives the message with a marked snippet.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    class: Class,
    message: String,
    notes: Vec<String>,
    span: Option<Span>,
    source: Option<Source>,
}

impl Diagnostic {
    pub fn class(&self) -> Class {
        self.0.class
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    pub fn position(&self) -> Option<Position> {
        self.0.source.as_ref()?.position(self.0.span?)
    }
}

/// For typecert's own crates.
#[doc(hidden)]
impl Diagnostic {
    pub fn new(class: Class, message: impl Into<String>) -> Diagnostic {
        let details =
            Details { class, message: message.into(), notes: Vec::new(), span: None, source: None };
        Diagnostic(details.into())
    }

    pub fn syntax(span: Span, message: impl fmt::Display) -> Diagnostic {
        Diagnostic::new(Class::Input, format!("syntax error: {message}")).at(span)
    }

    pub fn ill_typed(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Class::No, message).at(span)
    }

    pub fn unsupported(span: Span, what: impl fmt::Display) -> Diagnostic {
        Diagnostic::new(Class::Declined, format!("not supported: {what}")).at(span)
    }

    pub fn limit(what: impl fmt::Display) -> Diagnostic {
        Diagnostic::new(Class::Declined, format!("limit reached: {what}"))
    }

    pub fn start(&self) -> u32 {
        self.0.span.unwrap_or_default().start
    }

    /// Gives a place to a diagnostic that has none.
    pub fn at(mut self, span: Span) -> Diagnostic {
        self.0.span.get_or_insert(span);
        self
    }

    /// Says which text the span is in, unless that is known already.
    pub fn within(mut self, source: &Source) -> Diagnostic {
        self.0.source.get_or_insert_with(|| source.clone());
        self
    }

    /// Names the file of a diagnostic that has no span.
    pub fn about(mut self, file: &str) -> Diagnostic {
        self.0.message = format!("{file}: {}", self.0.message);
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.0.notes.push(note.into());
        self
    }

    pub fn with_class(mut self, class: Class) -> Diagnostic {
        self.0.class = class;
        self
    }

    /// The message and snippet under another heading than `error`.
    pub fn render(&self, heading: &str) -> String {
        let title = Level::ERROR.with_name(heading).primary_title(self.message());
        let mut group = annotate_snippets::Group::with_title(title);
        if let (Some(source), Some(span), Some(position)) =
            (&self.0.source, self.0.span, self.position())
        {
            let (text, start) = (source.text(), span.start as usize);
            let line_start = source.line_of(start).1;
            let mut reach = text.len().min(start + SNIPPET_REACH);
            while !text.is_char_boundary(reach) {
                reach += 1;
            }
            let end = (span.end as usize).clamp(start, reach);
            let line_end = text[end..reach].find('\n').map_or(reach, |newline| end + newline);
            let snippet = Snippet::source(&text[line_start..line_end]).line_start(position.line);
            let mark = AnnotationKind::Primary.span(start - line_start..end - line_start);
            group = group.element(snippet.path(source.name()).annotation(mark));
        }
        let mut text = Renderer::plain().render(&[group]);
        for note in self.notes() {
            text.push_str("\n  = ");
            text.extend(note.chars().map(|c| if c.is_control() { '\u{fffd}' } else { c }));
        }
        text
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render("error"))
    }
}

impl std::error::Error for Diagnostic {}
