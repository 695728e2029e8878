//! Reads from a derivation the type that a match takes apart, and the equalities that hold there.

use super::equalities::{Judge, Learner};
use super::keys::Key;
use super::patterns::{Cell, Patterns};
use super::types::{Ty, Types};
use typecert_kernel::{
    Declaration, Form, Head, Kind, Rule, Step, StepId, System, TermId, TypeId, builtin,
};
use typecert_syntax::{Span, deeper};

/// What types add to the shapes of a program's patterns.
pub(super) struct Typing<'a> {
    pub patterns: Patterns<'a>,
    pub learner: Learner<'a>,
    /// Some type of the program is a GADT or is empty, so a value that patterns describe may not exist.
    pub may_rule_out: bool,
    /// For each step, whether it is a pattern with a GADT's constructor in it, or binds one. It is
    /// empty unless `may_rule_out`.
    has_indices: Vec<bool>,
    /// For each of those steps, the nearest step that binds such a pattern in its context.
    nearest_binding: Vec<Option<StepId>>,
}

fn may_rule_out(declaration: &Declaration) -> bool {
    (declaration.kind == Kind::Variant && declaration.components.is_empty())
        || declaration.components.iter().any(|component| component.indices.is_some())
}

impl<'a> Typing<'a> {
    pub(super) fn new(patterns: Patterns<'a>, span: &dyn Fn(TermId) -> Span) -> Typing<'a> {
        let program = patterns.program;
        let learner = Learner {
            types: Types::new(program),
            judge: Judge::Kernel,
            structures: <_>::default(),
        };
        let may_rule_out =
            program.system == System::Ocaml && program.declarations.iter().any(may_rule_out);
        let mut typing = Typing {
            patterns,
            learner,
            may_rule_out,
            has_indices: Vec::new(),
            nearest_binding: Vec::new(),
        };
        if may_rule_out {
            for step in patterns.steps.iter() {
                typing.note(step, span);
            }
        }
        typing
    }

    fn note(&mut self, step: Step, span: &dyn Fn(TermId) -> Span) {
        if let (Rule::Struct, Some(term)) = (step.rule, step.term)
            && let Form::Struct(module) = *self.patterns.program.term(term).form
        {
            self.learner.structures.insert(module, span(term));
        }
        let is_pattern = step.rule.name().starts_with("Pat") && step.rule != Rule::Path;
        let has_indices = (is_pattern || step.rule == Rule::Bind)
            && step.premises.iter().any(|&part| self.has_indices(part));
        self.has_indices.push(has_indices || self.indices_of(step).is_some());
        let binding = self.binding_of(step);
        self.nearest_binding.push(binding);
    }

    /// Whether a pattern has a GADT's constructor in it.
    pub(super) fn has_indices(&self, pattern: StepId) -> bool {
        self.has_indices.get(pattern.index()) == Some(&true)
    }

    fn binding_of(&self, step: Step) -> Option<StepId> {
        let context = step.context.filter(|_| self.may_rule_out)?;
        if self.has_indices(context) {
            Some(context)
        } else {
            self.nearest_binding[context.index()]
        }
    }

    /// The product of the indices of a pattern's constructor, if it has any.
    fn indices_of(&self, step: Step) -> Option<TypeId> {
        let program = self.patterns.program;
        let (Rule::PatConstruct, &Form::Construct(member)) =
            (step.rule, program.term(step.term?).form)
        else {
            return None;
        };
        let Head::Con(owner) = program.ty(step.types[0]).head else { return None };
        let name = program.members[member.index()].name;
        let position = *self.patterns.positions.get(&(owner, name))?;
        program.declarations[owner.index()].components[position].indices
    }

    /// Puts in force just the equalities of a step's context, as some judge finds them.
    pub(super) fn enter(&mut self, step: Step, judge: Judge) {
        self.learner.judge = judge;
        self.learner.types.equalities.clear();
        let outer = |&binding: &StepId| self.binding_of(self.patterns.steps.at(binding.index()));
        let bindings: Vec<StepId> = std::iter::successors(self.binding_of(step), outer).collect();
        for binding in bindings.into_iter().rev() {
            self.learn_from(binding);
        }
    }

    /// Adds what a pattern shows. An or-pattern shows nothing.
    fn learn_from(&mut self, pattern: StepId) {
        let step = self.patterns.steps.at(pattern.index());
        if !self.has_indices(pattern) || step.rule == Rule::PatOr {
            return;
        }
        if let Some(indices) = self.indices_of(step) {
            let types = &mut self.learner.types;
            let matched = types.of_step(step.types[0]);
            let mut meanings = types.node(matched).args.to_vec();
            meanings.extend(step.types[1..].iter().map(|&hidden| types.of_step(hidden)));
            let indices = types.instance(indices, &meanings);
            self.learner.learn(indices, &meanings);
        }
        for &part in step.premises {
            deeper(|| self.learn_from(part));
        }
    }

    /// The type that a pattern matches.
    pub(super) fn type_of(&mut self, pattern: StepId) -> Ty {
        let step = self.patterns.steps.at(pattern.index());
        let container = match step.rule {
            Rule::PatOr | Rule::PatAlias | Rule::PatAnnotate | Rule::PatNaming => {
                return deeper(|| self.type_of(step.premises[0]));
            }
            Rule::PatTuple => {
                let parts = step.premises.iter().map(|&part| deeper(|| self.type_of(part)));
                let parts: Vec<Ty> = parts.collect();
                return self.learner.types.make(Head::Product, &parts);
            }
            Rule::PatLiteral => {
                let id = match self.patterns.form(Cell { id: pattern, skipped: 0 }) {
                    Form::Literal(literal) => literal.declaration(),
                    _ => builtin::CHAR,
                };
                return self.learner.types.make(Head::Con(id), &[]);
            }
            Rule::PatEffect => return self.learner.types.make(Head::Con(builtin::EXN), &[]),
            Rule::PatList => builtin::LIST,
            Rule::PatArray => builtin::ARRAY,
            Rule::PatLazy => builtin::LAZY,
            _ => return self.learner.types.of_step(step.types[0]),
        };
        let element = self.learner.types.of_step(step.types[0]);
        self.learner.types.make(Head::Con(container), &[element])
    }

    /// The keys of the row that a tag's pattern matches in some case: its tags in the order of the
    /// alphabet, and then one for all others if it is open.
    pub(super) fn tag_keys(&mut self, tag: Cell, case: Step) -> Vec<Key<'a>> {
        let outside = self.learner.types.equalities.len();
        for &pattern in case.premises {
            self.learn_from(pattern);
        }
        let ty = self.type_of(tag.id);
        let types = &mut self.learner.types;
        let ty = types.settled(ty);
        types.equalities.truncate(outside);
        let Some(row) = types.row(ty) else { return vec![Key::OtherTag] };
        let mut tags: Vec<_> =
            row.fields.iter().filter_map(|&tag| Some((types.head(tag).field()?, tag))).collect();
        tags.sort_by_key(|(name, _)| &types.program.names[name.index()]);
        let key =
            |(name, tag)| Key::Tag { name, has_argument: types.argument_of_tag(tag).is_some() };
        let mut keys: Vec<Key> = tags.into_iter().map(key).collect();
        if !row.kind.is_closed() {
            keys.push(if row.is_private { Key::PrivateTag } else { Key::OtherTag });
        }
        keys
    }
}
