//! What a pattern asks of the outside of a value.

use typecert_kernel::{
    Component, Form, Head, Kind, Literal, MemberId, Name, Program, Rule, Step, StepId,
};

#[derive(Clone, Copy)]
pub(super) struct Patterns<'a> {
    pub program: &'a Program,
    pub steps: &'a [Step],
    /// Each constructor's and field's position in its declaration.
    pub positions: &'a rustc_hash::FxHashMap<(typecert_kernel::DeclId, Name), usize>,
}

/// A pattern's step. Of a list between brackets, `skipped` elements have been matched.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub id: StepId,
    pub skipped: usize,
}

/// One way for a value to start.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key<'a> {
    /// A constructor or a tag by its position, a character, an integer, or an array's length.
    Number(i64),
    /// A string, or a float as it is written.
    Text(&'a [u8]),
    Exception(u32),
    /// Any exception or float that no case names.
    Other,
}

const STRINGS: &[u8] = &[b'*'; 64];

impl<'a> Patterns<'a> {
    pub fn step(self, cell: Cell) -> &'a Step {
        &self.steps[cell.id.index()]
    }

    pub fn form(self, cell: Cell) -> &'a Form {
        self.step(cell).term.map_or(&Form::Any, |term| &self.program.terms[term.index()].form)
    }

    pub fn cell(self, id: StepId) -> Option<Cell> {
        (!matches!(self.steps[id.index()].rule, Rule::PatAny | Rule::PatVariable))
            .then_some(Cell { id, skipped: 0 })
    }

    pub fn catches(self, id: StepId) -> bool {
        let step = &self.steps[id.index()];
        step.rule == Rule::PatException
            || (matches!(step.rule, Rule::PatOr | Rule::PatAnnotate)
                && typecert_syntax::deeper(|| step.premises.iter().all(|&part| self.catches(part))))
    }

    pub fn alternatives(self, cell: Cell) -> Option<&'a [StepId]> {
        matches!(self.step(cell).rule, Rule::PatOr | Rule::PatAlias | Rule::PatAnnotate)
            .then_some(&self.step(cell).premises)
    }

    /// The declaration of a constructor's, a record's or a list's type.
    pub fn owner(self, cell: Cell) -> Option<(u32, Kind, &'a [Component])> {
        let id = match (
            self.step(cell).rule,
            self.step(cell).types.first().map(|ty| self.program.types[ty.index()].head),
        ) {
            (Rule::PatList, _) => typecert_kernel::builtin::LIST,
            (Rule::PatConstruct | Rule::PatRecord, Some(Head::Con(id))) => id,
            _ => return None,
        };
        let declaration = &self.program.declarations[id.index()];
        Some((id.0, declaration.kind, &declaration.components))
    }

    /// The tags of a structural variant.
    pub fn tags(self, cell: Cell) -> Vec<Name> {
        let mut ty = &self.program.types[self.step(cell).types[0].index()];
        while let Head::Con(id) = ty.head
            && let Some(body) = self.program.declarations[id.index()].manifest
        {
            ty = &self.program.types[body.index()];
        }
        ty.args.iter().filter_map(|field| self.program.types[field.index()].head.field()).collect()
    }

    fn position(self, cell: Cell, member: MemberId) -> usize {
        let name = self.program.members[member.index()].name;
        self.owner(cell)
            .and_then(|owner| {
                self.positions.get(&(typecert_kernel::DeclId(owner.0), name)).copied()
            })
            .unwrap_or(0)
    }

    pub fn keys(self, cell: Cell, mut add: impl FnMut(Key<'a>)) {
        let count = self.step(cell).premises.len();
        add(match (self.form(cell), self.owner(cell)) {
            (&Form::Range(low, high), _) => {
                return (low..=high).for_each(|code| add(Key::Number(code.into())));
            }
            (Form::Literal(Literal::String(bytes)), _) => Key::Text(bytes),
            (Form::Literal(Literal::Float(text)), _) => {
                Key::Text(self.program.names[text.index()].as_bytes())
            }
            (&Form::Literal(Literal::Char(code)), _) => Key::Number(code.into()),
            (
                &Form::Literal(
                    Literal::Int(n) | Literal::Int32(n) | Literal::Int64(n) | Literal::Nativeint(n),
                ),
                _,
            ) => Key::Number(n),
            (Form::Construct(_), Some((id, Kind::Exception, _))) => Key::Exception(id),
            (&Form::Construct(member), _) => Key::Number(self.position(cell, member) as i64),
            (Form::Tag(name), _) => {
                Key::Number(self.tags(cell).iter().take_while(|tag| *tag != name).count() as i64)
            }
            (Form::List, _) => Key::Number((cell.skipped < count).into()),
            (Form::Array, _) => Key::Number(count as i64),
            _ => Key::Number(0),
        })
    }

    /// Keys of a column's type that no row has: all of them, or one to stand for the rest.
    pub fn absent(self, like: Cell, is_present: &dyn Fn(Key) -> bool, all: bool) -> Vec<Key<'a>> {
        let count = match (self.form(like), self.owner(like)) {
            (_, Some((_, Kind::Exception, _))) | (Form::Literal(Literal::Float(_)), _) => {
                return vec![Key::Other];
            }
            (Form::Literal(Literal::String(_)), _) => {
                return vec![
                    (0..STRINGS.len())
                        .map(|length| Key::Text(&STRINGS[..length]))
                        .find(|&key| !is_present(key))
                        .unwrap_or(Key::Other),
                ];
            }
            (Form::Literal(Literal::Char(_)) | Form::Range(..), _) => {
                return (0..256)
                    .map(|n| Key::Number((n + 97) % 256))
                    .find(|&key| !is_present(key))
                    .into_iter()
                    .collect();
            }
            (Form::Literal(_) | Form::Array, _) => {
                return (0..).map(Key::Number).find(|&key| !is_present(key)).into_iter().collect();
            }
            (Form::Tag(_), _) => self.tags(like).len(),
            (_, Some((_, Kind::Variant, constructors))) => constructors.len(),
            _ => 1,
        };
        (0..count as i64)
            .map(Key::Number)
            .filter(|&key| !is_present(key))
            .take(if all { count } else { 1 })
            .collect()
    }

    /// How many columns a value of this key adds. A constructor's arguments are one.
    pub fn arity(self, like: Cell, key: Key) -> usize {
        match (self.form(like), key) {
            (Form::Literal(_) | Form::Range(..), _) => 0,
            (Form::Array, Key::Number(length)) => length as usize,
            (Form::Record(_), _) => self.owner(like).map_or(0, |owner| owner.2.len()),
            (Form::Tuple, _) => self.step(like).premises.len(),
            (Form::Construct(_) | Form::List, _) if self.is_cons(like) => 2,
            _ => 1,
        }
    }

    /// Outside `hope`, which has no lists between brackets, `::` has a column for each argument.
    pub fn is_cons(self, like: Cell) -> bool {
        self.program.system != typecert_kernel::System::Hope
            && self.owner(like).is_some_and(|(id, ..)| {
                let mut id = typecert_kernel::DeclId(id);
                while let Some(Head::Con(original)) = self.program.declarations[id.index()]
                    .manifest
                    .map(|body| self.program.types[body.index()].head)
                {
                    id = original;
                }
                id == typecert_kernel::builtin::LIST
            })
    }

    /// Puts a pattern's parts in its new columns.
    pub fn parts(self, cell: Cell, columns: &mut [Option<Cell>]) {
        let mut premises = &self.step(cell).premises[..];
        match self.form(cell) {
            Form::List => {
                return premises.get(cell.skipped).into_iter().for_each(|&head| {
                    columns.copy_from_slice(&[
                        self.cell(head),
                        Some(Cell { skipped: cell.skipped + 1, ..cell }),
                    ])
                });
            }
            Form::Record(fields) => {
                return fields.iter().zip(premises).for_each(|(&field, &part)| {
                    columns[self.position(cell, field)] = self.cell(part)
                });
            }
            Form::Construct(_) if self.is_cons(cell) => {
                premises = premises.first().map_or(&[], |pair| &self.steps[pair.index()].premises)
            }
            _ => {}
        }
        columns.iter_mut().zip(premises).for_each(|(column, &part)| *column = self.cell(part));
    }
}
