//! How to read a program.

use crate::{Result, Source};
use std::path::PathBuf;
use typecert_elaborator::russell;
use typecert_syntax::library::Release;
use typecert_syntax::lower::Reading;
use typecert_syntax::packages::package_folders;
use typecert_syntax::systems;

/// How to read a program. By default a file names its own system, and `Stdlib` is that of the
/// installed OCaml.
#[derive(Clone, Debug, Default)]
pub struct Options {
    reading: Reading,
    /// System `russell` was asked for. It is none of the kernel's, so `reading` cannot name it.
    russell: bool,
    /// The packages that were named, which a search looks in.
    packages: Vec<String>,
}

impl Options {
    /// Overrides the system that a file names, as `--system` does.
    pub fn system(mut self, name: &str) -> Result<Options> {
        self.russell = name == systems::RUSSELL;
        self.reading.system = if self.russell { None } else { Some(systems::parse(name)?) };
        Ok(self)
    }

    /// Adds a folder of interfaces, as `-I` does.
    pub fn include(mut self, folder: impl Into<PathBuf>) -> Options {
        self.reading.folders.push(folder.into());
        self
    }

    /// Adds the folders of a package of findlib's, and of all that it requires, as `--package` does.
    /// A [`Library`](crate::Library) searches the package.
    pub fn package(mut self, name: &str) -> Result<Options> {
        self.reading.folders.extend(package_folders(&[name.into()])?);
        self.packages.push(name.into());
        Ok(self)
    }

    /// Opens a module before the first item, as `--open` does.
    pub fn open(mut self, module: &str) -> Options {
        self.reading.opens.push(module.into());
        self
    }

    /// Uses the built-in prelude even where OCaml is installed, so that every machine agrees.
    pub fn prelude(mut self, forced: bool) -> Options {
        self.reading.prelude = forced;
        self
    }

    /// Reads the language of a release such as `"5.4"`, as `--ocaml-version` does. By default it is
    /// that of the installed OCaml, or 4.13 with the prelude.
    pub fn ocaml_version(mut self, version: &str) -> Result<Options> {
        self.reading.release = Some(Release::parse(version)?);
        Ok(self)
    }

    /// Allows recursive types, as `--rectypes` does.
    pub fn rectypes(mut self, allowed: bool) -> Options {
        self.reading.rectypes = allowed;
        self
    }

    /// Ignores labels that are not optional, as `--nolabels` does.
    pub fn nolabels(mut self, ignored: bool) -> Options {
        self.reading.nolabels = ignored;
        self
    }

    /// Leaves OCaml's own library out of the search, as `--nostdlib` does.
    pub fn nostdlib(mut self, left_out: bool) -> Options {
        self.reading.nostdlib = left_out;
        self
    }

    /// Leaves `Stdlib` unopened, as `--nopervasives` does.
    pub fn nopervasives(mut self, unopened: bool) -> Options {
        self.reading.nopervasives = unopened;
        self
    }
}

/// The inner interface.
impl Options {
    /// The options as lowering takes them.
    pub(crate) fn reading(&self) -> &Reading {
        &self.reading
    }

    /// The packages that were named.
    #[cfg(feature = "search")]
    pub(crate) fn packages(&self) -> &[String] {
        &self.packages
    }

    /// Whether a file is to be read in system `russell`, by these options or else by its own word.
    pub(crate) fn reads_as_russell(&self, source: &Source) -> bool {
        self.russell || (self.reading.system.is_none() && russell::is_named_by(source))
    }

    /// The options for one file of a project, which says how that file is read.
    #[cfg(feature = "cli")]
    pub(crate) fn with_reading(&self, reading: Reading) -> Options {
        Options { reading, ..self.clone() }
    }
}
