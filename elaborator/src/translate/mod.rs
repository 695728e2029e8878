//! Odersky and Läufer's encoding of System F in `rank-n`, with lifting.
//!
//! `forall 'a. t` becomes a *wrapper*: a newtype of `forall 'a. 'a -> t`, whose parameters are the
//! largest parts of `t` without `'a`; that makes the encoding commute with substitution. A type
//! argument becomes a term of that type. An existential likewise becomes a constructor that hides
//! `'a`.

mod terms;
mod text;
mod types;

use rustc_hash::FxHashMap;
use typecert_kernel::{Claim, DeclId, Head, StepId, System, Theorem, Ty, TypeId};
use typecert_syntax::{Class, Diagnostic, Result, Tables};

/// The state of translating one program.
struct Translator<'a> {
    /// The kernel's word on the program, which has the type of every term.
    theorem: &'a Theorem,
    /// A copy of the program's tables, to which the translation is added.
    tables: Tables,
    /// Starts every new name, and no name of the program.
    stem: String,
    /// The wrappers declared so far.
    wrappers: FxHashMap<Quantified, DeclId>,
    /// The theorem's types that have been copied into `tables`.
    imported: FxHashMap<Ty, TypeId>,
}

/// What the quantified types that share a wrapper have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Quantified {
    /// The `forall` or the `exists`.
    binder: Head,
    /// The body, with a parameter for each largest part that lacks the binder's variable.
    shape: TypeId,
}

/// The text of a program of `rank-n`, each definition annotated with its translated type.
pub fn program(theorem: &Theorem) -> Result<String> {
    let certificate = theorem.certificate();
    let last_item = match certificate.claims.first() {
        Some(&Claim::Program(last)) if certificate.program.system == System::F => last,
        _ => {
            return Err(Diagnostic::new(
                Class::Input,
                "only programs of system `f` are translated",
            )
            .note("start the file with [@@@system \"f\"], or pass `--system f`"));
        }
    };
    let mut translator = Translator {
        theorem,
        tables: Tables::of(certificate.program.clone()),
        stem: unused_stem(&certificate.program.names),
        wrappers: FxHashMap::default(),
        imported: FxHashMap::default(),
    };
    let data_types = translator.translate_data_types();

    // The context of each item is the item before it.
    let previous = |step: &StepId| certificate.step(*step).context;
    let steps: Vec<StepId> = std::iter::successors(last_item, previous).collect();
    let mut items = Vec::new();
    for &step in steps.iter().rev() {
        items.push(translator.item(step)?);
    }
    translator.text(&data_types, &items)
}

/// The first of `poly`, `polyx`, `polyxx` and so on that starts none of the names. New names also
/// have it capitalised, and after `un`.
fn unused_stem(names: &[String]) -> String {
    let starts_a_name = |stem: &str| {
        names
            .iter()
            .any(|name| name.to_ascii_lowercase().trim_start_matches("un").starts_with(stem))
    };
    let mut stem = String::from("poly");
    while starts_a_name(&stem) {
        stem.push('x');
    }
    stem
}
