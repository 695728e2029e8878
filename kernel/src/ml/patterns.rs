//! Patterns. In `p : τ / τ'`, the second type is one at which a matching value could be rebuilt from
//! its parts, and `as` binds its name at that type. So `function (None as x) -> x` may take an
//! `int option` and return a `bool option`. A conclusion `p : τ` is short for `p : τ / τ`, and a
//! premise `p : τ` is met by `p : τ / τ'` for any `τ'`.
//!
//! A pattern binds and opens all that its parts do, and no name twice. `T` is the step's first type,
//! and `T.m` the type of its constructor or field `m`: see `members.rs`.

use crate::certificate::builtin::LIST;
use crate::certificate::{Count, DeclId, Form, Head, MemberId, Name, System, TypeId};
use crate::shared::{
    Checked, Checker, Explain, Fault, Judgement, Pattern, Premise, Site, Ty, refuse, require,
    require_count, require_equal,
};

/// The `τ / τ'` of a pattern.
#[derive(Clone, Copy)]
pub(crate) struct Matched {
    pub ty: Ty,
    pub rebuilt: Ty,
}

impl Matched {
    /// `τ / τ`
    pub fn only(ty: Ty) -> Matched {
        Matched { ty, rebuilt: ty }
    }

    /// The step's two types, or its one type twice.
    pub fn given_by(site: &Site) -> Matched {
        let ty = site.types[0];
        Matched { ty, rebuilt: site.types.get(1).copied().unwrap_or(ty) }
    }
}

