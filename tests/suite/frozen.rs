//! Files of each released format, which every later release must read. They are never written again:
//! a new version gets a folder of its own.

use crate::support::{Sandbox, files, options, root, verified};
use typecert::Library;
use typecert_kernel::Rule;

#[test]
fn certificates_of_version_1_keep_their_meaning() {
    let mut reports = String::new();
    let mut rules = std::collections::BTreeSet::new();
    for binary in files(&root().join("tests/frozen/1"), "cert") {
        let bytes = std::fs::read(&binary).unwrap();
        let text = std::fs::read(binary.with_extension("sexp")).unwrap();
        assert_eq!(verified(&bytes), verified(&text));
        let one = typecert::verify(&bytes).unwrap();
        rules.extend(
            verified(&bytes).steps.iter().map(|step: typecert_kernel::Step| step.rule as usize),
        );
        reports +=
            &format!("# {}\n{}", binary.file_stem().unwrap().display(), one.report().unwrap());
    }
    assert!((0..=Rule::LocalType as usize).all(|code| rules.contains(&code)));
    insta::assert_snapshot!(reports);
}

#[test]
fn an_index_of_version_1_is_searched() {
    let index = root().join("tests/frozen/1/shapes.index");
    let hits = Library::open(std::slice::from_ref(&index), &options())
        .unwrap()
        .search("float * Shapes.point -> Shapes.point", 1)
        .unwrap();
    assert_eq!(
        (&*hits[0].adapter, &*hits[0].documentation),
        ("fun (x, y) -> Shapes.scale y ~by:x", "Moves a point away from the origin.")
    );
    let java = Sandbox::new()
        .write("Q.java", "interface Q { int count(); }")
        .typecert(&["search", "Q.java", "-L", index.to_str().unwrap(), "--json"])
        .json();
    assert_eq!(java[0]["name"], "Counter");
}
