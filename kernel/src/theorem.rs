//! The whole trusted interface.

use crate::certificate::{Certificate, Claim, Type};
use crate::shared::{
    Checked, Checker, Context, ContextId, Contexts, Equalities, Error, Explanation, Fault,
    Judgement, Place, Stop, Store, Ty, entry, require,
};
use std::fmt;

/// The budget is this much, and `WORK_PER_ENTRY` for each type, module, term, comparison and step.
const BASE_WORK: usize = 40_000_000;
const WORK_PER_ENTRY: usize = 50;

/// A certificate that the kernel has accepted. Only [`check`] makes one.
#[derive(Debug)]
pub struct Theorem(Conclusions);

/// A certificate that the kernel has refused, and why.
pub struct Refusal {
    /// The entry at fault, and the condition that it breaks.
    pub error: Error,
    /// What was expected there, and what was found.
    pub explanation: Explanation,
    conclusions: Conclusions,
}

/// A certificate, and what the kernel concluded from as much of it as was sound.
#[derive(Debug)]
struct Conclusions {
    certificate: Certificate,
    judgements: Vec<Judgement>,
    contexts: Contexts,
    store: Store,
}

/// Checks every entry of a certificate, in one pass.
pub fn check(certificate: Certificate) -> Result<Theorem, Box<Refusal>> {
    let mut checker = Checker::new(&certificate, budget(&certificate));
    let outcome = checker.check_all(&certificate.claims);
    let Checker { judgements, contexts, store, .. } = checker;
    let conclusions = Conclusions { certificate, judgements, contexts, store };
    match outcome {
        Ok(()) => Ok(Theorem(conclusions)),
        Err(Stop { error, explanation }) => {
            Err(Box::new(Refusal { error, explanation, conclusions }))
        }
    }
}

fn budget(certificate: &Certificate) -> usize {
    let Certificate { program, comparisons, steps, .. } = certificate;
    let entries = program.types.len() + program.terms.len() + comparisons.len() + steps.len();
    BASE_WORK + WORK_PER_ENTRY * (entries + program.modules.len())
}

impl<'a> Checker<'a> {
    fn check_all(&mut self, claims: &'a [Claim]) -> Result<(), Stop> {
        self.check_program()?;
        self.check_constrained_types()?;
        self.check_unboxed_constructors()?;
        self.check_images()?;
        self.check_table("comparison", (0..).zip(self.comparisons), Self::check_comparison)?;
        for (index, step) in self.steps.iter().enumerate() {
            self.check_step(step).map_err(|failure| failure.at(Place::Step(index, step.rule)))?;
        }
        self.store.equalities = Equalities::default();
        let claims_something = require(!claims.is_empty(), Fault::NoClaim);
        claims_something.map_err(|failure| failure.at(Place::Certificate))?;
        self.check_table("claim", claims, Self::check_claim)
    }

    fn check_claim(&mut self, claim: &'a Claim) -> Checked {
        match claim {
            Claim::Program(step) => self.claim_program(*step),
            Claim::Value { term, ty, names, step } => {
                self.require_names(names)?;
                self.claim_value(*term, *ty, *step)
            }
            Claim::Isomorphic { types, forward, backward } => {
                self.claim_isomorphic(types, *forward, *backward)
            }
            Claim::Instance { types, solution, step } => {
                self.claim_instance(types, solution, *step)
            }
            Claim::Compared { comparison, names } => {
                // Every comparison has been checked, so it is enough that this one exists.
                entry(self.comparisons, *comparison as usize)?;
                self.require_names(names)
            }
            Claim::Unifies { types, solution } => self.claim_unifies(types, solution),
            Claim::Signature { module, entries } => self.claim_signature(*module, entries),
            Claim::Member { path, ty, names } => {
                self.require_names(names)?;
                self.claim_member(path, *ty)
            }
            Claim::Matches(fit) => self.claim_matches(fit),
        }
    }
}

impl Theorem {
    /// The certificate, all of whose claims hold.
    pub fn certificate(&self) -> &Certificate {
        &self.0.certificate
    }

    /// What each step concluded, in the order of the steps.
    pub fn judgements(&self) -> &[Judgement] {
        &self.0.judgements
    }

    /// A context that this theorem's judgements mention.
    pub fn context(&self, context: ContextId) -> &Context {
        self.0.contexts.get(context)
    }

    /// A type that this theorem's judgements mention.
    pub fn ty(&self, ty: Ty) -> Type<'_, Ty> {
        self.0.store.get(ty)
    }
}

impl Refusal {
    /// The certificate, in which no reference can be trusted from the entry at fault on.
    pub fn certificate(&self) -> &Certificate {
        &self.conclusions.certificate
    }

    /// What each step before the fault concluded.
    pub fn judgements(&self) -> &[Judgement] {
        &self.conclusions.judgements
    }

    /// A context that the explanation or the judgements mention.
    pub fn context(&self, context: ContextId) -> &Context {
        self.conclusions.contexts.get(context)
    }

    /// A type that the explanation or the judgements mention.
    pub fn ty(&self, ty: Ty) -> Type<'_, Ty> {
        self.conclusions.store.get(ty)
    }
}

/// Leaves out the certificate, which may be huge.
impl fmt::Debug for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Refusal")
            .field("error", &self.error)
            .field("explanation", &self.explanation)
            .finish_non_exhaustive()
    }
}
