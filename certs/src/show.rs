//! A derivation as a tree: each conclusion, with its premises indented below it.

use crate::coercion;
use crate::report::Report;
use typecert_kernel::{Claim, Ctx, Head, Judgement, Rule, StepId, TermId, Theorem, Ty};
use typecert_syntax::Result;
use typecert_syntax::print::{Names, Types};

/// How much of a term, and of a type, a line shows. The lines below it show the rest of the term.
const TERM_WIDTH: usize = 60;
const TYPE_WIDTH: usize = 400;
/// Deeper lines give their depth as a number, which keeps the text linear in the derivation.
const MAX_INDENT: usize = 40;

pub struct Line {
    pub depth: usize,
    pub step: StepId,
    pub rule: Rule,
    pub conclusion: String,
}

/// One tree for each definition and for each other claim. A step that makes a context comes just
/// before the first step in that context.
pub fn trees(theorem: &Theorem) -> Vec<Vec<Line>> {
    let certificate = theorem.certificate();
    let names = Names::new(&certificate.program);
    let mut shown = vec![false; certificate.steps.len()];
    let mut roots: Vec<StepId> = Vec::new();
    for claim in &certificate.claims {
        match claim {
            Claim::Program(last) => {
                let first = roots.len();
                roots.extend(std::iter::successors(*last, |step| {
                    certificate.steps[step.index()].context
                }));
                roots[first..].reverse();
            }
            // A value that only instantiates its scheme has nothing to show.
            Claim::Value { step, .. } => roots
                .extend((!certificate.steps[step.index()].premises.is_empty()).then_some(*step)),
            Claim::Compared { .. } | Claim::Unifies { .. } => {}
            Claim::Instance { step, .. } => roots.push(*step),
            Claim::Isomorphic { forward, backward, .. } => roots.extend([forward, backward]),
        }
    }
    roots
        .into_iter()
        .map(|root| {
            Tree { theorem, names: &names, types: Types::new(&names, theorem), shown: &mut shown }
                .lines(root)
        })
        .collect()
}

pub fn text(theorem: &Theorem) -> Result<String> {
    let mut text = Report::new(theorem)?.text();
    for tree in trees(theorem) {
        text.push('\n');
        for Line { depth, rule, conclusion, .. } in tree {
            let overflow = if depth > MAX_INDENT { format!("[{depth}] ") } else { String::new() };
            text.extend([
                "  ".repeat(depth.min(MAX_INDENT)).as_str(),
                &overflow,
                rule.name(),
                if conclusion.is_empty() { "" } else { "  " },
                &conclusion,
                "\n",
            ]);
        }
    }
    let (certificate, names) = (theorem.certificate(), Names::new(&theorem.certificate().program));
    let variables = certificate.claims.iter().find_map(|claim| {
        if let Claim::Compared { names, .. } = claim { Some(names) } else { None }
    });
    let mut types = names.types().naming(variables.into_iter().flatten().copied());
    for (index, comparison) in certificate.comparisons.iter().enumerate() {
        let premises: String =
            comparison.premises.iter().map(|premise| format!(" #{premise}")).collect();
        text += &format!(
            "{}#{index}  {}{}{premises}\n",
            if index == 0 { "\n" } else { "" },
            coercion::line(&mut types, comparison),
            if premises.is_empty() { "" } else { "  by" }
        );
    }
    Ok(text)
}

struct Tree<'a> {
    theorem: &'a Theorem,
    names: &'a Names<'a>,
    types: Types<'a, Theorem>,
    shown: &'a mut [bool],
}

impl Tree<'_> {
    fn lines(mut self, root: StepId) -> Vec<Line> {
        let (mut lines, mut pending) = (Vec::new(), vec![(root, 0)]);
        while let Some((id, depth)) = pending.pop() {
            let step = &self.theorem.certificate().steps[id.index()];
            if let Some(context) = step.context.filter(|context| !self.shown[context.index()]) {
                pending.extend([(id, depth), (context, depth)]);
                continue;
            }
            let mut conclusion = self.conclusion(id);
            if step.rule == Rule::Coerce {
                conclusion += &format!("  by #{}", step.numbers[0]);
            }
            let repeated = std::mem::replace(&mut self.shown[id.index()], true);
            // The patterns of `Bind` are shown under the rule that they belong to.
            let premises = if step.rule == Rule::Bind { &[] } else { &step.premises[..] };
            if repeated && !premises.is_empty() {
                conclusion.push_str("  (as above)");
            } else {
                pending.extend(premises.iter().rev().map(|&premise| (premise, depth + 1)));
            }
            lines.push(Line { depth, step: id, rule: step.rule, conclusion });
        }
        lines
    }

    fn ty(&mut self, ty: Ty) -> String {
        self.types.brief(ty, TYPE_WIDTH)
    }

    fn typed(&mut self, term: TermId, ty: Ty) -> String {
        format!("{} : {}", self.names.brief_term(term, TERM_WIDTH), self.ty(ty))
    }

    fn conclusion(&mut self, id: StepId) -> String {
        match &self.theorem.judgements()[id.index()] {
            Judgement::Context(ctx) => self.additions(*ctx),
            Judgement::Typing(typing) => self.typed(typing.term, typing.ty),
            Judgement::Pattern(pattern) if pattern.also == pattern.ty => {
                self.typed(pattern.term, pattern.ty)
            }
            Judgement::Pattern(pattern) => format!(
                "{}, and also {}",
                self.typed(pattern.term, pattern.ty),
                self.ty(pattern.also)
            ),
            Judgement::Instance(instance) => {
                format!("{} <= {}", self.ty(instance.left), self.ty(instance.right))
            }
            Judgement::Case(case) => {
                format!("{} => {}", self.typed(case.term, case.from), self.ty(case.to))
            }
        }
    }

    /// What a context adds to its parent.
    fn additions(&mut self, ctx: Ctx) -> String {
        let context = self.theorem.context(ctx);
        let levels = self.theorem.context(context.parent).depth..context.depth;
        let mut added: Vec<String> = levels
            .clone()
            .take(TERM_WIDTH)
            .map(|level| self.types.variable(Head::Var(level)).into())
            .collect();
        added.extend((levels.len() > TERM_WIDTH).then(|| "...".into()));
        let mut entries = context.entries.to_vec();
        entries.sort_by_key(|entry| self.names.text(entry.0));
        for (name, ty) in entries {
            added.push(match self.names.text(name) {
                variable if variable.starts_with('\'') => {
                    format!("{} = {}", self.names.value(name).trim_matches('"'), self.ty(ty))
                }
                _ => format!("{} : {}", self.names.value(name), self.ty(ty)),
            });
        }
        added.join(", ")
    }
}
