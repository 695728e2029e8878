//! Call by need: a thunk is computed when it is first forced, and keeps its value. Everything lives
//! in one heap, which the budget of steps bounds.

use super::Bounds;
use super::code::Code;
use super::errors::fails;
use super::values::{Conversion, Environment, Thunk, Value};
use rustc_hash::FxHashMap;
use typecert_kernel::{Form, Name, Rule};
use typecert_syntax::{Diagnostic, Result, Tables, deeper, next_id};

/// How many values may be waiting for one another.
const MAX_DEPTH: usize = 500_000;

/// What the heap holds for a thunk.
pub(super) enum Cell<'a> {
    /// Another thunk, whose value has yet to be converted.
    Converted(Thunk, Conversion),
    /// An expression that has yet to be run.
    Delayed(Code<'a>, Environment),
    /// One variable of a pattern. The pattern is matched with the whole when the variable is
    /// needed.
    Part { pattern: Code<'a>, whole: Thunk, variable: Name },
    /// The value is being computed, so whatever needs it now would never get it.
    Forcing,
    /// The value is known.
    Done(Value<'a>),
}

/// One link of an environment.
#[derive(Clone, Copy)]
pub(super) struct Binding {
    /// The variable.
    pub name: Name,
    /// What it stands for.
    pub value: Thunk,
    /// The variables bound before it.
    pub outer: Environment,
}

/// What is left to do after one reduction. Handing this back keeps tail calls off the stack.
pub(super) enum Next<'a> {
    /// Nothing: this is the result.
    Value(Value<'a>),
    /// The result is that of another expression.
    Run(Code<'a>, Environment),
}

/// The state of an evaluation.
pub(super) struct Machine<'a> {
    heap: Vec<Cell<'a>>,
    /// The links of all environments.
    pub bindings: Vec<Binding>,
    /// The values that `library.ml` defines, by their names there.
    pub library: FxHashMap<&'a str, Thunk>,
    /// The limits that the user set.
    pub bounds: Bounds,
    /// The program's types and names, for conversions.
    pub tables: Tables,
    steps: usize,
    depth: usize,
}

impl<'a> Machine<'a> {
    /// A machine with an empty heap, and no library yet.
    pub fn new(tables: Tables, bounds: Bounds) -> Machine<'a> {
        Machine {
            heap: Vec::new(),
            bindings: Vec::new(),
            library: FxHashMap::default(),
            bounds,
            tables,
            steps: 0,
            depth: 0,
        }
    }

    /// Counts work against the budget.
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        if self.steps <= self.bounds.steps {
            return Ok(());
        }
        Err(Diagnostic::limit(format!("evaluation takes more than {} steps", self.bounds.steps))
            .note("the program may diverge; `--steps` raises the limit"))
    }

    /// Runs one level of a recursion over values.
    pub fn nested<Output>(
        &mut self,
        level: impl FnOnce(&mut Self) -> Result<Output>,
    ) -> Result<Output> {
        if self.depth == MAX_DEPTH {
            return Err(Diagnostic::limit(format!("evaluation nests more than {MAX_DEPTH} deep"))
                .note("the program may diverge"));
        }
        self.depth += 1;
        let result = deeper(|| level(self));
        self.depth -= 1;
        result
    }

    /// Makes a thunk. That costs a step, so the budget bounds memory too.
    pub fn allocate(&mut self, cell: Cell<'a>) -> Thunk {
        self.steps += 1;
        let thunk = Thunk(next_id(&self.heap));
        self.heap.push(cell);
        thunk
    }

    /// Changes what a thunk stands for.
    pub fn overwrite(&mut self, thunk: Thunk, cell: Cell<'a>) {
        self.heap[thunk.0 as usize] = cell;
    }

    /// A thunk for a value that is known.
    pub fn done(&mut self, value: Value<'a>) -> Thunk {
        self.allocate(Cell::Done(value))
    }

    /// A thunk for an expression. A variable has one already.
    pub fn delay(&mut self, code: Code<'a>, environment: Environment) -> Thunk {
        if code.step().rule == Rule::Variable
            && let &Form::Variable(name) = code.form()
            && let Ok(thunk) = self.look_up(name, environment)
        {
            return thunk;
        }
        self.allocate(Cell::Delayed(code, environment))
    }

    /// The value of a thunk, which is computed if this is the first time that it is needed.
    pub fn force(&mut self, thunk: Thunk) -> Result<Value<'a>> {
        let value = match std::mem::replace(&mut self.heap[thunk.0 as usize], Cell::Forcing) {
            Cell::Done(value) => value,
            Cell::Delayed(code, environment) => self.evaluate(code, environment)?,
            Cell::Converted(original, conversion) => {
                self.nested(|machine| machine.convert(original, conversion))?
            }
            Cell::Part { pattern, whole, variable } => self.force_part(pattern, whole, variable)?,
            Cell::Forcing => {
                let message = "evaluation diverges: a value is needed to compute itself";
                return Err(Diagnostic::limit(message));
            }
        };
        self.overwrite(thunk, Cell::Done(value.clone()));
        Ok(value)
    }

    fn force_part(&mut self, pattern: Code<'a>, whole: Thunk, variable: Name) -> Result<Value<'a>> {
        let Some(environment) = self.matches(pattern, whole, None)? else {
            return Err(fails("a value does not match its pattern"));
        };
        self.nested(|machine| {
            let part = machine.look_up(variable, environment)?;
            machine.force(part)
        })
    }

    /// The value of an expression.
    pub fn evaluate(&mut self, code: Code<'a>, environment: Environment) -> Result<Value<'a>> {
        self.finish(Next::Run(code, environment))
    }

    /// Reduces until there is a value.
    pub fn finish(&mut self, mut next: Next<'a>) -> Result<Value<'a>> {
        self.nested(|machine| {
            loop {
                match next {
                    Next::Value(value) => return Ok(value),
                    Next::Run(code, environment) => next = machine.reduce(code, environment)?,
                }
            }
        })
    }
}
