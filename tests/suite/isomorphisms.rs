//! Deciding isomorphisms, against independent oracles, and the system `split`.

use crate::generator::roll;
use crate::programs::{accepts, refuses};
use crate::support::{Sandbox, check, dice, is_yes, read, rows};
use crate::types::Type::{Arrow, Atom, Tuple};
use crate::types::{Language, THEORIES, Type, arrow, isomorphic_pair, shuffle, theory};
use serde_json::{Value, json};
use typecert::{Class, Theory, iso};

#[test]
fn the_cases_give_their_answers() {
    for row in rows("iso.tsv") {
        assert_eq!(is_yes(iso(&row[1], &row[2], theory(&row[0]))), row[3] == "yes", "{row:?}");
        assert_eq!(is_yes(iso(&row[2], &row[1], theory(&row[0]))), row[3] == "yes", "{row:?}");
    }
}

#[test]
fn witnesses_read_as_a_person_would_write_them() {
    for (left, right, witness) in [
        ("b -> a -> c", "a * b -> c", "fun f (x, y) -> f y x"),
        ("(a -> b) -> a list -> b list", "a list -> (a -> b) -> b list", "fun f xs g -> f g xs"),
        ("'a -> 'b -> 'a * 'b", "'b -> 'a -> 'a * 'b", "fun f x y -> f y x"),
        ("(a * b) option", "(b * a) option", "fun x -> Option.map (fun (y, z) -> (z, y)) x"),
        ("'a -> 'a", "'b -> 'b", "fun f -> f"),
        ("'a * 'b -> 'c", "'b -> 'a -> 'c", "fun f x y -> f (y, x)"),
        ("forall 'a 'b. 'a * 'b -> int", "forall 'a 'b. 'b -> 'a -> int", "fun f x y -> f (y, x)"),
        ("'a list * 'b list", "'b list * 'a list", "fun (xs, ys) -> (ys, xs)"),
    ] {
        assert_eq!(iso(left, right, Theory::Ml).unwrap().witnesses().unwrap().unwrap()[0], witness);
    }
}

/// What the command prints after the two witnesses.
fn remarks(left: &str, right: &str, flags: &[&str]) -> String {
    let out = Sandbox::new().typecert(&[&["iso", left, right], flags].concat()).ok();
    out.split_inclusive('\n').skip(3).collect()
}

#[test]
fn a_renaming_is_printed_and_keeps_the_names_that_it_can() {
    for (left, right, renaming) in [
        ("'a * 'b -> 'c", "'b -> 'a -> 'c", ""),
        ("('a -> unit) -> 'b", "('c -> unit) -> 'b", ""),
        ("int -> 'a list * 'b list", "(int -> 'b list) * (int -> 'a list)", ""),
        ("('a -> unit) -> 'b", "'a", "'b as 'a"),
        ("'a -> 'b -> 'a", "'a -> 'b -> 'b", "'a as 'b, 'b as 'a"),
        ("'a -> 'b -> int", "'b -> 'c -> int", "'a as 'c"),
        ("int -> 'a list * 'b option", "(int -> 'a list) * (int -> 'c option)", "'b as 'c"),
        ("('a, 'p) e -> ('b, 'q) e -> t", "('b, 'x) e -> ('a, 'y) e -> t", "'p as 'y, 'q as 'x"),
        (
            "('a -> 'a) * ('a -> int) * ('b -> 'b)",
            "('d -> 'd) * ('c -> int) * ('c -> 'c)",
            "'a as 'c, 'b as 'd",
        ),
        // Keeping `'a` in the first coordinate would need a split.
        (
            "('a -> 'a) * ('a -> int) * ('b -> 'b)",
            "('a -> 'a) * ('b -> int) * ('b -> 'b)",
            "'a as 'b, 'b as 'a",
        ),
    ] {
        let comment = format!("(* forward renames {renaming} *)\n");
        let expected = if renaming.is_empty() { "" } else { &comment };
        assert_eq!(remarks(left, right, &[]), expected, "{left} {right}");
    }
}

#[test]
fn the_examples_in_the_docs_print_what_they_show() {
    let page = read("docs/isomorphisms.md");
    let examples: Vec<&str> = page.split("$ typecert iso ").skip(1).collect();
    assert!(examples.len() >= 3);
    for example in examples {
        let (command, rest) = example.split_once('\n').unwrap();
        let types: Vec<&str> = command.split('"').skip(1).step_by(2).collect();
        let shown = rest.split("```").next().unwrap();
        assert_eq!(Sandbox::new().typecert(&["iso", types[0], types[1]]).ok(), shown);
    }
}

