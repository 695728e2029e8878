//! Reports on a project's files, each after those that it needs, and then sums up.

use super::member::Done;
use crate::cli::terminal::{printable, warn};
use crate::{Class, Diagnostic, Result};
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use typecert_certs::command::{Console, Outcome};

/// What the summary calls the files of each class, in its order.
const VERDICTS: [(Option<Class>, &str); 5] = [
    (None, "accepted"),
    (Some(Class::No), "rejected"),
    (Some(Class::Input), "unreadable"),
    (Some(Class::Declined), "declined"),
    (Some(Class::Internal), "failed"),
];

/// What came of trying a file, without its proof, which may be large.
pub struct Attempt {
    pub outcome: Result<Outcome>,
    pub warnings: Vec<Diagnostic>,
    /// The files whose interfaces it asked for, in a folder with no build.
    pub needs: BTreeSet<PathBuf>,
}

impl Attempt {
    pub fn of(result: Result<Done>) -> Attempt {
        let warnings = result.as_ref().map_or(Vec::new(), |done| done.proof.warnings().to_vec());
        Attempt { outcome: result.map(|done| done.outcome), warnings, needs: BTreeSet::new() }
    }

    /// None if the file was accepted.
    pub fn class(&self) -> Option<Class> {
        match &self.outcome {
            Ok(outcome) => outcome.class,
            Err(error) => Some(error.class()),
        }
    }
}

/// A file that has been reported on.
struct Reported {
    name: String,
    /// None if it was accepted.
    class: Option<Class>,
}

/// `left_out` has the files that are no part of the build, if there is one.
pub fn report(
    files: Vec<PathBuf>,
    mut attempts: BTreeMap<PathBuf, Attempt>,
    left_out: Option<&[PathBuf]>,
    console: &mut Console,
) {
    let mut reported = Vec::new();
    for file in dependency_order(files, &attempts) {
        // A module that has only a `.mli` is needed, but is never attempted.
        let Some(attempt) = attempts.remove(&file) else { continue };
        warn(&attempt.warnings);
        let class = attempt.class();
        reported.push(Reported { name: printable(&file.to_string_lossy()), class });
        console.report(Some(&file), attempt.outcome);
    }
    summarise(&reported, left_out, console);
}

/// A step of a search in depth, which keeps its own stack since a chain of files may be long.
enum Visit {
    Enter(PathBuf),
    Leave(PathBuf),
}

/// The files in their order, except that each comes after those that it needs, as far as circles
/// allow.
fn dependency_order(files: Vec<PathBuf>, attempts: &BTreeMap<PathBuf, Attempt>) -> Vec<PathBuf> {
    let mut order = Vec::new();
    let mut entered = BTreeSet::new();
    let mut pending: Vec<Visit> = files.into_iter().rev().map(Visit::Enter).collect();
    while let Some(visit) = pending.pop() {
        match visit {
            Visit::Enter(file) if entered.contains(&file) => {}
            Visit::Enter(file) => {
                entered.insert(file.clone());
                pending.push(Visit::Leave(file.clone()));
                if let Some(attempt) = attempts.get(&file) {
                    pending.extend(attempt.needs.iter().rev().cloned().map(Visit::Enter));
                }
            }
            Visit::Leave(file) => order.push(file),
        }
    }
    order
}

/// Counts the files of each class. The text names only those that were not accepted.
fn summarise(reported: &[Reported], left_out: Option<&[PathBuf]>, console: &mut Console) {
    let mut counts = Vec::new();
    let mut failures = String::new();
    let mut fields = json!({});
    for (class, verdict) in VERDICTS {
        let of_class = reported.iter().filter(|file| file.class == class);
        let names: Vec<&str> = of_class.map(|file| file.name.as_str()).collect();
        if !names.is_empty() {
            counts.push(format!("{} {verdict}", names.len()));
        }
        if class.is_some() {
            for name in &names {
                failures += &format!("\n   {verdict}: {name}");
            }
        }
        fields[verdict] = names.into();
    }
    if let Some(files) = left_out {
        let names: Vec<String> =
            files.iter().map(|file| printable(&file.to_string_lossy())).collect();
        for name in &names {
            failures += &format!("\n   not in the build: {name}");
        }
        fields["left_out"] = names.into();
    }
    let text = format!("(* {} file(s): {}{failures} *)\n", reported.len(), counts.join(", "));
    console.conclude("summary", fields, &text);
}
