//! How a check fails: with a fault, and with what was expected and what was found.
//!
//! A rule states a condition and then, for whoever must mend the certificate, what it is about:
//!
//! ```text
//! require(field.mutable, Fault::ImmutableField).found(field.name)?;
//! ```

use super::fault::Fault;
use super::handles::{ContextId, JudgementKind, Ty};
use crate::certificate::{
    Count, DeclId, Head, ModuleId, Name, Rule, StepId, System, TermId, Variance,
};

/// What a refusal can add to its fault. Each part is absent where the fault says all there is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Explanation {
    /// What the condition asks for.
    pub expected: Option<Exhibit>,
    /// What the certificate has.
    pub found: Option<Exhibit>,
    /// The premise that has it.
    pub premise: Option<StepId>,
}

/// Defines `Exhibit`, and lets each kind of value be given as one.
macro_rules! exhibits {
    ($($(#[$doc:meta])* $name:ident($contents:ty),)*) => {
        /// Something that was expected or found.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Exhibit {
            $($(#[$doc])* $name($contents),)*
        }

        $(impl From<$contents> for Exhibit {
            fn from(contents: $contents) -> Exhibit {
                Exhibit::$name(contents)
            }
        })*
    };
}

exhibits! {
    /// This very type.
    Type(Ty),
    /// A type with this head.
    Head(Head),
    /// This very context.
    Context(ContextId),
    /// A step of this rule, or a context that one made.
    Rule(Rule),
    /// A judgement of this kind.
    Judgement(JudgementKind),
    /// A term of the program.
    Term(TermId),
    /// A declared type or exception.
    Declaration(DeclId),
    /// A module or a module type.
    Module(ModuleId),
    /// A name of the program.
    Name(Name),
    /// The variance of a parameter, or of a place where it occurs.
    Variance(Variance),
    /// The certificate's system.
    System(System),
    /// A count, a position or an index.
    Number(usize),
    /// The numbers that are allowed.
    Count(Count),
}

/// A broken condition, before the place of the entry that breaks it is known.
#[derive(Debug)]
pub(crate) struct Failure {
    pub fault: Fault,
    pub explanation: Explanation,
}

/// The result of a check. A failure is boxed so that the success of a check costs little.
pub(crate) type Checked<Value = ()> = Result<Value, Box<Failure>>;

/// Fails.
#[cold]
pub(crate) fn refuse<Value>(fault: Fault) -> Checked<Value> {
    Err(Box::new(Failure { fault, explanation: Explanation::default() }))
}

/// Fails unless the condition holds.
pub(crate) fn require(condition: bool, fault: Fault) -> Checked {
    if condition { Ok(()) } else { refuse(fault) }
}

/// Fails unless two things are identical. For types, see `Store::require_same`.
pub(crate) fn require_equal<Thing>(found: Thing, expected: Thing, fault: Fault) -> Checked
where
    Thing: PartialEq + Into<Exhibit>,
{
    require(found == expected, fault).expected(expected).found(found)
}

/// Fails unless a count is one of those that are allowed.
pub(crate) fn require_count(found: usize, expected: Count, fault: Fault) -> Checked {
    require(expected.allows(found), fault).expected(expected).found(found)
}

/// The entry of a table, where the certificate chose the index.
pub(crate) fn entry<Entry>(table: &[Entry], index: usize) -> Checked<&Entry> {
    match table.get(index) {
        Some(entry) => Ok(entry),
        None => refuse(Fault::BadReference).found(index),
    }
}

/// Adds to the explanation of a failure. A success passes through, and a failure stays one.
pub(crate) trait Explain: Sized {
    fn explain(self, add: impl FnOnce(&mut Explanation)) -> Self;

    fn expected(self, expected: impl Into<Exhibit>) -> Self {
        self.explain(|explanation| explanation.expected = Some(expected.into()))
    }

    fn found(self, found: impl Into<Exhibit>) -> Self {
        self.explain(|explanation| explanation.found = Some(found.into()))
    }

    fn in_premise(self, premise: StepId) -> Self {
        self.explain(|explanation| explanation.premise = Some(premise))
    }
}

impl<Value> Explain for Checked<Value> {
    fn explain(mut self, add: impl FnOnce(&mut Explanation)) -> Self {
        if let Err(failure) = &mut self {
            add(&mut failure.explanation);
        }
        self
    }
}
