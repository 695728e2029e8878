//! Paterson and Wegman's linear algorithm. A class is finished only after the classes of all its
//! members' parents, so it is complete when it is reached, and needs no union-find.

use super::{Failure, Problem, Unifier};
use typecert_kernel::TypeId;
use typecert_syntax::deeper;

#[derive(Clone, Default)]
struct Node {
    parents: Vec<TypeId>,
    /// The nodes that it is known to equal.
    links: Vec<TypeId>,
    /// The node from which its class is being collected.
    root: Option<TypeId>,
    is_finished: bool,
}

struct Walk<'p, 'a> {
    problem: &'p mut Problem<'a>,
    nodes: Vec<Node>,
    classes: Vec<Vec<TypeId>>,
}

pub(super) fn unify(
    problem: &mut Problem,
    left: TypeId,
    right: TypeId,
) -> Result<Unifier, Failure> {
    let mut all = [problem.tables.parts(left), problem.tables.parts(right)].concat();
    all.sort_unstable();
    all.dedup();
    let mut nodes = vec![Node::default(); left.max(right).index() + 1];
    all.iter().for_each(|&parent| {
        problem
            .tables
            .node(parent)
            .args
            .iter()
            .for_each(|arg| nodes[arg.index()].parents.push(parent))
    });
    // Classes with structure are started from it, and parents, which come later in the table, first.
    all.reverse();
    let (structures, variables): (Vec<TypeId>, Vec<TypeId>) =
        all.into_iter().partition(|&node| problem.level(node).is_none());
    let mut walk = Walk { problem, nodes, classes: Vec::new() };
    walk.link(left, right);
    structures.into_iter().chain(variables).try_for_each(|node| walk.finish(node, node))?;
    Ok(walk.problem.unifier(walk.classes))
}

impl Walk<'_, '_> {
    fn link(&mut self, one: TypeId, other: TypeId) {
        self.nodes[one.index()].links.push(other);
        self.nodes[other.index()].links.push(one);
    }

    /// `below` is the node that is waiting for this one.
    fn finish(&mut self, root: TypeId, below: TypeId) -> Result<(), Failure> {
        match self.nodes[root.index()] {
            Node { is_finished: true, .. } => return Ok(()),
            Node { root: Some(_), .. } => return Err(Failure::Cycle(below, root)),
            _ => self.nodes[root.index()].root = Some(root),
        }
        let (mut class, mut pending) = (Vec::new(), vec![root]);
        while let Some(member) = pending.pop() {
            for parent in std::mem::take(&mut self.nodes[member.index()].parents) {
                deeper(|| self.finish(parent, member))?;
            }
            for linked in std::mem::take(&mut self.nodes[member.index()].links) {
                match self.nodes[linked.index()].root.replace(root) {
                    None => pending.push(linked),
                    Some(other) if other != root => return Err(Failure::Cycle(linked, other)),
                    Some(_) => {}
                }
            }
            match self.problem.level(member) {
                _ if member == root => {}
                None => self
                    .problem
                    .arguments(root, member)?
                    .into_iter()
                    .for_each(|(one, other)| self.link(one, other)),
                Some(_) => self.problem.note("merge", member, root),
            }
            class.push(member);
        }
        class.iter().for_each(|member| self.nodes[member.index()].is_finished = true);
        self.classes.push(class);
        Ok(())
    }
}
