//! The signature that a theorem proves.

use super::Names;
use crate::Result;
use rustc_hash::FxHashMap;
use typecert_kernel::{Claim, Export, Form, Kind, Name, TermId, Theorem, TypeId};

/// One entry of a signature, or one assumption.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// `val`, `external`, `type`, `exception`, or `order` for one atom below another.
    pub kind: &'static str,
    pub name: String,
    /// A value's type.
    pub ty: Option<String>,
    /// The whole entry, as an interface would have it.
    pub text: String,
}

/// The exported types, and the exported values that have claims.
pub fn signature(theorem: &Theorem, names: &Names) -> Result<Vec<Entry>> {
    let program = names.program;
    let mut claimed: FxHashMap<TermId, Vec<(TypeId, &[Name])>> = FxHashMap::default();
    for claim in &theorem.certificate().claims {
        if let Claim::Value { term, ty, names, .. } = claim {
            claimed.entry(*term).or_default().push((*ty, names));
        }
    }
    let mut entries = Vec::new();
    for export in &program.exports {
        let term = match export {
            Export::Value(term) | Export::External { term, .. } => term,
            Export::Types { declarations, recursive } => {
                entries.extend(names.declared(declarations, *recursive)?);
                continue;
            }
        };
        let name = match program.terms[term.index()].form {
            Form::Assumed(id) => names.assumption(id),
            Form::Variable(name) => names.value(name),
            _ => continue,
        };
        for (ty, variables) in claimed.remove(term).unwrap_or_default() {
            let mut types = names.types().naming(variables.iter().copied());
            let printed = types.whole(ty)?;
            let (kind, rest) = match export {
                Export::External { symbols, attributes, .. } => {
                    ("external", names.external(ty, &mut types, symbols, attributes)?)
                }
                _ => ("val", printed.clone()),
            };
            entries.push(Entry {
                kind,
                text: format!("{kind} {name} : {rest}"),
                name: name.to_string(),
                ty: Some(printed),
            });
        }
    }
    Ok(entries)
}

impl Names<'_> {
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
        Ok(Some(Entry {
            kind,
            name: self.declaration(first).into(),
            ty: None,
            text: self.declarations(group, recursive)?,
        }))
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
            let name = self.declaration(below).to_owned();
            entries.push(Entry {
                kind: "order",
                text: format!("{name} <= {}", self.declaration(above)),
                name,
                ty: None,
            });
        }
        for assumption in &self.program.assumptions {
            let (name, ty) =
                (self.value(assumption.name).into_owned(), self.types().whole(assumption.ty)?);
            let text = format!(
                "val {name} : {ty}{}",
                if assumption.raises { " (* never returns *)" } else { "" }
            );
            entries.push(Entry { kind: "val", name, ty: Some(ty), text });
        }
        Ok(entries)
    }
}
