//! An index is a table from keys to values, in memory or in a file. A query reads only the slots of
//! the keys that it needs, so its time does not grow with the library. `spec/index.md` has the layout.

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use typecert_syntax::{Class, Diagnostic, Result};

const MAGIC: &[u8; 12] = b"\x89TYPEINDEX\r\n";
const VERSION: u64 = 1;
/// The magic, then the version, the number of slots and the file's length.
const HEADER: usize = MAGIC.len() + 24;
/// A block's offset, length and checksum.
const SLOT: usize = 24;
/// Up to this many files are all looked at for changes. Beyond it only folders, and hits' files, are.
const MAX_WATCHED: usize = 1000;
const DECODING_LIMIT: usize = 1 << 29;

type Block = Vec<(String, Box<[u8]>)>;

pub struct Index(Kept);

enum Kept {
    Memory(BTreeMap<String, Vec<u8>>),
    File { path: PathBuf, file: File, slots: u64, length: u64 },
}

/// A file or a folder as it was when it was read.
#[derive(Serialize, Deserialize, PartialEq)]
struct Stamp {
    path: String,
    length: u64,
    modified: u128,
}

impl Stamp {
    fn of(path: &str) -> Option<Stamp> {
        let metadata = std::fs::metadata(path).ok()?;
        if metadata.is_dir() {
            // Saving the index itself changes a folder, so only its libraries count.
            let count = std::fs::read_dir(path)
                .ok()?
                .flatten()
                .filter(|entry| super::collect::is_library(&entry.path()))
                .count();
            return Some(Stamp { path: path.into(), length: count as u64, modified: 0 });
        }
        Some(Stamp {
            path: path.into(),
            length: metadata.len(),
            modified: metadata
                .modified()
                .ok()?
                .duration_since(std::time::UNIX_EPOCH)
                .ok()?
                .as_nanos(),
        })
    }
}

/// FNV-1a, which the format fixes.
fn hash(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    bincode::serde::encode_to_vec(value, bincode::config::standard())
        .expect("writing to memory cannot fail")
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    bincode::serde::decode_from_slice(
        bytes,
        bincode::config::standard().with_limit::<DECODING_LIMIT>(),
    )
    .ok()
    .map(|decoded| decoded.0)
}

fn words(bytes: &[u8]) -> [u64; 3] {
    std::array::from_fn(|n| u64::from_le_bytes(bytes.as_chunks::<8>().0[n]))
}

fn absolute(path: &Path) -> String {
    std::path::absolute(path).unwrap_or(path.into()).to_string_lossy().into_owned()
}

impl Index {
    pub(super) fn new() -> Index {
        Index(Kept::Memory(BTreeMap::new()))
    }

    pub(super) fn put(&mut self, key: impl Into<String>, value: &impl Serialize) {
        if let Kept::Memory(table) = &mut self.0 {
            table.insert(key.into(), encode(value));
        }
    }

    /// Records what the index was built from, and every file and folder that was read.
    pub(super) fn stamp(&mut self, roots: &[PathBuf], read: &[PathBuf]) {
        let mut stamps: Vec<Stamp> =
            read.iter().filter_map(|path| Stamp::of(&absolute(path))).collect();
        stamps.iter().for_each(|stamp| self.put(format!("file {}", stamp.path), stamp));
        let roots: Vec<String> = roots.iter().map(|root| absolute(root)).collect();
        if stamps.len() > MAX_WATCHED {
            stamps.retain(|stamp| roots.contains(&stamp.path));
            stamps.truncate(MAX_WATCHED / 100);
        }
        self.put("roots", &roots);
        self.put("watched", &stamps);
    }

    /// Whether a file starts as an index does.
    pub fn is_index(path: &Path) -> bool {
        let mut start = [0; MAGIC.len() - 2];
        File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && MAGIC.starts_with(&start)
    }

    pub fn open(path: &Path) -> Result<Index> {
        let unreadable = |error: std::io::Error| {
            Diagnostic::new(Class::Input, format!("cannot read {}: {error}", path.display()))
        };
        let file = File::open(path).map_err(unreadable)?;
        let length = file.metadata().map_err(unreadable)?.len();
        let mut index = Index(Kept::File { path: path.into(), file, slots: 1, length });
        let header = index
            .read(0, HEADER as u64)
            .filter(|header| header.starts_with(MAGIC))
            .ok_or_else(|| index.refusal("is damaged, or is no index"))?;
        let [version, count, stated] = words(&header[MAGIC.len()..]);
        if version != VERSION {
            return Err(index.refusal(&format!(
                "has format version {version}, and this typecert reads version {VERSION}"
            )));
        }
        if stated != length || count == 0 || count > length {
            return Err(index.refusal("is damaged"));
        }
        if let Kept::File { slots, .. } = &mut index.0 {
            *slots = count;
        }
        index
            .required::<Vec<Stamp>>("watched")?
            .iter()
            .try_for_each(|stamp| index.is_current(stamp))?;
        Ok(index)
    }

