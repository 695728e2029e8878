//! Reports on a project's files, each after those that it needs, and then sums up.

use super::rounds::Attempt;
use crate::Class;
use crate::cli::terminal::{printable, warn};
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use typecert_certs::command::Console;

/// What the summary calls the files of each class, in its order.
const VERDICTS: [(Option<Class>, &str); 5] = [
    (None, "accepted"),
    (Some(Class::No), "rejected"),
    (Some(Class::Input), "unreadable"),
    (Some(Class::Declined), "declined"),
    (Some(Class::Internal), "failed"),
];

/// A file that has been reported on.
struct Reported {
    name: String,
    /// None if it was accepted.
    class: Option<Class>,
}

pub fn report(
    files: Vec<PathBuf>,
    mut attempts: BTreeMap<PathBuf, Attempt>,
    console: &mut Console,
) {
    let mut reported = Vec::new();
    for file in dependency_order(files, &attempts) {
        // A module that has only a `.mli` is needed, but is never attempted.
        let Some(Attempt { outcome, warnings, .. }) = attempts.remove(&file) else { continue };
        warn(&warnings);
        let class = match &outcome {
            Ok(outcome) => outcome.class,
            Err(error) => Some(error.class()),
        };
        reported.push(Reported { name: printable(&file.to_string_lossy()), class });
        console.report(Some(&file), outcome);
    }
    summarise(&reported, console);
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
fn summarise(reported: &[Reported], console: &mut Console) {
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
    let text = format!("(* {} file(s): {}{failures} *)\n", reported.len(), counts.join(", "));
    console.conclude("summary", fields, &text);
}
