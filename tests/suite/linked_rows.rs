//! Certificates that have rows, GADTs and constraints are stored, tied and linked.

use crate::linking::{certify, project, remaining, together};
use crate::support::{Sandbox, check, elaborated, proof, read, verified};
use typecert::{Class, Format};

#[test]
fn both_formats_keep_a_certificate_whole() {
    let library = read("tests/cases/rows/library.ml");
    let proof = proof(&library);
    let stored = verified(&proof.to_bytes(Format::Binary));
    assert!(stored == verified(&proof.to_bytes(Format::Text)));
    assert!(stored.program.declarations == elaborated(&library).program.declarations);
}

#[test]
fn all_that_a_client_assumes_is_discharged() {
    let library = read("tests/cases/rows/library.ml");
    let client = read("tests/cases/rows/client.ml");
    let sandbox = project(&[("library.ml", &library), ("client.ml", &client)]);
    assert_eq!(together(&sandbox, "remaining"), "");
    let report = sandbox.typecert(&["verify", "out", "--source", "src"]).ok();
    assert!(report.contains("certified: 2 file(s)"), "{report}");
}

#[test]
fn a_value_is_discharged_only_at_its_own_row() {
    // The two files meet the names in opposite orders.
    let user = "let y = `C, `B, `A let z o = o#n, o#m let x = A.x";
    for (definition, ty, expected) in [
        ("`A", "[ `A | `B | `C ]", ""),
        ("`A", "[ `B | `C ]", "A.x"),
        ("function `A -> 1 | `B -> 2", "[< `A | `B ] -> int", ""),
        ("function `A -> 1 | `B -> 2", "[< `A | `C ] -> int", "A.x"),
        ("fun o -> o#m + o#n", "< m : int; n : int; .. > -> int", ""),
        ("fun o -> o#m + o#n", "< m : int; .. > -> int", "A.x"),
        ("`A [`B]", "[ `A of 'a list | `B ] as 'a", ""),
        ("`A [`C]", "[ `A of 'a list | `B ] as 'a", "A.x"),
    ] {
        let found = remaining(&format!("let x = {definition}"), &format!("val x : {ty}"), user);
        assert_eq!(found, expected, "{definition} : {ty}");
    }
}

#[test]
fn a_recursive_type_may_pass_through_a_type_of_the_provider() {
    let interface = "type 'a t val x : [ `A of 'a t | `B ] as 'a val y : int";
    let implementation = "type 'a t = T of 'a let x = `A (T `B) let y = 1";
    let user = "let z = A.x, A.y";
    assert_eq!(remaining(implementation, interface, user), "");
    let other = "type 'a t = T type 'a u = U of 'a let x = `A (U `B) let y = 1";
    assert_eq!(remaining(other, interface, user), "A.x");
    assert_eq!(remaining("let x = `A [] let y = 1", interface, user), "A.t A.x");
}

/// A declaration of `t`, one that is not the same, and arguments at which both can be used.
const DIFFERENT: [(&str, &str, &str); 6] = [
    ("type _ t = K : int t", "type _ t = K : bool t", "int"),
    ("type 'a t = K : int t", "type 'a t = K", "int"),
    ("type 'a t = K of 'b constraint 'a = 'b list", "type 'a t = K of 'a", "int list"),
    ("type t = private [> `A ]", "type t = private [> `A | `B ]", ""),
    ("type t = private [ `A ]", "type t = [ `A ]", ""),
    ("type 'a t", "type !'a t", "int"),
];

#[test]
fn a_type_is_discharged_only_as_it_is_defined() {
    for (defined, assumed, arguments) in DIFFERENT {
        let user = format!("type u = {arguments} A.t");
        assert_eq!(remaining(defined, defined, &user), "", "{defined}");
        assert_eq!(remaining(defined, assumed, &user), "A.t", "{assumed}");
    }
}

#[test]
fn two_views_of_a_third_file_must_agree() {
    for (one, other, arguments) in DIFFERENT {
        for (seen_by_user, is_discharged) in [(one, true), (other, false)] {
            let sandbox = Sandbox::new();
            sandbox.write("one/s.mli", one).write("two/s.mli", seen_by_user);
            sandbox.write("two/a.mli", format!("val x : {arguments} S.t list"));
            certify(&sandbox, "a", "one", &format!("let x : {arguments} S.t list = []"));
            certify(&sandbox, "b", "two", "let y = A.x");
            assert_eq!(together(&sandbox, "discharged") == "A.x", is_discharged, "{seen_by_user}");
        }
    }
}

#[test]
fn two_recursive_types_of_one_shape_need_no_flag() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.ml",
        "type t = [ `T of ([ `A of 'a * 'b * t ] as 'a) * (int as 'b) ]
        let f (x : [ `A of 'a * 'b * t ] as 'a) = x",
    );
    sandbox.typecert(&["check", "a.ml", "-o", "a.cert"]).ok();
    sandbox.typecert(&["verify", "a.cert", "--source", "a.ml"]).ok();
}

#[test]
fn a_private_row_keeps_its_mark_of_injectivity() {
    let implementation = "type 'a t = < m : int; n : 'a >";
    let private = |mark| {
        format!("module M : sig type {mark}'a t = private < m : int; .. > end = struct {implementation} end
        module N : sig type !'a t end = M")
    };
    proof(&private("!"));
    assert_eq!(check(&private("")).unwrap_err().class(), Class::No);
}

#[test]
fn the_type_of_a_file_has_new_types_within_recursive_ones() {
    let sandbox = Sandbox::new();
    sandbox.write("a.mli", "type t val x : ([< `A of t | `B of 'a ] as 'a) -> int");
    for (definition, code) in [("A.t", 0), ("int", 1)] {
        let body = format!("type t = {definition} let x = A.x");
        sandbox.write("b.ml", format!("module M : module type of A = struct {body} end"));
        assert_eq!(sandbox.typecert(&["check", "b.ml", "-I", "."]).code, code, "{definition}");
    }
}
