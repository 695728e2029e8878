//! Which unit a module's name means, and which units rest on which. A unit is known by its
//! position.

use super::circles::circles;
use super::origins::Origins;
use super::unit::{STANDARD, Unit};
use crate::declarations;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::path::Path;
use typecert_kernel::{AssumptionId, Location};

/// The units, by the modules that they speak for.
pub(super) struct Modules<'a> {
    units: &'a [Unit<'a>],
    /// A name may have several units, in different folders.
    by_name: FxHashMap<&'a str, Vec<usize>>,
    /// The first unit of each name in each folder.
    by_folder: FxHashMap<(Option<&'a Path>, &'a str), usize>,
    /// The units that stand in a project.
    by_identity: FxHashMap<&'a Path, usize>,
}

impl<'a> Modules<'a> {
    pub fn new(units: &'a [Unit<'a>]) -> Modules<'a> {
        let mut by_name: FxHashMap<&'a str, Vec<usize>> = FxHashMap::default();
        let mut by_folder = FxHashMap::default();
        let mut by_identity = FxHashMap::default();
        for (index, unit) in units.iter().enumerate().filter(|(_, unit)| unit.is_linkable()) {
            by_name.entry(unit.module.as_str()).or_default().push(index);
            by_folder.entry((unit.path.parent(), unit.module.as_str())).or_insert(index);
            if let Some(standing) = &unit.standing {
                by_identity.entry(standing.identity.as_path()).or_insert(index);
            }
        }
        Modules { units, by_name, by_folder, by_identity }
    }

    /// The unit that a user means by a module's name: the one that its project says. With no
    /// project, it is the one in its own folder, or else the only one of that name.
    pub fn resolve(&self, user: usize, module: &str) -> Option<usize> {
        if !self.units[user].is_linkable() {
            return None;
        }
        if let Some(standing) = &self.units[user].standing {
            let found = (standing.finds)(module).filter(|found| *found != standing.identity)?;
            return self.by_identity.get(found.as_path()).copied();
        }
        let candidates = self.by_name.get(module)?;
        // A file cannot name itself: within `a.ml`, `A` is a library's.
        if self.units[user].module == module {
            return None;
        }
        if let Some(&beside) = self.by_folder.get(&(self.units[user].path.parent(), module)) {
            return Some(beside);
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
        if let (Some(one), Some(other)) = (&self.units[one].standing, &self.units[other].standing) {
            return (one.finds)(module) == (other.finds)(module);
        }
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
        let providers: Vec<BTreeSet<usize>> = providers.collect();
        Dependencies { circles: circles(&providers), providers }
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
    /// For each unit, a number that it shares with just those on a circle with it.
    circles: Vec<usize>,
}

impl Dependencies {
    pub fn providers(&self, user: usize) -> impl Iterator<Item = usize> {
        self.providers[user].iter().copied()
    }

    /// Whether two units are one, or each rests on the other through any number of units.
    pub fn share_circle(&self, one: usize, other: usize) -> bool {
        self.circles[one] == self.circles[other]
    }
}
