//! What the printer needs of a table of types.

use std::hash::Hash;
use typecert_kernel::{Name, Program, Theorem, Ty, Type, TypeId};

/// A table of shared types: those that a certificate writes, or those that the kernel computed.
pub trait TypeTable {
    /// The index of a type in this table.
    type Id: Copy + Eq + Hash;

    /// A type's head and arguments.
    fn node(&self, id: Self::Id) -> Type<'_, Self::Id>;

    /// How to call a type that needs a name because it contains itself.
    fn cycle(&self, _: Self::Id) -> Option<Cycle> {
        None
    }
}

/// A type that contains itself.
#[derive(Clone, Copy)]
pub struct Cycle {
    /// Tells it from the other such types of its table.
    pub number: usize,
    /// The name that the source gave its variable, if any.
    pub hint: Option<Name>,
}

impl TypeTable for Program {
    type Id = TypeId;

    fn node(&self, id: TypeId) -> Type<'_> {
        self.ty(id)
    }
}

impl TypeTable for Theorem {
    type Id = Ty;

    fn node(&self, id: Ty) -> Type<'_, Ty> {
        self.ty(id)
    }
}
