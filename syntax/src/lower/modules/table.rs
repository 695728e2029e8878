//! Adding modules to the program, and following their shapes.

use super::texts::{At, Text};
use crate::lower::Lowering;
use crate::lower::scope::Sort;
use crate::{Diagnostic, Result, chains, deeper, next_id};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    DeclId, Declaration, Home, Location, Module, ModuleId, Name, Owned, Role, Shape, Space,
};

/// How deeply modules may nest, and how far aliases, includes and models may lead. The limit also
/// stops a cycle among files.
pub const MAX_MODULE_DEPTH: usize = 200;
/// Module types can double at each level.
const MAX_MODULES: usize = 500_000;
/// The longest path of a module. Applications can double it at every step.
const MAX_PATH: usize = 4096;

/// A member that has some constructor or field: its position, its space and its name.
type Owner<'a> = (usize, Space, &'a str);

/// What lowering knows of the modules beyond the kernel's table.
#[derive(Default)]
pub(in crate::lower) struct Modules<'a> {
    /// One for each module.
    pub(super) details: Vec<Details<'a>>,
    pub(super) located: FxHashMap<Location, ModuleId>,
    pub(super) homed: FxHashMap<(Space, Home), DeclId>,
    /// The position of each entry in its structure.
    pub(in crate::lower) entries: FxHashMap<(ModuleId, Space, &'a str), usize>,
    /// The members that have been looked up in modules that have a model.
    pub(super) found: FxHashMap<(ModuleId, Space, Name), Owned>,
    pub(super) texts: Vec<Text<'a>>,
    /// The files that have been looked for, by name and by whether they are OCaml's own.
    pub(super) files: FxHashMap<(&'a str, bool), Option<ModuleId>>,

    /// The parts of other files whose signatures could not be read, or are being read, and why.
    pub(super) unreadable: FxHashMap<Location, Diagnostic>,
    /// The types that `:=` has removed. They have no name, and are expanded wherever they are used.
    pub(in crate::lower) nameless: FxHashSet<DeclId>,
    /// How many keys have been made up.
    key_count: usize,
    depth: usize,
}

#[derive(Default)]
pub(in crate::lower) struct Details<'a> {
    /// What the names of its declarations start with.
    pub prefix: &'a str,
    /// How many terms there were when it came to exist.
    pub birth: u32,
    /// It is another file, or is made of other files alone.
    pub is_foreign: bool,
    /// Its signature, if that is written in another file.
    pub(super) text: Option<At>,
    /// In a structure of the program: for each constructor or field, its position and its owner.
    pub owners: FxHashMap<(Sort, &'a str), Vec<Owner<'a>>>,
    /// In a structure of the program: each included part, with its position.
    pub includes: Vec<(usize, ModuleId)>,
    /// It is strengthened, and its submodules are aliases of the original's.
    pub(super) has_aliases: bool,
}

impl<'a> Lowering<'a> {
    pub(in crate::lower) fn details(&self, module: ModuleId) -> &Details<'a> {
        &self.modules.details[module.index()]
    }

    pub(in crate::lower) fn details_mut(&mut self, module: ModuleId) -> &mut Details<'a> {
        &mut self.modules.details[module.index()]
    }

    /// What a module's signature is.
    pub fn shape(&self, module: ModuleId) -> &Shape {
        &self.program().module(module).shape
    }

    pub(in crate::lower) fn set_shape(&mut self, module: ModuleId, shape: Shape) {
        self.out.tables.program.modules[module.index()].shape = shape;
    }

    /// What a message calls a module.
    pub fn module_name(&self, module: ModuleId) -> &'a str {
        let path = self.details(module).prefix.trim_end_matches('.');
        path.strip_prefix("Stdlib.").unwrap_or(path)
    }

    /// Whether a module is another file, or is made of other files alone.
    pub fn is_foreign(&self, module: ModuleId) -> bool {
        self.details(module).is_foreign
    }

    /// The module at a location, if the program has it yet.
    pub fn located(&self, location: Location) -> Option<ModuleId> {
        self.modules.located.get(&location).copied()
    }

    /// Adds a module with no members. The caller gives it its shape.
    pub(in crate::lower) fn add_module(
        &mut self,
        location: Location,
        name: &str,
        details: Details<'a>,
    ) -> Result<ModuleId> {
        if self.modules.details.len() == MAX_MODULES {
            return Err(Diagnostic::limit(format!(
                "signatures may unfold to at most {MAX_MODULES} modules"
            )));
        }
        if details.prefix.len() > MAX_PATH {
            return Err(Diagnostic::limit(format!(
                "a module's path may have at most {MAX_PATH} bytes"
            )));
        }
        let id = ModuleId(next_id(&self.modules.details));
        let name = self.name(name);
        let shape = Shape::Structure { entries: Vec::new(), complete: false };
        self.out.tables.program.modules.push(Module { name, location, shape });
        self.modules.details.push(details);
        self.modules.located.insert(location, id);
        Ok(id)
    }

    /// Adds the module that is the program itself, which is the first.
    pub(in crate::lower) fn add_top(&mut self) {
        self.add_module(Location::Top, "()", Details::default())
            .expect("one module is within the limits");
    }

    /// Takes up the modules that were added to the tables by other means than this reading.
    pub fn index_modules(&mut self) {
        let program = &self.out.tables.program;
        let modules = &mut self.modules;
        for (id, module) in (0..).map(ModuleId).zip(&program.modules).skip(modules.details.len()) {
            modules.details.push(Details::default());
            modules.located.insert(module.location, id);
            let Shape::Structure { entries, .. } = &module.shape else { continue };
            for (position, entry) in entries.iter().enumerate() {
                let name = self.arena.alloc_str(&program.names[entry.name.index()]);
                modules.entries.insert((id, entry.space, name), position);
            }
        }
    }

    /// Forgets all modules, and takes up those of a program that was not read here.
    pub(in crate::lower) fn index_program(&mut self) {
        self.modules = Modules::default();
        self.index_modules();
        for (id, declaration) in (0..).map(DeclId).zip(&self.out.tables.program.declarations) {
            if let Some(home) = &declaration.home {
                self.modules.homed.insert((declaration.space(), home.clone()), id);
            }
        }
    }

    /// Adds a part that has the age of its parent. `name` is its own in the source, or `_`.
    pub(super) fn add_derived_part(
        &mut self,
        parent: ModuleId,
        role: Role,
        key: Name,
        name: &str,
    ) -> Result<ModuleId> {
        let &Details { prefix, birth, is_foreign, .. } = self.details(parent);
        let prefix = match role {
            Role::Included | Role::Template | Role::Result => prefix,
            Role::Hidden | Role::Local => "",
            Role::Parameter if !is_foreign => self.arena.alloc_str(&format!("{name}.")),
            Role::Module | Role::ModuleType | Role::Parameter => {
                self.arena.alloc_str(&format!("{prefix}{name}."))
            }
        };
        self.add_module(
            Location::Part { parent, role, key },
            name,
            Details { prefix, birth, is_foreign, ..Details::default() },
        )
    }

    /// Adds a part that is written here. If it has no name, its key is made up.
    pub(in crate::lower) fn add_part(
        &mut self,
        parent: ModuleId,
        role: Role,
        name: &str,
    ) -> Result<ModuleId> {
        let key = match role {
            Role::Module | Role::ModuleType => self.name(name),
            Role::Parameter | Role::Result | Role::Template => Role::ONLY_KEY,
            Role::Included | Role::Hidden | Role::Local => self.new_key(""),
        };
        self.add_keyed_part(parent, role, key, name)
    }

    pub(in crate::lower) fn add_keyed_part(
        &mut self,
        parent: ModuleId,
        role: Role,
        key: Name,
        name: &str,
    ) -> Result<ModuleId> {
        let part = self.add_derived_part(parent, role, key, name)?;
        if !self.is_foreign(part) {
            self.details_mut(part).birth = self.clock;
        }
        Ok(part)
    }

    /// A key for something that is no member. No model has it, since no other is made like it.
    pub(in crate::lower) fn new_key(&mut self, name: &str) -> Name {
        self.modules.key_count += 1;
        self.name(&format!("{name}#{}", self.modules.key_count))
    }

    /// Adds a declaration to a module, under a key.
    pub(in crate::lower) fn declare_in(
        &mut self,
        module: ModuleId,
        key: Name,
        declaration: Declaration,
    ) -> DeclId {
        let assumed = self.is_foreign(module);
        let id =
            self.declare_at(Home::Member { module, key }, Declaration { assumed, ..declaration });
        self.out.tables.births.insert(id, self.details(module).birth);
        id
    }

    pub(super) fn declare_at(&mut self, home: Home, declaration: Declaration) -> DeclId {
        let space = declaration.space();
        let id = self.out.tables.declare(Declaration { home: Some(home.clone()), ..declaration });
        self.modules.homed.insert((space, home), id);
        id
    }

    /// The declaration or the part that a module owns under a key, if the program has it yet.
    pub(super) fn already_owned(&self, module: ModuleId, space: Space, key: Name) -> Option<Owned> {
        let role = match space {
            Space::Module => Role::Module,
            Space::ModuleType => Role::ModuleType,
            _ => {
                let declaration = self.modules.homed.get(&(space, Home::Member { module, key }));
                return declaration.copied().map(Owned::Declaration);
            }
        };
        self.located(Location::Part { parent: module, role, key }).map(Owned::Module)
    }

    /// Takes a step that may come back here, within the limit on depth.
    pub fn indirectly<Outcome>(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<Outcome>,
    ) -> Result<Outcome> {
        if self.modules.depth == MAX_MODULE_DEPTH {
            let limit = format!(
                "modules may nest, or lead to one another, at most {MAX_MODULE_DEPTH} deep"
            );
            return Err(Diagnostic::limit(limit));
        }
        self.work(1)?;
        self.modules.depth += 1;
        let outcome = deeper(|| step(self));
        self.modules.depth -= 1;
        outcome
    }

    /// The module itself, past any aliases.
    pub fn canonical(&self, module: ModuleId) -> ModuleId {
        chains::canonical(self.program(), module)
    }

    /// The structure, functor or abstract module type from which a module's signature derives.
    pub fn base(&self, module: ModuleId) -> ModuleId {
        chains::base(self.program(), module)
    }

    /// The shape of a module's base.
    pub fn base_shape(&self, module: ModuleId) -> &Shape {
        self.shape(self.base(module))
    }

    /// The abstract module type that a module has, if it has one.
    pub fn abstract_type(&self, module: ModuleId) -> Option<ModuleId> {
        Some(self.base(module)).filter(|&base| *self.shape(base) == Shape::Abstract)
    }

    /// The module type that is all there is to know of a module, as after `module M : S`.
    pub fn named_type(&self, module: ModuleId) -> Option<ModuleId> {
        match self.shape(module) {
            Shape::Copy { model, changes }
                if changes.is_empty() && self.program().role(*model) == Some(Role::ModuleType) =>
            {
                Some(self.canonical(*model))
            }
            _ => self.abstract_type(module),
        }
    }

    /// A module, and those that it is a part of, from the inside out.
    pub fn ancestors(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        chains::ancestors(self.program(), module)
    }

    /// Whether a module may have an alias: it is no part of a functor's parameter or of a path `F(X)`.
    pub(super) fn is_aliasable(&self, module: ModuleId) -> bool {
        self.ancestors(module).all(|ancestor| self.can_have_alias(ancestor))
    }

    /// As `is_aliasable`, whatever the module is a part of.
    pub(super) fn can_have_alias(&self, module: ModuleId) -> bool {
        match self.program().module(module).location {
            Location::Part { role, .. } => role != Role::Parameter,
            Location::Applied { .. } => false,
            Location::Top | Location::File { .. } => true,
        }
    }
}
