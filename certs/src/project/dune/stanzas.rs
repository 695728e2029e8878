//! What the `dune` files say of a source that the build has no trace of. This tells a file that is
//! waiting to be built from one that never will be, and has no say in how any file is read.

use super::expressions::{Expression, parse};
use super::workspace::{Workspace, entries, needed_by};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use typecert_syntax::annotations::Annotations;
use typecert_syntax::module_name;

/// The stanzas that compile modules.
const COMPILING: [&str; 5] = ["library", "executable", "executables", "test", "tests"];

/// The words by which a `dune` file may make a source that has no `.mll` or `.mly` of its name.
const GENERATING: [&str; 9] = [
    "rule",
    "select",
    "copy_files",
    "copy_files#",
    "merge_into",
    "include",
    "subdir",
    "ctypes",
    "generate_sites_module",
];

/// How many files one folder's stanzas may come from. Files that include each other have no end.
const MAX_INCLUDED: usize = 200;

/// What `dune build` does with a source.
#[derive(PartialEq)]
pub(super) enum Fate {
    Compiled,
    /// It belongs to a program that does not use it, so only `dune build @check` compiles it.
    Unused,
    /// No stanza takes it, or one does only on a condition that has not been seen to hold.
    Outside,
}

/// A `dune` file's stanzas, or none if it is a script or cannot be parsed.
type DuneFile = Option<Rc<[Expression]>>;

/// The `dune` files of a project, each read once. All paths are relative.
pub(super) struct Stanzas<'a> {
    workspace: &'a Workspace,
    files: FxHashMap<PathBuf, DuneFile>,
    /// For each folder, the files that its stanzas were read from.
    origins: FxHashMap<PathBuf, Vec<PathBuf>>,
}

