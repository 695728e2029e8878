//! The claims about a whole program, and about its signature.

use crate::certificate::{Entry, Fit, Location, Meaning, ModuleId, Name, Role, StepId, TypeId};
use crate::shared::{
    Checked, Checker, ContextId, Explain, Fault, Found, refuse, require, require_equal,
};

impl<'a> Checker<'a> {
    /// The program is well typed: the step concludes a context that is made of its items, in order,
    /// and of nothing else. As a module, the program is the structure of those items.
    pub fn claim_program(&mut self, step: Option<StepId>) -> Checked {
        let last = self.context_of(step)?;
        let top = self.modules.located.get(&Location::Top).copied();
        let items = self.items(last, &self.program.items, top)?;
        require_equal(items.before, ContextId::EMPTY, Fault::OtherProgram)?;
        // Two derivations could give one reference two types.
        require(self.last_context.is_none(), Fault::ClaimedTwice)?;
        self.last_context = Some(last);
        let Some(top) = top else { return Ok(()) };
        require(self.modules.made.insert(top), Fault::MadeTwice).found(top)?;
        self.record_members(top, last, &items)
    }

    /// The program as a module, once it is known to be well typed.
    fn typed_program(&self) -> Checked<ModuleId> {
        require(self.last_context.is_some(), Fault::OtherProgram)?;
        self.located(Location::Top)
    }

    /// A module of the program has these members in this order, and no others. Each value has just
    /// the scheme that is written, since it may stand in a functor's parameter.
    pub fn claim_signature(&mut self, module: ModuleId, entries: &'a [Entry]) -> Checked {
        self.typed_program()?;
        self.require_module(module)?;
        let mut claimed = entries.iter();
        for &Entry { space, name, .. } in self.all_entries(module)? {
            let Some(found) = self.find(module, space, name)? else { continue };
            let Some(entry) =
                claimed.next().filter(|entry| (entry.space, entry.name) == (space, name))
            else {
                return refuse(Fault::IncompleteSignature).expected(name);
            };
            self.require_references(entry)?;
            self.require_spells_out(entry, found)?;
        }
        require(claimed.next().is_none(), Fault::NoSuchEntry).found(module)
    }

    fn require_spells_out(&mut self, entry: &'a Entry, member: Found) -> Checked {
        let is_spelt_out = matches!(entry.meaning, Meaning::Written { .. } | Meaning::Own(_));
        require(is_spelt_out, Fault::MalformedModule).found(entry.name)?;
        match (self.listed(entry)?, member) {
            (Found::Value(claimed), Found::Value(value)) => {
                require(claimed.primitive == value.primitive, Fault::PrimitiveDiffers)
                    .found(entry.name)?;
                self.require_instance(value.scheme, claimed.scheme)?;
                self.require_instance(claimed.scheme, value.scheme)
            }
            (Found::Owned(claimed), Found::Owned(owned)) if claimed == owned => Ok(()),
            _ => refuse(Fault::NoSuchEntry).expected(entry.name),
        }
    }

    /// The program's value at a path has an instance of its scheme.
    pub fn claim_member(&mut self, path: &[Name], ty: TypeId) -> Checked {
        let top = self.typed_program()?;
        self.require_names(path)?;
        let [modules @ .., name] = path else { return refuse(Fault::NoSuchEntry) };
        let holder = self.submodule(top, modules)?;
        let value = self.value_of(holder, *name)?;
        let claimed = self.store.generalise(self.proper_type(ty)?, 0)?;
        self.require_instance(value.scheme, claimed)
    }

    /// The program or another file matches an interface, which is a template. The
    /// types of the interface are read as the module's, even if only one member is asked.
    pub fn claim_matches(&mut self, fit: &Fit) -> Checked {
        self.require_fit(fit)?;
        let is_file =
            |module| matches!(self.program.module(module).location, Location::File { .. });
        let is_interface = self.program.role(fit.wanted) == Some(Role::Template);
        require(is_interface, Fault::MisplacedModule).found(fit.wanted)?;
        if !is_file(fit.actual) {
            require_equal(fit.actual, self.typed_program()?, Fault::MisplacedModule)?;
        }
        self.require_fits(fit)
    }
}
