//! One recursive-descent parser for programs, interfaces and types. In a program it stops at the
//! first construct that is not supported; in an interface it marks the item and reads on.

mod declarations;
mod expressions;
mod items;
mod labels;
mod modules;
mod operators;
mod patterns;
mod reynolds;
mod second_order;
mod signatures;
mod simple;
mod types;

use crate::ast::{Item, Node, NodeKind, Path, Type};
use crate::lexer::{Kind, Token, tokens};
use crate::{Bump, Diagnostic, Result, Source, Span, deeper, literals, systems};
use typecert_kernel::{Form, System};

/// How deeply brackets, `let`s and operators may nest.
pub(crate) const MAX_NESTING: u32 = 120_000;
/// How many variables one quantifier may bind.
const MAX_BINDERS: usize = 1000;

pub(crate) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::limit(format!("syntax may nest at most {MAX_NESTING} deep")).at(span)
}

struct Parser<'a> {
    arena: &'a Bump,
    tokens: Vec<Token<'a>>,
    next: usize,
    nesting: u32,
    system: System,
    latin1: bool,
    /// Between the branches of `choose` or `case`, where a comma ends even a `fun`.
    commas_separate: bool,
    /// The one token at which a quantifier may start in OCaml, or none if any may.
    scheme_at: Option<usize>,
}

/// A program, and its system: `chosen` if there is one, or else the one that the file names.
pub fn program<'a>(
    arena: &'a Bump,
    source: &'a Source,
    chosen: Option<System>,
) -> Result<(System, &'a [Item<'a>])> {
    parse(arena, source, |parser| {
        parser.choose_system(chosen)?;
        Ok((parser.system, parser.structure()?))
    })
}

/// The system that `program` would return.
pub fn system(source: &Source, chosen: Option<System>) -> Result<System> {
    parse(&Bump::new(), source, |parser| {
        parser.choose_system(chosen)?;
        parser.next = parser.tokens.len() - 1;
        Ok(parser.system)
    })
}

pub fn interface<'a>(
    arena: &'a Bump,
    source: &'a Source,
    system: System,
) -> Result<&'a [Item<'a>]> {
    parse(arena, source, |parser| {
        parser.system = system;
        parser.signature()
    })
}

/// A text that is one type.
pub fn lone_type<'a>(arena: &'a Bump, source: &'a Source, system: System) -> Result<Type<'a>> {
    parse(arena, source, |parser| {
        (parser.system, parser.scheme_at) = (system, None);
        parser.ty()
    })
}

