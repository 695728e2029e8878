use super::project::{self, Done};
use super::{Saving, options, report_with, usage, warn};
use crate::{Options, Proof, Result, Source};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use typecert_certs::command::{Answer, Console, Outcome, ReadingFlags, diagnostic_json};
use typecert_syntax::{parser, systems};

/// Infer and certify the types of a program, and print its signature
#[derive(clap::Args)]
#[command(after_help = "Example: typecert check examples/queue.ml -o queue.cert")]
pub struct Check {
    /// Programs, or one folder of them; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
    /// In system f, certify the program without its types
    #[arg(long)]
    erase: bool,
    /// In system sub, give a nonsensical subexpression the type top, by Reynolds's rule I16
    #[arg(long, conflicts_with = "erase")]
    nonsense: bool,
    #[command(flatten)]
    saving: Saving,
}

impl Check {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        if self.saving.output.is_some() && self.files.len() > 1 {
            return Err(usage("-o saves one certificate, so it takes one FILE"));
        }
        let options = options(&self.reading)?;
        if let Some(folder) = self.files.iter().find(|file| file.is_dir()) {
            if self.files.len() > 1 {
                return Err(usage(format!(
                    "{} is a folder, so it must be the only FILE",
                    folder.display()
                )));
            }
            let json = console.json;
            return project::run(folder, options, &self.saving, console, &|file, options| {
                let proof = self.prove(&Source::read(file)?, options)?;
                Ok(Done { outcome: answer(&proof, Some(file), json)?.into(), proof })
            });
        }
        for file in &self.files {
            console.report(Some(file), self.check(file, &options, console.json));
        }
        Ok(())
    }

    fn prove(&self, source: &Source, options: &Options) -> Result<Proof> {
        let variant = if self.erase {
            Some(("--erase", "f", "f-erased"))
        } else {
            self.nonsense.then_some(("--nonsense", "sub", "sub-i16"))
        };
        match variant {
            None => crate::check(source, options),
            Some((flag, base, variant)) => {
                let own =
                    parser::system(source, self.reading.reading()?.system).map(systems::name)?;
                if own != base && own != variant {
                    return Err(usage(format!(
                        "{flag} is for system `{base}`, and {} is in `{own}`",
                        source.name()
                    )));
                }
                crate::check(source, &options.clone().system(variant)?)
            }
        }
    }

    fn check(&self, file: &Path, options: &Options, json: bool) -> Result<Outcome> {
        let proof = self.prove(&self.saving.source(file)?, options)?;
        warn(proof.warnings());
        let answer = self
            .saving
            .deliver(&proof, || answer(&proof, (self.files.len() > 1).then_some(file), json))?;
        // The process is about to end, and freeing a large proof takes a tenth of the run.
        if self.files.len() == 1 {
            std::mem::forget(proof);
        }
        Ok(answer.into())
    }
}

/// `heading` is the file, if it is one of several.
fn answer(proof: &Proof, heading: Option<&Path>, json: bool) -> Result<Answer> {
    if json {
        return fields(proof);
    }
    let mut text = heading.map_or(String::new(), project::heading);
    match proof.translation() {
        None => proof.signature()?.iter().for_each(|entry| text.extend([&entry.text, "\n"])),
        Some(translation) => {
            text.extend(
                translation
                    .signatures
                    .iter()
                    .map(|(name, signature)| format!("{name} : {signature}\n")),
            );
            text.push_str("(* The certificate is about the translation into system f, which `typecert translate` prints. *)\n");
        }
    }
    Ok(text.into())
}

fn fields(proof: &Proof) -> Result<Answer> {
    let mut more =
        json!({ "warnings": proof.warnings().iter().map(diagnostic_json).collect::<Value>() });
    if let Some(translation) = proof.translation() {
        let signatures: Value = translation
            .signatures
            .iter()
            .map(|(name, signature)| json!({ "name": name, "signature": signature }))
            .collect();
        more["translation"] =
            json!({ "from": "russell", "signatures": signatures, "text": translation.text });
    }
    report_with(proof, more)
}
