//! Proofs as terms, for Agda and Lean. Each prover finds the sides of an equation from its goal.

use super::helpers::Helper;
use super::terms::Expected;
use super::{Level, Phrase, Printer};
use crate::prover::tree::{Proof, Variable};
use typecert_syntax::{Result, deeper};

impl<'p> Printer<'p> {
    pub(super) fn proof_term<'a>(&mut self, proof: &'a Proof<'a>) -> Result<Phrase<'p>> {
        self.count_nodes(1)?;
        deeper(|| match *proof {
            // Both provers see unaided that two values of `unit` are equal.
            Proof::Reflexivity | Proof::Unit => Ok(self.atom(self.notation.reflexivity)),
            Proof::Pointwise { .. } => self.by_extensionality(proof),
            Proof::Pair(first, second) => {
                self.helpers.insert(Helper::EqualPairs);
                let parts = vec![self.proof_term(first)?, self.proof_term(second)?];
                Ok(self.applied(self.atom(self.notation.equal_pairs), parts))
            }
            Proof::Congruence { context, arguments } => {
                self.helpers.insert(Helper::Congruence(arguments.len()));
                let mut parts = vec![self.term(context, Expected::Known)?];
                for argument in arguments {
                    parts.push(self.proof_term(argument)?);
                }
                Ok(self.applied(self.atom(self.notation.congruence(arguments.len())), parts))
            }
            Proof::Mapped { law, element, on_element, on_subject } => {
                self.helpers.insert(Helper::MapLaw(law));
                let parts =
                    vec![self.proof_for_all(element, on_element)?, self.proof_term(on_subject)?];
                Ok(self.applied(self.atom(self.notation.map_law(law)), parts))
            }
        })
    }

    /// `ext λ x → ext λ y → proof`. A function that is the last argument needs no parentheses.
    fn by_extensionality<'a>(&mut self, mut proof: &'a Proof<'a>) -> Result<Phrase<'p>> {
        self.helpers.insert(Helper::Extensionality);
        let mut parameters = Vec::new();
        while let Proof::Pointwise { parameter, on_result, .. } = *proof {
            self.scope.enter(parameter);
            parameters.push(parameter);
            proof = on_result;
        }
        let body = self.proof_term(proof)?;
        let lemma = self.notation.extensionality;
        let [before, after] = self.notation.function;
        let mut steps = Vec::new();
        for parameter in parameters {
            let binder = self.scope.leave(parameter);
            steps.push(self.text(format!("{lemma} {before} {binder} {after}")));
        }
        Ok(Phrase { layout: self.hanging(2, [self.filled(steps), body.layout]), level: Level::Any })
    }

    fn proof_for_all<'a>(
        &mut self,
        parameter: &Variable,
        proof: &'a Proof<'a>,
    ) -> Result<Phrase<'p>> {
        self.scope.enter(parameter);
        let body = self.proof_term(proof)?;
        let binder = self.scope.leave(parameter);
        Ok(self.abstraction(vec![self.text(binder)], body))
    }
}
