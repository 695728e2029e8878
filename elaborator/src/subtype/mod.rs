//! Subtyping and equality of recursive types, by the algorithms of Di Cosmo, Pottier and Rémy.

mod certificates;
mod engine;
mod matching;
mod partition;

pub use engine::Engine;

use typecert_kernel::{Certificate, Claim, DeclId, Head, Kind, Relation, TypeId, builtin};
use typecert_syntax::lower::Stated;
use typecert_syntax::{Class, Diagnostic, Result, Tables};

#[derive(Clone, Copy, Debug)]
pub struct Question {
    pub relation: Relation,
    /// Products inside products of the same kind are merged first.
    pub flatten: bool,
    /// How many coercions to certify, at most.
    pub coercions: usize,
}

/// A proof or a refutation, and whether more coercions fit than it has.
pub fn decide(
    Stated { mut tables, mut pair }: Stated,
    question: Question,
) -> Result<(Certificate, bool)> {
    close_order(&mut tables)?;
    if question.flatten {
        [pair.left, pair.right] = flatten(&mut tables, [pair.left, pair.right])?;
    }
    let mut engine = Engine::new(question.relation);
    if question.relation.equal {
        engine.classes =
            Some(partition::classes(&mut tables, question.relation, [pair.left, pair.right])?);
    }
    engine.keeps_alternatives = question.relation.permutes
        || tables
            .program
            .types
            .iter()
            .any(|ty| matches!(ty.head, Head::Tuple { permutes: true, .. }));
    let (root, mut comparisons) = (engine.compare(&mut tables, pair.left, pair.right)?, Vec::new());
    let (roots, more) = match engine.holds(root) {
        true => engine.coercions(&mut tables, root, question.coercions, &mut comparisons)?,
        false => (vec![engine.refutation(root, &mut comparisons)], false),
    };
    for &root in &roots {
        (comparisons[root as usize].left, comparisons[root as usize].right) =
            (pair.left, pair.right);
    }
    let claims = roots
        .into_iter()
        .map(|comparison| Claim::Compared { comparison, names: pair.names.clone() })
        .collect();
    Ok((Certificate { program: tables.program, comparisons, steps: Vec::new(), claims }, more))
}

/// The kernel takes the order of atoms as listed, so the list must be transitive.
fn close_order(tables: &mut Tables) -> Result<()> {
    let (order, given) = (&mut tables.program.order, (builtin::INT, builtin::FLOAT));
    order.insert(given);
    let direct = order.clone();
    let mut pending: Vec<(DeclId, DeclId)> = direct.iter().copied().collect();
    while let Some((below, middle)) = pending.pop() {
        let above = direct
            .range((middle, DeclId(0))..=(middle, DeclId(u32::MAX)))
            .map(|pair| (below, pair.1));
        pending.extend(above.filter(|&pair| order.insert(pair)));
    }
    order.retain(|&pair| pair != given && pair.0 != pair.1);
    match order
        .iter()
        .find(|&&(below, above)| order.contains(&(above, below)) || (above, below) == given)
        .copied()
    {
        None => Ok(()),
        Some(pair) => {
            let [one, other] = [pair.0, pair.1].map(|id| tables.text(tables.declaration(id).name));
            Err(Diagnostic::new(
                Class::Input,
                format!(
                    "the order of atoms has a cycle: `{one}` and `{other}` are each below the other"
                ),
            ))
        }
    }
}

/// The most components in a flattened product. One that contains itself would have no end.
const MAX_WIDTH: usize = 100_000;

fn flatten(tables: &mut Tables, types: [TypeId; 2]) -> Result<[TypeId; 2]> {
    let (mut endless, old) = (false, tables.program.declarations.clone());
    let mut flat = |tables: &mut Tables, ty: TypeId| {
        let ty = tables.expanded(ty);
        tables.rebuild(ty, &mut |tables, head, args, _| {
            if !matches!(head, Head::Product | Head::Tuple { .. }) {
                return tables.ty(head, args);
            }
            let (mut components, mut pending, mut seen) =
                (Vec::new(), Vec::from_iter(args.iter().rev().map(|&arg| (arg, 0))), Vec::new());
            while let Some((part, depth)) = pending.pop().filter(|_| !endless) {
                let inner = tables.normal(part);
                seen.truncate(depth);
                endless =
                    seen.contains(&inner) || components.len() + pending.len() + depth > MAX_WIDTH;
                seen.push(inner);
                match tables.node(inner) {
                    node if node.head == head => {
                        pending.extend(node.args.iter().rev().map(|&arg| (arg, depth + 1)))
                    }
                    _ => components.push(part),
                }
            }
            tables.ty(head, &components)
        })
    };
    let bodies: Vec<Option<TypeId>> = old
        .iter()
        .map(|declaration| {
            declaration.manifest.map(|body| {
                if declaration.kind == Kind::Equation { flat(tables, body) } else { body }
            })
        })
        .collect();
    let types = types.map(|ty| flat(tables, ty));
    tables
        .program
        .declarations
        .iter_mut()
        .zip(bodies)
        .for_each(|(declaration, body)| declaration.manifest = body);
    match endless {
        false => Ok(types),
        true => Err(Diagnostic::new(
            Class::Input,
            format!(
                "a product cannot be flattened: it contains itself, or more than {MAX_WIDTH} components"
            ),
        )),
    }
}
