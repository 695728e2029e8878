//! The command `check`, which certifies programs and prints their signatures.

use crate::cli::answers::{report_with, signature_text};
use crate::cli::inputs::{options, usage};
use crate::cli::outputs::Saving;
use crate::cli::project::{self, Done, Member};
use crate::cli::terminal::warn;
use crate::{Options, Proof, Result, Source};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use typecert_certs::command::{Answer, Console, Outcome, ReadingFlags, diagnostic_json};
use typecert_elaborator::russell::Translation;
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

/// A system in which a flag has a program of another system checked.
struct Variant {
    flag: &'static str,
    /// The system of the programs to which the flag applies.
    base: &'static str,
    system: &'static str,
}

const ERASED: Variant = Variant { flag: "--erase", base: "f", system: "f-erased" };
const NONSENSE: Variant = Variant { flag: "--nonsense", base: "sub", system: "sub-i16" };

impl Check {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        if self.saving.output.is_some() && self.has_several_files() {
            return Err(usage("-o saves one certificate, so it takes one FILE"));
        }
        let options = options(&self.reading)?;
        let json = console.json;
        if let Some(folder) = self.files.iter().find(|file| file.is_dir()) {
            if self.has_several_files() {
                let folder = folder.display();
                return Err(usage(format!("{folder} is a folder, so it must be the only FILE")));
            }
            let job = |member: &Member| self.check_member(member, json);
            return project::run(folder, &options, &self.saving, console, &job);
        }
        for file in &self.files {
            console.report(Some(file), self.check_file(file, &options, json));
        }
        Ok(())
    }

    fn has_several_files(&self) -> bool {
        self.files.len() > 1
    }

    /// A file that was named on the command line.
    fn check_file(&self, file: &Path, options: &Options, json: bool) -> Result<Outcome> {
        let source = self.saving.read_input(file)?;
        let proof = self.prove(&source, options)?;
        warn(proof.warnings());
        let heading = if self.has_several_files() { project::heading(file) } else { String::new() };
        let answer = self.saving.deliver(&proof, || answer(&proof, heading, json))?;
        // The process is about to end, and freeing a large proof takes a tenth of the run.
        if !self.has_several_files() {
            std::mem::forget(proof);
        }
        Ok(answer.into())
    }

    /// A file of a folder.
    fn check_member(&self, member: &Member, json: bool) -> Result<Done> {
        let proof = self.prove(&member.source()?, &member.options)?;
        let answer = answer(&proof, member.heading(), json)?;
        Ok(Done { proof, outcome: answer.into() })
    }

    fn variant(&self) -> Option<Variant> {
        if self.erase {
            Some(ERASED)
        } else if self.nonsense {
            Some(NONSENSE)
        } else {
            None
        }
    }

    fn prove(&self, source: &Source, options: &Options) -> Result<Proof> {
        let Some(Variant { flag, base, system }) = self.variant() else {
            return crate::check(source, options);
        };
        let overriding = self.reading.reading()?.system;
        let actual = systems::name(parser::system(source, overriding)?);
        if actual != base && actual != system {
            let file = source.name();
            return Err(usage(format!(
                "{flag} is for system `{base}`, and {file} is in `{actual}`"
            )));
        }
        crate::check(source, &options.clone().system(system)?)
    }
}

fn answer(proof: &Proof, heading: String, json: bool) -> Result<Answer> {
    if json {
        return json_answer(proof);
    }
    let signature = match proof.translation() {
        Some(translation) => russell_signature(translation),
        None => signature_text(proof)?,
    };
    Ok((heading + &signature).into())
}

/// The signatures of a program of system `russell`, and a warning that those are not certified.
fn russell_signature(translation: &Translation) -> String {
    let mut text = String::new();
    for (name, signature) in &translation.signatures {
        text += &format!("{name} : {signature}\n");
    }
    text + "(* The certificate is about the translation into system f, \
            which `typecert translate` prints. *)\n"
}

fn json_answer(proof: &Proof) -> Result<Answer> {
    let warnings: Value = proof.warnings().iter().map(diagnostic_json).collect();
    let mut more = json!({ "warnings": warnings });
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
