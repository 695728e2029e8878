//! Expressions with operators and keywords, and definitions.

use super::Parser;
use crate::ast::{Item, ItemKind, ModuleType, Node, NodeKind};
use crate::lexer::{Kind, Token};
use crate::precedence::{ASSIGN, COMMA, NEGATE};
use crate::{Diagnostic, Result, Span};
use typecert_kernel::Form;

impl<'a> Parser<'a> {
    /// An expression, with any `;` in it.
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
        Ok(if parts.len() == 1 { first } else { self.core(&Form::Sequence, &parts, first.span) })
    }

    fn at_expression(&self) -> bool {
        let keyword = matches!(
            self.peek().text,
            "let"
                | "fun"
                | "function"
                | "match"
                | "try"
                | "if"
                | "while"
                | "for"
                | "assert"
                | "lazy"
                | "object"
                | "-"
                | "-."
                | "+"
                | "+."
        );
        keyword || self.at_simple() || self.at_reynolds_form() || self.at_binder("let")
    }

    fn at_binder(&self, keyword: &str) -> bool {
        self.peek().kind == Kind::Binder && self.peek().text.starts_with(keyword)
    }

    pub(super) fn expression(&mut self) -> Result<Node<'a>> {
        self.expression_above(ASSIGN)
    }

    pub(super) fn expression_above(&mut self, least: u8) -> Result<Node<'a>> {
        self.nested(|parser| {
            let (start, mut left) = (parser.peek().span, parser.operand()?);
            loop {
                parser.attributes("[@")?;
                let operator = parser.peek();
                let binds = |&(level, _): &(u8, bool)| {
                    level >= least && !(level == COMMA && parser.commas_separate)
                };
                let Some((level, to_right)) = operator.infix().filter(binds) else {
                    return Ok(left);
                };
                parser.advance();
                left = if level == COMMA {
                    let mut parts =
                        parser.separated(",", |parser| parser.expression_above(COMMA + 1))?;
                    parts.insert(0, left);
                    parser.core(&Form::Tuple, &parts, start)
                } else {
                    let right = parser.expression_above(level + u8::from(!to_right))?;
                    match operator.text {
                        "::" => parser.cons(left, operator.span, right, start),
                        name => parser.core(
                            &Form::Apply,
                            &[parser.variable(name, operator.span), left, right],
                            start,
                        ),
                    }
                };
            }
        })
    }

    fn operand(&mut self) -> Result<Node<'a>> {
        match self.peek().text {
            "let" => self.let_expression(),
            "fun" => {
                let start = self.keyword()?;
                if !self.at_pattern() {
                    return Err(self.expected("a parameter"));
                }
                self.function_after_name("->", start)
            }
            "function" => {
                self.keyword().and_then(|start| self.cases(&Form::Function, Vec::new(), start))
            }
            "match" => self.subject_and_cases(&Form::Match),
            "try" => self.subject_and_cases(&Form::Try),
            "if" => self.conditional(),
            "while" => {
                let (start, condition, body) =
                    (self.keyword()?, self.sequence()?, self.loop_body()?);
                Ok(self.core(&Form::While, &[condition, body], start))
            }
            "for" => self.for_loop(),
            keyword @ ("assert" | "lazy") => {
                let (start, operand) = (self.keyword()?, self.simple()?);
                Ok(self.core(
                    if keyword == "lazy" { &Form::Lazy } else { &Form::Assert },
                    &[operand],
                    start,
                ))
            }
            "-" | "-." | "+" | "+." => {
                let (sign, operand) = (self.advance(), self.expression_above(NEGATE)?);
                Ok(self.signed(sign, operand))
            }

            "object" => self.decline("objects and classes"),
            _ if self.at_binder("let") => self.binding_operators(),
            _ if self.at_reynolds_form() => self.reynolds_form(),
            _ => self.application(),
        }
    }

    /// A sign is part of the number after it, and otherwise an operator.
    pub(super) fn signed(&self, sign: Token<'a>, operand: Node<'a>) -> Node<'a> {
        let minus = sign.text.starts_with('-');
        let kind = match operand.kind {
            NodeKind::Int { token, negative } if sign.text.len() == 1 => {
                NodeKind::Int { token, negative: negative != minus }
            }
            NodeKind::Float { token, negative } => {
                NodeKind::Float { token, negative: negative != minus }
            }
            _ => {
                let operator =
                    self.variable(self.arena.alloc_str(&format!("~{}", sign.text)), sign.span);
                return self.core(&Form::Apply, &[operator, operand], sign.span);
            }
        };
        self.node(kind, &[], sign.span)
    }

    fn application(&mut self) -> Result<Node<'a>> {
        let (first, start) = (self.next, self.peek().span);
        let head = self.simple_or_assignment(true)?;
        if self.was_bare_constructor(&head, first) && self.at_simple() {
            let argument = self.simple()?;
            if self.at_simple() {
                let message = "a constructor takes one argument; write several as a tuple";
                return Err(Diagnostic::syntax(self.peek().span, message));
            }
            return Ok(self.node(head.kind, &[argument], start));
        }
        self.arguments(head, start)
    }

    /// Applies `head` to the arguments that follow, if any do.
    pub(super) fn arguments(&mut self, mut head: Node<'a>, start: Span) -> Result<Node<'a>> {
        loop {
            if self.at_type_bracket() {
                head = self.type_arguments(head, start)?;
                continue;
            }
            if !self.at_simple() {
                return Ok(head);
            }
            let mut parts = vec![head];
            while self.at_simple() {
                parts.push(self.argument()?);
            }
            head = self.core(&Form::Apply, &parts, start);
        }
    }

    fn conditional(&mut self) -> Result<Node<'a>> {
        let (start, mut parts) = (self.keyword()?, vec![self.sequence()?]);
        self.expect("then")?;
        parts.push(self.expression()?);
        if self.eat("else") {
            parts.push(self.expression()?);
        }
        Ok(self.core(&Form::If, &parts, start))
    }

    fn loop_body(&mut self) -> Result<Node<'a>> {
        self.expect("do")?;
        let body = self.sequence()?;
        self.expect("done").map(|()| body)
    }

    fn for_loop(&mut self) -> Result<Node<'a>> {
        let (start, counter) = (self.keyword()?, self.pattern()?);
        if !(counter.is(&Form::Any) || matches!(counter.kind, NodeKind::Value(_))) {
            return Err(Diagnostic::ill_typed(
                counter.span,
                "a loop's counter is a variable or `_`",
            ));
        }
        self.expect("=")?;
        let (from, upward) = (self.sequence()?, !self.eat("downto"));
        if upward {
            self.expect("to")?;
        }
        let (to, body) = (self.sequence()?, self.loop_body()?);
        Ok(self.core(self.arena.alloc(Form::For { upward }), &[counter, from, to, body], start))
    }

    fn subject_and_cases(&mut self, form: &'a Form) -> Result<Node<'a>> {
        let (start, subject) = (self.keyword()?, self.sequence()?);
        self.expect("with")?;
        self.cases(form, vec![subject], start)
    }

    fn cases(&mut self, form: &'a Form, mut parts: Vec<Node<'a>>, start: Span) -> Result<Node<'a>> {
        self.eat("|");
        parts.extend(self.separated("|", |parser| {
            let mut case = vec![parser.pattern()?];
            if parser.eat("when") {
                case.push(parser.sequence()?);
            }
            parser.expect("->")?;
            if parser.at(".") {
                return parser.decline("refutation cases");
            }
            case.push(parser.sequence()?);
            Ok(parser.core(&Form::Case, &case, case[0].span))
        })?);
        Ok(self.core(form, &parts, start))
    }

    /// Parameters, a result type if any, `separator` and a body.
    fn function_after_name(&mut self, separator: &str, start: Span) -> Result<Node<'a>> {
        let mut parts = Vec::new();
        while self.at_pattern() {
            match self.at_type_bracket() {
                true => self.type_parameters(&mut parts)?,
                false if self.at("(") && self.ahead(1).text == "type" => {
                    self.advance();
                    parts.extend(self.local_types(")")?)
                }
                false if self.at_label() => parts.push(self.labelled_parameter()?),
                false => parts.push(self.simple_pattern()?),
            }
        }
        let result = match self.eat(":") {
            true if separator == "->" => Some(self.applied_type()?),
            true => Some(self.ty()?),
            false => None,
        };
        self.decline_coercion()?;
        self.expect(separator)?;
        let body = self.sequence()?;
        Ok(self.abstraction(
            &parts,
            result.map_or(body, |ty| self.annotated(body, ty, body.span)),
            start,
        ))
    }

    pub(super) fn decline_coercion(&self) -> Result<()> {
        if self.at(":>") { self.decline("coercions with `:>`") } else { Ok(()) }
    }

    pub(super) fn binding(&mut self) -> Result<[Node<'a>; 2]> {
        if self.at_value_name() {
            let (first, start, name) = (self.next, self.peek().span, self.value_name()?);
            if self.at_pattern() {
                let variable = self.variable(name, self.since(start));
                return Ok([variable, self.function_after_name("=", self.peek().span)?]);
            }
            self.next = first;
        }
        let mut pattern = self.pattern()?;
        if self.eat(":") {
            let is_variable = matches!(pattern.kind, NodeKind::Value(_));
            if is_variable && self.at("type") {
                return self.binding_with_local_types(pattern);
            }
            let ty = if is_variable { self.scheme()? } else { self.ty()? };
            pattern = self.annotated(pattern, ty, pattern.span);
        }
        self.decline_coercion()?;
        self.expect("=")?;
        Ok([pattern, self.sequence()?])
    }

    /// From `let` up to any `in`.
    pub(super) fn definition(&mut self) -> Result<Node<'a>> {
        let (start, recursive) = (self.keyword()?, self.eat("rec"));
        let bindings = self.separated("and", |parser| {
            parser.attributes("[@")?;
            let binding = parser.binding()?;
            parser.attributes("[@@").map(|_| binding)
        })?;
        Ok(self.node(NodeKind::Define { recursive }, bindings.as_flattened(), start))
    }

    pub(super) fn in_body(&mut self) -> Result<Node<'a>> {
        self.expect("in")?;
        self.sequence()
    }

    pub(super) fn let_body(&mut self, definition: Node<'a>) -> Result<Node<'a>> {
        let body = self.in_body()?;
        Ok(self.core(&Form::Let, &[definition, body], definition.span))
    }

    fn let_expression(&mut self) -> Result<Node<'a>> {
        let start = self.peek().span;
        let kind = match self.ahead(1).text {
            "module" | "open" => {
                self.advance();
                match self.module_definition()? {
                    ItemKind::Open(ModuleType::Alias(path)) => NodeKind::Open(path),
                    kind => NodeKind::LetModule(
                        self.arena.alloc(Item { kind, span: self.since(start) }),
                    ),
                }
            }
            "exception" => {
                self.advance();
                NodeKind::LetException(self.exception_declaration()?)
            }
            _ => return self.definition().and_then(|definition| self.let_body(definition)),
        };
        let body = self.in_body()?;
        Ok(self.node(kind, &[body], start))
    }

    /// `let* p = a and* q = b in e` is `( let* ) (( and* ) a b) (fun (p, q) -> e)`.
    fn binding_operators(&mut self) -> Result<Node<'a>> {
        let (operator, [mut pattern, mut value]) = (self.advance(), self.punned_binding()?);
        while self.at_binder("and") {
            let (and, [next_pattern, next_value]) = (self.advance(), self.punned_binding()?);
            pattern = self.core(&Form::Tuple, &[pattern, next_pattern], pattern.span);
            value = self.node(
                NodeKind::Binder,
                &[self.variable(and.text, and.span), value, next_value],
                value.span,
            );
        }
        let body = self.in_body()?;
        let continuation = self.core(&Form::Fun, &[pattern, body], pattern.span);
        Ok(self.node(
            NodeKind::Binder,
            &[self.variable(operator.text, operator.span), value, continuation],
            operator.span,
        ))
    }

    fn punned_binding(&mut self) -> Result<[Node<'a>; 2]> {
        if self.peek().kind == Kind::Lower
            && (self.ahead(1).text == "in" || self.ahead(1).kind == Kind::Binder)
        {
            let name = self.advance();
            return Ok([self.variable(name.text, name.span); 2]);
        }
        self.binding()
    }
}
