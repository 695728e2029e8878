//! Labelled tuples. A pattern follows the order of its type if that is known, and else gives it.

use crate::graph::{Args, GraphType};
use crate::infer::Inference;
use crate::infer::errors::Subject;
use crate::infer::ml::{TypedPattern, Within};
use crate::infer::typing::Expansiveness::Nonexpansive;
use crate::infer::typing::Typed;
use typecert_kernel::{Head, Label, Rule, StepId, TermId, matched_positions};
use typecert_syntax::Result;

impl Inference<'_> {
    /// The product that has these labels and these types.
    pub(in crate::infer) fn labelled_product(
        &mut self,
        labels: &[Label],
        types: &[GraphType],
    ) -> GraphType {
        let mut components = Args::with_capacity(labels.len());
        for (&label, &ty) in labels.iter().zip(types) {
            components.push(self.graph.make(Head::Component(label), &[ty]));
        }
        self.graph.make(Head::LabelledProduct, &components)
    }

    /// `(~x:e1, e2)`.
    pub(in crate::infer) fn labelled_tuple(
        &mut self,
        term: TermId,
        labels: &[Label],
        expected: GraphType,
    ) -> Result<Typed> {
        let types = self.graph.unknowns(labels.len());
        let ty = self.labelled_product(labels, &types);
        self.expect(term, ty, expected)?;
        let premises = self.each_at(self.parts(term), &types)?;
        Ok(self.conclude(Rule::LabelledTuple, term, &premises, &[], Nonexpansive))
    }

    /// `(~x:p1, p2)` or `(~x:p1, ..)`.
    pub(in crate::infer) fn labelled_tuple_pattern(
        &mut self,
        term: TermId,
        labels: &[Label],
        is_partial: bool,
        ty: GraphType,
        within: &mut Within,
    ) -> Result<TypedPattern> {
        let head = match self.graph.head(ty) {
            Some(head @ (Head::Product | Head::LabelledProduct)) => head,
            _ if is_partial => {
                let [ty] = self.describe([ty]);
                let message = format!(
                    "a pattern with `..` needs a type that is known to be a tuple's, and this is `{ty}`"
                );
                return Err(self.fault(term, message));
            }
            _ => {
                let types = self.graph.unknowns(labels.len());
                let own = self.labelled_product(labels, &types);
                self.agree(Subject::Pattern(term), own, ty)?;
                Head::LabelledProduct
            }
        };
        let mut components = self.graph.args_under(ty, head).expect("the type has this head");
        let product = self.graph.make(head, &components);
        let heads: Vec<Head> =
            components.iter().map(|&part| self.graph.head(part).unwrap_or(head)).collect();
        let takes_enough = is_partial || labels.len() == components.len();
        let Some(positions) = matched_positions(&heads, labels).filter(|_| takes_enough) else {
            let [ty] = self.describe([ty]);
            let error =
                self.fault(term, format!("this pattern's components are not those of `{ty}`"));
            return Err(if takes_enough {
                error
            } else {
                error.note("`..` stands for any that are left out")
            });
        };

        // The parts are matched in the order of the type, which matters to equalities.
        let mut order: Vec<(usize, usize)> = positions.into_iter().zip(0..).collect();
        order.sort_unstable();
        let mut premises = vec![StepId(0); labels.len()];
        for (position, index) in order {
            let own = Head::Component(labels[index]);
            let contents = self.graph.args_under(components[position], own).map(|args| args[0]);
            let part = self.parts(term)[index];
            let typed = self.subpattern(part, contents.unwrap_or(components[position]), within)?;
            premises[index] = typed.step;
            components[position] = match contents {
                Some(_) => self.graph.make(own, &[typed.rebuilt]),
                None => typed.rebuilt,
            };
        }
        let rebuilt = if within.rebuilds { self.graph.make(head, &components) } else { ty };
        Ok(TypedPattern {
            step: self.step(Rule::PatLabelledTuple, term, premises, &[product]),
            rebuilt,
        })
    }
}
