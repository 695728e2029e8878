//! One file of a project, as a command sees it.

use crate::cli::terminal::printable;
use crate::{Options, Proof, Result, Source};
use std::path::Path;
use typecert_certs::command::Outcome;
use typecert_certs::project::{Compilation, has_interface_file};
use typecert_syntax::lower::Purpose;

/// What a command does to one file.
pub type Job<'a> = dyn Fn(&Member) -> Result<Done> + Sync + 'a;

/// What a command made of one file.
pub struct Done {
    /// The certificate to save, and the source of the file's signature.
    pub proof: Proof,
    /// What to report.
    pub outcome: Outcome,
}

/// A file of a project.
pub struct Member<'a> {
    pub file: &'a Path,
    /// The options under which it sees the others.
    pub options: Options,
    /// How dune had it compiled, in a project that has a build.
    pub compilation: Option<&'a Compilation>,
}

impl Member<'_> {
    pub fn source(&self) -> Result<Source> {
        self.compilation.map_or_else(|| Source::read(self.file), Compilation::source)
    }

    /// Its `.mli`, or else the interface that the compiler inferred, if there is either.
    pub fn claims(&self) -> Result<Option<(Purpose, Source)>> {
        Ok(match self.compilation {
            Some(compilation) if compilation.written_interface.is_some() => {
                Some((Purpose::Interface, compilation.interface()?))
            }
            Some(compilation) => Some((Purpose::Claims, compilation.interface()?)),
            None if has_interface_file(self.file) => {
                Some((Purpose::Interface, Source::read(&self.file.with_extension("mli"))?))
            }
            None => None,
        })
    }

    /// The line that starts the answer about it.
    pub fn heading(&self) -> String {
        let remark = self.compilation.map_or(String::new(), Compilation::remark);
        comment(&format!("{}{remark}", self.file.display()))
    }
}

/// The line that starts the answer about one file of several.
pub fn heading(file: &Path) -> String {
    comment(&file.to_string_lossy())
}

fn comment(text: &str) -> String {
    format!("(* {} *)\n", printable(text))
}
