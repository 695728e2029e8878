//! Exports to OCaml, used from a second file as their reader would use them.

use crate::subtyping::{PLAIN, compare};
use crate::support::{Run, Sandbox, dice, read, root, rows};
use crate::types::Type::{Arrow, Atom, Con, Forall, Tuple};
use crate::types::{self, THEORIES, Type, theory};
use typecert::{Language, Theory, iso};

/// What dune passes by default, under which every warning is an error.
const DUNE_FLAGS: [&str; 5] = [
    "-w",
    "@1..3@5..28@30..39@43@46..47@49..57@61..62@67@69-40-41-42-44-45-48-58-59-60-66-70",
    "-strict-sequence",
    "-strict-formats",
    "-short-paths",
];

fn export(theory: Theory, left: &str, right: &str) -> String {
    iso(left, right, theory).unwrap().export(Language::Ocaml, "witness").unwrap()
}

/// Some exports, which are the modules `E0`, `E1` and so on.
#[derive(Default)]
struct Project(Vec<String>);

impl Project {
    /// Returns the module that has the export's functions, with `Box` for any unknown constructor.
    fn add(&mut self, text: String) -> String {
        let name = format!("E{}", self.0.len());
        let is_functor = text.contains("module Make");
        self.0.push(text);
        if is_functor { format!("{name}.Make (Box)") } else { name }
    }

    /// Compiles the exports, which must cause no warning, and then a program that uses them.
    fn compile(&self, sandbox: &Sandbox, main: &str) -> Run {
        let mut files = Vec::new();
        for (number, text) in self.0.iter().enumerate() {
            files.push(format!("e{number}.ml"));
            sandbox.write(&files[number], text);
        }
        let files: Vec<&str> = files.iter().map(String::as_str).collect();
        let library = [&DUNE_FLAGS[..], &["-a", "-o", "exports.cma"], &files].concat();
        let compiled = sandbox.run("ocamlc", &library);
        assert_eq!((compiled.code, compiled.err.as_str()), (0, ""));
        sandbox.write("main.ml", main);
        sandbox.run("ocamlc", &["-w", "-a", "exports.cma", "main.ml", "-o", "main.byte"])
    }

    /// What such a program prints.
    fn run(&self, main: &str) -> String {
        let sandbox = Sandbox::new();
        self.compile(&sandbox, main).ok();
        sandbox.run("ocamlrun", &["main.byte"]).ok()
    }
}

#[test]
fn a_file_reads_as_a_person_would_write_it() {
    let long =
        "('key -> 'value -> 'state -> 'state) -> ('key, 'value) Hashtbl.t -> 'state -> 'state";
    let other = "('key, 'value) Hashtbl.t * 'state -> ('state * 'key * 'value -> 'state) -> 'state";
    let texts = [
        export(Theory::Ml, "'a * 'b -> 'c", "'b -> 'a -> 'c"),
        export(Theory::Ml, long, other),
        export(Theory::Ml, "t * 'a tree -> 'a -> unit * 'a", "'x tree -> 'x -> t -> 'x"),
        export(Theory::Ml, "('a -> 'a) * ('a -> 'a)", "('a -> 'a) * ('b -> 'b)"),
        export(Theory::F, "forall 'x. int -> 'x -> 'x", "int -> forall 'y. 'y -> 'y"),
        coercion("'x * bytes * {my_x : int}", "'x * top * {my_x : float}", ""),
    ];
    insta::assert_snapshot!(texts.join("\n"));
}

#[test]
#[ignore = "needs OCaml"]
fn the_example_in_the_docs_runs() {
    let sandbox = Sandbox::new();
    sandbox
        .typecert(&["iso", "'a array * int -> 'a", "int -> 'a array -> 'a", "-o", "flip.cert"])
        .ok();
    sandbox.typecert(&["export", "flip.cert", "--to", "ocaml", "-o", "flip.ml"]).ok();
    sandbox.write(
        "main.ml",
        "let get (items, index) = items.(index)\n\
         let () = print_endline (Flip.forward get 1 [| \"no\"; \"yes\" |])\n",
    );
    sandbox.run("ocamlc", &[&DUNE_FLAGS[..], &["flip.ml", "main.ml", "-o", "main"]].concat()).ok();
    assert_eq!(sandbox.run("ocamlrun", &["main"]).ok(), "yes\n");
}

