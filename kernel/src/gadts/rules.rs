//! The rules that GADTs add. `Construct` and `PatConstruct` serve for their constructors too.

use crate::certificate::{Count, MemberId, Name, Step, TypeId};
use crate::ml::Matched;
use crate::shared::{
    Checked, Checker, Explain, Fault, Judgement, Site, Ty, require, require_count, require_equal,
};

impl Checker<'_> {
    /// Requires the indices of a step's constructor, if it has any, to be the arguments of its type.
    pub fn require_indices(&mut self, step: Step) -> Checked {
        for (index, argument) in self.indices_and_arguments(step)? {
            self.store.require_same(index, argument)?;
        }
        Ok(())
    }

    /// The type of a constructor's argument at the second half of a pattern's types. Those must be
    /// types at which the constructor may build a value.
    pub fn rebuilt_argument(&mut self, site: &Site, member: MemberId) -> Checked<Ty> {
        let half = site.types.len() / 2;
        let written = site.step.types;
        require_equal(
            self.program.ty(written[half]).head,
            self.program.ty(written[0]).head,
            Fault::WrongShape,
        )?;
        let step = Step { types: &written[half..], ..site.step };
        let rebuilding = Site { step, types: &site.types[half..], ..*site };
        self.require_not_private(&rebuilding)?;
        self.require_indices(step)?;
        Ok(self.constructor(&rebuilding, member)?.ty)
    }

    /// ```text
    /// Γ ⊢ e : σ    σ = τ by the equalities of Γ
    /// ----------------------------------------- Cast
    /// Γ ⊢ e : τ
    /// ```
    /// The step's type is `τ`. It respells a type for a rule outside the pattern, which cannot use
    /// the equalities. A value if the premise is.
    pub fn cast(&mut self, site: &Site) -> Checked<Judgement> {
        let [premise] = site.exact_premises()?;
        let expansiveness = self.require_type(site.context, premise, site.types[0])?;
        Ok(site.concludes(site.types[0], expansiveness))
    }

    /// ```text
    /// p : σ / σ'    σ = τ by what is shown before p is matched    σ' = τ' by that and what p shows
    /// -------------------------------------------------------------------------------------------- PatCast
    /// p : τ / τ'
    /// ```
    /// The step's types are `τ`, and `τ'` if it is another. The equalities are checked once the
    /// whole pattern is known, by the rule that binds it: see `learn_from`.
    pub fn cast_pattern(&mut self, site: &Site) -> Checked<Judgement> {
        let [premise] = site.exact_premises()?;
        self.pattern(site.context, premise)?;
        let mut pattern = self.pattern_from_parts(site, Matched::given_by(site), None, &[])?;
        pattern.has_equalities = true;
        Ok(Judgement::Pattern(pattern))
    }

    /// ```text
    /// p : T.C    the indices of C are the arguments of T    they determine all that C hides
    /// ------------------------------------------------------------------------------------- PatKnown
    /// C p : T
    /// ```
    /// After `T`, the step gives a monotype for each type that `C` hides. They can be no others, so
    /// the pattern opens none, and may stand in a definition.
    pub fn known_pattern(&mut self, site: &Site, member: MemberId) -> Checked<Judgement> {
        let constructor = self.constructor(site, member)?;
        let hidden = &constructor.component.hidden;
        require_equal(site.types.len(), 1 + hidden.len(), Fault::OperandCount)?;
        self.require_indices(site.step)?;
        // The declaration's variables have the levels that those of the context have.
        let of_context = std::mem::take(&mut self.store.equalities);
        let parameter_count = self.store.get(site.types[0]).args.len();
        for (level, &name) in (0..).skip(parameter_count).zip(hidden) {
            let is_determined = match self.declared_indices(site.step) {
                Some(indices) => self.indices_determine(site.types[0], indices, level)?,
                None => false,
            };
            require(is_determined, Fault::Undetermined).found(name)?;
        }
        self.store.equalities = of_context;
        if let Some(&argument) = site.premises.first() {
            self.require_part(site, argument, Matched::only(constructor.ty))?;
        }
        self.conclude_pattern(site, Matched::only(site.types[0]))
    }

    /// ```text
    /// t means τ, with σᵢ for its ith _    p : τ ⊣ Δ
    /// -------------------------------------------------- PatNaming
    /// (type a₁ … aₙ) (p : t) : τ ⊣ Δ, a₁ = σ₁, …, aₙ = σₙ
    /// ```
    /// The step's types are the monotypes `σᵢ`, and then those for any other `_`.
    pub fn naming_pattern(
        &mut self,
        site: &Site,
        names: &[Name],
        written: TypeId,
    ) -> Checked<Judgement> {
        let [inner] = site.exact_premises()?;
        require_count(site.types.len(), Count::AtLeast(names.len()), Fault::OperandCount)?;
        let ty = self.meaning_of(site, written)?;
        self.require_part(site, inner, Matched::only(ty))?;
        let mut pattern = self.pattern_from_parts(site, Matched::only(ty), None, &[])?;
        for (&name, &meaning) in names.iter().zip(site.types) {
            self.store.require_monotype(meaning)?;
            self.require_in_context(meaning, site.context)?;
            pattern.binds.push((name, meaning));
        }
        // Whatever binds the pattern requires its names to be different.
        pattern.binds.sort_unstable();
        Ok(Judgement::Pattern(pattern))
    }
}
