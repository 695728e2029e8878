//! What a theorem proves and what it assumes, as text and as JSON.

use crate::coercion::{self, Comparisons};
use crate::unexplained::unexplained;
use crate::witness::{self, Derivation};
use serde_json::{Value, json};
use typecert_kernel::{Certificate, Claim, DeclId, Kind, Pair, Theorem, TypeId, builtin};
use typecert_syntax::print::{self, Entry, Names};
use typecert_syntax::{Result, systems};

pub struct Report {
    pub system: &'static str,
    /// The claims that are no entry of a signature, as sentences.
    pub claims: Vec<String>,
    pub signature: Vec<Entry>,
    pub assumptions: Vec<Entry>,
}

impl Report {
    pub fn new(theorem: &Theorem) -> Result<Report> {
        let certificate = theorem.certificate();
        let names = Names::new(&certificate.program);
        let (mut claims, mut comparisons) = (Vec::new(), None);
        for claim in &certificate.claims {
            let sentence = match claim {
                Claim::Program(_) => format!(
                    "the program's {} definition(s) are well typed",
                    certificate.program.items.len()
                ),
                Claim::Value { .. } => continue,
                Claim::Isomorphic { types, forward, backward } => {
                    let [left, right] = names.pair(types)?;
                    let witnesses =
                        [forward, backward].map(|&body| Derivation(theorem).witness(body));
                    let [forward, backward] = witness::both(theorem, &names, types, witnesses)?;
                    format!(
                        "`{left}` is isomorphic to `{right}`\n  forward:  {forward}\n  backward: {backward}"
                    )
                }
                Claim::Compared { comparison, names: variables } => {
                    let comparisons = comparisons.get_or_insert_with(|| Comparisons::new(theorem));
                    let (sentence, lines) =
                        coercion::describe(comparisons, &names, *comparison, variables)?;
                    lines.iter().fold(sentence, |text, line| text + "\n  " + line)
                }
                Claim::Unifies { types, solution } => {
                    let [left, right] = names.pair(types)?;
                    format!("`{left}` is equal to `{right}`{}", bindings(&names, types, solution)?)
                }
                Claim::Instance { types, solution, .. } => {
                    let [left, right] = names.pair(types)?;
                    format!(
                        "`{right}` is an instance of `{left}`{}",
                        bindings(&names, types, solution)?
                    )
                }
            };
            names.spend(sentence.len())?;
            claims.push(sentence);
        }
        let declarations = (0..).map(DeclId).zip(&certificate.program.declarations);
        let equations: Vec<DeclId> = declarations
            .filter(|(_, declaration)| declaration.kind == Kind::Equation)
            .map(|(id, _)| id)
            .collect();
        if !equations.is_empty() && !certificate.program.system.has_subtyping() {
            claims.push("all of this is with recursive types".into());
        }
        for id in unexplained(certificate) {
            claims.push(format!("where {}", names.declarations(&[id], true)?));
        }
        claims.extend(variances(certificate, &names));
        let (signature, assumptions) = (print::signature(theorem, &names)?, names.assumptions()?);
        Ok(Report {
            system: systems::name(certificate.program.system),
            claims,
            signature,
            assumptions,
        })
    }

    pub fn text(&self) -> String {
        let claims = self.claims.iter().chain(self.signature.iter().map(|entry| &entry.text));
        let assumptions = self.assumptions.iter().map(|entry| &entry.text);
        format!(
            "system: {}\n{}{}",
            self.system,
            section("claims", claims),
            section("assumptions", assumptions)
        )
    }

    pub fn json(&self) -> Value {
        json!({
            "system": self.system,
            "claims": self.claims,
            "signature": entries(&self.signature),
            "assumptions": entries(&self.assumptions),
        })
    }
}

fn entries(all: &[Entry]) -> Value {
    let one = |entry: &Entry| {
        let mut fields =
            json!({ "kind": entry.kind, "name": entry.name, "type": entry.ty, "text": entry.text });
        if entry.kind == "module" {
            fields["members"] = entries(&entry.members);
        }
        fields
    };
    all.iter().map(one).collect()
}

pub(crate) fn section<'a>(title: &str, entries: impl Iterator<Item = &'a String>) -> String {
    let lines: String =
        entries.flat_map(|entry| entry.lines()).flat_map(|line| ["  ", line, "\n"]).collect();
    if lines.is_empty() { format!("{title}: none\n") } else { format!("{title}:\n{lines}") }
}

/// A substitution, as the end of a sentence.
fn bindings(names: &Names, types: &Pair, solution: &[(u32, TypeId)]) -> Result<String> {
    let lines: String = names
        .solution(types, solution)?
        .iter()
        .map(|(variable, ty)| format!("\n  {variable} := {ty}"))
        .collect();
    Ok(if lines.is_empty() { lines } else { format!(" after{lines}") })
}

/// A refutation may rest on a variance that is stricter than a type's definition shows.
fn variances(certificate: &Certificate, names: &Names) -> Vec<String> {
    let refutes = certificate.comparisons.iter().any(|comparison| !comparison.holds);
    let declarations = (0..).map(DeclId).zip(&certificate.program.declarations);
    declarations
        .skip(builtin::COUNT as usize)
        .filter(|(_, own)| {
            refutes
                && matches!(own.kind, Kind::Variant | Kind::Record)
                && !own.parameters.is_empty()
        })
        .map(|(id, own)| {
            let words = own.parameters.iter().map(|(_, variance)| {
                [["ignored", "contravariant"], ["covariant", "invariant"]]
                    [usize::from(variance.positive)][usize::from(variance.negative)]
            });
            format!(
                "where the parameters of {} are: {}",
                names.declaration(id),
                Vec::from_iter(words).join(", ")
            )
        })
        .collect()
}
