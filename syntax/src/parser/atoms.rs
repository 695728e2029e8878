//! The tightest expressions: names, literals, brackets and prefix operators. Patterns share the
//! literals, the tags and the annotations.

use super::{Comma, Parser};
use crate::ast::{Node, NodeKind, Path, Type};
use crate::lexer::Kind;
use crate::{Result, Span, literals};
use std::mem;
use typecert_kernel::{Form, Literal};

impl<'a> Parser<'a> {
    /// An atom. Modules may stand before a name, and before a bracket, in which they are opened.
    pub(super) fn atom(&mut self) -> Result<Node<'a>> {
        let start = self.peek().span;
        let modules = self.modules();
        if self.at_value_name() {
            let name = self.value_name()?;
            return Ok(self.value(Path { modules, name, span: self.since(start) }));
        }
        if let Some(name) = self.constructor_name() {
            return Ok(self.constructor(modules, name, start));
        }
        match self.peek().text {
            "(" if self.ahead(1).text == "module" => {
                let package = self.package()?;
                Ok(self.opened(modules, package, start))
            }
            "(" | "[" | "[|" | "{" | "begin" => {
                let body = self.bracketed()?;
                Ok(self.opened(modules, body, start))
            }
            "new" if modules.is_empty() => self.new_object(),
            "{<" | "object" => self.decline("objects and classes"),
            _ if !modules.is_empty() => Err(self.expected("a name")),
            "`" => self.bare_tag(),
            "[%" | "{%" => self.extension_expression(),
            _ if self.peek().is_prefix_operator() => self.prefix_operation(),
            _ => self.literal()?.ok_or_else(|| self.expected("an expression")),
        }
    }

    /// `!e`
    fn prefix_operation(&mut self) -> Result<Node<'a>> {
        let operator = self.advance();
        let operand = self.nested(Self::atom)?;
        let function = self.variable(operator.text, operator.span);
        Ok(self.core(&Form::Apply, &[function, operand], operator.span))
    }

    /// `` `A ``, without its argument.
    pub(super) fn bare_tag(&mut self) -> Result<Node<'a>> {
        if self.system.is_pure() && !self.system.has_subtyping() {
            return self.decline("polymorphic variants, in a pure system");
        }
        let start = self.peek().span;
        let name = self.tag()?;
        Ok(self.node(NodeKind::Tag(name), &[], start))
    }

    /// Whether a node that was just read from `first_token` on is a constructor or a tag and no
    /// more, so that an argument may follow. `Some` is one, and `(Some)` is not.
    pub(super) fn was_bare_constructor(&self, node: &Node<'a>, first_token: usize) -> bool {
        if !node.parts.is_empty() {
            return false;
        }
        match node.kind {
            NodeKind::Construct(path) => path.span.start == self.tokens[first_token].span.start,
            NodeKind::Tag(_) => self.tokens[first_token].text == "`",
            _ => false,
        }
    }

    /// A number, a string or a character, if one is next.
    pub(super) fn literal(&mut self) -> Result<Option<Node<'a>>> {
        let span = self.peek().span;
        let kind = match self.peek().kind {
            Kind::Int => NodeKind::Int { token: self.advance().text, negative: false },
            Kind::Float => NodeKind::Float { token: self.advance().text, negative: false },
            Kind::String => NodeKind::String(self.string()?),
            Kind::Char => {
                let token = self.advance();
                let code = literals::character(token.text, self.is_latin1, span)?;
                NodeKind::Core(self.arena.alloc(Form::Literal(Literal::Char(code))))
            }
            _ => return Ok(None),
        };
        Ok(Some(Node { kind, parts: &[], span }))
    }

    /// The bytes of a string literal.
    pub(super) fn string(&mut self) -> Result<&'a [u8]> {
        let span = self.peek().span;
        let token = self.take(Kind::String, "a string")?;
        let bytes = literals::string(token, span)?;
        Ok(self.keep(&bytes))
    }

    /// A list, an array, a record, `begin e end` or `(e)`. Its span includes the brackets.
    fn bracketed(&mut self) -> Result<Node<'a>> {
        let opening = self.peek().text;
        let start = if opening == "begin" { self.keyword()? } else { self.advance().span };
        let outer_comma = mem::replace(&mut self.comma, Comma::MakesTuple);
        let inside = match opening {
            "[" => self.elements(&Form::List, "]", start)?,
            "[|" => self.elements(&Form::Array, "|]", start)?,
            "{" => self.record(start)?,
            "begin" => self.block(start)?,
            _ => self.parenthesised(start)?,
        };
        self.comma = outer_comma;
        Ok(Node { span: self.since(start), ..inside })
    }

    /// After the opening bracket of a list or an array.
    fn elements(&mut self, form: &'a Form, close: &str, start: Span) -> Result<Node<'a>> {
        let elements = self.until(";", close, Self::expression)?;
        Ok(self.core(form, &elements, start))
    }

    /// After `begin`. An empty block is `()`.
    fn block(&mut self, start: Span) -> Result<Node<'a>> {
        if self.eat("end") {
            return Ok(self.constructor(&[], "()", start));
        }
        let body = self.sequence()?;
        self.expect("end")?;
        Ok(body)
    }

    /// After the opening parenthesis of `(e)` or `(e : t)`.
    fn parenthesised(&mut self, start: Span) -> Result<Node<'a>> {
        let body = self.sequence()?;
        let body = self.with_any_annotation(body, start)?;
        let target = self.coercion()?;
        let body = self.coerced(body, target, start);
        self.expect(")")?;
        Ok(body)
    }

    /// Annotates an expression or a pattern with the `: t` after it, if there is one.
    pub(super) fn with_any_annotation(&mut self, node: Node<'a>, start: Span) -> Result<Node<'a>> {
        if !self.eat(":") {
            return Ok(node);
        }
        let ty = self.ty()?;
        Ok(self.annotated(node, ty, start))
    }

    /// The type of a `:> t`, if one is next.
    pub(super) fn coercion(&mut self) -> Result<Option<Type<'a>>> {
        if self.at(":>") && self.system.is_pure() {
            return self.decline("coercions with `:>`, in a pure system");
        }
        if self.eat(":>") { self.ty().map(Some) } else { Ok(None) }
    }
}
