//! Operators: their precedence, and their names between parentheses.

use super::Parser;
use crate::Result;
use crate::lexer::{Kind, Token};
use crate::precedence::infix;

impl Token<'_> {
    pub(super) fn is_prefix_operator(&self) -> bool {
        self.kind == Kind::Symbol
            && match self.text.as_bytes() {
                b"!=" | b"~" | b"?" => false,
                text => matches!(text[0], b'!' | b'~' | b'?'),
            }
    }

    pub(super) fn is_hash_operator(&self) -> bool {
        self.kind == Kind::Symbol && self.text.len() > 1 && self.text.starts_with('#')
    }

    pub(super) fn infix(&self) -> Option<(u8, bool)> {
        if matches!(self.kind, Kind::Symbol | Kind::Keyword) { infix(self.text) } else { None }
    }
}

impl<'a> Parser<'a> {
    /// Whether the next tokens are an operator's name, such as `( + )`.
    pub(super) fn at_operator_name(&self) -> bool {
        if !self.at("(") {
            return false;
        }
        let operator = self.ahead(1);
        let is_operator = operator.kind == Kind::Binder
            || operator.is_prefix_operator()
            || operator.is_hash_operator()
            || (operator.infix().is_some() && !matches!(operator.text, "," | "::"));
        operator.kind == Kind::Indexer || (is_operator && self.ahead(2).text == ")")
    }

    pub(super) fn at_value_name(&self) -> bool {
        self.peek().kind == Kind::Lower || self.at_operator_name()
    }

    pub(super) fn value_name(&mut self) -> Result<&'a str> {
        if !self.at_operator_name() {
            return self.take(Kind::Lower, "a value's name");
        }
        self.advance();
        let mut name = String::new();
        if self.peek().kind == Kind::Indexer {
            name.extend([self.advance().text, self.advance().text]);
            while matches!(self.peek().text, ";" | "..") {
                name.push_str(self.advance().text);
            }
            name.push_str(self.advance().text);
            name.push_str(if self.eat("<-") { "<-" } else { "" });
        } else {
            name.push_str(self.advance().text);
        }
        self.expect(")").map(|()| &*self.arena.alloc_str(&name))
    }

    /// A constructor's name, if one is next. `[]`, `()` and `(::)` are names too.
    pub(super) fn constructor_name(&mut self) -> Option<&'a str> {
        let (name, length) = match (self.peek().text, self.ahead(1).text) {
            ("[", "]") => ("[]", 2),
            ("(", ")") => ("()", 2),
            ("(", "::") if self.ahead(2).text == ")" => ("::", 3),
            (name @ ("true" | "false"), _) => (name, 1),
            (name, _) if self.peek().kind == Kind::Upper => (name, 1),
            _ => return None,
        };
        self.next += length;
        Some(name)
    }
}
