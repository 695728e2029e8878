//! Labelled arguments and parameters.
//!
//! Each starts with a mark. That is one token `~x:` or `?x:`, which holds the label, or else a lone
//! `~` or `?`, after which one name is both the label and a variable.

use super::Parser;
use crate::Result;
use crate::ast::{Label, Node, NodeKind};
use crate::lexer::{Kind, Token};

impl<'a> Token<'a> {
    /// The `x` of a token `~x:` or `?x:`.
    pub(super) fn label_name(&self) -> &'a str {
        &self.text[1..self.text.len() - 1]
    }

    fn is_optional_mark(&self) -> bool {
        self.text.starts_with('?')
    }
}

/// A label, and the expression or pattern that has it.
struct Labelled<'a> {
    label: Label<'a>,
    node: Node<'a>,
}

impl<'a> Parser<'a> {
    pub(super) fn at_label(&self) -> bool {
        self.peek().kind == Kind::Label || matches!(self.peek().text, "~" | "?")
    }

    /// `e`, `~x:e` or `~x`, or the same with `?`.
    pub(super) fn argument(&mut self) -> Result<Node<'a>> {
        if !self.at_label() {
            return self.simple();
        }
        let mark = self.advance();
        if mark.text == "~" && self.at("(") {
            return self.annotated_pun(mark);
        }
        let argument = self.after_mark(mark, Self::simple)?;
        Ok(self.node(NodeKind::Labelled(argument.label), &[argument.node], mark.span))
    }

    /// After the mark of the argument `~(x : t)` or `~(x :> t)`.
    fn annotated_pun(&mut self, mark: Token<'a>) -> Result<Node<'a>> {
        let start = self.advance().span;
        let argument = self.after_mark(mark, Self::simple)?;
        if !self.at(":") && !self.at(":>") {
            return Err(self.expected("`:`"));
        }
        let value = self.with_any_annotation(argument.node, start)?;
        let target = self.coercion()?;
        self.expect(")")?;
        let value = self.coerced(value, target, start);
        Ok(self.node(NodeKind::Labelled(argument.label), &[value], mark.span))
    }

    /// `~x`, `~x:p` or `~(x : t)`, or the same with `?`, which may also have a default.
    pub(super) fn labelled_parameter(&mut self) -> Result<Node<'a>> {
        let mark = self.advance();
        if self.at_parameter_parenthesis(mark) {
            return self.parenthesised_parameter(mark);
        }
        let parameter = self.after_mark(mark, Self::simple_pattern)?;
        Ok(self.node(NodeKind::Labelled(parameter.label), &[parameter.node], mark.span))
    }

    /// Whether a parenthesis is next that belongs to the parameter, and not to its pattern. In
    /// `~x:(p)` and in `?x:()` it belongs to the pattern.
    fn at_parameter_parenthesis(&self, mark: Token<'a>) -> bool {
        if !self.at("(") {
            return false;
        }
        mark.kind != Kind::Label || (mark.is_optional_mark() && self.ahead(1).text != ")")
    }

    /// After the mark of `~(x : t)`, `?(x : t = default)` or `?x:(p : t = default)`. The type and
    /// the default may each be left out.
    fn parenthesised_parameter(&mut self, mark: Token<'a>) -> Result<Node<'a>> {
        self.advance();
        let parameter = self.after_mark(mark, Self::pattern)?;
        let pattern = self.with_any_annotation(parameter.node, parameter.node.span)?;
        let mut parts = vec![pattern];
        if mark.is_optional_mark() && self.at("=") {
            self.advance();
            parts.push(self.sequence()?);
        }
        self.expect(")")?;
        Ok(self.node(NodeKind::Labelled(parameter.label), &parts, mark.span))
    }

    /// What follows a mark: whatever `read` reads if the mark holds the label, or else one name.
    fn after_mark(
        &mut self,
        mark: Token<'a>,
        read: impl FnOnce(&mut Self) -> Result<Node<'a>>,
    ) -> Result<Labelled<'a>> {
        if mark.kind == Kind::Label {
            let label = self.label(mark, mark.label_name())?;
            let node = read(self)?;
            return Ok(Labelled { label, node });
        }
        let span = self.peek().span;
        let name = self.take(Kind::Lower, "a label")?;
        let label = self.label(mark, name)?;
        Ok(Labelled { label, node: self.variable(name, span) })
    }

    fn label(&self, mark: Token<'a>, name: &'a str) -> Result<Label<'a>> {
        if self.system.is_pure() {
            return self.decline("labels, in a pure system");
        }
        Ok(if mark.is_optional_mark() { Label::Optional(name) } else { Label::Labelled(name) })
    }
}
