//! Huet's algorithm: union-find makes classes of equal nodes, and one search for a cycle follows.

use super::problem::{Action, Equation, Failure, Problem, Unifier};
use typecert_kernel::TypeId;

/// A union-find over the first entries of the table of types. A class is known by its root.
struct Classes {
    /// For each node, one that is nearer the root. A root is its own parent.
    parent: Vec<TypeId>,
    /// For each root, how many members its class has.
    size: Vec<u32>,
    /// For each root, a member that is no variable if there is one.
    structure: Vec<TypeId>,
}

/// How far the search for a cycle has come with a class.
#[derive(Clone, Copy)]
enum Progress {
    Unseen,
    OnPath,
    Finished,
}

/// What that search has yet to do with the class of a node.
enum Task {
    Enter(TypeId),
    Leave(TypeId),
}

/// A most general unifier of two types.
pub(super) fn unify(
    problem: &mut Problem,
    left: TypeId,
    right: TypeId,
) -> Result<Unifier, Failure> {
    // A type's parts come before it in the table.
    let mut classes = Classes::up_to(left.max(right));
    merge(problem, &mut classes, Equation { left, right })?;
    let ordered = from_the_top(problem, &mut classes, left)?;
    Ok(problem.unifier(ordered))
}

/// Merges the classes of the two sides, and all others that must be equal as a result.
fn merge(problem: &mut Problem, classes: &mut Classes, equation: Equation) -> Result<(), Failure> {
    let mut pending = vec![equation];
    while let Some(equation) = pending.pop() {
        let left_root = classes.find(equation.left);
        let right_root = classes.find(equation.right);
        if left_root == right_root {
            continue;
        }
        let left = classes.structure[left_root.index()];
        let right = classes.structure[right_root.index()];
        if problem.is_variable(left) || problem.is_variable(right) {
            problem.note(Action::Merge, left, right);
        } else {
            let equations = problem.decompose(left, right)?;
            pending.extend(equations.into_iter().rev());
        }
        let structure = if problem.is_variable(left) { right } else { left };
        classes.union(left_root, right_root, structure);
    }
    Ok(())
}

/// The classes that `top` reaches, each before those of its arguments. Only a cycle prevents that.
fn from_the_top(
    problem: &Problem,
    classes: &mut Classes,
    top: TypeId,
) -> Result<Vec<Vec<TypeId>>, Failure> {
    let mut members = classes.members();
    let mut progress = vec![Progress::Unseen; members.len()];
    let mut finished = Vec::new();
    let mut tasks = vec![Task::Enter(top)];
    while let Some(task) = tasks.pop() {
        let (Task::Enter(node) | Task::Leave(node)) = task;
        let class = classes.find(node).index();
        let structure = classes.structure[class];
        match (task, progress[class]) {
            (Task::Enter(_), Progress::Unseen) => {
                progress[class] = Progress::OnPath;
                tasks.push(Task::Leave(node));
                let arguments = problem.tables.node(structure).args;
                tasks.extend(arguments.iter().copied().map(Task::Enter));
            }
            (Task::Enter(_), Progress::OnPath) => {
                let variable = members[class].iter().find(|&&member| problem.is_variable(member));
                let part = variable.copied().unwrap_or(node);
                return Err(Failure::Cycle { part, whole: structure });
            }
            (Task::Enter(_), Progress::Finished) => {}
            (Task::Leave(_), _) => {
                progress[class] = Progress::Finished;
                finished.push(std::mem::take(&mut members[class]));
            }
        }
    }
    finished.reverse();
    Ok(finished)
}

impl Classes {
    /// A class for each node up to `last`, which is included.
    fn up_to(last: TypeId) -> Classes {
        let nodes: Vec<TypeId> = (0..=last.0).map(TypeId).collect();
        Classes { parent: nodes.clone(), size: vec![1; nodes.len()], structure: nodes }
    }

    /// The root of a node's class. The path to it is halved on the way.
    fn find(&mut self, mut node: TypeId) -> TypeId {
        while self.parent[node.index()] != node {
            let parent = self.parent[node.index()];
            let grandparent = self.parent[parent.index()];
            self.parent[node.index()] = grandparent;
            node = grandparent;
        }
        node
    }

    /// Joins the classes of two different roots, under the root of the larger.
    fn union(&mut self, left: TypeId, right: TypeId, structure: TypeId) {
        let right_is_larger = self.size[left.index()] < self.size[right.index()];
        let (large, small) = if right_is_larger { (right, left) } else { (left, right) };
        self.parent[small.index()] = large;
        self.size[large.index()] += self.size[small.index()];
        self.structure[large.index()] = structure;
    }

    /// For each root, the members of its class. Other nodes get none.
    fn members(&mut self) -> Vec<Vec<TypeId>> {
        let mut members = vec![Vec::new(); self.parent.len()];
        for node in (0..).map(TypeId).take(self.parent.len()) {
            let root = self.find(node);
            members[root.index()].push(node);
        }
        members
    }
}

#[cfg(test)]
mod tests {
    use super::Classes;
    use crate::unify::Algorithm::Huet;
    use crate::unify::testing::{answer, cycle, trace};
    use typecert_kernel::TypeId;

    #[test]
    fn the_larger_class_keeps_its_root() {
        let [first, second, third, fourth] = [0, 1, 2, 3].map(TypeId);
        let mut classes = Classes::up_to(fourth);
        classes.union(second, third, third);
        classes.union(first, second, first);
        assert_eq!(classes.find(first), second);
        assert_eq!(classes.structure[second.index()], first);
        assert_eq!(classes.members(), [vec![], vec![first, second, third], vec![], vec![fourth]]);
    }

    #[test]
    fn equal_types_need_no_work() {
        assert_eq!(answer(Huet, "'a list", "'a list"), "");
        assert_eq!(trace(Huet, "'a list", "'a list"), [""; 0]);
    }

    #[test]
    fn a_variable_is_bound_on_either_side() {
        assert_eq!(answer(Huet, "'a -> bool", "int -> 'b"), "'a := int; 'b := bool");
    }

    #[test]
    fn a_class_goes_by_its_last_variable() {
        assert_eq!(answer(Huet, "'a * 'b * 'c", "'b * 'c * int"), "'a := 'c; 'b := 'c; 'c := int");
    }

    #[test]
    fn a_binding_comes_before_those_of_its_variables() {
        assert_eq!(answer(Huet, "'a * 'b", "int * 'a list"), "'b := 'a list; 'a := int");
    }

    #[test]
    fn a_repeated_equation_is_solved_once() {
        assert_eq!(
            trace(Huet, "'a list * 'a list", "int list * int list"),
            [
                "decompose 'a list * 'a list  with  int list * int list",
                "decompose 'a list  with  int list",
                "merge     'a  with  int",
            ]
        );
    }

    #[test]
    fn heads_and_widths_clash() {
        assert_eq!(answer(Huet, "'a * 'a", "int * bool"), "`int` clashes with `bool`");
        assert_eq!(
            answer(Huet, "'a * 'b", "'a * 'b * 'c"),
            "`'a * 'b` clashes with `'a * 'b * 'c`"
        );
    }

    #[test]
    fn a_cycle_is_named_by_a_variable_on_it() {
        assert_eq!(answer(Huet, "'a", "'a list"), cycle("'a", "'a list"));
        assert_eq!(answer(Huet, "'a * 'b", "'b list * 'a option"), cycle("'b", "'a option"));
    }

    #[test]
    fn a_clash_is_found_before_any_cycle() {
        assert_eq!(answer(Huet, "'a * int", "'a list * bool"), "`int` clashes with `bool`");
    }
}
