//! What one file takes from another must mean what it meant there.

use crate::support::Sandbox;

/// The exit code of checking some files as a project.
fn project(files: &[(&str, &str)]) -> i32 {
    let sandbox = Sandbox::new();
    for (name, text) in files {
        sandbox.write(&format!("src/{name}"), text);
    }
    sandbox.typecert(&["check", "src"]).code
}

#[test]
fn a_gadt_in_a_parameter_is_not_taken_for_an_abstract_type() {
    let functor = |definition: &str| {
        format!("module F (X : sig type _ t {definition} end) : sig val f : 'a X.t -> 'a end")
    };
    let sandbox = Sandbox::new();
    sandbox.write("real/a.mli", functor("= I : int t")).write("fake/a.mli", functor(""));
    sandbox.write("b.ml", "module M = A.F (struct type _ t = unit end) let s : string = M.f ()");
    assert_eq!(sandbox.typecert(&["check", "b.ml", "-I", "real"]).code, 1);
    sandbox.typecert(&["check", "b.ml", "-I", "fake", "-o", "b.cert"]).ok();
    let run = sandbox.typecert(&["verify", "b.cert", "--source", "b.ml", "-I", "real"]);
    assert!(run.code == 1 && run.err.contains("is not declared so"), "{run:?}");
}

#[test]
fn nor_is_it_printed_as_one() {
    let library = "module G (Y : sig end) (X : sig type _ t = I : int t end) : sig end
                   module type S = sig type _ t = I : int t end";
    let sandbox = Sandbox::new();
    for program in ["module H = A.G (struct end)", "module type T = sig include A.S end"] {
        let run = sandbox
            .write("lib/a.mli", library)
            .write("b.ml", program)
            .typecert(&["check", "b.ml", "-I", "lib"]);
        assert!(run.code == 0 && run.out.contains("type _ t = I : int t"), "{run:?}");
    }
}

#[test]
fn a_printed_path_is_not_captured_by_a_file_of_the_project() {
    let files = |client| {
        [
            ("seq.ml", "type 'a t = string"),
            ("a.ml", "let s = Stdlib.List.to_seq [1]"),
            ("b.ml", client),
        ]
    };
    assert_eq!(project(&files("let g = A.s ^ \"\"")), 1);
    assert_eq!(project(&files("let g = List.of_seq A.s")), 0);
    let own = "type t = string let b = Stdlib.Buffer.create 1";
    assert_eq!(project(&[("buffer.ml", own), ("b.ml", "let g = Buffer.b ^ \"\"")]), 1);
}

#[test]
fn a_shadowed_type_of_an_interface_is_not_printed_under_its_name() {
    for interface in [
        "module type S = sig type t val z : t end include S with type t = int type t = string",
        "module type S = sig module M : sig type t = int end val z : M.t end include S
         module M : sig type t = string end",
    ] {
        let files = |client| [("z.mli", interface), ("a.ml", "let q = Z.z"), ("b.ml", client)];
        assert_eq!(project(&files("let g = A.q ^ \"\"")), 1, "{interface}");
        assert_eq!(project(&files("let g = A.q + 1")), 0, "{interface}");
    }
}

#[test]
fn an_alias_on_the_way_to_a_value_is_an_assumption() {
    let sandbox = Sandbox::new();
    sandbox.write("lib/a.mli", "module M : sig val x : int end module N = M");
    sandbox.write("a.ml", "module M = struct let x = 1 end module N = struct let x = \"\" end");
    sandbox.write("b.ml", "let z = A.N.x");
    sandbox.typecert(&["check", "a.ml", "-o", "a.cert"]).ok();
    sandbox.typecert(&["check", "b.ml", "-I", "lib", "-o", "b.cert"]).ok();
    let report = sandbox.typecert(&["verify", "a.cert", "b.cert"]).ok();
    assert!(report.ends_with("remaining:\n  module A.N = A.M\n"), "{report}");
}
