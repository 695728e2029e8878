//! Building a tag, matching one, and calling a method.

use crate::certificate::{Count, Head, Name, Presence, tag_code};
use crate::ml::Matched;
use crate::shared::{
    Checked, Checker, Expansiveness, Explain, Fault, Judgement, Premise, Row, Site, Ty, refuse,
    require, require_equal,
};

/// The argument of a tag, if it has one.
fn argument_of(site: &Site) -> Checked<Option<Premise>> {
    match *site.premises {
        [] => Ok(None),
        [argument] => Ok(Some(argument)),
        _ => site.wrong_parts(Count::Between(0, 1)),
    }
}

impl Checker<'_> {
    /// The row that a type comes to, if it comes to one.
    pub(super) fn settled_row(&mut self, ty: Ty) -> Checked<Option<Row>> {
        match self.store.settled(ty)? {
            Some(settled) => self.store.row_of(settled),
            None => Ok(None),
        }
    }

    fn require_row(&mut self, ty: Ty) -> Checked<Row> {
        match self.settled_row(ty)? {
            Some(row) => Ok(row),
            None => refuse(Fault::WrongShape).found(ty),
        }
    }

    /// The arguments of a tag or a method with this head, which a type must have.
    fn require_field(&mut self, ty: Ty, head: Head) -> Checked<Vec<Ty>> {
        let row = self.require_row(ty)?;
        match self.store.field_named(row.ty, head.field()).map(|field| self.store.get(field)) {
            Some(field) if field.head == head => Ok(field.args.to_vec()),
            _ => refuse(Fault::NoSuchMember).expected(head).found(ty),
        }
    }

    /// The type of the argument with which a type must have a tag, if the term has an argument.
    fn present_tag(&mut self, site: &Site, ty: Ty, name: Name) -> Checked<Option<Ty>> {
        let types = self.require_field(ty, Head::Tag(name, Presence::Present))?;
        require_equal(site.premises.len(), types.len(), Fault::WrongArity)?;
        Ok(types.first().copied())
    }

    /// ```text
    /// `A of τ is present in R    e ⊳ τ
    /// -------------------------------- Variant
    /// `A e : R
    /// ```
    /// The step's type is `R`. There is no `e` if the tag has no `τ`. A value if `e` is.
    pub fn variant(&mut self, site: &Site, name: Name) -> Checked<Judgement> {
        let row = site.types[0];
        let expansiveness = match argument_of(site)?.zip(self.present_tag(site, row, name)?) {
            Some((argument, ty)) => self.require_argument(site.context, argument, ty)?,
            None => Expansiveness::Value,
        };
        Ok(site.concludes(row, expansiveness))
    }

    /// ```text
    /// p : τ / τ'    R lists `A with τ, or has no `A    `A of τ' is present in R'
    /// -------------------------------------------------------------------------- PatVariant
    /// `A p : R / R'
    /// ```
    /// The step's types are `R`, and `R'` if it is another. `R` has no `` `A `` if it is closed and
    /// does not list it, and then the pattern matches nothing. There is no `p` for a bare tag.
    pub fn variant_pattern(&mut self, site: &Site, name: Name) -> Checked<Judgement> {
        let argument = argument_of(site)?;
        let ty = site.types[0];
        let row = self.require_row(ty)?;
        require(!row.kind.is_object(), Fault::WrongShape).found(ty)?;
        let contents = match argument {
            Some(argument) => Some(self.pattern(site.context, argument)?.ty),
            None => None,
        };
        match self.store.field_named(row.ty, Some(name)) {
            Some(tag) => self.require_listed(tag, contents)?,
            None => self.require_absent(row, name)?,
        }
        let Some(&rebuilt) = site.types.get(1) else {
            return self.conclude_pattern(site, Matched::only(ty));
        };
        let rebuilt_contents = self.present_tag(site, rebuilt, name)?;
        if let (Some(argument), Some(ty), Some(rebuilt)) = (argument, contents, rebuilt_contents) {
            self.require_part(site, argument, Matched { ty, rebuilt })?;
        }
        self.conclude_pattern(site, Matched { ty, rebuilt })
    }

    /// For a tag that a row does not list: requires that no value of the row is taken for it.
    fn require_absent(&mut self, row: Row, name: Name) -> Checked {
        require(row.kind.is_closed(), Fault::NoSuchMember).expected(name).found(row.ty)?;
        let text = &self.program.names[name.index()];
        self.store.spend(text.len())?;
        let collides = self.store.has_code(row.ty, Some(tag_code(text)))?;
        require(!collides, Fault::TagsCollide).expected(name).found(row.ty)
    }

    /// Requires a tag to list this type for its argument, or else to be bare.
    fn require_listed(&mut self, tag: Ty, contents: Option<Ty>) -> Checked {
        let listed = self.store.get(tag).args.to_vec();
        let Some(contents) = contents else {
            let is_bare =
                listed.is_empty() || self.store.get(tag).head.presence() == Presence::PossiblyBare;
            return require(is_bare, Fault::WrongArity).found(tag);
        };
        require(!listed.is_empty(), Fault::WrongArity).found(tag)?;
        for ty in listed {
            self.store.spend(1)?;
            if self.store.are_same(contents, ty)? {
                return Ok(());
            }
        }
        refuse(Fault::TypeMismatch).expected(tag).found(contents)
    }

    /// ```text
    /// e : R    m : σ is a method of R
    /// ------------------------------- Send
    /// e#m : σ
    /// ```
    pub fn send(&mut self, site: &Site, name: Name) -> Checked<Judgement> {
        let [object] = site.exact_premises()?;
        let row = self.typing(site.context, object)?.ty;
        let types = self.require_field(row, Head::Field(name)).in_premise(object.step)?;
        Ok(site.concludes(types[0], Expansiveness::Expansive))
    }
}
