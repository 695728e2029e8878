//! What the line of one step or one comparison says.

use super::{Reader, Shown, TYPE_WIDTH};
use crate::show::{Context, Line};
use typecert_certs::coercion::{self, Conversion};
use typecert_kernel::{
    Comparison, ContextId, Form, Head, Judgement, Name, Origin, Program, Rule, StepId, TermId,
    Theorem, Ty,
};
use typecert_syntax::print::Types;

/// How much of a term with parts a line shows. The lines of its premises show the rest.
pub(super) const TERM_WIDTH: usize = 60;
/// How many new type variables of a context are listed.
const MAX_VARIABLES: usize = 60;

impl<'a> Reader<'a> {
    pub(super) fn comparison_line(
        &mut self,
        index: u32,
        depth: usize,
        types: &mut Types<Program>,
    ) -> Line {
        let comparison = &self.comparisons.all[index as usize];
        let rule = match self.comparisons.conversion(index) {
            _ if !comparison.holds => refutation_rule(comparison),
            Conversion::Identity => "Same",
            Conversion::Abort => "Bottom",
            Conversion::Discard => "Top",
            Conversion::Atom => "Atoms",
            Conversion::Parts => "Parts",
        };
        Line {
            depth,
            step: None,
            term: None,
            rule,
            conclusion: coercion::line(types, comparison),
            subject_length: 0,
            context: None,
            extends: false,
            is_cut: false,
            defines: Vec::new(),
        }
    }

    /// Also records that the step is shown, and the context that it makes, if any. `holder` goes
    /// before the name of each value that it defines.
    pub(super) fn step_line(
        &mut self,
        id: StepId,
        depth: usize,
        holder: &str,
        types: &mut Types<'a, Theorem>,
    ) -> Line {
        let step = self.step(id);
        let judgement = &self.theorem.judgements()[id.index()];
        let context = self.context_of(id);
        let subject = self.subject(judgement);
        let predicate = self.predicate(id, judgement, holder, types);

        // A step that adds nothing to its context passes that context on.
        let mut passed_on = context;
        let makes_context = matches!(judgement, Judgement::Context(_)) && step.rule != Rule::Fits;
        if makes_context && !predicate.is_empty() {
            passed_on = Some(self.contexts.len());
            self.contexts.push(Context { parent: context, additions: predicate.clone() });
        }
        self.shown[id.index()] = Shown::Yes { context: passed_on };

        Line {
            depth,
            step: Some(id),
            term: step.term,
            rule: step.rule.name(),
            subject_length: subject.len(),
            conclusion: subject + &predicate,
            context,
            extends: matches!(step.rule, Rule::Fresh | Rule::Names | Rule::Bind | Rule::Enter),
            is_cut: false,
            defines: Vec::new(),
        }
    }

    /// The term that a judgement is about, or nothing.
    fn subject(&self, judgement: &Judgement) -> String {
        let term: TermId = match judgement {
            Judgement::Typing(typing) => typing.term,
            Judgement::Pattern(pattern) => pattern.term,
            Judgement::Case(case) => case.term,
            Judgement::Module(typing) => return self.module_expression(typing.term, 0),
            Judgement::Instance(_) | Judgement::Context(_) => return String::new(),
        };
        let is_leaf = self.names.program.term(term).parts.is_empty();
        self.names.brief_term(term, if is_leaf { TYPE_WIDTH } else { TERM_WIDTH })
    }

    /// What a judgement says after its subject.
    fn predicate(
        &self,
        id: StepId,
        judgement: &Judgement,
        holder: &str,
        types: &mut Types<'a, Theorem>,
    ) -> String {
        let mut brief = |ty: Ty| types.brief(ty, TYPE_WIDTH);
        match judgement {
            Judgement::Typing(typing) => format!(" : {}", brief(typing.ty)),
            Judgement::Pattern(pattern) if pattern.rebuilt == pattern.ty => {
                format!(" : {}", brief(pattern.ty))
            }
            Judgement::Pattern(pattern) => {
                format!(" : {}, and also {}", brief(pattern.ty), brief(pattern.rebuilt))
            }
            Judgement::Case(case) => format!(" : {} => {}", brief(case.from), brief(case.to)),
            Judgement::Instance(instance) => {
                format!("{} <= {}", brief(instance.left), brief(instance.right))
            }
            Judgement::Module(typing) => format!(" : {}", self.meaning(typing)),
            Judgement::Context(context) => match self.theorem.context(*context).origin {
                Origin::Enter(owner) => self.entered(owner),
                Origin::Module { module, .. } => self.bound_module(module),
                Origin::Fits(item) => match self.names.program.term(item).form {
                    Form::Fits(fit) => self.demand(fit),
                    _ => String::new(),
                },
                _ => self.additions(id, *context, holder, types),
            },
        }
    }

    /// What a context adds to its parent. A variable that the source names is shown by that name.
    fn additions(
        &self,
        id: StepId,
        context: ContextId,
        holder: &str,
        types: &mut Types<'a, Theorem>,
    ) -> String {
        let context = self.theorem.context(context);
        let levels = self.theorem.context(context.parent).depth..context.depth;
        for &(name, meaning) in self.source_names.get(&id).into_iter().flatten().rev() {
            if let head @ Head::Var(level) = self.theorem.ty(meaning).head
                && levels.contains(&level)
            {
                types.rename(head, self.names.text(name));
            }
        }

        let mut added: Vec<String> = Vec::new();
        for level in levels.clone().take(MAX_VARIABLES) {
            added.push(types.variable(Head::Var(level)).into());
        }
        if levels.len() > MAX_VARIABLES {
            added.push("...".into());
        }

        let mut entries = context.entries.to_vec();
        entries.sort_by_key(|&(name, _)| self.names.text(name));
        for (name, ty) in entries {
            let ty = types.brief(ty, TYPE_WIDTH);
            if let Some(entry) = self.entry(name, &ty) {
                added.push([holder, &entry].concat());
            }
        }
        added.join(", ")
    }

    /// `x : int` for a value and `'a = int` for a type variable, but nothing in place of `'a = 'a`.
    fn entry(&self, name: Name, ty: &str) -> Option<String> {
        let text = self.names.text(name);
        if !text.starts_with('\'') {
            return Some(format!("{} : {ty}", self.names.value(name)));
        }
        // A certificate names OCaml's locally abstract `(type a)` as `''a`.
        let variable = text.strip_prefix("''").unwrap_or(text);
        if variable == ty {
            return None;
        }
        // A name may hold any character, so all but its quotes are escaped.
        let escaped = variable.escape_default().to_string().replace("\\'", "'");
        Some(format!("{escaped} = {ty}"))
    }
}

/// The name of the reason for which a comparison fails.
fn refutation_rule(comparison: &Comparison) -> &'static str {
    if !comparison.numbers.is_empty() {
        "TooFewServe"
    } else if !comparison.premises.is_empty() {
        "FailedPart"
    } else {
        "Mismatch"
    }
}
