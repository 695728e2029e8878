//! Which modules a type depends on.

use typecert_kernel::{DeclId, Home, Location, ModuleId, Program};

/// Whether a type's name goes through a module that `is_sought`. The path `F(X).t` goes through
/// both `F` and `X`.
pub(crate) fn depends_on(
    program: &Program,
    id: DeclId,
    is_sought: impl Fn(ModuleId) -> bool,
) -> bool {
    let mut pending = Vec::from_iter(owner(program, id));
    while let Some(module) = pending.pop() {
        if is_sought(module) {
            return true;
        }
        match program.module(module).location {
            Location::Part { parent, .. } => pending.push(parent),
            Location::Applied { functor, argument } => pending.extend([functor, argument]),
            Location::Top | Location::File { .. } => {}
        }
    }
    false
}

/// The module in which a type is declared. That of a package is where its module type is.
pub(crate) fn owner(program: &Program, id: DeclId) -> Option<ModuleId> {
    match *program.declarations[id.index()].home.as_ref()? {
        Home::Member { module, .. } => Some(module),
        Home::Inline(variant) => owner(program, variant),
        Home::Package { signature, .. } => program.parent(signature),
    }
}
