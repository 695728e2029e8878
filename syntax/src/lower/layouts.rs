//! Which types OCaml knows to have no pointers among their values.

use super::storage::{Storage, Stored};
use crate::release::{Feature, Release};
use rustc_hash::FxHashSet;
use typecert_kernel::{
    DeclId, Declaration, Head, Immediacy, Kind, Layout, Program, RowKind, builtin,
};

/// Where a type's values are no pointers, whatever its arguments are.
pub fn immediacy(program: &Program, mut id: DeclId, release: Release) -> Immediacy {
    let mut seen = FxHashSet::default();
    while seen.insert(id) {
        let declaration = &program.declarations[id.index()];
        if matches!(id, builtin::INT | builtin::CHAR | builtin::UNIT) {
            return Immediacy::Always;
        }
        id = match (declaration.kind, declaration.manifest) {
            (Kind::Variant | Kind::Record, _) if program.layout(id) == Layout::Unboxed => {
                let Stored::As(inner) = Storage::default().stored(program, id) else { break };
                inner
            }
            (Kind::Variant, _) if is_enumeration(declaration, release) => return Immediacy::Always,
            (Kind::Abstract, None) => return program.marked_immediacy(id),
            // OCaml looks at the head alone, so `int same` is not known to be immediate.
            (Kind::Abstract, Some(manifest)) => {
                let node = program.ty(manifest);
                match node.head {
                    Head::Con(head) => head,
                    Head::Row(RowKind::Exact | RowKind::AtMost)
                        if node.fields().iter().all(|&tag| program.ty(tag).args.is_empty()) =>
                    {
                        return Immediacy::Always;
                    }
                    _ => break,
                }
            }
            _ => break,
        };
    }
    Immediacy::Unknown
}

/// Whether no constructor of a variant has an argument. Older releases also want it to have some.
fn is_enumeration(variant: &Declaration, release: Release) -> bool {
    let are_constant = variant.components.iter().all(|constructor| constructor.types.is_empty());
    are_constant && (!variant.components.is_empty() || release.has(Feature::ImmediateEmptyTypes))
}
