//! The languages of OCaml 4.13 to 5.4.

use crate::support::{Run, Sandbox, files, lines, options, read};
use std::path::PathBuf;
use typecert::{Class, Format, Proof, Result, Source};

const VERSIONS: [&str; 7] = ["4.13", "4.14", "5.0", "5.1", "5.2", "5.3", "5.4"];

/// A program, the first release that answers it so, and its last line or `error:` and some words.
fn cases() -> Vec<[String; 3]> {
    let fields = |line: &str| line.split('\t').map(String::from).collect::<Vec<_>>();
    read("tests/cases/versions.tsv").lines().map(|line| fields(line).try_into().unwrap()).collect()
}

/// Checks a program with the prelude. If it is accepted, both formats must verify against it.
fn check(version: &str, text: &str) -> Result<Proof> {
    let options = options().ocaml_version(version)?;
    let source = Source::new("test.ml", text);
    let proof = typecert::check(&source, &options)?;
    for format in [Format::Text, Format::Binary] {
        typecert::verify(&proof.to_bytes(format)).unwrap().is_about(&source, &options).unwrap();
    }
    Ok(proof)
}

fn answers(version: &str, text: &str, expected: &str) -> bool {
    match (check(version, text), expected.strip_prefix("error: ")) {
        (Ok(proof), None) => {
            let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
            words(&lines(&proof)).ends_with(expected)
        }
        (Err(error), Some(words)) => {
            matches!(error.class(), Class::No | Class::Input) && error.to_string().contains(words)
        }
        _ => false,
    }
}

#[test]
fn each_answer_starts_with_its_release() {
    for [first, text, expected] in cases() {
        for version in VERSIONS {
            let is_so = answers(version, &text, &expected);
            let outcome = || {
                check(version, &text).map(|proof| lines(&proof)).map_err(|error| error.to_string())
            };
            assert_eq!(is_so, version >= first.as_str(), "{version}: {text}\n{:?}", outcome());
        }
    }
}

#[test]
fn later_syntax_is_declined_with_its_release() {
    for (text, words) in [
        ("let \\#done = true", "raw identifiers, before OCaml 5.2"),
        ("type t = List.(int t)", "a local open in a type, before OCaml 5.2"),
        ("let f g = try g () with effect _, _ -> 1", "effect handlers, before OCaml 5.3"),
        ("let été = 1", "letters outside ASCII in names, before OCaml 5.3"),
        ("let p = (~x:1, 2)", "labelled and partial tuples, before OCaml 5.4"),
        ("type t = int * y:int", "labelled and partial tuples, before OCaml 5.4"),
        ("let f r = [%atomic.loc r.n]", "atomic fields, before OCaml 5.4"),
    ] {
        let error = check("4.13", text).unwrap_err();
        assert_eq!(error.class(), Class::Declined, "{error}");
        assert!(error.message().contains(words), "{error}");
    }
}

#[test]
fn effect_is_a_name_until_it_is_a_keyword() {
    let text = "let effect effect = match effect with Some effect, k -> effect + k | _ -> 0";
    assert_eq!(lines(&check("5.2", text).unwrap()), "val effect : int option * int -> int");
}

#[test]
fn a_letter_and_its_accent_are_the_accented_letter() {
    let proof = check("5.3", "let e\u{301}te\u{301} = 1 let x = été").unwrap();
    assert_eq!(lines(&proof), "val été : int\nval x : int");
    let error = check("5.3", "let x\u{301} = 1").unwrap_err();
    assert!(error.message().contains("outside Latin-9"), "{error}");
}

#[test]
fn a_location_cannot_break_a_polymorphic_or_a_private_field() {
    let location = "let f r = [%atomic.loc r.x]";
    let polymorphic = format!("type t = {{ mutable x : 'a. 'a list [@atomic] }} {location}");
    assert!(answers("5.4", &polymorphic, "error: is polymorphic"));
    let private = format!("type t = private {{ mutable x : int [@atomic] }} {location}");
    assert_eq!(check("5.4", &private).unwrap_err().class(), Class::Declined);
}

