//! The public names of a wrapped library's modules. They are only for printing.

use crate::ast::{ItemKind, ModuleTypeKind};
use crate::release::Release;
use crate::{Bump, Source, parser};
use rustc_hash::FxHashMap;
use typecert_kernel::System;

/// How many aliases may lie between a public name and its file.
const MAX_ALIASES: usize = 4;

/// For each submodule of a file that is an alias, the words of the path that it stands for.
type Aliases = FxHashMap<String, Vec<String>>;

/// The aliases of the files that have been asked about.
#[derive(Default)]
pub(crate) struct Wrappers(FxHashMap<String, Aliases>);

impl Wrappers {
    /// `Base.Map` for `Base__Map`, if that is what it means. `read` gives a file's interface.
    pub fn public_path(
        &mut self,
        unit: &str,
        read: impl Fn(&str) -> Option<Source>,
    ) -> Option<String> {
        let (library, module) = unit.split_once("__")?;
        let mut path = vec![format!("^{library}"), module.into()];
        for _ in 0..MAX_ALIASES {
            let [root, name] = &path[..] else { break };
            let file = root.strip_prefix('^')?;
            let known = self.0.entry(file.into());
            path = known
                .or_insert_with(|| read(file).and_then(aliases).unwrap_or_default())
                .get(name)?
                .clone();
        }
        (path == [format!("^{unit}")]).then(|| format!("{library}.{module}"))
    }
}

fn aliases(source: Source) -> Option<Aliases> {
    let arena = Bump::new();
    let mut aliases = Aliases::default();
    for item in parser::interface(&arena, &source, System::Ocaml, Release::LAST).ok()? {
        if let ItemKind::Submodule(name, signature) = item.kind
            && let ModuleTypeKind::Alias(path) = signature.kind
        {
            let words = path.modules.iter().chain([&path.name]);
            aliases.insert(name.into(), words.map(|&word| word.into()).collect());
        }
    }
    Some(aliases)
}