#[test]
fn a_split_says_that_its_argument_must_be_polymorphic() {
    let joined = "('a -> 'a) * ('a -> 'a)";
    let apart = "('b -> 'b) * ('a -> 'a)";
    let texts = [
        remarks(joined, apart, &["--explain"]),
        remarks(apart, joined, &[]),
        remarks("int -> 'a list * 'a list", "(int -> 'a list) * (int -> 'b list)", &[]),
        remarks("'a * 'a * ('b -> 'p) * ('c -> 'q)", "'a * 'z * ('c -> 'x) * ('b -> 'y)", &[]),
    ];
    insta::assert_snapshot!(texts.join("\n"));

    let answer = answer(joined, apart);
    let renaming = json!({
        "forward": [{ "variable": "'a", "as": ["'a", "'b"] }],
        "backward": [{ "variable": "'b", "as": ["'a"] }],
    });
    assert_eq!(answer["renaming"], renaming);
    assert_eq!(answer["needs_polymorphic_argument"], json!({ "forward": true, "backward": false }));
}

/// The command's answer in the theory `ml`, with its explanation.
fn answer(left: &str, right: &str) -> Value {
    Sandbox::new().typecert(&["iso", left, right, "--json", "--explain"]).json()
}

/// A type with several coordinates, and one that is isomorphic to it with the same names.
fn pair_in_ccc(dice: &mut quickcheck::Gen) -> (Type, Type) {
    let language = Language::of(Theory::Ccc);
    let part = |_| language.random(dice, 2, &["'a", "'b", "'c", "t"]);
    let left = Tuple((0..4).map(part).collect());
    let once = language.scramble(dice, &left, true);
    let twice = language.scramble(dice, &once, true);
    (left, twice)
}

#[test]
fn a_pair_that_is_isomorphic_in_ccc_keeps_its_names() {
    let mut dice = dice(23);
    for _ in 0..200 {
        let (left, right) = pair_in_ccc(&mut dice);
        let [left, right] = [left, right].map(|ty| ty.to_string());
        let answer = answer(&left, &right);
        assert_eq!(answer["renaming"], json!({ "forward": [], "backward": [] }), "{left} {right}");
        // With no renaming to choose, the two theories have the same witnesses.
        let [forward, backward] =
            iso(&left, &right, Theory::Ccc).unwrap().witnesses().unwrap().unwrap();
        assert_eq!([&answer["forward"], &answer["backward"]], [&forward, &backward]);
    }
}

#[test]
fn a_pair_that_is_isomorphic_under_one_renaming_is_not_split() {
    let mut dice = dice(24);
    let mut renamed = 0;
    for _ in 0..200 {
        let (left, right) = pair_in_ccc(&mut dice);
        let mut names = ["'a", "'b", "'c", "'d"];
        shuffle(&mut dice, &mut names);
        let right = right.replace(&|name| {
            let position = ["'a", "'b", "'c"].iter().position(|&variable| variable == name)?;
            Some(Atom(names[position].into()))
        });
        let answer = answer(&left.to_string(), &right.to_string());
        let neither = json!({ "forward": false, "backward": false });
        assert_eq!(answer["needs_polymorphic_argument"], neither, "{left} {right}");

        // The explanation has the renaming that the kernel checked.
        let renaming = answer["renaming"]["forward"].as_array().unwrap();
        for coordinate in answer["normal_forms"]["renamings"].as_array().unwrap() {
            for pair in coordinate.as_array().unwrap() {
                let checked = renaming.iter().find(|entry| entry["variable"] == pair[0]);
                assert_eq!(checked.map_or(&pair[0], |entry| &entry["as"][0]), &pair[1]);
            }
        }
        renamed += usize::from(!renaming.is_empty());
    }
    assert!(renamed > 100, "{renamed}");
}

#[test]
fn a_pair_is_answered_though_the_search_for_one_renaming_gives_up() {
    // Each coordinate is like every other. As wholes they are graphs that take long to tell apart.
    let as_tuple = |lengths: &[usize]| {
        let edge = |&(from, to): &(usize, usize)| format!("('v{from} -> 'v{to})");
        cycles(lengths).iter().map(edge).collect::<Vec<_>>().join(" * ")
    };
    let left = as_tuple(&[3; 300]);
    let right = as_tuple(&[&[3; 298][..], &[6]].concat());
    assert!(is_yes(iso(&left, &right, Theory::Ml)));
}

#[test]
fn names_give_way_when_the_witnesses_that_keep_them_pass_a_limit() {
    let function = |numbers: Vec<usize>| {
        let lists: Vec<String> = numbers.iter().map(|number| format!("'a{number} list")).collect();
        format!("int -> {}", lists.join(" * "))
    };
    let left = function((0..400).collect());
    let right = function((0..400).rev().collect());
    let witnesses = iso(&left, &right, Theory::Ml).unwrap().witnesses().unwrap().unwrap();
    assert_eq!(witnesses, ["fun f -> f", "fun f -> f"]);
}

