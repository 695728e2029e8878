//! The command `verify`, which is all of `typecert-verify`.

use crate::command::{Answer, Console, Outcome, ReadingFlags};
use crate::link::{Assumed, Unit, link};
use crate::report::{Report, section};
use crate::{Recheck, certify, files_under, format, is_about};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use typecert_kernel::Theorem;
use typecert_syntax::lower::Reading;
use typecert_syntax::{Class, Diagnostic, Result, Source, read_bytes};

/// Re-check certificates with the kernel alone, and print what they claim and assume
#[derive(clap::Args, Debug)]
#[command(after_help = "Example: typecert verify list.cert --source list.ml")]
pub struct Verify {
    /// Certificates in either format, or folders of them; `-` is standard input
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
    let about_file = |error: Diagnostic| error.about(&path.display().to_string());
    let bytes = read_bytes(path)?;
    let certificate = format::decode(&bytes).map_err(about_file)?;
    certify(certificate, Class::No).map_err(about_file)
}

impl Verify {
    /// Reports on each certificate, and then, if there are several, on those accepted together.
    /// `recheck` is for `--source`, as [`is_about`] says.
    pub fn run(&self, console: &mut Console, recheck: Option<Recheck>) -> Result<()> {
        let source = match &self.source {
            Some(path) => Some(Source::read(path)?),
            None => None,
        };
        let reading = self.reading.reading()?;
        let verifier = Verifier { source, reading, recheck, json: console.json };
        let paths = self.paths()?;
        let mut units = Vec::new();
        for path in &paths {
            match verifier.verify(path) {
                Ok((theorem, outcome)) => {
                    units.push(Unit { path, theorem });
                    console.report(Some(path), Ok(outcome));
                }
                Err(error) => console.report(Some(path), Err(error)),
            }
        }
        if paths.len() > 1 {
            conclude(&link(&units)?, console);
        }
        // The process is about to end, and freeing a large theorem takes a tenth of the run.
        std::mem::forget(units);
        Ok(())
    }

    /// The certificates' files, with each folder replaced by those under it.
    fn paths(&self) -> Result<Vec<PathBuf>> {
        let mut paths = Vec::new();
        for path in &self.certificates {
            if !path.is_dir() {
                paths.push(path.clone());
                continue;
            }
            let found = files_under(path, &["cert", "sexp"])?;
            if found.is_empty() {
                let message = format!("{} has no .cert or .sexp file", path.display());
                return Err(Diagnostic::new(Class::Input, message));
            }
            paths.extend(found);
        }
        Ok(paths)
    }
}

/// What is asked of each certificate.
struct Verifier {
    /// The file that it must be about.
    source: Option<Source>,
    reading: Reading,
    recheck: Option<Recheck>,
    json: bool,
}

impl Verifier {
    /// A certificate's theorem, and the report on it.
    fn verify(&self, path: &Path) -> Result<(Theorem, Outcome)> {
        let theorem = open(path)?;
        if let Some(source) = &self.source {
            is_about(&theorem, source, &self.reading, self.recheck)?;
        }
        let answer = self.answer(path, &Report::new(&theorem)?);
        Ok((theorem, answer.into()))
    }

    fn answer(&self, path: &Path, report: &Report) -> Answer {
        let source_name = self.source.as_ref().map(Source::name);
        if self.json {
            let mut fields = report.json();
            fields["source"] = source_name.into();
            return Answer::Json(fields);
        }
        let source_line = source_name.map_or(String::new(), |name| format!("source: {name}\n"));
        format!("verified: {}\n{source_line}{}", path.display(), report.text()).into()
    }
}

/// Says what the certificates prove for one another, and what is still taken on trust.
fn conclude(assumptions: &[Assumed], console: &mut Console) {
    let (discharged, remaining): (Vec<&Assumed>, Vec<&Assumed>) =
        assumptions.iter().partition(|assumed| assumed.provider.is_some());
    let text = format!(
        "together:\n{}{}",
        assumptions_text("discharged", &discharged),
        assumptions_text("remaining", &remaining)
    );
    let fields = json!({
        "discharged": assumptions_json(&discharged),
        "remaining": assumptions_json(&remaining),
    });
    console.conclude("together", fields, &text);
}

/// The assumptions in alphabetical order, and each once, however many files make it.
fn assumptions_text(title: &str, assumptions: &[&Assumed]) -> String {
    let lines: BTreeSet<&String> = assumptions.iter().map(|assumed| &assumed.entry.text).collect();
    section(title, lines.into_iter())
}

fn assumptions_json(assumptions: &[&Assumed]) -> Value {
    let fields = |assumed: &&Assumed| {
        json!({
            "name": assumed.entry.name,
            "text": assumed.entry.text,
            "assumed_by": assumed.user.to_string_lossy(),
            "proved_by": assumed.provider.map(Path::to_string_lossy),
        })
    };
    assumptions.iter().map(fields).collect()
}
