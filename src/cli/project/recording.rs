//! Notes beside the certificates what `verify` could not find out.

use super::reporting::Attempt;
use crate::saving::write_whole;
use crate::{Class, Result};
use serde_json::json;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use typecert_certs::project::{BuiltFile, Record, certificate_of, reason};
use typecert_syntax::module_name;

/// Writes the record of a run over `root`, or removes an earlier one if there is nothing to note.
pub fn record(
    root: &Path,
    built: &[BuiltFile],
    attempts: &BTreeMap<PathBuf, Attempt>,
    folder: &Path,
) -> Result<()> {
    let key = |file: &Path| Record::key(&certificate_of(file, root));
    let mut record = Record::default();
    for file in built {
        if let Ok(compilation) = &file.compilation
            && compilation.module != module_name(&file.path)
        {
            record.units.insert(key(&file.path), compilation.module.clone());
        }
    }
    for (file, attempt) in attempts {
        if let Err(error) = &attempt.outcome
            && error.class() == Class::Declined
        {
            record.declined.insert(key(file), reason(error));
        }
    }
    if record == Record::default() {
        _ = std::fs::remove_file(Record::path(folder));
        return Ok(());
    }
    // If the folder cannot be made, writing says why.
    _ = std::fs::create_dir_all(folder);
    write_whole(&Record::path(folder), format!("{:#}\n", json!(record)).as_bytes())
}
