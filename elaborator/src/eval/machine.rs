//! Call by need. Everything lives in one heap, which the budget of steps bounds.

use super::Bounds;
use super::primitives::Primitive;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use typecert_kernel::{
    Claim, Component, Form, Head, Literal, MemberId, Name, Rule, Step, StepId, Theorem, TypeId,
};
use typecert_syntax::{Class, Diagnostic, Result, Tables, deeper, next_id};

/// How many values may be waiting for one another.
const MAX_DEPTH: usize = 500_000;

#[derive(Clone, Copy)]
pub(super) struct Code<'a> {
    pub theorem: &'a Theorem,
    pub id: StepId,
}

impl<'a> Code<'a> {
    pub fn step(self) -> &'a Step {
        &self.theorem.certificate().steps[self.id.index()]
    }

    pub fn form(self) -> &'a Form {
        self.step()
            .term
            .map_or(&Form::Any, |term| &self.theorem.certificate().program.terms[term.index()].form)
    }

    pub fn part(self, n: usize) -> Code<'a> {
        Code { id: self.step().premises[n], ..self }
    }

    pub fn parts(self) -> impl DoubleEndedIterator<Item = Code<'a>> + ExactSizeIterator {
        self.step().premises.iter().map(move |&id| Code { id, ..self })
    }

    pub fn text(self, name: Name) -> &'a str {
        &self.theorem.certificate().program.names[name.index()]
    }

    pub fn member(self, id: MemberId) -> &'a str {
        self.text(self.theorem.certificate().program.members[id.index()].name)
    }

    /// The constructors or fields of the declaration that the step names.
    fn components(self) -> &'a [Component] {
        let program = &self.theorem.certificate().program;
        match program.types[self.step().types[0].index()].head {
            Head::Con(id) => &program.declarations[id.index()].components,
            _ => &[],
        }
    }
}

/// An index into the heap.
#[derive(Clone, Copy)]
pub(super) struct Thunk(u32);

/// An index of a binding, which links to those before it.
pub(super) type Environment = Option<u32>;

