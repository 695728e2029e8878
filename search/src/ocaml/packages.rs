//! Puts the types of first-class modules in a reader's table. A search never looks inside one, so
//! its module type, and each module on the way there, is a structure that lists no members.

use rustc_hash::FxHashMap;
use typecert_kernel::{
    DeclId, Declaration, Home, Location, Module, ModuleId, Role, Shape, Variance, builtin,
};
use typecert_syntax::{Tables, next_id};

/// What has been added to one table.
#[derive(Default)]
pub(super) struct Packages {
    modules: FxHashMap<Location, ModuleId>,
    declared: FxHashMap<Home, DeclId>,
}

impl Packages {
    /// The head of `(module S with type p₁ = _ and …)`, given the full name of `S` and each `pᵢ`.
    pub fn declaration(&mut self, tables: &mut Tables, name: &str, paths: &[String]) -> DeclId {
        let signature = self.module_type(tables, name);
        let mut constrained = Vec::new();
        for path in paths {
            constrained.push(path.split('.').map(|word| tables.name(word)).collect());
        }
        *self.declared.entry(Home::Package { signature, constrained }).or_insert_with_key(|home| {
            let parameters = vec![(builtin::ALPHA, Variance::BOTH); paths.len()];
            let bare = Declaration::new(tables.name(name), parameters);
            tables.declare(Declaration { home: Some(home.clone()), ..bare })
        })
    }

    fn module_type(&mut self, tables: &mut Tables, full_name: &str) -> ModuleId {
        let (path, name) = full_name.rsplit_once('.').unwrap_or(("Stdlib", full_name));
        let mut words = path.split('.');
        let file = words.next().unwrap_or(path);
        let location = Location::File { name: tables.name(file), standard: file == "Stdlib" };
        let mut parent = self.module(tables, location, file);
        for word in words {
            parent = self.part(tables, parent, Role::Module, word);
        }
        self.part(tables, parent, Role::ModuleType, name)
    }

    fn part(&mut self, tables: &mut Tables, parent: ModuleId, role: Role, name: &str) -> ModuleId {
        let key = tables.name(name);
        self.module(tables, Location::Part { parent, role, key }, name)
    }

    fn module(&mut self, tables: &mut Tables, location: Location, name: &str) -> ModuleId {
        *self.modules.entry(location).or_insert_with(|| {
            let id = ModuleId(next_id(&tables.program.modules));
            let shape = Shape::Structure { entries: Vec::new(), complete: false };
            let name = tables.name(name);
            tables.program.modules.push(Module { name, location, shape });
            id
        })
    }
}
