//! Whose module a name speaks of, in a certificate that has no table of modules.
//!
//! Version 1 writes `M.x` both for a member of the file `m.ml` and for one of its own
//! `module M = struct .. end`. Where it does not show which is meant, nothing is discharged.

use super::Pair;
use super::structures::{owner, top};
use super::unit::{STANDARD, Unit, argument_modules, first_module};
use crate::declarations;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use typecert_kernel::{
    AssumptionId, DeclId, Export, Form, Head, Location, ModuleId, Name, Owned, Program, Role,
    TypeId,
};
use typecert_syntax::chains::ancestors;
use typecert_syntax::deeper;
use typecert_syntax::keys::is_made_up;
use typecert_syntax::print::Names;

/// Applications can double a path at every step.
const MAX_PATH: usize = 4096;

/// A unit, with what tells its own modules from other files.
pub(super) struct Origins<'a> {
    pub unit: &'a Unit<'a>,
    program: &'a Program,
    /// Its exported values. Of two with one name, the later is meant.
    values: BTreeMap<String, &'a Export>,
    /// Its modules that are no aliases. An alias leaves no trace in any name.
    structures: FxHashSet<&'a str>,
    /// Those of the structures whose names it also uses for another file.
    ambiguous: FxHashSet<&'a str>,
    /// The names that several of its outside types have.
    repeated: FxHashSet<Name>,
}

