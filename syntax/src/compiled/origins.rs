//! Where the values of a compiled interface were written. Only documentation depends on this.

use super::heap::{Heap, Value};
use super::{names, release_and_contents, writer};
use crate::{Result, read_bytes};
use rustc_hash::FxHashMap;
use std::path::Path;

/// The place of a value's declaration in its source.
pub(crate) struct Origin {
    /// As the compiler was given it.
    pub file: String,
    /// A line, from 1, and a byte within it, from 0.
    pub start: (usize, usize),
    pub end: (usize, usize),
}

/// The origin of each value, by where the value starts in the file's text.
pub(crate) fn origins(path: &Path) -> Result<FxHashMap<usize, Origin>> {
    let bytes = read_bytes(path)?;
    let (release, mut rest) = release_and_contents(&bytes)?;
    let heap = Heap::read(&mut rest)?;
    let [_module, signature] = heap.root().fields()?;
    let mut origins = FxHashMap::default();
    for (offset, description) in writer::text(&heap, signature, release)?.values {
        let [_type, _kind, location] = description.fields()?;
        let [start, end] = location.fields()?;
        let file = String::from_utf8_lossy(names::any(start.first()?)?).into();
        origins.insert(offset, Origin { file, start: position(start)?, end: position(end)? });
    }
    Ok(origins)
}

fn position(position: Value) -> Result<(usize, usize)> {
    let [_file, line, line_start, offset] = position.fields()?;
    let line = usize::try_from(line.integer()?).unwrap_or(0);
    let column = offset.integer()?.saturating_sub(line_start.integer()?);
    Ok((line, usize::try_from(column).unwrap_or(0)))
}
