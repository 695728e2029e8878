//! Finds the splits by which the kernel sees that no value reaches a case `p -> .`. The columns are
//! the kernel's, and so is the reading of patterns: see `spec/refutation.md`.

use super::equalities::Learner;
use super::possible::ways_to_try;
use super::types::{Ty, Way};
use std::ops::Range;
use typecert_kernel::{Form, Head, Label, MemberId, Name, TermId, builtin, matched_positions};
use typecert_syntax::deeper;

/// The most patterns and columns that are visited for one refutation.
const MAX_WORK: usize = 5_000_000;
/// The kernel reads a pattern to this depth.
const MAX_DEPTH: usize = 200;
/// How far down an untested part is split. It is twice OCaml's, since here a constructor's
/// arguments take a split of their own.
const FUEL: u32 = 2 * super::possible::FUEL;

const LEAF: u32 = 0;

/// The tree of splits for a pattern, after some patterns with no guard, if one is found.
pub(super) fn splits(
    learner: &mut Learner,
    ty: Ty,
    pattern: TermId,
    earlier: &[TermId],
) -> Option<Vec<u32>> {
    let columns = vec![Column { ty, way: None, parts: 0..0, fuel: FUEL }];
    let mut search = Search { learner, pattern, earlier, columns, splits: Vec::new(), work: 0 };
    search.refute().then_some(search.splits)
}

/// The value, or a part of it.
struct Column {
    ty: Ty,
    /// How it starts, once it is split.
    way: Option<Way>,
    parts: Range<usize>,
    fuel: u32,
}

/// How many of the values that are left a pattern matches.
#[derive(Clone, Copy, PartialEq)]
enum Matches {
    None,
    /// A split of this column would tell more, if there is one.
    Unknown(Option<usize>),
    All,
}

impl Matches {
    fn and(self, other: Matches) -> Matches {
        match (self, other) {
            (Matches::None, _) | (_, Matches::None) => Matches::None,
            (Matches::All, only) | (only, Matches::All) => only,
            (Matches::Unknown(first), Matches::Unknown(second)) => {
                Matches::Unknown(first.or(second))
            }
        }
    }

    fn or(self, other: Matches) -> Matches {
        match (self, other) {
            (Matches::All, _) | (_, Matches::All) => Matches::All,
            (Matches::None, only) | (only, Matches::None) => only,
            (Matches::Unknown(first), Matches::Unknown(second)) => {
                Matches::Unknown(first.or(second))
            }
        }
    }
}

struct Search<'s, 'a> {
    learner: &'s mut Learner<'a>,
    pattern: TermId,
    earlier: &'s [TermId],
    columns: Vec<Column>,
    splits: Vec<u32>,
    work: usize,
}

impl Search<'_, '_> {
    /// Adds the tree for the values that are left, and says whether there is one.
    fn refute(&mut self) -> bool {
        self.work += self.columns.len();
        if self.work > MAX_WORK {
            return false;
        }
        let own = self.matches(self.pattern, 0, 0);
        let mut taken = Matches::None;
        for &pattern in self.earlier {
            taken = taken.or(self.matches(pattern, 0, 0));
        }
        match (own, taken) {
            (Matches::None, _) | (_, Matches::All) => {
                self.splits.push(LEAF);
                true
            }
            (Matches::Unknown(Some(column)), _) | (_, Matches::Unknown(Some(column))) => {
                let ways = self.ways(column).unwrap_or_default();
                self.split(column, &ways, FUEL)
            }
            _ => self.split_untested(),
        }
    }

    fn ways(&mut self, column: usize) -> Option<Vec<Way>> {
        let ty = self.learner.types.settled(self.columns[column].ty);
        self.learner.types.ways(ty)
    }

    /// Splits the first column that OCaml would try, though no pattern tests it.
    fn split_untested(&mut self) -> bool {
        for column in 0..self.columns.len() {
            let Column { ty, way: None, fuel: fuel @ 1.., .. } = self.columns[column] else {
                continue;
            };
            let ty = self.learner.types.settled(ty);
            if let Some(ways) = ways_to_try(self.learner, ty) {
                return self.split(column, &ways, if ways.len() > 1 { 0 } else { fuel - 1 });
            }
        }
        false
    }

    fn split(&mut self, column: usize, ways: &[Way], fuel: u32) -> bool {
        self.splits.push(column as u32 + 1);
        let ty = self.learner.types.settled(self.columns[column].ty);
        let first = self.columns.len();
        let outside = self.learner.types.equalities.len();
        for &way in ways {
            if let Some(mut parts) = self.learner.parts(ty, way) {
                if matches!(way, Way::Constructor(..) | Way::Tag(_)) {
                    parts = vec![self.learner.types.together(&parts)];
                }
                self.columns[column].way = Some(way);
                self.columns[column].parts = first..first + parts.len();
                self.columns.extend(parts.into_iter().map(|ty| Column {
                    ty,
                    way: None,
                    parts: 0..0,
                    fuel,
                }));
                if !deeper(|| self.refute()) {
                    return false;
                }
            } else {
                self.splits.push(LEAF);
            }
            self.columns.truncate(first);
            self.learner.types.equalities.truncate(outside);
        }
        self.columns[column].way = None;
        true
    }

