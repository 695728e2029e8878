//! System `hope`: the patterns of a function, a `match` or a definition cover every value exactly once.
//!
//! The patterns are laid out as a table, with a row for each case. The step's numbers are a tree, in
//! preorder, that says how to take the table apart. `k + 1` splits it at column `k` into smaller
//! tables, and 0 is a leaf, where one row that matches anything must be left.

use crate::certificate::{DeclId, Form, Head, MemberId, Rule, Step, StepId, System};
use crate::shared::{Checked, Checker, Explain, Fault, refuse, require, require_equal};

/// The step of a pattern, or none for `_` and for a variable, which match anything. It is an
/// index because the budget allows very many cells, and a whole `Step` is many times the size.
type Cell = Option<StepId>;
type Row = Vec<Cell>;
type Table = Vec<Row>;

/// What a row costs, besides 1 for each cell.
const ROW_COST: usize = 8;

/// What a column's patterns test for.
struct Shape {
    /// The rule of every pattern in the column.
    rule: Rule,
    /// The variant or the record that they match.
    owner: Option<DeclId>,
    /// How many kinds of value there are. Each gets a table.
    kinds: usize,
    /// How many parts a value has. Each gets a new column.
    width: usize,
}

/// `|`, `as` and annotations test nothing themselves.
fn is_wrapper(pattern: Step) -> bool {
    matches!(pattern.rule, Rule::PatOr | Rule::PatAlias | Rule::PatAnnotate)
}

impl Checker<'_> {
    /// For a step of `Function`, `Match`, `Fun` or `Define` whose premises have been checked.
    pub fn check_coverage(&mut self, step: Step) -> Checked {
        if self.system != System::Hope {
            return require_equal(step.numbers.len(), 0, Fault::OperandCount);
        }
        let mut pending = vec![self.first_table(step)?];
        for &number in step.numbers {
            let Some(table) = pending.pop() else { return refuse(Fault::OperandCount) };
            require(!table.is_empty(), Fault::Incomplete)?;
            if number == 0 {
                let matches_anything = table.iter().flatten().all(Option::is_none);
                require(matches_anything, Fault::Incomplete)?;
                require_equal(table.len(), 1, Fault::Overlap)?;
            } else {
                let tables = self.split_table(&table, number as usize - 1)?;
                pending.extend(tables.into_iter().rev());
            }
        }
        require(pending.is_empty(), Fault::OperandCount)
    }

    /// A row for each case, or else one row with all the patterns of a `fun` or a definition.
    fn first_table(&self, step: Step) -> Checked<Table> {
        if matches!(step.rule, Rule::Fun | Rule::Define) {
            let patterns = step.premises.iter().filter(|&&part| self.pattern_of(part).is_ok());
            return Ok(vec![patterns.map(|&pattern| self.cell(pattern)).collect()]);
        }
        let mut table = Vec::new();
        for &premise in step.premises {
            let case = self.step(premise);
            if case.rule != Rule::Case {
                continue;
            }
            // A guard may fail, so its case cannot count towards coverage.
            let [pattern, _body] = *case.premises else {
                return refuse(Fault::Incomplete).in_premise(premise);
            };
            table.push(vec![self.cell(pattern)]);
        }
        Ok(table)
    }

    fn cell(&self, pattern: StepId) -> Cell {
        match self.step(pattern).rule {
            Rule::PatAny | Rule::PatVariable => None,
            _ => Some(pattern),
        }
    }

    /// Takes one layer off the patterns of a column, which must have some.
    fn split_table(&mut self, table: &Table, column: usize) -> Checked<Vec<Table>> {
        let cells = table.iter().filter_map(|row| row.get(column));
        let patterns: Vec<StepId> = cells.flatten().copied().collect();
        let Some(&first) = patterns.first() else { return refuse(Fault::WrongShape).found(column) };
        if patterns.iter().any(|&pattern| is_wrapper(self.step(pattern))) {
            return Ok(vec![self.unwrap_column(table, column)?]);
        }
        let shape = self.shape_of(self.step(first))?;
        self.split_by_shape(table, column, &shape)
    }

    /// Replaces each row that has a wrapper in the column by a row for each of the wrapper's parts.
    fn unwrap_column(&mut self, table: &Table, column: usize) -> Checked<Table> {
        let mut unwrapped = Vec::new();
        for row in table {
            self.spend_on_row(row.len(), 1, row[column])?;
            match row[column].map(|pattern| self.step(pattern)) {
                Some(wrapper) if is_wrapper(wrapper) => {
                    for &part in wrapper.premises {
                        let mut row = row.clone();
                        row[column] = self.cell(part);
                        unwrapped.push(row);
                    }
                }
                _ => unwrapped.push(row.clone()),
            }
        }
        Ok(unwrapped)
    }

    fn shape_of(&self, pattern: Step) -> Checked<Shape> {
        let rule = pattern.rule;
        if rule == Rule::PatTuple {
            return Ok(Shape { rule, owner: None, kinds: 1, width: pattern.premises.len() });
        }
        // Literals, and lists between brackets, never cover their type.
        let is_declared = matches!(rule, Rule::PatConstruct | Rule::PatRecord);
        require(is_declared, Fault::Incomplete).found(rule)?;
        let Head::Con(owner) = self.program.ty(pattern.types[0]).head else {
            return refuse(Fault::NoSuchMember);
        };
        let count = self.declaration(owner).components.len();
        if rule == Rule::PatConstruct {
            Ok(Shape { rule, owner: Some(owner), kinds: count, width: 1 })
        } else {
            Ok(Shape { rule, owner: Some(owner), kinds: 1, width: count })
        }
    }

    /// A table for each kind of value, with the rows that can match it. In those, the column is
    /// emptied, and the parts of its pattern fill new columns at the end.
    fn split_by_shape(
        &mut self,
        table: &Table,
        column: usize,
        shape: &Shape,
    ) -> Checked<Vec<Table>> {
        let mut tables = vec![Table::new(); shape.kinds];
        for row in table {
            let first_new = row.len();
            self.spend_on_row(first_new + shape.width, shape.kinds, row[column])?;
            let mut row = row.clone();
            row.resize(first_new + shape.width, None);
            let Some(pattern) = row[column].take() else {
                for table in &mut tables {
                    table.push(row.clone());
                }
                continue;
            };
            let pattern = self.step(pattern);
            require_equal(pattern.rule, shape.rule, Fault::WrongShape)?;
            let form = pattern.term.map(|term| self.form(term));
            for (index, &part) in pattern.premises.iter().enumerate() {
                let position = match form {
                    Some(Form::Record(fields)) => self.position_in(shape, fields[index])?,
                    _ => index,
                };
                row[first_new + position] = self.cell(part);
            }
            let kind = match form {
                Some(&Form::Construct(constructor)) => self.position_in(shape, constructor)?,
                _ => 0,
            };
            tables[kind].push(row);
        }
        Ok(tables)
    }

    /// The position of a constructor or a field in the declaration of the column's type.
    fn position_in(&self, shape: &Shape, member: MemberId) -> Checked<usize> {
        let name = self.program.members[member.index()].name;
        match shape.owner.and_then(|owner| self.components.get(&(owner, name))) {
            Some(component) => Ok(component.position),
            None => refuse(Fault::NoSuchMember).found(name),
        }
    }

    /// A row may be copied for each table, or for each part of the pattern that is taken apart.
    fn spend_on_row(&mut self, length: usize, table_count: usize, cell: Cell) -> Checked {
        let part_count = cell.map_or(0, |pattern| self.step(pattern).premises.len());
        self.store.spend((length + ROW_COST).saturating_mul(table_count + part_count))
    }
}
