//! Does a job on the files of a project in parallel.
//!
//! Which files one needs is learnt only by trying it. So the work goes in rounds: a file that turns
//! out to need an unfinished one is tried again once that is finished.

use super::modules::{Modules, Signature, has_interface_file, locked};
use super::{Done, Job};
use crate::cli::answers::signature_text;
use crate::cli::terminal::progress;
use crate::{Diagnostic, Options, Result, Source};
use indicatif::ProgressBar;
use rayon::iter::{IntoParallelRefIterator, ParallelIterator};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use typecert_certs::command::Outcome;
use typecert_kernel::{Location, Program};
use typecert_syntax::library::Neighbours;

/// What came of trying a file, without its proof, which may be large.
pub struct Attempt {
    pub outcome: Result<Outcome>,
    pub warnings: Vec<Diagnostic>,
    /// The files whose interfaces it asked for.
    pub needs: BTreeSet<PathBuf>,
}

/// An attempt, and what it means for the next round.
struct Turn {
    attempt: Attempt,
    /// The file's signature, unless the file has to be tried again.
    signature: Option<Signature>,
}

/// The last attempt at each file. For a file that waits on a circle, it is a failure that says so.
pub fn finish_all(
    modules: &Arc<Modules>,
    files: &[PathBuf],
    job: &Job,
) -> BTreeMap<PathBuf, Attempt> {
    let bar = progress("checking");
    bar.set_length(files.len() as u64);
    let mut attempts: BTreeMap<PathBuf, Attempt> = BTreeMap::new();
    let mut waiting: Vec<&PathBuf> = files.iter().collect();
    loop {
        let can_go_on = |file: &mut &PathBuf| {
            attempts.get(*file).is_none_or(|attempt| are_settled(modules, &attempt.needs))
        };
        let round: Vec<&PathBuf> = waiting.extract_if(.., can_go_on).collect();
        if round.is_empty() {
            break;
        }
        let turns: Vec<Turn> =
            round.par_iter().map(|file| take_turn(modules, file, job, &bar)).collect();
        // Signatures are published between rounds, so that no result depends on timing.
        for (file, Turn { attempt, signature }) in round.into_iter().zip(turns) {
            match signature {
                Some(signature) => modules.publish(file, signature),
                None => waiting.push(file),
            }
            attempts.insert(file.clone(), attempt);
        }
    }
    bar.finish_and_clear();
    attempts
}

fn are_settled(modules: &Modules, files: &BTreeSet<PathBuf>) -> bool {
    files.iter().all(|file| modules.is_settled(file))
}

fn take_turn(modules: &Arc<Modules>, file: &Path, job: &Job, bar: &ProgressBar) -> Turn {
    let (attempt, signature) = attempt(modules, file, job);
    if !are_settled(modules, &attempt.needs) {
        return Turn { attempt, signature: None };
    }
    bar.inc(1);
    Turn { attempt, signature: Some(signature) }
}

/// Tries a file against the interfaces that there are so far.
fn attempt(modules: &Arc<Modules>, file: &Path, job: &Job) -> (Attempt, Signature) {
    let asked_for = Arc::new(Mutex::new(BTreeSet::new()));
    let neighbours = neighbours(Arc::clone(modules), file.to_owned(), Arc::clone(&asked_for));
    let result = work(file, &modules.options_for(file).neighbours(neighbours), job);
    let needs = locked(&asked_for).clone();
    match result {
        Ok((Done { proof, outcome }, signature)) => {
            let warnings = proof.warnings().to_vec();
            (Attempt { outcome: Ok(outcome), warnings, needs }, Ok(signature))
        }
        Err(error) => {
            let class = error.class();
            (Attempt { outcome: Err(error), warnings: Vec::new(), needs }, Err(class))
        }
    }
}

/// Does the job, and prints the file's signature if no `.mli` stands in for it.
fn work(file: &Path, options: &Options, job: &Job) -> Result<(Done, Source)> {
    let done = job(file, options)?;
    let text = if has_interface_file(file) { String::new() } else { signature_text(&done.proof)? };
    let name = format!("the signature of {}", file.display());
    let signature =
        Source::printed(&name, &text, user_files(&done.proof.theorem().certificate().program));
    Ok((done, signature))
}

/// The modules that a program takes from files of the user's.
fn user_files(program: &Program) -> Vec<String> {
    let files = program.modules.iter().filter_map(|module| match module.location {
        Location::File { name, standard: false } => Some(program.names[name.index()].clone()),
        _ => None,
    });
    files.collect()
}

/// How the file `user` finds the others. Each that it asks for is added to `asked_for`.
fn neighbours(
    modules: Arc<Modules>,
    user: PathBuf,
    asked_for: Arc<Mutex<BTreeSet<PathBuf>>>,
) -> Neighbours {
    Neighbours(Arc::new(move |module: &str| {
        let file = modules.file_of(module, &user)?;
        locked(&asked_for).insert(file.clone());
        Some(modules.interface(file))
    }))
}
