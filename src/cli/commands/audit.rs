//! The command `audit`, which judges the claims of an interface against a program.

use crate::audit::audit_as;
use crate::cli::answers::{no, report_with};
use crate::cli::inputs::{options, usage};
use crate::cli::outputs::Saving;
use crate::cli::project::{self, Done, Member};
use crate::{Finding, Result, Verdict};
use serde_json::{Value, json};
use std::path::PathBuf;
use typecert_certs::command::{Answer, Console, Outcome, ReadingFlags};
use typecert_syntax::print::value_name;

/// Judge the types that an interface, or another tool, gives a program
#[derive(clap::Args)]
#[command(after_help = "Example: ocamlc -i queue.ml | typecert audit queue.ml -")]
pub struct Audit {
    /// The program, or a folder or dune project in which each .ml is paired with its interface
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// The claims, as an interface or a .cmi; `-` is standard input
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

/// The verdicts, in the order in which the summary counts them.
const VERDICTS: [Verdict; 4] =
    [Verdict::Exact, Verdict::Specialised, Verdict::Wrong, Verdict::Missing];

/// The width of the column of verdicts.
const VERDICT_WIDTH: usize = 12;
/// The details of a finding stand a little to the right of that column.
const DETAIL_INDENT: usize = VERDICT_WIDTH + 2;

impl Audit {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let options = options(&self.reading)?;
        let json = console.json;
        if self.file.is_dir() {
            if self.claims.is_some() {
                return Err(usage("a folder takes no CLAIMS: each .ml is paired with its .mli"));
            }
            let job = |member: &Member| self.audit_member(member, json);
            return project::run(&self.file, &options, &self.saving, console, &job);
        }
        let Some(claims) = &self.claims else {
            let file = self.file.display();
            return Err(usage(format!("{file} is not a folder, so CLAIMS must follow it")));
        };
        let source = self.saving.read_input(&self.file)?;
        let claims = self.saving.read_interface(claims)?;
        let audit = crate::audit(&source, &claims, &options)?;
        let answer = self.saving.deliver(&audit.proof, || answer(&audit, "", json))?;
        console.report(Some(&self.file), Ok(self.outcome(&audit, answer)));
        Ok(())
    }

    /// A file of a folder. If it has no interface it claims nothing, and is only checked.
    fn audit_member(&self, member: &Member, json: bool) -> Result<Done> {
        let source = member.source()?;
        let options = &member.options;
        let audit = match member.claims()? {
            Some((purpose, claims)) => audit_as(purpose, &source, &claims, options)?,
            None => crate::Audit { findings: Vec::new(), proof: crate::check(&source, options)? },
        };
        let answer = answer(&audit, &member.heading(), json)?;
        Ok(Done { outcome: self.outcome(&audit, answer), proof: audit.proof })
    }

    fn outcome(&self, audit: &crate::Audit, answer: Answer) -> Outcome {
        if audit.passes(self.strict) { answer.into() } else { no(answer) }
    }
}

fn answer(audit: &crate::Audit, heading: &str, json: bool) -> Result<Answer> {
    let crate::Audit { findings, proof } = audit;
    if json {
        let findings: Value = findings.iter().map(finding_json).collect();
        return report_with(proof, json!({ "findings": findings }));
    }
    let lines: String = findings.iter().map(finding_text).collect();
    Ok(format!("{heading}{lines}{}", summary(findings)).into())
}

fn finding_json(finding: &Finding) -> Value {
    json!({
        "kind": finding.kind,
        "name": finding.name,
        "verdict": finding.verdict.name(),
        "line": finding.position.as_ref().map(|position| position.line),
        "claimed": finding.claimed,
        "inferred": finding.inferred,
        "reason": finding.reason,
    })
}

fn finding_text(finding: &Finding) -> String {
    let verdict = finding.verdict.name();
    let name = value_name(&finding.name);
    let claimed = finding.claimed.as_ref().map_or(String::new(), |ty| format!(" : {ty}"));
    let mut text = format!("{verdict:<VERDICT_WIDTH$}{} {name}{claimed}\n", finding.kind);
    let indent = " ".repeat(DETAIL_INDENT);
    if let Some(inferred) = &finding.inferred {
        text += &format!("{indent}inferred: {inferred}\n");
    }
    if let Some(reason) = &finding.reason {
        text += &format!("{indent}{reason}\n");
    }
    if matches!(finding.verdict, Verdict::Wrong | Verdict::Missing)
        && let Some(position) = &finding.position
    {
        text += &format!("{indent}at {}:{}\n", position.file, position.line);
    }
    text
}

/// Counts the findings. It names only the verdicts that occur, so that a search of the output for
/// `wrong` finds nothing if no claim is.
fn summary(findings: &[Finding]) -> String {
    let mut counts = Vec::new();
    for verdict in VERDICTS {
        let count = findings.iter().filter(|finding| finding.verdict == verdict).count();
        if count > 0 {
            counts.push(format!("{count} {}", verdict.name()));
        }
    }
    if counts.is_empty() {
        return "no claims\n".into();
    }
    format!("{} claim(s): {}\n", findings.len(), counts.join(", "))
}
