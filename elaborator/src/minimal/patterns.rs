//! The rules for patterns, each at the exact type that fitting has found for it.

use super::Minimal;
use super::constructors::Constructor;
use super::scopes::Variable;
use typecert_kernel::{Form, Head, Rule, StepId, TermId, TypeId, builtin};
use typecert_syntax::{Diagnostic, OwnedType, Result, deeper};

/// A pattern to be typed.
#[derive(Clone, Copy)]
pub(super) struct PatternAt {
    /// Its term.
    pub pattern: TermId,
    /// The type of the values that it is to match.
    pub ty: TypeId,
}

/// Some patterns, typed.
pub(super) struct Matched {
    /// A step for each.
    pub steps: Vec<StepId>,
    /// All that they bind, sorted by name.
    pub variables: Vec<Variable>,
}

/// How a rule applies to a pattern, before the pattern's parts are typed.
struct Plan {
    rule: Rule,
    /// The type at which each part is to match.
    part_types: Vec<TypeId>,
    /// The types that the rule asks its step to state.
    stated: Vec<TypeId>,
}

impl Minimal<'_> {
    /// Types patterns that bind their variables together, so no name may come twice.
    pub(super) fn patterns(&mut self, patterns: &[PatternAt]) -> Result<Matched> {
        let mut steps = Vec::with_capacity(patterns.len());
        let mut variables = Vec::new();
        for &PatternAt { pattern, ty } in patterns {
            steps.push(self.pattern(pattern, ty, &mut variables)?);
        }
        variables.sort_unstable();
        if let Some(twins) = variables.windows(2).find(|pair| pair[0].name == pair[1].name) {
            let message = format!("`{}` is bound twice", self.tables.text(twins[0].name));
            return Err(self.fault(patterns[0].pattern, message));
        }
        Ok(Matched { steps, variables })
    }

    /// Types one pattern, and adds what it binds to `variables`.
    fn pattern(
        &mut self,
        pattern: TermId,
        ty: TypeId,
        variables: &mut Vec<Variable>,
    ) -> Result<StepId> {
        let node = self.open(ty);
        match *self.form(pattern) {
            Form::Or => return self.or_pattern(pattern, ty, variables),
            Form::Variable(name) | Form::Alias(name) => variables.push(Variable { name, ty }),
            _ => {}
        }
        let Plan { rule, part_types, stated } = self.plan(pattern, ty, &node)?;
        let mut premises = Vec::with_capacity(part_types.len());
        for (&part, part_type) in self.parts(pattern).iter().zip(part_types) {
            premises.push(deeper(|| self.pattern(part, part_type, variables))?);
        }
        Ok(self.steps.add(rule, Some(pattern), premises, stated))
    }

    /// The rule by which a pattern matches at `ty`, which unfolds to `node`.
    fn plan(&mut self, pattern: TermId, ty: TypeId, node: &OwnedType) -> Result<Plan> {
        let width = self.parts(pattern).len();
        let plan = |rule, part_types, stated| Ok(Plan { rule, part_types, stated });
        match (self.form(pattern), node.head) {
            (Form::Any, _) => plan(Rule::PatAny, vec![], vec![ty]),
            (Form::Variable(_), _) => plan(Rule::PatVariable, vec![], vec![ty]),
            (Form::Alias(_), _) => plan(Rule::PatAlias, vec![ty], vec![]),
            (&Form::Annotate(written), _) => {
                self.refuse_holes(pattern, written)?;
                if !self.is_equivalent(written, ty)? {
                    return Err(self.misfit(pattern, ty));
                }
                plan(Rule::PatAnnotate, vec![written], vec![])
            }
            (Form::Literal(literal), Head::Con(id)) if id == literal.declaration() => {
                plan(Rule::PatLiteral, vec![], vec![])
            }
            (Form::Range(..), Head::Con(builtin::CHAR)) => plan(Rule::PatLiteral, vec![], vec![]),
            (Form::Tuple, Head::Product) if node.args.len() == width => {
                plan(Rule::PatTuple, node.args.to_vec(), vec![])
            }
            (Form::List, Head::Con(builtin::LIST)) => {
                let element = node.args[0];
                plan(Rule::PatList, vec![element; width], vec![element])
            }
            (&Form::Tag(name), Head::Variant) => {
                let contents = self.field(node, name).ok_or_else(|| self.misfit(pattern, ty))?;
                plan(Rule::PatTag, vec![contents], vec![ty])
            }
            (Form::Construct(_), _) => self.plan_constructor(pattern, ty, node),
            _ => Err(self.misfit(pattern, ty)),
        }
    }

    fn plan_constructor(&mut self, pattern: TermId, ty: TypeId, node: &OwnedType) -> Result<Plan> {
        let Constructor { owner, parameter } = self.constructor(pattern)?;
        if node.head != Head::Con(owner) {
            return Err(self.misfit(pattern, ty));
        }
        let part_types = match parameter {
            Some(parameter) => vec![self.tables.substitute(parameter, &node.args)],
            None => Vec::new(),
        };
        let unfolded = self.tables.ty(node.head, &node.args);
        Ok(Plan { rule: Rule::PatConstruct, part_types, stated: vec![unfolded] })
    }

    /// `p | q`. The types of the variables are compared with their abbreviations expanded.
    fn or_pattern(
        &mut self,
        pattern: TermId,
        ty: TypeId,
        variables: &mut Vec<Variable>,
    ) -> Result<StepId> {
        let mut premises = Vec::new();
        let mut common: Option<Vec<Variable>> = None;
        for &side in self.parts(pattern) {
            let mut matched = deeper(|| self.patterns(&[PatternAt { pattern: side, ty }]))?;
            for variable in &mut matched.variables {
                variable.ty = self.tables.expanded(variable.ty);
            }
            if common.as_ref().is_some_and(|common| *common != matched.variables) {
                let message = "the sides of this `|` must bind the same names at the same types";
                return Err(self.fault(pattern, message));
            }
            common = Some(matched.variables);
            premises.extend(matched.steps);
        }
        variables.extend(common.unwrap_or_default());
        Ok(self.steps.add(Rule::PatOr, Some(pattern), premises, []))
    }

    fn misfit(&self, pattern: TermId, ty: TypeId) -> Diagnostic {
        let message = format!("this pattern does not match values of type `{}`", self.text(ty));
        self.fault(pattern, message)
    }
}
