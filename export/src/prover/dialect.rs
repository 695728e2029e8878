//! The provers, and how their logics differ.

/// A prover's language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Coq,
    Agda,
    Lean,
}

impl Dialect {
    /// Whether a triple is `((a, b), c)`, and not `(a, (b, c))`.
    pub(super) fn nests_to_the_left(self) -> bool {
        self == Dialect::Coq
    }

    /// Whether the prover sees unaided that `(fst p, snd p)` is `p`, and that `unit` has one value.
    /// All three see that `fun x => f x` is `f`.
    pub(super) fn has_eta_for_tuples(self) -> bool {
        self != Dialect::Coq
    }

    /// Whether it uses those laws wherever the type allows. Otherwise it uses one only where a side
    /// of the equation is written as a function or a tuple.
    pub(super) fn compares_by_type(self) -> bool {
        self == Dialect::Agda
    }
}
