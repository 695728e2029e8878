//! A folder of programs, for `check` and `audit`.
//!
//! In a dune project each file is checked against the interfaces that the build compiled. In any
//! other folder it is checked against the `.mli` of each other file, or with none, against the
//! signature that was proved. A file that needs such a signature waits for it.

mod built;
mod member;
mod recording;
mod reporting;
mod rounds;
mod signatures;

pub use member::{Done, Member, heading};

use super::inputs::usage;
use super::outputs::{Saving, is_standard_output};
use crate::{Class, Diagnostic, Options, Proof, Result};
use member::Job;
use std::path::Path;
use typecert_certs::command::Console;
use typecert_certs::project::{BuiltFile, MissingBuild, Project, certificate_of};

/// Does a job on each `.ml` file, and reports on each. `-o` is a folder.
pub fn run(
    root: &Path,
    options: &Options,
    saving: &Saving,
    console: &mut Console,
    job: &Job,
) -> Result<()> {
    let project = Project::open(root, options.reading())?;
    if let Some(folder) = &saving.output
        && (is_standard_output(folder) || folder.is_file())
    {
        return Err(usage("for a folder, -o names a folder for the certificates"));
    }
    let job_and_save = |member: &Member| {
        let done = job(member)?;
        if let Some(folder) = &saving.output {
            save(&done.proof, &folder.join(certificate_of(member.file, root)))?;
        }
        Ok(done)
    };
    let record = |built: &[BuiltFile], attempts: &_| match &saving.output {
        Some(folder) => recording::record(root, built, attempts, folder),
        None => Ok(()),
    };
    match project {
        Project::Built(build) => {
            let attempts = built::finish_all(&build, options, &job_and_save);
            let recorded = record(&build.files, &attempts);
            let files = build.files.into_iter().map(|file| file.path).collect();
            reporting::report(files, attempts, Some(&build.left_out), console);
            recorded
        }
        Project::Plain { files, folder, missing } => {
            let mut attempts = rounds::finish_all(folder, &files, options, &job_and_save);
            if let Some(missing) = missing {
                console.warn(&missing.warning());
                for (file, attempt) in &mut attempts {
                    excuse(&missing, file, attempt);
                }
            }
            let recorded = record(&[], &attempts);
            reporting::report(files, attempts, None, console);
            recorded
        }
    }
}

/// Without the build that a project needs, a failure is no verdict on a file.
fn excuse(missing: &MissingBuild, file: &Path, attempt: &mut reporting::Attempt) {
    let failure = match &attempt.outcome {
        Ok(outcome) if outcome.class.is_none() => return,
        Ok(_) => &Diagnostic::new(Class::No, "it does not meet the claims of its .mli"),
        Err(error) => error,
    };
    attempt.outcome = Err(missing.excuse(file, failure));
}

fn save(proof: &Proof, path: &Path) -> Result<()> {
    if let Some(folder) = path.parent() {
        // If the folder cannot be made, saving says why.
        _ = std::fs::create_dir_all(folder);
    }
    proof.save(path)
}
