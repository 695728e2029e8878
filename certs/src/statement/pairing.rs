//! A certificate's program beside the file's, and the comparison of their names and types.

use super::partners::Partners;
use crate::declarations;
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::discriminant;
use typecert_kernel::{
    DeclId, Head, Kind, Label, MemberId, ModuleId, Name, Program, TermId, TypeId,
};
use typecert_syntax::print::is_anonymous;
use typecert_syntax::{args_in_text_order, deeper};

/// Two programs under comparison. In each pair of indices, the stated one comes first.
pub(super) struct Pairing<'a> {
    /// The certificate's program.
    pub stated: &'a Program,
    /// The file's program.
    pub actual: &'a Program,
    /// For the file's types, how many of their attributes follow a keyword.
    pub keyword_attribute_counts: &'a FxHashMap<DeclId, usize>,
    /// What stands for what. Whether two partners agree is a separate check.
    pub partners: Partners,
    /// The stated variants and records that have a constructor or a field of each name.
    pub owners: FxHashMap<Name, Vec<DeclId>>,
    /// Types share their parts, so comparing each pair only once avoids exponential time.
    equal_types: FxHashSet<(TypeId, TypeId)>,
    /// Likewise for the equations that have no name.
    equal_equations: FxHashSet<(DeclId, DeclId)>,
    /// The uses of constructors and fields that are known to fit.
    pub fitting_members: FxHashSet<(MemberId, MemberId)>,
    /// The terms that have been matched so far.
    pub paired_terms: Vec<(TermId, TermId)>,
}

impl<'a> Pairing<'a> {
    pub fn new(
        stated: &'a Program,
        actual: &'a Program,
        keyword_attribute_counts: &'a FxHashMap<DeclId, usize>,
    ) -> Pairing<'a> {
        Pairing {
            stated,
            actual,
            keyword_attribute_counts,
            partners: Partners::new(stated, actual),
            owners: owners(stated),
            equal_types: FxHashSet::default(),
            equal_equations: FxHashSet::default(),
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
        self.partners.declarations.get(stated.index()) == Some(&Some(actual))
    }

    /// Whether two modules stand for each other.
    pub fn same_module(&self, stated: ModuleId, actual: ModuleId) -> bool {
        self.partners.modules[stated.index()] == Some(actual)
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
        let stated_args = args_in_text_order(self.stated, stated);
        let actual_args = args_in_text_order(self.actual, actual);
        if !deeper(|| self.same_types(&stated_args, &actual_args)) {
            return false;
        }
        self.equal_types.insert((stated, actual));
        true
    }

    pub fn same_types(&mut self, stated: &[TypeId], actual: &[TypeId]) -> bool {
        pairwise(stated, actual, |&stated, &actual| self.same_type(stated, actual))
    }

    /// A recursive type that has no name is known by its body. It is taken to be the same meanwhile.
    fn same_equation(&mut self, stated: DeclId, actual: DeclId) -> bool {
        let [stated_body, actual_body] = [(self.stated, stated), (self.actual, actual)]
            .map(|(program, id)| program.declarations[id.index()].manifest);
        !self.equal_equations.insert((stated, actual))
            || deeper(|| self.same_types(stated_body.as_slice(), actual_body.as_slice()))
    }

    fn same_head(&mut self, stated: Head, actual: Head) -> bool {
        match (stated, actual) {
            (Head::Con(stated), Head::Con(actual))
                if is_nameless(self.stated, stated) && is_nameless(self.actual, actual) =>
            {
                self.same_equation(stated, actual)
            }
            (Head::Tag(stated, stated_presence), Head::Tag(actual, presence)) => {
                stated_presence == presence && self.same_name(stated, actual)
            }
            (Head::Con(stated), Head::Con(actual)) => self.are_partners(stated, actual),
            (Head::Named(stated), Head::Named(actual))
            | (Head::Field(stated), Head::Field(actual)) => self.same_name(stated, actual),
            (Head::Arrow(stated), Head::Arrow(actual))
            | (Head::Component(stated), Head::Component(actual)) => self.same_label(stated, actual),
            // A binder's name is only for printing.
            _ if stated.is_binder() => discriminant(&stated) == discriminant(&actual),
            // No other head holds an index into a table.
            _ => stated == actual,
        }
    }
}

/// Whether a declaration is only the equation of a recursive type, and is no module's or file's.
pub(super) fn is_nameless(program: &Program, id: DeclId) -> bool {
    let declaration = &program.declarations[id.index()];
    is_anonymous(program, declaration) && declaration.home.is_none() && !declaration.assumed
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
