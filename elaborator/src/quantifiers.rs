//! Opens the quantifiers of a table's types, by putting types for their bound variables.

use rustc_hash::FxHashMap;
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

/// Makes free variables of a type's outer quantifiers. `names` has the name of each level. A
/// quantifier takes the level that has its name, which it hides in this type, or else adds one.
pub fn unquantify(tables: &mut Tables, mut ty: TypeId, names: &mut Vec<Name>) -> TypeId {
    let mut levels: FxHashMap<Name, u32> = names.iter().copied().zip(0..).collect();
    let mut variables = Vec::new();
    while let Head::Forall(name) = tables.node(ty).head {
        ty = tables.node(ty).args[0];
        let next = next_id(names);
        let level = *levels.entry(name).or_insert(next);
        if level == next {
            names.push(name);
        }
        variables.push(tables.ty(Head::Var(level), &[]));
    }
    instantiate(tables, ty, &variables)
}
