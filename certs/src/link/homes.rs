//! Makes a file's module from paths that are written in names, as version 1 has them.

use super::structures::{add_entry, add_module, inline_record, new_name};
use crate::declarations;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    DeclId, Export, Head, Home, Kind, Layout, Location, Meaning, ModuleId, Name, Owned, Role,
    Shape, Space, builtin,
};
use typecert_syntax::lower::Storage;
use typecert_syntax::{Tables, is_inline};

/// A file's module while it is being given its members.
pub(super) struct Homes<'a> {
    pub tables: &'a mut Tables,
    pub file: ModuleId,
    submodules: FxHashMap<(ModuleId, Name), ModuleId>,
    taken: FxHashSet<(ModuleId, Space, Name)>,
}

/// The groups of types and the exceptions that a program exports.
pub(super) fn declarations_of(exports: &[Export]) -> Vec<&[DeclId]> {
    let mut groups = Vec::new();
    for export in exports {
        if let Export::Types { declarations, .. } = export {
            groups.push(&declarations[..]);
        }
    }
    groups
}

impl<'a> Homes<'a> {
    /// Makes a file of the program itself if it has a module `top`, and otherwise adds a file.
    pub fn new(tables: &'a mut Tables, top: Option<ModuleId>) -> Homes<'a> {
        let name = new_name(tables);
        let location = Location::File { name, standard: false };
        let file = top.unwrap_or_else(|| add_module(tables, location));
        tables.program.modules[file.index()].location = location;
        tables.program.modules[file.index()].shape =
            Shape::Structure { entries: Vec::new(), complete: true };
        Homes { tables, file, submodules: FxHashMap::default(), taken: FxHashSet::default() }
    }

    /// The module that a path leads to, and the name that is left. An operator may have dots.
    pub fn locate(&mut self, mut path: &str) -> (ModuleId, Name) {
        let mut module = self.file;
        while let Some((first, rest)) = path.split_once('.')
            && first.starts_with(char::is_uppercase)
        {
            let key = self.tables.name(first);
            module = self.submodule(module, key);
            path = rest;
        }
        (module, self.tables.name(path))
    }

    fn submodule(&mut self, parent: ModuleId, key: Name) -> ModuleId {
        if let Some(&known) = self.submodules.get(&(parent, key)) {
            return known;
        }
        let part = add_module(self.tables, Location::Part { parent, role: Role::Module, key });
        let meaning = Meaning::Own(Owned::Module(part));
        add_entry(&mut self.tables.program, parent, Space::Module, key, meaning);
        self.submodules.insert((parent, key), part);
        part
    }

    /// Makes a declaration the member at a path, unless there is one. A type of a functor's result,
    /// such as `F(X).t`, is no member.
    pub fn place(&mut self, id: DeclId, path: &str) {
        if path.contains('(') || self.tables.declaration(id).home.is_some() {
            return;
        }
        let (module, key) = self.locate(path);
        let space = self.tables.declaration(id).space();
        if self.taken.insert((module, space, key)) {
            let program = &mut self.tables.program;
            program.declarations[id.index()].home = Some(Home::Member { module, key });
            add_entry(program, module, space, key, Meaning::Own(Owned::Declaration(id)));
        }
    }

    /// Adds a value at a path where there is none.
    pub fn add_value(&mut self, path: &str, meaning: Meaning) {
        let (module, name) = self.locate(path);
        add_entry(&mut self.tables.program, module, Space::Value, name, meaning);
    }

    /// Gives each inline record to the declaration whose constructor has it.
    pub fn place_inline_records(&mut self) {
        let program = &self.tables.program;
        let mut owners = FxHashMap::default();
        for (owner, declaration) in declarations(program) {
            for component in &declaration.components {
                if let Some(record) = inline_record(program, component)
                    && !is_inline(program, owner)
                    && declaration.manifest.is_none()
                    && program.declarations[record.index()].private == declaration.private
                {
                    owners.entry(record).or_insert(owner);
                }
            }
        }
        for (record, owner) in owners {
            let home = &mut self.tables.program.declarations[record.index()].home;
            home.get_or_insert(Home::Inline(owner));
        }
    }

    /// Version 1 declares an exception after its inline record, and the kernel wants an owner first.
    /// So such a record is given to `exn`.
    pub fn order_inline_records(&mut self) {
        let declarations = &mut self.tables.program.declarations;
        for record in 0..declarations.len() {
            if let Some(Home::Inline(owner)) = declarations[record].home
                && owner.index() >= record
            {
                let is_exception = declarations[owner.index()].kind == Kind::Exception;
                declarations[record].home = is_exception.then_some(Home::Inline(builtin::EXN));
            }
        }
    }

    /// Marks the records that OCaml stores flat, of those whose names `may_be_flat`. The exports say
    /// which types are declared together.
    pub fn mark_flat_records(&mut self, exports: &[Export], may_be_flat: impl Fn(&str) -> bool) {
        let flat = self.tables.name("flat");
        let program = &self.tables.program;
        let mut storage = Storage::default();
        for group in declarations_of(exports) {
            storage.add_group(group);
        }
        let mut marked = Vec::new();
        for (id, declaration) in declarations(program) {
            let is_boxed = declaration.kind == Kind::Record && program.layout(id) == Layout::Boxed;
            if !is_boxed || self.tables.is_inline(id) {
                continue;
            }
            // A re-export is laid out as its original.
            let mut original = id;
            while let Some(manifest) = self.tables.declaration(original).manifest
                && let Head::Con(repeated) = program.ty(manifest).head
            {
                original = repeated;
            }
            let name = self.tables.text(self.tables.declaration(original).name);
            if may_be_flat(name) && storage.holds_only_floats(program, original) {
                marked.push(id);
            }
        }
        for id in marked {
            self.tables.program.declarations[id.index()].attributes.push(flat);
        }
    }
}
