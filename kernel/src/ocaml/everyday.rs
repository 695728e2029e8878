//! Format strings, `lazy`, and locally abstract types.

use crate::certificate::builtin::LAZY;
use crate::certificate::{AssumptionId, Head, format_name};
use crate::ml::Matched;
use crate::shared::{Checked, Checker, Explain, Fault, Judgement, Site, entry, require};

impl Checker<'_> {
    /// ```text
    /// "s" : ∀ᾱ. τ is an assumption
    /// ---------------------------- Format
    /// "s" : τ[τ̄/ᾱ]
    /// ```
    /// The step's number is that of the assumption, whose name must be the string itself. The
    /// step's types are the monotypes `τ̄`. A value.
    pub fn format(&mut self, site: &Site, text: &[u8]) -> Checked<Judgement> {
        let assumption = AssumptionId(site.step.numbers[0]);
        let name = entry(&self.program.assumptions, assumption.index())?.name;
        self.store.spend(text.len())?;
        let is_about_text = self.program.names[name.index()] == format_name(text);
        require(is_about_text, Fault::Unbound).expected(site.term).found(name)?;
        self.assumed(site, assumption)
    }

    /// ```text
    /// e : τ
    /// ----------------- Lazy
    /// lazy e : τ lazy_t
    /// ```
    /// The step's type is `τ`. A value if `e` is.
    pub fn lazy(&mut self, site: &Site) -> Checked<Judgement> {
        let [delayed] = site.exact_premises()?;
        let expansiveness = self.require_type(site.context, delayed, site.types[0])?;
        let ty = self.store.container(LAZY, site.types[0])?;
        Ok(site.concludes(ty, expansiveness))
    }

    /// ```text
    /// p : τ
    /// ----------------- PatLazy
    /// lazy p : τ lazy_t
    /// ```
    /// The step's type is `τ`.
    pub fn lazy_pattern(&mut self, site: &Site) -> Checked<Judgement> {
        self.container_pattern(site, LAZY, Matched::only(site.types[0]))
    }

    /// ```text
    /// Γ, α, ρ̄, a = α ⊢ e : τ
    /// -------------------------------------- LocalType
    /// Γ ⊢ fun (type a) -> e : τ[σ/α, σ̄/ρ̄]
    /// ```
    /// The step's types are the monotypes `σ` and `σ̄`. There is just this one instance, so `e` need
    /// not be a value. The whole is a value if `e` is. The `ρ̄` serve for the variables of rows that
    /// mention `α`, and each occurs in `τ`, as `α` then does.
    pub fn local_type(&mut self, site: &Site) -> Checked<Judgement> {
        let (scheme, expansiveness) = self.abstracted_body(site, site.types.len())?;
        let ty = self.store.instantiate(Head::FORALL, scheme, site.types)?;
        Ok(site.concludes(ty, expansiveness))
    }
}
