//! Every way in which a command can fail, with its place and cause.

use crate::{Position, Source, Span};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use std::fmt;

/// A value, or the [`Diagnostic`] that says why there is none.
pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// The most bytes of source that a snippet shows after the start of its span.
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
    /// The status with which a command exits after such a failure.
    pub fn exit_code(self) -> u8 {
        match self {
            Class::No => 1,
            Class::Input => 2,
            Class::Declined => 3,
            Class::Internal => 4,
        }
    }
}

/// A failure. Displaying it gives the message with a marked snippet.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

/// These are boxed, so that a `Result` is small when all goes well.
#[derive(Clone, Debug)]
struct Details {
    class: Class,
    message: String,
    notes: Vec<String>,
    span: Option<Span>,
    source: Option<Source>,
}

impl Diagnostic {
    /// What kind of failure it is.
    pub fn class(&self) -> Class {
        self.0.class
    }

    /// What went wrong, without the snippet and the notes.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The explanations and hints that are shown under the snippet.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// Where it went wrong, if that is a place in a text.
    pub fn position(&self) -> Option<Position> {
        self.0.span?.position_in(self.0.source.as_ref()?)
    }
}

// These are for typecert's own crates. The library exports `Diagnostic`, and hiding them keeps them
// out of its stable interface.
#[doc(hidden)]
impl Diagnostic {
    /// A failure that has no place yet.
    pub fn new(class: Class, message: impl Into<String>) -> Diagnostic {
        let details =
            Details { class, message: message.into(), notes: Vec::new(), span: None, source: None };
        Diagnostic(Box::new(details))
    }

    /// The text does not parse.
    pub fn syntax(span: Span, message: impl fmt::Display) -> Diagnostic {
        Diagnostic::new(Class::Input, format!("syntax error: {message}")).at(span)
    }

    /// The text parses, but breaks a rule of scope or of typing.
    pub fn ill_typed(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Class::No, message).at(span)
    }

    /// The text uses a construct that typecert does not handle.
    pub fn unsupported(span: Span, what: impl fmt::Display) -> Diagnostic {
        Diagnostic::new(Class::Declined, format!("not supported: {what}")).at(span)
    }

    /// The input goes past a stated limit.
    pub fn limit(what: impl fmt::Display) -> Diagnostic {
        Diagnostic::new(Class::Declined, format!("limit reached: {what}"))
    }

    /// The offset at which its span starts, or 0 if it has none.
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

    /// Adds a note after any others.
    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.0.notes.push(note.into());
        self
    }

    /// The same message, as another kind of failure.
    pub fn with_class(mut self, class: Class) -> Diagnostic {
        self.0.class = class;
        self
    }

    /// The message, the snippet and the notes, under a heading such as `error` or `warning`.
    pub fn render(&self, heading: &str) -> String {
        let title = Level::ERROR.with_name(heading).primary_title(self.message());
        let mut group = Group::with_title(title);
        if let Some(snippet) = self.snippet() {
            group = group.element(snippet);
        }
        let mut text = Renderer::plain().render(&[group]);
        for note in self.notes() {
            text.push_str("\n  = ");
            text.extend(note.chars().map(printable));
        }
        text
    }

    /// The lines that the span is on, with the span marked.
    fn snippet(&self) -> Option<Snippet<'_, Annotation<'_>>> {
        let source = self.0.source.as_ref()?;
        let span = self.0.span?;
        let position = span.position_in(source)?;
        let text = source.text();

        let start = span.start as usize;
        let reach = text.ceil_char_boundary(start + SNIPPET_REACH);
        let end = (span.end as usize).clamp(start, reach);
        let line_start = source.line_of(start).start;
        let line_end = text[end..reach].find('\n').map_or(reach, |newline| end + newline);

        let snippet = Snippet::source(&text[line_start..line_end]).line_start(position.line);
        let mark = AnnotationKind::Primary.span(start - line_start..end - line_start);
        Some(snippet.path(source.name()).annotation(mark))
    }
}

/// A note may quote the input, whose control characters must not reach a terminal.
fn printable(character: char) -> char {
    if character.is_control() { char::REPLACEMENT_CHARACTER } else { character }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render("error"))
    }
}

impl std::error::Error for Diagnostic {}
