//! RUSSELL, which is checked by translation into system `f`.

use crate::evaluation::values;
use crate::support::{Sandbox, check, read};
use typecert::Class;

#[test]
fn the_example_checks_and_runs() {
    let sandbox = Sandbox::new();
    insta::assert_snapshot!(
        sandbox
            .write("a.ml", read("examples/russell.ml"))
            .typecert(&["check", "a.ml", "-o", "a.cert"])
            .ok()
    );
    sandbox
        .write("f.ml", sandbox.typecert(&["translate", "a.ml"]).ok())
        .typecert(&["verify", "a.cert", "--source", "f.ml"])
        .ok();
    assert_eq!(sandbox.typecert(&["verify", "a.cert", "--source", "a.ml"]).code, 3);
    let numbers: Vec<String> = values(&read("examples/russell.ml"))
        .unwrap()
        .into_iter()
        .filter(|value| value.parse::<u32>().is_ok())
        .collect();
    assert_eq!(numbers, ["5", "3", "3"]);
}

fn russell(text: &str) -> String {
    format!("[@@@system \"russell\"] {text}")
}

#[test]
fn data_types_are_results_and_functions_recurse() {
    for (text, value) in [
        (
            "let box = fun box(t : type[]) : type b[in : fun[t] : b, out : fun[b] : t] { image(t) } box(Int)$out(box(Int)$in(4))",
            "4",
        ),
        (
            "let fact = fun f(n : Int) : Int { Bool$cond(Int, Int$less(n, 1), 1, Int$mul(n, f(Int$pred(n)))) } fact(5)",
            "120",
        ),
        (
            "let use = fun (t : type t[one : fun[] : t, add : fun[t, t] : t]) : t { t$add(t$one(), t$one()) } let x = let n = Int in use(n)",
            "2",
        ),
    ] {
        assert_eq!(
            values(&russell(
                &text
                    .replace(" box(Int)$out", " let x = box(Int)$out")
                    .replace(" fact(5)", " let x = fact(5)")
            ))
            .unwrap()
            .pop()
            .unwrap(),
            value
        );
    }
}

#[test]
fn each_matching_rule_refuses_what_it_should() {
    for (text, note) in [
        ("let f : fun[Int] : Bool = Int$succ", "equal up to renaming"),
        (
            "let f : fun[t : type t[zero : fun[] : t]] : Int = fun (t : type[]) : Int { 1 }",
            "equal up to renaming",
        ),
        ("let t : type t[zero : fun[] : t] = Bool", "`zero` is missing"),
        ("let t : type t[succ : fun[t] : Bool] = Int", "`succ` differ"),
        ("let t = Int let x : t = 1", "the same expression"),
        ("let id = fun (t : type[]) : type[] { t } let x : id(Int) = 1", "the same expression"),
        ("let x : Int = Int", "both values"),
    ] {
        let error = check(&russell(text)).unwrap_err();
        assert!(error.class() == Class::No && error.notes()[0].contains(note), "{error}");
    }
    for (text, class) in [
        ("let t : type t[zero : fun[] : t] = Int let x = t$one()", Class::No),
        ("let f = fun (x : fun[Int] : Int) : Int { x(x) }", Class::No),
        ("let x : 1 = 1", Class::No),
        ("let x = fun", Class::Input),
        ("let f = fun (g : fun[] : type[], x : g()) : Int { 1 }", Class::Declined),
    ] {
        assert_eq!(check(&russell(text)).unwrap_err().class(), class, "{text}");
    }
}
