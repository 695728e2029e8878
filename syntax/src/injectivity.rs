//! Which arguments a type determines, as the kernel will find. Inference learns from a GADT's pattern
//! only what the kernel does.

use rustc_hash::FxHashSet;
use typecert_kernel::{DeclId, Head, Presence, Program, TypeId};

/// The parameters that are being asked about, by declaration and position. They count as undetermined.
type Asked = FxHashSet<(DeclId, usize)>;

/// Whether two equal types with this head have equal arguments at a position.
pub fn is_injective(program: &Program, head: Head, position: usize) -> bool {
    injective(program, head, position, &mut Asked::default())
}

/// Whether a parameter follows from the arguments that the source gives its type. Under
/// `constraint 'a = 'b M.t`, the parameter `'b` does not.
pub fn follows_from_constraints(program: &Program, id: DeclId, position: usize) -> bool {
    follows(program, id, position, &mut Asked::default())
}

fn injective(program: &Program, head: Head, position: usize, asked: &mut Asked) -> bool {
    let Head::Con(id) = head else { return head.presence() == Presence::Present };
    let is_rigid = !program.may_be_its_argument(head) || program.is_marked_injective(id, position);
    is_rigid && follows(program, id, position, asked)
}

fn follows(program: &Program, id: DeclId, position: usize, asked: &mut Asked) -> bool {
    let constraints = &program.declarations[id.index()].constraints;
    constraints.is_empty() || is_determined(program, constraints, (id, position), asked)
}

/// Whether a declaration's parameter occurs in some of its types with only injective heads above it.
fn is_determined(
    program: &Program,
    roots: &[TypeId],
    parameter: (DeclId, usize),
    asked: &mut Asked,
) -> bool {
    if !asked.insert(parameter) {
        return false;
    }
    let mut seen = FxHashSet::default();
    let mut pending = roots.to_vec();
    while let Some(ty) = pending.pop() {
        let node = program.ty(ty);
        if matches!(node.head, Head::Var(level) if level as usize == parameter.1) {
            asked.remove(&parameter);
            return true;
        }
        if !seen.insert(ty) {
            continue;
        }
        for (position, &argument) in node.args.iter().enumerate() {
            let leads_on = crate::deeper(|| match node.head {
                Head::Con(inner)
                    if let Some(body) = program.declarations[inner.index()].manifest =>
                {
                    is_determined(program, &[body], (inner, position), asked)
                }
                head => injective(program, head, position, asked),
            });
            pending.extend(leads_on.then_some(argument));
        }
    }
    false
}
