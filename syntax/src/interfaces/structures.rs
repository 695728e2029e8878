//! The program's own modules, so that interfaces can refer to them; and the members of any module.

use super::signature::Signature;
use super::{At, Entity, Interfaces, Module, Space};
use crate::ast::{Item, ItemKind};
use crate::{Result, Source};

/// A member of one of the program's modules.
#[derive(Clone, Copy)]
pub enum Held {
    /// Lowering knows what it is, by its position.
    Own,
    Module(Module),
    Included(Entity),
}

pub type Member<'a> = (Space, &'a str, Entity);

impl<'a> Interfaces<'a> {
    pub fn structure(
        &mut self,
        prefix: &'a str,
        source: &'a Source,
        members: impl Iterator<Item = (Space, &'a str, Held)>,
    ) -> Module {
        let mut signature = Signature::new(prefix, source, &[], false);
        for (position, (space, name, held)) in members.enumerate() {
            signature.index.entry((space, name)).or_default().push((position, 0));
            match held {
                Held::Own => {}
                Held::Module(module) => _ = signature.modules.insert(position, module),
                Held::Included(entity) => _ = signature.included.insert(position, entity),
            }
        }
        self.add(signature)
    }

    /// The items of a signature. A module of the program has none.
    pub fn items(&self, module: Module) -> &'a [Item<'a>] {
        self.signatures[module.0].items
    }

    /// A module's full name.
    pub fn path(&self, module: Module) -> &'a str {
        self.signatures[module.0].prefix.trim_end_matches('.')
    }

    /// Lets a module's items use the members of another, where they declare nothing of the name.
    pub fn surround(&mut self, inner: Module, outer: Module) {
        self.signatures[inner.0].parent = Some(At { module: outer, position: usize::MAX });
    }

    /// Says that a module of a signature stands for one that matches it.
    pub fn identify(&mut self, wanted: Module, actual: Module) {
        self.identified.insert(wanted, actual);
    }

    pub fn canonical(&self, module: Module) -> Module {
        *self.identified.get(&module).unwrap_or(&module)
    }

    /// What a module offers, in order. That includes any shadowed fields and constructors, and values that it declares twice.
    pub fn members(&mut self, whole: Module) -> Result<Vec<Member<'a>>> {
        let (mut all, mut offered) = (Vec::new(), Vec::new());
        self.gather(whole, &mut all)?;
        for (space, name, entity) in all {
            let visible = self.member(whole, space, name)?;
            let is_kept = match space {
                _ if self.is_substituted(entity) => false,
                Space::Field | Space::Constructor => true,
                Space::Value => {
                    visible.is_some_and(|visible| visible.at.module == entity.at.module)
                }
                _ => visible == Some(entity),
            };
            if is_kept {
                offered.push((space, name, self.meant_by(space, entity)?));
            }
        }
        Ok(offered)
    }

    fn gather(&mut self, module: Module, all: &mut Vec<Member<'a>>) -> Result<()> {
        let signature = &self.signatures[module.0];
        if signature.partial {
            return Err(crate::Diagnostic::new(
                crate::Class::Declined,
                format!(
                    "not supported: all of `{}`, which the built-in prelude does not have",
                    self.path(module)
                ),
            ));
        }
        let named = signature.index.iter().flat_map(|(&key, entries)| {
            entries.iter().map(move |&(position, nth)| (position, nth, Some(key)))
        });
        let included = signature
            .splices
            .iter()
            .filter(|&&position| matches!(signature.items[position].kind, ItemKind::Include(_)));
        let mut entries: Vec<_> =
            named.chain(included.map(|&position| (position, 0, None))).collect();
        // Within one item, OCaml prefers the members of the first type.
        entries.sort_unstable_by_key(|&(position, nth, key)| {
            (position, if let Some((Space::Type, _)) = key { nth } else { !nth }, key)
        });
        for (position, nth, key) in entries {
            let at = At { module, position };
            match key {
                Some((space, name)) => all.push((space, name, self.entity(at, nth))),
                None => self.indirectly(|this| {
                    this.module_at(at).and_then(|inner| this.gather(inner, all))
                })?,
            }
        }
        Ok(())
    }

    pub(super) fn entity(&self, at: At, nth: usize) -> Entity {
        self.signatures[at.module.0]
            .included
            .get(&at.position)
            .copied()
            .unwrap_or(Entity { at, nth })
    }
}
