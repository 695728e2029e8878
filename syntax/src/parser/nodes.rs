//! Building trees in the arena. Nothing here reads a token.
//!
//! A tree that is built from a `start` spans from there to the last token that was read, so it
//! must be built as soon as its last token is.

use super::Parser;
use super::spellings::value_spelling;
use crate::Span;
use crate::ast::{Item, ItemKind, Node, NodeKind, Path, Type, TypeKind};
use crate::lexer::Token;
use typecert_kernel::Form;

impl<'a> Parser<'a> {
    /// Copies a slice into the arena.
    pub(super) fn keep<Element: Copy>(&self, elements: &[Element]) -> &'a [Element] {
        self.arena.alloc_slice_copy(elements)
    }

    pub(super) fn item(&self, kind: ItemKind<'a>, start: Span) -> Item<'a> {
        Item { kind, span: self.since(start) }
    }

    pub(super) fn type_node(&self, kind: TypeKind<'a>, args: &[Type<'a>], start: Span) -> Type<'a> {
        Type { kind, args: self.keep(args), span: self.since(start) }
    }

    pub(super) fn node(&self, kind: NodeKind<'a>, parts: &[Node<'a>], start: Span) -> Node<'a> {
        Node { kind, parts: self.keep(parts), span: self.since(start) }
    }

    /// A node whose kind is one of the kernel's forms.
    pub(super) fn core(&self, form: &'a Form, parts: &[Node<'a>], start: Span) -> Node<'a> {
        self.node(NodeKind::Core(form), parts, start)
    }

    /// A path with no modules.
    pub(super) fn plain_path(&self, name: &'a str, span: Span) -> &'a Path<'a> {
        self.arena.alloc(Path { modules: &[], name, span })
    }

    /// The value that a path names.
    pub(super) fn value(&self, path: Path<'a>) -> Node<'a> {
        let path = Path { name: value_spelling(path.name), ..path };
        Node { kind: NodeKind::Value(self.arena.alloc(path)), parts: &[], span: path.span }
    }

    /// A name with no modules, as an expression or a pattern.
    pub(super) fn variable(&self, name: &'a str, span: Span) -> Node<'a> {
        self.value(Path { modules: &[], name, span })
    }

    /// `(node : ty)`
    pub(super) fn annotated(&self, node: Node<'a>, ty: Type<'a>, start: Span) -> Node<'a> {
        self.node(NodeKind::Annotate(self.arena.alloc(ty)), &[node], start)
    }

    /// `(node :> target)`, or the node itself if there is no target.
    pub(super) fn coerced(
        &self,
        node: Node<'a>,
        target: Option<Type<'a>>,
        start: Span,
    ) -> Node<'a> {
        match target {
            Some(target) => self.node(NodeKind::Coerce(self.arena.alloc(target)), &[node], start),
            None => node,
        }
    }

    /// `left + right`, which is `( + ) left right`.
    pub(super) fn binary(
        &self,
        left: Node<'a>,
        operator: Token<'a>,
        right: Node<'a>,
        start: Span,
    ) -> Node<'a> {
        let function = self.variable(operator.text, operator.span);
        self.core(&Form::Apply, &[function, left, right], start)
    }

    /// `head :: tail`, which is the constructor `::` with a pair.
    pub(super) fn cons(
        &self,
        head: Node<'a>,
        operator: Token<'a>,
        tail: Node<'a>,
        start: Span,
    ) -> Node<'a> {
        let pair = self.core(&Form::Tuple, &[head, tail], start);
        let constructor = self.plain_path("::", operator.span);
        self.node(NodeKind::Construct(constructor), &[pair], start)
    }

    /// A constructor with no argument. `M.[]` and `M.()` only open the module, which need not have
    /// the constructor.
    pub(super) fn constructor(
        &self,
        modules: &'a [&'a str],
        name: &'a str,
        start: Span,
    ) -> Node<'a> {
        if !modules.is_empty() && matches!(name, "[]" | "()") {
            let unqualified = self.constructor(&[], name, start);
            return self.opened(modules, unqualified, start);
        }
        let path = self.arena.alloc(Path { modules, name, span: self.since(start) });
        self.node(NodeKind::Construct(path), &[], start)
    }

    /// `M.N.(body)`, or the body itself if there are no modules.
    pub(super) fn opened(&self, modules: &'a [&'a str], body: Node<'a>, start: Span) -> Node<'a> {
        let Some((name, modules)) = modules.split_last() else { return body };
        let path = self.arena.alloc(Path { modules, name, span: start });
        self.node(NodeKind::Open(path), &[body], start)
    }

    /// An operand after `-`, `-.`, `+` or `+.`. The sign is part of a number that it suits, and is
    /// otherwise an operator: `- x` is `( ~- ) x`.
    pub(super) fn signed(&self, sign: Token<'a>, operand: Node<'a>) -> Node<'a> {
        let is_minus = sign.text.starts_with('-');
        let kind = match operand.kind {
            NodeKind::Int { token, negative } if matches!(sign.text, "-" | "+") => {
                NodeKind::Int { token, negative: negative != is_minus }
            }
            NodeKind::Float { token, negative } => {
                NodeKind::Float { token, negative: negative != is_minus }
            }
            _ => {
                let name = self.arena.alloc_str(&format!("~{}", sign.text));
                let operator = self.variable(name, sign.span);
                return self.core(&Form::Apply, &[operator, operand], sign.span);
            }
        };
        self.node(kind, &[], sign.span)
    }
}
