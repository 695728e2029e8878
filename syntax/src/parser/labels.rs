//! Labelled arguments and parameters.

use super::Parser;
use crate::Result;
use crate::ast::{Label, Node, NodeKind};
use crate::lexer::Kind;

impl<'a> Parser<'a> {
    pub(super) fn at_label(&self) -> bool {
        self.peek().kind == Kind::Label || matches!(self.peek().text, "~" | "?")
    }

    fn label(&self, mark: &str, name: &'a str) -> Result<Label<'a>> {
        if self.system.is_pure() {
            return self.decline("labels, in a pure system");
        }
        Ok(if mark.starts_with('?') { Label::Optional(name) } else { Label::Labelled(name) })
    }

    /// The variable of `~x`, which is also the label.
    fn punned(&mut self, mark: &str) -> Result<(Label<'a>, Node<'a>)> {
        let (span, name) = (self.peek().span, self.take(Kind::Lower, "a label")?);
        Ok((self.label(mark, name)?, self.variable(name, span)))
    }

    pub(super) fn argument(&mut self) -> Result<Node<'a>> {
        if !self.at_label() {
            return self.simple();
        }
        let mark = self.advance();
        let (label, value) = match mark.kind {
            Kind::Label => {
                (self.label(mark.text, &mark.text[1..mark.text.len() - 1])?, self.simple()?)
            }
            _ => self.punned(mark.text)?,
        };
        Ok(self.node(NodeKind::Labelled(label), &[value], mark.span))
    }

    pub(super) fn labelled_parameter(&mut self) -> Result<Node<'a>> {
        let mark = self.advance();
        let bracketed = (mark.kind != Kind::Label
            || (mark.text.starts_with('?') && self.ahead(1).text != ")"))
            && self.eat("(");
        let (label, pattern) = match mark.kind {
            Kind::Label => (
                self.label(mark.text, &mark.text[1..mark.text.len() - 1])?,
                if bracketed { self.pattern()? } else { self.simple_pattern()? },
            ),
            _ => self.punned(mark.text)?,
        };
        let mut parts = vec![pattern];
        if bracketed {
            if self.eat(":") {
                let ty = self.ty()?;
                parts[0] = self.annotated(pattern, ty, pattern.span);
            }
            if mark.text.starts_with('?') && self.eat("=") {
                parts.push(self.sequence()?);
            }
            self.expect(")")?;
        }
        Ok(self.node(NodeKind::Labelled(label), &parts, mark.span))
    }
}
