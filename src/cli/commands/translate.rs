use super::{Saving, options, report_with};
use crate::Result;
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
        let original = crate::check(&self.saving.source(&self.file)?, &options(&self.reading)?)?;
        let text = match original.translation() {
            Some(translation) => translation.text.clone(),
            None => translate::program(original.theorem())?,
        };
        let proof = crate::check_translation(&text)?;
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
