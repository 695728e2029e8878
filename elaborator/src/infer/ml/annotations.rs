//! The types that a program writes on its expressions and patterns.

use crate::graph::{Args, GraphType};
use crate::infer::Inference;
use crate::infer::errors::Subject;
use crate::infer::typing::Typed;
use typecert_kernel::{Form, Head, Rule, TermId, Type, TypeId};
use typecert_syntax::{OwnedType, Result, deeper};

impl Inference<'_> {
    /// `(e : t)`.
    pub(in crate::infer) fn annotate(
        &mut self,
        term: TermId,
        written: TypeId,
        expected: GraphType,
    ) -> Result<Typed> {
        let mut holes = Args::new();
        let ty = self.checked_annotation(Subject::Expression(term), written, &mut holes)?;
        // What the annotation says is certain, however ambivalent the expression is.
        let for_inner = self.graph.apart(ty);
        let inner = self.argument(self.parts(term)[0], for_inner)?;
        self.expect(term, ty, expected)?;
        Ok(self.conclude_unless_erased(Rule::Annotate, term, inner, &holes))
    }

    /// What an annotation means. `holes` gets an unknown for each `_`.
    pub(in crate::infer) fn annotation(&mut self, written: TypeId, holes: &mut Args) -> GraphType {
        let OwnedType { head, args: written_args } = self.graph.tables.owned_node(written);
        match head {
            Head::Named(name) => self.graph.apart(self.lookup(name).ty),
            Head::Where => deeper(|| self.annotation(written_args[0], holes)),
            Head::Hole(index) => {
                let index = index as usize;
                while holes.len() <= index {
                    holes.push(self.graph.unknown());
                }
                holes[index]
            }
            _ => {
                let mut args = Args::with_capacity(written_args.len());
                deeper(|| {
                    for &arg in &written_args {
                        args.push(self.annotation(arg, holes));
                    }
                });
                self.graph.apply(head, &args)
            }
        }
    }

    /// As `annotation`, and meets the demands that its `as` makes of the definition's variables.
    pub(in crate::infer) fn checked_annotation(
        &mut self,
        subject: Subject,
        mut written: TypeId,
        holes: &mut Args,
    ) -> Result<GraphType> {
        while let Type { head: Head::Where, args: &[inner, variable, solution] } =
            self.graph.tables.node(written)
        {
            let variable = self.annotation(variable, holes);
            let solution = self.annotation(solution, holes);
            self.agree(subject, solution, variable)?;
            written = inner;
        }
        Ok(self.annotation(written, holes))
    }

    /// What an annotation means, where no step needs to know what fills its holes.
    pub(super) fn annotated_type(&mut self, written: TypeId) -> GraphType {
        self.annotation(written, &mut Args::new())
    }

    /// The annotation on a whole pattern, if there is one and it has a quantifier.
    pub(in crate::infer) fn quantified_annotation(&self, pattern: TermId) -> Option<TypeId> {
        match *self.form(pattern) {
            Form::Annotate(written) if self.graph.tables.is_quantified(written) => Some(written),
            _ => None,
        }
    }

    /// A type for a pattern to match: an unknown, unless its annotation has a quantifier, for which
    /// an unknown might not be able to stand.
    pub(in crate::infer) fn pattern_type(&mut self, pattern: TermId) -> GraphType {
        match self.quantified_annotation(pattern) {
            Some(written) => self.annotated_type(written),
            None => self.graph.unknown(),
        }
    }
}
