//! A folder of programs. Each is checked against the interfaces of the others: a `.mli` where there is
//! one, and otherwise the signature that was proved. A file that needs such a signature waits for it.

use super::{Saving, progress, usage};
use crate::{Class, Diagnostic, Options, Proof, Result, Source};
use rayon::prelude::*;
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use typecert_certs::command::{Console, Outcome};
use typecert_certs::files_under;
use typecert_syntax::interfaces::Neighbours;
use typecert_syntax::module_name;

/// What a command made of one file.
pub struct Done {
    pub proof: Proof,
    pub outcome: Outcome,
}

/// A file's result, without its proof, which may be large.
struct Finished {
    outcome: Result<Outcome>,
    warnings: Vec<Diagnostic>,
    needs: BTreeSet<PathBuf>,
}

struct Project {
    options: Options,
    /// For each module's name, the `.ml` files that it may mean. They need not exist if their `.mli` does.
    modules: BTreeMap<String, BTreeSet<PathBuf>>,
    /// For each file that is finished and has no `.mli`, its signature or the class of its failure.
    signatures: Mutex<BTreeMap<PathBuf, Result<Source, Class>>>,
}

const VERDICTS: [(Option<Class>, &str); 5] = [
    (None, "accepted"),
    (Some(Class::No), "rejected"),
    (Some(Class::Input), "unreadable"),
    (Some(Class::Declined), "declined"),
    (Some(Class::Internal), "failed"),
];

pub fn heading(file: &Path) -> String {
    format!("(* {} *)\n", super::printable(&file.to_string_lossy()))
}

fn has_interface(file: &Path) -> bool {
    file.with_extension("mli").is_file()
}

impl Project {
    /// A file of the same folder, or else the only one of its name, if no library has that.
    fn file_of(&self, module: &str, user: &Path) -> Option<&PathBuf> {
        let all = self.modules.get(module)?;
        let is_free = || {
            crate::check(&Source::new("", &format!("open {module}")), &self.options)
                .is_err_and(|error| error.class() == Class::No)
        };
        all.iter()
            .find(|file| file.parent() == user.parent())
            .or_else(|| all.first().filter(|_| all.len() == 1 && is_free()))
            .filter(|&file| file != user)
    }

    fn signature(&self, file: &Path) -> Option<Result<Source, Class>> {
        self.signatures.lock().ok()?.get(file).cloned()
    }

    fn interface(&self, file: &Path) -> Result<Source> {
        let refusal = |class: Class, why: &str| {
            Diagnostic::new(class, format!("this needs {}, which {why}", file.display()))
        };
        match self.signature(file) {
            _ if has_interface(file) => Source::read(&file.with_extension("mli")),
            Some(signature) => {
                signature.map_err(|class| refusal(class, "has no .mli and was not accepted"))
            }
            None => Err(refusal(Class::No, "has no .mli and leads to a circle of files")),
        }
    }

    /// A file's result, and its signature.
    fn attempt(self: &Arc<Self>, file: &Path, job: &Job) -> (Finished, Result<Source, Class>) {
        let needs = Arc::new(Mutex::new(BTreeSet::new()));
        let (project, asked, user) = (self.clone(), needs.clone(), file.to_owned());
        let lookup = move |module: &str| {
            let needed = project.file_of(module, &user)?;
            asked.lock().ok()?.insert(needed.clone());
            Some(project.interface(needed))
        };
        let (mut warnings, mut text) = (Vec::new(), String::new());
        let outcome = job(file, &self.options.clone().neighbours(Neighbours(Arc::new(lookup))))
            .and_then(|Done { proof, outcome }| {
                if !has_interface(file) {
                    proof.signature()?.iter().for_each(|entry| text.extend([&entry.text, "\n"]));
                }
                warnings = proof.warnings().to_vec();
                Ok(outcome)
            });
        let signature = outcome
            .as_ref()
            .map(|_| Source::new(&format!("the signature of {}", file.display()), &text))
            .map_err(Diagnostic::class);
        (
            Finished {
                outcome,
                warnings,
                needs: needs.lock().map(|needs| needs.clone()).unwrap_or_default(),
            },
            signature,
        )
    }

