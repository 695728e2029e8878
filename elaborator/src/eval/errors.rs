//! The ways in which evaluation can go wrong, other than by reaching a limit.

use std::fmt::Display;
use typecert_syntax::{Class, Diagnostic};

/// The program fails, where OCaml would raise an exception.
pub(super) fn fails(cause: impl Display) -> Diagnostic {
    Diagnostic::new(Class::No, format!("evaluation fails: {cause}"))
}

/// The program is sound, but uses something that the evaluator lacks.
pub(super) fn declined(what: &str) -> Diagnostic {
    Diagnostic::new(Class::Declined, format!("not supported: {what}"))
}

/// A value has a shape that its type rules out. That is a bug in the evaluator or in the kernel.
pub(super) fn stuck() -> Diagnostic {
    Diagnostic::new(Class::Internal, "a well-typed program is stuck")
}
