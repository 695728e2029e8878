//! The terms that make values of predefined types.

use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::typing::Expansiveness::Nonexpansive;
use crate::infer::typing::Typed;
use typecert_kernel::{DeclId, Head, Predefined, Rule, TermId, builtin};
use typecert_syntax::library::Feature;
use typecert_syntax::{Result, next_id};

impl Inference<'_> {
    /// A predefined type that lowering has declared for the term at hand.
    pub(in crate::infer) fn predefined_type(
        &mut self,
        wanted: Predefined,
        args: &[GraphType],
    ) -> GraphType {
        let program = &self.graph.tables.program;
        let id = *self.recent.predefined.entry(wanted).or_insert_with(|| {
            let mut ids = (0..next_id(&program.declarations)).map(DeclId);
            ids.find(|&id| program.predefined(id) == Some(wanted)).expect("lowering declares it")
        });
        self.graph.named(id, args)
    }

    /// The type of the elements, if a type is known to be an `iarray` or `floatarray` and the
    /// release lets `[| … |]` have it.
    pub(in crate::infer) fn element_of_other_array(&mut self, ty: GraphType) -> Option<GraphType> {
        if !self.recent.release.has(Feature::OtherArrays) {
            return None;
        }
        let head @ Head::Con(id) = self.graph.head(ty)? else { return None };
        match self.graph.tables.program.predefined(id)? {
            Predefined::FloatArray => Some(self.graph.constant(builtin::FLOAT)),
            Predefined::ImmutableArray => Some(self.graph.args_under(ty, head)?[0]),
            _ => None,
        }
    }

    /// `[%extension_constructor C]`.
    pub(in crate::infer) fn extension_constructor(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let ty = self.predefined_type(Predefined::ExtensionConstructor, &[]);
        self.expect(term, ty, expected)?;
        Ok(self.conclude(Rule::ExtensionConstructor, term, &[], &[ty], Nonexpansive))
    }
}
