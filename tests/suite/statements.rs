//! Certificates that the kernel rightly accepts, but that do not say what a reader may think.

use crate::forgeries::Forge;
use crate::support::{lines, options, proof};
use typecert::{Class, Proof, Source};
use typecert_kernel::{Assumption, Claim, Declaration, Head, Kind, Name, Rule, builtin};

#[track_caller]
fn not_about(proof: &Proof, text: &str, problem: &str) {
    let error = proof.is_about(&Source::new("a.ml", text), &options()).unwrap_err();
    assert_eq!(
        (error.class(), error.message()),
        (Class::No, &*format!("the certificate is not about a.ml: {problem}"))
    );
}

#[test]
fn a_certificate_for_another_source() {
    let honest = proof("type t = A let x = 1 let y = A");
    honest
        .is_about(
            &Source::new("a.ml", "type t = | A (* same *) let x = (0x1)\nlet y = A"),
            &options(),
        )
        .unwrap();
    not_about(&honest, "type t = A let x = 2 let y = A", "it has another term here");
    not_about(
        &honest,
        "type t = A let x = 1 let y = A let z = 1 + true",
        "it has 2 definition(s), and the file has 3",
    );
    not_about(
        &honest,
        "type t = A | B let x = 1 let y = A",
        "its `t` is not declared so by the file or its interfaces",
    );
    not_about(&honest, "type t = A let x = 1 let y = A type u", "its signature has other entries");
    not_about(
        &proof("[@@@system \"ml\"] let x = 1"),
        "let x = 1",
        "it is in system `ml`, and the file is in `ocaml`",
    );
}

#[test]
fn an_assumption_stronger_than_the_interface() {
    let problem = |name| {
        format!("what it assumes of `Stdlib.{name}` is not what the file or its interfaces say")
    };
    let mut forge = Forge::new("let x = succ 1");
    forge.program.assumptions[0].raises = true;
    not_about(&forge.accepted(), "let x = succ 1", &problem("succ"));

    let mut forge = Forge::new("let x = succ 1");
    let any = forge.var(0);
    let int = forge.con(builtin::INT, &[]);
    forge.program.assumptions[0].ty = forge.ty(Head::ARROW, &[any, int]);
    forge.step(Rule::Assumed, 0).types = [int].into();
    not_about(&forge.accepted(), "let x = succ 1", &problem("succ"));

    let mut forge = Forge::new("let x = 1");
    let unused = Assumption {
        name: forge.name("Stdlib.magic"),
        ty: forge.var(0),
        raises: false,
        home: None,
    };
    forge.program.assumptions.push(unused);
    assert!(forge.accepted().report().unwrap().contains("val Stdlib.magic : 'a"));
    not_about(&forge.accepted(), "let x = 1", &problem("magic"));
}

#[test]
fn a_constructor_from_outside_its_scope() {
    let text = "type a = A let x = A type b = A";
    let mut forge = Forge::new(text);
    forge.program.members[0].types.end.0 += 1;
    not_about(&forge.accepted(), text, "it has another term here");
}

#[test]
fn different_things_never_print_alike() {
    let mut forge = Forge::new("type a = A type b = B let x = (A, B, 1)");
    let count = builtin::COUNT as usize;
    forge.program.declarations[count].name = Name(0);
    forge.program.declarations[count + 1].name = Name(0);
    assert!(lines(&forge.accepted()).ends_with("val x : int * int/2 * Stdlib.Int.t"));

    let mut forge = Forge::new("let x (a : 'one) (b : 'two) = ()");
    let value = forge.name("x");
    let quoted = forge.name("'one");
    forge.program.names[value.index()] = "x:int;;val".into();
    let Claim::Value { names, .. } = &mut forge.claims[1] else { panic!() };
    *names = vec![quoted, quoted];
    assert_eq!(lines(&forge.accepted()), "val \"x:int;;val\" : 'one -> 'a -> unit");
}

