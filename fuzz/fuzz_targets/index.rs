//! Fuzzes the reader of indexes. Checksums are put right first, or nothing would get past them.
#![no_main]

use typecert::{Library, Options};

// The layout of a file, from `spec/index.md`.
const WORD_BYTES: usize = 8;
const SLOT_COUNT_AT: usize = 20;
const FILE_LENGTH_AT: usize = 28;
const HEADER_BYTES: usize = 36;
const SLOT_BYTES: usize = 3 * WORD_BYTES;

const FNV_OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const FNV_PRIME: u64 = 0x100_0000_01b3;

fn read_word(bytes: &[u8], position: usize) -> Option<usize> {
    let word = bytes.get(position..)?.first_chunk::<WORD_BYTES>()?;
    Some(u64::from_le_bytes(*word) as usize)
}

fn write_word(bytes: &mut [u8], position: usize, word: u64) -> Option<()> {
    bytes.get_mut(position..position + WORD_BYTES)?.copy_from_slice(&word.to_le_bytes());
    Some(())
}

fn fnv_1a(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .fold(FNV_OFFSET_BASIS, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(FNV_PRIME))
}

/// Puts right the file's length and each slot's checksum, until something lies outside the file.
fn reseal(bytes: &mut [u8]) -> Option<()> {
    let file_length = bytes.len() as u64;
    write_word(bytes, FILE_LENGTH_AT, file_length)?;
    for slot_number in 0..read_word(bytes, SLOT_COUNT_AT)? {
        let slot_at = HEADER_BYTES + SLOT_BYTES * slot_number;
        let offset = read_word(bytes, slot_at)?;
        let length = read_word(bytes, slot_at + WORD_BYTES)?;
        let block = bytes.get(offset..)?.get(..length)?;
        let checksum = fnv_1a(block) ^ slot_number as u64;
        write_word(bytes, slot_at + 2 * WORD_BYTES, checksum)?;
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.to_vec();
    reseal(&mut bytes);
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    std::fs::write(&file, bytes).expect("writing the input");
    let options = Options::default().prelude(true);
    let Ok(library) = Library::open(&[file.path().into()], &options) else { return };
    for query in ["_ -> _", "Shapes.point -> float", "int list -> int"] {
        _ = library.search(query, 5);
    }
});
