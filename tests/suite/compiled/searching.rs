//! Searching libraries that are compiled, and wrapped as dune wraps them.

use super::{client, typecert};
use crate::support::Sandbox;

const CORE: &str = "type t

val text : string -> t
(** Makes one from text. The rest is left out. *)";

/// The library `Lib`, whose main module has an alias of `Core` and includes `Inner`.
fn wrapped() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("lib/lib__.ml", "module Core = Lib__Core module Inner = Lib__Inner");
    sandbox.write("lib/core.mli", CORE);
    sandbox.write("lib/inner.mli", "(** Counts it. *)\nval size : Core.t -> int");
    sandbox.write("lib/lib.ml", "module Core = Core include Inner");
    let compile = |flags: &[&str]| {
        sandbox.run("ocamlc", &[&["-c", "-w", "-a", "-no-alias-deps", "-I", "lib"], flags].concat())
    };
    compile(&["lib/lib__.ml"]).ok();
    compile(&["-open", "Lib__", "-o", "lib/lib__Core.cmi", "lib/core.mli"]).ok();
    compile(&["-open", "Lib__", "-o", "lib/lib__Inner.cmi", "lib/inner.mli"]).ok();
    compile(&["-open", "Lib__", "lib/lib.ml"]).ok();
    sandbox
}

#[test]
#[ignore = "needs OCaml"]
fn hits_have_public_names_and_their_documentation() {
    let sandbox = wrapped();
    let search = |query| typecert(&sandbox, &["search", "-L", "lib", query, "-o", "a.cert"]).ok();
    assert_eq!(
        search("string -> Lib.Core.t"),
        "Lib.Core.text : string -> Lib.Core.t\n    same: Lib.Core.text\n    Makes one from text.\n"
    );
    assert_eq!(
        search("Lib.Core.t -> int"),
        "Lib.size : Lib.Core.t -> int\n    same: Lib.size\n    Counts it.\n"
    );
    typecert(&sandbox, &["export", "a.cert", "--to", "ocaml", "-o", "adapters.ml"]).ok();
    sandbox.run("ocamlc", &["-c", "-I", "lib", "adapters.ml"]).ok();
    for file in ["lib/core.mli", "lib/lib__Core.cmi"] {
        let flags = ["--open", "Lib.Core", "-L", file];
        let hits = typecert(&sandbox, &[&["search", "string -> t"], &flags[..]].concat()).ok();
        assert!(hits.starts_with("Lib.Core.text : "), "{hits}");
    }
}

#[test]
#[ignore = "needs OCaml"]
fn signatures_have_public_names() {
    let sandbox = wrapped();
    let value = "let x = Lib.Core.text \"\"";
    assert_eq!(client(&sandbox, "lib", value).ok(), "val x : Lib.Core.t\n");
    let modular = client(&sandbox, "lib", &format!("module M = struct end {value}")).ok();
    assert!(modular.ends_with("val x : Lib.Core.t\n"), "{modular}");
    let hidden =
        client(&sandbox, "lib", &format!("{value} module Lib = struct end let y = x")).ok();
    assert!(hidden.ends_with("val y : Lib__Core.t\n"), "{hidden}");
    // A file with no interface is known to its neighbours by its printed signature.
    sandbox.write("src/a.ml", value).write("src/b.ml", "let n = Lib.size A.x");
    typecert(&sandbox, &["check", "src", "-I", "lib"]).ok();
}

#[test]
#[ignore = "needs OCaml"]
fn an_index_notices_a_new_compiled_module() {
    let sandbox = wrapped();
    typecert(&sandbox, &["index", "lib", "-o", "lib.index"]).ok();
    let search = || typecert(&sandbox, &["search", "-L", "lib.index", "Lib.Core.t -> int"]);
    search().ok();
    sandbox.write("lib/more.cmi", "");
    let run = search();
    assert!(run.code == 2 && run.err.contains("is stale"), "{run:?}");
}

#[test]
fn a_type_that_was_left_out_is_declined_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("lib/a.mli", "type t = [%own] module M : [%own] val x : int");
    sandbox.typecert(&["index", "lib", "-o", "lib.index"]).ok();
    for (query, code) in [("A.t", 3), ("A.M.t", 3), ("A.u", 2)] {
        let run = sandbox.typecert(&["search", "-L", "lib.index", query]);
        assert!(run.code == code && run.err.contains(&format!("`{query}`")), "{run:?}");
        assert_eq!(run.err.contains("left out: extension nodes"), code == 3, "{run:?}");
    }
}

#[test]
fn the_folders_of_other_libraries_give_only_types() {
    let sandbox = Sandbox::new();
    sandbox.write("other/b.mli", "type t type alias = t val own : int -> t");
    sandbox.write("lib/a.mli", "val make : int -> B.t val cell : int ref");
    let search =
        |more: &[&str]| sandbox.typecert(&[&["search", "-L", "lib", "-I", "other"], more].concat());
    assert_eq!(search(&["int -> B.alias"]).ok(), "A.make : int -> B.t\n    same: A.make\n");
    search(&["--nopervasives", "int Stdlib.ref"]).ok();
    assert_eq!(search(&["--nopervasives", "int ref"]).code, 2);
}
