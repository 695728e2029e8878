//! One certificate: opening it, and the report on it.

use crate::command::Answer;
use crate::project::Compilation;
use crate::report::Report;
use crate::{certify, files_under, format};
use std::path::{Path, PathBuf};
use typecert_kernel::Theorem;
use typecert_syntax::{Class, Diagnostic, Result, read_bytes};

pub(super) fn certificates_under(folder: &Path) -> Result<Vec<PathBuf>> {
    files_under(folder, &["cert", "sexp"])
}

/// Reads a certificate, and has the kernel check it.
pub fn open(path: &Path) -> Result<Theorem> {
    let about_file = |error: Diagnostic| error.about(&path.display().to_string());
    let bytes = read_bytes(path)?;
    let certificate = format::decode(&bytes).map_err(about_file)?;
    certify(certificate, Class::No).map_err(about_file)
}

/// The report on a certificate. `source` names the file that it was tied to.
pub(super) fn answer(
    path: &Path,
    theorem: &Theorem,
    source: Option<&str>,
    compilation: Option<&Compilation>,
    json: bool,
) -> Result<Answer> {
    let report = Report::new(theorem)?;
    if json {
        let mut fields = report.json();
        fields["source"] = source.into();
        if let Some(compilation) = compilation {
            compilation.describe_in(&mut fields);
        }
        return Ok(Answer::Json(fields));
    }
    let remark = compilation.map_or(String::new(), Compilation::remark);
    let source_line = source.map_or(String::new(), |name| format!("source: {name}{remark}\n"));
    Ok(format!("verified: {}\n{source_line}{}", path.display(), report.text()).into())
}
