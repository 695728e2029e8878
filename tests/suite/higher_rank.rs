//! Instances, and system `rank-n`.

use crate::generator::{self, roll};
use crate::programs::{accepts, refuses};
use crate::support::{Sandbox, dice, is_yes, lines, options, proof, rows};
use crate::types::Type::{Arrow, Atom, Forall};
use crate::types::{Language, Type, arrow};
use typecert::{Class, Source, instance};

#[test]
fn the_cases_give_their_answers() {
    for row in rows("instance.tsv") {
        assert_eq!(is_yes(instance(&row[0], &row[1])), row[2] == "yes", "{row:?}");
    }
}

const SCHEMES: Language = Language { products: false, containers: false, quantifiers: true };
const TYPES: Language = Language { products: true, containers: true, quantifiers: false };

/// An instance of a scheme, or where `down` is false, a scheme of which it is an instance.
fn neighbour(dice: &mut quickcheck::Gen, ty: &Type, down: bool) -> Type {
    match ty {
        Forall(name, body) if down && roll(dice, 2) == 0 => {
            let by = TYPES.random(dice, 1, &["a", "b"]);
            neighbour(dice, &body.replace(&|atom| (atom == name).then(|| by.clone())), down)
        }
        Forall(name, body) => Forall(name.clone(), neighbour(dice, body, down).into()),
        Arrow(from, to) => arrow(neighbour(dice, from, !down), neighbour(dice, to, down)),
        _ if !down && roll(dice, 3) == 0 => Forall("'z".into(), Atom("'z".into()).into()),
        _ => ty.clone(),
    }
}

#[test]
fn instance_is_reflexive_transitive_and_stable() {
    let mut dice = dice(8);
    let below =
        |scheme: &Type, special: &Type| is_yes(instance(&scheme.to_string(), &special.to_string()));
    for _ in 0..200 {
        let first = SCHEMES.random(&mut dice, 4, &["a", "b"]);
        let second = neighbour(&mut dice, &first, true);
        let third = neighbour(&mut dice, &second, true);
        assert!(
            below(&first, &first)
                && below(&first, &second)
                && below(&second, &third)
                && below(&first, &third),
            "{first} {second} {third}"
        );
        let by = TYPES.random(&mut dice, 2, &["b", "c"]);
        let [first, third] =
            [first, third].map(|ty| ty.replace(&|name| (name == "a").then(|| by.clone())));
        assert!(below(&first, &third), "{first} {third}");
    }
}

#[test]
fn the_most_general_instantiator() {
    let sandbox = Sandbox::new();
    let solve = |left, right| {
        let run = sandbox.typecert(&["instance", left, right, "--solve"]);
        (run.code, run.out.split_once('\n').unwrap().1.to_owned())
    };
    assert_eq!(solve("forall 'x. 'x -> 'x", "'a -> int"), (0, "'a := int\n".into()));
    assert_eq!(
        solve("'a", "(forall 'b. 'b -> 'b) -> int"),
        (0, "'a := ('b -> 'b) -> int\n".into())
    );
    assert_eq!(solve("'a -> 'b", "'a -> 'b"), (0, "".into()));
    assert_eq!(solve("'a -> 'a", "forall 'b. 'b -> 'b").0, 1);
    assert_eq!(solve("'a", "'a list").0, 1);
    assert_eq!(instance("(forall 'a. 'a) list", "a").unwrap_err().class(), Class::Input);
}

#[test]
fn programs() {
    accepts(
        &[
            ("let k x y = x", "val k : 'a -> 'b -> 'a"),
            (
                "let k x y = x let deep : int -> forall 'b. 'b -> int = k",
                "val deep : int -> forall 'b. 'b -> int",
            ),
            (
                "let f (g : forall 'a. 'a -> 'a) = (g 1, g true) let p = f (fun x -> x)",
                "val p : int * bool",
            ),
            (
                "let f x (g : forall 'a. 'a -> 'a) y = g x let n = f 1 (fun x -> x) ()",
                "val n : int",
            ),
            (
                "type 'b m = { unit : 'a -> 'a * 'b } let f m = (m.unit 1, m.unit true)",
                "val f : 'a m -> (int * 'a) * (bool * 'a)",
            ),
            (
                "type m = { id : 'a -> 'a } let f { id } = id id let m = f { id = fun x -> x } 1",
                "val m : int",
            ),
            (
                "type k = K of 'a * ('a -> int) let both (K (x, f)) (K (y, g)) = f x + g y",
                "val both : k -> k -> int",
            ),
            ("type id = forall 'a. 'a -> 'a let f (g : id) : id = g g", "val f : id -> id"),
            (
                "let f (g : (forall 'a. 'a -> 'a) -> int) = g (fun x -> x) let n = f (fun h -> h 1)",
                "val n : int",
            ),
        ],
        "rank-n",
    );
    refuses(
        &[
            ("let f g = (g 1, g true)", "`bool`"),
            ("let f : (forall 'a. 'a -> 'a) -> int * bool = fun g -> (g 1, g true)", "`bool`"),
            ("let f (g : forall 'a. 'a -> 'a) = 1 let n = f succ", "is expected"),
            ("let f (g : forall 'a. 'a -> 'a) = 1 let h x = f (fun _ -> x)", "is expected"),
            ("type m = { id : 'a -> 'a } let m = { id = succ }", "is expected"),
            ("type k = K of 'a * ('a -> int) let mix (K (x, _)) (K (_, g)) = g x", "is expected"),
            ("type k = K of 'a let leak (K x) = x", "would escape"),
            ("type k = K of 'a let leak y (K x) = x = y", "is expected"),
            ("let f (l : (forall 'a. 'a) list) = 1", "cannot stand here"),
            ("let rec depth x = depth (x, x)", "is expected"),
        ],
        "rank-n",
        Class::No,
    );
    refuses(
        &[("type k = K of 'a let f k = let K x = k in 1", "use `match`")],
        "rank-n",
        Class::Declined,
    );
}

#[test]
fn every_ml_program_keeps_its_type() {
    let mut dice = dice(9);
    for _ in 0..150 {
        let text = generator::program(&mut dice, true);
        let ranked =
            typecert::check(&Source::new("a.ml", &text), &options().system("rank-n").unwrap())
                .unwrap_or_else(|error| panic!("{text}{error}"));
        assert_eq!(lines(&ranked), lines(&proof(&text)), "{text}");
    }
}
