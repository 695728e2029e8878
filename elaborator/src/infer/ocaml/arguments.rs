//! Where OCaml departs from ML in an application without labels: optional parameters that are
//! dropped, and the functions and operators that it treats specially.

use crate::graph::{Expanded, GraphType};
use crate::infer::Inference;
use crate::infer::typing::Expansiveness::Expansive;
use crate::infer::typing::Typed;
use rustc_hash::FxHashSet;
use typecert_kernel::{Assumption, Form, Head, Label, Rule, TermId};
use typecert_syntax::{Result, deeper};

impl Inference<'_> {
    /// An expression that loses its leading optional parameters if a plain function is expected. In
    /// the other systems this is the same as `expression`.
    pub(in crate::infer) fn argument(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let (typed, _) = self.argument_and_dropping(term, expected)?;
        Ok(typed)
    }

    /// As `argument`, and tells whether any parameter was dropped.
    pub(super) fn argument_and_dropping(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<(Typed, bool)> {
        let may_drop_optionals = !self.system.is_pure()
            && self.graph.head(expected) == Some(Head::ARROW)
            && self.is_inferred_first(term);
        if !may_drop_optionals {
            return Ok((self.expression(term, expected)?, false));
        }
        let inferred = self.infer(term)?;
        let stripped = self.without_optionals(inferred.ty);
        let head = self.graph.head(stripped).map(|head| self.graph.tables.program.essential(head));
        // OCaml drops them only where it is sure that no labelled parameter is still to come.
        let drops = stripped != inferred.ty
            && matches!(head, None | Some(Head::ARROW))
            && (self.has_no_later_labels(stripped) || self.has_no_labels(expected));
        let found = if drops { stripped } else { inferred.ty };
        self.expect(term, found, expected)?;
        Ok((inferred.typed, drops))
    }

    /// As `has_no_labels`, for what a function returns.
    fn has_no_later_labels(&mut self, ty: GraphType) -> bool {
        let Expanded { head, ty } = self.graph.expanded(ty);
        let rest = if head.is_some() { self.graph.sides(ty).result } else { ty };
        self.has_no_labels(rest)
    }

    /// Whether a type has no labelled parameter, and does not end in a variable that might come to.
    fn has_no_labels(&mut self, mut ty: GraphType) -> bool {
        let mut seen = FxHashSet::default();
        loop {
            let Expanded { head, ty: expanded } = self.graph.expanded(ty);
            match head {
                Some(Head::ARROW) if seen.insert(expanded) => {
                    ty = self.graph.sides(expanded).result;
                }
                Some(Head::Arrow(_)) => return false,
                Some(_) => return true,
                // To OCaml, the `a` of `(type a)` is no variable.
                None => return self.graph.is_locally_abstract(expanded),
            }
        }
    }

    /// A function's type after its leading optional parameters.
    pub(in crate::infer) fn without_optionals(&mut self, mut ty: GraphType) -> GraphType {
        while let Expanded { head: Some(Head::Arrow(Label::Optional(_))), ty: arrow } =
            self.graph.expanded(ty)
        {
            ty = self.graph.sides(arrow).result;
        }
        ty
    }

    /// Whether OCaml infers this argument's type before it looks at the expected one.
    fn is_inferred_first(&self, term: TermId) -> bool {
        deeper(|| match (self.form(term), self.parts(term)) {
            (Form::Sequence, &[.., last]) => self.is_inferred_first(last),
            (Form::If, &[_, yes, no]) => self.is_inferred_first(yes) && self.is_inferred_first(no),
            (form, _) => matches!(
                form,
                Form::Variable(_)
                    | Form::Assumed(_)
                    | Form::Member(..)
                    | Form::Apply
                    | Form::LabelledApply(_)
                    | Form::Field(_)
                    | Form::Select(_)
                    | Form::Coerce(_)
                    | Form::Annotate(_)
            ),
        })
    }

    /// What is assumed of a term that names an outside value.
    fn assumption(&self, term: TermId) -> Option<&Assumption> {
        let Form::Assumed(id) = self.form(term) else { return None };
        Some(&self.graph.tables.program.assumptions[id.index()])
    }

    /// Whether an application is `raise e`, which is a value if `e` is.
    pub(in crate::infer) fn is_raise(&self, function: TermId, arguments: &[TermId]) -> bool {
        arguments.len() == 1 && self.assumption(function).is_some_and(|assumed| assumed.raises)
    }

    /// Whether an application is an `x |> f` that OCaml reads as `f x`, so that the function is
    /// typed first and its type guides the argument.
    pub(in crate::infer) fn is_pipe_into_function(
        &self,
        operator: TermId,
        arguments: &[TermId],
    ) -> bool {
        let &[_, function] = arguments else { return false };
        let Some(operator) = self.assumption(operator) else { return false };
        self.graph.tables.text(operator.name) == "Stdlib.|>" && self.is_inferred_first(function)
    }

    /// The application that a `let*` or an `and*` stands for. The operator takes two plain
    /// arguments, and neither of those drops optional parameters.
    pub(in crate::infer) fn binding_operator(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let first = self.graph.unknown();
        let second = self.graph.unknown();
        let result = self.graph.unknown();
        let after_first = self.graph.arrow(second, result);
        let operator = self.graph.arrow(first, after_first);
        let premises = self.each_at(self.parts(term), &[operator, first, second])?;
        self.expect(term, result, expected)?;
        Ok(self.conclude(Rule::Apply, term, &premises, &[], Expansive))
    }
}
