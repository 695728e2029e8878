//! Programs with modules. `tests/cases/modules.tsv` has a program on each row, and then either `yes`
//! and some words of its signature, or `no` or `declined` and some words of its error.

mod generator;
mod oracle;
mod other_files;

use crate::support::{Sandbox, check, lines, rows};
use typecert::{Class, Format};

#[test]
fn the_table_gives_its_verdicts() {
    for row in rows("modules.tsv") {
        let [program, verdict, words] = &row[..] else { panic!("{row:?}") };
        let (class, text) = match check(program) {
            Ok(proof) => {
                let verified = typecert::verify(&proof.to_bytes(Format::Text)).unwrap();
                assert_eq!(lines(&verified), lines(&proof), "{program}");
                ("yes", lines(&proof))
            }
            Err(error) if error.class() == Class::No => ("no", error.to_string()),
            Err(error) if error.class() == Class::Declined => ("declined", error.to_string()),
            Err(error) => panic!("{program}\n{error}"),
        };
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(class == verdict && text.contains(words), "{program}\n{class}: {text}");
    }
}

#[test]
fn a_file_that_its_alias_shadows_is_printed_through_the_alias() {
    let sandbox = Sandbox::new();
    sandbox.write("lib/z.mli", "module N : sig end").write("a.ml", "module Z = Z include Z");
    assert_eq!(
        sandbox.typecert(&["check", "a.ml", "-I", "lib"]).ok(),
        "module Z = Z\nmodule N = Z.N\n"
    );
}
