//! `show` in its three formats, `diff`, and the builder.

use crate::forgeries::Forge;
use crate::support::{Sandbox, read};
use typecert::Format;
use typecert::builder::{Builder, quote};

const HOSTILE: &str = r"</script><img/src=x/onerror=alert(1)><!--\input{/no/such}$%#&^^5c~_{]]>";

/// A certificate of every kind, and one with hostile text, under the names that it returns.
fn every_kind(sandbox: &Sandbox) -> Vec<String> {
    let program = format!("(* é 𝛼 {HOSTILE} *) let name x = (x, {:?}, \"\\027[2J\\n\")", HOSTILE);
    sandbox.write("hostile.ml", &program).write(
        "renamed.cert",
        Forge::new(&program).rename("name", HOSTILE).accepted().to_bytes(Format::Binary),
    );
    let long = format!(
        "let wide = [{}] let deep = {}0{}",
        "1; ".repeat(300),
        "succ (".repeat(300),
        ")".repeat(300)
    );
    sandbox
        .write("long.ml", long)
        .write("queue.ml", read("examples/queue.ml"))
        .write("sub.ml", read("examples/complex.ml"))
        .write("a.mli", "val name : int -> int * string * string");
    let commands: [&[&str]; 11] = [
        &["check", "hostile.ml"],
        &["check", "long.ml"],
        &["check", "queue.ml"],
        &["check", "sub.ml"],
        &["audit", "hostile.ml", "a.mli"],
        &["instance", "forall 'a. 'a -> 'a", "int -> int"],
        &["iso", "'x * 'y -> 'z", "'y -> 'x -> 'z"],
        &["subtype", "mu 'a. float -> int * 'a", "mu 'b. int -> top * 'b"],
        &["subtype", "--ac", "int * bool", "int * int"],
        &["unify", "'a list", "int list"],
        &["search", "'a list -> int", "-n", "2"],
    ];
    let mut files = Vec::new();
    for (number, command) in commands.into_iter().enumerate() {
        let file = format!("{number}.cert");
        assert!(sandbox.typecert(&[command, &["-o", &file]].concat()).code <= 1);
        files.push(file);
    }
    files.push("renamed.cert".into());
    files
}

#[test]
fn every_kind_has_a_text_with_nothing_for_a_terminal_to_act_on() {
    let sandbox = Sandbox::new();
    let texts: Vec<String> =
        every_kind(&sandbox).iter().map(|file| sandbox.typecert(&["show", file]).ok()).collect();
    assert!(texts.concat().chars().all(|letter| letter == '\n' || !letter.is_control()));
    insta::assert_snapshot!(texts[5..10].join("\n"));
}

#[test]
fn only_and_depth() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.ml", "let ( + ) a = a module M = struct let two = succ 1 end")
        .typecert(&["check", "a.ml", "-o", "a.cert"])
        .ok();
    assert_eq!(
        sandbox.typecert(&["show", "a.cert", "--only", "M", "--depth", "1"]).ok(),
        "Define  M.two : int\n  PatVariable  two : int\n  Apply  succ 1 : int  (...)\n"
    );
    assert_eq!(
        sandbox.typecert(&["show", "a.cert", "--only", "+", "--depth", "0"]).ok(),
        "Define  ( + ) : 'a. 'a -> 'a  (...)\n"
    );
    assert_eq!(sandbox.typecert(&["show", "a.cert", "--only", "three"]).code, 2);
}

#[test]
fn a_change_to_one_definition_stays_in_its_part() {
    for (system, before, after, rest) in [
        (
            "ocaml",
            "let a = 1",
            "let a (x : 'q) y = (List.rev y, x, \"s\")",
            "let b (x : 'p) = List.length [x] let c = b ()",
        ),
        (
            "sub",
            "let a = 1",
            "let a = add 1 2.",
            "let b = add 2. 1 let c = (fun (r : {x : float}) -> r.x) {x = 1; y = 2}",
        ),
        ("rank-n", "let a = 1", "let a x y z = (z, y, x)", "let b x y = x let c = b 1"),
    ] {
        let parts = [before, after].map(|first| {
            let text = typecert::snapshot(&format!("[@@@system \"{system}\"] {first} {rest}"));
            text.split("\n\n")
                .skip(1)
                .filter(|part| !part.lines().next().unwrap().contains("  a : "))
                .map(String::from)
                .collect::<Vec<_>>()
        });
        assert!(parts[0].len() >= 2 && parts[0] == parts[1], "{parts:#?}");
    }
}

#[test]
fn diff_finds_the_cause() {
    let sandbox = Sandbox::new();
    for (name, text) in [
        ("old", "let same = 1 let f x = [succ x; 2] let gone = ()"),
        ("new", "let same = 1 let f x = [String.length x; 2] let more = true"),
        ("twin", "let same = 1\n\nlet f x = [ succ x ; 2 ] (* moved *) let gone = ()"),
    ] {
        sandbox.write("a.ml", text).typecert(&["check", "a.ml", "-o", name]).ok();
    }
    assert_eq!(sandbox.typecert(&["diff", "old", "twin"]).ok(), "no difference\n");
    let run = sandbox.typecert(&["diff", "old", "new"]);
    assert_eq!(
        (
            run.code,
            &sandbox.typecert(&["diff", "old", "new", "--json"]).json()["changed"]["derivations"]
                [0]["new"]
        ),
        (1, &"Assumed  String.length : string -> int".into())
    );
    insta::assert_snapshot!(run.out);
}

