//! Reads the types and the witnesses of a theorem.

use super::store::{Store, declined};
use super::tree::{Component, Container, Role, Shape, Size, Term, Type, Variable};
use rustc_hash::FxHashMap;
use typecert_certs::witness::{Derivation, Witness};
use typecert_kernel::{DeclId, Form, Head, Label, Name, Program, StepId, TypeId, builtin};
use typecert_syntax::print::TypeTable;
use typecert_syntax::{Result, deeper};

fn container(declaration: DeclId) -> Container {
    if declaration == builtin::LIST { Container::List } else { Container::Option }
}

/// Reads types, and makes a parameter for each opaque constructor that it meets.
pub(super) struct TypeReader<'s, 'a> {
    store: &'s Store<'a>,
    program: &'a Program,
    /// A parameter cannot be polymorphic in universes, so each size of argument has its own.
    opaque: FxHashMap<(Head, Vec<Size>), &'a Variable<'a>>,
    /// The variables of the quantifiers around the type being read.
    bound: Vec<&'a Variable<'a>>,
}

impl<'s, 'a> TypeReader<'s, 'a> {
    pub fn new(store: &'s Store<'a>, program: &'a Program) -> TypeReader<'s, 'a> {
        TypeReader { store, program, opaque: FxHashMap::default(), bound: Vec::new() }
    }

    /// A new type variable for each name.
    pub fn variables(&self, names: &[Name]) -> Result<Vec<&'a Variable<'a>>> {
        let variable = |name: &Name| self.store.variable(Role::Type(self.text(*name)));
        names.iter().map(variable).collect()
    }

    fn text(&self, name: Name) -> &'a str {
        &self.program.names[name.index()]
    }

    /// The type of each variable.
    pub fn as_types(&self, variables: &[&'a Variable<'a>]) -> Result<Vec<&'a Type<'a>>> {
        variables.iter().map(|variable| self.store.ty(Shape::Variable(variable))).collect()
    }

    /// `free` has the meaning of each level.
    pub fn read<Table: TypeTable>(
        &mut self,
        table: &Table,
        id: Table::Id,
        free: &[&'a Type<'a>],
    ) -> Result<&'a Type<'a>> {
        let node = table.node(id);
        if let Head::Forall(_) = node.head {
            return self.quantified(table, node.args[0], free);
        }
        let mut parts = Vec::new();
        for &argument in node.args {
            parts.push(deeper(|| self.read(table, argument, free))?);
        }
        let shape = match node.head {
            Head::Var(level) => {
                self.store.spend(1)?;
                match free.get(level as usize) {
                    Some(meaning) => return Ok(meaning),
                    // The kernel lets any variable be put for a quantifier that binds nothing.
                    None => Shape::Product(&[]),
                }
            }
            Head::Bound(index) => {
                Shape::Variable(self.bound[self.bound.len() - 1 - index as usize])
            }
            Head::Arrow(Label::Plain) => Shape::Arrow(parts[0], parts[1]),
            Head::Product | Head::Con(builtin::UNIT) => {
                Shape::Product(self.store.keep_all(&parts)?)
            }
            Head::Con(builtin::BOOL) => Shape::Bool,
            Head::Con(id @ (builtin::LIST | builtin::OPTION)) => {
                Shape::Container(container(id), parts[0])
            }
            Head::Con(id) => {
                let name = self.text(self.program.declarations[id.index()].name);
                self.opaque(node.head, name, &parts)?
            }
            Head::Sum => self.opaque(node.head, "sum", &parts)?,
            Head::Arrow(_) => return Err(declined("labels to a prover")),
            Head::Row(_) | Head::Tag(..) | Head::Field(_) => {
                return Err(declined("polymorphic variants or objects to a prover"));
            }
            _ => return Err(declined("weak variables or existential types to a prover")),
        };
        self.store.ty(shape)
    }

    /// The kernel forgets the name of a bound variable, so the printer will choose one.
    fn quantified<Table: TypeTable>(
        &mut self,
        table: &Table,
        body: Table::Id,
        free: &[&'a Type<'a>],
    ) -> Result<&'a Type<'a>> {
        let variable = self.store.variable(Role::Type(""))?;
        self.bound.push(variable);
        let body = deeper(|| self.read(table, body, free))?;
        self.bound.pop();
        self.store.ty(Shape::Forall(variable, body))
    }

    fn opaque(&mut self, head: Head, name: &'a str, parts: &[&'a Type<'a>]) -> Result<Shape<'a>> {
        let sizes: Vec<Size> = parts.iter().map(|part| part.size).collect();
        let key = (head, sizes);
        let constructor = match self.opaque.get(&key) {
            Some(&known) => known,
            None => {
                let new = self.store.variable(Role::Opaque(name, self.store.keep_all(&key.1)?))?;
                self.opaque.insert(key, new);
                new
            }
        };
        Ok(Shape::Opaque(constructor, self.store.keep_all(parts)?))
    }
}

/// A witness as a closed function. Its types are erased, but for the type abstractions and
/// applications that system `f` writes.
pub(super) fn witness<'a>(
    store: &Store<'a>,
    steps: Derivation,
    witness: Witness,
) -> Result<&'a Term<'a>> {
    let mut reader =
        WitnessReader { store, steps, meanings: FxHashMap::default(), bound: Vec::new() };
    reader.function(&[witness.parameter], witness.body)
}

/// A name, in one of the two namespaces.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Named {
    Value(Name),
    Type(Name),
}

