//! A file for Lean 4, which needs no import.

use super::helpers::{Helper, numbered};
use super::notation::ContainerNames;
use super::{Printer, render};
use crate::prover::contents::{Contents, RoundTrip};
use crate::prover::tree::{MapLaw, Variable};
use typecert_syntax::{Class, Diagnostic, Result};

/// The keywords that start with a capital.
const CAPITAL_KEYWORDS: [&str; 4] = ["Prop", "Sort", "StateRefT", "Type"];

impl Printer<'_> {
    pub(super) fn lean_file(&mut self, contents: &Contents, stem: &str) -> Result<Vec<String>> {
        let namespace = self.lean_namespace(stem)?;
        let mut functions = Vec::new();
        for function in &contents.functions {
            functions.push(render(&self.definition("def", function, &contents.parameters)?)?);
        }
        let mut theorems = Vec::new();
        for round_trip in &contents.round_trips {
            theorems.push(self.lean_theorem(round_trip, &contents.parameters)?);
        }
        let mut paragraphs =
            vec![format!("/- {} -/", contents.summary), format!("namespace {namespace}")];
        paragraphs.extend(functions);
        paragraphs.extend(self.helpers.iter().filter_map(|&helper| self.lean_helper(helper)));
        paragraphs.extend(theorems);
        paragraphs.push(format!("end {namespace}"));
        Ok(paragraphs)
    }

    /// A name that is not plainly an identifier goes between Lean's quotation marks.
    fn lean_namespace(&self, stem: &str) -> Result<String> {
        if stem.is_empty()
            || stem == "_root_"
            || stem.contains(|letter: char| letter == '»' || letter.is_control())
        {
            let stem = stem.escape_debug();
            let message = format!(
                "`{stem}` cannot be the name of a Lean namespace, so the file needs another"
            );
            return Err(Diagnostic::new(Class::Input, message));
        }
        let is_plain = stem.starts_with(|letter: char| letter.is_ascii_alphabetic())
            && stem.chars().all(|letter| letter.is_ascii_alphanumeric())
            && !self.notation.is_reserved(stem)
            && !CAPITAL_KEYWORDS.contains(&stem);
        Ok(if is_plain { stem.to_owned() } else { format!("«{stem}»") })
    }

    fn lean_theorem(&mut self, round_trip: &RoundTrip, parameters: &[&Variable]) -> Result<String> {
        let ty = self.ty(round_trip.ty)?.layout;
        self.scope.enter(round_trip.subject);
        let equation = self.equation(round_trip);
        let proof = self.proof_term(round_trip.proof)?.layout;
        let name = self.scope.leave(round_trip.subject);
        let explicit = vec![self.annotated(vec![name], ty).parens()];
        let title = format!("theorem {}", self.notation.joined(round_trip.back, round_trip.there));
        let heading = self.heading(title, parameters, explicit, equation);
        render(&self.block(heading + " :=", proof))
    }

    fn lean_helper(&self, helper: Helper) -> Option<String> {
        match helper {
            Helper::Congruence(count @ 2..) => Some(self.lean_congruence(count)),
            Helper::MapLaw(law) => Some(self.lean_map_law(law)),
            _ => None,
        }
    }

    fn lean_congruence(&self, count: usize) -> String {
        let name = self.notation.congruence(count);
        let types = numbered("α", count);
        let universes: String = types.iter().map(|ty| format!("{{{ty} : Type _}} ")).collect();
        let mut hypotheses = String::new();
        for number in 1..=count {
            hypotheses += &format!(
                "\n    {{x{number} y{number} : α{number}}} (h{number} : x{number} = y{number})"
            );
        }
        let domains = types.join(" → ");
        let left = numbered("x", count).join(" ");
        let right = numbered("y", count).join(" ");
        let equations = numbered("h", count).join(", ");
        format!(
            "private theorem {name} {universes}{{β : Type _}} (f : {domains} → β){hypotheses} :
    f {left} = f {right} := by
  rw [{equations}]"
        )
    }

    fn lean_map_law(&self, law: MapLaw) -> String {
        let name = self.notation.map_law(law);
        let ContainerNames { ty, map } = self.notation.container(law.container());
        let statement = match law {
            MapLaw::Identity(_) => format!(
                "{{α : Type _}} {{f : α → α}} {{xs ys : {ty} α}}
    (each : ∀ x, f x = x) (same : xs = ys) : {map} f xs = ys"
            ),
            MapLaw::Inverse(_) => format!(
                "{{α : Type _}} {{β : Type _}} {{f : α → β}} {{g : β → α}} {{xs ys : {ty} α}}
    (each : ∀ x, g (f x) = x) (same : xs = ys) : {map} g ({map} f xs) = ys"
            ),
        };
        format!(
            "private theorem {name} {statement} := by\n  subst same\n  induction xs <;> simp_all"
        )
    }
}
