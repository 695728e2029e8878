//! Compiled interfaces. Those that need OCaml use the `ocamlc` on the path, of whatever release.

mod damaged;
mod installed;
mod meanings;
mod modes;
mod rows;
mod searching;

use crate::support::{Run, Sandbox};
use std::path::PathBuf;

fn standard_library() -> PathBuf {
    Sandbox::new().run("ocamlc", &["-where"]).ok().trim().into()
}

/// Runs typecert with the library of the `ocamlc` on the path.
fn typecert(sandbox: &Sandbox, args: &[&str]) -> Run {
    sandbox.feed(Sandbox::command(args).env("OCAMLLIB", standard_library()), b"")
}

/// Compiles a file of the folder `lib`, and leaves only what the compiler wrote.
fn compile(sandbox: &Sandbox, name: &str, text: &str, flags: &[&str]) {
    let file = format!("lib/{name}");
    sandbox.write(&file, text);
    sandbox.run("ocamlc", &[&["-c", "-w", "-a", "-I", "lib"], flags, &[&file]].concat()).ok();
    std::fs::remove_file(sandbox.path(&file)).unwrap();
}

/// Checks a program against a folder. If it is accepted, its certificate must verify too.
fn client(sandbox: &Sandbox, folder: &str, text: &str) -> Run {
    sandbox.write("client.ml", text);
    let checked = typecert(sandbox, &["check", "client.ml", "-I", folder, "-o", "client.cert"]);
    if checked.code == 0 {
        typecert(sandbox, &["verify", "client.cert", "--source", "client.ml", "-I", folder]).ok();
    }
    checked
}
