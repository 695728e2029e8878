//! Derivations exported to Coq, which is a second checker of them.

use crate::forgeries::Forge;
use crate::generator;
use crate::support::{Run, Sandbox, certificate, dice, options, proof, read, root, rows, theorem};
use typecert::{Class, Language, Proof, Source};
use typecert_export::coq;
use typecert_kernel::{Claim, Rule, System, Variance, builtin};

const PROGRAM: &str = "(** * The program *)";

/// Each export repeats the rules, so many share one run as modules.
fn accepted(exports: &[String]) {
    let rules = exports[0].split(PROGRAM).next().unwrap();
    std::thread::scope(|scope| {
        for batch in exports.chunks(exports.len().div_ceil(2)) {
            scope.spawn(move || {
                let modules: String = batch
                    .iter()
                    .enumerate()
                    .map(|(number, text)| {
                        format!("Module M{number}.\n{}End M{number}.\n", &text[rules.len()..])
                    })
                    .collect();
                let run = coqc(&format!("{rules}{modules}"));
                let line: usize = run
                    .err
                    .split("line ")
                    .nth(1)
                    .and_then(|rest| rest.split(',').next()?.parse().ok())
                    .unwrap_or(2);
                assert_eq!(
                    run.code,
                    0,
                    "{:?}\n{}",
                    [rules, &modules].concat().lines().skip(line - 2).take(2).collect::<Vec<_>>(),
                    run.err
                );
                assert_eq!(run.out, "Closed under the global context\n".repeat(batch.len()));
            });
        }
    });
}

fn coqc(text: &str) -> Run {
    Sandbox::new().write("Proof.v", text).run("timeout", &["200", "coqc", "Proof.v"])
}

fn exported(proof: &Proof) -> String {
    proof
        .export(Language::Coq, "Proof")
        .unwrap_or_else(|error| panic!("{}{error}", proof.report().unwrap()))
}

fn is_covered(proof: &Proof) -> bool {
    !["ocaml", "hope"].contains(&proof.system())
}

/// Every program in a file, and every string in a test that some system accepts.
fn programs() -> Vec<Proof> {
    let folders = [root().join("examples"), root().join("tests/cases")];
    let files =
        folders.iter().flat_map(|folder| typecert_certs::files_under(folder, &["ml"]).unwrap());
    let mut all: Vec<Proof> = files
        .filter_map(|file| typecert::check(&Source::read(&file).unwrap(), &options()).ok())
        .collect();
    for (file, systems) in [
        ("programs", "simple ml split"),
        ("higher_rank", "rank-n"),
        ("system_f", "f f-erased"),
        ("minimal_typing", "sub sub-i16"),
        ("evaluation", "ml f sub"),
        ("rectypes", "ml"),
        ("audit", "rank-n"),
    ] {
        let text = read(&format!("tests/suite/{file}.rs"))
            .replace("\\\"", "\u{1}")
            .replace("\\\n", "")
            .replace("\\n", "\n");
        for program in text
            .split('"')
            .filter(|piece| piece.contains("let "))
            .map(|piece| piece.replace('\u{1}', "\""))
        {
            let within = |system: &str| {
                typecert::check(
                    &Source::new("a.ml", &program),
                    &options().rectypes(file == "rectypes").system(system).unwrap(),
                )
                .ok()
            };
            all.extend(systems.split(' ').filter_map(within));
        }
    }
    all.retain(is_covered);
    all
}

#[test]
fn what_coq_lacks_is_declined_by_name() {
    for (program, what) in [
        ("let x = (); 1", "the rule `Sequence`"),
        ("let x = 1", "the system `ocaml`"),
        ("[@@@system \"hope\"] let x = 1", "the system `hope`"),
    ] {
        let error = proof(program).export(Language::Coq, "A").unwrap_err();
        assert!(error.class() == Class::Declined && error.message().contains(what), "{error}");
    }
}

