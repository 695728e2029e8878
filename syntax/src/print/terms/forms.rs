//! The concrete syntax of each form of term.

use super::levels::{ELEMENT, IF, Infix, OPEN, SEQUENCE};
use super::{Layout, Printer};
use crate::deeper;
use crate::precedence::{APPLY, ASSIGN, SIMPLE};
use crate::print::spelling::{literal, value_name};
use typecert_kernel::{
    DeclId, Form, Head, Label, Literal, MemberId, Name, Term, TermId, TypeId, builtin,
};

impl Printer<'_> {
    /// Writes a term with no parentheses around it.
    pub(super) fn bare(&mut self, id: TermId) {
        let term = self.node(id);
        if let Some(infix) = self.as_infix(term) {
            self.infix(&infix);
            return;
        }
        let parts = term.parts;
        match *term.form {
            Form::Variable(_) | Form::Assumed(_) => {
                self.out.push_str(&value_name(self.name_of(id).unwrap_or_default()));
            }
            Form::Literal(ref written) => self.out.push_str(&self.literal_text(written)),
            Form::Fix => self.out.push_str("fix"),
            Form::ListChoose => self.out.push_str("lchoose"),
            Form::Add => self.out.push_str("add"),
            Form::Equals => self.out.push_str("equals"),
            Form::Map(builtin::LIST) => self.out.push_str("List.map"),
            Form::Map(_) => self.out.push_str("Option.map"),

            Form::Fun | Form::LabelledFun(_) => {
                self.out.push_str("fun");
                self.function(term);
            }
            Form::Apply => self.parts(parts, &[("", APPLY), (" ", SIMPLE)]),
            Form::LabelledApply(ref labels) => self.labelled_application(labels, parts),
            Form::Define { recursive: true, .. } => self.definition("let rec ", parts),
            Form::Define { recursive: false, .. } => self.definition("let ", parts),
            Form::Let => self.local_definition(parts),
            Form::LetException(exception) => self.local_exception(exception, parts),

            Form::Function => self.cases("function", parts),
            Form::Match => self.subject_and_cases("match ", parts),
            Form::Try => self.subject_and_cases("try ", parts),
            Form::Case => self.case(parts, OPEN),
            Form::If => self.conditional(parts),
            Form::Sequence => self.sequence(parts),
            Form::While => self.loop_after(&[("while ", OPEN)], parts),
            Form::For { upward } => {
                let direction = if upward { " to " } else { " downto " };
                self.loop_after(&[("for ", SIMPLE), (" = ", OPEN), (direction, OPEN)], parts);
            }
            Form::Assert => self.parts(parts, &[("assert ", SIMPLE)]),
            Form::Lazy => self.parts(parts, &[("lazy ", SIMPLE)]),
            Form::Choose => self.list("choose (", ", ", ")", parts),
            Form::Switch => self.switch(parts),

            Form::Tuple => self.list("(", ", ", ")", parts),
            Form::LabelledTuple { ref labels, is_partial } => {
                self.labelled_tuple(labels, parts);
                self.out.push_str(if is_partial { ", ..)" } else { ")" });
            }
            Form::AtomicLocation(member) => {
                self.out.push_str("[%atomic.loc ");
                self.field(member, parts);
                self.out.push(']');
            }
            Form::ExtensionConstructor(member) => {
                self.out.extend([
                    "[%extension_constructor ",
                    &value_name(self.member_name(member)),
                    "]",
                ]);
            }
            Form::Effect => self.parts(parts, &[("effect ", APPLY), (", ", SIMPLE)]),
            Form::Rest(_) => self.parts(parts, &[("", OPEN)]),
            Form::List => self.list("[", "; ", "]", parts),
            Form::Array => self.list("[|", "; ", "|]", parts),
            Form::Construct(member) => {
                self.out.push_str(&value_name(self.member_name(member)));
                self.parts(parts, &[(" ", SIMPLE)]);
            }
            Form::Record(ref members) => self.record(members, parts),
            Form::Update(ref members) => self.update(members, parts),
            Form::Field(member) | Form::Assign(member) => self.field(member, parts),
            Form::Structure(ref names) => self.structure(names, parts),
            Form::Select(name) if !self.names.program.system.is_pure() => {
                self.parts(parts, &[("", SIMPLE)]);
                self.out.extend(["#", &self.names.value(name)]);
            }
            Form::Select(name) => self.selection(&self.names.value(name), parts),
            Form::Project(position) => self.selection(&position.to_string(), parts),
            Form::Tag(name) => self.tag(name, parts),
            Form::Inject { position, width } => {
                self.parts(parts, &[(&format!("inject {position} of {width} "), SIMPLE)]);
            }

            Form::Any => self.out.push('_'),
            Form::Unreachable => self.out.push('.'),
            Form::Range(low, high) => self.range(low, high),
            Form::Alias(name) => {
                self.parts(parts, &[("", OPEN)]);
                self.out.extend([" as ", &self.names.value(name)]);
            }
            Form::Or => self.parts(parts, &[("", IF), (" | ", IF)]),
            Form::Exception => self.parts(parts, &[("exception ", APPLY)]),

            Form::Annotate(ty) => self.annotation(" : ", ty, parts),
            Form::Coerce(ty) => self.annotation(" :> ", ty, parts),
            Form::Naming(ref names, ty) => self.naming(names, ty, parts),
            Form::TypeFun(name) => self.type_function(name, parts),
            Form::TypeApply(ty) => self.type_application(ty, parts),
            Form::LetType(name, ty) => self.local_type(name, ty, parts),
            Form::Pack(hidden, existential) => self.pack(hidden, existential, parts),
            Form::Unpack(name) => self.unpack(name, parts),
            Form::Member(..)
            | Form::Path(_)
            | Form::Struct(_)
            | Form::Functor(_)
            | Form::Application(_)
            | Form::Ascribe(_)
            | Form::Contents(_)
            | Form::Module(_)
            | Form::Fits(_)
            | Form::LetModule(_)
            | Form::Package(_)
            | Form::NewType(_) => self.with_module(term.form, parts),
        }
    }
}

