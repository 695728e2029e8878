//! A theorem as a module, and the parts of a path.

use std::path::Path;
use typecert_kernel::{Program, System, Theorem};
use typecert_syntax::module_name;

/// In version 1, what the names of the standard library's members start with.
pub(super) const STANDARD: &str = "Stdlib";

/// A theorem to be linked with others.
pub struct Unit<'a> {
    /// Its certificate's file, whose name says which module it speaks for.
    pub path: &'a Path,
    /// What the kernel has accepted.
    pub theorem: Theorem,
}

impl Unit<'_> {
    pub(super) fn program(&self) -> &Program {
        &self.theorem.certificate().program
    }

    /// The name of the module that it speaks for.
    pub(super) fn module(&self) -> String {
        module_name(self.path)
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
