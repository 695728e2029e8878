//! Isomorphisms. Both compositions of the witnesses are evaluated on a variable, and the result must
//! be that variable up to η for functions, tuples and `unit`, and the two functor laws of `map`.
//!
//! In system F a type is passed like any other argument, so equality is on typed terms. Elsewhere
//! terms mention no instance, so it is on erased terms.

use crate::builtin::{LIST, OPTION};
use crate::*;

/// How deeply evaluation may recurse.
const MAX_DEPTH: u32 = 1000;

/// An index into the heap.
type Ref = usize;

#[derive(Clone)]
enum Cell {
    /// A function, how many of its parameters are bound, and its environment.
    Closure(TermId, usize, Option<Ref>),
    Tuple(Box<[Ref]>),
    /// `map`, with its function once it has one.
    Map(Option<Ref>),
    /// The rest of the values are stuck on a variable.
    Variable(Ty),
    Applied(Ref, Ref),
    Projected(Ref, usize),
    Mapped(Ref, Ref),
    /// A link of an environment.
    Binding(Name, Ref, Option<Ref>),
}

impl Checker<'_> {
    pub fn isomorphic(
        &mut self,
        [left, right]: [Ty; 2],
        [forward, backward]: [StepId; 2],
    ) -> Checked {
        let (program, type_variable) = (self.program, self.types[0]);
        let allowed =
            matches!(program.system, System::Simple | System::Ml | System::F | System::Ocaml);
        require(allowed, Fault::RuleOutsideSystem)?;
        let (forward, backward) =
            (self.witness(forward, left, right)?, self.witness(backward, right, left)?);
        let mut machine =
            Machine { program, store: &mut self.store, heap: Vec::new(), type_variable };
        for (witnesses, ty) in [([forward, backward], left), ([backward, forward], right)] {
            let start = machine.add(Cell::Variable(ty))?;
            let end = witnesses.into_iter().try_fold(start, |argument, [parameter, body]| {
                let environment = machine.bind(parameter, argument, None, 0)?;
                machine.evaluate(body, environment, 0)
            })?;
            machine.is_expansion(end, start, ty, 0)?;
        }
        Ok(())
    }

    /// The parameter and the body of a closed function. Where `let` is polymorphic, so is the parameter.
    fn witness(&mut self, step: StepId, from: Ty, to: Ty) -> Checked<[TermId; 2]> {
        let Judgement::Typing(body) = *self.judgement(step)? else {
            return Err(Fault::WrongJudgement);
        };
        let context = self.contexts.get(body.ctx);
        let Origin::Bind(patterns) = &context.origin else { return Err(Fault::WrongContext) };
        let (&[parameter], outer, depth) = (&patterns[..], context.parent, context.depth) else {
            return Err(Fault::WrongContext);
        };
        let pattern = self.pattern_step(parameter)?.clone();
        let closed =
            self.contexts.opens(Ctx::EMPTY, outer) && self.contexts.opens(outer, pattern.ctx);
        require(closed, Fault::WrongContext)?;
        if self.program.system.has_local_polymorphism() {
            same(
                self.store.generalise(pattern.ty, depth)?,
                self.store.generalise(from, 0)?,
                &mut self.store,
            )?;
        } else {
            require(pattern.ctx == outer, Fault::MonomorphicSystem).and(same(
                pattern.ty,
                from,
                &mut self.store,
            ))?;
        }
        same(body.ty, to, &mut self.store)?;
        self.is_lambda_term(parameter).and(self.is_lambda_term(step))?;
        Ok([pattern.term, body.term])
    }

    /// Goes by rules and not by forms, since the machine knows one meaning for each form.
    fn is_lambda_term(&mut self, root: StepId) -> Checked {
        use Rule::*;
        let mut pending = vec![root];
        while let Some(step) = pending.pop().map(|id| &self.steps[id.index()]) {
            self.store.spend(1 + step.premises.len())?;
            pending.extend(&step.premises);
            match (step.rule, step.term.map(|term| self.form(term))) {
                (Variable | Fun | Apply | Tuple | Map | Let | Annotate | Generalise, _) => {}
                (PatVariable | PatAny | PatTuple | PatAnnotate | TypeFun | TypeApply, _) => {}
                (Define, Some(Form::Define { recursive: false, names }))
                    if names.is_empty() && step.premises.len() == 2 => {}
                _ => return Err(Fault::NotAWitness),
            }
        }
        Ok(())
    }
}

/// Its terms are well typed, so each has the parts that its rule requires.
struct Machine<'a> {
    program: &'a Program,
    store: &'a mut Store,
    heap: Vec<Cell>,
    /// The type given to a variable that stands for a type. Nothing expands at it.
    type_variable: Ty,
}

