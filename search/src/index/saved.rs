//! Looks keys up in an index's file, reading and checking one block for each.

use super::ROOTS_KEY;
use super::layout::{self, Damaged, HEADER_BYTES, Header, MAGIC, SLOT_BYTES, Slot, VERSION};
use crate::files::unreadable;
use serde::de::DeserializeOwned;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use typecert_syntax::{Class, Diagnostic, Result};

/// An index's open file.
pub(super) struct Saved {
    path: PathBuf,
    file: File,
    length: u64,
    slot_count: u64,
}

/// Whether a file starts with the magic, less its line ending. An index whose line endings were
/// converted is thus still taken for one, and is then refused as damaged.
pub(super) fn starts_as_index(path: &Path) -> bool {
    let Ok(mut file) = File::open(path) else { return false };
    let mut start = [0; MAGIC.len() - b"\r\n".len()];
    if file.read_exact(&mut start).is_err() {
        return false;
    }
    MAGIC.starts_with(&start)
}

impl Saved {
    /// Opens a file, and checks its header.
    pub fn open(path: &Path) -> Result<Saved> {
        let file = File::open(path).map_err(|error| unreadable(path, error))?;
        let length = file.metadata().map_err(|error| unreadable(path, error))?.len();
        // A refusal looks a key up, so there must be some count before the header's is believed.
        let mut saved = Saved { path: path.into(), file, length, slot_count: 1 };
        saved.slot_count = saved.checked_header()?.slot_count;
        Ok(saved)
    }

    fn checked_header(&self) -> Result<Header> {
        let bytes = self.read(0, HEADER_BYTES as u64).ok();
        let Some(header) = bytes.and_then(|bytes| Header::read(&bytes)) else {
            return Err(self.refusal("is damaged, or is no index"));
        };
        let Header { version, slot_count, file_length } = header;
        if !(1..=VERSION).contains(&version) {
            return Err(self.refusal(&format!(
                "has format version {version}, and this typecert reads versions 1 to {VERSION}"
            )));
        }
        if file_length != self.length || slot_count == 0 || slot_count > self.length {
            return Err(self.refusal("is damaged"));
        }
        Ok(header)
    }

    /// A key's value, if it has one.
    pub fn get<Value: DeserializeOwned>(&self, key: &str) -> Result<Option<Value>, Damaged> {
        let block = self.block(layout::slot_of(key, self.slot_count))?;
        let Some(bytes) = layout::find_in_block(&block, key)? else { return Ok(None) };
        Ok(Some(layout::decode(&bytes)?))
    }

    fn block(&self, slot_number: u64) -> Result<Vec<u8>, Damaged> {
        let slot_offset = HEADER_BYTES as u64 + slot_number * SLOT_BYTES as u64;
        let slot = Slot::read(&self.read(slot_offset, SLOT_BYTES as u64)?);
        let block = self.read(slot.offset, slot.length)?;
        if layout::checksum(&block, slot_number) != slot.checksum {
            return Err(Damaged);
        }
        Ok(block)
    }

    fn read(&self, offset: u64, count: u64) -> Result<Vec<u8>, Damaged> {
        // The count may come from the file, so it is checked before any memory is taken for it.
        let end = offset.checked_add(count).ok_or(Damaged)?;
        if end > self.length {
            return Err(Damaged);
        }
        let mut bytes = vec![0; count as usize];
        let mut file = &self.file;
        file.seek(SeekFrom::Start(offset)).map_err(|_| Damaged)?;
        file.read_exact(&mut bytes).map_err(|_| Damaged)?;
        Ok(bytes)
    }

    /// The error for a file that cannot be used, with the command that rebuilds it.
    pub fn refusal(&self, problem: &str) -> Diagnostic {
        let roots = match self.get::<Vec<String>>(ROOTS_KEY) {
            Ok(Some(roots)) => roots.join(" "),
            Ok(None) | Err(Damaged) => "PATH...".into(),
        };
        let path = self.path.display();
        Diagnostic::new(Class::Input, format!("the index {path} {problem}"))
            .note(format!("rebuild it with: typecert index {roots} -o {path}"))
    }
}
