//! Which entries of a certificate's tables correspond to which of the file's: its names,
//! declarations, assumptions and types.

use crate::declarations;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::mem::discriminant;
use typecert_kernel::{
    AssumptionId, DeclId, Head, Kind, Label, MemberId, Name, Program, TermId, TypeId,
};
use typecert_syntax::deeper;

/// Two programs under comparison. In each pair of indices, the stated one comes first.
pub(super) struct Pairing<'a> {
    /// The certificate's program.
    pub stated: &'a Program,
    /// The file's program.
    pub actual: &'a Program,
    /// For each stated declaration, the actual one of its name. Whether the two agree is a
    /// separate check.
    pub declarations: Vec<Option<DeclId>>,
    /// For each stated assumption, the actual one of its name.
    pub assumptions: Vec<Option<AssumptionId>>,
    /// The stated variants and records that have a constructor or a field of each name.
    pub owners: FxHashMap<Name, Vec<DeclId>>,
    /// Types share their parts, so comparing each pair only once avoids exponential time.
    equal_types: FxHashSet<(TypeId, TypeId)>,
    /// The uses of constructors and fields that are known to fit.
    pub fitting_members: FxHashSet<(MemberId, MemberId)>,
    /// The terms that have been matched so far.
    pub paired_terms: Vec<(TermId, TermId)>,
}

impl<'a> Pairing<'a> {
    pub fn new(stated: &'a Program, actual: &'a Program) -> Pairing<'a> {
        Pairing {
            stated,
            actual,
            declarations: pair_by_name(declared_names(stated), declared_names(actual), DeclId),
            assumptions: pair_by_name(assumed_names(stated), assumed_names(actual), AssumptionId),
            owners: owners(stated),
            equal_types: FxHashSet::default(),
            fitting_members: FxHashSet::default(),
            paired_terms: Vec::new(),
        }
    }

    /// Names are compared by their text, since each program numbers them in its own way.
    pub fn same_name(&self, stated: Name, actual: Name) -> bool {
        self.stated.names[stated.index()] == self.actual.names[actual.index()]
    }

    pub fn same_names(&self, stated: &[Name], actual: &[Name]) -> bool {
        pairwise(stated, actual, |&stated, &actual| self.same_name(stated, actual))
    }

    pub fn same_label(&self, stated: Label, actual: Label) -> bool {
        match (stated, actual) {
            (Label::Plain, Label::Plain) => true,
            (Label::Labelled(stated), Label::Labelled(actual))
            | (Label::Optional(stated), Label::Optional(actual)) => self.same_name(stated, actual),
            _ => false,
        }
    }

    /// Whether two declarations stand for each other.
    pub fn are_partners(&self, stated: DeclId, actual: DeclId) -> bool {
        self.declarations.get(stated.index()) == Some(&Some(actual))
    }

    /// Whether two types are written alike. No abbreviation is expanded.
    pub fn same_type(&mut self, stated: TypeId, actual: TypeId) -> bool {
        if self.equal_types.contains(&(stated, actual)) {
            return true;
        }
        let stated_node = self.stated.ty(stated);
        let actual_node = self.actual.ty(actual);
        if !self.same_head(stated_node.head, actual_node.head) {
            return false;
        }
        if !deeper(|| self.same_types(stated_node.args, actual_node.args)) {
            return false;
        }
        self.equal_types.insert((stated, actual));
        true
    }

    pub fn same_types(&mut self, stated: &[TypeId], actual: &[TypeId]) -> bool {
        pairwise(stated, actual, |&stated, &actual| self.same_type(stated, actual))
    }

    fn same_head(&self, stated: Head, actual: Head) -> bool {
        match (stated, actual) {
            (Head::Con(stated), Head::Con(actual)) => self.are_partners(stated, actual),
            (Head::Named(stated), Head::Named(actual))
            | (Head::Field(stated), Head::Field(actual)) => self.same_name(stated, actual),
            (Head::Arrow(stated), Head::Arrow(actual)) => self.same_label(stated, actual),
            // A binder's name is only for printing.
            _ if stated.is_binder() => discriminant(&stated) == discriminant(&actual),
            // No other head holds an index into a table.
            _ => stated == actual,
        }
    }
}

/// Whether two lists have the same length, and agree at each position.
pub(super) fn pairwise<Item>(
    stated: &[Item],
    actual: &[Item],
    mut agree: impl FnMut(&Item, &Item) -> bool,
) -> bool {
    if stated.len() != actual.len() {
        return false;
    }
    stated.iter().zip(actual).all(|(stated, actual)| agree(stated, actual))
}

fn declared_names(program: &Program) -> impl Iterator<Item = &str> {
    program.declarations.iter().map(|declaration| program.names[declaration.name.index()].as_str())
}

fn assumed_names(program: &Program) -> impl Iterator<Item = &str> {
    program.assumptions.iter().map(|assumption| program.names[assumption.name.index()].as_str())
}

/// The partner of each stated entry. Where several have one name, the first goes with the first and
/// so on. No actual entry is used twice, so two distinct types are never taken for one.
fn pair_by_name<'a, Id>(
    stated: impl Iterator<Item = &'a str>,
    actual: impl Iterator<Item = &'a str>,
    id: fn(u32) -> Id,
) -> Vec<Option<Id>> {
    let mut unpaired: FxHashMap<&str, VecDeque<u32>> = FxHashMap::default();
    for (index, name) in (0..).zip(actual) {
        unpaired.entry(name).or_default().push_back(index);
    }
    let mut partners = Vec::new();
    for name in stated {
        let partner = unpaired.get_mut(name).and_then(VecDeque::pop_front);
        partners.push(partner.map(id));
    }
    partners
}

/// The variants and records that have a constructor or a field of each name.
fn owners(program: &Program) -> FxHashMap<Name, Vec<DeclId>> {
    let mut owners: FxHashMap<Name, Vec<DeclId>> = FxHashMap::default();
    for (id, declaration) in declarations(program) {
        if declaration.kind == Kind::Exception {
            continue;
        }
        for component in &declaration.components {
            owners.entry(component.name).or_default().push(id);
        }
    }
    owners
}
