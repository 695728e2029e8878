//! Expressions, from the loosest construct to the tightest: `;`, infix operators, the forms that
//! start with a keyword or a sign, and application.

use super::simple::Assignment;
use super::tuples::Components;
use super::{Comma, Parser};
use crate::ast::Node;
use crate::precedence::{ASSIGN, COMMA, NEGATE, Precedence};
use crate::{Diagnostic, Result, Span};
use typecert_kernel::Form;

impl<'a> Parser<'a> {
    /// `e1; e2; e3`, or one expression. A `;` may also follow the last.
    pub(super) fn sequence(&mut self) -> Result<Node<'a>> {
        let first = self.expression()?;
        if !self.at(";") {
            return Ok(first);
        }
        let mut parts = vec![first];
        while self.eat(";") {
            if self.at("%") {
                return self.decline("extension nodes");
            }
            if !self.at_expression() {
                break;
            }
            parts.push(self.expression()?);
        }
        if parts.len() == 1 {
            return Ok(first);
        }
        Ok(self.core(&Form::Sequence, &parts, first.span))
    }

    fn at_expression(&self) -> bool {
        match self.peek().text {
            "let" | "fun" | "function" | "match" | "try" | "if" | "while" | "for" => true,
            "assert" | "lazy" | "object" | "-" | "-." | "+" | "+." => true,
            _ => self.at_simple() || self.at_reynolds_form() || self.at_binding_operator("let"),
        }
    }

    /// An expression that stops before a `;`.
    pub(super) fn expression(&mut self) -> Result<Node<'a>> {
        self.expression_above(ASSIGN)
    }

    /// An expression that stops before any operator whose level is below `least`.
    fn expression_above(&mut self, least: u8) -> Result<Node<'a>> {
        self.nested(|parser| {
            let start = parser.peek().span;
            let mut left = if least <= COMMA && parser.at_component_label() {
                let first = parser.labelled_component(Components::Expressions)?;
                parser.tuple_expression(first, start)?
            } else {
                parser.operand()?
            };
            loop {
                parser.attributes("[@")?;
                let Some(precedence) = parser.peek().precedence() else { return Ok(left) };
                let is_comma = precedence.level == COMMA;
                let ends_branch = is_comma && parser.comma == Comma::EndsBranch;
                if precedence.level < least || ends_branch {
                    return Ok(left);
                }
                left = if is_comma {
                    parser.tuple_expression(left, start)?
                } else {
                    parser.operation(left, precedence, start)?
                };
            }
        })
    }

    /// The infix operator after `left`, and its right operand.
    fn operation(
        &mut self,
        left: Node<'a>,
        precedence: Precedence,
        start: Span,
    ) -> Result<Node<'a>> {
        let operator = self.advance();
        let right = self.expression_above(precedence.right)?;
        if operator.text == "::" {
            return Ok(self.cons(left, operator, right, start));
        }
        Ok(self.binary(left, operator, right, start))
    }

    /// The commas and components after a tuple's `first`.
    fn tuple_expression(&mut self, first: Node<'a>, start: Span) -> Result<Node<'a>> {
        self.tuple(first, start, Components::Expressions, |parser| {
            parser.expression_above(COMMA + 1)
        })
    }

    /// What may stand between two infix operators.
    fn operand(&mut self) -> Result<Node<'a>> {
        match self.peek().text {
            "let" => self.let_expression(),
            "fun" => self.fun(),
            "function" => self.function(),
            "match" => self.subject_and_cases(&Form::Match),
            "try" => self.subject_and_cases(&Form::Try),
            "if" => self.conditional(),
            "while" => self.while_loop(),
            "for" => self.for_loop(),
            "assert" => self.keyword_and_operand(&Form::Assert),
            "lazy" => self.keyword_and_operand(&Form::Lazy),
            "-" | "-." | "+" | "+." => {
                let sign = self.advance();
                let operand = self.expression_above(NEGATE)?;
                Ok(self.signed(sign, operand))
            }
            "object" => self.decline("objects and classes"),
            _ if self.at_binding_operator("let") => self.binding_operators(),
            _ if self.at_reynolds_form() => self.reynolds_form(),
            _ => self.application(),
        }
    }

    /// `assert e` or `lazy e`
    fn keyword_and_operand(&mut self, form: &'a Form) -> Result<Node<'a>> {
        let start = self.keyword()?;
        let operand = self.simple()?;
        Ok(self.core(form, &[operand], start))
    }

    /// `f x y`, `Some x`, an assignment such as `r.x <- e`, or a simple expression alone.
    fn application(&mut self) -> Result<Node<'a>> {
        let first_token = self.next;
        let start = self.peek().span;
        let head = self.simple_or_assignment(Assignment::Allowed)?;
        if self.was_bare_constructor(&head, first_token) && self.at_simple() {
            let argument = self.simple()?;
            if self.at_simple() {
                let message = "a constructor takes one argument; write several as a tuple";
                return Err(Diagnostic::syntax(self.peek().span, message));
            }
            return Ok(self.node(head.kind, &[argument], start));
        }
        self.arguments(head, start)
    }

    /// Applies `head` to the values and types that follow it, if any do.
    pub(super) fn arguments(&mut self, mut head: Node<'a>, start: Span) -> Result<Node<'a>> {
        loop {
            if self.at_type_bracket() {
                head = self.type_arguments(head, start)?;
            } else if self.at_simple() {
                let mut parts = vec![head];
                while self.at_simple() {
                    parts.push(self.argument()?);
                }
                head = self.core(&Form::Apply, &parts, start);
            } else {
                return Ok(head);
            }
        }
    }
}
