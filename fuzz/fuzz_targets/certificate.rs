//! Fuzzes both readers of certificates, the kernel behind them, and whatever prints a theorem.
#![no_main]

use typecert::{Format, Language};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(proof) = typecert::verify(bytes) else { return };
    _ = proof.derivation();
    for language in [Language::Coq, Language::Agda, Language::Lean, Language::Ocaml, Language::Java] {
        _ = proof.export(language, "A");
    }
    for format in [Format::Binary, Format::Text] {
        typecert::verify(&proof.to_bytes(format)).expect("a theorem survives both formats");
    }
});
