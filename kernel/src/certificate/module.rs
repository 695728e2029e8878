//! Modules and module types. One table holds both, since each is known only by its signature.
//!
//! A module owns the declarations whose [`Home`] it is. They are its abstract types: a second module
//! with the same signature is a *copy*, and has declarations of its own.

use super::Program;
use super::indices::{AssumptionId, DeclId, ModuleId, Name, TypeId};

/// A module or a module type.
#[derive(Clone, Debug, PartialEq)]
pub struct Module {
    /// For printing only: what a message calls it.
    pub name: Name,
    /// Which module it is. No two have one location.
    pub location: Location,
    /// What its signature is.
    pub shape: Shape,
}

/// The identity of a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// The program itself.
    Top,
    /// Another file, whose signature is taken on trust.
    File {
        /// The name by which a program finds it.
        name: Name,
        /// It is one of OCaml's own, which a user's file of that name does not replace.
        standard: bool,
    },
    /// Within an earlier module.
    Part {
        /// That module.
        parent: ModuleId,
        /// What it is to its parent.
        role: Role,
        /// Tells it from other parts of that role. For a member of the signature, it is its name.
        key: Name,
    },
    /// The path `F(X)`, which means one module wherever it is written.
    Applied {
        /// `F`, which is applicative.
        functor: ModuleId,
        /// `X`
        argument: ModuleId,
    },
}

/// What a part is to its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// A submodule.
    Module,
    /// A module type.
    ModuleType,
    /// What an `include` brings in.
    Included,
    /// A module that has no name: one that is opened, or is an operand of a module expression.
    Hidden,
    /// A signature that has no name, such as the left side of a `with`.
    Template,
    /// A functor's parameter.
    Parameter,
    /// A functor's result.
    Result,
    /// The owner of what an expression declares. It has no signature.
    Local,
}

impl Role {
    /// The key of a parameter and of a result, of which a functor has one each.
    pub const ONLY_KEY: Name = super::builtin::PARENTHESES;

    /// The space in which a part of this role is a member, if it can be one.
    pub fn space(self) -> Option<Space> {
        match self {
            Role::Module => Some(Space::Module),
            Role::ModuleType => Some(Space::ModuleType),
            _ => None,
        }
    }
}

/// A signature, or the way to it from that of another module, the *model*.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// `sig … end`
    Structure {
        /// Its members, in order.
        entries: Vec<Entry>,
        /// It lists them all. Of another file, a certificate lists only what it uses.
        complete: bool,
    },
    /// A functor, whose parameter and result are its parts.
    Functor {
        /// It takes `()`, and each application has new types.
        generative: bool,
    },
    /// A module type that has no definition.
    Abstract,
    /// The model itself, under another name.
    Alias(ModuleId),
    /// The model's signature, with new abstract types.
    Copy {
        /// The model.
        model: ModuleId,
        /// What `with` has changed.
        changes: Vec<Change>,
    },
    /// A copy of a functor's result, with the argument's types for the parameter's.
    Result {
        /// The functor's result.
        model: ModuleId,
        /// There is none if the functor is generative.
        argument: Option<ModuleId>,
    },
    /// In a copy, the part that stands for this part of the model.
    Image(ModuleId),
    /// The model's signature, with each type equal to the model's.
    Strengthened(ModuleId),
}

impl Shape {
    /// The module from which its signature derives, if it does.
    pub fn model(&self) -> Option<ModuleId> {
        match *self {
            Shape::Structure { .. } | Shape::Functor { .. } | Shape::Abstract => None,
            Shape::Copy { model, .. } | Shape::Result { model, .. } => Some(model),
            Shape::Alias(model) | Shape::Image(model) | Shape::Strengthened(model) => Some(model),
        }
    }
}

/// A member of the model that a copy does not repeat. Whatever stands in its place is used instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    /// The member, at any depth of the model.
    pub member: Owned,
    /// The copy has no such member, as after `:=`.
    pub removes: bool,
}

/// Something that a module owns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owned {
    /// A type, an exception or another extension constructor.
    Declaration(DeclId),
    /// A module or a module type.
    Module(ModuleId),
}

/// The kinds of member. Each has names of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Space {
    /// Values.
    Value,
    /// Types.
    Type,
    /// Exceptions, and the constructors of other extensible types.
    Exception,
    /// Modules.
    Module,
    /// Module types.
    ModuleType,
}

/// One member of a signature.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// What kind of member it is.
    pub space: Space,
    /// Its name, without any module's.
    pub name: Name,
    /// What it is.
    pub meaning: Meaning,
    /// For printing only: it is a type that follows `and`.
    pub continues: bool,
}

/// What a member of a signature is.
#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    /// In a `struct`, the last variable of its name.
    Variable,
    /// In a `struct`, an `external`.
    External(AssumptionId, Primitive),
    /// In a `sig`, a `val` or an `external`.
    Written {
        /// Its type, whose free variables are quantified.
        ty: TypeId,
        /// How those variables print.
        names: Vec<Name>,
        /// How it is called, if it is an `external`.
        primitive: Option<Primitive>,
    },
    /// A declaration or a part that the module owns under this name.
    Own(Owned),
    /// The member of this name in a part that the module includes.
    Included(ModuleId),
}

/// How an `external` is called. Users of a signature call it directly, so this is part of its type.
#[derive(Clone, Debug, PartialEq)]
pub struct Primitive {
    /// Its symbol, and then that for native code if it has one.
    pub symbols: Vec<Box<[u8]>>,
    /// How many arguments it takes.
    pub arity: u32,
    /// Each with its position: 0 is the whole, `n` is the `n`th argument, and then comes the result.
    pub attributes: Vec<(u32, Name)>,
}

/// The identity of a declaration.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    /// A module owns it.
    Member {
        /// That module.
        module: ModuleId,
        /// Tells it from the module's others. For a member of the signature, it is its name.
        key: Name,
    },
    /// It is the inline record of a constructor of this declaration.
    Inline(DeclId),
    /// It is the type `(module S with type M.t = 'a and …)` of first-class modules.
    Package {
        /// `S`
        signature: ModuleId,
        /// For each parameter, the path within `S` of the type that it gives.
        constrained: Vec<Vec<Name>>,
    },
}

/// A way to a module that exists when a term is evaluated.
#[derive(Clone, Debug, PartialEq)]
pub struct ModulePath {
    /// A file, or a module that the context binds.
    pub root: ModuleId,
    /// The submodules that lead on from there.
    pub names: Vec<Name>,
}

/// The statement that a module has a signature, or has one member of it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fit {
    /// The module.
    pub actual: ModuleId,
    /// The signature.
    pub wanted: ModuleId,
    /// The way to that member. It is empty for the whole signature.
    pub only: Vec<(Space, Name)>,
}

impl Program {
    /// A module that is known to exist.
    pub fn module(&self, id: ModuleId) -> &Module {
        &self.modules[id.index()]
    }

    /// What a module is to its parent, if it has one.
    pub fn role(&self, id: ModuleId) -> Option<Role> {
        match self.module(id).location {
            Location::Part { role, .. } => Some(role),
            _ => None,
        }
    }

    /// The module that this one is a part of, if there is one.
    pub fn parent(&self, id: ModuleId) -> Option<ModuleId> {
        match self.module(id).location {
            Location::Part { parent, .. } => Some(parent),
            _ => None,
        }
    }
}
