//! Unifying on behalf of a term, and explaining a failure in the program's own names.

use super::Inference;
use crate::graph::{Args, Clash, T};
use typecert_kernel::{Head, TermId, TypeId};
use typecert_syntax::print::Names;
use typecert_syntax::{Diagnostic, Result};

/// The most bytes of one type that a message shows.
const TYPE_WIDTH: usize = 600;

#[derive(Clone, Copy)]
pub(super) enum Subject {
    Expression(TermId),
    Pattern(TermId),
}

impl Inference<'_> {
    pub(super) fn fault(&self, term: TermId, message: impl Into<String>) -> Diagnostic {
        Diagnostic::ill_typed(self.span(term), message)
    }

    /// Types as text, for a message that ends inference.
    pub(super) fn describe<const N: usize>(&mut self, types: [T; N]) -> [String; N] {
        let mut unknowns = Vec::new();
        let mut leaf = |unknown: T, _| {
            unknowns.push(unknown);
            Head::Var(unknown.0)
        };
        let written: [TypeId; N] = types.map(|ty| self.graph.export(ty, &mut leaf));
        let names = Names::new(&self.graph.tables.program);
        let mut printer = names.types();
        for (unknown, &name) in
            unknowns.iter().filter_map(|unknown| self.graph.given_names.get_key_value(unknown))
        {
            printer.suggest(Head::Var(unknown.0), names.text(name));
        }
        written.map(|ty| printer.brief(ty, TYPE_WIDTH))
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

    fn mismatch(&mut self, subject: Subject, found: T, expected: T, clash: Clash) -> Diagnostic {
        let (Subject::Expression(term) | Subject::Pattern(term)) = subject;
        if let Err(limit) = self.graph.within_budget() {
            return limit.at(self.span(term));
        }
        let (Clash::Differ(one, other) | Clash::Occurs(one, other)) = clash;
        let [found, expected, one, other] = self.describe([found, expected, one, other]);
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
        match clash {
            Clash::Occurs(..) => {
                error.note(format!("`{one}` would have to contain itself: it occurs in `{other}`"))
            }
            Clash::Differ(..) if (&one, &other) != (&found, &expected) => {
                error.note(format!("`{one}` is not `{other}`"))
            }
            Clash::Differ(..) => error,
        }
    }
}
