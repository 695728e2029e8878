//! Writes a value as a term of a given type, with nothing left to reduce, and with every type
//! abstraction and application in place. So the types need not be those of the certificate: any
//! that the erased witness has will do.

use super::evaluation::{Elimination, Maps, Spine, Value};
use super::matching::unify;
use super::store::{Renaming, Store, declined};
use super::tree::{Component, Container, Role, Shape, Term, Type, Variable};
use typecert_syntax::{Diagnostic, Result, deeper};

/// Whether a witness shows where it abstracts and applies types.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TypeArguments {
    Written,
    Inferred,
}

/// The variable that one use of a polymorphic value puts for one of its own.
#[derive(Clone, Copy)]
pub(super) struct Choice<'a> {
    pub quantified: &'a Variable<'a>,
    pub chosen: &'a Variable<'a>,
}

/// An elimination whose type is known.
enum Use<'a> {
    Argument(&'a Value<'a>, &'a Type<'a>),
    Type(Choice<'a>),
    Project(Component),
}

/// A spine whose type is known, and whose arguments have not yet been written.
struct Typed<'a> {
    head: &'a Variable<'a>,
    uses: Vec<Use<'a>>,
    ty: &'a Type<'a>,
}

pub(super) struct Normaliser<'s, 'a> {
    store: &'s Store<'a>,
    type_arguments: TypeArguments,
    /// Those of the terms written so far.
    pub choices: Vec<Choice<'a>>,
}

fn ill_fitting() -> Diagnostic {
    declined("a witness that unfolds a recursive type, or instantiates other than by renaming")
}

impl<'s, 'a> Normaliser<'s, 'a> {
    pub fn new(store: &'s Store<'a>, type_arguments: TypeArguments) -> Normaliser<'s, 'a> {
        Normaliser { store, type_arguments, choices: Vec::new() }
    }

    pub fn term(&mut self, value: &'a Value<'a>, goal: &'a Type<'a>) -> Result<&'a Term<'a>> {
        deeper(|| match self.as_it_stands(value, goal)? {
            Some(term) => Ok(term),
            None => self.expanded(value, goal),
        })
    }

    /// A spine that already has the goal's type needs no function or tuple built around it.
    fn as_it_stands(
        &mut self,
        value: &'a Value<'a>,
        goal: &'a Type<'a>,
    ) -> Result<Option<&'a Term<'a>>> {
        let Some(spine) = self.store.spine(value)? else { return Ok(None) };
        // The kernel has not looked into the arguments, which could be anything.
        if goal.is_trivial && spine.has_arguments() {
            return Ok(None);
        }
        let Some(mut typed) = self.typed(&spine)? else { return Ok(None) };
        if !matches!(goal.shape, Shape::Forall(..)) {
            self.instantiate(&mut typed)?;
        }
        if !unify(self.store, typed.ty, goal)? {
            return Ok(None);
        }
        self.write(typed).map(Some)
    }

    fn expanded(&mut self, value: &'a Value<'a>, goal: &'a Type<'a>) -> Result<&'a Term<'a>> {
        match goal.shape {
            Shape::Arrow(from, to) => {
                let parameter = self.store.variable(Role::Value(from))?;
                let result = self.store.apply_to_variable(value, parameter)?;
                let body = self.term(result, to)?;
                self.store.function(&[parameter], body)
            }
            Shape::Forall(bound, to) => {
                let parameter = self.store.namesake(bound)?;
                let result = match self.type_arguments {
                    TypeArguments::Written => self.store.apply_to_variable(value, parameter)?,
                    TypeArguments::Inferred => value,
                };
                let body = self.term(result, self.store.open(bound, to, parameter)?)?;
                self.store.function(&[parameter], body)
            }
            Shape::Product(types) => {
                let mut components = Vec::new();
                for (ty, component) in types.iter().zip(Component::all(types.len())) {
                    components.push(self.term(self.store.project(value, component)?, ty)?);
                }
                self.store.keep(Term::Tuple(self.store.keep_all(&components)?))
            }
            Shape::Container(container, element) => self.mapped(value, container, element),
            Shape::Variable(_) | Shape::Bool | Shape::Opaque(..) => Err(ill_fitting()),
        }
    }

    /// Any number of maps become one.
    fn mapped(
        &mut self,
        value: &'a Value<'a>,
        container: Container,
        to: &'a Type<'a>,
    ) -> Result<&'a Term<'a>> {
        let Maps { functions, subject } = value.maps();
        let spine = self.store.spine(subject)?.ok_or_else(ill_fitting)?;
        let mut typed = self.typed(&spine)?.ok_or_else(ill_fitting)?;
        self.instantiate(&mut typed)?;
        let Shape::Container(_, from) = typed.ty.shape else { return Err(ill_fitting()) };
        let subject = self.write(typed)?;

        let element = self.store.variable(Role::Value(from))?;
        let body = self.term(self.store.image(&functions, element)?, to)?;
        if matches!(*body, Term::Variable(result) if result == element) {
            return Ok(subject);
        }
        let function = self.store.function(&[element], body)?;
        self.store.keep(Term::Map { container, function, subject })
    }

    /// Follows the type of a spine's head through its eliminations, if they fit it.
    fn typed(&self, spine: &Spine<'a>) -> Result<Option<Typed<'a>>> {
        let Some(ty) = spine.head.ty() else { return Ok(None) };
        let mut typed = Typed { head: spine.head, uses: Vec::new(), ty };
        for &elimination in &spine.eliminations {
            self.instantiate(&mut typed)?;
            match (typed.ty.shape, elimination) {
                (Shape::Arrow(from, to), Elimination::Apply(argument)) => {
                    typed.uses.push(Use::Argument(argument, from));
                    typed.ty = to;
                }
                (Shape::Forall(quantified, body), Elimination::Apply(&Value::Variable(chosen))) => {
                    typed.uses.push(Use::Type(Choice { quantified, chosen }));
                    typed.ty = self.store.open(quantified, body, chosen)?;
                }
                (Shape::Product(types), Elimination::Project(component))
                    if types.len() == component.width =>
                {
                    typed.uses.push(Use::Project(component));
                    typed.ty = types[component.position];
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(typed))
    }

    /// Where type arguments are inferred, applies a polymorphic spine to unknowns.
    fn instantiate(&self, typed: &mut Typed<'a>) -> Result<()> {
        if self.type_arguments == TypeArguments::Written {
            return Ok(());
        }
        let mut renaming = Renaming::default();
        while let Shape::Forall(quantified, body) = typed.ty.shape {
            let chosen = self.store.variable(Role::Unknown(None.into()))?;
            renaming.insert(quantified, chosen);
            typed.uses.push(Use::Type(Choice { quantified, chosen }));
            typed.ty = body;
        }
        if !renaming.is_empty() {
            typed.ty = self.store.rename(typed.ty, &renaming)?;
        }
        Ok(())
    }

    fn write(&mut self, typed: Typed<'a>) -> Result<&'a Term<'a>> {
        let mut term = self.store.keep(Term::Variable(typed.head))?;
        for next in typed.uses {
            let longer = match next {
                Use::Argument(argument, ty) => Term::Apply(term, self.term(argument, ty)?),
                Use::Type(choice) => {
                    self.choices.push(choice);
                    Term::Apply(term, self.store.keep(Term::Variable(choice.chosen))?)
                }
                Use::Project(component) => Term::Project(term, component),
            };
            term = self.store.keep(longer)?;
        }
        Ok(term)
    }
}
