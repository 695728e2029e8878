//! A theorem as a module, and the parts of a path.

use std::path::{Path, PathBuf};
use typecert_kernel::{Program, System, Theorem};

/// In version 1, what the names of the standard library's members start with.
pub(super) const STANDARD: &str = "Stdlib";

/// A theorem to be linked with others.
pub struct Unit<'a> {
    /// Its certificate's file.
    pub path: &'a Path,
    /// The name of the module that it speaks for, such as `A` or `Lib__A`.
    pub module: String,
    /// What the kernel has accepted.
    pub theorem: Theorem,
    /// Where it stands in its project, if it was tied to one. That then says what names mean.
    pub standing: Option<Standing<'a>>,
}

/// Gives the interface that a module's name leads to, if that is known.
type Finder<'a> = dyn Fn(&str) -> Option<PathBuf> + 'a;

/// What a project says of one of its files.
pub struct Standing<'a> {
    /// What `finds` gives to those that mean this file.
    pub identity: PathBuf,
    /// What its own names mean.
    pub finds: Box<Finder<'a>>,
}

impl Unit<'_> {
    pub(super) fn program(&self) -> &Program {
        &self.theorem.certificate().program
    }

    /// Whether it can be a user or a provider at all.
    pub(super) fn is_linkable(&self) -> bool {
        let program = self.program();
        // What is proved by another system's rules need not hold in OCaml.
        if program.system != System::Ocaml {
            return false;
        }
        // An order of atoms is an assumption that linking would lose sight of.
        program.order.is_empty()
    }
}

/// The module with which a path starts.
pub(super) fn first_module(path: &str) -> &str {
    path.split(['.', '(', ')']).next().unwrap_or(path)
}

/// The module with which each argument of a functor starts in a path: `M` in `Set.Make(M.Key).t`.
pub(super) fn argument_modules(path: &str) -> impl Iterator<Item = &str> {
    path.split('(').skip(1).map(first_module)
}
