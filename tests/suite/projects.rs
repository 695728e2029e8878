//! Folders of files, and certificates that discharge one another's assumptions.

use crate::forgeries::Forge;
use crate::support::Sandbox;
use typecert::Format;
use typecert_kernel::Head;

fn shop() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("p/app.ml", "let total = Cart.(total (add (Util.Price.of_int 2) empty))")
        .write("p/cart.ml", "type t = Util.Price.t list exception Full of {size : int} let empty = [] let add x xs = x :: xs let total = List.length")
        .write("p/cart.mli", "type t exception Full of {size : int} val empty : t val add : Util.Price.t -> t -> t val total : t -> int")
        .write("p/lib/util.ml", "module Price = struct type t = Cents of int let of_int n = Cents n end")
        .write("p/_build/junk.ml", "(");
    sandbox
}

fn together(sandbox: &Sandbox, list: &str) -> Vec<String> {
    let all = sandbox.typecert(&["verify", "out", "--json"]).json()["together"][list].clone();
    all.as_array()
        .unwrap()
        .iter()
        .map(|assumed| assumed["name"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn files_are_checked_in_order_and_their_certificates_link() {
    let sandbox = shop();
    let checked = sandbox.typecert(&["check", "p", "-o", "out"]).ok();
    let linked = sandbox.typecert(&["verify", "out"]).ok();
    insta::assert_snapshot!(
        checked
            + &sandbox.typecert(&["audit", "p"]).ok()
            + &linked[linked.find("together:").unwrap()..]
    );
}

#[test]
fn one_bad_file_hides_no_other() {
    let sandbox = shop();
    sandbox
        .write("p/bad.ml", "let x = 1 + true")
        .write("p/after.ml", "let y = Bad.x")
        .write("p/odd.ml", "let x = object end")
        .write("p/ping.ml", "let x = Pong.x")
        .write("p/pong.ml", "let x = Ping.x");
    sandbox.write(
        "p/cart.mli",
        "type t val empty : t val add : Util.Price.t -> t -> t val total : t -> int val none : t",
    );
    let run = sandbox.typecert(&["audit", "p", "--json"]);
    let names = |verdict: &str| {
        run.json()["summary"][verdict]
            .as_array()
            .unwrap()
            .iter()
            .map(|file| file.as_str().unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        [names("accepted"), names("rejected"), names("declined")],
        ["p/lib/util.ml p/app.ml", "p/bad.ml p/after.ml p/cart.ml p/pong.ml p/ping.ml", "p/odd.ml"]
    );
    assert!(
        run.code == 3 && run.err.contains("circle") && run.err.contains("needs p/bad.ml"),
        "{run:?}"
    );
}

#[test]
fn what_a_file_does_not_prove_remains() {
    for (implementation, interface, user, remaining) in [
        ("let f x = x", "val f : int -> int", "let _ = A.f", ""),
        ("let f x = x + 1", "val f : 'a -> 'a", "let _ = A.f", "A.f"),
        ("let f ~a = a", "val f : b:int -> int", "let _ = A.f", "A.f"),
        ("let r = ref []", "val r : 'a list ref", "let _ = A.r", "A.r"),
        ("type t = bool", "type t = int", "type u = A.t", "A.t"),
        ("type t = X | Y", "type t = Y | X", "let _ = A.X", "A.t"),
        ("type 'a t = 'a -> unit", "type +'a t", "type u = int A.t", "A.t"),
        ("exception E of int", "exception E of bool", "let _ = A.E true", "A.E"),
        ("let f _ = ()", "external f : exn -> unit = \"%raise\"", "let _ = A.f", "A.f"),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .write("p/a.ml", implementation)
            .write("p/a.mli", interface)
            .write("p/b.ml", user)
            .typecert(&["check", "p", "-o", "out"])
            .ok();
        let unproved: Vec<String> = together(&sandbox, "remaining")
            .into_iter()
            .filter(|name| name.starts_with("A."))
            .collect();
        assert_eq!(unproved.join(" "), remaining, "{interface}");
    }
}

#[test]
fn files_that_assume_each_other_prove_nothing() {
    let sandbox = Sandbox::new();
    sandbox
        .write("p/a.ml", "let x = B.x")
        .write("p/b.ml", "let x = A.x")
        .write("p/a.mli", "val x : 'a")
        .write("p/b.mli", "val x : 'a");
    sandbox.typecert(&["audit", "p", "-o", "out"]).ok();
    assert_eq!(
        (together(&sandbox, "discharged").len(), together(&sandbox, "remaining")),
        (0, vec!["B.x".into(), "A.x".into()])
    );
}

#[test]
fn modules_of_one_name_in_two_folders_have_different_types() {
    let sandbox = Sandbox::new();
    sandbox
        .write("i/cell.mli", "type t val v : t val show : t -> string")
        .write("i/x.mli", "val v : Cell.t")
        .write("out/a/cell.ml", "type t = int let v = 1")
        .write("out/a/x.ml", "let v = Cell.v")
        .write("out/b/cell.ml", "type t = string let show (x : t) = x")
        .write("out/b/user.ml", "let bad = Cell.show X.v");
    for file in ["a/cell", "a/x", "b/cell", "b/user"] {
        let source = format!("out/{file}.ml");
        let certificate = format!("out/{file}.cert");
        sandbox.typecert(&["check", "-I", "i", &source, "-o", &certificate]).ok();
    }
    assert_eq!(together(&sandbox, "remaining"), ["X.v"]);
}

#[test]
fn what_another_producer_may_assume_wrongly_remains() {
    let user = |declaration: &str, ty: u32| {
        format!(
            r#"(typecert 1 ocaml (type 3 con 14 ()) (type 4 con 10 (3)) (type 5 con 10 (1))
            (declaration 14 "M.t" () none {declaration} false true ())
            (assumption 0 "M.x" {ty} false) (assumption 1 "M.nil" 5 false) (claim 0 program none))"#
        )
    };
    let provider = Forge::new("type t = A let x = A let nil = []");
    let sandbox = Sandbox::new();
    sandbox.write("out/m.cert", provider.accepted().to_bytes(Format::Binary));
    sandbox.write("out/u.sexp", user(r#"exception (("t" false () ()))"#, 3));
    assert_eq!(together(&sandbox, "remaining"), ["M.t", "M.x"]);

    // The provider's `t` is a scheme, which cannot stand under `list`.
    let mut provider = Forge::new("type t = int let x = [] let nil = []");
    let bound = provider.ty(Head::Bound(0), &[]);
    provider.declaration(0).manifest = Some(provider.ty(Head::FORALL, &[bound]));

    sandbox.write("out/m.cert", provider.accepted().to_bytes(Format::Binary));
    sandbox.write("out/u.sexp", user("abstract ()", 4));
    assert_eq!(together(&sandbox, "remaining"), ["M.x"]);
}
