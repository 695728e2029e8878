//! What the module types of an interface mean: `with`, `include`, `open`, `module type of` and functors.

mod generator;

use crate::generator::roll;
use crate::support::{Sandbox, certificate, certified, dice, read};
use generator::Interface;
use quickcheck::Gen;
use typecert::{Class, Options, Source};
use typecert_kernel::{Declaration, Name, TypeId};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Verdict {
    Accepted,
    Refused,
    Declined,
}
use Verdict::{Accepted, Declined, Refused};

const WITH_T: &str = "module type T = sig type t val v : t end ";

/// The text of `lib.mli`, a program, and what should become of it. All are read with `--rectypes`.
const CASES: &[(&str, &str, Verdict)] = &[
    // A constraint is about the type that a signature offers, and about no other of that name.
    (
        "module A : sig type t include T with type t := int val w : t end with type t = string",
        "let _ = Lib.A.w ^ string_of_int Lib.A.v",
        Accepted,
    ),
    (
        "module A : sig type t include T with type t := int end with type t = string",
        "let _ = print_string Lib.A.v",
        Refused,
    ),
    (
        "module A : sig type t := int val v : t include sig type t end end with type t = string",
        "let _ = print_string Lib.A.v",
        Refused,
    ),
    (
        "module A : sig module M : T module N : module type of M end with type M.t = string",
        "let _ = print_string Lib.A.N.v",
        Refused,
    ),
    (
        "module A : sig include T with type t = string type t end with type t = int",
        "let _ = succ Lib.A.v",
        Refused,
    ),
    (
        "module A : sig include T with type t = string include sig type t val w : t end end with type t := int",
        "let _ = Lib.A.v ^ string_of_int Lib.A.w",
        Accepted,
    ),
    // A type that is substituted away is gone, but for the text that was written before.
    ("module A : T with type t := int", "type u = Lib.A.t", Refused),
    (
        "module A : sig include sig type t end type t end with type t := int",
        "type u = Lib.A.t",
        Refused,
    ),
    (
        "module A : T with type t := int",
        "type t = string open Lib.A let _ : t = string_of_int v",
        Accepted,
    ),
    (
        "module A : sig module M : T val w : M.t end with type M.t := int",
        "let _ = Lib.A.w + Lib.A.M.v",
        Accepted,
    ),
    (
        "module A : sig type t := int val v : t end type t open A val w : t",
        "let _ = succ Lib.w",
        Refused,
    ),
    // Constructors and fields go where their types go.
    (
        "type t = Up include sig type t = Up end with type t := t",
        "let _ : Lib.t = Lib.Up",
        Accepted,
    ),
    ("type t = Up module A : sig type t = Up end with type t := t", "let _ = Lib.A.Up", Refused),
    (
        "type t = { x : int } module A : sig type t = { x : int } end with type t = t",
        "let _ : Lib.t = { Lib.A.x = 1 }",
        Accepted,
    ),
    // A functor knows of its argument only what it declares.
    (
        "module F (X : sig type t end) : sig include module type of X val w : t end",
        "module B = Lib.F (struct type t = string end) let _ = print_string B.w",
        Refused,
    ),
    (
        "type u = int module F (X : sig type t end) : sig open X val v : t val w : u end",
        "module B = Lib.F (struct type t = char type u = string end) let _ = Char.code B.v + B.w",
        Accepted,
    ),
    (
        "module F (X : sig end) : module type of struct include X end",
        "module B = Lib.F (struct let extra = 1 end) let _ = B.extra",
        Refused,
    ),
    // The type of an alias keeps the original's types.
    (
        "module M : T module N = M module F (X : module type of N) : sig end",
        "module B = Lib.F (struct type t = int let v = 1 end)",
        Refused,
    ),
    (
        "module M : T module N = M module F (X : module type of N) : sig end",
        "module B = Lib.F (Lib.M)",
        Accepted,
    ),
    // `as` names a variable throughout its type.
    ("val f : 'a -> (string as 'a)", "let _ = Lib.f 1", Refused),
    ("val f : 'a -> (string as 'a)", "let _ = Lib.f (Lib.f \"\")", Accepted),
    ("val f : (('b list as 'b) -> 'a as 'a) -> 'b", "let _ = fun x -> succ (Lib.f x)", Refused),
    ("val f : ('b list as 'a) -> ('a list as 'b)", "let _ = Lib.f [ []; [ [] ] ]", Accepted),
    ("val f : (int as 'a) -> ('b as 'a)", "let _ = Lib.f 1 + 1", Accepted),
    ("val f : ('a as 'b) -> ('b as 'a)", "let _ = Lib.f 1 ^ \"\"", Refused),
    ("", "type r = { f : 'a. (int as 'a) -> 'a }", Refused),
    ("type 'a t = (int as 'a) list", "type u = string Lib.t", Refused),
    ("", "let f (x : string as 'a) (y : 'a) = succ y", Refused),
    ("", "let f (y : 'a) (x : string as 'a) = succ y", Refused),
    ("", "let f (x : string as 'a) = x let g (y : 'a) = succ y", Accepted),
];

