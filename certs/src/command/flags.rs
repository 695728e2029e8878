//! The flags of every command that reads a program.

use std::path::PathBuf;
use typecert_syntax::library::Release;
use typecert_syntax::lower::Reading;
use typecert_syntax::packages::package_folders;
use typecert_syntax::{Result, systems};

/// The flags that say how to read a program.
#[derive(clap::Args, Clone, Debug)]
pub struct ReadingFlags {
    /// The type system, in place of the one that the file names
    #[arg(long, value_name = "S")]
    pub system: Option<String>,
    /// A folder of interfaces; `+DIR` is within the standard library
    #[arg(short = 'I', value_name = "DIR")]
    pub include: Vec<PathBuf>,
    /// A package of findlib's, with all that it requires; commas separate several
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub package: Vec<String>,
    /// Open this module first, as `ocamlc -open` does
    #[arg(long, value_name = "M", value_delimiter = ',')]
    pub open: Vec<String>,
    /// Use the built-in prelude even where OCaml is installed
    #[arg(long)]
    pub prelude: bool,
    /// Allow recursive types, as `ocamlc -rectypes` does
    #[arg(long)]
    pub rectypes: bool,
    /// Ignore labels that are not optional, as `ocamlc -nolabels` does
    #[arg(long)]
    pub nolabels: bool,
    /// Look for OCaml's own library only among the folders of `-I`, as `ocamlc -nostdlib` does
    #[arg(long)]
    pub nostdlib: bool,
    /// Leave `Stdlib` unopened, as `ocamlc -nopervasives` does
    #[arg(long)]
    pub nopervasives: bool,
    /// Read the language of this release of OCaml, such as 5.4, in place of the installed one's
    #[arg(long, value_name = "VERSION")]
    pub ocaml_version: Option<String>,
}

impl ReadingFlags {
    /// The folders of `-I`, and then those of the packages.
    pub fn folders(&self) -> Result<Vec<PathBuf>> {
        Ok([self.include.clone(), package_folders(&self.package)?].concat())
    }

    /// The flags as lowering takes them. It fails if the kernel has no system of the given name,
    /// or if a package is not installed.
    pub fn reading(&self) -> Result<Reading> {
        let system = match &self.system {
            Some(name) => Some(systems::parse(name)?),
            None => None,
        };
        Ok(Reading {
            system,
            folders: self.folders()?,
            opens: self.open.clone(),
            prelude: self.prelude,
            rectypes: self.rectypes,
            nolabels: self.nolabels,
            nostdlib: self.nostdlib,
            nopervasives: self.nopervasives,
            standard: None,
            release: self.ocaml_version.as_deref().map(Release::parse).transpose()?,
            keywords: None,
            neighbours: None,
        })
    }
}
