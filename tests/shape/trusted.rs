//! The tables of trusted lines in `spec/trust.md` agree with the sources.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use syn::spanned::Spanned;
use syn::{Item, ItemMod, Meta};

/// Every file under these belongs to a part, be it one that no answer trusts.
const ACCOUNTED: [&str; 4] = ["kernel/src", "syntax/src", "certs/src", "src"];

/// The page gives multiples of this.
const ROUNDING: usize = 10;

/// How far a figure may be from the count, so that a small change need not touch the page.
const TOLERATED_PERCENT: usize = 5;

/// A row of either table.
struct Row {
    name: String,
    /// What is counted: the paths of a part, or the parts that an answer trusts.
    members: Vec<String>,
    lines: usize,
}

/// The rows of the table whose first column has this title.
fn table(title: &str) -> Vec<Row> {
    let page = std::fs::read_to_string("spec/trust.md").unwrap();
    let heading = format!("| {title} |");
    let body = page.lines().skip_while(|line| !line.starts_with(&heading)).skip(2);
    let mut rows = Vec::new();
    for line in body.take_while(|line| line.starts_with('|')) {
        let cells: Vec<&str> = line.trim_matches('|').split('|').map(str::trim).collect();
        let [name, .., members, lines] = cells[..] else { panic!("too few cells in {line}") };
        rows.push(Row {
            name: name.to_owned(),
            members: members.split(", ").map(|member| member.replace('`', "")).collect(),
            lines: lines.replace(',', "").parse().unwrap(),
        });
    }
    assert!(!rows.is_empty(), "spec/trust.md has no table `{title}`");
    rows
}

/// The modules of a file that are marked `#[cfg(test)]`.
fn test_modules(file: &syn::File) -> Vec<&ItemMod> {
    let is_for_tests = |attribute: &syn::Attribute| match &attribute.meta {
        Meta::List(list) => list.path.is_ident("cfg") && list.tokens.to_string() == "test",
        _ => false,
    };
    let mut modules = Vec::new();
    for item in &file.items {
        if let Item::Mod(module) = item
            && module.attrs.iter().any(is_for_tests)
        {
            modules.push(module);
        }
    }
    modules
}

/// How many lines are not blank, a comment, or in a module of tests.
fn lines_of_code(text: &str, tests: &[&ItemMod]) -> usize {
    let spans: Vec<_> = tests.iter().map(Spanned::span).collect();
    let mut count = 0;
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        let is_test =
            spans.iter().any(|span| (span.start().line..=span.end().line).contains(&number));
        if !line.is_empty() && !line.starts_with("//") && !is_test {
            count += 1;
        }
    }
    count
}

/// Where a module that a file declares has its own files, without the extension.
fn place_of(module: &ItemMod, file: &Path) -> PathBuf {
    let name = module.ident.to_string();
    if ["mod.rs", "lib.rs", "main.rs"].iter().any(|root| file.ends_with(root)) {
        file.with_file_name(name)
    } else {
        file.with_extension("").join(name)
    }
}

/// The lines of code of each Rust file at or under these paths, but for the files of tests.
fn count_files(roots: &[&str]) -> BTreeMap<PathBuf, usize> {
    let mut counts = BTreeMap::new();
    let mut places_of_tests = Vec::new();
    for entry in roots.iter().flat_map(walkdir::WalkDir::new) {
        let path = entry.unwrap().into_path();
        if path.extension().is_none_or(|extension| extension != "rs") {
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let syntax = syn::parse_file(&text).unwrap();
        let tests = test_modules(&syntax);
        places_of_tests.extend(tests.iter().map(|module| place_of(module, &path)));
        counts.insert(path, lines_of_code(&text, &tests));
    }
    for place in places_of_tests {
        counts.retain(|path, _| !path.with_extension("").starts_with(&place));
    }
    counts
}

/// How closely a path of the table names a file, if it does. A longer path is closer than a
/// shorter one, and a file's own name is closer than `*.rs`.
fn closeness(pattern: &str, file: &Path) -> Option<usize> {
    let depth = Path::new(pattern).components().count();
    match pattern.strip_suffix("*.rs") {
        Some(folder) => (file.parent() == Some(Path::new(folder))).then_some(2 * depth - 1),
        None => file.starts_with(pattern).then_some(2 * depth),
    }
}

/// The part that names a file most closely.
fn part_of<'a>(file: &Path, parts: &'a [Row]) -> Option<&'a Row> {
    let mut candidates = Vec::new();
    for part in parts {
        for pattern in &part.members {
            candidates.extend(closeness(pattern, file).map(|closeness| (closeness, part)));
        }
    }
    let (_, closest) = candidates.into_iter().max_by_key(|&(closeness, _)| closeness)?;
    Some(closest)
}

