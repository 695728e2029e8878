//! `verify DIR --source DIR` compares the interface of an audit with today's `.mli`.

use crate::support::{Run, Sandbox};
use serde_json::json;

const PROGRAM: &str = "type t = int
type 'a cell = { mutable contents : 'a }
type shape = Dot | Line of { length : int }
exception Empty of string
let zero = 0
let id x = x
let tag = `A
let cache = ref []
external raw : int -> int = \"raw\"
module type S = sig type u val one : u end
module M = struct type u = int let one = 1 end
module F (X : S) = struct let both = X.one, X.one end
module Alias = M
let packed = (module M : S)
include Other";

const INTERFACE: &str = "type t
type 'a cell
type shape = Dot | Line of { length : int }
exception Empty of string
val zero : t
val id : 'a -> 'a
val tag : [ `A | `B ]
val cache : int list ref
external raw : int -> int = \"raw\"
module type S = sig type u val one : u end
module M : S with type u = int
module F (X : S) : sig val both : X.u * X.u end
module Alias = M
val packed : (module S)
include Wanted.S";

/// A folder on which `command` has been run. No file uses `A`, so linking says nothing of it.
fn certified(command: &str, program: &str, interface: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("p/a.ml", program)
        .write("p/a.mli", interface)
        .write("p/other.ml", "let other = 1")
        .write("p/wanted.mli", "module type S = sig val other : int end");
    sandbox.typecert(&[command, "p", "-o", "out"]).ok();
    sandbox
}

fn verify(sandbox: &Sandbox) -> Run {
    sandbox.typecert(&["verify", "out", "--source", "p", "--json"])
}

#[track_caller]
fn assert_refused(sandbox: &Sandbox, change: &str) {
    let run = verify(sandbox);
    let summary = &run.json()["summary"];
    let reason = "the certificate is for another interface than p/a.mli";
    assert_eq!(summary["uncertified"], json!([{ "file": "p/a.ml", "reason": reason }]), "{change}");
    assert_eq!(summary["certified"], json!(["p/other.ml"]), "{change}");
    assert_eq!(run.code, 1, "{change}");
}

#[test]
fn comments_and_layout_may_change() {
    let sandbox = certified("audit", PROGRAM, INTERFACE);
    let reworded = INTERFACE.replace('\n', "\n\n(** More. *)\n").replace("'a", "'item");
    for interface in [INTERFACE, &reworded] {
        sandbox.write("p/a.mli", interface);
        let run = verify(&sandbox);
        assert_eq!(run.code, 0, "{run:?}");
        assert_eq!(run.json()["summary"]["certified"], json!(["p/a.ml", "p/other.ml"]));
        assert_eq!(run.json()["summary"]["unmatched"], json!([]));
    }
}

#[test]
fn an_interface_that_has_become_false_is_refused() {
    let sandbox = certified("audit", PROGRAM, INTERFACE);
    for (old, new) in [
        ("zero : t", "zero : string"),
        ("zero : t", "zero : t val absent : t"),
        ("'a -> 'a", "'a -> 'b"),
        ("'a -> 'a", "x:'a -> 'a"),
        ("type t\n", "type t = string\n"),
        ("type t\n", "type t type absent\n"),
        ("'a cell", "+'a cell"),
        ("'a cell", "'a cell [@@immediate]"),
        ("Dot |", "Dot | Arc |"),
        ("{ length", "{ mutable length"),
        ("of string", "of int"),
        ("`A | `B", "`B"),
        ("int list ref", "'a list ref"),
        ("\"raw\"", "\"cooked\""),
        ("one : u", "one : u val two : u"),
        ("u = int", "u = bool"),
        ("(X : S)", "(X : sig type u end)"),
        ("X.u * X.u", "X.u * int"),
        ("Alias = M", "Alias = List"),
        ("(module S)", "(module S with type u = bool)"),
        ("include Wanted.S", "include Wanted.S include S with type u := t"),
    ] {
        sandbox.write("p/a.mli", INTERFACE.replace(old, new));
        assert_refused(&sandbox, new);
        assert_eq!(sandbox.typecert(&["audit", "p"]).code, 1, "{new}");
    }
}

#[test]
fn a_program_with_no_modules_is_compared_too() {
    let sandbox = certified("audit", "let x = 1", "val x : int");
    verify(&sandbox).ok();
    for interface in ["val x : bool", "val x : int val y : int", "val x : int val x : bool"] {
        sandbox.write("p/a.mli", interface);
        assert_refused(&sandbox, interface);
    }
}

#[test]
fn a_module_type_from_another_file_may_not_grow() {
    let sandbox = certified("audit", PROGRAM, INTERFACE);
    sandbox.write("p/wanted.mli", "module type S = sig val other : int val more : int end");
    let run = verify(&sandbox);
    assert_eq!((run.code, &run.json()["summary"]["certified"]), (1, &json!(["p/other.ml"])));
}

#[test]
fn a_true_interface_needs_a_new_audit_if_it_has_changed() {
    let sandbox = certified("audit", "let x = 1 let y = 2", "val x : int");
    sandbox.write("p/a.mli", "val y : int");
    assert_refused(&sandbox, "another value");
    sandbox.typecert(&["audit", "p", "-o", "out"]).ok();
    verify(&sandbox).ok();
}

#[test]
fn an_interface_that_cannot_be_read_is_no_match() {
    let sandbox = certified("audit", "let x = 1", "val x : int");
    for (item, code, list) in [
        ("val y : nowhere", 1, "uncertified"),
        ("val", 2, "uncertified"),
        ("module rec M : sig end", 3, "declined"),
    ] {
        sandbox.write("p/a.mli", format!("val x : int\n{item}"));
        let run = verify(&sandbox);
        let summary = &run.json()["summary"];
        assert_eq!((run.code, &summary["certified"]), (code, &json!(["p/other.ml"])), "{run:?}");
        assert!(summary[list][0]["reason"].to_string().contains("p/a.mli:2"), "{run:?}");
        assert!(run.err.contains("p/a.mli cannot be compared"), "{run:?}");
    }
}

#[test]
fn a_certificate_that_claims_no_interface_is_listed_as_unmatched() {
    let checked = certified("check", "let x = 1", "val x : bool");
    let audited = certified("audit", "let x = 1", "val x : int");
    audited.write("p/other.mli", "val other : bool");
    for (sandbox, file) in [(checked, "p/a.ml"), (audited, "p/other.ml")] {
        let run = verify(&sandbox);
        assert_eq!((run.code, &run.json()["summary"]["unmatched"]), (0, &json!([file])));
    }
}
