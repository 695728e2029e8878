//! Carries what a user assumes of its provider into the provider's tables.
//!
//! The provider's file becomes a template. A module or a declaration of any other file is the
//! provider's own copy of it, if there is one with the same identity, and is otherwise added.

use super::Pair;
use super::offer::Offer;
use super::structures::{add_module, belongings, inline_record, modules, new_name};
use super::view::View;
use crate::declarations;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    AssumptionId, Change, Component, DeclId, Declaration, Entry, Head, Home, Kind, Label, Location,
    Meaning, ModuleId, Name, Owned, Primitive, Program, Role, Shape, Space, TypeId, builtin,
};
use typecert_syntax::chains::ancestors;
use typecert_syntax::print::is_anonymous;
use typecert_syntax::{Tables, deeper};

/// The provider's tables, with the user's view in them.
pub(super) struct Merged {
    pub tables: Tables,
    pub carried: Carried,
}

/// What has become of the user's entries.
pub(super) struct Carried {
    /// The provider's file, as the user sees it.
    pub template: ModuleId,
    pub modules: FxHashMap<ModuleId, ModuleId>,
    pub declarations: FxHashMap<DeclId, DeclId>,
    /// The types of the values that are assumed of the file.
    pub values: FxHashMap<AssumptionId, TypeId>,
    /// The structures of which the user lists only some members, and which count as complete here.
    pub partial: FxHashSet<ModuleId>,
}

/// Something that both certificates have.
pub(super) enum Shared {
    /// A module of the user's, the provider's, and the shape that the user gives it.
    Module(ModuleId, ModuleId, Shape),
    /// Likewise for a declaration.
    Declaration(DeclId, DeclId, Declaration),
}

/// One attempt at merging.
pub(super) struct Merger<'a> {
    pair: &'a Pair<'a>,
    user: &'a Program,
    /// The user's entries that are known to be none of the provider's.
    apart: &'a FxHashSet<Owned>,
    pub tables: Tables,
    pub carried: Carried,
    /// What is taken to be the same in both, and is still to be compared.
    pub shared: Vec<Shared>,
    /// The provider's modules and declarations, by identity.
    located: FxHashMap<Location, ModuleId>,
    homed: FxHashMap<(Space, Home), DeclId>,
    /// Its outside types, by the names that version 1 knows them by.
    named: FxHashMap<String, DeclId>,
    /// How many declarations it has.
    offered_count: usize,
    /// Owns the types that have no place among the provider's. They may mention the template's.
    stand_ins: ModuleId,
    belongings: FxHashMap<ModuleId, Vec<Owned>>,
    types: FxHashMap<TypeId, TypeId>,
    /// The declarations that have been given a place, or are being given one.
    begun: FxHashSet<DeclId>,
    /// What has a place, and still needs its contents. Those may mention it.
    pending: Vec<Owned>,
}