impl Machine<'_> {
    fn add(&mut self, cell: Cell) -> Checked<Ref> {
        self.store.spend(8)?;
        self.heap.push(cell);
        Ok(self.heap.len() - 1)
    }

    fn look_up(&mut self, wanted: Name, mut environment: Option<Ref>) -> Checked<Ref> {
        while let Some(&Cell::Binding(name, value, rest)) = environment.map(|link| &self.heap[link])
        {
            if name == wanted {
                return Ok(value);
            }
            self.store.spend(1)?;
            environment = rest;
        }
        Err(Fault::Unbound)
    }

    fn bind(
        &mut self,
        pattern: TermId,
        value: Ref,
        outer: Option<Ref>,
        depth: u32,
    ) -> Checked<Option<Ref>> {
        require(depth < MAX_DEPTH, Fault::BudgetSpent).and(self.store.spend(1))?;
        let Term { form, parts } = &self.program.terms[pattern.index()];
        if let Form::Variable(name) = *form {
            return self.add(Cell::Binding(name, value, outer)).map(Some);
        }
        parts.iter().enumerate().try_fold(outer, |environment, (n, &part)| {
            let value = if *form == Form::Tuple { self.project(value, n)? } else { value };
            self.bind(part, value, environment, depth + 1)
        })
    }

    fn evaluate(&mut self, term: TermId, environment: Option<Ref>, depth: u32) -> Checked<Ref> {
        require(depth < MAX_DEPTH, Fault::BudgetSpent).and(self.store.spend(1))?;
        let (program, depth) = (self.program, depth + 1);
        let parts = &program.terms[term.index()].parts;
        match program.terms[term.index()].form {
            Form::Variable(name) => self.look_up(name, environment),
            Form::Fun | Form::TypeFun(_) => self.add(Cell::Closure(term, 0, environment)),
            Form::Map(_) => self.add(Cell::Map(None)),
            Form::Tuple => {
                let values = parts.iter().map(|&part| self.evaluate(part, environment, depth));
                values.collect::<Checked<_>>().and_then(|values| self.add(Cell::Tuple(values)))
            }
            Form::Let => {
                let binding = &program.terms[parts[0].index()].parts;
                let value = self.evaluate(binding[1], environment, depth)?;
                let environment = self.bind(binding[0], value, environment, depth)?;
                self.evaluate(parts[1], environment, depth)
            }
            Form::TypeApply(written) => {
                let Head::Named(name) = program.types[written.index()].head else {
                    return Err(Fault::NotAWitness);
                };
                let (function, ty) = (
                    self.evaluate(parts[0], environment, depth)?,
                    self.look_up(name, environment)?,
                );
                self.apply(function, ty, depth)
            }
            // An application, or an annotation, which has no arguments.
            _ => parts[1..].iter().try_fold(
                self.evaluate(parts[0], environment, depth)?,
                |function, &part| {
                    let argument = self.evaluate(part, environment, depth)?;
                    self.apply(function, argument, depth)
                },
            ),
        }
    }

    fn apply(&mut self, function: Ref, argument: Ref, depth: u32) -> Checked<Ref> {
        match self.heap[function] {
            Cell::Closure(term, bound, outer) => {
                let Term { form, parts } = &self.program.terms[term.index()];
                let environment = match *form {
                    Form::TypeFun(name) => Some(self.add(Cell::Binding(name, argument, outer))?),
                    _ => self.bind(parts[bound], argument, outer, depth)?,
                };
                match bound + 2 < parts.len() {
                    true => self.add(Cell::Closure(term, bound + 1, environment)),
                    false => self.evaluate(parts[parts.len() - 1], environment, depth),
                }
            }
            Cell::Map(None) => self.add(Cell::Map(Some(argument))),
            Cell::Map(Some(function)) => self.add(Cell::Mapped(function, argument)),
            _ => self.add(Cell::Applied(function, argument)),
        }
    }

    fn project(&mut self, tuple: Ref, n: usize) -> Checked<Ref> {
        match &self.heap[tuple] {
            Cell::Tuple(values) => entry(values, n).copied(),
            _ => self.add(Cell::Projected(tuple, n)),
        }
    }

    /// Requires `value` to equal `stuck`, which has type `ty` and is applied only to variables.
    fn is_expansion(&mut self, mut value: Ref, mut stuck: Ref, mut ty: Ty, depth: u32) -> Checked {
        require(depth < MAX_DEPTH, Fault::BudgetSpent)?;
        while value != stuck {
            let (Type { head, args }, depth) = (self.store.get(ty).clone(), depth + 1);
            match (head, &self.heap[value], &self.heap[stuck]) {
                (Head::ARROW | Head::FORALL, ..)
                    if head == Head::ARROW || self.program.system == System::F =>
                {
                    let from = if head == Head::ARROW { args[0] } else { self.type_variable };
                    let variable = self.add(Cell::Variable(from))?;
                    value = self.apply(value, variable, depth)?;
                    (stuck, ty) = (self.apply(stuck, variable, depth)?, args[args.len() - 1]);
                }
                (Head::Product, ..) => {
                    return args.iter().enumerate().try_for_each(|(n, &ty)| {
                        let (value, stuck) = (self.project(value, n)?, self.project(stuck, n)?);
                        self.is_expansion(value, stuck, ty, depth)
                    });
                }
                (Head::Con(LIST | OPTION), Cell::Mapped(..), _) => {
                    let (element, mut functions) = (self.add(Cell::Variable(args[0]))?, Vec::new());
                    while let Cell::Mapped(function, inner) = self.heap[value] {
                        functions.push(function);
                        value = inner;
                    }
                    let image =
                        functions.iter().try_rfold(element, |x, &f| self.apply(f, x, depth))?;
                    self.is_expansion(image, element, args[0], depth)?;
                }
                (_, &Cell::Applied(f, argument), &Cell::Applied(g, variable)) => {
                    let Cell::Variable(from) = self.heap[variable] else {
                        return Err(Fault::NotInverse);
                    };
                    self.is_expansion(argument, variable, from, depth)?;
                    (value, stuck, ty) = (f, g, self.type_variable);
                }
                (_, &Cell::Projected(p, m), &Cell::Projected(q, n)) if m == n => {
                    (value, stuck, ty) = (p, q, self.type_variable)
                }
                _ => return Err(Fault::NotInverse),
            }
        }
        Ok(())
    }
}
