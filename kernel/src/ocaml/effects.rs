//! State and loops.

use crate::certificate::MemberId;
use crate::certificate::builtin::{ARRAY, TRUE};
use crate::ml::Matched;
use crate::shared::Expansiveness::{Expansive, Value};
use crate::shared::{
    Checked, Checker, Explain, Fault, Judgement, Site, Ty, require, require_equal,
};

impl Checker<'_> {
    /// ```text
    /// eᵢ : τᵢ
    /// --------------- Sequence
    /// e₁; …; eₙ : τₙ
    /// ```
    /// A value if `eₙ` is: it cannot reach what the others make.
    pub fn sequence(&mut self, site: &Site) -> Checked<Judgement> {
        let (first, rest) = site.first_and_rest()?;
        let mut last = self.typing(site.context, first)?;
        for &premise in rest {
            last = self.typing(site.context, premise)?;
        }
        Ok(site.concludes(last.ty, last.expansiveness))
    }

    /// ```text
    /// eᵢ : τ
    /// ------------------------ Array
    /// [|e₁; …; eₙ|] : τ array
    /// ```
    /// The step's type is `τ`. A value if it is empty, since then nothing can be stored in it.
    pub fn array(&mut self, site: &Site) -> Checked<Judgement> {
        let element = site.types[0];
        self.require_all_of_type(site.context, site.premises, element)?;
        let ty = self.store.container(ARRAY, element)?;
        let expansiveness = if site.premises.is_empty() { Value } else { Expansive };
        Ok(site.concludes(ty, expansiveness))
    }

    /// ```text
    /// pᵢ : τ
    /// ------------------------ PatArray
    /// [|p₁; …; pₙ|] : τ array
    /// ```
    /// The step's type is `τ`.
    pub fn array_pattern(&mut self, site: &Site) -> Checked<Judgement> {
        self.container_pattern(site, ARRAY, Matched::only(site.types[0]))
    }

    /// ```text
    /// r : T    e ⊳ T.l    l is mutable    T is not private
    /// ---------------------------------------------------- Assign
    /// r.l <- e : unit
    /// ```
    /// The step's type is the record type `T`, and `T.l` is the type of its field `l`.
    pub fn assign(&mut self, site: &Site, member: MemberId) -> Checked<Judgement> {
        let [record, value] = site.exact_premises()?;
        self.require_type(site.context, record, site.types[0])?;
        let field = self.record_field(site, member)?;
        self.require_not_private(site)?;
        require(field.component.mutable, Fault::ImmutableField).found(field.component.name)?;
        self.require_field_value(site.context, value, field.ty)?;
        Ok(site.concludes(Ty::UNIT, Expansive))
    }

    /// ```text
    /// c : bool    e : τ
    /// ------------------------ While
    /// while c do e done : unit
    /// ```
    /// If `c` is the constructor `true`, the loop never ends, and the step may give any other type.
    pub fn while_loop(&mut self, site: &Site) -> Checked<Judgement> {
        let [condition, body] = site.exact_premises()?;
        self.require_type(site.context, condition, Ty::BOOL)?;
        self.typing(site.context, body)?;
        let Some(&ty) = site.types.first() else { return Ok(site.concludes(Ty::UNIT, Expansive)) };
        require(self.is_constant(condition.about, TRUE), Fault::OperandCount)?;
        Ok(site.concludes(ty, Expansive))
    }

    /// ```text
    /// Γ ⊢ a : int    Γ ⊢ b : int    Γ + (p : int) ⊢ e : τ
    /// --------------------------------------------------- For
    /// Γ ⊢ for p = a to b do e done : unit
    /// ```
    pub fn for_loop(&mut self, site: &Site) -> Checked<Judgement> {
        let [counter, first, last, body] = site.exact_premises()?;
        self.require_type(site.context, first, Ty::INT)?;
        self.require_type(site.context, last, Ty::INT)?;
        let body = self.typing_anywhere(body)?;
        let outside = self.leave_pattern(body.context, counter)?;
        require_equal(outside.context, site.context, Fault::WrongContext)?;
        self.store.require_same(outside.matched, Ty::INT).in_premise(counter.step)?;
        Ok(site.concludes(Ty::UNIT, Expansive))
    }
}
