//! The table of names. Values and type variables share the context, and a leading quote tells
//! them apart.

use crate::certificate::{Name, is_latin_letter};
use crate::shared::{Checked, Checker, Explain, Fault, Stop, entry, require};
use std::collections::HashSet;

impl Checker<'_> {
    /// Names print as themselves, and two that print alike are one.
    pub(super) fn check_names(&mut self) -> Result<(), Stop> {
        let mut seen = HashSet::new();
        self.check_table("name", &self.program.names, |_, name| {
            require(!name.is_empty(), Fault::UnprintableName)?;
            let prints = |letter: char| letter.is_ascii_graphic() || is_latin_letter(letter);
            require(name.chars().all(prints), Fault::UnprintableName)?;
            let is_new = seen.insert(name);
            require(is_new, Fault::DuplicateName)
        })
    }

    /// Requires a name to be in the table.
    pub fn require_name(&self, name: Name) -> Checked {
        entry(&self.program.names, name.index())?;
        Ok(())
    }

    pub fn require_names(&self, names: &[Name]) -> Checked {
        for &name in names {
            self.require_name(name)?;
        }
        Ok(())
    }

    pub(super) fn require_value_name(&self, name: Name) -> Checked {
        let text = entry(&self.program.names, name.index())?;
        require(!text.starts_with('\''), Fault::WrongNamespace).found(name)
    }

    pub(super) fn require_type_variable_name(&self, name: Name) -> Checked {
        let text = entry(&self.program.names, name.index())?;
        require(text.starts_with('\''), Fault::WrongNamespace).found(name)
    }
}
