//! Interfaces, as claims about a program.
#![no_main]

use typecert::{Class, Options, Source};

const PROGRAM: &str = "type 'a t = A | B of {x : 'a} exception E let f x = x let r = ref [] module M = struct type t = int let g ~a = a end";

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Err(error) = typecert::audit(
        &Source::new("a.ml", PROGRAM),
        &Source::new("a.mli", text),
        &Options::default().prelude(true),
    ) {
        assert_ne!(error.class(), Class::Internal, "{}", error.to_string());
    }
});
