//! Existential types: packing a value, and the types that a pattern opens.
//!
//! Each opened type is a rigid variable in a scope of the pattern's own, so it cannot leave the
//! case.

use crate::graph::{Args, GraphType};
use crate::infer::Inference;
use crate::infer::context::BoundName;
use crate::infer::typing::Expansiveness::Nonexpansive;
use crate::infer::typing::Typed;
use typecert_kernel::{Head, Name, Rule, StepId, TermId, TypeId};
use typecert_syntax::{Diagnostic, Result};

impl Inference<'_> {
    /// Packs a value, so that the type `hidden` is hidden in the existential type `package`.
    pub(in crate::infer) fn pack(
        &mut self,
        term: TermId,
        hidden: TypeId,
        package: TypeId,
        expected: GraphType,
    ) -> Result<Typed> {
        let mut holes = Args::new();
        let hidden = self.annotation(hidden, &mut holes);
        let package = self.annotation(package, &mut holes);
        let contents = self.contents(term, package, hidden)?;
        let value = self.expression(self.parts(term)[0], contents)?;
        self.expect(term, package, expected)?;
        Ok(self.conclude(Rule::Pack, term, &[value], &holes, Nonexpansive))
    }

    /// The pattern that opens a package, and binds `name` to the type that it hides.
    pub(in crate::infer) fn unpack(
        &mut self,
        term: TermId,
        name: Name,
        package: GraphType,
        bound: &mut Vec<BoundName>,
    ) -> Result<StepId> {
        let hidden = self.opened_type(term, name)?;
        let contents = self.contents(term, package, hidden)?;
        let inner = self.pattern(self.parts(term)[0], contents, bound)?;
        bound.push(BoundName { name, ty: hidden, term });
        Ok(self.step(Rule::PatUnpack, term, [inner], &[package, hidden]))
    }

    /// What a package of this type holds, given the type that it hides.
    fn contents(
        &mut self,
        term: TermId,
        package: GraphType,
        hidden: GraphType,
    ) -> Result<GraphType> {
        let expanded = self.graph.expanded(package);
        if let Some(Head::Exists(_)) = expanded.head {
            return Ok(self.graph.open_binder(expanded.ty, hidden));
        }
        let [ty] = self.describe([package]);
        Err(self.fault(term, format!("a package has an existential type, and this is `{ty}`")))
    }

    /// Enters a scope for the types that the next pattern opens, if the system lets it open any.
    pub(in crate::infer) fn begin_opening_types(&mut self, pattern: TermId) {
        let may_open = self.system.quantifies_under(Head::ARROW) || self.may_have_indices(pattern);
        self.system_f.opening = if may_open { Some(self.open_scope()) } else { None };
    }

    /// Lets no more types be opened, and returns the scope that `begin_opening_types` entered.
    pub(in crate::infer) fn end_opening_types(&mut self) -> Option<StepId> {
        self.system_f.opening.take()
    }

    /// Whether the current pattern may open types.
    pub(in crate::infer) fn may_open_types(&self) -> bool {
        self.system_f.opening.is_some()
    }

    /// How many types the current pattern has opened so far.
    pub(in crate::infer) fn opened_type_count(&self) -> u32 {
        self.system_f.opening.map_or(0, |scope| self.steps.variable_count(scope))
    }

    /// A new rigid variable, for a type that a pattern opens.
    pub(in crate::infer) fn opened_type(
        &mut self,
        pattern: TermId,
        name: Name,
    ) -> Result<GraphType> {
        let Some(scope) = self.system_f.opening else {
            let what = "existential components in the pattern of a `let`; use `match`";
            return Err(Diagnostic::unsupported(self.span(pattern), what));
        };
        Ok(self.rigid_variable(scope, name))
    }
}
