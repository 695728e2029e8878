//! Does a job on the files of a dune project in parallel. None waits for another, since the build
//! has compiled every interface.

use super::member::{Job, Member};
use super::reporting::Attempt;
use crate::cli::terminal::progress;
use crate::{Class, Options};
use rayon::iter::{IntoParallelRefIterator, ParallelIterator};
use std::collections::BTreeMap;
use std::path::PathBuf;
use typecert_certs::command::Answer;
use typecert_certs::project::{Build, BuiltFile, Origin};

pub fn finish_all(build: &Build, options: &Options, job: &Job) -> BTreeMap<PathBuf, Attempt> {
    let bar = progress("checking");
    bar.set_length(build.files.len() as u64);
    let finish = |file: &BuiltFile| {
        let attempt = attempt(file, options, job);
        bar.inc(1);
        (file.path.clone(), attempt)
    };
    let attempts = build.files.par_iter().map(finish).collect();
    bar.finish_and_clear();
    attempts
}

fn attempt(file: &BuiltFile, options: &Options, job: &Job) -> Attempt {
    let compilation = match &file.compilation {
        Ok(compilation) => compilation,
        Err(error) => return Attempt::of(Err(error.clone())),
    };
    let options = options.with_reading(compilation.reading());
    let member = Member { file: &file.path, options, compilation: Some(compilation) };
    let mut attempt = Attempt::of(job(&member));
    if attempt.class() == Some(Class::No)
        && let Err(stale) = compilation.require_same_inputs()
    {
        return Attempt::of(Err(stale));
    }
    match &mut attempt.outcome {
        Ok(outcome) => {
            if let Answer::Json(fields) = &mut outcome.answer {
                compilation.describe_in(fields);
            }
        }
        Err(error) if compilation.origin != Origin::Written => {
            *error = error.clone().note(format!("{}{}", file.path.display(), compilation.remark()));
        }
        Err(_) => {}
    }
    attempt
}
