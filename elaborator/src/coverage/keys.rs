//! The ways in which a value can start, and which of them a pattern accepts.

use super::patterns::{Cell, Owner, Patterns};
use typecert_kernel::{DeclId, Form, Kind, Literal, Name, Rule, builtin};

/// The strings that are tried as one that no case names are the proper prefixes of this.
const STARS: &[u8] = &[b'*'; 64];

/// One way for a value to start.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key<'a> {
    /// A constructor or a tag by its position, a character, an integer, or an array's length. A
    /// tuple or a record starts in only one way, which is zero.
    Number(i64),
    /// A string, or a float as it is written.
    Text(&'a [u8]),
    /// An exception, by its declaration.
    Exception(DeclId),
    /// Any exception or float that no case names.
    Other,
    /// A tag of a polymorphic variant.
    Tag { name: Name, has_argument: bool },
    /// Any tag that an open row does not list.
    OtherTag,
    /// The same, of a private row.
    PrivateTag,
}

/// How many of the constructors that no row names are wanted.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
    One,
    Each,
}

impl<'a> Patterns<'a> {
    /// Whether two cells could have one type. Under GADTs, those of one column may not.
    pub(super) fn are_coherent(self, one: Cell, other: Cell) -> bool {
        let outline = |cell| {
            let owner = self.owner(cell)?;
            Some((owner.kind, owner.components.len(), self.has_head_and_tail(cell)))
        };
        let constant = |cell| match self.form(cell) {
            Form::Literal(literal) => Some(literal.declaration()),
            Form::Range(..) => Some(builtin::CHAR),
            _ => None,
        };
        if outline(one).is_some() || outline(other).is_some() {
            return outline(one) == outline(other);
        }
        if let (Some(one), Some(other)) = (self.tuple_labels(one), self.tuple_labels(other)) {
            return one == other;
        }
        self.step(one).rule == self.step(other).rule && constant(one) == constant(other)
    }

    /// Visits the keys that a cell accepts. Only a range of characters has more than one.
    pub(super) fn each_key(self, cell: Cell, mut visit: impl FnMut(Key<'a>)) {
        if let Form::Range(low, high) = *self.form(cell) {
            for code in low..=high {
                visit(Key::Number(code.into()));
            }
        } else {
            visit(self.key(cell));
        }
    }

    /// The key of a cell that is no range.
    fn key(self, cell: Cell) -> Key<'a> {
        let length = self.step(cell).premises.len();
        match self.form(cell) {
            Form::Literal(literal) => self.literal_key(literal),
            &Form::Construct(member) => match self.owner(cell) {
                Some(Owner { id, kind: Kind::Exception, .. }) => Key::Exception(id),
                _ => Key::Number(self.position(cell, member) as i64),
            },
            &Form::Tag(name) if self.step(cell).rule == Rule::PatVariant => {
                Key::Tag { name, has_argument: length > 0 }
            }
            Form::Tag(name) => {
                let position = self.tags(cell).iter().take_while(|&tag| tag != name).count();
                Key::Number(position as i64)
            }
            // `[]` is the first constructor of lists, and `::` is the second.
            Form::List => Key::Number(if cell.skipped < length { 1 } else { 0 }),
            Form::Array => Key::Number(length as i64),
            _ => Key::Number(0),
        }
    }

    fn literal_key(self, literal: &'a Literal) -> Key<'a> {
        match literal {
            Literal::String(bytes) => Key::Text(bytes),
            Literal::Float(text) => Key::Text(self.program.names[text.index()].as_bytes()),
            &Literal::Char(code) => Key::Number(code.into()),
            &(Literal::Int(number)
            | Literal::Int32(number)
            | Literal::Int64(number)
            | Literal::Nativeint(number)) => Key::Number(number),
        }
    }

    /// Keys that no row names, of the type of `sample`. One stands for them all, unless each
    /// constructor and tag is wanted.
    pub(super) fn absent_keys(
        self,
        sample: Cell,
        is_named: &dyn Fn(Key) -> bool,
        wanted: Wanted,
    ) -> Vec<Key<'a>> {
        let is_absent = |key: &Key| !is_named(*key);
        let count = match (self.form(sample), self.owner(sample)) {
            (_, Some(Owner { kind: Kind::Exception, .. }))
            | (Form::Literal(Literal::Float(_)), _) => return vec![Key::Other],
            (Form::Literal(Literal::String(_)), _) => {
                let mut strings = (0..STARS.len()).map(|length| Key::Text(&STARS[..length]));
                return vec![strings.find(is_absent).unwrap_or(Key::Other)];
            }
            (Form::Literal(Literal::Char(_)) | Form::Range(..), _) => {
                // A letter makes the most readable example.
                let codes = (b'a'..=u8::MAX).chain(0..b'a');
                let characters = codes.map(|code| Key::Number(code.into()));
                return characters.filter(is_absent).take(1).collect();
            }
            (Form::Literal(_) | Form::Array, _) => {
                return (0..).map(Key::Number).filter(is_absent).take(1).collect();
            }
            (Form::Tag(_), _) => self.tags(sample).len(),
            (_, Some(Owner { kind: Kind::Variant, components, .. })) => components.len(),
            _ => 1,
        };
        let wanted = match wanted {
            Wanted::Each => count,
            Wanted::One => 1,
        };
        (0..count as i64).map(Key::Number).filter(is_absent).take(wanted).collect()
    }

    /// How many columns a value of this key adds. A constructor's arguments are one.
    pub(super) fn arity(self, sample: Cell, key: Key) -> usize {
        match (self.form(sample), key) {
            (Form::Literal(_) | Form::Range(..), _) => 0,
            (Form::Array, Key::Number(length)) => length as usize,
            (Form::Record(_), _) => self.components(sample).len(),
            (Form::LabelledTuple { .. }, _) => self.tuple_heads(sample).len(),
            (Form::Tuple, _) => self.step(sample).premises.len(),
            (Form::Construct(_) | Form::List, _) if self.has_head_and_tail(sample) => 2,
            _ => 1,
        }
    }
}
