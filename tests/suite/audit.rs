//! A program against what an interface claims of it.

use crate::ocaml::{inferred_by_ocamlc, standard_library};
use crate::support::{Sandbox, files, options};
use typecert::{Class, Format, Options, Source, Verdict};

/// The verdicts, after checking that the certificate is about the program.
#[track_caller]
pub fn verdicts(program: &str, claims: &str) -> String {
    let source = Source::new("a.ml", program);
    let audit = typecert::audit(&source, &Source::new("a.mli", claims), &options())
        .unwrap_or_else(|error| panic!("{error}"));
    if audit.passes(false) {
        typecert::verify(&audit.proof.to_bytes(Format::Binary))
            .unwrap()
            .is_about(&source, &options())
            .unwrap();
    }
    audit.findings.iter().map(|finding| finding.verdict.name()).collect::<Vec<_>>().join(" ")
}

#[test]
fn values() {
    let weak = "let r = ref [] let s = r let t = ref []";
    for (program, claims, expected) in [
        (
            "let k x y = x",
            "val k : 'x -> _ -> 'x val k : 'a -> 'a -> 'a val k : 'a -> 'b -> 'b val j : int",
            "exact specialised wrong missing",
        ),
        (
            "let id x = x",
            "val id : Buffer.t -> Buffer.t val id : 'a. 'a -> 'a val id : '_weak1 -> '_weak1",
            "specialised exact specialised",
        ),
        ("let id x = x", "val id : nothing val id : list", "wrong wrong"),
        (
            weak,
            "val r : '_weak2 list ref val s : '_weak2 list ref val t : '_weak1 list ref",
            "exact exact exact",
        ),
        (weak, "val r : '_a list ref val t : '_a list ref", "exact specialised"),
        (
            weak,
            "val r : 'a list ref val r : int list ref val s : bool list ref val t : bool list ref",
            "wrong specialised wrong specialised",
        ),
        (
            "let r = (ref [], 1)",
            "val r : int list ref * bool val r : bool list ref * int",
            "wrong specialised",
        ),
        ("let r = ref [1]", "val r : '_weak1 list ref", "wrong"),
        (
            "external f : 'a -> 'a = \"%identity\"",
            "external f : int -> int = \"%identity\" (** doc *) [@@deprecated]",
            "specialised",
        ),
        (
            "[@@@system \"rank-n\"] let k x y = x",
            "val k : 'a -> 'b -> 'a val k : 'a -> forall 'b. 'b -> 'a val k : forall 'a. 'a -> (forall 'b. 'b) -> 'a val k : 'a -> forall 'b. 'b -> 'b",
            "exact exact specialised wrong",
        ),
        (
            "[@@@system \"f\"] let id #['a] (x : 'a) = x",
            "val id : forall 'b. 'b -> 'b val id : 'a -> 'a val id : int -> int",
            "exact exact wrong",
        ),
        (
            "[@@@system \"split\"] let p = (fun x -> (x, x)) []",
            "val p : 'a list * 'b list val p : 'a list * 'a list",
            "exact specialised",
        ),
    ] {
        assert_eq!(verdicts(program, claims), expected, "{claims}");
    }
}

#[test]
fn types_and_exceptions() {
    let program = "let o = Some 1 type 'a option = N type t = int type 'a v = A of ('a -> t) exception E of t let x : t = 1";
    for (claims, expected) in [
        ("val o : int option type 'a option = N type t val x : t", "exact exact"),
        (
            "type t = private int type -'a v = A of ('a -> int) exception E of int val x : t",
            "exact",
        ),
        ("val x : t", "exact"),
        (
            "type t = bool type v type u exception E exception F",
            "wrong wrong missing wrong missing",
        ),
        ("type +'a v", "wrong"),
        ("type 'a v = A of 'a", "wrong"),
    ] {
        assert_eq!(verdicts(program, claims), expected, "{claims}");
    }
}

#[test]
fn the_command() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.ml", "let id x = x\nlet r = ref []\nlet ( +! ) a b = [a; b]")
        .write("loose.mli", "val id : int -> int");
    sandbox.write("bad.mli", "val id : 'a -> 'a\nval id : int -> int\nval r : 'a list ref\nval ( +! ) : 'a -> 'b -> 'a list\nval gone : int");
    let bad = sandbox.typecert(&["audit", "a.ml", "bad.mli", "-o", "a.cert"]);
    insta::assert_snapshot!(
        bad.out + &sandbox.typecert(&["verify", "a.cert", "--source", "a.ml"]).ok()
    );
    assert_eq!(bad.code, 1);
    assert_eq!(
        sandbox.typecert(&["audit", "a.ml", "loose.mli", "--json"]).json()["findings"][0]["inferred"],
        "'a -> 'a"
    );
    assert_eq!(
        [&[][..], &["--strict"]]
            .map(|flags| sandbox.typecert(&[&["audit", "a.ml", "loose.mli"], flags].concat()).code),
        [0, 1]
    );
}

#[test]
#[ignore = "needs OCaml"]
fn the_standard_library_passes_and_planted_errors_do_not() {
    let mut audited = 0;
    for file in files(&standard_library(), "ml") {
        let source = Source::read(&file).unwrap();
        if typecert::check(&source, &Options::default())
            .is_err_and(|error| error.class() == Class::Declined)
        {
            continue;
        }
        let claims = Source::new("inferred.mli", &inferred_by_ocamlc(source.text()).unwrap());
        let audit = typecert::audit(&source, &claims, &Options::default())
            .unwrap_or_else(|error| panic!("{}: {error}", file.display()));
        assert!(
            audit.passes(true),
            "{}: {:?}",
            file.display(),
            audit.findings.iter().find(|finding| finding.verdict != Verdict::Exact)
        );
        audited += 1;
    }
    assert!(audited >= 19);
    let [source, interface] =
        ["list.ml", "list.mli"].map(|name| Source::read(&standard_library().join(name)).unwrap());
    assert!(typecert::audit(&source, &interface, &Options::default()).unwrap().passes(false));
    let planted = interface
        .text()
        .replace(
            "val map : ('a -> 'b) -> 'a list -> 'b list",
            "val map : ('a -> 'b) -> 'a list -> 'a list",
        )
        .replace("val rev :", "val reverse :");
    let mut findings =
        typecert::audit(&source, &Source::new("planted.mli", &planted), &Options::default())
            .unwrap()
            .findings;
    findings.retain(|finding| matches!(finding.verdict, Verdict::Wrong | Verdict::Missing));
    assert_eq!(
        findings.iter().map(|finding| finding.name.as_str()).collect::<Vec<_>>(),
        ["reverse", "map"]
    );
}
