//! When a round trip gives back what it was given. Evaluation has dealt with β. What remains is to
//! see that the result is the variable that went in, up to these laws:
//!
//! | At | Law |
//! | --- | --- |
//! | a function | `e = fun x -> e x` |
//! | a quantifier, in System F | `e = fun #['a] -> e #['a]` |
//! | a product | `e = (e.1, …, e.n)`, so that any two terms of type `unit` are equal |
//! | a list or an option | `map f (map g e) = map (fun x -> f (g x)) e` and `map (fun x -> x) e = e` |

use super::machine::{Depth, Machine, Value, ValueId, Witness};
use crate::certificate::builtin::{LIST, OPTION};
use crate::certificate::{Head, System, Type};
use crate::shared::{Checked, Explain, Fault, Ty, refuse, require_equal};

/// Two values of one type that must be equal. `stuck` is a variable, or is made from one by taking
/// components and by applying it to variables.
#[derive(Clone, Copy)]
struct Goal {
    value: ValueId,
    stuck: ValueId,
    ty: Ty,
}

impl Machine<'_> {
    /// Requires `back (there x) = x`, for a variable `x` of this type.
    pub(super) fn require_round_trip(&mut self, ty: Ty, there: Witness, back: Witness) -> Checked {
        let start = self.add(Value::Variable(ty))?;
        let halfway = self.run(there, start)?;
        let end = self.run(back, halfway)?;
        self.prove(Goal { value: end, stuck: start, ty }, Depth::TOP)
    }

    fn prove(&mut self, mut goal: Goal, depth: Depth) -> Checked {
        let depth = depth.deeper()?;
        while goal.value != goal.stuck {
            let Type { head, args } = self.store.get(goal.ty);
            let args = args.to_vec();
            let is_mapped = matches!(self.get(goal.value), Value::Mapped { .. });
            goal = match head {
                Head::ARROW => self.apply_both(goal, args[0], args[1], depth)?,
                Head::FORALL if self.program.system == System::F => {
                    self.apply_both(goal, self.opaque, args[0], depth)?
                }
                Head::Product => return self.prove_components(goal, &args, depth),
                Head::Con(LIST | OPTION) if is_mapped => self.remove_maps(goal, args[0], depth)?,
                _ => self.remove_last_use(goal, depth)?,
            };
        }
        Ok(())
    }

    /// Two functions are equal if their results on a new variable are.
    fn apply_both(&mut self, goal: Goal, from: Ty, to: Ty, depth: Depth) -> Checked<Goal> {
        let variable = self.add(Value::Variable(from))?;
        let value = self.apply(goal.value, variable, depth)?;
        let stuck = self.apply(goal.stuck, variable, depth)?;
        Ok(Goal { value, stuck, ty: to })
    }

    /// Two tuples are equal if their components are.
    fn prove_components(&mut self, goal: Goal, types: &[Ty], depth: Depth) -> Checked {
        for (position, &ty) in types.iter().enumerate() {
            let value = self.project(goal.value, position)?;
            let stuck = self.project(goal.stuck, position)?;
            self.prove(Goal { value, stuck, ty }, depth)?;
        }
        Ok(())
    }

    /// `map f₁ (… (map fₙ e))` is `e` if `f₁ (… (fₙ x))` is `x`. Proves that, and leaves `e` in the goal.
    fn remove_maps(&mut self, goal: Goal, element_type: Ty, depth: Depth) -> Checked<Goal> {
        let mut innermost = goal.value;
        let mut functions = Vec::new();
        while let Value::Mapped { function, container } = *self.get(innermost) {
            functions.push(function);
            innermost = container;
        }
        let element = self.add(Value::Variable(element_type))?;
        let mut image = element;
        for &function in functions.iter().rev() {
            image = self.apply(function, image, depth)?;
        }
        self.prove(Goal { value: image, stuck: element, ty: element_type }, depth)?;
        Ok(Goal { value: innermost, ..goal })
    }

    /// Where no law applies, both values must be stuck in the same way: applied to equal arguments,
    /// or projected at one position. Leaves what was applied or projected in the goal.
    fn remove_last_use(&mut self, goal: Goal, depth: Depth) -> Checked<Goal> {
        match (self.get(goal.value), self.get(goal.stuck)) {
            (
                &Value::Applied { function: value, argument },
                &Value::Applied { function: stuck, argument: variable },
            ) => {
                let Value::Variable(ty) = *self.get(variable) else {
                    return refuse(Fault::NotInverse);
                };
                self.prove(Goal { value: argument, stuck: variable, ty }, depth)?;
                Ok(Goal { value, stuck, ty: self.opaque })
            }
            (
                &Value::Projected { tuple: value, position: found },
                &Value::Projected { tuple: stuck, position: expected },
            ) => {
                require_equal(found, expected, Fault::NotInverse)?;
                Ok(Goal { value, stuck, ty: self.opaque })
            }
            _ => refuse(Fault::NotInverse).expected(goal.ty),
        }
    }
}
