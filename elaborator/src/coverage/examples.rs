//! Writes a value as a pattern, from what the splits have fixed of it.

use super::keys::Key;
use super::patterns::{Cell, Patterns};
use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;
use typecert_kernel::{Component, Form, Literal, Name, StepId};
use typecert_syntax::print::{Names, literal, quoted, value_name};

/// The parts of a value that are this deep are written `_`.
const MAX_DEPTH: usize = 40;
/// How much of a pattern from the source a warning shows.
const PATTERN_WIDTH: usize = 80;

/// What one split has fixed of a value.
pub(super) struct Known<'a> {
    /// The column that was split.
    pub column: usize,
    /// Some pattern of that column, which tells its type.
    pub sample: Cell,
    /// How the value in that column starts.
    pub key: Key<'a>,
    /// Each key that it could as well have, since the rows treat them alike. Types may rule some out.
    pub choices: Rc<[Key<'a>]>,
    /// The columns that have its parts.
    pub parts: Range<usize>,
}

/// The values in the first `roots` columns, side by side as a function's parameters are.
pub(super) fn value(patterns: Patterns, known: &[Known], roots: usize) -> String {
    let place = if roots > 1 { Place::Argument } else { Place::Alone };
    Writer { patterns, known }.columns(0..roots, place, 0).join(" ")
}

/// A pattern as the source has it, which stands for each of its values.
pub(super) fn instance(patterns: Patterns, pattern: StepId) -> String {
    match patterns.steps.at(pattern.index()).term {
        Some(term) => Names::new(patterns.program).brief_term(term, PATTERN_WIDTH),
        None => String::new(),
    }
}

/// Where a value is written, which decides whether an application needs brackets.
#[derive(Clone, Copy)]
enum Place {
    Alone,
    Argument,
}

impl Place {
    fn bracket(self, application: String) -> String {
        match self {
            Place::Alone => application,
            Place::Argument => format!("({application})"),
        }
    }
}

struct Writer<'a> {
    patterns: Patterns<'a>,
    known: &'a [Known<'a>],
}

impl<'a> Writer<'a> {
    fn known_of(&self, column: usize) -> Option<&'a Known<'a>> {
        self.known.iter().find(|known| known.column == column)
    }

    fn name(&self, name: Name) -> Cow<'a, str> {
        value_name(&self.patterns.program.names[name.index()])
    }

    fn columns(&self, columns: Range<usize>, place: Place, depth: usize) -> Vec<String> {
        columns.map(|column| self.column(column, place, depth)).collect()
    }

    /// The value in a column, which is inside `depth` others.
    fn column(&self, column: usize, place: Place, depth: usize) -> String {
        let Some(known) = self.known_of(column).filter(|_| depth < MAX_DEPTH) else {
            return "_".into();
        };
        let patterns = self.patterns;
        let parts = |place| self.columns(known.parts.clone(), place, depth + 1);
        match (patterns.form(known.sample), known.key) {
            (_, Key::Other) => "_".into(),
            (_, Key::OtherTag) => "`AnyOtherTag".into(),
            (_, Key::PrivateTag) => "`<some private tag>".into(),
            (_, Key::Tag { name, has_argument }) => {
                let tag = format!("`{}", self.name(name));
                let argument = parts(Place::Argument).concat();
                if has_argument { place.bracket(format!("{tag} {argument}")) } else { tag }
            }
            (Form::Literal(Literal::Float(_)), Key::Text(bytes)) => {
                String::from_utf8_lossy(bytes).into()
            }
            (_, Key::Text(bytes)) => quoted(bytes),
            (Form::Literal(Literal::Char(_)) | Form::Range(..), Key::Number(code)) => {
                literal(&Literal::Char(code as u8))
            }
            (Form::Literal(sample), Key::Number(number)) => integer_like(sample, number),
            (Form::Tuple, _) => format!("({})", parts(Place::Alone).join(", ")),
            (Form::LabelledTuple { .. }, _) => {
                self.labelled_tuple(known.sample, parts(Place::Argument))
            }
            (Form::Array, _) => format!("[|{}|]", parts(Place::Alone).join("; ")),
            (Form::Record(_), _) => self.record(known.sample, parts(Place::Alone)),
            (Form::Tag(_), Key::Number(position)) => {
                let tag = self.name(patterns.tags(known.sample)[position as usize]);
                place.bracket(format!("`{tag} {}", parts(Place::Argument).concat()))
            }
            (Form::Construct(_) | Form::List, Key::Number(position)) => {
                let constructor = &patterns.components(known.sample)[position as usize];
                self.constructed(constructor, known, place, depth)
            }
            (_, Key::Exception(id)) => {
                let constructor = &patterns.program.declarations[id.index()].components[0];
                self.constructed(constructor, known, place, depth)
            }
            (Form::Unpack(_), _) => {
                place.bracket(format!("pack (_, {})", parts(Place::Alone).concat()))
            }
            _ => place.bracket(format!("lazy {}", parts(Place::Argument).concat())),
        }
    }

    fn labelled_tuple(&self, sample: Cell, mut values: Vec<String>) -> String {
        for (value, label) in
            values.iter_mut().zip(self.patterns.tuple_labels(sample).unwrap_or_default())
        {
            if let Some(name) = label.name() {
                *value = format!("~{}:{value}", self.name(name));
            }
        }
        format!("({})", values.join(", "))
    }

    fn record(&self, sample: Cell, values: Vec<String>) -> String {
        let fields = self.patterns.components(sample).iter().zip(values);
        let fields: Vec<String> =
            fields.map(|(field, value)| format!("{} = {value}", self.name(field.name))).collect();
        format!("{{{}}}", fields.join("; "))
    }

    fn constructed(
        &self,
        constructor: &Component,
        known: &Known,
        place: Place,
        depth: usize,
    ) -> String {
        let name = self.name(constructor.name);
        if constructor.types.is_empty() {
            return name.into();
        }
        if name == "(::)" {
            return place.bracket(self.cons(known, depth));
        }
        let arguments = self.columns(known.parts.clone(), Place::Argument, depth + 1);
        place.bracket(format!("{name} {}", arguments.concat()))
    }

    /// `head :: tail`. Either they have a column each, or one column has the pair of them.
    fn cons(&self, known: &Known, depth: usize) -> String {
        let has_two_columns = known.parts.len() == 2;
        let pair = if has_two_columns { Some(known) } else { self.known_of(known.parts.start) };
        let Some(pair) = pair else {
            return "_ :: _".into();
        };
        let head = self.column(pair.parts.start, Place::Argument, depth + 1);
        let tail = self.column(pair.parts.start + 1, Place::Alone, depth + 1);
        format!("{head} :: {tail}")
    }
}

/// An integer with the suffix that `sample` has, such as the `L` of `0L`.
fn integer_like(sample: &Literal, number: i64) -> String {
    let sample = literal(sample);
    let suffix = sample.trim_start_matches(|character: char| !character.is_alphabetic());
    format!("{number}{suffix}")
}
