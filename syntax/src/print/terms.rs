//! Terms, on one line and with the fewest parentheses that keep their meaning.

use super::names::{literal, split_modules};
use super::types::Level;
use super::{MAX_PRINTED, Names, Types, abridge, quoted, value_name, within_limit};
use crate::precedence::{APPLY, ASSIGN, COMMA, CONS, NEGATE, SIMPLE, infix};
use crate::{Result, Span, deeper, next_id};
use typecert_kernel::{
    Form, Head, Label, Literal, MemberId, Program, Term, TermId, TypeId, builtin,
};

/// The level of `let`, `fun` and `match`, which reach as far right as they can.
const OPEN: u8 = 0;
const SEQUENCE: u8 = 1;
const IF: u8 = 2;

struct Printer<'a> {
    names: &'a Names<'a>,
    types: Types<'a, Program>,
    out: String,
    limit: usize,
    /// In a listing, which has line breaks: where each term is.
    spans: Option<Vec<(TermId, Span)>>,
    indent: usize,
    depth: usize,
}

impl<'a> Names<'a> {
    pub fn term(&'a self, term: TermId) -> Result<String> {
        within_limit(self.term_up_to(term, MAX_PRINTED))
    }

    /// At most about `width` bytes of a term.
    pub fn brief_term(&'a self, term: TermId, width: usize) -> String {
        abridge(self.term_up_to(term, width), width)
    }

    fn printer(&'a self, limit: usize) -> Printer<'a> {
        Printer {
            names: self,
            types: self.types(),
            out: String::new(),
            limit,
            spans: None,
            indent: 0,
            depth: 0,
        }
    }

    /// Terms laid out over lines, and the place of each of their parts.
    pub fn listing(
        &'a self,
        terms: impl Iterator<Item = TermId>,
    ) -> Result<(String, Vec<(TermId, Span)>)> {
        let mut printer = Printer { spans: Some(Vec::new()), ..self.printer(MAX_PRINTED) };
        for term in terms {
            printer.types = self.types();
            printer.term(term, OPEN);
            printer.out.push_str("\n\n");
        }
        Ok((within_limit(printer.out)?, printer.spans.unwrap_or_default()))
    }

    fn term_up_to(&'a self, term: TermId, limit: usize) -> String {
        let mut printer = self.printer(limit);
        printer.term(term, OPEN);
        printer.out
    }
}

impl<'a> Printer<'a> {
    fn node(&self, term: TermId) -> &'a Term {
        &self.names.program.terms[term.index()]
    }

    fn ty(&mut self, ty: TypeId) -> String {
        self.types.at(ty, Level::Any, self.limit)
    }

