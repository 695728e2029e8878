//! A module for Agda, which imports only what comes with Agda itself.

use super::helpers::{Helper, numbered};
use super::notation::ContainerNames;
use super::terms::{Expected, uncurried};
use super::{Layout, Level, Printer, render};
use crate::prover::contents::{Contents, Function, RoundTrip};
use crate::prover::tree::{Container, MapLaw, Variable};
use pretty::DocAllocator;
use std::collections::BTreeSet;
use typecert_syntax::{Class, Diagnostic, Result};

const PRODUCT: &str = "\
infixr 2 _×_
_×_ : ∀ {i j} → Set i → Set j → Set (i ⊔ j)
A × B = Σ A (λ _ → B)";

const LIST_MAP: &str = "\
list-map : ∀ {i j} {A : Set i} {B : Set j} → (A → B) → List A → List B
list-map f [] = []
list-map f (x ∷ xs) = f x ∷ list-map f xs";

const MAYBE_MAP: &str = "\
maybe-map : ∀ {i j} {A : Set i} {B : Set j} → (A → B) → Maybe A → Maybe B
maybe-map f nothing = nothing
maybe-map f (just x) = just (f x)";

const EXTENSIONALITY: &str = "\
-- Functions that agree everywhere are equal. Agda cannot prove this, so a theorem takes it.
Extensionality : Setω
Extensionality =
  ∀ {i j} {A : Set i} {B : A → Set j} {f g : (x : A) → B x} → (∀ x → f x ≡ g x) → f ≡ g";

const CONGRUENCE: &str = "\
cong : ∀ {i j} {A : Set i} {B : Set j} (f : A → B) {x y : A} → x ≡ y → f x ≡ f y
cong f refl = refl";

const EQUAL_PAIRS: &str = "\
equal-pairs : ∀ {i j} {A : Set i} {B : Set j} {p q : A × B} →
  fst p ≡ fst q → snd p ≡ snd q → p ≡ q
equal-pairs refl refl = refl";

/// The modules that a helper needs.
fn imports(helper: Helper) -> &'static [&'static str] {
    match helper {
        Helper::Bool => &["Agda.Builtin.Bool"],
        Helper::Unit => &["Agda.Builtin.Unit"],
        Helper::Product => &["Agda.Builtin.Sigma", "Agda.Primitive"],
        Helper::Container(Container::List) => &["Agda.Builtin.List"],
        Helper::Container(Container::Option) => &["Agda.Builtin.Maybe"],
        Helper::Equality => &["Agda.Builtin.Equality"],
        Helper::Extensionality => &["Agda.Primitive"],
        _ => &[],
    }
}

/// The helper that the proof of a law uses.
fn congruence_for(law: MapLaw) -> Helper {
    Helper::Congruence(if law.container() == Container::List { 2 } else { 1 })
}

impl<'p> Printer<'p> {
    pub(super) fn agda_file(&mut self, contents: &Contents, stem: &str) -> Result<Vec<String>> {
        self.require_module_name(stem)?;
        let mut definitions = Vec::new();
        for function in &contents.functions {
            definitions.push(self.agda_function(function, &contents.parameters)?);
        }
        for round_trip in &contents.round_trips {
            definitions.push(self.agda_theorem(round_trip, &contents.parameters)?);
        }
        for helper in self.helpers.clone() {
            if let Helper::MapLaw(law) = helper {
                self.helpers.insert(congruence_for(law));
            }
        }
        let mut paragraphs = vec![
            "{-# OPTIONS --safe --without-K #-}".to_owned(),
            format!("-- {}\nmodule {stem} where", contents.summary),
        ];
        paragraphs.extend(self.agda_imports());
        paragraphs.extend(self.agda_helpers());
        paragraphs.extend(definitions);
        Ok(paragraphs)
    }

    /// An underscore divides a name into parts, and no part may be a keyword or a number.
    fn require_module_name(&self, stem: &str) -> Result<()> {
        let is_part = |part: &str| {
            let unnumbered = part.trim_end_matches(char::is_numeric);
            part.starts_with(char::is_alphabetic)
                && part.chars().all(|letter| letter.is_alphanumeric() || letter == '-')
                && !part.starts_with('λ')
                && !self.notation.is_reserved(part)
                && !["Set", "Prop", "eta-equality", "no-eta-equality"].contains(&unnumbered)
        };
        if stem.split('_').all(is_part) {
            return Ok(());
        }
        let stem = stem.escape_debug();
        let message =
            format!("`{stem}` cannot be the name of an Agda module, so the file needs another");
        Err(Diagnostic::new(Class::Input, message))
    }