    fn finish_all(self: &Arc<Self>, files: &[PathBuf], job: &Job) -> BTreeMap<PathBuf, Finished> {
        let (bar, mut results) = (progress("checking"), BTreeMap::<PathBuf, Finished>::new());
        let is_ready = |finished: &Finished| {
            finished.needs.iter().all(|file| has_interface(file) || self.signature(file).is_some())
        };
        let mut waiting: Vec<&PathBuf> = files.iter().collect();
        bar.set_length(files.len() as u64);
        loop {
            let round: Vec<&PathBuf> =
                waiting.extract_if(.., |file| results.get(*file).is_none_or(is_ready)).collect();
            if round.is_empty() {
                bar.finish_and_clear();
                return results;
            }
            let attempt = |file| {
                let (finished, signature) = self.attempt(file, job);
                let signature = is_ready(&finished).then_some(signature).inspect(|_| bar.inc(1));
                (finished, signature)
            };
            // Signatures are published between rounds, so that no result depends on timing.
            for (file, (finished, signature)) in
                round.iter().zip(round.par_iter().map(|file| attempt(file)).collect::<Vec<_>>())
            {
                match (signature, self.signatures.lock()) {
                    (Some(signature), Ok(mut signatures)) => {
                        _ = signatures.insert(file.to_path_buf(), signature)
                    }
                    _ => waiting.push(file),
                }
                results.insert(file.to_path_buf(), finished);
            }
        }
    }
}

type Job<'a> = dyn Fn(&Path, &Options) -> Result<Done> + Sync + 'a;

/// Does a job on each `.ml` file, and reports each after those that it needs. `-o` is a folder.
pub fn run(
    root: &Path,
    options: Options,
    saving: &Saving,
    console: &mut Console,
    job: &Job,
) -> Result<()> {
    let (files, mut modules) =
        (files_under(root, &["ml"])?, BTreeMap::<String, BTreeSet<PathBuf>>::new());
    if files.is_empty() {
        return Err(usage(format!("{} has no .ml file", root.display())));
    }
    if saving.output.as_ref().is_some_and(|folder| folder == Path::new("-") || folder.is_file()) {
        return Err(usage("for a folder, -o names a folder for the certificates"));
    }
    for file in files_under(root, &["ml", "mli"])? {
        modules.entry(module_name(&file)).or_default().insert(file.with_extension("ml"));
    }
    let saved = |file: &Path, options: &Options| {
        let done = job(file, options)?;
        if let Some(path) = saving.output.as_ref().map(|folder| {
            folder.join(file.strip_prefix(root).unwrap_or(file)).with_extension("cert")
        }) {
            // If the folder cannot be made, saving says why.
            _ = path.parent().map(std::fs::create_dir_all);
            done.proof.save(&path)?;
        }
        Ok(done)
    };
    let mut results = Arc::new(Project { options, modules, signatures: Mutex::default() })
        .finish_all(&files, &saved);
    let (mut pending, mut entered, mut classes) =
        (Vec::from_iter(files.into_iter().rev()), BTreeSet::new(), Vec::new());
    while let Some(file) = pending.pop() {
        if let Some(finished) = results.get(&file).filter(|_| entered.insert(file.clone())) {
            pending.push(file);
            pending.extend(
                finished.needs.iter().rev().filter(|&needed| !entered.contains(needed)).cloned(),
            );
        } else if let Some(Finished { outcome, warnings, .. }) = results.remove(&file) {
            super::warn(&warnings);
            classes.push((
                file.clone(),
                outcome.as_ref().map_or_else(|error| Some(error.class()), |outcome| outcome.class),
            ));
            console.report(Some(&file), outcome);
        }
    }
    summarise(&classes, console);
    Ok(())
}

fn summarise(classes: &[(PathBuf, Option<Class>)], console: &mut Console) {
    let (mut counts, mut lines, mut fields) = (Vec::new(), String::new(), json!({}));
    for (class, word) in VERDICTS {
        let files: Vec<String> = classes
            .iter()
            .filter(|entry| entry.1 == class)
            .map(|entry| super::printable(&entry.0.to_string_lossy()))
            .collect();
        counts.extend((!files.is_empty()).then(|| format!("{} {word}", files.len())));
        lines.extend(
            files.iter().filter(|_| class.is_some()).map(|file| format!("\n   {word}: {file}")),
        );
        fields[word] = files.into();
    }
    console.conclude(
        "summary",
        fields,
        &format!("(* {} file(s): {}{lines} *)\n", classes.len(), counts.join(", ")),
    );
}
