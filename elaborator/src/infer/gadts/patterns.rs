//! The patterns of GADTs' constructors.
//!
//! The kernel has a new variable for each type that a constructor hides. Inference has an unknown,
//! which the indices may solve and which otherwise becomes that variable. A cast joins the two.

use crate::graph::{Args, GraphType, Shape};
use crate::infer::Inference;
use crate::infer::context::BoundName;
use crate::infer::errors::Subject;
use crate::infer::ml::{Declared, TypedPattern, Within};
use rustc_hash::FxHashSet;
use typecert_kernel::{DeclId, Form, Head, Name, Rule, StepId, TermId, TypeId};
use typecert_syntax::Result;
use typecert_syntax::injectivity::follows_from_constraints;

impl Inference<'_> {
    /// Whether a pattern has a constructor that is named as some GADT's is, or handles an effect.
    pub(in crate::infer) fn may_have_indices(&self, pattern: TermId) -> bool {
        let members = &self.graph.tables.program.members;
        let is_generalised = |form: &Form| matches!(form, Form::Construct(member) if self.gadts.constructors.contains(&members[member.index()].name));
        matches!(self.form(pattern), Form::Effect)
            || (!self.gadts.constructors.is_empty() && self.contains(pattern, is_generalised))
    }

    /// As `pattern`, for one that is no part of another.
    pub(in crate::infer) fn whole_pattern(
        &mut self,
        term: TermId,
        ty: GraphType,
        bound: &mut Vec<BoundName>,
    ) -> Result<StepId> {
        self.gadts.outside_count = self.graph.equality_count();
        self.graph.set_in_pattern(true);
        let step = self.pattern(term, ty, bound)?;
        self.graph.set_in_pattern(false);
        Ok(step)
    }

    /// Whether a part of a pattern may rely on what the parts before it have shown.
    pub(in crate::infer) fn needs_cast(&self, part: TermId) -> bool {
        self.has_shown_equalities() && !matches!(self.form(part), Form::Variable(_) | Form::Any)
    }

    /// Whether the pattern that is being typed has shown any equality so far.
    pub(in crate::infer) fn has_shown_equalities(&self) -> bool {
        self.graph.equality_count() > self.gadts.outside_count
    }

    /// Respells the type that a part matches, and any at which it is rebuilt.
    pub(in crate::infer) fn cast_pattern(
        &mut self,
        part: TermId,
        step: StepId,
        ty: GraphType,
        rebuilt: Option<GraphType>,
    ) -> StepId {
        let types: Args = [ty].into_iter().chain(rebuilt).collect();
        self.step(Rule::PatCast, part, [step], &types)
    }

    /// `C` or `C p`, where `C` has indices.
    pub(in crate::infer) fn indexed_pattern(
        &mut self,
        term: TermId,
        mut declared: Declared,
        position: usize,
        within: &mut Within,
    ) -> Result<TypedPattern> {
        let names = self.component(declared.owner, position).hidden.clone();
        let parameter_count = declared.args.len();
        let hidden = self.graph.unknowns(names.len());
        declared.args.extend_from_slice(&hidden);
        if !self.may_open_types() {
            let step = self.known_pattern(term, &declared, position, &hidden, within.bound)?;
            return Ok(TypedPattern { step, rebuilt: declared.ty });
        }
        self.learn_indices(term, &declared, position)?;
        let argument = self.component_type(&declared, position);
        declared.args.truncate(parameter_count);
        self.gadts.existentials.clear();
        for (name, unknown) in names.into_iter().zip(hidden) {
            let opened = self.existential(term, name, unknown)?;
            declared.args.push(opened);
        }
        let rebuilt = self.rebuilt_at_indices(term, declared.owner, position, within)?;
        let rebuilt_argument =
            rebuilt.as_ref().map(|rebuilt| self.component_type(rebuilt, position));
        let mut premises = self.argument_pattern(term, argument, rebuilt_argument, within.bound)?;
        if let ([premise], true) = (&mut premises[..], declared.args.len() > parameter_count) {
            let as_declared = self.component_type(&declared, position);
            *premise =
                self.cast_pattern(self.parts(term)[0], *premise, as_declared, rebuilt_argument);
        }
        let mut types = self.step_types(&declared);
        types.extend(rebuilt.iter().flat_map(|rebuilt| self.step_types(rebuilt)));
        let step = self.step(Rule::PatConstruct, term, premises, &types);
        Ok(TypedPattern { step, rebuilt: rebuilt.unwrap_or(declared).ty })
    }

    /// The most general type that a constructor builds, if an alias needs it. As in OCaml, one with an
    /// existential type keeps the type that it matches.
    fn rebuilt_at_indices(
        &mut self,
        term: TermId,
        owner: DeclId,
        position: usize,
        within: &Within,
    ) -> Result<Option<Declared>> {
        let Some(mut rebuilt) = self.rebuilt_instance(owner, within) else { return Ok(None) };
        let hidden = self.graph.unknowns(self.component(owner, position).hidden.len());
        rebuilt.args.extend_from_slice(&hidden);
        let indices = self.indices(&rebuilt, position);
        let mentioned = self.graph.unknowns_in(&indices);
        let is_named =
            self.parts(term).iter().any(|&part| matches!(self.form(part), Form::Naming(..)));
        if is_named || !hidden.iter().all(|unknown| mentioned.contains(unknown)) {
            return Ok(None);
        }
        self.require_indices(Subject::Pattern(term), &rebuilt, position)?;
        Ok(Some(rebuilt))
    }

    fn argument_pattern(
        &mut self,
        term: TermId,
        argument: GraphType,
        rebuilt: Option<GraphType>,
        bound: &mut Vec<BoundName>,
    ) -> Result<Vec<StepId>> {
        if self.is_inline(argument) {
            self.require_unannotated(self.parts(term))?;
        }
        self.all_subpatterns(term, argument, rebuilt, bound)
    }

    fn learn_indices(&mut self, term: TermId, declared: &Declared, position: usize) -> Result<()> {
        let indices = self.indices(declared, position);
        for (parameter, (&index, &argument)) in indices.iter().zip(&declared.args).enumerate() {
            if !follows_from_constraints(&self.graph.tables.program, declared.owner, parameter) {
                continue;
            }
            if let Err(clash) = self.graph.learn(index, argument) {
                let built = self.graph.named(declared.owner, &indices);
                return Err(self.mismatch(Subject::Pattern(term), built, declared.ty, clash));
            }
        }
        Ok(())
    }

    /// The kernel's variable for a hidden type. The unknown becomes that, unless the matched type has
    /// solved it or shares it.
    fn existential(&mut self, term: TermId, name: Name, unknown: GraphType) -> Result<GraphType> {
        // Like the `a` of `(type a)`, it has two quotes.
        let text = format!("''{}", self.graph.tables.text(name).trim_start_matches('\''));
        let name = self.graph.tables.name(&text);
        let opened = self.opened_type(term, name)?;
        let found = self.graph.find(unknown);
        if self.graph.shape(found) == Shape::Unknown
            && self.graph.level_of(found) == self.graph.level
        {
            self.graph.respell(found, opened);
            self.gadts.existentials.push(opened);
        }
        Ok(opened)
    }

    /// The pattern of a definition, which has no scope for new types or for equalities.
    fn known_pattern(
        &mut self,
        term: TermId,
        declared: &Declared,
        position: usize,
        hidden: &[GraphType],
        bound: &mut Vec<BoundName>,
    ) -> Result<StepId> {
        let indices = self.indices(declared, position);
        let determined = self.determined_by(&indices);
        if !hidden.iter().all(|unknown| determined.contains(unknown)) {
            let error = self.fault(
                term,
                "this constructor has an existential type, which a definition cannot open",
            );
            return Err(error.note("`match`, or a local `let` of one pattern, can"));
        }
        self.require_indices(Subject::Pattern(term), declared, position)?;
        let argument = self.component_type(declared, position);
        self.gadts.existentials.clear();
        let premises = self.argument_pattern(term, argument, None, bound)?;
        let types = self.step_types(declared);
        Ok(self.step(Rule::PatKnown, term, premises, &types))
    }

    /// The parts of some types that have only injective constructors above them.
    fn determined_by(&mut self, types: &[GraphType]) -> FxHashSet<GraphType> {
        let mut determined = FxHashSet::default();
        let mut pending = types.to_vec();
        while let Some(ty) = pending.pop() {
            let expanded = self.graph.expanded(ty);
            let (true, Some(head)) = (determined.insert(expanded.ty), expanded.head) else {
                continue;
            };
            let skipped = usize::from(matches!(head, Head::Row(kind) if kind.has_variable()));
            let args = self.graph.args(expanded.ty).into_iter().enumerate().skip(skipped);
            pending.extend(
                args.filter(|&(position, _)| self.graph.is_injective(head, position))
                    .map(|(_, arg)| arg),
            );
        }
        determined
    }

    /// `(type a b) (p : t)`, where each name must be for one of the constructor's existential types.
    pub(in crate::infer) fn naming_pattern(
        &mut self,
        term: TermId,
        names: &[Name],
        written: TypeId,
        ty: GraphType,
        bound: &mut Vec<BoundName>,
    ) -> Result<StepId> {
        let mut holes: Args = self.graph.unknowns(names.len());
        let annotated = self.checked_annotation(Subject::Pattern(term), written, &mut holes)?;
        self.agree(Subject::Pattern(term), annotated, ty)?;
        for (&name, &hole) in names.iter().zip(&holes) {
            let meaning = self.graph.find(hole);
            let Some(position) =
                self.gadts.existentials.iter().position(|&opened| opened == meaning)
            else {
                let name = self.graph.tables.text(name).trim_start_matches('\'');
                return Err(self.fault(
                    term,
                    format!(
                        "`{name}` is not a new name for one of the constructor's existential types"
                    ),
                ));
            };
            self.gadts.existentials.remove(position);
            self.graph.given_names.insert(meaning, name);
            bound.push(BoundName { name, ty: meaning, term });
        }
        let premises = self.all_subpatterns(term, annotated, None, bound)?;
        Ok(self.step(Rule::PatNaming, term, premises, &holes))
    }
}
