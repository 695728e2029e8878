//! `verify DIR --source DIR`, on folders that have no build.

use crate::support::{Run, Sandbox};
use serde_json::json;

/// A folder that has been audited.
fn audited(more: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("p/app.ml", "let total = Cart.total [Price.zero]")
        .write("p/cart.ml", "let total = List.length")
        .write("p/cart.mli", "val total : Price.t list -> int")
        .write(
            "p/lib/price.ml",
            "type t = Cents of int external raw : int -> t = \"raw\" let zero = raw 0",
        );
    for (name, text) in more {
        sandbox.write(name, text);
    }
    sandbox.typecert(&["audit", "p", "-o", "out"]);
    sandbox
}

fn verify(sandbox: &Sandbox) -> Run {
    sandbox.typecert(&["verify", "out", "--source", "p", "--json"])
}

#[test]
fn files_with_no_interface_are_tied_linked_and_summed_up() {
    let text = audited(&[]).typecert(&["verify", "out", "--source", "p"]).ok();
    let summary = "summary:
  certified: 3 file(s)
  assumptions discharged: 3
  assumptions remaining:
    the standard library: 1
  externals:
    val raw : int -> t  (in p/lib/price.ml)
  uses of Obj: none
";
    assert_eq!(&text[text.find("summary:").unwrap()..], summary);
}

#[test]
fn a_file_with_no_certificate_is_reported_with_its_cause() {
    let sandbox = audited(&[("p/odd.ml", "class c = object end")]);
    sandbox.write("p/late.ml", "let x = 1");
    let run = verify(&sandbox);
    let summary = &run.json()["summary"];
    assert_eq!(run.code, 3);
    assert_eq!(summary["declined"][0]["file"], "p/odd.ml");
    let late = json!([{ "file": "p/late.ml", "reason": "p/late.ml has no certificate" }]);
    assert_eq!(summary["uncertified"], late);
}

#[test]
fn a_reason_that_only_the_audit_found_is_passed_on() {
    let sandbox = audited(&[("p/odd.ml", "let x = 1"), ("p/odd.mli", "module rec M : sig end")]);
    let run = verify(&sandbox);
    let reason = run.json()["summary"]["declined"][0]["reason"].to_string();
    assert!(run.code == 3 && reason.contains("p/odd.mli:1"), "{run:?}");
}

#[test]
fn a_certificate_that_is_not_about_its_file_discharges_nothing() {
    let sandbox = audited(&[]);
    sandbox.write("p/lib/price.ml", "type t = Cents of int let zero = 1 + true");
    let run = verify(&sandbox);
    let summary = &run.json()["summary"];
    assert_eq!(run.code, 1);
    assert_eq!(summary["certified"], json!(["p/app.ml", "p/cart.ml"]));
    assert_eq!(summary["libraries"]["this project"][1]["text"], "val Price.zero : Price.t");
}

#[test]
fn a_certificate_for_no_file_is_refused() {
    let sandbox = audited(&[]);
    sandbox.write("out/stray.cert", sandbox.read("out/app.cert"));
    let run = verify(&sandbox);
    assert!(run.code == 1 && run.err.contains("out/stray.cert is for no file of p"), "{run:?}");
}

#[test]
fn a_file_that_fails_its_interface_is_listed() {
    let sandbox = audited(&[("p/short.ml", "let x = 1"), ("p/short.mli", "val y : int")]);
    assert_eq!(verify(&sandbox).json()["summary"]["unmatched"], json!(["p/short.ml"]));
}

#[test]
fn a_file_does_not_speak_for_a_library_of_its_name() {
    let sandbox = Sandbox::new();
    sandbox
        .write("outside/clock.mli", "val now : int")
        .write("p/far/clock.ml", "let now = 0")
        .write("p/app.ml", "let now = Clock.now");
    sandbox.typecert(&["audit", "p", "-I", "outside", "-o", "out"]).ok();
    let run = sandbox.typecert(&["verify", "out", "--source", "p", "-I", "outside", "--json"]);
    assert_eq!(run.json()["together"]["discharged"], json!([]));
    assert_eq!(run.json()["summary"]["libraries"]["Clock"][0]["files"], json!(["p/app.ml"]));
}