#[test]
fn the_builders_errors_name_its_steps() {
    let mut builder = Builder::new("ml");
    let int = builder.ty("con 0", &[]);
    let variable = builder.variable("x");
    let text = builder.term(&format!("literal string {}", quote("a\"b")), &[]);
    let definition = builder.term("define false ()", &[variable, text]);
    let premises = [
        builder.step("PatVariable", None, variable, &[], &[int]),
        builder.step("Literal", None, text, &[], &[]),
    ];
    let step = builder.step("Define", None, definition, &premises, &[]);
    builder.item(definition, step);
    assert_eq!(
        builder.check().unwrap_err().message(),
        format!("certificate rejected: step {step} (Define): two types that must be equal differ")
    );
}

#[test]
#[ignore = "needs LaTeX"]
fn pdflatex_compiles_every_kind_within_the_page() {
    let sandbox = Sandbox::new();
    for file in every_kind(&sandbox) {
        sandbox.typecert(&["show", &file, "--format", "latex", "-o", "a.tex"]).ok();
        let log =
            sandbox.run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "a.tex"]).ok();
        assert!(!log.contains("Overfull"), "{file}\n{log}");
    }
}

/// Presses keys in a page, and returns what it then shows.
fn browse(sandbox: &Sandbox, arguments: &[&str], keys: &str) -> serde_json::Value {
    let page = sandbox.typecert(&[&["show", "--format", "html"], arguments].concat()).ok();
    let driver = format!(
        "<script>for (const key of '{keys}'.split(' ')) document.activeElement.dispatchEvent(new KeyboardEvent('keydown', {{ key, bubbles: true }}));
        const text = (selector) => document.querySelector(selector).textContent;
        const seen = {{ marked: text('mark'), rule: text('#rule'), context: text('#context'), top: text('header'), rows: document.querySelectorAll('[role=treeitem]').length, images: document.images.length }};
        document.documentElement.textContent = encodeURIComponent(JSON.stringify(seen)).replaceAll('%', '=');</script>"
    );
    let is_root = sandbox.run("id", &["-u"]).ok().trim() == "0";
    let profile = format!("--user-data-dir={}", sandbox.path("profile").display());
    sandbox.write("a.html", page + &driver);
    let address = format!("file://{}", sandbox.path("a.html").display());
    let flags = "--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update --disable-sync --dump-dom";
    let mut flags: Vec<&str> = flags.split(' ').collect();
    if is_root {
        flags.push("--no-sandbox");
    }
    flags.extend([&*profile, &address]);
    let dom = sandbox.run("chromium", &flags).ok();
    let mut pieces =
        dom.split_once("lang=\"en\">").unwrap().1.split("</html>").next().unwrap().split('=');
    // The driver wrote each special byte as `=` and two hexadecimal digits.
    let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
    for piece in pieces {
        let (digits, rest) = piece.split_at(2);
        bytes.push(u8::from_str_radix(digits, 16).unwrap());
        bytes.extend(rest.bytes());
    }
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
#[ignore = "needs Chromium and OCaml"]
fn the_page_works_by_keyboard_and_keeps_text_as_text() {
    let sandbox = Sandbox::new();
    every_kind(&sandbox);
    for arguments in [&["0.cert", "--source", "hostile.ml"][..], &["0.cert"]] {
        let seen = browse(&sandbox, arguments, "End ArrowUp ArrowUp");
        assert_eq!(
            [&seen["marked"], &seen["rule"], &seen["context"]],
            ["x", "Variable", "x : 'a'a"]
        );
        assert_eq!(seen["images"], 0);
    }
    let seen = browse(&sandbox, &["renamed.cert"], "ArrowLeft");
    assert!(
        seen["top"].as_str().unwrap().contains("</script><img")
            && seen["images"] == 0
            && seen["rows"] == 1,
        "{seen}"
    );
    assert_eq!(browse(&sandbox, &["7.cert"], "ArrowDown")["rule"], "Atoms");
    assert_eq!(browse(&sandbox, &["9.cert"], "ArrowDown")["rows"], 0);
    // Of a large derivation, only what has been opened is in the page.
    let list = crate::ocaml::standard_library().join("list.ml");
    sandbox
        .run(env!("CARGO_BIN_EXE_typecert"), &["check", list.to_str().unwrap(), "-o", "list.cert"])
        .ok();
    let rows = ["Home", "*", "* ArrowLeft"]
        .map(|keys| browse(&sandbox, &["list.cert"], keys)["rows"].as_u64().unwrap());
    assert!(rows[0] < 100 && rows[1] > rows[0] + 20 && rows[2] == rows[0], "{rows:?}");
}
