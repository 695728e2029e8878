//! Values and types of other files, which become assumptions when the program first uses them.

use super::Lowering;
use super::declarations::Written;
use super::manifests::Progress;
use super::modules::{At, WrittenValue};
use super::types::{Site, Variables};
use crate::ast::{Path, TypeDeclaration, TypeKind, ValueDeclaration};
use crate::print::is_identifier;
use crate::{Class, Diagnostic, Result, Span, next_id};
use typecert_kernel::{
    Assumption, AssumptionId, DeclId, Location, ModuleId, Name, Primitive, TypeId,
};

impl Diagnostic {
    /// Places a fault that was met on the way along a path. One that is in another file is moved to
    /// the place where the program uses it.
    pub(super) fn met_in(self, path: &Path, at: Option<At>) -> Diagnostic {
        if at.is_some() {
            self.at(path.span)
        } else {
            self.needed_by(&format!("`{path}`"), path.span)
        }
    }

    /// As `met_in`, for a use that is no path.
    pub fn needed_here(self, span: Span) -> Diagnostic {
        self.needed_by("this", span)
    }

    fn needed_by(self, user: &str, span: Span) -> Diagnostic {
        let Some(place) = self.position() else { return self.at(span) };
        let class = if self.class() == Class::Declined { Class::Declined } else { Class::Input };
        let moved = Diagnostic::new(class, self.message()).at(span);
        moved.note(format!("{user} needs line {} of {}", place.line, place.file))
    }
}

impl<'a> Lowering<'a> {
    /// The full name of what is declared at a place of another file, or else here.
    pub(super) fn qualified(&self, at: Option<At>, name: &str) -> String {
        let module = at.map_or(self.structure.module, |at| self.module_at(at));
        [self.details(module).prefix, name].concat()
    }

    /// A `val` or an `external`.
    pub(super) fn written_value(
        &mut self,
        value: &'a ValueDeclaration<'a>,
        at: Option<At>,
    ) -> Result<WrittenValue> {
        let primitive = self.primitive(value)?;
        #[cfg(feature = "questions")]
        if at.is_none()
            && let Some(interface) = &self.interface
        {
            return self.claimed_value(value, interface.purpose, primitive);
        }
        if at.is_none() && value.symbols.is_empty() && matches!(value.ty.kind, TypeKind::Forall(_))
        {
            return Err(Diagnostic::syntax(
                value.ty.span,
                "OCaml 4.13 allows no quantifier in a `val`",
            ));
        }
        let mut site = Site::new(at, Variables::Quantified(Default::default()));
        let ty = self.ty(&value.ty, &mut site)?;
        Ok(WrittenValue { ty, names: self.names_of(&site), primitive })
    }

    pub(super) fn assume(
        &mut self,
        name: &str,
        ty: TypeId,
        primitive: Option<&Primitive>,
        home: Option<(ModuleId, Name)>,
    ) -> AssumptionId {
        let symbol = primitive.map(|primitive| &primitive.symbols[0][..]);
        let raises = matches!(symbol, Some(b"%raise" | b"%reraise" | b"%raise_notrace"));
        let name = self.name(name);
        let assumptions = &mut self.out.tables.program.assumptions;
        let id = AssumptionId(next_id(assumptions));
        assumptions.push(Assumption { name, ty, raises, home });
        id
    }

    /// Whether a module is another file, or is a submodule of one.
    pub(super) fn is_imported(&self, module: ModuleId) -> bool {
        let outermost = self.ancestors(module).last().unwrap_or(module);
        matches!(self.program().module(outermost).location, Location::File { .. })
    }

    /// The assumption about a value of another file, if that has one of this name.
    pub fn foreign_value(&mut self, module: ModuleId, name: &str) -> Result<Option<AssumptionId>> {
        if let Some(&id) = self.foreign_values.get(&(module, name)) {
            return Ok(Some(id));
        }
        let Some(source) = self.value_source(module, name)? else { return Ok(None) };
        let Some(at) = source.item else { return Ok(None) };
        let value = self.read_value(at)?;
        let ty = self.through_copies(value.ty, &source.copies)?;
        let home = (module, self.name(name));
        let id = self.assume(
            &[self.details(module).prefix, name].concat(),
            ty,
            value.primitive.as_ref(),
            Some(home),
        );
        self.foreign_values.insert((module, self.arena.alloc_str(name)), id);
        Ok(Some(id))
    }

    /// A type of another file, whose manifest and components are still to be read.
    pub(super) fn foreign_type(
        &mut self,
        written: &'a TypeDeclaration<'a>,
        key: Name,
        at: At,
    ) -> DeclId {
        let head = self.declaration_head(&self.qualified(Some(at), written.name), written);
        let id = self.declare_type(self.module_at(at), key, head, written);
        let written = Written { id, written, at: Some(at) };
        self.unfinished.manifests.insert(id, (written, Progress::Waiting));

        id
    }

    /// Reads the manifest of a type of another file. If that fails, so does each later use of the type.
    pub(super) fn finish_foreign_type(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
    ) -> Result<()> {
        let outcome = self
            .finish_manifest(id)
            .and_then(|()| self.make_contractive(id, written))
            .and_then(|()| self.check_recurrence(id, written));
        if let Err(error) = &outcome {
            self.unfinished.manifests.remove(&id);
            self.unfinished.bodies.retain(|body| body.id() != id);
            self.unfinished.unreadable.insert(id, error.clone());
            self.out.tables.opaque.insert(id, error.clone());
            self.declaration_mut(id).manifest = None;
            self.make_abstract(id);
            self.mark_variances(id, self.parameters_of(id, written));
        }
        outcome
    }

    /// Adds the type of this full name to the program, if OCaml or a library has it. This is for a
    /// certificate of version 1, which knows a type by its name alone.
    pub fn mention(&mut self, name: &str) {
        // In a path, each parenthesis of `F(X)` is a word.
        let spaced = self.arena.alloc_str(&name.replace('(', ".(.").replace(')', ".)"));
        let words: Vec<&'a str> = spaced.split('.').collect();
        let is_word = |word: &&str| is_identifier(word) || matches!(*word, "(" | ")");
        let Some((name, modules)) = words.split_last().filter(|_| words.iter().all(is_word)) else {
            return;
        };
        let path =
            Path { modules: self.arena.alloc_slice_copy(modules), name, span: Span::default() };
        let program_scope = std::mem::take(&mut self.scope);
        // A name that means nothing finds no partner, and is refused for that.
        _ = self.type_name(&path, None, None);
        self.scope = program_scope;
    }
}
