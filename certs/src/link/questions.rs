//! What the kernel must confirm for an assumption to be discharged.
//!
//! A type, an exception or a value of a plain structure is asked by itself. A functor is asked as a
//! whole, and so is a module type: all that a report lists within one stands or falls with it.

use super::merging::{Carried, add_part};
use super::structures::{
    add_entry, add_module, entries, everything, inline_record, modules, owner, space_of,
};
use super::view::View;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use typecert_kernel::{
    AssumptionId, DeclId, Fit, Head, Home, Kind, Location, Meaning, ModuleId, Name, Owned, Role,
    Shape, Space, TypeId,
};
use typecert_syntax::chains::ancestors;
use typecert_syntax::deeper;
use typecert_syntax::lower::{Lowering, Substitution};
use typecert_syntax::print::Trusted;

/// Module types can double at each level.
const MAX_MEMBERS: usize = 100_000;

/// Some fits, all of which must hold.
type Question = Rc<[Fit]>;

/// The way from the template to one of its members.
type Path = Vec<(Space, Name)>;

/// The questions for one user and one provider.
pub(super) struct Asked {
    /// For each assumption, its question, unless the provider cannot prove it.
    assumptions: Vec<Option<Question>>,
    /// Those for what the user assumes and its report has no line for.
    unlisted: Vec<Option<Question>>,
}

impl Asked {
    /// Each fit once.
    pub fn fits(&self) -> Vec<Fit> {
        let mut seen_questions = FxHashSet::default();
        let mut seen = FxHashSet::default();
        let questions = self.assumptions.iter().chain(&self.unlisted).flatten();
        let distinct = questions.filter(|question| seen_questions.insert(Rc::as_ptr(question)));
        distinct
            .flat_map(|question| question.iter())
            .filter(|&fit| seen.insert(fit))
            .cloned()
            .collect()
    }

    /// For each assumption, whether it is discharged. None is, if the user assumes something false
    /// that could not be shown to remain.
    pub fn verdicts(&self, confirmed: &FxHashSet<Fit>) -> Option<Vec<bool>> {
        let holds = |question: &Option<Question>| {
            question.as_ref().is_some_and(|fits| fits.iter().all(|fit| confirmed.contains(fit)))
        };
        self.unlisted.iter().all(holds).then(|| self.assumptions.iter().map(holds).collect())
    }
}

/// Where a module of the provider's file lies.
enum Position {
    /// It is the submodule at a path, or is included in that one.
    Plain(ModuleId, Path),
    /// It is within the functor, the module type or the `with` at a path.
    Within(ModuleId, Path),
}

pub(super) struct Questions<'a, 'text> {
    lowering: &'a mut Lowering<'text>,
    view: &'a View,
    carried: &'a Carried,
    /// The provider's module.
    actual: ModuleId,
    /// The question for all of the module at each path.
    wholes: FxHashMap<Path, Option<Question>>,
    /// What the user's modules own, by its role or its space, and its key.
    keys: FxHashSet<(ModuleId, Option<Role>, Option<Space>, Name)>,
    /// How many members have been asked as parts of a whole.
    member_count: usize,
}

impl<'a, 'text> Questions<'a, 'text> {
    pub fn new(
        lowering: &'a mut Lowering<'text>,
        view: &'a View,
        carried: &'a Carried,
        actual: ModuleId,
    ) -> Self {
        let keys = everything(&view.program).filter_map(|owned| key(view, owned)).collect();
        let wholes = FxHashMap::default();
        Questions { lowering, view, carried, actual, wholes, keys, member_count: 0 }
    }

    pub fn about(mut self, subjects: &[Trusted]) -> Asked {
        let assumptions = subjects.iter().map(|&subject| self.assumption(subject)).collect();
        let mut unlisted = Vec::new();
        let program = &self.view.program;
        for (id, module) in modules(program) {
            // The user may pack a module as `module type S = sig end`, for which there is no line.
            let Shape::Structure { entries, complete: true } = &module.shape else { continue };
            let has_line = entries.iter().any(|entry| {
                matches!(
                    entry.meaning,
                    Meaning::Written { .. } | Meaning::Own(Owned::Declaration(_))
                )
            });
            if program.role(id) == Some(Role::ModuleType)
                && !has_line
                && self.position(id).is_some()
            {
                unlisted.push(self.module(id));
            }
        }
        Asked { assumptions, unlisted }
    }

    fn assumption(&mut self, subject: Trusted) -> Option<Question> {
        match subject {
            Trusted::Declaration(id) => self.declaration(id),
            Trusted::Order => None,
            Trusted::Value(id) => self.value(id),
            Trusted::Listed(structure, name) => self.listed(structure, name),
            Trusted::Shape(module) => self.module(module),
        }
    }

