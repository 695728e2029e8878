//! Labelled tuples, and the patterns that take a tuple's components in another order or in part.

use crate::certificate::{Form, Head, Label, Step, StepId, matched_positions};
use crate::ml::Matched;
use crate::shared::{
    Checked, Checker, Expansiveness, Explain, Fault, Judgement, Site, Ty, refuse, require,
    require_equal,
};

impl Checker<'_> {
    /// ```text
    /// eᵢ : τᵢ
    /// -------------------------------------------- LabelledTuple
    /// (~l₁:e₁, …, ~lₙ:eₙ) : l₁:τ₁ × … × lₙ:τₙ
    /// ```
    /// A value if each `eᵢ` is.
    pub fn labelled_tuple(&mut self, site: &Site, labels: &[Label]) -> Checked<Judgement> {
        let mut components = Vec::with_capacity(labels.len());
        let mut expansiveness = Expansiveness::Value;
        for (&label, &premise) in labels.iter().zip(site.premises) {
            let part = self.typing(site.context, premise)?;
            components.push(self.store.make(Head::Component(label), &[part.ty])?);
            expansiveness = expansiveness.join(part.expansiveness);
        }
        let ty = self.store.make(Head::LabelledProduct, &components)?;
        Ok(site.concludes(ty, expansiveness))
    }

    /// ```text
    /// pᵢ : τᵢ / τᵢ'    lᵢ:τᵢ is the first component of T with that label that no earlier p takes
    /// ------------------------------------------------------------------------------------------ PatLabelledTuple
    /// (~l₁:p₁, …, ~lₙ:pₙ) : T / T'
    /// ```
    /// The step's type is `T`, a product with labels or without. `T'` is `T` with each `τᵢ'` for its
    /// `τᵢ`. Unless the pattern ends in `..`, it takes every component.
    pub fn labelled_tuple_pattern(
        &mut self,
        site: &Site,
        labels: &[Label],
        is_partial: bool,
    ) -> Checked<Judgement> {
        let ty = site.types[0];
        let Some(positions) = self.positions_in(ty, labels)? else {
            return refuse(Fault::NoSuchMember).found(ty);
        };
        let head = self.store.get(ty).head;
        let mut components = self.store.get(ty).args.to_vec();
        if !is_partial {
            require_equal(labels.len(), components.len(), Fault::FieldMissing)?;
        }
        for ((&label, &premise), position) in labels.iter().zip(site.premises).zip(positions) {
            let part = self.pattern(site.context, premise)?;
            let mut types = [part.ty, part.rebuilt];
            if head == Head::LabelledProduct {
                for ty in &mut types {
                    *ty = self.store.make(Head::Component(label), &[*ty])?;
                }
            }
            let [matched, rebuilt] = types;
            self.store.require_same(matched, components[position]).in_premise(premise.step)?;
            components[position] = rebuilt;
        }
        let rebuilt = self.store.make(head, &components)?;
        self.conclude_pattern(site, Matched { ty, rebuilt })
    }

    /// Where a product has the component for each label of a pattern, if it has them all.
    pub fn positions_in(&mut self, product: Ty, labels: &[Label]) -> Checked<Option<Vec<usize>>> {
        let node = self.store.get(product);
        let is_product = matches!(node.head, Head::Product | Head::LabelledProduct);
        require(is_product, Fault::WrongShape).expected(Head::Product).found(product)?;
        let heads: Vec<Head> = node.args.iter().map(|&part| self.store.get(part).head).collect();
        self.store.spend(heads.len())?;
        Ok(matched_positions(&heads, labels))
    }

    /// The premises of an accepted step of `PatLabelledTuple`, in the order in which they are matched.
    pub fn in_order_of_components(&mut self, step: Step) -> Checked<Vec<StepId>> {
        let Some(Form::LabelledTuple { labels, .. }) = step.term.map(|term| self.form(term)) else {
            return refuse(Fault::WrongTerm);
        };
        let positions = self.positions_in(self.types[step.types[0].index()], labels)?;
        let mut parts: Vec<_> =
            positions.into_iter().flatten().zip(step.premises.iter().copied()).collect();
        parts.sort_unstable();
        Ok(parts.into_iter().map(|(_, part)| part).collect())
    }
}
