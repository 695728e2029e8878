//! The three big tables. Each keeps its operands in flat arrays, so that an entry needs no
//! allocation of its own, and gives out an entry as a view of those.
//!
//! The fields are private, so however a certificate was forged, each row has its operands. `at` is
//! for an entry that is known to exist, and `get` for a reference that has not been checked.

use super::{Form, Head, Rule, Step, StepId, Term, TermId, Type, TypeId};
use std::ops::Range;

/// Where one row's operands are in their array.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Run {
    start: u32,
    end: u32,
}

impl Run {
    /// Adds a list at the end of an array.
    #[inline]
    fn append<Item: Copy>(array: &mut Vec<Item>, list: &[Item]) -> Run {
        let start = position(array.len());
        // Most lists have an item or two, for which a loop is quicker than a call to copy memory.
        for &item in list {
            array.push(item);
        }
        Run { start, end: position(array.len()) }
    }

    #[inline]
    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// No file holds 2^32 operands. Past that a list is cut short, alike for the kernel and for all
/// who read its theorem.
#[inline]
fn position(index: usize) -> u32 {
    u32::try_from(index).unwrap_or(u32::MAX)
}

/// A table of types, whose arguments are `Id`s.
#[derive(Clone, Debug, PartialEq)]
pub struct TypeRows<Id = TypeId> {
    rows: Vec<(Head, Run)>,
    args: Vec<Id>,
}

impl<Id> Default for TypeRows<Id> {
    fn default() -> Self {
        TypeRows { rows: Vec::new(), args: Vec::new() }
    }
}

impl<Id: Copy> TypeRows<Id> {
    /// How many types there are.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The type at a position that is known to exist.
    #[inline]
    pub fn at(&self, index: usize) -> Type<'_, Id> {
        let (head, args) = self.rows[index];
        Type { head, args: &self.args[args.range()] }
    }

    /// The types in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Type<'_, Id>> + ExactSizeIterator {
        (0..self.len()).map(|index| self.at(index))
    }

    /// Adds a type at the end.
    pub fn push(&mut self, ty: Type<'_, Id>) {
        let args = Run::append(&mut self.args, ty.args);
        self.rows.push((ty.head, args));
    }

    /// Whether a type with these arguments would be kept whole.
    pub(crate) fn has_room_for(&self, args: &[Id]) -> bool {
        u32::try_from(self.args.len() + args.len()).is_ok()
    }

    /// Makes room for the rows of this many more types.
    pub fn reserve(&mut self, count: usize) {
        self.rows.reserve(count);
    }
}

/// A table of terms.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TermRows {
    rows: Vec<(Form, Run)>,
    parts: Vec<TermId>,
}

impl TermRows {
    /// How many terms there are.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The term at a position that is known to exist.
    #[inline]
    pub fn at(&self, index: usize) -> Term<'_> {
        let (form, parts) = &self.rows[index];
        Term { form, parts: &self.parts[parts.range()] }
    }

    /// The term at a position, if there is one.
    pub fn get(&self, index: usize) -> Option<Term<'_>> {
        (index < self.len()).then(|| self.at(index))
    }

    /// The terms in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Term<'_>> + ExactSizeIterator {
        (0..self.len()).map(|index| self.at(index))
    }

    /// Adds a term at the end.
    pub fn push(&mut self, form: Form, parts: &[TermId]) {
        let parts = Run::append(&mut self.parts, parts);
        self.rows.push((form, parts));
    }

    /// Makes room for the rows of this many more terms.
    pub fn reserve(&mut self, count: usize) {
        self.rows.reserve(count);
    }
}

/// A [`Step`] as its table holds it.
#[derive(Clone, Debug)]
struct StepRow {
    rule: Rule,
    context: Option<StepId>,
    term: Option<TermId>,
    premises: Run,
    types: Run,
    numbers: Run,
}

/// A step whose references to steps and terms can be changed. The fields are those of [`Step`].
#[expect(missing_docs)]
pub struct StepMut<'a> {
    pub rule: Rule,
    pub context: &'a mut Option<StepId>,
    pub term: &'a mut Option<TermId>,
    pub premises: &'a mut [StepId],
    pub numbers: &'a [u32],
}

/// A table of steps.
#[derive(Clone, Debug, Default)]
pub struct StepRows {
    rows: Vec<StepRow>,
    premises: Vec<StepId>,
    types: Vec<TypeId>,
    numbers: Vec<u32>,
}