impl<'a> Merger<'a> {
    /// Carries the provider's file, and all that it mentions.
    pub fn run(
        pair: &'a Pair<'a>,
        view: &'a View,
        offer: &Offer,
        apart: &'a FxHashSet<Owned>,
    ) -> Merger<'a> {
        let mut tables = Tables::of(offer.program.clone());
        let template = add_part(&mut tables, offer.module, Role::Template);
        let stand_ins = add_part(&mut tables, template, Role::Hidden);
        let mut homed = FxHashMap::default();
        for (id, declaration) in declarations(&offer.program) {
            homed.extend(declaration.home.clone().map(|home| ((declaration.space(), home), id)));
        }
        let mut merger = Merger {
            pair,
            user: &view.program,
            apart,
            tables,
            carried: Carried {
                template,
                modules: FxHashMap::from_iter([(view.file, template)]),
                declarations: FxHashMap::default(),
                values: FxHashMap::default(),
                partial: FxHashSet::default(),
            },
            shared: Vec::new(),
            located: modules(&offer.program).map(|(id, module)| (module.location, id)).collect(),
            homed,
            named: pair.provider.types_by_name(pair),
            offered_count: offer.program.declarations.len(),
            stand_ins,
            belongings: belongings(&view.program),
            types: FxHashMap::default(),
            begun: FxHashSet::default(),
            pending: vec![Owned::Module(view.file)],
        };
        for (id, assumption) in (0..).map(AssumptionId).zip(&view.program.assumptions) {
            if let Some(&(module, _)) = view.values.get(&id)
                && ancestors(&view.program, module).any(|own| own == view.file)
            {
                let ty = merger.ty(assumption.ty);
                merger.carried.values.insert(id, ty);
            }
        }
        while let Some(owned) = merger.pending.pop() {
            match owned {
                Owned::Module(id) => merger.finish_module(id),
                Owned::Declaration(id) => merger.finish_declaration(id),
            }
        }
        merger
    }

    fn name(&mut self, name: Name) -> Name {
        self.tables.name(&self.user.names[name.index()])
    }

    fn names(&mut self, names: &[Name]) -> Vec<Name> {
        names.iter().map(|&name| self.name(name)).collect()
    }

    fn owned(&mut self, owned: Owned) -> Owned {
        match owned {
            Owned::Module(id) => Owned::Module(self.module(id)),
            Owned::Declaration(id) => Owned::Declaration(self.declaration(id)),
        }
    }

    fn module(&mut self, id: ModuleId) -> ModuleId {
        if let Some(&known) = self.carried.modules.get(&id) {
            return known;
        }
        // Nothing of the user's own is anything of the provider's.
        let Some(mut location) = deeper(|| self.location(id)) else { return self.stand_ins };
        if self.apart.contains(&Owned::Module(id))
            && self.located.contains_key(&location)
            && let Location::File { name: key, .. } | Location::Part { key, .. } = &mut location
        {
            *key = new_name(&mut self.tables);
        }
        let module = match self.located.get(&location) {
            Some(&shared) => shared,
            None => add_module(&mut self.tables, location),
        };
        self.carried.modules.insert(id, module);
        self.pending.push(Owned::Module(id));
        module
    }

    fn location(&mut self, id: ModuleId) -> Option<Location> {
        Some(match self.user.module(id).location {
            Location::Top => return None,
            Location::File { name, standard } => {
                // Two folders may each have a file of one name.
                let is_same = standard || self.pair.mean_the_same(&self.user.names[name.index()]);
                // The provider's own file has a name that is made up.
                let is_made_up = self.user.names[name.index()].starts_with('#');
                let is_known = is_same && !is_made_up;
                let name = if is_known { self.name(name) } else { new_name(&mut self.tables) };
                Location::File { name, standard }
            }
            Location::Part { parent, role, key } => {
                Location::Part { parent: self.module(parent), role, key: self.name(key) }
            }
            Location::Applied { functor, argument } => {
                Location::Applied { functor: self.module(functor), argument: self.module(argument) }
            }
        })
    }

    fn finish_module(&mut self, id: ModuleId) {
        for owned in self.belongings.remove(&id).unwrap_or_default() {
            self.owned(owned);
        }
        let shape = self.shape(&self.user.module(id).shape);
        let module = self.carried.modules[&id];
        if self.located.contains_key(&self.tables.program.module(module).location) {
            self.shared.push(Shared::Module(id, module, shape));
        } else {
            self.tables.program.modules[module.index()].shape = shape;
        }
    }

    fn shape(&mut self, shape: &Shape) -> Shape {
        match *shape {
            Shape::Structure { ref entries, complete } => {
                let entries = entries.iter().map(|entry| self.entry(entry)).collect();
                Shape::Structure { entries, complete }
            }
            Shape::Functor { .. } | Shape::Abstract => shape.clone(),
            Shape::Alias(model) => Shape::Alias(self.module(model)),
            Shape::Image(model) => Shape::Image(self.module(model)),
            Shape::Strengthened(model) => Shape::Strengthened(self.module(model)),
            Shape::Copy { model, ref changes } => {
                let carry =
                    |change: &Change| Change { member: self.owned(change.member), ..*change };
                let changes = changes.iter().map(carry).collect();
                Shape::Copy { model: self.module(model), changes }
            }
            Shape::Result { model, argument } => {
                let argument = argument.map(|argument| self.module(argument));
                Shape::Result { model: self.module(model), argument }
            }
        }
    }

    fn entry(&mut self, entry: &Entry) -> Entry {
        let meaning = match entry.meaning {
            Meaning::Own(owned) => Meaning::Own(self.owned(owned)),
            Meaning::Included(part) => Meaning::Included(self.module(part)),
            Meaning::Written { ty, ref primitive, .. } => {
                let primitive = primitive.as_ref().map(|primitive| self.primitive(primitive));
                Meaning::Written { ty: self.ty(ty), names: Vec::new(), primitive }
            }
            // A view has none of these, and the kernel would find no type for one.
            Meaning::Variable | Meaning::External(..) => Meaning::Variable,
        };
        Entry { name: self.name(entry.name), meaning, ..*entry }
    }

    fn primitive(&mut self, primitive: &Primitive) -> Primitive {
        let mut primitive = primitive.clone();
        for (_, attribute) in &mut primitive.attributes {
            *attribute = self.name(*attribute);
        }
        primitive
    }

    fn declaration(&mut self, id: DeclId) -> DeclId {
        // A built-in type has the same index in every program.
        if id.0 < builtin::COUNT {
            return id;
        }
        if let Some(&known) = self.carried.declarations.get(&id) {
            return known;
        }
        let written = &self.user.declarations[id.index()];
        // An inline record comes after its owner, which should not abbreviate that very record.
        if !self.begun.insert(id) {
            let head = Declaration::new(builtin::ALPHA, self.head(written).parameters);
            return self.tables.declare(head);
        }
        // The kernel wants an abbreviation's body before any use of it.
        let manifest = written.expansion().map(|body| self.ty(body));
        let home = written.home.as_ref().map(|home| deeper(|| self.home(home)));
        let carried = match self.counterpart(id, home.as_ref()) {
            Some(shared) => shared,
            None => {
                let home = self.free_home(written, home);
                let mut head = Declaration { manifest, home, ..self.head(written) };
                if is_anonymous(self.user, written) {
                    head.name = self.name(written.name);
                }
                self.tables.declare(head)
            }
        };
        self.carried.declarations.insert(id, carried);
        self.pending.push(Owned::Declaration(id));
        carried
    }

    fn home(&mut self, home: &Home) -> Home {
        match *home {
            Home::Member { module, key } => {
                Home::Member { module: self.module(module), key: self.name(key) }
            }
            Home::Inline(owner) => Home::Inline(self.declaration(owner)),
            Home::Package { signature, ref constrained } => {
                let constrained = constrained.iter().map(|path| self.names(path)).collect();
                Home::Package { signature: self.module(signature), constrained }
            }
        }
    }

    /// The provider's declaration that has the identity of one of the user's. `home` is carried.
    fn counterpart(&mut self, id: DeclId, home: Option<&Home>) -> Option<DeclId> {
        let written = &self.user.declarations[id.index()];
        if self.apart.contains(&Owned::Declaration(id)) {
            return None;
        }
        if let (Some(Home::Inline(own)), Some(Home::Inline(owner))) = (&written.home, home) {
            return self.inline_counterpart(id, *own, *owner);
        }
        let by_home = home.and_then(|home| self.homed.get(&(written.space(), home.clone())));
        let Some(&found) = by_home else { return self.counterpart_by_name(id, home) };
        Some(found).filter(|&found| can_stand_for(self.tables.declaration(found), written))
    }

    fn inline_counterpart(&self, record: DeclId, own: DeclId, owner: DeclId) -> Option<DeclId> {
        let mut constructors = self.user.declarations[own.index()].components.iter();
        let position =
            constructors.position(|own| inline_record(self.user, own) == Some(record))?;
        let shared = self.tables.program.declarations[..self.offered_count].get(owner.index())?;
        let found = inline_record(&self.tables.program, shared.components.get(position)?)?;
        let written = &self.user.declarations[record.index()];
        Some(found).filter(|&found| can_stand_for(self.tables.declaration(found), written))
    }

    /// A name is all the identity that a type has if either file gives it no home.
    fn counterpart_by_name(&mut self, id: DeclId, home: Option<&Home>) -> Option<DeclId> {
        let written = &self.user.declarations[id.index()];
        // An abbreviation is compared by what it stands for.
        if written.expansion().is_some() {
            return None;
        }
        let name = self.pair.user.shared_name(id, self.pair)?;
        let found = self.named.remove(&name)?;
        let declaration = &mut self.tables.program.declarations[found.index()];
        if !can_stand_for(declaration, written) || (home.is_some() && declaration.home.is_some()) {
            return None;
        }
        if home.is_some() {
            declaration.home = home.cloned();
        }
        Some(found)
    }

    /// A home for a declaration that is none of the provider's.
    fn free_home(&mut self, written: &Declaration, home: Option<Home>) -> Option<Home> {
        let module = match home {
            Some(ref taken @ Home::Member { module, .. })
                if self.homed.contains_key(&(written.space(), taken.clone())) =>
            {
                module
            }
            // A recursive type with no name is no member of anything.
            None if is_anonymous(self.user, written) => return None,
            None if written.manifest.is_some() || !written.components.is_empty() => self.stand_ins,
            _ => return home,
        };
        Some(Home::Member { module, key: new_name(&mut self.tables) })
    }

    /// A declaration without any of its types.
    fn head(&mut self, written: &Declaration) -> Declaration {
        let parameters =
            written.parameters.iter().map(|&(_, variance)| (builtin::ALPHA, variance)).collect();
        Declaration {
            kind: written.kind,
            private: written.private,
            attributes: self.names(&written.attributes),
            ..Declaration::new(builtin::ALPHA, parameters)
        }
    }

    fn finish_declaration(&mut self, id: DeclId) {
        let written = &self.user.declarations[id.index()];
        let carried = self.carried.declarations[&id];
        let manifest = written.manifest.map(|manifest| self.ty(manifest));
        let constraints = written.constraints.iter().map(|&ty| self.ty(ty)).collect();
        let mut components = Vec::new();
        for component in &written.components {
            components.push(Component {
                name: self.name(component.name),
                mutable: component.mutable,
                atomic: component.atomic,
                types: component.types.iter().map(|&ty| self.ty(ty)).collect(),
                hidden: self.names(&component.hidden),
                indices: component.indices.map(|indices| self.ty(indices)),
            });
        }
        if carried.index() < self.offered_count {
            let declaration =
                Declaration { manifest, constraints, components, ..self.head(written) };
            self.shared.push(Shared::Declaration(id, carried, declaration));
            return;
        }
        let declaration = &mut self.tables.program.declarations[carried.index()];
        declaration.manifest = manifest;
        declaration.constraints = constraints;
        declaration.components = components;
    }

    fn ty(&mut self, ty: TypeId) -> TypeId {
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let node = self.user.ty(ty);
        let mut args: Vec<TypeId> = deeper(|| node.args.iter().map(|&arg| self.ty(arg)).collect());
        // The provider numbers its names in another order, and a row's fields follow that.
        if let Head::Row(kind) = node.head {
            let fields = &mut args[usize::from(kind.has_variable())..];
            fields.sort_by_key(|&field| self.tables.node(field).head.field());
        }
        let head = match node.head {
            Head::Component(Label::Labelled(label)) => {
                Head::Component(Label::Labelled(self.name(label)))
            }
            Head::Arrow(Label::Labelled(label)) => Head::Arrow(Label::Labelled(self.name(label))),
            Head::Arrow(Label::Optional(label)) => Head::Arrow(Label::Optional(self.name(label))),
            Head::Con(id) => Head::Con(deeper(|| self.declaration(id))),
            Head::Forall(_) => Head::FORALL,
            Head::Field(name) => Head::Field(self.name(name)),
            Head::Tag(name, presence) => Head::Tag(self.name(name), presence),
            // These variables belong to one program, and the provider's of that number are unrelated.
            Head::Weak(_) | Head::Named(_) | Head::Hole(_) => {
                Head::Con(self.tables.declare(Declaration::new(builtin::ALPHA, Vec::new())))
            }
            head => head,
        };
        let carried = self.tables.ty(head, &args);
        self.types.insert(ty, carried);
        carried
    }
}

/// Adds a part under a key that nothing else has.
pub(super) fn add_part(tables: &mut Tables, parent: ModuleId, role: Role) -> ModuleId {
    let key = new_name(tables);
    add_module(tables, Location::Part { parent, role, key })
}

fn can_stand_for(found: &Declaration, wanted: &Declaration) -> bool {
    // The user's arguments must fit the provider's parameters.
    if wanted.parameters.len() != found.parameters.len() {
        return false;
    }
    // Types and exceptions share one table, and neither can stand for the other.
    (wanted.kind == Kind::Exception) == (found.kind == Kind::Exception)
}
