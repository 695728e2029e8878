//! Writes the file of someone who uses an export.
//!
//! Every type variable and opaque type is taken to be the natural numbers, and `box` to be an option.
//! A *sample* of a type is a value whose functions add up what they are given. The *weight* of a
//! value is the sum of its results on samples. No isomorphism changes a sample's weight, and this
//! file can work it out from the type alone.

use super::Prover::{self, Agda, Coq, Lean};
use crate::types::Type::{self, Arrow, Atom, Con, Forall, Tuple};

const COQ: &str = "
Require Import FunctionalExtensionality.
Definition ext := @functional_extensionality_dep.
Arguments pair {A B} & _ _.
Definition listOf {A : Type} (x : A) := cons x nil.
Definition optionOf {A : Type} (x : A) := Some x.
Arguments listOf {A} & _.
Arguments optionOf {A} & _.
Definition listWeight {A : Type} (xs : list A) (f : A -> nat) := match xs with cons x nil => f x | _ => 0 end.
Definition optionWeight {A : Type} (xs : option A) (f : A -> nat) := match xs with Some x => f x | _ => 0 end.
";

const AGDA: &str = "
open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Maybe
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
open import Agda.Builtin.Unit
postulate
  ext : ∀ {i j} {A : Set i} {B : A → Set j} {f g : (x : A) → B x} → (∀ x → f x ≡ g x) → f ≡ g
listOf : ∀ {i} {A : Set i} → A → List A
listOf x = x ∷ []
optionOf : ∀ {i} {A : Set i} → A → Maybe A
optionOf = just
listWeight : ∀ {i} {A : Set i} → List A → (A → Nat) → Nat
listWeight (x ∷ []) f = f x
listWeight _ f = 0
optionWeight : ∀ {i} {A : Set i} → Maybe A → (A → Nat) → Nat
optionWeight (just x) f = f x
optionWeight nothing f = 0
";

const LEAN: &str = "
set_option linter.unusedVariables false
def listOf {α : Type _} (x : α) := [x]
def optionOf {α : Type _} (x : α) := some x
def listWeight {α : Type _} (xs : List α) (f : α → Nat) := match xs with | [x] => f x | _ => 0
def optionWeight {α : Type _} (xs : Option α) (f : α → Nat) := match xs with | some x => f x | _ => 0
";

pub fn preamble(prover: Prover, modules: &[String]) -> String {
    let import = |module: &String| match prover {
        Coq => format!("Require {module}.\n"),
        Agda | Lean => format!("import {module}\n"),
    };
    modules.iter().map(import).collect::<String>() + prover.pick(COQ, AGDA, LEAN)
}

/// The weight of a sample whose functions start their sums from `start`.
fn weight_of_sample(ty: &Type, start: usize, bound: &[&str]) -> usize {
    match ty {
        Atom(name) if bound.contains(&name.as_str()) => 0,
        Atom(_) => start,
        Arrow(from, to) => weight_of_sample(to, start + weight_of_sample(from, 1, bound), bound),
        Tuple(parts) => parts.iter().map(|part| weight_of_sample(part, start, bound)).sum(),
        Con(_, element) => weight_of_sample(element, start, bound),
        Forall(name, body) => weight_of_sample(body, start, &[bound, &[name]].concat()),
    }
}

/// The quantified variables around a term, each with a value of its type if one is known. Such a
/// value weighs nothing, since a sample cannot look at it.
#[derive(Clone, Default)]
struct Scope {
    bound: Vec<(String, Option<String>)>,
    depth: usize,
}

impl Scope {
    fn meaning(&mut self, name: &str) -> Option<&mut Option<String>> {
        self.bound.iter_mut().rfind(|(bound, _)| bound == name).map(|(_, value)| value)
    }

    fn new_name(&mut self) -> String {
        self.depth += 1;
        format!("v{}", self.depth)
    }
}

pub struct Client<'a> {
    prover: Prover,
    module: &'a str,
    export: &'a str,
}

