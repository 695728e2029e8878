//! Derivations, the text format and messages, as they print.

use crate::support::{check, proof, read};
use insta::assert_snapshot;
use typecert::Format;

#[test]
fn derivations() {
    assert_snapshot!(
        "polymorphic_let",
        proof("let both () = let same x = x in (same 1, same true)").derivation().unwrap()
    );
    assert_snapshot!(
        "alias_and_weak",
        proof("let drop = function None as n -> n | Some _ -> None\nlet cell = ref []")
            .derivation()
            .unwrap()
    );
    assert_snapshot!(
        "reynolds",
        proof(&read("tests/cases/every_pure_rule.ml")).derivation().unwrap()
    );
}

#[test]
fn text_format() {
    let program = "type t = A of string\nlet f (x : 'a) = (x, A \"a;b\\n\")";
    assert_snapshot!(String::from_utf8(proof(program).to_bytes(Format::Text)).unwrap());
}

#[test]
fn messages() {
    let programs = [
        "type point = int * int\nlet norm (p : point) = 0\nlet bad (k : 'key) = norm (k, \"y\")",
        "let self x = x x",
        "let pick = function\n  | Some v\n  | None -> 0",
        "let x = (1,\n  2",
        "let x = object end",
        "let x = Gc.compact ()",
    ];
    assert_snapshot!(programs.map(|program| check(program).unwrap_err().to_string()).join("\n\n"));
}
