//! Dune projects, under OCaml 4.13 with dune 2.9 and under OCaml 5.4 with dune 3.

use crate::support::{Run, Sandbox};
use serde_json::Value;
use std::path::PathBuf;
use std::process::Command;

#[derive(Clone, Copy, Debug)]
enum Tools {
    /// The system's OCaml 4.13 and dune 2.9.
    Old,
    /// OCaml 5.4 and dune 3, where `.ci/run` installs them.
    New,
}

struct Project {
    sandbox: Sandbox,
    tools: Tools,
}

/// The same files, as a project for each set of tools.
fn projects(files: &[(&str, &str)]) -> [Project; 2] {
    [(Tools::Old, "2.9"), (Tools::New, "3.0")].map(|(tools, language)| {
        let sandbox = Sandbox::new();
        sandbox.write("dune-project", format!("(lang dune {language})\n(using menhir 2.1)"));
        for (name, text) in files {
            sandbox.write(name, text);
        }
        Project { sandbox, tools }
    })
}

/// Where OCaml 5.4 and its dune are installed.
pub fn new_tools() -> PathBuf {
    let home = || PathBuf::from(std::env::var_os("HOME").unwrap()).join(".cache");
    std::env::var_os("XDG_CACHE_HOME").map_or_else(home, PathBuf::from).join("typecert/ocaml5")
}

impl Project {
    fn run(&self, program: &str, arguments: &str) -> Run {
        let mut command = match self.tools {
            Tools::Old => Command::new(program),
            Tools::New => {
                let mut command = Command::new("micromamba");
                command.args(["run", "--prefix"]).arg(new_tools()).arg(program);
                command
            }
        };
        self.sandbox.feed(command.args(arguments.split(' ')), b"")
    }

    fn dune(&self, target: &str) -> Run {
        self.run("dune", &format!("build --root . --profile release {target}"))
    }

    fn build(&self) {
        self.dune("@@default").ok();
    }

    fn typecert(&self, arguments: &str) -> Run {
        self.run(env!("CARGO_BIN_EXE_typecert"), arguments)
    }

    /// Audits and verifies it all, and gives the verifier's report.
    fn certify(&self) -> Value {
        self.typecert("audit . -o out").ok();
        serde_json::from_str(&self.typecert("verify out --source . --json").ok()).unwrap()
    }

    /// Requires every command to blame the build, in these words, and none to blame a file.
    #[track_caller]
    fn assert_blames_build(&self, words: &str) {
        for command in ["check .", "audit .", "verify out --source ."] {
            let run = self.typecert(command);
            let is_named = run.err.contains(words) && run.err.contains("run `dune build`");
            assert!(run.code == 2 && is_named, "{:?} {command}: {run:?}", self.tools);
            assert!(!run.out.contains("rejected"), "{:?} {command}: {run:?}", self.tools);
        }
    }
}

fn words(list: &Value) -> String {
    let texts = list.as_array().unwrap().iter().map(|text| text.as_str().unwrap());
    texts.collect::<Vec<_>>().join(" ")
}

/// Each assumption of this name, with the certificates that make and prove it.
fn links(report: &Value, name: &str) -> Vec<String> {
    let lists =
        ["discharged", "remaining"].map(|list| report["together"][list].as_array().unwrap());
    let named = lists.into_iter().flatten().filter(|assumed| assumed["name"] == name);
    let line = |assumed: &Value| {
        let provider = assumed["proved_by"].as_str().unwrap_or("nothing");
        format!("{} by {provider}", assumed["assumed_by"].as_str().unwrap())
    };
    named.map(line).collect()
}

