//! Format strings, explicit polymorphism, inline records and modules, with a program on each line of
//! `tests/cases/everyday`.

use crate::ocaml::{compare, inferred_by_ocamlc, standard_library};
use crate::support::{Sandbox, check, dice, lines, options, read};
use typecert::{Class, Format, Options, Source, Verdict};

fn programs(name: &str) -> Vec<String> {
    read(&format!("tests/cases/everyday/{name}.txt")).lines().map(String::from).collect()
}

#[test]
fn with_the_prelude_alone() {
    let mut transcript = String::new();
    for (text, is_valid) in [("accept", true), ("reject", false)]
        .into_iter()
        .flat_map(|(name, is_valid)| programs(name).into_iter().map(move |text| (text, is_valid)))
    {
        transcript += &match check(&text) {
            Err(error) if error.class() == Class::Declined => continue,
            Ok(proof) if is_valid => format!("# {text}\n{}\n", lines(&proof)),
            Err(error) if !is_valid => format!("# {text}\n{}\n", error.message()),
            other => panic!("{text}\n{:?}", other.map(drop)),
        };
    }
    insta::assert_snapshot!(transcript);
}

#[test]
#[ignore = "needs OCaml"]
fn ocamlc_agrees_and_its_signatures_pass_an_audit() {
    for text in programs("accept") {
        assert_eq!(compare(&text), None, "{text}");
        let source = Source::new("m.ml", &text);
        let claims = Source::new("m.mli", &inferred_by_ocamlc(&text).unwrap());
        match typecert::audit(&source, &claims, &Options::default()) {
            Ok(audit) => {
                assert!(
                    audit.passes(true),
                    "{text}\n{:?}",
                    audit.findings.iter().find(|finding| finding.verdict != Verdict::Exact)
                );
                typecert::verify(&audit.proof.to_bytes(Format::Text))
                    .unwrap()
                    .is_about(&source, &Options::default())
                    .unwrap();
            }
            Err(error) => assert!(
                error.class() == Class::Declined
                    && (text == "include Hashtbl" || claims.text().contains("/2")),
                "{text}\n{error}"
            ),
        }
    }
    for text in programs("reject") {
        assert!(matches!(compare(&text), Some(Class::No | Class::Input)), "{text}");
    }
}

#[test]
#[ignore = "needs OCaml"]
fn random_format_strings_have_ocamlcs_types() {
    let pieces: Vec<&str> =
        "%|%|%|%|d|s|c|f|a|t|r|l|L|n|B|C|_|*|.|3|0|-|@|!|,|[a]|(|%)|{|%}| ".split('|').collect();
    let mut dice = dice(21);
    let mut accepted = 0;
    for _ in 0..400 {
        let mut roll = |sides| crate::generator::roll(&mut dice, sides);
        let text: String = (0..1 + roll(6)).map(|_| pieces[roll(pieces.len())]).collect();
        if compare(&format!("let f () = format_of_string \"%{text}\"")).is_none() {
            accepted += 1;
        }
    }
    assert!(accepted > 100, "{accepted}");
}

/// In each mutant, one use of a name has become a use of one nearby.
#[test]
#[ignore = "needs OCaml"]
fn mutants_of_the_standard_library_agree() {
    let mut dice = dice(22);
    let mut rejected = 0;
    for name in [
        "arg",
        "buffer",
        "camlinternalOO",
        "gc",
        "lazy",
        "obj",
        "printf",
        "queue",
        "random",
        "result",
    ] {
        let source = Source::read(&standard_library().join(format!("{name}.ml"))).unwrap();
        let words: Vec<&str> = source.text().split_inclusive([' ', '\n']).collect();
        let is_name = |word: &str| {
            word.len() > 1
                && word.len() < 6
                && word.trim_end().bytes().all(|byte| byte.is_ascii_lowercase())
        };
        let keywords = "let in if then else do done to for with of as rec and fun try type end mod land lor lsl lsr when open match while begin";
        let names: Vec<usize> = (0..words.len())
            .filter(|&index| {
                is_name(words[index])
                    && !keywords.split(' ').any(|keyword| keyword == words[index].trim_end())
            })
            .collect();
        for _ in 0..12 {
            let used = crate::generator::roll(&mut dice, names.len() - 4);
            let nearby = used + 1 + crate::generator::roll(&mut dice, 3);
            let mut mutant = words.clone();
            mutant[names[used]] = words[names[nearby]];
            if compare(&mutant.concat()) == Some(Class::No) {
                rejected += 1;
            }
        }
    }
    assert!(rejected > 30, "{rejected}");
}