/// The lines of each part, by its name.
fn count_parts(parts: &[Row]) -> BTreeMap<&str, usize> {
    let mut roots = Vec::from(ACCOUNTED);
    for pattern in parts.iter().flat_map(|part| &part.members) {
        let path = pattern.trim_end_matches("*.rs");
        assert!(Path::new(path).exists(), "spec/trust.md names {pattern}, which does not exist");
        if !ACCOUNTED.iter().any(|root| Path::new(path).starts_with(root)) {
            roots.push(path);
        }
    }
    let mut counts: BTreeMap<&str, usize> = parts.iter().map(|part| (&*part.name, 0)).collect();
    let mut strays = Vec::new();
    for (file, lines) in count_files(&roots) {
        match part_of(&file, parts) {
            Some(part) => *counts.entry(&part.name).or_default() += lines,
            None => strays.push(file),
        }
    }
    assert!(strays.is_empty(), "these belong to no part in spec/trust.md: {strays:#?}");
    counts
}

fn is_near(figure: usize, count: usize) -> bool {
    let tolerance = (count * TOLERATED_PERCENT / 100).max(ROUNDING / 2);
    figure.abs_diff(count) <= tolerance
}

#[test]
fn the_figures_are_those_of_the_sources() {
    let parts = table("Part");
    let answers = table("Answer");
    let counts = count_parts(&parts);
    let count_of = |name: &String| match counts.get(name.as_str()) {
        Some(&count) => count,
        None => panic!("spec/trust.md has no part `{name}`"),
    };
    let part_counts = parts.iter().map(|part| (part, count_of(&part.name)));
    let answer_counts = answers.iter().map(|row| (row, row.members.iter().map(count_of).sum()));

    let mut figures = String::new();
    let mut stale = Vec::new();
    for (row, count) in part_counts.chain(answer_counts) {
        let rounded = (count + ROUNDING / 2) / ROUNDING * ROUNDING;
        figures += &format!("{rounded:>7}  {}\n", row.name);
        if !is_near(row.lines, count) {
            stale.push(&row.name);
        }
    }
    assert!(stale.is_empty(), "spec/trust.md is wrong about {stale:?}. The figures are\n{figures}");
}

#[test]
fn blank_lines_comments_and_tests_are_not_counted() {
    let text = "//! A file.

        /// An item.
        fn counted() {} // A remark.

        #[cfg(test)]
        mod tests {
            fn left_out() {}
        }

        #[cfg(not(test))]
        mod also_counted {}";
    let syntax = syn::parse_file(text).unwrap();
    assert_eq!(lines_of_code(text, &test_modules(&syntax)), 3);
}

#[test]
fn a_file_belongs_to_the_part_that_names_it_most_closely() {
    let parts = ["crate/*.rs", "crate/one.rs", "crate/folder/", "crate/folder/inner/"]
        .map(|path| Row { name: path.to_owned(), members: vec![path.to_owned()], lines: 0 });
    let part = |file: &str| part_of(Path::new(file), &parts).map(|part| part.name.as_str());
    assert_eq!(part("crate/one.rs"), Some("crate/one.rs"));
    assert_eq!(part("crate/two.rs"), Some("crate/*.rs"));
    assert_eq!(part("crate/folder/inner/one.rs"), Some("crate/folder/inner/"));
    assert_eq!(part("crate/folder/other/one.rs"), Some("crate/folder/"));
    assert_eq!(part("crate/other/one.rs"), None);
}
