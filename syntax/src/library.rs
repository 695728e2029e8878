//! Where interfaces are: the user's folders, and an installed OCaml or a built-in prelude.

use crate::consistency::{Digests, confined};
use crate::folders::Folders;
use crate::wrappers::Wrappers;
use crate::{Class, Diagnostic, Result, Source};
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use typed_arena::Arena;

pub use crate::release::{Feature, Release};
pub use crate::standard::{COMPANIONS, Standard, is_standard_library};

const PRELUDE: &str = include_str!("../prelude/stdlib.mli");
const PURE_PRELUDE: &str = include_str!("../prelude/pure.mli");
const PREDEFINED: &str = include_str!("../prelude/predefined.mli");

/// Whether OCaml has an exception of this name even where `Stdlib`, which repeats it, is not open.
pub(crate) fn is_predefined_exception(name: &str) -> bool {
    let mut declarations = PREDEFINED.lines().filter_map(|line| line.strip_prefix("exception "));
    declarations.any(|rest| rest.split(' ').next() == Some(name))
}

/// Gives the interfaces of the other files of a project, by their modules' names.
#[derive(Clone)]
pub struct Neighbours(pub std::sync::Arc<Lookup>);

type Lookup = dyn Fn(&str) -> Option<Result<Source>> + Send + Sync;

impl std::fmt::Debug for Neighbours {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Neighbours")
    }
}

/// The places in which interfaces are looked for, and the texts that have been read there.
pub struct Library {
    folders: Vec<PathBuf>,
    standard: Standard,
    /// That of the installed library.
    installed: Release,
    /// That in whose language the program is written.
    release: Release,
    /// Those of an installed standard library.
    standard_folders: Vec<PathBuf>,
    pub(crate) neighbours: Option<Neighbours>,
    /// Syntax trees borrow from the texts, so these live as long as the library.
    sources: Arena<Source>,
    files: RefCell<Vec<PathBuf>>,
    digests: RefCell<Digests>,
    wrappers: RefCell<Wrappers>,
}

impl Library {
    /// The user's folders come before the standard library.
    pub fn new(folders: &[PathBuf], standard: Standard) -> Result<Library> {
        // The library itself is searched anyway, and its modules are not the user's.
        let is_library = |folder: &Path| {
            matches!((&standard, folder.to_str()), (Standard::Installed(_), Some("+" | "+.")))
        };
        let folders = folders.iter().filter(|folder| !is_library(folder));
        let folders = folders.map(|folder| standard.expand(folder)).collect();
        let mut library = Library::of(folders, standard)?;
        if let Standard::Installed(folder) = &library.standard {
            library.standard_folders.extend(COMPANIONS.map(|name| folder.join(name)));
        }
        Ok(library)
    }

    /// As for `ocamlc -nostdlib`: `Stdlib` is that of one of the folders, if any has it. The
    /// installed library only says what `+DIR` means.
    pub fn among(folders: &[PathBuf], installed: &Standard) -> Result<Library> {
        let folders = folders.iter().map(|folder| installed.expand(folder));
        let (standard, others): (Vec<_>, _) =
            folders.partition(|folder| is_standard_library(folder));
        let standard = standard.into_iter().next().map_or(Standard::Absent, Standard::Installed);
        Library::of(others, standard)
    }

    fn of(folders: Vec<PathBuf>, standard: Standard) -> Result<Library> {
        if let Some(missing) = folders.iter().find(|folder| !folder.is_dir()) {
            return Err(Diagnostic::new(
                Class::Input,
                format!("{} is not a folder", missing.display()),
            ));
        }
        let standard_folders = match &standard {
            Standard::Installed(folder) => vec![folder.clone()],
            _ => Vec::new(),
        };
        let installed = standard.release().map_or(Release::FIRST, |own| own.max(Release::FIRST));
        Ok(Library {
            folders,
            installed,
            release: installed,
            standard,
            standard_folders,
            neighbours: None,
            sources: Arena::new(),
            files: RefCell::default(),
            digests: RefCell::default(),
            wrappers: RefCell::default(),
        })
    }

    /// The user's folders, with each `+DIR` in full.
    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    /// What `Stdlib` is.
    pub fn standard(&self) -> &Standard {
        &self.standard
    }

    /// The same places, for a program in the language of this release.
    pub fn for_release(self, release: Release) -> Library {
        Library { release, ..self }
    }

    /// The release in whose language the program is written.
    pub fn release(&self) -> Release {
        self.release
    }

    /// The release in whose language other files are read. The installed ones need at least their own.
    pub(crate) fn release_of_interfaces(&self) -> Release {
        self.release.max(self.installed)
    }

    /// The files that have been read.
    pub fn files(&self) -> Vec<PathBuf> {
        self.files.borrow().clone()
    }

    pub(crate) fn is_pure(&self) -> bool {
        self.standard == Standard::Pure
    }

    pub(crate) fn has_stdlib(&self) -> bool {
        self.standard != Standard::Absent
    }

    pub(crate) fn keep(&self, source: Source) -> &Source {
        self.sources.alloc(source)
    }

    /// `Base.Map`, for the file `Base__Map` of a library whose main module has that alias of it.
    pub(crate) fn public_path(&self, unit: &str) -> Option<String> {
        let folders = Folders { folders: &self.folders, is_standard: false };
        // A build's files share one reading of each `.cmi`, which they get as their neighbours'.
        let read = |module: &str| {
            let shared = self.neighbours.as_ref().and_then(|neighbours| neighbours.0(module)?.ok());
            shared.filter(Source::is_compiled).or_else(|| Some(folders.read(module).ok()??.1))
        };
        self.wrappers.borrow_mut().public_path(unit, read)
    }

    /// The interface of a module of the standard library, or of one in the user's folders.
    pub(crate) fn read(&self, module: &str, standard: bool) -> Result<Option<Source>> {
        if let Some(interface) = self
            .neighbours
            .as_ref()
            .filter(|_| !standard)
            .and_then(|neighbours| neighbours.0(module))
        {
            return interface.map(Some);
        }
        let built_in = |text| Ok((module == "Stdlib").then(|| Source::new("<prelude>", text)));
        let folders = match &self.standard {
            _ if !standard => &self.folders,
            Standard::Installed(_) => &self.standard_folders,
            Standard::Prelude => return built_in(PRELUDE),
            Standard::Pure => return built_in(PURE_PRELUDE),
            Standard::Absent => return built_in(PREDEFINED),
        };
        let folders = Folders { folders, is_standard: standard };
        let Some((file, source)) = folders.read(module)? else { return Ok(None) };
        self.digests.borrow_mut().add(&file, &source)?;
        let source = if standard { source } else { confined(source, &file) };
        self.files.borrow_mut().push(file);
        Ok(Some(source))
    }
}
