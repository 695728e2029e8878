//! The items of a program or of a structure.

use super::Lowering;
use super::exports::Entry;
use super::modules::Around;
use super::scope::Meaning;
use super::terms::Binders;
use crate::ast::{Item, ItemKind};
use crate::interfaces::Space;
use crate::{Diagnostic, Result, next_id};
use typecert_kernel::{DeclId, Export};

impl<'a> Lowering<'a> {
    pub(super) fn program(&mut self, items: &'a [Item<'a>]) -> Result<()> {
        self.items(items)?;
        let entries = std::mem::take(&mut self.structure.entries);
        self.export_all("", entries)?;
        self.finish_bodies()?;
        self.place_unnamed_types();
        self.mark_arguments();
        Ok(())
    }

    pub(super) fn items(&mut self, items: &'a [Item<'a>]) -> Result<()> {
        for item in items {
            let (declared, is_top) =
                (next_id(&self.out.tables.program.declarations), self.around.is_none());
            self.item(item)?;
            self.finish_bodies()?;
            if is_top {
                self.match_applications_in_types()?;
                self.close_members();
            }
            if is_top && declared != next_id(&self.out.tables.program.declarations) {
                self.members.clear();
            }
        }
        Ok(())
    }

    fn item(&mut self, &Item { kind, span }: &'a Item<'a>) -> Result<()> {
        match kind {
            ItemKind::Define(node) => {
                let (declared, mut binders) =
                    (DeclId(next_id(&self.out.tables.program.declarations)), Binders::new());
                let term = self.definition(&node, &mut binders, true)?;
                self.add_definition(term, declared);
                self.structure.entries.extend(binders.into_iter().map(|(text, name, span)| {
                    Entry::Included(Space::Value, text, Meaning::Variable(name), span)
                }));
            }
            ItemKind::Value(value) => {
                let id = self.assume(&self.qualified(None, value.name), value, None)?;
                self.check_external(value, None)?;
                self.externals.insert(id, value);
                self.scope.bind(Space::Value, value.name, Meaning::External(id));
                self.structure.entries.push(Entry::Included(
                    Space::Value,
                    value.name,
                    Meaning::External(id),
                    span,
                ));
            }
            ItemKind::Types { declarations, recursive } => {
                // Earlier uses cannot mean these types.
                if self.around.is_none() {
                    self.members.clear();
                }
                let export = Export::Types {
                    declarations: self.type_item(declarations, recursive)?,
                    recursive,
                };
                self.structure.entries.push(Entry::Types(
                    Space::Type,
                    declarations.iter().map(|written| written.name).collect(),
                    export,
                ));
            }
            ItemKind::Exception(written) => {
                self.declare_once("exception", written.name, written.span)?;
                let id = self.exception(&self.qualified(None, written.name), written, None)?;
                self.scope.bind_exception(written.name, id);
                self.out.hidden.exceptions.insert(id, written.span);
                self.around.iter_mut().for_each(|around| around.push(Around::Exception(id)));
                self.structure.entries.push(Entry::Types(
                    Space::Exception,
                    vec![written.name],
                    Export::Types { declarations: vec![id], recursive: true },
                ));
            }
            ItemKind::Open(written) => self.open_item(written, span)?,
            ItemKind::Include(written) => self.include(written, span)?,
            ItemKind::Module(name, written) => self.module_item(name, written, span)?,
            ItemKind::Attribute(_) => {}
            ItemKind::ModuleType(..) | ItemKind::Unsupported { .. } => {
                return Err(Diagnostic::unsupported(span, "this item"));
            }
        }
        Ok(())
    }
}
