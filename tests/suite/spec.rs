//! The specification names what the kernel has.

use crate::support::{files, read, root};
use typecert_kernel::Rule;

#[test]
fn the_spec_and_the_kernel_have_the_same_rules_and_codes() {
    let mut specified = Vec::new();
    for page in files(&root().join("spec"), "md") {
        for line in std::fs::read_to_string(page).unwrap().lines() {
            if let Some((name, code)) = line
                .strip_prefix("### ")
                .and_then(|heading| heading.strip_suffix(')')?.split_once(" ("))
            {
                specified.push((code.parse::<usize>().unwrap(), name.to_owned()));
            }
        }
    }
    specified.sort();
    assert_eq!(
        specified,
        Rule::ALL.iter().map(|rule| rule.name().to_owned()).enumerate().collect::<Vec<_>>()
    );
}

#[test]
fn every_fault_is_in_the_spec_and_in_a_test() {
    let all = |folder: &str, extension| {
        files(&root().join(folder), extension)
            .iter()
            .map(|file| std::fs::read_to_string(file).unwrap())
            .collect::<String>()
    };
    let spec = all("spec", "md");
    let tests = ["", "modules", "rows", "gadts"]
        .map(|part| all(&format!("tests/suite/forgeries/{part}"), "rs"))
        .concat();
    let words: Vec<_> = tests.split(|letter: char| !letter.is_alphanumeric()).collect();
    let source = read("kernel/src/shared/fault.rs");
    let table = source.split("\nfaults! {\n").nth(1).unwrap().split("\n}").next().unwrap();
    for fault in table.lines().map(|line| line.trim().split(':').next().unwrap()) {
        assert!(spec.contains(&format!("`{fault}`")), "{fault} is not in the spec");
        assert!(words.contains(&fault), "{fault} is in no test");
    }
}

#[test]
fn every_rule_has_its_inference_in_the_kernel() {
    let mut stated = Vec::new();
    for entry in walkdir::WalkDir::new(root().join("kernel/src")) {
        let file = entry.unwrap().into_path();
        if file.is_dir() {
            continue;
        }
        for line in std::fs::read_to_string(file).unwrap().lines() {
            if let Some(bar) = line.trim().strip_prefix("/// ---") {
                stated.extend(bar.split_whitespace().next_back().map(str::to_owned));
            }
        }
    }
    for rule in Rule::ALL {
        assert!(stated.iter().any(|name| name == rule.name()), "{rule:?}");
    }
}
