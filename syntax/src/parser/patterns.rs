//! Patterns.

use super::Parser;
use crate::ast::{Node, NodeKind, Path};
use crate::lexer::Kind;
use crate::{Diagnostic, Result, Span};
use typecert_kernel::{Form, Literal};

const ALIAS: u8 = 0;
const OR: u8 = 1;
const COMMA: u8 = 2;
const CONS: u8 = 3;
const APPLY: u8 = 4;

impl<'a> Parser<'a> {
    pub(super) fn pattern(&mut self) -> Result<Node<'a>> {
        self.pattern_above(ALIAS)
    }

    fn pattern_above(&mut self, least: u8) -> Result<Node<'a>> {
        self.nested(|parser| {
            let (start, mut left) = (parser.peek().span, parser.applied_pattern()?);
            loop {
                parser.attributes("[@")?;
                let (separator, level, form): (&str, u8, &Form) = match parser.peek().text {
                    "as" if least == ALIAS => {
                        parser.advance();
                        let name = parser.value_name()?;
                        left = parser.node(NodeKind::Alias(name), &[left], start);
                        continue;
                    }
                    "::" if least <= CONS => {
                        let (operator, tail) = (parser.advance().span, parser.pattern_above(CONS)?);
                        left = parser.cons(left, operator, tail, start);
                        continue;
                    }
                    "|" if least <= OR => ("|", OR, &Form::Or),
                    "," if least <= COMMA => (",", COMMA, &Form::Tuple),
                    _ => return Ok(left),
                };
                let mut parts = vec![left];
                while parser.eat(separator) {
                    parts.push(parser.pattern_above(level + 1)?);
                }
                left = parser.core(form, &parts, start);
            }
        })
    }

    pub(super) fn cons(
        &self,
        head: Node<'a>,
        operator: Span,
        tail: Node<'a>,
        start: Span,
    ) -> Node<'a> {
        let pair = self.core(&Form::Tuple, &[head, tail], start);
        self.node(NodeKind::Construct(self.plain_path("::", operator)), &[pair], start)
    }

    fn applied_pattern(&mut self) -> Result<Node<'a>> {
        let (start, first) = (self.peek().span, self.next);
        if self.at("exception") {
            self.keyword()?;
            let caught = self.pattern_above(APPLY)?;
            return Ok(self.core(&Form::Exception, &[caught], start));
        }
        let pattern = self.simple_pattern()?;
        match pattern.kind {
            NodeKind::Construct(_) | NodeKind::Tag(_)
                if self.was_bare_constructor(&pattern, first) && self.at_pattern() =>
            {
                let argument = self.pattern_above(APPLY)?;
                Ok(self.node(pattern.kind, &[argument], start))
            }
            _ => Ok(pattern),
        }
    }

    /// Whether the node just read, from token `first`, is a constructor's name and no more.
    pub(super) fn was_bare_constructor(&self, node: &Node<'a>, first: usize) -> bool {
        node.parts.is_empty()
            && match node.kind {
                NodeKind::Construct(path) => path.span.start == self.tokens[first].span.start,
                kind => matches!(kind, NodeKind::Tag(_)) && self.tokens[first].text == "`",
            }
    }

    pub(super) fn at_pattern(&self) -> bool {
        let token = self.peek();
        match token.kind {
            Kind::Symbol | Kind::Keyword => matches!(
                token.text,
                "_" | "("
                    | "["
                    | "[|"
                    | "{"
                    | "true"
                    | "false"
                    | "-"
                    | "+"
                    | "`"
                    | "#"
                    | "lazy"
                    | "[%"
                    | "{%"
                    | "~"
                    | "?"
            ),
            kind => !matches!(kind, Kind::End | Kind::Binder | Kind::Indexer),
        }
    }

    pub(super) fn simple_pattern(&mut self) -> Result<Node<'a>> {
        let start = self.peek().span;
        if self.at_value_name() {
            let name = self.value_name()?;
            return Ok(self.variable(name, self.since(start)));
        }
        let modules = self.modules();
        if let Some(name) = self.constructor_name() {
            return Ok(self.qualified_constructor(modules, name, start));
        }
        if !modules.is_empty() {
            if !matches!(self.peek().text, "(" | "[" | "[|" | "{") {
                return Err(self.expected("a constructor"));
            }
            let pattern = self.nested(Self::simple_pattern)?;
            return Ok(self.opened(modules, pattern, start));
        }
        if let Some(literal) = self.literal()? {
            return self.range(literal);
        }
        match (self.peek().text, self.ahead(1).text) {
            ("-" | "+", _) if matches!(self.ahead(1).kind, Kind::Int | Kind::Float) => {
                let sign = self.advance();
                let number = self.simple_pattern()?;
                Ok(self.signed(sign, number))
            }
            ("(", "module") => self.decline("first-class modules"),
            ("(", "type") => self.decline("naming the existential types of a GADT"),
            ("`", _) if self.system.has_subtyping() => {
                self.tag().map(|name| self.node(NodeKind::Tag(name), &[], start))
            }
            ("`" | "#", _) => self.decline("polymorphic variants"),
            ("lazy", _) => {
                let forced = self.keyword().and_then(|_| self.nested(Self::simple_pattern))?;
                Ok(self.core(&Form::Lazy, &[forced], start))
            }
            ("[%" | "{%", _) => self.decline("extension nodes"),
            ("_" | "(" | "[" | "[|" | "{", _) => self.bracketed_pattern(),
            _ => Err(self.expected("a pattern")),
        }
    }

    fn bracketed_pattern(&mut self) -> Result<Node<'a>> {
        let opening = self.advance();
        let (form, parts): (&Form, Vec<Node<'a>>) = match opening.text {
            "[" => (&Form::List, self.until(";", "]", Self::pattern)?),
            "[|" => (&Form::Array, self.until(";", "|]", Self::pattern)?),
            "{" => return self.record_pattern(opening.span),
            "(" => {
                let mut pattern = self.pattern()?;
                if self.eat(":") {
                    let ty = self.ty()?;
                    pattern = self.annotated(pattern, ty, pattern.span);
                }
                self.expect(")")?;
                return Ok(Node { span: self.since(opening.span), ..pattern });
            }
            _ => (&Form::Any, Vec::new()),
        };
        Ok(self.core(form, &parts, opening.span))
    }

    fn range(&mut self, low: Node<'a>) -> Result<Node<'a>> {
        if !self.eat("..") {
            return Ok(low);
        }
        match (low.kind, self.literal()?.map(|high| high.kind)) {
            (
                NodeKind::Core(&Form::Literal(Literal::Char(from))),
                Some(NodeKind::Core(&Form::Literal(Literal::Char(to)))),
            ) => Ok(self.core(
                self.arena.alloc(Form::Range(from.min(to), from.max(to))),
                &[],
                low.span,
            )),
            _ => Err(Diagnostic::ill_typed(self.since(low.span), "only characters have ranges")),
        }
    }

    fn record_pattern(&mut self, start: Span) -> Result<Node<'a>> {
        let mut fields: Vec<(Path<'a>, Node<'a>)> = vec![self.record_field(Self::pattern)?];
        while self.eat(";") && !self.at("}") {
            if self.eat("_") {
                self.eat(";");
                break;
            }
            fields.push(self.record_field(Self::pattern)?);
        }
        self.expect("}")?;
        let (names, parts): (Vec<Path<'a>>, Vec<Node<'a>>) = fields.into_iter().unzip();
        Ok(self.node(NodeKind::Record(self.keep(&names)), &parts, start))
    }
}
