use super::{Saving, options, report_with};
use serde_json::json;
use std::path::PathBuf;
use typecert::{Class, Options, Result, Source};
use typecert_certs::command::{Console, ReadingFlags};
use typecert_elaborator::translate;

/// Encode a program of system f in rank-n, and print it once it is certified there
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
        let original = typecert::check(&self.saving.source(&self.file)?, &options(&self.reading)?)?;
        let text = translate::program(original.theorem())?;
        let proof = typecert::check(&Source::new("<translation>", &text), &Options::default())
            .map_err(|error| match error.class() {
                Class::Declined => error,
                _ => error
                    .with_class(Class::Internal)
                    .note("the translation does not check, which is a fault in typecert"),
            })?;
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
