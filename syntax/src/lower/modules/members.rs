//! What a module has under a name.

use super::texts::{At, InText};
use crate::lower::Lowering;
use crate::lower::scope::Sort;
use crate::{Class, Diagnostic, Result};
use rustc_hash::FxHashSet;
use typecert_kernel::{
    DeclId, Entry, Location, Meaning, ModuleId, Name, Owned, Primitive, Role, Shape, Space, TypeId,
};

/// The name of a member of a signature.
#[derive(Clone, Copy)]
pub struct Listed<'a> {
    /// What kind of member it is.
    pub space: Space,
    /// Its name.
    pub name: &'a str,
    /// It is a type that follows `and`.
    pub continues: bool,
}

/// A value of a module.
pub enum Value {
    /// Its type is written somewhere.
    Written(WrittenValue),
    /// Its type is inferred.
    Variable {
        /// The `struct` that defines it.
        structure: ModuleId,
        /// The modules whose substitutions lead from there to the module, in order.
        copies: Vec<ModuleId>,
    },
}

/// A `val` or an `external`, as a module has it.
pub struct WrittenValue {
    /// Its type, whose free variables are quantified.
    pub ty: TypeId,
    /// Their names.
    pub names: Vec<Name>,
    /// How it is called, if it is an `external`.
    pub primitive: Option<Primitive>,
}

/// The way from a module to the structure that has one of its values.
pub(in crate::lower) struct ValueSource {
    pub structure: ModuleId,
    /// The value's item, if that is in another file.
    pub item: Option<At>,
    /// The modules on the way that have a model, the nearest to the structure first.
    pub copies: Vec<ModuleId>,
}

impl<'a> Lowering<'a> {
    pub(in crate::lower) fn entry(
        &self,
        structure: ModuleId,
        space: Space,
        name: &str,
    ) -> Option<&Entry> {
        let position = *self.modules.entries.get(&(structure, space, name))?;
        let Shape::Structure { entries, .. } = self.shape(structure) else { return None };
        entries.get(position)
    }

    /// Lists one more member of another file's structure.
    pub fn add_entry(&mut self, structure: ModuleId, space: Space, name: &str, meaning: Meaning) {
        let entry = Entry { space, name: self.name(name), meaning, continues: false };
        if let Shape::Structure { entries, .. } =
            &mut self.out.tables.program.modules[structure.index()].shape
        {
            self.modules
                .entries
                .insert((structure, space, self.arena.alloc_str(name)), entries.len());
            entries.push(entry);
        }
    }

    /// A module's type, exception, submodule or module type, if it has one of this name.
    pub fn find(&mut self, module: ModuleId, space: Space, name: &str) -> Result<Option<Owned>> {
        let module = self.canonical(module);
        let Some(model) = self.shape(module).model() else {
            return self.find_listed(module, space, name);
        };
        if let Some(key) = self.out.tables.known_name(name)
            && let Some(&known) = self.modules.found.get(&(module, space, key))
        {
            return Ok(Some(known));
        }
        let Some(original) = self.indirectly(|this| this.find(model, space, name))? else {
            return Ok(None);
        };
        let key = self.name(name);
        let owned = if let Shape::Strengthened(_) = self.shape(module) {
            self.indirectly(|this| this.strengthened_member(module, space, key, original))?
        } else if self.removes(module, original) {
            return Ok(None);
        } else {
            let substitution = self.substitution_of(module)?;
            self.indirectly(|this| this.image(&substitution, original))?
        };
        self.modules.found.insert((module, space, key), owned);
        Ok(Some(owned))
    }

    fn find_listed(
        &mut self,
        structure: ModuleId,
        space: Space,
        name: &str,
    ) -> Result<Option<Owned>> {
        if self.entry(structure, space, name).is_none() {
            let meaning = match self.member_of_text(structure, space, name)? {
                None => return Ok(None),
                Some(InText::Spliced(part)) => Meaning::Included(part),
                Some(InText::Item(at, nth)) => Meaning::Own(self.read_item(at, nth)?),
            };
            // Reading one member may read another.
            if self.entry(structure, space, name).is_none() {
                self.add_entry(structure, space, name, meaning);
            }
        }
        match self.entry(structure, space, name).map(|entry| &entry.meaning) {
            Some(&Meaning::Own(owned)) => Ok(Some(owned)),
            Some(&Meaning::Included(part)) => self.indirectly(|this| this.find(part, space, name)),
            _ => Ok(None),
        }
    }

    /// A submodule or a module type, if a module has it.
    pub fn find_module(
        &mut self,
        module: ModuleId,
        space: Space,
        name: &str,
    ) -> Result<Option<ModuleId>> {
        match self.find(module, space, name)? {
            Some(Owned::Module(inner)) => Ok(Some(inner)),
            _ => Ok(None),
        }
    }

