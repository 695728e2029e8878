//! The small values that judgements and refusals are made of.

use crate::certificate::ModuleId;

/// A type that the kernel has checked: an entry of its store. Its abbreviations are expanded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ty(pub(super) u32);

/// A context that a step has made. A context has a higher number than the one that it extends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ContextId(pub(super) u32);

impl ContextId {
    /// The context with nothing in it.
    pub const EMPTY: ContextId = ContextId(0);
}

/// Whether evaluating an expression may make state that its result can reach. The value
/// restriction asks this, and so pure systems never do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expansiveness {
    /// It cannot, so the expression's type may be generalised freely.
    Value,
    /// It may, as `ref []` does.
    Expansive,
}

impl Expansiveness {
    /// For an expression made of two: it is a value if both are.
    pub(crate) fn join(self, other: Expansiveness) -> Expansiveness {
        if self == Expansiveness::Value { other } else { Expansiveness::Expansive }
    }
}

/// The kinds of [`Judgement`](crate::Judgement).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JudgementKind {
    /// A context is well formed.
    Context,
    /// An expression has a type.
    Typing,
    /// A pattern matches a type.
    Pattern,
    /// A case takes one type to another.
    Case,
    /// One type is an instance of another.
    Instance,
    /// A module expression means a module.
    Module,
}

/// Where a declared type may be mentioned: see `scopes.rs`.
/// In this order, a scope comes after those around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Scope {
    /// Around all others.
    #[default]
    Top,
    /// The inside of this module.
    Of(ModuleId),
    /// Within all others, as `F(X)` is if no place sees both `F` and `X`. It is never entered.
    Nowhere,
}
