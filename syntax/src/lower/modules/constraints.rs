//! `S with …` is a copy of `S` in which one member is something else.
//!
//! The right side is read outside `S`, and takes its place by identity, so nothing is captured.
//! `:=` is an `=`, and then a second copy that lacks the member.

use super::strengthening::Submodules;
use super::substitution::Fate;
use super::texts::At;
use crate::ast::{Constraint, ModuleType, ModuleTypeKind, Path, Replacement, TypeDeclaration};
use crate::lower::Lowering;
use crate::lower::declarations::require_distinct_parameters;
use crate::lower::scope::noun;
use crate::{Diagnostic, Result};
use typecert_kernel::{
    Change, DeclId, Declaration, Fit, Home, Kind, Location, ModuleId, Name, Owned, Role, Shape,
    Space, TypeId,
};

fn space_of(constraint: &Constraint) -> Space {
    match constraint.replacement {
        Replacement::Type(_) => Space::Type,
        Replacement::Module(_) => Space::Module,
        Replacement::ModuleType(_) => Space::ModuleType,
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn constrain(
        &mut self,
        module: ModuleId,
        inner: &'a ModuleType<'a>,
        constraint: &'a Constraint<'a>,
        at: Option<At>,
    ) -> Result<()> {
        if !constraint.removes {
            return self.replace_member(module, inner, constraint, at);
        }
        let model = self.add_part(module, Role::Template, "_")?;
        self.replace_member(model, inner, constraint, at)?;
        let member = self.constrained_member(model, space_of(constraint), &constraint.member)?;
        self.set_shape(
            module,
            Shape::Copy { model, changes: vec![Change { member, removes: true }] },
        );
        if let Replacement::ModuleType(definition) = constraint.replacement {
            self.require_no_package_of(model, member, definition)?;
        }
        // What mentioned the module now mentions the one that has taken its place.
        if let Replacement::Module(path) = &constraint.replacement {
            let target = self.module_path(path, at)?.module;
            let part = self.part_in_place_of(module, member, Role::Module, &constraint.member)?;
            self.set_shape(part, Shape::Alias(target));
        }
        Ok(())
    }

    /// A package's module type must have a name, and `:=` would leave it none.
    fn require_no_package_of(
        &mut self,
        signature: ModuleId,
        removed: Owned,
        definition: &ModuleType<'a>,
    ) -> Result<()> {
        let (Owned::Module(removed), Some(model)) = (removed, self.shape(signature).model()) else {
            return Ok(());
        };
        if matches!(definition.kind, ModuleTypeKind::Named(_)) {
            return Ok(());
        }
        let key_of = |module| match self.program().module(module).location {
            Location::Part { key, .. } => Some(key),
            _ => None,
        };
        let base = self.base(model);
        let is_original = |packed| {
            key_of(packed) == key_of(removed) && self.ancestors(packed).any(|around| around == base)
        };
        let mut homes = self.program().declarations.iter().map(|declaration| &declaration.home);
        let is_packed = homes.any(|home| match *home {
            Some(Home::Package { signature, .. }) => is_original(signature),
            _ => false,
        });
        self.work(self.program().declarations.len())?;
        if is_packed {
            return Err(Diagnostic::ill_typed(
                definition.span,
                "a package has this module type, so it needs a name",
            ));
        }
        Ok(())
    }

    fn replace_member(
        &mut self,
        module: ModuleId,
        inner: &'a ModuleType<'a>,
        constraint: &'a Constraint<'a>,
        at: Option<At>,
    ) -> Result<()> {
        let model = if let ModuleTypeKind::Named(path) = &inner.kind {
            self.module_type_path(path, at)?
        } else {
            let template = self.add_part(module, Role::Template, "_")?;
            self.signature(template, inner, at)?;
            template
        };
        let path = &constraint.member;
        let member = self.constrained_member(model, space_of(constraint), path)?;
        self.set_shape(
            module,
            Shape::Copy { model, changes: vec![Change { member, removes: false }] },
        );
        match (constraint.replacement, member) {
            (Replacement::Type(written), Owned::Declaration(original)) => {
                let id = self.replace_type(module, original, written, at)?;
                if constraint.removes && at.is_none() {
                    self.require_substitutable(id, written)?;
                }
            }
            (Replacement::Module(target), _) => {
                let target = self.module_path(&target, at)?.module;
                let part = self.part_in_place_of(module, member, Role::Module, path)?;
                if matches!(member, Owned::Module(old) if matches!(self.shape(old), Shape::Alias(_)))
                {
                    self.set_shape(part, Shape::Alias(target));
                } else {
                    self.strengthen(part, target, Submodules::Strengthened);
                }
            }
            (Replacement::ModuleType(definition), _) => {
                let part = self.part_in_place_of(module, member, Role::ModuleType, path)?;
                self.signature(part, definition, at)?;
            }
            (Replacement::Type(_), Owned::Module(_)) => {}
        }
        if at.is_none() {
            let mut only: Vec<(Space, Name)> =
                path.modules.iter().map(|name| (Space::Module, self.name(name))).collect();
            only.push((space_of(constraint), self.name(path.name)));
            let actual = match constraint.replacement {
                Replacement::Module(target) => self.with_alias(module, member, path, &target)?,
                _ => module,
            };
            self.demand(Fit { actual, wanted: model, only }, path.span);
        }
        Ok(())
    }

    /// A twin of a constrained signature, in which the member is the very module of the constraint.
    /// That is what must fit, and its paths `F(X)` differ from those of a strengthened one.
    fn with_alias(
        &mut self,
        constrained: ModuleId,
        member: Owned,
        path: &Path<'a>,
        target: &Path<'a>,
    ) -> Result<ModuleId> {
        let key = self.new_key("");
        let twin = self.add_keyed_part(constrained, Role::Template, key, "_")?;
        self.set_shape(twin, self.shape(constrained).clone());
        let target = self.module_path(target, None)?.module;
        let part = self.part_in_place_of(twin, member, Role::Module, path)?;
        self.set_shape(part, Shape::Alias(target));
        Ok(twin)
    }

    /// The member of a signature that a constraint is about.
    pub(super) fn constrained_member(
        &mut self,
        signature: ModuleId,
        space: Space,
        path: &Path<'a>,
    ) -> Result<Owned> {
        let lacking = || {
            Diagnostic::ill_typed(
                path.span,
                format!("this signature has no {} `{path}`", noun(space)),
            )
        };
        let mut holder = signature;
        for name in path.modules {
            holder = self.find_module(holder, Space::Module, name)?.ok_or_else(lacking)?;
            if let Shape::Alias(_) = self.shape(holder) {
                return Err(Diagnostic::unsupported(
                    path.span,
                    "a constraint on a member of an alias",
                ));
            }
        }
        self.find(holder, space, path.name)?.ok_or_else(lacking)
    }

    /// The module within a copy that owns whatever stands for a member of the model.
    pub(super) fn holder_of(&mut self, copy: ModuleId, member: Owned) -> Result<ModuleId> {
        let substitution = self.substitution_of(copy)?;
        let owner = self.owner_of(member).unwrap_or(copy);
        match self.fate(&substitution, owner)? {
            Fate::Copied(holder) => Ok(holder),
            _ => unreachable!("each module around a changed member is an image"),
        }
    }

    fn part_in_place_of(
        &mut self,
        copy: ModuleId,
        member: Owned,
        role: Role,
        path: &Path<'a>,
    ) -> Result<ModuleId> {
        let holder = self.holder_of(copy, member)?;
        self.add_part(holder, role, path.name)
    }

    /// As in OCaml, a type keeps its constructors or fields, and so becomes a re-export.
    fn replace_type(
        &mut self,
        copy: ModuleId,
        original: DeclId,
        written: &'a TypeDeclaration<'a>,
        at: Option<At>,
    ) -> Result<DeclId> {
        require_distinct_parameters(written.parameters)?;
        let old = self.out.tables.declaration(original).clone();
        let arity = self.written_arity(original);
        if arity != written.parameters.len() {
            let message =
                format!("the type `{}` has {} parameter(s) in this signature", written.name, arity);
            return Err(Diagnostic::ill_typed(written.span, message));
        }
        let mut constrained = self.solve_constraints(written, at)?;
        // As in OCaml, the parameters keep the constraints that the signature gives them.
        if constrained.is_none() && !old.constraints.is_empty() {
            let substitution = self.substitution_of(copy)?;
            let images = old.constraints.iter().map(|&ty| self.type_image(&substitution, ty));
            let images = images.collect::<Result<_>>()?;
            constrained = Some(self.constraints_like(&old, images, written.span));
        }
        let holder = self.holder_of(copy, Owned::Declaration(original))?;
        let key = self.name(written.name);
        let mut head = self.declaration_head(written.name, written);
        if !matches!(old.kind, Kind::Abstract | Kind::Equation) {
            head = Declaration { kind: old.kind, private: head.private || old.private, ..head };
        }
        let id = self.declare_like(holder, key, original, head);
        if let Some(constrained) = constrained {
            self.constrain_declaration(id, written, constrained);
        }
        let manifest = self.manifest(id, written, at);
        if manifest.is_err() {
            self.unfinished.bodies.retain(|body| body.id() != id);
            self.make_abstract(id);
        }
        self.declaration_mut(id).manifest = manifest?;
        if written.private {
            self.mark_variances(id, self.parameters_of(id, written));
        }
        if at.is_none() {
            self.finish_bodies()?;
            self.check_definition(id, written)?;
        }
        Ok(id)
    }

    /// Makes a module a copy of a package's signature, in which some types are abbreviations.
    pub(super) fn constrain_package(
        &mut self,
        module: ModuleId,
        signature: ModuleId,
        constraints: &[(DeclId, Name, TypeId)],
    ) -> Result<()> {
        let change = |&(original, ..): &(DeclId, Name, TypeId)| Change {
            member: Owned::Declaration(original),
            removes: false,
        };
        self.set_shape(
            module,
            Shape::Copy { model: signature, changes: constraints.iter().map(change).collect() },
        );
        for &(original, key, ty) in constraints {
            let holder = self.holder_of(module, Owned::Declaration(original))?;
            self.declare_like(
                holder,
                key,
                original,
                Declaration { manifest: Some(ty), ..Declaration::new(key, Vec::new()) },
            );
        }
        Ok(())
    }
}
