//! The releases of OCaml, and what each has added to the language.

use crate::{Class, Diagnostic, Result, Span};
use std::fmt;

/// A release of OCaml. Later ones compare greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Release {
    /// The 4 of 4.13.
    pub major: u32,
    /// The 13 of 4.13.
    pub minor: u32,
}

/// Something that OCaml 4.13 lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// `C : 'a. 'a -> t` and `val x : 'a. t`
    ExplicitBinders,
    /// `() -> S`
    ShortGenerativeTypes,
    /// `type t = |` has no pointers among its values.
    ImmediateEmptyTypes,
    /// `'a. [< `A of 'a ] -> 'a` also quantifies the row.
    QuantifiedRows,
    /// `\#done`
    RawIdentifiers,
    /// `M.(t list)`
    OpensInTypes,
    /// `while true do … done` has every type.
    EndlessLoops,
    /// A function's type has an arrow for each parameter, whatever its patterns show.
    SyntacticArity,
    /// In `let rec`, the annotations of parameters are known before the bodies are typed.
    AnnotatedOutlines,
    /// `[@untagged]` suits any immediate type.
    UntaggedImmediates,
    /// `effect p, k`, `eff` and `continuation`
    Effects,
    /// `été`
    LatinLetters,
    /// `(X : S) -> T`
    ShortFunctorTypes,
    /// `(~x:1, ~y:2)`
    LabelledTuples,
    /// `iarray`, and `[| … |]` at that type or at `floatarray`
    OtherArrays,
    /// `[@atomic]`, `[%atomic.loc r.x]` and `atomic_loc`
    AtomicFields,
    /// `type +-'a t`
    Bivariance,
}

impl Feature {
    /// The first release that has it, and what messages call it.
    fn origin(self) -> (Release, &'static str) {
        let five = |minor| Release { major: 5, minor };
        match self {
            Feature::ExplicitBinders => {
                (Release { major: 4, minor: 14 }, "a quantifier in a constructor")
            }
            Feature::ShortGenerativeTypes => (five(1), "`() -> S` without `functor`"),
            Feature::ImmediateEmptyTypes => (five(1), "immediate empty types"),
            Feature::QuantifiedRows => (five(1), "quantified rows with no name"),
            Feature::RawIdentifiers => (five(2), "raw identifiers"),
            Feature::OpensInTypes => (five(2), "a local open in a type"),
            Feature::EndlessLoops => (five(2), "`while true` at any type"),
            Feature::SyntacticArity => (five(2), "syntactic arity"),
            Feature::AnnotatedOutlines => (five(2), "early annotations in `let rec`"),
            Feature::UntaggedImmediates => (five(2), "untagging any immediate type"),
            Feature::Effects => (five(3), "effect handlers"),
            Feature::LatinLetters => (five(3), "letters outside ASCII in names"),
            Feature::ShortFunctorTypes => (five(3), "`(X : S) -> T` without `functor`"),
            Feature::LabelledTuples => (five(4), "labelled and partial tuples"),
            Feature::OtherArrays => (five(4), "immutable arrays"),
            Feature::AtomicFields => (five(4), "atomic fields"),
            Feature::Bivariance => (five(4), "the variance `+-`"),
        }
    }
}

impl Release {
    /// The first release whose language is known.
    pub const FIRST: Release = Release { major: 4, minor: 13 };
    /// The last one.
    pub const LAST: Release = Release { major: 5, minor: 4 };

    /// Reads `5.4` or `5.4.1`, which must be a release whose language is known.
    pub fn parse(version: &str) -> Result<Release> {
        let numbers: Option<Vec<u32>> = version.split('.').map(|part| part.parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[major, minor] | &[major, minor, _])
                if matches!((major, minor), (4, 13..=14) | (5, 0..=4)) =>
            {
                Ok(Release { major, minor })
            }
            _ => {
                let message = format!("`{}` is no known version of OCaml", version.escape_debug());
                Err(Diagnostic::new(Class::Input, message)
                    .note("those are 4.13, 4.14, and 5.0 to 5.4"))
            }
        }
    }

    /// Whether its language has a feature.
    pub fn has(self, feature: Feature) -> bool {
        self >= feature.origin().0
    }

    /// Declines a use of a feature that only a later release has.
    pub fn require(self, feature: Feature, span: Span) -> Result<()> {
        let (first, words) = feature.origin();
        if self >= first {
            return Ok(());
        }
        let error = Diagnostic::unsupported(span, format!("{words}, before OCaml {first}"));
        Err(error.note(format!(
            "this is read as OCaml {self}; `--ocaml-version` chooses another release"
        )))
    }
}

impl fmt::Display for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)
    }
}
