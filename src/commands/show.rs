use super::{keep_input, produce};
use serde_json::{Value, json};
use std::path::PathBuf;
use typecert::Result;
use typecert_certs::command::{Answer, Console};
use typecert_certs::report::Report;
use typecert_certs::{show, verify};
use typecert_syntax::Diagnostic;

/// Verify a certificate, and print its derivation
#[derive(clap::Args)]
#[command(after_help = "Example: typecert show queue.cert")]
pub struct Show {
    /// A certificate in either format; `-` is standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    #[arg(long, value_enum, default_value = "text")]
    format: Layout,
    /// Write to a file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Layout {
    Text,
    #[value(hide = true)]
    Html,
    #[value(hide = true)]
    Latex,
}

impl Show {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        if self.format != Layout::Text {
            return Err(Diagnostic::new(
                typecert::Class::Declined,
                "not supported: derivations as HTML or LaTeX",
            ));
        }
        keep_input(&self.certificate, self.output.as_deref())?;
        let theorem = verify::open(&self.certificate)?;
        let answer = if console.json && self.output.is_none() {
            let line = |line: &show::Line| json!({ "step": line.step.0, "depth": line.depth, "rule": line.rule.name(), "conclusion": line.conclusion });
            let mut fields = Report::new(&theorem)?.json();
            fields["derivations"] = show::trees(&theorem)
                .iter()
                .map(|tree| tree.iter().map(line).collect::<Value>())
                .collect();
            Answer::Json(fields)
        } else {
            produce(show::text(&theorem)?.into_bytes(), self.output.as_deref(), console.json)?
        };
        console.report(Some(&self.certificate), Ok(answer.into()));
        Ok(())
    }
}
