//! System `sub`: Reynolds's conversions, named products and sums, and generic operators.

use crate::builtin::{BOOL, FLOAT, INT};
use crate::*;

impl Checker<'_> {
    pub fn coerce(&mut self, at: &Site) -> Checked<Judgement> {
        let comparison = entry(self.comparisons, at.step.numbers[0] as usize)?;
        require(comparison.holds && !comparison.relation.permutes, Fault::WrongJudgement)?;
        let (from, to) = self.compared(comparison)?;
        at.conclude(to, self.all_have(at.ctx, at.premises, from)?)
    }

    /// A record of these fields, or the variant with just this one.
    pub fn labelled(&mut self, at: &Site, head: Head, names: &[Name]) -> Checked<Judgement> {
        require(names.len() == at.premises.len(), Fault::WrongTerm)?;
        let mut fields = Vec::new();
        for (&name, &premise) in names.iter().zip(at.premises) {
            fields.push(self.store.make(Head::Field(name), &[self.typing(at.ctx, premise)?.ty])?);
        }
        fields.sort_by_key(|&field| self.store.get(field).head.field());
        at.conclude(self.store.make(head, &fields)?, false)
    }

    fn field_of(&mut self, ty: Ty, head: Head, name: Name) -> Checked<Ty> {
        let fields = self.store.args(ty, head)?.to_vec();
        self.store.spend(fields.len())?;
        let field = fields
            .iter()
            .map(|&field| self.store.get(field))
            .find(|field| field.head == Head::Field(name));
        field.map(|field| field.args[0]).ok_or(Fault::NoSuchMember)
    }

    pub fn select(&mut self, at: &Site, name: Name) -> Checked<Judgement> {
        let [record] = at.exactly()?;
        at.conclude(self.field_of(self.typing(at.ctx, record)?.ty, Head::Record, name)?, false)
    }

    pub fn pat_tag(&mut self, at: &Site, name: Name) -> Checked<Judgement> {
        let ([inner], contents) = (at.exactly()?, self.field_of(at.types[0], Head::Variant, name)?);
        self.part(at, inner, (contents, contents))?;
        self.matches(at, (at.types[0], at.types[0]), None)
    }

    /// `equals` if it compares, and otherwise `add`.
    pub fn generic(&mut self, at: &Site, compares: bool) -> Checked<Judgement> {
        let ([], operand, head) = (at.exactly()?, at.types[0], self.store.get(at.types[0]).head);
        let allowed = matches!(head, Head::Bottom | Head::Con(INT | FLOAT))
            || (compares && head == Head::Con(BOOL));
        require(allowed, Fault::WrongShape)?;
        let result = if compares { self.store.constant(BOOL)? } else { operand };
        let partial = self.store.arrow(operand, result)?;
        at.conclude(self.store.arrow(operand, partial)?, false)
    }

    pub fn nonsense(&mut self, at: &Site) -> Checked<Judgement> {
        at.conclude(self.store.make(Head::Top, &[])?, false)
    }
}
