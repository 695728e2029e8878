//! Which values the cases of a match cover. One walk over a tree of splits finds a value that no
//! case covers, a value that two cover, and the cases that no value reaches. It reads a derivation,
//! which says what type each constructor belongs to.

mod examples;
mod shapes;

use examples::Known;
use shapes::{Cell, Key, Patterns};
use typecert_kernel::{Certificate, Rule, Step, StepId, System, TermId};
use typecert_syntax::{Class, Diagnostic, Result, Span, deeper};

/// The most cells visited for one match. Past it there is no warning, and `hope` declines.
const MAX_WORK: usize = 30_000_000;

#[derive(Clone)]
struct Row {
    case: usize,
    cells: Vec<Option<Cell>>,
}

struct Walk<'a> {
    patterns: Patterns<'a>,
    /// Every value must be covered exactly once, and the splits are kept for the kernel.
    is_strict: bool,
    is_guarded: Vec<bool>,
    is_used: Vec<bool>,
    known: Vec<Known<'a>>,
    splits: Vec<u32>,
    missing: Option<String>,
    overlap: Option<(usize, String)>,
    roots: usize,
    work: usize,
}

/// In `hope`, gives the steps their splits or fails. Elsewhere, returns warnings.
pub fn analyse(
    certificate: &mut Certificate,
    span: impl Fn(TermId) -> Span,
) -> Result<Vec<Diagnostic>> {
    let (is_strict, mut warnings, mut trees) =
        (certificate.program.system == System::Hope, Vec::new(), Vec::new());
    let patterns = Patterns {
        program: &certificate.program,
        steps: &certificate.steps,
        positions: &crate::positions::positions(&certificate.program),
    };
    let at = |step: &Step| step.term.map(&span).unwrap_or_default();
    for (n, step) in certificate.steps.iter().enumerate() {
        let Some((cases, rows)) = table(patterns, step, is_strict) else { continue };
        let is_guarded: Vec<bool> =
            cases.iter().map(|case| case.rule == Rule::Case && case.premises.len() == 3).collect();
        let (roots, is_used) = (
            rows.first().map_or(1, |row| row.cells.len()),
            (0..cases.len())
                .map(|case| rows.binary_search_by_key(&case, |row| row.case).is_err())
                .collect(),
        );
        if let Some(case) = is_guarded.iter().position(|&guarded| guarded && is_strict) {
            return Err(Diagnostic::ill_typed(
                at(cases[case]),
                "in system `hope` a case has no guard",
            ));
        }
        let mut walk = Walk {
            patterns,
            is_strict,
            is_guarded,
            is_used,
            known: Vec::new(),
            splits: Vec::new(),
            missing: None,
            overlap: None,
            roots,
            work: 0,
        };
        walk.split(rows, roots);
        if walk.work > MAX_WORK && is_strict {
            return Err(Diagnostic::limit("these cases take too many splits to check").at(at(step)));
        }
        let incomplete = |example: &String| {
            Diagnostic::ill_typed(
                at(step),
                format!(
                    "{} `{example}`",
                    if cases[0].rule == Rule::Case {
                        "no case covers"
                    } else {
                        "the pattern does not cover"
                    }
                ),
            )
        };
        match (&walk.missing, walk.overlap) {
            (Some(example), _) if is_strict => return Err(incomplete(example)),
            (_, Some((case, example))) => {
                return Err(Diagnostic::ill_typed(
                    at(cases[case]),
                    format!("two cases cover `{example}`"),
                ));
            }
            (missing, _) => warnings.extend(missing.iter().map(incomplete)),
        }
        let unused = cases
            .iter()
            .zip(&walk.is_used)
            .filter(|(case, used)| !**used && walk.work <= MAX_WORK && case.rule == Rule::Case);
        warnings.extend(unused.map(|(case, _)| {
            Diagnostic::new(
                Class::No,
                format!(
                    "this case is unused: earlier ones cover all its values, such as `{}`",
                    examples::instance(patterns, case.premises[0])
                ),
            )
            .at(at(case))
        }));
        trees.extend(is_strict.then_some((n, walk.splits)));
    }
    trees.into_iter().for_each(|(n, splits)| certificate.steps[n].numbers = splits.into());
    warnings.sort_by_key(Diagnostic::start);
    Ok(warnings)
}

