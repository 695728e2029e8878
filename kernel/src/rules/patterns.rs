//! Patterns. A step for a list, a constructor or a record may give a second type, at which the
//! matched value could be rebuilt from its parts; `as` binds its name at that type.

use crate::builtin::{CHAR, EXN};
use crate::*;

/// The step's type, and its second one if it gives two.
fn both_types(at: &Site) -> (Ty, Ty) {
    (at.types[0], at.types[at.types.len() - 1])
}

impl Checker<'_> {
    /// All that the patterns bind, and `extra`, with no name twice.
    pub fn bound_by(
        &mut self,
        patterns: impl Iterator<Item = StepId>,
        extra: Option<(Name, Ty)>,
    ) -> Checked<Vec<(Name, Ty)>> {
        let mut binds = Vec::from_iter(extra);
        for step in patterns {
            self.store.spend(self.pattern_step(step)?.binds.len())?;
            binds.extend(&self.pattern_step(step)?.binds);
        }
        binds.sort_unstable();
        require(binds.windows(2).all(|pair| pair[0].0 != pair[1].0), Fault::BoundTwice)?;
        Ok(binds)
    }

    /// Concludes a pattern that binds and opens what its parts do, after `own` and `opened`.
    pub fn binds(
        &mut self,
        at: &Site,
        (ty, also): (Ty, Ty),
        own: Option<(Name, Ty)>,
        mut opened: Vec<Ty>,
    ) -> Checked<Judgement> {
        let binds = self.bound_by(at.premises.iter().map(|premise| premise.step), own)?;
        for premise in at.premises {
            opened.extend(&self.pattern_step(premise.step)?.opened);
            self.store.spend(opened.len())?;
        }
        let catches = *self.form(at.term) == Form::Exception;
        let pattern = Pattern { ctx: at.ctx, term: at.term, ty, also, binds, opened, catches };
        Ok(Judgement::Pattern(pattern.into()))
    }

    /// As `binds`, for a pattern that opens nothing itself and binds `name` at the second type.
    pub fn matches(
        &mut self,
        at: &Site,
        types: (Ty, Ty),
        name: Option<Name>,
    ) -> Checked<Judgement> {
        self.binds(at, types, name.map(|name| (name, types.1)), Vec::new())
    }

    /// Requires a part to match at `ty`, and what it matches to have the type `also`.
    pub fn part(&mut self, at: &Site, premise: Premise, (ty, also): (Ty, Ty)) -> Checked {
        let &Pattern { ty: found, also: rebuilt, .. } = self.pattern(at.ctx, premise)?;
        same(found, ty, &mut self.store)?;
        same(also, ty, &mut self.store).or_else(|_| same(also, rebuilt, &mut self.store))
    }

    pub fn pat_leaf(&mut self, at: &Site, name: Option<Name>) -> Checked<Judgement> {
        let [] = at.exactly()?;
        self.matches(at, both_types(at), name)
    }

    pub fn pat_literal(&mut self, at: &Site, form: &Form) -> Checked<Judgement> {
        let ty = match form {
            Form::Literal(literal) => self.store.constant(literal.declaration())?,
            Form::Range(..) => self.store.constant(CHAR)?,
            _ => return Err(Fault::WrongTerm),
        };
        at.exactly::<0>().and(self.matches(at, (ty, ty), None))
    }

    pub fn pat_tuple(&mut self, at: &Site) -> Checked<Judgement> {
        let types = |&premise| self.pattern(at.ctx, premise).map(|part| (part.ty, part.also));
        let (tys, alsos): (Vec<Ty>, Vec<Ty>) =
            at.premises.iter().map(types).collect::<Checked<_>>()?;
        let types =
            (self.store.make(Head::Product, &tys)?, self.store.make(Head::Product, &alsos)?);
        self.matches(at, types, None)
    }

    pub fn pat_elements(&mut self, at: &Site, container: DeclId) -> Checked<Judgement> {
        let (ty, also) = both_types(at);
        at.premises.iter().try_for_each(|&element| self.part(at, element, (ty, also)))?;
        let head = Head::Con(container);
        let types = (self.store.make(head, &[ty])?, self.store.make(head, &[also])?);
        self.matches(at, types, None)
    }

    /// Whoever may not build a value may not give it a new type either.
    fn rebuilt_types(&self, at: &Site) -> Checked<(Ty, Ty)> {
        let (ty, also) = both_types(at);
        if ty != also {
            self.buildable(at)?;
        }
        Ok((ty, also))
    }

    pub fn pat_construct(&mut self, at: &Site, member: MemberId) -> Checked<Judgement> {
        let constructor = self.constructor(at, member)?;
        let (ty, also, opened) = match (constructor.component.hidden.len(), &at.types[1..]) {
            (0, [] | [_]) => self.rebuilt_types(at).map(|(ty, also)| (ty, also, Vec::new()))?,
            (hidden, opened) if hidden == opened.len() => {
                (at.types[0], at.types[0], opened.to_vec())
            }
            _ => return Err(Fault::OperandCount),
        };
        let rebuilt = self.component_at(at, constructor.component.name, also)?;
        at.premises.iter().try_for_each(|&part| self.part(at, part, (constructor.ty, rebuilt)))?;
        self.binds(at, (ty, also), None, opened)
    }

    pub fn pat_record(&mut self, at: &Site, members: &[MemberId]) -> Checked<Judgement> {
        let fields = self.fields(at, members, at.premises.len())?;
        let (ty, also) = self.rebuilt_types(at)?;
        for (field, &premise) in fields.iter().zip(at.premises) {
            let rebuilt = self.component_at(at, field.component.name, also)?;
            if field.component.mutable {
                same(rebuilt, field.ty, &mut self.store)?;
            }
            self.part(at, premise, (field.ty, rebuilt))?;
        }
        self.other_fields_agree(at, also, members)?;
        self.matches(at, (ty, also), None)
    }

    pub fn pat_alias(&mut self, at: &Site, name: Name) -> Checked<Judgement> {
        let [inner] = at.exactly()?;
        let inner = self.pattern(at.ctx, inner)?;
        self.matches(at, (inner.ty, inner.also), Some(name))
    }

    pub fn pat_or(&mut self, at: &Site) -> Checked<Judgement> {
        let (first, rest) = at.first_and_rest()?;
        let mut whole = Pattern { term: at.term, ..self.pattern(at.ctx, first)?.clone() };
        let size = whole.binds.len() + whole.opened.len();
        self.store.spend(size.saturating_mul(at.premises.len()))?;
        for &premise in rest {
            let other = self.pattern(at.ctx, premise)?.clone();
            same(other.ty, whole.ty, &mut self.store)?;
            let mut binds = other.binds.iter().zip(&whole.binds);
            let agree = binds.all(|(one, other)| {
                one.0 == other.0 && same(one.1, other.1, &mut self.store).is_ok()
            });
            require(
                agree && (other.binds.len(), &other.opened) == (whole.binds.len(), &whole.opened),
                Fault::AlternativesDiffer,
            )?;
            whole.also = if other.also == whole.also { whole.also } else { whole.ty };
            whole.catches |= other.catches;
        }
        Ok(Judgement::Pattern(whole.into()))
    }

    pub fn pat_annotate(&mut self, at: &Site, written: TypeId) -> Checked<Judgement> {
        let ([inner], ty) = (at.exactly()?, self.annotation(at, written)?);
        self.part(at, inner, (ty, ty))?;
        self.matches(at, (ty, self.pattern(at.ctx, inner)?.also), None)
    }

    pub fn pat_exception(&mut self, at: &Site) -> Checked<Judgement> {
        let ([inner], exn) = (at.exactly()?, self.store.constant(EXN)?);
        self.part(at, inner, (exn, exn))?;
        self.matches(at, both_types(at), None)
    }
}
