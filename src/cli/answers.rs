//! The parts that several commands' answers have in common.

use crate::{Class, Proof, Result};
use serde_json::{Value, json};
use typecert_certs::command::{Answer, Outcome};
use typecert_certs::report::Report;

/// An answer with the exit code of a "no".
pub fn no(answer: Answer) -> Outcome {
    Outcome { answer, class: Some(Class::No) }
}

/// A proof's report in JSON, and after it the fields of the object `more`.
pub fn report_with(proof: &Proof, more: Value) -> Result<Answer> {
    let mut fields = Report::new(proof.theorem())?.json();
    if let Value::Object(more) = more {
        for (key, value) in more {
            fields[key] = value;
        }
    }
    Ok(Answer::Json(fields))
}

/// A program's signature, as an interface would have it.
pub fn signature_text(proof: &Proof) -> Result<String> {
    let mut text = String::new();
    for entry in proof.signature()? {
        text.extend([&entry.text, "\n"]);
    }
    Ok(text)
}

/// A substitution, given as each variable and its type, as a list of objects.
pub fn bindings_json(solution: &[(String, String)]) -> Value {
    solution.iter().map(|(variable, ty)| json!({ "variable": variable, "type": ty })).collect()
}

/// The same, with a line for each variable.
pub fn bindings_text(solution: &[(String, String)]) -> String {
    solution.iter().map(|(variable, ty)| format!("{variable} := {ty}\n")).collect()
}
