//! `let` in all its forms, and binding operators such as `let*`.

use super::Parser;
use crate::ast::{ItemKind, ModuleExpression, ModuleKind, Node, NodeKind, Type};
use crate::lexer::{Kind, Token};
use crate::{Diagnostic, Result, Span};
use typecert_kernel::Form;

/// `pattern = value`
pub(super) struct Binding<'a> {
    pub(super) pattern: Node<'a>,
    pub(super) value: Node<'a>,
}

impl<'a> Parser<'a> {
    /// `let p = e1 in e2`, or a `let module`, `let open` or `let exception` with its body.
    pub(super) fn let_expression(&mut self) -> Result<Node<'a>> {
        let start = self.peek().span;
        let kind = match self.ahead(1).text {
            "module" | "open" => {
                self.advance();
                self.local_module(start)?
            }
            "exception" => {
                self.advance();
                NodeKind::LetException(self.exception_declaration()?)
            }
            _ => {
                let definition = self.definition()?;
                return self.let_body(definition);
            }
        };
        let body = self.in_body()?;
        Ok(self.node(kind, &[body], start))
    }

    /// After the `let` at `start`: `module M = N` or `open M`.
    fn local_module(&mut self, start: Span) -> Result<NodeKind<'a>> {
        match self.module_item()? {
            ItemKind::Open(ModuleExpression { kind: ModuleKind::Path(path), .. }) => {
                Ok(NodeKind::Open(path))
            }
            ItemKind::ModuleType { .. } => {
                Err(Diagnostic::syntax(start, "a module type cannot be local"))
            }
            kind => Ok(NodeKind::LetModule(self.arena.alloc(self.item(kind, start)))),
        }
    }

    /// `let rec p1 = e1 and p2 = e2`, without any `in`.
    pub(super) fn definition(&mut self) -> Result<Node<'a>> {
        let start = self.keyword()?;
        let recursive = self.eat("rec");
        let mut parts = Vec::new();
        loop {
            self.attributes("[@")?;
            let binding = self.binding()?;
            self.attributes("[@@")?;
            parts.extend([binding.pattern, binding.value]);
            if !self.eat("and") {
                return Ok(self.node(NodeKind::Define { recursive }, &parts, start));
            }
        }
    }

    /// The `in e` after a definition. Returns the whole `let`.
    pub(super) fn let_body(&mut self, definition: Node<'a>) -> Result<Node<'a>> {
        let body = self.in_body()?;
        Ok(self.core(&Form::Let, &[definition, body], definition.span))
    }

    /// `in e`
    pub(super) fn in_body(&mut self) -> Result<Node<'a>> {
        self.expect("in")?;
        self.sequence()
    }

    /// `f x y = e`, which is `f = fun x y -> e`, or else a pattern and its value.
    pub(super) fn binding(&mut self) -> Result<Binding<'a>> {
        if self.at_value_name() {
            let first_token = self.next;
            let start = self.peek().span;
            let name = self.value_name()?;
            if self.at_pattern() {
                let pattern = self.variable(name, self.since(start));
                let value = self.parameters_and_body("=", self.peek().span)?;
                return Ok(Binding { pattern, value });
            }
            // No parameter follows, so the name only starts a pattern.
            self.next = first_token;
        }
        self.pattern_binding()
    }

    /// `p = e` or `p : t = e`. Only a variable's type may have quantifiers.
    fn pattern_binding(&mut self) -> Result<Binding<'a>> {
        let mut pattern = self.pattern()?;
        if self.eat(":") {
            let is_variable = matches!(pattern.kind, NodeKind::Value(_));
            if is_variable && self.at("type") {
                return self.binding_with_local_types(pattern);
            }
            let ty = if is_variable { self.scheme()? } else { self.ty()? };
            if is_variable && self.at(":>") {
                return self.coerced_binding(pattern, Some(ty));
            }
            pattern = self.annotated(pattern, ty, pattern.span);
        } else if matches!(pattern.kind, NodeKind::Value(_)) && self.at(":>") {
            return self.coerced_binding(pattern, None);
        }
        self.expect("=")?;
        let value = self.sequence()?;
        Ok(Binding { pattern, value })
    }

    /// From the `:>` of `x : source :> t = e`, which is `x = (e : source :> t)`.
    fn coerced_binding(
        &mut self,
        pattern: Node<'a>,
        source: Option<Type<'a>>,
    ) -> Result<Binding<'a>> {
        let target = self.coercion()?;
        self.expect("=")?;
        let mut value = self.sequence()?;
        if let Some(source) = source {
            value = self.annotated(value, source, value.span);
        }
        Ok(Binding { pattern, value: self.coerced(value, target, value.span) })
    }

    /// Whether a binding operator is next that starts with `keyword`, which is `let` or `and`.
    pub(super) fn at_binding_operator(&self, keyword: &str) -> bool {
        self.peek().kind == Kind::Binder && self.peek().text.starts_with(keyword)
    }

    /// `let* p = a and* q = b in e`, which is `( let* ) (( and* ) a b) (fun (p, q) -> e)`.
    pub(super) fn binding_operators(&mut self) -> Result<Node<'a>> {
        let let_operator = self.advance();
        let Binding { mut pattern, mut value } = self.punned_binding()?;
        while self.at_binding_operator("and") {
            let and_operator = self.advance();
            let next = self.punned_binding()?;
            pattern = self.core(&Form::Tuple, &[pattern, next.pattern], pattern.span);
            value = self.binder_application(and_operator, value, next.value, value.span);
        }
        let body = self.in_body()?;
        let continuation = self.core(&Form::Fun, &[pattern, body], pattern.span);
        Ok(self.binder_application(let_operator, value, continuation, let_operator.span))
    }

    /// A binding operator, applied to its two operands.
    fn binder_application(
        &self,
        operator: Token<'a>,
        left: Node<'a>,
        right: Node<'a>,
        start: Span,
    ) -> Node<'a> {
        let function = self.variable(operator.text, operator.span);
        self.node(NodeKind::Binder, &[function, left, right], start)
    }

    /// The binding after a binding operator, where a lone `x` stands for `x = x`.
    fn punned_binding(&mut self) -> Result<Binding<'a>> {
        let after = self.ahead(1);
        let is_lone_name =
            self.peek().kind == Kind::Lower && (after.text == "in" || after.kind == Kind::Binder);
        if !is_lone_name {
            return self.binding();
        }
        let name = self.advance();
        let variable = self.variable(name.text, name.span);
        Ok(Binding { pattern: variable, value: variable })
    }
}
