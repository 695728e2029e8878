//! What typing an expression gives, and how a rule writes its step.

use super::Inference;
use crate::graph::GraphType;
use smallvec::SmallVec;
use typecert_kernel::{Rule, StepId, TermId, TypeId};

/// Whether evaluating an expression may create mutable state, as far as its syntax shows. The
/// kernel works this out again for itself, so the two must agree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expansiveness {
    /// It counts as a value, so its type may be generalised in full.
    Nonexpansive,
    /// In a system with effects, its type is under the value restriction.
    Expansive,
}

/// An expression that has been given a type.
#[derive(Clone, Copy)]
pub(super) struct Typed {
    /// The step that concludes it.
    pub step: StepId,
    /// What the kernel will find it to be.
    pub expansiveness: Expansiveness,
}

impl Typed {
    /// A step about a value, or a premise that has no bearing on whether its conclusion is one.
    pub fn nonexpansive(step: StepId) -> Typed {
        Typed { step, expansiveness: Expansiveness::Nonexpansive }
    }

    /// A step about an expression that is no value.
    pub fn expansive(step: StepId) -> Typed {
        Typed { step, expansiveness: Expansiveness::Expansive }
    }

    /// Whether the value restriction applies to it.
    pub fn is_expansive(self) -> bool {
        self.expansiveness == Expansiveness::Expansive
    }
}

/// An expression whose type was found, where none was expected.
#[derive(Clone, Copy)]
pub(super) struct Inferred {
    /// Its typing.
    pub typed: Typed,
    /// The type that was found.
    pub ty: GraphType,
}

/// What a step holds for these types until `finish` replaces them.
pub(super) fn placeholders(types: &[GraphType]) -> SmallVec<[TypeId; 4]> {
    types.iter().map(|ty| ty.as_placeholder()).collect()
}

impl Inference<'_> {
    /// Writes a step about a term.
    pub(super) fn step(
        &mut self,
        rule: Rule,
        term: TermId,
        premises: impl AsRef<[StepId]>,
        types: &[GraphType],
    ) -> StepId {
        self.steps.add(rule, Some(term), premises, placeholders(types))
    }

    /// Writes the step of an expression. The expression is expansive if any premise is, and
    /// otherwise is what its form is `in_itself`.
    pub(super) fn conclude(
        &mut self,
        rule: Rule,
        term: TermId,
        premises: &[Typed],
        types: &[GraphType],
        in_itself: Expansiveness,
    ) -> Typed {
        let premise_steps: SmallVec<[StepId; 4]> =
            premises.iter().map(|premise| premise.step).collect();
        let step = self.step(rule, term, premise_steps, types);
        if premises.iter().any(|premise| premise.is_expansive()) {
            return Typed::expansive(step);
        }
        Typed { step, expansiveness: in_itself }
    }
}
