//! Writing steps.

use typecert_kernel::{Rule, Step, StepId, TermId, TypeId};
use typecert_syntax::next_id;

#[derive(Default)]
pub struct Steps {
    pub all: Vec<Step>,
    /// The context of the steps being written.
    pub context: Option<StepId>,
}

impl Steps {
    pub fn add(
        &mut self,
        rule: Rule,
        term: Option<TermId>,
        premises: impl Into<Box<[StepId]>>,
        types: impl Into<Box<[TypeId]>>,
    ) -> StepId {
        let id = StepId(next_id(&self.all));
        self.all.push(Step {
            rule,
            context: self.context,
            term,
            premises: premises.into(),
            types: types.into(),
            numbers: [].into(),
        });
        id
    }

    /// Enters a context with `count` more type variables.
    pub fn fresh(&mut self, count: u32) -> StepId {
        let id = self.add(Rule::Fresh, None, [], []);
        self.all[id.index()].numbers = [count].into();
        self.context = Some(id);
        id
    }

    /// Adds a variable to a `Fresh` step, and returns its index there.
    pub fn widen(&mut self, scope: StepId) -> u32 {
        let count = &mut self.all[scope.index()].numbers[0];
        std::mem::replace(count, *count + 1)
    }

    /// Drops each `Fresh` that adds no variable, and returns what every step has become.
    pub fn drop_empty_contexts(&mut self) -> Vec<Option<StepId>> {
        let (mut moved, mut kept): (Vec<Option<StepId>>, u32) =
            (Vec::with_capacity(self.all.len()), 0);
        self.all.retain_mut(|step| {
            step.context = step.context.and_then(|context| moved[context.index()]);
            step.premises
                .iter_mut()
                .for_each(|premise| *premise = moved[premise.index()].unwrap_or(*premise));
            let keep = step.rule != Rule::Fresh || step.numbers[0] > 0;
            moved.push(if keep { Some(StepId(kept)) } else { step.context });
            kept += u32::from(keep);
            keep
        });
        moved
    }
}
