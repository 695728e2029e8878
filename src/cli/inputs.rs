//! The arguments by which several commands are told what to read.

use crate::{Class, Diagnostic, Options, Result, Source};
use std::path::Path;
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
    match &flags.system {
        Some(system) => options.system(system),
        None => Ok(options),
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
