//! `verify DIR --source DIR`: ties each certificate to its file, links them, and sums up.

use super::single::{answer, certificates_under, open};
use super::summary::{Library, Summary};
use super::together::conclude;
use crate::command::Console;
use crate::link::{Standing, Unit, link};
use crate::project::{Compilation, Folder, MissingBuild, Project, Record};
use crate::project::{certificate_of, has_interface_file, signature_of};
use crate::{Recheck, is_about, matched_interfaces, matches_interface};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use typecert_kernel::Theorem;
use typecert_syntax::library::Neighbours;
use typecert_syntax::lower::{self, Reading};
use typecert_syntax::{Class, Diagnostic, Result, Source, module_name};

/// A source file, and how it is read.
struct Member<'a> {
    file: &'a Path,
    setting: Setting<'a>,
}

#[derive(Clone, Copy)]
enum Setting<'a> {
    Plain(&'a Arc<Plain>),
    Built(&'a Result<Compilation>),
}

/// A folder with no build.
struct Plain {
    folder: Folder,
    missing: Option<MissingBuild>,
    /// What the certificate of each file that has no `.mli` proves of it.
    signatures: BTreeMap<PathBuf, Result<Source>>,
}

/// Each certificate's file and theorem, by the place that `-o` would give it.
type Certificates = BTreeMap<PathBuf, Vec<(PathBuf, Result<Theorem>)>>;

pub(super) fn verify(
    folder: &Path,
    root: &Path,
    reading: &Reading,
    recheck: Option<Recheck>,
    console: &mut Console,
) -> Result<()> {
    let project = Project::open(root, reading)?;
    let mut certificates = Certificates::new();
    for path in certificates_under(folder)? {
        let theorem = open(&path);
        certificates.entry(certificate_of(&path, folder)).or_default().push((path, theorem));
    }
    let record = Record::read(folder)?;
    let mut run = Run {
        root,
        record,
        recheck,
        console,
        aliases: BTreeSet::new(),
        summary: Summary::default(),
    };
    match project {
        Project::Built(build) => {
            run.aliases = build.aliases;
            run.summary.left_out = build.left_out;
            let members = build.files.iter().map(|built| Member {
                file: &built.path,
                setting: Setting::Built(&built.compilation),
            });
            run.all(&members.collect::<Vec<_>>(), certificates)
        }
        Project::Plain { files, folder, missing } => {
            if let Some(missing) = &missing {
                run.console.warn(&missing.warning());
            }
            let signatures = signatures(&files, root, &certificates);
            let plain = Arc::new(Plain { folder, missing, signatures });
            let members = files.iter().map(|file| Member { file, setting: Setting::Plain(&plain) });
            run.all(&members.collect::<Vec<_>>(), certificates)
        }
    }
}

/// These are taken before the certificates are tied. One that is then refused is not linked, so
/// whatever others assume of its file remains.
fn signatures(
    files: &[PathBuf],
    root: &Path,
    certificates: &Certificates,
) -> BTreeMap<PathBuf, Result<Source>> {
    let mut signatures = BTreeMap::new();
    for file in files.iter().filter(|file| !has_interface_file(file)) {
        let mut found = certificates.get(&certificate_of(file, root)).into_iter().flatten();
        if let Some(theorem) = found.find_map(|(_, theorem)| theorem.as_ref().ok()) {
            signatures.insert(file.clone(), signature_of(file, theorem));
        }
    }
    signatures
}

struct Run<'a> {
    root: &'a Path,
    record: Record,
    recheck: Option<Recheck>,
    console: &'a mut Console,
    /// The interfaces of the modules that dune writes.
    aliases: BTreeSet<PathBuf>,
    summary: Summary,
}

impl Run<'_> {
    fn all(&mut self, members: &[Member], mut certificates: Certificates) -> Result<()> {
        let mut tied = BTreeMap::new();
        let mut theorems = Vec::new();
        for member in members {
            let place = certificate_of(member.file, self.root);
            let found = certificates.remove(&place);
            if found.is_none() {
                let absence = member.absence(self.record.declined.get(&Record::key(&place)));
                self.fail(member.file, member.file, absence);
            }
            for (path, theorem) in found.unwrap_or_default() {
                match theorem.and_then(|theorem| self.tie(member, &path, theorem)) {
                    Ok(theorem) => {
                        tied.insert(path.clone(), member);
                        theorems.push((path, theorem));
                    }
                    Err(error) => self.fail(member.file, &path, error),
                }
            }
        }
        for (path, _) in certificates.into_values().flatten() {
            let message = format!("{} is for no file of {}", path.display(), self.root.display());
            self.fail(&path, &path, Diagnostic::new(Class::No, message));
        }
        let units = theorems.into_iter().filter_map(|(path, theorem)| {
            let (path, member) = tied.get_key_value(&path)?;
            Some(Unit { path, module: member.module(), theorem, standing: member.standing() })
        });
        let units: Vec<Unit> = units.collect();
        let assumptions = link(&units)?;
        conclude(&assumptions, self.console);
        for assumed in &assumptions {
            let member = tied[assumed.user];
            self.summary.add(assumed, member.file, |module| member.library(module, &self.aliases));
        }
        self.console.conclude("summary", self.summary.json(), &self.summary.text());
        Ok(())
    }

    /// Requires a theorem to be about a file, and about its `.mli` if it claims a match. Reports on it.
    fn tie(&mut self, member: &Member, path: &Path, theorem: Theorem) -> Result<Theorem> {
        let (source, reading) = member.read()?;
        is_about(&theorem, &source, &reading, self.recheck).map_err(|error| member.doubt(error))?;
        let claims_a_match = matched_interfaces(&theorem).next().is_some();
        if claims_a_match && let Some(interface) = member.written_interface()? {
            matches_interface(&theorem, &source, &interface, &reading)
                .map_err(|error| member.doubt(error))?;
        }
        let compilation = member.compilation();
        let name = member.file.to_string_lossy();
        let answer = answer(path, &theorem, Some(&name), compilation, self.console.json)?;
        self.console.report(Some(path), Ok(answer.into()));
        self.summary.certify(member.file, compilation.map(|compilation| compilation.origin));
        let has_interface = compilation.is_some() || has_interface_file(member.file);
        if has_interface && !claims_a_match {
            self.summary.unmatched.push(member.file.into());
        }
        Ok(theorem)
    }

    fn fail(&mut self, file: &Path, input: &Path, error: Diagnostic) {
        self.summary.fail(file, &error);
        self.console.report(Some(input), Err(error));
    }
}

