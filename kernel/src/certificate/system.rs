//! A system is a profile: the rules (see `rule`) and the shapes of type that it allows.

use super::builtin::{ARRAY, EXN};
use super::types::{Head, Label};

/// A type system.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum System {
    /// OCaml. It alone has effects.
    #[default]
    Ocaml,
    /// Simple types: only top-level definitions are polymorphic.
    Simple,
    /// Damas and Milner's system.
    Ml,
    /// As `Ml`, and each component of a tuple is generalised on its own.
    Split,
    /// Odersky and Läufer's system, with quantifiers under arrows.
    RankN,
    /// System F, with existential types.
    F,
    /// System F on terms that mention no type.
    FErased,
    /// Subtyping, with no polymorphism.
    Sub,
    /// As `Sub`, and any term has type `top`.
    SubI16,
    /// As `Ml`, and cases must cover every value exactly once.
    Hope,
}

impl System {
    /// Without effects, and so without the value restriction.
    pub fn is_pure(self) -> bool {
        self != System::Ocaml
    }

    /// Whether a value may be used at a type above its own.
    pub fn has_subtyping(self) -> bool {
        matches!(self, System::Sub | System::SubI16)
    }

    /// Whether a type may be equal to one that mentions it.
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

    /// Whether a function's argument or result may be polymorphic.
    pub fn has_higher_rank(self) -> bool {
        self == System::RankN || self.is_impredicative()
    }

    /// Whether a type with this head may have a quantifier below it.
    pub fn quantifies_under(self, head: Head) -> bool {
        match head {
            Head::Forall(_) | Head::Exists(_) => true,
            Head::ARROW => self.has_higher_rank(),
            Head::Field(_) | Head::Where if self == System::Ocaml => true,
            _ => self.is_impredicative(),
        }
    }

    /// Whether a certificate may write a type with this head.
    pub fn allows(self, head: Head) -> bool {
        match head {
            Head::Var(_) | Head::Bound(_) | Head::Named(_) | Head::Hole(_) | Head::Product => true,
            Head::Weak(_) | Head::Con(ARRAY | EXN) => !self.is_pure(),
            Head::Arrow(label) => label == Label::Plain || !self.is_pure(),
            Head::Con(_) => true,
            Head::Sum => self.is_pure(),
            Head::Forall(_) => self == System::Ocaml || self.has_higher_rank(),
            Head::Exists(_) => self == System::F,
            Head::Top | Head::Bottom | Head::Tuple { .. } => self.has_subtyping(),
            Head::Record | Head::Variant => self.has_subtyping(),
            Head::Field(_) => self.has_subtyping() || self == System::Ocaml,
            Head::Row(_) | Head::Tag(..) | Head::Where => self == System::Ocaml,
            Head::LabelledProduct | Head::Component(_) => self == System::Ocaml,
        }
    }
}
