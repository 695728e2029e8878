//! What a module has under a name. Only a structure lists its members. Those of any other module
//! are worked out from its model's, so a copy costs only what is used of it.

use crate::certificate::{
    DeclId, Entry, Location, Meaning, ModuleId, Name, Owned, Role, Shape, Space,
};
use crate::shared::{Checked, Checker, Explain, Fault, Found, Value, refuse, require};

/// How deeply look-ups and matches may nest. It also stops a cycle of models.
const MAX_NESTING: u32 = 600;

impl<'a> Checker<'a> {
    /// Runs a check that may come back here.
    pub(super) fn nested<Outcome>(
        &mut self,
        check: impl FnOnce(&mut Self) -> Checked<Outcome>,
    ) -> Checked<Outcome> {
        self.store.spend(1)?;
        require(self.modules.nesting < MAX_NESTING, Fault::BudgetSpent)?;
        self.modules.nesting += 1;
        let outcome = check(self);
        self.modules.nesting -= 1;
        outcome
    }

    pub(super) fn shape(&self, module: ModuleId) -> &'a Shape {
        &self.program.module(module).shape
    }

    /// The module itself, past any aliases.
    pub(super) fn canonical(&mut self, mut module: ModuleId) -> Checked<ModuleId> {
        while let Shape::Alias(target) = *self.shape(module) {
            self.store.spend(1)?;
            module = target;
        }
        Ok(module)
    }

    /// The structure, functor or abstract module type from which a module's signature derives.
    pub(super) fn base(&mut self, mut module: ModuleId) -> Checked<ModuleId> {
        while let Some(model) = self.shape(module).model() {
            self.store.spend(1)?;
            module = model;
        }
        Ok(module)
    }

    pub(super) fn base_shape(&mut self, module: ModuleId) -> Checked<&'a Shape> {
        let base = self.base(module)?;
        Ok(self.shape(base))
    }

    /// The abstract module type that a module has, if it has one.
    pub(super) fn abstract_type(&mut self, module: ModuleId) -> Checked<Option<ModuleId>> {
        let base = self.base(module)?;
        Ok((*self.shape(base) == Shape::Abstract).then_some(base))
    }

    /// The module type that is all there is to know of a module, as after `module M : S`.
    pub(super) fn named_type(&mut self, module: ModuleId) -> Checked<Option<ModuleId>> {
        if let Shape::Copy { model, changes } = self.shape(module)
            && changes.is_empty()
            && self.program.role(*model) == Some(Role::ModuleType)
        {
            return self.canonical(*model).map(Some);
        }
        self.abstract_type(module)
    }

    /// The names of all of a structure's members, and of any that `:=` has removed.
    pub(super) fn all_entries(&mut self, module: ModuleId) -> Checked<&'a [Entry]> {
        let Shape::Structure { entries, complete } = self.base_shape(module)? else {
            return refuse(Fault::ModuleDiffers).found(module);
        };
        require(*complete, Fault::IncompleteSignature).found(module)?;
        self.store.spend(entries.len())?;
        Ok(entries)
    }

    pub(super) fn located(&self, location: Location) -> Checked<ModuleId> {
        match self.modules.located.get(&location) {
            Some(&module) => Ok(module),
            None => refuse(Fault::NoSuchEntry),
        }
    }

    /// A functor's parameter or its result.
    pub(super) fn side(&self, functor: ModuleId, role: Role) -> Checked<ModuleId> {
        self.located(Location::Part { parent: functor, role, key: Role::ONLY_KEY }).found(functor)
    }

    /// A module's member, if it has one of this name.
    pub(super) fn find(
        &mut self,
        module: ModuleId,
        space: Space,
        name: Name,
    ) -> Checked<Option<Found<'a>>> {
        let module = self.canonical(module)?;
        if let Some(&known) = self.modules.found.get(&(module, space, name)) {
            return Ok(Some(known));
        }
        let Some(found) = self.nested(|checker| checker.find_afresh(module, space, name))? else {
            return Ok(None);
        };
        // Or else a module, or a package, could carry a type out of its scope.
        if let Found::Value(value) = found {
            self.store.require_type_visible(value.scheme, self.scope_inside(module))?;
        }
        self.modules.found.insert((module, space, name), found);
        Ok(Some(found))
    }

    fn find_afresh(
        &mut self,
        module: ModuleId,
        space: Space,
        name: Name,
    ) -> Checked<Option<Found<'a>>> {
        let Some(model) = self.shape(module).model() else {
            let Some(&entry) = self.modules.entries.get(&(module, space, name)) else {
                return Ok(None);
            };
            return self.listed(entry).map(Some);
        };
        let Some(original) = self.find(model, space, name)? else { return Ok(None) };
        if let Shape::Strengthened(_) = self.shape(module) {
            // Its types are equal to the model's, so its values need no change.
            return match (original, self.owned_by(module, space, name)) {
                (Found::Value(_), _) => Ok(Some(original)),
                (_, Some(own)) => Ok(Some(Found::Owned(own))),
                (_, None) => refuse(Fault::NoSuchEntry).expected(name).found(module),
            };
        }
        let substitution = self.substitution_of(module)?;
        let image = match original {
            Found::Value(value) => Found::Value(Value {
                scheme: self.rewritten(&substitution, value.scheme)?,
                ..value
            }),
            Found::Owned(owned) if substitution.removes(owned) => return Ok(None),
            Found::Owned(owned) => Found::Owned(self.image(&substitution, owned)?),
        };
        Ok(Some(image))
    }

    /// The member that an entry means.
    pub(super) fn listed(&mut self, entry: &'a Entry) -> Checked<Found<'a>> {
        let (scheme, primitive) = match &entry.meaning {
            // `Struct` records a variable's scheme, so its structure has not been typed.
            Meaning::Variable => return refuse(Fault::Unbound).found(entry.name),
            Meaning::External(id, primitive) => (self.assumptions[id.index()], Some(primitive)),
            Meaning::Written { ty, primitive, .. } => {
                (self.store.generalise(self.types[ty.index()], 0)?, primitive.as_ref())
            }
            &Meaning::Own(owned) => return Ok(Found::Owned(owned)),
            &Meaning::Included(part) => return self.required(part, entry.space, entry.name),
        };
        Ok(Found::Value(Value { scheme, primitive }))
    }

    /// A member that a module must have.
    pub(super) fn required(
        &mut self,
        module: ModuleId,
        space: Space,
        name: Name,
    ) -> Checked<Found<'a>> {
        match self.find(module, space, name)? {
            Some(found) => Ok(found),
            None => refuse(Fault::NoSuchEntry).expected(name).found(module),
        }
    }

    pub(super) fn value_of(&mut self, module: ModuleId, name: Name) -> Checked<Value<'a>> {
        match self.required(module, Space::Value, name)? {
            Found::Value(value) => Ok(value),
            Found::Owned(_) => refuse(Fault::NoSuchEntry).expected(name).found(module),
        }
    }

    /// A submodule or a module type that a module must have.
    pub(super) fn required_part(
        &mut self,
        module: ModuleId,
        space: Space,
        name: Name,
    ) -> Checked<ModuleId> {
        match self.required(module, space, name)? {
            Found::Owned(Owned::Module(part)) => Ok(part),
            _ => refuse(Fault::NoSuchEntry).expected(name).found(module),
        }
    }

    /// The submodule at the end of some names.
    pub(super) fn submodule(&mut self, mut module: ModuleId, names: &[Name]) -> Checked<ModuleId> {
        self.store.spend(names.len())?;
        for &name in names {
            module = self.required_part(module, Space::Module, name)?;
        }
        self.canonical(module)
    }

    /// The type at the end of a path within a module.
    pub(super) fn type_at(&mut self, module: ModuleId, path: &[Name]) -> Checked<DeclId> {
        let [modules @ .., name] = path else { return refuse(Fault::NoSuchEntry) };
        let holder = self.submodule(module, modules)?;
        match self.required(holder, Space::Type, *name)? {
            Found::Owned(Owned::Declaration(id)) => Ok(id),
            _ => refuse(Fault::NoSuchEntry).expected(*name).found(holder),
        }
    }
}