#[derive(Clone)]
pub(super) enum Value<'a> {
    Int(i64),
    Float(f64),
    String(Rc<[u8]>),
    /// A character, or an integer of another width.
    Literal(&'a Literal),
    Tuple(Rc<[Thunk]>),
    Record(Rc<[(&'a str, Thunk)]>),
    /// A constructor, its position among those of its type, and its argument.
    Construct(&'a str, u32, Option<Thunk>),
    /// A position, a width, and a value.
    Inject(u32, u32, Thunk),
    Package(Thunk),
    Tag(&'a str, Thunk),
    /// What is left of a value that has been converted to `top`.
    Top,
    /// A function, and the types between which its argument and its result are converted.
    Converted(Thunk, Rc<[[TypeId; 2]; 2]>),
    /// A function, and how many of its parameters are bound.
    Closure(Code<'a>, u32, Environment),
    /// With its first argument, if it takes two and has one.
    Primitive(Primitive, Option<Thunk>),
}

pub(super) enum Cell<'a> {
    Converted(Thunk, [TypeId; 2]),
    Delayed(Code<'a>, Environment),
    /// One of the variables of a pattern, which is matched when the first is needed.
    Part(Code<'a>, Thunk, Name),
    Forcing,
    Done(Value<'a>),
}

/// What is left to do after one reduction.
pub(super) enum Next<'a> {
    Value(Value<'a>),
    Run(Code<'a>, Environment),
}

pub(super) struct Machine<'a> {
    heap: Vec<Cell<'a>>,
    bindings: Vec<(Name, Thunk, Environment)>,
    library: FxHashMap<&'a str, Thunk>,
    pub bounds: Bounds,
    /// The program's types and names, for conversions.
    pub tables: Tables,
    steps: usize,
    depth: usize,
}

pub(super) fn fails(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(Class::No, format!("evaluation fails: {cause}"))
}

pub(super) fn stuck() -> Diagnostic {
    Diagnostic::new(Class::Internal, "a well-typed program is stuck")
}

impl<'a> Value<'a> {
    pub fn of(code: Code<'a>, literal: &'a Literal) -> Result<Value<'a>> {
        Ok(match literal {
            Literal::Int(n) => Value::Int(*n),
            Literal::Float(text) => Value::Float(code.text(*text).parse().map_err(|_| {
                Diagnostic::new(Class::Declined, "not supported: evaluating a hexadecimal float")
            })?),
            Literal::String(bytes) => Value::String(bytes[..].into()),
            _ => Value::Literal(literal),
        })
    }
}

impl<'a> Machine<'a> {
    pub fn new(library: &'a Theorem, tables: Tables, bounds: Bounds) -> Result<Machine<'a>> {
        let mut machine = Machine {
            heap: Vec::new(),
            bindings: Vec::new(),
            library: FxHashMap::default(),
            bounds,
            tables,
            steps: 0,
            depth: 0,
        };
        let (mut environment, names) =
            (machine.items(library)?, &library.certificate().program.names);
        while let Some((name, value, rest)) =
            environment.map(|link| machine.bindings[link as usize])
        {
            machine.library.insert(&names[name.index()], value);
            environment = rest;
        }
        Ok(machine)
    }

    pub fn items(&mut self, theorem: &'a Theorem) -> Result<Environment> {
        let certificate = theorem.certificate();
        let Some(&Claim::Program(last)) = certificate.claims.first() else { return Err(stuck()) };
        let items: Vec<StepId> =
            std::iter::successors(last, |step| certificate.steps[step.index()].context).collect();
        Ok(items
            .into_iter()
            .rfold(None, |environment, id| self.define(Code { theorem, id }, environment)))
    }

    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        if self.steps <= self.bounds.steps {
            return Ok(());
        }
        Err(Diagnostic::limit(format!("evaluation takes more than {} steps", self.bounds.steps))
            .note("the program may diverge; `--steps` raises the limit"))
    }

    /// Runs one level of a recursion over values.
    pub fn nested<T>(&mut self, level: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return Err(Diagnostic::limit(format!("evaluation nests more than {MAX_DEPTH} deep"))
                .note("the program may diverge"));
        }
        self.depth += 1;
        let result = deeper(|| level(self));
        self.depth -= 1;
        result
    }

    pub fn add(&mut self, cell: Cell<'a>) -> Thunk {
        self.steps += 1;
        self.heap.push(cell);
        Thunk(next_id(&self.heap) - 1)
    }

    pub fn done(&mut self, value: Value<'a>) -> Thunk {
        self.add(Cell::Done(value))
    }

    pub fn delay(&mut self, code: Code<'a>, environment: Environment) -> Thunk {
        let known = match (code.step().rule, code.form()) {
            (Rule::Variable, &Form::Variable(name)) => self.look_up(name, environment).ok(),
            _ => None,
        };
        known.unwrap_or_else(|| self.add(Cell::Delayed(code, environment)))
    }

    pub fn bind(&mut self, name: Name, value: Thunk, environment: Environment) -> Environment {
        self.bindings.push((name, value, environment));
        Some(next_id(&self.bindings) - 1)
    }

    fn look_up(&self, wanted: Name, environment: Environment) -> Result<Thunk> {
        let mut links = std::iter::successors(environment, |&link| self.bindings[link as usize].2)
            .map(|link| self.bindings[link as usize]);
        links.find(|binding| binding.0 == wanted).map(|binding| binding.1).ok_or_else(stuck)
    }

    /// Binds the variables of a parameter or of a `let`, without looking at the value yet.
    fn bind_lazily(
        &mut self,
        mut pattern: Code<'a>,
        value: Thunk,
        environment: Environment,
    ) -> Environment {
        while pattern.step().rule == Rule::PatAnnotate {
            pattern = pattern.part(0);
        }
        if let &Form::Variable(name) = pattern.form() {
            return self.bind(name, value, environment);
        }
        let typecert_kernel::Judgement::Pattern(judged) =
            &pattern.theorem.judgements()[pattern.id.index()]
        else {
            return environment;
        };
        judged.binds.iter().fold(environment, |environment, &(name, _)| {
            let part = self.add(Cell::Part(pattern, value, name));
            self.bind(name, part, environment)
        })
    }

    fn define(&mut self, definition: Code<'a>, outer: Environment) -> Environment {
        let values: Vec<(Code<'a>, Thunk)> = definition
            .parts()
            .skip(1)
            .step_by(2)
            .map(|code| (code, self.add(Cell::Forcing)))
            .collect();
        let inner = definition
            .parts()
            .step_by(2)
            .zip(&values)
            .fold(outer, |environment, (pattern, value)| {
                self.bind_lazily(pattern, value.1, environment)
            });
        let scope = if let Form::Define { recursive: true, .. } = definition.form() {
            inner
        } else {
            outer
        };
        values
            .into_iter()
            .for_each(|(code, thunk)| self.heap[thunk.0 as usize] = Cell::Delayed(code, scope));
        inner
    }

    pub fn force(&mut self, thunk: Thunk) -> Result<Value<'a>> {
        let value = match std::mem::replace(&mut self.heap[thunk.0 as usize], Cell::Forcing) {
            Cell::Done(value) => value,
            Cell::Converted(value, types) => {
                self.nested(|machine| machine.convert(value, types))?
            }
            Cell::Forcing => {
                return Err(Diagnostic::limit(
                    "evaluation diverges: a value is needed to compute itself",
                ));
            }
            Cell::Delayed(code, environment) => self.evaluate(code, environment)?,
            Cell::Part(pattern, whole, name) => {
                let environment = self
                    .matches(pattern, whole, None)?
                    .ok_or_else(|| fails("a value does not match its pattern"))?;
                self.nested(|machine| machine.force(machine.look_up(name, environment)?))?
            }
        };
        self.heap[thunk.0 as usize] = Cell::Done(value.clone());
        Ok(value)
    }

    pub fn evaluate(&mut self, code: Code<'a>, environment: Environment) -> Result<Value<'a>> {
        self.finish(Next::Run(code, environment))
    }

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

    pub fn is_true(&mut self, code: Code<'a>, environment: Environment) -> Result<bool> {
        Ok(matches!(self.evaluate(code, environment)?, Value::Construct(_, 1, _)))
    }

    fn named(&mut self, name: &str) -> Result<Value<'a>> {
        match self.library.get(&*name.replace("List.", "list_").replace("Option.", "option_")) {
            Some(&value) => self.force(value),
            None => Primitive::named(name)
                .map(|primitive| Value::Primitive(primitive, None))
                .ok_or_else(stuck),
        }
    }

    pub fn cons(&mut self, head: Thunk, tail: Thunk) -> Value<'a> {
        Value::Construct("::", 1, Some(self.done(Value::Tuple([head, tail].into()))))
    }

    fn record(
        &mut self,
        code: Code<'a>,
        members: &[MemberId],
        environment: Environment,
    ) -> Result<Value<'a>> {
        let values = code.parts().skip(code.parts().len() - members.len());
        let mut fields: FxHashMap<&str, Thunk> = FxHashMap::default();
        if code.step().rule == Rule::Update
            && let Value::Record(old) = self.evaluate(code.part(0), environment)?
        {
            fields.extend(old.iter().copied());
        }
        fields.extend(
            members
                .iter()
                .zip(values)
                .map(|(&member, value)| (code.member(member), self.delay(value, environment))),
        );
        Ok(Value::Record(
            code.components()
                .iter()
                .map(|field| (code.text(field.name), fields[code.text(field.name)]))
                .collect(),
        ))
    }

    fn reduce(&mut self, code: Code<'a>, environment: Environment) -> Result<Next<'a>> {
        self.spend(1)?;
        let run = |n: usize| Ok(Next::Run(code.part(n), environment));
        Ok(Next::Value(match (code.step().rule, code.form()) {
            (
                Rule::Generalise
                | Rule::Subsume
                | Rule::Annotate
                | Rule::TypeFun
                | Rule::TypeApply
                | Rule::LetType,
                _,
            ) => return run(0),
            (Rule::Nonsense, _) => Value::Top,
            (Rule::Coerce, _) => {
                let (comparison, value) = (
                    &code.theorem.certificate().comparisons[code.step().numbers[0] as usize],
                    self.delay(code.part(0), environment),
                );
                self.convert(value, [comparison.left, comparison.right])?
            }
            (_, Form::Add) => Value::Primitive(Primitive::Add, None),
            (_, Form::Equals) => self.named("=")?,
            (_, &Form::Tag(name)) => {
                Value::Tag(code.text(name), self.delay(code.part(0), environment))
            }
            (_, Form::Structure(names)) => {
                let mut fields: Vec<(&str, Thunk)> = names
                    .iter()
                    .zip(code.parts())
                    .map(|(&name, part)| (code.text(name), self.delay(part, environment)))
                    .collect();
                fields.sort_by_key(|field| field.0);
                Value::Record(fields.into())
            }
            (_, &Form::Variable(name)) => self.force(self.look_up(name, environment)?)?,
            (_, Form::Assumed(id)) => self.named(
                code.text(code.theorem.certificate().program.assumptions[id.index()].name),
            )?,
            (_, Form::Fix) => self.named("reynolds_fix")?,
            (_, Form::ListChoose) => self.named("reynolds_lchoose")?,
            (_, Form::Literal(literal)) => Value::of(code, literal)?,
            (_, Form::Fun | Form::Function | Form::Choose) => Value::Closure(code, 0, environment),
            (_, Form::Apply) => {
                return code.parts().skip(1).try_fold(
                    Next::Run(code.part(0), environment),
                    |function, argument| {
                        let (function, argument) =
                            (self.finish(function)?, self.delay(argument, environment));
                        self.apply(function, argument)
                    },
                );
            }
            (_, Form::Let) => {
                return Ok(Next::Run(code.part(1), self.define(code.part(0), environment)));
            }
            (_, Form::If) if self.is_true(code.part(0), environment)? => return run(1),
            (_, Form::If) if code.parts().len() == 3 => return run(2),
            (_, Form::If) => Value::Tuple([].into()),
            (_, Form::Match) => {
                let subject = self.delay(code.part(0), environment);
                return self.first_case(code.parts().skip(1), subject, environment);
            }
            (_, Form::Switch) => match self.evaluate(code.part(0), environment)? {
                Value::Int(n) => {
                    return usize::try_from(n)
                        .ok()
                        .filter(|n| (1..code.parts().len()).contains(n))
                        .map_or(Err(fails(format!("`case` has no branch {n}"))), run);
                }
                _ => return Err(stuck()),
            },
            (_, Form::Tuple) => {
                Value::Tuple(code.parts().map(|part| self.delay(part, environment)).collect())
            }
            (_, Form::List) => code.parts().rfold(Value::Construct("[]", 0, None), |tail, head| {
                let (head, tail) = (self.delay(head, environment), self.done(tail));
                self.cons(head, tail)
            }),
            (_, &Form::Construct(member)) => {
                let position = code
                    .components()
                    .iter()
                    .take_while(|component| code.text(component.name) != code.member(member))
                    .fold(0, |n, _| n + 1);
                Value::Construct(
                    code.member(member),
                    position,
                    code.parts().next().map(|argument| self.delay(argument, environment)),
                )
            }
            (_, Form::Record(members) | Form::Update(members)) => {
                self.record(code, members, environment)?
            }
            (_, &Form::Inject { position, width }) => {
                Value::Inject(position, width, self.delay(code.part(0), environment))
            }
            (_, Form::Pack(..)) => Value::Package(self.delay(code.part(0), environment)),
            (_, selection) => match (selection, self.evaluate(code.part(0), environment)?) {
                (&Form::Project(position), Value::Tuple(parts)) => {
                    self.force(parts[position as usize - 1])?
                }
                (&Form::Select(name), Value::Record(fields)) => {
                    self.force(field(&fields, code.text(name))?)?
                }
                (&Form::Field(member), Value::Record(fields)) => {
                    self.force(field(&fields, code.member(member))?)?
                }
                _ => return Err(stuck()),
            },
        }))
    }

    pub fn apply(&mut self, function: Value<'a>, argument: Thunk) -> Result<Next<'a>> {
        let (code, bound, environment) = match function {
            Value::Closure(code, bound, environment) => (code, bound as usize, environment),
            Value::Converted(function, types) => {
                let (function, argument) =
                    (self.force(function)?, self.add(Cell::Converted(argument, types[0])));
                let result = self.nested(|machine| {
                    machine.apply(function, argument).and_then(|next| machine.finish(next))
                })?;
                let result = self.done(result);
                return self.convert(result, types[1]).map(Next::Value);
            }
            Value::Primitive(primitive, first) => {
                return self.primitive(primitive, first, argument).map(Next::Value);
            }
            _ => return Err(stuck()),
        };
        match code.form() {
            Form::Fun => {
                let environment = self.bind_lazily(code.part(bound), argument, environment);
                Ok(match bound + 2 < code.parts().len() {
                    true => Next::Value(Value::Closure(
                        code,
                        next_id(&code.step().premises[..=bound]),
                        environment,
                    )),
                    false => Next::Run(code.part(bound + 1), environment),
                })
            }
            Form::Function => self.first_case(code.parts(), argument, environment),
            _ => {
                let Value::Inject(position, _, contents) = self.force(argument)? else {
                    return Err(stuck());
                };
                let branch = self.evaluate(code.part(position as usize - 1), environment)?;
                self.nested(|machine| machine.apply(branch, contents))
            }
        }
    }
}

pub(super) fn field(fields: &[(&str, Thunk)], name: &str) -> Result<Thunk> {
    fields.iter().find(|field| field.0 == name).map(|field| field.1).ok_or_else(stuck)
}
