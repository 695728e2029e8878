//! Labelled and optional parameters, matched with arguments as OCaml matches them.

use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::typing::Expansiveness::{Expansive, Nonexpansive};
use crate::infer::typing::{Inferred, Typed};
use typecert_kernel::{Head, Label, Rule, StepId, TermId, builtin};
use typecert_syntax::{Diagnostic, Result};

/// How the arguments of an application find their parameters.
#[derive(Clone, Copy, PartialEq)]
enum Matching {
    /// Each goes to the first parameter left that has its label.
    ByLabel,
    /// None has a label, and they fill all the required parameters in turn.
    InOrder,
}

/// An argument that has no parameter yet.
#[derive(Clone, Copy)]
struct Waiting {
    label: Label,
    /// Its position among the parts of the application.
    part: usize,
}

/// An argument that has found its parameter.
struct Given {
    /// Its position among the parts of the application.
    part: usize,
    /// The type that it must have.
    ty: GraphType,
}

/// A parameter that the application passes over, and that its result therefore still takes.
struct Omitted {
    label: Label,
    ty: GraphType,
}

/// What has become of a function's parameters, up to the last that gets an argument.
struct Pairing {
    /// In the order of the parameters.
    given: Vec<Given>,
    omitted: Vec<Omitted>,
    /// The function's first parameter is among the omitted, so the function does not run yet.
    omits_first: bool,
    /// The function's type after those parameters.
    rest: GraphType,
}

fn is_optional(label: Label) -> bool {
    matches!(label, Label::Optional(_))
}