impl<'a> Client<'a> {
    pub fn new(prover: Prover, module: &'a str, export: &'a str) -> Client<'a> {
        Client { prover, module, export }
    }

    /// Weighs what `forward` makes of a sample, and what `backward` makes of that, and instantiates
    /// both theorems there. There is none if a quantified type is in the way, as it may be empty.
    pub fn computation(&self, [left, right]: &[Type; 2]) -> Option<String> {
        let sample = self.sample(left, "1", Scope::default())?;
        let converted = self.call("forward", &sample);
        let restored = self.call("backward", &converted);
        let expected = weight_of_sample(left, 1, &[]);
        let mut text = String::new();
        for (ty, term) in [(right, &converted), (left, &restored)] {
            let weight = self.weight(ty, term, Scope::default())?;
            text += &match self.prover {
                Coq => format!("Goal {weight} = {expected}. reflexivity. Qed.\n"),
                Agda => format!("_ : {weight} ≡ {expected}\n_ = refl\n"),
                Lean => format!("example : ({weight} : Nat) = {expected} := rfl\n"),
            };
        }
        text += &self.theorem("backward", "forward", Some(&sample));
        text += &self.theorem("forward", "backward", Some(&converted));
        Some(text)
    }

    pub fn theorems_at_any_value(&self) -> String {
        let is_instance = !self.export.contains("backward");
        if is_instance {
            return self.check(&self.function("x", &self.call("forward", "x")));
        }
        self.theorem("backward", "forward", None) + &self.theorem("forward", "backward", None)
    }

    fn theorem(&self, outer: &str, inner: &str, subject: Option<&str>) -> String {
        let name = format!("{outer}{}{inner}", self.prover.pick("_", "-", "_"));
        let (_, rest) = self.export.split_once(&name).unwrap();
        let (hypotheses, _) = rest.split_once(self.prover.pick('=', '≡', '=')).unwrap();
        let evidence = if hypotheses.contains("Extensionality") { "ext " } else { "" };
        let instance = self.call(&name, &format!("{evidence}{}", subject.unwrap_or("x")));
        let mut text = match subject {
            Some(_) => self.check(&instance),
            None => self.check(&self.function("x", &instance)),
        };
        if self.prover == Lean {
            text += &format!("#print axioms {}.{name}\n", self.module);
        }
        text
    }

    fn check(&self, term: &str) -> String {
        match self.prover {
            Coq => format!("Goal True. pose proof {term}. exact I. Qed.\n"),
            Agda => format!("_ = {term}\n"),
            Lean => format!("example := {term}\n"),
        }
    }

    /// Gives each implicit parameter its concrete type by name.
    fn call(&self, name: &str, arguments: &str) -> String {
        let start = self.prover.pick("Definition forward", "\nforward :", "def forward");
        let (_, rest) = self.export.split_once(start).unwrap();
        let (heading, _) = rest.split_once(self.prover.pick(":=", "\nforward ", ":=")).unwrap();
        let mut named = String::new();
        for binder in heading.split('{').skip(1) {
            let (names, kind) = binder.split('}').next().unwrap().split_once(':').unwrap();
            let concrete = match kind.matches(self.prover.pick("->", "→", "→")).count() {
                0 => self.naturals(),
                1 => self.prover.pick("option", "Maybe", "Option"),
                _ => self.prover.pick("prod", "λ first _ → first", "Prod"),
            };
            for parameter in names.split_whitespace() {
                named += &match self.prover {
                    Agda => format!(" {{{parameter} = {concrete}}}"),
                    Coq | Lean => format!(" ({parameter} := {concrete})"),
                };
            }
        }
        format!("({}.{name}{named} {arguments})", self.module)
    }

    fn naturals(&self) -> &'static str {
        self.prover.pick("nat", "Nat", "Nat")
    }

    fn function(&self, parameter: &str, body: &str) -> String {
        match self.prover {
            Agda => format!("(λ {parameter} → {body})"),
            Coq | Lean => format!("(fun {parameter} => {body})"),
        }
    }

    fn component(&self, tuple: &str, position: usize, width: usize) -> String {
        let half = |name: &str, term: &str| match self.prover {
            Lean => format!("{term}.{name}"),
            Coq | Agda => format!("({name} {term})"),
        };
        match (self.prover, position) {
            _ if width == 1 => tuple.to_owned(),
            (Coq, _) if position == width - 1 => half("snd", tuple),
            (Coq, _) => self.component(&half("fst", tuple), position, width - 1),
            (_, 0) => half("fst", tuple),
            _ => self.component(&half("snd", tuple), position - 1, width - 1),
        }
    }

    /// The name of the container, for the helpers of the preamble.
    fn container(name: &str) -> &'static str {
        if name == "list" { "list" } else { "option" }
    }

    /// Records the values of quantified types that a parameter provides.
    fn learn(&self, ty: &Type, term: &str, scope: &mut Scope) {
        match ty {
            Atom(name) if let Some(value) = scope.meaning(name) => *value = Some(term.to_owned()),
            Tuple(parts) => {
                for (position, part) in parts.iter().enumerate() {
                    self.learn(part, &self.component(term, position, parts.len()), scope);
                }
            }
            _ => {}
        }
    }

    fn sample(&self, ty: &Type, sum: &str, mut scope: Scope) -> Option<String> {
        Some(match ty {
            Atom(name) => {
                scope.meaning(name).map_or(Some(sum.to_owned()), |value| value.clone())?
            }
            Arrow(from, to) => {
                let parameter = scope.new_name();
                self.learn(from, &parameter, &mut scope);
                let sum = format!("({sum} + {})", self.weight(from, &parameter, scope.clone())?);
                self.function(&parameter, &self.sample(to, &sum, scope)?)
            }
            Tuple(parts) if parts.is_empty() => self.prover.pick("tt", "tt", "()").to_owned(),
            Tuple(parts) => {
                let samples = parts.iter().map(|part| self.sample(part, sum, scope.clone()));
                format!("({})", samples.collect::<Option<Vec<_>>>()?.join(" , "))
            }
            Con(name, element) => {
                format!("({}Of {})", Client::container(name), self.sample(element, sum, scope)?)
            }
            Forall(name, body) => {
                let parameter = scope.new_name();
                scope.bound.push((name.clone(), None));
                self.function(&parameter, &self.sample(body, sum, scope)?)
            }
        })
    }

    fn weight(&self, ty: &Type, term: &str, mut scope: Scope) -> Option<String> {
        Some(match ty {
            Atom(name) if scope.meaning(name).is_some() => "0".to_owned(),
            Atom(_) => term.to_owned(),
            Arrow(from, to) => {
                let argument = self.sample(from, "1", scope.clone())?;
                self.weight(to, &format!("({term} {argument})"), scope)?
            }
            Tuple(parts) => {
                let mut sum = "0".to_owned();
                for (position, part) in parts.iter().enumerate() {
                    let component = self.component(term, position, parts.len());
                    sum = format!("({sum} + {})", self.weight(part, &component, scope.clone())?);
                }
                sum
            }
            Con(name, element) => {
                let parameter = scope.new_name();
                let weigh = self.function(&parameter, &self.weight(element, &parameter, scope)?);
                format!("({}Weight {term} {weigh})", Client::container(name))
            }
            Forall(name, body) => {
                scope.bound.push((name.clone(), Some("0".to_owned())));
                self.weight(body, &format!("({term} {})", self.naturals()), scope)?
            }
        })
    }
}
