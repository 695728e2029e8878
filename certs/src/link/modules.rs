//! Which unit a module's name means, and which units rest on which. A unit is known by its
//! position.

use super::unit::Unit;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// The units, by the modules that they speak for.
pub(super) struct Modules<'a> {
    units: &'a [Unit<'a>],
    /// A name may have several units, in different folders.
    by_name: FxHashMap<String, Vec<usize>>,
}

impl<'a> Modules<'a> {
    pub fn new(units: &'a [Unit<'a>]) -> Modules<'a> {
        let mut by_name: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (index, unit) in units.iter().enumerate() {
            if unit.is_linkable() {
                by_name.entry(unit.module()).or_default().push(index);
            }
        }
        Modules { units, by_name }
    }

    /// The unit that a user means by a module's name: the one in its own folder, or else the only
    /// one of that name.
    pub fn resolve(&self, user: usize, module: &str) -> Option<usize> {
        if !self.units[user].is_linkable() {
            return None;
        }
        let candidates = self.by_name.get(module)?;
        let folder = self.units[user].path.parent();
        for &candidate in candidates {
            if self.units[candidate].path.parent() == folder {
                return Some(candidate);
            }
        }
        match candidates[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    pub fn dependencies(&self) -> Dependencies {
        Dependencies { providers: (0..self.units.len()).map(|user| self.providers(user)).collect() }
    }

    fn providers(&self, user: usize) -> BTreeSet<usize> {
        let paths = self.units[user].assumed_names().filter_map(|name| name.split_once('.'));
        paths.filter_map(|(module, _)| self.resolve(user, module)).collect()
    }
}

/// For each unit, those of which it assumes something.
pub(super) struct Dependencies {
    providers: Vec<BTreeSet<usize>>,
}

impl Dependencies {
    pub fn providers(&self, user: usize) -> impl Iterator<Item = usize> {
        self.providers[user].iter().copied()
    }

    /// Whether `start` is `goal`, or rests on it through any number of units.
    pub fn reaches(&self, start: usize, goal: usize) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![start];
        while let Some(unit) = pending.pop() {
            if seen.insert(unit) {
                pending.extend(self.providers(unit));
            }
        }
        seen.contains(&goal)
    }
}
