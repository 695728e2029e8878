//! Huet's algorithm: union-find makes classes of equal nodes, and one search for a cycle follows.

use super::{Failure, Problem, Unifier};
use typecert_kernel::TypeId;

struct Classes {
    parent: Vec<TypeId>,
    size: Vec<u32>,
    /// For each root, a member that is no variable if there is one.
    structure: Vec<TypeId>,
}

impl Classes {
    fn find(&mut self, mut node: TypeId) -> TypeId {
        while self.parent[node.index()] != node {
            self.parent[node.index()] = self.parent[self.parent[node.index()].index()];
            node = self.parent[node.index()];
        }
        node
    }
}

pub(super) fn unify(
    problem: &mut Problem,
    left: TypeId,
    right: TypeId,
) -> Result<Unifier, Failure> {
    let nodes: Vec<TypeId> = (0..=left.max(right).0).map(TypeId).collect();
    let (mut classes, mut pending) = (
        Classes { parent: nodes.clone(), size: vec![1; nodes.len()], structure: nodes.clone() },
        vec![(left, right)],
    );
    while let Some((one, other)) = pending.pop() {
        let (mut large, mut small) = (classes.find(one), classes.find(other));
        if large == small {
            continue;
        }
        let (one, other) = (classes.structure[large.index()], classes.structure[small.index()]);
        match (problem.level(one), problem.level(other)) {
            (None, None) => pending.extend(problem.arguments(one, other)?.into_iter().rev()),
            _ => problem.note("merge", one, other),
        }
        if classes.size[large.index()] < classes.size[small.index()] {
            std::mem::swap(&mut large, &mut small);
        }
        classes.parent[small.index()] = large;
        classes.size[large.index()] += classes.size[small.index()];
        classes.structure[large.index()] = if problem.level(one).is_some() { other } else { one };
    }
    let mut members = vec![Vec::new(); nodes.len()];
    nodes.iter().for_each(|&node| members[classes.find(node).index()].push(node));
    // For each class that has been entered, whether it is still on the path.
    let (mut entered, mut finished, mut path) =
        (vec![None; nodes.len()], Vec::new(), vec![(left, false)]);
    while let Some((node, is_done)) = path.pop() {
        let class = classes.find(node).index();
        match entered[class] {
            _ if is_done => {
                entered[class] = Some(false);
                finished.push(std::mem::take(&mut members[class]));
            }
            Some(true) => {
                return Err(Failure::Cycle(
                    members[class]
                        .iter()
                        .copied()
                        .find(|&own| problem.level(own).is_some())
                        .unwrap_or(node),
                    classes.structure[class],
                ));
            }
            Some(false) => {}
            None => {
                entered[class] = Some(true);
                path.push((node, true));
                path.extend(
                    problem
                        .tables
                        .node(classes.structure[class])
                        .args
                        .iter()
                        .map(|&arg| (arg, false)),
                );
            }
        }
    }
    finished.reverse();
    Ok(problem.unifier(finished))
}
