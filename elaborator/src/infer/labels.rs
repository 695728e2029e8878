//! Labelled and optional parameters, matched with arguments as OCaml matches them.

use super::errors::Subject;
use super::{Inference, Typed};
use crate::graph::T;
use typecert_kernel::{Head, Label, Rule, TermId, builtin};
use typecert_syntax::{Diagnostic, Result};

fn is_optional(label: Label) -> bool {
    matches!(label, Label::Optional(_))
}

impl Inference<'_> {
    pub(super) fn labelled_fun(
        &mut self,
        term: TermId,
        label: Label,
        expected: T,
    ) -> Result<Typed> {
        let (outside, parts) = (self.mark(), self.parts(term));
        let sides = self.demand(Subject::Expression(term), Head::Arrow(label), 2, expected)?;
        let default = self.all_at(&parts[1..parts.len() - 1], sides[0])?;
        let from = if is_optional(label) && default.is_empty() {
            self.graph.named(builtin::OPTION, &sides[..1])
        } else {
            sides[0]
        };
        let (parameter, body) =
            (self.parameter(parts[0], from)?, self.expression(parts[parts.len() - 1], sides[1])?);
        self.restore(outside);
        let premises: Vec<Typed> = [parameter].into_iter().chain(default).chain([body]).collect();
        Ok(Typed {
            is_value: true,
            ..self.conclude(Rule::LabelledFun, term, &premises, &[], true)?
        })
    }

    /// Arguments without labels that fill a function whose result is known may leave the labels out.
    fn is_filled_in_order(&mut self, mut ty: T, arguments: usize) -> bool {
        let mut required = 0;
        while required <= arguments {
            match self.graph.head(ty) {
                (Some(Head::Arrow(label)), arrow) if !self.graph.is_spent() => {
                    (ty, required) =
                        (self.graph.args(arrow)[1], required + usize::from(!is_optional(label)))
                }
                (head, _) => return head.is_some() && required == arguments,
            }
        }
        false
    }

    pub(super) fn commute(
        &mut self,
        term: TermId,
        (function, whole): (Typed, T),
        labels: &[Label],
        expected: T,
    ) -> Result<Typed> {
        let parts = self.parts(term);
        let in_order = labels.is_empty() && self.is_filled_in_order(whole, parts.len() - 1);
        let mut waiting: Vec<(Label, usize)> = (1..parts.len())
            .map(|n| (labels.get(n - 1).copied().unwrap_or(Label::Plain), n))
            .collect();
        let (mut ty, mut omitted, mut given, mut first_is_omitted) =
            (whole, Vec::new(), Vec::new(), None);
        while let Some(&(next, position)) = waiting.first() {
            self.graph.within_budget().map_err(|error| error.at(self.span(term)))?;
            let label = match self.graph.head(ty) {
                (Some(Head::Arrow(label)), arrow)
                    if label != next && self.graph.is_guessed(arrow) =>
                {
                    return Err(self.fault(
                        parts[0],
                        "this function's type is not known, so every call must give its arguments \
                         in one order",
                    ));
                }
                (Some(Head::Arrow(label)), _) => label,
                // If it is no unknown, `demand` says so.
                (None, _) => {
                    _ = self.graph.guess_arrow(ty, next);
                    next
                }
                _ => return Err(self.surplus(parts[0], whole, next, parts[position])),
            };
            let (sides, wanted) = (
                self.demand(Subject::Expression(parts[0]), Head::Arrow(label), 2, ty)?,
                label.name().filter(|_| is_optional(label) || !in_order),
            );
            if let Some(found) = waiting.iter().position(|argument| argument.0.name() == wanted) {
                let (own, position) = waiting.remove(found);
                given.push((
                    position,
                    if is_optional(label) && own == label {
                        self.graph.named(builtin::OPTION, &sides[..1])
                    } else {
                        sides[0]
                    },
                ));
            } else if !(is_optional(label)
                && waiting.iter().any(|argument| argument.0 == Label::Plain))
            {
                omitted.push((label, sides[0]));
            }
            first_is_omitted.get_or_insert(!omitted.is_empty());
            ty = sides[1];
        }
        let mut premises = vec![function; parts.len()];
        for (position, ty) in given {
            premises[position] = self.argument(parts[position], ty)?;
        }
        let ty = omitted
            .into_iter()
            .rfold(ty, |to, (label, from)| self.graph.make(Head::Arrow(label), &[from, to]));
        self.expect(term, ty, expected)?;
        let rule = if !labels.is_empty() {
            Rule::LabelledApply
        } else if in_order {
            Rule::ApplyInOrder
        } else {
            Rule::ApplyPlain
        };
        self.conclude(rule, term, &premises, &[], first_is_omitted == Some(true))
    }

    fn surplus(&mut self, function: TermId, ty: T, label: Label, argument: TermId) -> Diagnostic {
        let Some(name) = label.name() else { return self.not_a_function(function, ty, false) };
        let [ty] = self.describe([ty]);
        self.fault(
            argument,
            format!(
                "a function of type `{ty}` has no parameter left with the label `{}`",
                self.graph.tables.text(name)
            ),
        )
    }
}
