//! What differs between two theorems, whatever the numbering of their tables.

use super::members::Piece;
use super::{Derivation, Line, Tree};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use typecert_certs::report::Report;
use typecert_kernel::Theorem;
use typecert_syntax::Result;
use typecert_syntax::print::{Entry, Names};

/// How many of the rules that lead to a difference the text names.
const MAX_PATH: usize = 8;

/// The entries that only one of two lists has.
pub struct Changes {
    /// Those that only the old list has.
    pub removed: Vec<String>,
    /// Those that only the new list has.
    pub added: Vec<String>,
}

/// Where the two trees of one name part.
pub struct Parting {
    /// What the trees define or are about.
    pub name: String,
    /// The rules from the root down.
    pub path: Vec<&'static str>,
    /// The old tree's line there, unless that tree is absent or has ended.
    pub old: Option<String>,
    /// The new tree's line there, unless that tree is absent or has ended.
    pub new: Option<String>,
}

/// Everything in which two theorems differ.
pub struct Difference {
    /// In the system, the claims and the signature.
    pub claims: Changes,
    /// In what is taken on trust.
    pub assumptions: Changes,
    /// One for each tree that has changed or gone, and then one for each that is new.
    pub derivations: Vec<Parting>,
}

impl Changes {
    fn between(old: &[String], new: &[String]) -> Changes {
        Changes { removed: without(old, new), added: without(new, old) }
    }

    /// Empty if nothing has changed.
    fn text(&self, title: &str) -> String {
        let lines = marked('-', &self.removed) + &marked('+', &self.added);
        if lines.is_empty() { lines } else { format!("{title}:\n{lines}") }
    }
}

fn without(entries: &[String], excluded: &[String]) -> Vec<String> {
    let excluded: FxHashSet<&String> = excluded.iter().collect();
    entries.iter().filter(|entry| !excluded.contains(entry)).cloned().collect()
}

fn marked(mark: char, entries: &[String]) -> String {
    let lines = entries.iter().flat_map(|entry| entry.lines());
    lines.map(|line| format!("  {mark} {line}\n")).collect()
}

impl Parting {
    fn text(&self) -> String {
        let mut title = format!("derivation of {}", self.name);
        if !self.path.is_empty() {
            let nearest = &self.path[self.path.len().saturating_sub(MAX_PATH)..];
            title += &format!(", under {}", nearest.join(" > "));
        }
        let removed = Vec::from_iter(self.old.clone());
        let added = Vec::from_iter(self.new.clone());
        Changes { removed, added }.text(&title)
    }
}

impl Difference {
    /// Empty if nothing differs.
    pub fn text(&self) -> String {
        let mut text = self.claims.text("claims") + &self.assumptions.text("assumptions");
        text.extend(self.derivations.iter().map(Parting::text));
        text
    }
}

/// One of the two theorems that are compared.
struct Side<'a> {
    report: Report,
    /// Each definition, at any depth of modules, and each other claim that has steps.
    pieces: Vec<Piece>,
    names: Names<'a>,
}

impl Side<'_> {
    fn new(theorem: &Theorem) -> Result<Side<'_>> {
        let Derivation { report, trees, .. } = Derivation::new(theorem)?;
        let pieces = trees.into_iter().flat_map(|tree| tree.pieces()).collect();
        Ok(Side { report, pieces, names: Names::new(&theorem.certificate().program) })
    }

    fn claims(&self) -> Vec<String> {
        let report = &self.report;
        let mut lines = vec![format!("system {}", report.system)];
        lines.extend_from_slice(&report.claims);
        add_signature(&report.signature, "", &mut lines);
        lines
    }

    fn assumptions(&self) -> Vec<String> {
        self.report.assumptions.iter().map(|entry| entry.text.clone()).collect()
    }

    /// The term at the root of a tree, with nothing left out.
    fn whole_term(&self, tree: &Tree) -> Result<Option<String>> {
        let Some(term) = tree.root().and_then(|root| tree.lines[root].term) else {
            return Ok(None);
        };
        Ok(Some(self.names.term(term)?))
    }
}

/// Gives each member of a module a line of its own, so that a change to one leaves the others alike.
fn add_signature(entries: &[Entry], prefix: &str, lines: &mut Vec<String>) {
    for entry in entries {
        if entry.members.is_empty() {
            lines.push(format!("{prefix}{}", entry.text));
        } else {
            lines.push(heading(entry, prefix));
            // A module and a module type may have one name.
            let kind = if entry.kind == "module type" { "module type " } else { "" };
            add_signature(&entry.members, &format!("in {kind}{}: ", entry.name), lines);
        }
    }
}

