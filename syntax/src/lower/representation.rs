//! OCaml's demands on the definition of one of the program's types: on its marks, on its attributes,
//! and on a re-export.

use super::Lowering;
use super::layouts::immediacy;

use super::variance::marked;
use crate::ast::{Parameter, Type, TypeDeclaration, TypeKind};
use crate::{Diagnostic, Result};
use typecert_kernel::{Component, DeclId, Declaration, Head, Kind, Layout, System, builtin};

/// Whether a type has one component, which has one type and cannot be assigned.
fn is_single(declaration: &Declaration) -> bool {
    matches!(&declaration.components[..], [only] if only.types.len() == 1 && !only.mutable)
}

impl<'a> Lowering<'a> {
    pub(super) fn check_definition(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
    ) -> Result<()> {
        self.check_variance(id, written)?;
        let has_marks = written.parameters.iter().any(|parameter| !parameter.marks.is_empty());
        if has_marks && self.system() == System::Ocaml {
            self.check_marks(id, written)?;
        }
        self.check_deducible(id, written)?;
        if written.is_substituted {
            self.require_substitutable(id, written)?;
        }
        self.check_representation(id, written)
    }

    /// Requires a type's definition to bear out the marks on its parameters, as OCaml judges that.
    fn check_marks(&mut self, id: DeclId, written: &TypeDeclaration<'a>) -> Result<()> {
        if !self.out.tables.declaration(id).constraints.is_empty() {
            return self.check_constrained_marks(id, written);
        }
        for (parameter, usage) in written.parameters.iter().zip(self.usages(id)) {
            if let Some(mark) = usage.denied_mark(marked(parameter), parameter.marks.contains('!'))
            {
                let fault =
                    format!("`{}` is marked {mark}, but this definition is not", parameter.name);
                return Err(Diagnostic::ill_typed(parameter.span, fault));
            }
        }
        Ok(())
    }

    /// `:=` would lose a constraint, unless the type is replaced by another with the same arguments.
    pub(in crate::lower) fn require_substitutable(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
    ) -> Result<()> {
        let is_parameter = |(argument, parameter): (&Type, &Parameter)| matches!(argument.kind, TypeKind::Variable(name) if name == parameter.name);
        let is_renaming = written.manifest.is_some_and(|ty| {
            matches!(ty.kind, TypeKind::Named(_))
                && ty.args.len() == written.parameters.len()
                && ty.args.iter().zip(written.parameters).all(is_parameter)
        });
        if is_renaming || self.out.tables.declaration(id).constraints.is_empty() {
            return Ok(());
        }
        Err(Diagnostic::ill_typed(
            written.span,
            "`:=` replaces a constrained type only by another at the same parameters",
        ))
    }

    fn check_representation(&mut self, id: DeclId, written: &TypeDeclaration<'a>) -> Result<()> {
        let original = self.original_of(id);
        if let Some(reason) = original.and_then(|original| self.out.tables.opaque.get(&original)) {
            return Err(Diagnostic::new(reason.class(), reason.message()).at(written.span));
        }
        let hides_float = self.hides_float(id);
        let program = self.program();
        let fault = if program.layout(id) == Layout::Unboxed && !self.can_be_unboxed(id) {
            "only a type with one immutable component can be unboxed"
        } else if hides_float {
            "an unboxed constructor cannot hide the type of its argument, which may or may not be a float"
        } else if immediacy(program, id, self.release()) < program.marked_immediacy(id) {
            "only a type whose values are like integers can be immediate"
        } else if !self.reexports_faithfully(id) {
            "this definition does not repeat that of the type that it re-exports"
        } else if original
            .is_some_and(|original| self.program().layout(id) != self.program().layout(original))
        {
            "of this record and the one that it re-exports, only one is stored as flat floats"
        } else {
            return Ok(());
        };
        Err(Diagnostic::ill_typed(written.span, fault))
    }

    fn can_be_unboxed(&self, id: DeclId) -> bool {
        let tables = &self.out.tables;
        let declaration = tables.declaration(id);
        is_single(declaration)
            && match tables.node(declaration.components[0].types[0]).head {
                Head::Con(record) if tables.is_inline(record) => {
                    is_single(tables.declaration(record))
                }
                _ => true,
            }
    }

    fn is_reexport(&self, id: DeclId) -> bool {
        let declaration = self.out.tables.declaration(id);
        declaration.manifest.is_some()
            && matches!(declaration.kind, Kind::Variant | Kind::Record | Kind::Extensible)
    }

    /// The head of a re-export's manifest.
    fn original_of(&self, id: DeclId) -> Option<DeclId> {
        match self.out.tables.node(self.out.tables.declaration(id).manifest?).head {
            Head::Con(original) if self.is_reexport(id) => Some(original),
            _ => None,
        }
    }

    /// Whether a type is no re-export, or is its original at its own parameters and repeats it.
    pub(super) fn reexports_faithfully(&mut self, id: DeclId) -> bool {
        let Some(original) = self.original_of(id) else { return !self.is_reexport(id) };
        let at_parameters = self.at_parameters(original);
        let [is_unboxed, original_is_unboxed] =
            [id, original].map(|id| self.program().layout(id) == Layout::Unboxed);
        let copy = self.out.tables.declaration(id).clone();
        let model = self.out.tables.declaration(original).clone();
        let model_kind = if original == builtin::EXN { Kind::Extensible } else { model.kind };
        let mut constraints = copy.constraints.iter().zip(&model.constraints);
        copy.constraints.len() == model.constraints.len()
            && constraints.all(|(&own, &other)| self.out.tables.are_equal(own, other))
            && copy.manifest == Some(at_parameters)
            && copy.parameters.len() == model.parameters.len()
            && copy.kind == model_kind
            && is_unboxed == original_is_unboxed
            && (copy.private || !model.private)
            && self.same_components(&copy.components, &model.components)
    }

    /// Whether two lists have the same constructors or fields, in the same order.
    pub(super) fn same_components(&mut self, ones: &[Component], others: &[Component]) -> bool {
        let outline = |own: &Component| {
            (
                own.name,
                own.mutable,
                own.atomic,
                own.types.len(),
                own.hidden.len(),
                own.indices.is_some(),
            )
        };
        if !ones.iter().map(outline).eq(others.iter().map(outline)) {
            return false;
        }
        let mut pairs = ones
            .iter()
            .flat_map(Component::all_types)
            .zip(others.iter().flat_map(Component::all_types));
        pairs.all(|(one, other)| self.out.tables.are_equal(one, other))
    }
}