    fn agda_imports(&self) -> Option<String> {
        let modules: BTreeSet<_> =
            self.helpers.iter().flat_map(|&helper| imports(helper)).collect();
        let lines: Vec<_> = modules.iter().map(|module| format!("open import {module}")).collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    fn agda_helpers(&self) -> Option<String> {
        let mut blocks = Vec::new();
        for text in self.helpers.iter().filter_map(|&helper| self.agda_helper(helper)) {
            blocks.push(format!("  {}", text.replace('\n', "\n  ")));
        }
        (!blocks.is_empty()).then(|| format!("private\n{}", blocks.join("\n\n")))
    }

    /// `name : {implicit} → rest`
    fn signature(&self, name: &str, parameters: &[&Variable], rest: Vec<Layout<'p>>) -> Layout<'p> {
        let mut parts = Vec::new();
        if !parameters.is_empty() {
            parts.push(self.filled(self.implicit_parameters(parameters)));
        }
        parts.extend(rest);
        self.hanging(
            2,
            [self.text(format!("{name} :")), self.separated(parts, self.notation.arrow)],
        )
    }

    /// `name binders = body`, which also binds those implicit parameters that the body mentioned.
    fn clause(
        &mut self,
        name: &str,
        parameters: &[&Variable],
        binders: Vec<String>,
        body: Layout<'p>,
    ) -> Layout<'p> {
        let mut words = vec![self.text(name)];
        for parameter in parameters {
            if self.scope.take_mention(parameter) {
                words.push(self.named_argument(parameter));
            }
        }
        words.extend(binders.into_iter().map(|binder| self.text(binder)));
        self.hanging(2, [self.filled(words) + " =", body])
    }

    fn forget_mentions(&mut self, parameters: &[&Variable]) {
        for parameter in parameters {
            self.scope.take_mention(parameter);
        }
    }

    fn agda_function(&mut self, function: &Function, parameters: &[&Variable]) -> Result<String> {
        let types = vec![self.ty(function.from)?.at(Level::Product), self.ty(function.to)?.layout];
        let signature = self.signature(function.name, parameters, types);
        self.forget_mentions(parameters);

        let (mut explicit, body) = uncurried(function.body);
        explicit.insert(0, function.parameter);
        for variable in &explicit {
            self.scope.enter(variable);
        }
        let body = self.term(body, Expected::Known)?.layout;
        let binders = explicit.iter().map(|variable| self.scope.leave(variable)).collect();
        let clause = self.clause(function.name, parameters, binders, body);
        render(&(signature + self.arena.hardline() + clause))
    }

    fn agda_theorem(&mut self, round_trip: &RoundTrip, parameters: &[&Variable]) -> Result<String> {
        let ty = self.ty(round_trip.ty)?.layout;
        self.forget_mentions(parameters);
        self.scope.enter(round_trip.subject);
        let equation = self.equation(round_trip);
        let (proof, is_extensional) =
            self.watching(Helper::Extensionality, |printer| printer.proof_term(round_trip.proof))?;
        let subject = self.scope.leave(round_trip.subject);

        let mut types = vec![self.annotated(vec![subject.clone()], ty).parens(), equation];
        let mut binders = vec![subject];
        if is_extensional {
            types.insert(0, self.text("Extensionality"));
            binders.insert(0, self.notation.extensionality.to_owned());
        }
        let name = self.notation.joined(round_trip.back, round_trip.there);
        let signature = self.signature(&name, parameters, types);
        let clause = self.clause(&name, parameters, binders, proof.layout);
        render(&(signature + self.arena.hardline() + clause))
    }

    fn agda_helper(&self, helper: Helper) -> Option<String> {
        Some(match helper {
            Helper::Product => PRODUCT.to_owned(),
            Helper::Map(Container::List) => LIST_MAP.to_owned(),
            Helper::Map(Container::Option) => MAYBE_MAP.to_owned(),
            Helper::Extensionality => EXTENSIONALITY.to_owned(),
            Helper::Congruence(1) => CONGRUENCE.to_owned(),
            Helper::Congruence(count) => self.agda_congruence(count),
            Helper::EqualPairs => EQUAL_PAIRS.to_owned(),
            Helper::MapLaw(law) => self.agda_map_law(law),
            _ => return None,
        })
    }

    fn agda_congruence(&self, count: usize) -> String {
        let name = self.notation.congruence(count);
        let levels = numbered("i", count).join(" ");
        let mut types = String::new();
        let mut sides = String::new();
        let mut equations = String::new();
        for number in 1..=count {
            types += &format!("{{A{number} : Set i{number}}} ");
            sides += &format!("{{x{number} y{number} : A{number}}} ");
            equations += &format!("x{number} ≡ y{number} → ");
        }
        let domains = numbered("A", count).join(" → ");
        let left = numbered("x", count).join(" ");
        let right = numbered("y", count).join(" ");
        let patterns = " refl".repeat(count);
        format!(
            "{name} : ∀ {{{levels} j}} {types}{{B : Set j}}
  (f : {domains} → B) {sides}→
  {equations}f {left} ≡ f {right}
{name} f{patterns} = refl"
        )
    }

    fn agda_map_law(&self, law: MapLaw) -> String {
        let name = self.notation.map_law(law);
        let ContainerNames { ty, map } = self.notation.container(law.container());
        let statement = match law {
            MapLaw::Identity(_) => format!(
                "∀ {{i}} {{A : Set i}} {{f : A → A}} {{xs ys : {ty} A}} →
  (∀ x → f x ≡ x) → xs ≡ ys → {map} f xs ≡ ys"
            ),
            MapLaw::Inverse(_) => format!(
                "∀ {{i j}} {{A : Set i}} {{B : Set j}} {{f : A → B}} {{g : B → A}} {{xs ys : {ty} A}} →
  (∀ x → g (f x) ≡ x) → xs ≡ ys → {map} g ({map} f xs) ≡ ys"
            ),
        };
        let functions = match law {
            MapLaw::Identity(_) => "{f = f}",
            MapLaw::Inverse(_) => "{f = f} {g = g}",
        };
        let clauses = match law.container() {
            Container::List => format!(
                "{name} {{xs = []}} each refl = refl
{name} {functions} {{xs = x ∷ xs}} each refl =
  congruence-2 _∷_ (each x) ({name} {functions} each refl)"
            ),
            Container::Option => format!(
                "{name} {{xs = nothing}} each refl = refl
{name} {{xs = just x}} each refl = cong just (each x)"
            ),
        };
        format!("{name} : {statement}\n{clauses}")
    }
}