fn verdict(program: &str, options: &Options) -> Verdict {
    match typecert::check(&Source::new("client.ml", program), options) {
        Ok(_) => Accepted,
        Err(error) if error.class() == Class::No => Refused,
        Err(error) if error.class() == Class::Declined => Declined,
        Err(error) => panic!("{program}\n{error}"),
    }
}

/// Options under which a program sees the interfaces of a sandbox.
fn within(sandbox: &Sandbox) -> Options {
    Options::default().prelude(true).include(sandbox.path(""))
}

#[test]
fn each_case_has_its_verdict() {
    for &(interface, program, expected) in CASES {
        let sandbox = Sandbox::new();
        sandbox.write("lib.mli", format!("{WITH_T}{interface}"));
        assert_eq!(
            verdict(program, &within(&sandbox).rectypes(true)),
            expected,
            "{interface}\n{program}"
        );
    }
}

#[test]
#[ignore = "needs OCaml"]
fn ocaml_confirms_each_case() {
    for &(interface, program, expected) in CASES {
        let sandbox = Sandbox::new();
        sandbox.write("lib.mli", format!("{WITH_T}{interface}")).write("client.ml", program);
        sandbox.run("ocamlc", &["-rectypes", "-c", "lib.mli"]).ok();
        let run = sandbox.run("ocamlc", &["-rectypes", "-i", "client.ml"]);
        assert!(
            expected == Declined || (run.code == 0) == (expected == Accepted),
            "{interface}\n{program}\n{}",
            run.err
        );
    }
}

/// One certificate fits both files but for where the module is bound.
#[test]
fn a_certificate_is_not_about_a_file_whose_local_types_would_escape() {
    let module = "let module A = Lib.Fresh () in";
    let programs = [
        ("", "let make () = ", "(A.v, A.show) in let (v, _) = make () in snd (make ()) v"),
        ("let cell = ref None in ", "let put () = ", "cell := Some A.v in put ()"),
        ("", "let give f = ", "ignore (f A.v) in give ignore"),
    ];
    for (before, heading, rest) in programs {
        let sandbox = Sandbox::new();
        sandbox
            .write("lib.mli", "module Fresh () : sig type t val v : t val show : t -> string end");
        let options = within(&sandbox);
        let outside = Source::new("a.ml", &format!("let _ = {module} {before}{heading}{rest}"));
        let inside = Source::new("a.ml", &format!("let _ = {before}{heading}{module} {rest}"));
        let proof = typecert::check(&outside, &options).unwrap();
        proof.is_about(&outside, &options).unwrap();
        let error = proof.is_about(&inside, &options).unwrap_err();
        assert_eq!(error.class(), Class::No);
        assert!(error.message().ends_with("it has another term here"), "{error}");
    }
}

/// Version 1 took the inline record of a local exception for a type like any other.
#[test]
fn a_local_type_may_not_leave_inside_a_record() {
    let sandbox = Sandbox::new();
    sandbox.write("lib.mli", "module G () : sig type t val x : t val u : t -> unit end");
    let program = "
        let f o = let module A = Lib.G () in let exception E of {v : A.t} in
          (match o with Some p -> A.u p.v | None -> ());
          match E {v = A.x} with E r -> r | _ -> assert false
        let () = match f (Some (f None)) with _ -> ()";
    let source = Source::new("a.ml", program);
    let forged = typecert::verify(read("tests/cases/escaping_record.sexp").as_bytes()).unwrap();
    let error = forged.is_about(&source, &within(&sandbox)).unwrap_err();
    assert_eq!(error.class(), Class::No);
    assert!(error.notes().last().unwrap().ends_with("so the file is checked afresh"), "{error}");
}

#[test]
fn an_audit_against_a_substitution_is_about_its_file() {
    let sandbox = Sandbox::new();
    sandbox.write("a.ml", "type t = One let x = One");
    sandbox.write("a.mli", "type t include sig type t val x : t end with type t := t");
    sandbox.typecert(&["audit", "a.ml", "a.mli", "-o", "a.cert"]).ok();
    let report = sandbox.typecert(&["verify", "a.cert", "--source", "a.ml"]).ok();
    assert!(report.contains("val x : t"), "{report}");
}