/// A preprocessor that hands the compiler a syntax tree, as a ppx does.
const TO_TREE: &str = "let () =
  let tree = Parse.implementation (Lexing.from_string \"let made = 1L\") in
  print_string Config.ast_impl_magic_number;
  output_value stdout Sys.argv.(1);
  output_value stdout tree";

const EVERYTHING: [(&str, &str); 28] = [
    ("dune", "(data_only_dirs samples) (vendored_dirs tool)"),
    ("samples/dune", "(executable (name broken))"),
    ("samples/broken.ml", "let x = 1 + true"),
    (
        "core/dune",
        "(include_subdirs unqualified) (ocamllex lexer) (menhir (modules parser))
         (library (name core) (private_modules secret) (libraries str)
          (flags (:standard -open Printf)))",
    ),
    ("core/core.ml", "module Ast = Ast module Deep = Deep let secret = Secret.bits"),
    ("core/ast.ml", "type t = A | B let words = Str.split (Str.regexp (sprintf \" \"))"),
    ("core/secret.ml", "let bits = Int64.to_int 1L + Int32.to_int 1l + Nativeint.to_int 1n"),
    ("core/inner/deep.ml", "let first = Ast.A let hidden = 0"),
    ("core/inner/deep.mli", "val first : Ast.t"),
    ("core/lexer.mll", "rule token = parse eof { Parser.EOF } | _ { Parser.X }"),
    ("core/parser.mly", "%token X EOF\n%start <Ast.t> main\n%%\nmain: X EOF { Ast.A }"),
    ("flat/dune", "(library (name flat) (wrapped false) (modules :standard \\ scratch))"),
    ("flat/raw.ml", "external id : int -> int = \"%identity\" let zero : int = Obj.magic (id 0)"),
    ("flat/scratch.ml", "let x = Nowhere.x"),
    ("sed/dune", "(library (name sed) (preprocess (action (run sed s/N/3/ %{input-file}))))"),
    ("sed/sed.ml", "let three = N + 0"),
    ("tool/dune", "(executable (name tool) (libraries compiler-libs.common))"),
    ("tool/tool.ml", TO_TREE),
    (
        "tree/dune",
        "(library (name tree) (preprocess (action (run %{exe:../tool/tool.exe} %{input-file}))))",
    ),
    ("tree/tree.ml", "no OCaml at all"),
    ("loop/dune", "(executable (name loop) (flags (:standard -rectypes)))"),
    ("loop/loop.ml", "let () = ignore (fun x -> x x)"),
    ("bin/dune", "(executable (name main) (libraries core flat sed tree unix))"),
    ("bin/util.ml", "let value = (Core.Deep.first, Raw.zero, Sed.three, Tree.made)"),
    ("bin/main.ml", "let () = ignore (Util.value, Unix.time ())"),
    ("test/dune", "(test (name main))"),
    ("test/util.ml", "let value = 1"),
    ("test/main.ml", "let () = assert (Util.value = 1)"),
];

#[test]
#[ignore = "needs dune 2.9 and 3, and menhir"]
fn a_project_is_certified_as_it_was_compiled() {
    for project in projects(&EVERYTHING) {
        project.build();
        // The second build compiles one file, and its log has no other.
        project.sandbox.write("test/util.ml", "let value = 0 + 1");
        project.build();
        let report = project.certify();
        let summary = &report["summary"];
        assert_eq!(summary["certified"].as_array().unwrap().len(), 15);
        assert_eq!(words(&summary["generated"]), "./core/lexer.ml ./core/parser.ml");
        assert_eq!(words(&summary["preprocessed"]), "./sed/sed.ml ./tree/tree.ml");
        assert_eq!(words(&summary["left_out"]), "./flat/scratch.ml ./samples/broken.ml");
        assert_eq!(words(&summary["unmatched"]), "");
        assert_eq!(summary["libraries"]["this project"], Value::Null);
        assert_eq!(summary["externals"][0]["text"], "val id : int -> int");
        assert_eq!(words(&summary["obj"][0]["files"]), "./flat/raw.ml");
        assert_eq!(
            links(&report, "Core__Deep.first"),
            ["out/bin/util.cert by out/core/inner/deep.cert"]
        );
        let utilities =
            ["out/bin/main.cert by out/bin/util.cert", "out/test/main.cert by out/test/util.cert"];
        assert_eq!(links(&report, "Dune__exe__Util.value"), utilities);
        let untied = project.typecert("verify out --json").json();
        assert_eq!(links(&untied, "Dune__exe__Util.value"), utilities);

        let checked = project.typecert("check tree").ok();
        let heading =
            "tree/tree.ml, preprocessed: the text checked is ./_build/default/tree/tree.pp.ml";
        assert_eq!(
            checked,
            format!("(* {heading} *)\nval made : int64\n(* 1 file(s): 1 accepted *)\n")
        );
        project.typecert("audit core/inner -o part").ok();
        assert!(project.typecert("verify part --source core/inner").ok().contains("certified: 1 "));

        // The other program's `Util` has the same name as a unit, and must not stand in.
        std::fs::remove_file(project.sandbox.path("out/test/util.cert")).unwrap();
        let run = project.typecert("verify out --source . --json");
        assert_eq!(run.code, 1);
        assert_eq!(run.json()["summary"]["uncertified"][0]["file"], "./test/util.ml");
        assert_eq!(links(&run.json(), "Dune__exe__Util.value")[1], "out/test/main.cert by nothing");
    }
}

#[test]
#[ignore = "needs dune 2.9 and ppx_deriving"]
fn what_a_ppx_derives_is_checked() {
    let [project, _] = projects(&[
        ("dune", "(library (name purse) (preprocess (pps ppx_deriving.show)))"),
        ("coin.ml", "type t = Heads | Tails [@@deriving show]"),
        ("coin.mli", "type t = Heads | Tails [@@deriving show]"),
        ("label.ml", "let text = Coin.show Heads"),
    ]);
    project.build();
    let report = project.certify();
    assert_eq!(links(&report, "Purse__Coin.show"), ["out/label.cert by out/coin.cert"]);
    assert!(report["summary"]["libraries"]["ppx_deriving.runtime"].is_array());

    project
        .sandbox
        .write("dune", "(library (name purse) (preprocess (staged_pps ppx_deriving.show)))");
    project.build();
    let run = project.typecert("audit .");
    assert!(run.code == 3 && run.err.contains("staged_pps"), "{run:?}");
}

const SMALL: [(&str, &str); 6] = [
    ("dune", "(ocamllex words) (executable (name main))"),
    ("base.ml", "let size = 1"),
    ("middle.ml", "let size = Base.size"),
    ("spare.ml", "let unused = ()"),
    ("words.mll", "rule next = parse eof { true } | _ { false }"),
    ("main.ml", "let () = ignore (Middle.size, Words.next, Spare.unused)"),
];

#[test]
#[ignore = "needs dune 2.9 and 3"]
fn a_stale_build_is_named_until_it_is_renewed() {
    for project in projects(&SMALL) {
        project.build();
        project.certify();
        for (file, text, words) in [
            ("base.ml", "let size = \"one\"", "base.ml has changed"),
            ("words.mll", "rule next = parse _ { 0 }", "words.mll has changed"),
            ("spare.mli", "val unused : unit", "spare.mli has changed"),
            ("extra.ml", "let size = Base.size", "extra.ml has not been compiled"),
            ("dune", "(ocamllex words) (executable (name main) (flags -w -a))", "dune has changed"),
        ] {
            project.sandbox.write(file, text);
            project.assert_blames_build(words);
            project.build();
            project.certify();
        }
        project.dune("@check").ok();
        project.certify();
        for file in ["spare.mli", "extra.ml"] {
            std::fs::remove_file(project.sandbox.path(file)).unwrap();
            project.assert_blames_build(&format!("{file} has been removed"));
            project.dune("@check @@default").ok();
            project.typecert("audit .").ok();
        }
    }
}

#[test]
#[ignore = "needs dune 2.9 and 3"]
fn a_build_that_stopped_half_way_is_no_type_error() {
    for project in projects(&SMALL) {
        project.build();
        project.certify();
        project.sandbox.write("base.ml", "let size = 1 + true");
        assert_ne!(project.dune("@@default").code, 0);
        project.assert_blames_build("base.ml has not been compiled");

        project.sandbox.write("base.ml", "let size = 1");
        project.build();
        project.sandbox.write("base.ml", "let size = \"one\"");
        project.dune(".main.eobjs/byte/dune__exe__Base.cmi").ok();
        let run = project.typecert("audit .");
        assert!(run.code == 2 && run.err.contains("against another `Dune__exe__Base`"), "{run:?}");
    }
}

#[test]
#[ignore = "needs dune 2.9 and 3"]
fn a_module_that_its_program_does_not_use_is_left_out() {
    for project in projects(&SMALL) {
        project.sandbox.write("idle.ml", "let size = Base.size");
        project.build();
        assert_eq!(words(&project.certify()["summary"]["left_out"]), "./idle.ml");
        project.dune("@check").ok();
        assert_eq!(words(&project.certify()["summary"]["left_out"]), "");
        project.sandbox.write("idle.ml", "let size = 2");
        project.build();
        let audited = project.typecert("audit .").ok();
        assert!(audited.ends_with("not in the build: ./idle.ml *)\n"), "{audited}");
    }
}

#[test]
#[ignore = "needs dune 2.9 and 3"]
fn a_damaged_note_is_named() {
    for project in projects(&SMALL) {
        project.build();
        let note = "_build/default/.main.eobjs/byte/dune__exe__Spare.cmt";
        let whole = project.sandbox.read(note);
        std::fs::remove_file(project.sandbox.path(note)).unwrap();
        project.sandbox.write(note, &whole[..whole.len() - 9]);
        let run = project.typecert("audit .");
        assert!(run.code == 2 && run.err.contains("Spare.cmt: "), "{run:?}");
    }
}

#[test]
fn without_a_build_a_file_may_be_accepted_but_is_never_rejected() {
    let [Project { sandbox, .. }, _] = projects(&SMALL);
    let run = sandbox.typecert(&["audit", ".", "--json"]);
    let summary = &run.json()["summary"];
    assert_eq!(words(&summary["accepted"]), "./base.ml ./middle.ml ./spare.ml");
    assert_eq!(words(&summary["unreadable"]), "./main.ml");
    assert!(run.code == 2 && run.err.contains("run `dune build`"), "{run:?}");

    sandbox.write("main.ml", "let () = ignore Middle.size");
    let run = sandbox.typecert(&["audit", ".", "-o", "out"]);
    assert!(run.code == 0 && run.err.starts_with("warning: . is in a dune project"), "{run:?}");
    sandbox.typecert(&["verify", "out", "--source", "."]).ok();

    // No stanza takes in this folder, so no build would change its verdict.
    sandbox.write("notes/bad.ml", "let x = 1 + true");
    let run = sandbox.typecert(&["check", "notes"]);
    assert!(run.code == 1 && !run.err.contains("dune"), "{run:?}");
}

const GRAMMAR: &str = "%token <int> INT
%token PLUS COMMA LEFT RIGHT EOF
%left PLUS
%start <Ast.t> main
%%
main: e = expression EOF { e }
expression:
  | n = INT { `Int n }
  | a = expression PLUS b = expression { `Sum (a, b) }
  | LEFT all = separated_list(COMMA, expression) RIGHT { `List all }";

#[test]
#[ignore = "needs dune 2.9, menhir and menhirLib"]
fn a_menhir_parser_is_certified_with_either_back_end() {
    for flags in ["", "--table", "--table --inspection"] {
        let stanzas = format!(
            "(menhir (modules parser) (flags {flags})) (ocamllex lexer)
             (executable (name main) (libraries menhirLib))"
        );
        let [project, _] = projects(&[
            ("dune", &stanzas),
            ("ast.ml", "type t = [ `Int of int | `Sum of t * t | `List of t list ]"),
            ("parser.mly", GRAMMAR),
            ("lexer.mll", "rule token = parse eof { Parser.EOF } | _ { Parser.INT 1 }"),
            ("main.ml", "let read text = Parser.main Lexer.token (Lexing.from_string text)"),
        ]);
        project.build();
        let summary = &project.certify()["summary"];
        assert_eq!(words(&summary["certified"]), "./ast.ml ./lexer.ml ./main.ml ./parser.ml");
        assert_eq!(words(&summary["unmatched"]), "", "{flags}");
        assert_eq!(summary["libraries"]["this project"], Value::Null, "{flags}");
    }
}

