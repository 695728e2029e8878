//! The rest of Reynolds's base language. Only pure systems have it, and they never ask whether an
//! expression is a value.

use crate::builtin::{INT, LIST};
use crate::*;

fn at_position(types: &[Ty], position: u32) -> Checked<Ty> {
    let found = position.checked_sub(1).and_then(|index| types.get(index as usize));
    found.copied().ok_or(Fault::PositionOutOfRange)
}

impl Checker<'_> {
    pub fn project(&mut self, at: &Site, position: u32) -> Checked<Judgement> {
        let [tuple] = at.exactly()?;
        let components = self.store.args(self.typing(at.ctx, tuple)?.ty, Head::Product)?;
        at.conclude(at_position(components, position)?, false)
    }

    pub fn inject(&mut self, at: &Site, position: u32, width: u32) -> Checked<Judgement> {
        let alternatives = self.store.args(at.types[0], Head::Sum)?;
        require(alternatives.len() == width as usize, Fault::WrongArity)?;
        let contents = at_position(alternatives, position)?;
        self.all_have(at.ctx, &at.exactly::<1>()?, contents)?;
        at.conclude(at.types[0], false)
    }

    pub fn choose(&mut self, at: &Site) -> Checked<Judgement> {
        let (result, mut alternatives) = (at.types[0], Vec::new());
        for &premise in at.premises {
            let [from, to] = self.store.split(self.typing(at.ctx, premise)?.ty, Head::ARROW)?;
            same(to, result, &mut self.store)?;
            alternatives.push(from);
        }
        let sum = self.store.make(Head::Sum, &alternatives)?;
        at.conclude(self.store.arrow(sum, result)?, false)
    }

    pub fn switch(&mut self, at: &Site) -> Checked<Judgement> {
        let (selector, branches) = at.first_and_rest()?;
        same(self.typing(at.ctx, selector)?.ty, self.store.constant(INT)?, &mut self.store)?;
        self.all_have(at.ctx, branches, at.types[0])?;
        at.conclude(at.types[0], false)
    }

    pub fn fix(&mut self, at: &Site) -> Checked<Judgement> {
        let ([], ty) = (at.exactly()?, self.store.monotype(at.types[0])?);
        let step = self.store.arrow(ty, ty)?;
        at.conclude(self.store.arrow(step, ty)?, false)
    }

    pub fn list_choose(&mut self, at: &Site) -> Checked<Judgement> {
        let ([], element, result) = (at.exactly()?, at.types[0], self.store.monotype(at.types[1])?);
        let list = self.store.make(Head::Con(LIST), &[element])?;
        let on_list = self.store.arrow(list, result)?;
        let on_cons = self.store.arrow(element, on_list)?;
        let given_cons = self.store.arrow(on_cons, on_list)?;
        at.conclude(self.store.arrow(result, given_cons)?, false)
    }
}