    fn member(&self, id: MemberId) -> &'a str {
        self.names.text(self.names.program.members[id.index()].name)
    }

    /// A variable's or an assumed value's name, as a program with `Stdlib` open would write it.
    fn value(&self, term: TermId) -> Option<&'a str> {
        match self.node(term).form {
            Form::Variable(name) => Some(self.names.text(name)),
            Form::Assumed(id) => {
                let name = self.names.text(self.names.program.assumptions[id.index()].name);
                Some(name.strip_prefix("Stdlib.").filter(|short| !short.is_empty()).unwrap_or(name))
            }
            _ => None,
        }
    }

    /// The operator and operands of a term that is written infix.
    fn as_infix(&self, term: &'a Term) -> Option<(&'a str, (u8, bool), [TermId; 2])> {
        let (name, operands) = match (&term.form, &term.parts[..]) {
            (Form::Apply, &[operator, left, right]) => (
                self.value(operator).filter(|name| value_name(name).starts_with("( "))?,
                [left, right],
            ),
            (&Form::Construct(id), &[pair])
                if self.member(id) == "::" && self.node(pair).form == Form::Tuple =>
            {
                ("::", self.node(pair).parts[..].try_into().ok()?)
            }
            _ => return None,
        };
        Some((name, infix(name).filter(|_| split_modules(name).0.is_empty())?, operands))
    }

    fn level(&self, term: &'a Term) -> u8 {
        match &term.form {
            _ if self.as_infix(term).is_some() => {
                self.as_infix(term).map_or(CONS, |(_, (level, _), _)| level)
            }
            Form::Fun
            | Form::Function
            | Form::Match
            | Form::Try
            | Form::Let
            | Form::LetException(_)
            | Form::Case
            | Form::Define { .. }
            | Form::Alias(_)
            | Form::LabelledFun(_)
            | Form::TypeFun(_)
            | Form::LetType(..)
            | Form::Pack(..) => OPEN,
            Form::Sequence | Form::Or => SEQUENCE,
            Form::If | Form::While | Form::For { .. } | Form::Switch => IF,
            Form::Assign(_) => ASSIGN,
            Form::Literal(literal) if self.literal(literal).starts_with('-') => NEGATE - 1,
            Form::Construct(_) if term.parts.is_empty() => SIMPLE,
            Form::Apply
            | Form::Construct(_)
            | Form::Assert
            | Form::Lazy
            | Form::Inject { .. }
            | Form::Choose
            | Form::Exception
            | Form::Range(..)
            | Form::TypeApply(_)
            | Form::Unpack(_)
            | Form::Tag(_)
            | Form::LabelledApply(_) => APPLY,
            _ => SIMPLE,
        }
    }

    fn literal(&self, written: &Literal) -> String {
        match written {
            Literal::Float(text) => match self.names.text(*text) {
                text if text
                    .bytes()
                    .all(|byte| byte.is_ascii_hexdigit() || b"xXpP.+-".contains(&byte)) =>
                {
                    text.into()
                }
                text => quoted(text.as_bytes()),
            },
            Literal::String(bytes) => quoted(&bytes[..bytes.len().min(self.limit + 1)]),
            _ => literal(written),
        }
    }

    fn term(&mut self, id: TermId, least: u8) {
        if self.out.len() <= self.limit {
            let bracketed = self.level(self.node(id)) < least;
            self.out.push_str(if bracketed { "(" } else { "" });
            self.placed(id, |this| deeper(|| this.bare(id)));
            self.out.push_str(if bracketed { ")" } else { "" });
        }
    }

    fn placed(&mut self, term: TermId, print: impl FnOnce(&mut Self)) {
        let (start, indents) = (
            next_id(self.out.as_bytes()),
            usize::from(matches!(self.node(term).form, Form::Define { .. } | Form::Case)),
        );
        (self.indent, self.depth) = (self.indent + indents, self.depth + 1);
        if self.depth > self.limit {
            self.out.push_str("...")
        } else {
            print(self)
        }
        (self.indent, self.depth) = (self.indent - indents, self.depth - 1);
        self.spans.iter_mut().for_each(|spans| {
            spans.push((term, Span { start, end: next_id(self.out.as_bytes()) }))
        });
    }

    /// A space, or in a listing a new line.
    fn gap(&self) -> String {
        if self.spans.is_some() {
            format!("\n{}", "  ".repeat(self.indent.min(20)))
        } else {
            " ".into()
        }
    }

    /// Each part after its text and at its level. The last pair is repeated for any more parts.
    fn parts(&mut self, parts: &[TermId], layout: &[(&str, u8)]) {
        for (n, &part) in parts.iter().enumerate() {
            if self.out.len() > self.limit {
                return;
            }
            let (before, level) = layout[n.min(layout.len() - 1)];
            self.out.push_str(before);
            self.term(part, level);
        }
    }

    fn list(&mut self, parts: &[TermId], [open, separator, close]: [&str; 3]) {
        self.out.push_str(open);
        self.parts(parts, &[("", COMMA + 1), (separator, COMMA + 1)]);
        self.out.push_str(close);
    }

    fn fields(&mut self, names: Vec<&str>, values: &[TermId]) {
        for (n, (name, &value)) in names.into_iter().zip(values).enumerate() {
            self.parts(
                &[value],
                &[(
                    &format!("{} {} = ", if n == 0 { "" } else { ";" }, value_name(name)),
                    COMMA + 1,
                )],
            );
        }
        self.out.push_str(" }");
    }

    /// Cases after their first text. Only the last one may end in something open.
    fn cases(&mut self, cases: &[TermId], first: &str) {
        for (n, &case) in cases.iter().enumerate() {
            if self.out.len() <= self.limit {
                let bar =
                    if n == 0 && self.spans.is_none() { " ".into() } else { self.gap() + "| " };
                self.out.extend([if n == 0 { first } else { "" }, &bar]);
                self.placed(case, |this| {
                    this.case(
                        &this.node(case).parts,
                        if n + 1 == cases.len() { OPEN } else { SEQUENCE },
                    )
                });
            }
        }
    }

    fn case(&mut self, parts: &[TermId], body: u8) {
        match parts.len() {
            3 => self.parts(parts, &[("", OPEN), (" when ", SEQUENCE), (" -> ", body)]),
            _ => self.parts(parts, &[("", OPEN), (" -> ", body)]),
        }
    }

    fn label(&self, label: Label) -> String {
        match label {
            Label::Plain => " ".into(),
            Label::Labelled(name) => format!(" ~{}:", self.names.value(name)),
            Label::Optional(name) => format!(" ?{}:", self.names.value(name)),
        }
    }

    /// The parameters of a function, and of those that follow a labelled one, and then the body.
    fn function(&mut self, term: &'a Term) {
        let Some((&body, parameters)) = term.parts.split_last() else { return };
        match (&term.form, parameters) {
            (&Form::LabelledFun(label), [_, _]) => {
                self.parts(parameters, &[(&(self.label(label) + "("), OPEN), (" = ", OPEN)]);
                self.out.push(')');
            }
            (&Form::LabelledFun(label), _) => {
                self.parts(parameters, &[(&self.label(label), SIMPLE)])
            }
            _ => self.parts(parameters, &[(" ", SIMPLE)]),
        }
        match (&term.form, &self.node(body).form) {
            (Form::LabelledFun(_), Form::Fun) | (_, Form::LabelledFun(_))
                if self.out.len() <= self.limit =>
            {
                deeper(|| self.function(self.node(body)))
            }
            _ => self.parts(&[body], &[(" -> ", OPEN)]),
        }
    }

    fn definition(&mut self, recursive: bool, parts: &[TermId]) {
        for (n, binding) in parts.chunks(2).enumerate() {
            let keyword = if n > 0 {
                " and "
            } else if recursive {
                "let rec "
            } else {
                "let "
            };
            self.parts(binding, &[(keyword, OPEN), (" = ", OPEN)]);
        }
    }

    fn bare(&mut self, id: TermId) {
        let term = self.node(id);
        if let Some((name, (level, to_right), operands)) = self.as_infix(term) {
            return self.parts(
                &operands,
                &[
                    ("", level + u8::from(to_right)),
                    (&format!(" {name} "), level + u8::from(!to_right)),
                ],
            );
        }
        let parts = &term.parts[..];
        let (first, rest) = parts.split_at(parts.len().min(1));
        let (most, last) = parts.split_at(parts.len().saturating_sub(1));
        match &term.form {
            Form::Variable(_) | Form::Assumed(_) => {
                self.out.push_str(&value_name(self.value(id).unwrap_or_default()))
            }
            Form::Literal(literal) => self.out.push_str(&self.literal(literal)),
            Form::Fun | Form::LabelledFun(_) => {
                self.out.push_str("fun");
                self.function(term);
            }
            Form::LabelledApply(labels) => {
                self.parts(first, &[("", APPLY)]);
                labels.iter().zip(rest).for_each(|(&label, &argument)| {
                    self.parts(&[argument], &[(&self.label(label), SIMPLE)])
                });
            }
            Form::Function => self.cases(parts, "function"),
            Form::Apply => self.parts(parts, &[("", APPLY), (" ", SIMPLE)]),
            Form::Case => self.case(parts, OPEN),
            Form::Match | Form::Try => {
                self.parts(
                    first,
                    &[(if term.form == Form::Try { "try " } else { "match " }, OPEN)],
                );
                self.cases(rest, " with");
            }
            Form::Define { recursive, .. } => self.definition(*recursive, parts),
            Form::Let => {
                if self.spans.is_some() && self.out.ends_with("-> ") {
                    self.out += &self.gap();
                }
                self.parts(parts, &[("", OPEN), (&format!(" in{}", self.gap()), OPEN)])
            }
            Form::LetException(id) => {
                let declared = self.names.declarations(&[*id], true).unwrap_or_default();
                self.parts(parts, &[(&format!("let {declared} in "), OPEN)]);
            }
            Form::Annotate(ty) => {
                self.parts(parts, &[("(", SEQUENCE)]);
                let ty = self.ty(*ty);
                self.out.extend([" : ", &ty, ")"]);
            }
            Form::Tuple => self.list(parts, ["(", ", ", ")"]),
            Form::List => self.list(parts, ["[", "; ", "]"]),
            Form::Array => self.list(parts, ["[|", "; ", "|]"]),
            Form::Construct(member) => {
                self.out.push_str(&value_name(self.member(*member)));
                self.parts(parts, &[(" ", SIMPLE)]);
            }
            Form::Record(members) => {
                self.out.push('{');
                self.fields(members.iter().map(|&id| self.member(id)).collect(), parts);
            }
            Form::Update(members) => {
                self.parts(first, &[("{ ", SIMPLE)]);
                self.out.push_str(" with");
                self.fields(members.iter().map(|&id| self.member(id)).collect(), rest);
            }
            Form::Field(member) | Form::Assign(member) => {
                self.parts(first, &[("", SIMPLE)]);
                self.out.extend([".", &value_name(self.member(*member))]);
                self.parts(rest, &[(" <- ", ASSIGN)]);
            }
            Form::If => self.parts(
                parts,
                &[("if ", OPEN), (" then ", ASSIGN), (&format!("{}else ", self.gap()), IF)],
            ),
            Form::Sequence => self.parts(parts, &[("", IF), (&format!(";{}", self.gap()), IF)]),
            Form::While | Form::For { .. } => {
                match term.form {
                    Form::For { upward } => self.parts(
                        most,
                        &[
                            ("for ", SIMPLE),
                            (" = ", OPEN),
                            (if upward { " to " } else { " downto " }, OPEN),
                        ],
                    ),
                    _ => self.parts(most, &[("while ", OPEN)]),
                }
                self.parts(last, &[(" do ", OPEN)]);
                self.out.push_str(" done");
            }
            Form::Assert => self.parts(parts, &[("assert ", SIMPLE)]),
            Form::Lazy => self.parts(parts, &[("lazy ", SIMPLE)]),
            Form::Project(position) => {
                self.parts(parts, &[("", SIMPLE)]);
                self.out.push_str(&format!(".{position}"));
            }
            Form::Inject { position, width } => {
                self.parts(parts, &[(&format!("inject {position} of {width} "), SIMPLE)])
            }
            Form::Choose => self.list(parts, ["choose (", ", ", ")"]),
            Form::Switch => {
                self.parts(first, &[("case ", ASSIGN)]);
                self.list(rest, [" of (", ", ", ")"]);
            }
            Form::Fix => self.out.push_str("fix"),
            Form::ListChoose => self.out.push_str("lchoose"),
            Form::Any => self.out.push('_'),
            Form::Range(low, high) => self.out.push_str(
                &[self.literal(&Literal::Char(*low)), self.literal(&Literal::Char(*high))]
                    .join(" .. "),
            ),
            Form::Alias(name) => {
                self.parts(parts, &[("", OPEN)]);
                self.out.extend([" as ", &self.names.value(*name)]);
            }
            Form::Or => self.parts(parts, &[("", IF), (" | ", IF)]),
            Form::Exception => self.parts(parts, &[("exception ", APPLY)]),
            Form::Structure(names) => {
                self.out.push('{');
                self.fields(names.iter().map(|&name| self.names.text(name)).collect(), parts);
            }
            Form::Select(name) => {
                self.parts(parts, &[("", SIMPLE)]);
                self.out.extend([".", &self.names.value(*name)]);
            }
            Form::Tag(name) => {
                self.parts(parts, &[(&format!("`{} ", self.names.value(*name)), SIMPLE)])
            }
            Form::Add => self.out.push_str("add"),
            Form::Equals => self.out.push_str("equals"),
            Form::Map(id) => {
                self.out.push_str(if *id == builtin::LIST { "List.map" } else { "Option.map" })
            }
            Form::TypeFun(name) => {
                let (is_pure, name) =
                    (self.names.program.system.is_pure(), self.types.variable(Head::Named(*name)));
                let text = if is_pure {
                    format!("fun #[{name}] -> ")
                } else {
                    format!("fun (type {name}) -> ")
                };
                self.parts(parts, &[(&text, OPEN)]);
            }
            Form::TypeApply(ty) => {
                self.parts(parts, &[("", APPLY)]);
                let ty = self.ty(*ty);
                self.out.extend([" #[", &ty, "]"]);
            }
            Form::LetType(name, ty) => {
                let ty = self.ty(*ty);
                let text =
                    format!("lettran {} = {ty} in ", self.types.variable(Head::Named(*name)));
                self.parts(parts, &[(&text, OPEN)]);
            }
            Form::Pack(hidden, whole) => {
                let (hidden, whole) = (self.ty(*hidden), self.ty(*whole));
                self.parts(parts, &[(&format!("pack ({hidden}, "), COMMA + 1)]);
                self.out.extend([") as ", &whole]);
            }
            Form::Unpack(name) => {
                let text = format!("pack ({}, ", self.types.variable(Head::Named(*name)));
                self.parts(parts, &[(&text, COMMA + 1)]);
                self.out.push(')');
            }
        }
    }
}
