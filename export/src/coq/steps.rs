//! Each step as a definition: its conclusion is the type, and the use of one rule is the body.

use super::notation::{Premises, bindings_name, bound_by, context_name, step_name, subject_name};
use super::{Writer, declined};
use typecert_kernel::{Form, Judgement, Pattern, Rule, Step, StepId, System};
use typecert_syntax::Result;

/// Between them, these systems have every rule that Coq knows.
const COVERED_SYSTEMS: [System; 4] = [System::Split, System::RankN, System::F, System::SubI16];

/// Whether Coq knows a rule. `Map` is only for isomorphisms, which are proved in another way.
fn is_covered(rule: Rule) -> bool {
    rule != Rule::Map && COVERED_SYSTEMS.iter().any(|&system| rule.is_in(system))
}

/// The name in Coq of a step's rule. Two of the kernel's rules have two cases each there.
fn rule_name(step: Step, form: &Form) -> &'static str {
    match (step.rule, form) {
        (Rule::Generalise, _) if !step.types.is_empty() => "Introduce",
        (Rule::PatLiteral, Form::Range(..)) => "PatRange",
        (rule, _) => rule.name(),
    }
}

impl Writer<'_> {
    /// The definition of a step's proof, and of the context or bindings that it makes.
    pub(super) fn step_definitions(&mut self, id: StepId) -> Result<String> {
        let step = self.step(id);
        if !is_covered(step.rule) {
            return Err(declined(&format!("the rule `{}`", step.rule.name())));
        }
        // A step with no term gets a form that holds nothing.
        let form = step.term.map_or(&Form::Any, |term| self.certificate.program.term(term).form);
        let context = context_name(step.context);
        let term = subject_name(step);
        let mut text = String::new();
        let statement = match self.judgement(id) {
            Judgement::Context(_) => return self.context_definitions(id, form),
            Judgement::Module(_) => return Err(declined("a module")),
            Judgement::Typing(typing) => {
                format!("typing P {context} {term} {}", self.computed(typing.ty))
            }
            Judgement::Case(case) => {
                let from = self.computed(case.from);
                let to = self.computed(case.to);
                format!("case P {context} {term} {from} {to}")
            }
            Judgement::Instance(instance) => {
                let left = self.computed(instance.left);
                let right = self.computed(instance.right);
                format!("instance P {context} {left} {right}")
            }
            Judgement::Pattern(pattern) if pattern.rebuilt != pattern.ty => {
                return Err(declined("a pattern with two types"));
            }
            Judgement::Pattern(pattern) => {
                let bindings = bindings_name(id);
                let bound = self.bindings(step, form, pattern);
                text += &format!("Definition {bindings} : bindings := {bound}.\n");
                let ty = self.computed(pattern.ty);
                let opened = self.all_computed(&pattern.opened);
                format!("pattern P {context} {term} {ty} {bindings} {opened}")
            }
        };
        let proof = self.proof(id, form)?;
        text += &format!("Definition {} : {statement} :=\n  {proof}.\n", step_name(id));
        Ok(text)
    }

    /// What a pattern binds: the variable that it names itself, if any, and those of its parts.
    fn bindings(&mut self, step: Step, form: &Form, pattern: &Pattern) -> String {
        let first = match (form, step.types.last()) {
            (Form::Variable(name) | Form::Unpack(name), Some(&ty)) => {
                format!("({}, {}) :: ", self.name(*name), self.written(ty))
            }
            (Form::Alias(name), _) => {
                format!("({}, {}) :: ", self.name(*name), self.computed(pattern.ty))
            }
            _ => String::new(),
        };
        let parts = match (form, step.premises) {
            // Every side of an or-pattern binds the same variables.
            (Form::Or, [side, ..]) => std::slice::from_ref(side),
            (_, all) => all,
        };
        first + &bound_by(parts)
    }

    /// A step's rule, applied to its context, to what its form holds, and to its other arguments.
    fn proof(&mut self, id: StepId, form: &Form) -> Result<String> {
        let step = self.step(id);
        let mut words = vec![format!("By{} P", rule_name(step, form))];
        if step.rule != Rule::InstArrow {
            words.push(context_name(step.context));
        }
        let takes_any_term =
            matches!(step.rule, Rule::Generalise | Rule::Subsume | Rule::Coerce | Rule::Nonsense);
        if !takes_any_term {
            words.push(self.constructor(form)?.contents);
        }
        words.push(self.arguments(id)?);
        words.retain(|word| !word.is_empty());
        Ok(self.converted(id, format!("({})", words.join(" "))))
    }

    /// A proof of a step's conclusion, at whatever equal type its place needs.
    fn converted(&self, id: StepId, proof: String) -> String {
        if !self.has_equations {
            return proof;
        }
        match self.judgement(id) {
            Judgement::Typing(_) => format!("(typed_as {proof} eq_refl)"),
            Judgement::Pattern(_) => format!("(matched_as {proof} eq_refl)"),
            Judgement::Case(_) => format!("(case_as {proof} eq_refl)"),
            Judgement::Instance(_) | Judgement::Context(_) | Judgement::Module(_) => proof,
        }
    }

    /// An earlier step as a premise, at whatever equal type the rule needs.
    pub(super) fn premise(&self, id: StepId) -> String {
        self.converted(id, step_name(id))
    }

    /// Several such premises as one proof.
    pub(super) fn premises(&self, kind: Premises, steps: &[StepId]) -> String {
        kind.chain(steps.iter().map(|&id| self.premise(id)))
    }
}
