//! Robinson's algorithm, on trees: it binds one variable at a time, and looks through the bindings
//! so far at every step. Nothing is shared, so it can take exponential time.

use super::problem::{Action, Equation, Failure, Problem, Unifier};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::TypeId;
use typecert_syntax::{Diagnostic, Result};

/// The most nodes that one problem may look at, counting repeats.
const MAX_VISITS: usize = 50_000_000;

#[derive(Default)]
struct Substitution {
    /// The type of each bound variable, which may mention other bound variables.
    bindings: FxHashMap<TypeId, TypeId>,
    visits: usize,
}

/// What the sorting of the bindings has yet to do with a node.
enum Task {
    Enter(TypeId),
    Leave(TypeId),
}

/// A most general unifier of two types. The outer error is the limit on visits.
pub(super) fn unify(
    problem: &mut Problem,
    left: TypeId,
    right: TypeId,
) -> Result<Result<Unifier, Failure>> {
    let mut substitution = Substitution::default();
    let mut pending = vec![Equation { left, right }];
    while let Some(equation) = pending.pop() {
        let left = substitution.resolve(equation.left)?;
        let right = substitution.resolve(equation.right)?;
        if !problem.is_variable(left) && !problem.is_variable(right) {
            match problem.decompose(left, right) {
                Ok(equations) => pending.extend(equations.into_iter().rev()),
                Err(clash) => return Ok(Err(clash)),
            }
            continue;
        }
        if left == right {
            continue;
        }
        let (variable, ty) = if problem.is_variable(left) { (left, right) } else { (right, left) };
        problem.note(Action::Bind, variable, ty);
        if substitution.occurs(problem, variable, ty)? {
            return Ok(Err(Failure::Cycle { part: variable, whole: ty }));
        }
        substitution.bindings.insert(variable, ty);
    }
    Ok(Ok(substitution.in_sequence(problem)))
}

impl Substitution {
    /// Follows bindings from a type to a structure or an unbound variable.
    fn resolve(&mut self, mut ty: TypeId) -> Result<TypeId> {
        self.visits += 1;
        while let Some(&next) = self.bindings.get(&ty) {
            ty = next;
            self.visits += 1;
        }
        if self.visits > MAX_VISITS {
            let message = format!("Robinson's algorithm may visit {MAX_VISITS} nodes");
            return Err(Diagnostic::limit(message)
                .note("it is exponential here; the other two algorithms are not"));
        }
        Ok(ty)
    }

    /// Whether an unbound variable occurs in a type, once the bindings are applied.
    fn occurs(&mut self, problem: &Problem, variable: TypeId, ty: TypeId) -> Result<bool> {
        let mut pending = vec![ty];
        while let Some(part) = pending.pop() {
            let part = self.resolve(part)?;
            if part == variable {
                return Ok(true);
            }
            pending.extend(problem.tables.node(part).args);
        }
        Ok(false)
    }

    /// The bindings, each before those of the variables that it mentions.
    fn in_sequence(&self, problem: &Problem) -> Unifier {
        let mut variables: Vec<TypeId> = self.bindings.keys().copied().collect();
        variables.sort_unstable();
        let mut tasks: Vec<Task> = variables.into_iter().map(Task::Enter).collect();
        let mut seen = FxHashSet::default();
        // A variable is left after all that it mentions, so the unifier is built backwards.
        let mut unifier = Unifier::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(ty) => {
                    if !seen.insert(ty) {
                        continue;
                    }
                    tasks.push(Task::Leave(ty));
                    let arguments = problem.tables.node(ty).args.iter();
                    let mentioned = arguments.chain(self.bindings.get(&ty));
                    tasks.extend(mentioned.copied().map(Task::Enter));
                }
                Task::Leave(ty) => {
                    if let Some(level) = problem.level(ty)
                        && let Some(&bound) = self.bindings.get(&ty)
                    {
                        unifier.push((level, bound));
                    }
                }
            }
        }
        unifier.reverse();
        unifier
    }
}

#[cfg(test)]
mod tests {
    use super::{MAX_VISITS, Substitution};
    use crate::unify::Algorithm::Robinson;
    use crate::unify::testing::{answer, cycle, trace};
    use typecert_kernel::TypeId;
    use typecert_syntax::Class;

    #[test]
    fn a_variable_is_not_bound_to_itself() {
        assert_eq!(answer(Robinson, "'a", "'a"), "");
        assert_eq!(trace(Robinson, "'a", "'a"), [""; 0]);
    }

    #[test]
    fn a_variable_is_bound_on_either_side() {
        assert_eq!(answer(Robinson, "'a -> bool", "int -> 'b"), "'a := int; 'b := bool");
    }

    #[test]
    fn a_chain_of_variables_stays_a_chain() {
        assert_eq!(
            answer(Robinson, "'a * 'b * 'c", "'b * 'c * int"),
            "'a := 'b; 'b := 'c; 'c := int"
        );
    }

    #[test]
    fn a_binding_comes_before_those_of_its_variables() {
        assert_eq!(answer(Robinson, "'a * 'b", "int * 'a list"), "'b := 'a list; 'a := int");
    }

    #[test]
    fn a_repeated_equation_is_solved_again() {
        assert_eq!(
            trace(Robinson, "'a list * 'a list", "int list * int list"),
            [
                "decompose 'a list * 'a list  with  int list * int list",
                "decompose 'a list  with  int list",
                "bind      'a  with  int",
                "decompose 'a list  with  int list",
                "decompose int  with  int",
            ]
        );
    }

    #[test]
    fn heads_and_widths_clash() {
        assert_eq!(answer(Robinson, "'a * 'a", "int * bool"), "`int` clashes with `bool`");
        assert_eq!(
            answer(Robinson, "'a * 'b", "'a * 'b * 'c"),
            "`'a * 'b` clashes with `'a * 'b * 'c`"
        );
    }

    #[test]
    fn the_occurs_check_looks_through_bindings() {
        assert_eq!(answer(Robinson, "'a", "'a list"), cycle("'a", "'a list"));
        assert_eq!(answer(Robinson, "'a * 'b", "'b list * 'a option"), cycle("'b", "'a option"));
    }

    #[test]
    fn a_cycle_is_found_before_a_later_clash() {
        assert_eq!(answer(Robinson, "'a * int", "'a list * bool"), cycle("'a", "'a list"));
    }

    #[test]
    fn each_binding_followed_counts_towards_the_limit() {
        let [variable, ty] = [0, 1].map(TypeId);
        let mut substitution = Substitution { visits: MAX_VISITS - 2, ..Substitution::default() };
        substitution.bindings.insert(variable, ty);
        assert_eq!(substitution.resolve(variable).unwrap(), ty);
        assert_eq!(substitution.resolve(ty).unwrap_err().class(), Class::Declined);
    }
}