/// A theory, two types, an expression that uses their export `Iso`, and the string that it gives.
const USES: [(Theory, &str, &str, &str, &str); 11] = [
    (
        Theory::Ml,
        "'a ref * bytes -> exn -> ('a, exn) result",
        "exn -> bytes -> 'a ref -> ('a, exn) result",
        r#"let f (cell, text) _ = Ok (!cell ^ Bytes.to_string text) in
           Result.get_ok (Iso.forward f Exit (Bytes.of_string "b") (ref "a"))"#,
        "ab",
    ),
    (
        Theory::Ccc,
        "('k, 'v) Hashtbl.t -> ('k * 'v) Stdlib.Seq.t -> 'k lazy_t -> 'v",
        "'k lazy_t * ('k * 'v) Stdlib.Seq.t * ('k, 'v) Hashtbl.t -> 'v",
        r#"let f table pairs key = Hashtbl.add_seq table pairs; Hashtbl.find table (Lazy.force key) in
           Iso.forward f (lazy 2, List.to_seq [1, "one"; 2, "two"], Hashtbl.create 1)"#,
        "two",
    ),
    (
        Theory::Ccc,
        "(int -> string, unit, string) format -> int -> in_channel -> string",
        "in_channel -> int -> (int -> string, unit, string) format -> string",
        r#"Iso.forward (fun format number _ -> Printf.sprintf format number) stdin 7 "%03d""#,
        "007",
    ),
    // Unknown types, one of them with a standard name at another arity.
    (
        Theory::Ml,
        "t * Map.key -> result",
        "Map.key -> t -> result",
        "Iso.forward (fun (count, letter) -> String.make count letter) 'x' 3",
        "xxx",
    ),
    (
        Theory::Ml,
        "'a box * int -> 'a",
        "int -> 'a box -> 'a",
        r#"Iso.forward (fun (Box.Box text, _) -> text) 0 (Box.Box "in")"#,
        "in",
    ),
    (
        Theory::Ml,
        "('a * 'b) list -> 'b option",
        "('v * 'k) list -> 'v option",
        r#"Option.get (Iso.forward (fun pairs -> Some (snd (List.hd pairs))) ["v", 1])"#,
        "v",
    ),
    // The variable of the result is seen only through a projection.
    (
        Theory::Ml,
        "int -> 'a list * 'b list",
        "(int -> 'b list) * (int -> 'a list)",
        r#"let (first, _) = Iso.forward (fun number -> ([number], ["b"])) in List.hd (first 1)"#,
        "b",
    ),
    (
        Theory::Ml,
        "('a -> unit) -> 'b",
        "'b",
        r#"Iso.forward (fun (report : float -> unit) -> report 1.5; "done")"#,
        "done",
    ),
    (
        Theory::Ml,
        "('a -> 'a) * ('a -> 'a) * 'c",
        "('a -> 'a) * ('b -> 'b) * 'c",
        r#"let both = object method poly : 'a. ('a -> 'a) * ('a -> 'a) * char = (Fun.id, Fun.id, '!') end in
           let (first, second, last) = Iso.forward both in
           Printf.sprintf "%d%s%c" (first 1) (second "a") last"#,
        "1a!",
    ),
    (
        Theory::F,
        "forall 'a 'b. 'a -> 'b -> 'a",
        "forall 'y. 'y -> forall 'x. 'x -> 'x",
        r#"let first = object method poly : 'a 'b. 'a -> 'b -> 'a = fun x _ -> x end in
           ((Iso.forward first)#poly 1)#poly "kept""#,
        "kept",
    ),
    (
        Theory::FCcc,
        "(forall 'a. 'a -> 'a) * int -> string",
        "int -> (forall 'b. 'b -> 'b) -> string",
        r#"let f ((id : < poly : 'a. 'a -> 'a >), count) = String.make (id#poly count) (id#poly 'z') in
           Iso.forward f 2 (object method poly : 'a. 'a -> 'a = Fun.id end)"#,
        "zz",
    ),
];

/// What the programs below have for the unknown constructor `box`.
const BOX: &str = "module Box = struct type 'a box = Box of 'a end\n";

#[test]
#[ignore = "needs OCaml"]
fn a_users_own_values_fit_and_give_the_right_results() {
    let mut project = Project::default();
    let mut main = String::from(BOX);
    let mut expected = String::new();
    for (theory, left, right, expression, result) in USES {
        let module = project.add(export(theory, left, right));
        main += &format!("let () = let module Iso = {module} in print_endline ({expression})\n");
        expected += &format!("{result}\n");
    }
    assert_eq!(project.run(&main), expected);
}

/// The certificate is of `int -> 'a list * 'a list` and `(int -> 'a list) * (int -> 'b list)`. It
/// generalises each `let`, which hides that the argument is used at two instances.
#[test]
#[ignore = "needs OCaml"]
fn an_argument_whose_instances_are_hidden_is_polymorphic() {
    let proof = typecert::verify(read("tests/cases/generalised_witness.sexp").as_bytes()).unwrap();
    let project = Project(vec![proof.export(Language::Ocaml, "witness").unwrap()]);
    let main = r#"
        let empty = object method poly : 'a. int -> 'a list * 'a list = fun _ -> ([], []) end
        let (numbers, words) = E0.forward empty
        let () = Printf.printf "%d%s" (List.hd (1 :: numbers 0)) (List.hd ("a" :: words 0))"#;
    assert_eq!(project.run(main), "1a");
}

/// Both are valid, and claim an isomorphism beside their programs. Paired by position, their
/// definitions would read `let b : string = 1` and `let t : _ = 1 1`.
#[test]
fn a_program_that_no_search_wrote_is_not_exported_as_adapters() {
    for name in ["exports_out_of_order", "item_without_a_step"] {
        let proof = typecert::verify(read(&format!("tests/cases/{name}.sexp")).as_bytes()).unwrap();
        let error = proof.export(Language::Ocaml, "adapters").unwrap_err();
        assert_eq!(error.class(), typecert::Class::Declined);
        assert!(error.message().contains("other than a search's adapters"), "{error}");
    }
}

#[test]
#[ignore = "needs OCaml"]
fn a_standard_type_takes_no_other_value() {
    let project = Project(vec![export(Theory::Ml, "bytes * int", "int * bytes")]);
    let refusal = project.compile(&Sandbox::new(), "let _ = E0.forward ('c', 1)");
    assert!(refusal.code != 0 && refusal.err.contains("bytes"), "{}", refusal.err);
}

#[test]
#[ignore = "needs OCaml"]
fn each_type_of_the_standard_library_is_ocamls_own() {
    let mut types = Vec::new();
    for entry in read("export/src/ocaml/standard_types.txt").split_whitespace() {
        let (name, arity) = entry.split_once('/').unwrap_or((entry, "0"));
        let arguments = vec!["int"; arity.parse().unwrap()].join(", ");
        types.push(if arity == "0" { name.into() } else { format!("({arguments}) {name}") });
    }
    let all = types.join(" * ");
    let project = Project(vec![export(Theory::Ccc, &all, &format!("unit -> {all}"))]);
    assert!(!project.0[0].contains("Given") && !project.0[0].contains(" '"));
    let main = format!("let same (all : {all}) : {all} = E0.forward all () let () = print_int 1");
    assert_eq!(project.run(&main), "1");
}

#[test]
#[ignore = "needs OCaml"]
fn awkward_types_and_stored_certificates_define_only_two_functions() {
    let mut project = Project::default();
    for row in rows("iso.tsv").iter().filter(|row| row[3] == "yes") {
        project.add(export(theory(&row[0]), &row[1], &row[2]));
    }
    for (theory, left, right) in [
        (
            Theory::Ccc,
            "'x -> x -> fix -> Set.t -> set_t -> 'data -> 'xy' -> t' -> y pair",
            "t' * 'xy' * 'data * set_t * Set.t * fix * x * 'x -> y pair",
        ),
        (
            Theory::Ccc,
            "a Set.t * a set_t * (a, a) ref * a Stdlib.ref",
            "a Stdlib.ref * (a, a) ref * a set_t * a Set.t",
        ),
        (Theory::Ml, "('a -> unit) list * ('b -> 'b)", "('c -> 'c) * unit list"),
        (Theory::Ml, "('a -> unit) -> 'b", "'a"),
        (Theory::Ml, "('a -> 'b) * 'a list", "('b -> 'a) * 'c list"),
        (Theory::Ml, "prod(a) -> sum(a, 'b) -> unit list", "sum(a, 'b) * a -> (unit * unit) list"),
        (
            Theory::FCcc,
            "(forall 'a. 'a * int) list -> (forall 'a. 'a) box",
            "((forall 'b. int) * forall 'a. 'a) list -> (forall 'c. 'c) box",
        ),
        (Theory::FCcc, "forall 'a 'b. 'a -> a -> 'b", "forall 'a. unit -> forall 'b. a * 'a -> 'b"),
        (Theory::FCcc, "forall 'a 'b. 'a -> 'b", "forall 'a. unit -> forall 'b. 'a -> 'b"),
    ] {
        project.add(export(theory, left, right));
    }
    for name in ["iso", "iso_f", "iso_map"] {
        let stored = std::fs::read(root().join(format!("tests/frozen/1/{name}.cert"))).unwrap();
        project.add(typecert::verify(&stored).unwrap().export(Language::Ocaml, name).unwrap());
    }

    let sandbox = Sandbox::new();
    project.compile(&sandbox, "").ok();
    for (number, text) in project.0.iter().enumerate() {
        let interface = sandbox.run("ocamlc", &["-i", &format!("e{number}.ml")]).ok();
        let exported = interface.rsplit_once("end) ->").map_or(&*interface, |(_, result)| result);
        let words: Vec<&str> = exported.split_whitespace().collect();
        let items = words.windows(2).filter(|pair| ["val", "type", "module"].contains(&pair[0]));
        let names: Vec<&str> = items.map(|pair| pair[1]).collect();
        assert_eq!(names, ["forward", "backward"], "{text}");
    }
}

/// For each atom of the random types: its type in OCaml, and functions from `int` to that and back.
const ATOMS: [[&str; 4]; 6] = [
    ["'a", "string", "string_of_int", "int_of_string"],
    ["'b", "float", "float_of_int", "int_of_float"],
    ["'c", "int64", "Int64.of_int", "Int64.to_int"],
    ["'i", "int32", "Int32.of_int", "Int32.to_int"],
    ["t", "int ref", "ref", "(!)"],
    ["int", "int", "Fun.id", "Fun.id"],
];

/// Writes OCaml that makes a value of a random type from a number, and that observes one as a number.
/// The two call each other at functions, so a result depends on every argument.
#[derive(Clone, Default)]
struct Probe {
    /// The variables that are not as in `ATOMS`, each with its type, the innermost last. Nothing is
    /// known of such a type, so its values are numbers in disguise.
    disguised: Vec<(String, String)>,
}

impl Probe {
    fn atom<'a>(&'a self, name: &str) -> [&'a str; 3] {
        if let Some((_, ty)) = self.disguised.iter().rfind(|(variable, _)| variable == name) {
            return [ty, "Obj.magic", "Obj.magic"];
        }
        let [_, rest @ ..] = ATOMS.into_iter().find(|atom| atom[0] == name).unwrap();
        rest
    }

    /// Goes under the outer quantifiers of a type. Returns what is written for their variables too.
    fn under<'t>(&self, mut ty: &'t Type, prefix: Option<&str>) -> (Probe, String, &'t Type) {
        let mut inner = self.clone();
        let mut written = Vec::new();
        while let Forall(name, body) = ty {
            let number = inner.disguised.len();
            let meaning = prefix.map_or("int".into(), |prefix| format!("{prefix}{number}"));
            written.push(meaning.clone());
            inner.disguised.push((name.clone(), meaning));
            ty = body;
        }
        (inner, written.join(" "), ty)
    }

    fn ty(&self, ty: &Type) -> String {
        match ty {
            Atom(name) => self.atom(name)[0].into(),
            Arrow(from, to) => format!("({} -> {})", self.ty(from), self.ty(to)),
            Tuple(parts) if parts.is_empty() => "unit".into(),
            Tuple(parts) => {
                let parts: Vec<String> = parts.iter().map(|part| self.ty(part)).collect();
                format!("({})", parts.join(" * "))
            }
            Con("box", contents) => format!("{} Box.box", self.ty(contents)),
            Con(name, contents) => format!("{} {name}", self.ty(contents)),
            Forall(..) => {
                let (inner, variables, body) = self.under(ty, Some("'bound"));
                format!("< poly : {variables}. {} >", inner.ty(body))
            }
        }
    }

    /// A value, which depends on the number `seed` in scope.
    fn make(&self, ty: &Type) -> String {
        let reseeded = |by: &str, ty| format!("(let seed = mix seed {by} in {})", self.make(ty));
        match ty {
            Atom(name) => format!("({} seed)", self.atom(name)[1]),
            Arrow(from, to) => {
                format!("(fun (x : {}) -> {})", self.ty(from), reseeded(&self.observe(from), to))
            }
            Tuple(parts) => {
                let part = |(position, part): (usize, _)| reseeded(&position.to_string(), part);
                format!("({})", parts.iter().enumerate().map(part).collect::<Vec<_>>().join(", "))
            }
            Con("list", contents) => {
                format!("[{}; {}]", reseeded("1", contents), reseeded("2", contents))
            }
            Con("option", contents) => format!("(Some {})", self.make(contents)),
            Con(_, contents) => format!("(Box.Box {})", self.make(contents)),
            Forall(..) => {
                let (inner, variables, body) = self.under(ty, Some("local"));
                let ty = inner.ty(body);
                format!("(object method poly : type {variables}. {ty} = {} end)", inner.make(body))
            }
        }
    }

    /// A number, which depends on the value `x` in scope.
    fn observe(&self, ty: &Type) -> String {
        let part = |value: &str, ty| format!("(let x = {value} in {})", self.observe(ty));
        match ty {
            Atom(name) => format!("({} x : int)", self.atom(name)[2]),
            Arrow(from, to) => {
                let result = part(&format!("x {}", self.make(from)), to);
                format!("(let seed = mix seed 1 in {result})")
            }
            Tuple(parts) => {
                let names: Vec<String> =
                    (0..parts.len()).map(|number| format!("x{number}")).collect();
                let observed = |(position, (name, ty)): (usize, (&String, _))| {
                    format!("(let seed = mix seed {position} in {})", part(name, ty))
                };
                let parts: Vec<String> =
                    names.iter().zip(parts).enumerate().map(observed).collect();
                format!("(let ({}) = x in all [{}])", names.join(", "), parts.join("; "))
            }
            Con("list", contents) => {
                let ty = self.ty(contents);
                format!("(all (List.map (fun (x : {ty}) -> {}) x))", self.observe(contents))
            }
            Con("option", contents) => part("Option.get x", contents),
            Con(_, contents) => part("(match x with Box.Box x -> x)", contents),
            Forall(..) => {
                let (inner, _, body) = self.under(ty, None);
                format!("(let x = x#poly in {})", inner.observe(body))
            }
        }
    }

    /// A line that says whether `journey`, from and to a type, brings back the value that it is given.
    fn round_trip(&self, ty: &Type, journey: impl Fn(String) -> String) -> String {
        let observed = |value: String| format!("(let x = {value} in {})", self.observe(ty));
        let before = observed(self.make(ty));
        let after = observed(journey(self.make(ty)));
        format!("let () = print_endline (string_of_bool ({before} = {after}))\n")
    }
}

