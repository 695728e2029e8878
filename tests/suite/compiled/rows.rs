//! Rows, GADTs, constraints and classes in compiled interfaces.

use super::meanings::judge;
use super::{client, compile, standard_library, typecert};
use crate::class_types::{CLASSES, USES_OF_CLASSES, USES_OF_WRAPPERS, WRAPPERS};
use crate::support::{Sandbox, read};

#[test]
#[ignore = "needs OCaml"]
fn the_types_that_the_compiler_inferred_are_read_exactly() {
    let sandbox = Sandbox::new();
    let library = read("tests/cases/rows/library.ml");
    compile(&sandbox, "library.ml", &library, &[]);
    sandbox.write("library.ml", library);
    let audited = typecert(&sandbox, &["audit", "--strict", "library.ml", "lib/library.cmi"]).ok();
    assert!(audited.ends_with("21 claim(s): 21 exact\n"), "{audited}");
    judge(
        &sandbox,
        &[
            (true, &read("tests/cases/rows/client.ml")),
            (false, "let x = Library.both (`A 1)"),
            (false, "let x = Library.bare `A"),
            (false, "let x : [ `B ] = Library.bounded `B"),
            (false, "let x : [ `A | `B ] = Library.same `C"),
            (false, "let x = Library.length (`Cons (1, `Other))"),
            (false, "let x : Library.Private.t = `C"),
            (false, "let x : int Library.Private.u = `A 1"),
            (false, "let f (o : Library.Private.o) : < m : int > = o"),
            (false, "let f (p : Library.poly) = p#widen 1"),
            (false, "let x : bool Library.term = Library.Int 1"),
            (false, "let x : bool Library.key = Library.Count"),
            (false, "let f (Library.Wrapped (x, _)) = x"),
            (false, "type t = int Library.element"),
            (false, "type t = (int, bool) Library.equal"),
            (false, "type t = [ `B ] Library.tagged"),
            (false, "type t = < n : int > Library.Private.abstract"),
            (false, "let f (s : int Library.source) = s#reset"),
            (false, "class type c = object inherit Library.shape end"),
        ],
    );
}

#[test]
#[ignore = "needs OCaml"]
fn classes_are_the_same_compiled_and_written() {
    let sandbox = Sandbox::new();
    compile(&sandbox, "gui.mli", CLASSES, &[]);
    judge(&sandbox, USES_OF_CLASSES);
    compile(&sandbox, "wrap.mli", WRAPPERS, &[]);
    judge(&sandbox, USES_OF_WRAPPERS);
    let both_ways = format!(
        "module type Written = sig {CLASSES} end
         module Forth : Written = Gui
         module Back (X : Written) : module type of Gui = X"
    );
    judge(&sandbox, &[(true, &format!("open struct {both_ways} end"))]);
}

#[test]
#[ignore = "needs OCaml"]
fn a_cyclic_type_needs_rectypes_to_be_used() {
    let sandbox = Sandbox::new();
    compile(&sandbox, "a.mli", "val cyclic : ('a -> int) as 'a", &["-rectypes"]);
    sandbox.write("client.ml", "let n = A.cyclic A.cyclic");
    let check = ["check", "client.ml", "-I", "lib", "--rectypes"];
    assert_eq!(typecert(&sandbox, &check).ok(), "val n : int\n");
    let run = typecert(&sandbox, &check[..4]);
    assert!(run.code == 2 && run.err.contains("contain itself"), "{run:?}");
}

#[test]
#[ignore = "needs OCaml, yojson, re and menhirLib"]
fn installed_libraries_with_rows_and_gadts_can_be_used() {
    let sandbox = Sandbox::new();
    for (library, program, signature) in [
        (
            "yojson",
            "let n = match Yojson.Safe.from_string \"1\" with `List [`Int n] -> n | _ -> 0",
            "val n : int\n",
        ),
        (
            "re",
            "let first r = match Re.split_full r \"\" with `Text s :: _ -> s | _ -> \"\"",
            "val first : Re.re -> string\n",
        ),
        (
            "base",
            "let cast (type a) (Base.Type_equal.T : (a, int) Base.Type_equal.t) (x : a) = x + 1",
            "-> 'a -> int\n",
        ),
        (
            "menhirLib",
            "module F (I : MenhirLib.IncrementalEngine.EVERYTHING) = struct
               let is_terminal (I.X symbol) = match symbol with I.T _ -> true | I.N _ -> false
             end",
            "val is_terminal : I.xsymbol -> bool",
        ),
    ] {
        let folder = standard_library().join(library);
        assert!(folder.is_dir(), "this test needs the library {library}");
        let printed = client(&sandbox, folder.to_str().unwrap(), program).ok();
        assert!(printed.contains(signature), "{printed}");
    }
}
