//! Rows as unification sees them, and the one row that says all that two others do.
//!
//! Lowering and inference each have types of their own, so these are over any `Id`.

use crate::Tables;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use typecert_kernel::{Head, Name, Presence, RowKind, Type, tag_code};

/// The name of a row variable that a scheme quantifies without saying so. The variable of
/// ``'a. [> `A of 'a ]`` stands for a row that has `'a`, and so it cannot be outside the quantifier.
pub const IMPLICIT_ROW: &str = "..";

/// A polymorphic variant or an object type.
#[derive(Clone, Debug)]
pub struct Row<Id> {
    /// It has methods, and not tags.
    pub is_object: bool,
    /// It has no tag or method but those that it lists.
    pub is_closed: bool,
    /// Its tags or its methods.
    pub fields: BTreeMap<Name, Field<Id>>,
    /// Its row variable, if it has one.
    pub variable: Option<Id>,
    /// Nothing can be put for that variable, or there is none.
    pub is_fixed: bool,
}

/// A tag or a method.
#[derive(Clone, Debug)]
pub struct Field<Id> {
    /// Whether the row has it for certain.
    pub presence: Presence,
    /// The types that its argument must all have, or the method's type.
    pub types: Vec<Id>,
}

/// What becomes of the types that two rows give one possible tag.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conjunction {
    /// The tag lists them all, as in `` `A of int & bool ``.
    Kept,
    /// They are unified, and no tag may be dropped. That is how patterns meet a type.
    Unified,
}

/// Why two rows have no common instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowClash {
    /// One has this tag or method, which the other cannot have.
    Lacks(Name),
    /// Only one of them gives this tag an argument.
    Arity(Name),
    /// These two names would meet, and are one number when a program runs.
    SameCode([Name; 2]),
    /// They have no tag in common.
    Disjoint,
    /// One would have to change, and is fixed.
    Fixed,
}

/// Says that two names are one number.
pub fn one_code_message(tables: &Tables, names: [Name; 2]) -> String {
    let [first, second] = names.map(|name| tables.text(name));
    format!(
        "`{first}` and `{second}` are one number when a program runs, so one needs another name"
    )
}

/// The common instance of two rows.
pub struct Merged<Id> {
    /// That row, which has no variable yet.
    pub row: Row<Id>,
    /// The types that must be equal, that of the left row first.
    pub pairs: Vec<[Id; 2]>,
}

impl<Id: Copy + PartialEq> Row<Id> {
    /// A fixed row, from a type that is one. `node_of` gives its fields.
    pub fn read<'a>(ty: Type<Id>, node_of: impl Fn(Id) -> Type<'a, Id>) -> Option<Row<Id>>
    where
        Id: 'a,
    {
        let Head::Row(kind) = ty.head else { return None };
        let mut row = Row::new(kind);
        row.variable = ty.row_variable();
        for field in ty.fields().iter().map(|&field| node_of(field)) {
            let types = field.args.to_vec();
            row.fields
                .insert(field.head.field()?, Field { presence: field.head.presence(), types });
        }
        Some(row)
    }

    /// A fixed row with no field and no variable yet.
    pub fn new(kind: RowKind) -> Row<Id> {
        Row {
            is_object: kind.is_object(),
            is_closed: kind.is_closed(),
            fields: BTreeMap::new(),
            variable: None,
            is_fixed: true,
        }
    }

    /// Its kind, which says whether it needs a variable.
    pub fn kind(&self) -> RowKind {
        let is_certain = |field: &Field<Id>| field.presence == Presence::Present;
        match (self.is_object, self.is_closed) {
            (true, true) => RowKind::Object,
            (true, false) => RowKind::OpenObject,
            (false, true) if self.fields.values().all(is_certain) => RowKind::Exact,
            (false, true) => RowKind::AtMost,
            (false, false) => RowKind::AtLeast,
        }
    }

    /// Two of its names that are one number when a program runs, if it has such.
    pub fn names_of_one_code(&self, tables: &Tables) -> Option<[Name; 2]> {
        let mut owners = FxHashMap::default();
        self.fields
            .keys()
            .find_map(|&name| Some([owners.insert(tag_code(tables.text(name)), name)?, name]))
    }

    /// The row as a type, whose nodes `make` adds. It has a variable if its kind needs one.
    pub fn build(&self, mut make: impl FnMut(Head, &[Id]) -> Id) -> Id {
        let kind = self.kind();
        let mut args = Vec::from_iter(self.variable.filter(|_| kind.has_variable()));
        for (&name, field) in &self.fields {
            let head =
                if self.is_object { Head::Field(name) } else { Head::Tag(name, field.presence) };
            args.push(make(head, &field.types));
        }
        make(Head::Row(kind), &args)
    }

    /// Whether it is closed and lacks something that another row has for certain.
    pub fn excludes(&self, other: &Row<Id>) -> bool {
        let is_missing = |(name, field): (&Name, &Field<Id>)| {
            field.presence == Presence::Present && !self.fields.contains_key(name)
        };
        self.is_closed && other.fields.iter().any(is_missing)
    }

    /// Whether an instance of it says no more than it does.
    pub fn says_all_of(&self, instance: &Row<Id>) -> bool {
        let outline =
            |(&name, field): (&Name, &Field<Id>)| (name, field.presence, field.types.len());
        self.is_closed == instance.is_closed
            && self.fields.iter().map(outline).eq(instance.fields.iter().map(outline))
    }

    /// The row that says all that this one and another do. If either is fixed, it says no more than
    /// that one, and if both are, the caller compares their variables.
    pub fn merge(&self, other: &Row<Id>, conjunction: Conjunction) -> Result<Merged<Id>, RowClash> {
        let is_closed = self.is_closed || other.is_closed;
        let would_close = |row: &Row<Id>| row.is_fixed && row.is_closed != is_closed;
        let row = Row { is_closed, fields: BTreeMap::new(), variable: None, ..*self };
        let mut merged = Merged { row, pairs: Vec::new() };
        for (own, opposite) in [(self, other), (other, self)] {
            for (&name, field) in
                own.fields.iter().filter(|(name, _)| !opposite.fields.contains_key(name))
            {
                let may_drop = field.presence != Presence::Present && !own.is_fixed;
                // A pattern is the left row, and must be able to match.
                let is_matched = conjunction == Conjunction::Unified && std::ptr::eq(own, self);
                if !opposite.is_closed && !opposite.is_fixed {
                    merged.row.fields.insert(name, field.clone());
                } else if !opposite.is_closed || !may_drop || is_matched {
                    return Err(RowClash::Lacks(name));
                }
            }
        }
        if self.is_object != other.is_object || would_close(self) || would_close(other) {
            return Err(RowClash::Fixed);
        }
        for (&name, left) in &self.fields {
            let Some(right) = other.fields.get(&name) else { continue };
            let sides = [
                Side { field: left, is_fixed: self.is_fixed },
                Side { field: right, is_fixed: other.is_fixed },
            ];
            let field = merge_field(name, sides, conjunction, &mut merged.pairs)?;
            merged.row.fields.insert(name, field);
        }
        if is_closed && !self.is_object && merged.row.fields.is_empty() {
            return Err(RowClash::Disjoint);
        }
        Ok(merged)
    }
}

