//! The bytes of a saved index: a header, a row of slots, and for each slot a block of the entries
//! whose keys hash to it.

use serde::Serialize;
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;

pub(super) const MAGIC: &[u8; 12] = b"\x89TYPEINDEX\r\n";
/// The version that is written. Each only adds keys and tokens to the last, so one reader serves all.
pub(super) const VERSION: u64 = 3;

const WORD_BYTES: usize = 8;
/// The magic, and the three words of a [`Header`].
pub(super) const HEADER_BYTES: usize = MAGIC.len() + 3 * WORD_BYTES;
/// The three words of a [`Slot`].
pub(super) const SLOT_BYTES: usize = 3 * WORD_BYTES;

/// The most bytes that decoding one value may claim.
const DECODING_LIMIT: usize = 1 << 29;

const FNV_OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const FNV_PRIME: u64 = 0x100_0000_01b3;

/// Keys, with their encoded values.
pub(super) type Table = BTreeMap<String, Vec<u8>>;

/// The bytes are not as the format requires.
pub(super) struct Damaged;

/// What follows the magic.
pub(super) struct Header {
    pub version: u64,
    pub slot_count: u64,
    pub file_length: u64,
}

impl Header {
    /// Reads [`HEADER_BYTES`] bytes, if they start with the magic.
    pub fn read(bytes: &[u8]) -> Option<Header> {
        let [version, slot_count, file_length] = read_words(bytes.strip_prefix(MAGIC)?);
        Some(Header { version, slot_count, file_length })
    }

    fn write(&self, output: &mut Vec<u8>) {
        output.extend(MAGIC);
        write_words([self.version, self.slot_count, self.file_length], output);
    }
}

/// Where a block is in the file.
pub(super) struct Slot {
    pub offset: u64,
    pub length: u64,
    pub checksum: u64,
}

impl Slot {
    /// Reads [`SLOT_BYTES`] bytes.
    pub fn read(bytes: &[u8]) -> Slot {
        let [offset, length, checksum] = read_words(bytes);
        Slot { offset, length, checksum }
    }

    fn write(&self, output: &mut Vec<u8>) {
        write_words([self.offset, self.length, self.checksum], output);
    }
}

fn read_words(bytes: &[u8]) -> [u64; 3] {
    let (words, _) = bytes.as_chunks::<WORD_BYTES>();
    [words[0], words[1], words[2]].map(u64::from_le_bytes)
}

fn write_words(words: [u64; 3], output: &mut Vec<u8>) {
    for word in words {
        output.extend(word.to_le_bytes());
    }
}

/// FNV-1a, which the format fixes.
fn hash(bytes: &[u8]) -> u64 {
    let mut hash = FNV_OFFSET_BASIS;
    for &byte in bytes {
        hash = (hash ^ u64::from(byte)).wrapping_mul(FNV_PRIME);
    }
    hash
}

/// The number of the slot that a key belongs to.
pub(super) fn slot_of(key: &str, slot_count: u64) -> u64 {
    hash(key.as_bytes()) % slot_count
}

/// A block's checksum. The slot's number is part of it, so that a block in the wrong slot is noticed.
pub(super) fn checksum(block: &[u8], slot_number: u64) -> u64 {
    hash(block) ^ slot_number
}

pub(super) fn encode(value: &impl Serialize) -> Vec<u8> {
    bincode::serde::encode_to_vec(value, bincode::config::standard())
        .expect("writing to memory cannot fail")
}

pub(super) fn decode<Value: DeserializeOwned>(bytes: &[u8]) -> Result<Value, Damaged> {
    let configuration = bincode::config::standard().with_limit::<DECODING_LIMIT>();
    let (value, _length) =
        bincode::serde::decode_from_slice(bytes, configuration).map_err(|_| Damaged)?;
    Ok(value)
}

/// The encoded value that a block has for a key, if any.
pub(super) fn find_in_block(block: &[u8], key: &str) -> Result<Option<Box<[u8]>>, Damaged> {
    let entries: Vec<(String, Box<[u8]>)> = decode(block)?;
    let entry = entries.into_iter().find(|(entry_key, _)| entry_key == key);
    Ok(entry.map(|(_, value)| value))
}

/// The whole file for a table. It has as many slots as keys, and at least one.
pub(super) fn file(table: &Table) -> Vec<u8> {
    let slot_count = table.len().max(1);
    let mut blocks: Vec<Vec<(&str, &[u8])>> = vec![Vec::new(); slot_count];
    for (key, value) in table {
        let slot_number = slot_of(key, slot_count as u64);
        blocks[slot_number as usize].push((key, value));
    }

    let body_start = HEADER_BYTES + SLOT_BYTES * slot_count;
    let mut slots = Vec::new();
    let mut body = Vec::new();
    for (slot_number, entries) in (0..).zip(&blocks) {
        let block = encode(entries);
        let slot = Slot {
            offset: (body_start + body.len()) as u64,
            length: block.len() as u64,
            checksum: checksum(&block, slot_number),
        };
        slot.write(&mut slots);
        body.extend(block);
    }

    let file_length = body_start + body.len();
    let header =
        Header { version: VERSION, slot_count: slot_count as u64, file_length: file_length as u64 };
    let mut file = Vec::with_capacity(file_length);
    header.write(&mut file);
    file.extend(slots);
    file.extend(body);
    file
}
