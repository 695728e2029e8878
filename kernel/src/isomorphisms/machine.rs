//! Evaluates witnesses on variables. Where evaluation would need a variable's value it is *stuck*,
//! and the result records what was asked of the variable.
//!
//! In System F a type is passed like any other argument, so terms are compared with their types.
//! Elsewhere a term shows no instance, so they are compared without.
//!
//! The terms are well typed, so each has the parts that its rule requires.

use crate::certificate::{Form, Head, Name, Program, Term, TermId};
use crate::shared::{Checked, Explain, Fault, Store, Ty, entry, refuse, require};

/// How deeply evaluation may recurse.
const MAX_DEPTH: u32 = 1000;

/// What it costs to keep a value or a binding.
const ALLOCATION_COST: usize = 8;

/// The function `fun parameter -> body`.
#[derive(Clone, Copy)]
pub(super) struct Witness {
    pub parameter: TermId,
    pub body: TermId,
}

/// An entry of the machine's values. Two variables are the same only if they are one entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ValueId(usize);

pub(super) enum Value {
    /// A `fun`, of terms or of a type, whose first `bound` parameters are in the environment.
    Closure {
        function: TermId,
        bound: usize,
        environment: Environment,
    },
    Tuple(Box<[ValueId]>),
    /// `map`
    Map,
    /// `map function`
    Mapper {
        function: ValueId,
    },
    /// A variable of this type. It, and the values below, are stuck.
    Variable(Ty),
    /// `function argument`
    Applied {
        function: ValueId,
        argument: ValueId,
    },
    /// A component of a tuple, counted from 0.
    Projected {
        tuple: ValueId,
        position: usize,
    },
    /// `map function container`
    Mapped {
        function: ValueId,
        container: ValueId,
    },
}

/// The latest binding, as an entry of the machine's bindings, unless there is none.
type Environment = Option<usize>;

struct Binding {
    name: Name,
    value: ValueId,
    earlier: Environment,
}

/// How deeply evaluation has recursed.
#[derive(Clone, Copy)]
pub(super) struct Depth(u32);

impl Depth {
    pub const TOP: Depth = Depth(0);

    /// The depth of the calls that a call at this depth makes.
    pub fn deeper(self) -> Checked<Depth> {
        require(self.0 < MAX_DEPTH, Fault::BudgetSpent)?;
        Ok(Depth(self.0 + 1))
    }
}

