//! The syntax that the pure systems add for Reynolds's base language.

use super::Parser;
use crate::ast::Node;
use crate::lexer::{Kind, Token};
use crate::{Diagnostic, Result, Span};
use typecert_kernel::{Form, System};

/// The most components that `e.k` and `inject k of n` may ask for.
const MAX_WIDTH: u32 = 100_000;

impl<'a> Parser<'a> {
    fn is_added_keyword(&self, word: &str) -> bool {
        match word {
            "inject" | "choose" | "case" => true,
            "pack" | "unpack" | "lettype" | "lettran" => self.system.is_impredicative(),
            "newtype" => self.system == System::RankN,
            _ => false,
        }
    }

    /// Makes keywords of the added words, and reads the `1.2` of `e.1.2` as two positions.
    pub(super) fn retokenise_for_reynolds(&mut self) {
        let mut tokens: Vec<Token<'a>> = Vec::with_capacity(self.tokens.len());
        for &token in &self.tokens {
            let after_dot = tokens.last().is_some_and(|last| last.text == ".");
            match (token.kind, token.text.split_once('.')) {
                (Kind::Lower, _) if self.is_added_keyword(token.text) => {
                    tokens.push(Token { kind: Kind::Keyword, ..token });
                }
                (Kind::Float, Some((first, second))) if after_dot => {
                    let second_kind = if second.starts_with(|c: char| c.is_ascii_digit()) {
                        Kind::Int
                    } else {
                        Kind::Lower
                    };
                    let pieces = [(Kind::Int, first), (Kind::Symbol, "."), (second_kind, second)];
                    let pieces = pieces.into_iter().filter(|(_, text)| !text.is_empty());
                    tokens.extend(pieces.map(|(kind, text)| Token {
                        kind,
                        text,
                        span: token.span,
                    }));
                }
                _ => tokens.push(token),
            }
        }
        self.tokens = tokens;
    }

    pub(super) fn at_reynolds_form(&self) -> bool {
        self.peek().kind == Kind::Keyword && self.is_added_keyword(self.peek().text)
    }

    fn position(&mut self) -> Result<u32> {
        let (span, digits) = (self.peek().span, self.take(Kind::Int, "a position")?);
        match digits.parse::<u32>() {
            Ok(0) => Err(Diagnostic::ill_typed(span, "positions count from 1")),
            Ok(position) if position <= MAX_WIDTH => Ok(position),
            _ => {
                Err(Diagnostic::limit(format!("a position is a decimal number up to {MAX_WIDTH}"))
                    .at(span))
            }
        }
    }

    pub(super) fn projection(&mut self, tuple: Node<'a>) -> Result<Node<'a>> {
        let form = self.arena.alloc(Form::Project(self.position()?));
        Ok(self.core(form, &[tuple], tuple.span))
    }

    fn branches(
        &mut self,
        form: &'a Form,
        mut parts: Vec<Node<'a>>,
        start: Span,
    ) -> Result<Node<'a>> {
        self.expect("(")?;
        let outer = std::mem::replace(&mut self.commas_separate, true);
        parts.extend(self.until(",", ")", Self::expression)?);
        self.commas_separate = outer;
        Ok(self.core(form, &parts, start))
    }

    pub(super) fn reynolds_form(&mut self) -> Result<Node<'a>> {
        let keyword = self.advance();
        let form = match keyword.text {
            "pack" => return self.pack(keyword.span),
            "unpack" => return self.unpack(keyword.span),
            "lettype" | "lettran" => return self.type_definition_in(keyword),
            "newtype" => {
                return Err(Diagnostic::unsupported(
                    keyword.span,
                    "`newtype` inside an expression",
                ));
            }
            "choose" => self.branches(&Form::Choose, Vec::new(), keyword.span)?,
            "case" => {
                let selector = self.expression()?;
                self.expect("of")?;
                self.branches(&Form::Switch, vec![selector], keyword.span)?
            }
            _ => {
                let position = self.position()?;
                self.expect("of")?;
                let (width, value) = (self.position()?, self.simple()?);
                self.core(
                    self.arena.alloc(Form::Inject { position, width }),
                    &[value],
                    keyword.span,
                )
            }
        };
        self.arguments(form, keyword.span)
    }
}