    pub(in crate::lower) fn has(
        &mut self,
        module: ModuleId,
        space: Space,
        name: &str,
    ) -> Result<bool> {
        if space == Space::Value {
            return Ok(self.value_source(module, name)?.is_some());
        }
        Ok(self.find(module, space, name)?.is_some())
    }

    /// Finds a value without reading its type.
    pub(in crate::lower) fn value_source(
        &mut self,
        mut module: ModuleId,
        name: &str,
    ) -> Result<Option<ValueSource>> {
        let mut copies = Vec::new();
        let item = loop {
            self.work(1)?;
            module = self.canonical(module);
            if let Some(model) = self.shape(module).model() {
                copies.push(module);
                module = model;
                continue;
            }
            let meaning = self.entry(module, Space::Value, name).map(|entry| &entry.meaning);
            match meaning {
                Some(&Meaning::Included(part)) => module = part,
                Some(_) if !self.is_foreign(module) => break None,
                _ => match self.member_of_text(module, Space::Value, name)? {
                    None => return Ok(None),
                    Some(InText::Item(at, _)) => break Some(at),
                    Some(InText::Spliced(part)) => {
                        self.add_entry(module, Space::Value, name, Meaning::Included(part));
                    }
                },
            }
        };
        copies.reverse();
        Ok(Some(ValueSource { structure: module, item, copies }))
    }

    /// A module's value, if it has one of this name. The program then lists it for the kernel.
    pub fn value_of(&mut self, module: ModuleId, name: &str) -> Result<Option<Value>> {
        let Some(ValueSource { structure, item, copies }) = self.value_source(module, name)? else {
            return Ok(None);
        };
        if let Some(at) = item
            && self.entry(structure, Space::Value, name).is_none()
        {
            let WrittenValue { ty, names, primitive } = self.read_value(at)?;
            self.add_entry(
                structure,
                Space::Value,
                name,
                Meaning::Written { ty, names, primitive },
            );
        }
        let mut value =
            match self.entry(structure, Space::Value, name).map(|entry| entry.meaning.clone()) {
                Some(Meaning::Written { ty, names, primitive }) => {
                    WrittenValue { ty, names, primitive }
                }
                Some(Meaning::External(id, primitive)) => {
                    let ty = self.program().assumptions[id.index()].ty;
                    WrittenValue { ty, names: Vec::new(), primitive: Some(primitive) }
                }
                _ => return Ok(Some(Value::Variable { structure, copies })),
            };
        value.ty = self.through_copies(value.ty, &copies)?;
        Ok(Some(Value::Written(value)))
    }

    pub(in crate::lower) fn through_copies(
        &mut self,
        mut ty: TypeId,
        copies: &[ModuleId],
    ) -> Result<TypeId> {
        for &copy in copies {
            let substitution = self.substitution_of(copy)?;
            ty = self.type_image(&substitution, ty)?;
        }
        Ok(ty)
    }

