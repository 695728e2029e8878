//! The signature that a theorem proves, and the assumptions that it rests on.

use super::entry::{Entry, Trusted};
use super::modules::{Signatures, claimed_module, is_foreign};
use super::names::Names;
use super::spelling::value_name;
use super::view::View;
use crate::lower::MAX_MODULE_DEPTH;
use crate::{Diagnostic, Result};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use typecert_kernel::{
    AssumptionId, Claim, DeclId, Export, Form, Home, Kind, ModuleId, Name, TermId, Theorem, TypeId,
};

/// The program's types and modules, and its values that have claims.
pub fn signature(theorem: &Theorem, names: &Names) -> Result<Vec<Entry>> {
    if let Some(module) = claimed_module(theorem) {
        return Signatures::new(theorem, names).entries(module);
    }
    let mut entries = exports(theorem, names)?;
    for claim in &theorem.certificate().claims {
        if let Claim::Member { path, ty, names: variables } = claim {
            let path: Vec<_> =
                path.iter().map(|&name| names.local_value(names.text(name))).collect();
            let ty = names.types().naming(variables.iter().copied()).whole(*ty)?;
            let entry =
                Entry::new("val", &path.join("."), format!("val {} : {ty}", path.join(".")));
            names.spend(entry.text.len())?;
            entries.push(Entry { ty: Some(ty), ..entry });
        }
    }
    Ok(entries)
}

fn exports(theorem: &Theorem, names: &Names) -> Result<Vec<Entry>> {
    let mut claimed: FxHashMap<TermId, Vec<ClaimedType>> = FxHashMap::default();
    for claim in &theorem.certificate().claims {
        if let Claim::Value { term, ty, names: variables, .. } = claim {
            claimed.entry(*term).or_default().push(ClaimedType { ty: *ty, variables });
        }
    }
    let mut printer = Printer { names, exports: &names.program.exports, claimed };
    let entries = printer.structure(0);
    names.view.replace(View::default());
    entries
}

/// A type that a theorem proves of a value.
struct ClaimedType<'a> {
    ty: TypeId,
    /// The names of its variables.
    variables: &'a [Name],
}

/// Nests a program's flat list of exports, in which the members of a module follow it.
struct Printer<'a> {
    names: &'a Names<'a>,
    /// The exports that are still to be printed.
    exports: &'a [Export],
    /// The claims that are still to be printed, by their terms.
    claimed: FxHashMap<TermId, Vec<ClaimedType<'a>>>,
}

impl Printer<'_> {
    /// The exports that come next and belong to the current module, which is inside `depth` others.
    fn structure(&mut self, depth: usize) -> Result<Vec<Entry>> {
        if depth > MAX_MODULE_DEPTH {
            let limit = format!("modules may nest at most {MAX_MODULE_DEPTH} deep");
            return Err(Diagnostic::limit(limit));
        }
        let mut entries = Vec::new();
        while let Some((export, rest)) = self.exports.split_first() {
            let path = self.names.exported(export);
            let Some(name) = self.names.view.borrow().inside(path) else { break };
            self.exports = rest;
            let name = ExportName { path, local: value_name(name) };
            match *export {
                Export::Types { ref declarations, recursive } => {
                    entries.extend(self.names.group_entry(declarations, recursive)?);
                }
                Export::Module { alias, is_type, .. } => {
                    let kind = if is_type { "module type" } else { "module" };
                    let entry = self.module(kind, &name, alias, depth)?;
                    if !is_type {
                        self.names.view.borrow_mut().declare(path);
                    }
                    self.names.spend(entry.text.len())?;
                    entries.push(entry);
                }
                Export::Value(term) | Export::External { term, .. } => {
                    for claimed in self.claimed.remove(&term).unwrap_or_default() {
                        entries.push(self.value(export, &name, &claimed)?);
                    }
                }
            }
        }
        Ok(entries)
    }

    /// A module or a module type: either an alias, or a signature of the members that come next.
    fn module(
        &mut self,
        kind: &'static str,
        name: &ExportName,
        alias: Option<Name>,
        depth: usize,
    ) -> Result<Entry> {
        let mut entry = Entry::new(kind, &value_name(name.path), format!("{kind} {}", name.local));
        if let Some(alias) = alias {
            entry.text.extend([" = ", &self.names.module_name(alias)]);
            return Ok(entry);
        }
        self.names.view.borrow_mut().enter(name.path);
        entry.members = self.structure(depth + 1)?;
        self.names.view.borrow_mut().leave();

        entry.text.push_str(" : sig");
        for member in &entry.members {
            for line in member.text.lines() {
                entry.text.extend(["\n  ", line]);
            }
        }
        entry.text.push_str(if entry.members.is_empty() { " end" } else { "\nend" });
        Ok(entry)
    }

    /// A `val`, or an `external` if the export has symbols.
    fn value(&self, export: &Export, name: &ExportName, claimed: &ClaimedType) -> Result<Entry> {
        let mut types = self.names.types().naming(claimed.variables.iter().copied());
        let ty = types.whole(claimed.ty)?;
        let (kind, after_colon) = match export {
            Export::External { symbols, attributes, .. } if !symbols.is_empty() => {
                ("external", self.names.external(claimed.ty, &mut types, symbols, attributes)?)
            }
            _ => ("val", ty.clone()),
        };
        self.names.spend(name.local.len() + after_colon.len())?;
        let text = format!("{kind} {} : {after_colon}", name.local);
        Ok(Entry { ty: Some(ty), ..Entry::new(kind, &value_name(name.path), text) })
    }
}

