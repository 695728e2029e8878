//! Java's sources and class files.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path =
        folder.path().join(if bytes.starts_with(&[0xca, 0xfe]) { "A.class" } else { "A.java" });
    std::fs::write(&path, bytes).expect("writing the input");
    _ = typecert::Library::open(&[path], &typecert::Options::default().prelude(true));
});
