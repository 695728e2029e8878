//! Writes a file. `types` and `terms` are common to the provers, which differ there only in their
//! `notation`. Each prover has a file of its own for definitions, proofs and helpers.

mod agda;
mod coq;
mod helpers;
mod lean;
mod names;
mod notation;
mod proof_terms;
mod terms;
mod types;

use super::contents::Contents;
use super::dialect::Dialect;
use helpers::Helper;
use names::Scope;
use notation::Notation;
use pretty::{Arena, DocAllocator, DocBuilder};
use std::collections::BTreeSet;
use std::fmt;
use typecert_certs::witness::{MAX_TEXT, too_long};
use typecert_syntax::{Diagnostic, Result};

const LINE_WIDTH: usize = 100;

/// The most types, terms and steps in a file.
const MAX_NODES: usize = 4_000_000;

/// `stem` is the name of the file without its extension.
pub(super) fn file(contents: &Contents, dialect: Dialect, stem: &str) -> Result<String> {
    let arena = Arena::new();
    let notation = Notation::of(dialect);
    let mut printer = Printer {
        arena: &arena,
        dialect,
        notation,
        scope: Scope::new(notation.reserved),
        helpers: BTreeSet::new(),
        nodes: 0,
    };
    for parameter in &contents.parameters {
        printer.scope.enter(parameter);
    }
    let paragraphs = match dialect {
        Dialect::Coq => printer.coq_file(contents)?,
        Dialect::Agda => printer.agda_file(contents, stem)?,
        Dialect::Lean => printer.lean_file(contents, stem)?,
    };
    Ok(paragraphs.join("\n\n") + "\n")
}

/// Text, with the places where its lines may break.
type Layout<'p> = DocBuilder<'p, Arena<'p>>;

/// How tightly a phrase holds together. One that is looser than its place asks gets parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Any,
    Product,
    Application,
    Atom,
}

struct Phrase<'p> {
    layout: Layout<'p>,
    level: Level,
}

impl<'p> Phrase<'p> {
    /// The phrase in a place that asks for at least this level.
    fn at(self, least: Level) -> Layout<'p> {
        if self.level < least { self.layout.nest(1).parens() } else { self.layout }
    }
}

struct Printer<'p> {
    arena: &'p Arena<'p>,
    dialect: Dialect,
    notation: &'static Notation,
    scope: Scope,
    /// Those that the text so far has used.
    helpers: BTreeSet<Helper>,
    nodes: usize,
}

impl<'p> Printer<'p> {
    fn count_nodes(&mut self, count: usize) -> Result<()> {
        self.nodes += count;
        if self.nodes > MAX_NODES {
            let millions = MAX_NODES / 1_000_000;
            let message = format!("a file for a prover may have at most {millions} million nodes");
            return Err(Diagnostic::limit(message));
        }
        Ok(())
    }

    /// Prints something, and says whether that itself used a helper.
    fn watching<Printed>(
        &mut self,
        helper: Helper,
        print: impl FnOnce(&mut Self) -> Result<Printed>,
    ) -> Result<(Printed, bool)> {
        let was_used = self.helpers.remove(&helper);
        let printed = print(self)?;
        let is_used = self.helpers.contains(&helper);
        if was_used {
            self.helpers.insert(helper);
        }
        Ok((printed, is_used))
    }

    fn text(&self, text: impl Into<String>) -> Layout<'p> {
        self.arena.text(text.into())
    }

    fn atom(&self, text: impl Into<String>) -> Phrase<'p> {
        Phrase { layout: self.text(text), level: Level::Atom }
    }

    /// As many on each line as will fit.
    fn filled(&self, words: impl IntoIterator<Item = Layout<'p>>) -> Layout<'p> {
        self.arena.intersperse(words, self.arena.softline())
    }

    /// All on one line, or else one on each, with all but the first indented.
    fn hanging(&self, indent: isize, parts: impl IntoIterator<Item = Layout<'p>>) -> Layout<'p> {
        self.arena.intersperse(parts, self.arena.line()).nest(indent).group()
    }

    /// All on one line, or else one on each, with the separator at its end.
    fn separated(&self, parts: Vec<Layout<'p>>, separator: &'static str) -> Layout<'p> {
        self.arena.intersperse(parts, self.text(separator) + self.arena.line()).group()
    }

    fn applied(&self, function: Phrase<'p>, arguments: Vec<Phrase<'p>>) -> Phrase<'p> {
        if arguments.is_empty() {
            return function;
        }
        let mut parts = vec![function.at(Level::Application)];
        parts.extend(arguments.into_iter().map(|argument| argument.at(Level::Atom)));
        Phrase { layout: self.hanging(2, parts), level: Level::Application }
    }

    /// `names : ty`, without brackets.
    fn annotated(&self, names: Vec<String>, ty: Layout<'p>) -> Layout<'p> {
        let names = self.filled(names.into_iter().map(|name| self.text(name)));
        (names + " : " + ty).nest(2)
    }

    /// A heading, and under it an indented body.
    fn block(&self, heading: Layout<'p>, body: Layout<'p>) -> Layout<'p> {
        heading + (self.arena.hardline() + body).nest(2)
    }
}

fn render(layout: &Layout) -> Result<String> {
    let mut text = BoundedText(String::new());
    layout.render_fmt(LINE_WIDTH, &mut text).map_err(|_| too_long())?;
    Ok(text.0)
}

/// Indentation can make a text much longer than its nodes are many.
struct BoundedText(String);

impl fmt::Write for BoundedText {
    fn write_str(&mut self, more: &str) -> fmt::Result {
        self.0.push_str(more);
        if self.0.len() > MAX_TEXT { Err(fmt::Error) } else { Ok(()) }
    }
}
