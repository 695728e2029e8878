//! Whether a user and its provider agree on the other files that both know.
//!
//! If they describe a module or a type differently, they were checked against different files of
//! one name. The merge is then made again, with the two kept apart.

use super::Pair;
use super::merging::{Carried, Merged, Merger, Shared};
use super::offer::Offer;
use super::structures::{ingredients, modules, owner};
use super::view::View;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    Component, DeclId, Declaration, Entry, Home, Kind, Location, Meaning, ModuleId, Name, Owned,
    Program, Role, Shape, Space, TypeId,
};
use typecert_syntax::chains::ancestors;
use typecert_syntax::lower::{Substitution, resume};
use typecert_syntax::print::is_anonymous;

/// Each attempt keeps apart what is made of the things that the one before has kept apart.
const MAX_ATTEMPTS: usize = 100;

/// The provider's tables with the user's view in them, unless the two cannot be reconciled.
pub(super) fn merge(pair: &Pair, view: &View, offer: &Offer) -> Option<Merged> {
    let mut apart = FxHashSet::default();
    for _ in 0..MAX_ATTEMPTS {
        let Merger { tables, carried, shared, .. } = Merger::run(pair, view, offer, &apart);
        let mut merged = Merged { tables, carried };
        substitute_in_equations(offer, &mut merged)?;
        let conflicts = compare(pair, view, offer, &mut merged, shared)?;
        if conflicts.is_empty() {
            close_structures(view, offer, &mut merged);
            return Some(merged);
        }
        apart.extend(conflicts.into_iter().map(|owned| separable(&view.program, owned)));
    }
    None
}

/// Matching replaces the template's types by the provider's, but never within a recursive type that
/// has no name. So that is done beforehand.
fn substitute_in_equations(offer: &Offer, Merged { tables, carried }: &mut Merged) -> Option<()> {
    let mut equations: Vec<DeclId> = carried.declarations.values().copied().collect();
    equations.retain(|&id| is_anonymous(&tables.program, tables.declaration(id)));
    if equations.is_empty() {
        return Some(());
    }
    equations.sort_unstable();
    let substitution = Substitution::matching(offer.module, carried.template);
    let outcome = resume(tables, |lowering| {
        for id in equations {
            let body = lowering.tables().declaration(id).manifest;
            let image = body.and_then(|body| lowering.type_image(&substitution, body).ok());
            let declaration = &mut lowering.tables().program.declarations[id.index()];
            declaration.manifest = image;
            // If the provider lacks one of its types, it is equal to nothing else.
            if image.is_none() {
                declaration.kind = Kind::Abstract;
            }
        }
    });
    outcome.ok()
}

/// The user's entries that are not the provider's after all.
fn compare(
    pair: &Pair,
    view: &View,
    offer: &Offer,
    merged: &mut Merged,
    shared: Vec<Shared>,
) -> Option<Vec<Owned>> {
    let wanted = ingredients(&view.program, vec![view.file]);
    let all = modules(&view.program).map(|(id, _)| id);
    let module_types = all.filter(|&id| view.program.role(id) == Some(Role::ModuleType));
    let in_module_types = ingredients(&view.program, module_types.collect());
    let settled = settled(pair.provider.unit.program(), view, &merged.carried);
    let mut conflicts = Vec::new();
    let mut equations = Vec::new();
    for shared in shared {
        let mut comparison = Comparison { program: &mut merged.tables.program, types: Vec::new() };
        let (owned, agrees) = match shared {
            Shared::Module(own, module, shape) => {
                let is_wanted = wanted.contains(&own);
                let must_agree = is_wanted || in_module_types.contains(&own);
                let terms = Terms { is_wanted, must_agree, may_grow: !settled.contains(&module) };
                (Owned::Module(own), comparison.module(module, shape, terms))
            }
            Shared::Declaration(own, id, declaration) => {
                (Owned::Declaration(own), comparison.declaration(id, &declaration))
            }
        };
        if agrees {
            equations.extend(comparison.types.into_iter().map(|types| (owned, types)));
        } else {
            conflicts.push(owned);
        }
    }
    equations.retain(|(_, [assumed, actual])| assumed != actual);
    if !conflicts.is_empty() || equations.is_empty() {
        return Some(conflicts);
    }
    let substitution = Substitution::matching(offer.module, merged.carried.template);
    let unequal = resume(&mut merged.tables, |lowering| {
        for (owned, [assumed, actual]) in equations {
            let assumed = lowering.type_image(&substitution, assumed);
            let tables = lowering.tables();
            if !assumed.is_ok_and(|assumed| tables.are_equal(assumed, actual)) {
                conflicts.push(owned);
            }
        }
        conflicts
    });
    unequal.ok()
}

