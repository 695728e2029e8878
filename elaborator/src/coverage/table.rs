//! Lays out the patterns of a step as a table: a row for each case, and a column for each value
//! that is matched.

use super::Discipline;
use super::patterns::{Cell, Patterns};
use smallvec::SmallVec;
use typecert_kernel::{Rule, Step, StepId};

/// What one case still asks of the values in the columns.
#[derive(Clone)]
pub(super) struct Row {
    /// The case's position in its table. An or-pattern gives a case several rows.
    pub case: usize,
    /// One for each column, with `None` where any value will do.
    pub cells: Vec<Option<Cell>>,
}

impl Row {
    /// The first column that the row asks something of.
    pub(super) fn first_test(&self) -> Option<usize> {
        self.cells.iter().position(Option::is_some)
    }
}

/// The patterns of one step.
pub(super) struct Table<'a> {
    /// The steps of the cases. A function or a definition is its own one case.
    pub cases: Vec<Step<'a>>,
    /// In the order of the cases. A case that only catches exceptions has none.
    pub rows: Vec<Row>,
    /// A pattern for each column, which tells its type.
    pub roots: SmallVec<[StepId; 8]>,
}

impl<'a> Table<'a> {
    /// The table of a step, unless there is nothing to ask of it.
    pub(super) fn of(
        patterns: Patterns<'a>,
        step: Step<'a>,
        discipline: Discipline,
    ) -> Option<Table<'a>> {
        let premises = step.premises;
        let cell = |&pattern: &StepId| patterns.cell(pattern);
        // Most functions and definitions bind only variables, and so need no allocation.
        let roots: SmallVec<[StepId; 8]> = match step.rule {
            Rule::Function | Rule::Match => return Some(Table::of_cases(patterns, step)),
            // Handlers need not cover every exception, so only a refutation among them asks anything.
            Rule::Try => {
                let table = Table::of_cases(patterns, step);
                return table
                    .cases
                    .iter()
                    .any(|&case| is_refutation(patterns, case))
                    .then_some(table);
            }
            Rule::Fun => premises[..premises.len() - 1].into(),
            Rule::LabelledFun => premises[..1].into(),
            // Patterns alternate with their values.
            Rule::Define | Rule::SplitDefine => premises.iter().step_by(2).copied().collect(),
            _ => return None,
        };
        if discipline == Discipline::FirstMatch && roots.iter().all(|root| cell(root).is_none()) {
            return None;
        }
        let rows = vec![Row { case: 0, cells: roots.iter().map(cell).collect() }];
        Some(Table { cases: vec![step], rows, roots })
    }

    fn of_cases(patterns: Patterns<'a>, step: Step<'a>) -> Table<'a> {
        let premises = step.premises.iter().map(|id| patterns.steps.at(id.index()));
        let cases: Vec<Step> = premises.filter(|premise| premise.rule == Rule::Case).collect();
        let mut rows = Vec::new();
        for (position, case) in cases.iter().enumerate() {
            let pattern = case.premises[0];
            if !patterns.only_catches(pattern) {
                rows.push(Row { case: position, cells: vec![patterns.cell(pattern)] });
            }
        }
        let roots = cases.iter().take(1).map(|case| case.premises[0]).collect();
        Table { cases, rows, roots }
    }
}

/// Whether a case has a guard between its pattern and its body.
pub(super) fn is_guarded(case: Step) -> bool {
    case.rule == Rule::Case && matches!(case.premises[..], [_pattern, _guard, _body])
}

/// Whether a case is `p -> .`.
pub(super) fn is_refutation(patterns: Patterns, case: Step) -> bool {
    case.rule == Rule::Case && patterns.steps.at(case.premises[1].index()).rule == Rule::Refute
}
