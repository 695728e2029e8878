//! The flags that OCaml's users know, and where its library is found.

use crate::support::Sandbox;
use typecert_syntax::library::{Release, Standard};

#[test]
fn an_opened_module_is_seen_by_the_program_and_by_its_interface() {
    let sandbox = Sandbox::new();
    sandbox.write("lib/units.mli", "module Metric : sig type metres val one : metres end");
    sandbox.write("a.ml", "let length = one").write("a.mli", "val length : metres");
    let flags = ["-I", "lib", "--open", "Units.Metric"];
    let run = |command: &[&str]| sandbox.typecert(&[command, &flags].concat());
    assert_eq!(run(&["check", "a.ml"]).ok(), "val length : Units.Metric.metres\n");
    run(&["audit", "a.ml", "a.mli", "-o", "a.cert"]).ok();
    run(&["verify", "a.cert", "--source", "a.ml"]).ok();
    assert_eq!(sandbox.typecert(&["verify", "a.cert", "--source", "a.ml", "-I", "lib"]).code, 1);
}

#[test]
fn what_cannot_be_opened_is_an_error_of_the_input() {
    let sandbox = Sandbox::new();
    sandbox.write("a.ml", "let x = 1");
    for (module, cause) in
        [("Absent", "unbound module"), ("../a", "not the name"), ("", "not the name")]
    {
        let run = sandbox.typecert(&["check", "a.ml", "--open", module]);
        assert!(
            run.code == 2 && run.err.contains("cannot open") && run.err.contains(cause),
            "{run:?}"
        );
    }
}

#[test]
fn a_neighbours_interface_is_read_with_the_opened_module() {
    let sandbox = Sandbox::new();
    sandbox.write("src/import.ml", "type int = string").write("src/a.ml", "let x = \"\"");
    sandbox.write("src/a.mli", "val x : int").write("src/b.ml", "let y = A.x ^ \"\"");
    sandbox.typecert(&["audit", "src", "--open", "Import"]).ok();
    sandbox.write("src/b.ml", "let y = A.x + 1");
    assert_eq!(sandbox.typecert(&["audit", "src", "--open", "Import"]).code, 1);
}

#[test]
#[ignore = "needs OCaml"]
fn a_plus_names_a_folder_of_the_standard_library() {
    let sandbox = Sandbox::new();
    sandbox.write("a.ml", "let self () = Thread.self ()");
    let options = typecert::Options::default().include("+threads");
    let proof = typecert::check(&typecert::Source::read(&sandbox.path("a.ml")).unwrap(), &options);
    assert_eq!(crate::support::lines(&proof.unwrap()).trim(), "val self : unit -> Thread.t");
}

#[test]
#[ignore = "needs OCaml and findlib"]
fn a_package_brings_its_folder() {
    let source = typecert::Source::new("a.ml", "let self () = Thread.self ()");
    let options = typecert::Options::default().package("threads.posix").unwrap();
    assert!(typecert::check(&source, &options).is_ok());
    let error = typecert::Options::default().package("no-such-package").unwrap_err();
    assert!(error.message().contains("no-such-package"), "{error}");
}

#[test]
fn a_certificate_says_whether_it_ignores_labels() {
    let sandbox = Sandbox::new();
    sandbox.write("a.ml", "let f ~a ~b = a - b let g = f 1");
    for name in ["a.cert", "a.sexp"] {
        let signature = sandbox.typecert(&["check", "a.ml", "--nolabels", "-o", name]).ok();
        assert_eq!(signature, "val f : a:int -> b:int -> int\nval g : b:int -> int\n");
        let report = sandbox.typecert(&["verify", name, "--source", "a.ml", "--nolabels"]).ok();
        assert!(report.contains("ignores labels that are not optional"), "{report}");
        let run = sandbox.typecert(&["verify", name, "--source", "a.ml"]);
        assert!(run.code == 1 && run.err.contains("it ignores labels"), "{run:?}");
    }
    sandbox.write("a.ml", "let f ~a ~b = a - b let g = f ~b:1");
    sandbox.typecert(&["check", "a.ml", "-o", "a.cert"]).ok();
    let run = sandbox.typecert(&["verify", "a.cert", "--source", "a.ml", "--nolabels"]);
    assert!(run.code == 1 && run.err.contains("it minds labels"), "{run:?}");
}

#[test]
fn the_library_is_found_as_ocaml_finds_it() {
    let sandbox = Sandbox::new();
    sandbox.write("a.ml", "let x = origin, Unix.here");
    for (folder, ty) in [("first", "int"), ("second", "bool"), ("switch/lib/ocaml", "char")] {
        sandbox.write(&format!("{folder}/stdlib.mli"), format!("val origin : {ty}"));
        sandbox.write(&format!("{folder}/unix/unix.mli"), "val here : unit");
    }
    sandbox.write(&format!("switch/bin/ocamlc{}", std::env::consts::EXE_SUFFIX), "");
    let places = [("OCAMLLIB", "first"), ("CAMLLIB", "second"), ("OPAM_SWITCH_PREFIX", "switch")];
    for (first, ty) in ["int", "bool", "char"].into_iter().enumerate() {
        let mut command = Sandbox::command(&["check", "a.ml"]);
        let run = sandbox.feed(command.envs(places[first..].iter().copied()), b"");
        assert_eq!(run.ok(), format!("val x : {ty} * unit\n"));
    }
}

#[test]
fn a_library_tells_its_release() {
    let sandbox = Sandbox::new();
    let release = || Standard::Installed(sandbox.path("lib")).release();
    assert_eq!(release(), None);
    for (magic, major, minor) in [("Caml1999I030", 4, 13), ("Caml1999I036", 5, 4)] {
        sandbox.write("lib/stdlib.cmi", magic);
        assert_eq!(release(), Some(Release { major, minor }));
    }
    let header = "#define OCAML_VERSION_MAJOR 4\n#define OCAML_VERSION_MINOR 8\n";
    sandbox.write("lib/caml/version.h", header);
    assert_eq!(release(), Some(Release { major: 4, minor: 8 }));
}

#[test]
fn an_interface_with_a_standard_modules_name_can_mention_that_module() {
    let sandbox = Sandbox::new();
    sandbox.write("lib/buffer.mli", "type t = Buffer.t val size : t -> int");
    sandbox.write("a.ml", "let n = Buffer.size (Stdlib.Buffer.create 1)");
    assert_eq!(sandbox.typecert(&["check", "a.ml", "-I", "lib"]).ok(), "val n : int\n");
}

#[test]
#[ignore = "needs OCaml, findlib and Re"]
fn a_package_is_searched_by_its_name() {
    let sandbox = Sandbox::new();
    let path = std::env::var_os("PATH").unwrap();
    for (package, query, hit) in [
        ("re", "string -> Re.t", "Re.str : "),
        ("str", "string -> Str.regexp", "Str.regexp : "),
        ("threads", "unit -> Thread.t", "Thread.self : "),
    ] {
        let mut command = Sandbox::command(&["search", "--package", package, query]);
        let hits = sandbox.feed(command.env("PATH", &path), b"").ok();
        assert!(hits.lines().any(|line| line.starts_with(hit)), "{hits}");
    }
}
