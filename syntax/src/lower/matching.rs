//! A module against a signature, as far as that needs no inference: for a functor's argument, and for
//! an audit. The signature's types come to mean the module's own of the same names.

use super::Lowering;
use super::modules::MAX_MODULE_DEPTH;
use super::own_view::OwnView;
use super::scope::Meaning;
use super::type_matching::{Reached, TypePair, UNEQUAL};
use super::types::{Site, Variables};
use crate::ast::{self, ItemKind, ModuleType};
use crate::interfaces::{At, Entity, Module, Space};
use crate::{Diagnostic, Result, Span, deeper};
use typecert_kernel::{DeclId, Head, Kind, TypeId};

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
pub(super) struct Pair {
    pub path: String,
    /// Its place, if the signature's own file has one.
    pub span: Span,
    pub space: Space,
    pub wanted: Entity,
    /// The signature declares it, and does not take it from an existing module.
    is_new: bool,
    found: Option<Entity>,
    /// The name that the module's member has if it is reached directly.
    direct_name: Option<String>,
}

impl Pair {
    fn reached(&self, declared_as: &str) -> Reached {
        let is_direct = self.direct_name.as_deref() == Some(declared_as);
        if is_direct { Reached::Directly } else { Reached::ByPath }
    }
}

/// What messages call a member of a signature. Constructors and fields go with their types.
pub(super) fn noun(space: Space) -> Option<&'static str> {
    match space {
        Space::Value => Some("value"),
        Space::Type => Some("type"),
        Space::Module => Some("module"),
        Space::ModuleType => Some("module type"),
        Space::Exception => Some("exception"),
        Space::Constructor | Space::Field => None,
    }
}

/// Whether a module's path is that of the file, or of a `struct` that is written as an argument.
fn is_written_in_place(path: &str) -> bool {
    let number = path.strip_prefix("Struct#").or_else(|| path.strip_prefix("Struct%"));
    path.is_empty() || number.is_some_and(|number| !number.contains('.'))
}

impl<'a> Lowering<'a> {
    /// What `wanted`, a copy of a functor's parameter, asks of an argument. Each demand comes with
    /// its path and its place.
    pub(super) fn demands(
        &mut self,
        functor: Module,
        wanted: Module,
        actual: Module,
        span: Span,
    ) -> Result<Vec<(String, Span, Demand)>> {
        let pairs = self.pairs(wanted, actual, span)?;
        // A second reading of the parameter is dear, and only a record of floats needs it.
        let mut view = OwnView::default();
        if pairs.iter().any(|pair| self.shows_record_of_floats(pair))
            && let Some(copy) = self.interfaces.parameter(functor, span)?
        {
            view = self.own_view(copy)?;
        }
        let mut demands = Vec::new();
        for pair in pairs {
            let Some(mut demand) = self.demand(&pair, &view)? else { continue };
            if let Demand::Value(entity, Some(found)) = demand
                && let Some(how) = self.primitive_difference(entity, found)?
            {
                demand = Demand::Differs("value", how);
            }
            demands.push((pair.path, pair.span, demand));
        }
        self.finish_bodies()?;
        Ok(demands)
    }

    fn shows_record_of_floats(&self, pair: &Pair) -> bool {
        let Meaning::Declared(id) = self.meaning(pair.wanted) else { return false };
        let written = self.interfaces.type_declaration(pair.wanted);
        written.is_some_and(|(written, _)| written.kind == Kind::Record)
            && self.layouts().is_record_of_floats(id)
    }

    /// The members of a signature at any depth. From now on its types and modules are the module's.
    pub(super) fn pairs(
        &mut self,
        wanted: Module,
        actual: Module,
        span: Span,
    ) -> Result<Vec<Pair>> {
        let mut pairs = Vec::new();
        self.pair_members([wanted, wanted, actual], "", span, &mut pairs)?;
        Ok(pairs)
    }

    fn pair_members(
        &mut self,
        [root, wanted, actual]: [Module; 3],
        prefix: &str,
        around: Span,
        pairs: &mut Vec<Pair>,
    ) -> Result<()> {
        if pairs.len() > MAX_MEMBERS || prefix.matches('.').count() > MAX_MODULE_DEPTH {
            return Err(Diagnostic::limit(format!(
                "a signature may have at most {MAX_MEMBERS} members, nested {MAX_MODULE_DEPTH} deep"
            ))
            .at(around));
        }
        if self.interfaces.is_functor(wanted) || self.interfaces.is_functor(actual) {
            return Err(Diagnostic::unsupported(around, "matching a functor against a signature"));
        }
        let is_in_place = wanted == root && is_written_in_place(self.interfaces.path(actual));
        for (space, name, entity) in self.interfaces.members(wanted)? {
            // `module _ : S` asks for nothing.
            if name == "_" {
                continue;
            }
            let source = self.interfaces.source(entity.at.module);
            let is_here = std::ptr::eq(source, self.interfaces.source(root));
            let span = if is_here { self.interfaces.span(entity) } else { around };
            let path = format!("{prefix}{name}");
            let is_new = self.interfaces.path(entity.at.module) == self.interfaces.path(wanted);
            let found = self.interfaces.member(actual, space, name)?;
            match (space, found) {
                (Space::Type, Some(found)) if is_new => self.identify_type(entity, found)?,
                (Space::Module, Some(found)) => {
                    let own = self.interfaces.module_of(found)?;
                    if let Some(inner) = self.inner_signature(wanted, name, entity)?
                        && inner != own
                    {
                        self.interfaces.identify(inner, own);
                        let prefix = format!("{path}.");
                        deeper(|| self.pair_members([root, inner, own], &prefix, span, pairs))?;
                    }
                }
                _ => {}
            }
            let direct_name = is_in_place.then(|| self.interfaces.qualify(actual, name));
            pairs.push(Pair { path, span, space, wanted: entity, is_new, found, direct_name });
        }
        Ok(())
    }

