//! Checks the tables of the program, so that the rules, and whoever prints a theorem, can follow
//! any reference in them.

mod declarations;
mod homes;
mod modules;
mod names;
mod terms;
mod types;

pub(crate) use declarations::require_same_variances;
pub(crate) use homes::is_opaque;

use super::checker::{Checker, Stop};
use super::failure::{Checked, Explain, entry, require};
use super::fault::{Fault, Place};
use crate::certificate::{Assumption, DeclId, ModuleId, Program};

impl Checker<'_> {
    /// Checks each table after those that it relies on.
    pub fn check_program(&mut self) -> Result<(), Stop> {
        let program = self.program;
        let declarations = (0..).map(DeclId).take(program.declarations.len());
        self.check_builtins().map_err(|failure| failure.at(Place::Certificate))?;
        self.check_names()?;
        self.check_table(
            "module",
            (0..).map(ModuleId).zip(&program.modules),
            Self::check_location,
        )?;
        self.check_table("declaration", declarations.clone(), Self::check_home)?;
        self.check_table("type", program.types.iter(), Self::check_type)?;
        self.check_table("declaration", declarations.clone(), Self::check_declaration)?;
        self.check_table("declaration", declarations, Self::check_reexport)?;
        self.check_table("assumption", &program.assumptions, Self::check_assumption)?;
        self.check_table("module", (0..).map(ModuleId).zip(&program.modules), Self::check_shape)?;
        self.check_table("member", &program.members, Self::check_member)?;
        self.check_table("term", program.terms.iter().enumerate(), Self::check_term)?;
        self.check_table("order", &program.order, Self::check_ordered_atoms)?;
        self.check_table("export", &program.exports, Self::check_export)
    }

    /// The rules mention the built-in types, so a program must start with just those.
    fn check_builtins(&self) -> Checked {
        let program = self.program;
        let builtins = Program::new(self.system);
        require(program.names.starts_with(&builtins.names), Fault::BuiltinChanged)?;
        let first_types = program.types.iter().take(builtins.types.len());
        require(first_types.eq(builtins.types.iter()), Fault::BuiltinChanged)?;
        require(program.declarations.starts_with(&builtins.declarations), Fault::BuiltinChanged)
    }

    /// An assumption's scheme quantifies all the variables of its type.
    fn check_assumption(&mut self, assumption: &Assumption) -> Checked {
        self.require_name(assumption.name)?;
        if let Some((module, name)) = assumption.home {
            self.require_module(module)?;
            self.require_name(name)?;
        }
        let ty = self.proper_type(assumption.ty)?;
        let scheme = self.store.generalise(ty, 0)?;
        self.assumptions.push(scheme);
        Ok(())
    }

    /// Only atoms may be put in order: types that have no parameters, and stand for no other.
    fn check_ordered_atoms(&mut self, &(below, above): &(DeclId, DeclId)) -> Checked {
        for id in [below, above] {
            let declaration = entry(&self.program.declarations, id.index())?;
            require(declaration.parameters.is_empty(), Fault::NotAnAtom).found(id)?;
            require(declaration.manifest.is_none(), Fault::NotAnAtom).found(id)?;
        }
        Ok(())
    }
}
