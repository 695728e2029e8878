//! Linking asks the kernel's matching, and knows a module by its identity.

use crate::support::{Sandbox, read};

/// The names in one list of `together`, for the certificates under `out`, each once. Those of the
/// standard library are left out.
pub fn together(sandbox: &Sandbox, list: &str) -> String {
    let run = sandbox.typecert(&["verify", "out", "--json"]);
    assert_eq!(run.code, 0, "{run:?}");
    let report = run.json();
    let mut names = Vec::new();
    for assumed in report["together"][list].as_array().unwrap() {
        names.push(assumed["name"].as_str().unwrap());
    }
    names.retain(|name| !name.starts_with("Stdlib.") && *name != "ref");
    names.sort_unstable();
    names.dedup();
    names.join(" ")
}

/// A project with its certificates. `check` does not compare a file with its interface.
pub fn project(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, text) in files {
        sandbox.write(&format!("src/{name}"), text);
    }
    sandbox.typecert(&["check", "src", "-o", "out"]).ok();
    sandbox
}

/// What remains of `b.ml`, which uses `a.ml` through an interface.
pub fn remaining(implementation: &str, interface: &str, user: &str) -> String {
    let files = [("a.ml", implementation), ("a.mli", interface), ("b.ml", user)];
    together(&project(&files), "remaining")
}

/// Saves a certificate under `out`, of a program that sees the interfaces of one folder.
pub fn certify(sandbox: &Sandbox, name: &str, interfaces: &str, program: &str) {
    let source = format!("out/{name}.ml");
    sandbox.write(&source, program);
    let certificate = format!("out/{name}.cert");
    sandbox.typecert(&["check", "-I", interfaces, &source, "-o", &certificate]).ok();
}

#[test]
fn a_functor_is_discharged_as_a_whole() {
    let interface = "module Make (X : sig type t val x : t end) : sig type u val y : u end";
    let user = "module M = A.Make (struct type t = int let x = 1 end) let y = M.y";
    let all = "A.Make A.Make.X.t A.Make.X.x A.Make.u A.Make.y";
    for (parameter, body, expected) in [
        ("type t val x : t", "type u = U of X.t let y = U X.x", ""),
        ("", "type u = int let y = 1 let more = 2", ""),
        ("type t val x : t", "type u = int let y = X.x", all),
        ("type t val x : t val more : t", "type u = X.t let y = X.more", all),
        ("type t = int val x : t", "type u = int let y = X.x", all),
    ] {
        let functor = format!("module Make (X : sig {parameter} end) = struct {body} end");
        assert_eq!(remaining(&functor, interface, user), expected, "{functor}");
    }
}

#[test]
fn a_generative_functor_is_no_applicative_one() {
    let user = "module M = A.Make (struct end)";
    let interface = "module Make (X : sig end) : sig end";
    assert_eq!(remaining("module Make (X : sig end) = struct end", interface, user), "");
    assert_eq!(remaining("module Make () = struct end", interface, user), "A.Make");
}

#[test]
fn three_files_share_the_types_of_one_application() {
    let sandbox = project(&[
        (
            "a.ml",
            "module type Key = sig type t end
             module Make (K : Key) = struct type t = T of K.t list let none = T [] let size (T _) = 0 end",
        ),
        ("b.ml", "module K = struct type t = int end module M = A.Make (K) let none = M.none"),
        ("b.mli", "module K : A.Key val none : A.Make(K).t"),
        ("c.ml", "module M = A.Make (B.K) let size = M.size B.none"),
    ]);
    assert_eq!(together(&sandbox, "remaining"), "");
    assert!(together(&sandbox, "discharged").contains("A.Make(B.K).t"));
}

#[test]
fn a_functor_that_is_only_named_in_a_type_is_discharged() {
    let key = "module type Key = sig type t val x : t end";
    let interface =
        format!("{key} module K : Key module Make (X : Key) : sig type t = T of X.t end");
    for (definition, expected) in
        [("T of X.t", ""), ("T of int", "A.Make(A.K).t A.Make.X.t A.Make.t")]
    {
        let provider = format!(
            "{key} module K = struct type t = int let x = 1 end
             module Make (X : Key) = struct type t = {definition} end"
        );
        let user = ("c.ml", "let f = B.f");
        let between = ("b.mli", "val f : A.Make(A.K).t -> int");
        let files = [("a.ml", &*provider), ("a.mli", &*interface), between, user];
        assert_eq!(together(&project(&files), "remaining").replace("B.f", "").trim(), expected);
    }
}

