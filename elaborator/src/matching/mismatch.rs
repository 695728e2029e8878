//! Where a module parts from a signature, and how that is told.

use typecert_kernel::Space;
use typecert_syntax::lower::noun;
use typecert_syntax::print::value_name;
use typecert_syntax::{Class, Diagnostic, Span};

/// The outcome of a part of a match.
pub type Matched<Outcome = ()> = Result<Outcome, Failure>;

/// What is declined where a difference may be only that of `is_of_renamed_argument`.
pub const RENAMED_ARGUMENT: &str =
    "matching a type `F(M).t` where `M` has come through a functor's parameter";

/// The error for something that is not supported, to which the caller gives a place.
pub fn declined(what: &str) -> Diagnostic {
    let placed = Diagnostic::unsupported(Span::default(), what);
    Diagnostic::new(placed.class(), placed.message())
}

/// Why a match has stopped.
pub enum Failure {
    /// The module does not have the signature.
    Differs(Box<Mismatch>),
    /// Something could not be looked up.
    Error(Diagnostic),
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Failure {
        Failure::Error(error)
    }
}

impl Failure {
    /// A look-up fails with "no" if the module lacks something that this member mentions.
    pub(super) fn at(self, place: &Place) -> Failure {
        match self {
            Failure::Error(error) if error.class() == Class::No => {
                let difference = Difference::Because(error.message().into());
                Failure::Differs(Box::new(Mismatch {
                    place: place.clone(),
                    difference,
                    sides: None,
                }))
            }
            failure => failure,
        }
    }

    /// The error for a term. `heading` says what does not match what.
    pub fn into_error(self, heading: &str, span: Span) -> Diagnostic {
        match self {
            Failure::Error(error) => error.needed_here(span),
            Failure::Differs(mismatch) => {
                let error =
                    Diagnostic::ill_typed(span, format!("{heading}: {}", mismatch.summary()));
                mismatch.notes().into_iter().fold(error, Diagnostic::note)
            }
        }
    }
}

/// A member, at any depth of the module that is matched.
#[derive(Clone)]
pub struct Place {
    /// Its path, in which `F(X).x` is a member of a functor's result. It is empty for the whole.
    pub path: String,
    /// What kind of member it is.
    pub space: Space,
    /// Here the signature provides, and the module requires, as in a functor's parameter.
    pub is_reversed: bool,
}

impl Default for Place {
    fn default() -> Place {
        Place { path: String::new(), space: Space::Module, is_reversed: false }
    }
}

impl Place {
    pub(super) fn member(&self, space: Space, name: &str) -> Place {
        let dot = if self.path.is_empty() { "" } else { "." };
        Place { path: format!("{}{dot}{}", self.path, value_name(name)), space, ..*self }
    }

    pub(super) fn parameter(&self, name: &str) -> Place {
        Place { is_reversed: !self.is_reversed, ..self.member(Space::Module, name) }
    }

    pub(super) fn result(&self, parameter: &str) -> Place {
        if self.path.is_empty() {
            return self.clone();
        }
        Place { path: format!("{}({parameter})", self.path), ..*self }
    }
}

/// How a member fails to be what is required.
pub enum Difference {
    /// There is none.
    Missing,
    /// It is otherwise.
    Because(String),
}

/// The first member at which a match fails.
pub struct Mismatch {
    /// Which it is.
    pub place: Place,
    /// What is wrong with it.
    pub difference: Difference,
    /// What is provided, and what is required.
    pub sides: Option<[String; 2]>,
}

impl Mismatch {
    /// One clause, which names the member.
    pub fn summary(&self) -> String {
        let Place { path, space, is_reversed } = &self.place;
        let member = format!("the {} `{path}`", noun(*space));
        match &self.difference {
            Difference::Missing if *is_reversed => {
                format!("the signature does not provide {member}")
            }
            Difference::Missing => format!("it lacks {member}"),
            Difference::Because(reason) if path.is_empty() => reason.clone(),
            Difference::Because(reason) => format!("{member} differs: {reason}"),
        }
    }

    /// The summary and the two sides, as one text.
    pub fn in_full(&self) -> String {
        [vec![self.summary()], self.notes()].concat().join("; ")
    }

    /// The two sides, a line for each.
    pub fn notes(&self) -> Vec<String> {
        let Some([provided, required]) = &self.sides else { return Vec::new() };
        vec![format!("provided: {provided}"), format!("required: {required}")]
    }
}