/// The provider's modules to which the user may add no member.
///
/// If the provider assumes `M : S`, that is discharged for just the members of `S` that it lists. One
/// more in `S` would be one more in `M`, which nobody checks unless the user assumes `M : S` too.
fn settled(provider: &Program, view: &View, carried: &Carried) -> FxHashSet<ModuleId> {
    let also_assumed: FxHashSet<ModuleId> =
        carried.modules.values().copied().filter(|_| view.lists_shapes).collect();
    let mut models = Vec::new();
    for (id, module) in modules(provider) {
        let (Shape::Copy { model, .. } | Shape::Strengthened(model)) = module.shape else {
            continue;
        };
        let outermost = ancestors(provider, id).last().unwrap_or(id);
        let may_be_discharged =
            matches!(provider.module(outermost).location, Location::File { standard: false, .. });
        if may_be_discharged && !also_assumed.contains(&id) {
            models.push(model);
        }
    }
    ingredients(provider, models)
}

/// How two lists of a structure's members are made one.
#[derive(Clone, Copy)]
struct Terms {
    /// The template is made of the structure, so all that the user lists must be there.
    is_wanted: bool,
    /// That is so, or it makes up a module type, which is known by all its members.
    must_agree: bool,
    /// It may have members that the provider does not list.
    may_grow: bool,
}

/// What one certificate lists of a structure.
struct Members {
    entries: Vec<Entry>,
    complete: bool,
}

impl Members {
    fn of(shape: &Shape) -> Option<Members> {
        let Shape::Structure { entries, complete } = shape else { return None };
        Some(Members { entries: entries.clone(), complete: *complete })
    }

    fn positions(&self) -> FxHashMap<(Space, Name), usize> {
        self.entries.iter().map(|entry| (entry.space, entry.name)).zip(0..).collect()
    }

    /// Those that another list lacks.
    fn beyond(&self, other: &Members) -> Vec<Entry> {
        let known = other.positions();
        let is_new = |entry: &&Entry| !known.contains_key(&(entry.space, entry.name));
        self.entries.iter().filter(is_new).cloned().collect()
    }
}

/// Compares what the user says of something with what the provider's tables have.
struct Comparison<'a> {
    program: &'a mut Program,
    /// The user's types, each with the provider's that it must be equal to.
    types: Vec<[TypeId; 2]>,
}

