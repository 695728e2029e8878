//! Exports to Coq, Agda and Lean, used from a second file as their users would.

mod cases;
mod clients;
mod texts;

use crate::support::{Run, Sandbox, read};
use std::path::Path;
use std::process::Command;
use typecert::{Language, Theory, iso};

#[derive(Clone, Copy, PartialEq)]
enum Prover {
    Coq,
    Agda,
    Lean,
}
use Prover::{Agda, Coq, Lean};

impl Prover {
    fn pick<Choice>(self, coq: Choice, agda: Choice, lean: Choice) -> Choice {
        match self {
            Coq => coq,
            Agda => agda,
            Lean => lean,
        }
    }

    fn language(self) -> Language {
        self.pick(Language::Coq, Language::Agda, Language::Lean)
    }

    fn name(self) -> &'static str {
        self.pick("coq", "agda", "lean")
    }

    fn file(self, module: &str) -> String {
        format!("{module}.{}", self.pick("v", "agda", "lean"))
    }

    /// Checks a module, so that later ones can import it.
    fn compile(self, sandbox: &Sandbox, module: &str) -> Run {
        let mut command = Command::new(self.pick("coqc", "agda", "lean"));
        if self == Lean {
            command.env("LEAN_PATH", ".").arg("-o").arg(format!("{module}.olean"));
        }
        sandbox.feed(command.arg(self.file(module)), b"")
    }

    /// Requires a module to check with no warning, and returns what the prover printed.
    fn accept(self, sandbox: &Sandbox, module: &str) -> String {
        let run = self.compile(sandbox, module);
        let printed = run.out + &run.err;
        let text = String::from_utf8(sandbox.read(&self.file(module))).unwrap();
        let is_warned = printed.to_lowercase().contains("warning");
        assert!(run.code == 0 && !is_warned, "{text}\n{printed}");
        printed
    }

    /// The same for modules that do not import one another. Agda checks each when it is imported.
    fn accept_all(self, sandbox: &Sandbox, modules: &[String]) {
        if self == Agda {
            return;
        }
        std::thread::scope(|scope| {
            for half in modules.chunks(modules.len().div_ceil(2)) {
                scope.spawn(move || {
                    for module in half {
                        self.accept(sandbox, module);
                    }
                });
            }
        });
    }
}

/// Every export is accepted, is applied to a value of the client's own, and computes the right number.
fn exports_are_usable(prover: Prover) {
    let sandbox = Sandbox::new();
    let mut modules = Vec::new();
    let mut uses = String::new();
    let mut computed = 0;
    for (number, case) in cases::all().iter().enumerate() {
        let module = format!("Export{number}");
        let text = case.proof.export(prover.language(), &module).unwrap();
        sandbox.write(&prover.file(&module), &text);
        let client = clients::Client::new(prover, &module, &text);
        match case.types.as_ref().and_then(|types| client.computation(types)) {
            Some(computation) => {
                uses += &computation;
                computed += 1;
            }
            None => uses += &client.theorems_at_any_value(),
        }
        modules.push(module);
    }
    assert!(computed >= 5 * cases::RANDOM, "only {computed} exports are computed with");
    prover.accept_all(&sandbox, &modules);
    sandbox.write(&prover.file("Client"), clients::preamble(prover, &modules) + &uses);
    let printed = prover.accept(&sandbox, "Client");
    if prover == Lean {
        require_standard_axioms(&printed, modules.len());
    }
}

/// The client has Lean print the axioms of each theorem.
fn require_standard_axioms(printed: &str, exports: usize) {
    assert!(printed.matches(" axioms").count() > exports, "{printed}");
    for list in printed.split("depends on axioms: [").skip(1) {
        for axiom in list.split(']').next().unwrap().split(',').map(str::trim) {
            assert!(["propext", "Quot.sound", "Classical.choice"].contains(&axiom), "{axiom}");
        }
    }
}

