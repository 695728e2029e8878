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

#[test]
#[ignore = "needs Python"]
fn the_python_producer_is_believed_until_it_generalises_the_context() {
    let verified = |arguments: &[&str]| {
        let producer = Command::new("python3")
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/producer.py"))
            .args(arguments)
            .output()
            .unwrap();
        assert!(producer.status.success(), "{producer:?}");
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, &producer.stdout).unwrap();
        let verifier =
            Command::new(env!("CARGO_BIN_EXE_typecert-verify")).arg(file.path()).output().unwrap();
        (
            verifier.status.code().unwrap(),
            String::from_utf8([verifier.stdout, verifier.stderr].concat()).unwrap(),
            String::from_utf8(producer.stdout).unwrap(),
        )
    };
    for (program, ty) in [
        ("(let id (fun x x) (pair (id 1) (id id)))", "int * ('a -> 'a)"),
        ("(fun x (let y x (let k (fun z y) (pair (k 1) (k k)))))", "'a -> 'a * 'a"),
        ("((fun f 1) (fun x x))", "int"),
    ] {
        let (code, report, _) = verified(&[program]);
        assert!(code == 0 && report.contains(&format!("val it : {ty}\n")), "{report}");
    }
    let (code, error, certificate) = verified(&["--fault", "(fun x (let y x y))"]);
    let first = certificate
        .lines()
        .find(|line| line.contains(" Define "))
        .unwrap()
        .split(' ')
        .nth(2)
        .unwrap();
    assert!(
        code == 1
            && error
                .contains(&format!("step {first} (Define): two types that must be equal differ")),
        "{error}"
    );
}
