//! The order that a question may give to its atoms: the named types with no arguments.

use typecert_kernel::{DeclId, builtin};
use typecert_syntax::{Class, Diagnostic, Result, Tables};

/// The kernel knows that `int` is below `float` without its being listed.
const BUILT_IN: (DeclId, DeclId) = (builtin::INT, builtin::FLOAT);

/// Makes the order transitive, since the kernel takes it as listed, and refuses one with a cycle.
pub(super) fn close_order(tables: &mut Tables) -> Result<()> {
    let order = &mut tables.program.order;
    order.insert(BUILT_IN);
    let direct = order.clone();
    let mut pending: Vec<(DeclId, DeclId)> = direct.iter().copied().collect();
    while let Some((below, middle)) = pending.pop() {
        for &(_, above) in direct.range((middle, DeclId(0))..=(middle, DeclId(u32::MAX))) {
            if order.insert((below, above)) {
                pending.push((below, above));
            }
        }
    }
    order.retain(|&(below, above)| (below, above) != BUILT_IN && below != above);
    refuse_cycle(tables)
}

/// In a transitive order, a cycle shows as two atoms that are each below the other.
fn refuse_cycle(tables: &Tables) -> Result<()> {
    let order = &tables.program.order;
    for &(below, above) in order {
        let converse = (above, below);
        if order.contains(&converse) || converse == BUILT_IN {
            let below = tables.text(tables.declaration(below).name);
            let above = tables.text(tables.declaration(above).name);
            let message = format!(
                "the order of atoms has a cycle: `{below}` and `{above}` are each below the other"
            );
            return Err(Diagnostic::new(Class::Input, message));
        }
    }
    Ok(())
}
