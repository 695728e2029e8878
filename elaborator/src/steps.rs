//! Writes the steps of a certificate, each in the context that is current.

use typecert_kernel::{Rule, Step, StepId, StepRows, TermId, TypeId};
use typecert_syntax::id_after;

/// A derivation in the making.
#[derive(Default)]
pub struct Steps {
    /// The steps so far. A `StepId` is a position here.
    pub all: StepRows,
    /// The context of the steps being written.
    pub context: Option<StepId>,
}

impl Steps {
    /// No steps yet, and room for `count`.
    pub fn with_capacity(count: usize) -> Steps {
        let mut steps = Steps::default();
        steps.all.reserve(count);
        steps
    }

    /// Writes a step that has no numbers.
    pub fn add(
        &mut self,
        rule: Rule,
        term: Option<TermId>,
        premises: impl AsRef<[StepId]>,
        types: impl AsRef<[TypeId]>,
    ) -> StepId {
        let id = StepId(id_after(self.all.len()));
        self.all.push(Step {
            rule,
            context: self.context,
            term,
            premises: premises.as_ref(),
            types: types.as_ref(),
            numbers: &[],
        });
        id
    }

    /// Replaces a step's numbers.
    pub fn set_numbers(&mut self, step: StepId, numbers: &[u32]) {
        self.all.set_numbers(step.index(), numbers);
    }

    /// Enters a context with `count` more type variables.
    pub fn fresh(&mut self, count: u32) -> StepId {
        let id = self.add(Rule::Fresh, None, [], []);
        self.set_numbers(id, &[count]);
        self.context = Some(id);
        id
    }

    /// How many variables a `Fresh` step adds.
    pub fn variable_count(&self, scope: StepId) -> u32 {
        self.all.at(scope.index()).numbers[0]
    }

    /// Changes how many variables a `Fresh` step adds, which is seldom known when it is written.
    pub fn set_variable_count(&mut self, scope: StepId, count: u32) {
        self.set_numbers(scope, &[count]);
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
        self.all.retain(|step| {
            *step.context = step.context.and_then(|context| moved[context.index()]);
            for premise in step.premises {
                *premise = moved[premise.index()].unwrap_or(*premise);
            }
            if step.rule == Rule::Fresh && step.numbers[0] == 0 {
                moved.push(*step.context);
                return false;
            }
            moved.push(Some(StepId(kept)));
            kept += 1;
            true
        });
        moved
    }
}
