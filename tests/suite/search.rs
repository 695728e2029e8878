//! Searching OCaml libraries by type, with and without an index.

use crate::ocaml::standard_library;
use crate::support::{Run, Sandbox, dice, options, rows};
use crate::types::{
    self,
    Type::{Atom, Con},
};
use typecert::{Closeness, Hit, Library, Options, Source};
use typecert_search::{collect, ocaml};
use typecert_syntax::lower::Reading;

const SHAPES: &str = "
type t
type point = int * int
val area : t -> float
(** The area. Not this. *)

(** Moves a shape. *)
val move : ?by:point -> dx:int -> t -> t
val walk : f:(key:int -> ?hint:bool -> t -> char) -> char list
val tagged : ([ `A of 'a ] as 'a) -> t
module Inner : sig type t val area : t -> float end
module Alias = Inner
module type S = sig type t val only : t -> bool end
module Make (X : S) : sig val made : X.t -> char end
include sig val split : t -> bool * string end
";

fn shapes() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("lib/shapes.mli", SHAPES);
    sandbox
}

#[test]
fn hits_have_public_names_documentation_and_adapters() {
    let library = Library::open(
        &[shapes().write("lib/more/other.mli", "val scale : Shapes.t -> String.t").path("lib")],
        &options(),
    );
    let best = |query: &str| library.as_ref().unwrap().search(query, 1).unwrap().pop();
    let adapter = |query| best(query).map(|hit| hit.adapter).unwrap_or_default();
    assert_eq!(best("Shapes.t -> float").unwrap().documentation, "The area.");
    assert_eq!(best("Shapes.Alias.t -> float").unwrap().aliases, ["Shapes.Alias.area"]);
    assert_eq!(best("Shapes.t * int -> Shapes.t").unwrap().documentation, "Moves a shape.");
    assert!(
        best("Shapes.S.t -> bool").unwrap().is_schematic
            && best("_ -> char").unwrap().name == "Shapes.Make.made"
    );
    assert_eq!(adapter("Shapes.t -> int -> Shapes.t"), "fun x y -> Shapes.move ~dx:y x");
    assert_eq!(
        adapter("int -> int -> int -> Shapes.t -> Shapes.t"),
        "fun x y z u -> Shapes.move ~by:(x, y) ~dx:z u"
    );
    assert_eq!(
        adapter("(Shapes.t * int * bool option -> char) -> char list"),
        "fun f -> Shapes.walk ~f:(fun ~key:x ?hint:y z -> f (z, x, y))"
    );
    assert_eq!(
        adapter("Shapes.t -> string * bool"),
        "fun x -> let (y, z) = Shapes.split x in (z, y)"
    );
    assert_eq!(adapter("Shapes.t -> String.t"), "Other.scale");
    assert_eq!(adapter("(Shapes.t -> string) * (Shapes.t -> bool)"), "");
    assert_eq!(
        library.unwrap().search("Shapes.pont", 1).unwrap_err().notes(),
        ["did you mean `Shapes.point`?"]
    );
}

#[test]
fn a_function_is_found_when_only_its_optional_arguments_are_left_out() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "lib/m.mli",
        "type t val make : ?size:int -> string -> t val add : t -> ?force:bool -> char -> t",
    );
    let library = Library::open(&[sandbox.path("lib")], &options()).unwrap();
    let adapter = |query| library.search(query, 1).unwrap().remove(0).adapter;
    assert_eq!(adapter("string -> M.t"), "fun x -> M.make x");
    assert_eq!(adapter("M.t -> char -> M.t"), "fun x1 x2 -> M.add x1 x2");
}

#[test]
fn the_command_saves_one_certificate_and_has_the_full_theory() {
    let sandbox = shapes();
    let text = sandbox
        .typecert(&["search", "'a list -> ('a * 'b -> 'b) -> 'b -> 'b", "-n", "2", "-o", "a.cert"])
        .ok();
    insta::assert_snapshot!(text + &sandbox.typecert(&["verify", "a.cert"]).ok());
    let query = "(Shapes.t -> string) * (Shapes.t -> bool)";
    let none = sandbox.typecert(&["search", query, "-L", "lib", "--json"]);
    assert_eq!((none.code, none.out.trim()), (1, "[]"));
    assert_eq!(
        sandbox.typecert(&["search", query, "-L", "lib", "--json", "--full"]).json()[0]["name"],
        "Shapes.split"
    );
}

#[test]
fn a_stale_or_damaged_index_is_noticed() {
    let sandbox = shapes();
    assert!(sandbox.typecert(&["index", "lib", "-o", "lib/i"]).ok().contains("1  recursive types"));
    let search = || sandbox.typecert(&["search", "Shapes.t -> float", "-L", "lib/i"]);
    let honest = sandbox.read("lib/i");
    let expected = search().ok();
    let refused = |run: Run, cause: &str| {
        assert!(
            run.code == 2 && run.err.contains(cause) && run.err.contains("typecert index"),
            "{run:?}"
        );
    };
    let mut noticed = 0;
    for at in (0..honest.len()).step_by(honest.len() / 150) {
        let mut damaged = honest.clone();
        damaged[at] ^= 4;
        sandbox.write("lib/i", damaged);
        match search() {
            run if run.code == 0 => assert_eq!(run.out, expected),
            run => {
                refused(run, "index");
                noticed += 1;
            }
        }
    }
    assert!(noticed > 10);
    sandbox.write("lib/i", &honest[..honest.len() - 1]);
    refused(search(), "damaged");
    sandbox.write("lib/i", &honest).write("lib/new.mli", "");
    refused(search(), "stale");
    std::fs::remove_file(sandbox.path("lib/new.mli")).unwrap();
    sandbox.write("lib/shapes.mli", "type t");
    refused(search(), "shapes.mli has changed");
}

fn names(hits: Vec<Hit>) -> Vec<String> {
    hits.into_iter().map(|hit| hit.name).collect()
}

#[test]
fn a_scrambled_type_finds_its_function_and_the_index_loses_nothing() {
    let mut dice = dice(17);
    let language = types::Language { products: true, containers: true, quantifiers: false };
    let function = |dice: &mut quickcheck::Gen| {
        types::arrow(
            language.random(dice, 3, &["'a", "'b", "int", "char"]),
            language.random(dice, 2, &["'a", "bool"]),
        )
    };
    let all: Vec<types::Type> = (0..80).map(|_| function(&mut dice)).collect();
    let interface: String =
        all.iter().enumerate().map(|(number, ty)| format!("val v{number} : {ty}\n")).collect();
    let sandbox = Sandbox::new();
    let paths = [sandbox.write("m.mli", format!("type 'a box {interface}")).path("m.mli")];
    let library = Library::open(&paths, &options()).unwrap();
    let reading = Reading { prelude: true, ..Reading::default() };
    let (index, _) = collect(&paths, &[], &reading, |_| ()).unwrap();
    let (prelude, _) = collect(&[], &[], &reading, |_| ()).unwrap();
    let scanning = ocaml::Options { count: 100, scans: true, ..Default::default() };
    for (number, ty) in all.iter().enumerate() {
        let query = language.scramble(&mut dice, ty, false).to_string().replace("box", "M.box");
        let hits = library.search(&query, 100).unwrap();
        assert!(
            hits.iter().any(
                |hit| hit.name == format!("M.v{number}") && hit.closeness != Closeness::General
            ),
            "{ty} {query}"
        );
        let instance = ty
            .replace(&|name| (name == "'a").then(|| Con("list", Atom("string".into()).into())))
            .to_string()
            .replace("box", "M.box");
        assert!(
            names(library.search(&instance, 100).unwrap()).contains(&format!("M.v{number}")),
            "{instance}"
        );
        let scanned = ocaml::search(
            &Source::new("query", &query),
            ocaml::Scope::default(),
            &[&index, &prelude],
            1,
            scanning,
        )
        .unwrap()
        .hits;
        assert_eq!(
            names(hits),
            scanned.into_iter().map(|hit| hit.names[0].clone()).collect::<Vec<_>>()
        );
    }
}

#[test]
#[ignore = "needs OCaml"]
fn the_cases_hold_and_their_adapters_compile() {
    let library = Library::open(&[], &Options::default()).unwrap();
    let mut program = String::new();
    for row in rows("search.tsv") {
        let hits = library.search(&row[0], 40).unwrap();
        assert!(hits.iter().take(row[2].parse().unwrap()).any(|hit| hit.name == row[1]), "{row:?}");
        program.extend(
            hits.iter()
                .filter(|hit| !hit.is_schematic && !row[0].contains("Map.S"))
                .map(|hit| format!("let _ : {} = {}\n", row[0], hit.adapter)),
        );
    }
    assert!(program.lines().count() > 60, "{program}");
    Sandbox::new().write("a.ml", program).run("ocamlc", &["-w", "-a", "-c", "a.ml"]).ok();
}

#[test]
#[ignore = "needs OCaml and Batteries"]
fn library_types_find_themselves_in_an_index_of_batteries() {
    let sandbox = Sandbox::new();
    let standard = standard_library();
    let paths =
        [standard.clone(), standard.join("batteries")].map(|path| path.display().to_string());
    assert!(
        sandbox.typecert(&["index", &paths[0], &paths[1], "-o", "i", "--json"]).json()["values"]
            .as_u64()
            .unwrap()
            > 8000
    );
    let library = Library::open(&[sandbox.path("i")], &Options::default()).unwrap();
    let sample = library.search("_ -> _ -> _", 600).unwrap();
    for hit in sample.iter().filter(|hit| !hit.is_schematic && !hit.ty.contains('?')).step_by(9) {
        let found =
            library.search(&hit.ty, 400).unwrap_or_else(|error| panic!("{}: {error}", hit.ty));
        assert!(
            found
                .iter()
                .any(|other| other.name == hit.name && other.closeness != Closeness::General),
            "{}",
            hit.name
        );
    }
}

#[test]
#[ignore = "needs OCaml"]
fn a_hit_in_a_functor_does_not_spoil_the_export() {
    let sandbox = Sandbox::new();
    sandbox
        .write("m.mli", "val a : int -> char module F (X : sig end) : sig val b : int -> char end");
    sandbox.typecert(&["search", "int -> char", "-L", "m.mli", "-o", "c"]).ok();
    sandbox.typecert(&["export", "c", "--to", "ocaml", "-o", "a.ml"]).ok();
    assert!(String::from_utf8(sandbox.read("a.ml")).unwrap().contains("M.F.b"));
    sandbox.run("ocamlc", &["m.mli"]).ok();
    assert_eq!(sandbox.run("ocamlc", &["-i", "a.ml"]).ok(), "val adapter1 : int -> char\n");
}
