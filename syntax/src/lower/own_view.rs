//! A signature as its users see it, with its abstract types abstract.
//!
//! Matching takes a signature's types to be the module's. But whether a record is flat, and whether
//! the signature is well formed at all, depend on what the signature alone shows.

use super::Lowering;
use super::declarations::distinct;
use super::modules::MAX_MODULE_DEPTH;
use super::scope::Meaning;
use crate::ast::{ItemKind, ModuleType, TypeDeclaration, TypeKind};
use crate::interfaces::{At, Entity, Module, Space};
use crate::{Class, Diagnostic, Result, deeper};
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::{replace, take};
use typecert_kernel::DeclId;

/// What a signature says of its members, by their paths within it.
#[derive(Default)]
pub(super) struct OwnView {
    pub flat_records: FxHashSet<String>,
    /// Why OCaml would refuse a member, whatever the module is.
    pub faults: FxHashMap<(Space, String), String>,
    /// The types that are defined as themselves, each with `Stdlib`'s type of its name.
    pub standard_namesakes: FxHashMap<String, Entity>,
}

/// Keeps an error only if OCaml would give one too. What is not supported is declined by matching,
/// if that needs it.
fn refusal_of<Read>(outcome: Result<Read>) -> Result<()> {
    match outcome {
        Err(error) if error.class() == Class::No => Err(error),
        _ => Ok(()),
    }
}

impl<'a> Lowering<'a> {
    /// Reads a copy of a signature that has not been matched, and leaves no trace in the program.
    pub(super) fn own_view(&mut self, signature: Module) -> Result<OwnView> {
        // Terms are most of a program, and are not needed here.
        let terms = take(&mut self.out.tables.program.terms);
        let tables = self.out.tables.clone();
        let tables = replace(&mut self.out.tables, tables);
        let opaque = self.out.opaque.clone();
        let foreign_types = self.foreign_types.clone();
        let primitives = self.primitives.clone();
        let written_layouts = self.written_layouts.clone();
        let layouts = self.out.layouts.clone();
        let usages = self.usages.clone();
        let bodies = self.unfinished.bodies.clone();

        let mut view = OwnView::default();
        let outcome = self.view_members(signature, "", &mut view);

        self.out.tables = tables;
        self.out.tables.program.terms = terms;
        self.out.opaque = opaque;
        self.foreign_types = foreign_types;
        self.primitives = primitives;
        self.written_layouts = written_layouts;
        self.out.layouts = layouts;
        self.usages = usages;
        self.unfinished.bodies = bodies;
        outcome?;
        Ok(view)
    }

    fn view_members(&mut self, signature: Module, prefix: &str, view: &mut OwnView) -> Result<()> {
        // Matching stops here too, with an error or a missing module.
        if self.interfaces.is_functor(signature) || prefix.matches('.').count() > MAX_MODULE_DEPTH {
            return Ok(());
        }
        self.view_items(signature, prefix, view)?;
        for (space, name, entity) in self.interfaces.members(signature)? {
            self.spend(super::MEMBER_COST, self.interfaces.span(entity))?;
            let path = format!("{prefix}{name}");
            let outcome = match space {
                Space::Type => self.view_type(entity, &path, view),
                Space::Value => self.view_value(entity),
                Space::Exception => self.view_exception(entity),
                Space::Module => {
                    if let Ok(Some(inner)) = self.inner_signature(signature, name, entity) {
                        deeper(|| self.view_members(inner, &format!("{path}."), view))?;
                    }
                    Ok(())
                }
                _ => Ok(()),
            };
            if let Err(error) = refusal_of(outcome) {
                view.faults.insert((space, path), error.message().into());
            }
        }
        Ok(())
    }

