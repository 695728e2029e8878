//! Subtyping and equality of recursive types: answers, refutations and coercions.

use crate::forgeries::Forge;
use crate::generator::roll;
use crate::support::{Sandbox, certificate, certified, dice, rows};
use typecert::{Language, Proof, Source};
use typecert_elaborator::subtype::{Question, decide};
use typecert_kernel::{Claim, Relation, System};

pub const PLAIN: Relation = Relation { equal: false, permutes: false };
pub const AC: Relation = Relation { equal: false, permutes: true };
const RELATIONS: [Relation; 4] = [
    PLAIN,
    AC,
    Relation { equal: true, permutes: false },
    Relation { equal: true, permutes: true },
];

/// The proof or the refutation, and which it is.
pub fn compare(left: &str, right: &str, equations: &str, relation: Relation) -> (Proof, bool) {
    let stated = typecert_syntax::lower::types(
        [&Source::new("A", left), &Source::new("B", right)],
        System::Sub,
        Some(&Source::new("e", equations)),
        &[],
    )
    .unwrap();
    let proof =
        certified(decide(stated, Question { relation, flatten: false, coercions: 1 }).unwrap().0)
            .unwrap_or_else(|error| panic!("{left} {right} {equations} {error}"));
    let certificate = certificate(&proof);
    let Claim::Compared { comparison, .. } = certificate.claims[0] else { panic!() };
    let holds = certificate.comparisons[comparison as usize].holds;
    (proof, holds)
}

#[test]
fn the_cases_give_their_answers_and_both_kinds_verify() {
    let sandbox = Sandbox::new();
    let mut transcript = String::new();
    for row in rows("subtype.tsv") {
        let run = sandbox.typecert(
            &[&row[0].split(' ').collect::<Vec<_>>()[..], &[&row[1], &row[2], "-o", "a.sexp"]]
                .concat(),
        );
        assert_eq!(run.code, i32::from(row[3] == "no"), "{row:?}");
        assert_eq!(
            sandbox.typecert(&["verify", "a.sexp"]).ok().contains("refuted:"),
            row[3] == "no"
        );
        transcript += &run.out;
    }
    insta::assert_snapshot!(transcript);
}

#[test]
fn a_cycle_that_returns_to_a_field_is_named() {
    for (left, right, part) in [
        ("mu 'a. int * {x : 'a}", "mu 'b. float * {x : 'b}", "{x : (mu 'a. int * {x : 'a})}"),
        (
            "mu 'a. int * [`A of 'a]",
            "mu 'b. float * [`A of 'b]",
            "[`A of (mu 'a. int * [`A of 'a])]",
        ),
    ] {
        let out = Sandbox::new().typecert(&["subtype", left, right]).ok().to_string();
        assert!(out.contains(&format!("(* {part} <= ")), "{out}");
    }
}

#[test]
fn section_seven() {
    let sandbox = Sandbox::new();
    sandbox.write("e.mli", "type +'a source type -'a sink type 'a cell type even = [`Z | `S of odd] and odd = [`S of even]\ntype n = [`Z | `S of n] type 'a s = 'a * 'a s");
    for (args, code) in [
        (&["nat", "float", "--order", "nat <= int"][..], 0),
        (&["int", "nat", "--order", "nat <= int"], 1),
        (&["a", "b", "--order", "a < b < a"], 2),
        (&["int source * float sink", "float source * int sink"], 0),
        (&["int cell", "float cell"], 1),
        (&["int sink", "float sink"], 1),
        (&["even", "n"], 0),
        (&["n", "even"], 1),
        (&["int s", "mu 'a. float * 'a"], 0),
        (&["bag(a, b, c)", "bag(c, a)"], 0),
        (&["perm(a, b)", "perm(b, a)"], 0),
        (&["perm(a, b)", "perm(a)"], 1),
        (&["prefix(a, b)", "prefix(a)"], 0),
        (&["prefix(a, b)", "prefix(b)", "--ac"], 1),
        (&["tuple(a, b)", "tuple(a)"], 1),
        (&["a * (b * c)", "(c * a) * b", "--ac", "--flatten"], 0),
        (&["a * (b * c)", "(c * a) * b", "--ac"], 1),
        (&["int s", "top", "--flatten"], 2),
        (&["mu 'a. mu 'b. 'a", "top"], 2),
        (&["{a : int; a : int}", "top"], 2),
    ] {
        let equations: &[&str] =
            if args.contains(&"--flatten") && code != 2 { &[] } else { &["--equations", "e.mli"] };
        let run = sandbox.typecert(&[&["subtype"], args, equations].concat());
        assert_eq!(run.code, code, "{args:?} {run:?}");
    }
    let run = sandbox.write("e.mli", "type t = u and u = t").typecert(&[
        "equal",
        "t",
        "t",
        "--equations",
        "e.mli",
    ]);
    assert!(run.code == 2 && run.err.contains("not contractive"));
}

#[test]
fn coercions_are_listed() {
    let count = |args: &[&str]| {
        let json = Sandbox::new().typecert(&[args, &["--ac", "--json"]].concat()).json();
        (json["coercions"].as_array().unwrap().len(), json["more"] == true)
    };
    assert_eq!(count(&["subtype", "a * b", "b * a", "--all"]), (1, false));
    assert_eq!(count(&["subtype", "a * a * a", "a * a"]), (1, true));
    assert_eq!(count(&["subtype", "a * a * a", "a * a", "--all"]), (6, false));
    assert_eq!(count(&["equal", "a * a * a -> b * b", "a * a * a -> b * b", "--all"]), (12, false));
    assert_eq!(count(&["equal", "a * a * a", "a * a * a", "--all=4"]), (4, true));
}

