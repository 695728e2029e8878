//! What both programs share on the command line: flags, output and exit codes.

use serde_json::{Value, json};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use typecert_kernel::System;
use typecert_syntax::lower::Reading;
use typecert_syntax::{Class, Diagnostic, Result, systems};

/// The flags that say how to read a program.
#[derive(clap::Args, Clone, Debug)]
pub struct ReadingFlags {
    /// The type system, in place of the one that the file names
    #[arg(long, value_name = "S")]
    pub system: Option<String>,
    /// A folder of .mli files
    #[arg(short = 'I', value_name = "DIR")]
    pub include: Vec<PathBuf>,
    /// Use the built-in prelude even where OCaml is installed
    #[arg(long)]
    pub prelude: bool,
    /// Allow recursive types, as `ocamlc -rectypes` does
    #[arg(long)]
    pub rectypes: bool,
}

impl ReadingFlags {
    pub fn reading(&self) -> Result<Reading> {
        let system: Option<System> = self.system.as_deref().map(systems::parse).transpose()?;
        Ok(Reading {
            system,
            folders: self.include.clone(),
            prelude: self.prelude,
            rectypes: self.rectypes,
            neighbours: None,
        })
    }
}

/// What a command has to say, in the form that was asked for.
pub enum Answer {
    Bytes(Vec<u8>),
    /// An object, to which the verdict is added.
    Json(Value),
}

/// An answer and its exit code. A "no" may have as much to say as a "yes".
pub struct Outcome {
    pub answer: Answer,
    pub class: Option<Class>,
}

impl From<Answer> for Outcome {
    fn from(answer: Answer) -> Outcome {
        Outcome { answer, class: None }
    }
}

impl From<String> for Answer {
    fn from(text: String) -> Answer {
        Answer::Bytes(text.into_bytes())
    }
}

/// Prints outcomes, and keeps the gravest exit code.
pub struct Console {
    pub json: bool,
    documents: Vec<Value>,
    /// What is said of all the inputs together, under its key.
    conclusion: Option<(&'static str, Value)>,
    exit: u8,
}

fn verdict(exit: u8) -> &'static str {
    ["yes", "no", "error", "declined", "internal"][usize::from(exit)]
}

pub fn diagnostic_json(error: &Diagnostic) -> Value {
    let place = error.position();
    let (file, line, column) = place.map_or((None, None, None), |place| {
        (Some(place.file), Some(place.line), Some(place.column))
    });
    json!({
        "message": error.message(),
        "notes": error.notes(),
        "file": file,
        "line": line,
        "column": column,
    })
}

impl Console {
    /// Runs a command. A panic is typecert's own fault, and exits as one.
    pub fn run(json: bool, command: impl FnOnce(&mut Console) -> Result<()>) -> ExitCode {
        let mut console = Console { json, documents: Vec::new(), conclusion: None, exit: 0 };
        let ran = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| command(&mut console)));
        if let Err(error) = ran.unwrap_or_else(|_| {
            Err(Diagnostic::new(Class::Internal, "typecert stopped on a fault of its own"))
        }) {
            console.report(None, Err(error));
        }
        let document = match std::mem::take(&mut console.documents) {
            documents if documents.len() > 1 || console.conclusion.is_some() => {
                let mut whole = json!({
                    "verdict": verdict(console.exit),
                    "exit": console.exit,
                    "files": documents,
                });
                console.conclusion.take().into_iter().for_each(|(key, value)| whole[key] = value);
                Some(whole)
            }
            mut documents => documents.pop(),
        };
        if let Some(document) = document {
            console.print(format!("{document:#}\n").as_bytes());
        }
        ExitCode::from(console.exit)
    }

    fn print(&mut self, bytes: &[u8]) {
        let mut out = std::io::stdout().lock();
        match out.write_all(bytes).and_then(|()| out.flush()) {
            // Whoever closed the pipe has all that they wanted.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                _ = writeln!(std::io::stderr(), "error: cannot write the output: {error}");
                self.exit = self.exit.max(Class::Input.exit_code());
            }
            _ => {}
        }
    }

    pub fn conclude(&mut self, key: &'static str, fields: Value, text: &str) {
        if self.json { self.conclusion = Some((key, fields)) } else { self.print(text.as_bytes()) }
    }

    /// Reports on one input. With `--json` an error is in the document, and on standard error too.
    pub fn report(&mut self, file: Option<&Path>, outcome: Result<Outcome>) {
        let Outcome { answer, class } = outcome.unwrap_or_else(|error| {
            _ = writeln!(std::io::stderr(), "{error}");
            let answer = if self.json {
                Answer::Json(json!({ "error": diagnostic_json(&error) }))
            } else {
                Answer::Bytes(Vec::new())
            };
            Outcome { answer, class: Some(error.class()) }
        });
        let exit = class.map_or(0, Class::exit_code);
        self.exit = self.exit.max(exit);
        match answer {
            Answer::Bytes(bytes) => self.print(&bytes),
            Answer::Json(Value::Object(fields)) => {
                let head = [("verdict", json!(verdict(exit))), ("exit", json!(exit))]
                    .into_iter()
                    .chain(file.map(|file| ("file", json!(file.to_string_lossy()))));
                self.documents.push(Value::Object(
                    head.map(|(key, value)| (key.to_owned(), value)).chain(fields).collect(),
                ));
            }
            Answer::Json(other) => self.documents.push(other),
        }
    }
}
