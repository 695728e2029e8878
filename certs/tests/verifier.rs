use std::process::Command;

/// The example of `spec/formats.md`, which no elaborator wrote.
#[test]
fn the_verifier_checks_a_certificate_written_by_hand() {
    let spec = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../spec/formats.md"))
        .unwrap();
    let honest = spec.split("```lisp\n").nth(1).unwrap().split("```").next().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let verify = |text: &str| {
        std::fs::write(folder.path().join("id.sexp"), text).unwrap();
        std::fs::write(folder.path().join("id.ml"), "[@@@system \"ml\"] let id x = x").unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_typecert-verify"));
        let output = command
            .args(["id.sexp", "--source", "id.ml"])
            .current_dir(folder.path())
            .output()
            .unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
        )
    };
    let (code, report) = verify(honest);
    assert!(code == 0 && report.contains("val id : 'a -> 'a"), "{report}");
    let (code, report) = verify(&honest.replacen("() () (1))", "() () (0))", 1));
    assert!(
        code == 1
            && report.contains("step 1 (PatVariable): a type variable is used outside its scope"),
        "{report}"
    );
}

#[test]
fn nothing_here_depends_on_the_elaborator() {
    for manifest in [include_str!("../Cargo.toml"), include_str!("../../syntax/Cargo.toml")] {
        assert!(!manifest.contains("typecert-elaborator"));
    }
    assert!(!include_str!("../../kernel/Cargo.toml").contains("dependencies"));
}
