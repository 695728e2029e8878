//! `iso`, `search`, `show`, `diff`, `eval` and `export`, on rows, GADTs and constrained types.

use crate::support::{Sandbox, is_yes, options, read, root};
use typecert::{Class, Library, Theory};

const ISOMORPHIC: [[&str; 2]; 7] = [
    ["[ `A | `B of int ] * 'a -> 'b", "'c -> [ `B of int | `A ] -> 'd"],
    ["[> `A ] * int -> 'b", "int -> [> `A ] -> 'c"],
    ["([> `A ] as 'a) -> int -> 'a", "int * ([> `A ] as 'b) -> 'b"],
    ["[< `A | `B > `A ] -> < m : 'a; .. > -> 'a", "< m : 'b; .. > * [< `B | `A > `A ] -> 'b"],
    ["(([> `A ] as 'a) -> 'a) * ('a -> int)", "(([> `A ] as 'a) -> 'a) * ([> `A ] -> int)"],
    ["< .. > * u foo * < >", "u foo * < > * < .. >"],
    ["[> ] -> unit", "unit"],
];

#[test]
fn rows_are_compared_as_types_up_to_their_variables() {
    for [left, right] in ISOMORPHIC {
        assert!(is_yes(typecert::iso(left, right, Theory::Ml)), "{left}");
    }
    for [left, right] in [
        ["([> `A ] as 'a) -> 'a", "[> `A ] -> [> `A ]"],
        ["([> `A ] as 'a) -> 'a", "'a -> 'a"],
        ["([> `A ] as 'a) -> 'a", "([> `B ] as 'a) -> 'a"],
        ["[> `A ]", "[ `A ]"],
        ["[< `A | `B ]", "[< `A | `B > `A ]"],
        ["[ `A of int * bool ]", "[ `A of bool * int ]"],
        ["< m : int >", "< m : int; .. >"],
    ] {
        assert!(!is_yes(typecert::iso(left, right, Theory::Ml)), "{left}");
    }
}

#[test]
fn iso_names_what_it_cannot_compare() {
    for (ty, theory, class, words) in [
        ("[ `A of 'a ] as 'a", Theory::Ml, Class::Declined, "recursive types"),
        ("< m : 'a. 'a -> 'a >", Theory::Ml, Class::Declined, "polymorphic methods"),
        ("[< `A of int & bool ]", Theory::Ml, Class::Declined, "joined by `&`"),
        ("[ `A ]", Theory::Ccc, Class::Input, "polymorphic variants or objects"),
    ] {
        let error = typecert::iso(ty, ty, theory).unwrap_err();
        assert!(error.class() == class && error.message().contains(words), "{error}");
    }
}

#[test]
fn a_split_row_variable_needs_a_polymorphic_argument() {
    let [left, right] = ISOMORPHIC[4];
    let sandbox = Sandbox::new();
    let answer = sandbox.typecert(&["iso", left, right, "-o", "i.cert"]).ok();
    assert!(answer.contains("forward needs a polymorphic argument"), "{answer}");
    let run = sandbox.typecert(&["export", "i.cert", "--to", "lean"]);
    assert!(run.code == 3 && run.err.contains("polymorphic variants or objects"), "{run:?}");
}

/// Each query, with the adapter of its best hit, or nothing if there is none.
const QUERIES: [(&str, &str); 20] = [
    ("[ `Green | `Red | `Rgb of int * int * int ] -> string", "Rows.name"),
    ("Rows.colour -> string", "Rows.name"),
    ("[ `Red ] -> string", ""),
    ("bool * [ `A | `C ] -> int", "fun (x, y) -> Rows.weigh y x"),
    ("bool -> [< `A | `B of float ] -> int", "fun x y -> Rows.weigh y x"),
    ("bool -> [> `A ] -> int", ""),
    ("bool -> [ `B of int ] -> int", ""),
    ("int -> [ `Made of int | `Other ]", "Rows.make"),
    ("int -> [> `Made of _ | `X ]", "Rows.make"),
    ("int -> [ `Other ]", ""),
    ("char -> ([> `A | `B ] as 'r) -> 'r", "fun x y -> Rows.same y x"),
    ("char -> [ `A | `B ] -> [ `A ]", ""),
    ("char -> [> `A ] -> [> `A ]", ""),
    ("char -> 'a -> 'a", ""),
    ("< size : int; name : string > -> int", "Rows.size"),
    ("< name : string; .. > -> int", ""),
    ("Rows.json -> string", "Rows.print"),
    ("int Rows.ty -> int", "Rows.default"),
    ("Rows.hidden -> float", "Rows.reveal"),
    ("_ -> bytes", "Rows.read"),
];

fn library() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("lib/rows.mli", read("tests/cases/rows.mli"));
    sandbox
}

