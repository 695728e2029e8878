//! System F: abstraction over types, their application, and packages. The system is pure, and
//! impredicative: a variable may stand for any type.

use crate::certificate::{Head, Name, TypeId};
use crate::ml::Matched;
use crate::shared::{
    Checked, Checker, ContextId, Expansiveness, Fault, Judgement, Site, Ty, Typing, require_equal,
};

/// The premise `Γ, 'a = σ ⊢ e : τ`, where `'a` is the one name that the step's term introduces.
struct UnderName {
    body: Typing,
    /// `σ`
    meaning: Ty,
    /// `Γ`
    outside: ContextId,
}

impl Checker<'_> {
    fn under_name(&self, site: &Site) -> Checked<UnderName> {
        let [body] = site.exact_premises()?;
        let body = self.typing_anywhere(body)?;
        let outside = self.contexts.leave_names(body.context, site.term)?;
        let (_, meaning) = self.contexts.get(body.context).entries[0];
        Ok(UnderName { body, meaning, outside })
    }

    /// From the premise `Γ, α, 'a = α ⊢ e : τ`, gives `∀α. τ`, and whether `e` is a value. There may
    /// be more variables after `α`, up to the count.
    pub fn abstracted_body(
        &mut self,
        site: &Site,
        variable_count: usize,
    ) -> Checked<(Ty, Expansiveness)> {
        let UnderName { body, meaning, outside } = self.under_name(site)?;
        let variables = self.new_variables(outside, site.context)?;
        require_equal(variables.len(), variable_count, Fault::NotFresh)?;
        require_equal(meaning, variables[0], Fault::NotFresh)?;
        let depth = self.contexts.depth(site.context);
        let mentions_variable = self.store.summary(body.ty).depth > depth;
        let scheme = if mentions_variable {
            self.store.generalise(body.ty, depth)?
        } else {
            self.store.make(Head::FORALL, &[body.ty])?
        };
        Ok((scheme, body.expansiveness))
    }

    /// ```text
    /// Γ, α, 'a = α ⊢ e : τ
    /// -------------------------- TypeFun
    /// Γ ⊢ fun #['a] -> e : ∀α. τ
    /// ```
    pub fn type_fun(&mut self, site: &Site) -> Checked<Judgement> {
        let (scheme, expansiveness) = self.abstracted_body(site, 1)?;
        Ok(site.concludes(scheme, expansiveness))
    }

    /// ```text
    /// e : ∀α. τ    t means σ
    /// ---------------------- TypeApply
    /// e #[t] : τ[σ/α]
    /// ```
    pub fn type_apply(&mut self, site: &Site, written: TypeId) -> Checked<Judgement> {
        let [function] = site.exact_premises()?;
        let argument = self.meaning_of(site, written)?;
        let function = self.typing(site.context, function)?;
        let ty = self.store.instantiate(Head::FORALL, function.ty, &[argument])?;
        Ok(site.concludes(ty, function.expansiveness))
    }

    /// ```text
    /// t means σ in Γ    Γ, 'a = σ ⊢ e : τ
    /// ----------------------------------- LetType
    /// Γ ⊢ lettran 'a = t in e : τ
    /// ```
    pub fn let_type(&mut self, site: &Site, written: TypeId) -> Checked<Judgement> {
        let UnderName { body, meaning, outside } = self.under_name(site)?;
        require_equal(outside, site.context, Fault::WrongContext)?;
        let meant = self.meaning_of(site, written)?;
        self.store.require_same(meaning, meant)?;
        Ok(site.concludes(body.ty, Expansiveness::Expansive))
    }

    /// ```text
    /// t means σ    u means ∃α. τ    e : τ[σ/α]
    /// ---------------------------------------- Pack
    /// pack (t, e) as u : ∃α. τ
    /// ```
    pub fn pack(&mut self, site: &Site, hidden: TypeId, whole: TypeId) -> Checked<Judgement> {
        let hidden = self.meaning_of(site, hidden)?;
        let whole = self.meaning_of(site, whole)?;
        let expected = self.store.instantiate(Head::EXISTS, whole, &[hidden])?;
        let [contents] = site.exact_premises()?;
        let expansiveness = self.require_type(site.context, contents, expected)?;
        Ok(site.concludes(whole, expansiveness))
    }

    /// ```text
    /// p : τ[σ/α] ⊣ Δ
    /// --------------------------------------- PatUnpack
    /// unpack ('a, p) : ∃α. τ ⊣ Δ, 'a = σ
    /// ```
    /// The step's types are `∃α. τ` and `σ`. The pattern opens `σ`, so the rule that goes under it
    /// requires `σ` to be a new variable.
    pub fn unpack_pattern(&mut self, site: &Site, name: Name) -> Checked<Judgement> {
        let [inner] = site.exact_premises()?;
        let whole = site.types[0];
        let hidden = site.types[1];
        let contents = self.store.instantiate(Head::EXISTS, whole, &[hidden])?;
        self.require_part(site, inner, Matched::only(contents))?;
        let own = Some((name, hidden));
        let pattern = self.pattern_from_parts(site, Matched::only(whole), own, &[hidden])?;
        Ok(Judgement::Pattern(pattern))
    }
}
