//! The claims of a search's hit: its adapter has the query's type, and why.

use super::{Inference, Witness};
use typecert_kernel::{Claim, Pair, TermId, TypeId};
use typecert_syntax::{Class, Diagnostic, Result};

pub struct Adapter {
    /// The export that it is, and the query with its labels.
    pub export: (TermId, TypeId),
    /// The library's type with its variables quantified and its labels erased.
    pub scheme: TypeId,
    /// An instance of that, and the query without labels.
    pub types: Pair,
    pub witnesses: [Witness; 2],
}

impl Inference<'_> {
    pub fn adapter(
        &mut self,
        Adapter { export: (term, ty), scheme, types, witnesses }: Adapter,
    ) -> Result<[Claim; 3]> {
        let (outside, variables) = (self.mark(), self.rigid_variables(&types.names));
        let misfit = |_| Diagnostic::new(Class::No, "the adapter does not have the query's type");
        let (own, query) = (self.scheme_of(term).1, self.graph.import(ty, &variables));
        let value = Claim::Value {
            term,
            ty,
            names: types.names.clone(),
            step: self.has_type(term, &own, query).map_err(misfit)?,
        };
        let [general, specific] = [scheme, types.left].map(|ty| self.graph.import(ty, &variables));
        let step = self.instance_proof(general, specific).map_err(misfit)?;
        let instance = Claim::Instance {
            types: Pair { left: scheme, right: types.left, ..types.clone() },
            solution: Vec::new(),
            step,
        };
        self.restore(outside);
        Ok([value, instance, self.isomorphic(types, witnesses)?])
    }
}
