//! Ties what the steps concluded to what the certificate says.

use crate::*;

impl Checker<'_> {
    pub fn check_claim(&mut self, claim: &Claim) -> Checked {
        match claim {
            Claim::Program(step) => {
                let ctx = self.context(*step)?;
                self.follows_items(ctx)?;
                // Two derivations could give one reference two types.
                require(self.last_context.replace(ctx).is_none(), Fault::ClaimedTwice)
            }
            Claim::Value { term, ty, names, step } => {
                self.named(names.iter().copied())?;
                require(self.exported.contains(term), Fault::NotExported)?;
                let typing = self.typing_anywhere(Premise { step: *step, about: *term })?;
                let last = self.last_context.ok_or(Fault::OtherProgram)?;
                require(self.contexts.opens(last, typing.ctx), Fault::OtherProgram)?;
                same(typing.ty, self.ty(*ty)?, &mut self.store)
            }
            Claim::Isomorphic { types, forward, backward } => {
                let [left, right] = self.solved(types, &[])?;
                self.isomorphic([left, right], [*forward, *backward])
            }
            Claim::Compared { comparison, names } => {
                entry(self.comparisons, *comparison as usize).and(self.named(names.iter().copied()))
            }
            Claim::Unifies { types, solution } => {
                let [left, right] = self.solved(types, solution)?;
                same(left, right, &mut self.store)
            }
            Claim::Instance { types, solution, step } => {
                let ([left, right], proved) =
                    (self.solved(types, solution)?, self.instance_anywhere(*step)?);
                same(proved.left, left, &mut self.store).and(same(
                    proved.right,
                    right,
                    &mut self.store,
                ))
            }
        }
    }

    /// The context is made of the program's items, in order, and of nothing else.
    fn follows_items(&mut self, mut ctx: Ctx) -> Checked {
        self.store.spend(self.program.items.len())?;
        for item in self.program.items.iter().rev() {
            let context = self.contexts.get(ctx);
            let defines = matches!(context.origin, Origin::Define { term, .. } if term == *item);
            require(defines, Fault::OtherProgram)?;
            ctx = context.parent;
        }
        require(ctx == Ctx::EMPTY, Fault::OtherProgram)
    }

    /// Both types after each binding of a variable in turn. Working from the last binding back
    /// visits each type once, though the result may be exponential when written out.
    fn solved(&mut self, types: &Pair, solution: &[(u32, TypeId)]) -> Checked<[Ty; 2]> {
        self.named(types.names.iter().copied())?;
        let variables =
            (0..).zip(&types.names).map(|(level, _)| self.store.make(Head::Var(level), &[]));
        let mut meanings = variables.collect::<Checked<Vec<Ty>>>()?;
        for &(level, ty) in solution.iter().rev() {
            let meaning =
                self.store.substitute(self.store.monotype(self.proper_ty(ty)?)?, &meanings)?;
            *meanings.get_mut(level as usize).ok_or(Fault::VariableOutOfScope)? = meaning;
        }
        let (left, right) = (self.proper_ty(types.left)?, self.proper_ty(types.right)?);
        Ok([self.store.substitute(left, &meanings)?, self.store.substitute(right, &meanings)?])
    }
}
