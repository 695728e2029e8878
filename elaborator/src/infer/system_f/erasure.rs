//! The erased system. Inference reads the annotated program, but writes its steps about what is
//! left once every form that only concerns types is gone.

use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::typing::Expansiveness::Nonexpansive;
use crate::infer::typing::Typed;
use typecert_kernel::{Certificate, Claim, Program, Rule, System, TermId};
use typecert_syntax::Result;
use typecert_syntax::lower::Lowered;

/// A program without its types.
pub(in crate::infer) struct Erasure {
    program: Program,
    /// What each term of the annotated program has become.
    moved: Vec<TermId>,
}

impl Erasure {
    /// The erasure of a program, if its system is the erased one.
    pub fn if_needed(lowered: &Lowered) -> Result<Option<Erasure>> {
        if lowered.tables.program.system != System::FErased {
            return Ok(None);
        }
        let (program, moved) = lowered.erased()?;
        Ok(Some(Erasure { program, moved }))
    }

    /// Makes a certificate's program, steps and claims be about the erased terms.
    pub fn apply(self, certificate: &mut Certificate) {
        certificate.program.terms = self.program.terms;
        certificate.program.items = self.program.items;
        certificate.program.exports = self.program.exports;
        certificate.steps.retain(|step| {
            if let Some(term) = step.term {
                *term = self.moved[term.index()];
            }
            true
        });
        for claim in &mut certificate.claims {
            if let Claim::Value { term, .. } = claim {
                *term = self.moved[term.index()];
            }
        }
    }
}

impl Inference<'_> {
    /// Whether the steps are to be about the erased program.
    pub(super) fn erases(&self) -> bool {
        self.system == System::FErased
    }

    /// Concludes a term that only says something about the type of its one part. Erasure leaves the
    /// part in its place, and the part's step then serves for both.
    pub(in crate::infer) fn conclude_unless_erased(
        &mut self,
        rule: Rule,
        term: TermId,
        part: Typed,
        holes: &[GraphType],
    ) -> Typed {
        if self.erases() {
            return part;
        }
        self.conclude(rule, term, &[part], holes, Nonexpansive)
    }
}