pub(super) struct Machine<'a> {
    pub program: &'a Program,
    pub store: &'a mut Store,
    /// A type that gives no reason to expand a value: it is no function, tuple or container.
    pub opaque: Ty,
    values: Vec<Value>,
    bindings: Vec<Binding>,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, store: &'a mut Store) -> Checked<Machine<'a>> {
        let opaque = store.variable(0)?;
        Ok(Machine { program, store, opaque, values: Vec::new(), bindings: Vec::new() })
    }

    pub fn get(&self, value: ValueId) -> &Value {
        &self.values[value.0]
    }

    pub fn add(&mut self, value: Value) -> Checked<ValueId> {
        self.store.spend(ALLOCATION_COST)?;
        self.values.push(value);
        Ok(ValueId(self.values.len() - 1))
    }

    /// Applies a witness.
    pub fn run(&mut self, witness: Witness, argument: ValueId) -> Checked<ValueId> {
        let environment = self.bind(witness.parameter, argument, None, Depth::TOP)?;
        self.evaluate(witness.body, environment, Depth::TOP)
    }

    fn term(&self, term: TermId) -> Term<'a> {
        self.program.term(term)
    }

    fn look_up(&mut self, name: Name, mut environment: Environment) -> Checked<ValueId> {
        while let Some(latest) = environment {
            let binding = &self.bindings[latest];
            if binding.name == name {
                return Ok(binding.value);
            }
            environment = binding.earlier;
            self.store.spend(1)?;
        }
        refuse(Fault::Unbound).found(name)
    }

    fn bind_name(
        &mut self,
        name: Name,
        value: ValueId,
        earlier: Environment,
    ) -> Checked<Environment> {
        self.store.spend(ALLOCATION_COST)?;
        self.bindings.push(Binding { name, value, earlier });
        Ok(Some(self.bindings.len() - 1))
    }

    /// Extends an environment with what a pattern binds.
    fn bind(
        &mut self,
        pattern: TermId,
        value: ValueId,
        mut environment: Environment,
        depth: Depth,
    ) -> Checked<Environment> {
        let depth = depth.deeper()?;
        self.store.spend(1)?;
        let Term { form, parts } = self.term(pattern);
        match *form {
            Form::Variable(name) => self.bind_name(name, value, environment),
            Form::Any => Ok(environment),
            Form::Annotate(_) => self.bind(parts[0], value, environment, depth),
            Form::Tuple => {
                for (position, &part) in parts.iter().enumerate() {
                    let component = self.project(value, position)?;
                    environment = self.bind(part, component, environment, depth)?;
                }
                Ok(environment)
            }
            _ => refuse(Fault::NotAWitness).found(pattern),
        }
    }

    fn evaluate(
        &mut self,
        term: TermId,
        environment: Environment,
        depth: Depth,
    ) -> Checked<ValueId> {
        let depth = depth.deeper()?;
        self.store.spend(1)?;
        let Term { form, parts } = self.term(term);
        match *form {
            Form::Variable(name) => self.look_up(name, environment),
            Form::Fun | Form::TypeFun(_) => {
                self.add(Value::Closure { function: term, bound: 0, environment })
            }
            Form::Map(_) => self.add(Value::Map),
            Form::Annotate(_) => self.evaluate(parts[0], environment, depth),
            Form::Tuple => {
                let mut components = Vec::with_capacity(parts.len());
                for &part in parts {
                    components.push(self.evaluate(part, environment, depth)?);
                }
                self.add(Value::Tuple(components.into()))
            }
            Form::Let => {
                let definition = &self.term(parts[0]).parts;
                let value = self.evaluate(definition[1], environment, depth)?;
                let environment = self.bind(definition[0], value, environment, depth)?;
                self.evaluate(parts[1], environment, depth)
            }
            Form::Apply => {
                let mut result = self.evaluate(parts[0], environment, depth)?;
                for &part in &parts[1..] {
                    let argument = self.evaluate(part, environment, depth)?;
                    result = self.apply(result, argument, depth)?;
                }
                Ok(result)
            }
            Form::TypeApply(written) => {
                // Only a type variable has a value to pass.
                let head = self.program.ty(written).head;
                let Head::Named(name) = head else { return refuse(Fault::NotAWitness).found(head) };
                let function = self.evaluate(parts[0], environment, depth)?;
                let argument = self.look_up(name, environment)?;
                self.apply(function, argument, depth)
            }
            _ => refuse(Fault::NotAWitness).found(term),
        }
    }

    pub fn apply(
        &mut self,
        function: ValueId,
        argument: ValueId,
        depth: Depth,
    ) -> Checked<ValueId> {
        match *self.get(function) {
            Value::Closure { function, bound, environment } => {
                let Term { form, parts } = self.term(function);
                if let Form::TypeFun(name) = *form {
                    let environment = self.bind_name(name, argument, environment)?;
                    return self.evaluate(parts[0], environment, depth);
                }
                let environment = self.bind(parts[bound], argument, environment, depth)?;
                let bound = bound + 1;
                // The body is the part after the parameters.
                let parameter_count = parts.len() - 1;
                if bound < parameter_count {
                    self.add(Value::Closure { function, bound, environment })
                } else {
                    self.evaluate(parts[parameter_count], environment, depth)
                }
            }
            Value::Map => self.add(Value::Mapper { function: argument }),
            Value::Mapper { function } => self.add(Value::Mapped { function, container: argument }),
            _ => self.add(Value::Applied { function, argument }),
        }
    }

    pub fn project(&mut self, tuple: ValueId, position: usize) -> Checked<ValueId> {
        match self.get(tuple) {
            Value::Tuple(components) => entry(components, position).copied(),
            _ => self.add(Value::Projected { tuple, position }),
        }
    }
}
