//! Files that are not certificates, or not quite.

use crate::support::{elaborated, lines, proof, verified};
use typecert::{Class, Format};

#[track_caller]
fn unreadable(bytes: impl AsRef<[u8]>, message: &str) {
    let error = typecert::verify(bytes.as_ref()).unwrap_err();
    assert_eq!(
        (error.class(), error.message().trim_start_matches("malformed certificate: ")),
        (Class::Input, message)
    );
}

fn text() -> String {
    String::from_utf8(proof("let x = 1").to_bytes(Format::Text)).unwrap()
}

#[test]
fn binary_files() {
    let honest = proof("let x = 1").to_bytes(Format::Binary);
    let (magic, rest) = honest.split_at(11);
    unreadable([&honest[..], b"\0"].concat(), "there are bytes after its end");
    unreadable(
        [magic, &[3], &rest[1..]].concat(),
        "the certificate has format version 3, and this typecert reads versions up to 2",
    );
    unreadable(&honest[..honest.len() - 1], "claim 1: the file is cut short or damaged");
    unreadable([magic, &[1, 253], &[0xff; 8]].concat(), "the file is cut short or damaged");
    unreadable(
        [magic, &[1, 0, 0, 2, 0, 253], &[0x7f; 8]].concat(),
        "type 0: a length goes beyond the file",
    );
    unreadable("", "it starts as neither format does");
}

#[test]
fn text_files() {
    unreadable(
        text().replace("(typecert 2", "(typecert 9"),
        "the certificate has format version 9, and this typecert reads versions up to 2",
    );
    unreadable("(".repeat(1_000_000), "line 1: lists nest more than 16 deep");
    unreadable(format!("(a\"{}", "(".repeat(1_000_000)), "line 1: a quote stands inside an atom");
    unreadable(
        "(typecert 1 ml ; é\n\n\u{a0})",
        "line 3: a character outside ASCII stands outside a comment",
    );
    let stray = typecert::verify(b"(typecert 1 ml (item 0 0) stray)").unwrap_err();
    assert_eq!(stray.notes(), ["this is entry 2 after the system's name"]);
    unreadable(text().replace("(term 1 ", "(term 2 "), "term 1: it is numbered 2");
    unreadable(
        text().replace("(item 0 2)", "(item 0 4294967298)"),
        "item 0: a number is negative, or 2^32 or more",
    );
    unreadable(text().replace("(item 0 2)", "(item 0 2 2)"), "item 0: there are too many fields");
    unreadable(text().replace("Literal", "Trust"), "step 1: there is no rule \"Trust\"");
    assert_eq!(typecert::verify((text() + "()").as_bytes()).unwrap_err().class(), Class::Input);
}

#[test]
fn text_survives_editors_and_awkward_strings() {
    let saved = format!(
        "\u{feff}; a comment with a \" and an é\r\n{}; another",
        text().replace('\n', "\r\n")
    );
    assert_eq!(lines(&typecert::verify(saved.as_bytes()).unwrap()), "val x : int");
    let awkward = r#"let nan = ["a;b"; "("; ""; "\\"; "\"%41\255"; "none"; "1"] let none = 1e400"#;
    assert_eq!(verified(&proof(awkward).to_bytes(Format::Text)), elaborated(awkward));
}

#[test]
fn a_missing_alternative_is_named_with_its_article() {
    for (entry, expected) in [("export", "expected an export"), ("claim", "expected a claim")] {
        let error =
            typecert::verify(format!("(typecert 1 ml ({entry} 0 (x)))").as_bytes()).unwrap_err();
        assert!(error.message().ends_with(expected), "{error}");
    }
}
