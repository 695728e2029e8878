//! What differs between two theorems, whatever the numbering of their tables.

use super::{Derivation, Line, Tree};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use typecert_kernel::Theorem;
use typecert_syntax::Result;
use typecert_syntax::print::{Entry, Names};

pub struct Changes {
    pub removed: Vec<String>,
    pub added: Vec<String>,
}

/// Where the two trees of one name part. A side has no step if its tree is absent or has ended.
pub struct Parting {
    pub name: String,
    /// The rules from the root down.
    pub path: Vec<&'static str>,
    pub old: Option<String>,
    pub new: Option<String>,
}

pub struct Difference {
    pub claims: Changes,
    pub assumptions: Changes,
    pub derivations: Vec<Parting>,
}

impl Changes {
    fn new([old, new]: [Vec<String>; 2]) -> Changes {
        let only = |own: &[String], other: &[String]| {
            let other: FxHashSet<&String> = other.iter().collect();
            own.iter().filter(|line| !other.contains(line)).cloned().collect()
        };
        Changes { removed: only(&old, &new), added: only(&new, &old) }
    }

    fn text(&self, title: &str) -> String {
        let marked = |mark: &str, all: &[String]| -> String {
            all.iter()
                .flat_map(|entry| entry.lines())
                .map(|line| format!("  {mark} {line}\n"))
                .collect()
        };
        Some(marked("-", &self.removed) + &marked("+", &self.added))
            .filter(|lines| !lines.is_empty())
            .map_or(String::new(), |lines| format!("{title}:\n{lines}"))
    }
}

impl Difference {
    /// Empty if nothing differs.
    pub fn text(&self) -> String {
        let mut text = self.claims.text("claims") + &self.assumptions.text("assumptions");
        for Parting { name, path, old, new } in &self.derivations {
            let place = if path.is_empty() {
                String::new()
            } else {
                format!(", under {}", path[path.len().saturating_sub(8)..].join(" > "))
            };
            text += &Changes {
                removed: Vec::from_iter(old.clone()),
                added: Vec::from_iter(new.clone()),
            }
            .text(&format!("derivation of {name}{place}"));
        }
        text
    }
}

fn flattened(entries: &[Entry], module: &str, lines: &mut Vec<String>) {
    for entry in entries {
        lines.push(if entry.members.is_empty() {
            format!("{module}{}", entry.text)
        } else {
            format!("module {}", entry.name)
        });
        flattened(&entry.members, &format!("in {}: ", entry.name), lines);
    }
}

pub fn diff(theorems: [&Theorem; 2]) -> Result<Difference> {
    let both = [Derivation::new(theorems[0])?, Derivation::new(theorems[1])?];
    let claims = both.each_ref().map(|Derivation { report, .. }| {
        let mut lines = [&[format!("system {}", report.system)], &report.claims[..]].concat();
        flattened(&report.signature, "", &mut lines);
        lines
    });
    let assumptions = both
        .each_ref()
        .map(|own| own.report.assumptions.iter().map(|entry| entry.text.clone()).collect());
    let (names, mut waiting) = (
        theorems.map(|theorem| Names::new(&theorem.certificate().program)),
        FxHashMap::<String, VecDeque<usize>>::default(),
    );
    both[1]
        .trees
        .iter()
        .enumerate()
        .for_each(|(n, tree)| waiting.entry(tree.title()).or_default().push_back(n));
    let (mut derivations, root) =
        (Vec::new(), |tree: &Tree| tree.lines.iter().rfind(|line| line.depth == 0).map(Line::text));
    for old in &both[0].trees {
        match waiting.get_mut(&old.title()).and_then(VecDeque::pop_front) {
            Some(new) => derivations.extend(parting([old, &both[1].trees[new]], &names)?),
            None => derivations.push(Parting {
                name: old.title(),
                path: Vec::new(),
                old: root(old),
                new: None,
            }),
        }
    }
    let mut added: Vec<usize> = waiting.into_values().flatten().collect();
    added.sort_unstable();
    derivations.extend(added.into_iter().map(|n| &both[1].trees[n]).map(|new| Parting {
        name: new.title(),
        path: Vec::new(),
        old: None,
        new: root(new),
    }));
    Ok(Difference {
        claims: Changes::new(claims),
        assumptions: Changes::new(assumptions),
        derivations,
    })
}

/// Every line above a change repeats it. So the cause is the first other rule or other leaf, and only
/// with none of those, the first other type.
fn parting([old, new]: [&Tree; 2], names: &[Names; 2]) -> Result<Option<Parting>> {
    let is_leaf =
        |n: usize| old.lines.get(n + 1).is_none_or(|next| next.depth <= old.lines[n].depth);
    let first = |differ: &dyn Fn(usize, &Line, &Line) -> bool| {
        old.lines
            .iter()
            .zip(&new.lines)
            .enumerate()
            .position(|(n, (one, other))| differ(n, one, other))
    };
    let subject = |line: &Line| line.conclusion[..line.subject].to_owned();
    let mut position = first(&|n, one, other| {
        (one.depth, one.rule) != (other.depth, other.rule)
            || (is_leaf(n) && subject(one) != subject(other))
    })
    .or((old.lines.len() != new.lines.len()).then_some(old.lines.len().min(new.lines.len())))
    .or_else(|| first(&|n, one, other| is_leaf(n) && one.conclusion != other.conclusion))
    .or_else(|| first(&|_, one, other| one.conclusion != other.conclusion));
    let whole = |tree: &Tree, names: &Names| {
        tree.lines
            .iter()
            .rfind(|line| line.depth == 0)
            .and_then(|root| root.term)
            .map(|term| names.term(term))
            .transpose()
    };
    if position.is_none() && whole(old, &names[0])? != whole(new, &names[1])? {
        position = Some(0);
    }
    Ok(position.map(|n| {
        let mut path = Vec::new();
        for line in &old.lines[..n] {
            path.truncate(line.depth);
            path.push(line.rule);
        }
        path.truncate(
            [old, new]
                .iter()
                .filter_map(|tree| tree.lines.get(n))
                .map(|line| line.depth)
                .max()
                .unwrap_or(0),
        );
        Parting {
            name: old.title(),
            path,
            old: old.lines.get(n).map(Line::text),
            new: new.lines.get(n).map(Line::text),
        }
    }))
}
