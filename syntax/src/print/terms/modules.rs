//! The concrete syntax of module expressions, and of the terms that have one.

use super::Printer;
use super::levels::OPEN;
use crate::print::spelling::value_name;
use typecert_kernel::{Fit, Form, ModuleId, Role, TermId};

impl Printer<'_> {
    /// Writes a term whose form has a module in it. A signature is shown in outline.
    pub(super) fn with_module(&mut self, form: &Form, parts: &[TermId]) {
        match *form {
            Form::Member(ref path, name) => {
                self.out
                    .push_str(&value_name(&(self.names.term_path(path) + self.names.text(name))));
            }
            Form::Path(ref path) => {
                self.out.push_str(self.names.term_path(path).trim_end_matches('.'));
            }
            Form::Struct(_) => self.structure_of_items(parts),
            Form::Functor(functor) => self.functor(functor, parts),
            Form::Application(_) => {
                let is_functor = parts
                    .first()
                    .is_some_and(|&part| matches!(self.node(part).form, Form::Functor(_)));
                self.parts(
                    parts,
                    &[
                        (if is_functor { "(" } else { "" }, OPEN),
                        (if is_functor { ") (" } else { " (" }, OPEN),
                    ],
                );
                self.out.push_str(match (parts.len(), is_functor) {
                    (1, true) => ") ()",
                    (1, false) => " ()",
                    _ => ")",
                });
            }
            Form::Ascribe(module) => {
                self.parts(parts, &[("(", OPEN)]);
                self.out.extend([" : ", &self.names.outline(module), ")"]);
            }
            Form::Contents(_) => self.enclosed("(val ", parts),
            Form::Package(_) => self.enclosed("(module ", parts),
            Form::Module(module) => {
                let before = match self.names.program.role(module) {
                    Some(Role::Module) => format!("module {} = ", self.names.short_name(module)),
                    Some(Role::Included) => "include ".into(),
                    _ => "open ".into(),
                };
                self.parts(parts, &[(&before, OPEN)]);
            }
            Form::Fits(ref fit) => self.demand(fit),
            Form::LetModule(_) => {
                let before_body = format!(" in{}", self.gap());
                self.parts(parts, &[("let ", OPEN), (&before_body, OPEN)]);
            }
            Form::NewType(id) => self
                .parts(parts, &[(&format!("fun (type {}) -> ", self.names.declaration(id)), OPEN)]),
            _ => {}
        }
    }

    fn enclosed(&mut self, opening: &str, parts: &[TermId]) {
        self.parts(parts, &[(opening, OPEN)]);
        self.out.push(')');
    }

    fn structure_of_items(&mut self, items: &[TermId]) {
        self.out.push_str("struct");
        self.indent += 1;
        self.parts(items, &[(&self.gap(), OPEN)]);
        self.indent -= 1;
        self.out.extend([&self.gap(), "end"]);
    }

    fn functor(&mut self, functor: ModuleId, parts: &[TermId]) {
        let parameter = self.names.side(functor, Role::Parameter);
        let parameter = parameter
            .map(|own| format!("{} : {}", self.names.short_name(own), self.names.outline(own)));
        self.parts(parts, &[(&format!("functor ({}) -> ", parameter.unwrap_or_default()), OPEN)]);
    }

    /// No source has this item, so it is written as a comment.
    fn demand(&mut self, fit: &Fit) {
        let member: String =
            fit.only.iter().map(|&(_, name)| format!(".{}", self.names.value(name))).collect();
        let [actual, wanted] =
            [fit.actual, fit.wanted].map(|module| self.names.module_path(module));
        self.out.push_str(&format!("(* {actual}{member} matches {wanted}{member} *)"));
    }
}