/// What one of two rows says of a tag or a method.
#[derive(Clone, Copy)]
struct Side<'a, Id> {
    field: &'a Field<Id>,
    is_fixed: bool,
}

impl<Id> Side<'_, Id> {
    fn is_present(&self) -> bool {
        self.field.presence == Presence::Present
    }

    /// Whether it lets the tag stand without an argument.
    fn is_bare(&self) -> bool {
        self.field.types.is_empty() || self.field.presence == Presence::PossiblyBare
    }
}

fn merge_field<Id: Copy + PartialEq>(
    name: Name,
    [left, right]: [Side<Id>; 2],
    conjunction: Conjunction,
    pairs: &mut Vec<[Id; 2]>,
) -> Result<Field<Id>, RowClash> {
    let is_present = left.is_present() || right.is_present();
    if [left, right].iter().any(|side| side.is_fixed && side.is_present() != is_present) {
        return Err(RowClash::Fixed);
    }
    let left_types = &left.field.types;
    let right_types = &right.field.types;
    if !is_present && !left.is_fixed && !right.is_fixed && conjunction == Conjunction::Kept {
        let further = left_types.iter().filter(|ty| !right_types.contains(ty));
        let types = right_types.iter().chain(further).copied().collect();
        let is_bare = left.is_bare() || right.is_bare();
        return Ok(Field {
            presence: if is_bare { Presence::PossiblyBare } else { Presence::Possible },
            types,
        });
    }
    if left.is_bare() != right.is_bare() || left_types.is_empty() != right_types.is_empty() {
        return Err(RowClash::Arity(name));
    }
    let keeps_left =
        left.is_fixed || (!right.is_fixed && (left.is_present() || !right.is_present()));
    let mut field = if keeps_left { left.field.clone() } else { right.field.clone() };
    let is_conjunction_fixed = (left.is_fixed || right.is_fixed) && !is_present;
    if is_conjunction_fixed && left_types.len() == right_types.len() {
        if !left_types.iter().all(|ty| right_types.contains(ty))
            || !right_types.iter().all(|ty| left_types.contains(ty))
        {
            pairs.extend(left_types.iter().zip(right_types).map(|(&left, &right)| [left, right]));
        }
    } else if let (Some(&first_left), Some(&first_right)) =
        (left_types.first(), right_types.first())
    {
        pairs.extend(left_types.iter().map(|&ty| [ty, first_right]));
        pairs.extend(right_types[1..].iter().map(|&ty| [first_left, ty]));
        field.types.truncate(1);
    }
    Ok(field)
}
