//! The command `translate`, which prints a program in another system, once it checks there.

use crate::Result;
use crate::checking::check_translation;
use crate::cli::answers::report_with;
use crate::cli::inputs::options;
use crate::cli::outputs::Saving;
use serde_json::json;
use std::path::PathBuf;
use typecert_certs::command::{Console, ReadingFlags};
use typecert_elaborator::translate;

/// Encode a program of system f in rank-n, or one of russell in f, and print it once it is certified there
#[derive(clap::Args)]
#[command(after_help = "Example: typecert translate examples/church.ml | typecert check -")]
pub struct Translate {
    /// A program of system f; `-` is standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    saving: Saving,
}

impl Translate {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let source = self.saving.read_input(&self.file)?;
        let original = crate::check(&source, &options(&self.reading)?)?;
        let text = match original.translation() {
            // To check a program of system `russell` is already to translate it.
            Some(translation) => translation.text.clone(),
            None => translate::program(original.theorem())?,
        };
        let proof = check_translation(&text)?;
        let answer = self.saving.deliver(&proof, || {
            if console.json {
                report_with(&proof, json!({ "text": text }))
            } else {
                Ok(text.into())
            }
        })?;
        console.report(Some(&self.file), Ok(answer.into()));
        Ok(())
    }
}
