//! What a build by dune has left behind.
//!
//! Dune has the compiler note its own command line beside each `.cmi`. That says how a file was
//! compiled, whichever profile was used and however many builds ago. So dune is never run here, since
//! it would run preprocessors to answer.
//!
//! | File | Job |
//! | --- | --- |
//! | `workspace` | where the project and its build are, and what to tell the user to run |
//! | `compilation`, `flags` | how one file was compiled |
//! | `interfaces` | which `.cmi` a module's name means |
//! | `texts` | reads what the compiler read, which may be a syntax tree |
//! | `freshness` | whether the build is that of today's sources |
//! | `stanzas`, `expressions` | whether dune was meant to compile a file that it has not |

mod compilation;
mod expressions;
mod flags;
mod freshness;
mod interfaces;
mod stanzas;
mod texts;
mod workspace;

pub use compilation::{Compilation, Origin};
pub use workspace::MissingBuild;
pub(super) use workspace::Workspace;

use crate::files_under;
use freshness::Freshness;
use interfaces::Interfaces;
use stanzas::{Fate, Stanzas};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use typecert_syntax::Result;
use typecert_syntax::annotations::Annotations;
use typecert_syntax::lower::Reading;
use workspace::entries;

/// The files of a folder of a dune project.
pub struct Build {
    /// Those that dune compiles or should, in the order of their names.
    pub files: Vec<BuiltFile>,
    /// The `.ml` files that are no part of the build.
    pub left_out: Vec<PathBuf>,
    /// The interfaces of the modules that dune writes, to give a library's modules their short names.
    pub aliases: BTreeSet<PathBuf>,
    has_compiled_files: bool,
}

/// A file that dune compiles, or should.
pub struct BuiltFile {
    /// Where it is among the sources. For a generated file, that is where it would be.
    pub path: PathBuf,
    /// How it was compiled, or why that cannot be told.
    pub compilation: Result<Compilation>,
}

impl Build {
    pub(super) fn read(workspace: &Workspace, reading: &Reading) -> Result<Build> {
        let mut stanzas = Stanzas::new(workspace);
        let mut aliases = BTreeSet::new();
        let mut files = compiled_files(workspace, &mut stanzas, reading, &mut aliases);
        let has_compiled_files = !files.is_empty();
        let mut left_out = Vec::new();
        for source in files_under(&workspace.asked, &["ml", "mll", "mly"])? {
            let path = source.with_extension("ml");
            let known = files.get(&path);
            if known.is_some_and(Result::is_ok) {
                continue;
            }
            let fate = stanzas.fate(&workspace.relative(&source));
            // Dune has seen the file as it is, and would do no more for being run again.
            let is_idle = fate == Fate::Unused && !workspace.has_changed(&source);
            if is_idle || (fate == Fate::Outside && known.is_none()) {
                files.remove(&path);
                left_out.extend((source == path).then_some(source));
            } else {
                files.entry(path).or_insert_with(|| Err(workspace.unbuilt(&source)));
            }
        }
        let files = files.into_iter().map(|(path, compilation)| BuiltFile { path, compilation });
        Ok(Build { files: files.collect(), left_out, aliases, has_compiled_files })
    }

    pub(super) fn has_compiled_files(&self) -> bool {
        self.has_compiled_files
    }
}

/// Each file of the folder of which the compiler has left a note. Dune's own go to `aliases`.
fn compiled_files(
    workspace: &Workspace,
    stanzas: &mut Stanzas,
    reading: &Reading,
    aliases: &mut BTreeSet<PathBuf>,
) -> BTreeMap<PathBuf, Result<Compilation>> {
    let shared = Arc::new(workspace.clone());
    let interfaces = Arc::new(Interfaces::default());
    let mut freshness = Freshness::new(workspace, stanzas);
    let mut files = BTreeMap::new();
    for note in workspace.object_folders().iter().flat_map(|folder| notes(folder)) {
        let annotations = match Annotations::read(&note) {
            Ok(annotations) => annotations,
            Err(error) => {
                files.insert(note, Err(error));
                continue;
            }
        };
        let compiled = Path::new(&annotations.source);
        if annotations.source.ends_with(".ml-gen") {
            aliases.insert(note.with_extension("cmi"));
            continue;
        }
        if !workspace.covers(compiled) {
            continue;
        }
        let fresh = freshness.require(&annotations);
        match Compilation::new(&shared, &interfaces, &note, &annotations, reading) {
            Some(compilation) => {
                let path = compilation.path().to_owned();
                let compilation = fresh.and_then(|_| compilation.usable());
                files.entry(path).or_insert(compilation);
            }
            // A module with no implementation has nothing to check, but others rest on it.
            None => files.extend(fresh.err().map(|error| (workspace.source(compiled), Err(error)))),
        }
    }
    files
}

/// For each unit in a folder of objects, the note of the run that wrote its `.cmi`.
fn notes(folder: &Path) -> Vec<PathBuf> {
    let is_note = |file: &PathBuf| match file.extension().and_then(|ending| ending.to_str()) {
        Some("cmti") => true,
        Some("cmt") => !file.with_extension("cmti").is_file(),
        _ => false,
    };
    entries(folder).into_iter().filter(is_note).collect()
}
