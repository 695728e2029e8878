//! Least upper and greatest lower bounds. Those of recursive types may be recursive themselves.

use super::Minimal;
use super::types::Field;
use rustc_hash::FxHashMap;
use typecert_kernel::{DeclId, Declaration, Head, Kind, TypeId, Variance};
use typecert_syntax::{OwnedType, Result, deeper};

/// Which bound of some types is wanted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Side {
    /// The least type above them all.
    Upper,
    /// The greatest type below them all.
    Lower,
}

impl Side {
    fn opposite(self) -> Side {
        match self {
            Side::Upper => Side::Lower,
            Side::Lower => Side::Upper,
        }
    }

    /// The bound of types that have nothing in common.
    fn extreme(self) -> Head {
        match self {
            Side::Upper => Head::Top,
            Side::Lower => Head::Bottom,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Query {
    left: TypeId,
    right: TypeId,
    side: Side,
}

#[derive(Clone, Copy)]
enum Progress {
    /// The bound is being computed.
    Pending,
    /// It has been needed inside itself, where this equation stands for it.
    Recursive(DeclId),
    Found(TypeId),
}

/// The bounds that have been asked for, of types of which neither is below the other.
#[derive(Default)]
pub(super) struct KnownBounds {
    progress: FxHashMap<Query, Progress>,
}

impl Minimal<'_> {
    /// The bound of any number of types. For none, the upper bound is `bot` and the lower is `top`.
    pub(super) fn bound_of(
        &mut self,
        types: impl IntoIterator<Item = TypeId>,
        side: Side,
    ) -> Result<TypeId> {
        let mut bound = self.leaf(side.opposite().extreme());
        for ty in types {
            bound = self.bound(bound, ty, side)?;
        }
        Ok(bound)
    }

    fn bound(&mut self, left: TypeId, right: TypeId, side: Side) -> Result<TypeId> {
        for (below, above) in [(right, left), (left, right)] {
            if self.is_below(below, above)? {
                return Ok(if side == Side::Upper { above } else { below });
            }
        }
        let query = Query { left, right, side };
        match self.bounds.progress.get(&query) {
            None => self.compute_bound(query),
            Some(Progress::Pending) => Ok(self.tie_knot(query)),
            Some(&Progress::Recursive(equation)) => Ok(self.constant(equation)),
            Some(&Progress::Found(ty)) => Ok(ty),
        }
    }

    /// Declares an equation to stand for a bound inside itself. Its body comes when that is found.
    fn tie_knot(&mut self, query: Query) -> TypeId {
        let name = self.tables.name("'_");
        let declaration =
            Declaration { kind: Kind::Equation, ..Declaration::new(name, Vec::new()) };
        let equation = self.tables.declare(declaration);
        self.bounds.progress.insert(query, Progress::Recursive(equation));
        self.constant(equation)
    }

    fn compute_bound(&mut self, query: Query) -> Result<TypeId> {
        self.bounds.progress.insert(query, Progress::Pending);
        let mut ty = match deeper(|| self.structural_bound(query))? {
            Some(ty) => ty,
            None => self.leaf(query.side.extreme()),
        };
        if let Some(&Progress::Recursive(equation)) = self.bounds.progress.get(&query) {
            self.tables.program.declarations[equation.index()].manifest = Some(ty);
            ty = self.constant(equation);
        }
        self.bounds.progress.insert(query, Progress::Found(ty));
        Ok(ty)
    }

    /// A bound with the same head as the two types, if there is one.
    fn structural_bound(&mut self, query: Query) -> Result<Option<TypeId>> {
        let left = self.open(query.left);
        let right = self.open(query.right);
        if left.head != right.head {
            return Ok(None);
        }
        match left.head {
            Head::Record | Head::Variant => {
                self.bound_by_label(&left, &right, query.side).map(Some)
            }
            _ => self.bound_by_position(&left, &right, query.side),
        }
    }

    /// The bound of two records, or of two variants.
    fn bound_by_label(
        &mut self,
        left: &OwnedType,
        right: &OwnedType,
        side: Side,
    ) -> Result<TypeId> {
        // More tags make a variant greater, and more fields make a record less.
        let keeps_all_labels =
            matches!((left.head, side), (Head::Variant, Side::Upper) | (Head::Record, Side::Lower));
        let mut only_right: FxHashMap<_, _> =
            self.fields(right).into_iter().map(|field| (field.name, field)).collect();
        let mut fields = Vec::new();
        for field in self.fields(left) {
            if let Some(counterpart) = only_right.remove(&field.name) {
                let ty = self.bound(field.ty, counterpart.ty, side)?;
                fields.push(Field { name: field.name, ty });
            } else if keeps_all_labels {
                fields.push(field);
            }
        }
        if keeps_all_labels {
            fields.extend(only_right.into_values());
        }
        Ok(self.labelled(left.head, fields))
    }

    /// The bound of two types of one head, argument by argument.
    fn bound_by_position(
        &mut self,
        left: &OwnedType,
        right: &OwnedType,
        side: Side,
    ) -> Result<Option<TypeId>> {
        if left.args.len() != right.args.len() && left.head != Head::Product {
            return Ok(None);
        }
        let mut arguments = Vec::new();
        for (index, (&on_left, &on_right)) in left.args.iter().zip(&right.args).enumerate() {
            let argument = match self.tables.program.variance_of(left.head, index) {
                Variance::POSITIVE => self.bound(on_left, on_right, side)?,
                Variance::NEGATIVE => self.bound(on_left, on_right, side.opposite())?,
                Variance::NEITHER => on_left,
                Variance::BOTH if self.is_equivalent(on_left, on_right)? => on_left,
                Variance::BOTH => return Ok(None),
            };
            arguments.push(argument);
        }
        if side == Side::Lower {
            // A product is below its prefixes, so a lower bound has all the components of the
            // longer.
            let shared = arguments.len();
            arguments.extend(&left.args[shared..]);
            arguments.extend(&right.args[shared..]);
        }
        Ok(Some(self.tables.ty(left.head, &arguments)))
    }
}