#[test]
fn an_unknown_extension_node_is_declined() {
    for text in ["let x = [%tool 1]", "let x = [%error.other 1]", "[%%tool]"] {
        assert_eq!(check("5.4", text).unwrap_err().message(), "not supported: extension nodes");
    }
}

#[test]
fn the_flag_reaches_each_command() {
    let sandbox = Sandbox::new();
    sandbox.write("a.ml", "let p = (~x:1, 2)").write("a.mli", "val p : x:int * int");
    let run = |command: &str| {
        let args: Vec<&str> = command.split(' ').chain(["--prelude"]).collect();
        sandbox.feed(&mut Sandbox::command(&args), b"")
    };
    for command in [
        "check a.ml -o a.cert",
        "audit a.ml a.mli",
        "verify a.cert --source a.ml",
        "show a.cert --source a.ml",
    ] {
        run(&format!("{command} --ocaml-version 5.4.1")).ok();
        assert_eq!(run(command).code, 3, "{command}");
    }
    for version in ["4.12", "5.5", "5", "five"] {
        let refused = run(&format!("check a.ml --ocaml-version {version}"));
        assert_eq!(refused.code, 2);
        assert!(refused.err.contains("no known version of OCaml"), "{}", refused.err);
    }
}

#[test]
fn a_search_tells_labelled_tuples_by_their_labels() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "lib/plane.mli",
        "val across : (x:'a * y:int) -> 'a iarray  val up : (y:'a * x:int) -> 'a iarray",
    );
    let query = "(x:bool * y:int) -> bool iarray";
    let args = ["search", query, "-L", "lib", "--prelude", "--ocaml-version", "5.4"];
    let hits = sandbox.feed(&mut Sandbox::command(&args), b"").ok();
    assert!(hits.starts_with("Plane.across : (x:'a * y:int) -> 'a iarray"), "{hits}");
    assert!(!hits.contains("Plane.up"), "{hits}");
}

#[test]
fn warnings_know_labelled_tuples_and_handlers() {
    let sandbox = Sandbox::new();
    let warnings = |text: &str| {
        sandbox.write("a.ml", text);
        let run = sandbox.feed(
            &mut Sandbox::command(&["check", "a.ml", "--prelude", "--ocaml-version", "5.4"]),
            b"",
        );
        assert_eq!(run.code, 0, "{}", run.err);
        run.err
    };
    let start = "let f (p : a:bool * b:bool) = match p with (~b:true, ..) -> 1";
    assert_eq!(warnings(&format!("{start} | (~b:false, ~a:_) -> 2")), "");
    assert!(warnings(&format!("{start} | (~a:true, ..) -> 2")).contains("`(~a:false, ~b:false)`"));
    assert_eq!(warnings("let f g = match g () with x -> x | effect _, _ -> 1"), "");
}

#[test]
#[ignore = "needs OCaml"]
fn big_arrays_are_indexed_by_their_dimensions() {
    for text in [
        "let f a = a.{0}",
        "let f a = a.{0, 1} <- 1.",
        "let f a = a.{0, 1, 2} + 1",
        "let f a = a.{0, 1, 2, 3} <- a.{3, 2, 1, 0}",
        "let a = Bigarray.(Array1.create float64 c_layout 3) let x = a.{0}",
        "module Bigarray = struct module Array1 = struct let get a i = a + i end end let x = 1 .{2}",
    ] {
        assert_eq!(crate::ocaml::compare(text), None, "{text}");
    }
    let wrong = "let a = Bigarray.(Array1.create float64 c_layout 3) let x = a.{0, 1}";
    assert_eq!(crate::ocaml::compare(wrong), Some(Class::No));
}

fn library_of_five() -> PathBuf {
    crate::dune::new_tools().join("lib/ocaml")
}