/// Runs the lines of a text that start with `typecert`, and returns the modules that they export.
fn run_commands(prover: Prover, sandbox: &Sandbox, text: &str) -> Vec<String> {
    let programs = Path::new(env!("CARGO_BIN_EXE_typecert")).parent().unwrap();
    let mut modules = Vec::new();
    for line in text.lines().filter(|line| line.starts_with("typecert ")) {
        sandbox.feed(Command::new("/bin/sh").env("PATH", programs).args(["-c", line]), b"").ok();
        let output = line.rsplit(' ').next().unwrap();
        modules.extend(output.strip_suffix(&prover.file("")).map(String::from));
    }
    modules
}

/// Of the manual's blocks of code for a prover, one imports an export, and any other quotes one.
fn the_manual_is_right(prover: Prover) {
    let page = read("docs/exporting.md");
    let sandbox = Sandbox::new();
    let modules = run_commands(prover, &sandbox, &page);
    let exports: Vec<u8> =
        modules.iter().flat_map(|module| sandbox.read(&prover.file(module))).collect();
    let exports = String::from_utf8(exports).unwrap();
    let fence = format!("```{}\n", prover.name());
    let blocks = page.split(&fence).skip(1).map(|rest| rest.split("```").next().unwrap());
    let (clients, excerpts): (Vec<_>, Vec<_>) =
        blocks.partition(|block| block.to_lowercase().contains("import "));
    for paragraph in excerpts.iter().flat_map(|excerpt| excerpt.split("\n\n")) {
        assert!(exports.contains(paragraph), "{paragraph}\nis not in\n{exports}");
    }
    let [client] = clients[..] else { panic!("the manual has {} clients", clients.len()) };
    prover.accept_all(&sandbox, &modules);
    prover.accept(sandbox.write(&prover.file("Use"), client), "Use");
}

/// Compositions, splits, instances and opaque types, in `tests/cases/provers`.
fn written_uses_are_accepted(prover: Prover) {
    let sandbox = Sandbox::new();
    let commands = read("tests/cases/provers/exports.sh")
        .replace("PROVER", prover.name())
        .replace(".EXTENSION", &prover.file(""));
    prover.accept_all(&sandbox, &run_commands(prover, &sandbox, &commands));
    let file = prover.file("Uses");
    sandbox.write(&file, read(&format!("tests/cases/provers/{file}")));
    prover.accept(&sandbox, "Uses");
}

/// The forward function stays well typed, but is no longer inverse to the other.
fn a_wrong_witness_is_refused(prover: Prover) {
    let proof = iso("a * a -> b", "a -> a -> b", Theory::Ccc).unwrap();
    let text = proof.export(prover.language(), "Witness").unwrap();
    let comma = prover.pick(",", " ,", ",");
    let wrong = text.replacen(&format!("f (x{comma} y)"), &format!("f (y{comma} x)"), 1);
    assert_ne!(wrong, text);

    let sandbox = Sandbox::new();
    let file = prover.file("Witness");
    prover.accept(sandbox.write(&file, &text), "Witness");
    let (functions, _) =
        wrong.split_once(prover.pick("Theorem", "backward-forward", "theorem")).unwrap();
    prover.accept(sandbox.write(&file, functions), "Witness");
    assert_ne!(prover.compile(sandbox.write(&file, &wrong), "Witness").code, 0);
}

macro_rules! tests_for {
    ($module:ident, $prover:expr, $reason:literal) => {
        mod $module {
            #[test]
            #[ignore = $reason]
            fn exports_are_usable() {
                super::exports_are_usable($prover);
            }

            #[test]
            #[ignore = $reason]
            fn the_manual_is_right() {
                super::the_manual_is_right($prover);
            }

            #[test]
            #[ignore = $reason]
            fn written_uses_are_accepted() {
                super::written_uses_are_accepted($prover);
            }

            #[test]
            #[ignore = $reason]
            fn a_wrong_witness_is_refused() {
                super::a_wrong_witness_is_refused($prover);
            }
        }
    };
}

tests_for!(coq, super::Coq, "needs Coq");
tests_for!(agda, super::Agda, "needs Agda");
tests_for!(lean, super::Lean, "needs Lean");
