//! What some cases say of the rows that they match, once they are all known.
//!
//! ``function `A -> 1 | `B -> 2`` takes ``[< `A | `B ]``, and with a last case `_` it takes
//! ``[> `A | `B ]``. As in OCaml, a row is closed if the cases would not cover its other tags, and
//! otherwise it has each tag that a pattern names.

use super::outlines::{Key, Outline};
use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::errors::Subject;
use rustc_hash::FxHashSet;
use typecert_kernel::{Form, Name, Presence, Rule, StepId, TermId};
use typecert_syntax::{Result, deeper};

/// What one case still asks of a value. The next part to test is the last.
#[derive(Clone)]
struct Line<'o, 'a> {
    cells: Vec<&'o Outline<'a>>,
    /// It is known to leave some values out, whatever its cells are.
    is_partial: bool,
}

/// The cases of one match.
struct Cases {
    /// The pattern that is blamed for them.
    term: TermId,
    /// All the tags that they name.
    tags: FxHashSet<Name>,
}

/// Whether rows are to be closed, or only taken as closed.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Closing,
    Asking,
}

impl<'a> Inference<'a> {
    /// Closes the rows of some patterns or leaves them open, for patterns that match one value.
    pub(in crate::infer) fn settle_rows(&mut self, patterns: &[StepId]) -> Result<()> {
        let Some(term) = self.steps.all.at(patterns[0].index()).term else { return Ok(()) };
        let outlines: Vec<Outline> =
            patterns.iter().map(|&pattern| self.outline_of_pattern(pattern)).collect();
        let lines = outlines.iter().map(|outline| Line { cells: vec![outline], is_partial: false });
        let mut rows = Vec::new();
        let mut cases = Cases { term, tags: FxHashSet::default() };
        let mut pending = patterns.to_vec();
        while let Some(pattern) = pending.pop() {
            let step = self.steps.all.at(pattern.index());
            pending.extend(step.premises);
            if let (Rule::PatVariant, Some(&Form::Tag(name))) =
                (step.rule, step.term.map(|term| self.form(term)))
            {
                rows.push(GraphType::of_placeholder(step.types[0]));
                cases.tags.insert(name);
            }
        }
        self.covers(&cases, lines.collect(), Mode::Closing)?;
        for row in rows {
            self.make_tags_present(term, row)?;
        }
        Ok(())
    }

    fn make_tags_present(&mut self, term: TermId, ty: GraphType) -> Result<()> {
        let Some(mut row) =
            self.graph.row(ty).filter(|row| !row.is_fixed && self.is_row_of_pattern(ty))
        else {
            return Ok(());
        };
        for tag in row.fields.values_mut() {
            tag.presence = Presence::Present;
        }
        let present = self.graph.flexible(row);
        self.agree(Subject::Pattern(term), present, ty)
    }

    fn close(&mut self, term: TermId, ty: GraphType) -> Result<()> {
        let Some(mut row) = self.graph.row(ty).filter(|row| !row.is_closed) else { return Ok(()) };
        row.is_closed = true;
        let closed = self.graph.flexible(row);
        self.agree(Subject::Pattern(term), closed, ty)
    }

    /// Whether some lines cover every value.
    fn covers(&mut self, cases: &Cases, lines: Vec<Line<'_, 'a>>, mode: Mode) -> Result<bool> {
        self.graph.spend(lines.iter().map(|line| 1 + line.cells.len()).sum());
        self.within_budget_at(cases.term)?;
        let lines = without_alternatives(lines);
        if lines.first().is_none_or(|line| line.cells.is_empty()) {
            return Ok(lines.iter().any(|line| !line.is_partial));
        }
        let keys = keys_of(&lines);
        let others = specialised(&lines, None, 0);
        let Some(&(sample, _)) = keys.first() else {
            return deeper(|| self.covers(cases, others, mode));
        };
        let is_complete = self.is_complete(cases, &keys, mode);
        if !is_complete && mode == Mode::Asking {
            return deeper(|| self.covers(cases, others, mode));
        }
        let mut lines = lines;
        if !is_complete && !self.is_complete(cases, &keys, Mode::Asking) {
            for line in &mut lines {
                line.is_partial |= !matches!(line.cells.last(), Some(Outline::Any));
            }
        }
        let mut covers_all = true;
        for &(key, arity) in &keys {
            covers_all &=
                deeper(|| self.covers(cases, specialised(&lines, Some(key), arity), mode))?;
        }
        if let Key::Tag(_, row) = sample
            && !is_complete
            && self.graph.row(row).is_some_and(|row| !row.is_fixed)
            && !self.covers(cases, others, Mode::Asking)?
        {
            self.close(cases.term, row)?;
        }
        Ok(covers_all)
    }

    /// Whether every value of a column starts with one of some keys.
    fn is_complete(&mut self, cases: &Cases, keys: &[(Key, usize)], mode: Mode) -> bool {
        match keys[0].0 {
            Key::Among { count, .. } => keys.len() == count,
            Key::Tag(_, ty) => {
                let Some(row) = self.graph.row(ty) else { return false };
                let may_be_closed = mode == Mode::Asking && !row.is_fixed;
                let is_named = |name| keys.iter().any(|&(key, _)| key.is(Key::Tag(name, ty)));
                let may_be_dropped = |name, presence| {
                    may_be_closed && presence != Presence::Present && !cases.tags.contains(&name)
                };
                (row.is_closed || may_be_closed)
                    && row
                        .fields
                        .iter()
                        .all(|(&name, tag)| is_named(name) || may_be_dropped(name, tag.presence))
            }
            _ => false,
        }
    }
}

/// Replaces each line whose next cell has alternatives by a line for each of them.
fn without_alternatives<'o, 'a>(mut pending: Vec<Line<'o, 'a>>) -> Vec<Line<'o, 'a>> {
    let mut lines = Vec::new();
    pending.reverse();
    while let Some(mut line) = pending.pop() {
        let Some(Outline::Either(alternatives)) = line.cells.last() else {
            lines.push(line);
            continue;
        };
        line.cells.pop();
        for alternative in alternatives.iter().rev() {
            let mut own = line.clone();
            own.cells.push(alternative);
            pending.push(own);
        }
    }
    lines
}

/// The keys that the next cells test for, each with its number of parts.
fn keys_of<'a>(lines: &[Line<'_, 'a>]) -> Vec<(Key<'a>, usize)> {
    let mut keys: Vec<(Key, usize)> = Vec::new();
    for line in lines {
        if let Some(Outline::Test(key, parts)) = line.cells.last()
            && !keys.iter().any(|&(known, _)| known.is(*key))
        {
            keys.push((*key, parts.len()));
        }
    }
    keys
}

/// The lines that match the values of a key, or else those of none, with the parts as next cells.
fn specialised<'o, 'a>(
    lines: &[Line<'o, 'a>],
    key: Option<Key>,
    arity: usize,
) -> Vec<Line<'o, 'a>> {
    let mut matching = Vec::new();
    for line in lines {
        let Some((&next, rest)) = line.cells.split_last() else { continue };
        let parts: Vec<&Outline> = match next {
            Outline::Test(own, parts)
                if parts.len() == arity && key.is_some_and(|key| key.is(*own)) =>
            {
                parts.iter().rev().collect()
            }
            Outline::Any => vec![next; arity],
            _ => continue,
        };
        matching.push(Line { cells: [rest, &parts].concat(), ..*line });
    }
    matching
}
