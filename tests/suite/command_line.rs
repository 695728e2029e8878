//! The commands as a script sees them.

use crate::support::{Sandbox, read};

fn with_queue() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("queue.ml", read("examples/queue.ml"));
    sandbox
}

#[test]
fn check_verify_show_and_export_agree() {
    let sandbox = with_queue();
    let signature = sandbox.typecert(&["check", "queue.ml", "-o", "q.cert"]).ok();
    assert!(signature.contains("val push : 'a -> 'a queue -> 'a queue\n"));
    let report = sandbox.typecert(&["verify", "q.cert", "--source", "queue.ml"]).ok();
    assert!(signature.lines().all(|line| report.contains(line)));
    sandbox.typecert(&["check", "queue.ml", "-o", "q.sexp"]).ok();
    assert_eq!(
        sandbox.typecert(&["export", "q.cert", "--to", "sexp"]).ok().as_bytes(),
        sandbox.read("q.sexp")
    );
    sandbox.typecert(&["export", "q.sexp", "--to", "binary", "-o", "again.cert"]).ok();
    assert_eq!(sandbox.read("again.cert"), sandbox.read("q.cert"));
    assert_eq!(
        sandbox.typecert(&["show", "q.cert"]).ok(),
        sandbox.typecert(&["show", "q.sexp"]).ok()
    );
    assert_eq!(
        sandbox.feed(&mut Sandbox::command(&["verify", "-"]), &sandbox.read("q.cert")).code,
        0
    );
}

#[test]
fn exit_codes_and_json() {
    let sandbox = with_queue();
    sandbox
        .write("ill.ml", "let x =\n  1 + true")
        .write("broken.ml", "let")
        .write("declined.ml", "class c = object end");
    for (file, code, verdict) in [
        ("queue.ml", 0, "yes"),
        ("ill.ml", 1, "no"),
        ("broken.ml", 2, "error"),
        ("none.ml", 2, "error"),
        ("declined.ml", 3, "declined"),
    ] {
        let plain = sandbox.typecert(&["check", file]);
        let json = sandbox.typecert(&["check", file, "--json"]);
        assert_eq!(
            (plain.code, json.code, plain.out.is_empty()),
            (code, code, code != 0),
            "{file}"
        );
        assert_eq!(json.json()["verdict"], verdict);
    }
    let error = &sandbox.typecert(&["--json", "check", "ill.ml"]).json()["error"];
    assert_eq!(
        (&error["file"], &error["line"], &error["column"]),
        (&"ill.ml".into(), &2.into(), &7.into())
    );
    let several = sandbox.typecert(&["check", "ill.ml", "queue.ml", "--json"]);
    assert_eq!(
        (several.code, &several.json()["files"][1]["signature"][2]["type"]),
        (1, &"'a queue".into())
    );
    for usage in [
        &["check"][..],
        &["check", "queue.ml", "--system", "x"],
        &["check", "queue.ml", "-I", "none"],
        &["verify", "queue.ml"],
    ] {
        assert_eq!(sandbox.typecert(usage).code, 2, "{usage:?}");
    }
}

#[test]
fn a_failure_leaves_files_as_they_were() {
    let sandbox = with_queue();
    sandbox.write("ill.ml", "let x = 1 + true").write("old.cert", "old");
    assert_eq!(sandbox.typecert(&["check", "ill.ml", "-o", "old.cert"]).code, 1);
    assert_eq!(sandbox.read("old.cert"), b"old");
    assert_eq!(sandbox.typecert(&["check", "queue.ml", "-o", "./queue.ml"]).code, 2);
    assert_eq!(sandbox.read("queue.ml"), read("examples/queue.ml").as_bytes());
    assert_eq!(sandbox.typecert(&["check", "queue.ml", "-o", "no/folder.cert"]).code, 2);
}

#[test]
fn encodings_give_the_same_certificate() {
    let text = "(* é *)\nlet s = \"é\nè\"\nlet n = 1\n";
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(to_bytes).collect::<Vec<u8>>()
    };
    let latin1: Vec<u8> = text.chars().map(|character| character as u8).collect();
    let sandbox = Sandbox::new();
    let certify = |bytes: &[u8]| {
        sandbox.write("a.ml", bytes).typecert(&["check", "a.ml", "-o", "a.cert"]).ok()
            + &format!("{:?}", sandbox.read("a.cert"))
    };
    for variant in [
        format!("\u{feff}{text}").into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        latin1,
    ] {
        assert_eq!(certify(&variant), certify(text.as_bytes()));
    }
}

#[test]
fn ocamllib_names_the_standard_library() {
    let sandbox = Sandbox::new();
    sandbox.write("lib/stdlib.mli", "val only : char");
    let run = |args: &[&str]| {
        sandbox.feed(Sandbox::command(args).env("OCAMLLIB", "lib"), b"let x = only")
    };
    assert_eq!(run(&["check", "-"]).ok(), "val x : char\n");
    assert_eq!(run(&["check", "-", "--prelude"]).code, 1);
}
