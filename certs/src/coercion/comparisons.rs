//! Reads a theorem's table of comparisons, which the kernel has checked.

use typecert_kernel::{Comparison, Demand, Head, Name, Program, TermRows, Theorem, TypeId};
use typecert_syntax::{OwnedType, Tables};

/// A theorem's comparisons. The methods take a comparison's index among them.
pub struct Comparisons<'a> {
    /// The certificate's table.
    pub all: &'a [Comparison],
    /// A copy of the program's types, to which their unfoldings are added.
    pub tables: Tables,
}

/// What a comparison that holds does to a value.
pub enum Conversion {
    /// Nothing, since the two types are one.
    Identity,
    /// From the bottom type, which has no value to convert.
    Abort,
    /// To the top type, which keeps nothing of the value.
    Discard,
    /// From an atom to another above it.
    Atom,
    /// Its premises convert the parts of two types of one head.
    Parts,
}

impl<'a> Comparisons<'a> {
    /// Copies the theorem's types, so it is worth making once for all of its comparisons.
    pub fn new(theorem: &'a Theorem) -> Comparisons<'a> {
        let certificate = theorem.certificate();
        let program = Program { terms: TermRows::default(), ..certificate.program.clone() };
        Comparisons { all: &certificate.comparisons, tables: Tables::of(program) }
    }

    pub(super) fn get(&self, index: u32) -> &'a Comparison {
        &self.all[index as usize]
    }

    /// Both types, unfolded until neither is an abbreviation or the name of a recursive type.
    pub(super) fn unfolded(&mut self, index: u32) -> [TypeId; 2] {
        let comparison = self.get(index);
        let left = self.tables.normal(comparison.left);
        let right = self.tables.normal(comparison.right);
        [left, right]
    }

    /// The head and arguments of both types, unfolded.
    pub fn sides(&mut self, index: u32) -> [OwnedType; 2] {
        self.unfolded(index).map(|ty| self.tables.owned_node(ty))
    }

    pub(super) fn heads(&mut self, index: u32) -> [Head; 2] {
        self.unfolded(index).map(|ty| self.tables.node(ty).head)
    }

    /// What the kernel asks of a comparison with these sides.
    pub(super) fn demand(&self, index: u32, left: &OwnedType, right: &OwnedType) -> Demand<TypeId> {
        let head = |ty| self.tables.node(ty).head;
        self.tables.program.demand(self.get(index).relation, left.view(), right.view(), head)
    }

    /// What a comparison that holds does to a value.
    pub fn conversion(&mut self, index: u32) -> Conversion {
        let [left, right] = self.unfolded(index);
        // With premises, even a coercion from a type to itself may permute components.
        if left == right && self.get(index).premises.is_empty() {
            return Conversion::Identity;
        }
        match (self.tables.node(left).head, self.tables.node(right).head) {
            (Head::Bottom, _) => Conversion::Abort,
            (_, Head::Top) => Conversion::Discard,
            (below, above) if below != above => Conversion::Atom,
            _ => Conversion::Parts,
        }
    }

    /// For a comparison of two fields, that of their contents; and any other as it is.
    pub fn contents(&mut self, index: u32) -> u32 {
        let [left, _] = self.heads(index);
        match (left, &self.get(index).premises[..]) {
            (Head::Field(_), &[contents]) => contents,
            _ => index,
        }
    }

    /// The label of each premise of two records or variants.
    pub fn labels(&mut self, index: u32) -> Vec<Name> {
        let mut labels = Vec::new();
        for &premise in &self.get(index).premises {
            if let [Head::Field(label), _] = self.heads(premise) {
                labels.push(label);
            }
        }
        labels
    }

    /// For each component of the right product, the position of the left one that serves it.
    pub fn servers(&mut self, index: u32) -> Vec<usize> {
        let comparison = self.get(index);
        let [left, right] = self.sides(index);
        match self.demand(index, &left, &right) {
            Demand::Injection => comparison.numbers.iter().map(|&server| server as usize).collect(),
            _ => (0..comparison.premises.len()).collect(),
        }
    }
}