impl<'a> Stanzas<'a> {
    pub fn new(workspace: &'a Workspace) -> Stanzas<'a> {
        Stanzas { workspace, files: FxHashMap::default(), origins: FxHashMap::default() }
    }

    /// A folder's `dune` file, and those that it includes.
    pub fn files_of(&mut self, folder: &Path) -> Vec<PathBuf> {
        self.of(folder);
        self.origins.get(folder).cloned().unwrap_or_default()
    }

    /// Whether `dune build` compiles a source. If its `dune` file is a script, it is taken to.
    pub fn fate(&mut self, file: &Path) -> Fate {
        let is_module = file.file_stem().is_some_and(|stem| !stem.to_string_lossy().contains('.'));
        if !is_module || file.ancestors().skip(1).any(|folder| self.is_passed_over(folder)) {
            return Fate::Outside;
        }
        let Some(stanzas) = self.governing(file) else { return Fate::Compiled };
        // Several grammars may be merged into a module of another name.
        let is_generator = file.extension().is_some_and(|ending| ending != "ml");
        let merges = |stanza: &Expression| stanza.mentions(&|atom| atom == "merge_into");
        if is_generator && stanzas.iter().any(merges) {
            return Fate::Outside;
        }
        let module = module_name(file);
        let is_module = |atom: &str| module_name(Path::new(atom)) == module;
        let takes_module = |fields: &[Expression]| {
            let is_conditional =
                field(fields, "enabled_if").is_some() || field(fields, "optional").is_some();
            field(fields, "modules").is_none_or(|set| has(set, &is_module))
                && (!is_conditional || self.was_built(file, fields))
        };
        let Some(owner) = stanzas.iter().find(|stanza| compiling(stanza).is_some_and(takes_module))
        else {
            return Fate::Outside;
        };
        let fields = compiling(owner).unwrap_or_default();
        let mains = field(fields, "name").or(field(fields, "names")).unwrap_or_default();
        if owner.arguments("library").is_some()
            || has(mains, &is_module)
            || self.is_used(file, mains)
        {
            Fate::Compiled
        } else {
            Fate::Unused
        }
    }

    /// Whether dune has compiled any source of a stanza that governs a file. Its condition then holds.
    fn was_built(&self, file: &Path, fields: &[Expression]) -> bool {
        let names = ["name", "names", "public_name"].into_iter().find_map(|own| field(fields, own));
        let Some(Expression::Atom(name)) = names.and_then(<[_]>::first) else { return false };
        // Dune compiles its own aliases even for a library that is not available.
        let is_of_source = |note: &PathBuf| {
            note.extension().is_some_and(|ending| ending == "cmt" || ending == "cmti")
                && Annotations::read(note).is_ok_and(|own| !own.source.ends_with(".ml-gen"))
        };
        file.ancestors().skip(1).any(|folder| {
            ["objs", "eobjs"].iter().any(|ending| {
                let objects = self.workspace.built(folder).join(format!(".{name}.{ending}"));
                entries(&objects.join("byte")).iter().any(is_of_source)
            })
        })
    }

    /// Whether one of some programs needs a source, by the lists that dune has made.
    fn is_used(&self, file: &Path, mains: &[Expression]) -> bool {
        let mains: Vec<&str> = mains.iter().filter_map(Expression::atom).collect();
        let Some(first) = mains.first() else { return false };
        let module = module_name(file);
        file.ancestors().skip(1).any(|folder| {
            let objects = self.workspace.built(folder).join(format!(".{first}.eobjs"));
            mains
                .iter()
                .any(|main| needed_by(&objects, &module_name(Path::new(main))).contains(&module))
        })
    }

    /// Whether some rule may make a file.
    pub fn may_generate(&mut self, file: &Path) -> bool {
        let own = self.of(file.parent().unwrap_or(Path::new("")));
        let generates = |stanza: &Expression| stanza.mentions(&|atom| GENERATING.contains(&atom));
        [own, self.governing(file)]
            .into_iter()
            .any(|stanzas| stanzas.is_none_or(|stanzas| stanzas.iter().any(generates)))
    }

    /// The `dune` file of a source's folder, or the one above that takes in its subfolders.
    fn governing(&mut self, file: &Path) -> DuneFile {
        let mut folders = file.ancestors().skip(1);
        let own = self.of(folders.next()?)?;
        if own.iter().any(|stanza| compiling(stanza).is_some()) {
            return Some(own);
        }
        for folder in folders {
            let Some(above) = self.of(folder) else { continue };
            if let Some([mode]) = field(&above, "include_subdirs") {
                return Some(if mode.atom() == Some("no") { own } else { above });
            }
        }
        Some(own)
    }

    /// Whether dune compiles nothing in a folder, or only what something else needs.
    fn is_passed_over(&mut self, folder: &Path) -> bool {
        let Some(name) = folder.file_name().map(|name| name.to_string_lossy()) else {
            return false;
        };
        let above = folder.parent().and_then(|parent| self.of(parent)).unwrap_or_default();
        let is_folder = |pattern: &str| matches_glob(pattern, &name);
        let lists = |stanza| field(&above, stanza).map(|set| has(set, &is_folder));
        let is_cram_test = name.ends_with(".t");
        name.starts_with(['.', '_'])
            || is_cram_test
            || lists("dirs") == Some(false)
            || ["data_only_dirs", "vendored_dirs", "ignored_subdirs"]
                .map(lists)
                .contains(&Some(true))
    }

    /// A folder's stanzas, with those that it includes and those that a `subdir` above it has.
    fn of(&mut self, folder: &Path) -> DuneFile {
        if let Some(known) = self.files.get(folder) {
            return known.clone();
        }
        let mut origins = Vec::new();
        let mut stanzas = self.read(&folder.join("dune"), &mut origins);
        for above in folder.ancestors().skip(1) {
            let outer = self.of(above).unwrap_or_default();
            for fields in outer.iter().filter_map(|stanza| stanza.arguments("subdir")) {
                if let [Expression::Atom(name), inner @ ..] = fields
                    && above.join(name) == folder
                    && let Some(stanzas) = &mut stanzas
                {
                    stanzas.extend_from_slice(inner);
                }
            }
        }
        let stanzas: DuneFile = stanzas.map(Rc::from);
        self.origins.insert(folder.into(), origins);
        self.files.insert(folder.into(), stanzas.clone());
        stanzas
    }

    /// The stanzas of a file and of those that it includes. Each file is added to `origins`.
    fn read(&self, file: &Path, origins: &mut Vec<PathBuf>) -> Option<Vec<Expression>> {
        if origins.len() == MAX_INCLUDED {
            return None;
        }
        origins.push(file.into());
        let bytes = std::fs::read(self.workspace.source(file)).unwrap_or_default();
        if bytes.starts_with(b"(* -*- tuareg -*- *)") {
            return None;
        }
        let mut stanzas = Vec::new();
        for stanza in parse(&String::from_utf8_lossy(&bytes))? {
            if let Some([Expression::Atom(name)]) = stanza.arguments("include") {
                stanzas.extend(self.read(&file.with_file_name(name), origins)?);
            }
            stanzas.push(stanza);
        }
        Some(stanzas)
    }
}

/// The fields of a stanza that compiles modules.
fn compiling(stanza: &Expression) -> Option<&[Expression]> {
    COMPILING.iter().find_map(|name| stanza.arguments(name))
}

fn field<'a>(fields: &'a [Expression], name: &str) -> Option<&'a [Expression]> {
    fields.iter().find_map(|field| field.arguments(name))
}

/// Whether a set in dune's notation has an element. All after a `\` is taken away.
fn has(set: &[Expression], is_element: &dyn Fn(&str) -> bool) -> bool {
    let lists = |part: &[Expression]| {
        part.iter().any(|item| match item {
            Expression::Atom(atom) => atom == ":standard" || is_element(atom),
            Expression::List(inner) => has(inner, is_element),
        })
    };
    let mut parts = set.split(|item| item.atom() == Some("\\"));
    parts.next().is_some_and(lists) && !parts.any(lists)
}

/// Of a pattern with stars, only what is before the first and after the last is compared.
fn matches_glob(pattern: &str, name: &str) -> bool {
    match (pattern.split_once('*'), pattern.rsplit_once('*')) {
        (Some((start, _)), Some((_, end))) => name.starts_with(start) && name.ends_with(end),
        _ => pattern == name,
    }
}
