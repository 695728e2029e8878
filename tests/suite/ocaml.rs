//! Comparison with OCaml itself, which also judges whether two signatures are equivalent.

use crate::generator;
use crate::programs::{ACCEPTED, DECLINED, ILL_TYPED};
use crate::support::{Sandbox, files, lines, proof, read, root};
use std::path::PathBuf;
use typecert::{Class, Format, Options, Source};

const STANDARD_FILES: &str = "bool callback camlinternalAtomic camlinternalLazy char complex digest genlex int int32 int64 \
                              list marshal nativeint seq stack std_exit uchar unit \
    arg array arrayLabels atomic buffer bytes bytesLabels camlinternalMod camlinternalOO either fun gc lazy lexing \
    listLabels moreLabels obj option parsing pervasives printf queue random result stdLabels string stringLabels";

pub fn standard_library() -> PathBuf {
    Sandbox::new().run("ocamlc", &["-where"]).ok().trim().into()
}

pub fn inferred_by_ocamlc(text: &str) -> Option<String> {
    inferred_with(text, &[])
}

fn inferred_with(text: &str, flags: &[&str]) -> Option<String> {
    let run = Sandbox::new()
        .write("m.ml", text)
        .run("ocamlc", &[flags, &["-w", "-a", "-i", "m.ml"]].concat());
    (run.code == 0).then_some(run.out)
}

/// A signature has no weak variables, so they become constants, numbered as they appear.
fn without_weak(signature: &str) -> String {
    let mut pieces = signature.split("'_");
    let mut seen = Vec::new();
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (name, rest) = piece
            .split_at(piece.find(|letter: char| !letter.is_alphanumeric()).unwrap_or(piece.len()));
        if !seen.contains(&name) {
            seen.push(name);
        }
        text += &format!("weak{}{rest}", seen.iter().position(|known| *known == name).unwrap());
    }
    text
}

/// Requires OCaml's verdict and an equivalent signature, unless we decline. Returns our class.
#[track_caller]
pub fn compare(text: &str) -> Option<Class> {
    compare_with(text, &[])
}

#[track_caller]
pub fn compare_with(text: &str, flags: &[&str]) -> Option<Class> {
    let source = Source::new("m.ml", text);
    let options = Options::default().rectypes(flags.contains(&"-rectypes"));
    let (proof, theirs) = match (typecert::check(&source, &options), inferred_with(text, flags)) {
        (Ok(proof), Some(theirs)) => (proof, theirs),
        (Err(error), theirs)
            if error.class() == Class::Declined
                || (theirs.is_none() && error.class() != Class::Internal) =>
        {
            return Some(error.class());
        }
        (ours, theirs) => panic!(
            "{text}\nours: {:?}\ntheirs: {theirs:?}",
            ours.map(|proof| lines(&proof)).map_err(|error| error.to_string())
        ),
    };
    typecert::verify(&proof.to_bytes(Format::Binary)).unwrap().is_about(&source, &options).unwrap();
    let constants: String = (0..40).map(|number| format!("type weak{number}\n")).collect();
    let ours = without_weak(&lines(&proof));
    let theirs = without_weak(&theirs);
    let compiles = |text: String| {
        Sandbox::new()
            .write("judge.ml", text)
            .run("ocamlc", &[flags, &["-w", "-a", "-c", "judge.ml"]].concat())
    };
    let both = compiles(format!(
        "{constants}module type A = sig {ours} end\nmodule type B = sig {theirs} end\nmodule F (X : A) : B = X\nmodule G (X : B) : A = X\n"
    ));
    // OCaml cannot compare aliases within signatures, nor always read what it prints.
    let is_valid = |signature: &str| {
        compiles(format!("{constants}module type A = sig {signature} end")).code == 0
    };
    assert!(
        both.code == 0
            || ours.split_whitespace().eq(theirs.split_whitespace())
            || (is_valid(&ours) && !is_valid(&theirs)),
        "{}\n{text}",
        both.err
    );
    None
}

