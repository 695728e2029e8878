//! Unification.

use super::{Args, Graph, Shape, T};
use typecert_kernel::{Head, Label};
use typecert_syntax::deeper;

/// Why two types have no unifier.
#[derive(Clone, Copy, Debug)]
pub enum Clash {
    Differ(T, T),
    /// An unknown would have to contain itself.
    Occurs(T, T),
    /// An unknown would have to mention a rigid variable that is newer than it.
    Escapes(T, T),
    /// An unknown would have to stand for a quantified type.
    Quantified(T, T),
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
            // Recursive types are taken to be equal while they are compared.
            _ if self.rectypes && (self.is_recursive(left) || self.is_recursive(right)) => {
                let (class, other) = (self.class(left), self.class(right));
                self.node(class).equal = other;
                deeper(|| self.unify_structures(left, right))
                    .inspect_err(|_| self.node(class).equal = class)
            }
            _ => {
                deeper(|| self.unify_structures(left, right))?;
                let (left, right) = (self.class(left), self.class(right));
                self.node(left.max(right)).equal = left.min(right);
                self.node(left.min(right)).is_guessed &= self.node(left.max(right)).is_guessed;
                Ok(())
            }
        }
    }

    fn unify_structures(&mut self, left: T, right: T) -> Result<(), Clash> {
        // Abbreviations that ignore a parameter are expanded when made, so the rest are injective.
        let (one, other) = (*self.node(left), *self.node(right));
        if let (Shape::Applied(Head::Forall(_)), Shape::Applied(Head::Forall(_)))
        | (Shape::Applied(Head::Exists(_)), Shape::Applied(Head::Exists(_))) =
            (one.shape, other.shape)
        {
            return self.unify_bodies(left, right);
        }
        if matches!(one.shape, Shape::Applied(_))
            && one.shape == other.shape
            && one.arity == other.arity
        {
            let pairs = self.args(left).into_iter().zip(self.args(right));
            return pairs.into_iter().try_for_each(|(left, right)| self.unify(left, right));
        }
        match (self.expand(left), self.expand(right)) {
            expanded if expanded == (left, right) || self.is_spent() => {
                Err(Clash::Differ(left, right))
            }
            (left, right)
                if self.rectypes
                    && [left, right]
                        .iter()
                        .all(|&ty| matches!(self.shape(ty), Shape::Applied(_))) =>
            {
                deeper(|| self.unify_structures(left, right))
            }
            (left, right) => self.unify(left, right),
        }
    }

    /// Solves an unknown that is called with an argument of this label.
    pub fn guess_arrow(&mut self, unknown: T, label: Label) -> Result<Args, Clash> {
        let sides = self.unknowns(2);
        let arrow = self.make(Head::Arrow(label), &sides);
        self.node(arrow).is_guessed = true;
        self.unify(unknown, arrow).map(|()| sides)
    }

    pub fn is_guessed(&mut self, arrow: T) -> bool {
        let class = self.class(arrow);
        self.node(class).is_guessed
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
        if self.node(ty).quantified && !self.tables.program.system.is_impredicative() {
            return Err(Clash::Quantified(unknown, ty));
        }
        self.start_walk();
        let level = self.node(unknown).level;
        match self.lower(ty, level, unknown) {
            Ok(_) => self.node(unknown).shape = Shape::Link(ty),
            Err(obstacle) if obstacle != unknown => return Err(Clash::Escapes(unknown, obstacle)),
            // With `type 'a id = 'a`, an unknown may occur in a type that is only itself.
            Err(_) if self.expand(ty) == unknown => {}
            Err(_) if self.rectypes => {
                return self.solution(unknown, ty).and_then(|solved| self.bind(unknown, solved));
            }
            Err(_) => return Err(Clash::Occurs(unknown, ty)),
        }
        Ok(())
    }

    /// Keeps the unknowns of a type from being generalised above `level`. Returns any rigid variable
    /// that is above it.
    pub fn keep_at(&mut self, ty: T, level: u32) -> Option<T> {
        self.start_walk();
        self.lower(ty, level, self.unit).err()
    }

    /// Lowers a type to at most `level` and returns its new level, or else what is in the way:
    /// `avoided`, or a rigid variable.
    fn lower(&mut self, ty: T, level: u32, avoided: T) -> Result<u32, T> {
        let ty = self.find(ty);
        if self.node(ty).level < level {
            return Ok(self.node(ty).level);
        }
        if ty == avoided {
            return Err(ty);
        }
        if self.first_visit(ty) {
            let (own, shape) = (self.node(ty).level, self.node(ty).shape);
            let floor = self.floor(shape);
            self.node(ty).level = match shape {
                _ if floor > level => return Err(ty),
                Shape::Applied(_) => deeper(|| {
                    self.args(ty).into_iter().try_fold(floor, |most, arg| {
                        Ok::<u32, T>(most.max(self.lower(arg, level, avoided)?))
                    })
                })?,
                Shape::Variable { .. } if own > level => return Err(ty),
                _ => level,
            };
        }
        Ok(self.node(ty).level)
    }
}
