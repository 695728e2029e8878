//! Expressions that can be arguments: names, literals, brackets, fields and indexing.

use super::Parser;
use crate::ast::{Node, NodeKind, Path};
use crate::lexer::Kind;
use crate::{Result, Span, literals};
use typecert_kernel::{Form, Literal};

impl<'a> Parser<'a> {
    pub(super) fn at_simple(&self) -> bool {
        let token = self.peek();
        match token.kind {
            Kind::Symbol | Kind::Keyword => {
                token.is_prefix_operator()
                    || matches!(
                        token.text,
                        "(" | "["
                            | "[|"
                            | "{"
                            | "begin"
                            | "true"
                            | "false"
                            | "`"
                            | "new"
                            | "{<"
                            | "[%"
                            | "{%"
                            | "~"
                            | "?"
                    )
            }
            kind => !matches!(kind, Kind::End | Kind::Binder | Kind::Indexer),
        }
    }

    pub(super) fn simple(&mut self) -> Result<Node<'a>> {
        self.simple_or_assignment(false)
    }

    pub(super) fn simple_or_assignment(&mut self, may_assign: bool) -> Result<Node<'a>> {
        let (start, mut left) = (self.peek().span, self.selections(may_assign)?);
        while self.peek().is_hash_operator() {
            let (operator, right) = (self.advance(), self.selections(false)?);
            left = self.core(
                &Form::Apply,
                &[self.variable(operator.text, operator.span), left, right],
                start,
            );
        }
        if self.at("#") && !self.system.is_pure() {
            self.decline("objects and classes")
        } else {
            Ok(left)
        }
    }

    /// An atom with the fields and indices after it. The last of them may be assigned to.
    fn selections(&mut self, may_assign: bool) -> Result<Node<'a>> {
        let (start, mut subject) = (self.peek().span, self.atom()?);
        while self.at(".") || self.peek().kind == Kind::Indexer {
            let dot = self.advance();
            subject = match self.peek().text {
                "(" | "[" | "{" => self.indexing(subject, dot.text, may_assign)?,
                _ if self.peek().kind == Kind::Int && self.system.is_pure() => {
                    self.projection(subject)?
                }
                _ => {
                    let field =
                        &*self.arena.alloc(self.path(Kind::Lower, "a field").or_else(|error| {
                            match self.peek().kind {
                                Kind::Upper => self.decline("indexing operators of other modules"),
                                _ => Err(error),
                            }
                        })?);
                    match self.assigned(may_assign)? {
                        Some(value) => self.node(NodeKind::Assign(field), &[subject, value], start),
                        None => self.node(NodeKind::Field(field), &[subject], start),
                    }
                }
            };
        }
        Ok(subject)
    }

    fn assigned(&mut self, may_assign: bool) -> Result<Option<Node<'a>>> {
        if may_assign && self.eat("<-") { self.expression().map(Some) } else { Ok(None) }
    }

    /// `a.(i)` is `Array.get a i`, with whatever `Array` is in scope, and so on.
    fn indexing(&mut self, subject: Node<'a>, dot: &str, may_assign: bool) -> Result<Node<'a>> {
        let (close, modules): (&str, &[&str]) = match self.peek().text {
            "(" => (")", &["Array"]),
            "[" => ("]", &["String"]),
            _ if dot == "." => return self.decline("big arrays"),
            _ => ("}", &[]),
        };
        let (open, first, mut index) = (self.advance(), self.peek().span, self.sequence()?);
        self.expect(close)?;
        let (span, value) = (self.since(open.span), self.assigned(may_assign)?);
        let path = if dot == "." {
            Path { modules, name: if value.is_some() { "set" } else { "get" }, span }
        } else {
            // A sequence in brackets of its own is one index.
            let is_several = index.is(&Form::Sequence) && index.parts[0].span.start == first.start;
            let several = if is_several { ";.." } else { "" };
            if is_several {
                index.kind = NodeKind::Core(&Form::Array);
            }
            let name = format!(
                "{dot}{}{several}{close}{}",
                open.text,
                if value.is_some() { "<-" } else { "" }
            );
            Path { modules: &[], name: self.arena.alloc_str(&name), span }
        };
        let mut parts = vec![
            Node { kind: NodeKind::Value(self.arena.alloc(path)), parts: &[], span },
            subject,
            index,
        ];
        parts.extend(value);
        Ok(self.core(&Form::Apply, &parts, subject.span))
    }

    pub(super) fn literal(&mut self) -> Result<Option<Node<'a>>> {
        let token = self.peek();
        let kind = match token.kind {
            Kind::Int => NodeKind::Int { token: self.advance().text, negative: false },
            Kind::Float => NodeKind::Float { token: self.advance().text, negative: false },
            Kind::String => NodeKind::String(self.string()?),
            Kind::Char => {
                let code = literals::character(self.advance().text, self.latin1, token.span)?;
                NodeKind::Core(self.arena.alloc(Form::Literal(Literal::Char(code))))
            }
            _ => return Ok(None),
        };
        Ok(Some(Node { kind, parts: &[], span: token.span }))
    }

    /// `M.[]` and `M.()` open the module, which need not have the constructor.
    pub(super) fn qualified_constructor(
        &self,
        modules: &'a [&'a str],
        name: &'a str,
        start: Span,
    ) -> Node<'a> {
        if !modules.is_empty() && matches!(name, "[]" | "()") {
            return self.opened(modules, self.qualified_constructor(&[], name, start), start);
        }
        self.node(
            NodeKind::Construct(self.arena.alloc(Path { modules, name, span: self.since(start) })),
            &[],
            start,
        )
    }

    pub(super) fn opened(&self, modules: &'a [&'a str], body: Node<'a>, start: Span) -> Node<'a> {
        let Some((name, modules)) = modules.split_last() else { return body };
        self.node(
            NodeKind::Open(self.arena.alloc(Path { modules, name, span: start })),
            &[body],
            start,
        )
    }

    fn atom(&mut self) -> Result<Node<'a>> {
        let (start, modules) = (self.peek().span, self.modules());
        if self.at_value_name() {
            let path = Path { modules, name: self.value_name()?, span: self.since(start) };
            return Ok(Node {
                kind: NodeKind::Value(self.arena.alloc(path)),
                parts: &[],
                span: path.span,
            });
        }
        if let Some(name) = self.constructor_name() {
            return Ok(self.qualified_constructor(modules, name, start));
        }
        match (self.peek().text, self.ahead(1).text) {
            ("(", "module") => return self.decline("first-class modules"),
            ("(" | "[" | "[|" | "{" | "begin", _) => {
                return self.bracketed().map(|body| self.opened(modules, body, start));
            }
            ("new" | "{<", _) => return self.decline("objects and classes"),
            _ if !modules.is_empty() => return Err(self.expected("a name")),
            ("`", _) if self.system.has_subtyping() => {
                return self.tag().map(|name| self.node(NodeKind::Tag(name), &[], start));
            }
            ("`", _) => return self.decline("polymorphic variants"),
            ("[%" | "{%", _) => return self.decline("extension nodes"),
            _ => {}
        }
        if self.peek().is_prefix_operator() {
            let (operator, operand) = (self.advance(), self.nested(Self::atom)?);
            return Ok(self.core(
                &Form::Apply,
                &[self.variable(operator.text, start), operand],
                start,
            ));
        }
        self.literal()?.ok_or_else(|| self.expected("an expression"))
    }

    fn bracketed(&mut self) -> Result<Node<'a>> {
        let opening = self.peek();
        let start = if opening.text == "begin" { self.keyword()? } else { self.advance().span };
        let outer = std::mem::take(&mut self.commas_separate);
        let inner = match opening.text {
            "[" => self
                .until(";", "]", Self::expression)
                .map(|parts| self.core(&Form::List, &parts, start))?,
            "[|" => self
                .until(";", "|]", Self::expression)
                .map(|parts| self.core(&Form::Array, &parts, start))?,
            "{" => self.record(start)?,
            "begin" if self.eat("end") => self.qualified_constructor(&[], "()", start),
            "begin" => self.sequence().and_then(|body| self.expect("end").map(|()| body))?,
            _ => {
                let mut body = self.sequence()?;
                if self.eat(":") {
                    let ty = self.ty()?;
                    body = self.annotated(body, ty, start);
                }
                self.decline_coercion()?;
                self.expect(")").map(|()| body)?
            }
        };
        self.commas_separate = outer;
        Ok(Node { span: self.since(start), ..inner })
    }

    /// A field of a record expression or pattern. With no value, it is the variable of its name.
    pub(super) fn record_field(
        &mut self,
        value: fn(&mut Self) -> Result<Node<'a>>,
    ) -> Result<(Path<'a>, Node<'a>)> {
        let field = self.path(Kind::Lower, "a field")?;
        let ty = if self.eat(":") { Some(self.ty()?) } else { None };
        self.decline_coercion()?;
        let node = if self.eat("=") { value(self)? } else { self.variable(field.name, field.span) };
        Ok((field, ty.map_or(node, |ty| self.annotated(node, ty, field.span))))
    }

    fn record(&mut self, start: Span) -> Result<Node<'a>> {
        if self.system.has_subtyping() && self.eat("}") {
            return Ok(self.node(NodeKind::Record(&[]), &[], start));
        }
        let first = self.next;
        self.modules();
        let starts_with_field = self.peek().kind == Kind::Lower
            && matches!(self.ahead(1).text, "=" | ";" | "}" | ":" | ":>");
        self.next = first;
        let mut parts = Vec::new();
        if !starts_with_field {
            parts.push(self.nested(Self::simple)?);
            self.expect("with")?;
        }
        if self.at("}") {
            return Err(self.expected("a field"));
        }
        let (names, values): (Vec<Path<'a>>, Vec<Node<'a>>) = self
            .until(";", "}", |parser| parser.record_field(Self::expression))?
            .into_iter()
            .unzip();
        parts.extend(values);
        let kind = if starts_with_field { NodeKind::Record } else { NodeKind::Update };
        Ok(self.node(kind(self.keep(&names)), &parts, start))
    }
}
