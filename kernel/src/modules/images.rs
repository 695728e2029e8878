//! A copy repeats its model. Each declaration and each part that the certificate gives it is the
//! *image* of the one that the model has under the same key, if the model has one.

use super::substitution::Substitution;
use crate::certificate::{DeclId, Home, Kind, Location, ModuleId, Name, Owned, Role, Shape};
use crate::shared::{
    Checked, Checker, Explain, Fault, Found, Stop, refuse, require, require_equal,
    require_same_variances,
};

impl Checker<'_> {
    pub fn check_images(&mut self) -> Result<(), Stop> {
        let modules = (0..).map(ModuleId).take(self.program.modules.len());
        let declarations = (0..).map(DeclId).take(self.program.declarations.len());
        self.check_table("module", modules, Self::check_module_image)?;
        self.check_table("declaration", declarations, Self::check_declaration_image)
    }

    fn check_module_image(&mut self, id: ModuleId) -> Checked {
        // This ends only if no module is its own model.
        if let Some(abstract_type) = self.abstract_type(id)? {
            // It has no members whose scopes would show where it may be used.
            let needed = self.store.module_scopes[abstract_type.index()];
            self.store.require_visible(needed, self.scope_inside(id)).found(abstract_type)?;
        }
        if let Shape::Image(_) = self.shape(id) {
            require(self.model_part(id)?.is_some(), Fault::NotAnImage)?;
        }
        match self.program.module(id).location {
            Location::Top | Location::File { .. } => Ok(()),
            Location::Applied { functor, argument } => {
                require_equal(self.canonical(functor)?, functor, Fault::MalformedModule)?;
                require_equal(self.canonical(argument)?, argument, Fault::MalformedModule)?;
                let is_applicative =
                    *self.base_shape(functor)? == Shape::Functor { generative: false };
                require(is_applicative, Fault::ModuleDiffers).found(functor)?;
                self.require_result(id, functor, Some(argument))
            }
            Location::Part { parent, role, key } => match *self.shape(parent) {
                Shape::Strengthened(original) => {
                    self.check_strengthened_part(id, parent, original, role, key)
                }
                _ => self.check_copied_part(id, parent),
            },
        }
    }

    /// The part of a copy's model that this part of the copy stands for, if there is one.
    pub(super) fn model_part(&mut self, part: ModuleId) -> Checked<Option<ModuleId>> {
        let Location::Part { parent, role, key } = self.program.module(part).location else {
            return Ok(None);
        };
        let Some(parent) = self.copied_model(parent)? else { return Ok(None) };
        if matches!(role, Role::Template | Role::Local) {
            return Ok(None);
        }
        Ok(self.modules.located.get(&Location::Part { parent, role, key }).copied())
    }

    /// The model of a module that is a copy, or is an image within one.
    fn copied_model(&mut self, module: ModuleId) -> Checked<Option<ModuleId>> {
        match *self.shape(module) {
            Shape::Copy { model, .. } | Shape::Result { model, .. } | Shape::Image(model) => {
                self.canonical(model).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn check_copied_part(&mut self, part: ModuleId, parent: ModuleId) -> Checked {
        let Some(model) = self.model_part(part)? else { return Ok(()) };
        let substitution = self.substitution_of(parent)?;
        let is_image = matches!(self.shape(part), Shape::Image(_));
        if substitution.replaces(Owned::Module(model)) && !is_image {
            return Ok(());
        }
        self.require_derived(part, model, &substitution, &Shape::Image(model))
    }

    /// Requires a module to be what applying a functor gives.
    pub(super) fn require_result(
        &mut self,
        id: ModuleId,
        functor: ModuleId,
        argument: Option<ModuleId>,
    ) -> Checked {
        let model = self.side(functor, Role::Result)?;
        let substitution = self.passing(model, argument)?;
        self.require_derived(id, model, &substitution, &Shape::Result { model, argument })
    }

    /// Requires a module to have the model's signature after a substitution. That is its `usual`
    /// shape, unless the model only names another module or a module type.
    fn require_derived(
        &mut self,
        id: ModuleId,
        model: ModuleId,
        substitution: &Substitution,
        usual: &Shape,
    ) -> Checked {
        let is_derived = match (self.shape(model), self.shape(id)) {
            (Shape::Abstract, shape) => *shape == Shape::Abstract,
            (&Shape::Alias(target), &Shape::Alias(image)) => {
                self.module_image(substitution, target)? == self.canonical(image)?
            }
            (Shape::Alias(_), _) => false,
            // An abstract module type may become one with members, which the model does not have.
            (_, shape) if shape == usual => self.abstract_type(model)?.is_none(),
            (_, Shape::Copy { model: image, changes }) if changes.is_empty() => match self
                .named_type(model)?
            {
                Some(named) => self.module_image(substitution, named)? == self.canonical(*image)?,
                None => false,
            },
            _ => false,
        };
        require(is_derived, Fault::NotAnImage).expected(model).found(id)
    }

    /// A strengthened module has the original's submodules and module types. A strengthened functor
    /// `F` is `functor (X : its parameter) -> F(X)`.
    fn check_strengthened_part(
        &mut self,
        part: ModuleId,
        parent: ModuleId,
        original: ModuleId,
        role: Role,
        key: Name,
    ) -> Checked {
        let original = self.canonical(original)?;
        if let Some(space) = role.space() {
            let Some(Found::Owned(Owned::Module(member))) = self.find(original, space, key)? else {
                return Ok(());
            };
            return self.require_renames(part, member);
        }
        let is_generative = *self.base_shape(original)? == Shape::Functor { generative: true };
        match role {
            Role::Result if !is_generative => {
                let argument = self.side(parent, Role::Parameter)?;
                let applied = self.located(Location::Applied { functor: original, argument })?;
                self.require_renames(part, applied)
            }
            Role::Parameter | Role::Result => {
                let model = self.side(original, role)?;
                let is_copy = *self.shape(part) == Shape::Copy { model, changes: Vec::new() };
                require(is_copy, Fault::NotAnImage).expected(model).found(part)
            }
            _ => Ok(()),
        }
    }

    /// Requires a module to be an alias of another, or to have all its types.
    pub(super) fn require_renames(&mut self, id: ModuleId, original: ModuleId) -> Checked {
        let (Shape::Alias(model) | Shape::Strengthened(model)) = *self.shape(id) else {
            return refuse(Fault::NotAnImage).expected(original).found(id);
        };
        require_equal(self.canonical(model)?, self.canonical(original)?, Fault::NotAnImage)
    }

    fn check_declaration_image(&mut self, id: DeclId) -> Checked {
        let declaration = self.declaration(id);
        let Some(Home::Member { module, key }) = declaration.home else { return Ok(()) };
        let space = declaration.space();
        if let Shape::Strengthened(original) = *self.shape(module) {
            let Some(Found::Owned(Owned::Declaration(model))) = self.find(original, space, key)?
            else {
                return Ok(());
            };
            return self.check_strengthened_declaration(id, model);
        }
        let Some(model) = self.copied_model(module)? else { return Ok(()) };
        let Some(Owned::Declaration(model)) = self.owned_by(model, space, key) else {
            return Ok(());
        };
        let substitution = self.substitution_of(module)?;
        if substitution.replaces(Owned::Declaration(model)) {
            return Ok(());
        }
        self.require_declaration_image(id, model, &substitution)
    }

    /// A strengthened type is equal to the original. If it shows a definition, it is a re-export.
    fn check_strengthened_declaration(&mut self, id: DeclId, model: DeclId) -> Checked {
        let declaration = self.declaration(id);
        if declaration.kind == Kind::Exception {
            return self.require_declaration_image(id, model, &Substitution::default());
        }
        let arity = self.declaration(model).parameters.len();
        require_equal(declaration.parameters.len(), arity, Fault::WrongArity)?;
        require_equal(self.itself(id)?, self.itself(model)?, Fault::NotAnImage)
    }

    fn require_declaration_image(
        &mut self,
        id: DeclId,
        model: DeclId,
        substitution: &Substitution,
    ) -> Checked {
        let image = self.declaration(id);
        let original = self.declaration(model);
        require_equal(image.parameters.len(), original.parameters.len(), Fault::WrongArity)?;
        require(image.kind == original.kind, Fault::NotAnImage).expected(model)?;
        require(image.private == original.private, Fault::NotAnImage).expected(model)?;
        require(image.attributes == original.attributes, Fault::NotAnImage).expected(model)?;
        // An abbreviation is expanded before any variance is read.
        if original.expansion().is_none() {
            require_same_variances(image, original)?;
        }
        match (image.manifest, original.manifest) {
            (None, None) => {}
            (Some(found), Some(expected)) => {
                let expected = self.rewritten(substitution, self.types[expected.index()])?;
                require_equal(self.types[found.index()], expected, Fault::NotAnImage)?;
            }
            _ => return refuse(Fault::NotAnImage).expected(model),
        }
        self.require_same_constraints(id, model, substitution)?;
        self.require_same_components(id, model, substitution)
    }
}
