//! The signature that a theorem proves.

use super::names::without_stdlib;
use super::{Names, value_name};
use crate::lower::MAX_MODULE_DEPTH;
use crate::{Diagnostic, Result};
use rustc_hash::FxHashMap;
use std::iter::Peekable;
use std::slice::Iter;
use typecert_kernel::{Claim, Export, Form, Kind, Name, TermId, Theorem, TypeId};

/// One entry of a signature, or one assumption.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// `val`, `external`, `type`, `exception`, `module`, `module type`, or `order` for one atom below another.
    pub kind: &'static str,
    /// In full, as in `M.x`.
    pub name: String,
    /// A value's type.
    pub ty: Option<String>,
    /// The whole entry, as an interface would have it.
    pub text: String,
    /// The entries of a structure.
    pub members: Vec<Entry>,
}

impl Entry {
    fn new(kind: &'static str, name: &str, ty: Option<String>, text: String) -> Entry {
        Entry { kind, name: name.into(), ty, text, members: Vec::new() }
    }
}

/// The exported types, and the exported values that have claims.
pub fn signature(theorem: &Theorem, names: &Names) -> Result<Vec<Entry>> {
    let program = names.program;
    let mut claimed = Claimed::default();
    for claim in &theorem.certificate().claims {
        if let Claim::Value { term, ty, names, .. } = claim {
            claimed.entry(*term).or_default().push((*ty, names));
        }
    }
    let entries = names.structure(&mut program.exports.iter().peekable(), &mut claimed, 0);
    names.reset();
    entries
}

type Claimed<'t> = FxHashMap<TermId, Vec<(TypeId, &'t [Name])>>;

impl Names<'_> {
    /// An export's full name.
    pub fn exported(&self, export: &Export) -> &str {
        match *export {
            Export::Value(term) => {
                if let Form::Variable(name) = self.program.terms[term.index()].form {
                    self.text(name)
                } else {
                    ""
                }
            }
            Export::External { name, .. } | Export::Module { name, .. } => self.text(name),
            Export::Types { ref declarations, .. } => {
                declarations.first().map_or("", |&id| self.declaration(id))
            }
        }
    }

    /// The exports that come next and belong to the current module.
    fn structure(
        &self,
        exports: &mut Peekable<Iter<Export>>,
        claimed: &mut Claimed,
        depth: usize,
    ) -> Result<Vec<Entry>> {
        if depth > MAX_MODULE_DEPTH {
            return Err(Diagnostic::limit(format!(
                "modules may nest at most {MAX_MODULE_DEPTH} deep"
            )));
        }
        let mut entries = Vec::new();
        while let Some(export) =
            exports.next_if(|export| self.inside(self.exported(export)).is_some())
        {
            let path = self.exported(export);
            let name = value_name(self.inside(path).unwrap_or(path));
            match *export {
                Export::Types { ref declarations, recursive } => {
                    entries.extend(self.declared(declarations, recursive)?)
                }
                Export::Module { alias, is_type, .. } => {
                    let kind = if is_type { "module type" } else { "module" };
                    let mut entry =
                        Entry::new(kind, &value_name(path), None, format!("{kind} {name}"));
                    match alias {
                        Some(alias) => entry.text.extend([
                            " = ",
                            &self.seen_from_here(
                                &value_name(&without_stdlib(self.text(alias), &self.taken)),
                                None,
                            ),
                        ]),
                        None => {
                            self.enter(path);
                            entry.members = self.structure(exports, claimed, depth + 1)?;
                            self.leave();
                            let lines: String = entry
                                .members
                                .iter()
                                .flat_map(|member| member.text.lines())
                                .flat_map(|line| ["\n  ", line])
                                .collect();
                            entry.text.extend([
                                " : sig",
                                &lines,
                                if lines.is_empty() { " end" } else { "\nend" },
                            ]);
                        }
                    }
                    if !is_type {
                        self.declare(path);
                    }
                    self.spend(entry.text.len())?;
                    entries.push(entry);
                }
                Export::Value(term) | Export::External { term, .. } => {
                    for (ty, variables) in claimed.remove(&term).unwrap_or_default() {
                        let mut types = self.types().naming(variables.iter().copied());
                        let printed = types.whole(ty)?;
                        let (kind, rest) = match export {
                            Export::External { symbols, attributes, .. } if !symbols.is_empty() => {
                                ("external", self.external(ty, &mut types, symbols, attributes)?)
                            }
                            _ => ("val", printed.clone()),
                        };
                        self.spend(name.len() + rest.len())?;
                        entries.push(Entry::new(
                            kind,
                            &value_name(path),
                            Some(printed),
                            format!("{kind} {name} : {rest}"),
                        ));
                    }
                }
            }
        }
        Ok(entries)
    }

    fn declared(
        &self,
        group: &[typecert_kernel::DeclId],
        recursive: bool,
    ) -> Result<Option<Entry>> {
        let Some(&first) = group.first() else { return Ok(None) };
        let kind = if self.program.declarations[first.index()].kind == Kind::Exception {
            "exception"
        } else {
            "type"
        };
        Ok(Some(Entry::new(
            kind,
            self.declaration(first),
            None,
            self.declarations(group, recursive)?,
        )))
    }

    /// All that the program takes on trust: outside types and exceptions, then values.
    pub fn assumptions(&self) -> Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for (id, _) in (0..)
            .map(typecert_kernel::DeclId)
            .zip(&self.program.declarations)
            .filter(|(_, declaration)| declaration.assumed)
        {
            entries.extend(self.declared(&[id], true)?);
        }
        for &(below, above) in &self.program.order {
            let name = self.declaration(below);
            entries.push(Entry::new(
                "order",
                name,
                None,
                format!("{name} <= {}", self.declaration(above)),
            ));
        }
        for assumption in &self.program.assumptions {
            let (name, ty) =
                (self.value(assumption.name).into_owned(), self.types().whole(assumption.ty)?);
            let text = format!(
                "val {name} : {ty}{}",
                if assumption.raises { " (* never returns *)" } else { "" }
            );
            self.spend(text.len())?;
            entries.push(Entry::new("val", &name, Some(ty), text));
        }
        self.reset();
        Ok(entries)
    }
}
