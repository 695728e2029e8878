//! What a theorem proves and what it assumes, as text and as JSON.

use crate::coercion::{self, Comparisons};
use crate::declarations;
use crate::unexplained::unexplained;
use crate::witness::{self, Derivation};
use serde_json::{Value, json};
use typecert_kernel::{
    Certificate, Claim, Fit, Kind, Location, Pair, StepId, Theorem, TypeId, Variance, builtin,
};
use typecert_syntax::knots::needs_rectypes;
use typecert_syntax::print::{self, Entry, Names, Signatures};
use typecert_syntax::{Result, systems};

/// All that a reader must know to tell what a theorem means.
pub struct Report {
    /// The name of the type system whose rules were used.
    pub system: &'static str,
    /// The claims that are no entry of a signature, as sentences, and what qualifies them.
    pub claims: Vec<String>,
    /// The types, exceptions and values that the program exports.
    pub signature: Vec<Entry>,
    /// All that is taken on trust.
    pub assumptions: Vec<Entry>,
}

impl Report {
    /// Fails if the report would pass a limit on size, or has a witness that cannot be printed.
    pub fn new(theorem: &Theorem) -> Result<Report> {
        let certificate = theorem.certificate();
        let names = Names::new(&certificate.program);
        let mut claims = sentences(theorem, &names)?;
        claims.extend(qualifications(certificate, &names)?);
        let signature = print::signature(theorem, &names)?;
        let assumptions = names.assumptions()?;
        let system = systems::name(certificate.program.system);
        Ok(Report { system, claims, signature, assumptions })
    }

    /// The report as `verify` prints it, with the signature among the claims.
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

    /// The report as an object, to which a command may add fields.
    pub fn json(&self) -> Value {
        json!({
            "system": self.system,
            "claims": self.claims,
            "signature": entries_json(&self.signature),
            "assumptions": entries_json(&self.assumptions),
        })
    }
}

fn entries_json(entries: &[Entry]) -> Value {
    entries.iter().map(entry_json).collect()
}

fn entry_json(entry: &Entry) -> Value {
    let mut fields =
        json!({ "kind": entry.kind, "name": entry.name, "type": entry.ty, "text": entry.text });
    if entry.kind == "module" {
        fields["members"] = entries_json(&entry.members);
    }
    fields
}

/// A title, and under it every line of the entries, indented.
pub(crate) fn section<'a>(title: &str, entries: impl Iterator<Item = &'a String>) -> String {
    let mut lines = String::new();
    for line in entries.flat_map(|entry| entry.lines()) {
        lines.extend(["  ", line, "\n"]);
    }
    if lines.is_empty() { format!("{title}: none\n") } else { format!("{title}:\n{lines}") }
}

/// A sentence for each claim that the signature does not show.
fn sentences(theorem: &Theorem, names: &Names) -> Result<Vec<String>> {
    let certificate = theorem.certificate();
    let mut sentences = Vec::new();
    // These copy the program's types, so they are made only for a claim that needs them.
    let mut comparisons = None;
    for claim in &certificate.claims {
        let sentence = match claim {
            Claim::Value { .. } | Claim::Member { .. } | Claim::Signature { .. } => continue,
            Claim::Matches(fit) => matches(theorem, names, fit)?,
            Claim::Program(_) => {
                let count = certificate.program.items.len();
                format!("the program's {count} definition(s) are well typed")
            }
            Claim::Isomorphic { types, forward, backward } => {
                isomorphism(theorem, names, types, [*forward, *backward])?
            }
            Claim::Compared { comparison, names: variables } => {
                let comparisons = comparisons.get_or_insert_with(|| Comparisons::new(theorem));
                let description = coercion::describe(comparisons, names, *comparison, variables)?;
                let mut sentence = description.sentence;
                for line in &description.evidence {
                    sentence.extend(["\n  ", line]);
                }
                sentence
            }
            Claim::Unifies { types, solution } => {
                let [left, right] = names.pair(types)?;
                let ending = substitution(names, types, solution)?;
                format!("`{left}` is equal to `{right}`{ending}")
            }
            Claim::Instance { types, solution, .. } => {
                let [left, right] = names.pair(types)?;
                let ending = substitution(names, types, solution)?;
                format!("`{right}` is an instance of `{left}`{ending}")
            }
        };
        names.spend(sentence.len())?;
        sentences.push(sentence);
    }
    Ok(sentences)
}

