//! Makes two types equal by finding their unknowns, each of which stands for a variable.

use super::store::Store;
use super::tree::{Role, Shape, Type, Variable};
use std::cell::Cell;
use typecert_syntax::{Result, deeper};

/// Where in a type a match has come to.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Ordinary,
    /// Within a trivial type. A witness may treat a variable here as any other, so an occurrence
    /// says nothing of what an unknown is.
    Trivial,
    /// Under an opaque constructor, where no isomorphism reaches, and so every occurrence counts.
    Opaque,
}

/// Whether the types can be made equal. If they cannot, no unknown is changed.
pub(super) fn unify<'a>(
    store: &Store<'a>,
    left: &'a Type<'a>,
    right: &'a Type<'a>,
) -> Result<bool> {
    let mut matcher = Matcher { store, first_local: store.variable_count(), solved: Vec::new() };
    let are_equal = matcher.types(left, right, Place::Ordinary)?;
    if !are_equal {
        for solution in matcher.solved {
            solution.set(None);
        }
    }
    Ok(are_equal)
}

struct Matcher<'s, 'a> {
    store: &'s Store<'a>,
    /// Variables from this number on are bound within the types, so no unknown may become one.
    first_local: usize,
    solved: Vec<&'a Cell<Option<&'a Variable<'a>>>>,
}

impl<'a> Matcher<'_, 'a> {
    fn types(&mut self, left: &'a Type<'a>, right: &'a Type<'a>, place: Place) -> Result<bool> {
        self.store.spend(1)?;
        let place =
            if place == Place::Ordinary && left.is_trivial { Place::Trivial } else { place };
        deeper(|| match (left.shape, right.shape) {
            (Shape::Variable(left), Shape::Variable(right)) => {
                Ok(self.variables(left, right, place))
            }
            (Shape::Bool, Shape::Bool) => Ok(true),
            (Shape::Arrow(..), Shape::Arrow(..)) | (Shape::Product(_), Shape::Product(_)) => {
                self.parts(left, right, place)
            }
            (Shape::Container(one, _), Shape::Container(other, _)) if one == other => {
                self.parts(left, right, place)
            }
            (Shape::Opaque(one, _), Shape::Opaque(other, _)) if one == other => {
                let inside = if place == Place::Trivial { place } else { Place::Opaque };
                self.parts(left, right, inside)
            }
            (Shape::Forall(left_bound, left_body), Shape::Forall(right_bound, right_body)) => {
                let local = self.store.namesake(left_bound)?;
                let left_body = self.store.open(left_bound, left_body, local)?;
                let right_body = self.store.open(right_bound, right_body, local)?;
                self.types(left_body, right_body, place)
            }
            _ => Ok(false),
        })
    }

    fn parts(&mut self, left: &'a Type<'a>, right: &'a Type<'a>, place: Place) -> Result<bool> {
        let left_parts = left.shape.parts();
        let right_parts = right.shape.parts();
        if left_parts.len() != right_parts.len() {
            return Ok(false);
        }
        for (left_part, right_part) in left_parts.into_iter().zip(right_parts) {
            if !self.types(left_part, right_part, place)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn variables(&mut self, left: &'a Variable<'a>, right: &'a Variable<'a>, place: Place) -> bool {
        let left = left.resolved();
        let right = right.resolved();
        if left == right {
            return true;
        }
        place != Place::Trivial && (self.solve(left, right) || self.solve(right, left))
    }

    fn solve(&mut self, unknown: &'a Variable<'a>, variable: &'a Variable<'a>) -> bool {
        let Role::Unknown(solution) = &unknown.role else { return false };
        if variable.number >= self.first_local {
            return false;
        }
        solution.set(Some(variable));
        self.solved.push(solution);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::unify;
    use crate::prover::store::Store;
    use crate::prover::tree::{Role, Shape, Type, Variable};
    use typecert_syntax::Bump;

    fn variable<'a>(store: &Store<'a>, role: Role<'a>) -> (&'a Variable<'a>, &'a Type<'a>) {
        let variable = store.variable(role).unwrap();
        (variable, store.ty(Shape::Variable(variable)).unwrap())
    }

    #[test]
    fn a_failure_leaves_every_unknown_open() {
        let arena = Bump::new();
        let store = Store::new(&arena);
        let arrow = |from, to| store.ty(Shape::Arrow(from, to)).unwrap();
        let (unknown, open) = variable(&store, Role::Unknown(None.into()));
        let (known, first) = variable(&store, Role::Type("a"));
        let (_, second) = variable(&store, Role::Type("b"));
        assert!(!unify(&store, arrow(open, open), arrow(first, second)).unwrap());
        assert!(unknown.resolved() == unknown);
        assert!(unify(&store, arrow(open, open), arrow(first, first)).unwrap());
        assert!(unknown.resolved() == known);
    }

    #[test]
    fn a_trivial_type_solves_nothing_unless_it_is_under_an_opaque_constructor() {
        let arena = Bump::new();
        let store = Store::new(&arena);
        let unit = store.ty(Shape::Product(&[])).unwrap();
        let constructor = store.variable(Role::Opaque("box", &[])).unwrap();
        let to_unit = |from| store.ty(Shape::Arrow(from, unit)).unwrap();
        let boxed =
            |ty| store.ty(Shape::Opaque(constructor, store.keep_all(&[ty]).unwrap())).unwrap();
        let (_, open) = variable(&store, Role::Unknown(None.into()));
        let (_, known) = variable(&store, Role::Type("a"));
        assert!(!unify(&store, to_unit(open), to_unit(known)).unwrap());
        assert!(unify(&store, boxed(to_unit(open)), boxed(to_unit(known))).unwrap());
    }

    #[test]
    fn an_unknown_never_becomes_a_bound_variable() {
        let arena = Bump::new();
        let store = Store::new(&arena);
        let (_, open) = variable(&store, Role::Unknown(None.into()));
        let (bound, own) = variable(&store, Role::Type("a"));
        let forall = |body| store.forall(&[bound], body).unwrap();
        assert!(!unify(&store, forall(open), forall(own)).unwrap());
    }
}