/// Functions, applications and definitions.
impl<'a> Printer<'a> {
    fn infix(&mut self, infix: &Infix) {
        let [left, right] = infix.operands;
        self.part("", left, infix.precedence.left);
        self.part(&format!(" {} ", infix.operator), right, infix.precedence.right);
    }

    /// What stands before an argument or a parameter.
    fn label(&self, label: Label) -> String {
        match label {
            Label::Plain => " ".into(),
            Label::Labelled(name) => format!(" ~{}:", self.names.value(name)),
            Label::Optional(name) => format!(" ?{}:", self.names.value(name)),
        }
    }

    /// Writes what follows `fun`. A labelled parameter is a function of its own, so it is joined
    /// with the functions before and after it.
    fn function(&mut self, term: Term<'a>) {
        let Some((&body, parameters)) = term.parts.split_last() else { return };
        match (term.form, parameters) {
            (&Form::LabelledFun(label), &[pattern, default]) => {
                self.part(&(self.label(label) + "("), pattern, OPEN);
                self.part(" = ", default, OPEN);
                self.out.push(')');
            }
            (&Form::LabelledFun(label), _) => {
                self.parts(parameters, &[(&self.label(label), SIMPLE)]);
            }
            _ => self.parts(parameters, &[(" ", SIMPLE)]),
        }
        let inner = self.node(body);
        let is_joined = matches!(
            (term.form, inner.form),
            (Form::LabelledFun(_), Form::Fun) | (_, Form::LabelledFun(_))
        );
        if is_joined && !self.is_full() {
            deeper(|| self.function(inner));
        } else {
            self.part(" -> ", body, OPEN);
        }
    }

    fn labelled_application(&mut self, labels: &[Label], parts: &[TermId]) {
        let (function, arguments) = split_after_first(parts);
        self.parts(function, &[("", APPLY)]);
        for (&label, &argument) in labels.iter().zip(arguments) {
            self.part(&self.label(label), argument, SIMPLE);
        }
    }

    fn definition(&mut self, keyword: &str, parts: &[TermId]) {
        for (position, binding) in parts.chunks(2).enumerate() {
            let before = if position == 0 { keyword } else { " and " };
            self.parts(binding, &[(before, OPEN), (" = ", OPEN)]);
        }
    }

