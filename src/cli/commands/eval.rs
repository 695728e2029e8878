//! The command `eval`, which certifies a pure program and prints the value of each definition.

use crate::cli::answers::report_with;
use crate::cli::inputs::options;
use crate::cli::outputs::Saving;
use crate::{Entry, Result};
use serde_json::{Value, json};
use std::path::PathBuf;
use typecert_certs::command::{Answer, Console, ReadingFlags};
use typecert_elaborator::eval::{self, Bounds};

/// Certify a pure program, and evaluate it lazily
#[derive(clap::Args)]
#[command(after_help = "Example: typecert eval examples/church.ml")]
pub struct Eval {
    /// A program of a pure system; `-` is standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// Stop with exit code 3 after this many steps
    #[arg(long, value_name = "N", default_value_t = 10_000_000, value_parser = clap::value_parser!(u32).range(..=1_000_000_000))]
    steps: u32,
    /// Print at most this many elements of a list
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    elements: u32,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    saving: Saving,
}

impl Eval {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let source = self.saving.read_input(&self.file)?;
        let proof = crate::check(&source, &options(&self.reading)?)?;
        // The entries that have a type are the values, and they are evaluated in this order.
        let mut entries = proof.signature()?;
        entries.retain(|entry| entry.ty.is_some());

        let bounds = Bounds { steps: self.steps as usize, elements: self.elements as usize };
        let mut values = Vec::new();
        if let Err(mut error) = eval::run(proof.theorem(), bounds, |value| values.push(value)) {
            // The values before the one that failed still stand.
            if !console.json {
                console.report(None, Ok(values_text(&entries, &values).into()));
            }
            // A program of OCaml is refused as a whole, so no one value is to blame.
            if proof.system() != "ocaml"
                && let Some(failed) = entries.get(values.len())
            {
                error = error.note(format!("while evaluating `{}`", failed.name));
            }
            return Err(error);
        }
        let answer = self.saving.deliver(&proof, || {
            if console.json {
                report_with(&proof, json!({ "values": values_json(&entries, &values) }))
            } else {
                Ok(values_text(&entries, &values))
            }
        })?;
        console.report(Some(&self.file), Ok(answer.into()));
        Ok(())
    }
}

fn values_text(entries: &[Entry], values: &[String]) -> Answer {
    let mut text = String::new();
    for (entry, value) in entries.iter().zip(values) {
        text += &format!("{} = {value}\n", entry.text);
    }
    text.into()
}

fn values_json(entries: &[Entry], values: &[String]) -> Value {
    entries
        .iter()
        .zip(values)
        .map(|(entry, value)| json!({ "name": entry.name, "type": entry.ty, "value": value }))
        .collect()
}