impl Checker<'_> {
    /// The conclusion of a pattern that binds and opens only what its parts do.
    pub fn conclude_pattern(&mut self, site: &Site, matched: Matched) -> Checked<Judgement> {
        let pattern = self.pattern_from_parts(site, matched, None, &[])?;
        Ok(Judgement::Pattern(pattern))
    }

    /// A pattern that binds `own` and opens `opened`, besides what its parts do.
    pub fn pattern_from_parts(
        &mut self,
        site: &Site,
        Matched { ty, rebuilt }: Matched,
        own: Option<(Name, Ty)>,
        opened: &[Ty],
    ) -> Checked<Box<Pattern>> {
        let binds = self.bound_by(site.premises.iter().map(|premise| premise.step), own)?;
        let mut opened = opened.to_vec();
        let mut has_equalities = false;
        let mut catches = false;
        for premise in site.premises {
            let part = self.pattern_of(premise.step)?;
            opened.extend(&part.opened);
            has_equalities |= part.has_equalities;
            catches |= part.catches;
            self.store.spend(opened.len())?;
        }
        let Site { context, term, .. } = *site;
        Ok(Box::new(Pattern { context, term, ty, rebuilt, binds, opened, catches, has_equalities }))
    }

    /// `p : τ / τ'`, for a part of the pattern.
    pub fn require_part(&mut self, site: &Site, premise: Premise, expected: Matched) -> Checked {
        let &Pattern { ty, rebuilt, .. } = self.pattern(site.context, premise)?;
        self.store.require_same(ty, expected.ty).in_premise(premise.step)?;
        // What matches at `τ` has the type `τ`, whatever second type the part has shown.
        if self.store.are_same(expected.rebuilt, expected.ty)? {
            return Ok(());
        }
        self.store.require_same(rebuilt, expected.rebuilt).in_premise(premise.step)
    }

    /// ```text
    /// ----- PatAny
    /// _ : τ
    /// ```
    /// The step's type is `τ`.
    pub fn any_pattern(&mut self, site: &Site) -> Checked<Judgement> {
        let [] = site.exact_premises()?;
        self.conclude_pattern(site, Matched::only(site.types[0]))
    }

    /// ```text
    /// ------------- PatVariable
    /// x : τ ⊣ x : τ
    /// ```
    /// The step's type is `τ`.
    pub fn variable_pattern(&mut self, site: &Site, name: Name) -> Checked<Judgement> {
        let [] = site.exact_premises()?;
        let ty = site.types[0];
        let pattern = self.pattern_from_parts(site, Matched::only(ty), Some((name, ty)), &[])?;
        Ok(Judgement::Pattern(pattern))
    }

    /// ```text
    /// the constant k is of the built-in type τ
    /// ---------------------------------------- PatLiteral
    /// k : τ
    /// ```
    /// A range of characters counts as a constant of `char`.
    pub fn literal_pattern(&mut self, site: &Site) -> Checked<Judgement> {
        let ty = match self.form(site.term) {
            Form::Literal(literal) => self.store.make(Head::Con(literal.declaration()), &[])?,
            Form::Range(..) => Ty::CHAR,
            _ => return refuse(Fault::WrongTerm).found(site.term),
        };
        let [] = site.exact_premises()?;
        self.conclude_pattern(site, Matched::only(ty))
    }

    /// ```text
    /// pᵢ : τᵢ / τᵢ'
    /// ------------------------------------------- PatTuple
    /// (p₁, …, pₙ) : τ₁ × … × τₙ / τ₁' × … × τₙ'
    /// ```
    pub fn tuple_pattern(&mut self, site: &Site) -> Checked<Judgement> {
        let mut first_types = Vec::with_capacity(site.premises.len());
        let mut second_types = Vec::with_capacity(site.premises.len());
        for &premise in site.premises {
            let component = self.pattern(site.context, premise)?;
            first_types.push(component.ty);
            second_types.push(component.rebuilt);
        }
        let ty = self.store.make(Head::Product, &first_types)?;
        let rebuilt = self.store.make(Head::Product, &second_types)?;
        self.conclude_pattern(site, Matched { ty, rebuilt })
    }

    /// ```text
    /// pᵢ : τ / τ'
    /// ------------------------------- PatList
    /// [p₁; …; pₙ] : τ list / τ' list
    /// ```
    /// The step's types are `τ`, and `τ'` if it is another.
    pub fn list_pattern(&mut self, site: &Site) -> Checked<Judgement> {
        self.container_pattern(site, LIST, Matched::given_by(site))
    }

    /// From `pᵢ : τ / τ'` for every part, concludes `τ container / τ' container`.
    pub fn container_pattern(
        &mut self,
        site: &Site,
        container: DeclId,
        element: Matched,
    ) -> Checked<Judgement> {
        for &premise in site.premises {
            self.require_part(site, premise, element)?;
        }
        let ty = self.store.container(container, element.ty)?;
        let rebuilt = self.store.container(container, element.rebuilt)?;
        self.conclude_pattern(site, Matched { ty, rebuilt })
    }

    /// The step's `T / T'`. They may differ only if the type is not private, since giving a value
    /// a new type amounts to building it again.
    fn rebuilt_as(&self, site: &Site) -> Checked<Matched> {
        let matched = Matched::given_by(site);
        if matched.rebuilt != matched.ty {
            self.require_not_private(site)?;
        }
        Ok(matched)
    }

    /// ```text
    /// p : T.C / T'.C
    /// -------------- PatConstruct
    /// C p : T / T'
    /// ```
    /// There is no `p` if `C` takes no argument. The step may give `T'`: the same declared type as
    /// `T` at other arguments, if it is not private. If `C` hides types, the step gives a monotype
    /// for each after `T`, and the pattern opens those. If `C` has indices, the pattern shows that
    /// they are the arguments of `T`. Only then may a `C` that hides types have a `T'`, which is
    /// given as `Construct` would have it: with its own hidden types, and at the indices.
    pub fn construct_pattern(&mut self, site: &Site, member: MemberId) -> Checked<Judgement> {
        let constructor = self.constructor(site, member)?;
        let hidden_count = constructor.component.hidden.len();
        let has_indices = constructor.component.indices.is_some();
        let mut matched = Matched::only(site.types[0]);
        let mut rebuilt = constructor.ty;
        if hidden_count == 0 && !has_indices {
            require_count(site.types.len(), Count::Between(1, 2), Fault::OperandCount)?;
            matched = self.rebuilt_as(site)?;
            rebuilt = self.component_at(site, constructor.component.name, matched.rebuilt)?;
        } else if has_indices && site.types.len() == 2 * (1 + hidden_count) {
            matched.rebuilt = site.types[1 + hidden_count];
            rebuilt = self.rebuilt_argument(site, member)?;
        } else {
            require_equal(site.types.len(), 1 + hidden_count, Fault::OperandCount)?;
        }
        if let Some(&argument) = site.premises.first() {
            self.require_part(site, argument, Matched { ty: constructor.ty, rebuilt })?;
        }
        let opened = &site.types[1..=hidden_count];
        let mut pattern = self.pattern_from_parts(site, matched, None, opened)?;
        pattern.has_equalities |= has_indices;
        Ok(Judgement::Pattern(pattern))
    }

    /// ```text
    /// pᵢ : T.lᵢ / T'.lᵢ    T'.l = T.l for each field l that is mutable, or is no lᵢ
    /// ----------------------------------------------------------------------------- PatRecord
    /// { l₁ = p₁; …; lₙ = pₙ } : T / T'
    /// ```
    /// The `lᵢ` are all different. The step may give `T'`: the same record type as `T` at other
    /// arguments, if it is not private.
    pub fn record_pattern(&mut self, site: &Site, members: &[MemberId]) -> Checked<Judgement> {
        let fields = self.record_fields(site, members, site.premises.len())?;
        let matched = self.rebuilt_as(site)?;
        for (field, &premise) in fields.iter().zip(site.premises) {
            let rebuilt = self.component_at(site, field.component.name, matched.rebuilt)?;
            // The field may later hold a value that does not match.
            if field.component.mutable {
                self.store.require_same(rebuilt, field.ty)?;
            }
            self.require_part(site, premise, Matched { ty: field.ty, rebuilt })?;
        }
        self.require_other_fields_agree(site, matched.rebuilt, members)?;
        self.conclude_pattern(site, matched)
    }

    /// ```text
    /// p : τ / τ' ⊣ Δ
    /// ----------------------------- PatAlias
    /// p as x : τ / τ' ⊣ Δ, x : τ'
    /// ```
    pub fn alias_pattern(&mut self, site: &Site, name: Name) -> Checked<Judgement> {
        let [inner] = site.exact_premises()?;
        let &Pattern { ty, rebuilt, .. } = self.pattern(site.context, inner)?;
        let pattern =
            self.pattern_from_parts(site, Matched { ty, rebuilt }, Some((name, rebuilt)), &[])?;
        Ok(Judgement::Pattern(pattern))
    }

    /// ```text
    /// pᵢ : τ / τᵢ' ⊣ Δ    the pᵢ all open the same types
    /// -------------------------------------------------- PatOr
    /// p₁ | … | pₙ : τ / τ' ⊣ Δ
    /// ```
    /// `τ'` is the `τᵢ'` if those are all equal, and otherwise `τ`. It catches exceptions if any `pᵢ`
    /// does. In `ocaml` each `pᵢ` opens types of its own, and the whole opens them all.
    pub fn or_pattern(&mut self, site: &Site) -> Checked<Judgement> {
        let (first, rest) = site.first_and_rest()?;
        let mut whole = Pattern { term: site.term, ..self.pattern(site.context, first)?.clone() };
        let size = whole.binds.len() + whole.opened.len();
        self.store.spend(size.saturating_mul(site.premises.len()))?;
        for &premise in rest {
            let other = self.pattern(site.context, premise)?.clone();
            self.store.require_same(other.ty, whole.ty).in_premise(premise.step)?;
            self.require_same_bindings(&other, &whole).in_premise(premise.step)?;
            if self.system == System::Ocaml {
                self.store.spend(other.opened.len())?;
                whole.opened.extend(&other.opened);
            } else {
                require(other.opened == whole.opened, Fault::AlternativesDiffer)
                    .in_premise(premise.step)?;
            }
            whole.has_equalities |= other.has_equalities;
            if !self.store.are_same(other.rebuilt, whole.rebuilt)? {
                whole.rebuilt = whole.ty;
            }
            if other.catches {
                whole.catches = true;
            }
        }
        Ok(Judgement::Pattern(Box::new(whole)))
    }

    fn require_same_bindings(&mut self, found: &Pattern, expected: &Pattern) -> Checked {
        require_equal(found.binds.len(), expected.binds.len(), Fault::AlternativesDiffer)?;
        for (&(name, ty), &(expected_name, expected_type)) in
            found.binds.iter().zip(&expected.binds)
        {
            require_equal(name, expected_name, Fault::AlternativesDiffer)?;
            let are_same = self.store.are_same(ty, expected_type)?;
            require(are_same, Fault::AlternativesDiffer).expected(expected_type).found(ty)?;
        }
        Ok(())
    }

    /// ```text
    /// t means τ    p : τ / τ'
    /// ----------------------- PatAnnotate
    /// (p : t) : τ / τ'
    /// ```
    pub fn annotate_pattern(&mut self, site: &Site, written: TypeId) -> Checked<Judgement> {
        let [inner] = site.exact_premises()?;
        let ty = self.meaning_of(site, written)?;
        self.require_part(site, inner, Matched::only(ty))?;
        let rebuilt = self.pattern(site.context, inner)?.rebuilt;
        self.conclude_pattern(site, Matched { ty, rebuilt })
    }
}
