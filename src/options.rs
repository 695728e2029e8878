//! How to read a program.

use crate::Result;
use std::path::PathBuf;
use typecert_syntax::lower::Reading;
use typecert_syntax::systems;

/// By default a file names its own system, and `Stdlib` is that of the installed OCaml.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) reading: Reading,
    pub(crate) russell: bool,
}

impl Options {
    /// Overrides the system that a file names, as `--system` does.
    pub fn system(mut self, name: &str) -> Result<Options> {
        self.russell = name == systems::RUSSELL;
        self.reading.system = (!self.russell).then(|| systems::parse(name)).transpose()?;
        Ok(self)
    }

    /// Adds a folder of `.mli` files, as `-I` does.
    pub fn include(mut self, folder: impl Into<PathBuf>) -> Options {
        self.reading.folders.push(folder.into());
        self
    }

    /// Uses the built-in prelude even where OCaml is installed, so that every machine agrees.
    pub fn prelude(mut self, forced: bool) -> Options {
        self.reading.prelude = forced;
        self
    }

    /// Allows recursive types, as `--rectypes` does.
    pub fn rectypes(mut self, allowed: bool) -> Options {
        self.reading.rectypes = allowed;
        self
    }

    /// For the command line: the other files of a project.
    #[cfg(feature = "cli")]
    pub(crate) fn neighbours(
        mut self,
        neighbours: typecert_syntax::interfaces::Neighbours,
    ) -> Options {
        self.reading.neighbours = Some(neighbours);
        self
    }
}
