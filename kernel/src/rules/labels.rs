//! Labelled and optional parameters. The arrow of an optional one has the type under its `option`.

use crate::builtin::OPTION;
use crate::*;
use std::iter::repeat;

impl Checker<'_> {
    pub fn labelled_fun(&mut self, at: &Site, label: Label) -> Checked<Judgement> {
        let (&[pattern, body] | &[pattern, _, body]) = at.premises else {
            return Err(Fault::WrongTerm);
        };
        let body = self.typing_anywhere(body)?;
        let (outer, mut from) = self.leave_pattern(body.ctx, pattern)?;
        require(outer == at.ctx, Fault::WrongContext)?;
        match (label, &at.premises[1..at.premises.len() - 1]) {
            (Label::Optional(_), []) => [from] = self.store.split(from, Head::Con(OPTION))?,
            (Label::Optional(_), default) | (_, default @ []) => {
                _ = self.all_have(at.ctx, default, from)?
            }
            _ => return Err(Fault::WrongTerm),
        }
        at.conclude(self.store.make(Head::Arrow(label), &[from, body.ty])?, true)
    }

    /// Each parameter in turn takes the first argument of its label. With no `labels` at all, each
    /// that is not optional takes the next argument, and none may go without.
    pub fn commute(&mut self, at: &Site, labels: Option<&[Label]>) -> Checked<Judgement> {
        let (function, arguments) = at.first_and_rest()?;
        let (function, written) =
            (self.typing(at.ctx, function)?, labels.unwrap_or_default().iter().copied());
        let mut waiting: Vec<_> = written.chain(repeat(Label::Plain)).zip(arguments).collect();
        let (mut ty, mut omitted, mut is_value) = (function.ty, Vec::new(), function.is_value);
        while !waiting.is_empty() {
            self.store.spend(waiting.len())?;
            let arrow = self.store.unfold(ty)?;
            let Head::Arrow(label) = self.store.get(arrow).head else {
                return Err(Fault::WrongShape);
            };
            let ([mut from, to], optional) =
                (self.store.split(arrow, Head::Arrow(label))?, matches!(label, Label::Optional(_)));
            let wanted = label.name().filter(|_| optional || labels.is_some());
            if let Some(position) = waiting.iter().position(|argument| argument.0.name() == wanted)
            {
                let (own, &argument) = waiting.remove(position);
                if optional && own == label {
                    from = self.store.make(Head::Con(OPTION), &[from])?;
                }
                is_value &= self.argument(at.ctx, argument, from)?;
            } else if !(optional && waiting.iter().any(|argument| argument.0 == Label::Plain)) {
                omitted.push((label, from));
            }
            // Nothing runs if the first parameter is still to come.
            is_value &= !omitted.is_empty();
            ty = to;
        }
        let rest = self.without_optionals(ty)?;
        let is_partial = matches!(self.store.get(rest).head, Head::Arrow(_));
        require(labels.is_some() || !is_partial, Fault::WrongShape)?;
        let missing = |to, &(label, from)| self.store.make(Head::Arrow(label), &[from, to]);
        at.conclude(omitted.iter().try_rfold(ty, missing)?, is_value)
    }
}
