//! Certificates that have no modules, as an earlier release wrote them.

use super::{OTHER_SIGNATURE, OTHER_TERM, assert_refused, other_assumption, other_declaration};
use crate::support::{Sandbox, options, read};
use typecert::{Class, Result, Source};

/// A stored certificate, with its program and the interface that it uses.
struct Case {
    certificate: String,
    program: String,
    library: String,
}

/// A text with one change, which must apply.
#[track_caller]
fn changed(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "there is no `{from}`");
    text.replace(from, to)
}

impl Case {
    fn new(name: &str) -> Case {
        Case {
            certificate: read(&format!("tests/cases/version_1/{name}.sexp")),
            program: read(&format!("tests/cases/version_1/{name}.ml")),
            library: read("tests/cases/version_1/lib/shelf.mli"),
        }
    }

    #[track_caller]
    fn program(self, from: &str, to: &str) -> Case {
        Case { program: changed(&self.program, from, to), ..self }
    }

    #[track_caller]
    fn library(self, from: &str, to: &str) -> Case {
        Case { library: changed(&self.library, from, to), ..self }
    }

    #[track_caller]
    fn certificate(self, from: &str, to: &str) -> Case {
        Case { certificate: changed(&self.certificate, from, to), ..self }
    }

    #[track_caller]
    fn tie(&self) -> Result<()> {
        let sandbox = Sandbox::new();
        sandbox.write("lib/shelf.mli", &self.library);
        let proof = typecert::verify(self.certificate.as_bytes()).unwrap();
        proof.is_about(&Source::new("a.ml", &self.program), &options().include(sandbox.path("lib")))
    }
}

fn untrue(path: &str) -> String {
    format!("what it claims of `{path}` is not so in the file")
}

#[test]
fn each_is_about_its_file() {
    for name in ["plain", "derived", "modular", "local", "audited"] {
        Case::new(name).tie().unwrap_or_else(|error| panic!("{name}: {error}"));
    }
}

#[test]
fn a_file_without_modules_is_tied_by_name() {
    let plain = || Case::new("plain");
    assert_refused(plain().program("Dot -> 0", "Dot -> 1").tie(), OTHER_TERM);
    assert_refused(
        plain().library("y : float", "y : int").tie(),
        &other_declaration("Shelf.point"),
    );
    let origin = plain().library("val origin : point", "type spot = point val origin : spot");
    assert_refused(origin.tie(), &other_assumption("Shelf.origin"));
    // Version 1 kept an attribute that follows the definition.
    let unboxed = plain().program(
        "type[@unboxed] metres = Metres of float",
        "type metres = Metres of float [@@unboxed]",
    );
    assert_refused(unboxed.tie(), &other_declaration("metres"));
}

#[test]
fn a_file_with_modules_must_be_well_typed_afresh() {
    let binding = "let module Coin = Shelf.Fresh () in";
    let escaping = Case::new("local")
        .program(&format!("{binding} let mint () ="), &format!("let mint () = {binding}"));
    let mismatched =
        Case::new("modular").library("type t val compare", "type t [@@immediate] val compare");
    for case in [escaping, mismatched] {
        let error = case.tie().unwrap_err();
        assert_eq!(error.class(), Class::No);
        assert!(error.position().is_some(), "{error}");
        assert!(
            error.notes().last().unwrap().ends_with("so the file is checked afresh"),
            "{error}"
        );
    }
}

#[test]
fn a_file_with_modules_must_have_the_same_claims() {
    for (from, to, path) in [
        ("let first x _ = x", "let first _ x = x", "first"),
        ("let first x _ = x", "let second x _ = x", "first"),
        ("let first x _ = x", "let first ~x _ = x", "first"),
        ("let first x _ = x", "let first = Fun.id (fun x _ -> x)", "first"),
        ("depth : int", "depth : bool", "Key.t"),
        ("depth : int", "mutable depth : int", "Key.t"),
        ("Left | Right", "Left | Up | Right", "Key.t"),
        ("\"%identity\"", "\"%opaque\"", "Key.same"),
        ("module Alias = Key", "module Alias = List", "Alias"),
        ("Shelf.Make (Key)", "Shelf.Make (struct include Key end)", "Keys.table"),
        ("type t = int let", "type t = bool let", "Numbers.key"),
        ("Keys.add Left Keys.empty", "Numbers.empty", "keys"),
    ] {
        assert_refused(Case::new("modular").program(from, to).tie(), &untrue(path));
    }
    let modular = || Case::new("modular");
    assert_refused(
        modular().program("let first x _ = x", "let first x _ = Obj.magic x").tie(),
        "it does not mention `Stdlib.Obj.magic`, which the file uses",
    );
    assert_refused(modular().library("Lost of t", "Lost of int").tie(), &untrue("Coin.Lost"));
    assert_refused(modular().program("include Key", "include Key type u").tie(), OTHER_SIGNATURE);
    assert_refused(modular().library("type table", "type table type more").tie(), OTHER_SIGNATURE);
    assert_refused(modular().program("+ 1", "+ 2").tie(), "it has other constants");
}

#[test]
fn a_claim_may_not_rename_the_type_of_another_file() {
    let renamed = Case::new("modular").certificate("Shelf.Make(Key).table", "Stdlib.Buffer.t");
    assert_refused(renamed.tie(), &untrue("Keys.table"));
}

#[test]
fn the_commands_check_afresh_too() {
    let case = Case::new("modular");
    let sandbox = Sandbox::new();
    sandbox.write("a.sexp", &case.certificate).write("a.ml", &case.program);
    sandbox.write("lib/shelf.mli", &case.library);
    let run = |command: &[&str]| {
        let tie = ["a.sexp", "--source", "a.ml", "--prelude", "-I", "lib"];
        sandbox.typecert(&[command, &tie].concat())
    };
    let report = sandbox.typecert(&["verify", "a.sexp"]).ok();
    assert_eq!(run(&["verify"]).ok(), report.replacen('\n', "\nsource: a.ml\n", 1));
    let page = sandbox.typecert(&["show", "a.sexp", "--format", "html"]).ok();
    assert_eq!(run(&["show", "--format", "html"]).ok(), page);

    sandbox.write("a.ml", changed(&case.program, "x _ = x", "_ x = x"));
    assert_eq!(run(&["verify"]).code, 1);
    assert_eq!(run(&["show", "--format", "html"]).code, 1);
}

#[test]
fn a_certificate_may_leave_out_the_constructors_of_a_gadt() {
    let case = || Case {
        certificate: read("tests/cases/unread/a.sexp"),
        program: read("tests/cases/unread/a.ml"),
        library: read("tests/cases/unread/lib/shelf.mli"),
    };
    case().tie().unwrap();
    let covariant = case().certificate("(\"'a\" both)", "(\"'a\" positive)");
    assert_refused(covariant.tie(), &other_declaration("Shelf.rep"));
    let unmarked = case().certificate("\"unread\"", "\"other\"");
    assert_refused(unmarked.tie(), &other_declaration("Shelf.rep"));
}