#[test]
fn a_row_of_a_library_fits_its_instances() {
    let sandbox = library();
    sandbox.typecert(&["index", "lib", "-o", "saved"]).ok();
    for path in
        [sandbox.path("lib"), sandbox.path("saved"), root().join("tests/frozen/3/rows.index")]
    {
        let library = Library::open(&[path], &options()).unwrap();
        for (query, expected) in QUERIES {
            let hits = library.search(query, 1).unwrap();
            assert_eq!(hits.first().map_or("", |hit| &hit.adapter), expected, "{query}");
        }
    }
}

#[test]
fn search_names_what_it_leaves_out() {
    let sandbox = library();
    let summary = sandbox.typecert(&["index", "lib", "-o", "i"]).ok();
    assert!(summary.contains("1  recursive types that have no name"), "{summary}");
    let hit = sandbox.typecert(&["search", "-L", "i", "_ -> bytes", "-n", "1"]).ok();
    assert!(hit.contains("[< `R | `W > `R ] Rows.perm -> bytes"), "{hit}");
    for (query, code, words) in [
        ("int list Rows.box -> int", 3, "whose parameters are constrained"),
        ("([ `A of 'a ] as 'a) -> int", 3, "a recursive type"),
        ("[ Rows.colour | `X ] -> int", 3, "a type that a row inherits"),
        ("< m : 'a. 'a > -> int", 3, "a polymorphic method"),
        ("[ `A | `A ]", 2, "has `A` twice"),
        ("[< `A > `B ]", 2, "is after `>`"),
        ("[ `A of int & bool ]", 2, "joined by `&`"),
    ] {
        let run = sandbox.typecert(&["search", "-L", "i", query]);
        assert!(run.code == code && run.err.contains(words), "{query}: {run:?}");
    }
}

#[test]
#[ignore = "needs ocamlc"]
fn witnesses_and_adapters_compile() {
    let sandbox = library();
    sandbox.run("ocamlc", &["-c", "lib/rows.mli", "-o", "rows.cmi"]).ok();
    let compiles = |command: &[&str]| {
        sandbox.typecert(&[command, &["-o", "a.cert"]].concat()).ok();
        sandbox.typecert(&["export", "a.cert", "--to", "ocaml", "-o", "a.ml"]).ok();
        sandbox.run("ocamlc", &["-c", "a.ml"]).ok();
    };
    for [left, right] in ISOMORPHIC {
        compiles(&["iso", left, right]);
    }
    for (query, _) in QUERIES.iter().filter(|(_, adapter)| !adapter.is_empty()) {
        compiles(&["search", "-L", "lib", query]);
    }
    compiles(&["search", "-L", "lib", "_ -> _"]);
}

const PROGRAM: &str = "type _ ty = Int : int ty | Bool : bool ty
type 'a elements = 'b constraint 'a = 'b list
let default : type a. a ty -> a = function Int -> 0 | Bool -> true
let only : int ty -> int = function Int -> 1 | _ -> .
let size (x : int list elements) o = x + o#size
let widen (x : [ `A ]) = (x :> [ `A | `B ])
let rec length = function `Nil -> 0 | `Cons (_, rest) -> 1 + length rest
let one = length (`Cons (1, `Nil))
";

#[test]
fn derivations_are_shown_and_compared() {
    let sandbox = Sandbox::new();
    sandbox.write("a.ml", PROGRAM).write("b.ml", PROGRAM.replace("_ -> .", "_ -> 2"));
    sandbox.typecert(&["check", "a.ml", "-o", "a.cert"]).ok();
    sandbox.typecert(&["check", "b.ml", "-o", "b.cert"]).ok();
    let text = sandbox.typecert(&["show", "a.cert"]).ok();
    for line in [
        "Cast  0 : 'b",
        "Refute  . : int",
        "Send  o#size : int",
        "Widen  (x :> [ `A | `B ]) : [ `A | `B ]",
        "Variable  length : ([ `Cons of int * 'a | `Nil ] as 'a) -> int",
    ] {
        assert!(text.lines().any(|own| own.trim() == line), "{line}\n{text}");
    }
    assert_eq!(typecert::snapshot(PROGRAM), text);
    let page = sandbox.typecert(&["show", "a.cert", "--format", "html"]).ok();
    assert!(page.contains("&lt; size : int; .. &gt;") && !page.contains("< size"));
    assert!(sandbox.typecert(&["show", "a.cert", "--format", "latex"]).ok().contains("Refute"));
    sandbox.typecert(&["diff", "a.cert", "a.cert"]).ok();
    let difference = sandbox.typecert(&["diff", "a.cert", "b.cert"]);
    assert!(difference.code == 1 && difference.out.contains("Refute  . : int"), "{difference:?}");
    assert_eq!(sandbox.typecert(&["eval", "a.ml"]).code, 3);
    for language in ["coq", "agda", "lean", "ocaml", "java"] {
        assert_eq!(sandbox.typecert(&["export", "a.cert", "--to", language]).code, 3);
    }
}
