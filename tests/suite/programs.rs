//! Verdicts and signatures. `ocaml.rs` has `ocamlc` confirm the tables for system `ocaml`.

use crate::support::{check, files, lines, options, proof, root};
use typecert::{Class, Source};
use typecert_syntax::systems;

#[test]
fn the_cases_give_their_verdicts() {
    for (_, system) in systems::ALL {
        let folder = root().join("tests/cases/programs").join(system);
        if ["f-erased", "sub-i16"].contains(system) {
            continue;
        }
        let accepted = files(&folder.join("accept"), "ml");
        let rejected = files(&folder.join("reject"), "ml");
        assert!(accepted.len() + rejected.len() > 0, "{system}");
        for file in accepted.iter().chain(&rejected) {
            let verdict = typecert::check(&Source::read(file).unwrap(), &options())
                .map(drop)
                .map_err(|error| error.class());
            assert_eq!(
                verdict,
                if accepted.contains(file) { Ok(()) } else { Err(Class::No) },
                "{}",
                file.display()
            );
        }
    }
}

/// A program, and the last line of its signature.
pub const ACCEPTED: &[(&str, &str)] = &[
    (
        "let f x = x, - 1, -. 2e3, 0x1Fl, 1_0L, 0b1n, '\\x41', {|\"|}",
        "val f : 'a -> 'a * int * float * int32 * int64 * nativeint * char * string",
    ),
    (
        "(* \"*)\" '\"' (* nested *) *) let ( +! ) a b = a :: b",
        "val ( +! ) : 'a -> 'a list -> 'a list",
    ),
    ("let f (x : 'key) (y : 'value list) = x", "val f : 'key -> 'value list -> 'key"),
    ("let r = ref [] let () = r := [1]", "val r : int list ref"),
    ("let x = 1 let x = \"s\"", "val x : string"),
    ("let l = List.map Fun.id", "val l : '_weak1 list -> '_weak1 list"),
    ("let x = raise Exit", "val x : 'a"),
    ("let f = (raise Exit : 'a -> 'a)", "val f : 'a -> 'a"),
    ("let f = (failwith \"\" : 'a -> 'a)", "val f : '_weak1 -> '_weak1"),
    ("type 'a tag = Tag let f = Fun.id (fun Tag -> ())", "val f : '_weak1 tag -> unit"),
    ("type +'a t let x : 'a t = Obj.magic 0", "val x : 'a t"),
    ("type 'a t let x : 'a t = Obj.magic 0", "val x : '_weak1 t"),
    ("type 'a ignored = int let f (x : 'a ignored) : 'b ignored = x", "val f : int -> int"),
    ("let h = Hashtbl.create 16", "val h : ('_weak1, '_weak2) Hashtbl.t"),
    ("let f l = List.map Hashtbl.create l", "val f : int list -> ('a, 'b) Hashtbl.t list"),
    ("type a = A and b = A let x = A", "val x : a"),
    ("type a = A type b = A let x : a = A", "val x : a"),
    ("exception A type b = A let f () = raise A", "val f : unit -> 'a"),
    ("let f (s : _ Seq.t) = match s () with Nil -> 0 | Cons _ -> 1", "val f : 'a Seq.t -> int"),
    (
        "type a = {x : int} type b = {x : int} let f (r : a) = r.x let g = {x = 1} |> f",
        "val g : int",
    ),
    (
        "type ('a, 'b) p = {a : 'a; b : 'b} let f p = {p with a = 1}",
        "val f : ('a, 'b) p -> (int, 'b) p",
    ),
    ("let f = function ([] : _ list) as l -> l | _ -> assert false", "val f : 'a list -> 'b list"),
    ("type 'a t = 'a option = None | Some of 'a let x = Some 1", "val x : int t"),
    ("type t = [] | (::) of int * t let x = [1; 2]", "val x : t"),
    ("type t = int list type nonrec u = t * t", "type nonrec u = t * t"),
    ("type 'a ref = R let x = ref R", "val x : '_weak1 ref Stdlib.ref"),
    ("type t = A of int * int let f (A _) = ()", "val f : t -> unit"),
    ("exception E = Failure", "exception E of string"),
    (
        "external f : (float [@unboxed]) -> int = \"a\" \"b\" [@@noalloc]",
        "external f : (float [@unboxed]) -> int = \"a\" \"b\" [@@noalloc]",
    ),
    ("open List let f l = Option.(map succ) (nth_opt l 0)", "val f : int list -> int option"),
    (
        "let ( let* ) = Option.bind let f x = let* y = x in Some (y + 1)",
        "val f : int option -> int option",
    ),
    ("let ( .%() ) a i = i let g x = x.%(((); 1))", "val g : 'a -> int"),
    ("let rec x = ref (fun () -> ignore x)", "val x : (unit -> unit) ref"),
    ("let rec x = let y = 1 :: x in y", "val x : int list"),
    (
        "let r = ref None type t = int let () = r := Some (1 : t) let s = r",
        "val s : int option ref",
    ),
];