impl<'a> Origins<'a> {
    pub fn new(unit: &'a Unit<'a>) -> Origins<'a> {
        let program = unit.program();
        let names = Names::new(program);
        let mut values = BTreeMap::default();
        let mut structures = FxHashSet::default();
        for export in &program.exports {
            match *export {
                Export::Value(_) | Export::External { .. } => {
                    values.insert(names.exported(export).to_owned(), export);
                }
                Export::Module { name, alias: None, .. } => {
                    structures.insert(program.names[name.index()].as_str());
                }
                _ => {}
            }
        }
        let mut seen = FxHashSet::default();
        let mut repeated = FxHashSet::default();
        for (_, declaration) in declarations(program) {
            if declaration.assumed && !seen.insert(declaration.name) {
                repeated.insert(declaration.name);
            }
        }
        let ambiguous = FxHashSet::default();
        let mut origins = Origins { unit, program, values, structures, ambiguous, repeated };
        origins.ambiguous = origins.structures_named_as_files();
        origins
    }

    pub fn text(&self, name: Name) -> &'a str {
        &self.program.names[name.index()]
    }

    /// Its exported values, by their paths.
    pub fn values(&self) -> impl Iterator<Item = (&str, &'a Export)> {
        self.values.iter().map(|(path, &export)| (path.as_str(), export))
    }

    /// The export that other files mean by a name that starts with this unit's module.
    fn offered_value(&self, name: &str) -> Option<&'a Export> {
        let path = name.strip_prefix(&self.unit.module)?.strip_prefix('.')?;
        self.values.get(path).copied()
    }

    /// Whether an assumed value is the provider's to prove, and no `external` of this unit's own.
    pub fn is_provided_by(&self, id: AssumptionId, provider: &Origins) -> bool {
        if self.is_outside_value(id) {
            return true;
        }
        // `module A = struct include A end` reads like an `external` of this unit's. If the two have
        // one primitive, it does not matter which is meant.
        let Some(Export::External { symbols, attributes, .. }) = self.export_of(id) else {
            return false;
        };
        let name = self.text(self.program.assumptions[id.index()].name);
        let Some(Export::External { symbols: offered, attributes: offered_attributes, .. }) =
            provider.offered_value(name)
        else {
            return false;
        };
        symbols == offered && self.spelt(attributes) == provider.spelt(offered_attributes)
    }

    fn spelt(&self, attributes: &[(u32, Name)]) -> Vec<(u32, &'a str)> {
        attributes.iter().map(|&(position, name)| (position, self.text(name))).collect()
    }

    /// Whether an assumed value certainly comes from an interface.
    fn is_outside_value(&self, id: AssumptionId) -> bool {
        let name = self.text(self.program.assumptions[id.index()].name);
        if is_unnamed(first_module(name)) {
            return false;
        }
        // An `external` of a module with a name is exported, unless another value shadows it.
        if !self.values.contains_key(name) {
            return true;
        }
        matches!(self.export_of(id), Some(Export::External { symbols, .. }) if symbols.is_empty())
    }

    /// The export that is an assumed value under its own name.
    fn export_of(&self, id: AssumptionId) -> Option<&'a Export> {
        let export = *self.values.get(self.text(self.program.assumptions[id.index()].name))?;
        let Export::External { term, .. } = export else { return None };
        (*self.program.term(*term).form == Form::Assumed(id)).then_some(export)
    }

    /// An outside type's name as other files know it, if they can. A functor's argument may be a
    /// module of this file: what `a.ml` calls `Set.Make(M).t`, others call `Set.Make(A.M).t`.
    pub fn global_name(&self, id: DeclId) -> Option<String> {
        let declaration = &self.program.declarations[id.index()];
        let name = self.text(declaration.name);
        // A type of this unit's own is no other file's, whatever it is called.
        if !declaration.assumed || is_unnamed(name) {
            return None;
        }
        // Two types would become one.
        if self.repeated.contains(&declaration.name) {
            return None;
        }
        if argument_modules(name).any(|module| self.ambiguous.contains(module)) {
            return None;
        }
        let mut global = String::new();
        for (position, path) in name.split_inclusive('(').enumerate() {
            let is_argument = position > 0;
            if is_argument && self.structures.contains(first_module(path)) {
                global.push_str(&self.unit.module);
                global.push('.');
            }
            global.push_str(path);
        }
        Some(global)
    }

    /// Its outside types that both of a pair know by a name, by those names.
    pub fn types_by_name(&self, pair: &Pair) -> FxHashMap<String, DeclId> {
        let named = |(id, _)| Some((self.shared_name(id, pair)?, id));
        declarations(self.program).filter_map(named).collect()
    }

    /// The name that version 1 has for an outside type, if both of a pair mean one type by it.
    pub fn shared_name(&self, id: DeclId, pair: &Pair) -> Option<String> {
        let declaration = &self.program.declarations[id.index()];
        if declaration.home.is_some() {
            let (module, key) = owner(self.program, Owned::Declaration(id))?;
            // The unit's own types are no outside ones.
            if ancestors(self.program, module).last() == top(self.program) {
                return None;
            }
            let mut name = String::new();
            self.write_path(module, pair, &mut name)?;
            return Some(format!("{name}.{}", self.text(key)));
        }
        // Two folders may each have a module of one name, whose types are not the same.
        let mut files = self.files_in(self.text(declaration.name));
        let is_provider = |file| !self.provides(pair) && file == pair.provider.unit.module;
        let is_shared =
            files.all(|file| file == STANDARD || is_provider(file) || pair.mean_the_same(file));
        self.global_name(id).filter(|_| is_shared)
    }

    fn provides(&self, pair: &Pair) -> bool {
        std::ptr::eq(self.unit, pair.provider.unit)
    }

    /// Writes the path that version 1 has for a module, as the user of a pair would.
    fn write_path(&self, id: ModuleId, pair: &Pair, path: &mut String) -> Option<()> {
        let module = self.program.module(id);
        match module.location {
            _ if path.len() > MAX_PATH => return None,
            Location::File { name, standard } => {
                let name = self.text(name);
                let is_in_stdlib = standard && self.text(module.name).starts_with("Stdlib.");
                // Version 1 does not say which files are OCaml's own.
                let is_plain = if standard {
                    is_in_stdlib || name == STANDARD || !pair.modules.has(name)
                } else {
                    name != STANDARD && pair.mean_the_same(name)
                };
                path.extend([if is_in_stdlib { "Stdlib." } else { "" }, name]);
                return is_plain.then_some(());
            }
            Location::Part { parent, role: Role::Included, .. } => {
                deeper(|| self.write_path(parent, pair, path))?;
            }
            Location::Part { parent, role: Role::Module, key } => {
                deeper(|| self.write_path(parent, pair, path))?;
                path.extend([".", self.text(key)]);
            }
            Location::Applied { functor, argument } => {
                deeper(|| self.write_path(functor, pair, path))?;
                path.push('(');
                deeper(|| self.write_path(argument, pair, path))?;
                path.push(')');
            }
            Location::Top if self.provides(pair) => path.push_str(&self.unit.module),
            Location::Top | Location::Part { .. } => return None,
        }
        Some(())
    }

    /// The other files that the name of an outside type mentions.
    fn files_in(&self, name: &'a str) -> impl Iterator<Item = &'a str> {
        let arguments = argument_modules(name).filter(|module| !self.structures.contains(module));
        // A predefined type, such as `bytes`, is in no file.
        name.contains('.').then(|| first_module(name)).into_iter().chain(arguments)
    }

    /// The structures whose names also stand for a file: the unit assumes a member of that file, or
    /// an interface applies a functor to it.
    fn structures_named_as_files(&self) -> FxHashSet<&'a str> {
        let mut files = FxHashSet::default();
        for (_, declaration) in declarations(self.program).filter(|(_, own)| own.assumed) {
            let types = declaration.all_types().collect();
            self.add_files(self.text(declaration.name), types, &mut files);
        }
        for (id, assumption) in (0..).map(AssumptionId).zip(&self.program.assumptions) {
            if self.is_outside_value(id) {
                self.add_files(self.text(assumption.name), vec![assumption.ty], &mut files);
            }
        }
        files.retain(|module| self.structures.contains(module));
        files
    }

    /// Adds the files that a member of an interface shows to exist, by its name and its types.
    fn add_files(&self, member: &'a str, mut types: Vec<TypeId>, files: &mut FxHashSet<&'a str>) {
        files.insert(first_module(member));
        // An interface comes to mention one of this unit's modules only as a functor's argument.
        let takes_structure = |module| self.structures.contains(module);
        if is_unnamed(member) || argument_modules(member).any(takes_structure) {
            return;
        }
        let mut seen = FxHashSet::default();
        while let Some(ty) = types.pop() {
            if !seen.insert(ty) {
                continue;
            }
            let node = self.program.ty(ty);
            if let Head::Con(id) = node.head {
                files.extend(argument_modules(
                    self.text(self.program.declarations[id.index()].name),
                ));
            }
            types.extend(node.args);
        }
    }
}

/// Whether version 1 made up a part of this path, for a module that has no name.
fn is_unnamed(path: &str) -> bool {
    is_made_up(path) || path.contains('%')
}
