//! Files that are made here byte by byte, and then damaged.

use crate::support::{Run, Sandbox};
use typecert::{Class, Source};

fn block(tag: u8, fields: &[&[u8]]) -> Vec<u8> {
    [&[0x80 | (fields.len() as u8) << 4 | tag], &fields.concat()[..]].concat()
}

fn string(text: &str) -> Vec<u8> {
    [&[9, text.len() as u8], text.as_bytes()].concat()
}

/// The integer 0, which is also `[]`, `None` and any first constant constructor.
const ZERO: &[u8] = &[0x40];

/// The object that was begun this many objects ago.
fn shared(distance: u8) -> [u8; 2] {
    [4, distance]
}

fn int() -> Vec<u8> {
    let path = block(0, &[&block(3, &[&string("int"), ZERO])]);
    block(0, &[&block(3, &[&path, ZERO])])
}

/// The module `A`, with one value.
fn module(name: &str, ty: &[u8]) -> Vec<u8> {
    let item = block(0, &[&block(0, &[&string(name), ZERO]), &block(0, &[ty, ZERO]), ZERO]);
    block(0, &[&string("A"), &block(0, &[&item, ZERO])])
}

fn plain(data: &[u8]) -> Vec<u8> {
    [&[0x84, 0x95, 0xA6, 0xBE], &(data.len() as u32).to_be_bytes()[..], &[0; 12], data].concat()
}

/// A frame of Zstandard with one raw block, whose length the header gives as `length`.
fn compressed(data: &[u8], length: &[u8]) -> Vec<u8> {
    let size = data.len() as u16;
    let frame = [&[0x28, 0xB5, 0x2F, 0xFD, 0, 0], &(size << 3 | 1).to_le_bytes()[..], &[0], data];
    let frame = frame.concat();
    let header = [0x84, 0x95, 0xA6, 0xBD, 9 + length.len() as u8, frame.len() as u8];
    [&header, length, &[0; 3], &frame].concat()
}

fn file(version: &str, value: &[u8]) -> Vec<u8> {
    [b"Caml1999I", version.as_bytes(), value, &plain(ZERO), &plain(ZERO)].concat()
}

fn whole_files() -> [Vec<u8>; 2] {
    let data = module("x", &int());
    [file("030", &plain(&data)), file("036", &compressed(&data, &[data.len() as u8]))]
}

fn check(bytes: &[u8]) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("a.cmi", bytes).write("client.ml", "let y = A.x");
    sandbox.typecert(&["check", "client.ml", "-I", "."])
}

#[track_caller]
fn fails(bytes: &[u8], code: i32, words: &str) {
    let run = check(bytes);
    assert!(run.code == code && run.err.contains(words), "{run:?}");
    assert!(run.err.contains("a.cmi"), "{run:?}");
}

#[test]
fn whole_files_are_read() {
    for bytes in whole_files() {
        assert_eq!(check(&bytes).ok(), "val y : int\n");
    }
}

#[test]
fn other_versions_are_declined_by_name_or_served_from_the_source() {
    let value = plain(&module("x", &int()));
    fails(&file("033", &value), 3, "OCaml 5.1");
    fails(&file("029", &value), 3, "before 4.13");
    fails(&file("037", &value), 3, "after 5.4");
    let sandbox = Sandbox::new();
    sandbox.write("a.cmi", file("037", &value)).write("a__B.cmi", file("037", &value));
    sandbox.write("a.mli", "val x : bool").write("client.ml", "let y = A.x");
    assert_eq!(sandbox.typecert(&["check", "client.ml", "-I", "."]).ok(), "val y : bool\n");
}

#[test]
fn a_file_that_is_cut_short_or_changed_never_panics() {
    let sandbox = Sandbox::new();
    let read = |bytes: &[u8]| Source::read_interface(&sandbox.write("a.cmi", bytes).path("a.cmi"));
    for bytes in whole_files() {
        for position in 0..bytes.len() {
            assert_eq!(read(&bytes[..position]).unwrap_err().class(), Class::Input);
            for bit in 0..8 {
                let mut changed = bytes.clone();
                changed[position] ^= 1 << bit;
                if let Err(error) = read(&changed) {
                    assert!(matches!(error.class(), Class::Input | Class::Declined), "{error}");
                }
            }
        }
    }
}

#[test]
fn damage_is_named() {
    let with = |data: &[u8]| file("030", &plain(data));
    fails(b"val x : int", 2, "not a compiled interface");
    fails(&with(ZERO), 2, "does not hold a signature");
    fails(&with(&shared(1)), 2, "points outside");
    fails(&with(&[8, 0xFF, 0xFF, 0xFC, 0]), 2, "ends too soon");
    fails(&with(&block(0, &[&string("A"), &block(0, &[ZERO, &shared(1)])])), 2, "has no end");
    fails(&with(&block(0, &[&string("B"), ZERO])), 2, "of `B`, not of `A`");
    fails(&with(&module("x : bool val z", &int())), 3, "the name");
    fails(&file("036", &compressed(ZERO, &[2])), 2, "cannot be decompressed");
}

#[test]
fn limits_are_kept() {
    let with = |ty: &[u8]| file("030", &plain(&module("x", ty)));
    fails(&file("036", &compressed(ZERO, &[0xFF, 0xFF, 0xFF, 0x7F])), 3, "at most 32 MiB");
    // A link that leads to itself.
    fails(&with(&block(0, &[&block(6, &[&shared(2)])])), 3, "too much work");
    let arrow =
        |parameter: &[u8], result: &[u8]| block(0, &[&block(1, &[ZERO, parameter, result])]);
    let deep = (0..3000).fold(int(), |result, _| arrow(&int(), &result));
    fails(&with(&deep), 3, "nest at most");
    // Each arrow has the one before it twice, so the text would have 2^60 of them.
    let wide = (0..60).fold(int(), |inner, level| arrow(&inner, &shared(5 + 2 * level)));
    fails(&with(&wide), 3, "limit reached");
}

#[test]
fn no_operator_opens_a_comment() {
    for name in ["+)(*", "(*", ".(*)", "+()", ";"] {
        fails(&file("030", &plain(&module(name, &int()))), 3, "not supported: the name");
    }
}

#[test]
fn the_imports_are_a_list_of_names_and_digests() {
    let parts = [plain(&module("x", &int())), plain(&string("B")), plain(ZERO)];
    fails(&[b"Caml1999I030", &parts.concat()[..]].concat(), 2, "damaged");
}
