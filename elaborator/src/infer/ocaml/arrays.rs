//! Arrays, and the limit that their element types put on `let rec`.

use super::ArrayExpression;
use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::errors::Subject;
use crate::infer::typing::Expansiveness::{Expansive, Nonexpansive};
use crate::infer::typing::Typed;
use typecert_kernel::{Head, Kind, Rule, TermId, builtin};
use typecert_syntax::Result;
use typecert_syntax::lower::Recursion;

impl Inference<'_> {
    /// `[| e1; ...; en |]`. Only the empty array has nothing to mutate, and so is a value.
    pub(in crate::infer) fn array(&mut self, term: TermId, expected: GraphType) -> Result<Typed> {
        let element = self.element_type(Subject::Expression(term), builtin::ARRAY, expected)?;
        let premises = self.all_at(self.parts(term), element)?;
        self.ocaml.arrays.push(ArrayExpression { term, element });
        let in_itself = if premises.is_empty() { Nonexpansive } else { Expansive };
        Ok(self.conclude(Rule::Array, term, &premises, &[element], in_itself))
    }

    /// Checks OCaml's limits on `let rec` once more, now that the types of the definition's arrays
    /// are known. Those are the arrays from `first_array` on. One that may hold floats is stored
    /// flat, so building it reads its elements, which must therefore not be still in the making.
    pub(in crate::infer) fn check_recursive_arrays(
        &mut self,
        definition: TermId,
        first_array: usize,
    ) -> Result<()> {
        if self.ocaml.array_count() <= first_array {
            return Ok(());
        }
        let mut flat_arrays = Vec::new();
        for index in first_array..self.ocaml.array_count() {
            let ArrayExpression { term, element } = self.ocaml.arrays[index];
            if self.may_be_float(element) {
                flat_arrays.push(term);
            }
        }
        flat_arrays.sort_unstable();
        let recursion = Recursion {
            program: &self.graph.tables.program,
            terms: self.terms,
            notes: self.notes,
            flat_arrays: &flat_arrays,
        };
        recursion.check(self.parts(definition))
    }

    fn may_be_float(&mut self, ty: GraphType) -> bool {
        match self.graph.head(ty) {
            None | Some(Head::Con(builtin::FLOAT)) => true,
            Some(Head::Con(id)) if id.0 >= builtin::COUNT => {
                // OCaml knows what `bytes` is, though it is not built in here.
                let declaration = self.graph.tables.declaration(id);
                declaration.kind == Kind::Abstract
                    && self.graph.tables.text(declaration.name) != "bytes"
            }
            Some(_) => false,
        }
    }
}
