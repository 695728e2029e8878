//! What a name means at a point of the program.

use super::modules::{At, Reference};
use super::{Lowering, Pervasives};
use crate::ast::Path;
use crate::classes::Companion;
use crate::library::is_predefined_exception;
use crate::{Diagnostic, Result};
use rustc_hash::FxHashMap;
use typecert_kernel::{AssumptionId, DeclId, Kind, Name, Owned, Space, TypeId};

/// The kinds of name. Those that are no space of the kernel mean the declaration that has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Value,
    Type,
    /// An exception is one too.
    Constructor,
    /// Here an exception is found even if a variant's constructor shadows it.
    Exception,
    Field,
    Module,
    ModuleType,
}

impl From<Space> for Sort {
    fn from(space: Space) -> Sort {
        match space {
            Space::Value => Sort::Value,
            Space::Type => Sort::Type,
            Space::Exception => Sort::Exception,
            Space::Module => Sort::Module,
            Space::ModuleType => Sort::ModuleType,
        }
    }
}

impl Sort {
    pub fn space(self) -> Option<Space> {
        match self {
            Sort::Value => Some(Space::Value),
            Sort::Type => Some(Space::Type),
            Sort::Exception => Some(Space::Exception),
            Sort::Module => Some(Space::Module),
            Sort::ModuleType => Some(Space::ModuleType),
            Sort::Constructor | Sort::Field => None,
        }
    }

    /// That of the components of a declaration of this kind.
    pub fn of_components(kind: Kind) -> Sort {
        if kind == Kind::Record { Sort::Field } else { Sort::Constructor }
    }
}

/// What messages call a member of a signature.
pub fn noun(space: Space) -> &'static str {
    match space {
        Space::Value => "value",
        Space::Type => "type",
        Space::Exception => "exception",
        Space::Module => "module",
        Space::ModuleType => "module type",
    }
}

pub(super) fn unbound(sort: Sort, path: &Path) -> Diagnostic {
    if let Some((Companion::New, name)) = Companion::named(path.name) {
        let message = format!("the class `{}` is unbound or virtual", Path { name, ..*path });
        return Diagnostic::ill_typed(path.span, message);
    }
    let what = match sort.space() {
        Some(space) => noun(space),
        None if sort == Sort::Field => "field",
        None => "constructor",
    };
    Diagnostic::ill_typed(path.span, format!("unbound {what} `{path}`"))
}

/// What a name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binding<'a> {
    /// A variable, with its type if that is evident.
    Variable(Name, Option<TypeId>),
    External(AssumptionId),
    /// The value of this name in a module.
    Member(Reference<'a>),
    /// A type, or the owner of a constructor or a field.
    Declared(DeclId),
    /// A module or a module type.
    Module(Reference<'a>),
    /// A type variable that a term binds.
    Abstract,
}

impl Binding<'_> {
    pub fn of(owned: Owned) -> Self {
        match owned {
            Owned::Declaration(id) => Binding::Declared(id),
            Owned::Module(module) => Binding::Module(Reference::to(module)),
        }
    }
}

struct Bound<'a> {
    key: (Sort, &'a str),
    binding: Binding<'a>,
    shadows: Option<usize>,
}

#[derive(Default)]
pub(super) struct Scope<'a> {
    bound: Vec<Bound<'a>>,
    latest: FxHashMap<(Sort, &'a str), usize>,
    /// Each open or included module, with how many bindings preceded it.
    opens: Vec<(usize, Reference<'a>)>,
}

/// A point to which a scope can be restored.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    bound: usize,
    opens: usize,
}

impl<'a> Scope<'a> {
    pub fn bind(&mut self, sort: Sort, name: &'a str, binding: Binding<'a>) {
        let shadows = self.latest.insert((sort, name), self.bound.len());
        self.bound.push(Bound { key: (sort, name), binding, shadows });
    }

    pub fn bind_exception(&mut self, name: &'a str, id: DeclId) {
        self.bind(Sort::Constructor, name, Binding::Declared(id));
        self.bind(Sort::Exception, name, Binding::Declared(id));
    }

    pub fn has(&self, sort: Sort, name: &'a str) -> bool {
        self.latest.contains_key(&(sort, name))
    }

    pub fn is_abstract(&self, path: &Path<'a>) -> bool {
        let latest = self.latest.get(&(Sort::Type, path.name));
        path.modules.is_empty()
            && latest.is_some_and(|&index| self.bound[index].binding == Binding::Abstract)
    }

    pub fn open(&mut self, module: Reference<'a>) {
        self.opens.push((self.bound.len(), module));
    }

    pub fn mark(&self) -> Mark {
        Mark { bound: self.bound.len(), opens: self.opens.len() }
    }

    pub fn restore(&mut self, mark: Mark) {
        self.opens.truncate(mark.opens);
        for bound in self.bound.drain(mark.bound..).rev() {
            match bound.shadows {
                Some(earlier) => self.latest.insert(bound.key, earlier),
                None => self.latest.remove(&bound.key),
            };
        }
    }
}

