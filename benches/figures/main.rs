//! Prints the tables of `docs/performance.md`. `cargo bench --bench figures -- NAME` prints one of them.

mod measure;
mod programs;
mod search;
mod subtyping;
mod types;

const TABLES: [(&str, fn()); 7] = [
    ("programs", programs::beside_ocamlc),
    ("growth", programs::growth),
    ("search", search::ocaml),
    ("java", search::java),
    ("isomorphisms", types::graphs),
    ("unification", types::unifiers),
    ("subtyping", subtyping::rings),
];

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, table) in TABLES
        .into_iter()
        .filter(|table| wanted.is_empty() || wanted.iter().any(|word| word == table.0))
    {
        println!("\n{name}\n");
        table();
    }
}