struct WitnessReader<'s, 'a> {
    store: &'s Store<'a>,
    steps: Derivation<'s>,
    /// What each name has been bound to, the innermost last.
    meanings: FxHashMap<Named, Vec<&'a Term<'a>>>,
    /// The names in scope, in the order in which they were bound.
    bound: Vec<Named>,
}

impl<'a> WitnessReader<'_, 'a> {
    fn term(&mut self, id: StepId) -> Result<&'a Term<'a>> {
        let id = self.steps.bare(id);
        let parts = self.steps.step(id).premises;
        deeper(|| match (self.steps.form(id), parts) {
            (&Form::Variable(name), _) => self.meaning(Named::Value(name)),
            (&Form::Map(declaration), _) => self.map(container(declaration)),
            (Form::Fun, [parameters @ .., body]) => self.function(parameters, *body),
            (Form::Apply, [function, arguments @ ..]) => self.application(*function, arguments),
            (Form::Tuple, _) => self.tuple(parts),
            (Form::Let, &[definition, body]) => self.let_in(definition, body),
            (&Form::TypeFun(name), &[body]) => self.type_function(name, body),
            (&Form::TypeApply(written), &[function]) => self.type_application(function, written),
            _ => Err(declined("a witness of this form")),
        })
    }

    fn meaning(&self, name: Named) -> Result<&'a Term<'a>> {
        self.store.spend(1)?;
        let innermost = self.meanings.get(&name).and_then(|meanings| meanings.last());
        innermost.copied().ok_or_else(|| declined("a witness that is not closed"))
    }

    fn bind(&mut self, name: Named, meaning: &'a Term<'a>) {
        self.meanings.entry(name).or_default().push(meaning);
        self.bound.push(name);
    }

    /// Forgets all but the first `count` of the names in scope.
    fn unbind(&mut self, count: usize) {
        for name in self.bound.split_off(count) {
            self.meanings.entry(name).or_default().pop();
        }
    }

    /// Makes each variable of a pattern mean its part of `whole`.
    fn bind_pattern(&mut self, pattern: StepId, whole: &'a Term<'a>) -> Result<()> {
        let pattern = self.steps.bare(pattern);
        if let Form::Variable(name) = *self.steps.form(pattern) {
            self.bind(Named::Value(name), whole);
        }
        let parts = self.steps.step(pattern).premises;
        for (&part, component) in parts.iter().zip(Component::all(parts.len())) {
            let projection = self.store.keep(Term::Project(whole, component))?;
            deeper(|| self.bind_pattern(part, projection))?;
        }
        Ok(())
    }

    fn function(&mut self, patterns: &[StepId], body: StepId) -> Result<&'a Term<'a>> {
        let outside = self.bound.len();
        let mut parameters = Vec::new();
        for &pattern in patterns {
            let parameter = self.store.variable(Role::Erased)?;
            self.bind_pattern(pattern, self.store.keep(Term::Variable(parameter))?)?;
            parameters.push(parameter);
        }
        let body = self.term(body)?;
        self.unbind(outside);
        self.store.function(&parameters, body)
    }

    fn application(&mut self, function: StepId, arguments: &[StepId]) -> Result<&'a Term<'a>> {
        let mut term = self.term(function)?;
        for &argument in arguments {
            let argument = self.term(argument)?;
            term = self.store.keep(Term::Apply(term, argument))?;
        }
        Ok(term)
    }

    fn tuple(&mut self, parts: &[StepId]) -> Result<&'a Term<'a>> {
        let components: Vec<_> =
            parts.iter().map(|&part| self.term(part)).collect::<Result<_>>()?;
        self.store.keep(Term::Tuple(self.store.keep_all(&components)?))
    }

    /// `let p = e in body` is `(fun p -> body) e`.
    fn let_in(&mut self, definition: StepId, body: StepId) -> Result<&'a Term<'a>> {
        let binding = self.steps.step(definition).premises;
        let value = self.term(binding[1])?;
        let function = self.function(&binding[..1], body)?;
        self.store.keep(Term::Apply(function, value))
    }

    /// `fun function subject => map function subject`
    fn map(&self, container: Container) -> Result<&'a Term<'a>> {
        let parameters = [self.store.variable(Role::Erased)?, self.store.variable(Role::Erased)?];
        let function = self.store.keep(Term::Variable(parameters[0]))?;
        let subject = self.store.keep(Term::Variable(parameters[1]))?;
        let body = self.store.keep(Term::Map { container, function, subject })?;
        self.store.function(&parameters, body)
    }

    fn type_function(&mut self, name: Name, body: StepId) -> Result<&'a Term<'a>> {
        let outside = self.bound.len();
        let parameter = self.store.variable(Role::Erased)?;
        self.bind(Named::Type(name), self.store.keep(Term::Variable(parameter))?);
        let body = self.term(body)?;
        self.unbind(outside);
        self.store.function(&[parameter], body)
    }

    fn type_application(&mut self, function: StepId, written: TypeId) -> Result<&'a Term<'a>> {
        let function = self.term(function)?;
        let argument = match self.steps.0.certificate().program.ty(written).head {
            Head::Named(name) => self.meaning(Named::Type(name))?,
            // The kernel allows any other type only where it cannot affect the result.
            _ => self.store.keep(Term::Tuple(&[]))?,
        };
        self.store.keep(Term::Apply(function, argument))
    }
}
