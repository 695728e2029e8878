//! Fuzzes the questions about two types. An input is the two, with a tab between them.
#![no_main]

use typecert::{Class, Theory};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((left, right)) = text.split_once('\t') else { return };
    for answer in [
        typecert::instance(left, right),
        typecert::iso(left, right, Theory::Ml),
        typecert::iso(left, right, Theory::FCcc),
    ] {
        if let Err(error) = answer.and_then(|proof| proof.report()) {
            assert_ne!(error.class(), Class::Internal, "{error}");
        }
    }
});
