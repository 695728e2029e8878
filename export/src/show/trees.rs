//! A theorem's steps and comparisons as lines. Nothing in one tree depends on the numbering of tables.

use super::{Line, Tree};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_certs::coercion::{self, Comparisons, Conversion};
use typecert_kernel::{
    Claim, Ctx, Head, Judgement, Name, Program, Rule, StepId, TermId, Theorem, Ty,
};
use typecert_syntax::print::{Names, Types};
use typecert_syntax::{Diagnostic, Result};

/// How much of a term, and of a type or a literal, a line shows. The lines below it show the rest of the term.
const TERM_WIDTH: usize = 60;
const TYPE_WIDTH: usize = 400;
/// The most bytes in all lines. Each tree repeats the comparisons that it needs.
const MAX_TEXT: usize = 64 << 20;
/// What a line takes beside its conclusion.
const LINE_BYTES: usize = 32;

#[derive(Clone, Copy)]
enum Part {
    Step(StepId),
    Comparison(u32),
}

struct Reader<'a> {
    theorem: &'a Theorem,
    names: &'a Names<'a>,
    comparisons: Comparisons<'a>,
    /// For each step that has been shown, its entry of `contexts` if it has one.
    shown: Vec<Option<Option<usize>>>,
    contexts: Vec<(Option<usize>, String)>,
    /// For a `Fresh`, what the source calls its variables.
    given: FxHashMap<StepId, Vec<(Name, Ty)>>,
    room: usize,
}

pub(super) type Contexts = Vec<(Option<usize>, String)>;

pub(super) fn of(theorem: &Theorem) -> Result<(Vec<Tree>, Contexts)> {
    let certificate = theorem.certificate();
    let (names, mut given, mut trees) =
        (Names::new(&certificate.program), FxHashMap::default(), Vec::new());
    for (step, judgement) in certificate.steps.iter().zip(theorem.judgements()) {
        if let (Rule::Names, Some(fresh), Judgement::Context(ctx)) =
            (step.rule, step.context, judgement)
        {
            given.entry(fresh).or_insert_with(|| theorem.context(*ctx).entries.to_vec());
        }
    }
    let mut reader = Reader {
        theorem,
        names: &names,
        comparisons: Comparisons::new(theorem),
        shown: vec![None; certificate.steps.len()],
        contexts: Vec::new(),
        given,
        room: MAX_TEXT,
    };
    for claim in &certificate.claims {
        match claim {
            Claim::Program(last) => {
                let items: Vec<StepId> =
                    std::iter::successors(*last, |step| certificate.steps[step.index()].context)
                        .collect();
                for &item in items.iter().rev() {
                    trees.push(reader.tree(reader.defined_by(item), Part::Step(item), &[])?);
                }
            }
            // A value that only instantiates its scheme has nothing to show.
            Claim::Value { term, step, names: variables, .. }
                if !certificate.steps[step.index()].premises.is_empty() =>
            {
                // All such claims share one `Fresh`.
                if let Some(fresh) = certificate.steps[step.index()]
                    .context
                    .filter(|fresh| reader.shown[fresh.index()].is_none())
                {
                    reader.shown[fresh.index()] = Some(reader.context(fresh));
                }
                trees.push(reader.tree(
                    vec![names.brief_term(*term, TYPE_WIDTH)],
                    Part::Step(*step),
                    variables,
                )?)
            }
            Claim::Value { .. } | Claim::Unifies { .. } => {}
            Claim::Compared { comparison, names } => trees.push(reader.tree(
                vec!["comparison".into()],
                Part::Comparison(*comparison),
                names,
            )?),
            Claim::Instance { types, step, .. } => {
                trees.push(reader.tree(vec!["instance".into()], Part::Step(*step), &types.names)?)
            }
            Claim::Isomorphic { types, forward, backward } => {
                for (name, step) in [("forward", forward), ("backward", backward)] {
                    trees.push(reader.tree(vec![name.into()], Part::Step(*step), &types.names)?);
                }
            }
        }
    }
    Ok((trees, reader.contexts))
}

impl<'a> Reader<'a> {
    fn defined_by(&self, item: StepId) -> Vec<String> {
        let entries = if let Judgement::Context(ctx) = self.theorem.judgements()[item.index()] {
            &self.theorem.context(ctx).entries[..]
        } else {
            &[]
        };
        let mut names: Vec<String> =
            entries.iter().map(|entry| self.names.value(entry.0).into()).collect();
        names.sort();
        if names.is_empty() { vec!["_".into()] } else { names }
    }

    fn context(&self, step: StepId) -> Option<usize> {
        self.theorem.certificate().steps[step.index()]
            .context
            .and_then(|context| self.shown[context.index()].flatten())
    }

