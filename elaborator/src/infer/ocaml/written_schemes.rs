//! The value of `let f : 'a. t = e`.
//!
//! OCaml generalises the whole definition first, and then compares `e` with the scheme. So `'a` may
//! meet a named type variable, or the type of a sibling in a `let rec`, as long as the definition
//! generalises those too.
//!
//! Here `'a` starts as a rigid variable, which shows a mistake at the place where it is made. If
//! the definition's own unknowns come to mention it, it becomes one of them, and the comparison
//! waits until they are generalised.

use crate::graph::{Args, GraphType, Shape};
use crate::infer::Inference;
use crate::infer::typing::Typed;
use rustc_hash::FxHashSet;
use typecert_kernel::TermId;
use typecert_syntax::{Diagnostic, Result};

/// A value that has the body of its scheme, and has yet to be found as general as the scheme.
pub(in crate::infer) struct OpenedScheme {
    value: TermId,
    scheme: GraphType,
    /// The type that the value has.
    pub body: GraphType,
    /// The unknown for each quantifier.
    pub variables: Args,
}

/// The value of a definition, once it is typed.
pub(in crate::infer) struct DefinedValue {
    /// Its typing.
    pub typed: Typed,
    /// Present if that typing is not yet at the pattern's type.
    pub opened: Option<OpenedScheme>,
}

impl Inference<'_> {
    /// Types the value of a definition whose pattern has this scheme.
    pub(in crate::infer) fn value_with_scheme(
        &mut self,
        value: TermId,
        scheme: GraphType,
    ) -> Result<DefinedValue> {
        let outside = self.mark();
        let definition_level = self.graph.level;
        let quantifiers = self.graph.quantifiers(scheme);
        let scope = self.open_scope();
        let mut variables = Args::new();
        for &name in &quantifiers.names {
            variables.push(self.rigid_variable(scope, name));
        }
        let body = self.graph.open(quantifiers.body, &variables);

        self.graph.start_yielding(&variables, definition_level);
        let typed = self.expression(value, body)?;
        let has_yielded = self.graph.stop_yielding(&variables);
        self.restore(outside);
        if !has_yielded {
            let typed = self.conclude_scheme(value, typed, body, scheme)?;
            return Ok(DefinedValue { typed, opened: None });
        }

        // An empty scope is dropped, which leaves the value in the context of its siblings.
        self.steps.set_variable_count(scope, 0);
        for &variable in &variables {
            self.graph.loosen(variable);
        }
        Ok(DefinedValue { typed, opened: Some(OpenedScheme { value, scheme, body, variables }) })
    }

    /// Once the definition is generalised, requires each quantifier to have a variable to itself.
    pub(in crate::infer) fn require_as_general(&mut self, opened: &OpenedScheme) -> Result<()> {
        let free_variables = self.graph.scheme(opened.scheme).variables;
        let mut taken: FxHashSet<GraphType> = free_variables.into_iter().collect();
        for (position, &variable) in opened.variables.iter().enumerate() {
            let variable = self.graph.find(variable);
            let cause = match self.graph.shape(variable) {
                Shape::Unknown => "a variable that cannot be generalised here",
                Shape::Variable { .. } if self.graph.is_generic(variable) => {
                    if taken.insert(variable) {
                        continue;
                    }
                    "the same as another variable of the annotation"
                }
                _ => "one particular type",
            };
            return Err(self.less_general(opened, position, cause));
        }
        Ok(())
    }

    /// The error for a value whose type has `cause` for the quantifier at this position.
    fn less_general(&mut self, opened: &OpenedScheme, position: usize, cause: &str) -> Diagnostic {
        let [body] = self.describe([opened.body]);
        let name = self.graph.quantifiers(opened.scheme).names[position];
        let name = self.graph.tables.text(name);
        let message =
            format!("this expression has type `{body}`, which is less general than its annotation");
        self.fault(opened.value, message).note(format!("the quantified `{name}` would be {cause}"))
    }
}
