//! Measures the time and the memory of whole processes. All times are in milliseconds.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

pub const TYPECERT: &str = env!("CARGO_BIN_EXE_typecert");
/// OCaml's own checker, on the file `m.ml` and with no warnings.
pub const OCAMLC: [&str; 5] = ["ocamlc", "-w", "-a", "-i", "m.ml"];

/// The exit code for the answer "yes".
pub const YES: i32 = 0;
/// The exit code for the answer "no".
pub const NO: i32 = 1;
/// The exit code for a question that is beyond a limit.
pub const DECLINED: i32 = 3;

const KIB_PER_MIB: f64 = 1024.0;

/// Prints the first two lines of a Markdown table.
pub fn heading(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

pub fn milliseconds_since(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * 1e3
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// The folder of OCaml's standard library.
pub fn standard_library() -> PathBuf {
    let output = Command::new("ocamlc").arg("-where").output().expect("this table needs OCaml");
    String::from_utf8_lossy(&output.stdout).trim().into()
}

/// The median time of each command, in its folder. They take turns, so that a change in the
/// machine's speed falls on all.
pub fn in_turn(commands: &[(&Folder, &[&str])], rounds: usize) -> Vec<f64> {
    let mut samples = vec![Vec::new(); commands.len()];
    for _ in 0..rounds {
        for ((folder, words), times) in commands.iter().zip(&mut samples) {
            times.push(folder.time(words, 1, YES));
        }
    }
    samples.into_iter().map(median).collect()
}

/// What came of running a command once.
pub struct Run {
    pub time: f64,
    /// There is none if a signal ended it.
    pub exit_code: Option<i32>,
}

/// A temporary folder, in which commands are run. A command is a program and its arguments.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().expect("a temporary folder"))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Writes a file, and makes any folders that its name needs.
    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        if let Some(parent) = path.parent() {
            std::fs::create_dir_all(parent).expect("writing an input");
        }
        std::fs::write(path, text).expect("writing an input");
    }

    pub fn command(&self, words: &[&str]) -> Command {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).current_dir(self.path());
        command
    }

    pub fn once(&self, words: &[&str]) -> Run {
        let start = Instant::now();
        let status = self
            .command(words)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
            .expect("running a command");
        Run { time: milliseconds_since(start), exit_code: status.code() }
    }

    /// The median time of some runs, which must all end with this exit code.
    pub fn time(&self, words: &[&str], runs: usize, exit_code: i32) -> f64 {
        let mut times = Vec::new();
        for _ in 0..runs {
            let run = self.once(words);
            assert_eq!(run.exit_code, Some(exit_code), "{words:?}");
            times.push(run.time);
        }
        median(times)
    }

    /// The peak of resident memory in MiB.
    pub fn peak(&self, words: &[&str]) -> f64 {
        let timed = [&["time", "-f", "%M"], words].concat();
        let output =
            self.command(&timed).stdout(Stdio::null()).output().expect("this table needs GNU time");
        let errors = String::from_utf8_lossy(&output.stderr);
        let last_line = errors.lines().last().unwrap_or_default();
        let kibibytes: f64 = last_line.parse().expect("a figure from GNU time");
        kibibytes / KIB_PER_MIB
    }
}