/// A program, and part of the message.
pub const ILL_TYPED: &[(&str, &str)] = &[
    ("let f x = x x", "this expression has type `'a -> 'b`, but `'a` is expected"),
    ("let x = 1 2", "is not a function"),
    ("let x = succ 1 2", "too many arguments"),
    ("let x = y", "unbound value `y`"),
    ("let x = Nowhere.y", "unbound module `Nowhere`"),
    ("let x = List.nothing", "unbound value `List.nothing`"),
    ("let x = Nothing", "unbound constructor"),
    ("let f (x, x) = x", "bound twice"),
    ("let x = 1 and x = 2", "bound twice"),
    ("let x = 4611686018427387905", "outside the range"),
    ("let f = function (1, x) | (x, \"\") -> x", "this pattern matches"),
    ("type t = A of int * int let f p = A p", "takes 2 argument(s)"),
    ("type t = {a : int; b : int} let x = {a = 1}", "lacks the field `b`"),
    ("type t = {a : int} let x = {a = 1; a = 2}", "occurs twice"),
    ("type t = {a : int} let f r = r.a <- 1", "not mutable"),
    ("type t = private A let x = A", "private"),
    ("type t = t list", "cyclic"),
    ("type t = A of 'a", "not a parameter"),
    ("type t = A | A", "declared twice"),
    ("type t = int type t = int", "declared twice"),
    ("exception E exception E", "declared twice"),
    ("type +'a t = 'a -> unit", "marked covariant"),
    ("type t = (int, int) list", "takes 1 argument(s)"),
    ("type 'a t = 'a option = Some of 'a | None", "does not repeat"),
    ("type t = A of int type u = t = A of int [@@unboxed]", "does not repeat"),
    ("let r = ref None type t = A let () = r := Some A", "declared later"),
    ("let rec (a, b) = (1, 2)", "only variables"),
    ("let rec x = x + 1", "before it is defined"),
    ("let rec x = if true then 1 :: x else []", "before it is defined"),
    ("let f z = let rec x = [| y; z |] and y = z in x", "before it is defined"),
    ("type t = A of t [@@unboxed] let rec x = A x", "before it is defined"),
    ("type t = {f : float} let rec x = {f = y} and y = 1.", "before it is defined"),
    ("let f = function exception Exit -> 1", "only at the top of a case"),
    ("let x = match 1 with exception Exit -> 1", "no case for a value"),
    ("let x = match 1 with 1 | exception Exit when true -> 1", "both values and exceptions"),
    ("external f : int = \"f\"", "function's type"),
    ("external f : (float [@untagged]) -> int = \"a\" \"b\"", "untagged"),
];

/// Valid OCaml, and the construct by which it is declined.
pub const DECLINED: &[(&str, &str)] = &[
    ("module rec M : sig end = struct end", "recursive modules"),
    ("type t = {f : 'a. 'a list} let g {f = []} = 1", "polymorphic field"),
    ("let x = object end", "objects and classes"),
    ("let x = Gc.compact", "built-in prelude"),
];

#[test]
fn signatures() {
    for (program, last) in ACCEPTED {
        assert_eq!(proof(program).signature().unwrap().last().unwrap().text, *last, "{program}");
    }
}

/// Each program fails in the system, at a position, with a message that contains the given text.
#[track_caller]
pub fn refuses(table: &[(&str, &str)], system: &str, class: Class) {
    for (program, message) in table {
        let error =
            check(&format!("[@@@system \"{system}\"] {program}")).map(drop).expect_err(program);
        assert!(
            error.class() == class
                && error.message().contains(message)
                && error.position().is_some(),
            "{program}\n{error}"
        );
    }
}

/// Each program is well typed in the system, and its signature ends with the given line.
#[track_caller]
pub fn accepts(table: &[(&str, &str)], system: &str) {
    for (program, last) in table {
        assert_eq!(
            proof(&format!("[@@@system \"{system}\"] {program}"))
                .signature()
                .unwrap()
                .last()
                .unwrap()
                .text,
            *last,
            "{program}"
        );
    }
}

