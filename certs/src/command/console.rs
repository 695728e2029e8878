//! Standard output and the exit code.

use super::outcome::{Answer, Outcome};
use serde_json::{Map, Value, json};
use std::io::{self, ErrorKind, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::ExitCode;
use typecert_syntax::{Class, Diagnostic, Result};

/// The exit code of a "yes".
const YES: u8 = 0;

/// What JSON calls each exit code.
const VERDICTS: [&str; 5] = ["yes", "no", "error", "declined", "internal"];

/// Prints outcomes, and keeps the gravest exit code.
pub struct Console {
    /// Whether `--json` was given.
    pub json: bool,
    /// Text is printed as it comes, but JSON is held back, to be printed as one document.
    documents: Vec<Value>,
    conclusions: Vec<Conclusion>,
    exit: u8,
}

/// What the JSON document says of all the inputs together.
struct Conclusion {
    key: &'static str,
    fields: Value,
}

impl Console {
    /// Runs a command. A panic is typecert's own fault, and exits as one.
    pub fn run(json: bool, command: impl FnOnce(&mut Console) -> Result<()>) -> ExitCode {
        let mut console =
            Console { json, documents: Vec::new(), conclusions: Vec::new(), exit: YES };
        let result =
            catch_unwind(AssertUnwindSafe(|| command(&mut console))).unwrap_or_else(|_| {
                Err(Diagnostic::new(Class::Internal, "typecert stopped on a fault of its own"))
            });
        if let Err(error) = result {
            console.report(None, Err(error));
        }
        if let Some(document) = console.take_document() {
            console.print(format!("{document:#}\n").as_bytes());
        }
        ExitCode::from(console.exit)
    }

    /// Reports on one input. With `--json` an error is in the document, and on standard error too.
    pub fn report(&mut self, file: Option<&Path>, outcome: Result<Outcome>) {
        let Outcome { answer, class } = match outcome {
            Ok(outcome) => outcome,
            Err(error) => {
                _ = writeln!(io::stderr(), "{error}");
                self.failure(&error)
            }
        };
        let exit = class.map_or(YES, Class::exit_code);
        self.exit = self.exit.max(exit);
        match answer {
            Answer::Bytes(bytes) => self.print(&bytes),
            Answer::Json(Value::Object(fields)) => {
                let mut document = verdict_fields(exit);
                if let Some(file) = file {
                    document.insert("file".into(), file.to_string_lossy().into());
                }
                document.extend(fields);
                self.documents.push(document.into());
            }
            Answer::Json(list) => self.documents.push(list),
        }
    }

    /// Reports on all the inputs together: with `--json` by `fields` under `key`, or else by
    /// `text`.
    pub fn conclude(&mut self, key: &'static str, fields: Value, text: &str) {
        if self.json {
            self.conclusions.push(Conclusion { key, fields });
        } else {
            self.print(text.as_bytes());
        }
    }

    /// Prints a remark on standard error. It does not change the exit code.
    pub fn warn(&self, warning: &Diagnostic) {
        _ = writeln!(io::stderr(), "{}", warning.render("warning"));
    }

    fn failure(&self, error: &Diagnostic) -> Outcome {
        let answer = if self.json {
            Answer::Json(json!({ "error": diagnostic_json(error) }))
        } else {
            Answer::Bytes(Vec::new())
        };
        Outcome { answer, class: Some(error.class()) }
    }

    /// All the JSON that was held back: a single input's document, or one that lists several.
    fn take_document(&mut self) -> Option<Value> {
        if self.documents.len() <= 1 && self.conclusions.is_empty() {
            return self.documents.pop();
        }
        let mut whole = verdict_fields(self.exit);
        whole.insert("files".into(), std::mem::take(&mut self.documents).into());
        for Conclusion { key, fields } in self.conclusions.drain(..) {
            whole.insert(key.into(), fields);
        }
        Some(whole.into())
    }

    fn print(&mut self, bytes: &[u8]) {
        let Err(error) = write_to_stdout(bytes) else { return };
        // Whoever closed the pipe has all that they wanted.
        if error.kind() == ErrorKind::BrokenPipe {
            return;
        }
        _ = writeln!(io::stderr(), "error: cannot write the output: {error}");
        self.exit = self.exit.max(Class::Input.exit_code());
    }
}

fn write_to_stdout(bytes: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes)?;
    out.flush()
}

/// The fields with which a document starts.
fn verdict_fields(exit: u8) -> Map<String, Value> {
    let mut fields = Map::new();
    fields.insert("verdict".into(), VERDICTS[usize::from(exit)].into());
    fields.insert("exit".into(), exit.into());
    fields
}

/// An error or a warning as an object. If it has no position, those fields are null.
pub fn diagnostic_json(diagnostic: &Diagnostic) -> Value {
    let position = diagnostic.position();
    json!({
        "message": diagnostic.message(),
        "notes": diagnostic.notes(),
        "file": position.as_ref().map(|position| &position.file),
        "line": position.as_ref().map(|position| position.line),
        "column": position.as_ref().map(|position| position.column),
    })
}
