//! The syntax tree of system `russell`. Signatures and expressions are one kind of tree, since each
//! may hold the other, and every node has one layout, so substitution treats them all alike.

use std::rc::Rc;
use typecert_syntax::Span;

/// How deeply a program may nest. Its programs are examples, and everything that reads them recurses.
pub(super) const MAX_NESTING: usize = 150;

/// The name of a binder that nothing can refer to.
pub(super) const ANONYMOUS: &str = "_";

/// A bound identifier.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Variable {
    /// As it is written.
    pub name: Rc<str>,
    /// Each binder has a number of its own.
    pub number: usize,
}

impl Variable {
    /// An expression that is just this variable.
    pub(super) fn used(&self) -> Tree {
        Node::leaf(Kind::Use(self.clone()))
    }
}

/// Gives each new variable a number that no other has.
#[derive(Clone, Copy, Default)]
pub(super) struct Numbering {
    last: usize,
}

impl Numbering {
    /// A new variable with this name.
    pub(super) fn fresh(&mut self, name: &str) -> Variable {
        self.last += 1;
        Variable { name: name.into(), number: self.last }
    }
}

/// The form of a node, which says what its binders and its parts are.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    /// `fun[x : S, ...] : R`. It binds the parameters. Its parts are their signatures, and then
    /// that of the result.
    FunSignature,
    /// `type t[name : S, ...]`, with these names of operations. It binds the type itself. Its parts
    /// are the operations' signatures.
    TypeSignature(Vec<Rc<str>>),
    /// A use of a variable.
    Use(Variable),
    /// `fun f(x : S, ...) : R { body }`. It binds the function itself. Its parts are its signature
    /// and its body, in which the signature's parameters are bound too.
    Fun,
    /// `f(x, ...)`. Its parts are the function and the arguments.
    Apply,
    /// The data type `Int`.
    Int,
    /// The data type `Bool`.
    Bool,
    /// An integer, as it is written.
    Number(Rc<str>),
    /// `record(name : S, ...)`, with these names of fields. Its parts are their signatures.
    Record(Vec<Rc<str>>),
    /// `image(S)`, a new data type, with a number for the place where it is written. It binds the
    /// type itself. Its parts are `S`, and then the data types that are parameters at that place.
    Image(usize),
    /// `t$name`, an operation of a data type. Its part is the data type.
    Select(Rc<str>),
    /// `let x : S = value in body`. It binds `x`. Its parts are the value, the body, and `S` if
    /// that is written.
    Let,
}

/// An expression or a signature.
#[derive(Debug)]
pub(super) struct Node {
    /// Its form.
    pub kind: Kind,
    /// The variables that it binds.
    pub binds: Vec<Variable>,
    /// The expressions and signatures inside it.
    pub parts: Vec<Tree>,
    /// Where it is written, or the default if the checker made it.
    pub span: Span,
}

/// A node that may be shared.
pub(super) type Tree = Rc<Node>;

impl Node {
    /// A node that is not written in the source.
    pub(super) fn made(kind: Kind, binds: Vec<Variable>, parts: Vec<Tree>) -> Tree {
        Rc::new(Node { kind, binds, parts, span: Span::default() })
    }

    /// Such a node with no binders and no parts.
    pub(super) fn leaf(kind: Kind) -> Tree {
        Node::made(kind, Vec::new(), Vec::new())
    }

    /// `type itself[]`, the signature that every data type matches.
    pub(super) fn any_type(itself: Variable) -> Tree {
        Node::made(Kind::TypeSignature(Vec::new()), vec![itself], Vec::new())
    }

    /// Whether it is the signature of a data type.
    pub(super) fn is_type_signature(&self) -> bool {
        matches!(self.kind, Kind::TypeSignature(_))
    }

    /// Whether it is the signature of a function or of a data type. Any other node is an expression.
    /// The signature of a plain value is one too: the expression for its data type.
    pub(super) fn is_signature(&self) -> bool {
        matches!(self.kind, Kind::FunSignature | Kind::TypeSignature(_))
    }

    /// Of a function's signature: each parameter, with its signature.
    pub(super) fn parameters(&self) -> impl Iterator<Item = (&Variable, &Tree)> {
        self.binds.iter().zip(&self.parts)
    }

    /// Of a function's signature: the signature of the result.
    pub(super) fn result(&self) -> &Tree {
        &self.parts[self.binds.len()]
    }

    /// Of a data type's signature: the position of the operation with this name.
    pub(super) fn operation_position(&self, name: &str) -> Option<usize> {
        let Kind::TypeSignature(names) = &self.kind else {
            return None;
        };
        names.iter().position(|operation| &**operation == name)
    }
}

/// `let variable : signature = value`.
pub(super) struct Definition {
    /// What is defined.
    pub variable: Variable,
    /// Its signature, if that is written.
    pub signature: Option<Tree>,
    /// The expression that it names.
    pub value: Tree,
}