/// Says which interface is matched, unless that is the signature which follows.
fn matches(theorem: &Theorem, names: &Names, fit: &Fit) -> Result<String> {
    let is_program = theorem.certificate().program.module(fit.actual).location == Location::Top;
    let mut subject: String = if is_program {
        "the program".into()
    } else {
        format!("the file `{}`", names.module_path(fit.actual))
    };
    if !fit.only.is_empty() {
        let path: Vec<&str> = fit.only.iter().map(|&(_, name)| names.text(name)).collect();
        subject = format!("in its member `{}`, {subject}", path.join("."));
    }
    if print::claimed_module(theorem) == Some(fit.wanted) {
        return Ok(format!("{subject} matches the interface below"));
    }
    let mut sentence = format!("{subject} matches this interface:");
    for entry in Signatures::new(theorem, names).entries(fit.wanted)? {
        for line in entry.text.lines() {
            sentence.extend(["\n  ", line]);
        }
    }
    Ok(sentence)
}

/// `bodies` are the steps that type the bodies of the forward and the backward witness.
fn isomorphism(
    theorem: &Theorem,
    names: &Names,
    types: &Pair,
    bodies: [StepId; 2],
) -> Result<String> {
    let [left, right] = names.pair(types)?;
    let witnesses = bodies.map(|body| Derivation(theorem).witness(body));
    let [forward, backward] = witness::both(theorem, names, types, witnesses)?;
    Ok(format!(
        "`{left}` is isomorphic to `{right}`\n  forward:  {forward}\n  backward: {backward}"
    ))
}

/// A substitution, as the end of a sentence. The empty one goes unsaid.
fn substitution(names: &Names, types: &Pair, solution: &[(u32, TypeId)]) -> Result<String> {
    let bindings = names.solution(types, solution)?;
    if bindings.is_empty() {
        return Ok(String::new());
    }
    let lines: String =
        bindings.iter().map(|(variable, ty)| format!("\n  {variable} := {ty}")).collect();
    Ok(format!(" after{lines}"))
}

/// The lines without which the claims would seem to say more than they do.
fn qualifications(certificate: &Certificate, names: &Names) -> Result<Vec<String>> {
    let program = &certificate.program;
    let mut lines = Vec::new();
    // A system with subtyping always has recursive types, and in any other they are an option.
    if !program.system.has_subtyping() && needs_rectypes(program) {
        lines.push("all of this is with recursive types".into());
    }
    if program.nolabels {
        lines.push("all of this ignores labels that are not optional".into());
    }
    for id in unexplained(certificate) {
        lines.push(format!("where {}", names.declarations(&[id], true)?));
    }
    // A refutation may rest on a variance that is stricter than a type's definition shows.
    if certificate.comparisons.iter().any(|comparison| !comparison.holds) {
        lines.extend(variances(certificate, names));
    }
    Ok(lines)
}

/// A line for each variant or record with parameters, but for the built-in ones.
fn variances(certificate: &Certificate, names: &Names) -> Vec<String> {
    let mut lines = Vec::new();
    for (id, declaration) in declarations(&certificate.program).skip(builtin::COUNT as usize) {
        let has_definition = matches!(declaration.kind, Kind::Variant | Kind::Record);
        if !has_definition || declaration.parameters.is_empty() {
            continue;
        }
        let words: Vec<&str> =
            declaration.parameters.iter().map(|&(_, variance)| variance_word(variance)).collect();
        let name = names.declaration(id);
        lines.push(format!("where the parameters of {name} are: {}", words.join(", ")));
    }
    lines
}

fn variance_word(variance: Variance) -> &'static str {
    match variance {
        Variance { positive: false, negative: false } => "ignored",
        Variance { positive: false, negative: true } => "contravariant",
        Variance { positive: true, negative: false } => "covariant",
        Variance { positive: true, negative: true } => "invariant",
    }
}
