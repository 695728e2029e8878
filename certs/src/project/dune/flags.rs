//! The compiler's flags that bear on what a file means.

use super::workspace::Workspace;
use std::path::{Path, PathBuf};
use typecert_syntax::annotations::Annotations;
use typecert_syntax::library::{Release, is_standard_library};
use typecert_syntax::lower::Reading;
use typecert_syntax::{Class, Diagnostic, Result};

/// How a file is read, by the flags that it was compiled with and then by the user's.
pub(super) fn reading(
    workspace: &Workspace,
    annotations: &Annotations,
    user: &Reading,
) -> Result<Reading> {
    let mut reading = Reading { opens: Vec::new(), ..user.clone() };
    let mut hidden = Vec::new();
    let mut arguments = annotations.arguments.iter().skip(1).flat_map(|argument| words(argument));
    while let Some(flag) = arguments.next() {
        match flag {
            "-open" => reading.opens.extend(arguments.next().map(String::from)),
            "-H" => hidden.extend(arguments.next()),
            "-keywords" => reading.keywords = arguments.next().and_then(release_in),
            "-rectypes" => reading.rectypes = true,
            "-nolabels" => reading.nolabels = true,
            "-labels" => reading.nolabels = user.nolabels,
            "-nostdlib" => reading.nostdlib = true,
            "-nopervasives" => reading.nopervasives = true,
            // What follows these may look like a flag.
            "-w" | "-warn-error" | "-alert" | "-ccopt" | "-cclib" => _ = arguments.next(),
            "-pp" | "-ppx" => {
                return Err(declined("a preprocessor that the compiler runs, as for `staged_pps`")
                    .note("the build does not keep the text that it makes"));
            }
            // The last two take more flags from a file, which the note does not keep.
            "-unboxed-types" | "-args" | "-args0" => {
                return Err(declined(&format!("the compiler's flag `{flag}`")));
            }
            _ => {}
        }
    }
    reading.opens.extend(user.opens.iter().cloned());
    // An empty name is the folder that the compiler ran in, where dune puts no interface.
    let searched = annotations.load_path.iter().map(String::as_str).chain(hidden);
    let searched = searched.filter(|folder| !folder.is_empty());
    let (standard, mut folders): (Vec<PathBuf>, Vec<PathBuf>) = searched
        .map(|folder| workspace.built(Path::new(folder)))
        .partition(|folder| is_standard_library(folder));
    if standard.is_empty() && !reading.nostdlib {
        return Err(workspace.stale("the OCaml that made it is not installed here"));
    }
    reading.standard = standard.last().cloned();
    if reading.nostdlib {
        folders.extend(standard);
    }
    // The compiler passes over a folder that does not exist.
    folders.retain(|folder| folder.is_dir());
    reading.folders.splice(..0, folders);
    Ok(reading)
}

/// The compiler takes `-open=M` for `-open M`.
fn words(argument: &str) -> impl Iterator<Item = &str> {
    argument.splitn(if argument.starts_with('-') { 2 } else { 1 }, '=')
}

/// The release whose keywords a set such as `5.2` or `5.2+effect` has, as far as `effect` goes.
fn release_in(set: &str) -> Option<Release> {
    let mut words = set.split('+');
    let version = words.next().filter(|version| !version.is_empty())?;
    if words.any(|word| word == "effect") {
        return None;
    }
    Some(Release::parse(version).unwrap_or(Release::FIRST))
}

fn declined(what: &str) -> Diagnostic {
    Diagnostic::new(Class::Declined, format!("not supported: {what}"))
}
