use super::{keep_input, produce};
use crate::{Result, Source};
use serde_json::{Value, json};
use std::path::PathBuf;
use typecert_certs::command::{Answer, Console, ReadingFlags};
use typecert_certs::{locate, verify};
use typecert_export::show::{self, Derivation, Located};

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
        [&self.certificate]
            .into_iter()
            .chain(&self.source)
            .try_for_each(|input| keep_input(input, self.output.as_deref()))?;
        let theorem = verify::open(&self.certificate)?;
        let located = |source: Source| {
            Ok(Located {
                spans: locate(&theorem, &source, &self.reading.reading()?)?.into_iter().collect(),
                text: source.text().into(),
            })
        };
        let (source, mut derivation) = (
            self.source.as_deref().map(|path| Source::read(path).and_then(located)).transpose()?,
            Derivation::new(&theorem)?,
        );
        self.only.as_deref().map(|name| derivation.only(name)).transpose()?;
        self.depth.into_iter().for_each(|depth| derivation.cut(depth));
        let answer = if console.json && self.output.is_none() && self.format == Layout::Text {
            let line = |line: &show::Line| {
                json!({
                    "step": line.step.map(|step| step.0),
                    "depth": line.depth,
                    "rule": line.rule,
                    "conclusion": line.conclusion,
                })
            };
            let mut fields = derivation.report.json();
            fields["derivations"] = derivation
                .trees
                .iter()
                .map(|tree| tree.lines.iter().map(line).collect::<Value>())
                .collect();
            Answer::Json(fields)
        } else {
            let text = match self.format {
                Layout::Text => derivation.text(),
                Layout::Latex => show::latex(&derivation),
                Layout::Html => show::html(
                    &derivation,
                    &source.map_or_else(|| Located::printed(&theorem, &derivation), Ok)?,
                ),
            };
            produce(text.into_bytes(), self.output.as_deref(), console.json)?
        };
        console.report(Some(&self.certificate), Ok(answer.into()));
        Ok(())
    }
}
