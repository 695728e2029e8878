//! Environments: binding variables, with no evaluation yet, and looking them up.

use super::code::Code;
use super::errors::stuck;
use super::machine::{Binding, Cell, Machine};
use super::values::{Environment, Thunk};
use std::iter::successors;
use typecert_kernel::{Claim, Form, Judgement, Name, Rule, StepId, Theorem};
use typecert_syntax::{Result, next_id};

impl<'a> Machine<'a> {
    /// An environment with one more variable.
    pub fn bind(&mut self, name: Name, value: Thunk, outer: Environment) -> Environment {
        let link = next_id(&self.bindings);
        self.bindings.push(Binding { name, value, outer });
        Some(link)
    }

    /// What the latest variable of a name stands for.
    pub fn look_up(&self, name: Name, mut environment: Environment) -> Result<Thunk> {
        while let Some(link) = environment {
            let binding = self.bindings[link as usize];
            if binding.name == name {
                return Ok(binding.value);
            }
            environment = binding.outer;
        }
        Err(stuck())
    }

    /// Binds the variables of a parameter or of a `let`, without looking at the value yet.
    pub fn bind_lazily(
        &mut self,
        mut pattern: Code<'a>,
        value: Thunk,
        mut environment: Environment,
    ) -> Environment {
        while pattern.step().rule == Rule::PatAnnotate {
            pattern = pattern.part(0);
        }
        if let &Form::Variable(name) = pattern.form() {
            return self.bind(name, value, environment);
        }
        let Judgement::Pattern(judgement) = pattern.judgement() else {
            return environment;
        };
        for &(variable, _) in &judgement.binds {
            let part = self.allocate(Cell::Part { pattern, whole: value, variable });
            environment = self.bind(variable, part, environment);
        }
        environment
    }

    /// The environment after a definition, whose parts are patterns and expressions in turn.
    pub fn define(&mut self, definition: Code<'a>, outer: Environment) -> Environment {
        let patterns = definition.parts().step_by(2);
        let expressions = definition.parts().skip(1).step_by(2);

        // A recursive value needs the environment that binds it, so its thunk is filled in last.
        let mut thunks = Vec::with_capacity(expressions.len());
        for _ in 0..expressions.len() {
            thunks.push(self.allocate(Cell::Forcing));
        }
        let mut inner = outer;
        for (pattern, &thunk) in patterns.zip(&thunks) {
            inner = self.bind_lazily(pattern, thunk, inner);
        }
        let is_recursive = matches!(definition.form(), Form::Define { recursive: true, .. });
        let scope = if is_recursive { inner } else { outer };
        for (expression, thunk) in expressions.zip(thunks) {
            self.overwrite(thunk, Cell::Delayed(expression, scope));
        }
        inner
    }

    /// The environment after all the definitions of a program.
    pub fn define_items(&mut self, theorem: &'a Theorem) -> Result<Environment> {
        let certificate = theorem.certificate();
        let Some(&Claim::Program(last)) = certificate.claims.first() else {
            return Err(stuck());
        };
        // The context of each item is the item before it.
        let items: Vec<StepId> = successors(last, |&step| certificate.step(step).context).collect();
        let mut environment = None;
        for id in items.into_iter().rev() {
            environment = self.define(Code { theorem, id }, environment);
        }
        Ok(environment)
    }

    /// Defines the library's values, and files them by name.
    pub fn load_library(&mut self, library: &'a Theorem) -> Result<()> {
        let names = &library.certificate().program.names;
        let mut environment = self.define_items(library)?;
        while let Some(link) = environment {
            let Binding { name, value, outer } = self.bindings[link as usize];
            self.library.insert(&names[name.index()], value);
            environment = outer;
        }
        Ok(())
    }
}
