//! What the printer needs of a table of types.

use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::Hash;
use typecert_kernel::{Head, Name, Program, Theorem, Ty, Type, TypeId};

/// A table of shared types: those that a certificate writes, or those that the kernel computed.
pub trait TypeTable {
    /// The index of a type in this table.
    type Id: Copy + Eq + Hash;

    /// A type's head and arguments.
    fn node(&self, id: Self::Id) -> Type<'_, Self::Id>;

    /// How to call a type that needs a name because it contains itself.
    fn cycle(&self, _: Self::Id) -> Option<Cycle> {
        None
    }
}

/// A type that contains itself.
#[derive(Clone, Copy)]
pub struct Cycle {
    /// Tells it from the other such types of its table.
    pub number: usize,
    /// The name that the source gave its variable, if any.
    pub hint: Option<Name>,
}

impl TypeTable for Program {
    type Id = TypeId;

    fn node(&self, id: TypeId) -> Type<'_> {
        self.ty(id)
    }
}

impl TypeTable for Theorem {
    type Id = Ty;

    fn node(&self, id: Ty) -> Type<'_, Ty> {
        self.ty(id)
    }
}

/// The variables that are written more than once when a type is.
pub(super) fn repeated_variables<Table: TypeTable>(
    table: &Table,
    root: Table::Id,
) -> FxHashSet<Head> {
    let mut visits: FxHashMap<Table::Id, u8> = FxHashMap::default();
    let mut seen = FxHashSet::default();
    let mut repeated = FxHashSet::default();
    let mut pending = vec![root];
    while let Some(ty) = pending.pop() {
        let node = table.node(ty);
        if is_variable(node.head) && !seen.insert(node.head) {
            repeated.insert(node.head);
        }
        let count = visits.entry(ty).or_default();
        *count = count.saturating_add(1);
        match (*count, node.row_variable()) {
            // The second time, a row is only its name.
            (2, Some(variable)) => pending.push(variable),
            (1 | 2, _) => pending.extend(node.args),
            _ => {}
        }
    }
    repeated
}

pub(super) fn is_variable(head: Head) -> bool {
    matches!(head, Head::Var(_) | Head::Named(_) | Head::Bound(_) | Head::Weak(_))
}