    /// Where one of the user's modules lies, unless it is in another file, or has been shadowed.
    fn position(&mut self, own: ModuleId) -> Option<Position> {
        let mut parts: Vec<ModuleId> = ancestors(&self.view.program, own).collect();
        if parts.pop() != Some(self.view.file) {
            return None;
        }
        let mut holder = self.carried.template;
        let mut path = Vec::new();
        for part in parts.iter().rev() {
            let part = *self.carried.modules.get(part)?;
            let Location::Part { role, key, .. } = self.lowering.program().module(part).location
            else {
                return None;
            };
            let space = match role {
                Role::Included => continue,
                Role::Module | Role::ModuleType => role.space()?,
                Role::Parameter | Role::Result | Role::Template => {
                    return Some(Position::Within(holder, path));
                }
                Role::Hidden | Role::Local => return None,
            };
            if !self.is_member(holder, space, key, Owned::Module(part)) {
                return None;
            }
            holder = part;
            path.push((space, key));
            if role == Role::ModuleType {
                return Some(Position::Within(holder, path));
            }
        }
        Some(Position::Plain(holder, path))
    }

    fn is_member(&mut self, holder: ModuleId, space: Space, name: Name, owned: Owned) -> bool {
        self.lowering.find_by_name(holder, space, name).is_ok_and(|found| found == Some(owned))
    }

    fn fit(&self, only: Path) -> Fit {
        Fit { actual: self.actual, wanted: self.carried.template, only }
    }

    fn member(&self, mut path: Path, space: Space, name: Name) -> Option<Question> {
        path.push((space, name));
        Some(Rc::new([self.fit(path)]))
    }

    fn module(&mut self, own: ModuleId) -> Option<Question> {
        if let Some(functor) = self.applied_functor(Owned::Module(own)) {
            return deeper(|| self.module(functor));
        }
        let (Position::Plain(module, path) | Position::Within(module, path)) =
            self.position(own)?;
        self.whole(module, path)
    }

    /// The `F` of which something is a part of `F(X)`, if the user's certificate shows it to be the
    /// image of a part of the result. Then it assumes nothing that `F` does not.
    fn applied_functor(&self, mut owned: Owned) -> Option<ModuleId> {
        let program = &self.view.program;
        loop {
            if let Owned::Module(module) = owned
                && let Location::Applied { functor, .. } = program.module(module).location
            {
                return Some(functor);
            }
            let (parent, role, space, key) = key(self.view, owned)?;
            let (Shape::Copy { model, .. } | Shape::Result { model, .. } | Shape::Image(model)) =
                program.module(parent).shape
            else {
                return None;
            };
            let is_copied = !matches!(role, Some(Role::Template | Role::Local));
            // The kernel looks past an alias, whatever that owns.
            let is_alias = matches!(program.module(model).shape, Shape::Alias(_));
            if !is_copied || is_alias || !self.keys.contains(&(model, role, space, key)) {
                return None;
            }
            owned = Owned::Module(parent);
        }
    }

    fn declaration(&mut self, mut own: DeclId) -> Option<Question> {
        let program = &self.view.program;
        // An inline record is compared as a part of its constructor.
        if let Some(Home::Inline(variant)) = program.declarations[own.index()].home {
            let mut constructors = program.declarations[variant.index()].components.iter();
            constructors.find(|constructor| inline_record(program, constructor) == Some(own))?;
            own = variant;
        }
        if let Some(functor) = self.applied_functor(Owned::Declaration(own)) {
            return self.module(functor);
        }
        let (module, _) = owner(program, Owned::Declaration(own))?;
        let (holder, path) = match self.position(module)? {
            Position::Within(holder, path) => return self.whole(holder, path),
            Position::Plain(holder, path) => (holder, path),
        };
        let carried = Owned::Declaration(*self.carried.declarations.get(&own)?);
        let (_, name) = owner(self.lowering.program(), carried)?;
        let declaration = &program.declarations[own.index()];
        if self.is_member(holder, declaration.space(), name, carried) {
            return self.member(path, declaration.space(), name);
        }
        // What `:=` leaves behind only names a type, for the other members to use.
        let is_abbreviation =
            declaration.kind == Kind::Abstract && declaration.expansion().is_some();
        is_abbreviation.then(|| self.whole(holder, path))?
    }

    fn listed(&mut self, own: ModuleId, name: Name) -> Option<Question> {
        let path = match self.position(own)? {
            Position::Within(holder, path) => return self.whole(holder, path),
            Position::Plain(_, path) => path,
        };
        // A later value of its name may shadow one that is included.
        let program = &self.view.program;
        for part in
            ancestors(program, own).take_while(|&part| program.role(part) == Some(Role::Included))
        {
            let mut around = entries(program, program.parent(part)?).iter();
            let entry = around.find(|entry| (entry.space, entry.name) == (Space::Value, name))?;
            if entry.meaning != Meaning::Included(part) {
                return None;
            }
        }
        let name = self.lowering.tables().name(&program.names[name.index()]);
        self.member(path, Space::Value, name)
    }

