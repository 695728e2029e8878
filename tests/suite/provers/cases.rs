//! Isomorphisms and instances to export.

use crate::generator::roll;
use crate::support::{dice, rows};
use crate::types::{Language, THEORIES, Type, arrow, shuffle, theory};
use quickcheck::Gen;
use typecert::{Proof, Theory, instance, iso};

/// How many random cases there are of each kind.
pub const RANDOM: usize = 12;

const DEPTH: usize = 3;

pub struct Case {
    pub proof: Proof,
    /// The two types with the quantifiers that the export should have, where the case knows them.
    pub types: Option<[Type; 2]>,
}

const AWKWARD_ISOMORPHISMS: [(Theory, &str, &str); 13] = [
    (
        Theory::Ccc,
        "'x -> x -> fix -> Set.t -> set_t -> 'data -> 'xy' -> 'end' -> 'fst -> 'rfl -> ext -> y pair",
        "'xy' * 'data * set_t * Set.t * fix * x * 'x * 'end' * 'fst * 'rfl * ext -> y pair",
    ),
    (Theory::Ccc, "'bool * bool * 'list list -> 'f", "bool -> 'list list -> 'bool -> 'f"),
    (Theory::Ccc, "(a * b) box -> a * b -> c", "(a * b) box -> b -> a -> c"),
    (Theory::Ml, "prod(a) -> sum(a, 'b) -> unit list", "sum(a, 'b) * a -> (unit * unit) list"),
    (Theory::Ml, "('a -> unit) list * ('b -> 'b)", "('c -> 'c) * unit list"),
    (Theory::Ml, "('a -> unit) list -> 'b", "('b -> unit) list -> 'a"),
    (Theory::Ml, "('a -> unit) * ('b -> unit) * 'b", "'a * ('a -> unit) * ('a -> unit)"),
    (Theory::Ml, "('a -> unit) -> ('a -> 'a) * ('a -> 'a) * int", "int * ('b -> 'b) * ('c -> 'c)"),
    (Theory::Ml, "('a -> unit) box * ('a -> unit) box", "('a -> unit) box * ('b -> unit) box"),
    (Theory::Ml, "'a -> ('b -> 'a) * ('b -> 'c -> 'b)", "('x * 'y -> 'x) * ('z * 'x * 'y -> 'z)"),
    (
        Theory::FCcc,
        "(forall 'a. 'a * int) list -> (forall 'a. 'a) box -> int box",
        "((forall 'b. int) * forall 'a. 'a) list -> (forall 'c. 'c) box -> int box",
    ),
    (
        Theory::FCcc,
        "forall 'd. ('d * b -> int) * (forall 'e. a * t * 'e) * ('d -> forall 'z. c)",
        "forall 'd. unit -> (('d * b -> int) * forall 'e. ((unit -> 'e) * unit) * a * t) * forall 'z. 'd -> c",
    ),
    (Theory::F, "forall 'a 'b. a -> b -> c", "b -> forall 'a. a -> forall 'b. c"),
];

const AWKWARD_INSTANCES: [(&str, &str); 5] = [
    ("'a -> 'b -> 'a", "int * bool -> (int -> 'c) list -> int * bool"),
    ("forall 'a 'b. 'a -> 'a", "int -> int"),
    ("'a -> 'a", "'a -> 'a"),
    ("'a box -> forall 'b. 'b -> 'a", "int box -> (forall 'c. 'c -> 'c) -> int"),
    ("((forall 'a. 'a -> 'a) -> int) -> 'b", "((int -> int) -> int) -> forall 'c. unit"),
];

pub fn all() -> Vec<Case> {
    let mut proofs = Vec::new();
    for row in rows("iso.tsv").iter().filter(|row| row[3] == "yes") {
        proofs.push(iso(&row[1], &row[2], theory(&row[0])));
    }
    proofs.extend(AWKWARD_ISOMORPHISMS.map(|(theory, left, right)| iso(left, right, theory)));
    for row in rows("instance.tsv").iter().filter(|row| row[2] == "yes") {
        proofs.push(instance(&row[0], &row[1]));
    }
    proofs.extend(AWKWARD_INSTANCES.map(|(general, specific)| instance(general, specific)));

    let dice = &mut dice(7);
    for _ in 0..RANDOM {
        let (left, right) = crate::types::isomorphic_pair(dice, Theory::Ml, DEPTH);
        proofs.push(iso(&left, &right, Theory::Ml));
    }
    let mut cases: Vec<_> =
        proofs.into_iter().map(|proof| Case { proof: proof.unwrap(), types: None }).collect();
    for _ in 0..RANDOM {
        cases.extend(THEORIES.map(|theory| at_one_instance(dice, theory)));
        cases.push(split(dice));
    }
    cases
}

fn atom(name: &str) -> Type {
    Type::Atom(name.to_owned())
}

/// In `ml`, the second type has other names for its variables.
fn at_one_instance(dice: &mut Gen, theory: Theory) -> Case {
    let language = Language::of(theory);
    let left = language.random(dice, DEPTH, &["'a", "'b", "'c", "int", "t"]);
    let mut right = language.scramble(dice, &left, true);
    if theory == Theory::Ml {
        right = right.replace(&|name| match name {
            "'a" => Some(atom("'b")),
            "'b" => Some(atom("'d")),
            _ => None,
        });
    }
    let proof = iso(&left.to_string(), &right.to_string(), theory).unwrap();
    Case { proof, types: Some([left, right]) }
}

/// Functions that share `'a` on the left, and have a variable each on the right.
fn split(dice: &mut Gen) -> Case {
    let language = Language::of(Theory::Ml);
    let mut left = Vec::new();
    let mut right = Vec::new();
    for own in &["'x", "'y", "'z"][..2 + roll(dice, 2)] {
        let argument = language.random(dice, DEPTH - 1, &["'a", "int", "t"]);
        let result = atom(["'a", "int"][roll(dice, 2)]);
        let scrambled = language.scramble(dice, &argument, true);
        left.push(("'a", arrow(atom("'a"), arrow(argument, result.clone()))));
        let function = arrow(Type::Tuple(vec![scrambled, atom("'a")]), result);
        right.push((*own, function.replace(&|name| (name == "'a").then(|| atom(own)))));
    }
    shuffle(dice, &mut right);
    let sides = [left, right];
    let [left, right] =
        sides.clone().map(|side| Type::Tuple(side.into_iter().map(|(_, ty)| ty).collect()));
    let proof = iso(&left.to_string(), &right.to_string(), Theory::Ml).unwrap();
    let quantified = |(variable, ty): (&str, Type)| Type::Forall(variable.to_owned(), ty.into());
    let types = sides.map(|side| Type::Tuple(side.into_iter().map(quantified).collect()));
    Case { proof, types: Some(types) }
}
