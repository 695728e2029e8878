//! The command `show`, which prints a certificate's derivation as text, HTML or LaTeX.

use crate::cli::outputs::{produce, protect_input};
use crate::migration::recheck;
use crate::{Result, Source};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use typecert_certs::command::{Answer, Console, ReadingFlags};
use typecert_certs::{locate, verify};
use typecert_export::show::{self, Derivation, Line, Located, Tree};
use typecert_kernel::Theorem;

/// Verify a certificate, and print its derivation
#[derive(clap::Args)]
#[command(
    after_help = "Example: typecert show queue.cert --format html --source examples/queue.ml -o queue.html"
)]
pub struct Show {
    /// A certificate in either format; `-` is standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    #[arg(long, value_enum, default_value = "text")]
    format: Layout,
    /// Only the derivation of this definition, or of this module's members
    #[arg(long, value_name = "NAME")]
    only: Option<String>,
    /// Only the steps that are at most this far from a root
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// The program, which the certificate must be about; the page then shows it as it is written
    #[arg(long, value_name = "FILE")]
    source: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
    /// Write to a file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Layout {
    Text,
    Html,
    Latex,
}

impl Show {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let output = self.output.as_deref();
        protect_input(&self.certificate, output)?;
        if let Some(source) = &self.source {
            protect_input(source, output)?;
        }
        let theorem = verify::open(&self.certificate)?;
        let source = match &self.source {
            Some(path) => self.located(&theorem, path)?,
            None => None,
        };
        let derivation = self.derivation(&theorem)?;
        // Only plain text on standard output has a JSON form of its own. Any other is a string in
        // it.
        let answer = if console.json && output.is_none() && self.format == Layout::Text {
            Answer::Json(derivation_json(&derivation))
        } else {
            let page = self.page(&theorem, &derivation, source)?;
            produce(page.into_bytes(), output, console.json)?
        };
        console.report(Some(&self.certificate), Ok(answer.into()));
        Ok(())
    }

    /// Reads the program that the theorem must be about, and finds each term in it if it can.
    fn located(&self, theorem: &Theorem, path: &Path) -> Result<Option<Located>> {
        let source = Source::read(path)?;
        let spans = locate(theorem, &source, &self.reading.reading()?, Some(recheck))?;
        Ok(spans.map(|spans| Located {
            text: source.text().into(),
            spans: spans.into_iter().collect(),
        }))
    }

    /// As much of the derivation as was asked for.
    fn derivation(&self, theorem: &Theorem) -> Result<Derivation> {
        let mut derivation = Derivation::new(theorem)?;
        if let Some(name) = &self.only {
            derivation.only(name)?;
        }
        if let Some(depth) = self.depth {
            derivation.cut(depth);
        }
        Ok(derivation)
    }

    fn page(
        &self,
        theorem: &Theorem,
        derivation: &Derivation,
        source: Option<Located>,
    ) -> Result<String> {
        match self.format {
            Layout::Text => Ok(derivation.text()),
            Layout::Latex => Ok(show::latex(derivation)),
            Layout::Html => {
                let program = match source {
                    Some(source) => source,
                    None => Located::printed(theorem, derivation)?,
                };
                Ok(show::html(derivation, &program))
            }
        }
    }
}

fn derivation_json(derivation: &Derivation) -> Value {
    let mut fields = derivation.report.json();
    fields["derivations"] = derivation.trees.iter().map(tree_json).collect();
    fields
}

fn tree_json(tree: &Tree) -> Value {
    tree.lines.iter().map(line_json).collect()
}

fn line_json(line: &Line) -> Value {
    json!({
        "step": line.step.map(|step| step.index()),
        "depth": line.depth,
        "rule": line.rule,
        "conclusion": line.conclusion,
    })
}