/// The cases of a step, and their rows, unless there is nothing to ask of it.
fn table<'a>(
    patterns: Patterns<'a>,
    step: &'a Step,
    is_strict: bool,
) -> Option<(Vec<&'a Step>, Vec<Row>)> {
    let parts = step.premises.iter().map(|id| &patterns.steps[id.index()]);
    let own: &mut dyn Iterator<Item = &StepId> = match step.rule {
        Rule::Function | Rule::Match => {
            let cases: Vec<&Step> = parts.filter(|part| part.rule == Rule::Case).collect();
            let rows = cases
                .iter()
                .enumerate()
                .filter(|(_, case)| !patterns.catches(case.premises[0]))
                .map(|(case, step)| Row { case, cells: vec![patterns.cell(step.premises[0])] });
            return Some(rows.collect()).map(|rows| (cases, rows));
        }
        Rule::Fun => &mut step.premises[..step.premises.len() - 1].iter(),
        Rule::LabelledFun => &mut step.premises[..1].iter(),
        Rule::Define | Rule::SplitDefine => &mut step.premises.iter().step_by(2),
        _ => return None,
    };
    let cells = own
        .map(|&pattern| patterns.cell(pattern))
        .collect::<smallvec::SmallVec<[Option<Cell>; 8]>>();
    (is_strict || cells.iter().any(Option::is_some))
        .then(|| (vec![step], vec![Row { case: 0, cells: cells.to_vec() }]))
}

impl<'a> Walk<'a> {
    fn example(&self) -> String {
        examples::value(self.patterns, &self.known, self.roots)
    }

    /// `width` is the number of columns.
    fn split(&mut self, mut rows: Vec<Row>, width: usize) {
        self.work += (1 + rows.len()) * width;
        if self.work > MAX_WORK || self.overlap.is_some() {
            return;
        }
        let first_cell = |row: &Row| row.cells.iter().position(Option::is_some);
        if !self.is_strict {
            let matched = rows.iter().take_while(|row| first_cell(row).is_none()).count();
            let sure = rows[..matched].iter().position(|row| !self.is_guarded[row.case]);
            rows.drain(..sure.map_or(matched, |last| last + 1))
                .for_each(|row| self.is_used[row.case] = true);
            if sure.is_some() {
                return;
            }
        }
        let Some(column) = rows.iter().find_map(first_cell) else {
            match &rows[..] {
                [] if self.missing.is_none() => self.missing = Some(self.example()),
                [_, second, ..] => self.overlap = Some((second.case, self.example())),
                _ => rows.iter().for_each(|row| self.is_used[row.case] = true),
            }
            return self.splits.push(0);
        };
        self.splits.push(column as u32 + 1);
        deeper(|| self.split_column(rows, column, width));
    }

    fn split_column(&mut self, rows: Vec<Row>, column: usize, width: usize) {
        let patterns = self.patterns;
        let with = |row: &Row, cell: Option<Cell>| {
            let mut row = row.clone();
            row.cells[column] = cell;
            row
        };
        if rows
            .iter()
            .any(|row| row.cells[column].is_some_and(|cell| patterns.alternatives(cell).is_some()))
        {
            let unwrapped =
                |row: &Row| match row.cells[column].and_then(|cell| patterns.alternatives(cell)) {
                    Some(parts) => parts
                        .iter()
                        .filter(|&&part| !patterns.catches(part))
                        .map(|&part| with(row, patterns.cell(part)))
                        .collect(),
                    None => vec![row.clone()],
                };
            return self.split(rows.iter().flat_map(unwrapped).collect(), width);
        }
        let (mut keyed, mut others): (Vec<(Key<'a>, usize)>, Vec<usize>) = Default::default();
        for (n, row) in rows.iter().enumerate() {
            match row.cells[column] {
                Some(cell) => patterns.keys(cell, |key| keyed.push((key, n))),
                None => others.push(n),
            }
        }
        keyed.sort_unstable();
        let first = rows[keyed[0].1].cells[column].expect("a row with a key has a cell");
        let mut branches: Vec<(Key, &[(Key, usize)])> =
            keyed.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same)).collect();
        let absent = patterns.absent(
            first,
            &|key| keyed.binary_search_by_key(&key, |entry| entry.0).is_ok(),
            self.is_strict,
        );
        branches.extend(absent.into_iter().map(|key| (key, &[][..])));
        branches.sort_by_key(|branch| branch.0);
        for (key, own) in branches {
            let (arity, mut members) = (
                patterns.arity(first, key),
                own.iter()
                    .map(|entry| entry.1)
                    .chain(others.iter().copied())
                    .collect::<Vec<usize>>(),
            );
            members.sort_unstable();
            let specialised = |n: usize| {
                let mut cells = Vec::with_capacity(width + arity);
                cells.extend(&rows[n].cells);
                cells.resize(width + arity, None);
                cells[column]
                    .take()
                    .into_iter()
                    .for_each(|cell| patterns.parts(cell, &mut cells[width..]));
                Row { case: rows[n].case, cells }
            };
            self.known.push(Known { column, like: first, key, parts: width..width + arity });
            self.split(members.into_iter().map(specialised).collect(), width + arity);
            self.known.pop();
        }
    }
}