fn parse<'a, T>(
    arena: &'a Bump,
    source: &'a Source,
    whole: impl FnOnce(&mut Parser<'a>) -> Result<T>,
) -> Result<T> {
    let parsed = tokens(source.text()).and_then(|tokens| {
        let latin1 = source.was_latin1();
        let mut parser = Parser {
            arena,
            tokens,
            next: 0,
            nesting: 0,
            system: System::Ocaml,
            latin1,
            commas_separate: false,
            scheme_at: Some(usize::MAX),
        };
        let parsed = whole(&mut parser)?;
        if parser.peek().kind == Kind::End {
            Ok(parsed)
        } else {
            Err(parser.expected("the end of the input"))
        }
    });
    parsed.map_err(|error| error.within(source))
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.next]
    }

    fn ahead(&self, distance: usize) -> Token<'a> {
        self.tokens[(self.next + distance).min(self.tokens.len() - 1)]
    }

    fn at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.next += usize::from(token.kind != Kind::End);
        token
    }

    fn eat(&mut self, text: &str) -> bool {
        self.at(text) && self.advance().kind != Kind::End
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn take(&mut self, kind: Kind, what: &str) -> Result<&'a str> {
        if self.peek().kind == kind { Ok(self.advance().text) } else { Err(self.expected(what)) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let token = self.peek();
        let found = match token.kind {
            Kind::End => "the end of the input".into(),
            Kind::String => "a string".into(),
            _ => format!("`{}`", token.text.chars().take(40).collect::<String>()),
        };
        Diagnostic::syntax(token.span, format!("expected {what}, found {found}"))
    }

    fn decline<T>(&self, what: &str) -> Result<T> {
        Err(Diagnostic::unsupported(self.peek().span, what))
    }

    /// From `start` to the last token read.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.next.saturating_sub(1)].span)
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting == MAX_NESTING {
            return Err(too_deep(self.peek().span));
        }
        self.nesting += 1;
        let parsed = deeper(|| inner(self));
        self.nesting -= 1;
        parsed
    }

    fn may_bind(&self, count: usize) -> Result<()> {
        if count < MAX_BINDERS {
            Ok(())
        } else {
            Err(Diagnostic::limit(format!(
                "one quantifier may bind at most {MAX_BINDERS} variables"
            ))
            .at(self.peek().span))
        }
    }

    /// One or more, between separators.
    fn separated<T>(
        &mut self,
        separator: &str,
        mut one: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut all = vec![one(self)?];
        while self.eat(separator) {
            all.push(one(self)?);
        }
        Ok(all)
    }

    /// Any number, up to and with `close`. A separator may also follow the last.
    fn until<T>(
        &mut self,
        separator: &str,
        close: &str,
        mut one: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut all = Vec::new();
        while !self.at(close) {
            all.push(one(self)?);
            if !self.eat(separator) {
                break;
            }
        }
        self.expect(close).map(|()| all)
    }

    fn keep<T: Copy>(&self, all: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(all)
    }

    fn node(&self, kind: NodeKind<'a>, parts: &[Node<'a>], start: Span) -> Node<'a> {
        Node { kind, parts: self.keep(parts), span: self.since(start) }
    }

    fn core(&self, form: &'a Form, parts: &[Node<'a>], start: Span) -> Node<'a> {
        self.node(NodeKind::Core(form), parts, start)
    }

    fn plain_path(&self, name: &'a str, span: Span) -> &'a Path<'a> {
        self.arena.alloc(Path { modules: &[], name, span })
    }

    fn variable(&self, name: &'a str, span: Span) -> Node<'a> {
        Node { kind: NodeKind::Value(self.plain_path(name, span)), parts: &[], span }
    }

    fn annotated(&self, node: Node<'a>, ty: Type<'a>, start: Span) -> Node<'a> {
        self.node(NodeKind::Annotate(self.arena.alloc(ty)), &[node], start)
    }

    /// The leading `M.N.` of a path.
    fn modules(&mut self) -> &'a [&'a str] {
        let mut modules = Vec::new();
        while self.peek().kind == Kind::Upper && self.ahead(1).text == "." {
            modules.push(self.advance().text);
            self.advance();
        }
        self.keep(&modules)
    }

    fn path(&mut self, last: Kind, what: &str) -> Result<Path<'a>> {
        let (start, modules) = (self.peek().span, self.modules());
        Ok(Path { modules, name: self.take(last, what)?, span: self.since(start) })
    }

    fn string(&mut self) -> Result<&'a [u8]> {
        let span = self.peek().span;
        let bytes = literals::string(self.take(Kind::String, "a string")?, span)?;
        Ok(self.keep(&bytes))
    }

    /// Skips from an opening bracket to its partner.
    fn skip_brackets(&mut self) -> Result<()> {
        let (opening, mut depth) = (self.peek(), 0_usize);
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

    /// Reads the attributes that start with `opening`, and returns their names.
    fn attributes(&mut self, opening: &str) -> Result<Vec<&'a str>> {
        let mut names = Vec::new();
        while self.at(opening) {
            let qualified = self.ahead(1).text == "ocaml" && self.ahead(2).text == ".";
            let position = if qualified { 3 } else { 1 };
            let (name, next) = (self.ahead(position).text, self.ahead(position + 1).text);
            if matches!(name, "unboxed" | "untagged" | "noalloc") && !matches!(next, "]" | ".") {
                return self.decline("a payload on `unboxed`, `untagged` or `noalloc`");
            }
            names.extend((next != ".").then_some(name));
            self.skip_brackets()?;
        }
        Ok(names)
    }

    /// A keyword, with the attributes that may follow it.
    fn keyword(&mut self) -> Result<Span> {
        let span = self.advance().span;
        if self.at("%") {
            return self.decline("extension nodes");
        }
        self.attributes("[@").map(|_| span)
    }

    fn choose_system(&mut self, chosen: Option<System>) -> Result<()> {
        let mut system = chosen;
        while self.at("[@@@") {
            if self.ahead(1).text != "system" {
                self.skip_brackets()?;
                continue;
            }
            self.next += 2;
            let (span, name) = (self.peek().span, self.string()?);
            self.expect("]")?;
            if chosen.is_none() {
                system = Some(
                    systems::parse(&String::from_utf8_lossy(name))
                        .map_err(|error| error.at(span))?,
                );
            }
        }
        self.system = system.unwrap_or_default();
        if self.system.is_pure() {
            self.retokenise_for_reynolds();
        }
        Ok(())
    }
}
