//! What each crate may depend on, as Cargo resolves it for someone who builds that crate alone.

use std::collections::BTreeSet;
use std::process::Command;

/// A line for each crate that a package needs to be built, itself included, in the given format.
fn tree(package: &str, flags: &[&str], format: &str) -> BTreeSet<String> {
    let output = Command::new(env!("CARGO"))
        .args(["tree", "--offline", "--locked", "--edges", "normal,build", "--prefix", "none"])
        .args(["--package", package, "--format", format])
        .args(flags)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    // A star marks a crate that was listed before.
    text.lines().map(|line| line.trim_end_matches(" (*)").to_owned()).collect()
}

/// The names of those crates, in order.
fn crates(package: &str, flags: &[&str]) -> Vec<String> {
    let lines = tree(package, flags, "{p}");
    lines.iter().map(|line| line.split(' ').next().unwrap().to_owned()).collect()
}

#[test]
fn the_kernel_has_no_dependency() {
    assert_eq!(crates("typecert-kernel", &["--all-features"]), ["typecert-kernel"]);
}

#[test]
fn the_verifier_has_only_the_trusted_crates() {
    let mut own = crates("typecert-certs", &["--all-features"]);
    own.retain(|name| name.starts_with("typecert"));
    assert_eq!(own, ["typecert-certs", "typecert-kernel", "typecert-syntax"]);
}

#[test]
fn the_verifier_turns_on_no_feature_of_syntax() {
    let lines = tree("typecert-certs", &["--all-features"], "{p} features: [{f}]");
    let syntax = lines.iter().find(|line| line.starts_with("typecert-syntax ")).unwrap();
    assert!(syntax.ends_with("features: []"), "{syntax}");
}

#[test]
fn the_bare_library_has_no_command_line_no_search_and_no_c() {
    let bare = crates("typecert", &["--no-default-features"]);
    let full = crates("typecert", &[]);
    for heavy in ["clap", "mimalloc", "indicatif", "zip", "tree-sitter", "cc"].map(String::from) {
        assert!(!bare.contains(&heavy), "the bare library depends on {heavy}");
        // Otherwise a misspelt name would pass.
        assert!(full.contains(&heavy), "nothing depends on {heavy}");
    }
}
