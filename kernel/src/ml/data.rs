//! Literals, tuples, lists, variants, records and the conditional. `T` is the step's first type,
//! and `T.m` the type of its constructor or field `m`: see `members.rs`.

use crate::certificate::builtin::LIST;
use crate::certificate::{Count, Head, Literal, MemberId};
use crate::shared::{
    Checked, Checker, Expansiveness, Explain, Fault, Judgement, Premise, Site, Ty, require_equal,
};

impl Checker<'_> {
    /// ```text
    /// the constant k is of the built-in type τ
    /// ---------------------------------------- Literal
    /// k : τ
    /// ```
    /// A value.
    pub fn literal(&mut self, site: &Site, literal: &Literal) -> Checked<Judgement> {
        let [] = site.exact_premises()?;
        let ty = self.store.make(Head::Con(literal.declaration()), &[])?;
        Ok(site.concludes(ty, Expansiveness::Value))
    }

    /// ```text
    /// eᵢ : τᵢ
    /// --------------------------- Tuple
    /// (e₁, …, eₙ) : τ₁ × … × τₙ
    /// ```
    /// A value if each `eᵢ` is.
    pub fn tuple(&mut self, site: &Site) -> Checked<Judgement> {
        let mut types = Vec::with_capacity(site.premises.len());
        let mut expansiveness = Expansiveness::Value;
        for &premise in site.premises {
            let component = self.typing(site.context, premise)?;
            types.push(component.ty);
            expansiveness = expansiveness.join(component.expansiveness);
        }
        let ty = self.store.make(Head::Product, &types)?;
        Ok(site.concludes(ty, expansiveness))
    }

    /// ```text
    /// eᵢ : τ
    /// --------------------- List
    /// [e₁; …; eₙ] : τ list
    /// ```
    /// The step's type is `τ`. A value if each `eᵢ` is.
    pub fn list(&mut self, site: &Site) -> Checked<Judgement> {
        let element = site.types[0];
        let expansiveness = self.require_all_of_type(site.context, site.premises, element)?;
        let ty = self.store.container(LIST, element)?;
        Ok(site.concludes(ty, expansiveness))
    }

    /// ```text
    /// e ⊳ T.C    T is not private
    /// --------------------------- Construct
    /// C e : T
    /// ```
    /// There is no `e` if `C` takes no argument. After `T`, the step gives a monotype for each type
    /// that `C` hides. If `C` is a GADT's, its indices are the arguments of `T`. A value if `e` is.
    pub fn construct(&mut self, site: &Site, member: MemberId) -> Checked<Judgement> {
        let constructor = self.constructor(site, member)?;
        let hidden_count = constructor.component.hidden.len();
        require_equal(site.types.len(), 1 + hidden_count, Fault::OperandCount)?;
        self.require_not_private(site)?;
        self.require_indices(site.step)?;
        let expansiveness = match site.premises.first() {
            Some(&argument) => self.require_argument(site.context, argument, constructor.ty)?,
            None => Expansiveness::Value,
        };
        Ok(site.concludes(site.types[0], expansiveness))
    }

    /// ```text
    /// eᵢ ⊳ T.lᵢ    the lᵢ are the fields of T, each once    T is not private
    /// ---------------------------------------------------------------------- Record
    /// { l₁ = e₁; …; lₙ = eₙ } : T
    /// ```
    /// A value if each `eᵢ` is, and no `lᵢ` is mutable.
    pub fn record(&mut self, site: &Site, fields: &[MemberId]) -> Checked<Judgement> {
        self.require_not_private(site)?;
        let expansiveness = self.require_field_values(site, fields, site.premises)?;
        require_equal(fields.len(), self.owner(site)?.components.len(), Fault::FieldMissing)?;
        Ok(site.concludes(site.types[0], expansiveness))
    }

    /// ```text
    /// e : T'    eᵢ ⊳ T.lᵢ    T'.l = T.l for each other field l    T is not private
    /// ---------------------------------------------------------------------------- Update
    /// { e with l₁ = e₁; …; lₙ = eₙ } : T
    /// ```
    /// `T'` is the same record type as `T`, at any arguments, and the `lᵢ` are all different. A value
    /// if `e` and each `eᵢ` are, and no `lᵢ` is mutable.
    pub fn update(&mut self, site: &Site, fields: &[MemberId]) -> Checked<Judgement> {
        let (original, values) = site.first_and_rest()?;
        let typing = self.typing(site.context, original)?;
        self.require_not_private(site)?;
        let of_values = self.require_field_values(site, fields, values)?;
        self.require_other_fields_agree(site, typing.ty, fields).in_premise(original.step)?;
        Ok(site.concludes(site.types[0], typing.expansiveness.join(of_values)))
    }

    /// `eᵢ ⊳ T.lᵢ` for each `i`. Tells whether all are values, in fields that are not mutable.
    fn require_field_values(
        &mut self,
        site: &Site,
        fields: &[MemberId],
        values: &[Premise],
    ) -> Checked<Expansiveness> {
        let fields = self.record_fields(site, fields, values.len())?;
        let mut expansiveness = Expansiveness::Value;
        for (field, &value) in fields.iter().zip(values) {
            let of_value = self.require_field_value(site.context, value, field.ty)?;
            expansiveness = expansiveness.join(of_value);
            if field.component.mutable {
                expansiveness = Expansiveness::Expansive;
            }
        }
        Ok(expansiveness)
    }

    /// ```text
    /// e : T
    /// --------- Field
    /// e.l : T.l
    /// ```
    /// A value if `e` is.
    pub fn field(&mut self, site: &Site, member: MemberId) -> Checked<Judgement> {
        let [record] = site.exact_premises()?;
        let expansiveness = self.require_type(site.context, record, site.types[0])?;
        let field = self.record_field(site, member)?;
        Ok(site.concludes(field.ty, expansiveness))
    }

    /// ```text
    /// c : bool    e₁ : τ    e₂ : τ
    /// ---------------------------- If
    /// if c then e₁ else e₂ : τ
    /// ```
    /// With no `else`, `τ` is `unit`. A value if its branches are: no state that `c` makes can pass
    /// through a `bool`.
    pub fn conditional(&mut self, site: &Site) -> Checked<Judgement> {
        let (condition, consequent, alternative) = match *site.premises {
            [condition, consequent] => (condition, consequent, None),
            [condition, consequent, alternative] => (condition, consequent, Some(alternative)),
            _ => return site.wrong_parts(Count::Between(2, 3)),
        };
        self.require_type(site.context, condition, Ty::BOOL)?;
        let typing = self.typing(site.context, consequent)?;
        let Some(alternative) = alternative else {
            self.store.require_same(typing.ty, Ty::UNIT).in_premise(consequent.step)?;
            return Ok(site.concludes(typing.ty, typing.expansiveness));
        };
        let of_alternative = self.require_type(site.context, alternative, typing.ty)?;
        Ok(site.concludes(typing.ty, typing.expansiveness.join(of_alternative)))
    }
}
