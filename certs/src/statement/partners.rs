//! Which of the file's modules, declarations and assumptions each stated one stands for.
//!
//! A module is known by its location, and anything else by its home, or by its name if it has no
//! home. In a certificate without modules, all go by their names. No actual entry is used twice, so
//! two distinct types are never taken for one.

use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::hash::Hash;
use typecert_kernel::{
    Assumption, AssumptionId, DeclId, Declaration, Home, Location, ModuleId, Name, Program, Role,
    Space,
};

/// For each stated entry, the actual one, if there is one.
pub(super) struct Partners {
    pub modules: Vec<Option<ModuleId>>,
    pub declarations: Vec<Option<DeclId>>,
    pub assumptions: Vec<Option<AssumptionId>>,
    /// For each stated module, whether it is an audit's interface or depends on one. It is then in
    /// a scope that the kernel never enters, so that no typing can rest on it.
    pub is_audited_module: Vec<bool>,
    /// Likewise for each stated declaration.
    pub is_audited_declaration: Vec<bool>,
}

impl Partners {
    pub fn new(stated: &Program, actual: &Program) -> Partners {
        let names: FxHashMap<&str, Name> =
            actual.names.iter().map(String::as_str).zip((0..).map(Name)).collect();
        let name_in_file = |name: Name| names.get(stated.names[name.index()].as_str()).copied();
        let search = Search { stated, actual, name_in_file };
        let modules = search.modules();
        let is_audited_module = audited_modules(stated);
        Partners {
            declarations: search.declarations(&modules),
            assumptions: search.assumptions(&modules),
            modules,
            is_audited_declaration: audited_declarations(stated, &is_audited_module),
            is_audited_module,
        }
    }

    /// Has an audit's interface need partners too, for when the file's tables have its `.mli`.
    pub fn exempt_nothing(&mut self) {
        self.is_audited_module.fill(false);
        self.is_audited_declaration.fill(false);
    }
}

/// A stated location in the file's terms, given the partners of the earlier modules.
pub(super) fn location_in_file(
    stated: Location,
    modules: &[Option<ModuleId>],
    name_in_file: impl Fn(Name) -> Option<Name>,
) -> Option<Location> {
    Some(match stated {
        Location::Top => Location::Top,
        Location::File { name, standard } => Location::File { name: name_in_file(name)?, standard },
        Location::Part { parent, role, key } => {
            Location::Part { parent: modules[parent.index()]?, role, key: name_in_file(key)? }
        }
        Location::Applied { functor, argument } => Location::Applied {
            functor: modules[functor.index()]?,
            argument: modules[argument.index()]?,
        },
    })
}

/// A stated home in the file's terms, given the partners of the modules and of some declarations.
pub(super) fn home_in_file(
    stated: &Home,
    modules: &[Option<ModuleId>],
    declarations: &[Option<DeclId>],
    name_in_file: impl Fn(Name) -> Option<Name>,
) -> Option<Home> {
    Some(match stated {
        Home::Member { module, key } => {
            Home::Member { module: modules[module.index()]?, key: name_in_file(*key)? }
        }
        Home::Inline(owner) => Home::Inline((*declarations.get(owner.index())?)?),
        Home::Package { signature, constrained } => {
            let path_in_file =
                |path: &Vec<Name>| path.iter().map(|&name| name_in_file(name)).collect();
            Home::Package {
                signature: modules[signature.index()]?,
                constrained: constrained.iter().map(path_in_file).collect::<Option<_>>()?,
            }
        }
    })
}

/// What tells a declaration or an assumption from the others, in the file's terms.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    /// It has no home.
    Named(Name),
    /// It has a home of its own.
    Homed(Space, Home),
    /// One variant may have several inline records.
    Inline(DeclId, Name),
}

impl Identity {
    fn new(name: Name, space: Space, home: Option<Home>) -> Identity {
        match home {
            None => Identity::Named(name),
            Some(Home::Inline(owner)) => Identity::Inline(owner, name),
            Some(home) => Identity::Homed(space, home),
        }
    }
}

struct Search<'a, Names> {
    stated: &'a Program,
    actual: &'a Program,
    name_in_file: Names,
}

