//! Or-patterns, whose sides must all bind the same names.

use super::{TypedPattern, Within};
use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::context::BoundName;
use crate::infer::errors::Subject;
use typecert_kernel::{Rule, TermId};
use typecert_syntax::{Diagnostic, Result};

impl Inference<'_> {
    /// `p1 | ... | pn`, which binds what its first side binds.
    pub(super) fn or_pattern(
        &mut self,
        term: TermId,
        ty: GraphType,
        within: &mut Within,
    ) -> Result<TypedPattern> {
        let rebuilt = if within.rebuilds { Some(self.graph.unknown()) } else { None };
        let mut premises = Vec::new();
        let mut first_bound: Option<Vec<BoundName>> = None;
        for &side in self.parts(term) {
            let mut bound = Vec::new();
            let opened_before = self.opened_type_count();
            let outside = self.mark();
            premises.push(self.subpattern_rebuilt_as(side, ty, rebuilt, &mut bound)?);
            // What one side shows need not hold of the others.
            self.equalities_since(outside);
            if self.system.is_pure() && self.opened_type_count() != opened_before {
                let what = "existential components under `|`";
                return Err(Diagnostic::unsupported(self.span(side), what));
            }
            self.require_distinct(&bound)?;
            bound.sort_by_key(|variable| variable.name);
            match &first_bound {
                Some(first) => self.require_same_names(term, first, &bound)?,
                None => first_bound = Some(bound),
            }
        }
        within.bound.extend(first_bound.unwrap_or_default());
        let step = self.step(Rule::PatOr, term, premises, &[]);
        Ok(TypedPattern { step, rebuilt: rebuilt.unwrap_or(ty) })
    }

    /// Two sides of an or-pattern must bind the same names at the same types. Both are sorted by
    /// name.
    fn require_same_names(
        &mut self,
        term: TermId,
        first: &[BoundName],
        later: &[BoundName],
    ) -> Result<()> {
        for position in 0..first.len().max(later.len()) {
            let missing = match (first.get(position), later.get(position)) {
                (Some(left), Some(right)) if left.name == right.name => {
                    self.agree(Subject::Pattern(right.term), right.ty, left.ty)?;
                    continue;
                }
                (Some(left), Some(right)) => left.name.min(right.name),
                (Some(only), None) | (None, Some(only)) => only.name,
                (None, None) => break,
            };
            let name = self.graph.tables.text(missing);
            return Err(
                self.fault(term, format!("`{name}` must be bound on every side of this `|`"))
            );
        }
        Ok(())
    }
}
