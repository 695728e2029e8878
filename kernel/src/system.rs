//! A system is a profile: the rules (see `rule`) and the shapes of type that it allows.

use crate::builtin::{ARRAY, EXN};
use crate::{Head, Label};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum System {
    Ocaml,
    Simple,
    Ml,
}

impl System {
    /// Without effects, and so without the value restriction.
    pub fn is_pure(self) -> bool {
        self != System::Ocaml
    }

    /// Whether a `let` inside an expression may generalise.
    pub fn has_local_polymorphism(self) -> bool {
        self != System::Simple
    }

    /// Whether a variable that a case or a parameter binds may be polymorphic.
    pub fn has_polymorphic_patterns(self) -> bool {
        self == System::Ocaml
    }

    /// Whether a certificate may write a type with this head.
    pub fn allows(self, head: Head) -> bool {
        match head {
            Head::Var(_) | Head::Named(_) | Head::Hole(_) | Head::Product => true,
            Head::Weak(_) | Head::Con(ARRAY | EXN) => !self.is_pure(),
            Head::Arrow(label) => label == Label::Plain || !self.is_pure(),
            Head::Con(_) => true,
            Head::Sum => self.is_pure(),
            Head::Bound(_) | Head::Forall(_) => false,
        }
    }
}
