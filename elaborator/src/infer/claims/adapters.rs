//! The claims of a search's hit: its adapter has the query's type, and why.

use super::witnesses::Witness;
use crate::infer::Inference;
use typecert_kernel::{Claim, Pair, TermId, TypeId};
use typecert_syntax::{Class, Diagnostic, Result};

/// A definition that gives a library's value the type that a query asked for.
pub struct Adapter {
    /// The export that it is, and the query with its labels.
    pub export: (TermId, TypeId),
    /// The library's type with its variables quantified and its labels erased.
    pub scheme: TypeId,
    /// An instance of that, and the query without labels.
    pub types: Pair,
    /// The isomorphism between those two: from left to right, and back.
    pub witnesses: [Witness; 2],
}

impl Inference<'_> {
    /// Claims that the adapter has the query's type, that the library's scheme has the stated
    /// instance, and that this instance is isomorphic to the query.
    pub fn adapter(&mut self, adapter: Adapter) -> Result<[Claim; 3]> {
        let Adapter { export: (term, written_query), scheme, types, witnesses } = adapter;
        let misfit = |_| Diagnostic::new(Class::No, "the adapter does not have the query's type");
        let outside = self.mark();
        let variables = self.rigid_variables(&types.names);

        let adapter_scheme = self.scheme_of(term);
        let query = self.graph.import(written_query, &variables);
        let step = self.prove_has_type(term, &adapter_scheme, query).map_err(misfit)?;
        let value = Claim::Value { term, ty: written_query, names: types.names.clone(), step };

        let general = self.graph.import(scheme, &variables);
        let specific = self.graph.import(types.left, &variables);
        let step = self.instance_proof(general, specific).map_err(misfit)?;
        let related = Pair { left: scheme, right: types.left, names: types.names.clone() };
        let instance = Claim::Instance { types: related, solution: Vec::new(), step };
        self.restore(outside);

        let isomorphic = self.isomorphic(types, witnesses)?;
        Ok([value, instance, isomorphic])
    }
}
