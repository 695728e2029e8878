//! A program's own interface, as a template of the program.

use super::Lowering;
use super::scope::Scope;
use crate::ast::Item;
use crate::{Result, Source, parser};
use typecert_kernel::{ModuleId, Role};

impl<'a> Lowering<'a> {
    /// Reads the `.mli` of the program that has just been read, into the module that an audit makes
    /// of it. Unlike an audit, this stops at the first item that means nothing.
    pub fn own_interface(&mut self, interface: &Source) -> Result<ModuleId> {
        let items = self.interface_items(interface)?;
        self.leave_program();
        let module = self.begin_template()?;
        self.signature_items(module, items)?;
        self.finish_bodies()?;
        Ok(module)
    }

    pub(super) fn interface_items(&self, interface: &Source) -> Result<&'a [Item<'a>]> {
        let text = self.library.keep(interface.clone());
        parser::interface(self.arena, text, self.system(), self.library.release())
    }

    /// Lists the program's members, and takes them out of scope.
    pub(super) fn leave_program(&mut self) {
        if !self.out.is_modular {
            self.list_top();
        }
        self.scope = Scope::default();
    }

    /// Opens what every file has open, and adds a template that has no members yet.
    pub(super) fn begin_template(&mut self) -> Result<ModuleId> {
        let top = self.structure.module;
        self.open_initial_modules()?;
        self.add_part(top, Role::Template, "_")
    }
}
