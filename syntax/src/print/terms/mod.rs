//! Terms, with the fewest parentheses that keep their meaning.

mod forms;
mod levels;
mod modules;

use super::limits::{MAX_PRINTED, abridge, within_limit};
use super::names::Names;
use super::spelling::{literal, quoted};
use super::types::{Level, Types};
use crate::{Result, Span, deeper, next_id};
use levels::OPEN;
use typecert_kernel::{Form, Literal, MemberId, Program, Term, TermId, TypeId};

/// The most steps by which a line of a listing is indented.
const MAX_INDENT: usize = 20;

impl<'a> Names<'a> {
    /// All of a term on one line, unless it is too long to print.
    pub fn term(&'a self, term: TermId) -> Result<String> {
        within_limit(self.term_up_to(term, MAX_PRINTED))
    }

    /// At most about `width` bytes of a term.
    pub fn brief_term(&'a self, term: TermId, width: usize) -> String {
        abridge(self.term_up_to(term, width), width)
    }

    /// Terms laid out over lines, and the place of each of their parts.
    pub fn listing(
        &'a self,
        terms: impl Iterator<Item = TermId>,
    ) -> Result<(String, Vec<(TermId, Span)>)> {
        let mut printer = Printer::new(self, Layout::Listing, MAX_PRINTED);
        for term in terms {
            // Each term names its type variables afresh.
            printer.types = self.types();
            printer.term(term, OPEN);
            printer.out.push_str("\n\n");
        }
        Ok((within_limit(printer.out)?, printer.spans))
    }

    fn term_up_to(&'a self, term: TermId, limit: usize) -> String {
        let mut printer = Printer::new(self, Layout::OneLine, limit);
        printer.term(term, OPEN);
        printer.out
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    OneLine,
    /// With line breaks, and with a record of where each term is.
    Listing,
}

struct Printer<'a> {
    names: &'a Names<'a>,
    types: Types<'a, Program>,
    layout: Layout,
    out: String,
    /// Printing stops soon after `out` has more bytes than this.
    limit: usize,
    /// In a listing, where each term is.
    spans: Vec<(TermId, Span)>,
    /// How many definitions and cases are around the term that is being written.
    indent: usize,
    /// How many terms are around it.
    depth: usize,
}

impl<'a> Printer<'a> {
    fn new(names: &'a Names<'a>, layout: Layout, limit: usize) -> Printer<'a> {
        Printer {
            names,
            types: names.types(),
            layout,
            out: String::new(),
            limit,
            spans: Vec::new(),
            indent: 0,
            depth: 0,
        }
    }

    fn is_full(&self) -> bool {
        self.out.len() > self.limit
    }

    /// Writes a term, in parentheses if it binds less tightly than its place asks.
    fn term(&mut self, id: TermId, place: u8) {
        if self.is_full() {
            return;
        }
        let needs_parentheses = self.level(self.node(id)) < place;
        if needs_parentheses {
            self.out.push('(');
        }
        self.nested(id, |printer| deeper(|| printer.bare(id)));
        if needs_parentheses {
            self.out.push(')');
        }
    }

    /// Runs `write` one level further in, and records what it wrote as the place of a term.
    fn nested(&mut self, id: TermId, write: impl FnOnce(&mut Self)) {
        let start = next_id(self.out.as_bytes());
        let outer_indent = self.indent;
        if matches!(self.node(id).form, Form::Define { .. } | Form::Case) {
            self.indent += 1;
        }
        self.depth += 1;
        // A term that nests to the left prints nothing on the way down, so the length cannot stop it.
        if self.depth > self.limit {
            self.out.push_str("...");
        } else {
            write(self);
        }
        self.depth -= 1;
        self.indent = outer_indent;
        if self.layout == Layout::Listing {
            let end = next_id(self.out.as_bytes());
            self.spans.push((id, Span { start, end }));
        }
    }

    /// Writes a text, and then a term in a place of some level.
    fn part(&mut self, before: &str, part: TermId, place: u8) {
        if !self.is_full() {
            self.out.push_str(before);
            self.term(part, place);
        }
    }

    /// Writes each part as `part` does, with the text and the level at its position in `places`.
    /// The last of those serves for any further parts.
    fn parts(&mut self, parts: &[TermId], places: &[(&str, u8)]) {
        for (position, &part) in parts.iter().enumerate() {
            if self.is_full() {
                return;
            }
            let (before, place) = places[position.min(places.len() - 1)];
            self.out.push_str(before);
            self.term(part, place);
        }
    }

    /// A space, or in a listing a new line.
    fn gap(&self) -> String {
        match self.layout {
            Layout::OneLine => " ".into(),
            Layout::Listing => format!("\n{}", "  ".repeat(self.indent.min(MAX_INDENT))),
        }
    }

    fn node(&self, term: TermId) -> Term<'a> {
        self.names.program.term(term)
    }

    fn type_text(&mut self, ty: TypeId) -> String {
        self.types.at(ty, Level::Any, self.limit)
    }

    fn member_name(&self, id: MemberId) -> &'a str {
        self.names.text(self.names.program.members[id.index()].name)
    }

    /// A variable's or an assumed value's name, as a program with `Stdlib` open would write it.
    fn name_of(&self, term: TermId) -> Option<&'a str> {
        match *self.node(term).form {
            Form::Variable(name) => Some(self.names.text(name)),
            Form::Assumed(id) => {
                let name = self.names.text(self.names.program.assumptions[id.index()].name);
                let short = name.strip_prefix("Stdlib.").filter(|short| !short.is_empty());
                Some(short.unwrap_or(name))
            }
            _ => None,
        }
    }

    fn literal_text(&self, written: &Literal) -> String {
        match written {
            Literal::Float(spelling) => {
                // A certificate may spell a float in any way, even as other syntax.
                let text = self.names.text(*spelling);
                let is_numeric = |byte: u8| byte.is_ascii_hexdigit() || b"xXpP.+-".contains(&byte);
                if text.bytes().all(is_numeric) { text.into() } else { quoted(text.as_bytes()) }
            }
            Literal::String(bytes) => {
                let enough = bytes.len().min(self.limit + 1);
                quoted(&bytes[..enough])
            }
            _ => literal(written),
        }
    }
}