/// What the code of a `Probe` needs.
const PROBING: &str = "let mix first second = Hashtbl.hash (first, second)
let all numbers = List.fold_left mix 0 numbers
let seed = 1
";

#[test]
#[ignore = "needs OCaml"]
fn random_exports_compose_and_make_round_trips() {
    let mut dice = dice(21);
    let mut project = Project::default();
    let mut main = format!("{BOX}{PROBING}");
    let probe = Probe::default();
    let theories = THEORIES.repeat(60);
    for &theory in &theories {
        let language = types::Language::of(theory);
        let left = language.random(&mut dice, 3, &["'a", "'b", "'c", "int", "t"]);
        let middle = language.scramble(&mut dice, &left, true);
        let right = language.scramble(&mut dice, &middle, true);
        let first = project.add(export(theory, &left.to_string(), &middle.to_string()));
        let second = project.add(export(theory, &middle.to_string(), &right.to_string()));
        main += &format!("open struct module First = {first} module Second = {second} end\n");
        let forward =
            |value| format!("(Second.forward (First.forward {value}) : {})", probe.ty(&right));
        let backward =
            |value| format!("(First.backward (Second.backward {value}) : {})", probe.ty(&left));
        main += &probe.round_trip(&left, |value| backward(forward(value)));
        main += &probe.round_trip(&right, |value| forward(backward(value)));
    }
    assert_eq!(project.run(&main), "true\n".repeat(2 * theories.len()));
}