    fn local_definition(&mut self, parts: &[TermId]) {
        // In a listing, the first `let` of a body starts a line, as the later ones do.
        if self.layout == Layout::Listing && self.out.ends_with("-> ") {
            self.out.push_str(&self.gap());
        }
        let before_body = format!(" in{}", self.gap());
        self.parts(parts, &[("", OPEN), (&before_body, OPEN)]);
    }

    fn local_exception(&mut self, exception: DeclId, parts: &[TermId]) {
        let recursive = true;
        let declared = self.names.declarations(&[exception], recursive).unwrap_or_default();
        self.parts(parts, &[(&format!("let {declared} in "), OPEN)]);
    }
}

/// Cases and control.
impl Printer<'_> {
    fn subject_and_cases(&mut self, keyword: &str, parts: &[TermId]) {
        let (subject, cases) = split_after_first(parts);
        self.parts(subject, &[(keyword, OPEN)]);
        self.cases(" with", cases);
    }

    fn cases(&mut self, keyword: &str, cases: &[TermId]) {
        for (position, &case) in cases.iter().enumerate() {
            if self.is_full() {
                return;
            }
            if position == 0 {
                self.out.push_str(keyword);
            }
            self.out.push_str(&self.gap());
            if position > 0 || self.layout == Layout::Listing {
                self.out.push_str("| ");
            }
            // A body that reaches as far right as it can would take in the cases after it.
            let is_last = position + 1 == cases.len();
            let body_place = if is_last { OPEN } else { SEQUENCE };
            self.nested(case, |printer| printer.case(printer.node(case).parts, body_place));
        }
    }

    fn case(&mut self, parts: &[TermId], body_place: u8) {
        let has_guard = parts.len() == 3;
        if has_guard {
            self.parts(parts, &[("", OPEN), (" when ", SEQUENCE), (" -> ", body_place)]);
        } else {
            self.parts(parts, &[("", OPEN), (" -> ", body_place)]);
        }
    }

    fn conditional(&mut self, parts: &[TermId]) {
        let before_else = format!("{}else ", self.gap());
        self.parts(parts, &[("if ", OPEN), (" then ", ASSIGN), (&before_else, IF)]);
    }

    fn sequence(&mut self, parts: &[TermId]) {
        let separator = format!(";{}", self.gap());
        self.parts(parts, &[("", IF), (&separator, IF)]);
    }

    /// Writes a loop. All the parts before its body go in the places of `header`.
    fn loop_after(&mut self, header: &[(&str, u8)], parts: &[TermId]) {
        let (controls, body) = parts.split_at(parts.len().saturating_sub(1));
        self.parts(controls, header);
        self.parts(body, &[(" do ", OPEN)]);
        self.out.push_str(" done");
    }

    fn switch(&mut self, parts: &[TermId]) {
        let (subject, branches) = split_after_first(parts);
        self.parts(subject, &[("case ", ASSIGN)]);
        self.list(" of (", ", ", ")", branches);
    }
}

