//! Reads libraries, in parallel, and builds an index of them.

use crate::discovery::Inventory;
use crate::index::Index;
use crate::summary::{SUMMARY_KEY, Summary};
use crate::{java, ocaml};
use rayon::iter::{IntoParallelRefIterator, ParallelIterator};
use std::collections::BTreeSet;
use std::path::PathBuf;
use typecert_kernel::System;
use typecert_syntax::Result;
use typecert_syntax::library::{Library, Release, Standard, is_standard_library};
use typecert_syntax::lower::{Catalogue, Reading, catalogue};

/// Indexes the libraries at `paths` and those of findlib's `packages`, or OCaml's standard library if
/// there are none.
///
/// `reading` says where the modules are that they mention. Its folders must have those of the packages.
/// `progress` is called as each part is done, and is told how many parts there are.
pub fn collect(
    paths: &[PathBuf],
    packages: &[String],
    reading: &Reading,
    progress: impl Fn(usize) + Sync,
) -> Result<(Index, Summary)> {
    let context = reading.library(System::Ocaml)?;
    let inventory = Inventory::of(paths, packages)?;
    let part_count = inventory.interfaces.len() + inventory.java_files.len();
    let part_done = || progress(part_count);

    let search_path = SearchPath::new(&inventory, &context);
    let folders = if paths.is_empty() && packages.is_empty() {
        let standard_library = search_path.read(None, &["Stdlib".into()])?;
        part_done();
        vec![standard_library]
    } else {
        let folders = Vec::from_iter(&inventory.interfaces);
        read_each(&folders, part_done, |&(folder, modules)| {
            search_path.read(Some(folder), modules)
        })?
    };
    let classes = read_each(&inventory.java_files, part_done, |file| java::read(file))?.concat();

    let mut summary = Summary::default();
    let mut builder = ocaml::Builder::default();
    let mut paths_read: BTreeSet<PathBuf> = inventory.folders;
    paths_read.extend(inventory.java_files);
    for folder in folders {
        paths_read.extend(folder.files);
        builder.add(folder.catalogue, &mut summary);
    }
    summary.classes = classes.iter().filter(|class| class.is_public).count();

    let mut index = Index::new();
    builder.finish(&mut index);
    index.put(java::CLASSES_KEY, &classes);
    index.put(SUMMARY_KEY, &summary);
    index.stamp(paths, flags(packages, reading, &context), &paths_read);
    Ok((index, summary))
}

/// The flags with which `typecert index` would read the same libraries again.
fn flags(packages: &[String], reading: &Reading, context: &Library) -> Vec<String> {
    let mut flags = Vec::from_iter(packages.iter().map(|name| format!("--package {name}")));
    let mut folders = context.folders().to_vec();
    if reading.nostdlib {
        flags.push("--nostdlib".into());
        if let Standard::Installed(folder) = context.standard() {
            folders.push(folder.clone());
        }
    }
    if let Some(release) = reading.release {
        flags.push(format!("--ocaml-version {release}"));
    }
    for folder in folders {
        flags.push(format!("-I {}", std::path::absolute(&folder).unwrap_or(folder).display()));
    }
    flags
}

/// Reads parts in parallel. The results are in the order of the parts.
fn read_each<Part: Sync, Contents: Send>(
    parts: &[Part],
    part_done: impl Fn() + Sync,
    read: impl Fn(&Part) -> Result<Contents> + Sync,
) -> Result<Vec<Contents>> {
    let read_and_report = |part| {
        let contents = read(part)?;
        part_done();
        Ok(contents)
    };
    parts.par_iter().map(read_and_report).collect()
}

/// Where an interface of OCaml finds the modules that it mentions.
struct SearchPath {
    standard: Standard,
    release: Release,
    /// Every folder of interfaces but the standard library's.
    other_folders: Vec<PathBuf>,
}

/// What one folder's interfaces declare.
struct FolderContents {
    catalogue: Catalogue,
    /// The files that were read for it, with those of other folders that it mentions.
    files: Vec<PathBuf>,
}

impl SearchPath {
    /// A standard library among those that are indexed takes the place of the default one.
    fn new(inventory: &Inventory, context: &Library) -> SearchPath {
        let folders = || inventory.interfaces.keys();
        let standard = match folders().find(|folder| is_standard_library(folder)) {
            Some(folder) => Standard::Installed(folder.clone()),
            None => context.standard().clone(),
        };
        let all = context.folders().iter().chain(folders());
        let other_folders = all.filter(|folder| !is_standard_library(folder)).cloned().collect();
        SearchPath { standard, release: context.release(), other_folders }
    }

    /// Reads some modules of a folder, or with no folder, of the standard library.
    fn read(&self, folder: Option<&PathBuf>, modules: &[String]) -> Result<FolderContents> {
        let home = folder.filter(|folder| !is_standard_library(folder));
        let is_standard = home.is_none();
        // A module's own folder comes first, so that its neighbours hide their namesakes elsewhere.
        let folders: Vec<PathBuf> = home.into_iter().chain(&self.other_folders).cloned().collect();
        let library = Library::new(&folders, self.standard.clone())?.for_release(self.release);
        let modules: Vec<_> = modules.iter().map(|module| (module.clone(), is_standard)).collect();
        let catalogue = catalogue(&library, &modules)?;
        Ok(FolderContents { catalogue, files: library.files() })
    }
}
