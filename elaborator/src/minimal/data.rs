//! The rules for data whose types need no declaration: tuples, lists, records, tags and sums.

use super::types::Field;
use super::{Minimal, Typed};
use typecert_kernel::{Head, Name, Rule, StepId, TermId, TypeId, builtin};
use typecert_syntax::Result;

fn steps_of(parts: &[Typed]) -> Vec<StepId> {
    parts.iter().map(|part| part.step).collect()
}

impl Minimal<'_> {
    /// `(a, b)`
    pub(super) fn tuple(&mut self, term: TermId) -> Result<Typed> {
        let components = self.expressions(self.parts(term))?;
        let types: Vec<TypeId> = components.iter().map(|component| component.ty).collect();
        let ty = self.tables.ty(Head::Product, &types);
        Ok(self.conclude(Rule::Tuple, term, &steps_of(&components), &[], ty))
    }

    /// `[a; b]`
    pub(super) fn list(&mut self, term: TermId) -> Result<Typed> {
        let mut premises = Vec::new();
        let element = self.join(self.parts(term), &mut premises)?;
        let ty = self.tables.ty(Head::Con(builtin::LIST), &[element]);
        Ok(self.conclude(Rule::List, term, &premises, &[element], ty))
    }

    /// `{x = a; y = b}`
    pub(super) fn structure(&mut self, term: TermId, names: &[Name]) -> Result<Typed> {
        let values = self.expressions(self.parts(term))?;
        let fields = names.iter().zip(&values).map(|(&name, value)| Field { name, ty: value.ty });
        let ty = self.labelled(Head::Record, fields.collect());
        Ok(self.conclude(Rule::Structure, term, &steps_of(&values), &[], ty))
    }

    /// `` `A e ``
    pub(super) fn tag(&mut self, term: TermId, name: Name) -> Result<Typed> {
        let contents = self.expression(self.parts(term)[0])?;
        let ty = self.labelled(Head::Variant, vec![Field { name, ty: contents.ty }]);
        Ok(self.conclude(Rule::Tag, term, &[contents.step], &[], ty))
    }

    /// `inject 1 of 2 e`. The least sum has `bot` for every other alternative.
    pub(super) fn inject(
        &mut self,
        term: TermId,
        position: u32,
        width: u32,
        bottom: TypeId,
    ) -> Result<Typed> {
        if position > width {
            return Err(self.fault(term, format!("a sum of {width} has no alternative {position}")));
        }
        let contents = self.expression(self.parts(term)[0])?;
        let mut alternatives = vec![bottom; width as usize];
        alternatives[position as usize - 1] = contents.ty;
        let ty = self.tables.ty(Head::Sum, &alternatives);
        Ok(self.conclude(Rule::Inject, term, &[contents.step], &[ty], ty))
    }

    /// `e.x`. The kernel selects only from a record, so `bot` is first raised to `{x : bot}`.
    pub(super) fn select(&mut self, term: TermId, name: Name, bottom: TypeId) -> Result<Typed> {
        let record = self.expression(self.parts(term)[0])?;
        let whole = if self.open(record.ty).head == Head::Bottom {
            self.labelled(Head::Record, vec![Field { name, ty: bottom }])
        } else {
            record.ty
        };
        let node = self.open(whole);
        let Some(ty) = self.field(&node, name).filter(|_| node.head == Head::Record) else {
            let name = self.tables.text(name);
            let message = format!("the type `{}` has no field `{name}`", self.text(whole));
            return Err(self.fault(term, message));
        };
        let premise = self.coerce(record, whole)?;
        Ok(self.conclude(Rule::Select, term, &[premise], &[], ty))
    }

    /// `e.1`. As with a field, `bot` is first raised to a product that is just wide enough.
    pub(super) fn project(&mut self, term: TermId, position: u32, bottom: TypeId) -> Result<Typed> {
        let tuple = self.expression(self.parts(term)[0])?;
        let product = if self.open(tuple.ty).head == Head::Bottom {
            self.tables.ty(Head::Product, &vec![bottom; position as usize])
        } else {
            tuple.ty
        };
        let node = self.open(product);
        let component = node.args.get(position as usize - 1);
        let Some(&ty) = component.filter(|_| node.head == Head::Product) else {
            let message = format!("the type `{}` has no component {position}", self.text(product));
            return Err(self.fault(term, message));
        };
        let premise = self.coerce(tuple, product)?;
        Ok(self.conclude(Rule::Project, term, &[premise], &[], ty))
    }
}
