//! Coq's lists and strings, and the names that the file gives to a certificate's entries.

use typecert_kernel::{Step, StepId, TermId};

/// `[a; b]`
pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<String> = items.into_iter().collect();
    format!("[{}]", items.join("; "))
}

/// A string literal, in which Coq doubles a quote and escapes nothing else.
pub(super) fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

pub(super) fn term_name(term: TermId) -> String {
    format!("e{}", term.0)
}

/// The name of the term that a step is about.
pub(super) fn subject_name(step: Step) -> String {
    term_name(step.term.unwrap_or(TermId(0)))
}

/// The name of a step's proof.
pub(super) fn step_name(id: StepId) -> String {
    format!("s{}", id.0)
}

/// The name of the context that a step makes, or the empty context.
pub(super) fn context_name(maker: Option<StepId>) -> String {
    match maker {
        Some(id) => format!("c{}", id.0),
        None => "[]".into(),
    }
}

/// The name of the list of variables that a pattern's step binds.
pub(super) fn bindings_name(pattern: StepId) -> String {
    format!("d{}", pattern.0)
}

/// All that some patterns bind: `(d1 ++ d2 ++ [])`.
pub(super) fn bound_by(patterns: &[StepId]) -> String {
    let lists: String = patterns.iter().map(|&pattern| bindings_name(pattern) + " ++ ").collect();
    format!("({lists}[])")
}

/// The kinds of premise of which a rule may take any number.
#[derive(Clone, Copy)]
pub(super) enum Premises {
    Typings,
    Patterns,
    Cases,
    /// The later sides of an or-pattern.
    Alternatives,
}

impl Premises {
    /// Several proofs as one: `(OneCase P a (OneCase P b (NoCase P)))`.
    pub(super) fn chain(self, proofs: impl IntoIterator<Item = String>) -> String {
        let kind = match self {
            Premises::Typings => "Typing",
            Premises::Patterns => "Pattern",
            Premises::Cases => "Case",
            Premises::Alternatives => "Alternative",
        };
        let links: Vec<String> =
            proofs.into_iter().map(|proof| format!("(One{kind} P {proof} ")).collect();
        format!("{}(No{kind} P){}", links.concat(), ")".repeat(links.len()))
    }

    /// The proofs of some steps as one, each at exactly the type that it states.
    pub(super) fn exactly(self, steps: &[StepId]) -> String {
        self.chain(steps.iter().copied().map(step_name))
    }
}
