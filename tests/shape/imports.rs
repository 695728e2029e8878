//! No circle of imports among the modules of one parent, each taken with all that is under it.
//!
//! A module may use what its parent defines: that is how one struct has methods in several files.

use crate::sources::{self, CRATES};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use syn::UseTree;
use syn::visit::{self, Visit};

/// The path of a module or an item from its crate's root.
type Place = Vec<String>;

/// The modules that each module imports, among those of the same parent.
type Graph = BTreeMap<Place, BTreeSet<Place>>;

/// The paths that a file names, as they are written.
#[derive(Default)]
struct Mentions {
    paths: Vec<Vec<String>>,
    /// What the file's `use` items call each path.
    aliases: Vec<(String, Vec<String>)>,
}

impl Mentions {
    fn add_tree(&mut self, mut path: Vec<String>, tree: &UseTree) {
        let (item, alias) = match tree {
            UseTree::Path(inner) => {
                path.push(inner.ident.to_string());
                return self.add_tree(path, &inner.tree);
            }
            UseTree::Group(group) => {
                for item in &group.items {
                    self.add_tree(path.clone(), item);
                }
                return;
            }
            UseTree::Glob(_) => return self.paths.push(path),
            UseTree::Name(name) => (&name.ident, &name.ident),
            UseTree::Rename(renamed) => (&renamed.ident, &renamed.rename),
        };
        path.push(item.to_string());
        self.aliases.push((alias.to_string(), path.clone()));
        self.paths.push(path);
    }
}

impl Visit<'_> for Mentions {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_tree(Vec::new(), &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    // The only modules within a file are its tests, which may use anything.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}

    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

fn module_of(file: &Path) -> Place {
    let stem = file.with_extension("");
    let parts = stem.iter().map(|part| part.to_string_lossy().into_owned());
    parts.filter(|part| part != "mod" && part != "lib").collect()
}

/// A path as it is written in a module, from the crate's root.
fn absolute(module: &Place, path: &[String]) -> Place {
    let mut place = module.clone();
    for segment in path {
        match segment.as_str() {
            "crate" => place.clear(),
            "super" => _ = place.pop(),
            "self" => {}
            _ => place.push(segment.clone()),
        }
    }
    place
}

/// The module that defines an item, past any `use` that passes it on.
fn home(mut item: Place, modules: &BTreeMap<Place, Mentions>) -> Place {
    loop {
        let length = (0..=item.len()).rfind(|&length| modules.contains_key(&item[..length]));
        let module = item[..length.unwrap()].to_vec();
        let mut aliases = modules[&module].aliases.iter();
        let passed_on = aliases.find(|(alias, _)| item.get(module.len()) == Some(alias));
        match passed_on.map(|(_, path)| absolute(&module, path)) {
            Some(source) if source != item => item = source,
            _ => return module,
        }
    }
}

fn graph(modules: &BTreeMap<Place, Mentions>) -> Graph {
    let mut graph = Graph::new();
    for (module, mentions) in modules {
        let is_test = module.last().is_some_and(|name| name == "tests");
        let is_inner = |path: &&Vec<String>| path[0] == "crate" || path[0] == "super";
        for path in mentions.paths.iter().filter(is_inner) {
            let used = home(absolute(module, path), modules);
            let common = module.iter().zip(&used).take_while(|(own, other)| own == other).count();
            if common < module.len() && common < used.len() && !is_test {
                let imports = graph.entry(module[..=common].to_vec()).or_default();
                imports.insert(used[..=common].to_vec());
            }
        }
    }
    graph
}

fn reaches(graph: &Graph, from: &Place, goal: &Place) -> bool {
    let mut seen = BTreeSet::new();
    let mut pending = vec![from];
    while let Some(module) = pending.pop() {
        if seen.insert(module) {
            pending.extend(graph.get(module).into_iter().flatten());
        }
    }
    seen.contains(goal)
}

/// Each import that lies on a circle, among files whose paths start at their crate's root.
fn circular_imports<'a>(files: impl Iterator<Item = (&'a Path, &'a syn::File)>) -> Vec<String> {
    let mut modules = BTreeMap::new();
    for (path, syntax) in files {
        let mut mentions = Mentions::default();
        mentions.visit_file(syntax);
        modules.insert(module_of(path), mentions);
    }
    let graph = graph(&modules);
    let mut circular = Vec::new();
    for (module, imports) in &graph {
        for import in imports.iter().filter(|import| reaches(&graph, import, module)) {
            circular.push(format!("{} imports {}", module.join("::"), import.join("::")));
        }
    }
    circular
}

#[test]
fn no_modules_import_each_other() {
    let mut complaints = String::new();
    for folder in CRATES {
        let files = sources::under(folder);
        let files =
            files.iter().map(|file| (file.path.strip_prefix(folder).unwrap(), &file.syntax));
        for import in circular_imports(files) {
            complaints += &format!("{folder}: {import}\n");
        }
    }
    assert!(complaints.is_empty(), "\n{complaints}");
}

#[test]
fn a_circle_is_seen_through_folders_and_the_root() {
    let texts = [
        ("lib.rs", "pub use one::inner::Thing;"),
        ("one/mod.rs", ""),
        ("one/inner.rs", "use crate::two::{Other, Third};"),
        ("two.rs", "fn sample(_: crate::Thing) {}"),
        ("three.rs", "use super::two::Other;"),
    ];
    let files = texts.map(|(path, text)| (Path::new(path), syn::parse_file(text).unwrap()));
    let found = circular_imports(files.iter().map(|(path, syntax)| (*path, syntax)));
    assert_eq!(found, ["one imports two", "two imports one"]);
}
