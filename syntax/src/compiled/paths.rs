//! Paths, each of which starts at a file, a predefined type or an item in scope.

use super::heap::{Case, Value};
use super::misshapen;
use super::names::{names_row, row_owner, word};
use super::scope::Local;
use super::writer::Writer;
use crate::Result;
use typecert_kernel::Space;

// The constructors of `Ident.t` for what the file does not declare.
const GLOBAL: Case = Case::Block(2);
const PREDEFINED: Case = Case::Block(3);

// The constructors of `Path.t`. The first two are also those of `Longident.t`.
pub(super) const ROOT: Case = Case::Block(0);
pub(super) const DOT: Case = Case::Block(1);
const APPLY: Case = Case::Block(2);

impl<'a> Writer<'a> {
    /// The text of a path, unless it leads to an item that the text does not have. The `t#row` of
    /// a private row is written `t`.
    pub fn path(&mut self, space: Space, path: Value<'a>) -> Result<Option<String>> {
        let mut is_whole = true;
        let text = self.apart(|this| this.write_path(space, path, &mut is_whole))?;
        Ok(is_whole.then_some(text))
    }

    fn write_path(&mut self, space: Space, path: Value<'a>, is_whole: &mut bool) -> Result<()> {
        self.nested(|this| match path.case()? {
            ROOT => {
                let root = this.root(space, path.first()?)?;
                *is_whole &= root.is_some();
                this.write(&[&root.unwrap_or_default()])
            }
            DOT => {
                let [module, name] = path.fields()?;
                this.write_path(Space::Module, module, is_whole)?;
                if let Some(owner) = row_owner(name)? {
                    return this.write(&[".", owner]);
                }
                if names_row(name)? {
                    *is_whole = false;
                    return Ok(());
                }
                this.write(&[".", word(name)?])
            }
            APPLY if space == Space::Module => {
                let [functor, argument] = path.fields()?;
                this.write_path(Space::Module, functor, is_whole)?;
                this.write(&["("])?;
                this.write_path(Space::Module, argument, is_whole)?;
                this.write(&[")"])
            }
            _ => Err(misshapen()),
        })
    }

    fn root(&mut self, space: Space, identifier: Value<'a>) -> Result<Option<String>> {
        let name = identifier.first()?;
        match (identifier.case()?, space) {
            (GLOBAL, Space::Module) | (PREDEFINED, Space::Type) => {
                Ok(Some(format!("^{}", word(name)?)))
            }
            _ if names_row(name)? => {
                let [_name, stamp] = identifier.fields()?;
                let owner = self.scope.row_owners.get(&stamp.integer()?).copied();
                Ok(owner.and_then(|owner| self.scope.spelling(owner)))
            }
            _ => Ok(self.scope.spelling(Local::new(space, identifier)?)),
        }
    }
}
