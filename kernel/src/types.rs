//! The one type language, and declarations of named types.

use crate::builtin::ALPHA;
use crate::*;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type<Id = TypeId> {
    pub head: Head,
    pub args: Box<[Id]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// The `n`th type variable of the context, counted from the outside.
    Var(u32),
    /// The variable of the `n`th enclosing binder, counted from the inside.
    Bound(u32),
    /// One unknown type, the same throughout the program.
    Weak(u32),
    /// In annotations only: a variable as the source names it.
    Named(Name),
    /// In annotations only: the `n`th `_`.
    Hole(u32),
    Arrow(Label),
    Product,
    Sum,
    Con(DeclId),
    /// A binder's name is for printing, and the kernel forgets it.
    Forall(Name),
    Exists(Name),
    Top,
    Bottom,
    /// Structural. The arguments of both are fields, in the order of their names' indices.
    Record,
    Variant,
    Field(Name),
    /// A product that says for itself whether subtyping may permute, or drop, its components.
    Tuple {
        permutes: bool,
        drops: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Plain,
    Labelled(Name),
    Optional(Name),
}

impl Label {
    pub fn name(self) -> Option<Name> {
        match self {
            Label::Plain => None,
            Label::Labelled(name) | Label::Optional(name) => Some(name),
        }
    }
}

impl Head {
    /// The arrow of an unlabelled argument.
    pub const ARROW: Head = Head::Arrow(Label::Plain);
    pub const FORALL: Head = Head::Forall(ALPHA);
    pub const EXISTS: Head = Head::Exists(ALPHA);

    pub fn field(self) -> Option<Name> {
        if let Head::Field(name) = self { Some(name) } else { None }
    }

    pub fn is_binder(self) -> bool {
        matches!(self, Head::Forall(_) | Head::Exists(_))
    }
}

/// A named type or an exception. Inside it, `Var(n)` is the `n`th parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub name: Name,
    pub parameters: Vec<(Name, Variance)>,
    /// The type that this one abbreviates or re-exports.
    pub manifest: Option<TypeId>,
    pub kind: Kind,
    pub components: Vec<Component>,
    /// Its values can be inspected but not built.
    pub private: bool,
    /// It comes from an interface, and so is an assumption.
    pub assumed: bool,
    /// For printing only, such as `unboxed`.
    pub attributes: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Abstract,
    Variant,
    Record,
    /// One more constructor of `exn`.
    Exception,
    /// Equal to its manifest, which may mention it.
    Equation,
}

/// A constructor with its arguments, or a field with its one type.
#[derive(Clone, Debug, PartialEq)]
pub struct Component {
    pub name: Name,
    pub mutable: bool,
    pub types: Vec<TypeId>,
    /// A constructor's existential variables, which are numbered after the parameters.
    pub hidden: Vec<Name>,
}

impl Declaration {
    /// An abstract type of the program's own.
    pub fn new(name: Name, parameters: Vec<(Name, Variance)>) -> Declaration {
        Declaration {
            name,
            parameters,
            manifest: None,
            kind: Kind::Abstract,
            components: Vec::new(),
            private: false,
            assumed: false,
            attributes: Vec::new(),
        }
    }

    /// The type that this one abbreviates. A private abbreviation is equal to nothing else.
    pub fn expansion(&self) -> Option<TypeId> {
        let hidden = self.kind == Kind::Equation || (self.private && self.kind == Kind::Abstract);
        self.manifest.filter(|_| !hidden)
    }
}
