//! A folder of programs, for `check` and `audit`.
//!
//! Each file is checked against the interfaces of the others: a `.mli` where there is one, and
//! otherwise the signature that was proved. A file that needs such a signature waits for it.

mod modules;
mod reporting;
mod rounds;

use super::inputs::usage;
use super::outputs::{Saving, is_standard_output};
use super::terminal::printable;
use crate::{Options, Proof, Result};
use modules::Modules;
use std::path::Path;
use std::sync::Arc;
use typecert_certs::command::{Console, Outcome};
use typecert_certs::files_under;

/// What a command does to one file, given the options under which it sees the others.
type Job<'a> = dyn Fn(&Path, &Options) -> Result<Done> + Sync + 'a;

/// What a command made of one file.
pub struct Done {
    /// The certificate to save, and the source of the file's signature.
    pub proof: Proof,
    /// What to report.
    pub outcome: Outcome,
}

/// The line that starts the answer about one file of several.
pub fn heading(file: &Path) -> String {
    format!("(* {} *)\n", printable(&file.to_string_lossy()))
}

/// Does a job on each `.ml` file, and reports each after those that it needs. `-o` is a folder.
pub fn run(
    root: &Path,
    options: Options,
    saving: &Saving,
    console: &mut Console,
    job: &Job,
) -> Result<()> {
    let files = files_under(root, &["ml"])?;
    if files.is_empty() {
        return Err(usage(format!("{} has no .ml file", root.display())));
    }
    if let Some(folder) = &saving.output
        && (is_standard_output(folder) || folder.is_file())
    {
        return Err(usage("for a folder, -o names a folder for the certificates"));
    }
    let modules = Arc::new(Modules::under(root, options)?);
    let job_and_save = |file: &Path, options: &Options| {
        let done = job(file, options)?;
        if let Some(folder) = &saving.output {
            let relative = file.strip_prefix(root).unwrap_or(file);
            save(&done.proof, &folder.join(relative).with_extension("cert"))?;
        }
        Ok(done)
    };
    let attempts = rounds::finish_all(&modules, &files, &job_and_save);
    reporting::report(files, attempts, console);
    Ok(())
}

fn save(proof: &Proof, path: &Path) -> Result<()> {
    if let Some(folder) = path.parent() {
        // If the folder cannot be made, saving says why.
        _ = std::fs::create_dir_all(folder);
    }
    proof.save(path)
}
