//! Holds the trees of one export, and bounds the work of making them.

use super::tree::{Role, Shape, Size, Term, Type, Variable};
use rustc_hash::FxHashMap;
use std::cell::Cell;
use typecert_syntax::{Bump, Class, Diagnostic, Result, deeper};

/// The most work in one export. A visit to a node costs 1. A certificate shares its types and its
/// steps, and a prover's text cannot, so a small certificate may ask for any amount.
const BUDGET: usize = 80_000_000;

/// What it costs to make a node.
const NODE_COST: usize = 8;

/// New variables for old ones.
pub(super) type Renaming<'a> = FxHashMap<&'a Variable<'a>, &'a Variable<'a>>;

pub(super) struct Store<'a> {
    arena: &'a Bump,
    spent: Cell<usize>,
    variable_count: Cell<usize>,
}

/// The refusal of something that the provers' files cannot express.
pub(super) fn declined(what: &str) -> Diagnostic {
    Diagnostic::new(Class::Declined, format!("not supported: exporting {what}"))
}

impl<'a> Store<'a> {
    pub fn new(arena: &'a Bump) -> Store<'a> {
        Store { arena, spent: Cell::new(0), variable_count: Cell::new(0) }
    }

    pub fn spend(&self, work: usize) -> Result<()> {
        self.spent.set(self.spent.get() + work);
        if self.spent.get() > BUDGET {
            let millions = BUDGET / 1_000_000;
            return Err(Diagnostic::limit(format!(
                "an export to a prover may take at most {millions} million steps"
            )));
        }
        Ok(())
    }

    pub fn keep<Node>(&self, node: Node) -> Result<&'a Node> {
        self.spend(NODE_COST)?;
        Ok(self.arena.alloc(node))
    }

    pub fn keep_all<Node: Copy>(&self, nodes: &[Node]) -> Result<&'a [Node]> {
        self.spend(nodes.len())?;
        Ok(self.arena.alloc_slice_copy(nodes))
    }

    /// The number that the next variable will have.
    pub fn variable_count(&self) -> usize {
        self.variable_count.get()
    }

    pub fn variable(&self, role: Role<'a>) -> Result<&'a Variable<'a>> {
        let number = self.variable_count.get();
        self.variable_count.set(number + 1);
        self.keep(Variable { number, role })
    }

    /// A new type variable, for which the user has the same name as for this one.
    pub fn namesake(&self, variable: &Variable<'a>) -> Result<&'a Variable<'a>> {
        let name = if let Role::Type(name) = variable.role { name } else { "" };
        self.variable(Role::Type(name))
    }

    pub fn ty(&self, shape: Shape<'a>) -> Result<&'a Type<'a>> {
        let is_trivial = match shape {
            Shape::Arrow(_, result) | Shape::Forall(_, result) => result.is_trivial,
            Shape::Product(components) => components.iter().all(|component| component.is_trivial),
            _ => false,
        };
        let size = match shape {
            Shape::Forall(..) => Size::Large,
            _ => shape.parts().iter().map(|part| part.size).max().unwrap_or(Size::Small),
        };
        self.keep(Type { shape, is_trivial, size })
    }

    /// `forall variables, body`
    pub fn forall(
        &self,
        variables: &[&'a Variable<'a>],
        body: &'a Type<'a>,
    ) -> Result<&'a Type<'a>> {
        let mut ty = body;
        for variable in variables.iter().rev() {
            ty = self.ty(Shape::Forall(variable, ty))?;
        }
        Ok(ty)
    }

    /// `fun parameters => body`
    pub fn function(
        &self,
        parameters: &[&'a Variable<'a>],
        body: &'a Term<'a>,
    ) -> Result<&'a Term<'a>> {
        let mut term = body;
        for parameter in parameters.iter().rev() {
            term = self.keep(Term::Function(parameter, term))?;
        }
        Ok(term)
    }

    /// The body of a quantified type, with another variable in place of the bound one.
    pub fn open(
        &self,
        bound: &'a Variable<'a>,
        body: &'a Type<'a>,
        argument: &'a Variable<'a>,
    ) -> Result<&'a Type<'a>> {
        self.rename(body, &Renaming::from_iter([(bound, argument)]))
    }

    /// Nothing can be captured, since the variable of a quantifier is used nowhere outside it.
    pub fn rename(&self, ty: &'a Type<'a>, renaming: &Renaming<'a>) -> Result<&'a Type<'a>> {
        let rename = |part: &'a Type<'a>| deeper(|| self.rename(part, renaming));
        let rename_all = |parts: &[&'a Type<'a>]| {
            let renamed: Vec<_> = parts.iter().map(|part| rename(part)).collect::<Result<_>>()?;
            self.keep_all(&renamed)
        };
        let shape = match ty.shape {
            Shape::Variable(variable) if let Some(new) = renaming.get(variable) => {
                Shape::Variable(new)
            }
            Shape::Variable(_) | Shape::Bool => return Ok(ty),
            Shape::Arrow(from, to) => Shape::Arrow(rename(from)?, rename(to)?),
            Shape::Product(components) => Shape::Product(rename_all(components)?),
            Shape::Container(container, element) => Shape::Container(container, rename(element)?),
            Shape::Opaque(constructor, parts) => Shape::Opaque(constructor, rename_all(parts)?),
            Shape::Forall(bound, body) => Shape::Forall(bound, rename(body)?),
        };
        self.ty(shape)
    }
}
