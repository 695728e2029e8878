//! Reads patterns from the steps that type them: their forms, their types and their parts.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use typecert_kernel::{
    Component, DeclId, Form, Head, Kind, Label, MemberId, Name, Program, Rule, Step, StepId,
    StepRows, System, builtin, matched_positions,
};
use typecert_syntax::deeper;

/// All that is needed to read the patterns of a derivation.
#[derive(Clone, Copy)]
pub(super) struct Patterns<'a> {
    /// The program that they are in.
    pub program: &'a Program,
    /// Its derivation.
    pub steps: &'a StepRows,
    /// Each constructor's and field's position in its declaration.
    pub positions: &'a FxHashMap<(DeclId, Name), usize>,
}

/// A pattern that is neither a variable nor `_`.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    /// The step that types it.
    pub id: StepId,
    /// Of a list between brackets, how many elements have been matched. The cell is the rest.
    pub skipped: usize,
}

/// The declared type that a pattern takes apart.
#[derive(Clone, Copy)]
pub(super) struct Owner<'a> {
    /// Its declaration. Each exception has one to itself.
    pub id: DeclId,
    /// What sort of type it is.
    pub kind: Kind,
    /// Its constructors or fields.
    pub components: &'a [Component],
}

impl<'a> Patterns<'a> {
    /// The cell for a pattern's step, or `None` if the pattern is a variable or `_`.
    pub(super) fn cell(self, id: StepId) -> Option<Cell> {
        let id = self.without_casts(id);
        match self.steps.at(id.index()).rule {
            Rule::PatAny | Rule::PatVariable => None,
            _ => Some(Cell { id, skipped: 0 }),
        }
    }

    fn without_casts(self, mut id: StepId) -> StepId {
        while let Step { rule: Rule::PatCast, premises: &[inner], .. } = self.steps.at(id.index()) {
            id = inner;
        }
        id
    }

