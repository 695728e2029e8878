//! Where each module and each declaration is, which decides its scope.

use crate::certificate::{
    DeclId, Declaration, Home, Kind, Location, Module, ModuleId, Name, Role, Shape, System,
    Variance,
};
use crate::shared::{
    Checked, Checker, Explain, Fault, Scope, entry, refuse, require, require_equal,
};

impl Checker<'_> {
    /// A location mentions only earlier modules, and is that of no other.
    pub(super) fn check_location(&mut self, (id, module): (ModuleId, &Module)) -> Checked {
        require_equal(self.system, System::Ocaml, Fault::TypeOutsideSystem)?;
        self.require_name(module.name)?;
        let (scope, local_scope, is_foreign) = match module.location {
            Location::Top => (Scope::Top, Scope::Top, false),
            Location::File { name, .. } => {
                self.require_name(name)?;
                (Scope::Top, Scope::Top, true)
            }
            Location::Part { parent, role, key } => {
                let around = *entry(&self.modules.local_scopes, parent.index())?;
                self.require_name(key)?;
                let scope = match role {
                    Role::Parameter | Role::Result => {
                        require_equal(key, Role::ONLY_KEY, Fault::MalformedModule)?;
                        Scope::Of(parent)
                    }
                    _ => self.scope_inside(parent),
                };
                self.modules.parts.entry(parent).or_default().push(id);
                let local_scope = if role == Role::Local { Scope::Of(id) } else { around };
                (scope, local_scope, self.modules.foreign.contains(&parent))
            }
            Location::Applied { functor, argument } => {
                let of_functor = *entry(&self.modules.local_scopes, functor.index())?;
                let of_argument = *entry(&self.modules.local_scopes, argument.index())?;
                let scope = self
                    .store
                    .innermost(self.scope_inside(functor), self.scope_inside(argument))?;
                let is_foreign =
                    [functor, argument].iter().all(|id| self.modules.foreign.contains(id));
                (scope, self.store.innermost(of_functor, of_argument)?, is_foreign)
            }
        };
        self.store.module_scopes.push(scope);
        self.modules.local_scopes.push(local_scope);
        if is_foreign {
            self.modules.foreign.insert(id);
        }
        let earlier = self.modules.located.insert(module.location, id);
        require(earlier.is_none(), Fault::DuplicateName).found(module.name)
    }

    /// The scope of what a module owns. A module type and a local owner each have one of their own.
    pub fn scope_inside(&self, module: ModuleId) -> Scope {
        match self.program.role(module) {
            Some(Role::ModuleType | Role::Template | Role::Local) => Scope::Of(module),
            _ => self.store.module_scopes[module.index()],
        }
    }

    /// No two declarations of one space have one home, but for a variant's inline records.
    pub(super) fn check_home(&mut self, id: DeclId) -> Checked {
        let declaration = self.declaration(id);
        let scope = match &declaration.home {
            None => Scope::Top,
            Some(Home::Inline(owner)) => {
                require(declaration.kind == Kind::Record, Fault::MalformedDeclaration)?;
                let scope = *entry(&self.store.declaration_scopes, owner.index())?;
                require(
                    declaration.private == self.declaration(*owner).private,
                    Fault::MalformedDeclaration,
                )?;
                scope
            }
            &Some(ref home @ Home::Member { module, key }) => {
                self.require_module(module)?;
                self.require_name(key)?;
                self.add_home(id, home)?;
                if declaration.kind != Kind::Exception && declaration.expansion().is_none() {
                    self.modules.with_new_types.insert(module);
                }
                self.scope_inside(module)
            }
            Some(home @ Home::Package { signature, constrained }) => {
                self.check_package(declaration, *signature, constrained)?;
                self.add_home(id, home)?;
                self.store.module_scopes[signature.index()]
            }
        };
        self.store.declaration_scopes.push(scope);
        Ok(())
    }

    fn add_home(&mut self, id: DeclId, home: &Home) -> Checked {
        let earlier = self.modules.homed.insert((self.declaration(id).space(), home.clone()), id);
        require(earlier.is_none(), Fault::DuplicateName).found(id)
    }

    /// A package's type is abstract, promises nothing, and has an invariant parameter for each path.
    fn check_package(
        &self,
        declaration: &Declaration,
        signature: ModuleId,
        constrained: &[Vec<Name>],
    ) -> Checked {
        self.require_module(signature)?;
        let is_module_type = self.program.role(signature) == Some(Role::ModuleType);
        if !is_module_type || matches!(self.program.module(signature).shape, Shape::Alias(_)) {
            return refuse(Fault::MalformedModule).found(signature);
        }
        require(is_opaque(declaration), Fault::MalformedDeclaration)?;
        require_equal(declaration.parameters.len(), constrained.len(), Fault::WrongArity)?;
        for (path, &(_, variance)) in constrained.iter().zip(&declaration.parameters) {
            self.require_names(path)?;
            require(!path.is_empty(), Fault::MalformedDeclaration)?;
            require_equal(variance, Variance::BOTH, Fault::FalseVariance)?;
        }
        Ok(())
    }
}

/// Whether a declaration says nothing of its type's values.
pub(crate) fn is_opaque(declaration: &Declaration) -> bool {
    declaration.kind == Kind::Abstract
        && declaration.manifest.is_none()
        && declaration.attributes.is_empty()
}
