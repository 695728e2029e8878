//! Opens the quantifiers of a table's types, by putting types for their bound variables.

use typecert_kernel::{Head, Name, TypeId};
use typecert_syntax::{Tables, next_id};

/// Puts closed types for the variables of the binders around `body`, the outermost first.
pub fn instantiate(tables: &mut Tables, body: TypeId, args: &[TypeId]) -> TypeId {
    tables.rebuild(body, &mut |tables, head, parts, binders| match head {
        Head::Bound(index) if index >= binders => {
            let from_innermost = (index - binders) as usize;
            args[args.len() - 1 - from_innermost]
        }
        _ => tables.ty(head, parts),
    })
}

/// A type's leading quantifiers replaced by new variables, whose names are added to `names`.
pub fn unquantify(tables: &mut Tables, mut ty: TypeId, names: &mut Vec<Name>) -> TypeId {
    let mut variables = Vec::new();
    while let Head::Forall(name) = tables.node(ty).head {
        ty = tables.node(ty).args[0];
        variables.push(tables.ty(Head::Var(next_id(names)), &[]));
        names.push(name);
    }
    instantiate(tables, ty, &variables)
}
