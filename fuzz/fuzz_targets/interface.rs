//! Fuzzes interfaces, as claims about one fixed program.
#![no_main]

use typecert::{Class, Options, Source};

const PROGRAM: &str = "type 'a t = A | B of {x : 'a} exception E let f x = x let r = ref [] \
                       module M = struct type t = int let g ~a = a end";

libfuzzer_sys::fuzz_target!(|text: &str| {
    let program = Source::new("a.ml", PROGRAM);
    let interface = Source::new("a.mli", text);
    let options = Options::default().prelude(true);
    if let Err(error) = typecert::audit(&program, &interface, &options) {
        assert_ne!(error.class(), Class::Internal, "{error}");
    }
});
