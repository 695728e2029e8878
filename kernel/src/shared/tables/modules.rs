//! The shapes of modules, each on its own. `modules/images.rs` compares a copy with its model.

use crate::certificate::{
    Entry, Fit, Home, Location, Meaning, Module, ModuleId, ModulePath, Name, Owned, Primitive,
    Role, Shape, Space,
};
use crate::shared::{Checked, Checker, Explain, Fault, entry, require};

impl<'a> Checker<'a> {
    pub(super) fn check_shape(&mut self, (id, module): (ModuleId, &'a Module)) -> Checked {
        let is_module_type = self.program.role(id) == Some(Role::ModuleType);
        if let Some(model) = module.shape.model() {
            self.check_model(id, model)?;
        }
        match &module.shape {
            Shape::Structure { entries, .. } => {
                for entry in entries {
                    self.check_entry(id, entry)?;
                }
            }
            Shape::Abstract => require(is_module_type, Fault::MalformedModule)?,
            &Shape::Alias(target) => {
                // A parameter or an included part must own its members, for matching to replace them.
                let has_name = matches!(
                    self.program.role(id),
                    Some(Role::Module | Role::ModuleType | Role::Hidden)
                );
                require(has_name, Fault::MalformedModule)?;
                // Matching replaces a module type's own types, which it must not do to a module's.
                let names_module_type = self.program.role(target) == Some(Role::ModuleType);
                require(is_module_type == names_module_type, Fault::MalformedModule)
                    .found(target)?;
                let needed = self.store.module_scopes[target.index()];
                self.store.require_visible(needed, self.scope_inside(id)).found(target)?;
            }
            Shape::Copy { changes, .. } => {
                for change in changes {
                    self.require_owned(change.member)?;
                }
            }
            Shape::Result { argument: Some(argument), .. } => self.check_model(id, *argument)?,
            _ => {}
        }
        Ok(())
    }

    fn check_model(&mut self, id: ModuleId, model: ModuleId) -> Checked {
        self.require_module(model)?;
        // A report lists what other files declare, and that must be all that is assumed of them.
        if self.modules.foreign.contains(&id) {
            require(self.modules.foreign.contains(&model), Fault::MalformedModule).found(model)?;
        }
        // The values of a local module may mention the type variables of its expression.
        let needed = self.modules.local_scopes[model.index()];
        self.store.require_visible(needed, self.modules.local_scopes[id.index()]).found(model)
    }

    /// An entry is the only one of its space and name, and means something of the module's own.
    fn check_entry(&mut self, module: ModuleId, entry: &'a Entry) -> Checked {
        let &Entry { space, name, .. } = entry;
        self.require_references(entry)?;
        let is_own = match entry.meaning {
            Meaning::Variable | Meaning::External(..) => {
                space == Space::Value && !self.modules.foreign.contains(&module)
            }
            Meaning::Written { .. } => space == Space::Value,
            Meaning::Own(owned) => self.owned_by(module, space, name) == Some(owned),
            Meaning::Included(part) => {
                self.program.parent(part) == Some(module)
                    && self.program.role(part) == Some(Role::Included)
            }
        };
        require(is_own, Fault::MalformedModule).found(name)?;
        let earlier = self.modules.entries.insert((module, space, name), entry);
        require(earlier.is_none(), Fault::DuplicateName).found(name)
    }

    /// The declaration or the part that a module owns under a key, if the program has it.
    pub fn owned_by(&self, module: ModuleId, space: Space, key: Name) -> Option<Owned> {
        let role = match space {
            Space::Value => return None,
            Space::Type | Space::Exception => {
                let declaration = self.modules.homed.get(&(space, Home::Member { module, key }));
                return declaration.copied().map(Owned::Declaration);
            }
            Space::Module => Role::Module,
            Space::ModuleType => Role::ModuleType,
        };
        self.modules
            .located
            .get(&Location::Part { parent: module, role, key })
            .copied()
            .map(Owned::Module)
    }

    /// Requires all that an entry refers to.
    pub fn require_references(&self, member: &Entry) -> Checked {
        self.require_name(member.name)?;
        match &member.meaning {
            Meaning::Variable => self.require_value_name(member.name),
            Meaning::External(id, primitive) => {
                entry(&self.program.assumptions, id.index())?;
                self.require_primitive(Some(primitive))
            }
            Meaning::Written { ty, names, primitive } => {
                self.proper_type(*ty)?;
                self.require_names(names)?;
                self.require_primitive(primitive.as_ref())
            }
            Meaning::Own(owned) => self.require_owned(*owned),
            Meaning::Included(part) => self.require_module(*part),
        }
    }

    fn require_primitive(&self, primitive: Option<&Primitive>) -> Checked {
        let Some(primitive) = primitive else { return Ok(()) };
        for &(_, attribute) in &primitive.attributes {
            self.require_name(attribute)?;
        }
        require(!primitive.symbols.is_empty(), Fault::MalformedModule)
    }

    fn require_owned(&self, owned: Owned) -> Checked {
        match owned {
            Owned::Declaration(id) => _ = entry(&self.program.declarations, id.index())?,
            Owned::Module(id) => self.require_module(id)?,
        }
        Ok(())
    }

    /// Requires a module to be in the table.
    pub fn require_module(&self, id: ModuleId) -> Checked {
        entry(&self.program.modules, id.index())?;
        Ok(())
    }

    pub(super) fn require_path(&self, path: &ModulePath) -> Checked {
        self.require_module(path.root)?;
        self.require_names(&path.names)
    }

    /// Requires all that a statement refers to.
    pub fn require_fit(&self, fit: &Fit) -> Checked {
        for &(_, name) in &fit.only {
            self.require_name(name)?;
        }
        self.require_module(fit.actual)?;
        self.require_module(fit.wanted)
    }
}