    /// No structure lists an assumed value, and its module may be a copy that cannot. So it gets a
    /// template of its own, in which its type is written with the provider's types.
    fn value(&mut self, id: AssumptionId) -> Option<Question> {
        // No type says that a function never returns, so no claim proves it.
        if self.view.program.assumptions[id.index()].raises {
            return None;
        }
        let &(own, name) = self.view.values.get(&id)?;
        let Position::Plain(_, mut only) = self.position(own)? else { return None };
        let substitution = Substitution::matching(self.actual, self.carried.template);
        let assumed = *self.carried.values.get(&id)?;
        if self.has_quantifier(&substitution, assumed) {
            return None;
        }
        let ty = self.lowering.type_image(&substitution, assumed).ok()?;
        let tables = self.lowering.tables();
        let name = tables.name(&self.view.program.names[name.index()]);
        let wanted = add_part(tables, self.carried.template, Role::Template);
        let mut parent = wanted;
        for &(space, key) in &only {
            let part = add_module(tables, Location::Part { parent, role: Role::Module, key });
            add_entry(&mut tables.program, parent, space, key, Meaning::Own(Owned::Module(part)));
            parent = part;
        }
        let meaning = Meaning::Written { ty, names: Vec::new(), primitive: None };
        add_entry(&mut tables.program, parent, Space::Value, name, meaning);
        self.lowering.index_modules();
        only.push((Space::Value, name));
        Some(Rc::new([Fit { actual: self.actual, wanted, only }]))
    }

    /// Whether a type has a quantifier, or would have one with the provider's types. In OCaml it
    /// cannot, and the kernel would refuse the whole table.
    fn has_quantifier(&mut self, substitution: &Substitution, ty: TypeId) -> bool {
        for part in self.lowering.tables().parts(ty) {
            if let Head::Con(id) = self.lowering.program().ty(part).head
                && let Ok(Some(image)) = self.lowering.constructor_image(substitution, id)
                && self.lowering.tables().is_quantified(image)
            {
                return true;
            }
        }
        self.lowering.tables().is_quantified(ty)
    }

    /// The question for all that the user assumes of the module or the module type at a path.
    fn whole(&mut self, module: ModuleId, path: Path) -> Option<Question> {
        if let Some(known) = self.wholes.get(&path) {
            return known.clone();
        }
        let question = self.members(module, path.clone()).filter(|fits| !fits.is_empty());
        let question = question.map(Rc::from);
        self.wholes.insert(path, question.clone());
        question
    }

    /// A module type is equivalent to the provider's, unless the user lists only some of its members
    /// and so has matched nothing with it. Then, as with a structure, each member is asked.
    fn members(&mut self, module: ModuleId, path: Path) -> Option<Vec<Fit>> {
        let mut fits = Vec::new();
        let mut pending = vec![(module, path)];
        while let Some((module, path)) = pending.pop() {
            let base = self.lowering.base(module);
            let is_module_type = self.lowering.program().role(module) == Some(Role::ModuleType);
            let is_asked_whole = match (self.lowering.shape(module), self.lowering.shape(base)) {
                (Shape::Alias(_), _) => true,
                (_, Shape::Structure { complete: true, .. }) if is_module_type => {
                    !self.carried.partial.contains(&base)
                }
                (_, Shape::Structure { entries, .. }) => entries.is_empty() && !is_module_type,
                _ => true,
            };
            if is_asked_whole {
                fits.push(self.fit(path));
                continue;
            }
            for listed in self.lowering.names_in(module).ok()? {
                self.member_count += 1 + path.len();
                if self.member_count > MAX_MEMBERS {
                    return None;
                }
                let name = self.lowering.tables().name(listed.name);
                let inner = [&path[..], &[(listed.space, name)]].concat();
                if matches!(listed.space, Space::Module | Space::ModuleType) {
                    let part =
                        self.lowering.find_module(module, listed.space, listed.name).ok()??;
                    pending.push((part, inner));
                } else {
                    fits.push(self.fit(inner));
                }
            }
        }
        Some(fits)
    }
}

/// The owner of one of the user's parts or declarations, and what tells it from that one's others.
fn key(view: &View, owned: Owned) -> Option<(ModuleId, Option<Role>, Option<Space>, Name)> {
    let (module, key) = owner(&view.program, owned)?;
    let role = match owned {
        Owned::Module(part) => view.program.role(part),
        Owned::Declaration(_) => None,
    };
    Some((module, role, space_of(&view.program, owned), key))
}
