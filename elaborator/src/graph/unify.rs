//! Unification.

use super::{GROUND, Graph, Shape, T};
use typecert_syntax::deeper;

/// Why two types have no unifier.
#[derive(Clone, Copy, Debug)]
pub enum Clash {
    Differ(T, T),
    /// An unknown would have to contain itself.
    Occurs(T, T),
}

impl Graph {
    pub fn unify(&mut self, left: T, right: T) -> Result<(), Clash> {
        let (left, right) = (self.find(left), self.find(right));
        match (self.node(left).shape, self.node(right).shape) {
            _ if left == right => Ok(()),
            (Shape::Unknown, Shape::Unknown) if self.given_names.contains_key(&left) => {
                self.bind(right, left)
            }
            (Shape::Unknown, _) => self.bind(left, right),
            (_, Shape::Unknown) => self.bind(right, left),
            _ if self.class(left) == self.class(right) => Ok(()),
            _ => {
                deeper(|| self.unify_structures(left, right))?;
                let (left, right) = (self.class(left), self.class(right));
                self.node(left.max(right)).equal = left.min(right);
                Ok(())
            }
        }
    }

    fn unify_structures(&mut self, left: T, right: T) -> Result<(), Clash> {
        // Abbreviations that ignore a parameter are expanded when made, so the rest are injective.
        let (one, other) = (*self.node(left), *self.node(right));
        if one.shape == other.shape && one.arity == other.arity {
            let pairs = self.args(left).into_iter().zip(self.args(right));
            return pairs.into_iter().try_for_each(|(left, right)| self.unify(left, right));
        }
        match (self.expand(left), self.expand(right)) {
            expanded if expanded == (left, right) || self.is_spent() => {
                Err(Clash::Differ(left, right))
            }
            (left, right) => self.unify(left, right),
        }
    }

    fn class(&mut self, mut ty: T) -> T {
        while self.node(ty).equal != ty {
            let next = self.node(ty).equal;
            self.node(ty).equal = self.node(next).equal;
            ty = next;
        }
        ty
    }

    fn bind(&mut self, unknown: T, ty: T) -> Result<(), Clash> {
        self.start_walk();
        let level = self.node(unknown).level;
        if self.lower(ty, level, unknown).is_some() {
            self.node(unknown).shape = Shape::Link(ty);
            return Ok(());
        }
        // With `type 'a id = 'a`, an unknown may occur in a type that is only itself.
        match self.expand(ty) {
            expanded if expanded == unknown => Ok(()),
            _ => Err(Clash::Occurs(unknown, ty)),
        }
    }

    /// Keeps the unknowns of a type from being generalised above `level`.
    pub fn keep_at(&mut self, ty: T, level: u32) {
        self.start_walk();
        self.lower(ty, level, self.unit);
    }

    /// Lowers a type to at most `level` and returns its new level, unless `avoided` is in it.
    fn lower(&mut self, ty: T, level: u32, avoided: T) -> Option<u32> {
        let ty = self.find(ty);
        if self.node(ty).level < level {
            return Some(self.node(ty).level);
        }
        if ty == avoided {
            return None;
        }
        if self.first_visit(ty) {
            self.node(ty).level = match self.node(ty).shape {
                Shape::Applied(_) => deeper(|| {
                    self.args(ty).into_iter().try_fold(GROUND, |most, arg| {
                        Some(most.max(self.lower(arg, level, avoided)?))
                    })
                })?,
                _ => level,
            };
        }
        Some(self.node(ty).level)
    }
}
