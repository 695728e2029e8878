//! A module's type against a signature's declaration of it, which may hide its definition.

use super::Lowering;
use super::layouts::Immediacy;
use crate::ast::TypeDeclaration;
use crate::interfaces::At;
use crate::{Diagnostic, Result};
use typecert_kernel::{DeclId, Head, Kind, System, TypeId};

pub(super) const UNEQUAL: &str = "it is not equal to this type in the program";

/// How matching comes to a member of the module.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reached {
    /// It is declared by the very file or `struct` that is matched.
    Directly,
    /// Through a module's name. OCaml then sees `type t = private int` as `type t = M.t`.
    ByPath,
}

/// A type of a signature, and the module's of that name.
pub(super) struct TypePair<'a> {
    pub written: &'a TypeDeclaration<'a>,
    /// The scope in which `written` is read.
    pub at: At,
    /// The signature alone shows it to be a flat record.
    pub is_flat: bool,
    pub actual: DeclId,
    pub reached: Reached,
}

impl TypePair<'_> {
    fn hides_definition(&self) -> bool {
        self.written.kind == Kind::Abstract && self.written.manifest.is_none()
    }
}

impl<'a> Lowering<'a> {
    /// How a module's type fails to be what a signature says.
    pub(super) fn type_difference(&mut self, pair: &TypePair<'a>) -> Result<Option<String>> {
        let arity = self.out.tables.declaration(pair.actual).parameters.len();
        if arity != pair.written.parameters.len() {
            return Ok(Some(format!("the program gives it {arity} parameter(s)")));
        }
        if !self.manifest_holds(pair)? {
            return Ok(Some(UNEQUAL.into()));
        }
        if !self.components_hold(pair)? {
            return self.unless_opaque(pair, "its constructors or fields differ".into());
        }
        if self.drops_private(pair) {
            return Ok(Some("it is private in the program".into()));
        }
        if let Some(difference) = self.mark_difference(pair) {
            return self.unless_opaque(pair, difference);
        }
        match self.layout_difference(pair)? {
            Some(difference) => self.unless_opaque(pair, difference.into()),
            None => Ok(None),
        }
    }

    /// A difference means nothing if the module's type has a definition that could not be read.
    fn unless_opaque(&mut self, pair: &TypePair<'a>, difference: String) -> Result<Option<String>> {
        let itself = self.itself(pair.actual);
        if let Head::Con(original) = self.out.tables.node(itself).head
            && let Some(reason) = self.out.opaque.get(&original)
        {
            return Err(reason.clone());
        }
        Ok(Some(difference))
    }

    /// A declared type at its own parameters, with abbreviations expanded.
    pub(super) fn itself(&mut self, id: DeclId) -> TypeId {
        let ty = self.at_parameters(id);
        self.out.tables.expanded(ty)
    }

    /// Whether matching sees the module's type as private.
    fn is_private(&self, pair: &TypePair<'a>) -> bool {
        let actual = self.out.tables.declaration(pair.actual);
        actual.private && (actual.kind != Kind::Abstract || pair.reached == Reached::Directly)
    }

    fn is_private_abbreviation(&self, pair: &TypePair<'a>) -> bool {
        self.is_private(pair) && self.out.tables.declaration(pair.actual).kind == Kind::Abstract
    }

    fn manifest_holds(&mut self, pair: &TypePair<'a>) -> Result<bool> {
        let Some(claimed) = self.manifest(pair.written, Some(pair.at))? else { return Ok(true) };
        let claimed = self.out.tables.expanded(claimed);
        let mut actual = self.itself(pair.actual);
        if self.is_private_abbreviation(pair) {
            actual = self.revealed(actual).unwrap_or(actual);
        }
        // A private abbreviation promises only a coercion, and coercions compose.
        while actual != claimed && pair.written.private {
            self.spend(super::MEMBER_COST, pair.written.span)?;
            let Some(revealed) = self.revealed(actual) else { break };
            actual = revealed;
        }
        Ok(actual == claimed)
    }

    /// What a private abbreviation stands for, if the type is one.
    fn revealed(&mut self, ty: TypeId) -> Option<TypeId> {
        let tables = &mut self.out.tables;
        let node = tables.owned_node(ty);
        let Head::Con(id) = node.head else { return None };
        let declaration = tables.declaration(id);
        let manifest = declaration.manifest.filter(|_| declaration.private)?;
        let body = tables.substitute(manifest, &node.args);
        Some(tables.expanded(body))
    }

    fn components_hold(&mut self, pair: &TypePair<'a>) -> Result<bool> {
        let &TypePair { written, at, actual, .. } = pair;
        let source = self.interfaces.source(at.module);
        let in_signature = |error: Diagnostic| error.within(source);
        let repeats =
            self.repeats_inline_records(written.components, written.parameters, at, actual);
        if !repeats.map_err(in_signature)? {
            return Ok(false);
        }
        let components = self.components(written, Some(at), Some(actual)).map_err(in_signature)?;
        if written.kind == Kind::Abstract {
            return Ok(true);
        }
        let is_same_kind = written.kind == self.out.tables.declaration(actual).kind;
        Ok(is_same_kind && self.same_components(&components, actual))
    }

    /// Whether the signature would let its users build the values of a private type.
    fn drops_private(&self, pair: &TypePair<'a>) -> bool {
        if pair.written.private || pair.hides_definition() {
            return false;
        }
        let shows_components = pair.written.kind != Kind::Abstract;
        self.is_private_abbreviation(pair) || (shows_components && self.is_private(pair))
    }

    fn mark_difference(&mut self, pair: &TypePair<'a>) -> Option<String> {
        let parameters = pair.written.parameters;
        if parameters.iter().all(|parameter| parameter.marks.is_empty()) {
            return None;
        }
        // Any other marks follow from the signature's own definition, and are checked against that.
        let are_promises =
            pair.hides_definition() || (pair.written.private && self.is_private(pair));
        if !are_promises && self.system() == System::Ocaml && !self.out.rectypes {
            return None;
        }
        let usages = self.usages.of(&self.out.tables.program, pair.actual);
        parameters.iter().zip(usages).find_map(|(parameter, usage)| {
            let mark = usage.denied_mark(parameter)?;
            Some(format!("it is not {mark} in `{}` in the program", parameter.name))
        })
    }

    fn layout_difference(&mut self, pair: &TypePair<'a>) -> Result<Option<&'static str>> {
        if self.system() != System::Ocaml {
            return Ok(None);
        }
        let attributes = pair.written.layout_attributes();
        if pair.hides_definition() {
            let promised = Immediacy::marked(attributes);
            return Ok(match self.immediacy(pair.actual) {
                actual if actual >= promised => None,
                Immediacy::On64Bits => Some("the program's is immediate only on 64-bit machines"),
                _ => Some("it is not immediate in the program"),
            });
        }
        if pair.written.kind == Kind::Abstract {
            return Ok(None);
        }
        let is_unboxed = self.layouts().is_unboxed(pair.actual);
        if is_unboxed != attributes.contains(&"unboxed") {
            return Ok(Some(if is_unboxed {
                "it is unboxed in the program"
            } else {
                "it is not unboxed in the program"
            }));
        }
        Ok(match (self.is_flat_record(pair.actual), pair.is_flat) {
            (true, false) => Some("it is a flat record of floats only in the program"),
            (false, true) => Some("it is a flat record of floats only in the signature"),
            _ => None,
        })
    }
}