#[test]
#[ignore = "needs dune 2.9 and 3"]
fn a_flag_may_have_its_argument_after_an_equals_sign() {
    let dune = "(library (name wide) (modes byte) (flags -open=Int64))";
    for project in projects(&[("dune", dune), ("a.ml", "let next = succ")]) {
        project.build();
        assert!(project.typecert("check .").ok().contains("val next : int64 -> int64"));
    }
}

#[test]
#[ignore = "needs dune 2.9 and 3"]
fn an_interface_that_is_moved_in_with_its_old_date_is_noticed() {
    let dune = "(library (name small) (modes byte))";
    for project in projects(&[("dune", dune), ("a.ml", "let x = 1"), ("kept", "val x : bool")]) {
        project.build();
        project.certify();
        std::fs::rename(project.sandbox.path("kept"), project.sandbox.path("a.mli")).unwrap();
        project.assert_blames_build("a.mli has changed");
    }
}

#[test]
#[ignore = "needs dune 2.9 and 3"]
fn a_text_that_was_made_from_an_earlier_source_is_stale() {
    let dune = "(ocamllex words)
      (library (name small) (modes byte) (preprocess (action (run cat %{input-file}))))";
    let files = [("dune", dune), ("a.ml", "let x = 1"), ("words.mll", "rule next = parse _ { 1 }")];
    for project in projects(&files) {
        project.build();
        project.certify();
        for (file, text) in [("a.ml", "let x = 2"), ("words.mll", "rule next = parse _ { 2 }")] {
            project.sandbox.write(file, text);
            project.dune(&format!("./{file}")).ok();
            // The edit stands for one that is made a minute after the build.
            let later = std::time::SystemTime::now() + std::time::Duration::from_secs(60);
            let copy = project.sandbox.path(&format!("_build/default/{file}"));
            std::fs::File::open(copy).unwrap().set_modified(later).unwrap();
            project.assert_blames_build(&format!("{file} has changed"));
        }
    }
}

