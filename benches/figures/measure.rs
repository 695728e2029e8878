//! Whole processes, timed.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

pub const TYPECERT: &str = env!("CARGO_BIN_EXE_typecert");
pub const OCAMLC: [&str; 5] = ["ocamlc", "-w", "-a", "-i", "m.ml"];

pub struct Folder(tempfile::TempDir);

pub fn heading(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

pub fn median(mut all: Vec<f64>) -> f64 {
    all.sort_by(f64::total_cmp);
    all[all.len() / 2]
}

pub fn standard_library() -> PathBuf {
    let output = Command::new("ocamlc").arg("-where").output().expect("this table needs OCaml");
    String::from_utf8_lossy(&output.stdout).trim().into()
}

/// The median time of each command. They take turns, so that a change in the machine's speed falls on all.
pub fn in_turn(commands: &[(&Folder, &[&str])], rounds: usize) -> Vec<f64> {
    let round = |_| commands.iter().map(|(folder, words)| folder.time(words, 1, 0)).collect();
    let rounds: Vec<Vec<f64>> = (0..rounds).map(round).collect();
    (0..commands.len()).map(|n| median(rounds.iter().map(|round| round[n]).collect())).collect()
}

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().expect("a temporary folder"))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        path.parent()
            .map_or(Ok(()), std::fs::create_dir_all)
            .and_then(|()| std::fs::write(path, text))
            .expect("writing an input");
    }

    pub fn command(&self, words: &[&str]) -> Command {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).current_dir(self.path());
        command
    }

    /// Milliseconds for one run, and its exit code.
    pub fn once(&self, words: &[&str]) -> (f64, Option<i32>) {
        let start = Instant::now();
        let status = self
            .command(words)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
            .expect("running a command");
        (start.elapsed().as_secs_f64() * 1e3, status.code())
    }

    /// The median of runs that all end with this exit code.
    pub fn time(&self, words: &[&str], runs: usize, code: i32) -> f64 {
        median(
            (0..runs)
                .map(|_| self.once(words))
                .inspect(|run| assert_eq!(run.1, Some(code), "{words:?}"))
                .map(|run| run.0)
                .collect(),
        )
    }

    /// The peak of resident memory in MiB.
    pub fn peak(&self, words: &[&str]) -> f64 {
        let output = self
            .command(&[&["time", "-f", "%M"], words].concat())
            .stdout(Stdio::null())
            .output()
            .expect("this table needs GNU time");
        String::from_utf8_lossy(&output.stderr)
            .lines()
            .last()
            .and_then(|line| line.parse::<f64>().ok())
            .expect("a figure from GNU time")
            / 1024.0
    }
}
