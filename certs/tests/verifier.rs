//! The program `typecert-verify` on its own, with certificates that typecert did not make.

use std::fs;
use std::path::Path;
use std::process::Command;

const VERIFIER: &str = env!("CARGO_BIN_EXE_typecert-verify");
const FORMATS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../spec/formats.md");
const FROZEN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/frozen/2");
const PRODUCER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/producer.py");

/// How one run of the verifier ended.
struct Run {
    code: i32,
    /// Standard output, and then standard error.
    output: String,
}

impl Run {
    #[track_caller]
    fn assert(&self, code: i32, expected: &str) {
        assert_eq!(self.code, code, "{}", self.output);
        assert!(self.output.contains(expected), "{}", self.output);
    }
}

/// Verifies a text certificate, and that it is about the source if there is one.
fn verify(certificate: &str, source: Option<&str>) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(VERIFIER);
    command.current_dir(folder.path());
    fs::write(folder.path().join("id.sexp"), certificate).unwrap();
    command.arg("id.sexp");
    if let Some(source) = source {
        fs::write(folder.path().join("id.ml"), source).unwrap();
        command.args(["--source", "id.ml"]);
    }
    run(&mut command)
}

fn run(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    Run {
        code: output.status.code().unwrap(),
        output: String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    }
}

/// The certificate that the example in Python writes.
fn produce(arguments: &[&str]) -> String {
    let output = Command::new("python3").arg(PRODUCER).args(arguments).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// The example of `spec/formats.md`, which no elaborator wrote.
#[test]
fn the_verifier_checks_a_certificate_written_by_hand() {
    let spec = fs::read_to_string(FORMATS).unwrap();
    let (_, from_example) = spec.split_once("```lisp\n").unwrap();
    let (honest, _) = from_example.split_once("```").unwrap();
    let source = Some("[@@@system \"ml\"] let id x = x");
    verify(honest, source).assert(0, "val id : 'a -> 'a");

    let forged = honest.replacen("() () (1))", "() () (0))", 1);
    let fault = "step 1 (PatVariable): a type variable is used outside its scope";
    verify(&forged, source).assert(1, fault);
}

#[test]
fn the_verifier_ties_a_module_written_by_hand() {
    let spec = fs::read_to_string(FORMATS).unwrap();
    let from_example = spec.split("```lisp\n").nth(2).unwrap();
    let (honest, _) = from_example.split_once("```").unwrap();
    verify(honest, Some("module M = struct type t end")).assert(0, "module M : sig");
    verify(honest, Some("module M = struct type t type u end")).assert(1, "its module `M` is not");
}

#[test]
fn the_verifier_declines_version_1_for_a_file_with_modules() {
    let empty = "(typecert 1 ocaml (claim 0 program none))";
    verify(empty, Some("")).assert(0, "source: id.ml");
    let declined = verify(empty, Some("module type S = sig end"));
    declined.assert(3, "not supported: `--source` for a certificate of version 1 about modules");
    declined.assert(3, "`typecert verify` checks the file afresh");
}

#[test]
fn the_verifier_compares_a_stored_audit_with_the_interface() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    for name in ["modules.ml", "modules.mli", "lib.mli"] {
        fs::copy(Path::new(FROZEN).join(name), root.join(name)).unwrap();
    }
    fs::copy(Path::new(FROZEN).join("audit.cert"), root.join("modules.cert")).unwrap();
    let mut command = Command::new(VERIFIER);
    command.current_dir(root).args([".", "--source", ".", "--prelude"]);
    run(&mut command).assert(0, "certified: 1 file(s)");

    let interface = fs::read_to_string(root.join("modules.mli")).unwrap();
    fs::write(root.join("modules.mli"), interface + "val absent : int").unwrap();
    run(&mut command).assert(1, "is for another interface than ./modules.mli");
}

#[test]
fn the_verifier_depends_on_no_untrusted_crate() {
    let manifests = [
        ("certs", include_str!("../Cargo.toml")),
        ("syntax", include_str!("../../syntax/Cargo.toml")),
    ];
    for (trusted, manifest) in manifests {
        for untrusted in ["typecert-elaborator", "typecert-search", "typecert-export"] {
            assert!(!manifest.contains(untrusted), "{trusted} depends on {untrusted}");
        }
    }
    assert!(!include_str!("../../kernel/Cargo.toml").contains("dependencies"));
}

#[test]
#[ignore = "needs Python"]
fn the_python_producer_is_believed_until_it_generalises_the_context() {
    for (program, ty) in [
        ("(let id (fun x x) (pair (id 1) (id id)))", "int * ('a -> 'a)"),
        ("(fun x (let y x (let k (fun z y) (pair (k 1) (k k)))))", "'a -> 'a * 'a"),
        ("((fun f 1) (fun x x))", "int"),
    ] {
        verify(&produce(&[program]), None).assert(0, &format!("val it : {ty}\n"));
    }

    let faulty = produce(&["--fault", "(fun x (let y x y))"]);
    let first_define = faulty.lines().find(|line| line.contains(" Define ")).unwrap();
    let index = first_define.split(' ').nth(2).unwrap();
    let fault = format!("step {index} (Define): two types that must be equal differ");
    verify(&faulty, None).assert(1, &fault);
}
