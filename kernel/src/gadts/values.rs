//! A set of values of one type, as some splits have narrowed it, and how a pattern fares on it.

use crate::certificate::builtin::{CONS, NIL};
use crate::certificate::{DeclId, Form, Head, Kind, MemberId, Name, Presence, TermId};
use crate::shared::{Checked, Checker, Equalities, Explain, Fault, Ty, refuse, require};
use std::ops::Range;

/// A pattern is read to this depth.
const MAX_DEPTH: usize = 200;

/// The values that some splits have left.
#[derive(Clone)]
pub(super) struct Values {
    /// The whole value, and then the parts of each column that has been split.
    columns: Vec<Column>,
    /// What the context and the constructors so far show.
    equalities: Equalities,
    /// No variable from this level up is in use.
    depth: u32,
    /// The constructors so far need two distinct types to be equal, so there are no such values.
    pub are_impossible: bool,
}

/// A value, or a part of one.
#[derive(Clone)]
struct Column {
    ty: Ty,
    /// It is none until the column is split.
    start: Option<Start>,
    /// The columns of its parts.
    parts: Range<usize>,
}

/// How a value starts.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    /// A tuple of this type, with a part for each component.
    Tuple(Ty),
    /// A record of this type, with a part for each field.
    Record(DeclId),
    /// A constructor or a tag, with one part for all its arguments.
    Named(Name),
}

/// How many of the values a pattern matches.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Matches {
    None,
    Unknown,
    All,
}

impl Values {
    /// All the values of a type.
    pub fn of(ty: Ty, equalities: Equalities, depth: u32) -> Values {
        let columns = vec![Column { ty, start: None, parts: 0..0 }];
        Values { columns, equalities, depth, are_impossible: false }
    }
}

