//! What the rules for constructors and fields share.
//!
//! The step's first type, `T` in the inferences, is written as a declared type at some arguments.
//! That declaration is the *owner*: the one that the term's constructor or fields are taken to
//! belong to. `T.m` is the type that the owner gives its member `m`, at those arguments.

use crate::certificate::{
    Component, DeclId, Declaration, Form, Head, Kind, MemberId, Name, TermId,
};
use crate::shared::{
    Checked, Checker, Explain, Fault, Set, Site, Ty, refuse, require, require_equal,
};

/// A constructor or a field `m` of the owner, with `T.m`.
pub(crate) struct Chosen<'a> {
    pub component: &'a Component,
    pub ty: Ty,
}

impl<'a> Checker<'a> {
    /// The owner is read from the type as it is written, since expanding a re-export or an
    /// exception would lose it.
    fn owner_id(&self, site: &Site) -> Checked<DeclId> {
        match self.program.ty(site.step.types[0]).head {
            Head::Con(id) => Ok(id),
            other => refuse(Fault::NoSuchMember).found(other),
        }
    }

    pub(super) fn owner(&self, site: &Site) -> Checked<&'a Declaration> {
        Ok(self.declaration(self.owner_id(site)?))
    }

    /// Requires that values of the owner may be built and changed.
    pub fn require_not_private(&self, site: &Site) -> Checked {
        let owner = self.owner_id(site)?;
        require(!self.declaration(owner).private, Fault::PrivateType).found(owner)
    }

    /// The constructor that the term names. The owner is one of the variants that the term may
    /// mean, or its one exception. The term has as many arguments as the constructor takes.
    pub fn constructor(&mut self, site: &Site, member: MemberId) -> Checked<Chosen<'a>> {
        let owner = self.owner_id(site)?;
        let member = &self.program.members[member.index()];
        let may_be_meant = match self.declaration(owner).kind {
            Kind::Variant => member.types.contains(&owner),
            Kind::Exception => member.exception == Some(owner),
            _ => false,
        };
        require(may_be_meant, Fault::NoSuchMember).expected(member.name).found(owner)?;
        let constructor = self.component(site, owner, member.name)?;
        let arity = constructor.component.types.len();
        let fits = match site.premises {
            [] => arity == 0,
            [argument] => match self.form(self.without_naming(argument.about)) {
                // As in OCaml, `_` stands for any number of arguments.
                Form::Any => true,
                Form::Tuple => arity >= 1,
                _ => arity == 1,
            },
            _ => false,
        };
        require(fits, Fault::WrongArity).expected(arity)?;
        Ok(constructor)
    }

    /// The `p` of `(type a) (p : t)`, which may be the tuple of several arguments.
    fn without_naming(&self, term: TermId) -> TermId {
        match (self.form(term), self.parts(term)) {
            (Form::Naming(..), &[inner]) => inner,
            _ => term,
        }
    }

    /// The field that the term names. The owner is one of the records that the term may mean.
    pub fn record_field(&mut self, site: &Site, member: MemberId) -> Checked<Chosen<'a>> {
        let owner = self.owner_id(site)?;
        let member = &self.program.members[member.index()];
        let is_record = self.declaration(owner).kind == Kind::Record;
        require(is_record, Fault::NoSuchMember).expected(member.name).found(owner)?;
        let may_be_meant = member.types.contains(&owner);
        require(may_be_meant, Fault::NoSuchMember).expected(member.name).found(owner)?;
        self.component(site, owner, member.name)
    }

    fn component(&mut self, site: &Site, owner: DeclId, name: Name) -> Checked<Chosen<'a>> {
        let Some(checked) = self.components.get(&(owner, name)) else {
            return refuse(Fault::NoSuchMember).expected(name).found(owner);
        };
        let component = &self.declaration(owner).components[checked.position];
        let ty = self.component_at(site, name, site.types[0])?;
        Ok(Chosen { component, ty })
    }

    /// `T'.m`, for a member `m` of the owner. `T'` must be the owner too, at any arguments. The
    /// step's types after the first stand for those that a constructor hides. Where it hides none,
    /// a pattern's second type is passed in their place, and nothing refers to it.
    pub(super) fn component_at(&mut self, site: &Site, name: Name, instance: Ty) -> Checked<Ty> {
        let declared = self.components[&(self.owner_id(site)?, name)].ty;
        let head = self.store.get(site.types[0]).head;
        let arity = self.store.get(site.types[0]).args.len();
        let mut arguments = self.store.arguments(instance, head)?.to_vec();
        // The head is not enough, since `unit` has that of every other product.
        require(arguments.len() == arity, Fault::WrongShape)
            .expected(site.types[0])
            .found(instance)?;
        for &hidden in &site.types[1..] {
            self.store.require_monotype(hidden)?;
            arguments.push(hidden);
        }
        self.store.spend(arguments.len())?;
        self.store.substitute(declared, &arguments)
    }

    /// One or more fields, all different, and one for each of `part_count` parts.
    pub(super) fn record_fields(
        &mut self,
        site: &Site,
        members: &[MemberId],
        part_count: usize,
    ) -> Checked<Vec<Chosen<'a>>> {
        require_equal(part_count, members.len(), Fault::WrongTerm)?;
        require(!members.is_empty(), Fault::WrongTerm).found(site.term)?;
        require_equal(self.names_of(members).len(), members.len(), Fault::DuplicateName)?;
        members.iter().map(|&member| self.record_field(site, member)).collect()
    }

    fn names_of(&self, members: &[MemberId]) -> Set<Name> {
        members.iter().map(|member| self.program.members[member.index()].name).collect()
    }

    /// Requires `other` to be the owner, and `other.m = T.m` for each field `m` that is not listed.
    pub(super) fn require_other_fields_agree(
        &mut self,
        site: &Site,
        other: Ty,
        listed: &[MemberId],
    ) -> Checked {
        let own = site.types[0];
        if other == own {
            return Ok(());
        }
        self.store.arguments(other, self.store.get(own).head)?;
        let listed = self.names_of(listed);
        for field in &self.owner(site)?.components {
            if listed.contains(&field.name) {
                continue;
            }
            self.store.spend(1)?;
            let in_other = self.component_at(site, field.name, other)?;
            let in_own = self.component_at(site, field.name, own)?;
            self.store.require_same(in_other, in_own)?;
        }
        Ok(())
    }
}
