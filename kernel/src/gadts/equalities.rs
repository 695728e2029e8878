//! The equalities that a pattern shows.
//!
//! A value is matched from left to right, and a constructor before its arguments. So a part of a
//! pattern may use what the parts before it have shown, and nothing else.

use crate::certificate::{Form, Head, Kind, MemberId, Rule, Step, StepId, builtin};
use crate::shared::{Checked, Checker, ContextId, Equalities, Explain, Pairs, Set, Ty};

/// What is left to do in a pattern. The walk keeps its own stack, since a pattern may be very deep.
enum Task {
    Visit(StepId),
    /// The part under this cast has matched.
    LeaveCast(StepId),
    /// An alternative has ended, and what it showed need not hold in the others.
    Restore(Equalities),
}

impl Checker<'_> {
    /// Adds what a pattern shows to the equalities in force, and checks each of its casts on the way.
    pub fn learn_from(&mut self, pattern: StepId, context: ContextId) -> Checked {
        let mut tasks = vec![Task::Visit(pattern)];
        while let Some(task) = tasks.pop() {
            self.store.spend(1)?;
            match task {
                Task::Restore(equalities) => self.store.equalities = equalities,
                Task::Visit(part) if self.pattern_of(part)?.has_equalities => {
                    self.learn_from_head(part, context)?;
                    if self.step(part).rule == Rule::PatCast && self.step(part).types.len() == 2 {
                        tasks.push(Task::LeaveCast(part));
                    }
                    self.push_parts(self.step(part), &mut tasks)?;
                }
                Task::Visit(_) => {}
                Task::LeaveCast(cast) => {
                    let inner = self.pattern_of(self.step(cast).premises[0])?.rebuilt;
                    let outer = self.pattern_of(cast)?.rebuilt;
                    self.store.require_same(inner, outer).in_premise(cast)?;
                }
            }
        }
        Ok(())
    }

    fn learn_from_head(&mut self, pattern: StepId, context: ContextId) -> Checked {
        let step = self.step(pattern);
        if step.rule == Rule::PatCast {
            let inner = self.pattern_of(step.premises[0])?.ty;
            let outer = self.pattern_of(pattern)?.ty;
            return self.store.require_same(inner, outer).in_premise(pattern);
        }
        if step.rule != Rule::PatConstruct {
            return Ok(());
        }
        let pairs = self.indices_and_arguments(step)?;
        let mut pairs = self.at_determined_parameters(self.types[step.types[0].index()], pairs);
        // A variable that the pattern generalises is not the context's, though its level may be.
        let depth = self.contexts.depth(context);
        let is_in_scope = |ty: Ty| self.store.summary(ty).depth <= depth;
        pairs.retain(|&(index, argument)| is_in_scope(index) && is_in_scope(argument));
        self.learn(pairs)?;
        Ok(())
    }

    /// Adds the parts of a pattern, so that they are taken in the order in which they are matched.
    fn push_parts(&mut self, step: Step, tasks: &mut Vec<Task>) -> Checked {
        self.store.spend(step.premises.len())?;
        let mut parts = step.premises.to_vec();
        if let (Rule::PatRecord, Some(Form::Record(fields))) =
            (step.rule, step.term.map(|term| self.form(term)))
        {
            let positions = fields.iter().map(|&field| self.position_of(step, field));
            let mut declared_order: Vec<_> = positions.zip(parts).collect();
            declared_order.sort_unstable();
            parts = declared_order.into_iter().map(|(_, part)| part).collect();
        }
        if step.rule == Rule::PatLabelledTuple {
            parts = self.in_order_of_components(step)?;
        }
        for part in parts.into_iter().rev() {
            if step.rule == Rule::PatOr {
                tasks.push(Task::Restore(self.store.equalities.clone()));
            }
            tasks.push(Task::Visit(part));
        }
        Ok(())
    }

    /// The position of a field in the record that an accepted step is about.
    fn position_of(&self, step: Step, field: MemberId) -> Option<usize> {
        let Head::Con(owner) = self.program.ty(step.types[0]).head else { return None };
        let name = self.program.members[field.index()].name;
        Some(self.components.get(&(owner, name))?.position)
    }

    /// Each index of a step's constructor, with the argument that its type has there. The step's
    /// constructor and the number of its types have been checked.
    pub(super) fn indices_and_arguments(&mut self, step: Step) -> Checked<Pairs> {
        let Some(indices) = self.declared_indices(step) else { return Ok(Pairs::new()) };
        let ty = self.types[step.types[0].index()];
        let arguments = self.store.get(ty).args.to_vec();
        let hidden = step.types[1..].iter().map(|hidden| self.types[hidden.index()]);
        let meanings: Vec<Ty> = arguments.iter().copied().chain(hidden).collect();
        self.store.spend(meanings.len())?;
        let indices = self.store.substitute(indices, &meanings)?;
        Ok(self.store.get(indices).args.iter().copied().zip(arguments).collect())
    }

    /// The product of the indices of a step's constructor, if it has any.
    pub(super) fn declared_indices(&self, step: Step) -> Option<Ty> {
        let Head::Con(owner) = self.program.ty(step.types[0]).head else { return None };
        let Form::Construct(member) = self.form(step.term?) else { return None };
        self.components.get(&(owner, self.program.members[member.index()].name))?.indices
    }

    /// Adds what follows if each of these pairs is equal. An equality is taken apart only where the
    /// whole determines the parts. Where nothing can be made of one, it is left out. Gives all
    /// the pairs that it has found must be equal.
    pub(super) fn learn(&mut self, mut pending: Pairs) -> Checked<Set<(Ty, Ty)>> {
        let mut seen = Set::default();
        pending.reverse();
        while let Some(pair) = pending.pop() {
            self.store.spend(1)?;
            let (Some(left), Some(right)) =
                (self.store.settled(pair.0)?, self.store.settled(pair.1)?)
            else {
                continue;
            };
            if left == right || !seen.insert((left, right)) {
                continue;
            }
            let mut parts = self.determined_parts(left, right)?;
            parts.reverse();
            pending.append(&mut parts);
            // Under a quantifier there are variables that no equality may mention.
            if [left, right].iter().any(|&ty| self.store.summary(ty).loose > 0) {
                continue;
            }
            // Of two types that tell little, the one that tells less unfolds to the other.
            let (vaguer, other) = if self.vagueness(left) >= self.vagueness(right) {
                (left, right)
            } else {
                (right, left)
            };
            if self.vagueness(vaguer).is_some()
                && !self.has_unguarded(other, |ty, _| ty == vaguer)?
            {
                self.store.equate(vaguer, other)?;
            }
        }
        Ok(seen)
    }

    /// A rank that is higher the less a type tells of its values, or none if it tells their shape.
    fn vagueness(&self, ty: Ty) -> Option<(u8, u32)> {
        let node = self.store.get(ty);
        match node.head {
            Head::Var(level) => Some((2, level)),
            Head::Con(id) if id.0 >= builtin::COUNT && node.args.is_empty() => {
                let declaration = self.declaration(id);
                (declaration.kind == Kind::Abstract && declaration.manifest.is_none())
                    .then_some((1, id.0))
            }
            _ => Some((0, self.store.summary(node.row_variable()?).depth)),
        }
    }

    /// The parts of two equal types that must be equal too.
    fn determined_parts(&mut self, left: Ty, right: Ty) -> Checked<Pairs> {
        if let (Some(left), Some(right)) = (self.store.row_of(left)?, self.store.row_of(right)?) {
            self.store.spend(self.store.get(left.ty).args.len())?;
            let with_namesake = |&field: &Ty| {
                Some((field, self.store.field_named(right.ty, self.store.get(field).head.field())?))
            };
            return Ok(self.store.get(left.ty).fields().iter().filter_map(with_namesake).collect());
        }
        let head = self.store.get(left).head;
        let left = self.store.get(left).args;
        let right = self.store.get(right);
        if head != right.head || left.len() != right.args.len() {
            return Ok(Pairs::new());
        }
        let pairs: Pairs = left.iter().copied().zip(right.args.iter().copied()).collect();
        let mut parts = Pairs::new();
        for (position, pair) in pairs.into_iter().enumerate() {
            if self.is_injective(head, position)? {
                parts.push(pair);
            }
        }
        Ok(parts)
    }
}