impl<Names: Fn(Name) -> Option<Name>> Search<'_, Names> {
    /// Whether the certificate can say what the file's homes are.
    fn has_homes(&self) -> bool {
        !self.stated.modules.is_empty()
    }

    fn modules(&self) -> Vec<Option<ModuleId>> {
        let mut unpaired = Unpaired::new(self.actual.modules.iter().map(|module| module.location));
        let mut partners = Vec::new();
        for module in &self.stated.modules {
            let location = location_in_file(module.location, &partners, &self.name_in_file);
            partners.push(unpaired.take(location).map(ModuleId));
        }
        partners
    }

    fn declarations(&self, modules: &[Option<ModuleId>]) -> Vec<Option<DeclId>> {
        let of_actual = |actual: &Declaration| {
            let home = actual.home.clone().filter(|_| self.has_homes());
            Identity::new(actual.name, actual.space(), home)
        };
        let mut unpaired = Unpaired::new(self.actual.declarations.iter().map(of_actual));
        let mut partners = Vec::new();
        for stated in &self.stated.declarations {
            let identity = self.declaration_identity(stated, modules, &partners);
            partners.push(unpaired.take(identity).map(DeclId));
        }
        partners
    }

    fn declaration_identity(
        &self,
        stated: &Declaration,
        modules: &[Option<ModuleId>],
        earlier: &[Option<DeclId>],
    ) -> Option<Identity> {
        let home = match &stated.home {
            Some(home) => Some(home_in_file(home, modules, earlier, &self.name_in_file)?),
            None => None,
        };
        Some(Identity::new((self.name_in_file)(stated.name)?, stated.space(), home))
    }

    fn assumptions(&self, modules: &[Option<ModuleId>]) -> Vec<Option<AssumptionId>> {
        let home_of = |value: &Assumption| {
            let (module, key) = value.home.filter(|_| self.has_homes())?;
            Some(Home::Member { module, key })
        };
        let of_actual =
            |actual: &Assumption| Identity::new(actual.name, Space::Value, home_of(actual));
        let of_stated = |stated: &Assumption| {
            let home = match home_of(stated) {
                Some(home) => Some(home_in_file(&home, modules, &[], &self.name_in_file)?),
                None => None,
            };
            Some(Identity::new((self.name_in_file)(stated.name)?, Space::Value, home))
        };
        let mut unpaired = Unpaired::new(self.actual.assumptions.iter().map(of_actual));
        let identities = self.stated.assumptions.iter().map(of_stated);
        identities.map(|identity| unpaired.take(identity).map(AssumptionId)).collect()
    }
}

/// The entries of one of the file's tables that have no partner yet. Where several have one key,
/// the first goes with the first and so on.
struct Unpaired<Key>(FxHashMap<Key, VecDeque<u32>>);

impl<Key: Eq + Hash> Unpaired<Key> {
    fn new(keys: impl Iterator<Item = Key>) -> Self {
        let mut unpaired: FxHashMap<Key, VecDeque<u32>> = FxHashMap::default();
        for (index, key) in (0..).zip(keys) {
            unpaired.entry(key).or_default().push_back(index);
        }
        Unpaired(unpaired)
    }

    fn take(&mut self, key: Option<Key>) -> Option<u32> {
        self.0.get_mut(&key?)?.pop_front()
    }
}

/// An audit's interface is a template of the program itself, which no source file has.
fn audited_modules(stated: &Program) -> Vec<bool> {
    let mut is_audited: Vec<bool> = Vec::new();
    for module in &stated.modules {
        is_audited.push(match module.location {
            Location::Top | Location::File { .. } => false,
            Location::Part { parent, role, .. } => {
                let is_in_top = stated.module(parent).location == Location::Top;
                is_audited[parent.index()] || (is_in_top && role == Role::Template)
            }
            Location::Applied { functor, argument } => {
                is_audited[functor.index()] || is_audited[argument.index()]
            }
        });
    }
    is_audited
}

fn audited_declarations(stated: &Program, is_audited_module: &[bool]) -> Vec<bool> {
    let mut is_audited: Vec<bool> = Vec::new();
    for declaration in &stated.declarations {
        is_audited.push(match declaration.home {
            None => false,
            Some(Home::Inline(owner)) => is_audited[owner.index()],
            Some(Home::Member { module, .. } | Home::Package { signature: module, .. }) => {
                is_audited_module[module.index()]
            }
        });
    }
    is_audited
}
