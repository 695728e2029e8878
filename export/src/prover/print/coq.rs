//! A file for Coq, whose proofs are scripts of tactics.

use super::helpers::{Helper, numbered};
use super::notation::ContainerNames;
use super::terms::Expected;
use super::{Layout, Level, Printer, render};
use crate::prover::contents::{Contents, RoundTrip};
use crate::prover::tree::{Container, MapLaw, Proof, Type, Variable};
use pretty::DocAllocator;
use typecert_syntax::{Result, deeper};

const EXTENSIONALITY: &str = "\
(* Functions that agree everywhere are equal. Coq cannot prove this, so a theorem takes it.
   The standard library has it as the axiom [@functional_extensionality_dep]. *)
Local Definition Extensionality : Prop :=
  forall (A : Type) (B : A -> Type) (f g : forall x, B x), (forall x, f x = g x) -> f = g.";

const EQUAL_UNITS: &str = "\
Local Lemma equal_units (x y : unit) : x = y.
Proof. destruct x, y. reflexivity. Qed.";

/// The bullet for goals that are within so many others: `-`, `+`, `*`, `--` and so on.
fn bullet(depth: usize) -> String {
    ["-", "+", "*"][depth % 3].repeat(depth / 3 + 1)
}

/// What a helper needs at the top of the file.
fn preamble(helper: Helper) -> Option<String> {
    match helper {
        Helper::Map(Container::List) => Some("From Coq Require List.".to_owned()),
        Helper::ProductAsArgument => Some("Local Open Scope type_scope.".to_owned()),
        _ => None,
    }
}

impl<'p> Printer<'p> {
    pub(super) fn coq_file(&mut self, contents: &Contents) -> Result<Vec<String>> {
        let mut functions = Vec::new();
        for function in &contents.functions {
            let definition = self.definition("Definition", function, &contents.parameters)?;
            functions.push(render(&(definition + "."))?);
        }
        let mut theorems = Vec::new();
        for round_trip in &contents.round_trips {
            theorems.push(self.coq_theorem(round_trip, &contents.parameters)?);
        }
        let mut paragraphs = vec![format!("(* {} *)", contents.summary)];
        // A library is required before a scope is opened, so this goes through them backwards.
        paragraphs.extend(self.helpers.iter().rev().filter_map(|&helper| preamble(helper)));
        paragraphs.extend(functions);
        paragraphs.extend(self.helpers.iter().filter_map(|&helper| self.coq_helper(helper)));
        paragraphs.extend(theorems);
        Ok(paragraphs)
    }

    fn coq_theorem(&mut self, round_trip: &RoundTrip, parameters: &[&Variable]) -> Result<String> {
        let ty = self.ty(round_trip.ty)?.layout;
        self.scope.enter(round_trip.subject);
        let equation = self.equation(round_trip);
        let (script, is_extensional) =
            self.watching(Helper::Extensionality, |printer| printer.script(round_trip.proof, 0))?;
        let name = self.scope.leave(round_trip.subject);

        let mut explicit = vec![self.annotated(vec![name], ty).parens()];
        if is_extensional {
            explicit.insert(0, self.text("(ext : Extensionality)"));
        }
        let title = format!("Theorem {}", self.notation.joined(round_trip.back, round_trip.there));
        let heading = self.heading(title, parameters, explicit, equation) + ".";
        let proof = if round_trip.proof.is_reflexivity() {
            self.text("Proof. reflexivity. Qed.")
        } else {
            // Unfolding the functions first would make the goal for a wide tuple enormous.
            self.block(self.text("Proof."), script) + self.arena.hardline() + "Qed."
        };
        render(&(heading + self.arena.hardline() + proof))
    }

    /// The tactics for one goal, which is under so many bullets.
    fn script<'a>(&mut self, proof: &'a Proof<'a>, depth: usize) -> Result<Layout<'p>> {
        self.count_nodes(1 + depth)?;
        deeper(|| match *proof {
            Proof::Reflexivity => Ok(self.text("reflexivity.")),
            Proof::Unit => {
                self.helpers.insert(Helper::EqualUnits);
                Ok(self.text("apply equal_units."))
            }
            Proof::Pointwise { parameter, result, on_result } => {
                let lemma = self.extensionality(parameter, result)?;
                Ok(self.text("apply ")
                    + lemma
                    + "; "
                    + self.introduce(parameter, on_result, depth)?)
            }
            Proof::Pair(..) => self.by_components(proof, depth),
            Proof::Congruence { context, arguments } => {
                self.helpers.insert(Helper::Congruence(arguments.len()));
                let lemma = self.atom(self.notation.congruence(arguments.len()));
                let mut parts = vec![self.term(context, Expected::Known)?];
                parts.extend(arguments.iter().map(|_| self.atom("_")));
                let tactic = self.text("refine ") + self.applied(lemma, parts).at(Level::Atom);
                self.with_goals(tactic, arguments, depth)
            }
            Proof::Mapped { law, element, on_element, on_subject } => {
                self.helpers.insert(Helper::MapLaw(law));
                let tactic = self.text(format!("refine ({} _ _).", self.notation.map_law(law)));
                let goals = vec![
                    self.introduce(element, on_element, depth + 1)?,
                    self.script(on_subject, depth + 1)?,
                ];
                Ok(self.bulleted(tactic, goals, depth))
            }
        })
    }