#[test]
fn an_export_admits_and_searches_nothing() {
    let text = exported(&proof("[@@@system \"ml\"] let id x = x"));
    let banned = [
        "Axiom",
        "Parameter",
        "Admitted",
        "admit",
        "auto",
        "eauto",
        "intuition",
        "firstorder",
        "tauto",
        "lia",
        "easy",
        "trivial",
    ];
    assert_eq!(
        text.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
            .find(|word| banned.contains(word)),
        None
    );
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_every_program() {
    let all = programs();
    let used: Vec<Rule> = all
        .iter()
        .flat_map(|proof| Vec::from_iter(certificate(proof).steps.iter().map(|step| step.rule)))
        .collect();
    let is_pure = |rule: &&Rule| {
        typecert_syntax::systems::ALL
            .iter()
            .any(|(system, _)| system.is_pure() && rule.is_in(*system))
    };
    assert_eq!(
        Rule::ALL.iter().filter(is_pure).filter(|rule| !used.contains(rule)).collect::<Vec<_>>(),
        [&Rule::Map]
    );
    accepted(&all.iter().map(exported).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_generated_programs_and_hostile_names() {
    let mut dice = dice(23);
    let mut generated = |system: &str| {
        typecert::check(
            &Source::new("a.ml", &generator::program(&mut dice, true)),
            &options().system(system).unwrap(),
        )
        .unwrap()
    };
    let mut all: Vec<Proof> =
        ["ml", "split", "rank-n"].repeat(4).into_iter().map(&mut generated).collect();
    all.push(
        Forge::within("ml", "let name x = (x, \"*) \\\" Axiom\")")
            .rename("name", "\".Axiom(*a:False.")
            .accepted(),
    );
    accepted(&all.iter().map(exported).collect::<Vec<_>>());
}

fn saved(sandbox: &Sandbox, arguments: &[&str]) -> Proof {
    assert!(sandbox.typecert(&[arguments, &["-o", "a.cert"]].concat()).code <= 1);
    typecert::verify(&sandbox.read("a.cert")).unwrap()
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_instances_subtypes_and_refutations() {
    let sandbox = Sandbox::new();
    let mut all: Vec<Proof> = rows("instance.tsv")
        .iter()
        .filter_map(|row| typecert::instance(&row[0], &row[1]).ok())
        .collect();
    assert!(all.len() > 3);
    for row in rows("subtype.tsv") {
        all.extend(
            [&["subtype"][..], &["subtype", "--ac"], &["equal"], &["equal", "--ac"]]
                .map(|command| saved(&sandbox, &[command, &[&row[1], &row[2]]].concat())),
        );
    }
    all.extend(
        [
            &["instance", "--solve", "forall 'a. 'a -> 'b", "int -> 'c list"][..],
            &["unify", "'a -> 'a list", "'b * int -> 'c"],
        ]
        .map(|arguments| saved(&sandbox, arguments)),
    );
    // The export of an instance has a function before its derivation, and `provers` checks that whole.
    let derivation = |proof: &Proof| coq::file(&certificate(proof), &theorem(proof)).unwrap();
    accepted(&all.iter().map(derivation).collect::<Vec<_>>());
}

/// The honest theorem lends its conclusions to the forged certificate, which never meets the kernel.
#[test]
#[ignore = "needs Coq"]
fn coq_refuses_forgeries() {
    let within = |system: &str, text: &str| proof(&format!("[@@@system \"{system}\"] {text}"));
    let compared =
        |left: &str, right: &str| saved(&Sandbox::new(), &["subtype", "--ac", left, right]);
    type Change = fn(&mut Forge);
    let cases: [(Proof, Change); 13] = [
        (within("ml", "let x = succ 0"), |forge| _ = forge.spoil_zeros()),
        (within("ml", "let f x y = x"), |forge| _ = forge.rename("y", "x")),
        (within("ml", "let f x = x"), |forge| forge.step(Rule::Fresh, 0).numbers = [0].into()),
        (within("ml", "let f x = let y = x in y"), |forge| {
            forge.step(Rule::PatVariable, 2).types[0] = forge.var(1);
        }),
        (within("ml", "let p = let id x = x in (id 1, id true)"), |forge| {
            forge.program.system = System::Simple;
        }),
        (within("ml", "let x = 1"), |forge| {
            let bool = forge.con(builtin::BOOL, &[]);
            if let Some(Claim::Value { ty, .. }) = forge.claims.last_mut() {
                *ty = bool;
            }
        }),
        (within("ml", "type t = A let x = A"), |forge| forge.declaration(0).private = true),
        (within("rank-n", "let f (x : forall 'a. 'a -> 'a) = x x"), |forge| {
            forge.program.system = System::Ml;
        }),
        (within("f", "let f = (fun #['a] (x : 'a) -> x) #[forall 'a. 'a]"), |forge| {
            forge.program.system = System::RankN;
        }),
        (within("sub", "type 'a t = A of ('a -> int) let x = 1"), |forge| {
            forge.declaration(0).parameters[0].1 = Variance::POSITIVE;
        }),
        (compared("int * int", "int * int * top"), |forge| {
            for comparison in &mut forge.comparisons {
                comparison.holds = true;
            }
        }),
        (compared("int * int * bool", "float * float"), |forge| {
            for comparison in &mut forge.comparisons {
                comparison.numbers.fill(0);
            }
        }),
        (compared("float -> int", "int -> float"), |forge| {
            for comparison in &mut forge.comparisons {
                comparison.holds = false;
            }
        }),
    ];
    accepted(&cases.iter().map(|(honest, _)| exported(honest)).collect::<Vec<_>>());
    for (case, (honest, change)) in cases.iter().enumerate() {
        let mut forge = Forge::of(honest);
        change(&mut forge);
        forge.error();
        let run = coqc(&coq::file(&forge.certificate(), &theorem(honest)).unwrap());
        assert!(
            run.code == 1
                && (run.err.contains("expected to have type")
                    || run.err.contains("Cannot infer")
                    || run.err.contains("nable to unify")),
            "{case}: {}",
            run.err
        );
    }
}
