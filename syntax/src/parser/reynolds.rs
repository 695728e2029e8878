//! The syntax that the pure systems add for Reynolds's base language: its keywords, and its
//! products and sums, whose components are numbered from 1.

use super::{Comma, Parser};
use crate::ast::Node;
use crate::lexer::{Kind, Token};
use crate::{Diagnostic, Result, Span};
use std::mem;
use typecert_kernel::{Form, System};

/// The most components that `e.k` and `inject k of n` may ask for.
const MAX_WIDTH: u32 = 100_000;

impl<'a> Parser<'a> {
    /// Whether this pure system reserves a word that OCaml does not.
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
            let follows_dot = tokens.last().is_some_and(|last| last.text == ".");
            match token.kind {
                Kind::Lower if self.is_added_keyword(token.text) => {
                    tokens.push(Token { kind: Kind::Keyword, ..token });
                }
                Kind::Float if follows_dot => push_selectors(&mut tokens, token),
                _ => tokens.push(token),
            }
        }
        self.tokens = tokens;
    }

    /// Whether one of the added keywords is next. In OCaml none ever is.
    pub(super) fn at_reynolds_form(&self) -> bool {
        self.peek().kind == Kind::Keyword && self.is_added_keyword(self.peek().text)
    }

    /// An expression that starts with one of the added keywords.
    pub(super) fn reynolds_form(&mut self) -> Result<Node<'a>> {
        if self.at("newtype") {
            return self.decline("`newtype` inside an expression");
        }
        let keyword = self.advance();
        let start = keyword.span;
        let head = match keyword.text {
            "pack" => return self.pack(start),
            "unpack" => return self.unpack(start),
            "lettype" => return self.lettype(start),
            "lettran" => return self.lettran(start),
            // The rest have a clear end, so arguments may follow them.
            "choose" => self.choose(start)?,
            "case" => self.switch(start)?,
            _ => self.injection(start)?,
        };
        self.arguments(head, start)
    }

    /// After the dot of `tuple.k`.
    pub(super) fn projection(&mut self, tuple: Node<'a>) -> Result<Node<'a>> {
        let position = self.position()?;
        let form = self.arena.alloc(Form::Project(position));
        Ok(self.core(form, &[tuple], tuple.span))
    }

    /// After the keyword of `inject k of n e`.
    fn injection(&mut self, start: Span) -> Result<Node<'a>> {
        let position = self.position()?;
        self.expect("of")?;
        let width = self.position()?;
        let value = self.simple()?;
        let form = self.arena.alloc(Form::Inject { position, width });
        Ok(self.core(form, &[value], start))
    }

    /// After the keyword of `choose (e1, e2)`.
    fn choose(&mut self, start: Span) -> Result<Node<'a>> {
        let branches = self.branches()?;
        Ok(self.core(&Form::Choose, &branches, start))
    }

    /// After the keyword of `case e of (e1, e2)`.
    fn switch(&mut self, start: Span) -> Result<Node<'a>> {
        let mut parts = vec![self.expression()?];
        self.expect("of")?;
        parts.extend(self.branches()?);
        Ok(self.core(&Form::Switch, &parts, start))
    }

    /// `(e1, e2)`, with any number of expressions.
    fn branches(&mut self) -> Result<Vec<Node<'a>>> {
        self.expect("(")?;
        let outer_comma = mem::replace(&mut self.comma, Comma::EndsBranch);
        let branches = self.until(",", ")", Self::expression)?;
        self.comma = outer_comma;
        Ok(branches)
    }

    /// A number from 1 to [`MAX_WIDTH`].
    fn position(&mut self) -> Result<u32> {
        let span = self.peek().span;
        let digits = self.take(Kind::Int, "a position")?;
        match digits.parse::<u32>() {
            Ok(0) => Err(Diagnostic::ill_typed(span, "positions count from 1")),
            Ok(position) if position <= MAX_WIDTH => Ok(position),
            _ => {
                let limit = format!("a position is a decimal number up to {MAX_WIDTH}");
                Err(Diagnostic::limit(limit).at(span))
            }
        }
    }
}

/// Adds the tokens that the lexer mistook for one float: the `1.2` of `e.1.2`, the `1.x` of
/// `e.1.x`, or the `1.` of `e.1.(i)`. Each piece has the span of the whole.
fn push_selectors<'a>(tokens: &mut Vec<Token<'a>>, float: Token<'a>) {
    let Some((position, selector)) = float.text.split_once('.') else {
        tokens.push(float);
        return;
    };
    let span = float.span;
    tokens.push(Token { kind: Kind::Int, text: position, span });
    tokens.push(Token { kind: Kind::Symbol, text: ".", span });
    if let Some(first) = selector.chars().next() {
        let kind = if first.is_ascii_digit() { Kind::Int } else { Kind::Lower };
        tokens.push(Token { kind, text: selector, span });
    }
}
