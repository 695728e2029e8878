//! Variance: whether a type's values may give out values of a parameter, or take them in.

use super::types::Head;
use super::{Form, Program};

/// The polarities at which something may occur.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variance {
    /// It may occur as a function's result does.
    pub positive: bool,
    /// It may occur as a function's argument does.
    pub negative: bool,
}

impl Variance {
    /// Of a parameter that is not used.
    pub const NEITHER: Variance = Variance { positive: false, negative: false };
    /// Covariant.
    pub const POSITIVE: Variance = Variance { positive: true, negative: false };
    /// Contravariant.
    pub const NEGATIVE: Variance = Variance { positive: false, negative: true };
    /// Invariant.
    pub const BOTH: Variance = Variance { positive: true, negative: true };

    /// The variance of a place that has variance `inner` within a place of this variance.
    pub fn then(self, inner: Variance) -> Variance {
        Variance {
            positive: (self.positive && inner.positive) || (self.negative && inner.negative),
            negative: (self.positive && inner.negative) || (self.negative && inner.positive),
        }
    }

    /// Whether this allows each polarity that `other` does.
    pub fn includes(self, other: Variance) -> bool {
        (self.positive || !other.positive) && (self.negative || !other.negative)
    }
}

impl Program {
    /// Whether it has a GADT or a coercion. An equality of `'a t` and `'b t` then shows one of `'a`
    /// and `'b`, even if `t` ignores its parameter. So all within an invariant place is invariant.
    pub fn observes_phantoms(&self) -> bool {
        let mut components = self.declarations.iter().flat_map(|own| &own.components);
        components.any(|component| component.indices.is_some())
            || self.terms.iter().any(|term| matches!(term.form, Form::Coerce(_)))
    }

    /// The variance of the argument at `position` of a type with this head.
    pub fn variance_of(&self, head: Head, position: usize) -> Variance {
        match head {
            Head::Arrow(_) if position == 0 => Variance::NEGATIVE,
            Head::Con(id) => {
                let (_, declared) = self.declarations[id.index()].parameters[position];
                declared
            }
            _ => Variance::POSITIVE,
        }
    }
}
