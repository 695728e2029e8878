//! Terms in Coq: each is a form, with what that form holds, and a list of parts.

use super::notation::{list, string, term_name};
use super::{Writer, declined};
use typecert_kernel::{Form, Literal, MemberId, Term};
use typecert_syntax::Result;
use typecert_syntax::print::quoted;

/// A form as the rules in Coq know it.
pub(super) struct Constructor {
    /// Its constructor is this name after a `t`.
    name: &'static str,
    /// The names, numbers and types that it holds, between spaces.
    pub contents: String,
}

impl Writer<'_> {
    pub(super) fn term(&mut self, term: Term) -> Result<String> {
        let Constructor { name, contents } = self.constructor(term.form)?;
        let parts = list(term.parts.iter().copied().map(term_name));
        if contents.is_empty() {
            Ok(format!("Term t{name} {parts}"))
        } else {
            Ok(format!("Term (t{name} {contents}) {parts}"))
        }
    }

    pub(super) fn constructor(&mut self, form: &Form) -> Result<Constructor> {
        let program = &self.certificate.program;
        let member = |id: &MemberId| program.members[id.index()].name;
        let (name, contents) = match form {
            Form::Variable(name) => ("Variable", self.name(*name)),
            Form::Assumed(id) => {
                ("Assumed", format!("{} {}", self.name(program.assumptions[id.index()].name), id.0))
            }
            Form::Literal(literal) => ("Literal", self.literal(literal)),
            Form::Define { recursive, names } => {
                ("Define", format!("{recursive} {}", self.names(names.iter().copied())))
            }
            Form::Annotate(ty) => ("Annotate", self.written(*ty)),
            Form::Construct(id) => ("Construct", self.name(member(id))),
            Form::Record(ids) => ("Record", self.names(ids.iter().map(member))),
            Form::Update(ids) => ("Update", self.names(ids.iter().map(member))),
            Form::Field(id) => ("Field", self.name(member(id))),
            Form::Project(position) => ("Project", position.to_string()),
            Form::Inject { position, width } => ("Inject", format!("{position} {width}")),
            Form::Range(low, high) => ("Range", format!("{low} {high}")),
            Form::Alias(name) => ("Alias", self.name(*name)),
            Form::TypeFun(name) => ("TypeFun", self.name(*name)),
            Form::TypeApply(ty) => ("TypeApply", self.written(*ty)),
            Form::LetType(name, ty) => {
                ("LetType", format!("{} {}", self.name(*name), self.written(*ty)))
            }
            Form::Pack(hidden, whole) => {
                ("Pack", format!("{} {}", self.written(*hidden), self.written(*whole)))
            }
            Form::Unpack(name) => ("Unpack", self.name(*name)),
            Form::Structure(names) => ("Structure", self.names(names.iter().copied())),
            Form::Select(name) => ("Select", self.name(*name)),
            Form::Tag(name) => ("Tag", self.name(*name)),
            _ => (name_without_contents(form)?, String::new()),
        };
        Ok(Constructor { name, contents })
    }

    fn literal(&self, literal: &Literal) -> String {
        match literal {
            Literal::Int(value) => format!("(Int ({value})%Z)"),
            Literal::Int32(value) => format!("(Int32 ({value})%Z)"),
            Literal::Int64(value) => format!("(Int64 ({value})%Z)"),
            Literal::Nativeint(value) => format!("(Nativeint ({value})%Z)"),
            Literal::Float(text) => format!("(Float {})", self.name(*text)),
            Literal::Char(code) => format!("(Char {code})"),
            Literal::String(bytes) => format!("(Text {})", string(&quoted(bytes))),
        }
    }
}

fn name_without_contents(form: &Form) -> Result<&'static str> {
    Ok(match form {
        Form::Fun => "Fun",
        Form::Function => "Function",
        Form::Apply => "Apply",
        Form::Case => "Case",
        Form::Match => "Match",
        Form::Let => "Let",
        Form::If => "If",
        Form::Tuple => "Tuple",
        Form::List => "List",
        Form::Choose => "Choose",
        Form::Switch => "Switch",
        Form::Fix => "Fix",
        Form::ListChoose => "ListChoose",
        Form::Any => "Any",
        Form::Or => "Or",
        Form::Add => "Add",
        Form::Equals => "Equals",
        _ => return Err(declined("a term that only system `ocaml` has")),
    })
}