impl StepRows {
    /// How many steps there are.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The step at a position that is known to exist.
    #[inline(always)]
    pub fn at(&self, index: usize) -> Step<'_> {
        let row = &self.rows[index];
        Step {
            rule: row.rule,
            context: row.context,
            term: row.term,
            premises: &self.premises[row.premises.range()],
            types: &self.types[row.types.range()],
            numbers: &self.numbers[row.numbers.range()],
        }
    }

    /// The steps in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Step<'_>> + ExactSizeIterator {
        (0..self.len()).map(|index| self.at(index))
    }

    /// Adds a step at the end.
    #[inline]
    pub fn push(&mut self, step: Step<'_>) {
        self.rows.push(StepRow {
            rule: step.rule,
            context: step.context,
            term: step.term,
            premises: Run::append(&mut self.premises, step.premises),
            types: Run::append(&mut self.types, step.types),
            numbers: Run::append(&mut self.numbers, step.numbers),
        });
    }

    /// Makes room for the rows of this many more steps.
    pub fn reserve(&mut self, count: usize) {
        self.rows.reserve(count);
    }

    /// Keeps the first `count` steps.
    pub fn truncate(&mut self, count: usize) {
        // The numbers stay, since those of an earlier step may have been set since.
        if let Some(first_dropped) = self.rows.get(count) {
            self.premises.truncate(first_dropped.premises.range().start);
            self.types.truncate(first_dropped.types.range().start);
        }
        self.rows.truncate(count);
    }

    /// Keeps the steps for which `keep` holds, in order. It is for `keep` to renumber references.
    pub fn retain(&mut self, mut keep: impl FnMut(StepMut<'_>) -> bool) {
        self.rows.retain_mut(|row| {
            keep(StepMut {
                rule: row.rule,
                context: &mut row.context,
                term: &mut row.term,
                premises: &mut self.premises[row.premises.range()],
                numbers: &self.numbers[row.numbers.range()],
            })
        });
    }

    /// Replaces a step's numbers.
    pub fn set_numbers(&mut self, index: usize, numbers: &[u32]) {
        let run = &mut self.rows[index].numbers;
        if run.range().len() == numbers.len() {
            self.numbers[run.range()].copy_from_slice(numbers);
        } else {
            *run = Run::append(&mut self.numbers, numbers);
        }
    }

    /// The types of all the steps in order, and of any that `retain` has dropped.
    pub fn types_mut(&mut self) -> &mut [TypeId] {
        &mut self.types
    }
}

/// Operands that no row refers to any longer make no difference.
impl PartialEq for StepRows {
    fn eq(&self, other: &StepRows) -> bool {
        self.iter().eq(other.iter())
    }
}

#[cfg(test)]
mod tests {
    use super::{Rule, Step, StepId, StepRows, TypeId};

    /// A step for each list, all of whose operands are made from that list.
    fn table(lists: &[&[u32]]) -> StepRows {
        let mut table = StepRows::default();
        for &numbers in lists {
            let premises = &Vec::from_iter(numbers.iter().copied().map(StepId));
            let types = &Vec::from_iter(numbers.iter().copied().map(TypeId));
            let rule = Rule::Fresh;
            table.push(Step { rule, context: None, term: None, premises, types, numbers });
        }
        table
    }

    #[test]
    fn setting_numbers_keeps_those_of_other_steps() {
        for new in [&[][..], &[7], &[7, 8], &[7, 8, 9]] {
            let mut steps = table(&[&[1], &[2, 3], &[], &[4]]);
            steps.set_numbers(1, new);
            let numbers: Vec<&[u32]> = steps.iter().map(|step| step.numbers).collect();
            assert_eq!(numbers, [&[1], new, &[], &[4]]);
        }
    }

    #[test]
    fn truncating_drops_the_types_of_the_later_steps() {
        let lists: [&[u32]; 3] = [&[1], &[], &[2, 3]];
        for count in 0..5 {
            let mut steps = table(&lists);
            steps.truncate(count);
            let mut expected = table(&lists[..count.min(lists.len())]);
            assert_eq!(steps, expected);
            assert_eq!(steps.types_mut(), expected.types_mut());
        }
    }

    #[test]
    fn truncating_keeps_numbers_that_were_set_later() {
        let mut steps = table(&[&[1], &[2]]);
        steps.set_numbers(0, &[7, 8]);
        steps.truncate(1);
        assert_eq!(steps.at(0).numbers, [7, 8]);
    }
}