    /// Coq may infer the result type of a function on types in the wrong universe, so that is given.
    fn extensionality<'a>(
        &mut self,
        parameter: &Variable,
        result: &'a Type<'a>,
    ) -> Result<Layout<'p>> {
        self.helpers.insert(Helper::Extensionality);
        let lemma = self.atom(self.notation.extensionality);
        if parameter.ty().is_some() {
            return Ok(lemma.layout);
        }
        self.scope.enter(parameter);
        let result = self.type_argument(result)?;
        let binder = self.scope.leave(parameter);
        let family = self.abstraction(vec![self.text(binder)], result);
        Ok(self.applied(lemma, vec![self.atom("Type"), family]).at(Level::Atom))
    }

    /// Takes a whole tuple apart at once, so that a wide one needs no deep bullets.
    fn by_components<'a>(&mut self, proof: &'a Proof<'a>, depth: usize) -> Result<Layout<'p>> {
        let mut components = Vec::new();
        let mut first = proof;
        while let Proof::Pair(inner, last) = *first {
            components.push(last);
            first = inner;
        }
        components.push(first);
        components.reverse();
        let tactic = self.text(format!("apply {}", self.notation.equal_pairs));
        if components.len() == 2 {
            return self.with_goals(tactic, &components, depth);
        }
        // Each use of the tactic divides the first goal in two.
        let tactics = self.filled(vec![tactic + "."; components.len() - 1]);
        let goals =
            components.iter().map(|proof| self.script(proof, depth + 1)).collect::<Result<_>>()?;
        Ok(self.bulleted(tactics, goals, depth))
    }

    fn introduce<'a>(
        &mut self,
        variable: &Variable,
        proof: &'a Proof<'a>,
        depth: usize,
    ) -> Result<Layout<'p>> {
        let name = self.scope.enter(variable);
        let rest = self.script(proof, depth)?;
        self.scope.leave(variable);
        let is_short = matches!(proof, Proof::Reflexivity | Proof::Unit);
        let gap = if is_short { self.arena.space() } else { self.arena.hardline() };
        Ok(self.text(format!("intro {name}.")) + gap + rest)
    }

    /// A tactic, and then the proofs of the goals that it leaves.
    fn with_goals<'a>(
        &mut self,
        tactic: Layout<'p>,
        proofs: &[&'a Proof<'a>],
        depth: usize,
    ) -> Result<Layout<'p>> {
        if proofs.iter().all(|proof| proof.is_reflexivity()) {
            return Ok(tactic + "; reflexivity.");
        }
        if let [only] = proofs {
            return Ok(tactic + "." + self.arena.hardline() + self.script(only, depth)?);
        }
        let goals =
            proofs.iter().map(|proof| self.script(proof, depth + 1)).collect::<Result<_>>()?;
        Ok(self.bulleted(tactic + ".", goals, depth))
    }

    fn bulleted(&self, tactic: Layout<'p>, goals: Vec<Layout<'p>>, depth: usize) -> Layout<'p> {
        let mark = bullet(depth) + " ";
        let mut layout = tactic;
        for goal in goals {
            layout += self.arena.hardline() + mark.clone() + goal.nest(mark.len().cast_signed());
        }
        layout
    }

    fn coq_helper(&self, helper: Helper) -> Option<String> {
        match helper {
            Helper::Extensionality => Some(EXTENSIONALITY.to_owned()),
            Helper::Congruence(count @ 2..) => Some(self.coq_congruence(count)),
            Helper::EqualUnits => Some(EQUAL_UNITS.to_owned()),
            Helper::MapLaw(law) => Some(self.coq_map_law(law)),
            _ => None,
        }
    }

    fn coq_congruence(&self, count: usize) -> String {
        let name = self.notation.congruence(count);
        let types = numbered("A", count).join(" ");
        let domains = numbered("A", count).join(" -> ");
        let left = numbered("x", count).join(" ");
        let right = numbered("y", count).join(" ");
        let equations: String =
            (1..=count).map(|number| format!("x{number} = y{number} -> ")).collect();
        format!(
            "Local Lemma {name} {{{types} B : Type}} (f : {domains} -> B) {{{left} {right}}} :
  {equations}f {left} = f {right}.
Proof. intros. subst. reflexivity. Qed."
        )
    }

    fn coq_map_law(&self, law: MapLaw) -> String {
        let name = self.notation.map_law(law);
        let ContainerNames { ty, map } = self.notation.container(law.container());
        let statement = match law {
            MapLaw::Identity(_) => format!(
                "{{A : Type}} {{f : A -> A}} {{xs ys : {ty} A}} :
  (forall x, f x = x) -> xs = ys -> {map} f xs = ys"
            ),
            MapLaw::Inverse(_) => format!(
                "{{A B : Type}} {{f : A -> B}} {{g : B -> A}} {{xs ys : {ty} A}} :
  (forall x, g (f x) = x) -> xs = ys -> {map} g ({map} f xs) = ys"
            ),
        };
        format!(
            "Local Lemma {name} {statement}.\nProof. intros each <-. induction xs; simpl; congruence. Qed."
        )
    }
}
