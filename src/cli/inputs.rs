//! The arguments by which several commands are told what to read.

use crate::{Class, Diagnostic, Options, Result, Source};
use std::path::{Path, PathBuf};
use typecert_certs::command::ReadingFlags;

/// In place of a file's name, this means standard input or standard output.
pub const STANDARD_STREAM: &str = "-";

/// An error in how a command was called.
pub fn usage(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Class::Input, message)
}

/// The flags as the library takes them.
pub fn options(flags: &ReadingFlags) -> Result<Options> {
    let mut options = Options::default()
        .prelude(flags.prelude)
        .rectypes(flags.rectypes)
        .nolabels(flags.nolabels)
        .nostdlib(flags.nostdlib)
        .nopervasives(flags.nopervasives);
    // `verify` reads the same flags, and must search the same folders in the same order.
    for folder in flags.folders()? {
        options = options.include(folder);
    }
    for module in &flags.open {
        options = options.open(module);
    }
    if let Some(version) = &flags.ocaml_version {
        options = options.ocaml_version(version)?;
    }
    match &flags.system {
        Some(system) => options.system(system),
        None => Ok(options),
    }
}

/// The flags that say where `search` and `index` find OCaml's libraries.
#[derive(clap::Args)]
pub struct LibraryFlags {
    /// A package of findlib's to read, in place of OCaml's standard library; commas separate several
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    package: Vec<String>,
    /// A folder of interfaces that the libraries mention; `+DIR` is within the standard library
    #[arg(short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,
    /// Use the built-in prelude even where OCaml is installed
    #[arg(long)]
    prelude: bool,
    /// Look for OCaml's own library only among the folders that are named
    #[arg(long)]
    nostdlib: bool,
    /// Read interfaces in the language of this release of OCaml, if the installed one is older
    #[arg(long, value_name = "VERSION")]
    ocaml_version: Option<String>,
}

impl LibraryFlags {
    /// The flags as the library takes them.
    pub fn options(&self) -> Result<Options> {
        let mut options = Options::default().prelude(self.prelude).nostdlib(self.nostdlib);
        for folder in &self.include {
            options = options.include(folder);
        }
        if let Some(version) = &self.ocaml_version {
            options = options.ocaml_version(version)?;
        }
        for name in &self.package {
            options = options.package(name)?;
        }
        Ok(options)
    }
}

/// The two types of a question.
#[derive(clap::Args)]
pub struct Types {
    /// A type, `@FILE` for a file that has one, or `-` for standard input
    #[arg(value_name = "A")]
    left: String,
    /// Another type, given in the same ways
    #[arg(value_name = "B")]
    right: String,
}

impl Types {
    /// The text of each type, wherever it is given.
    pub fn texts(&self) -> Result<[String; 2]> {
        Ok([type_text(&self.left)?, type_text(&self.right)?])
    }
}

fn type_text(argument: &str) -> Result<String> {
    match argument.strip_prefix('@') {
        Some(path) => read_text(path),
        None => text_or_standard_input(argument),
    }
}

/// An argument as it stands, or for `-` all of standard input.
pub fn text_or_standard_input(argument: &str) -> Result<String> {
    if argument == STANDARD_STREAM { read_text(argument) } else { Ok(argument.to_owned()) }
}

fn read_text(path: &str) -> Result<String> {
    let source = Source::read(Path::new(path))?;
    Ok(source.text().to_owned())
}
