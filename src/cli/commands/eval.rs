use super::{Saving, options, report_with};
use crate::Result;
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
        let proof = crate::check(&self.saving.source(&self.file)?, &options(&self.reading)?)?;
        let (mut values, mut entries) = (Vec::new(), proof.signature()?);
        let ran = eval::run(
            proof.theorem(),
            Bounds { steps: self.steps as usize, elements: self.elements as usize },
            |value| values.push(value),
        );
        entries.retain(|entry| entry.ty.is_some());
        let lines: String = entries
            .iter()
            .zip(&values)
            .map(|(entry, value)| format!("{} = {value}\n", entry.text))
            .collect();
        if let Err(error) = ran {
            // The values before the one that failed still stand.
            if !console.json {
                console.report(None, Ok(Answer::from(lines).into()));
            }
            return Err(match entries.get(values.len()).filter(|_| proof.system() != "ocaml") {
                Some(entry) => error.note(format!("while evaluating `{}`", entry.name)),
                None => error,
            });
        }
        let answer = self.saving.deliver(&proof, || {
            let values = entries.iter().zip(&values).map(
                |(entry, value)| json!({ "name": entry.name, "type": entry.ty, "value": value }),
            );
            if console.json {
                report_with(&proof, json!({ "values": values.collect::<Value>() }))
            } else {
                Ok(lines.into())
            }
        })?;
        console.report(Some(&self.file), Ok(answer.into()));
        Ok(())
    }
}
