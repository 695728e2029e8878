//! Paterson and Wegman's linear algorithm. A class is finished only after the classes of all its
//! members' parents, so it is complete when it is reached, and needs no union-find.

use super::problem::{Action, Failure, Problem, Unifier};
use std::mem::take;
use typecert_kernel::TypeId;
use typecert_syntax::deeper;

/// What the walk knows of one type.
#[derive(Clone, Default)]
struct Node {
    /// The structures of which it is an argument.
    parents: Vec<TypeId>,
    /// The nodes that it is known to equal.
    links: Vec<TypeId>,
    /// The node from which its class is being collected.
    root: Option<TypeId>,
    is_finished: bool,
}

struct Walk<'walk, 'a> {
    problem: &'walk mut Problem<'a>,
    /// By position in the table of types.
    nodes: Vec<Node>,
    /// The finished classes, each before those of its arguments.
    classes: Vec<Vec<TypeId>>,
}

/// A most general unifier of two types.
pub(super) fn unify(
    problem: &mut Problem,
    left: TypeId,
    right: TypeId,
) -> Result<Unifier, Failure> {
    let mut parts = [problem.tables.parts(left), problem.tables.parts(right)].concat();
    parts.sort_unstable();
    parts.dedup();
    let mut nodes = vec![Node::default(); left.max(right).index() + 1];
    for &parent in &parts {
        for argument in problem.tables.node(parent).args {
            nodes[argument.index()].parents.push(parent);
        }
    }

    // Structures go first, so that a class with a structure has one for its root. Among them,
    // parents go first: they come later in the table than their arguments.
    parts.reverse();
    let (variables, structures): (Vec<TypeId>, Vec<TypeId>) =
        parts.into_iter().partition(|&node| problem.is_variable(node));
    let mut walk = Walk { problem, nodes, classes: Vec::new() };
    walk.link(left, right);
    for node in structures.into_iter().chain(variables) {
        walk.finish(node, node)?;
    }
    Ok(walk.problem.unifier(walk.classes))
}

impl Walk<'_, '_> {
    /// Records that two nodes must be equal.
    fn link(&mut self, left: TypeId, right: TypeId) {
        self.nodes[left.index()].links.push(right);
        self.nodes[right.index()].links.push(left);
    }

    /// Collects the class of `root`. `waiting` is the argument of it that needs this done first.
    fn finish(&mut self, root: TypeId, waiting: TypeId) -> Result<(), Failure> {
        let node = &mut self.nodes[root.index()];
        if node.is_finished {
            return Ok(());
        }
        if node.root.is_some() {
            // The class is still being collected, so it is waiting for itself.
            return Err(Failure::Cycle { part: waiting, whole: root });
        }
        node.root = Some(root);

        let mut class = Vec::new();
        let mut pending = vec![root];
        while let Some(member) = pending.pop() {
            for parent in take(&mut self.nodes[member.index()].parents) {
                deeper(|| self.finish(parent, member))?;
            }
            self.follow_links(member, root, &mut pending)?;
            if member != root {
                self.equate(member, root)?;
            }
            class.push(member);
        }
        for member in &class {
            self.nodes[member.index()].is_finished = true;
        }
        self.classes.push(class);
        Ok(())
    }

    /// Brings the nodes that equal `member` into the class of `root`. New ones join `pending`.
    fn follow_links(
        &mut self,
        member: TypeId,
        root: TypeId,
        pending: &mut Vec<TypeId>,
    ) -> Result<(), Failure> {
        for linked in take(&mut self.nodes[member.index()].links) {
            match self.nodes[linked.index()].root.replace(root) {
                None => pending.push(linked),
                Some(earlier_root) if earlier_root == root => {}
                // That class is waiting for this one, which lies above it and yet must equal it.
                Some(earlier_root) => {
                    return Err(Failure::Cycle { part: linked, whole: earlier_root });
                }
            }
        }
        Ok(())
    }

    /// Makes a member equal to its root. For a structure, that passes on to the arguments.
    fn equate(&mut self, member: TypeId, root: TypeId) -> Result<(), Failure> {
        if self.problem.is_variable(member) {
            self.problem.note(Action::Merge, member, root);
            return Ok(());
        }
        for equation in self.problem.decompose(root, member)? {
            self.link(equation.left, equation.right);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::unify::Algorithm::PatersonWegman;
    use crate::unify::testing::{answer, cycle, trace};

    #[test]
    fn equal_types_need_no_work() {
        assert_eq!(answer(PatersonWegman, "'a list", "'a list"), "");
        assert_eq!(trace(PatersonWegman, "'a list", "'a list"), [""; 0]);
    }

    #[test]
    fn two_variables_make_a_class_with_no_structure() {
        assert_eq!(answer(PatersonWegman, "'a", "'b"), "'a := 'b");
    }

    #[test]
    fn a_class_goes_by_its_last_variable() {
        assert_eq!(
            answer(PatersonWegman, "'a * 'b * 'c", "'b * 'c * int"),
            "'a := 'c; 'b := 'c; 'c := int"
        );
    }

    #[test]
    fn a_binding_comes_before_those_of_its_variables() {
        assert_eq!(answer(PatersonWegman, "'a * 'b", "int * 'a list"), "'b := 'a list; 'a := int");
    }

    #[test]
    fn parents_are_finished_before_their_arguments() {
        assert_eq!(
            trace(PatersonWegman, "'a * 'a list", "int * 'b"),
            [
                "decompose int * 'b  with  'a * 'a list",
                "merge     'b  with  'a list",
                "merge     'a  with  int",
            ]
        );
    }

    #[test]
    fn heads_and_widths_clash() {
        assert_eq!(
            answer(PatersonWegman, "'a * 'a", "int list * int option"),
            "`int option` clashes with `int list`"
        );
        assert_eq!(
            answer(PatersonWegman, "'a * 'b", "'a * 'b * 'c"),
            "`'a * 'b * 'c` clashes with `'a * 'b`"
        );
    }

    #[test]
    fn a_class_that_waits_for_itself_is_a_cycle() {
        assert_eq!(answer(PatersonWegman, "'a", "'a list"), cycle("'a", "'a list"));
    }

    #[test]
    fn a_cycle_may_pass_through_two_classes() {
        assert_eq!(
            answer(PatersonWegman, "'a * 'b", "'b list * 'a option"),
            cycle("'a", "'a option")
        );
    }
}
