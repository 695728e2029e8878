//! Where interfaces are: the user's folders, and an installed OCaml or a built-in prelude.

use crate::folders::Folders;
use crate::{Class, Diagnostic, Result, Source};
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use typed_arena::Arena;

const PRELUDE: &str = include_str!("../prelude/stdlib.mli");
const PURE_PRELUDE: &str = include_str!("../prelude/pure.mli");

/// What `Stdlib` is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Standard {
    /// The interfaces in this folder.
    Installed(PathBuf),
    /// The built-in part of it.
    Prelude,
    /// The values of the pure systems.
    Pure,
}

impl Standard {
    /// As for `ocamlc`, `+threads` is the folder `threads` within the installed library. The
    /// library itself is searched anyway, and its modules are not the user's.
    fn expand(&self, folder: &Path) -> Option<PathBuf> {
        match (self, folder.to_str().and_then(|text| text.strip_prefix('+'))) {
            (Standard::Installed(_), Some("" | ".")) => None,
            (Standard::Installed(library), Some(within)) if !folder.is_dir() => {
                Some(library.join(within))
            }
            _ => Some(folder.into()),
        }
    }

    /// The installed OCaml's library, or the prelude where there is none.
    pub fn find() -> Result<Standard> {
        let usable = |folder: &PathBuf| folder.join("stdlib.mli").is_file();
        if let Some(folder) =
            std::env::var_os("OCAMLLIB").filter(|value| !value.is_empty()).map(PathBuf::from)
        {
            let message = format!("OCAMLLIB is {}, which has no stdlib.mli", folder.display());
            return if usable(&folder) {
                Ok(Standard::Installed(folder))
            } else {
                Err(Diagnostic::new(Class::Input, message))
            };
        }
        let search = std::env::var_os("PATH").unwrap_or_default();
        let name = format!("ocamlc{}", std::env::consts::EXE_SUFFIX);
        let Some(compiler) = std::env::split_paths(&search)
            .map(|folder| folder.join(&name))
            .find(|file| file.is_file())
        else {
            return Ok(Standard::Prelude);
        };
        // Starting the compiler takes longer than checking most files, so try the usual place first.
        let beside = compiler.ancestors().nth(2).map(|root| root.join("lib/ocaml")).filter(usable);
        let asked = || {
            let output =
                Command::new(&compiler).arg("-where").stdin(Stdio::null()).output().ok()?;
            Some(PathBuf::from(String::from_utf8(output.stdout).ok()?.trim())).filter(usable)
        };
        Ok(beside.or_else(asked).map_or(Standard::Prelude, Standard::Installed))
    }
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
    pub(crate) neighbours: Option<Neighbours>,
    is_written_only: bool,
    /// Syntax trees borrow from the texts, so these live as long as the library.
    sources: Arena<Source>,
    files: RefCell<Vec<PathBuf>>,
}

impl Library {
    /// The user's folders come before the standard library.
    pub fn new(folders: &[PathBuf], standard: Standard) -> Result<Library> {
        let folders: Vec<PathBuf> =
            folders.iter().filter_map(|folder| standard.expand(folder)).collect();
        if let Some(missing) = folders.iter().find(|folder| !folder.is_dir()) {
            return Err(Diagnostic::new(
                Class::Input,
                format!("{} is not a folder", missing.display()),
            ));
        }
        Ok(Library {
            folders,
            standard,
            neighbours: None,
            is_written_only: false,
            sources: Arena::new(),
            files: RefCell::default(),
        })
    }

    /// Reads no `.cmi`, and takes each `.mli` for a module, even within a wrapped library.
    pub fn written_only(self) -> Library {
        Library { is_written_only: true, ..self }
    }

    /// The files that have been read.
    pub fn files(&self) -> Vec<PathBuf> {
        self.files.borrow().clone()
    }

    pub(crate) fn is_pure(&self) -> bool {
        self.standard == Standard::Pure
    }

    pub(crate) fn keep(&self, source: Source) -> &Source {
        self.sources.alloc(source)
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
        let folders = match &self.standard {
            _ if !standard => &self.folders[..],
            Standard::Installed(folder) => std::slice::from_ref(folder),
            Standard::Prelude => {
                return Ok((module == "Stdlib").then(|| Source::new("<prelude>", PRELUDE)));
            }
            Standard::Pure => {
                return Ok((module == "Stdlib").then(|| Source::new("<prelude>", PURE_PRELUDE)));
            }
        };
        let folders =
            Folders { folders, is_standard: standard, is_written_only: self.is_written_only };
        let Some((file, source)) = folders.read(module)? else { return Ok(None) };
        self.files.borrow_mut().push(file);
        Ok(Some(source))
    }
}