/// What an export is called.
struct ExportName<'a> {
    /// In full, and as the program has it.
    path: &'a str,
    /// Within its module, and as it prints.
    local: Cow<'a, str>,
}

impl Names<'_> {
    /// An export's full name. A group of types goes by its first.
    pub fn exported(&self, export: &Export) -> &str {
        match *export {
            Export::Value(term) => match *self.program.term(term).form {
                Form::Variable(name) => self.text(name),
                _ => "",
            },
            Export::External { name, .. } | Export::Module { name, .. } => self.text(name),
            Export::Types { ref declarations, .. } => {
                declarations.first().map_or("", |&id| self.declaration(id))
            }
        }
    }

    /// The entry of a group of types or of an exception, unless the group is empty.
    fn group_entry(&self, group: &[DeclId], recursive: bool) -> Result<Option<Entry>> {
        let Some(&first) = group.first() else { return Ok(None) };
        let declaration = &self.program.declarations[first.index()];
        let is_exception = declaration.kind == Kind::Exception && declaration.manifest.is_none();
        let kind = if is_exception { "exception" } else { "type" };
        let text = self.declarations(group, recursive)?;
        Ok(Some(Entry::new(kind, self.declaration(first), text)))
    }

    /// All that the program takes on trust: outside types and exceptions, then the order of atoms,
    /// then values, and last what the kernel reads in the modules of other files.
    pub fn assumptions(&self) -> Result<Vec<Entry>> {
        Ok(self.trusted()?.into_iter().map(|(_, entry)| entry).collect())
    }

    /// As [`Names::assumptions`], with where the program makes each.
    pub fn trusted(&self) -> Result<Vec<(Trusted, Entry)>> {
        let mut entries = Vec::new();
        let is_foreign = is_foreign(self.program);
        for (id, declaration) in (0..).map(DeclId).zip(&self.program.declarations) {
            let is_outside = matches!(declaration.home, Some(Home::Member { module, .. }) if is_foreign[module.index()]);
            if declaration.assumed || is_outside {
                let recursive = true;
                let entry = self.group_entry(&[id], recursive)?;
                entries.extend(entry.map(|entry| (Trusted::Declaration(id), entry)));
            }
        }
        for &(below, above) in &self.program.order {
            let name = self.declaration(below);
            let text = format!("{name} <= {}", self.declaration(above));
            entries.push((Trusted::Order, Entry::new("order", name, text)));
        }
        for (id, assumption) in (0..).map(AssumptionId).zip(&self.program.assumptions) {
            let remark = if assumption.raises { " (* never returns *)" } else { "" };
            let entry = self.assumed_value(&self.value(assumption.name), assumption.ty, remark)?;
            entries.push((Trusted::Value(id), entry));
        }
        entries.extend(self.assumed_of_modules()?);
        self.view.replace(View::default());
        Ok(entries)
    }

    pub(super) fn assumed_value(&self, name: &str, ty: TypeId, remark: &str) -> Result<Entry> {
        let ty = self.types().whole(ty)?;
        let text = format!("val {name} : {ty}{remark}");
        self.spend(text.len())?;
        Ok(Entry { ty: Some(ty), ..Entry::new("val", name, text) })
    }
}
