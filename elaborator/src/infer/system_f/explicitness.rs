//! The types that a program of System F must state, since nothing is generalised for it.

use crate::graph::{GROUND, GraphType};
use crate::infer::Inference;
use typecert_kernel::{Form, Head, System, TermId};
use typecert_syntax::Result;

impl Inference<'_> {
    fn has_unknown(&mut self, ty: GraphType) -> bool {
        !self.graph.unknowns_in(&[ty]).is_empty()
    }

    /// In System F a parameter's type is written, whole or by components, or is known from what is
    /// expected.
    pub(in crate::infer) fn require_stated_type(
        &mut self,
        parameter: TermId,
        ty: GraphType,
    ) -> Result<()> {
        if !self.system.is_impredicative() {
            return Ok(());
        }
        let Some(part) = self.unannotated_part(parameter) else { return Ok(()) };
        if self.has_unknown(ty) {
            let message = "in system `f` a parameter states its type, as in `fun (x : int) -> x`";
            return Err(self.fault(part, message));
        }
        Ok(())
    }

    /// The last part of a pattern, looking through tuples, that has no annotation.
    fn unannotated_part(&self, pattern: TermId) -> Option<TermId> {
        let mut pending = vec![pattern];
        while let Some(part) = pending.pop() {
            match self.form(part) {
                Form::Annotate(_) => {}
                Form::Tuple => pending.extend(self.parts(part)),
                _ => return Some(part),
            }
        }
        None
    }

    /// The names of an item, which are the bindings from `first_binding` on, must have no unknown
    /// left in their types.
    pub(in crate::infer) fn require_determined(
        &mut self,
        item: TermId,
        first_binding: usize,
    ) -> Result<()> {
        self.settle_projections(GROUND)?;
        for position in first_binding..self.bindings.all().len() {
            let binding = &self.bindings.all()[position];
            let name = binding.name;
            let ty = binding.scheme.ty;
            if self.has_unknown(ty) {
                let [ty] = self.describe([ty]);
                let name = self.graph.tables.text(name);
                let message = format!("the type of `{name}` is not determined: it is `{ty}`");
                let advice =
                    "system `f` generalises nothing: annotate it, or abstract with `fun #['a] ->`";
                return Err(self.fault(item, message).note(advice));
            }
        }
        Ok(())
    }

    /// Whether a mismatch looks like a polymorphic value that was not given its type argument.
    pub(in crate::infer) fn lacks_type_argument(
        &mut self,
        found: GraphType,
        expected: GraphType,
    ) -> bool {
        self.system == System::F
            && matches!(self.graph.head(found), Some(Head::Forall(_)))
            && !matches!(self.graph.head(expected), Some(Head::Forall(_)))
    }
}
