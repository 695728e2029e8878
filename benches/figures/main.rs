//! Prints the tables of `docs/performance.md`. `cargo bench --bench figures -- NAME` prints one of them.

mod measure;
mod programs;
mod search;
mod subtyping;
mod types;

/// Each table's name, and the function that measures and prints it.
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
    // Cargo passes flags of its own, such as `--bench`.
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, print_table) in TABLES {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n{name}\n");
            print_table();
        }
    }
}
