//! Patterns, each typed against the value that it matches.
//!
//! Under `as`, a pattern also gets a *rebuilt* type: the most general one at which the value that
//! it matches could be built again. That is the type that OCaml gives the alias. In `None as x`,
//! say, `x` is any option at all, whatever option was matched.

mod declared;
mod or;

use crate::graph::{Args, GraphType};
use crate::infer::Inference;
use crate::infer::context::BoundName;
use crate::infer::errors::Subject;
use crate::infer::typing::Typed;
use smallvec::SmallVec;
use typecert_kernel::{DeclId, Form, Head, Name, Rule, StepId, TermId, TypeId, builtin};
use typecert_syntax::{Result, deeper};

/// What the typing of one pattern passes down to its parts.
pub(in crate::infer) struct Within<'a> {
    /// The names bound so far.
    pub bound: &'a mut Vec<BoundName>,
    /// An alias around the pattern needs its rebuilt type.
    pub rebuilds: bool,
}

/// A pattern that has been given a type.
pub(in crate::infer) struct TypedPattern {
    pub step: StepId,
    /// Its rebuilt type, or the type that it matches if no alias needs another.
    pub rebuilt: GraphType,
}

impl Inference<'_> {
    /// Types a pattern against a value of type `ty`, and adds its names to `bound`.
    pub(in crate::infer) fn pattern(
        &mut self,
        term: TermId,
        ty: GraphType,
        bound: &mut Vec<BoundName>,
    ) -> Result<StepId> {
        let typed = self.subpattern(term, ty, &mut Within { bound, rebuilds: false })?;
        Ok(typed.step)
    }

    /// Whether a pattern or any part of it has a form that is `wanted`.
    pub(in crate::infer) fn contains(
        &self,
        pattern: TermId,
        wanted: impl Fn(&Form) -> bool + Copy,
    ) -> bool {
        wanted(self.form(pattern))
            || self.parts(pattern).iter().any(|&part| deeper(|| self.contains(part, wanted)))
    }

    /// Refuses a name that is bound twice, at its second place.
    pub(super) fn require_distinct(&self, bound: &[BoundName]) -> Result<()> {
        let mut sorted = SmallVec::<[BoundName; 8]>::from_slice(bound);
        sorted.sort_unstable_by_key(|variable| (variable.name, variable.term));
        for [earlier, later] in sorted.array_windows() {
            if earlier.name == later.name {
                let name = self.graph.tables.text(later.name);
                return Err(self.fault(later.term, format!("`{name}` is bound twice")));
            }
        }
        Ok(())
    }

    pub(in crate::infer) fn subpattern(
        &mut self,
        term: TermId,
        ty: GraphType,
        within: &mut Within,
    ) -> Result<TypedPattern> {
        self.within_budget_at(term)?;
        if !self.needs_cast(term) {
            return deeper(|| self.pattern_by_form(term, ty, within));
        }
        let inner = deeper(|| self.pattern_by_form(term, ty, within))?;
        let rebuilt = within.rebuilds.then_some(inner.rebuilt);
        Ok(TypedPattern {
            step: self.cast_pattern(term, inner.step, ty, rebuilt),
            rebuilt: rebuilt.unwrap_or(ty),
        })
    }

    /// Types a part of a pattern. If the whole is being rebuilt, the part's rebuilt type must be
    /// `rebuilt`.
    fn subpattern_rebuilt_as(
        &mut self,
        term: TermId,
        ty: GraphType,
        rebuilt: Option<GraphType>,
        bound: &mut Vec<BoundName>,
    ) -> Result<StepId> {
        let typed =
            self.subpattern(term, ty, &mut Within { bound, rebuilds: rebuilt.is_some() })?;
        if let Some(rebuilt) = rebuilt {
            self.agree(Subject::Pattern(term), typed.rebuilt, rebuilt)?;
            if self.has_shown_equalities() {
                return Ok(self.cast_pattern(term, typed.step, ty, Some(rebuilt)));
            }
        }
        Ok(typed.step)
    }

    /// As `subpattern_rebuilt_as`, for all the parts of `term` at one type.
    pub(in crate::infer) fn all_subpatterns(
        &mut self,
        term: TermId,
        ty: GraphType,
        rebuilt: Option<GraphType>,
        bound: &mut Vec<BoundName>,
    ) -> Result<Vec<StepId>> {
        let mut steps = Vec::with_capacity(self.parts(term).len());
        for &part in self.parts(term) {
            steps.push(self.subpattern_rebuilt_as(part, ty, rebuilt, bound)?);
        }
        Ok(steps)
    }

    fn pattern_by_form(
        &mut self,
        term: TermId,
        ty: GraphType,
        within: &mut Within,
    ) -> Result<TypedPattern> {
        let step = match self.form(term) {
            // These may be rebuilt at a more general type than they match.
            &Form::Annotate(written) => return self.annotated_pattern(term, written, ty, within),
            &Form::Alias(name) => return self.alias_pattern(term, name, ty, within),
            Form::Tuple => return self.tuple_pattern(term, ty, within),
            Form::LabelledTuple { labels, is_partial } => {
                return self.labelled_tuple_pattern(term, labels, *is_partial, ty, within);
            }
            Form::List => return self.list_pattern(term, ty, within),
            &Form::Construct(member) => return self.constructor_pattern(term, member, ty, within),
            Form::Record(fields) => return self.record_pattern(term, fields, ty, within),
            Form::Or => return self.or_pattern(term, ty, within),
            &Form::Tag(name) => return self.tag_pattern(term, name, ty, within),

            // These are rebuilt at the type that they match.
            Form::Any => self.step(Rule::PatAny, term, [], &[ty]),
            &Form::Variable(name) => {
                within.bound.push(BoundName { name, ty, term });
                self.step(Rule::PatVariable, term, [], &[ty])
            }
            Form::Literal(literal) => self.literal_pattern(term, literal.declaration(), ty)?,
            Form::Range(..) => self.literal_pattern(term, builtin::CHAR, ty)?,
            Form::Array if let Some(element) = self.element_of_other_array(ty) => {
                let premises = self.all_subpatterns(term, element, None, within.bound)?;
                self.step(Rule::PatOtherArray, term, premises, &[ty])
            }
            Form::Effect => self.effect_pattern(term, within.bound)?,
            Form::Array => {
                self.container_pattern(Rule::PatArray, builtin::ARRAY, term, ty, within)?
            }
            Form::Lazy => self.container_pattern(Rule::PatLazy, builtin::LAZY, term, ty, within)?,
            Form::Exception => self.exception_pattern(term, ty, within.bound)?,
            Form::Naming(names, written) => {
                self.naming_pattern(term, names, *written, ty, within.bound)?
            }
            &Form::Unpack(name) => self.unpack(term, name, ty, within.bound)?,
            _ => unreachable!("the parser puts only patterns here"),
        };
        Ok(TypedPattern { step, rebuilt: ty })
    }

    fn literal_pattern(&mut self, term: TermId, constant: DeclId, ty: GraphType) -> Result<StepId> {
        let found = self.graph.constant(constant);
        self.agree(Subject::Pattern(term), found, ty)?;
        Ok(self.step(Rule::PatLiteral, term, [], &[]))
    }

    /// `[| p1; ...; pn |]` or `lazy p`.
    fn container_pattern(
        &mut self,
        rule: Rule,
        container: DeclId,
        term: TermId,
        ty: GraphType,
        within: &mut Within,
    ) -> Result<StepId> {
        let element = self.element_type(Subject::Pattern(term), container, ty)?;
        let premises = self.all_subpatterns(term, element, None, within.bound)?;
        Ok(self.step(rule, term, premises, &[element]))
    }

    /// `(p : t)`.
    fn annotated_pattern(
        &mut self,
        term: TermId,
        written: TypeId,
        ty: GraphType,
        within: &mut Within,
    ) -> Result<TypedPattern> {
        let mut holes = Args::new();
        let annotated = self.checked_annotation(Subject::Pattern(term), written, &mut holes)?;
        if self.is_row_of_pattern(annotated) {
            self.agree_as_tags(term, annotated, ty)?;
        } else {
            self.agree(Subject::Pattern(term), annotated, ty)?;
        }
        // The rebuilt type has the same annotation, with holes of its own.
        let rebuilt = if within.rebuilds { Some(self.annotated_type(written)) } else { None };
        let inner =
            self.subpattern_rebuilt_as(self.parts(term)[0], annotated, rebuilt, within.bound)?;
        let whole = self.conclude_unless_erased(
            Rule::PatAnnotate,
            term,
            Typed::nonexpansive(inner),
            &holes,
        );
        Ok(TypedPattern { step: whole.step, rebuilt: rebuilt.unwrap_or(annotated) })
    }

    /// `p as x`.
    fn alias_pattern(
        &mut self,
        term: TermId,
        name: Name,
        ty: GraphType,
        within: &mut Within,
    ) -> Result<TypedPattern> {
        let rebuilds = self.system.has_polymorphic_patterns();
        let mut under_alias = Within { bound: within.bound, rebuilds };
        let inner = self.subpattern(self.parts(term)[0], ty, &mut under_alias)?;
        within.bound.push(BoundName { name, ty: inner.rebuilt, term });
        let step = self.step(Rule::PatAlias, term, [inner.step], &[]);
        let rebuilt = if within.rebuilds { inner.rebuilt } else { ty };
        Ok(TypedPattern { step, rebuilt })
    }

    fn tuple_pattern(
        &mut self,
        term: TermId,
        ty: GraphType,
        within: &mut Within,
    ) -> Result<TypedPattern> {
        let parts = self.parts(term);
        let types = self.demand(Subject::Pattern(term), Head::Product, parts.len(), ty)?;
        let mut premises = Vec::with_capacity(parts.len());
        let mut rebuilt_parts = Args::new();
        for (&part, &part_type) in parts.iter().zip(&types) {
            let typed = self.subpattern(part, part_type, within)?;
            premises.push(typed.step);
            rebuilt_parts.push(typed.rebuilt);
        }
        let rebuilt =
            if within.rebuilds { self.graph.make(Head::Product, &rebuilt_parts) } else { ty };
        let step = self.step(Rule::PatTuple, term, premises, &[]);
        Ok(TypedPattern { step, rebuilt })
    }

    fn list_pattern(
        &mut self,
        term: TermId,
        ty: GraphType,
        within: &mut Within,
    ) -> Result<TypedPattern> {
        let element = self.element_type(Subject::Pattern(term), builtin::LIST, ty)?;
        let rebuilt_element = if within.rebuilds { Some(self.graph.unknown()) } else { None };
        let premises = self.all_subpatterns(term, element, rebuilt_element, within.bound)?;
        let Some(rebuilt_element) = rebuilt_element else {
            let step = self.step(Rule::PatList, term, premises, &[element]);
            return Ok(TypedPattern { step, rebuilt: ty });
        };
        let step = self.step(Rule::PatList, term, premises, &[element, rebuilt_element]);
        let rebuilt = self.graph.named(builtin::LIST, &[rebuilt_element]);
        Ok(TypedPattern { step, rebuilt })
    }
}
