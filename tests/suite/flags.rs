//! The flags that OCaml's users know: `--open`, `-I +DIR` and `--package`.

use crate::support::Sandbox;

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