    /// The step that types a cell. Its premises type the cell's parts.
    pub(super) fn step(self, cell: Cell) -> Step<'a> {
        self.steps.at(cell.id.index())
    }

    /// How a cell is written.
    pub(super) fn form(self, cell: Cell) -> &'a Form {
        self.step(cell).term.map_or(&Form::Any, |term| self.program.term(term).form)
    }

    /// Whether a pattern is `exception p` in all its alternatives, and so matches no value.
    pub(super) fn only_catches(self, id: StepId) -> bool {
        let step = self.steps.at(id.index());
        match step.rule {
            Rule::PatException | Rule::PatEffect => true,
            Rule::PatOr | Rule::PatAnnotate => {
                deeper(|| step.premises.iter().all(|&part| self.only_catches(part)))
            }
            _ => false,
        }
    }

    /// Whether a pattern is `exception p` in any of its alternatives.
    pub(super) fn catches(self, id: StepId) -> bool {
        let step = self.steps.at(id.index());
        matches!(step.rule, Rule::PatException | Rule::PatEffect)
            || deeper(|| step.premises.iter().any(|&part| self.catches(part)))
    }

    /// The patterns inside an or-pattern, an alias or an annotation, which tests nothing itself.
    pub(super) fn alternatives(self, cell: Cell) -> Option<&'a [StepId]> {
        let step = self.step(cell);
        match step.rule {
            Rule::PatOr | Rule::PatAlias | Rule::PatAnnotate | Rule::PatNaming => {
                Some(step.premises)
            }
            _ => None,
        }
    }

    /// The type of a constructor, a record or a list.
    pub(super) fn owner(self, cell: Cell) -> Option<Owner<'a>> {
        let step = self.step(cell);
        let head = step.types.first().map(|&ty| self.program.ty(ty).head);
        let id = match (step.rule, head) {
            (Rule::PatList, _) => builtin::LIST,
            (Rule::PatConstruct | Rule::PatKnown | Rule::PatRecord, Some(Head::Con(id))) => id,
            _ => return None,
        };
        let declaration = &self.program.declarations[id.index()];
        Some(Owner { id, kind: declaration.kind, components: &declaration.components })
    }

    /// The constructors or fields of a cell's type, if that is a declared one.
    pub(super) fn components(self, cell: Cell) -> &'a [Component] {
        self.owner(cell).map_or(&[], |owner| owner.components)
    }

    /// The heads of the components of the product that a labelled or partial pattern matches.
    pub(super) fn tuple_heads(self, cell: Cell) -> Vec<Head> {
        let components = self.program.ty(self.step(cell).types[0]).args;
        components.iter().map(|&component| self.program.ty(component).head).collect()
    }

    /// The label of each component of the tuples that a cell matches, if it matches tuples.
    pub(super) fn tuple_labels(self, cell: Cell) -> Option<SmallVec<[Label; 8]>> {
        let label = |head| if let Head::Component(label) = head { label } else { Label::Plain };
        match self.form(cell) {
            Form::Tuple => Some(smallvec![Label::Plain; self.step(cell).premises.len()]),
            Form::LabelledTuple { .. } => {
                Some(self.tuple_heads(cell).into_iter().map(label).collect())
            }
            _ => None,
        }
    }

    /// The tags of a structural variant.
    pub(super) fn tags(self, cell: Cell) -> Vec<Name> {
        let mut ty = self.program.ty(self.step(cell).types[0]);
        while let Head::Con(id) = ty.head
            && let Some(body) = self.program.declarations[id.index()].manifest
        {
            ty = self.program.ty(body);
        }
        ty.args.iter().filter_map(|&field| self.program.ty(field).head.field()).collect()
    }

    /// The position of a constructor or a field in the declaration of a cell's type.
    pub(super) fn position(self, cell: Cell, member: MemberId) -> usize {
        let name = self.program.members[member.index()].name;
        let position = self.owner(cell).and_then(|owner| self.positions.get(&(owner.id, name)));
        position.copied().unwrap_or(0)
    }

    /// Whether a cell is a list whose head and tail get a column each, so that `::` lines up with
    /// lists between brackets. `hope` has none of those, and treats `::` as any other constructor.
    pub(super) fn has_head_and_tail(self, cell: Cell) -> bool {
        self.program.system != System::Hope
            && self.owner(cell).is_some_and(|owner| self.original(owner.id) == builtin::LIST)
    }

    /// The type that a declaration repeats, as `type 'a t = 'a list = ...` does, or else itself.
    fn original(self, mut id: DeclId) -> DeclId {
        while let Some(body) = self.program.declarations[id.index()].manifest
            && let Head::Con(repeated) = self.program.ty(body).head
        {
            id = repeated;
        }
        id
    }

    /// Puts a cell's parts in the new columns that a split has made for them.
    pub(super) fn place_parts(self, cell: Cell, columns: &mut [Option<Cell>]) {
        let premises = self.step(cell).premises;
        match self.form(cell) {
            Form::List => {
                if let Some(&head) = premises.get(cell.skipped) {
                    let tail = Cell { skipped: cell.skipped + 1, ..cell };
                    columns.copy_from_slice(&[self.cell(head), Some(tail)]);
                }
            }
            Form::Record(fields) => {
                for (&field, &part) in fields.iter().zip(premises) {
                    columns[self.position(cell, field)] = self.cell(part);
                }
            }
            Form::LabelledTuple { labels, .. } => {
                let positions = matched_positions(&self.tuple_heads(cell), labels);
                for (position, &part) in positions.into_iter().flatten().zip(premises) {
                    columns[position] = self.cell(part);
                }
            }
            Form::Construct(_) if self.has_head_and_tail(cell) => {
                if let Some(pair) = premises.first() {
                    self.place_in_order(
                        self.steps.at(self.without_casts(*pair).index()).premises,
                        columns,
                    );
                }
            }
            _ => self.place_in_order(premises, columns),
        }
    }

    fn place_in_order(self, parts: &[StepId], columns: &mut [Option<Cell>]) {
        for (column, &part) in columns.iter_mut().zip(parts) {
            *column = self.cell(part);
        }
    }
}
