//! The parts and the declarations of a copy, each made when it is first needed.

use super::substitution::Substitution;
use super::table::Details;

use crate::keys::name_in_key;
use crate::lower::Lowering;
use crate::lower::declarations::Body;
use crate::{Class, Diagnostic, Result};
use typecert_kernel::{
    Component, DeclId, Declaration, Head, Home, Kind, Location, ModuleId, Name, Owned, Role, Shape,
    TypeId, Variance,
};

/// A declaration whose components are still to be taken from its model.
#[derive(Clone, Copy)]
pub(in crate::lower) struct Copied {
    pub id: DeclId,
    pub model: DeclId,
    /// The module whose substitution applies.
    pub module: ModuleId,
}

impl Lowering<'_> {
    /// The part of a copy that stands for a part of its model.
    pub(super) fn copied_part(&mut self, copy: ModuleId, model: ModuleId) -> Result<ModuleId> {
        let Location::Part { role, key, .. } = self.program().module(model).location else {
            return Ok(model);
        };
        let location = Location::Part { parent: copy, role, key };
        if let Some(known) = self.located(location) {
            return Ok(known);
        }
        let substitution = self.substitution_of(copy)?;
        let shape = if self.has_change_within(copy, model) {
            Shape::Image(model)
        } else {
            self.derived_shape(model, &substitution, Shape::Image(model))?
        };
        if let Some(made_meanwhile) = self.located(location) {
            return Ok(made_meanwhile);
        }
        let name = self.out.tables.text(self.program().module(model).name).to_owned();
        let part = self.add_derived_part(copy, role, key, &name)?;
        self.set_shape(part, shape);
        Ok(part)
    }

    fn has_change_within(&self, copy: ModuleId, model: ModuleId) -> bool {
        self.changes_of(copy).iter().any(|change| {
            self.owner_of(change.member)
                .is_some_and(|owner| self.ancestors(owner).any(|around| around == model))
        })
    }

    /// The module that owns a declaration or a part.
    pub fn owner_of(&self, owned: Owned) -> Option<ModuleId> {
        match owned {
            Owned::Module(part) => self.program().parent(part),
            Owned::Declaration(id) => match self.out.tables.declaration(id).home {
                Some(Home::Member { module, .. }) => Some(module),
                _ => None,
            },
        }
    }

    /// The model's signature after a substitution. That is the `usual` shape, unless the model only
    /// names another module or a module type.
    fn derived_shape(
        &mut self,
        model: ModuleId,
        substitution: &Substitution,
        usual: Shape,
    ) -> Result<Shape> {
        match (self.shape(model), self.named_type(model)) {
            (Shape::Abstract, _) => Ok(Shape::Abstract),
            (&Shape::Alias(target), _) => self.module_image(substitution, target).map(Shape::Alias),
            (_, Some(named)) => Ok(Shape::Copy {
                model: self.module_image(substitution, named)?,
                changes: Vec::new(),
            }),
            (_, None) => Ok(usual),
        }
    }

    /// The shape of what applying a functor gives.
    pub(super) fn result_shape(
        &mut self,
        functor: ModuleId,
        argument: Option<ModuleId>,
    ) -> Result<Shape> {
        let model = self.side(functor, Role::Result)?;
        let substitution = self.passing(model, argument)?;
        self.derived_shape(model, &substitution, Shape::Result { model, argument })
    }

    /// The path `F(X)`. As in OCaml, one functor and one argument always give the same types.
    pub fn applied(&mut self, functor: ModuleId, argument: ModuleId) -> Result<ModuleId> {
        let functor = self.canonical(functor);
        let argument = self.canonical(argument);
        let location = Location::Applied { functor, argument };
        if let Some(known) = self.located(location) {
            return Ok(known);
        }
        if self.is_generative(functor)? {
            let message =
                format!("`{}` is generative, and takes only `()`", self.module_name(functor));
            return Err(Diagnostic::new(Class::No, message));
        }
        let shape = self.indirectly(|this| this.result_shape(functor, Some(argument)))?;
        let [of_functor, of_argument] = [functor, argument].map(|module| self.details(module));
        let path = |details: &Details| match details.prefix.trim_end_matches('.') {
            "" => "_".to_owned(),
            path => path.to_owned(),
        };
        let details = Details {
            prefix: self.arena.alloc_str(&format!("{}({}).", path(of_functor), path(of_argument))),
            birth: of_functor.birth.max(of_argument.birth),
            is_foreign: of_functor.is_foreign && of_argument.is_foreign,
            ..Details::default()
        };
        let applied = self.add_module(location, "_", details)?;
        self.set_shape(applied, shape);
        Ok(applied)
    }

    /// Whether a module, which must be a functor, takes `()`.
    pub(super) fn is_generative(&self, functor: ModuleId) -> Result<bool> {
        match *self.base_shape(functor) {
            Shape::Functor { generative } => Ok(generative),
            _ => Err(Diagnostic::new(
                Class::No,
                match self.module_name(functor) {
                    "" => "this module is not a functor".to_owned(),
                    name => format!("`{name}` is not a functor"),
                },
            )),
        }
    }

    /// The declaration of a copy that stands for one of its model.
    pub(super) fn copied_declaration(
        &mut self,
        copy: ModuleId,
        key: Name,
        model: DeclId,
    ) -> Result<DeclId> {
        let original = self.out.tables.declaration(model).clone();
        if let Some(Owned::Declaration(known)) = self.already_owned(copy, original.space(), key) {
            return Ok(known);
        }
        let substitution = self.substitution_of(copy)?;
        let mut constraints = original.constraints.clone();
        for constraint in &mut constraints {
            *constraint = self.indirectly(|this| this.type_image(&substitution, *constraint))?;
        }
        // The kernel wants an abbreviation's body before any use of it. Any other may mention itself.
        let may_recur = original.kind != Kind::Exception && original.expansion().is_none();
        let manifest = match original.manifest {
            Some(manifest) if !may_recur => {
                Some(self.indirectly(|this| this.type_image(&substitution, manifest))?)
            }
            _ => None,
        };
        // A recursive type in the body may have led back here.
        if let Some(Owned::Declaration(made_meanwhile)) =
            self.already_owned(copy, original.space(), key)
        {
            return Ok(made_meanwhile);
        }
        let late_manifest = original.manifest.filter(|_| may_recur);
        let id =
            self.declare_like(copy, key, model, Declaration { manifest, constraints, ..original });
        if let Some(manifest) = late_manifest {
            self.declaration_mut(id).manifest =
                Some(self.indirectly(|this| this.type_image(&substitution, manifest))?);
        }
        if self.modules.nameless.contains(&model) || self.removes(copy, Owned::Declaration(model)) {
            self.modules.nameless.insert(id);
        }

        Ok(id)
    }

    /// Adds a declaration to a module. Its components will be the images of the model's.
    pub(super) fn declare_like(
        &mut self,
        module: ModuleId,
        key: Name,
        model: DeclId,
        mut head: Declaration,
    ) -> DeclId {
        let own_name = name_in_key(self.out.tables.text(key));
        head.name = self.name(&[self.details(module).prefix, own_name].concat());
        head.components = Vec::new();
        if head.kind != Kind::Exception && head.expansion().is_some() {
            for (_, variance) in &mut head.parameters {
                *variance = Variance::NEITHER;
            }
        }
        let id = self.declare_in(module, key, head);
        self.unfinished.bodies.push(Body::Copied(Copied { id, model, module }));
        id
    }

    /// Gives a declaration the images of its model's components. The model has its own by now.
    pub(in crate::lower) fn finish_copy(
        &mut self,
        Copied { id, model, module }: Copied,
    ) -> Result<()> {
        let original = self.out.tables.declaration(model).clone();
        if let Some(reason) = self.out.tables.opaque.get(&model).cloned() {
            self.out.tables.opaque.insert(id, reason);
            self.make_abstract(id);
        } else if self.program().is_unread(model) {
            self.make_abstract(id);
        }
        let substitution = self.substitution_of(module)?;
        match self.out.tables.declaration(id).kind {
            Kind::Abstract | Kind::Equation => {}
            _ => {
                let mut components = Vec::new();
                for component in original.components {
                    let mut types = Vec::new();
                    for &ty in &component.types {
                        types.push(match self.out.tables.node(ty).head {
                            Head::Con(record) if self.out.tables.is_inline(record) => self
                                .copied_record(
                                    Copied { id, model: record, module },
                                    component.name,
                                ),
                            _ => self.type_image(&substitution, ty)?,
                        });
                    }
                    let indices = component
                        .indices
                        .map(|indices| self.type_image(&substitution, indices))
                        .transpose()?;
                    components.push(Component { types, indices, ..component });
                }
                self.declaration_mut(id).components = components;
            }
        }
        Ok(())
    }

    /// The inline record of a constructor of `id`, where the model has this record.
    fn copied_record(&mut self, Copied { id, model, module }: Copied, constructor: Name) -> TypeId {
        let tables = &self.out.tables;
        let owner = tables.declaration(id);
        // A re-export shares the records of its original.
        if owner.kind == Kind::Variant
            && let Some(Head::Con(original)) =
                owner.manifest.map(|manifest| tables.node(manifest).head)
            && let Some(repeated) =
                tables.declaration(original).components.iter().find(|own| own.name == constructor)
            && let [record] = repeated.types[..]
        {
            return record;
        }
        let &Declaration { assumed, private, .. } = owner;
        let name = format!("{}.{}", tables.text(owner.name), tables.text(constructor));
        let original = tables.declaration(model).clone();
        let name = self.name(&name);
        let record = self.out.tables.declare(Declaration {
            name,
            assumed,
            private,
            home: Some(Home::Inline(id)),
            ..original
        });
        self.unfinished.bodies.push(Body::Copied(Copied { id: record, model, module }));
        self.at_parameters(record)
    }

    /// Gives a copy the attributes that its model has been found to have, and any variances that
    /// are not for a body to decide. Tells whether the variances changed.
    pub(in crate::lower) fn follow_model(&mut self, Copied { id, model, .. }: Copied) -> bool {
        let original = self.out.tables.declaration(model);
        let attributes = original.attributes.clone();
        let parameters = original.parameters.clone();
        let is_nominal = original.expansion().is_none();
        let copy = self.declaration_mut(id);
        let keeps_variance = is_nominal && copy.expansion().is_none();
        if copy.kind != Kind::Abstract {
            copy.attributes = attributes;
        }
        let mut changes = false;
        for ((_, own), (_, of_model)) in copy.parameters.iter_mut().zip(parameters) {
            if keeps_variance && !own.includes(of_model) {
                *own = Variance {
                    positive: own.positive || of_model.positive,
                    negative: own.negative || of_model.negative,
                };
                changes = true;
            }
        }
        changes
    }
}
