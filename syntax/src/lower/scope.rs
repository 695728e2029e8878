//! What a name means at a point of the program.

use super::Lowering;
use crate::Result;
use crate::ast::Path;
use crate::interfaces::{Entity, Module, Space};
use rustc_hash::FxHashMap;
use typecert_kernel::{AssumptionId, DeclId, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Variable(Name),
    External(AssumptionId),
    /// A type, or the owner of a constructor or a field.
    Declared(DeclId),
    Foreign(Entity),
    Module(Module),
    /// A type variable that a term binds.
    Abstract,
}

struct Binding<'a> {
    key: (Space, &'a str),
    meaning: Meaning,
    shadows: Option<usize>,
}

#[derive(Default)]
pub(super) struct Scope<'a> {
    bindings: Vec<Binding<'a>>,
    latest: FxHashMap<(Space, &'a str), usize>,
    /// Each open module, with how many bindings preceded it.
    opens: Vec<(usize, Module)>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Mark(usize, usize);

impl<'a> Scope<'a> {
    pub fn bind(&mut self, space: Space, name: &'a str, meaning: Meaning) {
        let shadows = self.latest.insert((space, name), self.bindings.len());
        self.bindings.push(Binding { key: (space, name), meaning, shadows });
    }

    pub fn bind_exception(&mut self, name: &'a str, id: DeclId) {
        [Space::Constructor, Space::Exception]
            .into_iter()
            .for_each(|space| self.bind(space, name, Meaning::Declared(id)));
    }

    pub fn has(&self, space: Space, name: &'a str) -> bool {
        self.latest.contains_key(&(space, name))
    }

    pub fn is_abstract(&self, path: &Path<'a>) -> bool {
        path.modules.is_empty()
            && self
                .latest
                .get(&(Space::Type, path.name))
                .is_some_and(|&index| self.bindings[index].meaning == Meaning::Abstract)
    }

    pub fn open(&mut self, module: Module) {
        self.opens.push((self.bindings.len(), module));
    }

    pub fn mark(&self) -> Mark {
        Mark(self.bindings.len(), self.opens.len())
    }

    /// What has been bound since a mark.
    pub fn since(&self, mark: Mark) -> Vec<(Space, &'a str, Meaning)> {
        self.bindings[mark.0..]
            .iter()
            .map(|binding| (binding.key.0, binding.key.1, binding.meaning))
            .collect()
    }

    /// The modules that have been opened since a mark.
    pub fn opened_since(&self, mark: Mark) -> impl Iterator<Item = Module> {
        self.opens[mark.1..].iter().map(|&(_, module)| module)
    }

    /// Closes the modules opened since a mark, and keeps the bindings.
    pub fn close_since(&mut self, mark: Mark) {
        self.opens.truncate(mark.1);
    }

    pub fn restore(&mut self, mark: Mark) {
        self.opens.truncate(mark.1);
        for binding in self.bindings.drain(mark.0..).rev() {
            match binding.shadows {
                Some(earlier) => self.latest.insert(binding.key, earlier),
                None => self.latest.remove(&binding.key),
            };
        }
    }
}

impl<'a> Lowering<'a> {
    /// Offers each meaning of a path to `take`, the nearest first, until it takes one.
    pub(super) fn search<T>(
        &mut self,
        space: Space,
        path: &Path<'a>,
        mut take: impl FnMut(&mut Self, Meaning) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let qualifier = self.qualifier(path)?;
        let mut binding =
            self.scope.latest.get(&(space, path.name)).copied().filter(|_| qualifier.is_none());
        let mut opens = if qualifier.is_some() { 0 } else { self.scope.opens.len() };
        loop {
            self.spend(1, path.span)?;
            let open = opens.checked_sub(1).map(|index| self.scope.opens[index]);
            if let Some(index) =
                binding.filter(|&index| open.is_none_or(|(preceding, _)| preceding <= index))
            {
                binding = self.scope.bindings[index].shadows;
                match take(self, self.scope.bindings[index].meaning)? {
                    None => continue,
                    taken => return Ok(taken),
                }
            }
            let mut entity = match (qualifier, open) {
                (Some(module), _) => Some(self.interfaces.required_member(module, space, path)?),
                (None, Some((_, module))) => self.interfaces.member(module, space, path.name)?,
                (None, None) => self
                    .interfaces
                    .stdlib()
                    .and_then(|stdlib| self.interfaces.member(stdlib, space, path.name))?,
            };
            while let Some(found) = entity {
                match take(self, self.meaning(found))? {
                    None => entity = self.interfaces.shadowed(found, space, path.name),
                    taken => return Ok(taken),
                }
            }
            if opens == 0 {
                return Ok(None);
            }
            opens -= 1;
        }
    }

    pub(super) fn lookup(&mut self, space: Space, path: &Path<'a>) -> Result<Option<Meaning>> {
        self.search(space, path, |_, meaning| Ok(Some(meaning)))
    }

    fn qualifier(&mut self, path: &Path<'a>) -> Result<Option<Module>> {
        let Some((name, modules)) = path.modules.split_last() else { return Ok(None) };
        self.module(&Path { modules, name, span: path.span }).map(Some)
    }

    pub(super) fn module(&mut self, path: &Path<'a>) -> Result<Module> {
        self.module_or_functor(path).and_then(|module| self.interfaces.with_members(module, path))
    }

    pub(super) fn module_or_functor(&mut self, path: &Path<'a>) -> Result<Module> {
        let scope = &self.scope;
        let mut applied =
            |functor, argument| self.applied_in_types.push((functor, argument, path.span));
        self.interfaces.follow(path, &mut applied, &|interfaces, first| {
            let own = scope.latest.get(&(Space::Module, first.name)).copied();
            for &(_, open) in
                scope.opens.iter().rev().take_while(|open| own.is_none_or(|index| index < open.0))
            {
                if let Some(entity) = interfaces.member(open, Space::Module, first.name)? {
                    return interfaces.module_of(entity);
                }
            }
            match own.map(|index| scope.bindings[index].meaning) {
                Some(Meaning::Module(module)) => Ok(module),
                Some(Meaning::Foreign(entity)) => interfaces.module_of(entity),
                _ => interfaces.global_module(first, None),
            }
        })
    }
}
