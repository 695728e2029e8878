//! The command `export`, which writes a certificate in the other format or for another tool.

use crate::cli::outputs::{is_standard_output, produce, protect_input};
use crate::{Format, Language, Result};
use std::borrow::Cow;
use std::path::PathBuf;
use typecert_certs::command::Console;
use typecert_certs::{format, verify};
use typecert_kernel::{Claim, Theorem};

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
    Lean,
    Ocaml,
    Java,
    Sexp,
    Binary,
}

impl Export {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let theorem = verify::open(&self.certificate)?;
        let bytes = match self.to {
            Target::Coq => self.source_code(&theorem, Language::Coq)?,
            Target::Agda => self.source_code(&theorem, Language::Agda)?,
            Target::Lean => self.source_code(&theorem, Language::Lean)?,
            Target::Ocaml => self.source_code(&theorem, Language::Ocaml)?,
            Target::Java => self.source_code(&theorem, Language::Java)?,
            Target::Sexp => format::encode(theorem.certificate(), Format::Text),
            Target::Binary => format::encode(theorem.certificate(), Format::Binary),
        };
        let answer = produce(bytes, self.output.as_deref(), console.json)?;
        console.report(Some(&self.certificate), Ok(answer.into()));
        Ok(())
    }

    fn source_code(&self, theorem: &Theorem, language: Language) -> Result<Vec<u8>> {
        // A certificate may replace itself in the other format, but source code would lose it.
        protect_input(&self.certificate, self.output.as_deref())?;
        let stem = self.stem(theorem, language);
        let text = typecert_export::text(theorem, language, &stem, self.hit.as_deref())?;
        Ok(text.into_bytes())
    }

    /// The name of the output without its extension, which Agda, Lean and Java repeat within it.
    fn stem(&self, theorem: &Theorem, language: Language) -> Cow<'_, str> {
        if let Some(path) = &self.output
            && !is_standard_output(path)
            && let Some(stem) = path.file_stem()
        {
            return stem.to_string_lossy();
        }
        Cow::Borrowed(match (language, &theorem.certificate().claims[..]) {
            (Language::Java, _) => "Adapter",
            (_, [Claim::Instance { .. }]) => "Instance",
            _ => "Isomorphism",
        })
    }
}
