//! Theorems as self-contained files for other tools.

pub mod coq;
mod identifiers;
pub mod java;
mod ocaml;
mod prover;
pub mod show;
mod witnesses;

use prover::Dialect;
use typecert_kernel::{Claim, Comparison, Theorem};
use typecert_syntax::{Class, Diagnostic, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    Coq,
    Agda,
    Ocaml,
    Java,
}

/// `stem` is the name of the file without its extension, which Agda and Java require of what it defines.
/// `hit` picks one class among those that a Java search found, in place of the best.
pub fn text(
    theorem: &Theorem,
    language: Language,
    stem: &str,
    hit: Option<&str>,
) -> Result<String> {
    let certificate = theorem.certificate();
    let is_wanted = |own: &Comparison| {
        own.holds
            && hit.is_none_or(|hit| {
                crate::java::Class::of(&certificate.program, own.left)
                    .is_some_and(|class| class.name == hit)
            })
    };
    let coercion = certificate.claims.iter().find_map(|claim| match *claim {
        Claim::Compared { comparison, .. }
            if is_wanted(&certificate.comparisons[comparison as usize]) =>
        {
            Some(comparison)
        }
        _ => None,
    });
    if let (Some(hit), None) = (hit, coercion) {
        return Err(Diagnostic::new(
            Class::Input,
            format!("the certificate has no hit `{}`", hit.escape_debug()),
        ));
    }
    if let (Language::Ocaml, Some(root)) = (language, coercion) {
        return ocaml::coercion::file(theorem, root);
    }
    if let (Language::Java, Some(root)) = (language, coercion) {
        return java::adapter::file(theorem, root, stem);
    }
    if language == Language::Ocaml
        && !certificate.program.items.is_empty()
        && witnesses::first_isomorphism(theorem).is_some()
    {
        return ocaml::isomorphism::adapters(theorem);
    }
    let (name, exported) = match language {
        Language::Coq => ("Coq", "most certificates"),
        Language::Agda => ("Agda", "isomorphisms"),
        Language::Ocaml => ("OCaml", "isomorphisms, hits of a search, and subtypings that hold"),
        Language::Java => ("Java", "hits of a search in Java"),
    };
    match (language, witnesses::first_isomorphism(theorem)) {
        (Language::Coq, Some((types, witnesses))) => {
            prover::file(theorem, types, witnesses, Dialect::Coq, stem)
        }
        (Language::Coq, None) => coq::file(certificate, theorem),
        (Language::Agda, Some((types, witnesses))) => {
            prover::file(theorem, types, witnesses, Dialect::Agda, stem)
        }
        (Language::Ocaml, Some((types, witnesses))) => {
            ocaml::isomorphism::isomorphism(theorem, types, witnesses)
        }
        _ => Err(Diagnostic::new(
            Class::Declined,
            format!("not supported: exporting this kind of certificate to {name}"),
        )
        .note(format!("{name} is for {exported}"))),
    }
}
