//! The projection `e.k`. No one type covers tuples of every width, so a projection waits until the
//! type of its tuple is known, or is about to be generalised.

use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::errors::Subject;
use crate::infer::typing::Expansiveness::Expansive;
use crate::infer::typing::Typed;
use rustc_hash::FxHashMap;
use typecert_kernel::{Head, Rule, TermId};
use typecert_syntax::Result;

/// The width of the narrowest tuple.
const LEAST_WIDTH: usize = 2;

/// What inference has to remember for Reynolds's forms.
#[derive(Default)]
pub(in crate::infer) struct ReynoldsState {
    /// The projections that were met before the width of their tuple was known.
    waiting: Vec<Projection>,
}

/// An `e.k`, with the types of `e` and of the whole.
#[derive(Clone, Copy)]
struct Projection {
    term: TermId,
    tuple: GraphType,
    position: usize,
    result: GraphType,
}

/// What came of trying every waiting projection once.
enum Round {
    /// One was typed or a level was lowered, so another round may do more.
    Progressed,
    /// Nothing changed. This is the least width that each unknown tuple can have.
    Stuck(FxHashMap<GraphType, usize>),
}

impl Inference<'_> {
    /// `e.k`.
    pub(in crate::infer) fn project(
        &mut self,
        term: TermId,
        position: u32,
        result: GraphType,
    ) -> Result<Typed> {
        let tuple = self.infer(self.parts(term)[0])?;
        let projection = Projection { term, tuple: tuple.ty, position: position as usize, result };
        if self.graph.head(tuple.ty).is_some() {
            self.resolve(projection)?;
        } else {
            self.reynolds.waiting.push(projection);
        }
        Ok(self.conclude(Rule::Project, term, &[tuple.typed], &[], Expansive))
    }

    /// Types a projection from a type whose head is known.
    fn resolve(&mut self, projection: Projection) -> Result<()> {
        let Projection { term, tuple, position, result } = projection;
        if let Some(components) = self.graph.args_under(tuple, Head::Product)
            && let Some(&component) = components.get(position - 1)
        {
            return self.expect(term, component, result);
        }
        let [tuple] = self.describe([tuple]);
        Err(self.fault(term, format!("the type `{tuple}` has no component {position}")))
    }

    /// Before unknowns above `level` are generalised, a tuple among them gets the least width that
    /// its projections allow.
    pub(in crate::infer) fn settle_projections(&mut self, level: u32) -> Result<()> {
        while !self.reynolds.waiting.is_empty() {
            self.graph.within_budget()?;
            let Round::Stuck(widths) = self.retry_projections()? else { continue };
            let Some(local) = self.first_projection_above(level) else { break };
            let width = widths[&self.graph.expand(local.tuple)];
            self.demand(Subject::Expression(local.term), Head::Product, width, local.tuple)?;
        }
        Ok(())
    }

    /// Types each waiting projection whose tuple has become known.
    fn retry_projections(&mut self) -> Result<Round> {
        let mut progressed = false;
        let mut widths = FxHashMap::default();
        for projection in std::mem::take(&mut self.reynolds.waiting) {
            let tuple = self.graph.expanded(projection.tuple);
            if tuple.head.is_some() {
                self.resolve(projection)?;
                progressed = true;
                continue;
            }
            // The result is a part of the tuple, and so may not be generalised before the tuple is.
            let result_level = self.graph.level_of(projection.result);
            let tuple_level = self.graph.level_of(tuple.ty);
            self.graph.keep_at(projection.result, tuple_level);
            if self.graph.level_of(projection.result) < result_level {
                progressed = true;
            }
            let width = widths.entry(tuple.ty).or_insert(LEAST_WIDTH);
            *width = projection.position.max(*width);
            self.reynolds.waiting.push(projection);
        }
        Ok(if progressed { Round::Progressed } else { Round::Stuck(widths) })
    }

    /// The first waiting projection whose tuple is an unknown above `level`.
    fn first_projection_above(&mut self, level: u32) -> Option<Projection> {
        let mut waiting = self.reynolds.waiting.iter().copied();
        waiting.find(|projection| self.graph.level_of(projection.tuple) > level)
    }
}
