//! What the rules for constructors and fields share. The step's first type, as written, names the
//! declaration that the term's constructor or fields are taken to belong to.

use crate::*;

/// A constructor or field, with its type at the step's first type.
pub(crate) struct Chosen<'a> {
    pub component: &'a Component,
    pub ty: Ty,
}

impl<'a> Checker<'a> {
    pub fn owner(&self, at: &Site) -> Checked<(DeclId, &'a Declaration)> {
        match self.program.types[at.step.types[0].index()].head {
            Head::Con(id) => Ok((id, &self.program.declarations[id.index()])),
            _ => Err(Fault::NoSuchMember),
        }
    }

    pub fn buildable(&self, at: &Site) -> Checked {
        require(!self.owner(at)?.1.private, Fault::PrivateType)
    }

    fn chosen(&mut self, at: &Site, member: MemberId, kind: Kind) -> Checked<Chosen<'a>> {
        let ((id, owner), member) = (self.owner(at)?, &self.program.members[member.index()]);
        let meant = match owner.kind {
            Kind::Exception => kind == Kind::Variant && member.exception == Some(id),
            _ => kind == owner.kind && member.types.contains(&id),
        };
        let found = self.components.get(&(id, member.name)).filter(|_| meant);
        let component = &owner.components[found.ok_or(Fault::NoSuchMember)?.0];
        Ok(Chosen { component, ty: self.component_at(at, component.name, at.types[0])? })
    }

    /// A component's type at `instance`, which must be an instance of the owner. The step's other
    /// types stand for any that the component hides.
    pub fn component_at(&mut self, at: &Site, name: Name, instance: Ty) -> Checked<Ty> {
        let (_, declared) = self.components[&(self.owner(at)?.0, name)];
        let owner = self.store.get(at.types[0]);
        let (head, arity) = (owner.head, owner.args.len());
        let mut args = self.store.args(instance, head)?.to_vec();
        // `unit` has the head of every other product.
        require(args.len() == arity, Fault::WrongShape)?;
        for &hidden in &at.types[1..] {
            args.push(self.store.monotype(hidden)?);
        }
        self.store.spend(args.len())?;
        self.store.substitute(declared, &args)
    }

    /// The constructor, if the term gives it as many arguments as it takes.
    pub fn constructor(&mut self, at: &Site, member: MemberId) -> Checked<Chosen<'a>> {
        let constructor = self.chosen(at, member, Kind::Variant)?;
        let fits = match (at.premises, constructor.component.types.len()) {
            ([], 0) | ([_], 1) => true,
            ([argument], arity) => match self.form(argument.about) {
                Form::Any => true,
                form => arity > 1 && *form == Form::Tuple,
            },
            _ => false,
        };
        require(fits, Fault::WrongArity).map(|()| constructor)
    }

    pub fn record_field(&mut self, at: &Site, member: MemberId) -> Checked<Chosen<'a>> {
        self.chosen(at, member, Kind::Record)
    }

    /// Distinct fields, one for each of `count` parts.
    pub fn fields(
        &mut self,
        at: &Site,
        members: &[MemberId],
        count: usize,
    ) -> Checked<Vec<Chosen<'a>>> {
        require(members.len() == count && count > 0, Fault::WrongTerm)?;
        require(self.names_of(members).len() == count, Fault::DuplicateName)?;
        members.iter().map(|&member| self.record_field(at, member)).collect()
    }

    fn names_of(&self, members: &[MemberId]) -> Set<Name> {
        members.iter().map(|member| self.program.members[member.index()].name).collect()
    }

    /// Every field but the `changed` ones has the same type at `other` as at the step's type.
    pub fn other_fields_agree(&mut self, at: &Site, other: Ty, changed: &[MemberId]) -> Checked {
        if other == at.types[0] {
            return Ok(());
        }
        self.store.args(other, self.store.get(at.types[0]).head)?;
        let changed = self.names_of(changed);
        for field in self.owner(at)?.1.components.iter().filter(|c| !changed.contains(&c.name)) {
            self.store.spend(1)?;
            same(
                self.component_at(at, field.name, other)?,
                self.component_at(at, field.name, at.types[0])?,
                &mut self.store,
            )?;
        }
        Ok(())
    }
}
