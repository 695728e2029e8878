//! OCaml's `:>`. Where both types are known they are compared. Otherwise the target is *enlarged*
//! to a type whose instances are all below it, and the expression is unified with that.

use super::{Args, Clash, Graph, GraphType, NO_SCOPE, Shape};
use rustc_hash::FxHashSet;
use typecert_kernel::{Head, Kind, Presence, RowKind, Variance};
use typecert_syntax::deeper;
use typecert_syntax::rows::{Field, Row};

/// OCaml enlarges through two abbreviations and the rows that they stand for, and no deeper. An even
/// allowance is spent on an abbreviation, and an odd one on a row.
const ALLOWANCE: u32 = 4;

/// A chain of private abbreviations that is longer than this is taken for a cycle.
const MOST_REVEALED: usize = 1000;

/// A place within a type that is being enlarged.
#[derive(Clone, Copy)]
struct Place {
    /// Smaller types are wanted here, and not larger ones.
    is_positive: bool,
    allowance: u32,
}

impl Graph {
    /// Solves unknowns so that one type is below another.
    pub fn widen(&mut self, below: GraphType, above: GraphType) -> Result<(), Clash> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![[below, above]];
        let mut equal = Vec::new();
        while let Some(written) = pending.pop() {
            let [below, above] = written.map(|ty| self.expand(ty));
            if below != above
                && seen.insert([below, above])
                && !self.is_spent()
                && !self.take_apart(below, above, &mut pending, &mut equal)
            {
                equal.push(written);
            }
        }
        for [below, above] in equal {
            self.unify(below, above)?;
        }
        Ok(())
    }

    /// Adds what it takes for one type to be below another, unless they can only be equal.
    fn take_apart(
        &mut self,
        below: GraphType,
        above: GraphType,
        pending: &mut Vec<[GraphType; 2]>,
        equal: &mut Vec<[GraphType; 2]>,
    ) -> bool {
        let (Shape::Applied(head), Shape::Applied(head_above)) =
            (self.shape(below), self.shape(above))
        else {
            return false;
        };
        // Two instances of one private row type go by its variances.
        let are_alike = matches!(head, Head::Con(_)) && head == head_above;
        if !are_alike && let (Some(row), Some(row_above)) = (self.row(below), self.row(above)) {
            return self.take_rows_apart(below, row, row_above, pending, equal);
        }
        if head.is_binder() && head_above.is_binder() {
            let variable =
                self.add(Shape::Variable { scope: Some(NO_SCOPE), index: 0 }, self.level + 1, &[]);
            pending.push([below, above].map(|scheme| self.open_binder(scheme, variable)));
            return true;
        }
        let args = self.args(below);
        if head != head_above || args.len() != self.args(above).len() {
            let Head::Con(id) = head else { return false };
            let declaration = self.tables.declaration(id);
            let is_abbreviation =
                declaration.kind == Kind::Abstract && self.tables.private_row(id).is_none();
            let Some(body) = declaration.manifest.filter(|_| is_abbreviation) else { return false };
            let revealed = self.import(body, &args);
            // A pair that comes again is taken to hold, so a cycle must not be followed.
            if self.is_revealed_for_ever(revealed, above) {
                return false;
            }
            pending.push([revealed, above]);
            return true;
        }
        for (position, (own, other)) in args.into_iter().zip(self.args(above)).enumerate() {
            match self.tables.program.variance_of(head, position) {
                Variance::BOTH => equal.push([own, other]),
                Variance::POSITIVE => pending.push([own, other]),
                Variance::NEGATIVE => pending.push([other, own]),
                Variance::NEITHER => {}
            }
        }
        true
    }

    /// Whether reading private abbreviations at what they stand for never ends, nor meets a goal.
    fn is_revealed_for_ever(&mut self, mut ty: GraphType, goal: GraphType) -> bool {
        // Only an equality can close such a cycle.
        let most_steps = if self.has_equalities() { MOST_REVEALED } else { 0 };
        for _ in 0..most_steps {
            ty = self.expand(ty);
            let Shape::Applied(Head::Con(id)) = self.shape(ty) else { return false };
            let Some(body) = self.tables.declaration(id).manifest else { return false };
            if self.shape(ty) == self.shape(goal) {
                return false;
            }
            let args = self.args(ty);
            ty = self.import(body, &args);
        }
        most_steps > 0
    }

    fn take_rows_apart(
        &mut self,
        below: GraphType,
        row: Row<GraphType>,
        mut above: Row<GraphType>,
        pending: &mut Vec<[GraphType; 2]>,
        equal: &mut Vec<[GraphType; 2]>,
    ) -> bool {
        if row.is_object && above.kind() == RowKind::Object {
            for (name, method) in &row.fields {
                pending.extend(
                    above.fields.remove(name).map(|wanted| [method.types[0], wanted.types[0]]),
                );
            }
            // The object must have the remaining methods too.
            above.is_closed = false;
            equal.push([below, self.flexible(above)]);
            return true;
        }
        let is_allowed = |(name, tag): (&_, &Field<GraphType>)| {
            above.fields.get(name).is_some_and(|wanted| {
                wanted.presence == Presence::Present
                    && wanted.types.is_empty() == tag.types.is_empty()
            })
        };
        if row.is_object || above.is_object || !row.is_closed || !row.fields.iter().all(is_allowed)
        {
            return false;
        }
        for (name, tag) in &row.fields {
            pending.extend(tag.types.first().map(|&ty| [ty, above.fields[name].types[0]]));
        }
        true
    }

    /// A type whose instances are all below a target, and which has these parts of it as they are.
    pub fn enlarged(&mut self, target: GraphType, mut kept: Vec<GraphType>) -> GraphType {
        self.enlarge(target, Place { is_positive: true, allowance: ALLOWANCE }, &mut kept)
    }

    /// `around` has the types that are being enlarged, which stay as they are within themselves.
    fn enlarge(&mut self, ty: GraphType, place: Place, around: &mut Vec<GraphType>) -> GraphType {
        let ty = self.find(ty);
        let Shape::Applied(head) = self.shape(ty) else { return ty };
        if around.contains(&ty) || place.allowance == 0 || self.is_spent() || head.is_binder() {
            return ty;
        }
        around.push(ty);
        let enlarged = deeper(|| self.enlarge_under(ty, head, place, around));
        around.pop();
        enlarged
    }

    fn enlarge_under(
        &mut self,
        ty: GraphType,
        head: Head,
        place: Place,
        around: &mut Vec<GraphType>,
    ) -> GraphType {
        let expansion = self.expand(ty);
        if expansion != ty {
            let allowance = place.allowance - u32::from(place.allowance.is_multiple_of(2));
            let enlarged = self.enlarge(expansion, Place { allowance, ..place }, around);
            return if enlarged == expansion { ty } else { enlarged };
        }
        if let Head::Row(_) = head {
            return self.enlarge_row(ty, place, around);
        }
        let args: Args = self.args(ty).into_iter().map(|arg| self.find(arg)).collect();
        let mut enlarged = args.clone();
        for (position, arg) in enlarged.iter_mut().enumerate() {
            match self.tables.program.variance_of(head, position) {
                Variance::BOTH => {}
                Variance::POSITIVE => *arg = self.enlarge(*arg, place, around),
                Variance::NEGATIVE => {
                    *arg = self.enlarge(
                        *arg,
                        Place { is_positive: !place.is_positive, ..place },
                        around,
                    );
                }
                Variance::NEITHER => *arg = self.unknown(),
            }
        }
        if enlarged == args { ty } else { self.make(head, &enlarged) }
    }

    fn enlarge_row(
        &mut self,
        ty: GraphType,
        place: Place,
        around: &mut Vec<GraphType>,
    ) -> GraphType {
        let Some(mut row) = self.row(ty).filter(|row| row.variable.is_none()) else { return ty };
        let allowance = place.allowance - place.allowance % 2;
        for field in row.fields.values_mut() {
            for contents in &mut field.types {
                *contents = self.enlarge(*contents, Place { allowance, ..place }, around);
            }
            if place.is_positive && !row.is_object {
                field.presence = if field.types.is_empty() {
                    Presence::PossiblyBare
                } else {
                    Presence::Possible
                };
            }
        }
        row.is_closed = place.is_positive != row.is_object;
        self.flexible(row)
    }
}
