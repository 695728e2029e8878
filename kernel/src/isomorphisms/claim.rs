//! The claim that two types are isomorphic.

use super::machine::{Machine, Witness};
use crate::certificate::{Form, Pair, Rule, Step, StepId, System};
use crate::shared::{
    Checked, Checker, ContextId, Explain, Fault, Origin, Pattern, Ty, refuse, require,
};

impl Checker<'_> {
    /// ```text
    /// ⊢ f : A → B    ⊢ g : B → A    g (f x) = x    f (g y) = y
    /// -------------------------------------------------------- Isomorphic
    /// A ≅ B
    /// ```
    /// `x` and `y` are variables of the types `A` and `B`. `expansion.rs` says when terms are equal.
    pub fn claim_isomorphic(&mut self, types: &Pair, forward: StepId, backward: StepId) -> Checked {
        let [left, right] = self.solved(types, &[])?;
        let system = self.system;
        let is_allowed = matches!(system, System::Simple | System::Ml | System::F | System::Ocaml);
        require(is_allowed, Fault::RuleOutsideSystem).found(system)?;
        let forward = self.witness(forward, left, right).in_premise(forward)?;
        let backward = self.witness(backward, right, left).in_premise(backward)?;
        let mut machine = Machine::new(self.program, &mut self.store)?;
        machine.require_round_trip(left, forward, backward)?;
        machine.require_round_trip(right, backward, forward)
    }

    /// The closed function `fun p -> e` from one type to another, where the step concludes
    /// `ᾱ + (p : from) ⊢ e : to`.
    fn witness(&mut self, step: StepId, from: Ty, to: Ty) -> Checked<Witness> {
        let body = self.typing_of(step)?;
        let context = self.contexts.get(body.context);
        let outer = context.parent;
        let parameter = match &context.origin {
            Origin::Bind(patterns) if patterns.len() == 1 => patterns[0],
            _ => return refuse(Fault::WrongContext).expected(Rule::Bind).found(body.context),
        };
        let &Pattern { context, term, ty, .. } = self.pattern_of(parameter)?;
        // Nothing is in scope but type variables.
        self.contexts.require_opens(outer, ContextId::EMPTY)?;
        self.contexts.require_opens(context, outer)?;
        if self.system.has_local_polymorphism() {
            // The argument is polymorphic in all its variables, as if `let` had bound it.
            let found = self.store.generalise(ty, self.contexts.depth(outer))?;
            let expected = self.store.generalise(from, 0)?;
            self.store.require_same(found, expected)?;
        } else {
            require(context == outer, Fault::MonomorphicSystem).found(self.system)?;
            self.store.require_same(ty, from)?;
        }
        self.store.require_same(body.ty, to)?;
        self.require_lambda_term(parameter)?;
        self.require_lambda_term(step)?;
        Ok(Witness { parameter: term, body: body.term })
    }

    /// Requires a derivation to use only what the machine can evaluate. This goes by rules and not
    /// by forms, since some forms have several rules, and the machine knows one meaning for each.
    fn require_lambda_term(&mut self, root: StepId) -> Checked {
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            let step = self.step(id);
            self.store.spend(1 + step.premises.len())?;
            require(self.may_be_in_witness(step), Fault::NotAWitness).found(step.rule)?;
            pending.extend(step.premises);
        }
        Ok(())
    }

    fn may_be_in_witness(&self, step: Step) -> bool {
        match step.rule {
            Rule::Variable | Rule::Fun | Rule::Apply | Rule::Tuple | Rule::Map => true,
            Rule::Let | Rule::Annotate | Rule::Generalise => true,
            Rule::TypeFun | Rule::TypeApply => true,
            Rule::PatVariable | Rule::PatAny | Rule::PatTuple | Rule::PatAnnotate => true,
            // Only `let p = e`: one pattern, no recursion, and no type variable of its own.
            Rule::Define => match step.term.map(|term| self.form(term)) {
                Some(Form::Define { recursive: false, names }) => {
                    names.is_empty() && step.premises.len() == 2
                }
                _ => false,
            },
            _ => false,
        }
    }
}