#[test]
#[ignore = "needs dune 2.9 and 3"]
fn a_file_that_fails_to_compile_is_not_left_out() {
    for (name, text) in [
        ("lib/dune", "(include stanzas.inc)"),
        ("lib/dune", "(library (name small) (modes byte) (optional))"),
        ("lib/dune", "(library (name small) (modes byte) (enabled_if true))"),
        ("dune", "(subdir lib (library (name small) (modes byte)))"),
    ] {
        let included = ("lib/stanzas.inc", "(library (name small) (modes byte))");
        for project in projects(&[(name, text), included, ("lib/a.ml", "let x = 1")]) {
            project.build();
            project.certify();
            project.sandbox.write("lib/b.ml", "let y = 1 + true");
            assert_ne!(project.dune("@@default").code, 0);
            project.assert_blames_build("b.ml has not been compiled");
        }
    }
}

#[test]
#[ignore = "needs dune 2.9 and 3"]
fn a_certificate_for_an_earlier_interface_is_refused() {
    let files = [
        ("dune", "(library (name shop))"),
        ("price.ml", "let zero = 0 let one = 1"),
        ("price.mli", "val zero : int"),
    ];
    for project in projects(&files) {
        project.build();
        project.certify();
        project.sandbox.write("price.mli", "val zero : int val one : int");
        project.assert_blames_build("price.mli has changed");
        project.build();
        let run = project.typecert("verify out --source .");
        assert!(run.code == 1 && run.err.contains("another interface than ./price.mli"), "{run:?}");
        assert_eq!(words(&project.certify()["summary"]["certified"]), "./price.ml");
    }
}
