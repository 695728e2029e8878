//! The items of a program.

use super::Parser;
use crate::ast::{Item, ItemKind, Node, NodeKind};
use crate::lexer::Kind;
use crate::{Diagnostic, Result};
use typecert_kernel::Form;

impl<'a> Parser<'a> {
    pub(super) fn structure(&mut self) -> Result<&'a [Item<'a>]> {
        let (mut items, mut expression_allowed) = (Vec::new(), true);
        while self.peek().kind != Kind::End && !self.at("end") {
            if self.eat(";;") {
                expression_allowed = true;
                continue;
            }
            let start = self.peek().span;
            if self.at("newtype") && self.at_reynolds_form() {
                let kinds = self.newtype()?;
                if self.at("in") {
                    return self.decline("`newtype` inside an expression");
                }
                items.extend(kinds.map(|kind| Item { kind, span: self.since(start) }));
                continue;
            }
            let kind = self.structure_item(expression_allowed)?;
            self.attributes("[@@")?;
            items.push(Item { kind, span: self.since(start) });
            expression_allowed = false;
        }
        Ok(self.keep(&items))
    }

    fn structure_item(&mut self, expression_allowed: bool) -> Result<ItemKind<'a>> {
        match self.peek().text {
            "let" if !matches!(self.ahead(1).text, "open" | "exception" | "module") => {
                let definition = self.definition()?;
                if !(expression_allowed && self.at("in")) {
                    return Ok(ItemKind::Define(definition));
                }
                let expression = self.let_body(definition)?;
                Ok(self.evaluation(expression))
            }
            "type" => self.keyword().and_then(|_| self.type_item()),
            "exception" => self.exception_declaration().map(ItemKind::Exception),
            "external" => self.value_declaration(),
            "open" | "module" | "include" => self.module_definition(),
            "[@@@" if self.ahead(1).text == "system" => Err(Diagnostic::syntax(
                self.ahead(1).span,
                "the system must be chosen before the first item",
            )),
            "[@@@" => self.floating_attribute(),
            "class" => self.decline("objects and classes"),
            "[%%" | "{%" => self.decline("extension nodes"),
            "#" => self.decline("toplevel directives"),
            _ if expression_allowed => {
                self.sequence().map(|expression| self.evaluation(expression))
            }
            _ => Err(self.expected("a definition")),
        }
    }

    pub(super) fn floating_attribute(&mut self) -> Result<ItemKind<'a>> {
        let name = self.ahead(1).text;
        self.skip_brackets().map(|()| ItemKind::Attribute(name))
    }

    /// An expression at the top level is `let _ = e`.
    fn evaluation(&self, expression: Node<'a>) -> ItemKind<'a> {
        let any = self.core(&Form::Any, &[], expression.span);
        ItemKind::Define(self.node(
            NodeKind::Define { recursive: false },
            &[any, expression],
            expression.span,
        ))
    }
}