impl Inference<'_> {
    /// `fun ~x:p -> e`, `fun ?x:p -> e`, or `fun ?x:(p = default) -> e`.
    pub(in crate::infer) fn labelled_fun(
        &mut self,
        term: TermId,
        label: Label,
        expected: GraphType,
    ) -> Result<Typed> {
        let outside = self.mark();
        let parts = self.parts(term);
        // `--nolabels` lets a function leave a label out, but not have another.
        if self.graph.tables.program.nolabels
            && matches!(self.graph.head(expected), Some(Head::Arrow(wanted)) if wanted != label)
        {
            let [ty] = self.describe([expected]);
            let message = format!("this function's first label is not that of the type `{ty}`");
            return Err(self.fault(term, message));
        }
        let arrow = self.demand_arrow(term, label, expected)?;
        let default = match *parts {
            [_, default, _] => Some(self.expression(default, arrow.parameter)?),
            _ => None,
        };
        let pattern_type = if is_optional(label) && default.is_none() {
            self.graph.named(builtin::OPTION, &[arrow.parameter])
        } else {
            arrow.parameter
        };
        let parameter = self.parameter(parts[0], pattern_type)?;
        let body = self.under_pattern(parts[0], self.last_part(term), arrow.result)?;
        self.restore(outside);
        self.require_remaining_arrows(term, arrow.result)?;
        let premises: &[StepId] = match default {
            Some(default) => &[parameter.step, default.step, body.step],
            None => &[parameter.step, body.step],
        };
        Ok(Typed::nonexpansive(self.step(Rule::LabelledFun, term, premises, &[])))
    }

    /// An application in which some argument has a label.
    pub(in crate::infer) fn labelled_apply(
        &mut self,
        term: TermId,
        labels: &[Label],
        expected: GraphType,
    ) -> Result<Typed> {
        let callee = self.infer(self.parts(term)[0])?;
        self.apply_by_labels(term, callee, labels, expected)
    }

    /// The rest of an application whose function has been typed, where the function or the
    /// arguments have labels. `labels` has one for each argument, or is empty if none has any.
    pub(in crate::infer) fn apply_by_labels(
        &mut self,
        term: TermId,
        callee: Inferred,
        labels: &[Label],
        expected: GraphType,
    ) -> Result<Typed> {
        let parts = self.parts(term);
        let is_in_order = labels.is_empty()
            && !self.graph.tables.program.nolabels
            && self.is_filled_in_order(callee.ty, parts.len() - 1);
        let matching = if is_in_order { Matching::InOrder } else { Matching::ByLabel };
        let pairing = self.pair_arguments(term, callee.ty, labels, matching)?;

        // Each place after the first is filled in when its argument is typed.
        let mut premises = vec![callee.typed; parts.len()];
        for Given { part, ty } in pairing.given {
            premises[part] = self.argument(parts[part], ty)?;
        }
        let mut result = pairing.rest;
        for omitted in pairing.omitted.iter().rev() {
            result = self.graph.make(Head::Arrow(omitted.label), &[omitted.ty, result]);
        }
        self.expect(term, result, expected)?;

        let rule = match matching {
            Matching::InOrder => Rule::ApplyInOrder,
            Matching::ByLabel if labels.is_empty() => Rule::ApplyPlain,
            Matching::ByLabel => Rule::LabelledApply,
        };
        let in_itself = if pairing.omits_first { Nonexpansive } else { Expansive };
        Ok(self.conclude(rule, term, &premises, &[], in_itself))
    }

    /// Arguments without labels that fill a function whose result is known may leave the labels
    /// out.
    fn is_filled_in_order(&mut self, mut ty: GraphType, argument_count: usize) -> bool {
        let mut required = 0;
        while required <= argument_count {
            let expanded = self.graph.expanded(ty);
            match expanded.head {
                Some(Head::Arrow(label)) if !self.graph.is_spent() => {
                    ty = self.graph.sides(expanded.ty).result;
                    if !is_optional(label) {
                        required += 1;
                    }
                }
                Some(_) => return required == argument_count,
                None => return false,
            }
        }
        false
    }

    /// Goes through the function's parameters until every argument has one.
    fn pair_arguments(
        &mut self,
        term: TermId,
        function_type: GraphType,
        labels: &[Label],
        matching: Matching,
    ) -> Result<Pairing> {
        let parts = self.parts(term);
        let label_of = |part: usize| labels.get(part - 1).copied().unwrap_or(Label::Plain);
        let mut waiting: Vec<Waiting> =
            (1..parts.len()).map(|part| Waiting { label: label_of(part), part }).collect();
        let mut pairing = Pairing {
            given: Vec::new(),
            omitted: Vec::new(),
            omits_first: false,
            rest: function_type,
        };
        let mut is_first = true;
        while let Some(&next) = waiting.first() {
            self.within_budget_at(term)?;
            let Some(label) = self.next_parameter(parts[0], pairing.rest, next.label)? else {
                return Err(self.surplus(parts[0], function_type, next.label, parts[next.part]));
            };
            let arrow = self.demand_arrow(parts[0], label, pairing.rest)?;
            let needs_label = is_optional(label) || matching == Matching::ByLabel;
            let mut wanted = if needs_label { label.name() } else { None };
            if self.graph.tables.program.nolabels {
                self.require_in_order(term, label, &waiting)?;
                if !is_optional(label) {
                    wanted = next.label.name();
                }
            }

            if let Some(found) = waiting.iter().position(|argument| argument.label.name() == wanted)
            {
                let argument = waiting.remove(found);
                // `?x:e` passes the option itself, where `~x:e` passes what is in it.
                let ty = if is_optional(label) && argument.label == label {
                    self.graph.named(builtin::OPTION, &[arrow.parameter])
                } else {
                    arrow.parameter
                };
                pairing.given.push(Given { part: argument.part, ty });
            } else {
                // An optional parameter takes its default if an argument without a label follows.
                let takes_default = is_optional(label)
                    && waiting.iter().any(|argument| argument.label == Label::Plain);
                if !takes_default {
                    pairing.omitted.push(Omitted { label, ty: arrow.parameter });
                    if is_first {
                        pairing.omits_first = true;
                    }
                }
            }
            is_first = false;
            pairing.rest = arrow.result;
        }
        Ok(pairing)
    }

    /// With `--nolabels`, a parameter takes the next argument, or is optional and is left out.
    fn require_in_order(&mut self, term: TermId, label: Label, waiting: &[Waiting]) -> Result<()> {
        let next = waiting[0];
        let is_named = |argument: &Waiting| argument.label.name() == label.name();
        let is_plain = |argument: &Waiting| argument.label == Label::Plain;
        let may_pass = if is_optional(label) {
            !waiting.iter().any(is_named) && waiting.iter().any(is_plain)
        } else {
            is_plain(&next)
        };
        if is_named(&next) || may_pass {
            return Ok(());
        }
        let parameter = match label.name() {
            Some(name) => format!("the label `{}`", self.graph.tables.text(name)),
            None => "no label".into(),
        };
        let message = format!("this argument is out of order: the next parameter has {parameter}");
        let error = self.fault(self.parts(term)[next.part], message);
        Err(error.note("with `--nolabels`, arguments are taken in the order of the parameters"))
    }

    /// The label of the first parameter in `ty`, or none if `ty` is known to be no function's. An
    /// unknown becomes a function that takes the `next_argument`.
    fn next_parameter(
        &mut self,
        function: TermId,
        ty: GraphType,
        next_argument: Label,
    ) -> Result<Option<Label>> {
        let expanded = self.graph.expanded(ty);
        match expanded.head {
            Some(Head::Arrow(label)) => {
                let essential = self.graph.tables.program.essential(Head::Arrow(label));
                let fits = label == next_argument || essential == Head::Arrow(next_argument);
                if !fits && self.graph.is_guessed(expanded.ty) {
                    let message = "this function's type is not known, so every call must give its \
                                   arguments in one order";
                    return Err(self.fault(function, message));
                }
                Ok(Some(label))
            }
            Some(_) => Ok(None),
            None => {
                // This fails for a rigid variable, which the caller's `demand_arrow` will report.
                _ = self.graph.guess_arrow(ty, next_argument);
                Ok(Some(next_argument))
            }
        }
    }

    /// The error for an argument that no parameter is left for.
    fn surplus(
        &mut self,
        function: TermId,
        ty: GraphType,
        label: Label,
        argument: TermId,
    ) -> Diagnostic {
        let Some(name) = label.name() else { return self.too_many_arguments(function, ty) };
        let [ty] = self.describe([ty]);
        let name = self.graph.tables.text(name);
        let message =
            format!("a function of type `{ty}` has no parameter left with the label `{name}`");
        self.fault(argument, message)
    }
}