    fn tree(&mut self, names: Vec<String>, root: Part, variables: &[Name]) -> Result<Tree> {
        let (certificate, mut lines, mut pending) =
            (self.theorem.certificate(), Vec::new(), vec![(root, 0)]);
        let mut types = Types::new(self.names, self.theorem).naming(variables.iter().copied());
        let (mut written, mut compared) =
            (self.names.types().naming(variables.iter().copied()), FxHashSet::default());
        while let Some((part, depth)) = pending.pop() {
            let (mut line, is_repeated, premises): (Line, bool, Vec<Part>) = match part {
                Part::Comparison(index) => {
                    let premises = certificate.comparisons[index as usize]
                        .premises
                        .iter()
                        .map(|&premise| Part::Comparison(self.comparisons.contents(premise)));
                    let premises = premises.collect();
                    (self.comparison(index, depth, &mut written), !compared.insert(index), premises)
                }
                Part::Step(id) => {
                    let step = &certificate.steps[id.index()];
                    if let Some(context) =
                        step.context.filter(|context| self.shown[context.index()].is_none())
                    {
                        pending.extend([(part, depth), (Part::Step(context), depth)]);
                        continue;
                    }
                    let (is_repeated, line) =
                        (self.shown[id.index()].is_some(), self.step(id, depth, &mut types));
                    // The patterns of `Bind` are shown under the rule that they belong to.
                    let premises = step
                        .premises
                        .iter()
                        .filter(|_| step.rule != Rule::Bind)
                        .map(|&premise| Part::Step(premise));
                    (
                        line,
                        is_repeated,
                        premises
                            .chain(
                                (step.rule == Rule::Coerce)
                                    .then(|| Part::Comparison(step.numbers[0])),
                            )
                            .collect(),
                    )
                }
            };
            self.room =
                self.room.checked_sub(LINE_BYTES + line.conclusion.len()).ok_or_else(|| {
                    Diagnostic::limit(format!(
                        "a derivation may print as at most {} MiB",
                        MAX_TEXT >> 20
                    ))
                })?;
            if is_repeated && !premises.is_empty() {
                line.conclusion.push_str("  (as above)");
            } else {
                pending.extend(premises.into_iter().rev().map(|premise| (premise, depth + 1)));
            }
            lines.extend(Some(line).filter(|line| !(line.extends && line.conclusion.is_empty())));
        }
        Ok(Tree { names, lines })
    }

    fn comparison(&mut self, index: u32, depth: usize, types: &mut Types<Program>) -> Line {
        let own = &self.comparisons.all[index as usize];
        let rule = match self.comparisons.conversion(index) {
            _ if !own.holds => {
                if own.numbers.is_empty() && own.premises.is_empty() {
                    "Mismatch"
                } else if own.numbers.is_empty() {
                    "FailedPart"
                } else {
                    "TooFewServe"
                }
            }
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
            conclusion: coercion::line(types, own),
            subject: 0,
            context: None,
            extends: false,
            is_cut: false,
        }
    }

    fn step(&mut self, id: StepId, depth: usize, types: &mut Types<'a, Theorem>) -> Line {
        let (step, context) = (&self.theorem.certificate().steps[id.index()], self.context(id));
        let width = |term: TermId| {
            if self.names.program.terms[term.index()].parts.is_empty() {
                TYPE_WIDTH
            } else {
                TERM_WIDTH
            }
        };
        let subject = |term: TermId| self.names.brief_term(term, width(term));
        let mut ty = |ty: Ty| types.brief(ty, TYPE_WIDTH);
        let (subject, rest) = match &self.theorem.judgements()[id.index()] {
            Judgement::Typing(typing) => (subject(typing.term), format!(" : {}", ty(typing.ty))),
            Judgement::Pattern(pattern) if pattern.also == pattern.ty => {
                (subject(pattern.term), format!(" : {}", ty(pattern.ty)))
            }
            Judgement::Pattern(pattern) => (
                subject(pattern.term),
                format!(" : {}, and also {}", ty(pattern.ty), ty(pattern.also)),
            ),
            Judgement::Case(case) => {
                (subject(case.term), format!(" : {} => {}", ty(case.from), ty(case.to)))
            }
            Judgement::Instance(instance) => {
                (String::new(), format!("{} <= {}", ty(instance.left), ty(instance.right)))
            }
            Judgement::Context(ctx) => (String::new(), self.additions(id, *ctx, types)),
        };
        let adds = matches!(self.theorem.judgements()[id.index()], Judgement::Context(_))
            && !rest.is_empty();
        self.shown[id.index()] = Some(if adds { Some(self.contexts.len()) } else { context });
        self.contexts.extend(adds.then(|| (context, rest.clone())));
        let extends = matches!(step.rule, Rule::Fresh | Rule::Names | Rule::Bind);
        Line {
            depth,
            step: Some(id),
            term: step.term,
            rule: step.rule.name(),
            subject: subject.len(),
            conclusion: subject + &rest,
            context,
            extends,
            is_cut: false,
        }
    }

    /// What a context adds to its parent. A variable that the source names is shown by that name.
    fn additions(&self, id: StepId, ctx: Ctx, types: &mut Types<'a, Theorem>) -> String {
        let context = self.theorem.context(ctx);
        let levels = self.theorem.context(context.parent).depth..context.depth;
        for &(name, meaning) in self.given.get(&id).into_iter().flatten().rev() {
            if let head @ Head::Var(level) = self.theorem.ty(meaning).head
                && levels.contains(&level)
            {
                types.rename(head, self.names.text(name));
            }
        }
        let mut added: Vec<String> = levels
            .clone()
            .take(TERM_WIDTH)
            .map(|level| types.variable(Head::Var(level)).into())
            .collect();
        added.extend((levels.len() > TERM_WIDTH).then(|| "...".into()));
        let mut entries = context.entries.to_vec();
        entries.sort_by_key(|entry| self.names.text(entry.0));
        for (name, ty) in entries {
            let (text, ty) = (self.names.text(name), types.brief(ty, TYPE_WIDTH));
            let variable = text.strip_prefix("''").unwrap_or(text);
            added.extend(match text.starts_with('\'') {
                true => (variable != ty).then(|| {
                    format!("{} = {ty}", variable.escape_default().to_string().replace("\\'", "'"))
                }),
                false => Some(format!("{} : {ty}", self.names.value(name))),
            });
        }
        added.join(", ")
    }
}
