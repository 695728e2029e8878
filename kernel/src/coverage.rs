//! System `hope`: the cases of a function cover every value exactly once. The step's numbers are a
//! tree of splits, which is followed over a table with a row for each case.

use crate::*;

/// A pattern's step for each column, or none where anything matches.
type Row<'a> = Vec<Option<&'a Step>>;

impl<'a> Checker<'a> {
    fn cell(&self, pattern: StepId) -> Option<&'a Step> {
        Some(&self.steps[pattern.index()])
            .filter(|step| !matches!(step.rule, Rule::PatAny | Rule::PatVariable))
    }

    pub fn check_coverage(&mut self, step: &Step) -> Checked {
        let parts = step.premises.iter().map(|&id| (id, &self.steps[id.index()]));
        let table: Vec<Row> = match (self.program.system, step.rule) {
            // A case with a guard is sure of no value.
            (System::Hope, Rule::Function | Rule::Match) => parts
                .filter(|(_, case)| case.rule == Rule::Case)
                .map(|(_, case)| {
                    require(case.premises.len() == 2, Fault::Incomplete)
                        .map(|()| vec![self.cell(case.premises[0])])
                })
                .collect::<Checked<_>>()?,
            (System::Hope, Rule::Fun | Rule::Define) => vec![
                parts
                    .filter(|&(id, _)| self.pattern_step(id).is_ok())
                    .map(|(id, _)| self.cell(id))
                    .collect(),
            ],
            (_, Rule::Fresh | Rule::Coerce | Rule::Format) => return Ok(()),
            _ => return require(step.numbers.is_empty(), Fault::OperandCount),
        };
        let mut pending = vec![table];
        for &split in &step.numbers {
            let table = pending.pop().ok_or(Fault::OperandCount)?;
            require(!table.is_empty(), Fault::Incomplete)?;
            match (split as usize).checked_sub(1) {
                Some(column) => {
                    pending.extend(self.split_column(&table, column)?.into_iter().rev())
                }
                None => require(table.iter().flatten().all(Option::is_none), Fault::Incomplete)
                    .and(require(table.len() == 1, Fault::Overlap))?,
            }
        }
        require(pending.is_empty(), Fault::OperandCount)
    }

    /// One table for each constructor of the column's type, with new columns for its arguments. If the
    /// column has `|`, `as` or annotations, it is one table with those taken apart.
    fn split_column(&mut self, table: &[Row<'a>], column: usize) -> Checked<Vec<Vec<Row<'a>>>> {
        let is_wrapper =
            |step: &&Step| matches!(step.rule, Rule::PatOr | Rule::PatAlias | Rule::PatAnnotate);
        let cells = table.iter().filter_map(|row| *row.get(column)?);
        let first =
            cells.clone().find(is_wrapper).or(cells.clone().next()).ok_or(Fault::WrongShape)?;
        let owner = first.types.first().and_then(|ty| {
            if let Head::Con(id) = self.program.types[ty.index()].head { Some(id) } else { None }
        });
        let count = owner.map_or(0, |id| self.program.declarations[id.index()].components.len());
        let (tables, width) = match first.rule {
            Rule::PatConstruct => (count, 1),
            Rule::PatRecord => (1, count),
            Rule::PatTuple => (1, first.premises.len()),
            _ => require(is_wrapper(&first), Fault::Incomplete).map(|()| (1, 0))?,
        };
        let position = |member: MemberId| {
            self.components
                .get(&(owner.unwrap_or(DeclId(0)), self.program.members[member.index()].name))
                .map(|found| found.0)
                .ok_or(Fault::NoSuchMember)
        };
        let mut split = vec![Vec::new(); tables];
        for row in table {
            let (cell, mut row) = (row[column], [row, &vec![None; width][..]].concat());
            let (parts, new) = (cell.map_or(&[][..], |step| &step.premises), row.len() - width);
            self.store.spend((row.len() + 8).saturating_mul(tables + parts.len()))?;
            match cell
                .filter(|cell| is_wrapper(cell) || !is_wrapper(&first))
                .and_then(|step| step.term)
                .map(|term| self.form(term))
            {
                None => split.iter_mut().for_each(|table| table.push(row.clone())),
                Some(Form::Or | Form::Alias(_) | Form::Annotate(_)) => {
                    parts.iter().for_each(|&part| {
                        row[column] = self.cell(part);
                        split[0].push(row.clone())
                    })
                }
                Some(form) => {
                    require(cell.is_some_and(|step| step.rule == first.rule), Fault::WrongShape)?;
                    for (n, &part) in parts.iter().enumerate() {
                        row[new
                            + if let Form::Record(fields) = form {
                                position(fields[n])?
                            } else {
                                n
                            }] = self.cell(part);
                    }
                    row[column] = None;
                    split[if let Form::Construct(member) = form { position(*member)? } else { 0 }]
                        .push(row);
                }
            }
        }
        Ok(split)
    }
}
