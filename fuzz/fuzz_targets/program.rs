//! Fuzzes the parsers of every system, and all that follows them.
#![no_main]

use typecert::{Class, Options, Source};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let source = Source::new("a.ml", text);
    let options = Options::default().prelude(true);
    match typecert::check(&source, &options) {
        Ok(proof) => {
            _ = proof.derivation();
            // The proof of a RUSSELL program is about its translation.
            if !text.contains("russell") {
                proof.is_about(&source, &options).expect("a proof is about its own source");
            }
        }
        Err(error) => assert_ne!(error.class(), Class::Internal, "{error}"),
    }
});
