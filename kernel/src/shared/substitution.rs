//! Substitution, instantiation and generalisation, all by one walk that respects sharing.
//! Free variables are levels and bound ones are indices, so a binder cannot capture a free one.

use super::failure::{Checked, Explain, entry, refuse, require};
use super::fault::Fault;
use super::handles::Ty;
use super::hash::{Map, Set};
use super::store::{INDEX_LIMIT, Store, Summary};
use crate::certificate::Head;

/// Up to this many nodes, rebuilding a shared part twice is cheaper than remembering it.
const SMALL: usize = 16;

/// A part of the type that is being rewritten.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Part {
    ty: Ty,
    /// How many binders lie between it and the root.
    binders: u32,
}

/// What is left to do for a part. The walk keeps its own stack, since a type may be very deep.
enum Task {
    Visit(Part),
    /// Its arguments have been rewritten, and are the last of the results.
    Rebuild(Part),
}

impl Store {
    /// Puts what `replace` gives for each leaf of `root` that `is_affected` selects, and enters
    /// only the parts that it selects. Both are told how many binders have been crossed.
    pub fn rewrite(
        &mut self,
        root: Ty,
        is_affected: impl Fn(Summary, u32) -> bool,
        mut replace: impl FnMut(&mut Store, Head, u32) -> Checked<Ty>,
    ) -> Checked<Ty> {
        if !is_affected(self.summary(root), 0) {
            return Ok(root);
        }
        let mut remembered: Map<Part, Ty> = Map::default();
        let mut rebuilt_count = 0;
        let mut results = Vec::with_capacity(SMALL / 2);
        let mut tasks = Vec::with_capacity(SMALL);
        tasks.push(Task::Visit(Part { ty: root, binders: 0 }));
        while let Some(task) = tasks.pop() {
            self.spend(1)?;
            match task {
                Task::Visit(part) => {
                    let node = self.get(part.ty);
                    if !is_affected(self.summary(part.ty), part.binders) {
                        results.push(part.ty);
                    } else if node.args.is_empty() {
                        results.push(replace(self, node.head, part.binders)?);
                    } else if let Some(&rebuilt) = remembered.get(&part) {
                        results.push(rebuilt);
                    } else {
                        let binders = part.binders + u32::from(node.head.is_binder());
                        tasks.push(Task::Rebuild(part));
                        let arguments = node.args.iter().rev();
                        tasks.extend(arguments.map(|&ty| Task::Visit(Part { ty, binders })));
                    }
                }
                Task::Rebuild(part) => {
                    let node = self.get(part.ty);
                    let first = results.len() - node.args.len();
                    let rebuilt = self.make(node.head, &results[first..])?;
                    results.truncate(first);
                    results.push(rebuilt);
                    rebuilt_count += 1;
                    if rebuilt_count > SMALL {
                        remembered.insert(part, rebuilt);
                    }
                }
            }
        }
        Ok(results[0])
    }

    /// Puts `arguments` for `Var(0)`, `Var(1)` and so on. The body may have no other variable.
    pub fn substitute(&mut self, body: Ty, arguments: &[Ty]) -> Checked<Ty> {
        let has_variable = |summary: Summary, _| summary.depth > 0;
        let argument = |store: &mut Store, leaf: Head, binders: u32| match leaf {
            Head::Var(level) if (level as usize) < arguments.len() => {
                store.shift(arguments[level as usize], binders)
            }
            _ => refuse(Fault::VariableOutOfScope).found(leaf),
        };
        self.rewrite(body, has_variable, argument)
    }

    /// A type moved under `count` more binders, so that they do not capture its loose indices.
    /// Only an abbreviation's arguments have any.
    fn shift(&mut self, ty: Ty, count: u32) -> Checked<Ty> {
        let has_loose_index = |summary: Summary, binders| count > 0 && summary.loose > binders;
        let shifted = |store: &mut Store, leaf: Head, _| match leaf {
            Head::Bound(index) => store.make(Head::Bound(index + count), &[]),
            _ => refuse(Fault::VariableOutOfScope).found(leaf),
        };
        self.rewrite(ty, has_loose_index, shifted)
    }

    /// From `∀α₁…αₙ. τ` and the monotypes `τ₁ … τₙ`, gives `τ[τᵢ/αᵢ]`. `binder` is that quantifier,
    /// or `∃`. The caller gives no type with a loose index.
    pub fn instantiate(&mut self, binder: Head, scheme: Ty, arguments: &[Ty]) -> Checked<Ty> {
        let mut body = scheme;
        for &argument in arguments {
            self.require_monotype(argument)?;
            // No equation unfolds to a quantifier, so there is no need to unfold.
            let quantified = self.get(body);
            require(quantified.head == binder, Fault::OperandCount).expected(binder).found(body)?;
            body = quantified.args[0];
        }
        let has_loose_index = |summary: Summary, binders| summary.loose > binders;
        let argument = |_: &mut Store, leaf: Head, binders: u32| match leaf {
            Head::Bound(index) => {
                // The last argument is for the innermost quantifier.
                let from_last = (index - binders) as usize;
                entry(arguments, arguments.len() - 1 - from_last).copied()
            }
            _ => refuse(Fault::VariableOutOfScope).found(leaf),
        };
        self.rewrite(body, has_loose_index, argument)
    }

