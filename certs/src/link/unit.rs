//! A theorem as a module, and the names by which it knows other modules' things.

use std::path::Path;
use typecert_kernel::{Export, Program, System, Theorem};
use typecert_syntax::module_name;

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

    /// The name of each type, exception and value that it assumes.
    pub(super) fn assumed_names(&self) -> impl Iterator<Item = &str> {
        let program = self.program();
        let assumed = program.declarations.iter().filter(|declaration| declaration.assumed);
        let types = assumed.map(|declaration| declaration.name);
        let values = program.assumptions.iter().map(|assumption| assumption.name);
        types.chain(values).map(|name| program.names[name.index()].as_str())
    }

    /// An outside type's name as other files know it. A functor's argument may be a module of this
    /// file: what `a.ml` calls `Set.Make(M).t`, others call `Set.Make(A.M).t`.
    pub(super) fn global_name(&self, name: &str) -> String {
        let mut global = String::new();
        for (position, path) in name.split_inclusive('(').enumerate() {
            let is_argument = position > 0;
            if is_argument && self.exports_module(first_module(path)) {
                global.push_str(&self.module());
                global.push('.');
            }
            global.push_str(path);
        }
        global
    }

    fn exports_module(&self, module: &str) -> bool {
        let program = self.program();
        program.exports.iter().any(|export| match export {
            Export::Module { name, .. } => program.names[name.index()] == module,
            _ => false,
        })
    }
}

/// The module with which a path starts.
pub(super) fn first_module(path: &str) -> &str {
    path.split(['.', '(', ')']).next().unwrap_or(path)
}
