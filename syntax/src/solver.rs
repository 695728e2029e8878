//! Unification of the types in a table. OCaml's `as` and `constraint` need it to say what a written
//! type means. With no variable to solve, it compares two types.

use crate::Tables;
use crate::print::is_locally_abstract;
use crate::rows::{Conjunction, Merged, Row};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{Head, Kind, TypeId};

/// The holes from this number up are the solver's own variables. No annotation has so many.
const FIRST_TEMPORARY: u32 = 1 << 30;

/// The weak variables from this number up stand for quantified ones. They are never solved.
const FIRST_OPENED: u32 = 1 << 30;

/// Types that are not regular unfold for ever.
const MAX_PAIRS: usize = 1_000_000;

/// Some variables, and what they have been found to be.
#[derive(Default)]
pub struct Solver {
    /// What each solved variable is. It may mention itself.
    pub solutions: FxHashMap<Head, TypeId>,
    /// Variables of the source may be solved too, and not only temporary ones.
    pub solves_written: bool,
    temporary_count: u32,
    /// It has compared the bodies of quantifiers.
    has_opened: bool,
}

/// Whether a head is one of a solver's own variables.
pub fn is_temporary(head: Head) -> bool {
    matches!(head, Head::Hole(FIRST_TEMPORARY..))
}

/// The bodies of two quantifiers at the first variable that neither has. A type that recurs under a
/// quantifier then comes to the same pair again, which it would not with indices.
fn opened_bodies(tables: &mut Tables, schemes: [TypeId; 2]) -> [TypeId; 2] {
    let parts = schemes.into_iter().flat_map(|scheme| tables.parts(scheme));
    let taken: FxHashSet<Head> = parts.map(|part| tables.node(part).head).collect();
    let mut number = FIRST_OPENED;
    while taken.contains(&Head::Weak(number)) {
        number += 1;
    }
    schemes.map(|scheme| {
        tables.rebuild(tables.node(scheme).args[0], &mut |tables, head, args, binders| {
            tables.ty(if head == Head::Bound(binders) { Head::Weak(number) } else { head }, args)
        })
    })
}

impl Tables {
    /// Whether two types are equal, once abbreviations and equations are unfolded.
    pub fn are_equal(&mut self, left: TypeId, right: TypeId) -> bool {
        Solver::default().unify(self, left, right)
    }

    /// The row that an unfolded type is, or that bounds it if it is a private row type.
    pub fn row(&mut self, mut ty: TypeId) -> Option<Row<TypeId>> {
        if let Head::Con(id) = self.node(ty).head {
            let bound = self.private_row(id)?;
            let args = self.node(ty).args.to_vec();
            ty = self.substitute(bound, &args);
        }
        Row::read(self.node(ty), |field| self.node(field))
    }

    /// Adds a row as a type.
    pub fn row_type(&mut self, row: &Row<TypeId>) -> TypeId {
        row.build(|head, args| self.ty(head, args))
    }

    /// The bound of `type t = private [> … ]`, whose row variable is `t` itself.
    pub fn private_row(&self, id: typecert_kernel::DeclId) -> Option<TypeId> {
        let declaration = self.declaration(id);
        let bound = declaration
            .manifest
            .filter(|_| declaration.private && declaration.kind == Kind::Abstract)?;
        let variable = self.node(self.node(bound).row_variable()?);
        let parameters = (0..).map(Head::Var).take(variable.args.len());
        let is_itself = variable.head == Head::Con(id)
            && variable.args.iter().map(|&arg| self.node(arg).head).eq(parameters);
        is_itself.then_some(bound)
    }

    /// The type that has been put for a row's variable, if that is a row which satisfies it.
    pub fn refinement(&mut self, row: TypeId) -> Option<TypeId> {
        let variable = self.node(row).row_variable()?;
        let unfolded = self.unfolded(variable)?;
        self.row(unfolded)?;
        self.are_equal(row, variable).then_some(variable)
    }
}

impl Solver {
    /// A variable that no type has yet.
    pub fn temporary(&mut self, tables: &mut Tables) -> TypeId {
        self.temporary_count += 1;
        tables.ty(Head::Hole(FIRST_TEMPORARY + self.temporary_count), &[])
    }

    /// Whether it has neither made nor solved a variable.
    pub fn is_idle(&self) -> bool {
        self.temporary_count == 0 && self.solutions.is_empty()
    }

    fn may_solve(&self, tables: &Tables, ty: TypeId) -> bool {
        match tables.node(ty).head {
            head if is_temporary(head) => true,
            // The `a` of `(type a)` is no variable.
            Head::Named(name) => self.solves_written && !is_locally_abstract(tables.text(name)),
            Head::Var(_) | Head::Hole(_) => self.solves_written,
            _ => false,
        }
    }

    /// A type whose head is no solved variable, abbreviation or equation, if unfolding comes to one.
    pub fn unfolded(&self, tables: &mut Tables, mut ty: TypeId) -> Option<TypeId> {
        for _ in 0..=self.solutions.len() {
            ty = tables.unfolded(ty)?;
            match self.solutions.get(&tables.node(ty).head) {
                Some(&solution) => ty = solution,
                None => return Some(ty),
            }
        }
        None
    }

