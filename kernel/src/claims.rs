//! Ties what the steps concluded to what the certificate says.

use crate::checker::Checker;
use crate::error::{Checked, require};
use crate::judgement::Premise;
use crate::store::same;
use crate::{Claim, Ctx, Fault, Origin};

impl Checker<'_> {
    pub fn check_claim(&mut self, claim: &Claim) -> Checked {
        match claim {
            Claim::Program(step) => {
                let ctx = self.context(*step)?;
                self.follows_items(ctx)?;
                self.last_context = Some(ctx);
                Ok(())
            }
            Claim::Value { term, ty, names, step } => {
                self.named(names.iter().copied())?;
                require(self.exported.contains(term), Fault::NotExported)?;
                let typing = self.typing_anywhere(Premise { step: *step, about: *term })?;
                let last = self.last_context.ok_or(Fault::OtherProgram)?;
                require(self.contexts.opens(last, typing.ctx), Fault::OtherProgram)?;
                same(typing.ty, self.ty(*ty)?)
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
}
