//! Labelled and optional parameters. The arrow `?l:τ → τ'` has the type that stands under the
//! `option`.
//!
//! In an application, the function's parameters are taken in order for as long as arguments are left.
//! Each has one of three fates, the first that applies:
//!
//! 1. It is *given* the first argument left whose label has its name. A parameter with no label
//!    takes the first argument with none.
//! 2. It is *dropped*, if it is optional and an argument with no label is left.
//! 3. It is *omitted*, and stays a parameter of the result.
//!
//! With `nolabels`, a parameter that is not optional is given the first argument left, whatever its
//! label. No parameter is omitted, and none takes a later argument.

use crate::certificate::builtin::OPTION;
use crate::certificate::{Count, Head, Label, Name};
use crate::shared::{
    Checked, Checker, Expansiveness, Explain, Fault, Judgement, Premise, Site, Ty, refuse, require,
    require_equal,
};

/// How the parameters that are not optional find their arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Matching {
    /// Each looks for its own label.
    ByLabel,
    /// Each is treated as if it had no label.
    InOrder,
}

#[derive(Clone, Copy)]
struct Argument {
    label: Label,
    premise: Premise,
}

#[derive(Clone, Copy)]
struct Parameter {
    label: Label,
    ty: Ty,
}

enum Fate {
    /// It takes the waiting argument at this position.
    Given(usize),
    Dropped,
    Omitted,
}

/// The outcome of an application.
struct Applied {
    /// The omitted parameters, in order.
    omitted: Vec<Parameter>,
    /// The function's type after the last parameter that was given.
    rest: Ty,
    expansiveness: Expansiveness,
}

fn fate_of(label: Label, waiting: &[Argument], matching: Matching) -> Fate {
    let is_optional = matches!(label, Label::Optional(_));
    let wanted: Option<Name> =
        if is_optional || matching == Matching::ByLabel { label.name() } else { None };
    if let Some(position) = waiting.iter().position(|argument| argument.label.name() == wanted) {
        return Fate::Given(position);
    }
    let has_plain_argument = waiting.iter().any(|argument| argument.label == Label::Plain);
    if is_optional && has_plain_argument { Fate::Dropped } else { Fate::Omitted }
}

fn with_labels(premises: &[Premise], labels: impl Iterator<Item = Label>) -> Vec<Argument> {
    labels.zip(premises).map(|(label, &premise)| Argument { label, premise }).collect()
}

fn without_labels(premises: &[Premise]) -> Vec<Argument> {
    with_labels(premises, std::iter::repeat(Label::Plain))
}

