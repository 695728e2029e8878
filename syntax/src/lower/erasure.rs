//! A program of system F without its types.

use super::Lowered;
use crate::{Diagnostic, Result, Span, id_after};
use typecert_kernel::{Export, Form, Head, Program, System, Term, TermId};

impl Lowered {
    /// The erased program, and what each term has become.
    pub fn erased(&self) -> Result<(Program, Vec<TermId>)> {
        let mut program = self.tables.program.clone();
        if program.types.iter().any(|ty| matches!(ty.head, Head::Exists(_))) {
            let package = program
                .terms
                .iter()
                .position(|term| matches!(term.form, Form::Pack(..) | Form::Unpack(_)));
            let span = package.map(|term| self.notes[term].span).unwrap_or_default();
            return Err(Diagnostic::unsupported(span, "erasing existential types"));
        }
        let mut moved: Vec<TermId> = Vec::new();
        for Term { form, parts } in std::mem::take(&mut program.terms).iter() {
            let parts: Box<[TermId]> = parts.iter().map(|part| moved[part.index()]).collect();
            if let Form::Annotate(_) | Form::TypeFun(_) | Form::TypeApply(_) | Form::LetType(..) =
                form
            {
                moved.push(parts[0]);
            } else {
                moved.push(TermId(id_after(program.terms.len())));
                program.terms.push(form.clone(), &parts);
            }
        }
        for item in &mut program.items {
            *item = moved[item.index()];
        }
        for export in &mut program.exports {
            if let Export::Value(term) | Export::External { term, .. } = export {
                *term = moved[term.index()];
            }
        }
        Ok((program, moved))
    }

    /// The span of each term that the certificate will have.
    pub fn spans(&self) -> Result<Vec<Span>> {
        let mut spans: Vec<Span> = self.notes.iter().map(|note| note.span).collect();
        if self.tables.program.system == System::FErased {
            let (_, images) = self.erased()?;
            for (term, note) in images.iter().zip(&self.notes) {
                spans[term.index()] = note.span;
            }
        }
        Ok(spans)
    }
}