    /// The names of a structure's members, in order. No value's type is read.
    pub fn names_in(&mut self, module: ModuleId) -> Result<Vec<Listed<'a>>> {
        let base = self.base(module);
        let mut all = match (self.details(base).text, self.shape(base)) {
            (Some(at), _) => self.names_in_text(at)?,
            (None, Shape::Structure { entries, .. }) => {
                let listed = |entry: &Entry| Listed {
                    space: entry.space,
                    name: self.arena.alloc_str(self.out.tables.text(entry.name)),
                    continues: entry.continues,
                };
                entries.iter().map(listed).collect()
            }
            _ => Vec::new(),
        };
        self.work(all.len() * crate::lower::MEMBER_COST)?;
        if self.may_lack_members(module) {
            let mut kept = Vec::new();
            // What follows a type that is removed starts that type's group.
            let mut continues = true;
            for listed in all {
                if matches!(listed.space, Space::Value | Space::Exception)
                    || self.has(module, listed.space, listed.name)?
                {
                    kept.push(Listed { continues: listed.continues && continues, ..listed });
                    continues = true;
                } else {
                    continues = listed.continues && continues;
                }
            }
            all = kept;
        }
        Ok(all)
    }

    /// As `names_in`, and the program then lists all that the structure's base has.
    pub fn complete(&mut self, module: ModuleId) -> Result<Vec<Listed<'a>>> {
        let base = self.base(module);
        if let Shape::Structure { complete: false, .. } = self.shape(base)
            && self.details(base).text.is_some()
        {
            self.list_all(base)?;
        }
        self.names_in(module)
    }

    fn list_all(&mut self, structure: ModuleId) -> Result<()> {
        let names = self.names_in(structure)?;
        let mut entries = Vec::new();
        for listed in &names {
            if listed.space == Space::Value {
                self.value_of(structure, listed.name)?;
            } else {
                self.find(structure, listed.space, listed.name)?;
            }
            let entry = self.entry(structure, listed.space, listed.name).cloned();
            entries.extend(entry.map(|entry| Entry { continues: listed.continues, ..entry }));
        }
        self.set_entries(structure, entries);
        Ok(())
    }

    /// Gives a structure all its members.
    pub(in crate::lower) fn set_entries(&mut self, structure: ModuleId, entries: Vec<Entry>) {
        for (position, entry) in entries.iter().enumerate() {
            let name = self.arena.alloc_str(self.out.tables.text(entry.name));
            self.modules.entries.insert((structure, entry.space, name), position);
        }
        self.set_shape(structure, Shape::Structure { entries, complete: true });
    }

    /// The members of a module that may have a constructor or a field, the latest first.
    pub(in crate::lower) fn owner_names(
        &mut self,
        module: ModuleId,
        sort: Sort,
        name: &str,
    ) -> Result<Vec<(Space, &'a str)>> {
        let base = self.base(module);
        let (own, includes) = match self.details(base).text {
            Some(at) => self.owners_in_text(at, sort, name)?,
            None => {
                let details = self.details(base);
                (
                    details.owners.get(&(sort, name)).cloned().unwrap_or_default(),
                    details.includes.clone(),
                )
            }
        };
        let mut all: Vec<(usize, Space, &'a str)> = own.into_iter().rev().collect();
        for (position, part) in includes {
            let included = self.indirectly(|this| this.owner_names(part, sort, name))?;
            all.extend(included.into_iter().map(|(space, owner)| (position, space, owner)));
        }
        all.sort_by_key(|&(position, ..)| std::cmp::Reverse(position));
        let mut seen = FxHashSet::default();
        Ok(all
            .into_iter()
            .map(|(_, space, owner)| (space, owner))
            .filter(|&owner| seen.insert(owner))
            .collect())
    }

    /// A functor's parameter or its result.
    pub fn side(&mut self, functor: ModuleId, role: Role) -> Result<ModuleId> {
        let functor = self.canonical(functor);
        match self.part(functor, role, Role::ONLY_KEY)? {
            Some(side) => Ok(side),
            None => Err(Diagnostic::new(
                Class::No,
                format!("`{}` is not a functor", self.module_name(functor)),
            )),
        }
    }

    /// The part that a module has under a key, if it has one.
    pub fn part(&mut self, parent: ModuleId, role: Role, key: Name) -> Result<Option<ModuleId>> {
        if let Some(known) = self.located(Location::Part { parent, role, key }) {
            return Ok(Some(known));
        }
        let owned = match (self.shape(parent), role.space()) {
            (Shape::Alias(_), _) => None,
            (Shape::Strengthened(_), Some(space)) => self.find_by_name(parent, space, key)?,
            (Shape::Strengthened(_), None) => {
                return self.indirectly(|this| this.strengthened_side(parent, role));
            }
            _ if matches!(role, Role::Template | Role::Local) => None,
            (shape, _) => match shape.model() {
                None => self.keyed_in_text(parent, role.space(), key)?,
                Some(model) => {
                    let model = self.canonical(model);
                    let Some(original) = self.indirectly(|this| this.part(model, role, key))?
                    else {
                        return Ok(None);
                    };
                    Some(Owned::Module(self.copied_part(parent, original)?))
                }
            },
        };
        Ok(owned.and_then(|_| self.located(Location::Part { parent, role, key })))
    }

    /// The type or the exception that a module owns under a key, if it has one.
    pub fn declaration_of(
        &mut self,
        module: ModuleId,
        space: Space,
        key: Name,
    ) -> Result<Option<DeclId>> {
        if self.already_owned(module, space, key).is_none() {
            match *self.shape(module) {
                Shape::Alias(_) => {}
                Shape::Strengthened(_) => _ = self.find_by_name(module, space, key)?,
                Shape::Copy { model, .. } | Shape::Result { model, .. } | Shape::Image(model) => {
                    let model = self.canonical(model);
                    if let Some(original) =
                        self.indirectly(|this| this.declaration_of(model, space, key))?
                    {
                        self.copied_declaration(module, key, original)?;
                    }
                }
                _ => _ = self.keyed_in_text(module, Some(space), key)?,
            }
        }
        match self.already_owned(module, space, key) {
            Some(Owned::Declaration(id)) => Ok(Some(id)),
            _ => Ok(None),
        }
    }

    /// As `find`, for a name that the program has.
    pub fn find_by_name(
        &mut self,
        module: ModuleId,
        space: Space,
        name: Name,
    ) -> Result<Option<Owned>> {
        let name = self.out.tables.text(name).to_owned();
        self.find(module, space, &name)
    }
}
