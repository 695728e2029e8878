//! Brings variables into scope and out again, in step with the contexts of the derivation.

use super::Minimal;
use typecert_kernel::{Name, Rule, StepId, TypeId};

/// A variable that a pattern binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Variable {
    /// What the pattern calls it.
    pub name: Name,
    /// The type of the part of the value that it matches.
    pub ty: TypeId,
}

/// What it takes to put some variables out of scope.
pub(super) struct Scope {
    /// The context before they were bound.
    outer: Option<StepId>,
    names: Vec<Name>,
}

impl Minimal<'_> {
    /// Enters the context that a step makes, which adds `variables` to the current one.
    pub(super) fn enter(&mut self, context: StepId, variables: &[Variable]) -> Scope {
        let outer = self.steps.context.replace(context);
        for variable in variables {
            self.variables.entry(variable.name).or_default().push(variable.ty);
        }
        Scope { outer, names: variables.iter().map(|variable| variable.name).collect() }
    }

    /// Makes and enters a context with the `variables` that some patterns bind.
    pub(super) fn enter_patterns(&mut self, patterns: &[StepId], variables: &[Variable]) -> Scope {
        let context = self.steps.add(Rule::Bind, None, patterns, []);
        self.enter(context, variables)
    }

    /// Leaves the scope that was entered last.
    pub(super) fn leave(&mut self, scope: Scope) {
        self.steps.context = scope.outer;
        for name in scope.names {
            self.variables.entry(name).or_default().pop();
        }
    }

    /// The type of the innermost variable of a name. Lowering has checked that there is one.
    pub(super) fn type_of_variable(&self, name: Name) -> TypeId {
        *self.variables[&name].last().expect("the variable is in scope")
    }
}
