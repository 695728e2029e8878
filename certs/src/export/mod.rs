//! Theorems as self-contained files for other tools.

mod coercion;
mod identifiers;
pub(crate) mod ocaml;
mod prover;

use crate::witness::Derivation;
use prover::Dialect;
use typecert_kernel::{Claim, Theorem};
use typecert_syntax::{Class, Diagnostic, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    Coq,
    Agda,
    Ocaml,
}

/// `stem` is the name of the file without its extension, which Agda requires of the module.
pub fn text(theorem: &Theorem, language: Language, stem: &str) -> Result<String> {
    let certificate = theorem.certificate();
    let coercion = certificate.claims.iter().find_map(|claim| match *claim {
        Claim::Compared { comparison, .. }
            if certificate.comparisons[comparison as usize].holds =>
        {
            Some(comparison)
        }
        _ => None,
    });
    if let (Language::Ocaml, Some(root)) = (language, coercion) {
        return coercion::file(theorem, root);
    }
    match (language, Derivation(theorem).isomorphisms().next()) {
        (Language::Coq, Some((types, witnesses))) => {
            prover::file(theorem, types, witnesses, Dialect::Coq, stem)
        }
        (Language::Agda, Some((types, witnesses))) => {
            prover::file(theorem, types, witnesses, Dialect::Agda, stem)
        }
        (Language::Ocaml, Some((types, witnesses))) => {
            ocaml::isomorphism(theorem, types, witnesses)
        }
        _ => Err(Diagnostic::new(
            Class::Declined,
            format!("not supported: exporting this kind of certificate to {language:?}"),
        )),
    }
}