impl Checker<'_> {
    /// ```text
    /// Γ + (p : τ) ⊢ e : τ'
    /// ------------------------------- LabelledFun
    /// Γ ⊢ fun ~l:p -> e : l:τ → τ'
    ///
    /// Γ + (p : τ option) ⊢ e : τ'
    /// ------------------------------- LabelledFun
    /// Γ ⊢ fun ?l:p -> e : ?l:τ → τ'
    ///
    /// Γ ⊢ d : τ    Γ + (p : τ) ⊢ e : τ'
    /// ------------------------------------- LabelledFun
    /// Γ ⊢ fun ?l:(p = d) -> e : ?l:τ → τ'
    /// ```
    /// A value.
    pub fn labelled_fun(&mut self, site: &Site, label: Label) -> Checked<Judgement> {
        let (pattern, default, body) = match *site.premises {
            [pattern, body] => (pattern, None, body),
            [pattern, default, body] => (pattern, Some(default), body),
            _ => return site.wrong_parts(Count::Between(2, 3)),
        };
        let body = self.typing_anywhere(body)?;
        self.require_remaining_arrows(body)?;
        let outside = self.leave_pattern(body.context, pattern)?;
        require_equal(outside.context, site.context, Fault::WrongContext)?;
        let parameter = match (label, default) {
            (Label::Plain | Label::Labelled(_), None) => outside.matched,
            (Label::Plain | Label::Labelled(_), Some(_)) => {
                return site.wrong_parts(Count::Exactly(2));
            }
            (Label::Optional(_), None) => {
                let option = self.store.split(outside.matched, Head::Con(OPTION));
                let [contents] = option.in_premise(pattern.step)?;
                contents
            }
            (Label::Optional(_), Some(default)) => {
                self.require_type(site.context, default, outside.matched)?;
                outside.matched
            }
        };
        let arrow = self.program.essential(Head::Arrow(label));
        let ty = self.store.make(arrow, &[parameter, body.ty])?;
        Ok(site.concludes(ty, Expansiveness::Value))
    }

    /// ```text
    /// f : l₁:τ₁ → … → lₘ:τₘ → τ    e ⊳ τᵢ for each parameter i that is given an argument e
    /// ------------------------------------------------------------------------------------ LabelledApply
    /// f ~k₁:e₁ … ~kₙ:eₙ : the omitted parameters → τ
    /// ```
    /// Parameter `m` is the last that is given an argument. An optional parameter that is given
    /// `?l:e`, and not `~l:e`, has `e ⊳ τᵢ option`. A value if `f` and all the arguments are, and the
    /// first parameter is omitted or there is no argument, since then `f` does not start to run.
    pub fn labelled_apply(&mut self, site: &Site, labels: &[Label]) -> Checked<Judgement> {
        // The table of terms has been checked to have a label for each argument.
        let (function, arguments) = site.first_and_rest()?;
        let arguments = with_labels(arguments, labels.iter().copied());
        let applied = self.pass_arguments(site, function, arguments, Matching::ByLabel)?;
        self.conclude_application(site, &applied)
    }

    /// ```text
    /// f : l₁:τ₁ → … → lₘ:τₘ → τ    e ⊳ τᵢ for each parameter i that is given an argument e
    /// ------------------------------------------------------------------------------------ ApplyPlain
    /// f e₁ … eₙ : the omitted parameters → τ
    /// ```
    /// This is `LabelledApply` where no argument has a label.
    pub fn apply_plain(&mut self, site: &Site) -> Checked<Judgement> {
        let (function, arguments) = site.first_and_rest()?;
        let arguments = without_labels(arguments);
        let applied = self.pass_arguments(site, function, arguments, Matching::ByLabel)?;
        self.conclude_application(site, &applied)
    }

    /// ```text
    /// f : l₁:τ₁ → … → lₙ:τₙ → τ    eᵢ ⊳ τᵢ    τ has no parameter that is not optional
    /// ------------------------------------------------------------------------------- ApplyInOrder
    /// f e₁ … eₙ : τ
    /// ```
    /// OCaml lets a full application leave out all labels. Optional parameters before each `lᵢ` are
    /// dropped. The condition on `τ` unfolds no equation.
    pub fn apply_in_order(&mut self, site: &Site) -> Checked<Judgement> {
        let (function, arguments) = site.first_and_rest()?;
        let arguments = without_labels(arguments);
        let applied = self.pass_arguments(site, function, arguments, Matching::InOrder)?;
        let result = self.without_optionals(applied.rest)?;
        let is_partial = matches!(self.store.get(result).head, Head::Arrow(_));
        require(!is_partial, Fault::WrongShape).found(result)?;
        self.conclude_application(site, &applied)
    }

    /// Settles the fate of one parameter after another, until no argument is waiting.
    fn pass_arguments(
        &mut self,
        site: &Site,
        function: Premise,
        mut waiting: Vec<Argument>,
        matching: Matching,
    ) -> Checked<Applied> {
        let typing = self.typing(site.context, function)?;
        let mut applied =
            Applied { omitted: Vec::new(), rest: typing.ty, expansiveness: typing.expansiveness };
        let mut is_first = true;
        while !waiting.is_empty() {
            self.store.spend(waiting.len())?;
            let (parameter, rest) = self.next_parameter(applied.rest).in_premise(function.step)?;
            let fate = match parameter.label {
                Label::Plain if self.program.nolabels => Fate::Given(0),
                label => fate_of(label, &waiting, matching),
            };
            let is_in_order = matches!(fate, Fate::Given(0) | Fate::Dropped);
            require(is_in_order || !self.program.nolabels, Fault::WrongShape)?;
            // Once it has its first argument the function may run, and make a reference.
            if is_first && !matches!(fate, Fate::Omitted) {
                applied.expansiveness = Expansiveness::Expansive;
            }
            match fate {
                Fate::Given(position) => {
                    let of_argument = self.give(site, parameter, waiting.remove(position))?;
                    applied.expansiveness = applied.expansiveness.join(of_argument);
                }
                Fate::Dropped => {}
                Fate::Omitted => applied.omitted.push(parameter),
            }
            applied.rest = rest;
            is_first = false;
        }
        Ok(applied)
    }

    /// The `l:τ` and the `τ'` of a type that must be `l:τ → τ'`.
    fn next_parameter(&mut self, function: Ty) -> Checked<(Parameter, Ty)> {
        let arrow = self.store.unfold(function)?;
        let Head::Arrow(label) = self.store.get(arrow).head else {
            return refuse(Fault::WrongShape).expected(Head::ARROW).found(function);
        };
        let [ty, rest] = self.store.split(arrow, Head::Arrow(label))?;
        Ok((Parameter { label, ty }, rest))
    }

    /// `e ⊳ τ`, or `e ⊳ τ option` where `?l:e` is given to `?l:τ`. Tells whether `e` is a value.
    fn give(
        &mut self,
        site: &Site,
        parameter: Parameter,
        argument: Argument,
    ) -> Checked<Expansiveness> {
        let expected = match (parameter.label, argument.label) {
            (Label::Optional(_), Label::Optional(_)) => {
                self.store.container(OPTION, parameter.ty)?
            }
            _ => parameter.ty,
        };
        self.require_argument(site.context, argument.premise, expected)
    }

    /// Concludes a function of the omitted parameters, which returns the rest of the type.
    fn conclude_application(&mut self, site: &Site, applied: &Applied) -> Checked<Judgement> {
        let mut ty = applied.rest;
        for parameter in applied.omitted.iter().rev() {
            ty = self.store.make(Head::Arrow(parameter.label), &[parameter.ty, ty])?;
        }
        Ok(site.concludes(ty, applied.expansiveness))
    }
}
