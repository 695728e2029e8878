//! Snapshot testing of derivations. Run it with `cargo test --example snapshot`; after a change,
//! `cargo insta review` shows which steps moved.

fn main() {
    print!("{}", typecert::snapshot("let twice f x = f (f x)"));
}

#[test]
fn an_annotation_keeps_its_name() {
    insta::assert_snapshot!(typecert::snapshot("let same (x : 'item) = x"), @r"
    system: ocaml
    claims:
      the program's 1 definition(s) are well typed
      val same : 'item -> 'item
    assumptions: none

    Define  same : 'a. 'a -> 'a
      Fresh  'item
      PatVariable  same : 'item -> 'item
      Fun  fun (x : 'item) -> x : 'item -> 'item
        PatAnnotate  (x : 'item) : 'item
          PatVariable  x : 'item
        Bind  x : 'item
        Variable  x : 'item
    ");
}

#[test]
fn a_refusal_is_a_snapshot_too() {
    insta::assert_snapshot!(typecert::snapshot("let wrong = succ true"), @r"
    error: this expression has type `bool`, but `int` is expected
     --> snapshot.ml:1:18
      |
    1 | let wrong = succ true
      |                  ^^^^
    ");
}
