//! The rest of Reynolds's base language. Only pure systems have it. They never ask whether an
//! expression is a value, so these rules do not say that any is.

use crate::certificate::builtin::LIST;
use crate::certificate::{Count, Head};
use crate::shared::Expansiveness::Expansive;
use crate::shared::{
    Checked, Checker, Explain, Fault, Judgement, Site, Ty, require_count, require_equal,
};

/// `τₖ`, where positions count from 1.
fn at_position(types: &[Ty], position: u32) -> Checked<Ty> {
    let position = position as usize;
    require_count(position, Count::Between(1, types.len()), Fault::PositionOutOfRange)?;
    Ok(types[position - 1])
}

impl Checker<'_> {
    /// ```text
    /// e : τ₁ × … × τₙ    1 ≤ k ≤ n
    /// ---------------------------- Project
    /// e.k : τₖ
    /// ```
    pub fn project(&mut self, site: &Site, position: u32) -> Checked<Judgement> {
        let [tuple] = site.exact_premises()?;
        let product = self.typing(site.context, tuple)?.ty;
        let components = self.store.arguments(product, Head::Product).in_premise(tuple.step)?;
        let ty = at_position(components, position)?;
        Ok(site.concludes(ty, Expansive))
    }

    /// ```text
    /// e : τₖ    1 ≤ k ≤ n
    /// ---------------------------- Inject
    /// inject k of n e : τ₁ + … + τₙ
    /// ```
    /// The step's type is the sum.
    pub fn inject(&mut self, site: &Site, position: u32, width: u32) -> Checked<Judgement> {
        let sum = site.types[0];
        let alternatives = self.store.arguments(sum, Head::Sum)?;
        require_equal(alternatives.len(), width as usize, Fault::WrongArity)?;
        let alternative = at_position(alternatives, position)?;
        let [contents] = site.exact_premises()?;
        self.require_type(site.context, contents, alternative)?;
        Ok(site.concludes(sum, Expansive))
    }

    /// ```text
    /// fᵢ : τᵢ → τ
    /// ------------------------------------ Choose
    /// choose (f₁, …, fₙ) : τ₁ + … + τₙ → τ
    /// ```
    /// The step's type is `τ`.
    pub fn choose(&mut self, site: &Site) -> Checked<Judgement> {
        let result = site.types[0];
        let mut alternatives = Vec::new();
        for &premise in site.premises {
            let function = self.typing(site.context, premise)?.ty;
            let [from, to] = self.store.split(function, Head::ARROW).in_premise(premise.step)?;
            self.store.require_same(to, result).in_premise(premise.step)?;
            alternatives.push(from);
        }
        let sum = self.store.make(Head::Sum, &alternatives)?;
        let ty = self.store.arrow(sum, result)?;
        Ok(site.concludes(ty, Expansive))
    }

    /// ```text
    /// e : int    eᵢ : τ
    /// --------------------------- Switch
    /// case e of (e₁, …, eₙ) : τ
    /// ```
    /// The step's type is `τ`.
    pub fn switch(&mut self, site: &Site) -> Checked<Judgement> {
        let (selector, branches) = site.first_and_rest()?;
        self.require_type(site.context, selector, Ty::INT)?;
        self.require_all_of_type(site.context, branches, site.types[0])?;
        Ok(site.concludes(site.types[0], Expansive))
    }

    /// ```text
    /// τ is a monotype
    /// ------------------ Fix
    /// fix : (τ → τ) → τ
    /// ```
    /// The step's type is `τ`.
    pub fn fix(&mut self, site: &Site) -> Checked<Judgement> {
        let [] = site.exact_premises()?;
        let result = site.types[0];
        self.store.require_monotype(result)?;
        let function = self.store.arrow(result, result)?;
        let ty = self.store.arrow(function, result)?;
        Ok(site.concludes(ty, Expansive))
    }

    /// ```text
    /// σ and τ are monotypes
    /// ------------------------------------------------- ListChoose
    /// lchoose : τ → (σ → σ list → τ) → σ list → τ
    /// ```
    /// The step's types are `σ` and `τ`.
    pub fn list_choose(&mut self, site: &Site) -> Checked<Judgement> {
        let [] = site.exact_premises()?;
        let element = site.types[0];
        let result = site.types[1];
        self.store.require_monotype(element)?;
        self.store.require_monotype(result)?;
        let list = self.store.container(LIST, element)?;
        let on_list = self.store.arrow(list, result)?;
        let on_head_and_tail = self.store.arrow(element, on_list)?;
        let after_first_argument = self.store.arrow(on_head_and_tail, on_list)?;
        let ty = self.store.arrow(result, after_first_argument)?;
        Ok(site.concludes(ty, Expansive))
    }
}
