//! The instance relation of Odersky and Läufer's Figure 2, and its use in typing.

use crate::*;

impl Checker<'_> {
    /// The type variables that `inner` adds to `outer`.
    pub fn new_variables(&mut self, outer: Ctx, inner: Ctx) -> Checked<Vec<Ty>> {
        require(self.contexts.opens(outer, inner), Fault::WrongContext)?;
        let levels = self.contexts.depth(outer)..self.contexts.depth(inner);
        levels.map(|level| self.store.make(Head::Var(level), &[])).collect()
    }

    /// Requires `body` to be `scheme` at the new variables of `inner`. The scheme is concluded in
    /// `outer`, and so cannot mention them.
    pub fn introduce(&mut self, scheme: Ty, outer: Ctx, (inner, body): (Ctx, Ty)) -> Checked<Ty> {
        let variables = self.new_variables(outer, inner)?;
        same(self.store.instantiate(Head::FORALL, scheme, &variables)?, body, &mut self.store)
            .map(|()| scheme)
    }

    pub fn instance_rule(&mut self, ctx: Ctx, step: &Step, types: &[Ty]) -> Checked<Instance> {
        let (left, right) = match (step.rule, &step.premises[..]) {
            (Rule::InstSame, []) => (types[0], types[0]),
            (Rule::InstArrow, &[from, to]) => {
                let (from, to) = (self.instance(ctx, from)?, self.instance(ctx, to)?);
                (self.store.arrow(from.right, to.left)?, self.store.arrow(from.left, to.right)?)
            }
            (Rule::InstLeft, &[premise]) => {
                let premise = self.instance(ctx, premise)?;
                same(
                    self.store.instantiate(Head::FORALL, types[0], &types[1..])?,
                    premise.left,
                    &mut self.store,
                )?;
                (types[0], premise.right)
            }
            (Rule::InstRight, &[premise]) => {
                let premise = self.instance_anywhere(premise)?;
                (premise.left, self.introduce(types[0], ctx, (premise.ctx, premise.right))?)
            }
            (Rule::InstSame | Rule::InstArrow | Rule::InstLeft | Rule::InstRight, _) => {
                return Err(Fault::PremiseCount);
            }
            _ => return Err(Fault::WrongTerm),
        };
        Ok(Instance { ctx, left, right })
    }

    pub fn subsume(&mut self, at: &Site) -> Checked<Judgement> {
        let [typing, instance] = at.exactly()?;
        let instance = self.instance(at.ctx, instance.step)?;
        at.conclude(instance.right, self.all_have(at.ctx, &[typing], instance.left)?)
    }
}