    /// What is known of a pattern that tests a column which has not been split.
    fn undecided(&mut self, column: usize) -> Matches {
        let may_split = self.columns[column].way.is_none() && self.ways(column).is_some();
        Matches::Unknown(may_split.then_some(column))
    }

    /// The constructor or the tag with which a column is known to start.
    fn start(&self, column: usize) -> Option<Name> {
        match self.columns[column].way? {
            Way::Constructor(id, position) => {
                Some(self.learner.types.declaration(id).components[position].name)
            }
            Way::Tag(name) => Some(name),
            Way::Tuple | Way::Record(_) => None,
        }
    }

    fn matches(&mut self, pattern: TermId, column: usize, depth: usize) -> Matches {
        self.work += 1;
        let program = self.learner.types.program;
        let term = program.term(pattern);
        let name = match *term.form {
            Form::Any | Form::Variable(_) => return Matches::All,
            Form::Tuple if term.parts.is_empty() => return Matches::All,
            _ if depth == MAX_DEPTH => return Matches::Unknown(None),
            Form::Or | Form::Alias(_) | Form::Annotate(_) | Form::Naming(..) => {
                let each = term.parts.iter().map(|&part| self.matches(part, column, depth + 1));
                return each.fold(Matches::None, Matches::or);
            }
            Form::List => return self.matches_list(term.parts, column, depth),
            Form::Record(ref fields) => {
                return self.matches_record(fields, term.parts, column, depth);
            }
            Form::LabelledTuple { ref labels, .. } => {
                return self.matches_labelled(labels, term.parts, column, depth);
            }
            Form::Tuple => None,
            Form::Tag(name) => Some(name),
            Form::Construct(member) => Some(program.members[member.index()].name),
            _ => return Matches::Unknown(None),
        };
        match (name, self.start(column)) {
            (Some(name), Some(own)) if name != own => return Matches::None,
            (Some(_), Some(_)) => {}
            (None, _) if self.columns[column].way == Some(Way::Tuple) => {}
            _ => return self.undecided(column),
        }
        let parts = term.parts.iter().zip(self.columns[column].parts.clone());
        let each = parts.map(|(&part, column)| self.matches(part, column, depth + 1));
        each.fold(Matches::All, Matches::and)
    }

    fn matches_labelled(
        &mut self,
        labels: &[Label],
        parts: &[TermId],
        column: usize,
        depth: usize,
    ) -> Matches {
        if self.columns[column].way != Some(Way::Tuple) {
            return self.undecided(column);
        }
        let types = &mut self.learner.types;
        let product = types.settled(self.columns[column].ty);
        let components = types.node(product).args.to_vec();
        let heads: Vec<Head> = components.into_iter().map(|part| types.head(part)).collect();
        let Some(positions) = matched_positions(&heads, labels) else {
            return Matches::Unknown(None);
        };
        let first = self.columns[column].parts.start;
        let each = parts
            .iter()
            .zip(positions)
            .map(|(&part, position)| self.matches(part, first + position, depth + 1));
        each.fold(Matches::All, Matches::and)
    }

    fn matches_record(
        &mut self,
        fields: &[MemberId],
        parts: &[TermId],
        column: usize,
        depth: usize,
    ) -> Matches {
        let Some(Way::Record(id)) = self.columns[column].way else { return self.undecided(column) };
        let program = self.learner.types.program;
        let declared = &self.learner.types.declaration(id).components;
        let mut all = Matches::All;
        for (&field, &part) in fields.iter().zip(parts) {
            let name = program.members[field.index()].name;
            let Some(position) = declared.iter().position(|own| own.name == name) else {
                return Matches::Unknown(None);
            };
            all =
                all.and(self.matches(part, self.columns[column].parts.start + position, depth + 1));
            let is_tested = !matches!(program.term(part).form, Form::Any | Form::Variable(_));
            if is_tested && declared[position].mutable {
                all = all.and(Matches::Unknown(None));
            }
        }
        all
    }

    fn matches_list(&mut self, elements: &[TermId], mut column: usize, depth: usize) -> Matches {
        let [empty, cons] = [0, 1].map(|position| {
            self.learner.types.declaration(builtin::LIST).components[position].name
        });
        let mut all = Matches::All;
        for &element in elements {
            match self.start(column) {
                Some(name) if name == cons => {}
                Some(_) => return Matches::None,
                None => return all.and(self.undecided(column)),
            }
            let pair = self.columns[column].parts.start;
            if self.columns[pair].way != Some(Way::Tuple) {
                return all.and(self.undecided(pair));
            }
            let head = self.columns[pair].parts.start;
            all = all.and(self.matches(element, head, depth + 1));
            column = head + 1;
        }
        match self.start(column) {
            Some(name) if name == empty => all,
            Some(_) => Matches::None,
            None => all.and(self.undecided(column)),
        }
    }
}
