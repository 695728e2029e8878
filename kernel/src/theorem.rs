//! The whole trusted interface.

use crate::*;

/// The budget is this much, and `WORK_PER_ENTRY` for each type, term, comparison and step.
const BASE_WORK: usize = 40_000_000;
const WORK_PER_ENTRY: usize = 50;

/// A certificate that the kernel has accepted. Only [`check`] makes one.
#[derive(Debug)]
pub struct Theorem {
    certificate: Certificate,
    judgements: Vec<Judgement>,
    contexts: Contexts,
    store: Store,
}

/// Checks every entry of a certificate, in one pass.
pub fn check(certificate: Certificate) -> Result<Theorem, Error> {
    let Certificate { program, comparisons, steps, claims } = &certificate;
    let entries = program.types.len() + program.terms.len() + comparisons.len() + steps.len();
    let mut checker = Checker::new(&certificate, BASE_WORK + WORK_PER_ENTRY * entries);
    checker.check_program()?;
    checker.each("comparison", (0..).zip(comparisons), Checker::check_comparison)?;
    for (n, step) in steps.iter().enumerate() {
        let place = Place::Step(n, step.rule);
        checker.check_step(step).map_err(|fault| Error { place, fault })?;
    }
    if claims.is_empty() {
        return Err(Error { place: Place::Certificate, fault: Fault::NoClaim });
    }
    checker.each("claim", claims, Checker::check_claim)?;
    let Checker { judgements, contexts, store, .. } = checker;
    Ok(Theorem { certificate, judgements, contexts, store })
}

impl Theorem {
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// What each step concluded, in the order of the steps.
    pub fn judgements(&self) -> &[Judgement] {
        &self.judgements
    }

    /// A context that this theorem's judgements mention.
    pub fn context(&self, ctx: Ctx) -> &Context {
        self.contexts.get(ctx)
    }

    /// A type that this theorem's judgements mention.
    pub fn ty(&self, ty: Ty) -> &Type<Ty> {
        self.store.get(ty)
    }
}
