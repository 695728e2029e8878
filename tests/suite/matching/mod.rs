//! A module against a signature: in `audit`, as a functor's argument, and across certificates. All of
//! it goes through the command line.

mod generator;
mod items;
mod linking;
mod oracle;

use crate::support::{Sandbox, rows};

/// A row of `tests/cases/matching.tsv`.
#[derive(Debug)]
struct Case {
    /// `match` if the interface is well formed, and the pair can be a parameter and an argument too.
    /// Otherwise `alone`.
    stage: String,
    implementation: String,
    interface: String,
    /// Some words of the refusal, if there is one.
    reason: Option<String>,
}

fn cases() -> Vec<Case> {
    let case = |row: Vec<String>| {
        let [stage, implementation, interface, verdict] = row.try_into().unwrap();
        Case { stage, implementation, interface, reason: (verdict != "passes").then_some(verdict) }
    };
    rows("matching.tsv").into_iter().map(case).collect()
}

/// The folder `src`, with one file and its interface.
fn project(implementation: &str, interface: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("src/a.ml", implementation).write("src/a.mli", interface);
    sandbox
}

/// A library's functor that asks for an interface, and two programs that apply it.
fn functor_sandbox(implementation: &str, interface: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let argument = format!("struct\n{implementation}\nend");
    sandbox
        .write("lib/lib.mli", format!("module F (X : sig\n{interface}\nend) : sig end"))
        .write("in_place.ml", format!("module R = Lib.F ({argument})"))
        .write("named.ml", format!("module X = {argument}\nmodule R = Lib.F (X)"));
    sandbox
}

#[track_caller]
fn require_verdict(case: &Case, sandbox: &Sandbox, command: &[&str]) {
    let run = sandbox.typecert(command);
    let is_right = match &case.reason {
        None => run.code == 0,
        // What an audit calls the program is a module anywhere else.
        Some(reason) if command[0] == "check" => {
            run.code == 1 && run.err.contains(&reason.replace("program", "module"))
        }
        Some(reason) => run.code == 1 && (run.out.contains(reason) || run.err.contains(reason)),
    };
    assert!(is_right, "{command:?}\n{case:?}\n{run:?}");
}

#[test]
fn a_file_against_its_interface() {
    for case in cases() {
        let sandbox = project(&case.implementation, &case.interface);
        require_verdict(&case, &sandbox, &["audit", "src"]);
        require_verdict(&case, &sandbox, &["audit", "src/a.ml", "src/a.mli", "-o", "a.cert"]);
        // Whatever the verdict, reading the interface leaves nothing false in the certificate.
        if sandbox.path("a.cert").exists() {
            let run = sandbox.typecert(&["verify", "a.cert", "--source", "src/a.ml"]);
            assert_eq!(run.code, 0, "{case:?}\n{run:?}");
        }
    }
}

#[test]
fn an_argument_against_a_parameter() {
    for case in cases().iter().filter(|case| case.stage == "match") {
        let sandbox = functor_sandbox(&case.implementation, &case.interface);
        require_verdict(case, &sandbox, &["check", "-I", "lib", "in_place.ml"]);
    }
}

#[test]
fn a_named_argument_is_compared_too() {
    let sandbox = functor_sandbox("type t = Box of int [@@unboxed]", "type t = Box of int");
    let run = sandbox.typecert(&["check", "-I", "lib", "named.ml"]);
    assert!(run.code == 1 && run.err.contains("it is unboxed in the module"), "{run:?}");
}

#[test]
fn only_a_list_of_claims_may_bend_the_rules_of_an_interface() {
    for (implementation, claims) in [
        ("type 'a stack = Empty let none = Empty", "val none : int stack"),
        ("module Id = struct type t = int end let one = 1", "val one : Id.t"),
        ("let same x = x", "val same : 'a. 'a -> 'a"),
        ("type 'a ref = 'a Stdlib.ref", "type 'a ref = 'a ref"),
        ("let log = ref []", "val log : '_weak1 list ref"),
    ] {
        let sandbox = project(implementation, claims);
        sandbox.typecert(&["audit", "src/a.ml", "src/a.mli"]).ok();
        assert_eq!(sandbox.typecert(&["audit", "src"]).code, 1, "{claims}");
    }
}

#[test]
fn a_type_that_is_claimed_to_be_itself_must_be_the_standard_one() {
    let sandbox = project("type 'a ref = 'a list", "type 'a ref = 'a ref");
    let run = sandbox.typecert(&["audit", "src/a.ml", "src/a.mli"]);
    assert!(run.code == 1 && run.out.contains("not equal"), "{run:?}");
}

#[test]
fn an_interface_promises_only_the_last_type_of_a_value() {
    let sandbox = project("let size = 1", "val size : string val size : int");
    sandbox.typecert(&["audit", "src"]).ok();
    assert_eq!(sandbox.typecert(&["audit", "src/a.ml", "src/a.mli"]).code, 1);
}

#[test]
fn another_primitive_is_a_wrong_value() {
    let sandbox = project(r#"external f : int -> int = "f""#, r#"external f : int -> int = "g""#);
    let run = sandbox.typecert(&["audit", "src/a.ml", "src/a.mli", "--json"]);
    let expected = serde_json::json!([{
        "kind": "val",
        "name": "f",
        "verdict": "wrong",
        "line": 1,
        "claimed": "int -> int",
        "inferred": null,
        "reason": "the program's primitive is \"f\"",
    }]);
    assert_eq!(run.json()["findings"], expected);
}

#[test]
fn a_structure_is_no_alias_of_the_library_of_its_name() {
    let sandbox = project("module Pin = struct include Pin end", "module Pin = Pin");
    let run = sandbox.write("lib/pin.mli", "type t").typecert(&["audit", "src", "-I", "lib"]);
    assert!(run.code == 1 && run.out.contains("not an alias"), "{run:?}");
}

#[test]
fn a_layout_that_cannot_be_read_is_declined() {
    let sandbox = project("type t = Tag.t", "type t [@@immediate]");
    sandbox.write("lib/tag.mli", "module rec M : sig type t = Only end type t = M.t");
    let run = sandbox.typecert(&["audit", "src", "-I", "lib"]);
    assert!(run.code == 3 && run.err.contains("recursive modules"), "{run:?}");
}
