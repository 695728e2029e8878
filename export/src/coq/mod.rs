//! A certificate as a theorem in Coq, after the kernel's rules as `spec/coq` defines them. Each step
//! becomes a definition whose type is its conclusion and whose body applies one rule.
//!
//! The file has the rules, the `statement` of the program with its `types` and `terms`, the
//! `comparisons`, the `steps`, and last the `claims`. It calls the program `P`, and names the rest
//! by their numbers in the certificate: type 7 is `t7`, term 7 is `e7` and step 7 is `s7`. The
//! context that step 7 makes is `c7`, and what it binds, if it is a pattern, is `d7`.

mod arguments;
mod claims;
mod comparisons;
mod contexts;
mod notation;
mod statement;
mod steps;
mod terms;
mod types;

use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    Certificate, Judgement, Kind, Program, Step, StepId, TermRows, Theorem, Ty, TypeId,
};
use typecert_syntax::{Class, Diagnostic, Result, Tables};

const RULES: [&str; 3] =
    [include_str!("Types.v"), include_str!("Subtyping.v"), include_str!("Typing.v")];

/// Those that the rules require.
const LIBRARIES: &str = "Arith Bool List String ZArith";

struct Writer<'a> {
    certificate: &'a Certificate,
    theorem: &'a Theorem,
    /// The certificate's types, to which those that the kernel computed are added.
    tables: Tables,
    /// Where in the tables each of the kernel's types has been put.
    tabled: FxHashMap<Ty, TypeId>,
    /// The types that have been mentioned.
    defined_types: FxHashSet<TypeId>,
    /// Their definitions, each after those of its parts.
    type_definitions: String,
    /// There are recursive types, so equal types may be written differently.
    has_equations: bool,
}

/// A file from which Coq proves the certificate's claims again.
///
/// `theorem` only suggests what each step concludes. Coq believes none of it.
pub fn file(certificate: &Certificate, theorem: &Theorem) -> Result<String> {
    if crate::has_modules(certificate) {
        return Err(declined("a module"));
    }
    let mut writer = Writer::new(certificate, theorem);
    let mut steps = String::new();
    for id in (0..).map(StepId).take(certificate.steps.len()) {
        steps += &writer.step_definitions(id)?;
    }
    let statement = writer.statement()?;
    let comparisons = writer.comparisons();
    let claims = writer.claims()?;
    let rules = RULES.join("\n");
    let types = writer.type_definitions;
    Ok(format!(
        "{rules}
(** * The program *)

{types}
{statement}
(** * The derivation *)

{comparisons}{steps}
(** * The claims *)

{claims}"
    ))
}

/// The text of a [`file`] within the module `Derivation`. Coq wants libraries loaded outside any
/// module, so they are only imported within it.
pub(crate) fn as_module(file: &str) -> String {
    let imports = file.replacen(
        &format!("From Coq Require Import {LIBRARIES}."),
        &format!("Import {LIBRARIES}."),
        1,
    );
    format!(
        "(* The same proof by the kernel's rules. *)

From Coq Require {LIBRARIES}.

Module Derivation.

{imports}
End Derivation.
"
    )
}

impl<'a> Writer<'a> {
    fn new(certificate: &'a Certificate, theorem: &'a Theorem) -> Writer<'a> {
        let program = &certificate.program;
        let mut kinds = program.declarations.iter().map(|declaration| declaration.kind);
        Writer {
            certificate,
            theorem,
            tables: Tables::of(Program { terms: TermRows::default(), ..program.clone() }),
            tabled: FxHashMap::default(),
            defined_types: FxHashSet::default(),
            type_definitions: String::new(),
            has_equations: kinds.any(|kind| kind == Kind::Equation),
        }
    }

    fn step(&self, id: StepId) -> Step<'a> {
        self.certificate.step(id)
    }

    fn judgement(&self, id: StepId) -> &'a Judgement {
        &self.theorem.judgements()[id.index()]
    }
}

/// The refusal of something that the rules in Coq do not cover.
fn declined(what: &str) -> Diagnostic {
    Diagnostic::new(Class::Declined, format!("not supported: {what} has no counterpart in Coq"))
}