/// A type in a system of equations: a constructor, and the numbers of its parts.
type Node = (&'static str, Vec<usize>);

fn system(dice: &mut quickcheck::Gen, size: usize) -> (Vec<Node>, String) {
    let node = |_| {
        let (head, arity) = [
            ("top", 0),
            ("bot", 0),
            ("int", 0),
            ("float", 0),
            ("->", 2),
            ("->", 2),
            ("prod", 1),
            ("prod", 2),
            ("prod", 2),
            ("prod", 3),
            ("prod", 3),
        ][roll(dice, 11)];
        (head, (0..arity).map(|_| roll(dice, size)).collect())
    };
    let nodes: Vec<Node> = (0..size).map(node).collect();
    let equation = |(number, (head, parts)): (usize, &Node)| {
        let parts: Vec<String> = parts.iter().map(|part| format!("t{part}")).collect();
        format!(
            "type t{number} = {}\n",
            match *head {
                "->" => parts.join(" -> "),
                "prod" => format!("prod({})", parts.join(", ")),
                _ => head.to_string(),
            }
        )
    };
    let text = nodes.iter().enumerate().map(equation).collect();
    (nodes, text)
}

fn injects(left: &[usize], right: &[usize], related: &[Vec<bool>], permutes: bool) -> bool {
    let Some((&wanted, rest)) = right.split_first() else { return true };
    (0..left.len()).take(if permutes { 9 } else { 1 }).any(|chosen| {
        related[left[chosen]][wanted]
            && injects(&[&left[..chosen], &left[chosen + 1..]].concat(), rest, related, permutes)
    })
}

fn greatest_fixed_point(nodes: &[Node], Relation { equal, permutes }: Relation) -> Vec<Vec<bool>> {
    let mut related = vec![vec![true; nodes.len()]; nodes.len()];
    loop {
        let step = |(head, left): &Node, (other, right): &Node| match (*head, *other) {
            ("bot", _) | (_, "top") | ("int", "float") if !equal => true,
            ("->", "->") => related[right[0]][left[0]] && related[left[1]][right[1]],
            _ => {
                head == other
                    && (!equal || left.len() == right.len())
                    && injects(left, right, &related, permutes)
            }
        };
        let next: Vec<Vec<bool>> = nodes
            .iter()
            .map(|left| nodes.iter().map(|right| step(left, right)).collect())
            .collect();
        if next == related {
            return related;
        }
        related = next;
    }
}

#[test]
fn agrees_with_a_naive_fixed_point_and_is_a_preorder() {
    let mut dice = dice(15);
    let size = 7;
    let mut related_apart = 0;
    for relation in RELATIONS.repeat(30) {
        let (nodes, text) = system(&mut dice, size);
        let answer = |left: usize, right: usize| {
            let (proof, holds) =
                compare(&format!("t{left}"), &format!("t{right}"), &text, relation);
            // The same comparisons do not pass for the opposite answer.
            let mut opposite = Forge::of(&proof);
            for comparison in &mut opposite.comparisons {
                comparison.holds = !holds;
            }
            opposite.error();
            holds && proof.report().is_ok()
        };
        let related: Vec<Vec<bool>> =
            (0..size).map(|left| (0..size).map(|right| answer(left, right)).collect()).collect();
        assert_eq!(related, greatest_fixed_point(&nodes, relation), "{text}");
        let pairs = (0..size).flat_map(|low| (0..size).map(move |high| (low, high)));
        let has_parts = |node: usize| !nodes[node].1.is_empty();
        for (low, high) in pairs.filter(|&(low, high)| related[low][high]) {
            assert!(related[low][low]);
            assert!((0..size).all(|higher| !related[high][higher] || related[low][higher]));
            if low != high && has_parts(low) && has_parts(high) {
                related_apart += 1;
            }
        }
    }
    assert!(related_apart > 100, "{related_apart}");
}

#[test]
#[ignore = "needs OCaml"]
fn exported_coercions_compile_and_run() {
    let run = |proof: &Proof, main: &str| {
        Sandbox::new()
            .write("c.ml", proof.export(Language::Ocaml, "c").unwrap() + main)
            .run("ocaml", &["c.ml"])
            .ok()
    };
    for (left, right, main, printed) in [
        (
            "prod(bool, int)",
            "prod(float, top)",
            "let () = print_float (fst (coerce (true, 2)))",
            "2.",
        ),
        (
            "{x : float -> [`A of int]; y : bot}",
            "{x : int -> [`A of float | `B]}",
            "let () = match (coerce (object method x f = `A (truncate f + 1) method y = assert false end))#x 1 with `A f -> print_float f | `B _ -> ()",
            "2.",
        ),
        (
            "mu 'a. int * 'a",
            "mu 'b. 'b * float",
            "let rec s = Fold_a (lazy (7, s)) let Fold_b (lazy (Fold_b (lazy (_, f)), _)) = coerce s let () = print_float f",
            "7.",
        ),
    ] {
        assert_eq!(run(&compare(left, right, "", AC).0, main), printed);
    }
    run(
        &compare(
            "int box * a * sum(int, 'x) list",
            "float box * a * sum(float, 'x) list",
            "type +'a box",
            PLAIN,
        )
        .0,
        "",
    );
    let mut dice = dice(16);
    for relation in RELATIONS.repeat(25) {
        let text = system(&mut dice, 5).1;
        let (largest, _) = (0..25)
            .map(|pair| {
                compare(&format!("t{}", pair / 5), &format!("t{}", pair % 5), &text, relation)
            })
            .filter(|&(_, holds)| holds)
            .max_by_key(|(proof, _)| certificate(proof).comparisons.len())
            .unwrap();
        run(&largest, "");
    }
}
