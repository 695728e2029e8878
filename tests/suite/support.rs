//! What the tests share: files of cases, checking and verifying, and a folder in which to run commands.

use quickcheck::{Gen, QuickCheck, Testable};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use typecert::{Format, Options, Proof, Result, Source};
use typecert_certs::format;
use typecert_kernel::{Certificate, System, Theorem};
use typecert_syntax::lower::{self, Reading, Stated};

/// The workspace's folder.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A file of the workspace.
pub fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

/// The files of a folder that have this extension, sorted. A missing folder has none.
pub fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries =
        std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    files.sort();
    files
}

/// Options that need no OCaml on the machine.
pub fn options() -> Options {
    Options::default().prelude(true)
}

/// Checks a program against the built-in prelude.
pub fn check(text: &str) -> Result<Proof> {
    typecert::check(&Source::new("test.ml", text), &options())
}

/// The proof of a program that must be well typed.
#[track_caller]
pub fn proof(text: &str) -> Proof {
    check(text).unwrap_or_else(|error| panic!("{error}"))
}

/// A program's certificate as the elaborator wrote it, through no format.
pub fn elaborated(text: &str) -> Certificate {
    let reading = Reading { prelude: true, ..Reading::default() };
    let lowered = lower::program(&Source::new("test.ml", text), &reading).unwrap();
    typecert_elaborator::programs::check(lowered).unwrap().certificate
}

/// Two types, read for a question about them.
pub fn stated(left: &str, right: &str, system: System) -> Result<Stated> {
    lower::types([&Source::new("A", left), &Source::new("B", right)], system, None, &[])
}

/// The kernel's answer to a certificate.
pub fn certified(certificate: Certificate) -> Result<Proof> {
    typecert::verify(&format::encode(&certificate, Format::Binary))
}

/// The tables of a certificate in either format, once the kernel has accepted them.
pub fn verified(bytes: &[u8]) -> Certificate {
    let theorem = typecert_kernel::check(format::decode(bytes).unwrap()).unwrap();
    theorem.certificate().clone()
}

/// The tables behind a proof.
pub fn certificate(proof: &Proof) -> Certificate {
    verified(&proof.to_bytes(Format::Binary))
}

/// The kernel's view of a proof.
pub fn theorem(proof: &Proof) -> Theorem {
    typecert_kernel::check(certificate(proof)).unwrap()
}

/// A program's signature, an entry a line.
pub fn lines(proof: &Proof) -> String {
    proof.signature().unwrap().iter().map(|entry| entry.text.clone()).collect::<Vec<_>>().join("\n")
}

/// Checks a property on the same inputs every time.
pub fn holds(cases: u64, size: usize, property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(size, 1)).tests(cases).quickcheck(property);
}

/// How a command ended, and what it printed.
#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }

    /// The output of a command that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{}{}", self.out, self.err);
        self.out
    }
}

/// A folder in which to run programs.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Sandbox {
        Sandbox(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Sandbox {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn run(&self, program: &str, args: &[&str]) -> Run {
        self.feed(Command::new(program).args(args), b"")
    }

    /// Runs a command in the folder, with this on its standard input.
    pub fn feed(&self, command: &mut Command, input: &[u8]) -> Run {
        command
            .current_dir(self.0.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child =
            command.spawn().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        child.stdin.take().unwrap().write_all(input).unwrap();
        let output = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run {
            code: output.status.code().expect("killed by a signal"),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }

    /// The command line, on a machine with no OCaml.
    pub fn command(args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_typecert"));
        command.args(args).env("PATH", "");
        for variable in ["OCAMLLIB", "CAMLLIB", "OPAM_SWITCH_PREFIX"] {
            command.env_remove(variable);
        }
        command
    }

    pub fn typecert(&self, args: &[&str]) -> Run {
        self.feed(&mut Sandbox::command(args), b"")
    }
}

/// The rows of a table of cases.
pub fn rows(name: &str) -> Vec<Vec<String>> {
    read(&format!("tests/cases/{name}"))
        .lines()
        .map(|line| line.split('\t').map(String::from).collect())
        .collect()
}

/// Random numbers that are the same on every run.
pub fn dice(seed: u64) -> Gen {
    Gen::from_size_and_seed(20, seed)
}

/// Whether the answer is yes, in which case it must verify. Any other failure fails the test.
#[track_caller]
pub fn is_yes(answer: Result<Proof>) -> bool {
    match answer {
        Ok(proof) => {
            let verified = typecert::verify(&proof.to_bytes(Format::Text)).unwrap();
            assert!(verified.report().unwrap() == proof.report().unwrap(), "the report changed");
            true
        }
        Err(error) if error.class() == typecert::Class::No => false,
        Err(error) => panic!("{error}"),
    }
}
