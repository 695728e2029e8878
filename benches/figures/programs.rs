//! `check` and `verify`.

use crate::measure::{Folder, OCAMLC, TYPECERT, heading, in_turn, standard_library};

const CHECK: [&str; 5] = [TYPECERT, "check", "m.ml", "-o", "m.cert"];
const CHECK_ALONE: [&str; 3] = [TYPECERT, "check", "m.ml"];
const VERIFY: [&str; 3] = [TYPECERT, "verify", "m.cert"];

/// Everyday polymorphic code: copies of one sample, each with names of its own.
fn everyday(lines: usize) -> String {
    let sample = include_str!("sample.ml");
    (0..lines.div_ceil(sample.lines().count()))
        .map(|copy| sample.replace("_N", &format!("_{copy}")))
        .collect()
}

fn each(count: usize, part: fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

pub fn beside_ocamlc() {
    heading(&["Input", "Command", "ms", "Times faster", "Peak MiB"]);
    let list =
        std::fs::read_to_string(standard_library().join("list.ml")).expect("OCaml's list.ml");
    let chain = format!(
        "let x = let f0 x = (x, x) in\n{}()",
        each(14, |n| format!("let f{} x = f{n} (f{n} x) in\n", n + 1))
    );
    let mut sizes = Vec::new();
    for (title, text, has_peer) in [
        ("10,000 lines", everyday(10_000), true),
        ("`list.ml`", list, true),
        ("doubling chain, 14 deep", chain, false),
    ] {
        let folder = Folder::new();
        folder.write("m.ml", &text);
        let names = &["ocamlc -i", "check", "check -o", "verify"][usize::from(!has_peer)..];
        let all = [&OCAMLC[..], &CHECK_ALONE, &CHECK, &VERIFY].map(|command| (&folder, command));
        let commands = &all[usize::from(!has_peer)..];
        let times = in_turn(commands, 41);
        let theirs = has_peer.then_some(times[0]);
        for ((name, (_, command)), time) in names.iter().zip(commands).zip(times) {
            println!(
                "| {title} | `{name}` | {time:.1} | {} | {:.0} |",
                theirs.map_or("-".into(), |theirs| format!("{:.1}", theirs / time)),
                folder.peak(command)
            );
        }
        let size = std::fs::metadata(folder.path().join("m.cert")).expect("the certificate").len();
        sizes.extend(
            has_peer.then(|| format!("{:.2} for {title}", size as f64 / text.len() as f64)),
        );
    }
    println!("\nThe size of the certificate over that of the source is {}.", sizes.join(", and "));
}

pub fn growth() {
    heading(&["`check -o` on", "10,000: ms", "100,000: ms", "Time grows by", "Memory grows by"]);
    type Maker = fn(usize) -> String;
    let inputs: [(&str, Maker); 6] = [
        ("lines", everyday),
        ("nested lets", |n| {
            format!(
                "let x = let x0 = 0 in\n{}x{n}",
                each(n, |n| format!("let x{} = x{n} in\n", n + 1))
            )
        }),
        ("elements of a list", |n| format!("let x = [{}]", each(n, |n| format!("{n};\n")))),
        ("statements", |n| format!("let x = {}()", each(n, |n| format!("print_int {n};\n")))),
        ("fields of a record", |n| {
            format!(
                "type t = {{{}}} let x = {{{}}}",
                each(n, |n| format!("f{n} : int;\n")),
                each(n, |n| format!("f{n} = {n};\n"))
            )
        }),
        ("cases of a match", |n| {
            format!(
                "type t = {} let f = function {}",
                each(n, |n| format!("| C{n} of int\n")),
                each(n, |n| format!("| C{n} x -> x\n"))
            )
        }),
    ];
    for (title, make) in inputs {
        let [small, large] = [10_000, 100_000].map(|size| {
            let folder = Folder::new();
            folder.write("m.ml", make(size));
            folder
        });
        let times = in_turn(&[(&small, &CHECK), (&large, &CHECK)], 21);
        println!(
            "| {title} | {:.1} | {:.1} | {:.1} | {:.1} |",
            times[0],
            times[1],
            times[1] / times[0],
            large.peak(&CHECK) / small.peak(&CHECK)
        );
    }
}
