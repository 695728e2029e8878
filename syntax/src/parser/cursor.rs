//! Looking at tokens, moving over them, and reporting the one that does not fit.

use super::{MAX_NESTING, Parser, too_deep};
use crate::lexer::{Kind, Token};
use crate::{Diagnostic, Result, Span, deeper};

/// The most characters of a token that a message quotes.
const MAX_QUOTED: usize = 40;

impl<'a> Parser<'a> {
    /// The next token.
    pub(super) fn peek(&self) -> Token<'a> {
        self.tokens[self.next]
    }

    /// The token that is `distance` after the next one, or the end if there are too few.
    pub(super) fn ahead(&self, distance: usize) -> Token<'a> {
        let last = self.tokens.len() - 1;
        self.tokens[last.min(self.next + distance)]
    }

    /// The last token that was read, or the first of all if none was.
    pub(super) fn previous(&self) -> Token<'a> {
        self.tokens[self.next.saturating_sub(1)]
    }

    /// Whether the next token has this text.
    pub(super) fn at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    /// Whether the next two tokens have these texts.
    pub(super) fn at_pair(&self, first: &str, second: &str) -> bool {
        self.at(first) && self.ahead(1).text == second
    }

    /// From `start` to the last token that was read.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.previous().span)
    }

    /// Reads the next token. The end of the input can be read any number of times.
    pub(super) fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        if token.kind != Kind::End {
            self.next += 1;
        }
        token
    }

    /// Passes over tokens that the caller has looked at, none of which is the end.
    pub(super) fn skip(&mut self, count: usize) {
        self.next += count;
    }

    /// Passes over all that is left of the input.
    pub(super) fn skip_to_end(&mut self) {
        self.next = self.tokens.len() - 1;
    }

    /// Reads the next token if it has this text, and tells whether it did.
    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_next = self.at(text);
        if is_next {
            self.advance();
        }
        is_next
    }

    /// Reads the next token, which must have this text.
    pub(super) fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Reads the next token, which must be of this kind. An error would call it `what`.
    pub(super) fn take(&mut self, kind: Kind, what: &str) -> Result<&'a str> {
        if self.peek().kind == kind { Ok(self.advance().text) } else { Err(self.expected(what)) }
    }

    /// The error that the next token is not `what`.
    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let token = self.peek();
        let found = match token.kind {
            Kind::End => "the end of the input".into(),
            Kind::String => "a string".into(),
            _ => format!("`{}`", token.text.chars().take(MAX_QUOTED).collect::<String>()),
        };
        Diagnostic::syntax(token.span, format!("expected {what}, found {found}"))
    }

    /// Fails at the next token, because `what` is not supported.
    pub(super) fn decline<Tree>(&self, what: &str) -> Result<Tree> {
        Err(Diagnostic::unsupported(self.peek().span, what))
    }

    /// Reads something one level deeper. A recursion in the grammar should pass through here, so
    /// that deep input meets a stated limit and not the end of the stack.
    pub(super) fn nested<Tree>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<Tree>,
    ) -> Result<Tree> {
        if self.nesting == MAX_NESTING {
            return Err(too_deep(self.peek().span));
        }
        self.nesting += 1;
        let tree = deeper(|| read(self));
        self.nesting -= 1;
        tree
    }

    /// One element or more, with a separator between each two.
    pub(super) fn separated<Element>(
        &mut self,
        separator: &str,
        mut read: impl FnMut(&mut Self) -> Result<Element>,
    ) -> Result<Vec<Element>> {
        let mut elements = vec![read(self)?];
        while self.eat(separator) {
            elements.push(read(self)?);
        }
        Ok(elements)
    }

    /// Any number of elements, and then `close`. A separator may also follow the last element.
    pub(super) fn until<Element>(
        &mut self,
        separator: &str,
        close: &str,
        mut read: impl FnMut(&mut Self) -> Result<Element>,
    ) -> Result<Vec<Element>> {
        let mut elements = Vec::new();
        while !self.at(close) {
            elements.push(read(self)?);
            if !self.eat(separator) {
                break;
            }
        }
        self.expect(close)?;
        Ok(elements)
    }

    /// Passes over an opening bracket, its partner and all between them. Brackets of every shape
    /// count alike.
    pub(super) fn skip_brackets(&mut self) -> Result<()> {
        let opening = self.peek();
        let mut depth = 0_usize;
        loop {
            let token = self.advance();
            match (token.kind, token.text.as_bytes()) {
                (Kind::Symbol, [b'(' | b'[' | b'{', ..]) => depth += 1,
                (Kind::Symbol, [.., b')' | b']' | b'}']) => depth = depth.saturating_sub(1),
                (Kind::End, _) => {
                    return Err(Diagnostic::syntax(opening.span, "this bracket is never closed"));
                }
                _ => {}
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }
}
