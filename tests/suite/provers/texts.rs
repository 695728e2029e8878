//! What exports say, which needs no prover.

use super::Prover::{self, Agda, Coq, Lean};
use crate::support::{Sandbox, proof};
use typecert::{Class, Theory, instance, iso};

fn exported(left: &str, right: &str, prover: Prover) -> String {
    iso(left, right, Theory::Ml).unwrap().export(prover.language(), "Witness").unwrap()
}

/// The parameters and the types of Lean's `forward`, on one line.
fn heading(export: &str) -> String {
    let (_, rest) = export.split_once("def forward ").unwrap();
    let (heading, _) = rest.split_once(" :=").unwrap();
    heading.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn statement(left: &str, right: &str) -> String {
    heading(&exported(left, right, Lean))
}

#[test]
fn where_one_instance_serves_variables_are_implicit_parameters() {
    assert_eq!(
        statement("'a * 'b -> 'c", "'b -> 'a -> 'c"),
        "{a b c : Type} (f : a × b → c) : b → a → c"
    );
    assert_eq!(
        statement("('a -> 'b) * ('b -> int)", "('y -> int) * ('x -> 'y)"),
        "{a b int : Type} (p : (a → b) × (b → int)) : (b → int) × (a → b)"
    );
}

#[test]
fn a_split_quantifies_each_coordinate_and_only_the_variables_that_are_split() {
    assert_eq!(
        statement("('a -> 'a) * ('a -> 'a)", "('a -> 'a) * ('b -> 'b)"),
        "(p : (∀ a : Type, a → a) × (∀ a : Type, a → a)) : (∀ a : Type, a → a) × (∀ b : Type, b → b)"
    );
    assert_eq!(
        statement("'c -> ('a -> 'c) * 'a list * int", "('c -> 'x -> 'c) * ('c -> 'y list * int)"),
        "{c int : Type} (f : c → (∀ a : Type, a → c) × (∀ a : Type, List a) × int) : \
         (∀ x : Type, c → x → c) × (c → (∀ y : Type, List y) × int)"
    );
}

#[test]
fn a_variable_within_a_trivial_type_is_never_split() {
    assert_eq!(
        statement("('a -> unit) list * ('a -> 'a)", "unit list * ('b -> 'b)"),
        "{a : Type} (p : List (a → Unit) × (a → a)) : List Unit × (a → a)"
    );
}

#[test]
fn an_instance_keeps_the_quantifiers_of_the_general_type() {
    let proof = instance("'a -> 'b -> 'a", "'c -> int * 'c -> 'c").unwrap();
    let text = proof.export(Lean.language(), "Instance").unwrap();
    assert_eq!(heading(&text), "{c int : Type} (f : ∀ a b : Type, a → b → a) : c → int × c → c");
    assert!(text.contains(":=\n  f c (int × c)\n"), "{text}");
}

#[test]
fn extensionality_is_assumed_only_by_the_theorems_that_use_it() {
    let assumes = |left, right, prover: Prover| {
        let text = exported(left, right, prover);
        let (_, theorems) =
            text.split_once(prover.pick("backward_forward", "backward-forward", "")).unwrap();
        let (first, second) =
            theorems.split_once(prover.pick("forward_backward", "forward-backward", "")).unwrap();
        [first, second].map(|theorem| theorem.contains("Extensionality"))
    };
    assert_eq!(assumes("('a -> 'a) * ('a -> 'a)", "('a -> 'a) * ('b -> 'b)", Coq), [false, false]);
    assert_eq!(assumes("a -> b -> c", "b -> a -> c", Coq), [false, false]);
    assert_eq!(assumes("(a * b) list", "(b * a) list", Coq), [false, false]);
    assert_eq!(assumes("unit -> a", "a", Coq), [true, false]);
    assert_eq!(assumes("a", "unit -> a", Coq), [false, true]);
    assert_eq!(assumes("unit -> a", "a", Agda), [false, false]);
    assert_eq!(assumes("c -> (a * b) list", "c -> (b * a) list", Agda), [true, true]);
}

#[test]
fn a_file_has_only_the_helpers_that_it_uses() {
    for prover in [Coq, Agda, Lean] {
        let plain = exported("a -> b -> c", "b -> a -> c", prover);
        for word in ["Local", "private", "Require", "Sigma"] {
            assert!(!plain.contains(word), "{plain}");
        }
        let mapped = exported("(a * b) list", "(b * a) list", prover);
        assert!(
            mapped.contains("inverse")
                && !mapped.contains(prover.pick("option", "Maybe", "Option")),
            "{mapped}"
        );
    }
}

#[test]
fn the_module_is_named_after_the_file() {
    let sandbox = Sandbox::new();
    sandbox.typecert(&["iso", "a * b", "b * a", "-o", "swap.cert"]).ok();
    let export =
        |target, file| sandbox.typecert(&["export", "swap.cert", "--to", target, "-o", file]);
    for (file, namespace) in
        [("Swap.lean", "Swap"), ("my-swap.lean", "«my-swap»"), ("Type.lean", "«Type»")]
    {
        export("lean", file).ok();
        let text = String::from_utf8(sandbox.read(file)).unwrap();
        assert!(text.contains(&format!("\nnamespace {namespace}\n")), "{text}");
    }
    assert!(export("lean", "-").ok().contains("\nnamespace Isomorphism\n"));
    for (target, file) in [
        ("lean", "a».lean"),
        ("agda", "my swap.agda"),
        ("agda", "swap_2.agda"),
        ("agda", "data.agda"),
    ] {
        let run = export(target, file);
        assert_eq!(run.code, 2, "{file}");
        assert!(
            run.err.contains("the file needs another") && !sandbox.path(file).exists(),
            "{}",
            run.err
        );
    }
}

#[test]
fn other_certificates_are_declined_by_name() {
    let error = proof("let one = 1").export(Lean.language(), "One").unwrap_err();
    assert_eq!(error.class(), Class::Declined);
    assert_eq!(error.notes(), ["Lean is for isomorphisms and instances"]);
}

#[test]
fn a_long_function_is_exported_on_a_small_stack() {
    let atoms: Vec<String> = (0..1500).map(|number| format!("t{number}")).collect();
    let curried = atoms.join(" -> ") + " -> r";
    let tupled = atoms.join(" * ") + " -> r";
    let export = move || [Coq, Agda, Lean].map(|prover| exported(&curried, &tupled, prover));
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(export).unwrap();
    for text in thread.join().unwrap() {
        assert!(text.contains("t1499"));
    }
}
