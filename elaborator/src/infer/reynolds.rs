//! The rest of Reynolds's base language.

use super::errors::Subject;
use super::{Inference, Typed};
use crate::graph::T;
use rustc_hash::FxHashMap;
use typecert_kernel::{Head, Rule, TermId, builtin};
use typecert_syntax::Result;

/// An `e.k` that was met before the width of its tuple was known.
#[derive(Clone, Copy)]
pub(super) struct Projection {
    term: TermId,
    tuple: T,
    position: usize,
    result: T,
}

impl Inference<'_> {
    pub(super) fn project(&mut self, term: TermId, position: u32, result: T) -> Result<Typed> {
        let (typed, tuple) = self.infer(self.parts(term)[0])?;
        let projection = Projection { term, tuple, position: position as usize, result };
        if !self.resolve(projection)? {
            self.projections.push(projection);
        }
        self.conclude(Rule::Project, term, &[typed], &[], false)
    }

    /// Types a projection if its tuple's type is known.
    fn resolve(
        &mut self,
        Projection { term, tuple, position, result }: Projection,
    ) -> Result<bool> {
        if self.graph.head(tuple).0.is_none() {
            return Ok(false);
        }
        match self
            .graph
            .parts(tuple, Head::Product)
            .and_then(|components| components.get(position - 1).copied())
        {
            Some(component) => self.expect(term, component, result).map(|()| true),
            None => {
                let [tuple] = self.describe([tuple]);
                Err(self.fault(term, format!("the type `{tuple}` has no component {position}")))
            }
        }
    }

    /// Before unknowns above `level` are generalised, a tuple among them gets the least width that
    /// its projections allow, and at least 2. No one type covers every width.
    pub(super) fn settle_projections(&mut self, level: u32) -> Result<()> {
        while !self.projections.is_empty() {
            self.graph.within_budget()?;
            let (mut changed, mut widths) = (false, FxHashMap::default());
            for projection in std::mem::take(&mut self.projections) {
                let (tuple, before) =
                    (self.graph.expand(projection.tuple), self.graph.level_of(projection.result));
                if self.resolve(projection)? {
                    changed = true;
                    continue;
                }
                let tuple_level = self.graph.level_of(tuple);
                self.graph.keep_at(projection.result, tuple_level);
                changed |= self.graph.level_of(projection.result) < before;
                widths
                    .entry(tuple)
                    .and_modify(|width: &mut usize| *width = projection.position.max(*width))
                    .or_insert(projection.position.max(2));
                self.projections.push(projection);
            }
            if !changed {
                let Some(local) = self
                    .projections
                    .iter()
                    .find(|projection| self.graph.level_of(projection.tuple) > level)
                    .copied()
                else {
                    break;
                };
                let width = widths[&self.graph.expand(local.tuple)];
                self.demand(Subject::Expression(local.term), Head::Product, width, local.tuple)?;
            }
        }
        Ok(())
    }

    pub(super) fn inject(
        &mut self,
        term: TermId,
        position: u32,
        width: u32,
        expected: T,
    ) -> Result<Typed> {
        if position > width {
            return Err(self.fault(term, format!("a sum of {width} has no alternative {position}")));
        }
        let alternatives =
            self.demand(Subject::Expression(term), Head::Sum, width as usize, expected)?;
        let value = self.expression(self.parts(term)[0], alternatives[position as usize - 1])?;
        self.conclude(Rule::Inject, term, &[value], &[expected], false)
    }

    pub(super) fn choose(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let (alternatives, result) =
            (self.graph.unknowns(self.parts(term).len()), self.graph.unknown());
        let sum = self.graph.make(Head::Sum, &alternatives);
        let ty = self.graph.arrow(sum, result);
        self.expect(term, ty, expected)?;
        let branches = self.parts(term).iter().zip(alternatives).map(|(&branch, from)| {
            let ty = self.graph.arrow(from, result);
            self.expression(branch, ty)
        });
        let premises: Vec<Typed> = branches.collect::<Result<_>>()?;
        self.conclude(Rule::Choose, term, &premises, &[result], false)
    }

    pub(super) fn switch(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let mut premises = vec![self.at_constant(self.parts(term)[0], builtin::INT)?];
        premises.extend(self.all_at(&self.parts(term)[1..], expected)?);
        self.conclude(Rule::Switch, term, &premises, &[expected], false)
    }

    pub(super) fn fix(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let result = self.graph.unknown();
        let step = self.graph.arrow(result, result);
        let ty = self.graph.arrow(step, result);
        self.expect(term, ty, expected)?;
        self.conclude(Rule::Fix, term, &[], &[result], false)
    }

    pub(super) fn list_choose(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let (element, result) = (self.graph.unknown(), self.graph.unknown());
        let list = self.graph.named(builtin::LIST, &[element]);
        let on_list = self.graph.arrow(list, result);
        let on_cons = self.graph.arrow(element, on_list);
        let given_cons = self.graph.arrow(on_cons, on_list);
        let ty = self.graph.arrow(result, given_cons);
        self.expect(term, ty, expected)?;
        self.conclude(Rule::ListChoose, term, &[], &[element, result], false)
    }
}
