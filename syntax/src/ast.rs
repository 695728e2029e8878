//! Syntax trees, with names unresolved. They live in an arena, so a deep one costs no stack to drop.

use crate::Span;
use std::fmt;
use typecert_kernel::{Form, Head};

/// A name, after any number of modules' names. In a type's, `F(X)` is four such words.
#[derive(Clone, Copy, Debug)]
pub struct Path<'a> {
    pub modules: &'a [&'a str],
    pub name: &'a str,
    pub span: Span,
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut last = "(";
        self.modules.iter().chain([&self.name]).try_for_each(|&word| {
            let is_joined = std::mem::replace(&mut last, word) == "(" || matches!(word, "(" | ")");
            write!(f, "{}{word}", if is_joined { "" } else { "." })
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Type<'a> {
    pub kind: TypeKind<'a>,
    pub args: &'a [Type<'a>],
    pub span: Span,
}

impl<'a> Type<'a> {
    /// The type and everything inside it, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Type<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|ty| pending.extend(ty.args.iter().rev())))
    }
}

#[derive(Clone, Copy, Debug)]
pub enum TypeKind<'a> {
    /// With its quote.
    Variable(&'a str),
    Hole,
    Arrow(Label<'a>),
    Product,
    Sum,
    Named(&'a Path<'a>),
    Forall(&'a str),
    Exists(&'a str),
    /// `mu 'a. t`
    Recursive(&'a str),
    /// `t as 'a`
    Alias(&'a str),
    /// A head that holds no name, and is already as the kernel wants it.
    Core(Head),
    Field {
        name: &'a str,
        mutable: bool,
    },
    /// `[@unboxed]` or `[@untagged]`, which an external's signature must repeat.
    Attribute(&'a str),
    /// Declined if it is ever needed.
    Unsupported(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label<'a> {
    Plain,
    Labelled(&'a str),
    Optional(&'a str),
}

/// An expression, a pattern, a case or a definition, with the parts of the kernel's term.
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    pub kind: NodeKind<'a>,
    pub parts: &'a [Node<'a>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum NodeKind<'a> {
    /// A form that holds no name, and is already as the kernel wants it.
    Core(&'a Form),
    Value(&'a Path<'a>),
    Int {
        token: &'a str,
        negative: bool,
    },
    Float {
        token: &'a str,
        negative: bool,
    },
    String(&'a [u8]),
    Construct(&'a Path<'a>),
    Record(&'a [Path<'a>]),
    Update(&'a [Path<'a>]),
    Field(&'a Path<'a>),
    Assign(&'a Path<'a>),
    Annotate(&'a Type<'a>),
    Alias(&'a str),
    Define {
        recursive: bool,
    },
    Open(&'a Path<'a>),
    /// `let module`, or `let open` of more than a name.
    LetModule(&'a Item<'a>),
    LetException(&'a Component<'a>),
    TypeFun(&'a str),
    TypeApply(&'a Type<'a>),
    LetType(&'a str, &'a Type<'a>),
    /// The hidden type and the existential.
    Pack(&'a [Type<'a>; 2]),
    Unpack(&'a str),
    Tag(&'a str),
    /// An argument, or a parameter with any default.
    Labelled(Label<'a>),
    LabelledFun(Label<'a>),
    /// An application of a binding operator to its two operands.
    Binder,
}

impl Node<'_> {
    pub fn is(&self, form: &Form) -> bool {
        matches!(self.kind, NodeKind::Core(own) if own == form)
    }
}

/// A constructor, an exception or a field.
#[derive(Clone, Copy, Debug)]
pub struct Component<'a> {
    pub name: &'a str,
    pub mutable: bool,
    pub types: &'a [Type<'a>],
    /// The exception that this one renames.
    pub renames: Option<&'a Path<'a>>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter<'a> {
    /// With its quote, or `_`.
    pub name: &'a str,
    /// Some of `+`, `-` and `!`.
    pub marks: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct TypeDeclaration<'a> {
    pub name: &'a str,
    pub parameters: &'a [Parameter<'a>],
    pub manifest: Option<&'a Type<'a>>,
    pub kind: typecert_kernel::Kind,
    pub components: &'a [Component<'a>],
    pub private: bool,
    pub attributes: &'a [&'a str],
    /// Why its definition cannot be represented, though the type itself can.
    pub unsupported: Option<&'static str>,
    /// It is defined with `:=`, and so is no member of its module.
    pub is_substituted: bool,
    pub span: Span,
}

impl<'a> TypeDeclaration<'a> {
    /// An abstract type.
    pub fn new(name: &'a str, parameters: &'a [Parameter<'a>], span: Span) -> Self {
        TypeDeclaration {
            name,
            parameters,
            manifest: None,
            kind: typecert_kernel::Kind::Abstract,
            components: &[],
            private: false,
            attributes: &[],
            unsupported: None,
            is_substituted: false,
            span,
        }
    }
}

/// A `val`, or an `external` if it has symbols.
#[derive(Clone, Copy, Debug)]
pub struct ValueDeclaration<'a> {
    pub name: &'a str,
    pub ty: Type<'a>,
    pub symbols: &'a [&'a [u8]],
    pub attributes: &'a [&'a str],
}

/// An item of a program or of an interface.
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    pub kind: ItemKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ItemKind<'a> {
    Define(Node<'a>),
    Value(&'a ValueDeclaration<'a>),
    Types {
        declarations: &'a [TypeDeclaration<'a>],
        recursive: bool,
    },
    Exception(&'a Component<'a>),
    Open(&'a ModuleType<'a>),
    Include(&'a ModuleType<'a>),
    Module(&'a str, &'a ModuleType<'a>),
    ModuleType(&'a str, &'a ModuleType<'a>),
    /// In an interface: something that cannot be represented, and the name that it declares.
    Unsupported {
        what: &'static str,
        name: &'a str,
    },
    /// A floating attribute, by its name.
    Attribute(&'a str),
}

#[derive(Clone, Copy, Debug)]
pub enum ModuleType<'a> {
    /// In a program, a structure.
    Signature(&'a [Item<'a>]),
    Named(Path<'a>),
    /// The very module that the path names.
    Alias(Path<'a>),
    /// A new module with the signature of the one that the path names.
    TypeOf(Path<'a>),
    /// Its parameter, if it has one, is a `Module` item.
    Functor {
        parameter: &'a [Item<'a>],
        result: &'a ModuleType<'a>,
    },
    /// In a program: a functor, and its argument unless that is `()`.
    Apply(&'a ModuleType<'a>, Option<&'a ModuleType<'a>>),
    With(&'a ModuleType<'a>, &'a [Constraint<'a>]),
    Unsupported(&'static str, Span),
}

/// `with type modules.name = ...`
#[derive(Clone, Copy, Debug)]
pub struct Constraint<'a> {
    pub modules: &'a [&'a str],
    pub declaration: &'a TypeDeclaration<'a>,
}
