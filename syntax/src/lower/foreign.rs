//! Values, types and exceptions of interfaces, copied into the program when it first uses them.

use super::Lowering;
use super::scope::Meaning;
use super::types::{Site, Variables};
use crate::ast::{ItemKind, Path, ValueDeclaration};
use crate::interfaces::{At, Entity, Space};
use crate::{Class, Diagnostic, Result, Span, next_id};
use typecert_kernel::{Assumption, AssumptionId, DeclId, Declaration};

impl Diagnostic {
    /// Moves a fault found in an interface to the place where the program uses it.
    pub(super) fn used_at(self, path: &Path) -> Diagnostic {
        self.needed_at(path, path.span)
    }

    pub(super) fn needed_at(self, path: impl std::fmt::Display, span: Span) -> Diagnostic {
        let class = if self.class() == Class::Declined { Class::Declined } else { Class::Input };
        let moved = Diagnostic::new(class, self.message()).at(span);
        match self.position() {
            Some(place) => {
                moved.note(format!("`{path}` needs line {} of {}", place.line, place.file))
            }
            None => moved,
        }
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn assume(
        &mut self,
        name: &str,
        value: &ValueDeclaration<'a>,
        at: Option<At>,
    ) -> Result<AssumptionId> {
        let ty =
            self.ty(&value.ty, &mut Site::new(at, Variables::Quantified(Default::default())))?;
        let raises = matches!(value.symbols, [b"%raise" | b"%reraise" | b"%raise_notrace"]);
        let (name, assumptions) = (self.name(name), &mut self.out.tables.program.assumptions);
        let id = AssumptionId(next_id(assumptions));
        assumptions.push(Assumption { name, ty, raises });
        Ok(id)
    }

    pub(super) fn foreign_value(&mut self, entity: Entity) -> Result<AssumptionId> {
        if let Some(&id) = self.foreign_values.get(&entity) {
            return Ok(id);
        }
        let value = self.interfaces.value(entity)?;
        let id = self.assume(
            &self.interfaces.qualify(entity.at.module, value.name),
            value,
            Some(entity.at),
        )?;
        self.foreign_values.insert(entity, id);
        Ok(id)
    }

    /// A type or an exception. A type's components are read later, since they may mention it.
    pub(super) fn foreign_declaration(&mut self, entity: Entity) -> Result<DeclId> {
        match self.foreign_types.get(&entity) {
            Some(&Some(id)) => return Ok(id),
            Some(None) => {
                let cyclic = Diagnostic::ill_typed(
                    self.interfaces.item(entity.at).span,
                    "this abbreviation is cyclic",
                );
                return Err(cyclic.within(self.interfaces.source(entity.at.module)));
            }
            None => self.foreign_types.insert(entity, None),
        };
        let declared = self.copy_declaration(entity);
        match declared {
            Ok(id) => self.foreign_types.insert(entity, Some(id)),
            Err(_) => self.foreign_types.remove(&entity),
        };
        declared
    }

    fn copy_declaration(&mut self, entity: Entity) -> Result<DeclId> {
        let module = entity.at.module;
        if let ItemKind::Exception(exception) = self.interfaces.item(entity.at).kind {
            return self.exception(
                &self.interfaces.qualify(module, exception.name),
                exception,
                Some(entity.at),
            );
        }
        let (written, at) = self
            .interfaces
            .type_declaration(entity)
            .ok_or_else(|| self.interfaces.unsupported(entity.at))?;
        let manifest = self.manifest(written, Some(at))?;
        // A type that is substituted away has no name, and is expanded where it is used.
        let name = self.interfaces.qualify(module, written.name)
            + if written.is_substituted { "%" } else { "" };
        let head = self.declaration_head(&name, written);
        let id = self.out.tables.declare(Declaration { manifest, assumed: true, ..head });
        self.unfinished.bodies.push((id, written, Some(at)));
        Ok(id)
    }

    /// Copies the type of this full name into the program, if an interface has it.
    pub(super) fn mention(&mut self, name: &str) {
        let spaced = self.arena.alloc_str(&name.replace('(', ".(.").replace(')', ".)"));
        let words: Vec<&'a str> = spaced.split('.').collect();
        let is_word =
            |word: &&str| word.starts_with(|c: char| c.is_ascii_alphabetic() || "_()".contains(c));
        let Some((name, modules)) = words.split_last().filter(|_| words.iter().all(is_word)) else {
            return;
        };
        let path =
            Path { modules: self.arena.alloc_slice_copy(modules), name, span: Span::default() };
        match self.lookup(Space::Type, &path) {
            Ok(Some(Meaning::Foreign(entity))) => drop(self.foreign_declaration(entity)),
            _ if modules.is_empty() => drop(self.predefined(&path)),
            _ => {}
        }
    }
}
