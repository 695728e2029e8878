//! A file a subcommand, and what several of them share.

pub mod audit;
pub mod check;
pub mod diff;
pub mod eval;
pub mod export;
pub mod index;
pub mod instance;
pub mod iso;
mod project;
pub mod search;
pub mod show;
pub mod subtype;
pub mod translate;
pub mod unify;

use crate::{Class, Diagnostic, Format, Options, Proof, Result, Source};
use serde_json::Value;
use std::path::{Path, PathBuf};
use typecert_certs::command::{Answer, Outcome, ReadingFlags};
use typecert_certs::report::Report;

fn usage(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Class::Input, message)
}

fn options(flags: &ReadingFlags) -> Result<Options> {
    let options = flags
        .include
        .iter()
        .fold(Options::default().prelude(flags.prelude).rectypes(flags.rectypes), Options::include);
    match &flags.system {
        Some(system) => options.system(system),
        None => Ok(options),
    }
}

/// Refuses an output that would replace an input.
fn keep_input(input: &Path, output: Option<&Path>) -> Result<()> {
    match (input.canonicalize(), output.map(Path::canonicalize)) {
        (Ok(input), Some(Ok(output))) if input == output && input.is_file() => {
            Err(usage(format!("-o would overwrite the input {}", input.display())))
        }
        _ => Ok(()),
    }
}

/// The flag of every command that proves something.
#[derive(clap::Args)]
struct Saving {
    /// Save the certificate: as text if the name ends in .sexp, and otherwise as binary
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
}

impl Saving {
    /// Reads an input that the certificate must not replace.
    fn source(&self, input: &Path) -> Result<Source> {
        keep_input(input, self.output.as_deref()).and_then(|()| Source::read(input))
    }

    /// Saves a certificate if `-o` asks for it. With `-o -` it takes the answer's place.
    fn deliver(&self, proof: &Proof, answer: impl FnOnce() -> Result<Answer>) -> Result<Answer> {
        if self.output.as_deref() == Some(Path::new("-")) {
            return Ok(Answer::Bytes(proof.to_bytes(Format::Binary)));
        }
        self.output.as_deref().map(|path| proof.save(path)).transpose()?;
        answer()
    }
}

/// The two types of a question.
#[derive(clap::Args)]
struct Types {
    /// A type, `@FILE` for a file that has one, or `-` for standard input
    #[arg(value_name = "A")]
    left: String,
    /// Another type, given in the same ways
    #[arg(value_name = "B")]
    right: String,
}

impl Types {
    fn texts(&self) -> Result<[String; 2]> {
        let text = |argument: &str| match argument
            .strip_prefix('@')
            .or((argument == "-").then_some("-"))
        {
            Some(path) => Source::read(Path::new(path)).map(|source| source.text().to_owned()),
            None => Ok(argument.to_owned()),
        };
        Ok([text(&self.left)?, text(&self.right)?])
    }
}

/// A proof's report with more fields.
fn report_with(proof: &Proof, more: Value) -> Result<Answer> {
    let mut fields = Report::new(proof.theorem())?.json();
    more.as_object().into_iter().flatten().for_each(|(key, value)| fields[key] = value.clone());
    Ok(Answer::Json(fields))
}

fn no(answer: Answer) -> Outcome {
    Outcome { answer, class: Some(Class::No) }
}

/// Writes a command's product to `-o`, or makes it the answer.
pub fn produce(bytes: Vec<u8>, output: Option<&Path>, json: bool) -> Result<Answer> {
    match output.filter(|&path| path != Path::new("-")) {
        Some(path) => {
            crate::saving::write_whole(path, &bytes)?;
            Ok(if json {
                Answer::Json(serde_json::json!({ "output": path.to_string_lossy() }))
            } else {
                Answer::Bytes(Vec::new())
            })
        }
        None if json => {
            let text = String::from_utf8(bytes)
                .map_err(|_| usage("binary output with --json needs -o"))?;
            Ok(Answer::Json(serde_json::json!({ "text": text })))
        }
        None => Ok(Answer::Bytes(bytes)),
    }
}

fn bindings_json(solution: &[(String, String)]) -> Value {
    solution
        .iter()
        .map(|(variable, ty)| serde_json::json!({ "variable": variable, "type": ty }))
        .collect()
}

fn bindings_text(solution: &[(String, String)]) -> String {
    solution.iter().map(|(variable, ty)| format!("{variable} := {ty}\n")).collect()
}

/// A bar on standard error, if that is a terminal.
fn progress(doing: &'static str) -> indicatif::ProgressBar {
    let style = indicatif::ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}")
        .unwrap_or(indicatif::ProgressStyle::default_bar());
    indicatif::ProgressBar::new(1).with_style(style).with_message(doing)
}

/// Text from a file, with nothing in it that a terminal would act on.
fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect()
}

fn warn(warnings: &[Diagnostic]) {
    use std::io::Write;
    const SHOWN: usize = 100;
    warnings
        .iter()
        .take(SHOWN)
        .for_each(|warning| _ = writeln!(std::io::stderr(), "{}", warning.render("warning")));
    if warnings.len() > SHOWN {
        _ = writeln!(
            std::io::stderr(),
            "warning: and {} more, which --json lists",
            warnings.len() - SHOWN
        );
    }
}
