//! All the values and types of some interfaces, under every path that leads to them, for searching.

use super::Lowering;
use super::documentation::Documentation;
use super::modules::At;
use super::scope::Sort;
use crate::ast::ItemKind;
use crate::classes::Companion;
use crate::library::Library;
use crate::{Bump, Diagnostic, Result, Tables};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{DeclId, ModuleId, Owned, Role, Shape, Space, System, TypeId};

/// Aliases can make the paths of a small interface exponential in number.
const MAX_PATHS: usize = 2_000_000;
const MAX_DEPTH: usize = 16;

/// A value of a library.
pub struct Catalogued {
    /// Every path to it, the shortest first.
    pub names: Vec<String>,
    /// Its type.
    pub ty: TypeId,
    /// The first sentence of its documentation.
    pub documentation: String,
    /// It is in a module type or in a functor's result, and so has no name that a program can use.
    pub is_schematic: bool,
    /// The file that declares it.
    pub file: String,
}

/// The contents of some interfaces.
pub struct Catalogue {
    /// The program that has their types.
    pub tables: Tables,
    /// Their values.
    pub values: Vec<Catalogued>,
    /// Each path to each type.
    pub types: Vec<(String, DeclId)>,
    /// Each path to each module type, which is no alias.
    pub module_types: Vec<(String, ModuleId)>,
    /// The full name of each module of the program.
    pub module_names: Vec<String>,
    /// For each item that was left out, why.
    pub skipped: Vec<String>,
    /// The path of each type, module and module type that was left out, and why.
    pub skipped_paths: Vec<(String, String)>,
}

/// A module, and one path to it.
#[derive(Clone)]
struct Reached {
    module: ModuleId,
    /// With a dot at its end, unless it is empty.
    path: String,
    is_schematic: bool,
}

