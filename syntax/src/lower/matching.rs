//! A module against a signature, as far as that needs no inference: for a functor's argument, and for
//! an audit. The signature's types come to mean the module's own of the same names.

use super::Lowering;
use super::modules::MAX_MODULE_DEPTH;
use super::scope::Meaning;
use super::types::{Site, Variables};
use crate::ast::{ItemKind, TypeDeclaration};
use crate::interfaces::{At, Entity, Module, Space};
use crate::{Diagnostic, Result, Span, deeper};
use typecert_kernel::{DeclId, Head, Kind, TypeId, Variance};

/// Module types can make a small signature exponential in size.
const MAX_MEMBERS: usize = 1_000_000;

pub(super) enum Demand {
    /// A value of the signature, and the module's of that name.
    Value(Entity, Option<Meaning>),
    Missing(&'static str),
    /// What the module declares otherwise, and how.
    Differs(&'static str, String),
}

/// A member of the signature, beside the module's.
struct Pair {
    path: String,
    span: Span,
    space: Space,
    wanted: Entity,
    /// The signature declares it, and does not take it from an existing module.
    is_new: bool,
    found: Option<Entity>,
}

impl<'a> Lowering<'a> {
    /// Each with its path, and its place if the signature's own file has one.
    pub(super) fn demands(
        &mut self,
        wanted: Module,
        actual: Module,
        span: Span,
    ) -> Result<Vec<(String, Span, Demand)>> {
        let (mut pairs, mut demands) = (Vec::new(), Vec::new());
        self.pair_members([wanted, wanted, actual], "", span, &mut pairs)?;
        for pair in pairs {
            demands.extend(self.demand(&pair)?.map(|demand| (pair.path, pair.span, demand)));
        }
        self.finish_bodies().map(|()| demands)
    }

    fn pair_members(
        &mut self,
        [root, wanted, actual]: [Module; 3],
        path: &str,
        around: Span,
        pairs: &mut Vec<Pair>,
    ) -> Result<()> {
        if pairs.len() > MAX_MEMBERS || path.matches('.').count() > MAX_MODULE_DEPTH {
            return Err(Diagnostic::limit(format!(
                "a signature may have at most {MAX_MEMBERS} members, nested {MAX_MODULE_DEPTH} deep"
            ))
            .at(around));
        }
        if self.interfaces.is_functor(wanted) || self.interfaces.is_functor(actual) {
            return Err(Diagnostic::unsupported(around, "matching a functor against a signature"));
        }
        for (space, name, entity) in self.interfaces.members(wanted)? {
            let is_here = std::ptr::eq(
                self.interfaces.source(entity.at.module),
                self.interfaces.source(root),
            );
            let (path, span) = (
                format!("{path}{name}"),
                if is_here { self.interfaces.span(entity) } else { around },
            );
            let (is_new, found) = (
                self.interfaces.path(entity.at.module) == self.interfaces.path(wanted),
                self.interfaces.member(actual, space, name)?,
            );
            match (space, found) {
                (Space::Type, Some(found)) if is_new => {
                    let id = self.declaration_of(found)?;
                    if self.interfaces.type_declaration(entity).is_some_and(|(written, _)| {
                        written.parameters.len() == self.out.tables.declaration(id).parameters.len()
                    }) {
                        self.meanings.insert(entity, Meaning::Declared(id));
                    }
                }
                (Space::Module, Some(found)) => {
                    let (inner, own) =
                        (self.interfaces.module_of(entity)?, self.interfaces.module_of(found)?);
                    if inner != own
                        && self.interfaces.path(inner) == self.interfaces.qualify(wanted, name)
                    {
                        self.interfaces.identify(inner, own);
                        deeper(|| {
                            self.pair_members([root, inner, own], &format!("{path}."), span, pairs)
                        })?;
                    }
                }
                _ => {}
            }
            pairs.push(Pair { path, span, space, wanted: entity, is_new, found });
        }
        Ok(())
    }

    pub(super) fn declaration_of(&mut self, entity: Entity) -> Result<DeclId> {
        match self.meaning(entity) {
            Meaning::Declared(id) => Ok(id),
            _ => self.foreign_declaration(entity).and_then(|id| self.finish_bodies().map(|()| id)),
        }
    }

    fn demand(
        &mut self,
        &Pair { space, wanted, is_new, found, .. }: &Pair,
    ) -> Result<Option<Demand>> {
        let kind = self.interfaces.item(wanted.at).kind;
        let what = match (space, kind) {
            (_, ItemKind::Unsupported { .. }) => {
                return Err(self.interfaces.unsupported(wanted.at));
            }
            (Space::Value, _) => {
                return Ok(Some(Demand::Value(wanted, found.map(|found| self.meaning(found)))));
            }
            (Space::Type, _) => "type",
            (Space::Module, _) => "module",
            (Space::ModuleType, _) => "module type",
            (Space::Exception, _) => "exception",
            _ => return Ok(None),
        };
        let Some(found) = found else { return Ok(Some(Demand::Missing(what))) };
        let difference = match (kind, self.interfaces.type_declaration(wanted)) {
            _ if found == wanted => None,
            (_, Some((written, at))) if is_new => {
                let id = self.declaration_of(found)?;
                self.type_difference(id, written, at)?
            }
            (_, Some(_)) => {
                let [one, other] = [self.declaration_of(wanted)?, self.declaration_of(found)?]
                    .map(|id| self.itself(id));
                (one != other).then(|| UNEQUAL.into())
            }
            (ItemKind::Exception(written), _) => {
                let id = self.declaration_of(found)?;
                let claimed = self.component(
                    written,
                    &mut Site::new(Some(wanted.at), Variables::Parameters(&[])),
                    Some(("exn", false)),
                    Some(id),
                )?;
                let is_same = self.out.tables.declaration(id).kind == Kind::Exception
                    && self.same_components(&[claimed], id);
                (!is_same).then(|| "its arguments differ".into())
            }
            (ItemKind::Module(..), _) => {
                let (one, other) =
                    (self.interfaces.module_of(wanted)?, self.interfaces.module_of(found)?);
                (self.interfaces.canonical(one) != other)
                    .then(|| "it is no alias of this module".into())
            }
            _ => {
                return Err(Diagnostic::unsupported(
                    self.interfaces.span(wanted),
                    "comparing module types",
                )
                .within(self.interfaces.source(wanted.at.module)));
            }
        };
        Ok(difference.map(|how| Demand::Differs(what, how)))
    }

    /// A declared type at its own parameters.
    pub(super) fn at_parameters(&mut self, id: DeclId) -> TypeId {
        let tables = &mut self.out.tables;
        let parameters: Vec<TypeId> = (0..)
            .take(tables.declaration(id).parameters.len())
            .map(|level| tables.ty(Head::Var(level), &[]))
            .collect();
        tables.ty(Head::Con(id), &parameters)
    }

    fn itself(&mut self, id: DeclId) -> TypeId {
        let ty = self.at_parameters(id);
        self.out.tables.expanded(ty)
    }

    /// How a module's type fails to be what a signature says, which may hide its definition.
    fn type_difference(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
        at: At,
    ) -> Result<Option<String>> {
        let actual = self.out.tables.declaration(id).clone();
        if actual.parameters.len() != written.parameters.len() {
            return Ok(Some(format!(
                "the program gives it {} parameter(s)",
                actual.parameters.len()
            )));
        }
        if let Some(claimed) = self.manifest(written, Some(at))? {
            let (itself, tables) = (self.itself(id), &mut self.out.tables);
            let claimed = tables.expanded(claimed);
            if claimed != itself
                && actual
                    .manifest
                    .filter(|_| written.private)
                    .is_none_or(|hidden| tables.expanded(hidden) != claimed)
            {
                return Ok(Some(UNEQUAL.into()));
            }
        }
        let components = self
            .components(written, Some(at), Some(id))
            .map_err(|error| error.within(self.interfaces.source(at.module)))?;
        let marks = written.parameters.iter().map(super::variance::marked);
        Ok(
            if written.kind != Kind::Abstract
                && !(written.kind == actual.kind && self.same_components(&components, id))
            {
                Some("its constructors or fields differ".into())
            } else if written.kind != Kind::Abstract && actual.private && !written.private {
                Some("it is private in the program".into())
            } else if marks
                .zip(&actual.parameters)
                .any(|(mark, found): (Variance, _)| !mark.includes(found.1))
            {
                Some("a parameter does not have the marked variance".into())
            } else if actual.kind == Kind::Abstract
                && written
                    .parameters
                    .iter()
                    .zip(&actual.parameters)
                    .any(|(own, found)| own.marks.contains('!') && found.1 == Variance::NEITHER)
            {
                Some("it is not injective in the program".into())
            } else {
                None
            },
        )
    }
}

const UNEQUAL: &str = "it is not equal to this type in the program";
