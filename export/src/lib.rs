//! Turns a theorem of the kernel into something for others to read. [`show`] prints a derivation for
//! people and compares two of them, and [`text`] writes a self-contained file for Coq, Agda, Lean,
//! OCaml or Java.
//!
//! Nothing here is trusted for any verdict: it only ever sees what the kernel has already accepted.
//!
//! This crate is a part of `typecert`, whose own library is the stable interface.

pub mod coq;
mod identifiers;
pub mod java;
mod ocaml;
mod prover;
pub mod show;
mod witnesses;

use prover::Dialect;
use typecert_kernel::{Certificate, Claim, Rule, Step, Theorem};
use typecert_syntax::{Class, Diagnostic, Result};
use witnesses::Isomorphism;

/// A language in which a theorem can be written out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// What Agda gets; and for any other claim the whole derivation, which Coq checks again.
    Coq,
    /// An isomorphism with a proof of each round trip, or the function from a type to its instance.
    Agda,
    /// The functions of an isomorphism, the adapters of a search, or the coercion of a subtyping.
    Ocaml,
    /// An adapter class for a hit of a search among Java classes.
    Java,
    /// What Agda gets, for Lean 4.
    Lean,
}

/// A theorem as a file in another language.
///
/// `stem` is the name of the file without its extension, which Agda, Lean and Java give to what it
/// defines. `hit` picks one class among those that a Java search found, in place of the best.
pub fn text(
    theorem: &Theorem,
    language: Language,
    stem: &str,
    hit: Option<&str>,
) -> Result<String> {
    let certificate = theorem.certificate();
    let coercion = chosen_coercion(certificate, hit)?;
    let isomorphism = witnesses::first_isomorphism(theorem);
    // A search defines an adapter for each hit, beside the isomorphism that justifies it.
    let has_adapters = !certificate.program.items.is_empty();
    match (language, coercion, isomorphism) {
        (Language::Coq, _, None) => coq_derivation(theorem, stem),
        (Language::Coq, _, found) => functions(theorem, found, Dialect::Coq, stem),
        (Language::Agda, _, found) => functions(theorem, found, Dialect::Agda, stem),
        (Language::Lean, _, found) => functions(theorem, found, Dialect::Lean, stem),
        (Language::Ocaml, Some(root), _) => ocaml::coercion::file(theorem, root),
        (Language::Ocaml, None, Some(_)) if has_adapters => ocaml::adapters::file(theorem),
        (Language::Ocaml, None, Some(found)) => ocaml::isomorphism::file(theorem, found),
        (Language::Ocaml, None, None) => {
            Err(declined("OCaml", "isomorphisms, hits of a search, and subtypings that hold"))
        }
        (Language::Java, Some(root), _) => java::adapter::file(theorem, root, stem),
        (Language::Java, None, _) => Err(declined("Java", "hits of a search in Java")),
    }
}

/// The functions of the theorem's isomorphism, or if it has none, of its instance.
fn functions(
    theorem: &Theorem,
    isomorphism: Option<Isomorphism>,
    dialect: Dialect,
    stem: &str,
) -> Result<String> {
    if let Some(isomorphism) = isomorphism {
        return prover::isomorphism_file(theorem, &isomorphism, dialect, stem);
    }
    for claim in &theorem.certificate().claims {
        if let Claim::Instance { types, step, .. } = claim {
            return prover::instance_file(theorem, types, *step, dialect, stem);
        }
    }
    Err(declined(&format!("{dialect:?}"), "isomorphisms and instances"))
}

/// The whole derivation. If it is that of an instance, the function comes first, and the derivation
/// goes in a module, so that one who imports the function does not get the rules' names too.
fn coq_derivation(theorem: &Theorem, stem: &str) -> Result<String> {
    let certificate = theorem.certificate();
    let derivation = coq::file(certificate, theorem)?;
    if !matches!(certificate.claims[..], [Claim::Instance { .. }]) {
        return Ok(derivation);
    }
    match functions(theorem, None, Dialect::Coq, stem) {
        Ok(function) => Ok(format!("{function}\n{}", coq::as_module(&derivation))),
        Err(error) if error.class() == Class::Declined => {
            Ok(format!("(* There is no function: {}. *)\n\n{derivation}", error.message()))
        }
        Err(error) => Err(error),
    }
}

/// Whether a program binds a module, or a claim is about one.
fn has_modules(certificate: &Certificate) -> bool {
    let is_about_module = |claim: &Claim| {
        matches!(claim, Claim::Signature { .. } | Claim::Member { .. } | Claim::Matches(_))
    };
    let is_module = |step: Step| matches!(step.rule, Rule::Module | Rule::Package);
    certificate.claims.iter().any(is_about_module) || certificate.steps.iter().any(is_module)
}

/// The first claimed comparison that holds. With a `hit`, there must be one about that class.
fn chosen_coercion(certificate: &Certificate, hit: Option<&str>) -> Result<Option<u32>> {
    for claim in &certificate.claims {
        let &Claim::Compared { comparison: index, .. } = claim else { continue };
        let comparison = &certificate.comparisons[index as usize];
        let is_about = |name: &str| {
            java::Class::of(&certificate.program, comparison.left)
                .is_some_and(|class| class.name == name)
        };
        if comparison.holds && hit.is_none_or(is_about) {
            return Ok(Some(index));
        }
    }
    if let Some(hit) = hit {
        let message = format!("the certificate has no hit `{}`", hit.escape_debug());
        return Err(Diagnostic::new(Class::Input, message));
    }
    Ok(None)
}

/// The refusal of a language that is only for other kinds of certificate.
fn declined(language: &str, kinds: &str) -> Diagnostic {
    let message = format!("not supported: exporting this kind of certificate to {language}");
    Diagnostic::new(Class::Declined, message).note(format!("{language} is for {kinds}"))
}
