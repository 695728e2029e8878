//! The steps that make a context. Most become only a definition of that context. A `let` has
//! premises and side conditions, so it gets a proof too.

use super::notation::{Premises, bound_by, context_name, list, step_name, subject_name};
use super::{Writer, declined};
use typecert_kernel::{Form, Judgement, Name, Rule, StepId};
use typecert_syntax::Result;

impl Writer<'_> {
    /// How many type variables a premise's context adds to the context that `outer` makes.
    pub(super) fn added_variables(&self, outer: Option<StepId>, premise: StepId) -> u32 {
        match self.step(premise).context {
            Some(inner) if Some(inner) != outer => {
                self.step(inner).numbers.first().copied().unwrap_or(0)
            }
            _ => 0,
        }
    }

    pub(super) fn context_definitions(&mut self, id: StepId, form: &Form) -> Result<String> {
        let step = self.step(id);
        match step.rule {
            Rule::Fresh => Ok(self.extension(id, &format!("fresh {}", step.numbers[0]))),
            Rule::Bind => Ok(self.extension(id, &format!("push {}", bound_by(step.premises)))),
            Rule::Names => {
                let names = self.names(type_variables(form)?.iter().copied());
                let meanings = self.all_written(step.types);
                Ok(self.extension(id, &format!("push (combine {names} {meanings})")))
            }
            _ => self.let_definitions(id, form),
        }
    }

    /// Defines the context that a step makes, as a function of Coq applied to the one that it extends.
    fn extension(&self, id: StepId, extend: &str) -> String {
        let outer = context_name(self.step(id).context);
        format!("Definition {} : context := {extend} {outer}.\n", context_name(Some(id)))
    }

    /// The context after a `let`, and the proof that the `let` defines it.
    fn let_definitions(&mut self, id: StepId, form: &Form) -> Result<String> {
        let step = self.step(id);
        let outer = context_name(step.context);
        let recursive = matches!(form, Form::Define { recursive: true, .. });
        let variables = type_variables(form)?;
        let (patterns, values): (Vec<StepId>, Vec<StepId>) =
            step.premises.chunks(2).map(|binding| (binding[0], binding[1])).unzip();

        // The patterns are under the step that adds the type variables to generalise. If the source
        // names some of those, a `Names` step stands between.
        let naming = if variables.is_empty() { None } else { self.step(patterns[0]).context };
        let count = self.added_variables(step.context, naming.unwrap_or(patterns[0]));
        let names = self.names(variables.iter().copied());
        let meanings = self.all_written(naming.map_or(&[], |naming| self.step(naming).types));
        let split = self.split_bindings(id);

        let rule = step.rule.name();
        let mut proof = format!("By{rule} P {outer} {recursive} {names} {count} {meanings}");
        proof += &format!(" {}", self.types_of(&patterns));
        if let Some(split) = &split {
            proof += &format!(" {split}");
        }
        proof += &format!(" {}", Premises::Patterns.exactly(&patterns));
        proof += &format!(" {} eq_refl", self.premises(Premises::Typings, &values));

        let bound = split.unwrap_or_else(|| bound_by(&patterns));
        let context = self.extension(id, &format!("push (schemes {outer} {bound})"));
        let inner = context_name(Some(id));
        let statement = format!("defines P {outer} {} {count} {inner}", subject_name(step));
        Ok(format!("{context}Definition {} : {statement} :=\n  {proof}.\n", step_name(id)))
    }

    /// For a `SplitDefine`, its variables with the types that it gives them in place of the patterns'.
    fn split_bindings(&mut self, id: StepId) -> Option<String> {
        let step = self.step(id);
        if step.rule != Rule::SplitDefine {
            return None;
        }
        let Judgement::Context(context) = self.judgement(id) else { return None };
        let mut bindings = Vec::new();
        for (&(name, _), &ty) in self.theorem.context(*context).entries.iter().zip(step.types) {
            bindings.push(format!("({}, {})", self.name(name), self.written(ty)));
        }
        Some(list(bindings))
    }
}

/// The names that a form gives to type variables.
fn type_variables(form: &Form) -> Result<&[Name]> {
    match form {
        Form::Define { names, .. } => Ok(names),
        Form::TypeFun(name) | Form::LetType(name, _) => Ok(std::slice::from_ref(name)),
        _ => Err(declined("this context")),
    }
}