impl Checker<'_> {
    /// A set for each way in which the value in a column can start. Together they are all of it.
    pub(super) fn split_values(&mut self, values: &Values, column: usize) -> Checked<Vec<Values>> {
        let Some(&Column { ty, start: None, .. }) = values.columns.get(column) else {
            return refuse(Fault::BadReference).found(column);
        };
        self.store.equalities = values.equalities.clone();
        let Some(ty) = self.store.settled(ty)? else { return refuse(Fault::WrongShape).found(ty) };
        let mut sets = Vec::new();
        if let Some(row) = self.store.row_of(ty)? {
            require(row.kind.is_closed() && !row.kind.is_object(), Fault::WrongShape).found(ty)?;
            for tag in self.store.get(row.ty).fields().to_vec() {
                let node = self.store.get(tag);
                let Head::Tag(name, presence) = node.head else { return refuse(Fault::WrongShape) };
                let argument = node.args.first().filter(|_| presence != Presence::PossiblyBare);
                let argument = argument.copied().unwrap_or(Ty::UNIT);
                sets.push(self.narrowed(values, column, Start::Named(name), &[argument])?);
            }
            return Ok(sets);
        }
        let arguments = self.store.get(ty).args.to_vec();
        let id = match self.store.get(ty).head {
            Head::Product => {
                return Ok(vec![self.narrowed(values, column, Start::Tuple(ty), &arguments)?]);
            }
            Head::LabelledProduct => {
                let contents: Vec<Ty> =
                    arguments.iter().map(|&part| self.store.get(part).args[0]).collect();
                return Ok(vec![self.narrowed(values, column, Start::Tuple(ty), &contents)?]);
            }
            Head::Con(id) => id,
            _ => return refuse(Fault::WrongShape).found(ty),
        };
        let declaration = self.declaration(id);
        if declaration.kind == Kind::Record {
            let mut fields = Vec::new();
            for field in &declaration.components {
                fields.push(
                    self.store.substitute(self.components[&(id, field.name)].ty, &arguments)?,
                );
            }
            return Ok(vec![self.narrowed(values, column, Start::Record(id), &fields)?]);
        }
        require(declaration.kind == Kind::Variant, Fault::WrongShape).found(ty)?;
        for constructor in &declaration.components {
            let checked = self.components[&(id, constructor.name)];
            self.store.spend(arguments.len())?;
            let mut meanings = arguments.clone();
            let mut depth = values.depth;
            for _ in &constructor.hidden {
                meanings.push(self.store.variable(depth)?);
                depth += 1;
            }
            let argument = self.store.substitute(checked.ty, &meanings)?;
            let mut set =
                self.narrowed(values, column, Start::Named(constructor.name), &[argument])?;
            set.depth = depth;
            if let Some(indices) = checked.indices {
                let indices = self.store.substitute(indices, &meanings)?;
                self.learn_of_values(&mut set, indices, ty)?;
            }
            sets.push(set);
        }
        Ok(sets)
    }

    /// Those of some values that start in one way in a column. The parts get new columns.
    fn narrowed(
        &mut self,
        values: &Values,
        column: usize,
        start: Start,
        parts: &[Ty],
    ) -> Checked<Values> {
        let first = values.columns.len();
        self.store.spend(4 * (first + parts.len()))?;
        let mut narrowed = values.clone();
        narrowed.columns[column].start = Some(start);
        narrowed.columns[column].parts = first..first + parts.len();
        narrowed.columns.extend(parts.iter().map(|&ty| Column { ty, start: None, parts: 0..0 }));
        Ok(narrowed)
    }

    /// Adds that a constructor's indices are the arguments of its type, and looks for a clash.
    fn learn_of_values(&mut self, values: &mut Values, indices: Ty, ty: Ty) -> Checked {
        let indices = self.store.get(indices).args.iter().copied();
        let pairs = indices.zip(self.store.get(ty).args.iter().copied()).collect();
        let pairs = self.at_determined_parameters(ty, pairs);
        self.store.equalities = values.equalities.clone();
        for (left, right) in self.learn(pairs)? {
            values.are_impossible |= self.are_distinct(left, right)?;
        }
        values.equalities = self.store.equalities.clone();
        Ok(())
    }

    /// How many of some values a well-typed pattern matches in a column, at a depth in the whole.
    pub(super) fn matches(
        &mut self,
        pattern: TermId,
        values: &Values,
        column: usize,
        depth: usize,
    ) -> Checked<Matches> {
        let parts = self.parts(pattern);
        self.store.spend(1 + parts.len())?;
        let Column { start, parts: columns, .. } = &values.columns[column];
        let mut all = Matches::All;
        match (self.form(pattern), *start) {
            (Form::Any | Form::Variable(_), _) => {}
            (Form::Tuple, _) if parts.is_empty() => {}
            _ if depth == MAX_DEPTH => return Ok(Matches::Unknown),
            (Form::Or | Form::Alias(_) | Form::Annotate(_) | Form::Naming(..), _) => {
                let mut best = Matches::None;
                for &part in parts {
                    best = best.max(self.matches(part, values, column, depth + 1)?);
                }
                return Ok(best);
            }
            (Form::List, _) => return self.matches_list(parts, values, column, depth),
            (&Form::Tag(name), Some(Start::Named(own))) if name != own => return Ok(Matches::None),
            (&Form::Construct(member), Some(Start::Named(own))) if self.named(member) != own => {
                return Ok(Matches::None);
            }
            (Form::Tag(_) | Form::Construct(_), Some(Start::Named(_)))
            | (Form::Tuple, Some(Start::Tuple(_))) => {
                for (&part, column) in parts.iter().zip(columns.clone()) {
                    all = all.min(self.matches(part, values, column, depth + 1)?);
                }
            }
            (Form::LabelledTuple { labels, .. }, Some(Start::Tuple(ty))) => {
                // Where an equality gives the pattern its type, these values may have another.
                let Some(positions) = self.positions_in(ty, labels)? else {
                    return Ok(Matches::Unknown);
                };
                for (&part, position) in parts.iter().zip(positions) {
                    all =
                        all.min(self.matches(part, values, columns.start + position, depth + 1)?);
                }
            }
            (Form::Record(fields), Some(Start::Record(id))) => {
                for (&field, &part) in fields.iter().zip(parts) {
                    let Some(&field) = self.components.get(&(id, self.named(field))) else {
                        return Ok(Matches::Unknown);
                    };
                    all = all.min(self.matches(
                        part,
                        values,
                        columns.start + field.position,
                        depth + 1,
                    )?);
                    // The field may have held another value when an earlier case read it.
                    let is_tested = !matches!(self.form(part), Form::Any | Form::Variable(_));
                    if is_tested && self.declaration(id).components[field.position].mutable {
                        all = all.min(Matches::Unknown);
                    }
                }
            }
            _ => return Ok(Matches::Unknown),
        }
        Ok(all)
    }

    /// As `matches`, for `[p₁; …; pₙ]`.
    fn matches_list(
        &mut self,
        elements: &[TermId],
        values: &Values,
        mut column: usize,
        depth: usize,
    ) -> Checked<Matches> {
        let mut all = Matches::All;
        for &element in elements {
            let list = &values.columns[column];
            match list.start {
                Some(Start::Named(CONS)) => {}
                Some(Start::Named(_)) => return Ok(Matches::None),
                _ => return Ok(all.min(Matches::Unknown)),
            }
            let pair = &values.columns[list.parts.start].parts;
            if pair.len() != 2 {
                return Ok(all.min(Matches::Unknown));
            }
            all = all.min(self.matches(element, values, pair.start, depth + 1)?);
            column = pair.start + 1;
        }
        Ok(match values.columns[column].start {
            Some(Start::Named(NIL)) => all,
            Some(Start::Named(_)) => Matches::None,
            _ => all.min(Matches::Unknown),
        })
    }

    fn named(&self, member: MemberId) -> Name {
        self.program.members[member.index()].name
    }
}
