//! One recursive-descent parser for programs, interfaces and types.
//!
//! In a program it stops at the first construct that is not supported. In an interface it marks
//! the item and reads on, so that the rest of a library stays usable.
//!
//! Each file adds the methods for one part of the grammar to the one struct `Parser`. A method
//! that is named after a construct reads it, starting at its first token unless its comment says
//! otherwise. A method whose name starts with `at` only looks, and reads nothing.

// What every part of the grammar uses.
mod attributes;
mod cursor;
mod extension_nodes;
mod names;
mod nodes;
mod spellings;

// Types and their declarations.
mod atomic_types;
mod classes;
mod declarations;
mod rows;
mod types;

// Expressions and patterns.
mod atoms;
mod control;
mod definitions;
mod expressions;
mod functions;
mod labels;
mod patterns;
mod records;
mod simple;
mod tuples;

// Programs.
mod items;
mod modules;

// Interfaces.
mod compiled;
mod module_types;
mod signatures;
mod type_of;

// What the systems other than OCaml add.
mod reynolds;
mod second_order;

use crate::ast::{Item, Type};
use crate::lexer::{Kind, Token, tokens_of_any_release};
use crate::release::Release;
use crate::{Bump, Diagnostic, Result, Source, Span};
use typecert_kernel::System;

/// How deeply brackets, `let`s and operators may nest.
pub(crate) const MAX_NESTING: u32 = 120_000;

/// The error for syntax that nests more deeply than [`MAX_NESTING`].
pub(crate) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::limit(format!("syntax may nest at most {MAX_NESTING} deep")).at(span)
}

/// Which OCaml a text is written in.
#[derive(Clone, Copy, Debug)]
pub struct Language {
    /// The release whose syntax it may use.
    pub release: Release,
    /// The release whose keywords are reserved.
    pub keywords: Release,
}

/// A program, and its system: `chosen` if there is one, or else the one that the file names.
/// `language` is asked once the system is known.
pub fn program<'a>(
    arena: &'a Bump,
    source: &'a Source,
    chosen: Option<System>,
    language: impl FnOnce(System) -> Result<Language>,
) -> Result<(System, &'a [Item<'a>])> {
    parse(arena, source, |parser| {
        parser.choose_system(chosen)?;
        let Language { release, keywords } = language(parser.system)?;
        parser.adopt(release, keywords)?;
        let items = parser.structure()?;
        Ok((parser.system, items))
    })
}

/// The system that [`program`] would return. The program's items are not parsed.
pub fn system(source: &Source, chosen: Option<System>) -> Result<System> {
    parse(&Bump::new(), source, |parser| {
        parser.choose_system(chosen)?;
        parser.skip_to_end();
        Ok(parser.system)
    })
}

/// The items of an interface, which is what an `.mli` file holds. No interface has a handler, so
/// `effect` is a name in all of them.
pub fn interface<'a>(
    arena: &'a Bump,
    source: &'a Source,
    system: System,
    release: Release,
) -> Result<&'a [Item<'a>]> {
    parse(arena, source, |parser| {
        parser.system = system;
        let release = if source.is_compiled() { Release::LAST } else { release };
        parser.adopt(release, Release::FIRST)?;
        parser.signature()
    })
}

/// A text that is one type. It may have quantifiers anywhere, whatever the system, and the syntax
/// of any release.
pub fn lone_type<'a>(arena: &'a Bump, source: &'a Source, system: System) -> Result<Type<'a>> {
    parse(arena, source, |parser| {
        parser.system = system;
        parser.adopt(Release::LAST, Release::FIRST)?;
        parser.quantifiers = Quantifiers::Anywhere;
        parser.ty()
    })
}

/// Reads a source with `read`, which must use up all of its tokens.
fn parse<'a, Tree>(
    arena: &'a Bump,
    source: &'a Source,
    read: impl FnOnce(&mut Parser<'a>) -> Result<Tree>,
) -> Result<Tree> {
    let within_source = |error: Diagnostic| error.within(source);
    let mut parser = Parser::new(arena, source).map_err(within_source)?;
    let tree = read(&mut parser).map_err(within_source)?;
    if parser.peek().kind != Kind::End {
        return Err(within_source(parser.expected("the end of the input")));
    }
    Ok(tree)
}

struct Parser<'a> {
    /// Where the trees are kept.
    arena: &'a Bump,
    /// The whole input. The last token is [`Kind::End`].
    tokens: Vec<Token<'a>>,
    /// The index of the first token that is not yet read. To look far ahead, the parser reads on
    /// and then sets this back.
    next: usize,
    /// How many calls of `nested` are under way.
    nesting: u32,
    /// The system whose syntax is being read.
    system: System,
    /// The release of OCaml whose syntax is being read.
    release: Release,
    /// The file was saved as Latin-1, so `'é'` is one byte.
    is_latin1: bool,
    /// The text was written from a compiled interface.
    is_compiled: bool,
    /// The attributes after the last type that was read, which are a field's if the type is.
    type_attributes: Vec<&'a str>,
    comma: Comma,
    quantifiers: Quantifiers,
}

/// What a comma after an expression means.
#[derive(Clone, Copy, PartialEq)]
enum Comma {
    /// It is the operator that makes a tuple.
    MakesTuple,
    /// It ends a branch of `choose` or `case`, even if the branch is a `fun`.
    EndsBranch,
}

/// Where a type may start with a quantifier. The pure systems ignore this, and allow one anywhere.
#[derive(Clone, Copy, PartialEq)]
enum Quantifiers {
    Nowhere,
    /// Only at the token with this index, which starts the latest type scheme.
    At(usize),
    Anywhere,
}

impl<'a> Parser<'a> {
    /// A parser of OCaml, before the first token of a source.
    fn new(arena: &'a Bump, source: &'a Source) -> Result<Parser<'a>> {
        let mut tokens = tokens_of_any_release(source.text())?;
        if source.is_compiled() {
            compiled::join_roots(&mut tokens, source.text());
        }
        Ok(Parser {
            arena,
            tokens,
            is_compiled: source.is_compiled(),
            next: 0,
            nesting: 0,
            system: System::Ocaml,
            release: Release::FIRST,
            is_latin1: source.was_latin1(),
            type_attributes: Vec::new(),
            comma: Comma::MakesTuple,
            quantifiers: Quantifiers::Nowhere,
        })
    }
}