#[test]
#[ignore = "needs OCaml"]
fn random_renamings_and_splits_make_round_trips() {
    let mut dice = dice(22);
    let mut project = Project::default();
    let mut main = format!("{BOX}{PROBING}");
    let variables = ["'a", "'b", "'c", "'d", "'i"];
    let probe = Probe { disguised: variables.map(|name| (name.into(), "_".into())).into() };
    let language = types::Language::of(Theory::Ml);
    let count = 100;
    let mut splits = 0;
    for _ in 0..count {
        let part = |_| language.random(&mut dice, 2, &["'a", "'b", "'c", "t"]);
        let left = Tuple((0..2).map(part).collect());
        let right = language.scramble(&mut dice, &left, true).split(&mut dice);
        let sandbox = Sandbox::new();
        let question = ["iso", &left.to_string(), &right.to_string(), "--json", "-o", "a.cert"];
        let answer = sandbox.typecert(&question).json();
        let module = project.add(sandbox.typecert(&["export", "a.cert", "--to", "ocaml"]).ok());
        splits += usize::from(answer["needs_polymorphic_argument"]["forward"] == true);

        // The answer says in which variables each argument must be polymorphic.
        let call = |function: &str, from: &Type, value: String| {
            if answer["needs_polymorphic_argument"][function] == false {
                return format!("(Iso.{function} {value})");
            }
            let mut inner = probe.clone();
            let mut quantified = String::new();
            for renamed in answer["renaming"][function].as_array().unwrap() {
                if renamed["as"].as_array().unwrap().len() > 1 {
                    let name = renamed["variable"].as_str().unwrap();
                    inner.disguised.push((name.into(), name.into()));
                    quantified += &format!(" {name}");
                }
            }
            let ty = inner.ty(from);
            format!("(Iso.{function} (object method poly :{quantified}. {ty} = {value} end))")
        };
        let forward = |value| call("forward", &left, value);
        let backward = |value| call("backward", &right, value);
        let there = probe.round_trip(&left, |value| backward(forward(value)));
        let back = probe.round_trip(&right, |value| forward(backward(value)));
        main += &format!("open struct module Iso = {module} end\n{there}{back}");
    }
    assert!((10..count - 10).contains(&splits), "{splits}");
    assert_eq!(project.run(&main), "true\n".repeat(2 * count));
}

