//! The files of a folder, and how each is read. `check`, `audit` and `verify` all ask here, so that
//! they agree.

mod dune;
mod folder;
mod record;

pub use dune::{Build, BuiltFile, Compilation, MissingBuild, Origin};
pub use folder::{Folder, has_interface_file, signature_of};
pub use record::{Record, reason};

use crate::files_under;
use dune::Workspace;
use std::path::{Path, PathBuf};
use typecert_kernel::System;
use typecert_syntax::lower::Reading;
use typecert_syntax::{Class, Diagnostic, Result};

/// A folder of OCaml files.
pub enum Project {
    /// Its files are read as they stand, and find one another by their names.
    Plain {
        /// Each `.ml` file.
        files: Vec<PathBuf>,
        /// How they are read.
        folder: Folder,
        /// Dune should have built them, and has not.
        missing: Option<MissingBuild>,
    },
    /// Its files are read as dune had them compiled.
    Built(Build),
}

impl Project {
    /// `reading` has the user's flags, which are added to those of a build.
    pub fn open(root: &Path, reading: &Reading) -> Result<Project> {
        // A build says nothing of another system, or of another standard library than its own.
        let is_ocaml = reading.system.is_none_or(|system| system == System::Ocaml);
        let mut missing = None;
        if is_ocaml
            && !reading.prelude
            && let Some(workspace) = Workspace::around(root)
        {
            let build = Build::read(&workspace, reading)?;
            if build.has_compiled_files() {
                return Ok(Project::Built(build));
            }
            missing = (!build.files.is_empty()).then(|| MissingBuild::new(&workspace));
        }
        let files = files_under(root, &["ml"])?;
        if files.is_empty() {
            let error =
                Diagnostic::new(Class::Input, format!("{} has no .ml file", root.display()));
            return Err(missing.map_or(error, |missing| missing.warning()));
        }
        Ok(Project::Plain { files, folder: Folder::under(root, reading.clone())?, missing })
    }
}

/// Where a file's certificate is, within a folder of certificates and with the usual extension.
pub fn certificate_of(file: &Path, root: &Path) -> PathBuf {
    file.strip_prefix(root).unwrap_or(file).with_extension("cert")
}