/// What an entry says besides its members: its name, and its parameters if it is a functor.
fn heading(entry: &Entry, prefix: &str) -> String {
    let member_lines: usize = entry.members.iter().map(|member| member.text.lines().count()).sum();
    // The members are followed by a line for `end`.
    let count = entry.text.lines().count().saturating_sub(member_lines + 1);
    let before_members = Vec::from_iter(entry.text.lines().take(count)).join("\n");
    if before_members.contains("functor (") {
        format!("{prefix}{before_members} .. end")
    } else {
        format!("{} {}", entry.kind, entry.name)
    }
}

/// Compares an old theorem with a new one.
pub fn diff([old, new]: [&Theorem; 2]) -> Result<Difference> {
    let old = Side::new(old)?;
    let new = Side::new(new)?;
    Ok(Difference {
        claims: Changes::between(&old.claims(), &new.claims()),
        assumptions: Changes::between(&old.assumptions(), &new.assumptions()),
        derivations: partings(&old, &new)?,
    })
}

/// Pairs the trees by their titles, in order where several have one title, and compares each pair.
fn partings(old: &Side, new: &Side) -> Result<Vec<Parting>> {
    let mut unpaired: FxHashMap<String, VecDeque<usize>> = FxHashMap::default();
    for (position, piece) in new.pieces.iter().enumerate() {
        unpaired.entry(piece.tree.title()).or_default().push_back(position);
    }
    let root_text = |tree: &Tree| tree.root().map(|root| tree.lines[root].text());

    let mut partings = Vec::new();
    for Piece { tree: old_tree, has_members } in &old.pieces {
        let name = old_tree.title();
        let Some(partner) = unpaired.get_mut(&name).and_then(VecDeque::pop_front) else {
            partings.push(Parting { name, path: Vec::new(), old: root_text(old_tree), new: None });
            continue;
        };
        let new_tree = &new.pieces[partner].tree;
        // A module's term has those of its members, which are compared in their turn.
        let is_whole = !has_members && !new.pieces[partner].has_members;
        if let Some(position) = cause(&old_tree.lines, &new_tree.lines) {
            partings.push(parting_at(position, old_tree, new_tree));
        } else if is_whole && old.whole_term(old_tree)? != new.whole_term(new_tree)? {
            // The terms differ only in a part that their lines cut short.
            partings.push(parting_at(0, old_tree, new_tree));
        }
    }

    let mut added: Vec<usize> = unpaired.into_values().flatten().collect();
    added.sort_unstable();
    for position in added {
        let tree = &new.pieces[position].tree;
        let name = tree.title();
        partings.push(Parting { name, path: Vec::new(), old: None, new: root_text(tree) });
    }
    Ok(partings)
}

/// The position of the line that best explains why two trees differ, if their lines do.
///
/// A changed term or type shows again in every line between it and the root. So the cause is the
/// first other rule or other leaf, and only with none of those, the first other type.
fn cause(old: &[Line], new: &[Line]) -> Option<usize> {
    let common = old.len().min(new.len());
    let is_leaf = |at: usize| old.get(at + 1).is_none_or(|next| next.depth <= old[at].depth);
    let other_rule = |at: usize| old[at].depth != new[at].depth || old[at].rule != new[at].rule;
    let other_leaf = |at: usize| is_leaf(at) && old[at].subject() != new[at].subject();
    let other_conclusion = |at: usize| old[at].conclusion != new[at].conclusion;

    if let Some(position) = (0..common).find(|&at| other_rule(at) || other_leaf(at)) {
        return Some(position);
    }
    if old.len() != new.len() {
        return Some(common);
    }
    if let Some(position) = (0..common).find(|&at| is_leaf(at) && other_conclusion(at)) {
        return Some(position);
    }
    (0..common).find(|&at| other_conclusion(at))
}

fn parting_at(position: usize, old: &Tree, new: &Tree) -> Parting {
    let old_line = old.lines.get(position);
    let new_line = new.lines.get(position);
    let depth_of = |line: Option<&Line>| line.map_or(0, |line| line.depth);
    let mut path = Vec::new();
    for line in &old.lines[..position] {
        path.truncate(line.depth);
        path.push(line.rule);
    }
    path.truncate(depth_of(old_line).max(depth_of(new_line)));
    Parting {
        name: old.title(),
        path,
        old: old_line.map(Line::text),
        new: new_line.map(Line::text),
    }
}
