//! The one type language.

use super::builtin::ALPHA;
use super::indices::{DeclId, Name, TypeId};

/// One node of a type. `Id` says which table holds its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type<'a, Id = TypeId> {
    /// What kind of type it is.
    pub head: Head,
    /// The types under the head.
    pub args: &'a [Id],
}

impl<'a, Id: Copy> Type<'a, Id> {
    /// Its row variable, or whatever has been put for that, if it is a row that has one.
    pub fn row_variable(self) -> Option<Id> {
        match self.head {
            Head::Row(kind) if kind.has_variable() => self.args.first().copied(),
            _ => None,
        }
    }

    /// Its arguments, but for any row variable.
    pub fn fields(self) -> &'a [Id] {
        &self.args[usize::from(self.row_variable().is_some())..]
    }
}

/// The outermost constructor of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A type variable of the context. Its number is its *level*, counted from the outside.
    Var(u32),
    /// The variable of an enclosing binder. Its number is its *index*, counted from the inside.
    /// It is *loose* in a type that does not include that binder.
    Bound(u32),
    /// One unknown type, the same throughout the program.
    Weak(u32),
    /// In annotations only: a variable as the source names it.
    Named(Name),
    /// In annotations only: the `n`th `_`.
    Hole(u32),
    /// A function from its first argument to its second.
    Arrow(Label),
    /// A tuple. The empty one is `unit`.
    Product,
    /// A sum whose alternatives are numbered.
    Sum,
    /// A declared type, with an argument for each parameter.
    Con(DeclId),
    /// A universal quantifier. Its name is for printing, and the kernel forgets it.
    Forall(Name),
    /// An existential quantifier, whose name is likewise for printing.
    Exists(Name),
    /// The greatest type.
    Top,
    /// The least type.
    Bottom,
    /// A structural record. Its arguments are fields, in the order of their names' indices.
    Record,
    /// A structural variant, whose arguments are as a record's.
    Variant,
    /// One field of a structural record or variant, or one method of an object type.
    Field(Name),
    /// A product that says for itself what subtyping may do with its components.
    Tuple {
        /// They may be put in another order.
        permutes: bool,
        /// Some may be left out.
        drops: bool,
    },
    /// A polymorphic variant or an object type. Its arguments are its row variable, if its kind has
    /// one, and then its tags or its methods, in the order of their names' indices.
    Row(RowKind),
    /// One tag of a row. Its arguments are the types that the tag's argument must all have.
    Tag(Name, Presence),
    /// In annotations only: its first argument, provided that the other two are equal.
    Where,
    /// A tuple in which some component has a label. Its arguments are components, in their order.
    LabelledProduct,
    /// One component of a labelled product.
    Component(Label),
}

/// The kinds of row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RowKind {
    /// ``[ `A | `B ]``
    Exact,
    /// ``[< `A | `B > `A ]``
    AtMost,
    /// ``[> `A ]``
    AtLeast,
    /// `< m : t >`
    Object,
    /// `< m : t; .. >`
    OpenObject,
}

impl RowKind {
    /// Whether it has a row variable, for which a more precise row may be put.
    pub fn has_variable(self) -> bool {
        !matches!(self, RowKind::Exact | RowKind::Object)
    }

    /// Whether it has no tag or method but those that it lists.
    pub fn is_closed(self) -> bool {
        !matches!(self, RowKind::AtLeast | RowKind::OpenObject)
    }

    /// Whether it has methods, and not tags.
    pub fn is_object(self) -> bool {
        matches!(self, RowKind::Object | RowKind::OpenObject)
    }
}

/// What a row says of one of its tags.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Presence {
    /// The type has it, with one argument or with none.
    Present,
    /// The type may have it, with an argument.
    Possible,
    /// The type may have it, with no argument. If it lists types too, it can only be absent.
    PossiblyBare,
}

/// The number by which a tag is told from others when a program runs.
pub fn tag_code(tag: &str) -> u32 {
    let code =
        tag.bytes().fold(0_u32, |code, byte| code.wrapping_mul(223).wrapping_add(byte.into()));
    code & 0x7FFF_FFFF
}

/// How an argument is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    /// By its position.
    Plain,
    /// As `~name`.
    Labelled(Name),
    /// As `?name`. An arrow with this label has the type that stands under the `option`.
    Optional(Name),
}

impl Label {
    /// Its name, unless it is plain.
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
    /// Every universal quantifier, once the kernel has forgotten its name.
    pub const FORALL: Head = Head::Forall(ALPHA);
    /// Every existential quantifier, likewise.
    pub const EXISTS: Head = Head::Exists(ALPHA);

    /// Its name, if it is a field, a method or a tag.
    pub fn field(self) -> Option<Name> {
        if let Head::Field(name) | Head::Tag(name, _) = self { Some(name) } else { None }
    }

    /// What a row says of a tag with this head. A method is always present.
    pub fn presence(self) -> Presence {
        if let Head::Tag(_, presence) = self { presence } else { Presence::Present }
    }

    /// Whether it binds a variable in its argument.
    pub fn is_binder(self) -> bool {
        matches!(self, Head::Forall(_) | Head::Exists(_))
    }
}
