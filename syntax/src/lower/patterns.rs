//! What patterns bind.

use super::Lowering;
use super::modules::Unpacking;
use super::scope::{Binding, Sort};
use crate::ast::Node;
use crate::{Result, Span, deeper};
use typecert_kernel::{Form, Head, Name, TermId, TypeId};

/// A variable of a pattern.
#[derive(Clone, Copy)]
pub(super) struct Binder<'a> {
    pub text: &'a str,
    pub name: Name,
    pub span: Span,
    /// It is the `M` of `(module M)`.
    pub is_module: bool,
    /// It is the `a` of `(type a)`.
    pub is_type: bool,
    /// Its type, if that is evident.
    evident: Option<TypeId>,
}

/// The variables of patterns, which come into scope together.
pub(super) type Binders<'a> = Vec<Binder<'a>>;

impl<'a> Lowering<'a> {
    pub(super) fn binder(&mut self, text: &'a str, span: Span, binders: &mut Binders<'a>) -> Name {
        let name = self.name(text);
        // Only a module's name starts with a capital.
        let is_module = text.starts_with(char::is_uppercase);
        binders.push(Binder { text, name, span, is_module, is_type: false, evident: None });
        name
    }

    pub(super) fn type_binder(
        &mut self,
        text: &'a str,
        span: Span,
        binders: &mut Binders<'a>,
    ) -> Name {
        let name = self.abstract_name(text);
        binders.push(Binder { text, name, span, is_module: false, is_type: true, evident: None });
        name
    }

    pub(super) fn bind_all(&mut self, binders: &[Binder<'a>]) {
        for binder in binders {
            if binder.is_type {
                self.scope.bind(Sort::Type, binder.text, Binding::Abstract);
                continue;
            }
            self.scope.bind(
                Sort::Value,
                binder.text,
                Binding::Variable(binder.name, binder.evident),
            );
        }
    }

    /// An expression under the modules among some variables, which are in scope already.
    pub(super) fn under_binders(
        &mut self,
        binders: &[Binder<'a>],
        body: &Node<'a>,
    ) -> Result<TermId> {
        let mut unpackings: Vec<Unpacking<'a>> = Vec::new();
        for &Binder { text, span, evident, .. } in binders.iter().filter(|binder| binder.is_module)
        {
            // Each side of an or-pattern binds it.
            if unpackings.iter().all(|earlier| earlier.name != text) {
                unpackings.push(Unpacking { name: text, ty: evident, span });
            }
        }
        self.under_modules(&unpackings, body)
    }

    /// Notes the types that are evident for a pattern's variables, given any that is for its value.
    pub(super) fn note_evident(
        &mut self,
        pattern: TermId,
        ty: Option<TypeId>,
        binders: &mut Binders<'a>,
    ) {
        if !self.has_packages {
            return;
        }
        let term = self.program().term(pattern);
        let parts = term.parts.to_vec();
        let owner = self.out.notes[pattern.index()].preferred;
        let of_parts: Vec<Option<TypeId>> = match term.form.clone() {
            Form::Annotate(written) | Form::Naming(_, written) => vec![Some(written)],
            Form::Or => vec![ty; parts.len()],
            Form::Variable(name) | Form::Alias(name) => {
                for binder in binders.iter_mut().filter(|binder| binder.name == name) {
                    binder.evident = binder.evident.or(ty);
                }
                vec![ty]
            }
            Form::Tuple => {
                self.evident_arguments(ty, Head::Product).into_iter().flatten().map(Some).collect()
            }
            Form::Construct(member) => {
                vec![owner.and_then(|owner| self.evident_component(owner, member, ty))]
            }
            Form::Record(fields) => {
                fields.iter().map(|&field| self.evident_component(owner?, field, ty)).collect()
            }
            _ => Vec::new(),
        };
        for (position, part) in parts.into_iter().enumerate() {
            deeper(|| self.note_evident(part, of_parts.get(position).copied().flatten(), binders));
        }
    }
}
