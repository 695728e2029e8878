//! The compiled interfaces that are installed with OCaml.

use super::{client, compile, standard_library, typecert};
use crate::support::Sandbox;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use typecert::{Class, Options, Result, Source};
use typecert_kernel::{ModuleId, Owned, Role, Shape, Space, System};
use typecert_syntax::ast::ItemKind;
use typecert_syntax::library::Release;
use typecert_syntax::lower::{self, Lowering, Reading};
use typecert_syntax::{Bump, module_name, parser};

/// How many members were read, and why the others were not.
#[derive(Default)]
struct Tally {
    read: usize,
    declined: BTreeMap<String, usize>,
    failures: Vec<String>,
}

impl Tally {
    fn note(&mut self, member: &str, outcome: Result<()>) {
        match outcome {
            Ok(()) => self.read += 1,
            // Libraries mention modules that they do not install.
            Err(error)
                if error.class() == Class::Declined || error.message().contains("in no folder") =>
            {
                *self.declined.entry(error.message().into()).or_default() += 1;
            }
            Err(error) => self.failures.push(format!("{member}: {error}")),
        }
    }

    fn member(&mut self, lowering: &mut Lowering, module: ModuleId, space: Space, path: &str) {
        let name = path.split_once(' ').map_or(path, |(name, _)| name);
        let outcome = if space == Space::Value {
            lowering.value_of(module, name).map(|value| assert!(value.is_some(), "{path}"))
        } else {
            lowering.find(module, space, name).and_then(|found| match found.expect(path) {
                Owned::Module(inner) => self.inside(lowering, inner, path),
                Owned::Declaration(_) => Ok(()),
            })
        };
        self.note(path, if outcome.is_ok() { lowering.finish_bodies() } else { outcome });
    }

    fn inside(&mut self, lowering: &mut Lowering, module: ModuleId, path: &str) -> Result<()> {
        match lowering.program().module(module).shape {
            Shape::Structure { .. } => {
                for listed in lowering.names_in(module)? {
                    self.member(lowering, module, listed.space, &format!("{} {path}", listed.name));
                }
            }
            Shape::Functor { .. } => {
                let result = lowering.side(module, Role::Result)?;
                self.inside(lowering, result, path)?;
            }
            _ => {}
        }
        Ok(())
    }
}

fn members(item: ItemKind<'_>) -> Vec<(Space, &str)> {
    match item {
        ItemKind::Value(value) => vec![(Space::Value, value.name)],
        ItemKind::Types { declarations, .. } if !declarations[0].is_substituted => {
            declarations.iter().map(|declaration| (Space::Type, declaration.name)).collect()
        }
        ItemKind::Extension(extension) => vec![(Space::Exception, extension.constructors[0].name)],
        ItemKind::Exception(constructor) => vec![(Space::Exception, constructor.name)],
        ItemKind::Submodule(name, _) => vec![(Space::Module, name)],
        ItemKind::ModuleType { name, is_substituted: false, .. } => vec![(Space::ModuleType, name)],
        _ => Vec::new(),
    }
}

/// Copies of the installed files, and their folders. No `.mli` is beside them, to be read instead.
fn copies(sandbox: &Sandbox) -> (Vec<PathBuf>, Vec<PathBuf>) {
    let library = standard_library();
    let mut files = Vec::new();
    for file in typecert_certs::files_under(&library, &["cmi"]).unwrap() {
        let name = file.strip_prefix(&library).unwrap().to_str().unwrap();
        sandbox.write(name, std::fs::read(&file).unwrap());
        files.push(sandbox.path(name));
    }
    let mut folders: Vec<PathBuf> =
        files.iter().map(|file| file.parent().unwrap().into()).collect();
    folders.sort();
    folders.dedup();
    (files, folders)
}

/// Of two modules of one name, a file means the one that is nearer to it.
fn sort_by_nearness(folders: &mut [PathBuf], file: &Path) {
    folders.sort_by_cached_key(|folder| {
        let common = folder.iter().zip(file).take_while(|(left, right)| left == right).count();
        (std::cmp::Reverse(common), folder.iter().count())
    });
}

#[test]
#[ignore = "needs OCaml"]
fn every_installed_file_loads_or_is_declined_member_by_member() {
    let sandbox = Sandbox::new();
    let (files, mut folders) = copies(&sandbox);
    let mut tally = Tally::default();
    for file in &files {
        let source = Source::read_interface(file).unwrap_or_else(|error| panic!("{error}"));
        let arena = Bump::new();
        let items = parser::interface(&arena, &source, System::Ocaml, Release::LAST);
        let items = items.unwrap_or_else(|error| panic!("{error}"));
        sort_by_nearness(&mut folders, file);
        let reading = Reading { folders: folders.clone(), ..Reading::default() };
        let loaded = lower::program_and(&Source::new("empty.ml", ""), &reading, |lowering| {
            let module = lowering.file(&module_name(file), false)?.unwrap();
            for (space, name) in items.iter().flat_map(|item| members(item.kind)) {
                tally.member(lowering, module, space, &format!("{name} {}", file.display()));
            }
            Ok(())
        });
        loaded.unwrap_or_else(|error| panic!("{error}"));
    }
    println!("{} files, {} members read, declined: {:#?}", files.len(), tally.read, tally.declined);
    assert!(tally.failures.is_empty(), "{}", tally.failures.join("\n"));
    assert!(tally.read > 5000);
}

