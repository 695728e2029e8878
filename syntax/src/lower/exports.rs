//! The signature that a program's items make.

use super::Lowering;
use super::externals::parameters;
use super::modules::{MAX_MODULE_DEPTH, is_unnamed};
use super::scope::Meaning;
use crate::ast::{ItemKind, TypeKind};
use crate::interfaces::{Module, Space};
use crate::{Diagnostic, Result, Span, deeper};
use rustc_hash::FxHashSet;
use typecert_kernel::{Declaration, Export, Form, Kind};

/// An entry of a signature, before those that are shadowed are dropped.
pub(super) enum Entry<'a> {
    Types(Space, Vec<&'a str>, Export),
    Module(&'a str, Vec<Entry<'a>>),
    /// A value, or whatever else is declared elsewhere.
    Included(Space, &'a str, Meaning, Span),
}

impl<'a> Lowering<'a> {
    pub(super) fn export_all(&mut self, prefix: &str, mut entries: Vec<Entry<'a>>) -> Result<()> {
        let mut seen = FxHashSet::default();
        entries.reverse();
        entries.retain(|entry| match *entry {
            Entry::Types(space, ref names, _) => {
                seen.extend(names.iter().map(|&name| (space, name)));
                true
            }
            Entry::Module(name, _) => seen.insert((Space::Module, name)),
            Entry::Included(Space::Constructor | Space::Field, ..) => false,
            Entry::Included(space, name, ..) => seen.insert((space, name)),
        });
        for entry in entries.into_iter().rev() {
            match entry {
                Entry::Types(_, _, export) => self.out.tables.program.exports.push(export),
                Entry::Module(name, inner) => {
                    self.export_structure(&[prefix, name].concat(), inner)?
                }
                Entry::Included(space, name, meaning, span) => {
                    let path = [prefix, name].concat();
                    self.export(space, &path, meaning, span)
                        .map_err(|error| error.needed_at(&path, span))?
                }
            }
        }
        Ok(())
    }

    fn export_structure(&mut self, path: &str, entries: Vec<Entry<'a>>) -> Result<()> {
        if path.matches('.').count() > MAX_MODULE_DEPTH {
            return Err(Diagnostic::limit(format!(
                "modules may nest at most {MAX_MODULE_DEPTH} deep"
            )));
        }
        let name = self.name(path);
        self.out.tables.program.exports.push(Export::Module { name, alias: None, is_type: false });
        deeper(|| self.export_all(&format!("{path}."), entries))
    }

    fn export(&mut self, space: Space, path: &str, meaning: Meaning, span: Span) -> Result<()> {
        self.spend(super::MEMBER_COST, span)?;
        let name = self.name(path);
        let export = match (space, meaning) {
            (Space::Value, Meaning::Variable(own)) if own == name => {
                Export::Value(self.emit(Form::Variable(own), Vec::new(), span))
            }
            (Space::Value, _) => self.renamed_value(path, meaning, span)?,
            (_, Meaning::Module(module)) => return self.export_module(path, module, span),
            (Space::Module, Meaning::Foreign(entity)) => {
                return self
                    .interfaces
                    .module_of(entity)
                    .and_then(|module| self.export_module(path, module, span));
            }
            (Space::ModuleType, Meaning::Foreign(entity)) => {
                let original = self
                    .interfaces
                    .qualify(entity.at.module, path.rsplit('.').next().unwrap_or(path));
                if is_unnamed(&original) {
                    return Err(Diagnostic::unsupported(
                        span,
                        "a module type of a module that has no name",
                    ));
                }
                Export::Module { name, alias: Some(self.name(&original)), is_type: true }
            }
            _ => {
                let id = match meaning {
                    Meaning::Foreign(entity) => self.declaration_of(entity)?,
                    Meaning::Declared(id) => id,
                    _ => return Ok(()),
                };
                if let Some(reason) = self.out.opaque.get(&id) {
                    return Err(reason.clone());
                }
                let original = self.out.tables.declaration(id).clone();
                let manifest = (original.kind != Kind::Exception).then(|| self.at_parameters(id));
                let (kind, private) =
                    if original.components.is_empty() && original.kind != Kind::Variant {
                        (Kind::Abstract, false)
                    } else {
                        (original.kind, original.private)
                    };
                let copy = self.out.tables.declare(Declaration {
                    name,
                    manifest,
                    kind,
                    private,
                    assumed: false,
                    ..original
                });
                Export::Types { declarations: vec![copy], recursive: true }
            }
        };
        self.out.tables.program.exports.push(export);
        Ok(())
    }

    /// An alias if the module has a name, and otherwise its members.
    fn export_module(&mut self, path: &str, module: Module, span: Span) -> Result<()> {
        let original = self.interfaces.path(module);
        if !is_unnamed(original) && !original.contains('(') {
            let export = Export::Module {
                name: self.name(path),
                alias: Some(self.name(original)),
                is_type: false,
            };
            self.out.tables.program.exports.push(export);
            return Ok(());
        }
        if self.interfaces.is_functor(module) {
            return Err(Diagnostic::unsupported(span, "a functor in the result of another"));
        }
        let members = self.interfaces.members(module)?.into_iter();
        self.export_structure(
            path,
            members
                .map(|(space, name, entity)| {
                    Entry::Included(space, name, self.meaning(entity), span)
                })
                .collect(),
        )
    }

    fn renamed_value(&mut self, path: &str, meaning: Meaning, span: Span) -> Result<Export> {
        let form = self.named_value(meaning)?;
        let written = match meaning {
            Meaning::External(id) => self.externals.get(&id).copied(),
            Meaning::Foreign(entity) => {
                if let ItemKind::Value(value) = self.interfaces.item(entity.at).kind {
                    Some(value)
                } else {
                    None
                }
            }
            _ => None,
        };
        let (mut symbols, mut attributes) = (Vec::new(), Vec::new());
        if let Some(value) = written.filter(|value| !value.symbols.is_empty()) {
            let on_parts =
                (1..).zip(parameters(&value.ty)).filter_map(|(position, ty)| match ty.kind {
                    TypeKind::Attribute(name) => Some((position, name)),
                    _ => None,
                });
            attributes.extend(
                value
                    .attributes
                    .iter()
                    .map(|&name| (0, name))
                    .chain(on_parts)
                    .map(|(position, name)| (position, self.name(name))),
            );
            symbols.extend(value.symbols.iter().map(|&symbol| symbol.into()));
        }
        Ok(Export::External {
            name: self.name(path),
            term: self.emit(form, Vec::new(), span),
            symbols,
            attributes,
        })
    }
}
