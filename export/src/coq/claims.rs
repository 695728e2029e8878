//! Each claim of a certificate as a theorem of Coq, proved from the steps.

use super::comparisons::Compared;
use super::notation::{context_name, list, step_name, term_name};
use super::{Writer, declined};
use crate::identifiers::Identifiers;
use typecert_kernel::{Claim, Pair, StepId, TermId, TypeId};
use typecert_syntax::Result;
use typecert_syntax::print::Names;

/// How much of a value's term goes into the name of its theorem.
const NAME_WIDTH: usize = 60;

struct CoqTheorem {
    name: String,
    statement: String,
    proof: String,
}

/// The name of the proof that the definitions up to the step `last` are well typed.
fn definitions_proof(last: Option<StepId>) -> String {
    format!("defined{}", last.map_or(0, |step| step.0 + 1))
}

/// States and proves the theorems, and has Coq print the axioms that they rest on, of which there
/// should be none.
fn conclusion(theorems: &[CoqTheorem]) -> String {
    let mut text = String::new();
    let mut mentions = String::new();
    for CoqTheorem { name, statement, proof } in theorems {
        text += &format!("\nTheorem {name} : {statement}.\nProof. exact ({proof}). Qed.\n");
        mentions += &format!("\n  let _ := {name} in");
    }
    format!("{text}\nDefinition certified :={mentions} tt.\nPrint Assumptions certified.\n")
}

impl Writer<'_> {
    pub(super) fn claims(&mut self) -> Result<String> {
        let names = Names::new(&self.certificate.program);
        let mut identifiers = Identifiers::new("");
        let mut lemmas = String::new();
        // The step of the program's last definition, in whose context the values have their types.
        let mut last = None;
        let mut theorems = vec![CoqTheorem {
            name: "declarations_are_well_formed".into(),
            statement: "well_formed P = true".into(),
            proof: "eq_refl".into(),
        }];
        for (number, claim) in self.certificate.claims.iter().enumerate() {
            let theorem = match claim {
                Claim::Program(step) => {
                    last = *step;
                    lemmas += &self.chain_definitions(number, last);
                    CoqTheorem {
                        name: identifiers.fresh("program") + "_is_well_typed",
                        statement: "well_typed P definitions".into(),
                        proof: format!("ex_intro _ _ {}", definitions_proof(last)),
                    }
                }
                &Claim::Value { term, ty, step, .. } => {
                    let value = identifiers.fresh(&names.brief_term(term, NAME_WIDTH));
                    self.value_claim(&value, term, ty, step, last)
                }
                Claim::Instance { types, solution, step } => {
                    let context = context_name(self.step(*step).context);
                    CoqTheorem {
                        name: format!("instance{number}"),
                        statement: format!("instance P {context} {}", self.solved(types, solution)),
                        proof: step_name(*step),
                    }
                }
                Claim::Unifies { types, solution } => CoqTheorem {
                    name: format!("unifies{number}"),
                    statement: format!("related P equality {}", self.solved(types, solution)),
                    proof: "ltac:(apply same_related; reflexivity)".into(),
                },
                Claim::Compared { comparison, .. } => self.compared_claim(number, *comparison),
                Claim::Signature { .. } | Claim::Member { .. } | Claim::Matches(_) => {
                    return Err(declined("a claim about a module"));
                }
                Claim::Isomorphic { .. } => {
                    return Err(declined("an isomorphism within a derivation"));
                }
            };
            theorems.push(theorem);
        }
        Ok(lemmas + &conclusion(&theorems))
    }

    /// Proves the top-level definitions well typed together, by adding one at a time from the last
    /// to the first. `number` is that of the claim.
    fn chain_definitions(&self, number: usize, last: Option<StepId>) -> String {
        let context = context_name(last);
        let mut text = String::new();
        let mut later = format!("(NoItem P {context})");
        let mut name = format!("rest{number}");
        for step in std::iter::successors(last, |&step| self.step(step).context) {
            text += &format!("Definition {name} := OneItem P {} {later}.\n", step_name(step));
            later = name;
            name = format!("rest{number}_{}", step.0);
        }
        let whole = definitions_proof(last);
        text + &format!("Definition {whole} : items P [] definitions {context} := {later}.\n")
    }

    /// The step gives the term this type, in the context after the definition `last`.
    fn value_claim(
        &mut self,
        value: &str,
        term: TermId,
        ty: TypeId,
        step: StepId,
        last: Option<StepId>,
    ) -> CoqTheorem {
        let ty = self.written(ty);
        let mut typing = step_name(step);
        if self.has_equations {
            typing = format!("(typed_as (b := {ty}) {typing} eq_refl)");
        }
        let context = context_name(last);
        let variables = self.added_variables(last, step);
        let definitions = definitions_proof(last);
        CoqTheorem {
            name: format!("type_of_{value}"),
            statement: format!("has_type P definitions {} {ty}", term_name(term)),
            proof: format!(
                "ex_intro _ {context} (ex_intro _ {variables} (conj {definitions} {typing}))"
            ),
        }
    }

    fn compared_claim(&mut self, number: usize, index: u32) -> CoqTheorem {
        let Compared { subject, proof } = self.compared(index);
        let negation = if self.certificate.comparisons[index as usize].holds { "" } else { "~ " };
        CoqTheorem {
            name: format!("compared{number}"),
            statement: format!("{negation}related P {subject}"),
            proof,
        }
    }

    /// Two types, each under a substitution.
    fn solved(&mut self, types: &Pair, solution: &[(u32, TypeId)]) -> String {
        let mut bindings = Vec::new();
        for &(level, ty) in solution {
            bindings.push(format!("({level}, {})", self.written(ty)));
        }
        let left = self.written(types.left);
        let right = self.written(types.right);
        if bindings.is_empty() {
            return format!("{left} {right}");
        }
        let bindings = list(bindings);
        format!("(solve {bindings} {left}) (solve {bindings} {right})")
    }
}