/// Whether an audit finds every claim exact. It may be declined, but nothing else.
fn is_exact(sandbox: &Sandbox, program: &str, claims: &str) -> bool {
    sandbox.write("program.ml", program);
    let run = typecert(sandbox, &["audit", "--strict", "-I", "lib", "program.ml", claims]);
    assert!(matches!(run.code, 0 | 3), "{claims}: {}{}", run.out, run.err);
    if run.code == 3 {
        println!("{claims}: {}", run.err.lines().next().unwrap());
    }
    run.code == 0
}

#[test]
#[ignore = "needs OCaml"]
fn the_standard_library_is_the_same_compiled_and_written() {
    let sandbox = Sandbox::new();
    let library = standard_library();
    let mut matched = 0;
    for compiled in typecert_certs::files_under(&library, &["cmi"]).unwrap() {
        let unit = module_name(&compiled);
        let Some(module) = unit.strip_prefix("Stdlib__") else { continue };
        let written = library.join(format!("{}{}.mli", module[..1].to_lowercase(), &module[1..]));
        let Ok(text) = std::fs::read_to_string(&written) else { continue };
        compile(&sandbox, "copy.mli", &text, &[]);
        let program = format!("include {module}");
        if is_exact(&sandbox, &program, compiled.to_str().unwrap()) {
            assert!(is_exact(&sandbox, "include Copy", written.to_str().unwrap()), "{module}");
            matched += 1;
        }
    }
    println!("{matched} modules match both ways");
    assert!(matched >= 45);
}

#[test]
#[ignore = "needs OCaml"]
fn the_other_libraries_are_the_same_compiled_and_written() {
    let sandbox = Sandbox::new();
    let (mut files, mut folders) = copies(&sandbox);
    // `Stdlib` is made of these, and a copy of one would have other types.
    let is_internal = |file: &mut PathBuf| module_name(file).starts_with("CamlinternalF");
    for copy in files.extract_if(.., is_internal) {
        std::fs::remove_file(copy).unwrap();
    }
    let library = standard_library();
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    let mut failures = Vec::new();
    for file in &files {
        let unit = module_name(file);
        let (wrapper, module) = unit.rsplit_once("__").unwrap_or(("", &unit));
        let Some(initial) = module.get(..1).filter(|_| !unit.starts_with("Stdlib")) else {
            continue;
        };
        let installed = library.join(file.strip_prefix(sandbox.path("")).unwrap());
        let written =
            installed.with_file_name(format!("{}{}.mli", initial.to_lowercase(), &module[1..]));
        let Ok(text) = std::fs::read_to_string(written) else { continue };
        let has_unit = |name: &String| files.iter().any(|other| module_name(other) == *name);
        let aliases =
            [format!("{}__", if wrapper.is_empty() { module } else { wrapper }), wrapper.into()];
        let opening = aliases.iter().find(|name| has_unit(name)).map(|name| format!("open {name}"));
        let program = format!(
            "{} module type Written = sig {text} end
             module Forth : Written = {unit}
             module Back (X : Written) : module type of {unit} = X",
            opening.unwrap_or_default()
        );
        sort_by_nearness(&mut folders, file);
        let options = folders.iter().fold(Options::default(), Options::include);
        let outcome = match typecert::check(&Source::new("both.ml", &program), &options) {
            Ok(_) => "the same",
            Err(error) if error.class() == Class::Declined => "declined",
            // The text may need a preprocessor or more flags.
            Err(_) if !is_compiled(&sandbox, &program, &folders) => "not the same to OCaml",
            Err(error) => {
                failures.push(format!("{}: {error}", installed.display()));
                continue;
            }
        };
        *counts.entry(outcome).or_default() += 1;
    }
    println!("{counts:?}");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(counts["the same"] >= 50);
}

fn is_compiled(sandbox: &Sandbox, program: &str, folders: &[PathBuf]) -> bool {
    let mut arguments = vec!["-i", "-w", "-a", "both.ml"];
    arguments.extend(folders.iter().flat_map(|folder| ["-I", folder.to_str().unwrap()]));
    sandbox.write("both.ml", program).run("ocamlc", &arguments).code == 0
}

#[test]
#[ignore = "needs OCaml"]
fn clients_of_wrapped_libraries_check_and_verify() {
    let sandbox = Sandbox::new();
    for (library, program, signature) in [
        ("re", "let found = Re.execp (Re.compile (Re.str \"a\"))", "string -> bool"),
        ("base", "let sum = Base.List.fold [1] ~init:0 ~f:Base.Int.( + )", "val sum : "),
    ] {
        let folder = standard_library().join(library);
        assert!(folder.is_dir(), "this test needs lib{library}-ocaml-dev");
        let printed = client(&sandbox, folder.to_str().unwrap(), program).ok();
        assert!(printed.contains(signature), "{printed}");
    }
}

#[test]
#[ignore = "needs OCaml"]
fn a_standard_module_with_no_mli_is_read_from_its_cmi() {
    let sandbox = Sandbox::new();
    let compiled = std::fs::read(standard_library().join("stdlib__Bool.cmi")).unwrap();
    sandbox
        .write("ocaml/stdlib.mli", "module Bool = Bool")
        .write("ocaml/stdlib__Bool.cmi", compiled);
    sandbox.write("client.ml", "let x = Bool.to_int true");
    let mut command = Sandbox::command(&["check", "client.ml"]);
    assert_eq!(sandbox.feed(command.env("OCAMLLIB", "ocaml"), b"").ok(), "val x : int\n");
}
