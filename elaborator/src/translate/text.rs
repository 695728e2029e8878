//! Prints a translation: its data types and wrappers, and then its items.

use super::Translator;
use typecert_kernel::{DeclId, Export, Head, TermId};
use typecert_syntax::print::Names;
use typecert_syntax::{Class, Diagnostic, Result};

/// A wrapper to be printed.
struct Wrapper<'a> {
    id: DeclId,
    constructor: &'a str,
    /// The `forall` or the `exists` that it stands for.
    binder: Head,
}

impl Translator<'_> {
    /// The whole program, given its own data types and its translated items.
    pub(super) fn text(&self, data_types: &[DeclId], items: &[TermId]) -> Result<String> {
        let names = Names::new(&self.tables.program);
        let wrappers = self.wrappers_in_order();
        let mut text = String::from("[@@@system \"rank-n\"]\n");
        if data_types.is_empty() {
            text += &separate_declarations(&names, &wrappers)?;
        } else {
            text += &joint_declarations(&names, data_types, &wrappers)?;
        }
        let exports = &self.tables.program.exports;
        if exports.iter().any(|export| matches!(export, Export::External { .. })) {
            return Err(Diagnostic::new(
                Class::Declined,
                "not supported: translating a program with an `external`",
            ));
        }
        for &item in items {
            text += &names.term(item)?;
            text.push('\n');
        }
        Ok(text)
    }

    /// In the order of their declaration, so that each comes after those that it mentions.
    fn wrappers_in_order(&self) -> Vec<Wrapper<'_>> {
        let mut wrappers = Vec::new();
        for (quantified, &id) in &self.wrappers {
            let constructor = self.tables.text(self.tables.declaration(id).components[0].name);
            wrappers.push(Wrapper { id, constructor, binder: quantified.binder });
        }
        wrappers.sort_by_key(|wrapper| wrapper.id);
        wrappers
    }
}

/// Each wrapper by itself. That of a `forall` is written `newtype poly1 = ...`, which declares both
/// `Poly1` and `unPoly1`.
fn separate_declarations(names: &Names, wrappers: &[Wrapper]) -> Result<String> {
    let mut text = String::new();
    for Wrapper { id, constructor, binder } in wrappers {
        let declaration = names.declarations(&[*id], true)?;
        if *binder == Head::FORALL {
            text += "new";
            text += &declaration.replacen(&format!("{constructor} of "), "", 1);
        } else {
            text += &declaration;
        }
        text.push('\n');
    }
    Ok(text)
}

/// The program's data types and the wrappers as one group, since they may mention one another. No
/// `newtype` can be in a group, so each `unPoly1` is defined after it.
fn joint_declarations(
    names: &Names,
    data_types: &[DeclId],
    wrappers: &[Wrapper],
) -> Result<String> {
    let mut group = data_types.to_vec();
    group.extend(wrappers.iter().map(|wrapper| wrapper.id));
    let mut text = names.declarations(&group, true)?;
    text.push('\n');
    for Wrapper { constructor, binder, .. } in wrappers {
        if *binder == Head::FORALL {
            text += &format!("let un{constructor} ({constructor} x) = x\n");
        }
    }
    Ok(text)
}
