//! Fits a tree to the page: breaks each conclusion into rows, and chooses the premises to draw apart.
//! Widths are in characters, and heights in rows.

use crate::show::{Derivation, Line, Tree};

pub(super) const PAGE_WIDTH: usize = 160;
const PAGE_HEIGHT: usize = 36;
pub(super) const CONCLUSION_WIDTH: usize = 130;
const CONCLUSION_HEIGHT: usize = PAGE_HEIGHT / 2;
/// The space between two premises.
const GAP: usize = 4;
/// The width of a reference to a part.
const REFERENCE_WIDTH: usize = 6;
/// A rule with more premises than this refers to a range of parts.
pub(super) const MAX_PREMISES: usize = 12;
/// How many extensions of a context a sequent spells out.
const MAX_EXTENSIONS: usize = 3;

/// A line of a tree, ready to draw.
pub(super) struct Sequent {
    pub rule: &'static str,
    /// Its context and conclusion.
    pub rows: Vec<String>,
    /// Their positions in the tree. Those that only make a context are left out.
    pub premises: Vec<usize>,
    pub is_cut: bool,
    /// It is drawn apart, and a reference takes its place among the premises.
    pub is_part: bool,
    /// Its size, with all that is drawn above it.
    width: usize,
    height: usize,
}

impl Sequent {
    fn width_as_premise(&self) -> usize {
        if self.is_part { REFERENCE_WIDTH } else { self.width }
    }

    fn height_as_premise(&self) -> usize {
        if self.is_part { 1 } else { self.height }
    }
}

/// A sequent for each line of a tree.
pub(super) fn sequents(derivation: &Derivation, tree: &Tree) -> Vec<Sequent> {
    // For each line, the context of the conclusion below it, which it calls `Γ`.
    let mut below = vec![None; tree.lines.len()];
    let mut sequents = Vec::new();
    for (position, mut premises) in tree.premises().into_iter().enumerate() {
        let line = &tree.lines[position];
        for &premise in &premises {
            below[premise] = line.context;
        }
        // Nothing is below a top-level definition, so its `Γ` is all the definitions before it.
        let is_item = matches!(line.rule, "Define" | "SplitDefine" | "Module" | "Fits");
        if line.depth == 0 && is_item {
            below[position] = line.context;
        }
        premises.retain(|&premise| !tree.lines[premise].extends);
        sequents.push(Sequent {
            rule: line.rule,
            rows: rows(derivation, line, below[position]),
            premises,
            is_cut: line.is_cut,
            is_part: false,
            width: 0,
            height: 0,
        });
    }
    // Premises come after their conclusion, so this sizes them before it.
    for position in (0..sequents.len()).rev() {
        fit(&mut sequents, position);
    }
    sequents
}

fn rows(derivation: &Derivation, line: &Line, below: Option<usize>) -> Vec<String> {
    let is_comparison = line.step.is_none();
    let mut rows = if is_comparison {
        wrapped(&line.conclusion, CONCLUSION_WIDTH)
    } else {
        let hypotheses = hypotheses(derivation, line.context, below);
        wrapped(&format!("{hypotheses} ⊢ {}", line.conclusion), CONCLUSION_WIDTH)
    };
    if rows.len() > CONCLUSION_HEIGHT {
        rows.truncate(CONCLUSION_HEIGHT);
        rows.push("...".into());
    }
    rows
}

/// `Γ`, and then what a line's context has beyond that of the conclusion below it.
fn hypotheses(derivation: &Derivation, context: Option<usize>, below: Option<usize>) -> String {
    let outwards = std::iter::successors(context, |&inner| derivation.contexts[inner].parent);
    let mut entries = Vec::new();
    for extension in outwards.take_while(|&extension| Some(extension) != below) {
        if entries.len() == MAX_EXTENSIONS {
            entries.push("...".into());
            break;
        }
        entries.push(first_row(&derivation.contexts[extension].additions));
    }
    entries.push("Γ".into());
    entries.reverse();
    entries.join(", ")
}

/// As much of a text as fits one row, with `...` if there is more.
fn first_row(text: &str) -> String {
    // Two rows' worth tells whether there is more, however long the text is.
    let start: String = text.chars().take(2 * CONCLUSION_WIDTH).collect();
    let rows = wrapped(&start, CONCLUSION_WIDTH);
    let more = if rows.len() > 1 { "..." } else { "" };
    format!("{}{more}", rows[0])
}

/// Makes parts of a sequent's premises until it fits the page, and records its size.
fn fit(sequents: &mut [Sequent], position: usize) {
    let premises = sequents[position].premises.clone();
    let label_width = sequents[position].rule.len() + 1;
    let row_count = sequents[position].rows.len();
    for &premise in &premises {
        let is_too_tall = sequents[premise].height + row_count > PAGE_HEIGHT;
        sequents[premise].is_part = premises.len() > MAX_PREMISES || is_too_tall;
    }
    while width_above(sequents, &premises) + label_width > PAGE_WIDTH {
        let in_place = premises.iter().copied().filter(|&premise| !sequents[premise].is_part);
        let Some(widest) = in_place.max_by_key(|&premise| sequents[premise].width) else { break };
        sequents[widest].is_part = true;
    }

    let widest_row = sequents[position].rows.iter().map(|row| row.chars().count()).max();
    let tallest = premises.iter().map(|&premise| sequents[premise].height_as_premise()).max();
    let bar_width = width_above(sequents, &premises).max(widest_row.unwrap_or(0));
    sequents[position].width = bar_width + label_width;
    sequents[position].height = row_count + tallest.unwrap_or(0);
}

/// The width of some premises side by side.
fn width_above(sequents: &[Sequent], premises: &[usize]) -> usize {
    let drawn = premises.iter().take(MAX_PREMISES);
    drawn.map(|&premise| GAP + sequents[premise].width_as_premise()).sum()
}

/// Breaks a text into one row or more: after a space in the second half of a row, if there is one.
pub(super) fn wrapped(text: &str, width: usize) -> Vec<String> {
    let characters: Vec<char> = text.chars().collect();
    let mut rows = Vec::new();
    let mut rest = &characters[..];
    while rest.len() > width {
        let end = match rest[..width].iter().rposition(|&character| character == ' ') {
            Some(space) if space > width / 2 => space + 1,
            _ => width,
        };
        rows.push(rest[..end].iter().collect());
        rest = &rest[end..];
    }
    rows.push(rest.iter().collect());
    rows
}

#[cfg(test)]
mod tests {
    use super::wrapped;

    #[test]
    fn a_row_ends_at_a_late_space_or_else_at_its_width() {
        assert_eq!(wrapped("", 6), [""]);
        assert_eq!(wrapped("ΓΓΓΓΓΓ", 6), ["ΓΓΓΓΓΓ"]);
        assert_eq!(wrapped("abcd efgh", 6), ["abcd ", "efgh"]);
        assert_eq!(wrapped("abc defgh", 6), ["abc de", "fgh"]);
    }
}
