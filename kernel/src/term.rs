//! The one term language: expressions, patterns, cases and definitions.

use crate::{AssumptionId, DeclId, Label, MemberId, Name, TermId, TypeId};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub form: Form,
    pub parts: Box<[TermId]>,
}

/// Each comment gives the term's parts. A form that is both an expression and a pattern is one
/// or the other by its position.
#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Variable(Name),
    Assumed(AssumptionId),
    Literal(Literal),
    /// The parameters, then the body.
    Fun,
    /// The cases.
    Function,
    /// The function, then the arguments.
    Apply,
    /// A pattern, a guard if any, and a body.
    Case,
    /// The subject, then the cases.
    Match,
    /// The subject, then the handlers.
    Try,
    /// Patterns and right-hand sides in turn. The names are the type variables of its annotations.
    Define {
        recursive: bool,
        names: Box<[Name]>,
    },
    /// A definition and a body.
    Let,
    /// The body.
    LetException(DeclId),
    /// The annotated term.
    Annotate(TypeId),
    Tuple,
    List,
    Array,
    /// The argument, if any: a tuple where the constructor takes several.
    Construct(MemberId),
    /// One part a field.
    Record(Box<[MemberId]>),
    /// The old record, then one part a field.
    Update(Box<[MemberId]>),
    /// The record.
    Field(MemberId),
    /// The record and the new value.
    Assign(MemberId),
    /// The condition, then one branch or two.
    If,
    Sequence,
    /// The condition and the body.
    While,
    /// The counter's pattern, both bounds and the body.
    For {
        upward: bool,
    },
    /// The condition.
    Assert,
    /// The tuple. Reynolds's positions count from 1.
    Project(u32),
    /// The value to tag.
    Inject {
        position: u32,
        width: u32,
    },
    /// One function an alternative.
    Choose,
    /// Reynolds's `case`: an integer, then the branches.
    Switch,
    Fix,
    ListChoose,
    Any,
    Range(u8, u8),
    /// The pattern.
    Alias(Name),
    /// The alternatives.
    Or,
    /// The pattern.
    Exception,
    /// The `map` of `list` or of `option`.
    Map(DeclId),
    /// The body.
    TypeFun(Name),
    /// The polymorphic term.
    TypeApply(TypeId),
    /// The body, in which the name means the type.
    LetType(Name, TypeId),
    /// The contents. The types are the hidden one and the existential.
    Pack(TypeId, TypeId),
    /// The pattern for a package's contents. The name is that of its hidden type.
    Unpack(Name),
    /// A structural record: one part a field.
    Structure(Box<[Name]>),
    /// The structural record.
    Select(Name),
    /// The contents of a structural variant.
    Tag(Name),
    Add,
    Equals,
    /// The parameter, its default if any, and the body.
    LabelledFun(Label),
    /// The function, then one argument a label.
    LabelledApply(Box<[Label]>),
    /// The suspended term.
    Lazy,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Int(i64),
    Int32(i64),
    Int64(i64),
    Nativeint(i64),
    /// As the source spells it.
    Float(Name),
    Char(u8),
    String(Box<[u8]>),
}

/// A use of a constructor or a field. OCaml picks among those of one name by type, so the term
/// only says which declarations may be meant, and a step picks one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Member {
    pub name: Name,
    /// The one exception that may be meant.
    pub exception: Option<DeclId>,
    /// The variants or records that may be meant.
    pub types: Range<DeclId>,
}

/// The name of the assumption about a format string: the literal, in graphic ASCII.
pub fn format_name(text: &[u8]) -> String {
    format!("\"{}\"", text.escape_ascii()).replace(' ', "\\x20")
}
