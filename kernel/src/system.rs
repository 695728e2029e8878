//! A system is a profile: the rules (see `rule`) and the shapes of type that it allows.

use crate::builtin::{ARRAY, EXN};
use crate::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum System {
    #[default]
    Ocaml,
    Simple,
    Ml,
    Split,
    RankN,
    F,
    /// System F on terms that mention no type.
    FErased,
    Sub,
    /// As `Sub`, and any term has type `top`.
    SubI16,
    Hope,
}

impl System {
    /// Without effects, and so without the value restriction.
    pub fn is_pure(self) -> bool {
        self != System::Ocaml
    }

    pub fn has_subtyping(self) -> bool {
        matches!(self, System::Sub | System::SubI16)
    }

    pub fn has_equations(self) -> bool {
        matches!(self, System::Ocaml | System::Simple | System::Ml) || self.has_subtyping()
    }

    /// Whether a top-level definition may generalise.
    pub fn has_implicit_polymorphism(self) -> bool {
        self != System::F && !self.has_subtyping()
    }

    /// Whether a `let` inside an expression may generalise.
    pub fn has_local_polymorphism(self) -> bool {
        self != System::Simple && self.has_implicit_polymorphism()
    }

    /// Whether a variable that a case or a parameter binds may be generalised.
    pub fn has_polymorphic_patterns(self) -> bool {
        self == System::Ocaml
    }

    /// Whether a variable may stand for a quantified type.
    pub fn is_impredicative(self) -> bool {
        matches!(self, System::F | System::FErased)
    }

    /// Whether a type with this head may have a quantifier below it.
    pub fn quantifies_under(self, head: Head) -> bool {
        head.is_binder() || self.is_impredicative() || (self, head) == (System::RankN, Head::ARROW)
    }

    /// Whether a certificate may write a type with this head.
    pub fn allows(self, head: Head) -> bool {
        match head {
            Head::Var(_) | Head::Bound(_) | Head::Named(_) | Head::Hole(_) | Head::Product => true,
            Head::Weak(_) | Head::Con(ARRAY | EXN) => !self.is_pure(),
            Head::Arrow(label) => label == Label::Plain || !self.is_pure(),
            Head::Con(_) => true,
            Head::Sum => self.is_pure(),
            Head::Forall(_) => !self.is_pure() || self.quantifies_under(Head::ARROW),
            Head::Exists(_) => self == System::F,
            Head::Top | Head::Bottom | Head::Tuple { .. } => self.has_subtyping(),
            Head::Record | Head::Variant | Head::Field(_) => self.has_subtyping(),
        }
    }
}