    /// Looks for what the list of members does not show: a name that is declared again, and an
    /// `open` or a `:=` that means nothing.
    fn view_items(&mut self, module: Module, prefix: &str, view: &mut OwnView) -> Result<()> {
        for (position, item) in self.interfaces.items(module).iter().enumerate() {
            let at = At { module, position };
            let (space, names) = match item.kind {
                ItemKind::Types { declarations, .. } if declarations[0].is_substituted => {
                    for nth in 0..declarations.len() {
                        refusal_of(self.declaration_of(Entity { at, nth }))?;
                    }
                    continue;
                }
                ItemKind::Types { declarations, .. } => {
                    (Space::Type, declarations.iter().map(|written| written.name).collect())
                }
                ItemKind::Exception(written) => (Space::Exception, vec![written.name]),
                ItemKind::Module(name, _) if name != "_" => (Space::Module, vec![name]),
                ItemKind::Open(_) => {
                    refusal_of(self.interfaces.module_at(at))?;
                    continue;
                }
                ItemKind::Include(ModuleType::Signature(_)) => {
                    let included = self.interfaces.module_at(at)?;
                    deeper(|| self.view_items(included, prefix, view))?;
                    continue;
                }
                _ => continue,
            };
            for (nth, name) in names.into_iter().enumerate() {
                if self.interfaces.member(module, space, name)? != Some(Entity { at, nth }) {
                    let fault = "it is declared twice in this signature".into();
                    view.faults.insert((space, format!("{prefix}{name}")), fault);
                }
            }
        }
        Ok(())
    }

    fn view_exception(&self, entity: Entity) -> Result<()> {
        if let ItemKind::Exception(written) = self.interfaces.item(entity.at).kind
            && let Some(original) = written.renames
        {
            let fault = "a signature cannot say that one exception is another";
            return Err(Diagnostic::ill_typed(original.span, fault));
        }
        Ok(())
    }

    fn view_value(&mut self, entity: Entity) -> Result<()> {
        let value = self.interfaces.value(entity)?;
        if value.symbols.is_empty() {
            return Ok(());
        }
        self.check_external(value, Some(entity.at))
    }

    fn view_type(&mut self, entity: Entity, path: &str, view: &mut OwnView) -> Result<()> {
        let Some((written, _)) = self.interfaces.type_declaration(entity) else { return Ok(()) };
        // `ocamlc -i` prints `type t = Stdlib.t` as `type t = t`.
        if let Some(TypeKind::Named(head)) = written.manifest.map(|manifest| manifest.kind)
            && let ItemKind::Types { recursive: true, .. } = self.interfaces.item(entity.at).kind
            && head.modules.is_empty()
            && head.name == written.name
            && let stdlib = self.interfaces.stdlib()?
            && let Some(standard) = self.interfaces.member(stdlib, Space::Type, written.name)?
        {
            self.meanings.insert(entity, Meaning::Foreign(standard));
            view.standard_namesakes.insert(path.into(), standard);
            return Ok(());
        }
        let id = match self.declaration_of(entity) {
            // An interface's abbreviations are read as if none could be recursive.
            Err(_) if self.out.rectypes => return Ok(()),
            declared => declared?,
        };
        if self.is_flat_record(id) {
            view.flat_records.insert(path.into());
        }
        if self.out.opaque.contains_key(&id) {
            return Ok(());
        }
        let parameters = written.parameters.iter();
        distinct("parameter", parameters.map(|parameter| (parameter.name, parameter.span)))?;
        // A false re-export has been read as a plain abbreviation.
        if self.out.tables.declaration(id).kind != written.kind {
            let fault = "this definition does not repeat that of the type that it re-exports";
            return Err(Diagnostic::ill_typed(written.span, fault));
        }
        self.check_marks(id, written)?;
        self.check_representation(id, written)
    }

    /// Requires a type's definition to bear out the marks on its parameters, as OCaml judges that.
    pub(super) fn check_marks(&mut self, id: DeclId, written: &TypeDeclaration<'a>) -> Result<()> {
        if written.parameters.iter().all(|parameter| parameter.marks.is_empty()) {
            return Ok(());
        }
        let usages = self.usages.of(&self.out.tables.program, id);
        for (parameter, usage) in written.parameters.iter().zip(usages) {
            if let Some(mark) = usage.denied_mark(parameter) {
                let name = parameter.name;
                let fault = format!("`{name}` is marked {mark}, but this definition is not");
                return Err(Diagnostic::ill_typed(parameter.span, fault));
            }
        }
        Ok(())
    }
}
