//! Which modules a type depends on.

use typecert_kernel::{DeclId, Home, Location, ModuleId, Program, Shape};
use typecert_syntax::chains::models;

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

/// Whether a type is of some `F(N)`, where the module around `N` only has the types of another.
///
/// That happens if a module has a type `F(M).t` of its own members, and is passed through a functor.
/// OCaml then moves the path along to `N`. The kernel keeps it, since `F(M)` and `F(N)` may differ.
pub(crate) fn is_of_renamed_argument(program: &Program, id: DeclId) -> bool {
    depends_on(program, id, |module| match program.module(module).location {
        Location::Applied { argument, .. } => {
            let Some(around) = program.parent(argument) else { return false };
            models(program, around)
                .any(|model| matches!(program.module(model).shape, Shape::Strengthened(_)))
        }
        _ => false,
    })
}
