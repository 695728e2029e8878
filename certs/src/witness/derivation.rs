//! Reads the steps of a theorem, whose shapes the kernel has checked.

use typecert_kernel::{Form, Judgement, Origin, Rule, Step, StepId, Theorem, Ty};

/// One direction of an isomorphism: the function `fun parameter -> body`.
#[derive(Clone, Copy)]
pub struct Witness {
    /// The step that types its parameter, which is a pattern.
    pub parameter: StepId,
    /// The step that types its body.
    pub body: StepId,
}

/// A theorem, seen as its steps.
#[derive(Clone, Copy)]
pub struct Derivation<'a>(pub &'a Theorem);

impl<'a> Derivation<'a> {
    pub(super) fn theorem(self) -> &'a Theorem {
        self.0
    }

    fn judgement(self, id: StepId) -> &'a Judgement {
        &self.theorem().judgements()[id.index()]
    }

    /// A step as the certificate has it.
    pub fn step(self, id: StepId) -> Step<'a> {
        self.theorem().certificate().step(id)
    }

    /// The form of the term that a step is about, or `Any` if it is about none.
    pub fn form(self, id: StepId) -> &'a Form {
        match self.step(id).term {
            Some(term) => self.theorem().certificate().program.term(term).form,
            None => &Form::Any,
        }
    }

    /// The type that a step gives to an expression or a pattern.
    pub fn ty(self, id: StepId) -> Ty {
        match self.judgement(id) {
            Judgement::Typing(typing) => typing.ty,
            Judgement::Pattern(pattern) => pattern.ty,
            _ => unreachable!("the kernel has checked the kind of each premise"),
        }
    }

    /// How many type variables are in scope at a step.
    pub fn depth(self, id: StepId) -> u32 {
        match self.step(id).context.map(|context| self.judgement(context)) {
            Some(&Judgement::Context(context)) => self.theorem().context(context).depth,
            _ => 0,
        }
    }

    /// The step that takes a term apart, past those that only annotate it or change its type.
    pub fn bare(self, mut id: StepId) -> StepId {
        while matches!(
            self.step(id).rule,
            Rule::Annotate | Rule::PatAnnotate | Rule::Generalise | Rule::Subsume
        ) {
            id = self.step(id).premises[0];
        }
        id
    }

    /// The witness for a step that a claim of isomorphism names. That step types the body, and its
    /// context binds the parameter.
    pub fn witness(self, body: StepId) -> Witness {
        let Judgement::Typing(typing) = self.judgement(body) else {
            unreachable!("the kernel has checked the claim")
        };
        let Origin::Bind(patterns) = &self.theorem().context(typing.context).origin else {
            unreachable!("the kernel has checked the claim")
        };
        Witness { parameter: patterns[0], body }
    }
}
