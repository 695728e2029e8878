use super::{keep_input, produce};
use crate::{Format, Language, Result};
use std::path::{Path, PathBuf};
use typecert_certs::command::Console;
use typecert_certs::{format, verify};
use typecert_export as export;

/// Verify a certificate, and write it in another form
#[derive(clap::Args)]
#[command(after_help = "Example: typecert export queue.cert --to sexp")]
pub struct Export {
    /// A certificate in either format; `-` is standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    #[arg(long, value_enum)]
    to: Target,
    /// The class to adapt, among those that a Java search found; by default the best
    #[arg(long, value_name = "CLASS")]
    hit: Option<String>,
    /// Write to a file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    Coq,
    Agda,
    Ocaml,
    Java,
    Sexp,
    Binary,
}

impl Export {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let theorem = verify::open(&self.certificate)?;
        let stem = self
            .output
            .as_deref()
            .filter(|path| *path != Path::new("-"))
            .and_then(Path::file_stem)
            .map_or(
                if let Target::Java = self.to { "Adapter" } else { "Isomorphism" }.into(),
                |stem| stem.to_string_lossy(),
            );
        let source = |language: Language| {
            export::text(&theorem, language, &stem, self.hit.as_deref()).map(String::into_bytes)
        };
        if !matches!(self.to, Target::Sexp | Target::Binary) {
            keep_input(&self.certificate, self.output.as_deref())?;
        }
        let bytes = match self.to {
            Target::Coq => source(Language::Coq)?,
            Target::Agda => source(Language::Agda)?,
            Target::Java => source(Language::Java)?,
            Target::Ocaml => source(Language::Ocaml)?,
            Target::Sexp => format::encode(theorem.certificate(), Format::Text),
            Target::Binary => format::encode(theorem.certificate(), Format::Binary),
        };
        let answer = produce(bytes, self.output.as_deref(), console.json)?;
        console.report(Some(&self.certificate), Ok(answer.into()));
        Ok(())
    }
}