    /// `gen(Γ, τ)`, where `Γ` has this depth: quantifies the variables of `τ` that `Γ` lacks, the
    /// lowest outermost. A context's types mention only its own variables, so it need not be read.
    pub fn generalise(&mut self, ty: Ty, depth: u32) -> Checked<Ty> {
        if self.summary(ty).depth <= depth {
            return Ok(ty);
        }
        let levels = self.levels_from(ty, depth)?;
        let has_new_variable = |summary: Summary, _| summary.depth > depth;
        let bound = |store: &mut Store, leaf: Head, binders: u32| {
            let Head::Var(level) = leaf else {
                return refuse(Fault::VariableOutOfScope).found(leaf);
            };
            // Each higher level's quantifier stands inside this one's.
            let higher = levels.len() - levels.partition_point(|&other| other <= level);
            let higher = u32::try_from(higher).unwrap_or(INDEX_LIMIT);
            store.make(Head::Bound(binders + higher), &[])
        };
        let mut scheme = self.rewrite(ty, has_new_variable, bound)?;
        for _ in &levels {
            scheme = self.make(Head::FORALL, &[scheme])?;
        }
        Ok(scheme)
    }

    /// The levels, from `least` up, that occur in `root`, in ascending order.
    fn levels_from(&mut self, root: Ty, least: u32) -> Checked<Vec<u32>> {
        let mut levels = Vec::new();
        let mut seen = Set::default();
        let mut pending = vec![root];
        while let Some(ty) = pending.pop() {
            self.spend(1)?;
            if self.summary(ty).depth <= least || !seen.insert(ty) {
                continue;
            }
            pending.extend(self.get(ty).args);
            if let Head::Var(level) = self.get(ty).head {
                levels.push(level);
            }
        }
        levels.sort_unstable();
        Ok(levels)
    }
}

#[cfg(test)]
mod tests {
    use super::{Checked, Fault, Head, Store, Ty};
    use crate::certificate::System;

    fn store() -> Store {
        Store::new(System::F, 100_000)
    }

    fn fault(result: Checked<Ty>) -> Option<Fault> {
        result.err().map(|failure| failure.fault)
    }

    #[test]
    fn substitution_is_simultaneous() -> Checked {
        let mut store = store();
        let first = store.variable(0)?;
        let second = store.variable(1)?;
        let body = store.arrow(first, second)?;
        assert_eq!(store.substitute(body, &[second, first])?, store.arrow(second, first)?);
        assert_eq!(fault(store.substitute(body, &[first])), Some(Fault::VariableOutOfScope));
        Ok(())
    }

    #[test]
    fn a_binder_does_not_capture_a_loose_index() -> Checked {
        let mut store = store();
        let parameter = store.variable(0)?;
        let inner = store.make(Head::Bound(0), &[])?;
        let outer = store.make(Head::Bound(1), &[])?;
        let body = store.arrow(inner, parameter)?;
        let body = store.make(Head::FORALL, &[body])?;
        let expected = store.arrow(inner, outer)?;
        assert_eq!(store.substitute(body, &[inner])?, store.make(Head::FORALL, &[expected])?);
        Ok(())
    }

    #[test]
    fn generalisation_spares_the_context_and_puts_the_lowest_level_outermost() -> Checked {
        let mut store = store();
        let variables = [store.variable(5)?, store.variable(0)?, store.variable(2)?];
        let ty = store.make(Head::Product, &variables)?;
        let scheme = store.generalise(ty, 1)?;
        let instance = store.instantiate(Head::FORALL, scheme, &[Ty::INT, Ty::BOOL])?;
        assert_eq!(instance, store.make(Head::Product, &[Ty::BOOL, variables[1], Ty::INT])?);
        assert_eq!(store.generalise(ty, 6)?, ty);
        Ok(())
    }

    #[test]
    fn instantiation_removes_one_quantifier_for_each_type() -> Checked {
        let mut store = store();
        let first = store.variable(0)?;
        let second = store.variable(1)?;
        let body = store.arrow(first, second)?;
        let scheme = store.generalise(body, 0)?;
        let rest = store.arrow(Ty::INT, second)?;
        let partial = store.instantiate(Head::FORALL, scheme, &[Ty::INT])?;
        assert_eq!(partial, store.generalise(rest, 0)?);
        let too_many = store.instantiate(Head::FORALL, scheme, &[Ty::INT; 3]);
        assert_eq!(fault(too_many), Some(Fault::OperandCount));
        Ok(())
    }

    #[test]
    fn a_type_with_exponentially_many_leaves_is_rewritten_within_the_budget() -> Checked {
        let mut store = store();
        let mut general = store.variable(0)?;
        let mut expected = Ty::INT;
        for _ in 0..100 {
            general = store.arrow(general, general)?;
            expected = store.arrow(expected, expected)?;
        }
        assert_eq!(store.substitute(general, &[Ty::INT])?, expected);
        Ok(())
    }
}
