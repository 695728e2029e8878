//! The reader of indexes. Checksums are put right first, or nothing would get past them.
#![no_main]

fn reseal(bytes: &mut [u8]) -> Option<()> {
    let word = |bytes: &[u8], at: usize| {
        Some(u64::from_le_bytes(bytes.get(at..at + 8)?.try_into().ok()?) as usize)
    };
    let length = bytes.len() as u64;
    bytes.get_mut(28..36)?.copy_from_slice(&length.to_le_bytes());
    for slot in 0..word(bytes, 20)? {
        let at = 36 + 24 * slot;
        let block = bytes.get(word(bytes, at)?..)?.get(..word(bytes, at + 8)?)?;
        let hash = block.iter().fold(0xcbf2_9ce4_8422_2325, |hash: u64, &byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
        bytes.get_mut(at + 16..at + 24)?.copy_from_slice(&(hash ^ slot as u64).to_le_bytes());
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut bytes, file) =
        (bytes.to_vec(), tempfile::NamedTempFile::new().expect("a temporary file"));
    reseal(&mut bytes);
    std::fs::write(&file, bytes).expect("writing the input");
    if let Ok(library) =
        typecert::Library::open(&[file.path().into()], &typecert::Options::default().prelude(true))
    {
        for query in ["_ -> _", "Shapes.point -> float", "int list -> int"] {
            _ = library.search(query, 5);
        }
    }
});
