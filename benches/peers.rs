//! Whole-process times and peak memory beside `ocamlc -i`. Run it with `cargo bench --bench peers`.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const TYPECERT: &str = env!("CARGO_BIN_EXE_typecert");

/// Everyday polymorphic code: copies of one sample, each with names of its own.
fn program(lines: usize) -> String {
    let sample = include_str!("sample.ml");
    (0..lines.div_ceil(sample.lines().count()))
        .map(|copy| sample.replace("_N", &format!("_{copy}")))
        .collect()
}

/// The median of several runs, and the peak in MiB if GNU time is there to measure it.
fn measure(folder: &Path, command: &[&str], runs: usize) -> Option<(Duration, Option<u64>)> {
    let once = |_| {
        let start = Instant::now();
        let status = Command::new(command[0])
            .args(&command[1..])
            .current_dir(folder)
            .stdout(Stdio::null())
            .status()
            .ok()?;
        assert!(status.success(), "{command:?} failed");
        Some(start.elapsed())
    };
    let mut times: Vec<Duration> = (0..runs).map(once).collect::<Option<_>>()?;
    times.sort();
    let timed = Command::new("time")
        .args(["-f", "%M"])
        .args(command)
        .current_dir(folder)
        .stdout(Stdio::null())
        .output();
    let peak = timed
        .ok()
        .and_then(|output| String::from_utf8_lossy(&output.stderr).trim().parse::<u64>().ok());
    Some((times[runs / 2], peak.map(|kib| kib / 1024)))
}

fn compare(title: &str, text: &str, with_ocaml: bool) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    std::fs::write(folder.path().join("m.ml"), text).expect("writing the program");
    let theirs = with_ocaml
        .then(|| measure(folder.path(), &["ocamlc", "-w", "-a", "-i", "m.ml"], 5))
        .flatten();
    let check = measure(folder.path(), &[TYPECERT, "check", "m.ml", "-o", "m.cert"], 11);
    let verify = measure(folder.path(), &[TYPECERT, "verify", "m.cert"], 11);
    for (command, result) in [("ocamlc -i", theirs), ("check -o", check), ("verify", verify)] {
        let Some((time, peak)) = result else { continue };
        let ratio = theirs
            .map_or("-".into(), |(theirs, _)| format!("{:.1}", theirs.div_duration_f64(time)));
        let peak = peak.map_or("-".into(), |peak| peak.to_string());
        println!("| {title} | `{command}` | {:.1} | {ratio} | {peak} |", time.as_secs_f64() * 1e3);
    }
    let size = std::fs::metadata(folder.path().join("m.cert")).expect("the certificate").len();
    eprintln!(
        "{title}: the certificate is {:.2} times the size of the source",
        size as f64 / text.len() as f64
    );
}

fn main() {
    println!("| Input | Command | ms | Times faster | Peak MiB |\n| --- | --- | --- | --- | --- |");
    compare("10,000 lines", &program(10_000), true);
    compare("100,000 lines", &program(100_000), false);
    match Command::new("ocamlc").arg("-where").output() {
        Ok(output) => {
            let list = Path::new(String::from_utf8_lossy(&output.stdout).trim()).join("list.ml");
            compare("`list.ml`", &std::fs::read_to_string(list).expect("OCaml's list.ml"), true);
        }
        Err(_) => eprintln!("there is no ocamlc to compare with"),
    }
    let chain: String = (0..14).map(|n| format!("let f{} x = f{n} (f{n} x) in\n", n + 1)).collect();
    compare("doubling chain, 14 deep", &format!("let x = let f0 x = (x, x) in\n{chain}()"), false);
}
