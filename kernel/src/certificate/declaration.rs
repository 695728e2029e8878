//! Declarations of named types and of exceptions.

use super::indices::{Name, TypeId};
use super::module::{Home, Space};
use super::variance::Variance;

/// A named type or an exception. Inside it, `Var(n)` is the `n`th parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    /// Its full name, for printing.
    pub name: Name,
    /// Each parameter's name, and the polarities at which it may occur.
    pub parameters: Vec<(Name, Variance)>,
    /// If `constraint` restricts it, what the source writes before its name: `'b list` for
    /// `type 'a t constraint 'a = 'b list`, whose one parameter here is `'b`.
    pub constraints: Vec<TypeId>,
    /// The type that this one abbreviates or re-exports, or that a constructor extends.
    pub manifest: Option<TypeId>,
    /// What its components are.
    pub kind: Kind,
    /// Its constructors or fields.
    pub components: Vec<Component>,
    /// Its values can be inspected but not built.
    pub private: bool,
    /// It comes from an interface, and so is an assumption.
    pub assumed: bool,
    /// What it promises about its values, such as `unboxed`: see `promises.rs`.
    pub attributes: Vec<Name>,
    /// Its place among the modules. One that has none is in scope everywhere.
    pub home: Option<Home>,
}

/// The kinds of declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// It has no components. With a manifest, it is an abbreviation.
    Abstract,
    /// Its components are constructors.
    Variant,
    /// Its components are fields.
    Record,
    /// One more constructor of its manifest, which is extensible, or else of `exn`.
    Exception,
    /// A recursive type: it is equal to its manifest, which may mention it.
    Equation,
    /// It has no components, and others may add constructors to it.
    Extensible,
}

/// A constructor or a field.
#[derive(Clone, Debug, PartialEq)]
pub struct Component {
    /// Its name, without any module's.
    pub name: Name,
    /// Whether it is a field that can be assigned.
    pub mutable: bool,
    /// Whether it is a mutable field that is read and written atomically.
    pub atomic: bool,
    /// A constructor's arguments, or a field's one type.
    pub types: Vec<TypeId>,
    /// A constructor's existential variables, which are numbered after the parameters.
    pub hidden: Vec<Name>,
    /// For a GADT's constructor, the product of the arguments at which it builds its type.
    pub indices: Option<TypeId>,
}

impl Component {
    /// An immutable component that hides nothing.
    pub fn new(name: Name, types: Vec<TypeId>) -> Component {
        Component { name, mutable: false, atomic: false, types, hidden: Vec::new(), indices: None }
    }

    /// Its types, and then the product of its indices if it has any.
    pub fn all_types(&self) -> impl Iterator<Item = TypeId> {
        self.types.iter().copied().chain(self.indices)
    }
}

impl Declaration {
    /// An abstract type of the program's own.
    pub fn new(name: Name, parameters: Vec<(Name, Variance)>) -> Declaration {
        Declaration {
            name,
            parameters,
            constraints: Vec::new(),
            manifest: None,
            kind: Kind::Abstract,
            components: Vec::new(),
            private: false,
            assumed: false,
            attributes: Vec::new(),
            home: None,
        }
    }

    /// All the types that it is written with.
    pub fn all_types(&self) -> impl Iterator<Item = TypeId> {
        let of_components = self.components.iter().flat_map(Component::all_types);
        of_components.chain(self.manifest).chain(self.constraints.iter().copied())
    }

    /// The space in which it is a member of a module.
    pub fn space(&self) -> Space {
        if self.kind == Kind::Exception { Space::Exception } else { Space::Type }
    }

    /// The type that replaces this one wherever it is written.
    pub fn expansion(&self) -> Option<TypeId> {
        match self.kind {
            // Expanding it might never end, so it is unfolded only on demand.
            Kind::Equation => None,
            // A private abbreviation is equal to nothing else.
            Kind::Abstract if self.private => None,
            _ => self.manifest,
        }
    }
}
