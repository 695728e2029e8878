//! The signature of a whole program: a list of exports, unless it has modules among its members.

use super::Lowering;
use super::externals::parameters;
use super::items::Declared;
use crate::Result;
use crate::ast::TypeKind;
use typecert_kernel::{AssumptionId, Export, Form, Meaning, Name, Owned, Shape, Space, TermId};

impl Lowering<'_> {
    pub(super) fn export_all(&mut self) -> Result<()> {
        self.structure.drop_shadowed();
        let binds_module =
            |&item: &TermId| matches!(self.program().term(item).form, Form::Module(_));
        let has_module_type =
            self.structure.members.iter().any(|member| member.entry.space == Space::ModuleType);
        self.out.is_modular = has_module_type || self.program().items.iter().any(binds_module);
        if self.out.is_modular {
            self.list_top();
            return Ok(());
        }
        let members = std::mem::take(&mut self.structure.members);
        for member in &members {
            self.spend(super::MEMBER_COST, member.span)?;
            self.export(member);
        }
        self.structure.members = members;
        Ok(())
    }

    /// Gives the program its members as a module, which one with exports needs only to be matched.
    /// It does nothing the second time.
    pub fn list_top(&mut self) {
        if let Shape::Structure { complete: true, .. } = self.shape(self.structure.module) {
            return;
        }
        let entries = self.structure.take_entries();
        self.set_entries(self.structure.module, entries);
    }

    fn export(&mut self, Declared { entry, span, is_nonrec }: &Declared) {
        let export = match entry.meaning {
            Meaning::Variable => {
                Export::Value(self.emit(Form::Variable(entry.name), Vec::new(), *span))
            }
            Meaning::External(id, _) => {
                let term = self.emit(Form::Assumed(id), Vec::new(), *span);
                self.exported_external(entry.name, id, term)
            }
            Meaning::Own(Owned::Declaration(id)) => {
                if entry.continues
                    && let Some(Export::Types { declarations, .. }) =
                        self.out.tables.program.exports.last_mut()
                {
                    declarations.push(id);
                    return;
                }
                Export::Types { declarations: vec![id], recursive: !is_nonrec }
            }
            _ => return,
        };
        self.out.tables.program.exports.push(export);
    }

    /// An external with its symbols and attributes as they are written.
    fn exported_external(&mut self, name: Name, id: AssumptionId, term: TermId) -> Export {
        let value = self.externals[&id];
        let mut attributes: Vec<(u32, Name)> =
            value.attributes.iter().map(|name| (0, self.name(name))).collect();
        for (position, part) in (1..).zip(parameters(&value.ty)) {
            if let TypeKind::Attribute(name) = part.kind {
                attributes.push((position, self.name(name)));
            }
        }
        let symbols = value.symbols.iter().map(|&symbol| symbol.into()).collect();
        Export::External { name, term, symbols, attributes }
    }
}