#[test]
fn refusals_have_their_class_cause_and_place() {
    refuses(ILL_TYPED, "ocaml", Class::No);
    refuses(DECLINED, "ocaml", Class::Declined);
    let broken = [
        ("let x = (1", "expected `)`"),
        ("let x = \"a", "never closed"),
        ("(* a", "never closed"),
        ("let = 1", "expected a pattern"),
    ];
    refuses(&broken, "ocaml", Class::Input);
}

#[test]
fn pure_systems() {
    let both = "let p = let id x = x in (id 1, id true)";
    accepts(
        &[
            (both, "val p : int * bool"),
            ("let f = List.map (fun x -> x)", "val f : 'a list -> 'a list"),
            ("let f p = p.3", "val f : 'a * 'b * 'c -> 'c"),
            (
                "let f p = let x = p.1 in (x + 1, (p : _ * _ * _))",
                "val f : int * 'a * 'b -> int * (int * 'a * 'b)",
            ),
            ("let x = inject 2 of 3 true", "val x : sum('a, bool, 'b)"),
            ("let absurd = choose ()", "val absurd : sum() -> 'a"),
            ("let rec ones = List.cons 1 ones", "val ones : int list"),
        ],
        "ml",
    );
    accepts(&[("let id x = x let p = (id 1, id true)", "val p : int * bool")], "simple");
    refuses(&[(both, "`bool`, but `int`")], "simple", Class::No);
    let ill_typed = [
        ("let r = ref 1", "unbound value"),
        ("let x = (1, 2).3", "no component 3"),
        ("let x = match fun x -> x with f -> (f 1, f true)", "`bool`"),
    ];
    refuses(&ill_typed, "ml", Class::No);
    refuses(
        &[("let a = [| 1 |]", "arrays"), ("type t = {mutable a : int}", "mutable fields")],
        "ml",
        Class::Declined,
    );
}

#[test]
fn long_and_deep_programs_are_certified() {
    let numbered = |piece: fn(usize) -> String| (0..10_000).map(piece).collect::<String>();
    for body in [
        format!("[{}]", "1; ".repeat(100_000)),
        numbered(|index| format!("let x{index} = {index} in ")) + "x0",
        "print_int 1; ".repeat(10_000) + "0",
        "1 + ".repeat(50_000) + "1",
        "1 :: ".repeat(50_000) + "[]",
        format!("{}1{}", "(".repeat(50_000), ")".repeat(50_000)),
    ] {
        assert!(lines(&proof(&format!("let x = {body}"))).starts_with("val x : int"));
    }
}

#[test]
fn shared_types_are_certified_until_a_limit() {
    let chain = |depth: usize| {
        let mut text = "let f0 x = (x, x) in ".to_owned();
        for index in 0..depth {
            text += &format!("let f{} x = f{index} (f{index} x) in ", index + 1);
        }
        text
    };
    assert_eq!(lines(&proof(&format!("let x = {}()", chain(14)))), "val x : unit");
    assert_eq!(check(&format!("let x = {}()", chain(40))).unwrap_err().class(), Class::Declined);
    assert_eq!(
        proof(&format!("let x = {}f6", chain(6))).signature().unwrap_err().class(),
        Class::Declined
    );
    assert_eq!(
        check(&format!("let x = {}", "(".repeat(1_000_000))).unwrap_err().class(),
        Class::Declined
    );
}

#[test]
fn a_line_directive_has_a_number_that_fits_an_int() {
    let with_line = |line: u64| check(&format!("# {line} \"a.mll\"\nlet x = 1"));
    assert_eq!(lines(&with_line((1 << 62) - 1).unwrap()), "val x : int");
    assert_eq!(
        with_line(1 << 62).unwrap_err().message(),
        "syntax error: this directive's line number is out of range"
    );
}

#[test]
fn a_payload_on_an_attribute_of_representation_is_declined() {
    for text in [
        "external f : int -> int = \"a\" [@@noalloc 1]",
        "external f : (float [@unboxed 1]) -> int = \"a\" \"b\"",
    ] {
        assert_eq!(
            check(text).unwrap_err().message(),
            "not supported: a payload on `unboxed`, `untagged` or `noalloc`"
        );
    }
}

#[test]
fn a_type_cannot_be_both_boxed_and_unboxed() {
    let error = check("type t = {x : int} [@@unboxed] [@@boxed]").unwrap_err();
    assert_eq!(error.message(), "not supported: `boxed` together with `unboxed`");
}
