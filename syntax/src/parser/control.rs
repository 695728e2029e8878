//! Expressions that branch or repeat: conditionals, loops and lists of cases.

use super::Parser;
use crate::ast::{Node, NodeKind};
use crate::{Diagnostic, Result};
use typecert_kernel::Form;

impl<'a> Parser<'a> {
    /// `if e1 then e2`, with or without `else e3`.
    pub(super) fn conditional(&mut self) -> Result<Node<'a>> {
        let start = self.keyword()?;
        let mut parts = vec![self.sequence()?];
        self.expect("then")?;
        parts.push(self.expression()?);
        if self.eat("else") {
            parts.push(self.expression()?);
        }
        Ok(self.core(&Form::If, &parts, start))
    }

    /// `while e1 do e2 done`
    pub(super) fn while_loop(&mut self) -> Result<Node<'a>> {
        let start = self.keyword()?;
        let condition = self.sequence()?;
        let body = self.loop_body()?;
        Ok(self.core(&Form::While, &[condition, body], start))
    }

    /// `for i = e1 to e2 do e3 done`, or the same with `downto`.
    pub(super) fn for_loop(&mut self) -> Result<Node<'a>> {
        let start = self.keyword()?;
        let counter = self.pattern()?;
        let is_variable = matches!(counter.kind, NodeKind::Value(_));
        if !is_variable && !counter.is(&Form::Any) {
            let message = "a loop's counter is a variable or `_`";
            return Err(Diagnostic::ill_typed(counter.span, message));
        }
        self.expect("=")?;
        let first = self.sequence()?;
        let upward = !self.at("downto");
        self.expect(if upward { "to" } else { "downto" })?;
        let last = self.sequence()?;
        let body = self.loop_body()?;
        let form = self.arena.alloc(Form::For { upward });
        Ok(self.core(form, &[counter, first, last, body], start))
    }

    /// `do e done`
    fn loop_body(&mut self) -> Result<Node<'a>> {
        self.expect("do")?;
        let body = self.sequence()?;
        self.expect("done")?;
        Ok(body)
    }

    /// `function p1 -> e1 | p2 -> e2`
    pub(super) fn function(&mut self) -> Result<Node<'a>> {
        let start = self.keyword()?;
        let cases = self.cases()?;
        Ok(self.core(&Form::Function, &cases, start))
    }

    /// `match e with cases` or `try e with cases`
    pub(super) fn subject_and_cases(&mut self, form: &'a Form) -> Result<Node<'a>> {
        let start = self.keyword()?;
        let mut parts = vec![self.sequence()?];
        self.expect("with")?;
        parts.extend(self.cases()?);
        Ok(self.core(form, &parts, start))
    }

    /// One case or more. A `|` may also stand before the first.
    fn cases(&mut self) -> Result<Vec<Node<'a>>> {
        self.eat("|");
        self.separated("|", Self::case)
    }

    /// `p -> e`, `p when guard -> e` or `p -> .`
    fn case(&mut self) -> Result<Node<'a>> {
        let pattern = self.pattern()?;
        let mut parts = vec![pattern];
        if self.eat("when") {
            parts.push(self.sequence()?);
        }
        self.expect("->")?;
        if self.at(".") && parts.len() == 1 {
            let dot = self.advance().span;
            parts.push(self.core(&Form::Unreachable, &[], dot));
        } else {
            parts.push(self.sequence()?);
        }
        Ok(self.core(&Form::Case, &parts, pattern.span))
    }
}
