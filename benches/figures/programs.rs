//! Measures `check` and `verify` on programs.

use crate::measure::{Folder, OCAMLC, TYPECERT, heading, in_turn, standard_library};

const CHECK: [&str; 5] = [TYPECERT, "check", "m.ml", "-o", "m.cert"];
const CHECK_ALONE: [&str; 3] = [TYPECERT, "check", "m.ml"];
const VERIFY: [&str; 3] = [TYPECERT, "verify", "m.cert"];

/// How many times each command is run for the table beside `ocamlc`.
const COMPARISON_ROUNDS: usize = 41;
/// How many times each command is run for the table of growth.
const GROWTH_ROUNDS: usize = 21;

/// Whether `ocamlc` is timed on an input too.
#[derive(Clone, Copy, PartialEq)]
enum Peer {
    Ocamlc,
    Absent,
}

/// Times the commands on a few programs, and compares them with OCaml's own checker.
pub fn beside_ocamlc() {
    heading(&["Input", "Command", "ms", "Times faster", "Peak MiB"]);
    let list =
        std::fs::read_to_string(standard_library().join("list.ml")).expect("OCaml's list.ml");
    let mut size_ratios = Vec::new();
    for (title, text, peer) in [
        ("10,000 lines", everyday(10_000), Peer::Ocamlc),
        ("`list.ml`", list, Peer::Ocamlc),
        ("doubling chain, 14 deep", doubling_chain(14), Peer::Absent),
    ] {
        let folder = Folder::new();
        folder.write("m.ml", &text);
        print_commands(title, &folder, peer);
        let certificate = std::fs::metadata(folder.path().join("m.cert")).expect("the certificate");
        if peer == Peer::Ocamlc {
            let ratio = certificate.len() as f64 / text.len() as f64;
            size_ratios.push(format!("{ratio:.2} for {title}"));
        }
    }
    let size_ratios = size_ratios.join(", and ");
    println!("\nThe size of the certificate over that of the source is {size_ratios}.");
}

/// Prints a row for each command, on the program in a folder.
fn print_commands(title: &str, folder: &Folder, peer: Peer) {
    let mut named: Vec<(&str, &[&str])> = Vec::new();
    if peer == Peer::Ocamlc {
        named.push(("ocamlc -i", &OCAMLC));
    }
    named.push(("check", &CHECK_ALONE));
    named.push(("check -o", &CHECK));
    named.push(("verify", &VERIFY));
    let commands: Vec<_> = named.iter().map(|&(_, command)| (folder, command)).collect();
    let times = in_turn(&commands, COMPARISON_ROUNDS);
    for ((name, command), time) in named.into_iter().zip(&times) {
        let speedup = match peer {
            Peer::Ocamlc => format!("{:.1}", times[0] / time),
            Peer::Absent => "-".into(),
        };
        let peak = folder.peak(command);
        println!("| {title} | `{name}` | {time:.1} | {speedup} | {peak:.0} |");
    }
}

/// Shows how time and memory grow when a program gets ten times as much of one thing.
pub fn growth() {
    heading(&["`check -o` on", "10,000: ms", "100,000: ms", "Time grows by", "Memory grows by"]);
    print_growth("lines", everyday);
    print_growth("nested lets", nested_lets);
    print_growth("elements of a list", long_list);
    print_growth("statements", statements);
    print_growth("fields of a record", wide_record);
    print_growth("cases of a match", wide_match);
}

fn print_growth(title: &str, program: fn(usize) -> String) {
    let small = Folder::new();
    small.write("m.ml", program(10_000));
    let large = Folder::new();
    large.write("m.ml", program(100_000));
    let times = in_turn(&[(&small, &CHECK), (&large, &CHECK)], GROWTH_ROUNDS);
    let time_growth = times[1] / times[0];
    let memory_growth = large.peak(&CHECK) / small.peak(&CHECK);
    println!(
        "| {title} | {:.1} | {:.1} | {time_growth:.1} | {memory_growth:.1} |",
        times[0], times[1]
    );
}

/// The text for each number below `count`, all run together.
fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

/// Everyday polymorphic code: copies of one sample, each with names of its own.
fn everyday(lines: usize) -> String {
    let sample = include_str!("sample.ml");
    let copies = lines.div_ceil(sample.lines().count());
    each(copies, |copy| sample.replace("_N", &format!("_{copy}")))
}

/// Each function applies the one before it twice, so the depth of their types doubles.
fn doubling_chain(depth: usize) -> String {
    let links = each(depth, |last| format!("let f{} x = f{last} (f{last} x) in\n", last + 1));
    format!("let x = let f0 x = (x, x) in\n{links}()")
}

fn nested_lets(count: usize) -> String {
    let lets = each(count, |last| format!("let x{} = x{last} in\n", last + 1));
    format!("let x = let x0 = 0 in\n{lets}x{count}")
}

fn long_list(count: usize) -> String {
    let elements = each(count, |number| format!("{number};\n"));
    format!("let x = [{elements}]")
}

fn statements(count: usize) -> String {
    let statements = each(count, |number| format!("print_int {number};\n"));
    format!("let x = {statements}()")
}

fn wide_record(count: usize) -> String {
    let declarations = each(count, |number| format!("f{number} : int;\n"));
    let values = each(count, |number| format!("f{number} = {number};\n"));
    format!("type t = {{{declarations}}} let x = {{{values}}}")
}

fn wide_match(count: usize) -> String {
    let constructors = each(count, |number| format!("| C{number} of int\n"));
    let cases = each(count, |number| format!("| C{number} x -> x\n"));
    format!("type t = {constructors} let f = function {cases}")
}
