//! Writes the steps of a certificate, each in the context that is current.

use typecert_kernel::{Rule, Step, StepId, TermId, TypeId};
use typecert_syntax::next_id;

/// A derivation in the making.
#[derive(Default)]
pub struct Steps {
    /// The steps so far. A `StepId` is a position here.
    pub all: Vec<Step>,
    /// The context of the steps being written.
    pub context: Option<StepId>,
}

impl Steps {
    /// Writes a step that has no numbers.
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

    /// How many variables a `Fresh` step adds.
    pub fn variable_count(&self, scope: StepId) -> u32 {
        self.all[scope.index()].numbers[0]
    }

    /// Changes how many variables a `Fresh` step adds, which is seldom known when it is written.
    pub fn set_variable_count(&mut self, scope: StepId, count: u32) {
        self.all[scope.index()].numbers[0] = count;
    }

    /// Adds a variable to a `Fresh` step, and returns its index there.
    pub fn widen(&mut self, scope: StepId) -> u32 {
        let index = self.variable_count(scope);
        self.set_variable_count(scope, index + 1);
        index
    }

    /// Drops each `Fresh` that adds no variable, and returns what every step has become. A dropped
    /// step becomes its own context, which may be the empty one.
    pub fn drop_empty_contexts(&mut self) -> Vec<Option<StepId>> {
        let mut moved: Vec<Option<StepId>> = Vec::with_capacity(self.all.len());
        let mut kept = 0;
        self.all.retain_mut(|step| {
            step.context = step.context.and_then(|context| moved[context.index()]);
            for premise in &mut step.premises {
                *premise = moved[premise.index()].unwrap_or(*premise);
            }
            if step.rule == Rule::Fresh && step.numbers[0] == 0 {
                moved.push(step.context);
                return false;
            }
            moved.push(Some(StepId(kept)));
            kept += 1;
            true
        });
        moved
    }
}
