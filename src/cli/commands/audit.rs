use super::project::{self, Done};
use super::{Saving, options, report_with, usage};
use crate::{Class, Finding, Options, Proof, Result, Source, Verdict};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use typecert_certs::command::{Answer, Console, Outcome, ReadingFlags};
use typecert_syntax::print::value_name;

/// Judge the types that an interface, or another tool, gives a program
#[derive(clap::Args)]
#[command(after_help = "Example: ocamlc -i queue.ml | typecert audit queue.ml -")]
pub struct Audit {
    /// The program, or a folder in which each .ml is paired with its .mli
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// The claims, as an interface; `-` is standard input
    #[arg(value_name = "CLAIMS")]
    claims: Option<PathBuf>,
    /// Also fail if a claim is valid but less general than the inferred type
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    saving: Saving,
}

const VERDICTS: [Verdict; 4] =
    [Verdict::Exact, Verdict::Specialised, Verdict::Wrong, Verdict::Missing];

impl Audit {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let (options, json) = (options(&self.reading)?, console.json);
        let claims = match (&self.claims, self.file.is_dir()) {
            (None, true) => {
                return project::run(
                    &self.file,
                    options,
                    &self.saving,
                    console,
                    &|file, options| self.member(file, options, json),
                );
            }
            (Some(claims), false) => claims,
            (Some(_), true) => {
                return Err(usage("a folder takes no CLAIMS: each .ml is paired with its .mli"));
            }
            (None, false) => {
                return Err(usage(format!(
                    "{} is not a folder, so CLAIMS must follow it",
                    self.file.display()
                )));
            }
        };
        let audit =
            crate::audit(&self.saving.source(&self.file)?, &self.saving.source(claims)?, &options)?;
        let answer = self
            .saving
            .deliver(&audit.proof, || answer(&audit.proof, &audit.findings, String::new(), json))?;
        console.report(
            Some(&self.file),
            Ok(Outcome { answer, class: (!audit.passes(self.strict)).then_some(Class::No) }),
        );
        Ok(())
    }

    /// A file of a folder. If it has no `.mli` it claims nothing, and is only checked.
    fn member(&self, file: &Path, options: &Options, json: bool) -> Result<Done> {
        let (source, claims) = (Source::read(file)?, file.with_extension("mli"));
        let (class, proof, findings) = if claims.is_file() {
            let audit = crate::audit(&source, &Source::read(&claims)?, options)?;
            ((!audit.passes(self.strict)).then_some(Class::No), audit.proof, audit.findings)
        } else {
            (None, crate::check(&source, options)?, Vec::new())
        };
        Ok(Done {
            outcome: Outcome {
                answer: answer(&proof, &findings, project::heading(file), json)?,
                class,
            },
            proof,
        })
    }
}

fn answer(proof: &Proof, findings: &[Finding], heading: String, json: bool) -> Result<Answer> {
    match json {
        true => report_with(
            proof,
            json!({ "findings": findings.iter().map(fields).collect::<Value>() }),
        ),
        false => {
            Ok((heading + &findings.iter().map(text).collect::<String>() + &summary(findings))
                .into())
        }
    }
}

fn fields(finding: &Finding) -> Value {
    json!({
        "kind": finding.kind,
        "name": finding.name,
        "verdict": finding.verdict.name(),
        "line": finding.position.as_ref().map(|place| place.line),
        "claimed": finding.claimed,
        "inferred": finding.inferred,
        "reason": finding.reason,
    })
}

fn text(finding: &Finding) -> String {
    let claimed = finding.claimed.as_ref().map_or(String::new(), |ty| format!(" : {ty}"));
    let mut text = format!(
        "{:<12}{} {}{claimed}\n",
        finding.verdict.name(),
        finding.kind,
        value_name(&finding.name)
    );
    let place = finding
        .position
        .as_ref()
        .filter(|_| matches!(finding.verdict, Verdict::Wrong | Verdict::Missing));
    let details = [
        finding.inferred.as_ref().map(|ty| format!("inferred: {ty}")),
        finding.reason.clone(),
        place.map(|place| format!("at {}:{}", place.file, place.line)),
    ];
    text.extend(details.into_iter().flatten().map(|line| format!("{:14}{line}\n", "")));
    text
}

/// Only the verdicts that occur, so that a search for one finds it only where it does.
fn summary(findings: &[Finding]) -> String {
    let count = |verdict: Verdict| {
        Some(findings.iter().filter(|finding| finding.verdict == verdict).count())
            .filter(|&count| count > 0)
            .map(|count| format!("{count} {}", verdict.name()))
    };
    let counts: Vec<String> = VERDICTS.into_iter().filter_map(count).collect();
    if counts.is_empty() {
        "no claims\n".into()
    } else {
        format!("{} claim(s): {}\n", findings.len(), counts.join(", "))
    }
}
