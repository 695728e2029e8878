//! In a folder with no build: which file a module's name means, and what its interface is.

use crate::files_under;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use typecert_kernel::{Location, Theorem};
use typecert_syntax::lower::{self, Reading};
use typecert_syntax::print::{self, Names};
use typecert_syntax::{Class, Result, Source, module_name};

/// The files of a folder, as modules. Each is known by its `.ml` file, which need not exist if its
/// `.mli` does.
pub struct Folder {
    /// How every file is read, but for its neighbours.
    reading: Reading,
    /// The files that each module's name may mean, by their folders.
    files: BTreeMap<String, BTreeMap<PathBuf, PathBuf>>,
}

impl Folder {
    pub(super) fn under(root: &Path, reading: Reading) -> Result<Folder> {
        let found = files_under(root, &["ml", "mli"])?;
        let modules: BTreeSet<PathBuf> =
            found.iter().map(|file| file.with_extension("ml")).collect();
        let mut files: BTreeMap<String, BTreeMap<PathBuf, PathBuf>> = BTreeMap::new();
        for file in modules {
            let folder = file.parent().unwrap_or(root).to_owned();
            files.entry(module_name(&file)).or_default().entry(folder).or_insert(file);
        }
        Ok(Folder { reading, files })
    }

    /// The file that `user` means by a module's name: one in its own folder, or else the only one
    /// of that name, if no library has the name too.
    pub fn file_of(&self, module: &str, user: &Path) -> Option<&PathBuf> {
        let candidates = self.files.get(module)?;
        let file = match candidates.get(user.parent()?) {
            Some(file) => file,
            None if candidates.len() == 1 && self.no_library_has(module) => {
                candidates.values().next()?
            }
            None => return None,
        };
        // A file cannot name itself: within `list.ml`, `List` is the library's.
        if file == user { None } else { Some(file) }
    }

    fn no_library_has(&self, module: &str) -> bool {
        let probe = Source::new("", &format!("open {module}"));
        let reading = Reading { opens: Vec::new(), ..self.reading.clone() };
        lower::program(&probe, &reading).is_err_and(|error| error.class() == Class::No)
    }

    /// How a file is read, apart from its neighbours. One that is itself opened sees only the
    /// modules before it.
    pub fn reading_for(&self, file: &Path) -> Reading {
        let module = module_name(file);
        let is_other = |path: &&String| path.split('.').next() != Some(&module);
        let opens = self.reading.opens.iter().take_while(is_other).cloned().collect();
        Reading { opens, ..self.reading.clone() }
    }

    /// What other files see of a file that has a `.mli`.
    pub fn written_interface(&self, file: &Path) -> Result<Source> {
        let written = Source::read(&file.with_extension("mli"))?;
        // Its names mean what they did when it was audited. Its lines keep their numbers.
        let reading = self.reading_for(file);
        let opens = reading.opens.iter().flat_map(|module| ["open ", module, " "]);
        Ok(Source::new(written.name(), &(opens.collect::<String>() + written.text())))
    }
}

/// Whether a `.mli` stands beside a file.
pub fn has_interface_file(file: &Path) -> bool {
    file.with_extension("mli").is_file()
}

/// What other files see of a file that has no `.mli`: the signature that was proved of it.
pub fn signature_of(file: &Path, theorem: &Theorem) -> Result<Source> {
    let program = &theorem.certificate().program;
    let mut text = String::new();
    for entry in print::signature(theorem, &Names::new(program))? {
        text.extend([&entry.text, "\n"]);
    }
    let user_files = program.modules.iter().filter_map(|module| match module.location {
        Location::File { name, standard: false } => Some(program.names[name.index()].clone()),
        _ => None,
    });
    let name = format!("the signature of {}", file.display());
    Ok(Source::printed(&name, &text, user_files.collect()))
}
