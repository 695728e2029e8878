//! What OCaml adds to ML, and the state that only those additions need.

mod arguments;
mod arrays;
mod effects;
mod formats;
mod inline_records;
mod labels;
mod polymorphism;
mod recursion;

mod written_schemes;

pub(super) use written_schemes::{DefinedValue, OpenedScheme};

use crate::graph::GraphType;
use rustc_hash::{FxHashMap, FxHashSet};

use std::mem::take;

use typecert_kernel::{AssumptionId, Layout, TermId};

use typecert_syntax::lower::{Lowered, Qualified, Storage};

/// What inference has to remember for OCaml's features. It is empty for a program that uses none.
pub(super) struct OcamlState<'a> {
    /// The applications that `let*` and `and*` stand for.
    binding_operators: FxHashSet<TermId>,
    /// Some declaration is an inline record. Most programs have none, and so skip their checks.
    has_inline_records: bool,
    /// The one term that may, at this point, have the type of an inline record.
    inline_use: Option<TermId>,
    /// The constructors and fields whose modules leave a choice, or are several.
    qualified: FxHashMap<TermId, Vec<Qualified>>,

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
        OcamlState {
            has_inline_records: false,
            binding_operators: take(&mut lowered.binding_operators),
            inline_use: None,
            qualified: take(&mut lowered.qualified),
            layouts: Storage::default(),
            allocations: Vec::new(),
            formats: FxHashMap::default(),
        }
    }

    /// Notes that some declaration is an inline record.
    pub fn note_inline_record(&mut self) {
        self.has_inline_records = true;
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

    /// Notes that an expression builds a value of a variant or a record with this layout.
    pub fn note_built(&mut self, term: TermId, layout: Layout) {
        if layout != Layout::Boxed {
            self.allocations.push(Allocation::Declared { term, layout });
        }
    }

    /// How many expressions whose layout may be unusual have been typed.
    pub fn allocation_count(&self) -> usize {
        self.allocations.len()
    }
}
