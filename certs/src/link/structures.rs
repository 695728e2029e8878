//! Reading and extending a table of modules.

use crate::declarations;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    Component, DeclId, Entry, Head, Home, Location, Meaning, Module, ModuleId, Name, Owned,
    Program, Role, Shape, Space, TermRows, builtin,
};
use typecert_syntax::chains::models;
use typecert_syntax::keys::is_made_up;
use typecert_syntax::print::is_foreign;
use typecert_syntax::{Tables, is_inline, next_id};

/// Each module of a program, with its index.
pub(super) fn modules(program: &Program) -> impl Iterator<Item = (ModuleId, &Module)> {
    (0..).map(ModuleId).zip(&program.modules)
}

/// The program itself as a module, if it has a table of modules.
pub(super) fn top(program: &Program) -> Option<ModuleId> {
    let (top, _) = modules(program).find(|(_, module)| module.location == Location::Top)?;
    Some(top)
}

/// A program's types and modules, without its terms and the values that only those explain.
pub(super) fn without_terms(program: &Program) -> Program {
    let mut modules = program.modules.clone();
    for module in &mut modules {
        if let Shape::Structure { entries, .. } = &mut module.shape {
            entries.retain(|own| !matches!(own.meaning, Meaning::Variable | Meaning::External(..)));
        }
    }
    Program {
        system: program.system,
        // Another file relies on the labels of an interface, however that was matched.
        nolabels: false,
        names: program.names.clone(),
        types: program.types.clone(),
        declarations: program.declarations.clone(),
        modules,
        assumptions: program.assumptions.clone(),
        members: Vec::new(),
        terms: TermRows::default(),
        items: Vec::new(),
        exports: Vec::new(),
        order: program.order.clone(),
    }
}

/// A name that nothing has yet.
pub(super) fn new_name(tables: &mut Tables) -> Name {
    let mut text = format!("#{}", tables.program.names.len());
    while tables.known_name(&text).is_some() {
        text.push('#');
    }
    tables.name(&text)
}

/// Adds a structure that has no members yet.
pub(super) fn add_module(tables: &mut Tables, location: Location) -> ModuleId {
    let id = ModuleId(next_id(&tables.program.modules));
    let shape = Shape::Structure { entries: Vec::new(), complete: true };
    tables.program.modules.push(Module { name: builtin::ALPHA, location, shape });
    id
}

/// Adds a member to a structure that has none of its name.
pub(super) fn add_entry(
    program: &mut Program,
    structure: ModuleId,
    space: Space,
    name: Name,
    meaning: Meaning,
) {
    if let Shape::Structure { entries, .. } = &mut program.modules[structure.index()].shape {
        entries.push(Entry { space, name, meaning, continues: false });
    }
}

/// What a module lists, which is nothing unless it is a structure.
pub(super) fn entries(program: &Program, module: ModuleId) -> &[Entry] {
    match &program.module(module).shape {
        Shape::Structure { entries, .. } => entries,
        _ => &[],
    }
}

/// The record that is a constructor's argument, if it is written inline.
pub(super) fn inline_record(program: &Program, constructor: &Component) -> Option<DeclId> {
    let [only] = constructor.types[..] else { return None };
    let Head::Con(record) = program.ty(only).head else { return None };
    is_inline(program, record).then_some(record)
}

/// The module that owns a declaration or a part, and the key under which it does.
pub(super) fn owner(program: &Program, owned: Owned) -> Option<(ModuleId, Name)> {
    match owned {
        Owned::Module(part) => match program.module(part).location {
            Location::Part { parent, key, .. } => Some((parent, key)),
            _ => None,
        },
        Owned::Declaration(id) => match program.declarations[id.index()].home {
            Some(Home::Member { module, key }) => Some((module, key)),
            _ => None,
        },
    }
}

/// All the modules of a program, and then all its declarations.
pub(super) fn everything(program: &Program) -> impl Iterator<Item = Owned> {
    let all_modules = modules(program).map(|(id, _)| Owned::Module(id));
    all_modules.chain(declarations(program).map(|(id, _)| Owned::Declaration(id)))
}

/// The parts and the declarations of each module.
pub(super) fn belongings(program: &Program) -> FxHashMap<ModuleId, Vec<Owned>> {
    let mut all: FxHashMap<ModuleId, Vec<Owned>> = FxHashMap::default();
    for owned in everything(program) {
        if let Some((module, _)) = owner(program, owned) {
            all.entry(module).or_default().push(owned);
        }
    }
    all
}

/// The modules of which the signatures of some are made: these, their parts and their models.
pub(super) fn ingredients(program: &Program, mut pending: Vec<ModuleId>) -> FxHashSet<ModuleId> {
    let belongings = belongings(program);
    let mut found = FxHashSet::default();
    while let Some(module) = pending.pop() {
        if !found.insert(module) {
            continue;
        }
        pending.extend(program.module(module).shape.model());
        for &owned in belongings.get(&module).into_iter().flatten() {
            if let Owned::Module(part) = owned {
                pending.push(part);
            }
        }
    }
    found
}

/// Lists the members of other files that the program has, but has never looked up by name: the `t`
/// of `val x : t`, say.
pub(super) fn list_members(program: &mut Program) {
    let is_foreign = is_foreign(program);
    let mut listed = FxHashSet::default();
    for (id, _) in modules(program) {
        listed.extend(entries(program, id).iter().map(|entry| (id, entry.space, entry.name)));
    }
    let mut own = Vec::new();
    let mut included = Vec::new();
    for owned in everything(program) {
        let Some((mut module, key)) = owner(program, owned) else { continue };
        let Some(space) = space_of(program, owned) else { continue };
        // Such a key is made up, for what is shadowed or has no name.
        if !is_foreign[module.index()] || is_made_up(&program.names[key.index()]) {
            continue;
        }
        own.push((module, space, key, Meaning::Own(owned)));
        while let Location::Part { parent, role: Role::Included, .. } =
            program.module(module).location
            && !removes(program, module, key)
        {
            included.push((parent, space, key, Meaning::Included(module)));
            module = parent;
        }
    }
    for (module, space, key, meaning) in own.into_iter().chain(included) {
        let is_partial =
            matches!(program.module(module).shape, Shape::Structure { complete: false, .. });
        if is_partial && listed.insert((module, space, key)) {
            add_entry(program, module, space, key, meaning);
        }
    }
}

/// The space in which a declaration or a part would be a member.
pub(super) fn space_of(program: &Program, owned: Owned) -> Option<Space> {
    match owned {
        Owned::Module(part) => program.role(part)?.space(),
        Owned::Declaration(id) => Some(program.declarations[id.index()].space()),
    }
}

/// Whether a `:=` on the way to a module's base removes something of this key.
fn removes(program: &Program, module: ModuleId, key: Name) -> bool {
    let mut models = models(program, module);
    models.any(|copy| {
        let Shape::Copy { changes, .. } = &program.module(copy).shape else { return false };
        let mut removed = changes.iter().filter(|change| change.removes);
        removed.any(|change| owner(program, change.member).is_some_and(|(_, own)| own == key))
    })
}
