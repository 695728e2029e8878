//! Where variables occur in a type: for the variance of declarations, and for the value restriction.

use super::checker::Checker;
use super::failure::{Checked, Explain, require};
use super::fault::Fault;
use super::handles::{ContextId, Expansiveness, Ty};
use super::hash::Set;
use crate::certificate::{Head, Variance};

/// A type variable in a place of some variance.
pub(crate) struct Occurrence {
    pub level: u32,
    pub variance: Variance,
}

impl Checker<'_> {
    /// The occurrences of the levels from `least` up, in a type that stands in a place of variance
    /// `outermost`. `descend` gives the variance of an argument from that of the type around it and
    /// that of its position.
    pub fn occurrences(
        &mut self,
        root: Ty,
        outermost: Variance,
        least: u32,
        descend: fn(Variance, Variance) -> Variance,
    ) -> Checked<Vec<Occurrence>> {
        let mut found = Vec::new();
        let mut seen = Set::default();
        let mut pending = vec![(root, outermost)];
        while let Some((ty, variance)) = pending.pop() {
            self.store.spend(1)?;
            if self.store.summary(ty).depth <= least || !seen.insert((ty, variance)) {
                continue;
            }
            let node = self.store.get(ty);
            if let Head::Var(level) = node.head {
                found.push(Occurrence { level, variance });
            }
            let is_fixed = self.observes_phantoms && variance == Variance::BOTH;
            for (position, &argument) in node.args.iter().enumerate() {
                let inner = self.program.variance_of(node.head, position);
                pending
                    .push((argument, if is_fixed { variance } else { descend(variance, inner) }));
            }
        }
        Ok(found)
    }

    /// The relaxed value restriction: requires that an expression's type may be generalised over a
    /// context. It may in a pure system, and for a value. Otherwise the expression may have made a
    /// reference, so no variable that the context lacks may stand where values can be put in.
    pub fn require_generalisable(
        &mut self,
        context: ContextId,
        ty: Ty,
        expansiveness: Expansiveness,
    ) -> Checked {
        if self.system.is_pure() || expansiveness == Expansiveness::Value {
            return Ok(());
        }
        let depth = self.contexts.depth(context);
        for occurrence in self.occurrences(ty, Variance::POSITIVE, depth, without_cancelling)? {
            let variable = Head::Var(occurrence.level);
            require(!occurrence.variance.negative, Fault::ValueRestriction).found(variable)?;
        }
        Ok(())
    }
}

/// As in OCaml, two negative positions do not make a positive one for the value restriction.
fn without_cancelling(outer: Variance, inner: Variance) -> Variance {
    if inner.negative { outer.then(Variance::BOTH) } else { outer.then(inner) }
}
