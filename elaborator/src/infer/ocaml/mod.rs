//! What OCaml adds to ML, and the state that only those additions need.

mod arguments;
mod arrays;
mod effects;
mod formats;
mod inline_records;
mod labels;
mod polymorphism;
mod recursion;
mod structures;
mod written_schemes;

pub(super) use written_schemes::{DefinedValue, OpenedScheme};

use crate::graph::GraphType;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::mem::take;
use structures::WeakMember;
use typecert_kernel::{AssumptionId, DeclId, TermId};
use typecert_syntax::Diagnostic;
use typecert_syntax::lower::{Layout, Lowered, Qualified, Storage, StructureEnd};

/// What inference has to remember for OCaml's features. It is empty for a program that uses none.
pub(super) struct OcamlState<'a> {
    /// Outside types whose constructors or fields cannot be represented, and why.
    opaque: FxHashMap<DeclId, Diagnostic>,
    /// The types of local modules, by the expression that they must not leave.
    local_types: FxHashMap<TermId, Vec<DeclId>>,
    /// The expressions whose local module applies a functor.
    functor_applications: FxHashSet<TermId>,
    /// What to tell of a term that the source does not have, if it is ill typed.
    remarks: FxHashMap<TermId, String>,
    /// The applications that `let*` and `and*` stand for.
    binding_operators: FxHashSet<TermId>,
    /// Some declaration is an inline record. Most programs have none, and so skip their checks.
    has_inline_records: bool,
    /// The one term that may, at this point, have the type of an inline record.
    inline_use: Option<TermId>,
    /// The constructors and fields whose modules leave a choice, or are several.
    qualified: FxHashMap<TermId, Vec<Qualified>>,
    /// The structures that have not ended, by the first term after them.
    structures: BTreeMap<TermId, Vec<StructureEnd>>,
    /// The members whose types had unknowns when their structure ended.
    weak_members: Vec<WeakMember>,
    /// How the values of declared types are stored.
    layouts: Storage,
    /// Every expression so far that builds a value whose layout may be unusual.
    allocations: Vec<Allocation>,
    /// The assumption about each format string so far.
    formats: FxHashMap<&'a [u8], AssumptionId>,
}

/// An expression that has been typed, with what decides its layout.
#[derive(Clone, Copy)]
enum Allocation {
    /// An `[| ... |]`, whose type of elements may not be known yet.
    Array { term: TermId, element: GraphType },
    /// A constructor or a record.
    Declared { term: TermId, layout: Layout },
}

impl<'a> OcamlState<'a> {
    /// Takes what lowering has noted about OCaml's features out of a program.
    pub fn take_from(lowered: &mut Lowered) -> OcamlState<'a> {
        let mut structures: BTreeMap<TermId, Vec<StructureEnd>> = BTreeMap::new();
        for end in take(&mut lowered.structures) {
            structures.entry(end.terms.end).or_default().push(end);
        }
        let tables = &lowered.tables;
        let mut declarations = (0..).map(DeclId).take(tables.program.declarations.len());
        OcamlState {
            has_inline_records: declarations.any(|id| tables.is_inline(id)),
            opaque: take(&mut lowered.opaque),
            local_types: take(&mut lowered.local_types),
            functor_applications: take(&mut lowered.expansive),
            remarks: take(&mut lowered.remarks),
            binding_operators: take(&mut lowered.binding_operators),
            inline_use: None,
            qualified: take(&mut lowered.qualified),
            structures,
            weak_members: Vec::new(),
            layouts: take(&mut lowered.layouts),
            allocations: Vec::new(),
            formats: FxHashMap::default(),
        }
    }

    /// Why the constructors or fields of an outside type cannot be used, if they cannot.
    pub fn why_opaque(&self, id: DeclId) -> Option<&Diagnostic> {
        self.opaque.get(&id)
    }

    /// The types of the local modules around this expression, the first time that it is asked.
    pub fn take_local_types(&mut self, term: TermId) -> Option<Vec<DeclId>> {
        // Every expression asks, and `remove` would hash the term even for an empty map.
        if self.local_types.is_empty() {
            return None;
        }
        self.local_types.remove(&term)
    }

    /// Whether an expression has a local module that applies a functor, which makes it no value.
    pub fn applies_functor(&self, term: TermId) -> bool {
        self.functor_applications.contains(&term)
    }

    /// A note for a type error at this term.
    pub fn remark(&self, term: TermId) -> Option<&str> {
        self.remarks.get(&term).map(String::as_str)
    }

    /// Whether an application was written as `let*` or `and*`.
    pub fn is_binding_operator(&self, term: TermId) -> bool {
        self.binding_operators.contains(&term)
    }

    /// Whether this term stands where an inline record may.
    pub fn may_be_inline_record(&self, term: TermId) -> bool {
        self.inline_use == Some(term)
    }

    /// The term's qualified constructor or fields, if it is for types to choose among their owners.
    pub fn qualified(&self, term: TermId) -> &[Qualified] {
        self.qualified.get(&term).map_or(&[], Vec::as_slice)
    }

    /// Notes that an expression builds a value of this variant or record.
    pub fn note_built(&mut self, term: TermId, owner: DeclId) {
        if let Some(layout) = self.layouts.of(owner) {
            self.allocations.push(Allocation::Declared { term, layout });
        }
    }

    /// How many expressions whose layout may be unusual have been typed.
    pub fn allocation_count(&self) -> usize {
        self.allocations.len()
    }
}
