//! Unifies on behalf of a term, and explains a failure in the program's own names.

use super::Inference;
use crate::graph::{Args, Arrow, Clash, GraphType, Leaf};
use typecert_kernel::{Head, Label, TermId};
use typecert_syntax::print::Names;
use typecert_syntax::{Diagnostic, Result, next_id};

/// The most bytes of one type that a message shows.
const TYPE_WIDTH: usize = 600;

/// The note for a polymorphic value of System F that is used as it stands.
pub(super) const TYPE_ARGUMENT: &str =
    "a polymorphic value takes its type argument first, as in `e #[int]`";

/// The term that is blamed if two types do not unify.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    /// An expression, whose type is not the expected one.
    Expression(TermId),
    /// A pattern, which does not fit the value that it matches.
    Pattern(TermId),
}

impl Subject {
    /// The expression or the pattern.
    pub fn term(self) -> TermId {
        match self {
            Subject::Expression(term) | Subject::Pattern(term) => term,
        }
    }
}

/// A failure to unify, as text.
pub(super) struct Explanation {
    /// The type that the term has.
    pub found: String,
    /// The one that it should have.
    pub expected: String,
    /// Where the types part, unless that is at the top.
    pub cause: Option<String>,
}

impl Inference<'_> {
    /// A type error at a term.
    pub(super) fn fault(&self, term: TermId, message: impl Into<String>) -> Diagnostic {
        Diagnostic::ill_typed(self.span(term), message)
    }

    /// Fails at this term if the graph's budget is used up.
    pub(super) fn within_budget_at(&self, term: TermId) -> Result<()> {
        self.graph.within_budget().map_err(|limit| limit.at(self.span(term)))
    }

    /// Unifies the type that an expression has with the one that is expected.
    pub(super) fn expect(
        &mut self,
        term: TermId,
        found: GraphType,
        expected: GraphType,
    ) -> Result<()> {
        self.agree(Subject::Expression(term), found, expected)
    }

    /// As `expect`, for an expression or a pattern.
    pub(super) fn agree(
        &mut self,
        subject: Subject,
        found: GraphType,
        expected: GraphType,
    ) -> Result<()> {
        match self.graph.unify(found, expected) {
            Ok(()) => Ok(()),
            Err(clash) => Err(self.mismatch(subject, found, expected, clash)),
        }
    }

    /// The arguments of the expected type, which must have this head.
    pub(super) fn demand(
        &mut self,
        subject: Subject,
        head: Head,
        arity: usize,
        expected: GraphType,
    ) -> Result<Args> {
        if let Some(args) = self.graph.args_under(expected, head)
            && args.len() == arity
        {
            return Ok(args);
        }
        let args = self.graph.unknowns(arity);
        let found = self.graph.apply(head, &args);
        self.agree(subject, found, expected)?;
        Ok(args)
    }

    /// The sides of an expression's type, which must be an arrow with this label.
    pub(super) fn demand_arrow(
        &mut self,
        term: TermId,
        label: Label,
        ty: GraphType,
    ) -> Result<Arrow> {
        let sides = self.demand(Subject::Expression(term), Head::Arrow(label), 2, ty)?;
        Ok(Arrow::of(&sides))
    }

    /// Types as text, for a message. An unknown has the same name in all of them.
    pub(super) fn describe<const COUNT: usize>(
        &mut self,
        types: [GraphType; COUNT],
    ) -> [String; COUNT] {
        self.describe_with_weak(types, &[])
    }

    /// As `describe`, where these unknowns are weak variables.
    pub(super) fn describe_with_weak<const COUNT: usize>(
        &mut self,
        types: [GraphType; COUNT],
        weak: &[GraphType],
    ) -> [String; COUNT] {
        // The other leaves become variables that no template's parameter can be taken for.
        let first_variable = self.graph.parameter_count() + 1;
        let mut leaves = Vec::new();
        let mut write_leaf = |leaf: Leaf| {
            if let Some(position) = weak.iter().position(|&unknown| unknown == leaf.ty()) {
                return Head::Weak(next_id(&weak[..position]));
            }
            let variable = Head::Var(first_variable + next_id(&leaves));
            leaves.push(leaf.ty());
            variable
        };
        let written = self.graph.sketch(&types, &mut write_leaf);

        let program = &self.graph.tables.program;
        let names = if self.graph.has_modules {
            Names::among(program, &written)
        } else {
            Names::new(program)
        };
        let mut printer = names.types();
        for (variable, leaf) in (first_variable..).zip(&leaves) {
            if let Some(&name) = self.graph.given_names.get(leaf) {
                printer.suggest(Head::Var(variable), names.text(name));
            }
        }
        std::array::from_fn(|position| printer.brief(written[position], TYPE_WIDTH))
    }

    /// Puts into words why two types did not unify.
    pub(super) fn explain(
        &mut self,
        found: GraphType,
        expected: GraphType,
        clash: Clash,
    ) -> Explanation {
        let [first, second] = clash.types();
        let [found, expected, first, second] = self.describe([found, expected, first, second]);
        let cause = match clash {
            Clash::Occurs { .. } => {
                Some(format!("`{first}` would have to contain itself: it occurs in `{second}`"))
            }
            Clash::Escapes { .. } => Some(format!(
                "`{second}` would escape its scope: `{first}` is fixed before `{second}` exists"
            )),
            Clash::Quantified { .. } => {
                Some(format!("`{first}` cannot stand for `{second}`: instantiation is predicative"))
            }
            Clash::Ambivalent { .. } => Some(format!(
                "`{first}` is equal to another type only under a pattern, so it is ambiguous outside; an annotation can say which is meant"
            )),
            Clash::Rows { left, cause, .. } => Some(self.row_cause(left, cause, [&first, &second])),
            Clash::Outgrown { .. } => None,
            Clash::Differ { .. } if first == found && second == expected => None,
            Clash::Differ { .. } => Some(format!("`{first}` is not `{second}`")),
        };
        Explanation { found, expected, cause }
    }

    /// The error for a term whose type did not unify with the expected one.
    pub(super) fn mismatch(
        &mut self,
        subject: Subject,
        found: GraphType,
        expected: GraphType,
        clash: Clash,
    ) -> Diagnostic {
        let term = subject.term();
        // Unification gives up when the budget is spent, and its clash is then no real one.
        if let Err(limit) = self.within_budget_at(term) {
            return limit;
        }
        if let Err(declined) = self.decline_if_unsupported(clash) {
            return declined.at(self.span(term));
        }
        let lacks_type_argument = self.lacks_type_argument(found, expected);
        let Explanation { found, expected, cause } = self.explain(found, expected, clash);
        let message = match subject {
            Subject::Expression(_) => {
                format!("this expression has type `{found}`, but `{expected}` is expected")
            }
            Subject::Pattern(_) => {
                format!("this pattern matches `{found}`, but the value has type `{expected}`")
            }
        };
        let mut error = self.fault(term, message);
        if let Some(cause) = cause {
            error = error.note(cause);
        }
        if lacks_type_argument {
            error = error.note(TYPE_ARGUMENT);
        }

        error
    }

    /// The error for a function of type `ty` that takes no more arguments after the `accepted`
    /// ones.
    pub(super) fn cannot_apply(
        &mut self,
        function: TermId,
        ty: GraphType,
        accepted: usize,
    ) -> Diagnostic {
        if accepted > 0 {
            return self.too_many_arguments(function, ty);
        }
        let [ty] = self.describe([ty]);
        self.fault(function, format!("this expression has type `{ty}`, and is not a function"))
    }

    /// The error for a function of type `ty` that has no parameter left for an argument.
    pub(super) fn too_many_arguments(&mut self, function: TermId, ty: GraphType) -> Diagnostic {
        let [ty] = self.describe([ty]);
        let message =
            format!("this expression has type `{ty}`, and is applied to too many arguments");
        self.fault(function, message)
    }
}
