//! Reduces terms as a prover does when it compares them: it applies functions and takes tuples apart.

use super::store::{Store, declined};
use super::tree::{Component, Term, Variable};
use typecert_syntax::{Result, deeper};

/// A term that cannot be reduced at its head. One that is neither a closure nor a tuple is *stuck*.
#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Closure { parameter: &'a Variable<'a>, body: &'a Term<'a>, environment: Environment<'a> },
    Tuple(&'a [&'a Value<'a>]),
    Variable(&'a Variable<'a>),
    Eliminated(&'a Value<'a>, Elimination<'a>),
    Mapped { function: &'a Value<'a>, subject: &'a Value<'a> },
}

/// One use of a function or a tuple.
#[derive(Clone, Copy)]
pub(super) enum Elimination<'a> {
    Apply(&'a Value<'a>),
    Project(Component),
}

/// The values of the parameters in scope, from the innermost.
pub(super) type Environment<'a> = Option<&'a Binding<'a>>;

pub(super) struct Binding<'a> {
    parameter: &'a Variable<'a>,
    value: &'a Value<'a>,
    outer: Environment<'a>,
}

/// A variable, and what has been done to it, in order.
pub(super) struct Spine<'a> {
    pub head: &'a Variable<'a>,
    pub eliminations: Vec<Elimination<'a>>,
}

impl Spine<'_> {
    pub fn has_arguments(&self) -> bool {
        self.eliminations.iter().any(|elimination| matches!(elimination, Elimination::Apply(_)))
    }
}

/// A value seen as any number of maps over a subject.
pub(super) struct Maps<'a> {
    /// In the order in which they are applied.
    pub functions: Vec<&'a Value<'a>>,
    pub subject: &'a Value<'a>,
}

impl<'a> Value<'a> {
    pub fn maps(&'a self) -> Maps<'a> {
        let mut functions = Vec::new();
        let mut innermost = self;
        while let Value::Mapped { function, subject } = *innermost {
            functions.push(function);
            innermost = subject;
        }
        functions.reverse();
        Maps { functions, subject: innermost }
    }
}

impl<'a> Store<'a> {
    /// The value of a term that is closed but for type variables.
    pub fn evaluate(&self, term: &'a Term<'a>) -> Result<&'a Value<'a>> {
        self.evaluate_in(term, None)
    }

    fn evaluate_in(
        &self,
        term: &'a Term<'a>,
        environment: Environment<'a>,
    ) -> Result<&'a Value<'a>> {
        self.spend(1)?;
        let evaluate = |part: &'a Term<'a>| deeper(|| self.evaluate_in(part, environment));
        match *term {
            Term::Variable(variable) => self.look_up(variable.resolved(), environment),
            Term::Function(parameter, body) => {
                self.keep(Value::Closure { parameter, body, environment })
            }
            Term::Apply(function, argument) => self.apply(evaluate(function)?, evaluate(argument)?),
            Term::Tuple(parts) => {
                let values: Vec<_> =
                    parts.iter().map(|part| evaluate(part)).collect::<Result<_>>()?;
                self.keep(Value::Tuple(self.keep_all(&values)?))
            }
            Term::Project(tuple, component) => self.project(evaluate(tuple)?, component),
            Term::Map { function, subject, .. } => {
                let function = evaluate(function)?;
                let subject = evaluate(subject)?;
                self.keep(Value::Mapped { function, subject })
            }
            Term::Type(_) => Err(declined("a witness whose type argument is no variable")),
        }
    }

    fn look_up(
        &self,
        variable: &'a Variable<'a>,
        environment: Environment<'a>,
    ) -> Result<&'a Value<'a>> {
        for binding in std::iter::successors(environment, |binding| binding.outer) {
            self.spend(1)?;
            if binding.parameter == variable {
                return Ok(binding.value);
            }
        }
        self.keep(Value::Variable(variable))
    }

    pub fn apply(&self, function: &'a Value<'a>, argument: &'a Value<'a>) -> Result<&'a Value<'a>> {
        let Value::Closure { parameter, body, environment } = *function else {
            return self.keep(Value::Eliminated(function, Elimination::Apply(argument)));
        };
        let binding = self.keep(Binding { parameter, value: argument, outer: environment })?;
        deeper(|| self.evaluate_in(body, Some(binding)))
    }

    pub fn apply_to_variable(
        &self,
        function: &'a Value<'a>,
        argument: &'a Variable<'a>,
    ) -> Result<&'a Value<'a>> {
        self.apply(function, self.keep(Value::Variable(argument))?)
    }

    /// What some functions make of a variable, one after another.
    pub fn image(
        &self,
        functions: &[&'a Value<'a>],
        variable: &'a Variable<'a>,
    ) -> Result<&'a Value<'a>> {
        let mut image = self.keep(Value::Variable(variable))?;
        for function in functions {
            image = self.apply(function, image)?;
        }
        Ok(image)
    }

    pub fn project(&self, tuple: &'a Value<'a>, component: Component) -> Result<&'a Value<'a>> {
        match tuple {
            Value::Tuple(values) if values.len() == component.width => {
                Ok(values[component.position])
            }
            _ => self.keep(Value::Eliminated(tuple, Elimination::Project(component))),
        }
    }

    /// A value as a spine, if it is made from a variable by applications and projections alone.
    pub fn spine(&self, value: &'a Value<'a>) -> Result<Option<Spine<'a>>> {
        let mut eliminations = Vec::new();
        let mut innermost = value;
        while let Value::Eliminated(inner, elimination) = *innermost {
            eliminations.push(elimination);
            innermost = inner;
        }
        self.spend(eliminations.len())?;
        eliminations.reverse();
        match *innermost {
            Value::Variable(head) => Ok(Some(Spine { head, eliminations })),
            _ => Ok(None),
        }
    }
}
