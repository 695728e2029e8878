//! Names and paths, and the operators that are names when they stand between parentheses.

use super::Parser;
use super::spellings::value_spelling;
use crate::Result;
use crate::ast::Path;
use crate::lexer::{Kind, Token};
use crate::precedence::{Precedence, infix};

/// What messages say must follow an operator such as `.%`.
pub(super) const INDEX_BRACKET: &str = "`(`, `[` or `{` after an indexing operator";

impl Token<'_> {
    /// The bracket that closes it, if it is one that may open an index.
    pub(super) fn closing_bracket(&self) -> Option<&'static str> {
        match self.text {
            "(" => Some(")"),
            "[" => Some("]"),
            "{" => Some("}"),
            _ => None,
        }
    }

    /// Whether it is an operator such as `!` or `~-`. A lone `~` or `?` starts a label.
    pub(super) fn is_prefix_operator(&self) -> bool {
        if self.kind != Kind::Symbol {
            return false;
        }
        match self.text.as_bytes() {
            b"!=" | b"~" | b"?" => false,
            text => matches!(text[0], b'!' | b'~' | b'?'),
        }
    }

    /// Whether it is an infix operator such as `##`, which binds tighter than application.
    pub(super) fn is_hash_operator(&self) -> bool {
        self.kind == Kind::Symbol && self.text.len() > 1 && self.text.starts_with('#')
    }

    /// How it binds, if it is an infix operator that is looser than application.
    pub(super) fn precedence(&self) -> Option<Precedence> {
        if matches!(self.kind, Kind::Symbol | Kind::Keyword) { infix(self.text) } else { None }
    }
}

impl<'a> Parser<'a> {
    /// The leading `M.N.` of a path, which may be empty.
    pub(super) fn modules(&mut self) -> &'a [&'a str] {
        let mut modules = Vec::new();
        while self.peek().kind == Kind::Upper && self.ahead(1).text == "." {
            modules.push(self.peek().text);
            self.skip(2);
        }
        self.keep(&modules)
    }

    /// `M.N.name`, where the name must be of the kind `last`. An error would call it `what`.
    pub(super) fn path(&mut self, last: Kind, what: &str) -> Result<Path<'a>> {
        let start = self.peek().span;
        let modules = self.modules();
        let name = self.take(last, what)?;
        Ok(Path { modules, name, span: self.since(start) })
    }

    /// The `Set.Make(String)` of the type `Set.Make(String).t`. Each name and each bracket is added
    /// to `words`.
    pub(super) fn applied_modules(&mut self, words: &mut Vec<&'a str>) -> Result<()> {
        loop {
            words.push(self.take(Kind::Upper, "a module")?);
            while self.eat("(") {
                words.push("(");
                self.nested(|parser| parser.applied_modules(words))?;
                self.expect(")")?;
                words.push(")");
            }
            let module_follows = self.at(".") && self.ahead(1).kind == Kind::Upper;
            if !module_follows {
                return Ok(());
            }
            self.advance();
        }
    }

    /// A name that may start with a small letter or a capital. An error would call it `what`.
    pub(super) fn name_in_either_case(&mut self, what: &str) -> Result<&'a str> {
        match self.peek().kind {
            Kind::Lower | Kind::Upper => Ok(self.advance().text),
            _ => Err(self.expected(what)),
        }
    }

    /// `'a`. The name that is returned includes the quote.
    pub(super) fn type_variable(&mut self) -> Result<&'a str> {
        self.expect("'")?;
        let name = self.name_in_either_case("a type variable's name")?;
        Ok(self.arena.alloc_str(&format!("'{name}")))
    }

    /// `` `Name ``. The name that is returned has no backquote.
    pub(super) fn tag(&mut self) -> Result<&'a str> {
        self.expect("`")?;
        self.name_in_either_case("a tag")
    }

    /// Whether the next tokens are an operator's name, such as `( + )` or `( .%[] )`.
    fn at_operator_name(&self) -> bool {
        if !self.at("(") {
            return false;
        }
        let operator = self.ahead(1);
        if operator.kind == Kind::Indexer {
            return true;
        }
        let is_operator = operator.kind == Kind::Binder
            || operator.is_prefix_operator()
            || operator.is_hash_operator()
            || (operator.precedence().is_some() && !matches!(operator.text, "," | "::"));
        is_operator && self.ahead(2).text == ")"
    }

    pub(super) fn at_value_name(&self) -> bool {
        self.peek().kind == Kind::Lower || self.at_operator_name()
    }

    /// `x` or `( + )`. The name that is returned has no parentheses.
    pub(super) fn value_name(&mut self) -> Result<&'a str> {
        if !self.at_operator_name() {
            return self.take(Kind::Lower, "a value's name").map(value_spelling);
        }
        self.advance();
        let name = match self.peek().kind {
            Kind::Indexer => self.indexing_operator_name()?,
            _ => self.advance().text,
        };
        self.expect(")")?;
        Ok(name)
    }

    /// The tokens of a name such as `.%[]` or `.%{;..}<-`, joined.
    fn indexing_operator_name(&mut self) -> Result<&'a str> {
        let operator = self.advance().text;
        let Some(closing) = self.peek().closing_bracket() else {
            return Err(self.expected(INDEX_BRACKET));
        };
        let opening = self.advance().text;
        let has_several_indices = self.eat(";");
        if has_several_indices {
            self.expect("..")?;
        }
        self.expect(closing)?;
        let dots = if has_several_indices { ";.." } else { "" };
        let arrow = if self.eat("<-") { "<-" } else { "" };
        Ok(self.arena.alloc_str(&[operator, opening, dots, closing, arrow].concat()))
    }

    /// A constructor's name, if one is next. `[]`, `()` and `(::)` are names too.
    pub(super) fn constructor_name(&mut self) -> Option<&'a str> {
        let (name, token_count) = match (self.peek().text, self.ahead(1).text) {
            ("[", "]") => ("[]", 2),
            ("(", ")") => ("()", 2),
            ("(", "::") if self.ahead(2).text == ")" => ("::", 3),
            (name @ ("true" | "false"), _) => (name, 1),
            (name, _) if self.peek().kind == Kind::Upper => (name, 1),
            _ => return None,
        };
        self.skip(token_count);
        Some(name)
    }
}