#[test]
fn a_type_is_defined_before_the_report_names_it() {
    let disguised = |text: &str, change: fn(&mut Forge)| {
        let mut forge = Forge::new(text);
        forge.declaration(0).name = forge.name("int");
        change(&mut forge);
        forge.accepted().report().unwrap()
    };
    let value = "type t = bool let x : t = true";
    let external = "type t = bool external x : unit -> t = \"x\"";
    let hidden = disguised(value, |forge| _ = forge.program.exports.remove(0));
    assert!(hidden.contains("  where type int = bool\n  val x : int\n"), "{hidden}");
    let late = disguised(value, |forge| forge.program.exports.reverse());
    assert!(late.contains("  where type int = bool\n  val x : int\n  type int = bool\n"), "{late}");
    let assumed = disguised(external, |forge| {
        forge.program.exports.clear();
        forge.claims.truncate(1);
    });
    assert!(
        assumed.contains("  where type int = bool\nassumptions:\n  val x : unit -> int"),
        "{assumed}"
    );
    assert!(!disguised(value, |_| ()).contains("where"));

    let mut refuted =
        Forge::of(&crate::subtyping::compare("int", "a", "", crate::subtyping::PLAIN).0);
    refuted.declaration(0).name = refuted.name("top");
    refuted.declaration(0).assumed = false;
    assert!(refuted.accepted().report().unwrap().contains("  where type top\n"));
}

fn report(text: &str) -> String {
    typecert::verify(text.as_bytes()).unwrap().report().unwrap()
}

#[test]
fn a_variable_has_one_name_throughout_a_claim() {
    let unified = report(
        r#"(typecert 1 ml (type 3 var 1 ()) (type 4 product (3 0)) (type 5 product (3 1))
        (claim 0 unifies 4 5 ("unfit" "unfit") ((0 1))))"#,
    );
    assert!(
        unified.contains("`'b * 'a` is equal to `'b * unit` after\n    'a := unit\n"),
        "{unified}"
    );
}

#[test]
fn the_report_shows_a_variance_that_a_claim_rests_on() {
    let ignored = report(
        r#"(typecert 1 sub (type 3 con 0 ()) (type 4 con 14 (1)) (type 5 con 14 (3))
        (declaration 14 "ref" (("'a" neither)) none abstract () false true ())
        (comparison 0 false false true 4 5 () ()) (claim 0 compared 0 ()))"#,
    );
    assert!(ignored.ends_with("assumptions:\n  type +-'a ref\n"), "{ignored}");
    let stricter = report(
        r#"(typecert 1 sub (type 3 con 0 ()) (type 4 con 4 ()) (type 5 con 14 (3)) (type 6 con 14 (4))
        (declaration 14 "box" (("'a" both)) none variant (("Box" false (0) ())) false false ())
        (comparison 0 false false false 4 3 () ()) (comparison 1 false false false 5 6 (0) ())
        (claim 0 compared 1 ()))"#,
    );
    assert!(stricter.contains("  where the parameters of box are: invariant\n"), "{stricter}");
}

#[test]
fn a_recursive_type_that_the_source_does_not_have() {
    for (name, assumed) in [("Stdlib.Buffer.t", true), ("text", false), ("'a", true)] {
        let mut forge = Forge::new("let x = 1");
        let name = forge.name(name);
        let manifest = Some(forge.con(builtin::INT, &[]));
        let equation = Declaration {
            kind: Kind::Equation,
            manifest,
            assumed,
            ..Declaration::new(name, vec![])
        };
        forge.program.declarations.push(equation);
        let error = forge
            .accepted()
            .is_about(&Source::new("a.ml", "let x = 1"), &options().rectypes(true))
            .unwrap_err();
        assert!(
            error.message().ends_with("is not declared so by the file or its interfaces"),
            "{error}"
        );
    }
}

#[test]
fn an_equation_under_many_abbreviations() {
    // Declaration 16 + n is the identity, 2^n times over.
    let doubled: String = (1..=12)
        .map(|power| {
            let once = 3 + 2 * power;
            let twice = 4 + 2 * power;
            let earlier = 15 + power;
            format!(
                r#"(type {once} con {earlier} (0)) (type {twice} con {earlier} ({once}))
                (declaration {} "id" (("'a" positive)) {twice} abstract () false false ())"#,
                16 + power
            )
        })
        .collect();
    let text = report(&format!(
        r#"(typecert 1 sub (type 3 con 0 ()) (type 4 con 4 ())
        (declaration 14 "whole" () 3 equation () false false ()) (declaration 15 "real" () 4 equation () false false ())
        (declaration 16 "id" (("'a" positive)) 0 abstract () false false ()) {doubled}
        (type 29 con 14 ()) (type 30 con 28 (29)) (type 31 con 15 ()) (type 32 con 10 (30)) (type 33 con 10 (31))
        (comparison 0 false false true 32 33 (1) ()) (comparison 1 false false true 30 31 () ())
        (claim 0 compared 0 ()))"#
    ));
    assert!(text.contains("c0 = List.map float_of_int "), "{text}");
}