#[test]
fn a_type_rewritten_by_the_axioms_is_isomorphic() {
    let mut dice = dice(3);
    for theory in THEORIES.repeat(120) {
        let (left, right) = isomorphic_pair(&mut dice, theory, 4);
        assert!(is_yes(iso(&left, &right, theory)), "{theory:?} {left} {right}");
    }
}

/// The sorted coordinates of a type without constructors.
fn coordinates(ty: &Type) -> Vec<Type> {
    let mut all = match ty {
        Tuple(parts) => parts.iter().flat_map(coordinates).collect(),
        Arrow(from, to) => coordinates(to)
            .into_iter()
            .map(|result| {
                let (mut arguments, result) = match result {
                    Arrow(arguments, result) => (coordinates(&arguments), *result),
                    atom => (vec![], atom),
                };
                arguments = coordinates(&Tuple([arguments, coordinates(from)].concat()));
                if arguments.is_empty() { result } else { arrow(Tuple(arguments), result) }
            })
            .collect(),
        _ => vec![ty.clone()],
    };
    all.sort_by_key(Type::to_string);
    all
}

/// Tries every renaming of each coordinate.
fn brute_force(ty: &Type) -> Vec<String> {
    let least = |coordinate: &Type| {
        ["abc", "acb", "bac", "bca", "cab", "cba"]
            .map(|order| {
                let renamed = coordinate.replace(&|name| {
                    "abc"
                        .find(name.strip_prefix('\'')?)
                        .map(|index| Atom(format!("'{}", &order[index..=index])))
                });
                coordinates(&renamed)[0].to_string()
            })
            .into_iter()
            .min()
            .unwrap()
    };
    let mut all: Vec<String> = coordinates(ty).iter().map(least).collect();
    all.sort();
    all
}

const SMALL: Language = Language { products: true, containers: false, quantifiers: false };

/// A type, and one that is isomorphic to it but for some of its atoms.
fn near_pair(dice: &mut quickcheck::Gen, atoms: &[&str]) -> (Type, Type) {
    let left = SMALL.random(dice, 3, atoms);
    let old = atoms[roll(dice, atoms.len())];
    let new = atoms[roll(dice, atoms.len())];
    let right =
        SMALL.scramble(dice, &left.replace(&|name| (name == old).then(|| Atom(new.into()))), true);
    (left, right)
}

#[test]
fn small_types_agree_with_brute_force() {
    let mut dice = dice(4);
    let mut yes = 0;
    for _ in 0..600 {
        let (left, right) = near_pair(&mut dice, &["'a", "'b", "'c", "t"]);
        let answer = is_yes(iso(&left.to_string(), &right.to_string(), Theory::Ml));
        assert_eq!(answer, brute_force(&left) == brute_force(&right), "{left} {right}");
        yes += usize::from(answer);
    }
    assert!((100..500).contains(&yes), "{yes}");
}

/// The logarithm of the number of elements.
fn size(ty: &Type, atoms: [f64; 2]) -> f64 {
    match ty {
        Arrow(from, to) if size(to, atoms) > 0.0 => size(from, atoms).exp() * size(to, atoms),
        Tuple(parts) => parts.iter().map(|part| size(part, atoms)).sum(),
        Atom(name) => atoms[usize::from(name == "b")].ln(),
        _ => 0.0,
    }
}

#[test]
fn ccc_agrees_with_counting_elements() {
    let mut dice = dice(5);
    let mut compared = [0, 0];
    for _ in 0..600 {
        let (left, right) = near_pair(&mut dice, &["a", "b"]);
        let sizes = [[2.0, 3.0], [3.0, 2.0], [1.0, 3.0], [2.0, 1.0]]
            .map(|atoms| (size(&left, atoms), size(&right, atoms)));
        if sizes.iter().all(|(left, right)| left.max(*right) < 1e7) {
            let equal = sizes.iter().all(|(left, right)| (left - right).abs() < 1e-6);
            assert_eq!(
                is_yes(iso(&left.to_string(), &right.to_string(), Theory::Ccc)),
                equal,
                "{left} {right}"
            );
            compared[usize::from(equal)] += 1;
        }
    }
    assert!(compared[0] > 50 && compared[1] > 50, "{compared:?}");
}

type Graph = Vec<(usize, usize)>;

/// A type with an argument for each edge, under a random numbering of the vertices.
fn encode(dice: &mut quickcheck::Gen, graph: &Graph) -> String {
    let mut edges = graph.clone();
    let mut names = Vec::from_iter(0..200);
    shuffle(dice, &mut edges);
    shuffle(dice, &mut names);
    edges
        .iter()
        .map(|&(from, to)| format!("('v{} -> 'v{} -> e) -> ", names[from], names[to]))
        .collect::<String>()
        + "r"
}