impl<'a> Lowering<'a> {
    /// Offers each meaning of a path to `take`, the nearest first, until it takes one.
    pub(super) fn search<Taken>(
        &mut self,
        sort: Sort,
        path: &Path<'a>,
        mut take: impl FnMut(&mut Self, Binding<'a>) -> Result<Option<Taken>>,
    ) -> Result<Option<Taken>> {
        if let Some(qualifier) = qualifier_of(path) {
            let module = self.structure_path(&qualifier, None)?;
            let mut is_offered = false;
            let taken = self.offer(module, sort, path, |this, binding| {
                is_offered = true;
                take(this, binding)
            })?;
            return if is_offered {
                Ok(taken)
            } else {
                Err(self.lacking(module.module, sort, path))
            };
        }
        if let Some(taken) = self.search_scope(sort, path, &mut take)? {
            return Ok(Some(taken));
        }
        if self.pervasives != Pervasives::Open && !is_predefined_exception(path.name) {
            return Ok(None);
        }
        let stdlib = self.stdlib()?;
        self.offer(Reference::to(stdlib), sort, path, take)
    }

    /// As `search`, for a name that the program itself binds or opens.
    pub(super) fn search_scope<Taken>(
        &mut self,
        sort: Sort,
        path: &Path<'a>,
        mut take: impl FnMut(&mut Self, Binding<'a>) -> Result<Option<Taken>>,
    ) -> Result<Option<Taken>> {
        let mut own = self.scope.latest.get(&(sort, path.name)).copied();
        let mut open_count = self.scope.opens.len();
        loop {
            self.spend(1, path.span)?;
            let open = self.scope.opens[..open_count].last().copied();
            let taken = match (own, open) {
                (Some(index), _) if open.is_none_or(|(preceding, _)| preceding <= index) => {
                    own = self.scope.bound[index].shadows;
                    take(self, self.scope.bound[index].binding)?
                }
                (_, Some((_, module))) => {
                    open_count -= 1;
                    self.offer(module, sort, path, &mut take)?
                }
                _ => return Ok(None),
            };
            if taken.is_some() {
                return Ok(taken);
            }
        }
    }

    /// As `search`, for the last name of a path within one module.
    fn offer<Taken>(
        &mut self,
        reference: Reference<'a>,
        sort: Sort,
        path: &Path<'a>,
        mut take: impl FnMut(&mut Self, Binding<'a>) -> Result<Option<Taken>>,
    ) -> Result<Option<Taken>> {
        let met = |error: Diagnostic| error.met_in(path, None);
        let module = reference.module;
        let Some(space) = sort.space() else {
            for (space, owner) in self.owner_names(module, sort, path.name).map_err(met)? {
                let Some(Owned::Declaration(id)) = self.find(module, space, owner).map_err(met)?
                else {
                    continue;
                };
                self.finish_bodies().map_err(met)?;
                if self.may_have(id, sort, path.name)
                    && let Some(taken) = take(self, Binding::Declared(id))?
                {
                    return Ok(Some(taken));
                }
            }
            return Ok(None);
        };
        let binding = match space {
            Space::Value => self
                .has(module, space, path.name)
                .map_err(met)?
                .then_some(Binding::Member(reference)),
            _ => self.find(module, space, path.name).map_err(met)?.map(|owned| match owned {
                Owned::Module(inner) => Binding::Module(self.within(reference, path.name, inner)),
                Owned::Declaration(id) => Binding::Declared(id),
            }),
        };
        binding.map_or(Ok(None), |binding| take(self, binding))
    }

    /// Whether a declaration has a constructor or a field, or has some that cannot be represented.
    fn may_have(&self, id: DeclId, sort: Sort, name: &str) -> bool {
        let tables = &self.out.tables;
        let declaration = tables.declaration(id);
        let has_name =
            declaration.components.iter().any(|component| tables.text(component.name) == name);
        tables.opaque.contains_key(&id)
            || (has_name && Sort::of_components(declaration.kind) == sort)
    }

    pub(super) fn lookup(&mut self, sort: Sort, path: &Path<'a>) -> Result<Option<Binding<'a>>> {
        self.search(sort, path, |_, binding| Ok(Some(binding)))
    }

    /// A type or a module type, as another file means it or else as the program does.
    pub(super) fn lookup_at(
        &mut self,
        sort: Sort,
        path: &Path<'a>,
        at: Option<At>,
    ) -> Result<Option<Binding<'a>>> {
        let (Some(place), Some(space)) = (at, sort.space()) else { return self.lookup(sort, path) };
        if let Some(qualifier) = qualifier_of(path) {
            let module = self.structure_path(&qualifier, at)?.module;
            let found = self.find(module, space, path.name)?;
            return found
                .map(|owned| Some(Binding::of(owned)))
                .ok_or_else(|| self.lacking(module, sort, path));
        }
        let mut found = self.find_in_file(place, space, path.name)?;
        let stdlib = self.stdlib()?;
        if found.is_none() && !self.is_inside(place, stdlib) {
            found = self.find(stdlib, space, path.name)?;
        }
        Ok(found.map(Binding::of))
    }
}

/// The module before a path's last name, if there is one.
fn qualifier_of<'a>(path: &Path<'a>) -> Option<Path<'a>> {
    let (name, modules) = path.modules.split_last()?;
    Some(Path { modules, name, span: path.span })
}
