//! Which unit a module's name means, and which units rest on which. A unit is known by its
//! position.

use super::origins::Origins;
use super::unit::{STANDARD, Unit};
use crate::declarations;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use typecert_kernel::{AssumptionId, Location};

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
        // A file cannot name itself: within `a.ml`, `A` is a library's.
        if candidates.contains(&user) {
            return None;
        }
        for &candidate in candidates {
            if self.share_folder(user, candidate) {
                return Some(candidate);
            }
        }
        match candidates[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    /// Whether some unit speaks for a module of this name.
    pub fn has(&self, module: &str) -> bool {
        self.by_name.contains_key(module)
    }

    /// Whether two units mean one module by a name. A name that no unit has is a library's.
    pub fn mean_the_same(&self, [one, other]: [usize; 2], module: &str) -> bool {
        match (self.resolve(one, module), self.resolve(other, module)) {
            // If several units have the name, files in different folders may each mean another.
            (None, None) => !self.has(module) || self.share_folder(one, other),
            (by_one, by_other) => by_one == by_other,
        }
    }

    fn share_folder(&self, one: usize, other: usize) -> bool {
        self.units[one].path.parent() == self.units[other].path.parent()
    }

    /// `origins` has an entry for each unit.
    pub fn dependencies(&self, origins: &[Origins]) -> Dependencies {
        let providers = (0..self.units.len()).map(|user| self.providers(user, origins));
        Dependencies { providers: providers.collect() }
    }

    fn providers(&self, user: usize, origins: &[Origins]) -> BTreeSet<usize> {
        let program = self.units[user].program();
        if program.modules.is_empty() {
            return self.providers_by_name(user, origins);
        }
        let mut providers = BTreeSet::new();
        for module in &program.modules {
            // No certificate speaks for one of OCaml's own files.
            if let Location::File { name, standard: false } = module.location {
                providers.extend(self.resolve(user, origins[user].text(name)));
            }
        }
        providers
    }

    fn providers_by_name(&self, user: usize, origins: &[Origins]) -> BTreeSet<usize> {
        let program = self.units[user].program();
        let provider_of = |name| {
            let (module, _) = origins[user].text(name).split_once('.')?;
            self.resolve(user, module).filter(|_| module != STANDARD)
        };
        let mut providers = BTreeSet::new();
        for (_, declaration) in declarations(program) {
            if declaration.assumed {
                providers.extend(provider_of(declaration.name));
            }
        }
        for (id, assumption) in (0..).map(AssumptionId).zip(&program.assumptions) {
            if let Some(provider) = provider_of(assumption.name)
                && origins[user].is_provided_by(id, &origins[provider])
            {
                providers.insert(provider);
            }
        }
        providers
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
