//! `search`, on real libraries.

use crate::measure::{Folder, OCAMLC, TYPECERT, heading, median, standard_library};
use serde_json::Value;
use std::path::Path;

/// Renamed copies of Batteries that, with the standard library, make an index 100 times as large.
const COPIES: usize = 133;

fn answer(folder: &Folder, words: &[&str]) -> Value {
    serde_json::from_slice(
        &folder
            .command(&[&[TYPECERT, "--json"], words].concat())
            .output()
            .expect("running typecert")
            .stdout,
    )
    .expect("JSON")
}

pub fn ocaml() {
    let (folder, standard) = (Folder::new(), standard_library());
    let batteries = standard.join("batteries");
    for file in
        typecert_certs::files_under(&batteries, &["mli"]).expect("this table needs Batteries")
    {
        let (name, text) = (
            file.file_name().unwrap_or_default().to_string_lossy(),
            typecert::Source::read(&file).expect("an interface"),
        );
        for copy in 0..COPIES {
            folder.write(
                &format!("copies/{copy}/{}", name.replacen("bat", &format!("bat{copy}"), 1)),
                text.text().replace("Bat", &format!("Bat{copy}")),
            );
        }
    }
    folder.write("m.ml", "");
    let queries: Vec<&str> = include_str!("../../tests/cases/search.tsv")
        .lines()
        .filter_map(|row| row.split('\t').next())
        .collect();
    heading(&["Values", "Queries", "Median ms", "Slowest ms"]);
    let mut close: Vec<&str> = Vec::new();
    for library in [&batteries, Path::new("copies")] {
        let values = &answer(
            &folder,
            &["index", &standard.to_string_lossy(), &library.to_string_lossy(), "-o", "i"],
        )["values"];
        if close.is_empty() {
            close.extend(queries.iter().filter(|query| {
                matches!(
                    answer(&folder, &["search", query, "-L", "i"])[0]["match"].as_str(),
                    Some("same" | "isomorphic")
                )
            }));
        }
        let (open, exact): (Vec<&str>, Vec<&str>) =
            close.iter().partition(|query| query.split(' ').any(|word| word == "_"));
        for (title, queries) in
            [("of all kinds", &queries), ("exact or isomorphic", &exact), ("with `_`", &open)]
        {
            let times: Vec<f64> = queries
                .iter()
                .map(|query| folder.time(&[TYPECERT, "search", query, "-L", "i", "-n", "20"], 7, 0))
                .collect();
            println!(
                "| {values} | {} {title} | {:.1} | {:.1} |",
                queries.len(),
                median(times.clone()),
                times.into_iter().fold(0.0, f64::max)
            );
        }
    }
    println!("\n`ocamlc -i` on an empty file takes {:.1} ms.", folder.time(&OCAMLC, 31, 0));
}

pub fn java() {
    let search = std::env::var_os("PATH").unwrap_or_default();
    let compiler = std::env::split_paths(&search)
        .find_map(|folder| folder.join("javac").canonicalize().ok())
        .expect("this table needs a JDK");
    let module = compiler.ancestors().nth(2).unwrap_or(&compiler).join("jmods/java.base.jmod");
    let (folder, command) = (
        Folder::new(),
        [
            TYPECERT,
            "search",
            concat!(env!("CARGO_MANIFEST_DIR"), "/examples/SomeCollection.java"),
            "-L",
            &module.to_string_lossy(),
        ],
    );
    println!(
        "`SomeCollection` over `java.base`, reading included, takes {:.0} ms and {:.0} MiB.",
        folder.time(&command, 5, 0),
        folder.peak(&command)
    );
}
