//! What it means to put a type for a row variable.
//!
//! ``[> `A of int ]`` is a row with a variable, and stands for some type that *satisfies* it. Put a
//! second row for the variable, such as ``[ `A of int | `B ]``, and the whole is that second row.
//! So a variable stands for all of a row, and there is nothing that it must lack.
//!
//! Substitution checks nothing. If the second row does not satisfy the first, the whole is a type
//! that no rule can take apart, and that is equal only to itself.

use super::equality::Pairs;
use super::failure::Checked;
use super::handles::Ty;
use super::store::Store;
use crate::certificate::{Head, Name, Presence, RowKind};

/// A type that is a row, or is a private row type and so has a row for its bound.
#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub kind: RowKind,
    /// The row as it is written.
    pub ty: Ty,
}

impl Store {
    /// The row that an unfolded type is or is bounded by, if there is one.
    pub fn row_of(&mut self, mut ty: Ty) -> Checked<Option<Row>> {
        if let Head::Con(id) = self.get(ty).head
            && let Some(&bound) = self.private_rows.get(&id)
        {
            let arguments = self.get(ty).args.to_vec();
            ty = self.substitute(bound, &arguments)?;
        }
        let Head::Row(kind) = self.get(ty).head else { return Ok(None) };
        Ok(Some(Row { kind, ty }))
    }

    /// The tag or the method of this name in a row.
    pub fn field_named(&self, row: Ty, name: Option<Name>) -> Option<Ty> {
        let fields = self.get(row).fields();
        let position = fields.binary_search_by_key(&name, |&field| self.get(field).head.field());
        Some(fields[position.ok()?])
    }

    /// The code of a field, if it is a tag.
    pub(super) fn code_of(&self, field: Ty) -> Option<u32> {
        let Head::Tag(name, _) = self.get(field).head else { return None };
        self.tag_codes.get(&name).copied()
    }

    /// Whether a row lists a tag with this code.
    pub fn has_code(&mut self, row: Ty, code: Option<u32>) -> Checked<bool> {
        self.spend(self.get(row).args.len())?;
        Ok(self.get(row).fields().iter().any(|&tag| self.code_of(tag) == code))
    }

    /// What a type comes to after unfolding and after all that is put for row variables. It is none
    /// if a row is not satisfied.
    pub fn settled(&mut self, ty: Ty) -> Checked<Option<Ty>> {
        let mut pairs = Pairs::new();
        let Some(refined) = self.refined(ty, &mut pairs)? else { return Ok(None) };
        Ok(self.are_all_same(pairs)?.then_some(refined))
    }

    /// As `settled`, provided that the pairs which it adds are equal.
    pub(super) fn refined(&mut self, ty: Ty, pairs: &mut Pairs) -> Checked<Option<Ty>> {
        let mut last = self.unfold(ty)?;
        let mut refinements = Vec::new();
        while let Some(variable) = self.get(last).row_variable() {
            let next = self.unfold(variable)?;
            let Some(row) = self.row_of(next)? else { break };
            self.spend(1)?;
            refinements.push((last, row.ty));
            last = next;
        }
        if let Some(&(_, final_row)) = refinements.last() {
            for (bound, _) in refinements {
                if !self.satisfies(final_row, bound, pairs)? {
                    return Ok(None);
                }
            }
        }
        Ok(Some(last))
    }

    /// Whether one row says all that another does, provided that the pairs which it adds are equal.
    pub(super) fn satisfies(&mut self, row: Ty, bound: Ty, pairs: &mut Pairs) -> Checked<bool> {
        let (Head::Row(kind), Head::Row(bound_kind)) = (self.get(row).head, self.get(bound).head)
        else {
            return Ok(false);
        };
        self.spend(self.get(row).args.len() + self.get(bound).args.len())?;
        if kind.is_object() != bound_kind.is_object() {
            return Ok(false);
        }
        if bound_kind.is_closed() {
            let is_allowed =
                |&own: &Ty| self.field_named(bound, self.get(own).head.field()).is_some();
            if !kind.is_closed() || !self.get(row).fields().iter().all(is_allowed) {
                return Ok(false);
            }
        }
        for wanted in self.get(bound).fields().to_vec() {
            let head = self.get(wanted).head;
            let is_met = match self.field_named(row, head.field()) {
                Some(own) => self.field_satisfies(own, wanted, pairs)?,
                None if head.presence() == Presence::Present || !kind.is_closed() => false,
                // No other tag may be taken for the missing one. A closed bound lists them both.
                None => bound_kind.is_closed() || !self.has_code(row, self.code_of(wanted))?,
            };
            if !is_met {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A tag is present if it must be, and has each type that is wanted of it.
    fn field_satisfies(&mut self, own: Ty, wanted: Ty, pairs: &mut Pairs) -> Checked<bool> {
        let presence = self.get(own).head.presence();
        let types = self.get(own).args.to_vec();
        let wanted_types = self.get(wanted).args.to_vec();
        self.spend(types.len().saturating_mul(wanted_types.len()))?;
        let has_form = match self.get(wanted).head.presence() {
            Presence::Present => presence == Presence::Present && types.len() == wanted_types.len(),
            Presence::PossiblyBare => presence == Presence::PossiblyBare || types.is_empty(),
            Presence::Possible => true,
        };
        // Of several types that a possible tag lists, those that are not identical pair up in order.
        let mut others = types.iter().filter(|ty| !wanted_types.contains(ty));
        for &wanted in wanted_types.iter().filter(|wanted| !types.contains(wanted)) {
            let Some(&partner) = others.next().or(types.first()) else { return Ok(false) };
            pairs.push((partner, wanted));
        }
        Ok(has_form)
    }
}
