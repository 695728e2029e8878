//! Searching interfaces that have functors, module types, includes, aliases and packages.

use crate::support::{Sandbox, options, root};
use typecert::Library;

const SETS: &str = "
module type ORDERED = sig type t val compare : t -> t -> int end
module type S = sig type elt type t val add : elt -> t -> t end
module type SAME = S
module Make (Item : ORDERED) : S with type elt = Item.t
module Ints : S with type elt = int
module Strings : S with type elt := string
module Alias = Ints
module Again : module type of Ints
module Both : sig include ORDERED include S with type elt = bool and type t := t end
module Fresh () : sig type t val next : unit -> t end
module Char_order : ORDERED with type t = char
val elements : Make(Char_order).t -> char list
val sort : (module ORDERED with type t = 'a) -> 'a list -> 'a list
val any : float -> (module SAME)
";

fn sets() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("lib/sets.mli", SETS);
    sandbox
}

#[test]
fn values_are_found_through_every_kind_of_module() {
    let sandbox = sets();
    sandbox.typecert(&["index", "lib", "-o", "index"]).ok();
    let cases = [
        ("Sets.Ints.t -> int -> Sets.Alias.t", "Sets.Ints.add"),
        ("int -> Sets.Again.t -> Sets.Again.t", "Sets.Again.add"),
        ("string -> Sets.Strings.t -> Sets.Strings.t", "Sets.Strings.add"),
        ("bool -> Sets.Both.t -> Sets.Both.t", "Sets.Both.add"),
        ("Sets.Make.elt -> Sets.Make.t -> Sets.Make.t", "Sets.Make.add"),
        ("unit -> Sets.Fresh.t", "Sets.Fresh.next"),
        ("Sets.Make(Sets.Char_order).t -> char list", "Sets.elements"),
        ("int list * (module Sets.ORDERED with type t = int) -> int list", "Sets.sort"),
        ("float -> (module Sets.S)", "Sets.any"),
    ];
    for path in ["lib", "index"] {
        let library = Library::open(&[sandbox.path(path)], &options()).unwrap();
        for (query, name) in cases {
            let hits = library.search(query, 5).unwrap();
            assert_eq!(Vec::from_iter(hits.iter().map(|hit| &hit.name)), [name], "{query}");
        }
    }
}

#[test]
fn a_package_fits_only_its_own_module_type_and_constraints() {
    let library = Library::open(&[sets().path("lib")], &options()).unwrap();
    for query in [
        "float -> (module Sets.ORDERED)",
        "float -> (module Sets.S with type elt = int)",
        "(module Sets.ORDERED with type t = int) -> bool list -> bool list",
    ] {
        assert!(library.search(query, 1).unwrap().is_empty(), "{query}");
    }
    let unknown = library.search("(module Sets.Missing)", 1).unwrap_err();
    assert_eq!(unknown.message(), "unknown type `(module Sets.Missing)`");
}

#[test]
fn a_hit_with_a_package_has_a_certificate_that_prints_it() {
    let sandbox = sets();
    let query = "int list -> (module Sets.ORDERED with type t = int) -> int list";
    sandbox.typecert(&["search", query, "-L", "lib", "-o", "hit.cert"]).ok();
    let report = sandbox.typecert(&["verify", "hit.cert"]).ok();
    let assumed = "Sets.sort : (module Sets.ORDERED with type t = 'a) -> 'a list -> 'a list";
    assert!(report.contains(query) && report.contains(assumed), "{report}");
}

#[test]
fn an_index_of_version_2_is_searched() {
    let library = Library::open(&[root().join("tests/frozen/2/sets.index")], &options()).unwrap();
    let adapter = |query| library.search(query, 1).unwrap().remove(0).adapter;
    assert_eq!(
        adapter("int list -> (module Sets.ORDERED with type t = int) -> int list"),
        "fun xs x -> Sets.sort x xs"
    );
    assert_eq!(adapter("int -> Sets.Alias.t -> Sets.Ints.t"), "Sets.Ints.add");
}
