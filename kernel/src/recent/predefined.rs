//! The terms that make values of predefined types: see `certificate/predefined.rs`.

use crate::certificate::builtin::FLOAT;
use crate::certificate::{Head, Kind, MemberId, Predefined};
use crate::ml::Matched;
use crate::shared::Expansiveness::{Expansive, Value};
use crate::shared::{Checked, Checker, Explain, Fault, Judgement, Site, Ty, require};

impl Checker<'_> {
    fn is_predefined(&mut self, ty: Ty, wanted: Predefined) -> Checked<bool> {
        let Head::Con(id) = self.store.head(ty)? else { return Ok(false) };
        Ok(self.program.predefined(id) == Some(wanted))
    }

    /// The arguments of a type that must be this predefined one.
    pub(super) fn predefined_arguments<const COUNT: usize>(
        &mut self,
        ty: Ty,
        wanted: Predefined,
    ) -> Checked<[Ty; COUNT]> {
        require(self.is_predefined(ty, wanted)?, Fault::NotPredefined).found(ty)?;
        let head = self.store.head(ty)?;
        self.store.split(ty, head)
    }

    /// The `τ` of `τ iarray`, or `float` for `floatarray`.
    fn element_of(&mut self, array: Ty) -> Checked<Ty> {
        if self.is_predefined(array, Predefined::FloatArray)? {
            return self.store.make(Head::Con(FLOAT), &[]);
        }
        let [element] = self.predefined_arguments(array, Predefined::ImmutableArray)?;
        Ok(element)
    }

    /// ```text
    /// eᵢ : τ    T is τ iarray, or T is floatarray and τ is float
    /// ---------------------------------------------------------- OtherArray
    /// [|e₁; …; eₙ|] : T
    /// ```
    /// The step's type is `T`. A value if it is empty.
    pub fn other_array(&mut self, site: &Site) -> Checked<Judgement> {
        let element = self.element_of(site.types[0])?;
        self.require_all_of_type(site.context, site.premises, element)?;
        let expansiveness = if site.premises.is_empty() { Value } else { Expansive };
        Ok(site.concludes(site.types[0], expansiveness))
    }

    /// ```text
    /// pᵢ : τ    T is τ iarray, or T is floatarray and τ is float
    /// ---------------------------------------------------------- PatOtherArray
    /// [|p₁; …; pₙ|] : T
    /// ```
    /// The step's type is `T`.
    pub fn other_array_pattern(&mut self, site: &Site) -> Checked<Judgement> {
        let element = self.element_of(site.types[0])?;
        for &premise in site.premises {
            self.require_part(site, premise, Matched::only(element))?;
        }
        self.conclude_pattern(site, Matched::only(site.types[0]))
    }

    /// ```text
    /// r : T    l is atomic    T is not private    T.l is a monotype
    /// ------------------------------------------------------------- AtomicLocation
    /// [%atomic.loc r.l] : T.l atomic_loc
    /// ```
    /// The step's types are `T` and that of the conclusion. A location can be written through, so
    /// the conditions are those of an assignment. A value if `r` is.
    pub fn atomic_location(&mut self, site: &Site, member: MemberId) -> Checked<Judgement> {
        let [record] = site.exact_premises()?;
        let expansiveness = self.require_type(site.context, record, site.types[0])?;
        let field = self.record_field(site, member)?;
        require(field.component.atomic, Fault::NotAtomic).found(field.component.name)?;
        self.require_not_private(site)?;
        self.store.require_monotype(field.ty)?;
        let [contents] = self.predefined_arguments(site.types[1], Predefined::AtomicLocation)?;
        self.store.require_same(contents, field.ty)?;
        Ok(site.concludes(site.types[1], expansiveness))
    }

    /// ```text
    /// C is an exception, or extends another type
    /// -------------------------------------------------- ExtensionConstructor
    /// [%extension_constructor C] : extension_constructor
    /// ```
    /// The step's type is that of the conclusion. A value.
    pub fn extension_constructor(&mut self, site: &Site, member: MemberId) -> Checked<Judgement> {
        let [] = site.exact_premises()?;
        let member = &self.program.members[member.index()];
        let declaration = member.exception.and_then(|id| self.program.declarations.get(id.index()));
        let is_extension = declaration.is_some_and(|found| found.kind == Kind::Exception);
        require(is_extension, Fault::NoSuchMember).expected(member.name)?;
        let [] = self.predefined_arguments(site.types[0], Predefined::ExtensionConstructor)?;
        Ok(site.concludes(site.types[0], Value))
    }
}