/// Cycles of these lengths, side by side.
fn cycles(lengths: &[usize]) -> Graph {
    let mut edges = Graph::new();
    let mut start = 0;
    for &length in lengths {
        edges.extend((0..length).map(|offset| (start + offset, start + (offset + 1) % length)));
        start += length;
    }
    edges
}

/// Strongly regular graphs of 16 vertices side by side: Shrikhande's, or the rook's.
fn strongly_regular(kinds: &[bool]) -> Graph {
    let edges = |(copy, &shrikhande): (usize, &bool)| {
        (0..16)
            .flat_map(move |from| (0..from).map(move |to| (from, to)))
            .filter(move |(from, to)| {
                let step = ((from / 4 + 4 - to / 4) % 4, (from % 4 + 4 - to % 4) % 4);
                if shrikhande {
                    matches!(step, (0, 1 | 3) | (1 | 3, 0) | (1, 1) | (3, 3))
                } else {
                    step.0 == 0 || step.1 == 0
                }
            })
            .map(move |(from, to)| (16 * copy + from, 16 * copy + to))
    };
    kinds.iter().enumerate().flat_map(edges).collect()
}

#[test]
fn graphs_are_decided() {
    let mut dice = dice(6);
    let random: Graph = (0..300).map(|edge| (edge % 100, roll(&mut dice, 100))).collect();
    let moved = [&random[1..], &[(0, (random[0].1 + 1) % 100)]].concat();
    for (one, other) in [
        (random, moved),
        (cycles(&[3; 20]), cycles(&[&[3; 18][..], &[6]].concat())),
        (cycles(&[60]), cycles(&[30, 30])),
        (strongly_regular(&[true]), strongly_regular(&[false])),
        (strongly_regular(&[true, false, false]), strongly_regular(&[true, true, false])),
    ] {
        for (left, right, answer) in [
            (&one, &one, true),
            (&other, &other, true),
            (&one, &other, false),
            (&other, &one, false),
        ] {
            assert_eq!(
                is_yes(iso(&encode(&mut dice, left), &encode(&mut dice, right), Theory::Ml)),
                answer
            );
        }
    }
}

#[test]
fn refusals_say_why() {
    let exponential = (0..30).fold("a".to_owned(), |ty, _| format!("({ty}) -> a * b"));
    for (left, right, theory, class, message) in [
        ("a * a", "a", Theory::Ml, Class::No, "A has 2 coordinate(s), and B has 1"),
        ("a * (a -> b)", "a * b", Theory::Ccc, Class::No, "`a -> b` of A has no partner"),
        (
            "a",
            "unit -> a",
            Theory::Swap,
            Class::Input,
            "B, `unit -> a`, is outside the theory `swap`, which has no products",
        ),
        ("(forall 'a. 'a) -> a", "a", Theory::Ml, Class::Input, "no quantifiers inside a type"),
        ("forall 'a. 'a", "a", Theory::Ccc, Class::Input, "no quantifiers"),
        ("a box", "box", Theory::Ml, Class::Input, "takes 1 argument(s)"),
        ("a ->", "a", Theory::Ml, Class::Input, "syntax error"),
        (&exponential, "a", Theory::Ml, Class::Declined, "at most 400000 nodes"),
    ] {
        let error = iso(left, right, theory).unwrap_err();
        assert!(error.class() == class && error.message().contains(message), "{error}");
    }
}

#[test]
fn the_command_explains_and_saves() {
    let sandbox = Sandbox::new();
    let run = sandbox
        .typecert(&[
            "iso",
            "'a -> 'b -> 'a * 'b",
            "('x -> 'y -> 'y) * ('x -> 'y -> 'y)",
            "--explain",
            "-o",
            "a.cert",
        ])
        .ok();
    insta::assert_snapshot!(run + &sandbox.typecert(&["verify", "a.cert"]).ok());
    let no = sandbox.typecert(&["iso", "a", "b", "--json", "-o", "b.cert"]);
    assert_eq!(
        (no.code, &no.json()["verdict"], sandbox.path("b.cert").exists()),
        (1, &"no".into(), false)
    );
}

#[test]
fn split_let() {
    let twice = "let p = let twice x = (x, (x, 1, x)) in twice (fun x -> x)";
    accepts(
        &[
            (twice, "val p : ('a -> 'a) * (('b -> 'b) * int * ('c -> 'c))"),
            ("let f x = (x, x)", "val f : 'a -> 'a * 'a"),
        ],
        "split",
    );
    refuses(
        &[("let f x = let p = (x, x) in (fst p + 1, not (snd p))", "`bool`")],
        "split",
        Class::No,
    );
    let error = check(
        &read("tests/cases/programs/split/accept/crack_join.ml").replace("\"split\"", "\"ml\""),
    )
    .unwrap_err();
    assert!(error.notes().last().unwrap().contains("system `split` accepts"));
}