#[test]
fn a_module_type_that_is_matched_must_be_equivalent() {
    let interface = "module type S = sig val x : int val y : int end val f : (module S) -> int";
    let user = "let _ = A.f (module struct let x = 1 let y = 2 end)";
    for (members, expected) in [
        ("val x : int val y : int", ""),
        ("val x : int", "A.S.x A.S.y"),
        ("val x : int val y : int val z : int", "A.S.x A.S.y"),
        ("val y : int val x : int", "A.S.x A.S.y"),
    ] {
        let provider = format!("module type S = sig {members} end let f (module M : S) = M.x");
        assert_eq!(remaining(&provider, interface, user), expected, "{members}");
    }
}

#[test]
fn a_module_type_that_is_only_read_needs_the_members_that_are_used() {
    let interface = "module type S = sig val x : int val y : int end val p : (module S)";
    let user = "let x = let module M = (val A.p) in M.x";
    for (ty, value, expected) in [("int", "1", ""), ("bool", "true", "A.S.x")] {
        let provider = format!(
            "module type S = sig val x : {ty} val y : int end
             let p = (module struct let x = {value} let y = 2 end : S)"
        );
        assert_eq!(remaining(&provider, interface, user), expected, "{ty}");
    }
}

#[test]
fn a_false_module_type_with_no_line_in_the_report_spoils_the_rest() {
    let interface = "module type S = sig end val f : (module S) -> int";
    let user = "let _ = A.f (module struct end)";
    assert_eq!(remaining("module type S = sig end let f (module M : S) = 1", interface, user), "");
    let provider = "module type S = sig val x : int end let f (module M : S) = M.x";
    assert_eq!(remaining(provider, interface, user), "A.f");
}

#[test]
fn a_member_that_nobody_checks_is_not_discharged() {
    // `a.ml` lacks `y`. Only `b.ml` assumes `Make`, and only `c.ml` assumes `y`.
    let sandbox = project(&[
        ("s.ml", "module type S = sig val x : int val y : int end"),
        ("a.ml", "module Make (X : sig end) = struct let x = 1 end"),
        ("a.mli", "module Make (X : sig end) : S.S"),
        ("b.ml", "module M = A.Make (struct end)"),
        ("b.mli", "module M : S.S"),
        ("c.ml", "module N : sig val y : int end = B.M"),
    ]);
    assert_ne!(together(&sandbox, "remaining"), "");
}

#[test]
fn an_alias_is_discharged_only_by_that_very_module() {
    for (definition, expected) in [("Z", ""), ("struct include Z end", "A.M")] {
        let sandbox = project(&[
            ("z.ml", "let z = 1"),
            ("a.ml", &format!("module M = {definition}")),
            ("a.mli", "module M = Z"),
            ("b.ml", "module N = A.M"),
        ]);
        assert_eq!(together(&sandbox, "remaining"), expected, "{definition}");
    }
}

#[test]
fn an_included_signature_links_member_by_member() {
    let sandbox = project(&[
        ("s.ml", "module type Equal = sig type t val equal : t -> t -> bool end"),
        ("a.ml", "type t = int let equal (x : t) y = x = y let zero = 0"),
        ("a.mli", "type t include S.Equal with type t := t val zero : t"),
        ("b.ml", "let _ = A.equal A.zero A.zero module M : S.Equal = A"),
    ]);
    assert_eq!(together(&sandbox, "remaining"), "");
}

#[test]
fn a_constructor_extends_the_type_that_is_assumed() {
    let interface = "type t = .. type u = .. type t += C of int";
    let user = "let c = A.C 1";
    assert_eq!(remaining(interface, interface, user), "");
    assert_eq!(remaining("type t = .. type u = .. type u += C of int", interface, user), "A.C");
    assert_eq!(remaining("type t = .. exception C of int", interface, user), "A.C");
}