#[derive(Default)]
struct Found<'a> {
    values: Vec<(Reached, &'a str)>,
    types: Vec<(Reached, &'a str)>,
    module_types: Vec<(String, ModuleId)>,
    skipped: Vec<Diagnostic>,
    skipped_paths: Vec<(String, String)>,
    /// The modules that are being walked.
    around: Vec<ModuleId>,
}

/// `modules` are names of files, each with whether it is the standard library's.
pub fn catalogue(library: &Library, modules: &[(String, bool)]) -> Result<Catalogue> {
    let arena = Bump::new();
    let mut lowering = Lowering::new(&arena, library, System::Ocaml);
    let mut found = Found::default();
    lowering.stdlib()?;
    let has_stdlib = modules.contains(&("Stdlib".into(), true));
    for (name, standard) in modules {
        // `Stdlib` leads to its own modules.
        if *standard
            && has_stdlib
            && (lowering.stdlib_declares(Sort::Module, name) || name.starts_with("Camlinternal"))
        {
            continue;
        }
        let public = library.public_path(name).unwrap_or(name.clone());
        let path = if *standard && name == "Stdlib" { String::new() } else { format!("{public}.") };
        match lowering.file(name, *standard) {
            Ok(Some(module)) => {
                lowering.collect(
                    &Reached { module, path, is_schematic: false },
                    module,
                    &mut found,
                );
            }
            Ok(None) => {}
            Err(error) if modules.len() == 1 => return Err(error),
            Err(error) => {
                found.skipped_paths.push((public, error.message().into()));
                found.skipped.push(match error.position() {
                    Some(place) => error.about(&format!("{}:{}", place.file, place.line)),
                    None => error,
                });
            }
        }
    }
    let mut skipped: Vec<String> =
        found.skipped.iter().map(|error| error.message().into()).collect();
    let values = lowering.catalogue_values(found.values, &mut skipped);
    let mut types = Vec::new();
    for (Reached { module, path, .. }, name) in found.types {
        lowering.work = 0;
        match lowering.find(module, Space::Type, name) {
            Ok(Some(Owned::Declaration(id))) => types.push((path + name, id)),
            Ok(_) => {}
            Err(error) => found.skipped_paths.push((path + name, error.message().into())),
        }
    }
    // A search compares types by their names and manifests, so their components may be missing.
    _ = lowering.finish_bodies();
    let modules = (0..).map(ModuleId).take(lowering.program().modules.len());
    let module_names =
        modules.map(|id| lowering.details(id).prefix.trim_end_matches('.').into()).collect();
    let module_types = found.module_types;
    Ok(Catalogue {
        tables: lowering.out.tables,
        values,
        types,
        module_types,
        module_names,
        skipped,
        skipped_paths: found.skipped_paths,
    })
}

impl<'a> Lowering<'a> {
    /// Walks the items of `part`, which the module includes or is.
    fn collect(&mut self, whole: &Reached, part: ModuleId, found: &mut Found<'a>) {
        let count =
            found.values.len() + found.types.len() + found.module_types.len() + found.skipped.len();
        let part = self.canonical(part);
        if found.around.len() > MAX_DEPTH || found.around.contains(&part) || count > MAX_PATHS {
            found.skipped.push(Diagnostic::limit("modules that are circular, or nest too deeply"));
            return;
        }
        // Each library is as large as it is, so only the limits above apply.
        self.work = 0;
        found.around.push(part);
        if let Shape::Functor { .. } = self.base_shape(part) {
            match self.side(part, Role::Result) {
                Ok(module) => self.collect(
                    &Reached { module, is_schematic: true, ..whole.clone() },
                    module,
                    found,
                ),
                Err(error) => found.skipped.push(error),
            }
        }
        for at in self.places(self.base(part)) {
            if let Err(error) = self.collect_item(whole, at, found) {
                if let ItemKind::Unsupported { name, .. }
                | ItemKind::Submodule(name, _)
                | ItemKind::ModuleType { name, .. } = self.item_at(at).kind
                {
                    found.skipped_paths.push((whole.path.clone() + name, error.message().into()));
                }
                found.skipped.push(error);
            }
        }
        found.around.pop();
    }

    fn collect_item(&mut self, whole: &Reached, at: At, found: &mut Found<'a>) -> Result<()> {
        let (space, name) = match self.item_at(at).kind {
            ItemKind::Value(value) if Companion::named(value.name).is_some() => return Ok(()),
            ItemKind::Value(value) => {
                if self
                    .value_source(whole.module, value.name)?
                    .is_some_and(|source| source.item == Some(at))
                {
                    found.values.push((whole.clone(), value.name));
                }
                return Ok(());
            }
            ItemKind::Types { declarations, .. } => {
                let names = declarations.iter().map(|written| written.name);
                let written = names.filter(|name| Companion::named(name).is_none());
                found.types.extend(written.map(|name| (whole.clone(), name)));
                return Ok(());
            }
            ItemKind::IncludeSignature(_) => {
                let part = self.spliced(at)?;
                self.collect(whole, part, found);
                return Ok(());
            }
            ItemKind::Unsupported { .. } => return Err(self.unsupported(at)),
            ItemKind::Submodule(name, _) => (Space::Module, name),
            ItemKind::ModuleType { name, is_substituted: false, .. } => (Space::ModuleType, name),
            _ => return Ok(()),
        };
        if let Some(module) = self.find_module(whole.module, space, name)? {
            if space == Space::ModuleType {
                found.module_types.push((format!("{}{name}", whole.path), self.canonical(module)));
            }
            let is_schematic = whole.is_schematic || space == Space::ModuleType;
            self.collect(
                &Reached { module, path: format!("{}{name}.", whole.path), is_schematic },
                module,
                found,
            );
        }
        Ok(())
    }

    /// Each value once, with all the paths to it.
    fn catalogue_values(
        &mut self,
        mut paths: Vec<(Reached, &'a str)>,
        skipped: &mut Vec<String>,
    ) -> Vec<Catalogued> {
        paths.sort_by_cached_key(|(reached, name)| {
            let dots = reached.path.matches('.').count() + name.matches('.').count();
            (reached.is_schematic, dots, reached.path.len() + name.len())
        });
        // A submodule that hides an included one is walked for each of the two items.
        let mut seen = FxHashSet::default();
        paths.retain(|(reached, name)| seen.insert((reached.module, reached.path.clone(), *name)));
        let mut comments = Documentation::default();
        let mut values: Vec<Catalogued> = Vec::new();
        let mut positions: FxHashMap<(At, Option<ModuleId>), Option<usize>> = FxHashMap::default();
        for (Reached { module, path, is_schematic }, name) in paths {
            self.work = 0;
            let Ok(Some(source)) = self.value_source(module, name) else { continue };
            let Some(at) = source.item else { continue };
            // A strengthened module has the very values of its original.
            let is_new = |copy: &ModuleId| !matches!(self.shape(*copy), Shape::Strengthened(_));
            let key = (at, source.copies.iter().copied().rfind(is_new));
            let position = *positions.entry(key).or_insert_with(|| {
                let ty = self
                    .read_value(at)
                    .and_then(|value| self.through_copies(value.ty, &source.copies));
                let ty = ty.inspect_err(|error| skipped.push(error.message().into())).ok()?;
                let source = self.source_at(at);
                let documentation = comments.of(source, self.item_at(at).span, name);
                values.push(Catalogued {
                    names: Vec::new(),
                    ty,
                    documentation,
                    is_schematic,
                    file: source.name().into(),
                });
                Some(values.len() - 1)
            });
            if let Some(position) = position {
                values[position].names.push(path + name);
            }
        }
        values
    }
}
