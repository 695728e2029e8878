//! Patterns. Under `as`, each also gets the most general type at which the value that it matches
//! could be rebuilt, which is the type that OCaml gives the alias.

use super::errors::Subject;
use super::members::Instance;
use super::{Inference, Typed};
use crate::graph::{Args, T};
use typecert_kernel::{Form, Head, Kind, MemberId, Name, Rule, StepId, TermId, builtin};
use typecert_syntax::{Diagnostic, Result, deeper};

#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub name: Name,
    pub ty: T,
    pub term: TermId,
}

/// What the typing of one pattern passes down to its parts.
struct Within<'b> {
    bound: &'b mut Vec<Bound>,
    /// An alias around it needs its rebuilt type.
    rebuilds: bool,
}

/// A pattern's step and its rebuilt type.
type Matching = Result<(StepId, T)>;

impl Inference<'_> {
    pub(super) fn contains(&self, pattern: TermId, wanted: fn(&Form) -> bool) -> bool {
        wanted(self.form(pattern))
            || self.parts(pattern).iter().any(|&part| deeper(|| self.contains(part, wanted)))
    }

    pub(super) fn distinct(&self, bound: &[Bound]) -> Result<()> {
        let mut sorted: smallvec::SmallVec<[(Name, TermId); 8]> =
            bound.iter().map(|variable| (variable.name, variable.term)).collect();
        sorted.sort_unstable();
        match sorted.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => Err(self.fault(
                pair[1].1,
                format!("`{}` is bound twice", self.graph.tables.text(pair[1].0)),
            )),
            None => Ok(()),
        }
    }

    pub(super) fn pattern(
        &mut self,
        term: TermId,
        ty: T,
        bound: &mut Vec<Bound>,
    ) -> Result<StepId> {
        Ok(self.part(term, ty, &mut Within { bound, rebuilds: false })?.0)
    }

    fn part(&mut self, term: TermId, ty: T, within: &mut Within) -> Matching {
        self.graph.within_budget().map_err(|error| error.at(self.span(term)))?;
        deeper(|| self.part_here(term, ty, within))
    }

    fn part_here(&mut self, term: TermId, ty: T, within: &mut Within) -> Matching {
        let (subject, parts) = (Subject::Pattern(term), self.parts(term));
        let step = match self.form(term) {
            Form::Any => self.step(Rule::PatAny, term, [], &[ty]),
            &Form::Variable(name) => {
                within.bound.push(Bound { name, ty, term });
                self.step(Rule::PatVariable, term, [], &[ty])
            }
            form @ (Form::Literal(_) | Form::Range(..)) => {
                let found = self.graph.constant(if let Form::Literal(literal) = form {
                    literal.declaration()
                } else {
                    builtin::CHAR
                });
                self.agree(subject, found, ty)?;
                self.step(Rule::PatLiteral, term, [], &[])
            }
            form @ (Form::Array | Form::Lazy) => {
                let (rule, container) = if *form == Form::Lazy {
                    (Rule::PatLazy, builtin::LAZY)
                } else {
                    (Rule::PatArray, builtin::ARRAY)
                };
                let element = self.demand(subject, Head::Con(container), 1, ty)?;
                let premises: Vec<StepId> = parts
                    .iter()
                    .map(|&part| self.pattern(part, element[0], within.bound))
                    .collect::<Result<_>>()?;
                self.step(rule, term, premises, &element)
            }
            &Form::Annotate(written) => {
                let mut holes = Args::new();
                let annotated = self.annotation(written, &mut holes);
                self.agree(subject, annotated, ty)?;
                let also = within.rebuilds.then(|| self.annotation(written, &mut Args::new()));
                let inner = self.part_as(parts[0], annotated, also, within.bound)?;
                let inner = Typed { step: inner, is_value: true };
                return Ok((
                    self.about_types(Rule::PatAnnotate, term, inner, &holes)?.step,
                    also.unwrap_or(annotated),
                ));
            }
            Form::Exception => {
                let exn = self.graph.constant(builtin::EXN);
                let inner = self.pattern(parts[0], exn, within.bound)?;
                self.step(Rule::PatException, term, [inner], &[ty])
            }
            &Form::Alias(name) => {
                let rebuilds = self.system.has_polymorphic_patterns();
                let (inner, also) =
                    self.part(parts[0], ty, &mut Within { bound: within.bound, rebuilds })?;
                within.bound.push(Bound { name, ty: also, term });
                return Ok((
                    self.step(Rule::PatAlias, term, [inner], &[]),
                    if within.rebuilds { also } else { ty },
                ));
            }
            &Form::Unpack(name) => self.unpack(term, name, ty, within.bound)?,
            Form::Tuple => return self.tuple_pattern(term, ty, within),
            Form::List => return self.list_pattern(term, ty, within),
            &Form::Construct(member) => return self.constructor_pattern(term, member, ty, within),
            Form::Record(fields) => return self.record_pattern(term, fields, ty, within),
            Form::Or => return self.or_pattern(term, ty, within),
            _ => unreachable!("the parser puts only patterns here"),
        };
        Ok((step, ty))
    }

    /// A part whose rebuilt type must be `also`, if the whole is being rebuilt.
    fn part_as(
        &mut self,
        term: TermId,
        ty: T,
        also: Option<T>,
        bound: &mut Vec<Bound>,
    ) -> Result<StepId> {
        let (step, rebuilt) =
            self.part(term, ty, &mut Within { bound, rebuilds: also.is_some() })?;
        also.map_or(Ok(()), |also| self.agree(Subject::Pattern(term), rebuilt, also)).map(|()| step)
    }

    fn tuple_pattern(&mut self, term: TermId, ty: T, within: &mut Within) -> Matching {
        let parts = self.parts(term);
        let types = self.demand(Subject::Pattern(term), Head::Product, parts.len(), ty)?;
        let (premises, rebuilt): (Vec<StepId>, Args) = parts
            .iter()
            .zip(types)
            .map(|(&part, ty)| self.part(part, ty, within))
            .collect::<Result<_>>()?;
        let also = if within.rebuilds { self.graph.make(Head::Product, &rebuilt) } else { ty };
        Ok((self.step(Rule::PatTuple, term, premises, &[]), also))
    }

    fn list_pattern(&mut self, term: TermId, ty: T, within: &mut Within) -> Matching {
        let mut types = self.demand(Subject::Pattern(term), Head::Con(builtin::LIST), 1, ty)?;
        let also = within.rebuilds.then(|| self.graph.unknown());
        let premises: Vec<StepId> = self
            .parts(term)
            .iter()
            .map(|&part| self.part_as(part, types[0], also, within.bound))
            .collect::<Result<_>>()?;
        types.extend(also);
        Ok((
            self.step(Rule::PatList, term, premises, &types),
            also.map_or(ty, |element| self.graph.named(builtin::LIST, &[element])),
        ))
    }

    fn second_instance(&mut self, instance: &Instance, within: &Within) -> Option<Instance> {
        (within.rebuilds && !self.graph.tables.declaration(instance.owner).private)
            .then(|| self.instance(instance.owner))
    }

    fn member_step(
        &mut self,
        rule: Rule,
        term: TermId,
        premises: Vec<StepId>,
        instance: &Instance,
        second: Option<Instance>,
    ) -> Matching {
        let types: Args = self
            .operands(instance)
            .into_iter()
            .chain(second.as_ref().map(|second| second.ty))
            .collect();
        Ok((
            self.step(rule, term, premises, &types),
            second.map_or(instance.ty, |second| second.ty),
        ))
    }

    fn constructor_pattern(
        &mut self,
        term: TermId,
        member: MemberId,
        ty: T,
        within: &mut Within,
    ) -> Matching {
        let (mut instance, position) = self.constructor(Subject::Pattern(term), member, ty)?;
        for name in self.component(instance.owner, position).hidden.clone() {
            let hidden = self.opened_type(term, name)?;
            instance.args.push(hidden);
        }
        let second = self.second_instance(&instance, within);
        let (argument, also) = (
            self.component_type(&instance, position),
            second.as_ref().map(|second| self.component_type(second, position)),
        );
        if self.is_inline(argument) {
            self.parts(term).iter().try_for_each(|&part| self.inline_pattern(part))?;
        }
        let premises = self
            .parts(term)
            .iter()
            .map(|&part| self.part_as(part, argument, also, within.bound))
            .collect::<Result<_>>()?;
        self.member_step(Rule::PatConstruct, term, premises, &instance, second)
    }

    fn record_pattern(
        &mut self,
        term: TermId,
        fields: &[MemberId],
        ty: T,
        within: &mut Within,
    ) -> Matching {
        let owner = self.owner(term, fields[0], Kind::Record, ty)?;
        let instance = self.instance_as(Subject::Pattern(term), owner, ty)?;
        let (order, second) =
            (self.field_order(term, &instance, fields)?, self.second_instance(&instance, within));
        let (mut premises, mut rebuilt) = (vec![StepId(0); fields.len()], Vec::new());
        for (position, n) in order {
            let also = second
                .as_ref()
                .filter(|_| !self.component(owner, position).mutable)
                .map(|second| self.component_type(second, position));
            let field = self.component_type(&instance, position);
            self.takes_whole(self.parts(term)[n], field)?;
            premises[n] = self.part_as(self.parts(term)[n], field, also, within.bound)?;
            rebuilt.extend(also.map(|_| position));
        }
        if let Some(second) = &second {
            self.share_fields(Subject::Pattern(term), second, &instance, |position| {
                rebuilt.binary_search(&position).is_ok()
            })?;
        }
        self.member_step(Rule::PatRecord, term, premises, &instance, second)
    }

    fn or_pattern(&mut self, term: TermId, ty: T, within: &mut Within) -> Matching {
        let also = within.rebuilds.then(|| self.graph.unknown());
        let (mut premises, mut first): (Vec<StepId>, Option<Vec<Bound>>) = (Vec::new(), None);
        for &part in self.parts(term) {
            let (mut bound, opened) = (Vec::new(), self.opened_so_far());
            premises.push(self.part_as(part, ty, also, &mut bound)?);
            if self.opened_so_far() != opened {
                return Err(Diagnostic::unsupported(
                    self.span(part),
                    "existential components under `|`",
                ));
            }
            self.distinct(&bound)?;
            bound.sort_by_key(|variable| variable.name);
            let first = first.get_or_insert_with(|| bound.clone());
            for n in 0..first.len().max(bound.len()) {
                match (first.get(n), bound.get(n)) {
                    (Some(left), Some(right)) if left.name == right.name => {
                        self.agree(Subject::Pattern(right.term), right.ty, left.ty)?
                    }
                    (left, right) => {
                        let name = left
                            .into_iter()
                            .chain(right)
                            .map(|variable| variable.name)
                            .min()
                            .unwrap_or(builtin::ALPHA);
                        return Err(self.fault(
                            term,
                            format!(
                                "`{}` must be bound on every side of this `|`",
                                self.graph.tables.text(name)
                            ),
                        ));
                    }
                }
            }
        }
        within.bound.extend(first.into_iter().flatten());
        Ok((self.step(Rule::PatOr, term, premises, &[]), also.unwrap_or(ty)))
    }
}