    fn is_current(&self, stamp: &Stamp) -> Result<()> {
        match Stamp::of(&stamp.path) {
            Some(now) if now != *stamp => {
                Err(self.refusal(&format!("is stale: {} has changed", stamp.path)))
            }
            // An index may be copied to where its library is not, but one file gone from a folder is a change.
            None if Path::new(&stamp.path).parent().is_some_and(Path::is_dir) => {
                Err(self.refusal(&format!("is stale: {} is gone", stamp.path)))
            }
            _ => Ok(()),
        }
    }

    /// Requires the file of a hit to be as it was.
    pub(super) fn check_file(&self, file: &str) -> Result<()> {
        if let Kept::Memory(_) = self.0 {
            return Ok(());
        }
        self.get::<Stamp>(&format!("file {file}"))?.map_or(Ok(()), |stamp| self.is_current(&stamp))
    }

    pub(super) fn refusal(&self, problem: &str) -> Diagnostic {
        let Kept::File { path, .. } = &self.0 else {
            return Diagnostic::new(Class::Internal, format!("the index {problem}"));
        };
        let roots = self
            .bytes("roots")
            .flatten()
            .and_then(|bytes| decode::<Vec<String>>(&bytes))
            .map_or("PATH...".into(), |roots| roots.join(" "));
        Diagnostic::new(Class::Input, format!("the index {} {problem}", path.display()))
            .note(format!("rebuild it with: typecert index {roots} -o {}", path.display()))
    }

    fn read(&self, offset: u64, count: u64) -> Option<Vec<u8>> {
        let Kept::File { file, length, .. } = &self.0 else { return None };
        let (mut file, mut bytes) = (
            file,
            vec![0; offset.checked_add(count).filter(|end| end <= length).map(|_| count as usize)?],
        );
        file.seek(SeekFrom::Start(offset))
            .and_then(|_| file.read_exact(&mut bytes))
            .ok()
            .map(|()| bytes)
    }

    /// Nothing if the file is damaged, and otherwise the key's value if it has one.
    fn bytes(&self, key: &str) -> Option<Option<Vec<u8>>> {
        let slot = match &self.0 {
            Kept::Memory(table) => return Some(table.get(key).cloned()),
            Kept::File { slots, .. } => hash(key.as_bytes()) % slots,
        };
        let [offset, count, checksum] =
            words(&self.read(HEADER as u64 + slot * SLOT as u64, SLOT as u64)?);
        let block: Block =
            decode(&self.read(offset, count).filter(|bytes| hash(bytes) ^ slot == checksum)?)?;
        Some(block.into_iter().find(|entry| entry.0 == key).map(|entry| entry.1.into()))
    }

    pub(super) fn get<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>> {
        self.bytes(key)
            .and_then(|value| value.map_or(Some(None), |bytes| decode(&bytes).map(Some)))
            .ok_or_else(|| self.refusal("is damaged"))
    }

    pub(super) fn required<T: DeserializeOwned>(&self, key: &str) -> Result<T> {
        self.get(key)?.ok_or_else(|| self.refusal("is damaged"))
    }

    /// The file for an index that is in memory.
    pub fn to_bytes(&self) -> Vec<u8> {
        let Kept::Memory(table) = &self.0 else { return Vec::new() };
        let mut blocks: Vec<Vec<(&String, &[u8])>> = vec![Vec::new(); table.len().max(1)];
        table.iter().for_each(|(key, value)| {
            blocks[(hash(key.as_bytes()) % table.len() as u64) as usize].push((key, value))
        });
        let (start, mut directory, mut body) =
            (HEADER + SLOT * blocks.len(), Vec::new(), Vec::new());
        for (slot, block) in (0..).zip(blocks.iter().map(encode)) {
            directory.extend([
                (start + body.len()) as u64,
                block.len() as u64,
                hash(&block) ^ slot,
            ]);
            body.extend(block);
        }
        let words = [VERSION, blocks.len() as u64, (start + body.len()) as u64]
            .into_iter()
            .chain(directory);
        MAGIC.iter().copied().chain(words.flat_map(u64::to_le_bytes)).chain(body).collect()
    }
}