#[test]
#[ignore = "needs OCaml"]
fn the_standard_library_agrees_or_is_declined() {
    let mut agreed = Vec::new();
    for file in files(&standard_library(), "ml") {
        match compare(Source::read(&file).unwrap().text()) {
            None => agreed.push(file.file_stem().unwrap().to_str().unwrap().to_owned()),
            class => assert_eq!(class, Some(Class::Declined), "{}", file.display()),
        }
    }
    for name in STANDARD_FILES.split(' ') {
        assert!(agreed.iter().any(|agreed| agreed == name), "{name}");
    }
}

#[test]
#[ignore = "needs OCaml"]
fn the_standard_library_checks_verifies_and_passes_its_audit() {
    let sandbox = Sandbox::new();
    let sources = files(&standard_library(), "ml");
    assert!(sources.len() > 60, "OCaml's sources are not installed");
    for file in sources {
        let module = file.file_stem().unwrap().to_str().unwrap();
        let run = |args: &[&str]| {
            sandbox
                .run(env!("CARGO_BIN_EXE_typecert"), &[args, flags_of_standard(module)].concat())
                .ok()
        };
        let source = file.to_str().unwrap();
        run(&["check", source, "-o", "a.cert"]);
        run(&["verify", "a.cert", "--source", source]);
        // OCaml 4.13 installs another library's `bigarray.mli` over this one's.
        let interface = match module {
            "bigarray" => standard_library().join("stdlib__Bigarray.cmi"),
            _ => file.with_extension("mli"),
        };
        if interface.is_file() {
            run(&["audit", source, interface.to_str().unwrap()]);
        }
    }
}

/// The flags with which OCaml builds a module of its library.
pub fn flags_of_standard(module: &str) -> &'static [&'static str] {
    match module {
        "stdlib" | "camlinternalFormatBasics" => &["--nopervasives"],
        _ if module == "float" || module.ends_with("Labels") => &["--nolabels"],
        _ => &[],
    }
}

#[test]
#[ignore = "needs OCaml"]
fn ocamlc_confirms_our_tables() {
    let cases = files(&root().join("tests/cases/programs/ocaml/accept"), "ml")
        .into_iter()
        .map(|file| std::fs::read_to_string(file).unwrap());
    for text in cases
        .chain(ACCEPTED.iter().map(|case| case.0.to_owned()))
        .chain([read("tests/cases/every_ocaml_rule.ml")])
    {
        assert_eq!(compare(&text), None, "{text}");
    }
    for (text, _) in ILL_TYPED {
        assert_eq!(compare(text), Some(Class::No), "{text}");
    }
    for (text, _) in DECLINED {
        assert!(inferred_by_ocamlc(text).is_some(), "{text}");
    }
}

#[test]
#[ignore = "needs OCaml"]
fn generated_programs_and_their_mutants_agree() {
    let mut dice = quickcheck::Gen::from_size_and_seed(20, 2);
    let mut rejected = 0;
    for _ in 0..150 {
        let text = generator::program(&mut dice, false);
        assert_eq!(compare(&text), None, "{text}");
        for _ in 0..3 {
            if compare(&generator::mutant(&mut dice, &text)) == Some(Class::No) {
                rejected += 1;
            }
        }
    }
    assert!((100..440).contains(&rejected), "{rejected} of 450 mutants were rejected");
}

/// Each prelude value, at the prelude's type, must be a use that the real interface types alike.
#[test]
#[ignore = "needs OCaml"]
fn the_prelude_has_the_real_types() {
    let mut program = String::new();
    let mut module = "Stdlib";
    let prelude = read("syntax/prelude/stdlib.mli");
    for (number, line) in prelude.lines().map(str::trim).enumerate() {
        match line.split_once(" : ") {
            Some((head, "sig")) => module = &head["module ".len()..],
            Some((head, _)) if head.starts_with("val ") => {
                program += &format!("let v{number} = {module}.{}\n", &head["val ".len()..]);
            }
            _ => {}
        }
    }
    let real = typecert::check(&Source::new("all.ml", &program), &Options::default()).unwrap();
    let judge = format!(
        "module type A = sig {} end\nmodule type B = sig {} end\nmodule F (X : A) : B = X\nmodule G (X : B) : A = X",
        lines(&proof(&program)),
        lines(&real)
    );
    Sandbox::new().write("judge.ml", judge).run("ocamlc", &["-w", "-a", "-c", "judge.ml"]).ok();
    assert!(program.lines().count() > 500);
}
