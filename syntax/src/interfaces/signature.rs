//! The items of one module, indexed by name.

use super::constraints::Applied;
use super::parameters::View;
use super::{At, Entity, Module, Space};
use crate::Source;
use crate::ast::{Item, ItemKind};
use rustc_hash::FxHashMap;
use typecert_kernel::Kind;

/// An item's position, and which of its types is meant.
pub(super) type Entry = (usize, usize);

pub(super) struct Signature<'a> {
    pub prefix: &'a str,
    pub source: &'a Source,
    pub items: &'a [Item<'a>],
    /// The scope around the items.
    pub parent: Option<At>,
    /// The `with type`s that apply, from the innermost.
    pub constraints: Vec<Applied<'a>>,
    /// A copy without those, once one has been needed.
    pub unconstrained: Option<Module>,
    /// It has no items, and stands for a functor's argument.
    pub view: Option<View<'a>>,
    /// It is the standard library's, which cannot see the user's folders.
    pub standard: bool,
    /// It is a module of the built-in prelude that lacks some of the real one's members.
    pub partial: bool,
    /// These are the items of a functor's result.
    pub functor: bool,
    /// The positions of `open` and `include`.
    pub splices: Vec<usize>,
    /// The modules that items have been found to mean, by position.
    pub modules: FxHashMap<usize, Module>,
    /// In a module of the program, the members that come from interfaces, by position.
    pub included: FxHashMap<usize, Entity>,
    pub index: FxHashMap<(Space, &'a str), Vec<Entry>>,
}

impl<'a> Signature<'a> {
    pub fn new(
        prefix: &'a str,
        source: &'a Source,
        items: &'a [Item<'a>],
        standard: bool,
    ) -> Signature<'a> {
        let mut index: FxHashMap<(Space, &'a str), Vec<Entry>> = FxHashMap::default();
        index.reserve(items.len());
        let (mut splices, mut partial) = (Vec::new(), false);
        for (position, item) in items.iter().enumerate() {
            let mut add = |space: Space, name: &'a str, nth: usize| {
                index.entry((space, name)).or_default().push((position, nth))
            };
            match item.kind {
                ItemKind::Value(value) => add(Space::Value, value.name, 0),
                ItemKind::Exception(exception) => [Space::Constructor, Space::Exception]
                    .into_iter()
                    .for_each(|space| add(space, exception.name, 0)),
                ItemKind::Module(name, _) => add(Space::Module, name, 0),
                ItemKind::ModuleType(name, _) => add(Space::ModuleType, name, 0),
                // Within one item, OCaml prefers the members of the first type.
                ItemKind::Types { declarations, .. } => {
                    for (nth, declaration) in declarations.iter().enumerate().rev() {
                        add(Space::Type, declaration.name, nth);
                        let space = if declaration.kind == Kind::Record {
                            Space::Field
                        } else {
                            Space::Constructor
                        };
                        declaration
                            .components
                            .iter()
                            .for_each(|component| add(space, component.name, nth));
                    }
                }
                ItemKind::Unsupported { name, .. } => {
                    [Space::Type, Space::Constructor, Space::Module]
                        .into_iter()
                        .for_each(|space| add(space, name, 0));
                }
                ItemKind::Open(_) | ItemKind::Include(_) => splices.push(position),
                ItemKind::Attribute(name) => partial |= name == "partial",
                ItemKind::Define(_) => {}
            }
        }
        let (constraints, modules) = (Vec::new(), FxHashMap::default());
        Signature {
            prefix,
            source,
            items,
            parent: None,
            constraints,
            unconstrained: None,
            view: None,
            standard,
            partial,
            functor: false,
            splices,
            modules,
            included: FxHashMap::default(),
            index,
        }
    }

    pub fn entries(&self, space: Space, name: &'a str) -> &[Entry] {
        self.index.get(&(space, name)).map_or(&[], Vec::as_slice)
    }

    pub fn latest(&self, space: Space, name: &'a str, before: usize) -> Option<Entry> {
        self.entries(space, name).iter().rev().find(|entry| entry.0 < before).copied()
    }
}
