//! Qualified names from `.mli` files.

use crate::support::{Sandbox, lines, options, proof};
use typecert::{Class, Result, Source};

const SHAPES: &str = "
type t
type 'a tree = Leaf | Node of 'a tree * 'a
type tag = [ `A | `B ]
type _ witness = Int : int witness
class c : object (< m : int; .. >) end
val unit : t
val tagged : tag
val witness : int witness
module type S = sig type t type key val zero : t val key : key end
module A : S with type key = int
module B : S
module C = A
include sig val extra : A.t end
module F (X : S) : S
";

fn with_shapes(program: &str) -> Result<String> {
    let sandbox = Sandbox::new();
    sandbox
        .write("shapes.mli", SHAPES)
        .write("broken.mli", "val x :")
        .write("bare.ml", "")
        .write("loop.mli", "include module type of Loop");
    typecert::check(&Source::new("test.ml", program), &options().include(sandbox.path("")))
        .map(|proof| lines(&proof))
}

#[test]
fn names_are_followed_through_modules() {
    assert_eq!(
        with_shapes("let x = Shapes.Node (Leaf, Shapes.unit)").unwrap(),
        "val x : Shapes.t Shapes.tree"
    );
    assert_eq!(
        with_shapes("open Shapes let x = [A.zero; C.zero; extra], A.key + 1").unwrap(),
        "val x : Shapes.A.t list * int"
    );
    assert_eq!(with_shapes("let x = Shapes.witness").unwrap(), "val x : int Shapes.witness");
}

#[test]
fn only_what_is_used_can_fail() {
    for (program, class, message) in [
        ("let x = Shapes.[A.zero; B.zero]", Class::No, "`Shapes.B.t`, but `Shapes.A.t`"),
        ("let x = Shapes.F.zero", Class::No, "is a functor"),
        ("let f (x : Shapes.c) = x", Class::Declined, "this form of class"),
        ("let x = Bare.x", Class::Declined, "without an interface"),
        ("let x = Loop.x", Class::Declined, "lead to one another"),
        ("let x = Broken.x", Class::Input, "syntax error"),
    ] {
        let error = with_shapes(program).expect_err(program);
        assert!(error.class() == class && error.message().contains(message), "{program}\n{error}");
    }
}

#[test]
fn every_outside_value_and_type_is_an_assumption() {
    let assumed = proof("external e : int -> int = \"e\" let x = ref (e 1)").assumptions().unwrap();
    let texts: Vec<&str> = assumed.iter().map(|entry| entry.text.as_str()).collect();
    assert_eq!(
        texts,
        [
            "type 'a ref = { mutable contents : 'a; }",
            "val e : int -> int",
            "val Stdlib.ref : 'a -> 'a ref"
        ]
    );
}
