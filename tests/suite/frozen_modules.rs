//! The certificates of `tests/frozen/2`, which every later release must read. As with those of
//! `frozen.rs`, they are never written again.

use crate::support::{files, options, read, root, verified};
use std::collections::HashSet;
use std::mem::discriminant;
use typecert::Source;
use typecert_kernel::{Certificate, Claim, Kind, Location, Rule, Shape};

/// Each certificate's name, and its bytes in the binary format and in the text format.
fn stored() -> Vec<(String, [Vec<u8>; 2])> {
    let mut stored = Vec::new();
    for binary in files(&root().join("tests/frozen/2"), "cert") {
        let name = binary.file_stem().unwrap().display().to_string();
        let paths = [binary.clone(), binary.with_extension("sexp")];
        stored.push((name, paths.map(|path| std::fs::read(path).unwrap())));
    }
    stored
}

#[test]
fn certificates_of_version_2_keep_their_meaning() {
    let mut reports = String::new();
    for (name, [binary, text]) in stored() {
        assert_eq!(verified(&binary), verified(&text));
        let report = typecert::verify(&binary).unwrap().report().unwrap();
        reports.extend(["# ", &name, "\n", &report]);
    }
    insta::assert_snapshot!(reports);
}

#[test]
fn certificates_of_version_2_stay_tied_to_their_source() {
    let source = Source::new("modules.ml", &read("tests/frozen/2/modules.ml"));
    let options = options().include(root().join("tests/frozen/2"));
    for (name, [binary, _]) in stored() {
        let proof = typecert::verify(&binary).unwrap();
        proof.is_about(&source, &options).unwrap_or_else(|error| panic!("{name}: {error}"));
    }
}

/// How many different values there are.
fn variety<Item: Eq + std::hash::Hash>(items: impl Iterator<Item = Item>) -> usize {
    items.collect::<HashSet<_>>().len()
}

#[test]
fn they_have_every_alternative_that_version_2_adds() {
    let all: Vec<Certificate> = stored().iter().map(|(_, [binary, _])| verified(binary)).collect();
    // Each new form of term has a rule of its own.
    let steps = all.iter().flat_map(|certificate| certificate.steps.iter());
    let rules: HashSet<usize> = steps.map(|step| step.rule as usize).collect();
    assert!((Rule::Enter as usize..=Rule::NewType as usize).all(|code| rules.contains(&code)));

    let modules = || all.iter().flat_map(|certificate| &certificate.program.modules);
    assert_eq!(variety(modules().map(|module| discriminant(&module.location))), 4);
    assert_eq!(variety(modules().map(|module| discriminant(&module.shape))), 8);
    let roles = modules().filter_map(|module| match module.location {
        Location::Part { role, .. } => Some(role),
        _ => None,
    });
    assert_eq!(variety(roles), 8);

    let entries = || {
        modules().flat_map(|module| match &module.shape {
            Shape::Structure { entries, .. } => &entries[..],
            _ => &[],
        })
    };
    assert_eq!(variety(entries().map(|entry| entry.space)), 5);
    assert_eq!(variety(entries().map(|entry| discriminant(&entry.meaning))), 5);

    let declarations = || all.iter().flat_map(|certificate| &certificate.program.declarations);
    let homes = declarations().filter_map(|declaration| declaration.home.as_ref());
    assert_eq!(variety(homes.map(discriminant)), 3);
    assert!(declarations().any(|declaration| declaration.kind == Kind::Extensible));

    let claims = all.iter().flat_map(|certificate| &certificate.claims).filter(|claim| {
        matches!(claim, Claim::Signature { .. } | Claim::Member { .. } | Claim::Matches(_))
    });
    assert_eq!(variety(claims.map(discriminant)), 3);
}