/// Data.
impl Printer<'_> {
    fn list(&mut self, open: &str, separator: &str, close: &str, elements: &[TermId]) {
        self.out.push_str(open);
        self.parts(elements, &[("", ELEMENT), (separator, ELEMENT)]);
        self.out.push_str(close);
    }

    /// Writes all but the end of a labelled tuple.
    fn labelled_tuple(&mut self, labels: &[Label], parts: &[TermId]) {
        self.out.push('(');
        for (position, (&label, &part)) in labels.iter().zip(parts).enumerate() {
            let comma = if position == 0 { "" } else { ", " };
            let place = if label == Label::Plain { ELEMENT } else { SIMPLE };
            self.part(&format!("{comma}{}", self.label(label).trim_start()), part, place);
        }
    }

    fn record(&mut self, members: &[MemberId], values: &[TermId]) {
        let names: Vec<&str> = members.iter().map(|&id| self.member_name(id)).collect();
        self.fields("{", &names, values);
    }

    fn update(&mut self, members: &[MemberId], parts: &[TermId]) {
        let (record, values) = split_after_first(parts);
        self.parts(record, &[("{ ", SIMPLE)]);
        let names: Vec<&str> = members.iter().map(|&id| self.member_name(id)).collect();
        self.fields(" with", &names, values);
    }

    fn structure(&mut self, names: &[Name], values: &[TermId]) {
        let names: Vec<&str> = names.iter().map(|&name| self.names.text(name)).collect();
        self.fields("{", &names, values);
    }

    /// Writes `open`, then each field with its value, and then the closing brace.
    fn fields(&mut self, open: &str, names: &[&str], values: &[TermId]) {
        self.out.push_str(open);
        for (position, (name, &value)) in names.iter().zip(values).enumerate() {
            let separator = if position == 0 { "" } else { ";" };
            self.part(&format!("{separator} {} = ", value_name(name)), value, ELEMENT);
        }
        self.out.push_str(" }");
    }

    /// Writes `record.field`, and `<- value` if there is a value.
    fn field(&mut self, member: MemberId, parts: &[TermId]) {
        let (record, value) = split_after_first(parts);
        self.selection(&value_name(self.member_name(member)), record);
        self.parts(value, &[(" <- ", ASSIGN)]);
    }

    fn selection(&mut self, selector: &str, parts: &[TermId]) {
        self.parts(parts, &[("", SIMPLE)]);
        self.out.extend([".", selector]);
    }

    fn tag(&mut self, name: Name, parts: &[TermId]) {
        self.out.extend(["`", &self.names.value(name)]);
        self.parts(parts, &[(" ", SIMPLE)]);
    }

    fn range(&mut self, low: u8, high: u8) {
        let low = literal(&Literal::Char(low));
        let high = literal(&Literal::Char(high));
        self.out.extend([&low, " .. ", &high]);
    }
}

/// Terms that mention types.
impl Printer<'_> {
    fn naming(&mut self, names: &[Name], ty: TypeId, parts: &[TermId]) {
        self.out.push_str("(type");
        for &name in names {
            self.out.extend([" ", self.types.variable(Head::Named(name))]);
        }
        self.out.push_str(") ");
        self.annotation(" : ", ty, parts);
    }

    fn annotation(&mut self, sign: &str, ty: TypeId, parts: &[TermId]) {
        self.parts(parts, &[("(", SEQUENCE)]);
        let ty = self.type_text(ty);
        self.out.extend([sign, &ty, ")"]);
    }

    fn type_function(&mut self, name: Name, parts: &[TermId]) {
        let variable = self.types.variable(Head::Named(name));
        let before_body = if self.names.program.system.is_pure() {
            format!("fun #[{variable}] -> ")
        } else {
            format!("fun (type {variable}) -> ")
        };
        self.parts(parts, &[(&before_body, OPEN)]);
    }

    fn type_application(&mut self, ty: TypeId, parts: &[TermId]) {
        self.parts(parts, &[("", APPLY)]);
        let ty = self.type_text(ty);
        self.out.extend([" #[", &ty, "]"]);
    }

    fn local_type(&mut self, name: Name, ty: TypeId, parts: &[TermId]) {
        let ty = self.type_text(ty);
        let variable = self.types.variable(Head::Named(name));
        let before_body = format!("lettran {variable} = {ty} in ");
        self.parts(parts, &[(&before_body, OPEN)]);
    }

    fn pack(&mut self, hidden: TypeId, existential: TypeId, parts: &[TermId]) {
        let hidden = self.type_text(hidden);
        let existential = self.type_text(existential);
        self.parts(parts, &[(&format!("pack ({hidden}, "), ELEMENT)]);
        self.out.extend([") as ", &existential]);
    }

    fn unpack(&mut self, name: Name, parts: &[TermId]) {
        let variable = self.types.variable(Head::Named(name));
        let before_contents = format!("pack ({variable}, ");
        self.parts(parts, &[(&before_contents, ELEMENT)]);
        self.out.push(')');
    }
}

/// The first part, if there is one, and the others.
fn split_after_first(parts: &[TermId]) -> (&[TermId], &[TermId]) {
    parts.split_at(parts.len().min(1))
}
