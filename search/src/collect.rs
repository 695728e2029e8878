//! From the paths of libraries to an index.

use super::{Index, java, ocaml};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use typecert_syntax::interfaces::{Library, Standard};
use typecert_syntax::lower::{Catalogue, catalogue};
use typecert_syntax::{Class, Diagnostic, Result};

#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct Summary {
    pub values: usize,
    /// Public types of Java.
    pub classes: usize,
    /// How many items were left out for each reason.
    pub skipped: BTreeMap<String, usize>,
}

fn is_interface(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "mli")
}

pub(super) fn is_library(path: &Path) -> bool {
    is_interface(path) || java::is_library(path)
}

#[derive(Default)]
struct Found {
    folders: BTreeSet<PathBuf>,
    interfaces: BTreeMap<PathBuf, Vec<String>>,
    java: Vec<PathBuf>,
}

impl Found {
    fn add(&mut self, path: &Path, named: bool) -> Result<()> {
        let unreadable = |error: std::io::Error| {
            Diagnostic::new(Class::Input, format!("cannot read {}: {error}", path.display()))
        };
        let path = &std::path::absolute(path).map_err(unreadable)?;
        if path.is_dir() {
            if !self.folders.insert(path.canonicalize().map_err(unreadable)?) {
                return Ok(());
            }
            let mut entries: Vec<PathBuf> = std::fs::read_dir(path)
                .map_err(unreadable)?
                .flatten()
                .map(|entry| entry.path())
                .collect();
            // The folders inside OCaml's own are other libraries.
            let descends = !path.join("stdlib.mli").is_file();
            entries.retain(|entry| {
                !entry.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
                    && if entry.is_dir() { descends } else { is_library(entry) }
            });
            entries.sort();
            return entries.iter().try_for_each(|entry| self.add(entry, false));
        }
        if named {
            std::fs::metadata(path).map_err(unreadable)?;
        }
        let stem = path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
        if is_interface(path)
            && stem.starts_with(|c: char| c.is_ascii_alphabetic())
            && stem.is_ascii()
        {
            let module = stem[..1].to_ascii_uppercase() + &stem[1..];
            self.interfaces.entry(path.parent().unwrap_or(path).into()).or_default().push(module);
        } else if java::is_library(path) {
            self.java.push(path.clone());
        } else if named {
            let message = format!("{} is no library, or is a damaged index", path.display());
            return Err(Diagnostic::new(Class::Input, message).note(
                "a library is a folder, or an .mli, .jar, .jmod, .class or .java file; \
                 `typecert index` rebuilds an index",
            ));
        }
        Ok(())
    }
}

/// With no paths, the standard library. `progress` is told how many parts there are as each is done.
pub fn collect(
    paths: &[PathBuf],
    prelude: bool,
    progress: impl Fn(usize) + Sync,
) -> Result<(Index, Summary)> {
    let (mut found, standard) =
        (Found::default(), if prelude { Standard::Prelude } else { Standard::find()? });
    paths.iter().try_for_each(|path| found.add(path, true))?;
    let is_standard = |folder: &Path| folder.join("stdlib.mli").is_file();
    let standard = found
        .interfaces
        .keys()
        .find(|folder| is_standard(folder))
        .map_or(standard, |folder| Standard::Installed(folder.clone()));
    let others: Vec<PathBuf> =
        found.interfaces.keys().filter(|folder| !is_standard(folder)).cloned().collect();
    let parts = found.interfaces.len() + found.java.len();
    let read =
        |folder: Option<&PathBuf>, modules: &[String]| -> Result<(Catalogue, Vec<PathBuf>)> {
            let own = folder.filter(|folder| !is_standard(folder));
            let library = Library::new(
                &own.into_iter().chain(&others).cloned().collect::<Vec<_>>(),
                standard.clone(),
            )?;
            let catalogue = catalogue(
                &library,
                &modules.iter().map(|module| (module.clone(), own.is_none())).collect::<Vec<_>>(),
            )?;
            progress(parts);
            Ok((catalogue, library.files()))
        };
    let catalogues: Vec<(Catalogue, Vec<PathBuf>)> =
        match (paths, Vec::from_iter(&found.interfaces)) {
            ([], _) => vec![read(None, &["Stdlib".into()])?],
            (_, folders) => folders
                .into_par_iter()
                .map(|(folder, modules)| read(Some(folder), modules))
                .collect::<Result<_>>()?,
        };
    let classes: Vec<Vec<java::Class>> = found
        .java
        .par_iter()
        .map(|file| java::read(file).inspect(|_| progress(parts)))
        .collect::<Result<_>>()?;
    let (classes, mut index, mut summary) = (classes.concat(), Index::new(), Summary::default());
    let mut files: BTreeSet<PathBuf> = found.folders.into_iter().chain(found.java).collect();
    let mut builder = ocaml::Builder::default();
    for (catalogue, read) in catalogues {
        files.extend(read);
        builder.add(catalogue, &mut summary);
    }
    builder.finish(&mut index);
    summary.classes = classes.iter().filter(|class| class.is_public).count();
    index.put("java", &classes);
    index.put("summary", &summary);
    index.stamp(paths, &Vec::from_iter(files));
    Ok((index, summary))
}

impl Index {
    pub fn summary(&self) -> Result<Summary> {
        self.required("summary")
    }
}