    /// As `unfolded`, and past each row that another has been put for. That one satisfies it if the
    /// pairs which this adds are equal.
    fn refined(
        &self,
        tables: &mut Tables,
        ty: TypeId,
        pending: &mut Vec<[TypeId; 2]>,
    ) -> Option<TypeId> {
        let mut last = self.unfolded(tables, ty)?;
        let mut bounds = Vec::new();
        while let Some(variable) = tables.node(last).row_variable() {
            let next = self.unfolded(tables, variable)?;
            if tables.row(next).is_none() {
                break;
            }
            if bounds.contains(&last) {
                return None;
            }
            bounds.push(last);
            last = next;
        }
        for bound in bounds {
            let bound = Row { is_fixed: false, ..tables.row(bound)? };
            pending.extend(bound.merge(&tables.row(last)?, Conjunction::Kept).ok()?.pairs);
        }
        Some(last)
    }

    /// Solves variables so that two types are equal, and tells whether that can be done.
    pub fn unify(&mut self, tables: &mut Tables, left: TypeId, right: TypeId) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![[left, right]];
        while let Some(pair @ [left, right]) = pending.pop() {
            if left == right || !seen.insert(pair) {
                continue;
            }
            if seen.len() > MAX_PAIRS || self.unify_heads(tables, pair, &mut pending).is_none() {
                return false;
            }
        }
        true
    }

    /// Fails if the solution would take a variable out of its quantifier.
    fn solve(&mut self, tables: &Tables, variable: Head, solution: TypeId) -> Option<()> {
        if self.has_opened
            && tables
                .parts(solution)
                .into_iter()
                .any(|part| matches!(tables.node(part).head, Head::Weak(FIRST_OPENED..)))
        {
            return None;
        }
        self.solutions.insert(variable, solution);
        Some(())
    }

    /// Makes the heads of two types agree, and adds the pairs of their parts.
    fn unify_heads(
        &mut self,
        tables: &mut Tables,
        written: [TypeId; 2],
        pending: &mut Vec<[TypeId; 2]>,
    ) -> Option<()> {
        let left = self.refined(tables, written[0], pending)?;
        let right = self.refined(tables, written[1], pending)?;
        if left == right {
            return Some(());
        }
        let heads = [left, right].map(|ty| tables.node(ty).head);
        // Of two variables, one that the source has is the one to keep.
        if self.may_solve(tables, left) && (is_temporary(heads[0]) || !is_temporary(heads[1])) {
            self.solve(tables, heads[0], written[1])?;
        } else if self.may_solve(tables, right) {
            self.solve(tables, heads[1], written[0])?;
        } else if heads.iter().any(|head| matches!(head, Head::Row(_))) {
            let rows = [tables.row(left)?, tables.row(right)?];
            self.unify_rows(tables, rows, written, pending)?;
        } else if heads.iter().all(|head| matches!(head, Head::Forall(_))) {
            self.has_opened = true;
            pending.push(opened_bodies(tables, [left, right]));
        } else {
            let [left, right] = [left, right].map(|ty| tables.node(ty));
            let are_alike = tables.program.essential(left.head)
                == tables.program.essential(right.head)
                || (left.head.is_binder()
                    && std::mem::discriminant(&left.head) == std::mem::discriminant(&right.head));
            if !are_alike || left.args.len() != right.args.len() {
                return None;
            }
            pending.extend(left.args.iter().zip(right.args).map(|(&left, &right)| [left, right]));
        }
        Some(())
    }

    fn unify_rows(
        &mut self,
        tables: &mut Tables,
        mut rows: [Row<TypeId>; 2],
        written: [TypeId; 2],
        pending: &mut Vec<[TypeId; 2]>,
    ) -> Option<()> {
        for row in &mut rows {
            row.variable = row.variable.and_then(|variable| self.unfolded(tables, variable));
        }
        let share_variable = rows[0].variable == rows[1].variable;
        for row in &mut rows {
            row.is_fixed = share_variable
                || !row.variable.is_some_and(|variable| self.may_solve(tables, variable));
        }
        let [left, right] = &rows;
        let Merged { mut row, pairs } = left.merge(right, Conjunction::Kept).ok()?;
        pending.extend(pairs);
        let common = match (left.is_fixed, right.is_fixed) {
            (true, true) => {
                pending.extend(left.variable.zip(right.variable).map(<[TypeId; 2]>::from));
                return Some(());
            }
            (true, false) => written[0],
            (false, true) => written[1],
            (false, false) => {
                row.variable = Some(self.temporary(tables));
                tables.row_type(&row)
            }
        };
        for variable in rows.iter().filter(|row| !row.is_fixed).filter_map(|row| row.variable) {
            self.solve(tables, tables.node(variable).head, common)?;
        }
        Some(())
    }
}
