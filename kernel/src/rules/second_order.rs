//! System F: abstraction over types, their application, and packages.

use crate::*;

impl Checker<'_> {
    /// The typing of a body in which the term's name means a type; that type; and the context outside.
    fn under_name(&self, at: &Site) -> Checked<(Typing, Ty, Ctx)> {
        let [body] = at.exactly()?;
        let body = self.typing_anywhere(body)?;
        let outer = self.contexts.leave(body.ctx, &Origin::Names(at.term))?;
        Ok((body, self.contexts.get(body.ctx).entries[0].1, outer))
    }

    /// OCaml's locally abstract type is instantiated at once, so it needs no value restriction.
    pub fn type_fun(&mut self, at: &Site) -> Checked<Judgement> {
        let (body, meaning, inner) = self.under_name(at)?;
        require(self.new_variables(at.ctx, inner)? == [meaning], Fault::NotFresh)?;
        let scheme = match self.store.generalise(body.ty, self.contexts.depth(at.ctx))? {
            idle if idle == body.ty => self.store.make(Head::FORALL, &[idle])?,
            scheme => scheme,
        };
        at.conclude(self.store.instantiate(Head::FORALL, scheme, at.types)?, body.is_value)
    }

    pub fn type_apply(&mut self, at: &Site, written: TypeId) -> Checked<Judgement> {
        let ([function], argument) = (at.exactly()?, self.annotation(at, written)?);
        let function = self.typing(at.ctx, function)?;
        at.conclude(
            self.store.instantiate(Head::FORALL, function.ty, &[argument])?,
            function.is_value,
        )
    }

    pub fn let_type(&mut self, at: &Site, written: TypeId) -> Checked<Judgement> {
        let (body, meaning, outer) = self.under_name(at)?;
        require(outer == at.ctx, Fault::WrongContext)?;
        same(meaning, self.annotation(at, written)?, &mut self.store)?;
        at.conclude(body.ty, false)
    }

    pub fn pack(&mut self, at: &Site, hidden: TypeId, whole: TypeId) -> Checked<Judgement> {
        let (hidden, whole) = (self.annotation(at, hidden)?, self.annotation(at, whole)?);
        let contents = self.store.instantiate(Head::EXISTS, whole, &[hidden])?;
        at.conclude(whole, self.all_have(at.ctx, &at.exactly::<1>()?, contents)?)
    }

    /// The rule that takes the pattern requires the hidden type to be a new variable.
    pub fn pat_unpack(&mut self, at: &Site, name: Name) -> Checked<Judgement> {
        let ([inner], whole, hidden) = (at.exactly()?, at.types[0], at.types[1]);
        let contents = self.store.instantiate(Head::EXISTS, whole, &[hidden])?;
        self.part(at, inner, (contents, contents))?;
        self.binds(at, (whole, whole), Some((name, hidden)), vec![hidden])
    }
}
