//! Merges products into the products that hold them, so that `a * (b * c)` becomes `a * b * c`.

use typecert_kernel::{Head, Kind, Pair, TypeId};
use typecert_syntax::{Class, Diagnostic, Result, Tables};

/// The most components in a flattened product. One that contains itself would have no end.
const MAX_WIDTH: usize = 100_000;

#[derive(Default)]
struct Flattener {
    /// Some product contains itself or is too wide, so the types made since then mean nothing.
    has_failed: bool,
}

/// A component that has yet to be looked at.
struct Component {
    ty: TypeId,
    /// How many merged products lie between it and the one being flattened.
    depth: usize,
}

/// Flattens two types, and the equations that define recursive types.
pub(super) fn flatten(tables: &mut Tables, pair: &mut Pair) -> Result<()> {
    let mut flattener = Flattener::default();
    // The equations mention one another, so none is replaced until every type has been flattened.
    let mut flat_bodies = Vec::new();
    for index in 0..tables.program.declarations.len() {
        let declaration = &tables.program.declarations[index];
        if declaration.kind == Kind::Equation
            && let Some(body) = declaration.manifest
        {
            flat_bodies.push((index, flattener.flat(tables, body)));
        }
    }
    pair.left = flattener.flat(tables, pair.left);
    pair.right = flattener.flat(tables, pair.right);
    for (index, body) in flat_bodies {
        tables.program.declarations[index].manifest = Some(body);
    }
    if flattener.has_failed {
        let message = format!(
            "a product cannot be flattened: it contains itself, or more than {MAX_WIDTH} components"
        );
        return Err(Diagnostic::new(Class::Input, message));
    }
    Ok(())
}

impl Flattener {
    fn flat(&mut self, tables: &mut Tables, ty: TypeId) -> TypeId {
        let ty = tables.expanded(ty);
        tables.rebuild(ty, &mut |tables, head, arguments, _| {
            if !matches!(head, Head::Product | Head::Tuple { .. }) {
                return tables.ty(head, arguments);
            }
            let components = self.components(tables, head, arguments);
            tables.ty(head, &components)
        })
    }

    /// A product's arguments, with each that unfolds to the same `head` replaced by its components.
    fn components(&mut self, tables: &mut Tables, head: Head, arguments: &[TypeId]) -> Vec<TypeId> {
        let mut components = Vec::new();
        let mut pending: Vec<Component> =
            arguments.iter().rev().map(|&ty| Component { ty, depth: 0 }).collect();
        // The merged products that surround the component in hand.
        let mut path = Vec::new();
        while !self.has_failed
            && let Some(Component { ty, depth }) = pending.pop()
        {
            let unfolded = tables.normal(ty);
            path.truncate(depth);
            if path.contains(&unfolded) || components.len() + pending.len() + depth > MAX_WIDTH {
                self.has_failed = true;
            }
            path.push(unfolded);
            let node = tables.node(unfolded);
            if node.head == head {
                let depth = depth + 1;
                pending.extend(node.args.iter().rev().map(|&ty| Component { ty, depth }));
            } else {
                components.push(ty);
            }
        }
        components
    }
}
