//! Patterns, from the loosest construct to the tightest.

use super::Parser;
use super::second_order::bound_type_name;
use super::tuples::Components;
use crate::ast::{Node, NodeKind};
use crate::lexer::Kind;
use crate::release::Feature;
use crate::{Diagnostic, Result, Span};
use typecert_kernel::{Form, Literal};

/// How tightly a pattern's construct binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    /// `p as x`
    Alias,
    /// `p | q`
    Or,
    /// `p, q`
    Comma,
    /// `p :: q`
    Cons,
    /// `Some p`
    Apply,
}

impl<'a> Parser<'a> {
    pub(super) fn pattern(&mut self) -> Result<Node<'a>> {
        self.pattern_above(Level::Alias)
    }

    /// A pattern that stops before any operator whose level is below `least`.
    fn pattern_above(&mut self, least: Level) -> Result<Node<'a>> {
        self.nested(|parser| {
            let start = parser.peek().span;
            let mut left = if least <= Level::Comma && parser.at_component_label() {
                let first = parser.labelled_component(Components::Patterns)?;
                parser.tuple_pattern(first, start)?
            } else {
                parser.applied_pattern()?
            };
            loop {
                parser.attributes("[@")?;
                left = match parser.peek().text {
                    "as" if least <= Level::Alias => {
                        parser.advance();
                        let name = parser.value_name()?;
                        parser.node(NodeKind::Alias(name), &[left], start)
                    }
                    "|" if least <= Level::Or => {
                        let alternatives = parser.further_patterns(left, "|", Level::Comma)?;
                        parser.core(&Form::Or, &alternatives, start)
                    }
                    "," if least <= Level::Comma => parser.tuple_pattern(left, start)?,
                    "::" if least <= Level::Cons => {
                        let operator = parser.advance();
                        let tail = parser.pattern_above(Level::Cons)?;
                        parser.cons(left, operator, tail, start)
                    }
                    _ => return Ok(left),
                };
            }
        })
    }

    /// The commas and components after a tuple's `first`.
    fn tuple_pattern(&mut self, first: Node<'a>, start: Span) -> Result<Node<'a>> {
        self.tuple(first, start, Components::Patterns, |parser| parser.pattern_above(Level::Cons))
    }

    /// After the keyword of `effect p, k`.
    fn effect_pattern(&mut self, start: Span) -> Result<Node<'a>> {
        let effect = self.pattern_above(Level::Apply)?;
        self.expect(",")?;
        let continuation = self.simple_pattern()?;
        if !matches!(continuation.kind, NodeKind::Value(_)) && !continuation.is(&Form::Any) {
            let message = "a continuation is matched by a variable or `_`";
            return Err(Diagnostic::ill_typed(continuation.span, message));
        }
        Ok(self.core(&Form::Effect, &[effect, continuation], start))
    }

    /// The pattern `first`, and those that follow it, each after a separator.
    fn further_patterns(
        &mut self,
        first: Node<'a>,
        separator: &str,
        least: Level,
    ) -> Result<Vec<Node<'a>>> {
        let mut patterns = vec![first];
        while self.eat(separator) {
            patterns.push(self.pattern_above(least)?);
        }
        Ok(patterns)
    }

    /// `Some p`, `exception p`, or a simple pattern.
    fn applied_pattern(&mut self) -> Result<Node<'a>> {
        let first_token = self.next;
        let start = self.peek().span;
        if self.at("exception") {
            self.keyword()?;
            let caught = self.pattern_above(Level::Apply)?;
            return Ok(self.core(&Form::Exception, &[caught], start));
        }
        if self.at("effect") && !self.system.is_pure() {
            let is_keyword = self.advance().kind == Kind::Keyword;
            if is_keyword {
                return self.effect_pattern(start);
            }
            // No pattern follows a variable, so this is meant as a handler.
            if self.at_pattern() {
                self.release.require(Feature::Effects, start)?;
            }
            self.next = first_token;
        }
        let head = self.simple_pattern()?;
        if self.was_bare_constructor(&head, first_token) && self.at_pattern() {
            let names_types =
                self.at_pair("(", "type") && matches!(head.kind, NodeKind::Construct(_));
            let argument = if names_types {
                self.naming_pattern()?
            } else {
                self.pattern_above(Level::Apply)?
            };
            return Ok(self.node(head.kind, &[argument], start));
        }
        Ok(head)
    }

    /// The `(type a b) (p : t)` after a constructor.
    fn naming_pattern(&mut self) -> Result<Node<'a>> {
        let start = self.advance().span;
        let names: Vec<&str> = self.local_types(")")?.iter().filter_map(bound_type_name).collect();
        let argument = self.simple_pattern()?;
        let NodeKind::Annotate(ty) = argument.kind else {
            let message = "a pattern that names existential types needs an annotation";
            return Err(Diagnostic::ill_typed(argument.span, message));
        };
        Ok(self.node(NodeKind::Naming(self.keep(&names), ty), argument.parts, start))
    }

    /// Whether a simple pattern, or a parameter of any other sort, is next.
    pub(super) fn at_pattern(&self) -> bool {
        let token = self.peek();
        match token.kind {
            Kind::Symbol | Kind::Keyword => match token.text {
                "_" | "(" | "[" | "[|" | "{" | "true" | "false" | "-" | "+" | "`" | "lazy" => true,
                // These start a labelled parameter, a type parameter, or what is declined.
                "~" | "?" | "#" | "[%" | "{%" => true,
                _ => false,
            },
            Kind::End | Kind::Binder | Kind::Indexer => false,
            _ => true,
        }
    }

    /// A pattern that can be a parameter as it stands.
    pub(super) fn simple_pattern(&mut self) -> Result<Node<'a>> {
        let start = self.peek().span;
        if self.at_value_name() {
            let name = self.value_name()?;
            return Ok(self.variable(name, self.since(start)));
        }
        let modules = self.modules();
        if let Some(name) = self.constructor_name() {
            return Ok(self.constructor(modules, name, start));
        }
        if !modules.is_empty() {
            return self.opened_pattern(modules, start);
        }
        if let Some(literal) = self.literal()? {
            return self.literal_or_range(literal);
        }
        match self.peek().text {
            "_" => {
                self.advance();
                Ok(self.core(&Form::Any, &[], start))
            }
            "-" | "+" if matches!(self.ahead(1).kind, Kind::Int | Kind::Float) => {
                let sign = self.advance();
                let number = self.simple_pattern()?;
                Ok(self.signed(sign, number))
            }
            "(" => self.parenthesised_pattern(),
            "[" => self.element_patterns(&Form::List, "]"),
            "[|" => self.element_patterns(&Form::Array, "|]"),
            "{" => {
                self.advance();
                self.record_pattern(start)
            }
            "lazy" => {
                self.keyword()?;
                let forced = self.nested(Self::simple_pattern)?;
                Ok(self.core(&Form::Lazy, &[forced], start))
            }
            "`" => self.bare_tag(),
            "#" if self.system.is_pure() => self.decline("polymorphic variants, in a pure system"),
            "#" => {
                self.advance();
                let path = self.type_path()?;
                Ok(self.node(NodeKind::Tags(path), &[], start))
            }
            "[%" | "{%" => self.refuse_extension(),
            _ => Err(self.expected("a pattern")),
        }
    }

    /// After the modules of `M.(p)`, `M.[p]`, `M.[|p|]` or `M.{ x = p }`.
    fn opened_pattern(&mut self, modules: &'a [&'a str], start: Span) -> Result<Node<'a>> {
        if !matches!(self.peek().text, "(" | "[" | "[|" | "{") {
            return Err(self.expected("a constructor"));
        }
        let pattern = self.nested(Self::simple_pattern)?;
        Ok(self.opened(modules, pattern, start))
    }

    /// `(p)` or `(p : t)`. Its span includes the parentheses.
    fn parenthesised_pattern(&mut self) -> Result<Node<'a>> {
        if self.ahead(1).text == "module" {
            return self.package_pattern();
        }
        let start = self.advance().span;
        let pattern = self.pattern()?;
        let pattern = self.with_any_annotation(pattern, pattern.span)?;
        self.expect(")")?;
        Ok(Node { span: self.since(start), ..pattern })
    }

    /// `[p1; p2]` or `[|p1; p2|]`
    fn element_patterns(&mut self, form: &'a Form, close: &str) -> Result<Node<'a>> {
        let start = self.advance().span;
        let elements = self.until(";", close, Self::pattern)?;
        Ok(self.core(form, &elements, start))
    }

    /// After a literal, which may be the `first` of a range `'a' .. 'z'`. The two ends of a range
    /// may come in either order.
    fn literal_or_range(&mut self, first: Node<'a>) -> Result<Node<'a>> {
        if !self.eat("..") {
            return Ok(first);
        }
        let second = self.literal()?;
        let (Some(from), Some(to)) = (character_of(first), second.and_then(character_of)) else {
            let span = self.since(first.span);
            return Err(Diagnostic::ill_typed(span, "only characters have ranges"));
        };
        let form = self.arena.alloc(Form::Range(from.min(to), from.max(to)));
        Ok(self.core(form, &[], first.span))
    }
}

/// The code of a literal that is a character.
fn character_of(literal: Node) -> Option<u8> {
    match literal.kind {
        NodeKind::Core(&Form::Literal(Literal::Char(code))) => Some(code),
        _ => None,
    }
}