fn ocamlc_five(sandbox: &Sandbox, args: &[&str]) -> Run {
    let mut command = std::process::Command::new(crate::dune::new_tools().join("bin/ocamlc.opt"));
    sandbox.feed(command.env("OCAMLLIB", library_of_five()).args(["-w", "-a"]).args(args), b"")
}

fn typecert_five(sandbox: &Sandbox, args: &[&str]) -> Run {
    sandbox.feed(Sandbox::command(args).env("OCAMLLIB", library_of_five()), b"")
}

#[test]
#[ignore = "needs OCaml 5.4"]
fn ocamlc_confirms_the_cases() {
    let sandbox = Sandbox::new();
    for [_, text, expected] in cases() {
        let run = ocamlc_five(sandbox.write("m.ml", &text), &["-i", "m.ml"]);
        assert_eq!(run.code != 0, expected.starts_with("error: "), "{text}\n{}", run.err);
    }
}

#[test]
#[ignore = "needs OCaml 5.4"]
fn compiled_interfaces_have_the_new_types_and_names() {
    let sandbox = Sandbox::new();
    let interface =
        "val pair : a:int * bool  val frozen : int iarray  val \\#done : int  val été : int
        type \\#type = { mutable \\#val : int [@atomic] }  type _ eff += Ask : int eff";
    ocamlc_five(sandbox.write("lib/b.mli", interface), &["-c", "lib/b.mli"]).ok();
    std::fs::remove_file(sandbox.path("lib/b.mli")).unwrap();
    sandbox.write(
        "client.ml",
        "let all = B.(pair, Iarray.get frozen 0, \\#done + été)
         let place r = [%atomic.loc r.B.\\#val]
         let run f = try f () with effect B.Ask, k -> Effect.Deep.continue k 1",
    );
    let signature =
        typecert_five(&sandbox, &["check", "client.ml", "-I", "lib", "-o", "c.cert"]).ok();
    let expected = "val all : (a:int * bool) * int * int\nval place : B.\\#type -> int atomic_loc\nval run : (unit -> 'a) -> 'a\n";
    assert_eq!(signature, expected);
    typecert_five(&sandbox, &["verify", "c.cert", "--source", "client.ml", "-I", "lib"]).ok();
}

#[test]
#[ignore = "needs OCaml 5.4"]
fn the_certificates_of_a_folder_link() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "src/a.ml",
        "type _ Effect.t += Ask : int Effect.t  type t = { mutable n : int [@atomic] }
         let pair = (~x:1, ~y:([| 1 |] : int iarray))",
    );
    sandbox.write(
        "src/b.ml",
        "let first = let (~y, ..) = A.pair in Iarray.get y 0  let place r = [%atomic.loc r.A.n]
         let run f = try f () with effect A.Ask, k -> Effect.Deep.continue k 1",
    );
    typecert_five(&sandbox, &["check", "src", "-o", "certs"]).ok();
    let report = typecert_five(&sandbox, &["verify", "certs", "--source", "src"]).ok();
    assert!(report.contains("assumptions discharged: 3"), "{report}");
}

#[test]
#[ignore = "needs OCaml 5.4"]
fn the_standard_library_of_five_checks_verifies_and_passes_its_audit() {
    let sandbox = Sandbox::new();
    let sources = files(&library_of_five(), "ml");
    assert!(sources.len() > 70, "OCaml 5.4 is not installed");
    for file in sources {
        let module = file.file_stem().unwrap().to_str().unwrap();
        let flags = crate::ocaml::flags_of_standard(module);
        let run = |args: &[&str]| typecert_five(&sandbox, &[args, flags].concat());
        let source = file.to_str().unwrap();
        let checked = run(&["check", source, "-o", "a.cert"]);
        if module == "dynarray" {
            assert_eq!(checked.code, 3);
            assert!(checked.err.contains("objects"), "{}", checked.err);
            continue;
        }
        checked.ok();
        run(&["verify", "a.cert", "--source", source]).ok();
        let interface = file.with_extension("mli");
        if interface.is_file() {
            run(&["audit", source, interface.to_str().unwrap()]).ok();
        }
    }
}
