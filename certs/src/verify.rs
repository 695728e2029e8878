//! The command `verify`, which is all of `typecert-verify`.

use crate::command::{Answer, Console, Outcome, ReadingFlags};
use crate::link::{Assumed, Unit, link};
use crate::report::{Report, section};
use crate::{certify, files_under, format, is_about};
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
    let bytes = read_bytes(path)?;
    format::decode(&bytes)
        .and_then(|certificate| certify(certificate, Class::No))
        .map_err(|error| error.about(&path.display().to_string()))
}

impl Verify {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let (source, reading) =
            (self.source.as_deref().map(Source::read).transpose()?, self.reading.reading()?);
        let (mut paths, mut units) = (Vec::new(), Vec::new());
        for path in &self.certificates {
            let found = if path.is_dir() {
                files_under(path, &["cert", "sexp"])?
            } else {
                vec![path.clone()]
            };
            if found.is_empty() {
                return Err(Diagnostic::new(
                    Class::Input,
                    format!("{} has no .cert or .sexp file", path.display()),
                ));
            }
            paths.extend(found);
        }
        for path in &paths {
            let outcome = open(path).and_then(|theorem| {
                let outcome = verify(&theorem, path, source.as_ref(), &reading, console.json)?;
                units.push(Unit { path, theorem });
                Ok(outcome)
            });
            console.report(Some(path), outcome);
        }
        if paths.len() > 1 {
            conclude(&link(&units)?, console);
        }
        // The process is about to end, and freeing a large theorem takes a tenth of the run.
        std::mem::forget(units);
        Ok(())
    }
}

/// What the certificates prove for one another, and what is still taken on trust.
fn conclude(all: &[Assumed], console: &mut Console) {
    let (discharged, remaining): (Vec<&Assumed>, Vec<&Assumed>) =
        all.iter().partition(|assumed| assumed.provider.is_some());
    let lines = |all: &[&Assumed]| -> BTreeSet<String> {
        all.iter().map(|assumed| assumed.entry.text.clone()).collect()
    };
    let text = format!(
        "together:\n{}{}",
        section("discharged", lines(&discharged).iter()),
        section("remaining", lines(&remaining).iter())
    );
    let fields = |all: &[&Assumed]| -> Value {
        all.iter()
            .map(|assumed| {
                json!({
                    "name": assumed.entry.name,
                    "text": assumed.entry.text,
                    "assumed_by": assumed.user.to_string_lossy(),
                    "proved_by": assumed.provider.map(Path::to_string_lossy),
                })
            })
            .collect()
    };
    console.conclude(
        "together",
        json!({ "discharged": fields(&discharged), "remaining": fields(&remaining) }),
        &text,
    );
}

fn verify(
    theorem: &Theorem,
    path: &Path,
    source: Option<&Source>,
    reading: &Reading,
    json: bool,
) -> Result<Outcome> {
    source.map(|source| is_about(theorem, source, reading)).transpose()?;
    let report = Report::new(theorem)?;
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
