//! What a theorem proves and what it assumes, as text and as JSON.

use crate::coercion;
use crate::unexplained::unexplained;
use crate::witness::{self, Derivation};
use serde_json::{Value, json};
use typecert_kernel::{Claim, DeclId, Kind, Pair, Theorem, TypeId};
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
        let mut claims = Vec::new();
        for claim in &certificate.claims {
            match claim {
                Claim::Program(_) => claims.push(format!(
                    "the program's {} definition(s) are well typed",
                    certificate.program.items.len()
                )),
                Claim::Value { .. } => {}
                Claim::Isomorphic { types, forward, backward } => {
                    let [left, right] = names.pair(types)?;
                    let [forward, backward] = witness::both(
                        theorem,
                        types,
                        [forward, backward].map(|&body| Derivation(theorem).witness(body)),
                    )?;
                    claims.push(format!("`{left}` is isomorphic to `{right}`\n  forward:  {forward}\n  backward: {backward}"));
                }
                Claim::Compared { comparison, names } => {
                    let (sentence, lines) = coercion::describe(theorem, *comparison, names)?;
                    claims.push(lines.iter().fold(sentence, |text, line| text + "\n  " + line));
                }
                Claim::Unifies { types, solution } => {
                    let [left, right] = names.pair(types)?;
                    claims.push(format!(
                        "`{left}` is equal to `{right}`{}",
                        bindings(&names, types, solution)?
                    ));
                }
                Claim::Instance { types, solution, .. } => {
                    let [left, right] = names.pair(types)?;
                    claims.push(format!(
                        "`{right}` is an instance of `{left}`{}",
                        bindings(&names, types, solution)?
                    ));
                }
            }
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
