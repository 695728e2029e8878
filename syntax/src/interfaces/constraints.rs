//! What `with type` does to a signature.
//!
//! A signature is never rewritten. It carries the constraints that apply to it, and hands them down
//! to what it includes and to its submodules. So a type that `:=` has removed is still there, as an
//! abbreviation that only the text under that constraint can see.

use super::signature::Signature;
use super::{At, Entity, Interfaces, Module, Space};
use crate::Result;
use crate::ast::{Constraint, ItemKind, TypeDeclaration, TypeKind};

/// A constraint, and the scope in which it was written.
#[derive(Clone, Copy)]
pub(super) struct Applied<'a> {
    pub constraint: Constraint<'a>,
    pub scope: At,
}

impl<'a> Applied<'a> {
    /// Whether both come from one use of one written constraint.
    fn is(&self, other: &Applied<'a>) -> bool {
        std::ptr::eq(self.constraint.declaration, other.constraint.declaration)
            && self.scope == other.scope
    }

    fn names_type(&self, modules: &[&str], name: &str) -> bool {
        self.constraint.modules == modules && self.constraint.declaration.name == name
    }

    /// The member of the signature itself that it is about, or is about a part of.
    fn member(&self) -> (Space, &'a str) {
        match self.constraint.modules.first() {
            Some(submodule) => (Space::Module, submodule),
            None => (Space::Type, self.constraint.declaration.name),
        }
    }

    /// The constraint as a submodule gets it, if it is about that submodule.
    pub fn within(&self, submodule: &'a str) -> Option<Applied<'a>> {
        let modules = self.constraint.modules.strip_prefix(&[submodule])?;
        Some(Applied { constraint: Constraint { modules, ..self.constraint }, ..*self })
    }
}

/// The constraints of a signature, from the innermost. An outer one does not reach a type that an
/// inner one has removed: it is about another type of that name.
pub(super) fn combine<'a>(
    inner: Vec<Applied<'a>>,
    mut outer: Vec<Applied<'a>>,
) -> Vec<Applied<'a>> {
    for applied in &inner {
        let Constraint { modules, declaration } = applied.constraint;
        if declaration.is_substituted {
            outer.retain(|later| !later.names_type(modules, declaration.name));
        }
    }
    [inner, outer].concat()
}

impl<'a> Interfaces<'a> {
    /// A type as its own item declares it, and the scope in which to read that.
    fn written_type(&self, entity: Entity) -> Option<(&'a TypeDeclaration<'a>, At)> {
        // The program's own modules have members but no items.
        let item = self.signatures[entity.at.module.0].items.get(entity.at.position)?;
        let ItemKind::Types { declarations, recursive } = item.kind else { return None };
        let position = entity.at.position + usize::from(recursive);
        Some((&declarations[entity.nth], At { position, ..entity.at }))
    }

    /// The outermost constraint on a type.
    fn constraint_on(&self, entity: Entity) -> Option<&Applied<'a>> {
        let (written, _) = self.written_type(entity)?;
        // The item `type t := u` puts no `t` in its signature.
        if written.is_substituted {
            return None;
        }
        let constraints = &self.signatures[entity.at.module.0].constraints;
        constraints.iter().rfind(|applied| applied.names_type(&[], written.name))
    }

    /// A type's definition after any `with type`, and the scope in which to read it.
    pub fn type_declaration(&self, entity: Entity) -> Option<(&'a TypeDeclaration<'a>, At)> {
        match self.constraint_on(entity) {
            Some(applied) => Some((applied.constraint.declaration, applied.scope)),
            None => self.written_type(entity),
        }
    }

    /// Whether an entity is a type that `:=` has removed, or a constructor or a field of one.
    pub(super) fn is_substituted(&self, entity: Entity) -> bool {
        self.type_declaration(entity).is_some_and(|(written, _)| written.is_substituted)
    }

    /// Whether a place is in the text of the signature that a constraint was applied to.
    fn is_under(&self, place: At, applied: &Applied<'a>) -> bool {
        let parent = |at: &At| self.signatures[at.module.0].parent;
        std::iter::successors(Some(place), parent).any(|at| {
            self.signatures[at.module.0].constraints.iter().any(|carried| carried.is(applied))
        })
    }

    /// Whether a member can be seen from outside its signature's own text. For a type that a
    /// constraint has removed, `has_lost` has decided that already.
    pub(super) fn is_visible(&self, member: Entity, space: Space) -> bool {
        let is_constrained_type = space == Space::Type && self.constraint_on(member).is_some();
        is_constrained_type || !self.is_substituted(member)
    }

    /// Whether a module has lost a type to `:=`, as seen from a place. A type that the lost one
    /// shadowed does not come back.
    pub(super) fn has_lost(&self, module: Module, name: &str, from: Option<At>) -> bool {
        self.signatures[module.0].constraints.iter().any(|applied| {
            applied.names_type(&[], name)
                && applied.constraint.declaration.is_substituted
                && !from.is_some_and(|place| self.is_under(place, applied))
        })
    }

    /// The constraints that an `include` gets from its signature. None is about a member that a
    /// later item shadows.
    pub(super) fn constraints_for_include(&mut self, include: At) -> Result<Vec<Applied<'a>>> {
        let mut reaching = Vec::new();
        for applied in self.signatures[include.module.0].constraints.clone() {
            let (space, name) = applied.member();
            if !self.is_declared_after(include, space, name)? {
                reaching.push(applied);
            }
        }
        Ok(reaching)
    }

    /// Whether the items after a place give their signature a member, before any constraint on it.
    fn is_declared_after(&mut self, place: At, space: Space, name: &'a str) -> Result<bool> {
        let signature = &self.signatures[place.module.0];
        for &(position, nth) in signature.entries(space, name) {
            let own = Entity { at: At { position, ..place }, nth };
            let is_local =
                self.written_type(own).is_some_and(|(written, _)| written.is_substituted);
            if position > place.position && !is_local {
                return Ok(true);
            }
        }
        for position in signature.splices.clone() {
            let later = At { position, ..place };
            if position > place.position && matches!(self.item(later).kind, ItemKind::Include(_)) {
                let module = self.unconstrained(place.module);
                let included = self.indirectly(|this| this.module_at(At { module, position }))?;
                if self.member(included, space, name)?.is_some() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// A copy of a signature without its constraints.
    fn unconstrained(&mut self, module: Module) -> Module {
        let Signature { prefix, unconstrained, .. } = self.signatures[module.0];
        if let Some(known) = unconstrained {
            return known;
        }
        let copy = self.copy(module, prefix, Vec::new());
        self.signatures[module.0].unconstrained = Some(copy);
        copy
    }

    /// The constraints that a module had when the text at a place was read. Those around that text
    /// came later.
    pub(super) fn constraints_before(&self, module: Module, place: At) -> Vec<Applied<'a>> {
        let mut constraints = self.signatures[module.0].constraints.clone();
        constraints.retain(|applied| !self.is_under(place, applied));
        constraints
    }

    /// The type that a constructor or a field builds. After `with type t = u`, OCaml requires `u` to
    /// have all that `t` had, and here `t` is only an abbreviation.
    pub(super) fn owner(&mut self, member: Entity) -> Result<Entity> {
        let Some(&Applied { constraint, scope }) = self.constraint_on(member) else {
            return Ok(member);
        };
        let Some(TypeKind::Named(path)) = constraint.declaration.manifest.map(|ty| ty.kind) else {
            return Ok(member);
        };
        self.indirectly(|this| match this.resolve(scope, Space::Type, path)? {
            Some(original) => this.owner(original),
            None => Ok(member),
        })
    }
}