    /// Lets a signature's type mean the module's, provided that it takes as many arguments.
    fn identify_type(&mut self, wanted: Entity, found: Entity) -> Result<()> {
        let id = self.declaration_of(found)?;
        if let Some((written, _)) = self.interfaces.type_declaration(wanted)
            && written.parameters.len() == self.out.tables.declaration(id).parameters.len()
        {
            self.meanings.insert(wanted, Meaning::Declared(id));
        }
        Ok(())
    }

    /// What a signature asks of one of its modules, unless it says which existing module that is.
    pub(super) fn inner_signature(
        &mut self,
        outer: Module,
        name: &str,
        member: Entity,
    ) -> Result<Option<Module>> {
        let inner = self.interfaces.module_of(member)?;
        let has_own_path = self.interfaces.path(inner) == self.interfaces.qualify(outer, name);
        // The path alone would mislead in `module M = M`.
        Ok((has_own_path && !self.is_alias(member)).then_some(inner))
    }

    fn is_alias(&self, member: Entity) -> bool {
        let item = self.interfaces.items(member.at.module).get(member.at.position);
        item.is_some_and(|item| matches!(item.kind, ItemKind::Module(_, ModuleType::Alias(_))))
    }

    pub(super) fn declaration_of(&mut self, entity: Entity) -> Result<DeclId> {
        if let Meaning::Declared(id) = self.meaning(entity) {
            return Ok(id);
        }
        let id = self.foreign_declaration(entity)?;
        self.finish_bodies()?;
        Ok(id)
    }

    /// What is left to do or to report of a member, if anything.
    pub(super) fn demand(&mut self, pair: &Pair, view: &OwnView) -> Result<Option<Demand>> {
        let wanted = pair.wanted;
        let kind = self.interfaces.item(wanted.at).kind;
        if let ItemKind::Unsupported { .. } = kind {
            return Err(self.interfaces.unsupported(wanted.at));
        }
        if pair.space == Space::Value {
            return Ok(Some(Demand::Value(wanted, pair.found.map(|found| self.meaning(found)))));
        }
        let Some(what) = noun(pair.space) else { return Ok(None) };
        let Some(found) = pair.found else { return Ok(Some(Demand::Missing(what))) };
        let difference = match (kind, self.interfaces.type_declaration(wanted)) {
            _ if found == wanted => None,
            (_, Some((written, at))) if pair.is_new => {
                let actual = self.declaration_of(found)?;
                let tables = &self.out.tables;
                let reached = pair.reached(tables.text(tables.declaration(actual).name));
                let is_flat = view.flat_records.contains(&pair.path);
                self.type_difference(&TypePair { written, at, is_flat, actual, reached })?
            }
            (_, Some(_)) => {
                let existing = self.declaration_of(wanted)?;
                let actual = self.declaration_of(found)?;
                (self.itself(existing) != self.itself(actual)).then(|| UNEQUAL.into())
            }
            (ItemKind::Exception(written), _) => {
                let is_same = self.is_same_exception(written, wanted.at, found)?;
                (!is_same).then(|| "its arguments differ".into())
            }
            (ItemKind::Module(..), _) => {
                (!self.is_same_module(pair, found)?).then(|| "it is no alias of this module".into())
            }
            _ => {
                let span = self.interfaces.span(wanted);
                let error = Diagnostic::unsupported(span, "comparing module types");
                return Err(error.within(self.interfaces.source(wanted.at.module)));
            }
        };
        Ok(difference.map(|how| Demand::Differs(what, how)))
    }

    fn is_same_exception(
        &mut self,
        written: &ast::Component<'a>,
        at: At,
        found: Entity,
    ) -> Result<bool> {
        let id = self.declaration_of(found)?;
        if !self.repeats_inline_records(&[*written], &[], at, id)? {
            return Ok(false);
        }
        let mut site = Site::new(Some(at), Variables::Parameters(&[]));
        let claimed = self.component(written, &mut site, Some(("exn", false)), Some(id))?;
        let is_exception = self.out.tables.declaration(id).kind == Kind::Exception;
        Ok(is_exception && self.same_components(&[claimed], id))
    }

    fn is_same_module(&mut self, pair: &Pair, found: Entity) -> Result<bool> {
        let wanted = self.interfaces.module_of(pair.wanted)?;
        let actual = self.interfaces.module_of(found)?;
        if self.interfaces.canonical(wanted) != actual {
            return Ok(false);
        }
        // A structure is no alias where it is declared, not even of one of its own aliases.
        let is_structure = std::ptr::eq(self.interfaces.source(actual), self.source);
        let is_declared_here = pair.reached(self.interfaces.path(actual)) == Reached::Directly;
        Ok(!(self.is_alias(pair.wanted) && is_structure && is_declared_here))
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
}
