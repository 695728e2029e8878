//! Unifying on behalf of a term, and explaining a failure in the program's own names.

use super::Inference;
use crate::graph::{Args, Clash, T};
use typecert_kernel::{Head, System, TermId};
use typecert_syntax::print::Names;
use typecert_syntax::{Diagnostic, Result, next_id};

/// The most bytes of one type that a message shows.
const TYPE_WIDTH: usize = 600;

pub(super) const TYPE_ARGUMENT: &str =
    "a polymorphic value takes its type argument first, as in `e #[int]`";

#[derive(Clone, Copy)]
pub(super) enum Subject {
    Expression(TermId),
    Pattern(TermId),
}

impl Inference<'_> {
    pub(super) fn fault(&self, term: TermId, message: impl Into<String>) -> Diagnostic {
        Diagnostic::ill_typed(self.span(term), message)
    }

    /// Types as text, for a message.
    pub(super) fn describe<const N: usize>(&mut self, types: [T; N]) -> [String; N] {
        self.describe_with(types, &[])
    }

    /// As `describe`, where these unknowns are weak variables.
    pub(super) fn describe_with<const N: usize>(
        &mut self,
        types: [T; N],
        weak: &[T],
    ) -> [String; N] {
        let (mut unknowns, first) = (Vec::new(), self.graph.parameter_count());
        let mut leaf = |unknown: T, _| match weak.iter().position(|&other| other == unknown) {
            Some(position) => Head::Weak(next_id(&weak[..position])),
            None => {
                unknowns.push(unknown);
                Head::Var(first + next_id(&unknowns))
            }
        };
        let written = self.graph.sketch(&types, &mut leaf);
        let names = Names::new(&self.graph.tables.program);
        let mut printer = names.types();
        for (level, unknown) in (first + 1..).zip(&unknowns) {
            if let Some(&name) = self.graph.given_names.get(unknown) {
                printer.suggest(Head::Var(level), names.text(name));
            }
        }
        std::array::from_fn(|n| printer.brief(written[n], TYPE_WIDTH))
    }

    pub(super) fn expect(&mut self, term: TermId, found: T, expected: T) -> Result<()> {
        self.agree(Subject::Expression(term), found, expected)
    }

    pub(super) fn agree(&mut self, subject: Subject, found: T, expected: T) -> Result<()> {
        self.graph
            .unify(found, expected)
            .map_err(|clash| self.mismatch(subject, found, expected, clash))
    }

    /// The arguments of the expected type, which must have this head.
    pub(super) fn demand(
        &mut self,
        subject: Subject,
        head: Head,
        arity: usize,
        expected: T,
    ) -> Result<Args> {
        if let Some(args) = self.graph.parts(expected, head).filter(|args| args.len() == arity) {
            return Ok(args);
        }
        let args = self.graph.unknowns(arity);
        let found = self.graph.apply(head, &args);
        self.agree(subject, found, expected).map(|()| args)
    }

    /// Both types as text, and where they part if that is not at the top.
    pub(super) fn explain(
        &mut self,
        types: [T; 2],
        clash: Clash,
        weak: &[T],
    ) -> ([String; 2], Option<String>) {
        let (Clash::Differ(one, other)
        | Clash::Occurs(one, other)
        | Clash::Escapes(one, other)
        | Clash::Quantified(one, other)) = clash;
        let [found, expected, one, other] =
            self.describe_with([types[0], types[1], one, other], weak);
        let cause = match clash {
            Clash::Occurs(..) => {
                Some(format!("`{one}` would have to contain itself: it occurs in `{other}`"))
            }
            Clash::Escapes(..) => Some(format!(
                "`{other}` would escape its scope: `{one}` is fixed before `{other}` exists"
            )),
            Clash::Quantified(..) => {
                Some(format!("`{one}` cannot stand for `{other}`: instantiation is predicative"))
            }
            Clash::Differ(..) if (&one, &other) == (&found, &expected) => None,
            Clash::Differ(..) => Some(format!("`{one}` is not `{other}`")),
        };
        ([found, expected], cause)
    }

    pub(super) fn mismatch(
        &mut self,
        subject: Subject,
        found: T,
        expected: T,
        clash: Clash,
    ) -> Diagnostic {
        let (Subject::Expression(term) | Subject::Pattern(term)) = subject;
        if let Err(limit) = self.graph.within_budget() {
            return limit.at(self.span(term));
        }
        let lacks_argument = self.system == System::F
            && matches!(self.graph.head(found).0, Some(Head::Forall(_)))
            && !matches!(self.graph.head(expected).0, Some(Head::Forall(_)));
        let ([found, expected], cause) = self.explain([found, expected], clash, &[]);
        let error = self.fault(
            term,
            match subject {
                Subject::Expression(_) => {
                    format!("this expression has type `{found}`, but `{expected}` is expected")
                }
                Subject::Pattern(_) => {
                    format!("this pattern matches `{found}`, but the value has type `{expected}`")
                }
            },
        );
        cause
            .into_iter()
            .chain(lacks_argument.then(|| TYPE_ARGUMENT.into()))
            .chain(self.remarks.get(&term).cloned())
            .fold(error, Diagnostic::note)
    }
}
