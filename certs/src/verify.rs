//! The command `verify`, which is all of `typecert-verify`.

use crate::command::{Answer, Console, Outcome, ReadingFlags};
use crate::report::Report;
use crate::{certify, format, is_about};
use std::path::{Path, PathBuf};
use typecert_kernel::Theorem;
use typecert_syntax::lower::Reading;
use typecert_syntax::{Class, Result, Source, read_bytes};

/// Re-check certificates with the kernel alone, and print what they claim and assume
#[derive(clap::Args, Debug)]
#[command(after_help = "Example: typecert verify list.cert --source list.ml")]
pub struct Verify {
    /// Certificates in either format; `-` is standard input
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// Also check that each is about this file, and assumes only what its interfaces say
    #[arg(long, value_name = "FILE")]
    source: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
}

/// Reads a certificate, and has the kernel check it.
pub fn open(path: &Path) -> Result<Theorem> {
    let bytes = read_bytes(path)?;
    format::decode(&bytes)
        .and_then(|certificate| certify(certificate, Class::No))
        .map_err(|error| error.about(&path.display().to_string()))
}

impl Verify {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let (source, reading) =
            (self.source.as_deref().map(Source::read).transpose()?, self.reading.reading()?);
        for path in &self.certificates {
            console.report(Some(path), verify(path, source.as_ref(), &reading, console.json));
        }
        Ok(())
    }
}

fn verify(path: &Path, source: Option<&Source>, reading: &Reading, json: bool) -> Result<Outcome> {
    let theorem = open(path)?;
    source.map(|source| is_about(&theorem, source, reading)).transpose()?;
    let report = Report::new(&theorem)?;
    let answer = if json {
        let mut fields = report.json();
        fields["source"] = source.map(Source::name).into();
        Answer::Json(fields)
    } else {
        let about = source.map_or(String::new(), |source| format!("source: {}\n", source.name()));
        format!("verified: {}\n{about}{}", path.display(), report.text()).into()
    };
    Ok(answer.into())
}
