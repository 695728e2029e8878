//! System `f`, its erasure and its translation.

use crate::generator::roll;
use crate::programs::{accepts, refuses};
use crate::support::{Sandbox, dice, lines, options, proof, read, theorem};
use crate::types::Type::{Arrow, Atom, Forall, Tuple};
use crate::types::{Language, Type, arrow};
use typecert::{Class, Source};

#[test]
fn programs() {
    accepts(
        &[
            ("let x = lettran 'a = int in fun (x : 'a) -> x + 1", "val x : int -> int"),
            ("let x = lettype 'a = int in fun (x : 'a) -> x", "val x : int -> int"),
            (
                "let id #['a] (x : 'a) = x let y = id #[forall 'b. 'b -> 'b] id",
                "val y : forall 'b. 'b -> 'b",
            ),
            ("let l = [fun #['a] (x : 'a) -> x]", "val l : (forall 'a. 'a -> 'a) list"),
            ("let k #['a] = 1", "val k : forall 'a. int"),
            (
                "let n = fst #[int] #[bool] (1, true) + fst (1, 2) + fix #[int] (fun (n : int) -> 1)",
                "val n : int",
            ),
            // An abbreviation's binder does not capture the variable that it is applied to.
            (
                "type 'x k = forall 'y. 'y -> 'x let f (g : forall 'z. 'z k) = g #[int] #[bool] true",
                "val f : (forall 'z. 'z k) -> int",
            ),
            (
                "let f #['a] (x : 'a) = (fun #['b] #['a] (y : 'b) (z : 'a) -> y) #['a] #[int] x 1",
                "val f : forall 'a. 'a -> 'a",
            ),
        ],
        "f",
    );
    refuses(
        &[
            ("let id x = x", "states its type"),
            ("let id (x : 'a) = x", "is not bound"),
            ("let id #['a] (x : 'a) = x let n = id 1", "is applied to a value"),
            ("let n = 1 #[int]", "takes no type argument"),
            ("let l = []", "not determined"),
            ("let p = pack (int, true) as exists 'a. 'a", "`bool`, but `int`"),
            ("let p = pack (int, 1) as int", "existential type"),
            (
                "let f (p : exists 'a. 'a * ('a -> int)) = unpack ('a, x) = p in unpack ('b, y) = p in x.2 y.1",
                "is expected",
            ),
        ],
        "f",
        Class::No,
    );
}

/// A term of a random type, and that type.
fn term(
    dice: &mut quickcheck::Gen,
    depth: usize,
    atoms: &[&str],
    scope: &[(String, Type)],
) -> (String, Type) {
    let types = Language { products: true, containers: false, quantifiers: true };
    let name = format!("v{}", roll(dice, 1 << 30));
    let (mut text, mut ty) = match if depth == 0 { 0 } else { roll(dice, 7) } {
        1 | 2 => {
            let from = types.random(dice, 2, atoms);
            let (body, to) =
                term(dice, depth - 1, atoms, &[scope, &[(name.clone(), from.clone())]].concat());
            (format!("(fun ({name} : {from}) -> {body})"), arrow(from, to))
        }
        3 | 4 => {
            let variable = format!("'{name}");
            let (body, ty) = term(dice, depth - 1, &[atoms, &[&variable]].concat(), scope);
            (format!("(fun #[{variable}] -> {body})"), Forall(variable, ty.into()))
        }
        5 => {
            let (first, first_type) = term(dice, depth - 1, atoms, scope);
            let (second, second_type) = term(dice, depth - 1, atoms, scope);
            (format!("({first}, {second})"), Tuple(vec![first_type, second_type]))
        }
        6 => {
            let (value, from) = term(dice, depth - 1, atoms, scope);
            let (body, to) =
                term(dice, depth - 1, atoms, &[scope, &[(name.clone(), from.clone())]].concat());
            (format!("((fun ({name} : {from}) -> {body}) {value})"), to)
        }
        _ if scope.is_empty() => ("1".into(), Atom("int".into())),
        _ => scope[roll(dice, scope.len())].clone(),
    };
    while roll(dice, 3) > 0 {
        (text, ty) = match ty {
            Forall(variable, body) => {
                let by = types.random(dice, 2, atoms);
                (
                    format!("({text} #[{by}])"),
                    body.replace(&|atom| (atom == variable).then(|| by.clone())),
                )
            }
            Arrow(from, to) => match scope.iter().find(|entry| entry.1 == *from) {
                Some((argument, _)) => (format!("({text} {argument})"), *to),
                None => return (text, Arrow(from, to)),
            },
            Tuple(mut parts) if !parts.is_empty() => (format!("{text}.1"), parts.remove(0)),
            ty => return (text, ty),
        };
    }
    (text, ty)
}

/// The translation annotates each definition with its translated type, so checking it checks that.
#[test]
fn well_typed_terms_translate_and_erase() {
    let mut dice = dice(10);
    for _ in 0..150 {
        let (term, ty) = term(&mut dice, 5, &["int"], &[]);
        let text = format!("[@@@system \"f\"] let x : {ty} = {term}");
        let translation = typecert_elaborator::translate::program(&theorem(&proof(&text))).unwrap();
        assert!(
            translation.contains("let (x : ")
                && !proof(&translation)
                    .signature()
                    .unwrap()
                    .last()
                    .unwrap()
                    .text
                    .contains("forall")
        );
        let source = Source::new("a.ml", &text);
        let erased = typecert::check(&source, &options().system("f-erased").unwrap()).unwrap();
        erased.is_about(&source, &options()).unwrap();
        assert_eq!(lines(&erased), lines(&proof(&text)));
    }
}

#[test]
fn the_commands() {
    let sandbox = Sandbox::new();
    sandbox.write("self.ml", "[@@@system \"f\"] let id #['a] (x : 'a) = x\nlet self (f : forall 'a. 'a -> 'a) = f #[forall 'a. 'a -> 'a] f");
    sandbox.typecert(&["check", "self.ml", "--erase", "-o", "e.cert"]).ok();
    insta::assert_snapshot!(
        sandbox.typecert(&["translate", "self.ml"]).ok()
            + &sandbox.typecert(&["show", "e.cert"]).ok()
    );
    sandbox.write("data.ml", "[@@@system \"f\"] type t = A of (forall 'a. 'a -> t) | B let f (x : t) = match x with A g -> g #[t] B | B -> B");
    sandbox
        .write("ml.ml", "let x = 1")
        .write("complex.ml", read("examples/complex.ml"))
        .write("church.ml", read("examples/church.ml"));
    for file in ["data.ml", "complex.ml", "church.ml"] {
        let values = |text: String| {
            text.lines()
                .filter(|line| !line.ends_with('>') && !line.contains("poly"))
                .map(String::from)
                .collect::<Vec<_>>()
        };
        sandbox.write("t.ml", sandbox.typecert(&["translate", file]).ok());
        assert_eq!(
            values(sandbox.typecert(&["eval", "t.ml"]).ok()),
            values(sandbox.typecert(&["eval", file]).ok())
        );
    }
    for (args, code) in [
        (&["translate", "ml.ml"][..], 2),
        (&["check", "ml.ml", "--erase"], 2),
        (&["check", "complex.ml", "--erase"], 3),
    ] {
        assert_eq!(sandbox.typecert(args).code, code);
    }
}