#[test]
fn an_external_that_is_included_has_the_same_primitive() {
    let external =
        |symbol: &str| format!(r#"external f : float -> float = "f" "{symbol}" [@@unboxed]"#);
    let user = "module M : module type of A = A";
    assert_eq!(remaining(&external("g"), &external("g"), user), "f");
    assert_eq!(remaining(&external("h"), &external("g"), user), "A.f f");
    let older = r#"external f : float -> float = "f" "g" "float""#;
    assert_eq!(remaining(older, &format!("{} [@@noalloc]", external("g")), user), "f");
}

#[test]
fn a_shadowed_type_is_not_the_one_that_shadows_it() {
    let first = "module Old = struct type t = Old let x = Old end include Old";
    let interface = "type t val x : t";
    assert_eq!(remaining(first, interface, "let x = A.x"), "");
    assert_eq!(remaining(&format!("{first} type t = New"), interface, "let x = A.x"), "A.x");
}

#[test]
fn a_standard_module_is_not_a_file_of_its_name() {
    let sandbox = Sandbox::new();
    sandbox.write("none/empty.mli", "");
    certify(&sandbox, "list", "none", "let length _ = 0");
    certify(&sandbox, "stdlib", "none", "let succ n = n + 2");
    certify(&sandbox, "user", "none", "let n = succ (List.length [])");
    assert_eq!(together(&sandbox, "discharged"), "");
    assert!(sandbox.typecert(&["verify", "out"]).ok().contains("discharged: none"));
}

#[test]
fn a_standard_type_is_not_that_of_a_file_of_its_name() {
    for (written, expected) in [("Stdlib.Buffer.t", "A.b"), ("Buffer.t", "")] {
        let sandbox = project(&[
            ("buffer.ml", "type t = B let b = B"),
            ("a.ml", "let b = Buffer.b"),
            ("a.mli", &format!("val b : {written}")),
            ("b.ml", "let b = A.b"),
        ]);
        let remaining = together(&sandbox, "remaining");
        assert_eq!(remaining.replace(" Buffer.t", ""), expected, "{written}");
    }
}

#[test]
fn module_types_of_one_name_that_differ_are_not_merged() {
    for (seen_by_user, is_discharged) in [("val x : int", true), ("val x : bool", false)] {
        let sandbox = Sandbox::new();
        sandbox.write("one/s.mli", "module type S = sig val x : int end");
        sandbox.write("two/s.mli", format!("module type S = sig {seen_by_user} end"));
        sandbox.write("two/a.mli", "val p : (module S.S)");
        certify(&sandbox, "a", "one", "let p = (module struct let x = 1 end : S.S)");
        certify(&sandbox, "b", "two", "let x = let module M = (val A.p) in M.x");
        assert_eq!(together(&sandbox, "discharged") == "A.p", is_discharged, "{seen_by_user}");
    }
}

#[test]
fn two_users_cannot_give_a_weak_variable_two_types() {
    for provider in ["let r = ref []", "let r = ref [] module M = struct end"] {
        let sandbox = Sandbox::new();
        sandbox.write("one/a.mli", "val r : int list ref");
        sandbox.write("two/a.mli", "val r : bool list ref");
        certify(&sandbox, "a", "one", provider);
        certify(&sandbox, "b", "one", "let r = A.r");
        certify(&sandbox, "c", "two", "let r = A.r");
        assert_eq!(together(&sandbox, "discharged"), "", "{provider}");

        sandbox.typecert(&["audit", "out/a.ml", "one/a.mli", "-o", "out/a.cert"]).ok();
        let report = sandbox.typecert(&["verify", "out", "--json"]).json();
        let discharged = report["together"]["discharged"].as_array().unwrap();
        let texts: Vec<_> = discharged.iter().map(|assumed| &assumed["text"]).collect();
        assert_eq!(texts, ["val A.r : int list ref"], "{provider}");
    }
}

#[test]
fn modules_that_assume_each_other_prove_nothing() {
    let sandbox = project(&[
        ("a.ml", "module M : sig val x : 'a end = B.M"),
        ("b.ml", "module M : sig val x : 'a end = A.M"),
        ("a.mli", "module M : sig val x : 'a end"),
        ("b.mli", "module M : sig val x : 'a end"),
    ]);
    assert_eq!(together(&sandbox, "discharged"), "");
    assert_eq!(together(&sandbox, "remaining"), "A.M.x B.M.x");
}

#[test]
fn version_1_links_alone_and_with_version_2() {
    for old in [&["shape", "drawing", "own"][..], &["shape"], &["drawing"], &["own"], &[]] {
        let sandbox = Sandbox::new();
        sandbox.write("lib/shape.mli", read("tests/cases/linking/shape.mli"));
        for name in ["shape", "drawing", "own"] {
            let case = |extension| read(&format!("tests/cases/linking/{name}.{extension}"));
            if old.contains(&name) {
                assert!(case("sexp").contains("(typecert 1 "));
                sandbox.write(&format!("out/{name}.sexp"), case("sexp"));
            } else {
                certify(&sandbox, name, "lib", &case("ml"));
            }
        }
        let remaining = together(&sandbox, "remaining");
        assert_eq!(remaining, "Drawing.fail Shape.area Shape.seen Shape.size", "{old:?}");
    }
}
