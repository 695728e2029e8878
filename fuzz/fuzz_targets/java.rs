//! Fuzzes the readers of Java's sources and class files.
#![no_main]

use typecert::{Library, Options};

/// The first half of the magic number of a class file.
const CLASS_FILE_START: [u8; 2] = [0xca, 0xfe];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let name = if bytes.starts_with(&CLASS_FILE_START) { "A.class" } else { "A.java" };
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).expect("writing the input");
    _ = Library::open(&[path], &Options::default().prelude(true));
});