#[test]
fn only_a_substituted_abbreviation_may_be_missing_from_the_file() {
    let source = Source::new("a.ml", "let x = 1");
    let options = Options::default().prelude(true);
    let honest = certificate(&typecert::check(&source, &options).unwrap());
    let with = |text: &str, change: fn(&mut Declaration)| {
        let mut forged = honest.clone();
        let names = &mut forged.program.names;
        let name = Name(names.len().try_into().unwrap());
        names.push(text.into());
        let mut declaration = Declaration::new(name, Vec::new());
        // The built-in empty product.
        declaration.manifest = Some(TypeId(1));
        declaration.assumed = true;
        change(&mut declaration);
        forged.program.declarations.push(declaration);
        certified(forged).unwrap().is_about(&source, &options)
    };
    with("t%", |_| {}).unwrap();
    for refused in [
        with("t", |_| {}),
        with("t%", |declaration| declaration.manifest = None),
        with("t%", |declaration| declaration.private = true),
    ] {
        let error = refused.unwrap_err();
        assert!(
            error.message().ends_with("is not declared so by the file or its interfaces"),
            "{error}"
        );
    }
}

/// What each probe starts with. The argument has more members than the functor declares.
const OPENING: &str = "type t = unit type u = unit \
    module R = Lib.F (struct \
      type t = char type u = float module P = struct type u = bool type t = bytes end \
    end)";

/// Programs that each ask whether two types are equal, or whether a name is there.
fn probes(interface: &Interface, dice: &mut Gen) -> Vec<String> {
    let modules =
        [interface.members.with_paths("Lib."), interface.result.with_paths("R.")].concat();
    let mut values = Vec::new();
    let mut probes = Vec::new();
    for (prefix, module) in &modules {
        let path = prefix.trim_end_matches('.');
        values.extend(module.values.iter().map(|name| format!("{prefix}{name}")));
        let Some(last) = module.values.last() else { continue };
        for name in ["t", "u"] {
            probes.push(format!("type probe = {prefix}{name}"));
            probes.push(format!("open {path} let _ : {name} = {last}"));
        }
        probes.push(format!("let _ = [ {prefix}C; {prefix}{last} ]"));
        probes.push(format!("let found = {prefix}C let _ : Lib.c = found"));
    }
    for (position, value) in values.iter().enumerate() {
        let near = position.saturating_sub(1 + roll(dice, 3));
        for other in ["1", "\"\"", "'c'", &values[near], &values[roll(dice, values.len())]] {
            probes.push(format!("let _ = [ {value}; {other} ]"));
        }
    }
    // In a local module, since the program's signature could not print all of a functor's result.
    let program = |probe| format!("let _ = let module Local = struct {OPENING} {probe} end in ()");
    probes.iter().map(program).collect()
}

/// Whether OCaml accepts each program. As the argument of `module type of`, one is typed and not run.
fn ocaml_accepts(sandbox: &Sandbox, programs: &[String]) -> Vec<bool> {
    let mut phrases = String::new();
    for (number, program) in programs.iter().enumerate() {
        phrases += &format!(
            "module type Probe{number} = sig end -> module type of struct open struct {program} end end;;\n"
        );
    }
    sandbox.write("probes.ml", phrases);
    let printed = sandbox.run("sh", &["-c", "ocaml -noprompt -w -a < probes.ml"]).ok();
    let is_defined =
        |number| printed.contains(&format!("\nmodule type Probe{number} = sig end -> sig end\n"));
    (0..programs.len()).map(is_defined).collect()
}

#[test]
#[ignore = "needs OCaml"]
fn generated_interfaces_mean_what_they_do_to_ocaml() {
    const INTERFACES: usize = 40;
    let dice = &mut dice(15);
    let mut agreed = [0, 0];
    let mut declined = 0;
    for _ in 0..INTERFACES {
        let interface = generator::interface(dice);
        let sandbox = Sandbox::new();
        sandbox.write("lib.mli", &interface.text);
        if sandbox.run("ocamlc", &["-c", "lib.mli"]).code != 0 {
            continue;
        }
        let programs = probes(&interface, dice);
        for (program, is_accepted) in programs.iter().zip(ocaml_accepts(&sandbox, &programs)) {
            match verdict(program, &within(&sandbox)) {
                Declined => declined += 1,
                found => {
                    assert_eq!(found == Accepted, is_accepted, "{}\n{program}", interface.text);
                    agreed[usize::from(is_accepted)] += 1;
                }
            }
        }
    }
    assert!(
        agreed.iter().all(|&count| count > 10 * INTERFACES && count > declined),
        "{agreed:?}, {declined}"
    );
}
