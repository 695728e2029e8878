//! The members of a *strengthened* module: one that has another's signature, with each type equal
//! to that module's. It is what `include M` and `module N = F (M)` make.

use crate::Result;
use crate::lower::Lowering;
use typecert_kernel::{DeclId, Declaration, Kind, ModuleId, Name, Owned, Role, Shape, Space};

/// What the submodules of a strengthened module are to the original's.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Submodules {
    /// Their aliases, as far as they may have any.
    Aliased,
    /// Strengthened in their turn.
    Strengthened,
}

impl Lowering<'_> {
    pub(super) fn strengthen(
        &mut self,
        module: ModuleId,
        original: ModuleId,
        submodules: Submodules,
    ) {
        self.details_mut(module).has_aliases =
            submodules == Submodules::Aliased && self.is_aliasable(original);
        self.set_shape(module, Shape::Strengthened(self.canonical(original)));
    }

    /// The member that stands for one of the original.
    pub(super) fn strengthened_member(
        &mut self,
        module: ModuleId,
        space: Space,
        key: Name,
        original: Owned,
    ) -> Result<Owned> {
        if let Some(known) = self.already_owned(module, space, key) {
            return Ok(known);
        }
        let original = match original {
            Owned::Declaration(id) => {
                return self.strengthened_declaration(module, key, id).map(Owned::Declaration);
            }
            Owned::Module(original) => original,
        };
        let role = if space == Space::Module { Role::Module } else { Role::ModuleType };
        let name = self.out.tables.text(key).to_owned();
        let part = self.add_derived_part(module, role, key, &name)?;
        let is_alias = matches!(self.shape(original), Shape::Alias(_));
        if is_alias || role == Role::ModuleType || self.details(module).has_aliases {
            self.set_shape(part, Shape::Alias(self.canonical(original)));
        } else {
            self.strengthen(part, original, Submodules::Strengthened);
        }
        Ok(Owned::Module(part))
    }

    fn strengthened_declaration(
        &mut self,
        module: ModuleId,
        key: Name,
        model: DeclId,
    ) -> Result<DeclId> {
        let original = self.out.tables.declaration(model).clone();
        let head = match (original.kind, original.expansion()) {
            (Kind::Exception, _) => original,
            (Kind::Abstract, Some(body)) => {
                let renaming = self.substitution_of(module)?;
                Declaration { manifest: Some(self.type_image(&renaming, body)?), ..original }
            }
            (Kind::Abstract | Kind::Equation, _) => {
                let manifest = Some(self.at_parameters(model));
                Declaration {
                    manifest,
                    constraints: original.constraints,
                    ..Declaration::new(original.name, original.parameters)
                }
            }
            (_, Some(_)) => original,
            (_, None) => Declaration { manifest: Some(self.at_parameters(model)), ..original },
        };
        Ok(self.declare_like(module, key, model, head))
    }

    /// A strengthened functor `F` is `functor (X : its parameter) -> F(X)`.
    pub(super) fn strengthened_side(
        &mut self,
        functor: ModuleId,
        role: Role,
    ) -> Result<Option<ModuleId>> {
        let Some(original) = self.shape(functor).model().map(|original| self.canonical(original))
        else {
            return Ok(None);
        };
        let shape = match (self.base_shape(functor), role) {
            (Shape::Functor { generative: false }, Role::Result) => {
                let argument = self.side(functor, Role::Parameter)?;
                Shape::Strengthened(self.applied(original, argument)?)
            }
            (Shape::Functor { generative: false }, Role::Parameter)
            | (Shape::Functor { .. }, Role::Result) => {
                let model = self.side(original, role)?;
                Shape::Copy { model, changes: Vec::new() }
            }
            _ => return Ok(None),
        };
        let name = shape
            .model()
            .map_or("_", |model| self.out.tables.text(self.program().module(model).name))
            .to_owned();
        let side = self.add_derived_part(functor, role, Role::ONLY_KEY, &name)?;
        self.set_shape(side, shape);
        Ok(Some(side))
    }
}