impl Comparison<'_> {
    fn module(&mut self, module: ModuleId, shape: Shape, terms: Terms) -> bool {
        let actual = &self.program.module(module).shape;
        let (Some(listed), Some(assumed)) = (Members::of(actual), Members::of(&shape)) else {
            return *actual == shape;
        };
        if terms.must_agree && !self.members(&assumed, &listed) {
            return false;
        }
        let mut added = assumed.beyond(&listed);
        let may_grow = terms.may_grow && !listed.complete;
        if !terms.is_wanted {
            // Only the copies of its types and modules are looked for.
            added
                .retain(|entry| may_grow && entry.space != Space::Value && self.is_in_place(entry));
        } else if added.iter().any(|entry| !may_grow || !self.is_in_place(entry)) {
            return false;
        }
        let Members { mut entries, mut complete } = listed;
        entries.extend(added);
        if terms.is_wanted && assumed.complete {
            let positions = assumed.positions();
            entries.sort_by_key(|entry| positions.get(&(entry.space, entry.name)).copied());
            complete = true;
        }
        self.program.modules[module.index()].shape = Shape::Structure { entries, complete };
        true
    }

    /// Whether two lists can be of one structure.
    fn members(&mut self, assumed: &Members, listed: &Members) -> bool {
        if listed.complete && !assumed.beyond(listed).is_empty() {
            return false;
        }
        if assumed.complete && !listed.beyond(assumed).is_empty() {
            return false;
        }
        // The order of the members is that in which a package stores them.
        let positions = listed.positions();
        if assumed.complete && listed.complete && assumed.positions() != positions {
            return false;
        }
        assumed.entries.iter().all(|entry| match positions.get(&(entry.space, entry.name)) {
            Some(&position) => self.meaning(&entry.meaning, &listed.entries[position].meaning),
            None => true,
        })
    }

    /// Whether an entry's member still has its name as its key, and so has not been kept apart.
    fn is_in_place(&self, entry: &Entry) -> bool {
        let Meaning::Own(owned) = entry.meaning else { return true };
        owner(self.program, owned).is_some_and(|(_, key)| key == entry.name)
    }

    fn meaning(&mut self, assumed: &Meaning, actual: &Meaning) -> bool {
        let (
            Meaning::Written { ty, primitive, .. },
            Meaning::Written { ty: other, primitive: called, .. },
        ) = (assumed, actual)
        else {
            return assumed == actual;
        };
        self.types.push([*ty, *other]);
        primitive == called
    }

    /// One of the two may know less of a type than the other.
    fn declaration(&mut self, id: DeclId, assumed: &Declaration) -> bool {
        let actual = &self.program.declarations[id.index()];
        // The constraints say what the parameters are.
        if assumed.constraints.len() != actual.constraints.len() {
            return false;
        }
        self.types.extend(pairs(&assumed.constraints, &actual.constraints));
        // A match on a GADT learns more of the arguments of an injective type.
        if assumed.kind == Kind::Abstract && actual.kind == Kind::Abstract {
            let is_injectivity = |name: &&Name| self.program.names[name.index()].starts_with('!');
            let mut marks = assumed.attributes.iter().filter(is_injectivity);
            if actual.manifest.is_none() && !marks.all(|mark| actual.attributes.contains(mark)) {
                return false;
            }
        }
        // A private abbreviation or a private row is not equal to its manifest.
        let is_bounded = |own: &Declaration| own.private && own.kind == Kind::Abstract;
        match (assumed.manifest, actual.manifest) {
            (Some(_), _) if is_bounded(actual) && !is_bounded(assumed) => return false,
            (None, _) => {}
            (Some(assumed), Some(actual)) => self.types.push([assumed, actual]),
            (Some(_), None) => return false,
        }
        if assumed.kind == Kind::Abstract || actual.kind == Kind::Abstract {
            return true;
        }
        if assumed.kind != actual.kind || assumed.private != actual.private {
            return false;
        }
        for layout in ["unboxed", "flat"] {
            let is_marked = |declaration: &Declaration| {
                declaration.attributes.iter().any(|name| self.program.names[name.index()] == layout)
            };
            if is_marked(assumed) != is_marked(actual) {
                return false;
            }
        }
        if assumed.components.len() != actual.components.len() {
            return false;
        }
        for (assumed, actual) in assumed.components.iter().zip(&actual.components) {
            if assumed.name != actual.name
                || assumed.mutable != actual.mutable
                || assumed.atomic != actual.atomic
            {
                return false;
            }
            let counts =
                |own: &Component| (own.types.len(), own.hidden.len(), own.indices.is_some());
            if counts(assumed) != counts(actual) {
                return false;
            }
            self.types.extend(pairs(&assumed.types, &actual.types));
            self.types.extend(pairs(assumed.indices.as_slice(), actual.indices.as_slice()));
        }
        true
    }
}

/// The types at each position of two lists.
fn pairs(assumed: &[TypeId], actual: &[TypeId]) -> impl Iterator<Item = [TypeId; 2]> {
    assumed.iter().zip(actual).map(|(&one, &other)| [one, other])
}

/// What must be kept apart if the two disagree on something: that itself if it is a member of a
/// plain structure, and otherwise the functor, the module type or the copy around it.
fn separable(program: &Program, mut owned: Owned) -> Owned {
    if let Owned::Declaration(id) = owned
        && let Some(Home::Inline(constructor)) = program.declarations[id.index()].home
    {
        owned = Owned::Declaration(constructor);
    }
    let mut next = match owned {
        Owned::Module(module) => Some(module),
        Owned::Declaration(_) => owner(program, owned).map(|(module, _)| module),
    };
    while let Some(module) = next {
        let is_plain = matches!(program.module(module).shape, Shape::Structure { .. })
            && matches!(program.role(module), None | Some(Role::Module));
        if !is_plain {
            owned = Owned::Module(module);
        }
        next = match program.module(module).location {
            Location::Applied { functor, .. } => Some(functor),
            _ => program.parent(module),
        };
    }
    owned
}

/// The kernel matches only with a signature that lists all its members. A user that lists some
/// needs no others, so its structures count as complete, unless the provider has them too.
fn close_structures(view: &View, offer: &Offer, Merged { tables, carried }: &mut Merged) {
    let program = &mut tables.program;
    // A module type that names another file's must be equivalent to all of that one.
    let mut named = Vec::new();
    for module in ingredients(&view.program, vec![view.file]) {
        if let Shape::Alias(target) = view.program.module(module).shape
            && view.program.role(module) == Some(Role::ModuleType)
            && ancestors(&view.program, target).all(|around| around != view.file)
        {
            named.push(target);
        }
    }
    let exact = ingredients(&view.program, named);
    for (own, &module) in &carried.modules {
        if module.index() >= offer.program.modules.len()
            && !exact.contains(own)
            && let Shape::Structure { complete: complete @ false, .. } =
                &mut program.modules[module.index()].shape
        {
            *complete = true;
            carried.partial.insert(module);
        }
    }
}
