//! System `sub`: Reynolds's conversions, his named products and sums, and his generic operators.
//! The system is pure, so it never asks whether an expression is a value.

use crate::certificate::builtin::{BOOL, FLOAT, INT};
use crate::certificate::{Head, Name};
use crate::ml::Matched;
use crate::shared::Expansiveness::Expansive;
use crate::shared::{
    Checked, Checker, Explain, Fault, Judgement, Premise, Site, Ty, entry, refuse, require,
    require_equal,
};

impl Checker<'_> {
    /// ```text
    /// e : σ    σ ≤ τ
    /// -------------- Coerce
    /// e : τ
    /// ```
    /// The step's number is that of a comparison that holds: `σ ≤ τ` or `σ = τ`, in a relation that
    /// does not permute products.
    pub fn coerce(&mut self, site: &Site) -> Checked<Judgement> {
        let [premise] = site.exact_premises()?;
        let index = site.step.numbers[0] as usize;
        let comparison = entry(self.comparisons, index)?;
        require(comparison.holds, Fault::WrongJudgement).found(index)?;
        require(!comparison.relation.permutes, Fault::WrongJudgement).found(index)?;
        let (from, to) = self.compared(comparison)?;
        let expansiveness = self.require_type(site.context, premise, from)?;
        Ok(site.concludes(to, expansiveness))
    }

    /// ```text
    /// eᵢ : τᵢ    the xᵢ are all different
    /// ------------------------------------------------- Structure
    /// { x₁ = e₁; …; xₙ = eₙ } : { x₁ : τ₁; …; xₙ : τₙ }
    /// ```
    pub fn structure(&mut self, site: &Site, names: &[Name]) -> Checked<Judgement> {
        require_equal(site.premises.len(), names.len(), Fault::WrongTerm)?;
        let mut fields = Vec::new();
        for (&name, &premise) in names.iter().zip(site.premises) {
            fields.push(self.field_holding(site, name, premise)?);
        }
        fields.sort_by_key(|&field| self.store.get(field).head.field());
        // The store refuses a record in which a name comes twice.
        let ty = self.store.make(Head::Record, &fields)?;
        Ok(site.concludes(ty, Expansive))
    }

    /// ```text
    /// e : { …; x : τ; … }
    /// ------------------- Select
    /// e.x : τ
    /// ```
    pub fn select(&mut self, site: &Site, name: Name) -> Checked<Judgement> {
        let [premise] = site.exact_premises()?;
        let record = self.typing(site.context, premise)?.ty;
        let ty = self.field_of(record, Head::Record, name).in_premise(premise.step)?;
        Ok(site.concludes(ty, Expansive))
    }

    /// ```text
    /// e : τ
    /// ------------------- Tag
    /// `A e : [ `A of τ ]
    /// ```
    pub fn tag(&mut self, site: &Site, name: Name) -> Checked<Judgement> {
        let [contents] = site.exact_premises()?;
        let field = self.field_holding(site, name, contents)?;
        let ty = self.store.make(Head::Variant, &[field])?;
        Ok(site.concludes(ty, Expansive))
    }

    /// ```text
    /// p : τ
    /// ---------------------------- PatTag
    /// `A p : [ … | `A of τ | … ]
    /// ```
    /// The step's type is the variant.
    pub fn tag_pattern(&mut self, site: &Site, name: Name) -> Checked<Judgement> {
        let [inner] = site.exact_premises()?;
        let variant = site.types[0];
        let contents = self.field_of(variant, Head::Variant, name)?;
        self.require_part(site, inner, Matched::only(contents))?;
        self.conclude_pattern(site, Matched::only(variant))
    }

    /// From `e : τ`, the field `name : τ`.
    fn field_holding(&mut self, site: &Site, name: Name, contents: Premise) -> Checked<Ty> {
        let ty = self.typing(site.context, contents)?.ty;
        self.store.make(Head::Field(name), &[ty])
    }

    /// The type under a name, in a type that must have this head: a record or a variant.
    fn field_of(&mut self, ty: Ty, head: Head, name: Name) -> Checked<Ty> {
        let fields = self.store.arguments(ty, head)?.to_vec();
        self.store.spend(fields.len())?;
        for field in fields {
            let field = self.store.get(field);
            if field.head == Head::Field(name) {
                return Ok(field.args[0]);
            }
        }
        refuse(Fault::NoSuchMember).expected(name).found(ty)
    }

    /// ```text
    /// τ is bot, int or float
    /// ---------------------- Add
    /// add : τ → τ → τ
    /// ```
    /// The step's type is `τ`.
    pub fn add(&mut self, site: &Site) -> Checked<Judgement> {
        let [] = site.exact_premises()?;
        let operand = site.types[0];
        let head = self.store.get(operand).head;
        let is_number = matches!(head, Head::Bottom | Head::Con(INT | FLOAT));
        require(is_number, Fault::WrongShape).found(operand)?;
        let ty = self.binary_operator(operand, operand)?;
        Ok(site.concludes(ty, Expansive))
    }

    /// ```text
    /// τ is bot, int, float or bool
    /// ---------------------------- Equals
    /// equals : τ → τ → bool
    /// ```
    /// The step's type is `τ`.
    pub fn equals(&mut self, site: &Site) -> Checked<Judgement> {
        let [] = site.exact_premises()?;
        let operand = site.types[0];
        let head = self.store.get(operand).head;
        let has_equality = matches!(head, Head::Bottom | Head::Con(INT | FLOAT | BOOL));
        require(has_equality, Fault::WrongShape).found(operand)?;
        let ty = self.binary_operator(operand, Ty::BOOL)?;
        Ok(site.concludes(ty, Expansive))
    }

    /// `operand → operand → result`
    fn binary_operator(&mut self, operand: Ty, result: Ty) -> Checked<Ty> {
        let partial = self.store.arrow(operand, result)?;
        self.store.arrow(operand, partial)
    }

    /// ```text
    /// ------- Nonsense
    /// e : top
    /// ```
    /// This is Reynolds's rule I16, which types any term. Only the system `sub-i16` has it.
    pub fn nonsense(&mut self, site: &Site) -> Checked<Judgement> {
        let ty = self.store.make(Head::Top, &[])?;
        Ok(site.concludes(ty, Expansive))
    }
}