#[test]
fn a_functor_of_an_interface_lists_what_it_offers() {
    let sandbox = Sandbox::new();
    sandbox
        .write("lib/bag.mli", "module Make (E : sig type t val show : t -> string end) : sig type t val add : E.t -> t -> t val empty : t end module Fresh () : sig type t val v : t end")
        .write("a.ml", "module B = Bag.Make (struct type t = int let show _ = \"\" end) let b = B.add 1 B.empty module F = Bag.Fresh ()")
        .write("b.ml", "module B = Bag.Make (struct type t = int let show = succ end)")
        .write("c.ml", "module F = Bag.Fresh () module G = Bag.Fresh () let same = F.v = G.v");
    sandbox.typecert(&["check", "a.ml", "-I", "lib", "-o", "a.cert"]).ok();
    let refusals = ["b.ml", "c.ml"].map(|file| sandbox.typecert(&["check", file, "-I", "lib"]));
    assert!(refusals.iter().all(|run| run.code == 1));
    insta::assert_snapshot!(
        sandbox.typecert(&["verify", "a.cert", "--source", "a.ml", "-I", "lib"]).ok()
            + &refusals[0].err
    );
}

#[test]
fn an_audit_follows_modules() {
    let program = "module M = struct type t = int let x = 1 let id y = y module N = struct end end module L = List let z = M.x";
    let claims = "module M : sig type t val x : t val id : t -> t val y : int module N : sig type u end end module L = Array module K : sig end val z : M.t";
    let audit =
        typecert::audit(&Source::new("a.ml", program), &Source::new("a.mli", claims), &options())
            .unwrap();
    let verdicts: Vec<String> = audit
        .findings
        .iter()
        .map(|finding| format!("{} {}", finding.verdict.name(), finding.name))
        .collect();
    assert_eq!(
        verdicts,
        [
            "exact M.x",
            "specialised M.id",
            "missing M.y",
            "missing M.N.u",
            "wrong L",
            "missing K",
            "exact z"
        ]
    );
}

#[test]
fn a_substituted_type_is_no_member() {
    let sandbox = Sandbox::new();
    sandbox.write("lib/id.mli", "type t module type S = sig type t val same : t -> t -> bool end include S with type t := t").write("a.ml", "include Id type u = t");
    assert_eq!(
        sandbox.typecert(&["check", "a.ml", "-I", "lib"]).ok(),
        "type t = Id.t\nmodule type S = Id.S\nval same : t -> t -> bool\ntype u = t\n"
    );
}

#[test]
#[ignore = "needs OCaml"]
fn a_functor_applied_to_a_local_module_gives_local_types() {
    let text = "let f () = let module X = struct type t end in fun (_ : Set.Make(X).t) -> ()";
    let error = typecert::check(&Source::new("m.ml", text), &Options::default()).unwrap_err();
    assert!(error.to_string().contains("would escape its scope"), "{error}");
}

/// OCaml fixes a record's layout where it is written, whatever is later put for its types.
const LAYOUTS: &str = "
    type metres = float
    type span = { length : metres }
    type feet = float and height = { tall : feet }
    module Make (X : sig type t end) : sig type open_ = { any : X.t } type flat = { one : float } end
    module type S = sig type t type r = { field : t } end
    module Fixed : S with type t = float";

/// Each field of `LAYOUTS`, with whether its record is stored as flat floats.
const FIELDS: [(&str, bool); 5] = [
    ("Sizes.length", true),
    ("Sizes.tall", false),
    ("Made.any", false),
    ("Made.one", true),
    ("Sizes.Fixed.field", false),
];

fn recursive_record(field: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let program = format!(
        "module X = struct type t = float end module Made = Sizes.Make (X)
         let rec record = {{ {field} = number }} and number = 1.0"
    );
    sandbox.write("lib/sizes.mli", LAYOUTS).write("a.ml", program);
    sandbox
}

#[test]
fn a_recursive_record_has_the_layout_that_its_interface_gives_it() {
    for (field, is_flat) in FIELDS {
        let run = recursive_record(field).typecert(&["check", "a.ml", "-I", "lib"]);
        assert_eq!(run.code, i32::from(is_flat), "{field}: {}", run.err);
        assert_eq!(run.err.contains("may need `number` before it is defined"), is_flat, "{field}");
    }
}

#[test]
#[ignore = "needs OCaml"]
fn ocamlc_confirms_the_layouts_of_an_interface() {
    for (field, is_flat) in FIELDS {
        let sandbox = recursive_record(field);
        sandbox.run("ocamlc", &["-c", "lib/sizes.mli"]).ok();
        let run = sandbox.run("ocamlc", &["-I", "lib", "-i", "a.ml"]);
        assert_eq!(run.code != 0, is_flat, "{field}: {}", run.err);
        assert_eq!(run.err.contains("right-hand side of `let rec'"), is_flat, "{field}");
    }
}
