//! The items of a program.

use super::Parser;
use crate::ast::{Item, ItemKind, Node, NodeKind};
use crate::lexer::Kind;
use crate::{Diagnostic, Result};
use typecert_kernel::Form;

/// What may stand next in a structure.
#[derive(Clone, Copy, PartialEq)]
enum Allowed {
    /// At the start and after `;;`, an expression is an item too.
    DefinitionOrExpression,
    Definition,
}

impl<'a> Parser<'a> {
    /// The items up to an `end` or the end of the input, neither of which is read.
    pub(super) fn structure(&mut self) -> Result<&'a [Item<'a>]> {
        let mut items = Vec::new();
        let mut allowed = Allowed::DefinitionOrExpression;
        while !self.at_end_of_items() {
            if self.eat(";;") {
                allowed = Allowed::DefinitionOrExpression;
                continue;
            }
            if self.at("newtype") && self.at_reynolds_form() {
                items.extend(self.newtype()?);
                continue;
            }
            let start = self.peek().span;
            if self.at_pair("class", "type") {
                items.extend(self.class_items()?.into_iter().map(|kind| self.item(kind, start)));
                allowed = Allowed::Definition;
                continue;
            }
            let kind = self.structure_item(allowed)?;
            self.attributes("[@@")?;
            items.push(self.item(kind, start));
            allowed = Allowed::Definition;
        }
        Ok(self.keep(&items))
    }

    pub(super) fn at_end_of_items(&self) -> bool {
        self.peek().kind == Kind::End || self.at("end")
    }

    fn structure_item(&mut self, allowed: Allowed) -> Result<ItemKind<'a>> {
        match self.peek().text {
            "let" if !matches!(self.ahead(1).text, "open" | "exception" | "module") => {
                self.let_item(allowed)
            }
            "type" => self.type_item(),
            "exception" => self.exception_declaration().map(ItemKind::Exception),
            "external" => self.value_declaration(),
            "open" | "module" | "include" => self.module_item(),
            "[@@@" if self.ahead(1).text == "system" => {
                let message = "the system must be chosen before the first item";
                Err(Diagnostic::syntax(self.ahead(1).span, message))
            }
            "[@@@" => self.floating_attribute(),
            "class" => self.decline("objects and classes"),
            "[%%" | "{%" => self.refuse_extension(),
            "#" => self.decline("toplevel directives"),
            _ if allowed == Allowed::DefinitionOrExpression => {
                let expression = self.sequence()?;
                Ok(self.evaluation(expression))
            }
            _ => Err(self.expected("a definition")),
        }
    }

    /// `let p = e`, which turns out to start an expression if `in` follows it.
    fn let_item(&mut self, allowed: Allowed) -> Result<ItemKind<'a>> {
        let definition = self.definition()?;
        if allowed == Allowed::DefinitionOrExpression && self.at("in") {
            let expression = self.let_body(definition)?;
            return Ok(self.evaluation(expression));
        }
        Ok(ItemKind::Define(definition))
    }

    /// An expression at the top level is `let _ = e`.
    fn evaluation(&self, expression: Node<'a>) -> ItemKind<'a> {
        let any = self.core(&Form::Any, &[], expression.span);
        let kind = NodeKind::Define { recursive: false };
        ItemKind::Define(self.node(kind, &[any, expression], expression.span))
    }
}
