//! Measures `search` on real libraries.

use crate::measure::{Folder, OCAMLC, TYPECERT, YES, heading, median, standard_library};
use serde_json::Value;
use std::path::{Path, PathBuf};

/// Renamed copies of Batteries that, with the standard library, make an index 100 times as large.
const COPIES: usize = 133;

/// The name of the index that is searched.
const INDEX: &str = "i";

const QUERY_RUNS: usize = 7;
const OCAMLC_RUNS: usize = 31;
const JAVA_RUNS: usize = 5;

/// Times the test suite's queries on an index of Batteries, and on a far larger one.
pub fn ocaml() {
    let folder = Folder::new();
    let standard = standard_library();
    let batteries = standard.join("batteries");
    write_copies(&folder, &batteries);
    folder.write("m.ml", "");
    let queries: Vec<&str> = include_str!("../../tests/cases/search.tsv")
        .lines()
        .filter_map(|row| row.split('\t').next())
        .collect();

    heading(&["Values", "Queries", "Median ms", "Slowest ms"]);
    let mut close = Vec::new();
    for library in [&batteries, Path::new("copies")] {
        let summary = answer(
            &folder,
            &["index", &standard.to_string_lossy(), &library.to_string_lossy(), "-o", INDEX],
        );
        // The first index sorts the queries into kinds, so that both are timed on the same ones.
        if close.is_empty() {
            close = close_queries(&folder, &queries);
        }
        let (with_wildcard, exact): (Vec<&str>, Vec<&str>) =
            close.iter().partition(|query| query.split(' ').any(|word| word == "_"));
        let values = &summary["values"];
        print_queries(&folder, values, "of all kinds", &queries);
        print_queries(&folder, values, "exact or isomorphic", &exact);
        print_queries(&folder, values, "with `_`", &with_wildcard);
    }
    let startup = folder.time(&OCAMLC, OCAMLC_RUNS, YES);
    println!("\n`ocamlc -i` on an empty file takes {startup:.1} ms.");
}

/// Fills the folder `copies` with copies of Batteries' interfaces, each with module names of its own.
fn write_copies(folder: &Folder, batteries: &Path) {
    let files =
        typecert_certs::files_under(batteries, &["mli"]).expect("this table needs Batteries");
    for file in files {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let source = typecert::Source::read(&file).expect("an interface");
        for copy in 0..COPIES {
            let name = name.replacen("bat", &format!("bat{copy}"), 1);
            let text = source.text().replace("Bat", &format!("Bat{copy}"));
            folder.write(&format!("copies/{copy}/{name}"), text);
        }
    }
}

/// What `typecert --json` prints for these arguments.
fn answer(folder: &Folder, arguments: &[&str]) -> Value {
    let words = [&[TYPECERT, "--json"], arguments].concat();
    let output = folder.command(&words).output().expect("running typecert");
    serde_json::from_slice(&output.stdout).expect("JSON")
}

/// The queries whose best hit is the same type or an isomorphic one.
fn close_queries<'a>(folder: &Folder, queries: &[&'a str]) -> Vec<&'a str> {
    let mut close = Vec::new();
    for &query in queries {
        let hits = answer(folder, &["search", query, "-L", INDEX]);
        if matches!(hits[0]["match"].as_str(), Some("same" | "isomorphic")) {
            close.push(query);
        }
    }
    close
}

/// Prints the row for one kind of query, on an index with this many values.
fn print_queries(folder: &Folder, values: &Value, kind: &str, queries: &[&str]) {
    let mut times = Vec::new();
    for query in queries {
        let command = [TYPECERT, "search", query, "-L", INDEX, "-n", "20"];
        times.push(folder.time(&command, QUERY_RUNS, YES));
    }
    let slowest = times.iter().copied().fold(0.0, f64::max);
    println!("| {values} | {} {kind} | {:.1} | {slowest:.1} |", queries.len(), median(times));
}

/// Times one query on Java's own library, with no saved index.
pub fn java() {
    let module = java_base();
    let query = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/SomeCollection.java");
    let command = [TYPECERT, "search", query, "-L", &module.to_string_lossy()];
    let folder = Folder::new();
    let time = folder.time(&command, JAVA_RUNS, YES);
    let peak = folder.peak(&command);
    println!(
        "`SomeCollection` over `java.base`, reading included, takes {time:.0} ms and {peak:.0} MiB."
    );
}

/// The module `java.base` of the JDK whose `bin/javac` is on the path.
fn java_base() -> PathBuf {
    let search_path = std::env::var_os("PATH").unwrap_or_default();
    let compiler = std::env::split_paths(&search_path)
        .find_map(|folder| folder.join("javac").canonicalize().ok())
        .expect("this table needs a JDK");
    let home = compiler.ancestors().nth(2).unwrap_or(&compiler);
    home.join("jmods/java.base.jmod")
}