impl<'a> Member<'a> {
    fn compilation(&self) -> Option<&'a Compilation> {
        match self.setting {
            Setting::Plain(_) => None,
            Setting::Built(compilation) => compilation.as_ref().ok(),
        }
    }

    fn read(&self) -> Result<(Source, Reading)> {
        match self.setting {
            Setting::Built(Ok(compilation)) => Ok((compilation.source()?, compilation.reading())),
            Setting::Built(Err(error)) => Err(error.clone()),
            Setting::Plain(plain) => {
                let neighbours = Some(neighbours(Arc::clone(plain), self.file.into()));
                let reading = Reading { neighbours, ..plain.folder.reading_for(self.file) };
                Ok((Source::read(self.file)?, reading))
            }
        }
    }

    /// Its `.mli` as the compiler reads it, if it has one.
    fn written_interface(&self) -> Result<Option<Source>> {
        match self.compilation() {
            Some(compilation) if compilation.written_interface.is_some() => {
                compilation.interface().map(Some)
            }
            None if has_interface_file(self.file) => {
                Source::read(&self.file.with_extension("mli")).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// A refusal, or the fault of the build that may be its cause.
    fn doubt(&self, refusal: Diagnostic) -> Diagnostic {
        match self.setting {
            Setting::Plain(plain) if let Some(missing) = &plain.missing => {
                missing.excuse(self.file, &refusal)
            }
            Setting::Built(Ok(compilation)) if refusal.class() == Class::No => {
                compilation.require_same_inputs().err().unwrap_or(refusal)
            }
            _ => refusal,
        }
    }

    /// The error for a file with no certificate. It gives the cause, if reading the file shows one, or
    /// if the file was `declined` when the others were certified.
    fn absence(&self, declined: Option<&String>) -> Diagnostic {
        let message = format!("{} has no certificate", self.file.display());
        let lowered = self.read().and_then(|(source, reading)| {
            lower::program(&source, &reading).map_err(|error| self.doubt(error))
        });
        match lowered {
            Ok(_) if let Some(reason) = declined => {
                Diagnostic::new(Class::Declined, reason).note(message)
            }
            Ok(_) => Diagnostic::new(Class::No, message)
                .note("`typecert audit` makes one, or says why not"),
            Err(cause) => cause.note(message),
        }
    }

    fn module(&self) -> String {
        self.compilation()
            .map_or_else(|| module_name(self.file), |compilation| compilation.module.clone())
    }

    fn standing(&self) -> Option<Standing<'a>> {
        let Setting::Plain(plain) = self.setting else {
            return self.compilation().map(Compilation::standing);
        };
        let file = self.file;
        let finds = Box::new(move |module: &str| plain.folder.file_of(module, file).cloned());
        Some(Standing { identity: file.into(), finds })
    }

    /// The library from which the file has a module.
    fn library(&self, module: &str, aliases: &BTreeSet<PathBuf>) -> Library {
        if let Setting::Plain(plain) = self.setting
            && plain.folder.file_of(module, self.file).is_some()
        {
            return Library::Project;
        }
        let Some(compilation) = self.compilation() else { return Library::of_unit(module) };
        match compilation.find(module) {
            Some(interface) if aliases.contains(&interface) => Library::Aliases,
            Some(interface) if compilation.is_of_project(&interface) => Library::Project,
            Some(interface) => Library::in_folder_of(&interface),
            None => Library::of_unit(module),
        }
    }
}

/// How the file `user` finds the others of a folder with no build.
fn neighbours(plain: Arc<Plain>, user: PathBuf) -> Neighbours {
    Neighbours(Arc::new(move |module: &str| {
        let file = plain.folder.file_of(module, &user)?;
        if has_interface_file(file) {
            return Some(plain.folder.written_interface(file));
        }
        Some(plain.signatures.get(file).cloned().unwrap_or_else(|| {
            let message =
                format!("this needs {}, which has no .mli and no certificate", file.display());
            Err(Diagnostic::new(Class::No, message))
        }))
    }))
}
