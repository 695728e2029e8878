//! The command `verify`, which is all of `typecert-verify`.

mod project;
mod single;
mod summary;
mod together;

pub use single::open;

use crate::command::{Console, ReadingFlags};
use crate::link::{Unit, link};
use crate::project::{Record, certificate_of};
use crate::{Recheck, is_about};
use single::{answer, certificates_under};
use std::path::{Path, PathBuf};
use together::conclude;
use typecert_syntax::{Class, Diagnostic, Result, Source, module_name};

/// Re-check certificates with the kernel alone, and print what they claim and assume
#[derive(clap::Args, Debug)]
#[command(after_help = "Example: typecert verify list.cert --source list.ml")]
pub struct Verify {
    /// Certificates in either format, or folders of them; `-` is standard input
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// Also check that each is about this file, or its file in this folder, and assumes only what its interfaces say
    #[arg(long, value_name = "FILE")]
    source: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
}

impl Verify {
    /// Reports on each certificate, and then, if there are several, on those accepted together.
    /// `recheck` is for `--source`, as [`is_about`] says.
    pub fn run(&self, console: &mut Console, recheck: Option<Recheck>) -> Result<()> {
        if let Some(root) = self.source.as_ref().filter(|source| source.is_dir()) {
            return project::verify(
                self.folder(root)?,
                root,
                &self.reading.reading()?,
                recheck,
                console,
            );
        }
        let source = match &self.source {
            Some(path) => Some(Source::read(path)?),
            None => None,
        };
        let reading = self.reading.reading()?;
        let json = console.json;
        let verify = |path: &Path| {
            let theorem = open(path)?;
            if let Some(source) = &source {
                is_about(&theorem, source, &reading, recheck)?;
            }
            let answer = answer(path, &theorem, source.as_ref().map(Source::name), None, json)?;
            Ok((theorem, answer.into()))
        };
        let certificates = self.certificates()?;
        let mut units = Vec::new();
        for (path, module) in &certificates {
            match verify(path) {
                Ok((theorem, outcome)) => {
                    units.push(Unit { path, module: module.clone(), theorem, standing: None });
                    console.report(Some(path), Ok(outcome));
                }
                Err(error) => console.report(Some(path), Err(error)),
            }
        }
        if certificates.len() > 1 {
            conclude(&link(&units)?, console);
        }
        // The process is about to end, and freeing a large theorem takes a tenth of the run.
        std::mem::forget(units);
        Ok(())
    }

    /// The folder of certificates that mirrors a folder of sources.
    fn folder(&self, root: &Path) -> Result<&Path> {
        if let [folder] = &self.certificates[..]
            && folder.is_dir()
        {
            return Ok(folder);
        }
        if let Some(absent) = self.certificates.iter().find(|path| !path.exists()) {
            let message = format!("there is no folder {}", absent.display());
            return Err(Diagnostic::new(Class::Input, message)
                .note("`typecert audit DIR -o CERT` makes one"));
        }
        let message =
            format!("{} is a folder, so CERT must be one folder of certificates", root.display());
        Err(Diagnostic::new(Class::Input, message))
    }

    /// The certificates' files, with each folder replaced by those under it, and the module that
    /// each speaks for.
    fn certificates(&self) -> Result<Vec<(PathBuf, String)>> {
        let mut paths = Vec::new();
        for path in &self.certificates {
            if !path.is_dir() {
                paths.push((path.clone(), module_name(path)));
                continue;
            }
            let found = certificates_under(path)?;
            if found.is_empty() {
                let message = format!("{} has no .cert or .sexp file", path.display());
                return Err(Diagnostic::new(Class::Input, message));
            }
            let mut units = Record::read(path)?.units;
            for file in found {
                let recorded = units.remove(&Record::key(&certificate_of(&file, path)));
                let module = recorded.unwrap_or_else(|| module_name(&file));
                paths.push((file, module));
            }
        }
        Ok(paths)
    }
}