#[test]
#[ignore = "needs OCaml"]
fn a_round_trip_notices_a_wrong_witness() {
    let right = export(Theory::Ccc, "'a -> 'a -> 'b", "'a * 'a -> 'b");
    let wrong = right.replace("fun f (x, y) -> f x y", "fun f (x, y) -> f y x");
    let atom = |name: &str| Atom(name.into());
    let ty = types::arrow(atom("'a"), types::arrow(atom("'a"), atom("'b")));
    let mut main = String::from(PROBING);
    for module in ["E0", "E1"] {
        let journey = |value| format!("{module}.backward ({module}.forward {value})");
        main += &Probe::default().round_trip(&ty, journey);
    }
    assert_eq!(Project(vec![right, wrong]).run(&main), "true\nfalse\n");
}

fn coercion(left: &str, right: &str, definitions: &str) -> String {
    compare(left, right, definitions, PLAIN).0.export(Language::Ocaml, "coercion").unwrap()
}

#[test]
#[ignore = "needs OCaml"]
fn a_users_own_values_fit_a_coercion() {
    let standard = "bytes * int array * string Seq.t";
    let project = Project(vec![
        coercion(
            &format!("{standard} * {{my_x : int; result : exn}}"),
            &format!("{standard} * {{my_x : float; result : exn}}"),
            "",
        ),
        coercion("'item * int ref", "'item * float ref", "type +'a ref"),
    ]);
    let main = r#"
        let c = "mine"
        open E0
        let point = object method my_x = 2 method result = Exit end
        let (text, numbers, _, point) = coerce (Bytes.of_string "a", [| 1 |], Seq.empty, point)
        let () = Printf.printf "%s %s %d %.1f " c (Bytes.to_string text) numbers.(0) point#my_x
        module Lists = E1.Make (struct
          type item = char
          type 'a ref1 = 'a list
          let map_ref1 = List.map
        end)
        let () = match Lists.coerce ('b', [3]) with
          | (letter, [number]) -> Printf.printf "%c %.1f" letter number
          | _ -> ()"#;
    assert_eq!(project.run(main), "mine a 1 2.0 b 3.0");
}
