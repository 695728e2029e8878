use super::produce;
use std::path::PathBuf;
use typecert::{Format, Result};
use typecert_certs::command::Console;
use typecert_certs::{format, verify};

/// Verify a certificate, and write it in another form
#[derive(clap::Args)]
#[command(after_help = "Example: typecert export queue.cert --to sexp")]
pub struct Export {
    /// A certificate in either format; `-` is standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    #[arg(long, value_enum)]
    to: Target,
    /// Write to a file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    Sexp,
    Binary,
}

impl Export {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let theorem = verify::open(&self.certificate)?;
        let bytes = match self.to {
            Target::Sexp => format::encode(theorem.certificate(), Format::Text),
            Target::Binary => format::encode(theorem.certificate(), Format::Binary),
        };
        let answer = produce(bytes, self.output.as_deref(), console.json)?;
        console.report(Some(&self.certificate), Ok(answer.into()));
        Ok(())
    }
}
