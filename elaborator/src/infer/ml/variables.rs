//! Uses of a name, which instantiate its scheme.

use crate::graph::{GraphType, Scheme};
use crate::infer::Inference;
use crate::infer::typing::Typed;
use typecert_kernel::{AssumptionId, Form, Rule, TermId};
use typecert_syntax::Result;

impl Inference<'_> {
    /// A variable or an outside value, at an instance of its scheme.
    pub(in crate::infer) fn variable(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let scheme = self.scheme_of(term);
        self.require_no_escaping_record(term, scheme.ty)?;
        let instance = self.graph.instantiate(&scheme);
        self.expect(term, instance.ty, expected)?;
        Ok(self.use_of_name(term, &instance.args))
    }

    /// The scheme of a variable or an outside value.
    pub(in crate::infer) fn scheme_of(&mut self, term: TermId) -> Scheme {
        match *self.form(term) {
            Form::Variable(name) => self.lookup(name),
            Form::Assumed(id) => self.assumed_scheme(id),
            _ => unreachable!("only names have schemes"),
        }
    }

    /// Concludes a variable or an outside value, with `args` for the variables of its scheme.
    pub(in crate::infer) fn use_of_name(&mut self, term: TermId, args: &[GraphType]) -> Typed {
        let rule = match self.form(term) {
            Form::Variable(_) => Rule::Variable,
            _ => Rule::Assumed,
        };
        Typed::nonexpansive(self.step(rule, term, [], args))
    }

    /// The scheme of an outside value, which enters the graph at its first use.
    pub(in crate::infer) fn assumed_scheme(&mut self, id: AssumptionId) -> Scheme {
        // Format strings add assumptions while inference goes on.
        self.assumptions.resize(self.graph.tables.program.assumptions.len(), None);
        if let Some(known) = &self.assumptions[id.index()] {
            return known.clone();
        }
        let written = self.graph.tables.program.assumptions[id.index()].ty;
        let template = self.graph.template(written);
        let scheme = self.scheme_of_type(template);
        self.assumptions[id.index()] = Some(scheme.clone());
        scheme
    }
}
