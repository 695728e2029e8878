//! Does a job on the files of a folder with no build, in parallel.
//!
//! Which files one needs is learnt only by trying it. So the work goes in rounds: a file that turns
//! out to need an unfinished one is tried again once that is finished.

use super::member::{Done, Job, Member};
use super::reporting::Attempt;
use super::signatures::{Signature, Signatures, locked};
use crate::cli::terminal::progress;
use crate::{Options, Result, Source};
use rayon::iter::{IntoParallelRefIterator, ParallelIterator};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use typecert_certs::project::{Folder, has_interface_file, signature_of};
use typecert_syntax::library::Neighbours;
use typecert_syntax::lower::Reading;

/// An attempt, and what it means for the next round.
struct Turn {
    attempt: Attempt,
    signature: Signature,
    /// A file that it needs and that is unfinished. If there is one, it has to be tried again.
    awaited: Option<PathBuf>,
}

/// The last attempt at each file. For a file that waits on a circle, it is a failure that says so.
pub fn finish_all(
    folder: Folder,
    files: &[PathBuf],
    options: &Options,
    job: &Job,
) -> BTreeMap<PathBuf, Attempt> {
    let signatures = Arc::new(Signatures::new(folder));
    let bar = progress("checking");
    bar.set_length(files.len() as u64);
    let mut attempts = BTreeMap::new();
    // The files that can go on, by how often they have been tried. The least tried go first, or else
    // one that needs every file of a chain would be tried again after each of them.
    let mut ready: BTreeMap<usize, Vec<&PathBuf>> = BTreeMap::from([(0, files.iter().collect())]);
    // For each unfinished file, those that wait for it, and how often each has been tried.
    let mut waiting: BTreeMap<PathBuf, Vec<(usize, &PathBuf)>> = BTreeMap::new();
    while let Some((tries, round)) = ready.pop_first() {
        let take = |file: &&PathBuf| {
            let turn = take_turn(&signatures, file, options, job);
            bar.inc(u64::from(turn.awaited.is_none()));
            turn
        };
        let turns: Vec<Turn> = round.par_iter().map(take).collect();
        let mut finished = Vec::new();
        for (file, Turn { attempt, signature, awaited }) in round.into_iter().zip(turns) {
            match awaited {
                Some(awaited) => waiting.entry(awaited).or_default().push((tries + 1, file)),
                None => finished.push((file, signature)),
            }
            attempts.insert(file.clone(), attempt);
        }
        // Signatures are published between rounds, so that no result depends on timing.
        for (file, signature) in finished {
            signatures.publish(file, signature);
            for (tries, waiter) in waiting.remove(file).unwrap_or_default() {
                ready.entry(tries).or_default().push(waiter);
            }
        }
    }
    bar.finish_and_clear();
    attempts
}

/// Tries a file against the interfaces that there are so far.
fn take_turn(signatures: &Arc<Signatures>, file: &Path, options: &Options, job: &Job) -> Turn {
    let asked_for = Arc::new(Mutex::new(BTreeSet::new()));
    let neighbours = neighbours(Arc::clone(signatures), file.to_owned(), Arc::clone(&asked_for));
    let reading = Reading { neighbours: Some(neighbours), ..signatures.folder.reading_for(file) };
    let member = Member { file, options: options.with_reading(reading), compilation: None };
    let (result, signature) = match work(&member, job) {
        Ok((done, signature)) => (Ok(done), Ok(signature)),
        Err(error) => (Err(error.clone()), Err(error.class())),
    };
    let needs = locked(&asked_for).clone();
    let awaited = needs.iter().find(|needed| !signatures.is_settled(needed)).cloned();
    Turn { attempt: Attempt { needs, ..Attempt::of(result) }, signature, awaited }
}

/// Does the job, and prints the file's signature if no `.mli` stands in for it.
fn work(member: &Member, job: &Job) -> Result<(Done, Source)> {
    let done = job(member)?;
    if has_interface_file(member.file) {
        return Ok((done, Source::new("", "")));
    }
    let signature = signature_of(member.file, done.proof.theorem())?;
    Ok((done, signature))
}

/// How the file `user` finds the others. Each that it asks for is added to `asked_for`.
fn neighbours(
    signatures: Arc<Signatures>,
    user: PathBuf,
    asked_for: Arc<Mutex<BTreeSet<PathBuf>>>,
) -> Neighbours {
    Neighbours(Arc::new(move |module: &str| {
        let file = signatures.folder.file_of(module, &user)?;
        locked(&asked_for).insert(file.clone());
        Some(signatures.interface(file))
    }))
}
