//! Large inputs work, and absurd ones are refused by name. On Linux each runs under a cap of 2 GiB.

use crate::support::{Run, Sandbox, proof};
use std::io::Write;
use std::process::{Command, Stdio};

const MILLION: usize = 1_000_000;

fn capped(sandbox: &Sandbox, arguments: &[&str]) -> Run {
    if !cfg!(target_os = "linux") {
        return sandbox.typecert(arguments);
    }
    let mut shell = Command::new("/bin/sh");
    shell
        .args(["-c", "ulimit -v 2097152; exec \"$0\" \"$@\"", env!("CARGO_BIN_EXE_typecert")])
        .args(arguments);
    sandbox.feed(shell.env("PATH", "").env_remove("OCAMLLIB"), b"")
}

fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

fn chain(depth: usize, result: &str) -> String {
    format!(
        "let x = let f0 x = (x, x) in {}{result}",
        each(depth, |index| format!("let f{} x = f{index} (f{index} x) in ", index + 1))
    )
}

#[track_caller]
fn is_refused(run: Run, limit: &str) {
    assert!(
        run.code == 3 && run.err.contains(limit),
        "{limit}: {} {}",
        run.code,
        &run.err[..run.err.len().min(300)]
    );
}

#[test]
fn large_programs_work() {
    for (program, last) in [
        (format!("let x = [{}]", "1; ".repeat(100_000)), "val x : int list"),
        (format!("let x = {}[]", "1 :: ".repeat(100_000)), "val x : int list"),
        (format!("let x = let y = 1 in {}y", "let y = y in ".repeat(10_000)), "val x : int"),
        (format!("let x = {}()", "print_int 1; ".repeat(10_000)), "val x : unit"),
        (each(10_000, |index| format!("type t{index} = A let x = A ")), "val x : t9999"),
        (chain(14, "()"), "val x : unit"),
    ] {
        let sandbox = Sandbox::new();
        assert_eq!(
            capped(sandbox.write("a.ml", program), &["check", "a.ml", "-o", "a.cert"])
                .ok()
                .lines()
                .last(),
            Some(last)
        );
        capped(&sandbox, &["verify", "a.cert"]).ok();
    }
}

#[test]
fn absurd_programs_are_refused() {
    let nested =
        |open: &str, close: &str| format!("{}x{}", open.repeat(MILLION), close.repeat(MILLION));
    for (program, limit) in [
        (format!("let x = {}", nested("(", ")")), "nest at most"),
        (format!("type t = {}", nested("(", ")")), "nest at most"),
        (format!("let {} = 1", nested("[", "]")), "nest at most"),
        (format!("let f x = {}", nested("", ".contents")), "nest at most"),
        (format!("type x type t = {}", nested("", " list")), "nest at most"),
        (format!("let x = [{}]", "1;".repeat(3 * MILLION)), "tokens"),
        (chain(40, "()"), "too large to infer"),
        (chain(10, "f10"), "may print as"),
        ("module M = struct ".repeat(300) + &"end ".repeat(300), "modules may nest"),
        (
            format!(
                "module type S0 = sig type t end {}module F (X : S40) : S40 = X",
                each(40, |index| format!(
                    "module type S{} = sig module A : S{index} module B : S{index} end ",
                    index + 1
                ))
            ),
            "limit reached",
        ),
        (
            format!("let f : {}. int = 1", each(2000, |index| format!("'a{index} "))),
            "one quantifier",
        ),
    ] {
        is_refused(capped(Sandbox::new().write("a.ml", program), &["check", "a.ml"]), limit);
    }
    let sandbox = Sandbox::new();
    sandbox.write("deep", nested("(", ")"));
    for command in ["iso", "instance", "subtype", "unify"] {
        is_refused(capped(&sandbox, &[command, "@deep", "x"]), "nest at most");
    }
}

#[test]
fn a_long_path_of_applications_spoils_only_its_item() {
    let sandbox = Sandbox::new();
    sandbox
        .write(
            "lib/long.mli",
            format!(
                "module X : sig end module F (_ : sig end) : sig end module M : F{}.S val x : int",
                "(X)".repeat(700_000)
            ),
        )
        .write("other.ml", "let x = Long.x")
        .write("same.ml", "let y = Long.M.y");
    assert_eq!(capped(&sandbox, &["check", "other.ml", "-I", "lib"]).ok(), "val x : int\n");
    let run = capped(&sandbox, &["check", "same.ml", "-I", "lib"]);
    assert!(run.code == 2 && run.err.contains("is not a functor"), "{}", run.code);
}

#[test]
fn many_long_types_are_refused_together() {
    let name = "t".repeat(1000);
    let program = format!(
        "type {name} = A let x = (A{}) {}",
        ", A".repeat(5000),
        each(1000, |index| format!("let y{index} = x "))
    );
    is_refused(
        capped(Sandbox::new().write("a.ml", program), &["check", "a.ml"]),
        "a signature or a report",
    );
}

#[test]
fn many_claims_share_the_tables() {
    let types = each(50_000, |index| format!("(type {} var {index} ())", index + 3));
    let claims = each(50_000, |index| format!("(claim {index} compared 0 ())"));
    let text =
        format!("(typecert 1 sub {types} (comparison 0 false false true 1 1 () ()) {claims})");
    let report = capped(Sandbox::new().write("a.sexp", text), &["verify", "a.sexp"]).ok();
    assert_eq!(report.matches("`unit` is a subtype of `unit`").count(), 50_000);
}

#[test]
fn a_type_that_nests_to_the_left_is_shown_in_brief() {
    let derivation =
        proof(&format!("let x = {}1{}", "[".repeat(1000), "]".repeat(1000))).derivation().unwrap();
    assert!(
        derivation.contains("PatVariable  x : ... list list")
            && derivation.ends_with("Literal  1 : int\n")
    );
}

#[test]
fn an_archive_that_expands_hugely_is_refused() {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("A.class", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(&vec![0; 20 << 20]).unwrap();
    let bytes = archive.finish().unwrap().into_inner();
    assert!(bytes.len() < MILLION / 4);
    is_refused(
        capped(Sandbox::new().write("a.jar", bytes), &["index", "a.jar", "-o", "i"]),
        "may expand",
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write("a.ml", each(20_000, |index| format!("let x{index} = {index} ")));
    let mut child = Sandbox::command(&["check", sandbox.path("a.ml").to_str().unwrap()])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_midway_leaves_the_old_file() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.ml", each(2000, |index| format!("let x{index} = {index} ")))
        .write("a.cert", "old");
    let run = sandbox.run(
        "/bin/sh",
        &[
            "-c",
            "trap '' XFSZ; ulimit -f 2; exec \"$0\" check --prelude a.ml -o a.cert",
            env!("CARGO_BIN_EXE_typecert"),
        ],
    );
    assert!(run.code == 2 && run.err.contains("cannot write"), "{run:?}");
    assert_eq!(
        (sandbox.read("a.cert"), std::fs::read_dir(sandbox.path("")).unwrap().count()),
        (b"old".to_vec(), 2)
    );
}
