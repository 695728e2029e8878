//! The modules that qualify a constructor, or the fields of a record.
//!
//! The kernel's term has only a range of declarations, taken from the first module that is named.
//! That says all when the term names one module, in which one type has the member. For other terms
//! this notes exactly which types each module offers.

use super::Lowering;
use super::scope::Sort;
use crate::ast::{Node, NodeKind, Path};
use crate::{Diagnostic, Result, Span};
use rustc_hash::FxHashSet;
use typecert_kernel::{DeclId, TermId};

/// A constructor or a field that is written with its module.
#[derive(Debug)]
pub struct Qualified {
    /// How it is written.
    pub path: String,
    /// Where it is written.
    pub span: Span,
    /// The module's types that have it, the nearest first.
    pub owners: Vec<DeclId>,
    /// The one of those that it means when no type says otherwise.
    pub preferred: Option<DeclId>,
}

impl Qualified {
    /// The error that it is not of the same type as another field of its record.
    pub fn mixed_with(&self, other: &Qualified) -> Diagnostic {
        let message =
            format!("the fields `{}` and `{}` belong to different types", other.path, self.path);
        Diagnostic::ill_typed(self.span, message)
    }
}

impl<'a> Lowering<'a> {
    /// Notes the modules that a term names for its constructor or its fields, if it has any.
    pub(super) fn note_qualifiers(
        &mut self,
        term: TermId,
        node: &Node<'a>,
        is_expression: bool,
    ) -> Result<()> {
        let Some(preferred) = self.out.notes[term.index()].preferred else { return Ok(()) };
        let (sort, paths) = match node.kind {
            NodeKind::Construct(path) => (Sort::Constructor, std::slice::from_ref(path)),
            NodeKind::Field(path) | NodeKind::Assign(path) | NodeKind::AtomicLocation(path) => {
                (Sort::Field, std::slice::from_ref(path))
            }
            NodeKind::Record(paths) | NodeKind::Update(paths) => (Sort::Field, paths),
            _ => return Ok(()),
        };
        let mut modules = FxHashSet::default();
        let mut with_new_module =
            paths.iter().filter(|path| !path.modules.is_empty() && modules.insert(path.modules));
        let Some(first) = with_new_module.next() else { return Ok(()) };
        let mut all = vec![self.offered_as(sort, first, Some(preferred))?];

        let is_whole = is_expression && matches!(node.kind, NodeKind::Record(_));
        for field in with_new_module {
            self.spend(paths.len(), field.span)?;
            let names = paths.iter().map(|path| self.name(path.name)).collect();
            let preferred = self.preferred_record(field, &names, is_whole)?;
            all.push(self.offered_as(sort, field, preferred)?);
        }
        self.require_common_type(&all)?;
        if all.len() > 1 || all[0].owners.len() > 1 {
            self.out.qualified.insert(term, all);
        }
        Ok(())
    }

    fn offered_as(
        &mut self,
        sort: Sort,
        path: &Path<'a>,
        preferred: Option<DeclId>,
    ) -> Result<Qualified> {
        let mut owners = Vec::new();
        self.search(sort, path, |this, binding| {
            // A type that cannot be represented is declined only where it is the one that is meant.
            if let Ok(Some(owner)) = this.owner(binding, path) {
                owners.push(owner);
            }
            Ok(None::<()>)
        })?;
        Ok(Qualified { path: path.to_string(), span: path.span, owners, preferred })
    }

    /// Refuses fields that no one type has, whatever type the record may be expected to have.
    fn require_common_type(&self, fields: &[Qualified]) -> Result<()> {
        let [first, others @ ..] = fields else { return Ok(()) };
        let originals = |field: &Qualified| -> FxHashSet<DeclId> {
            field.owners.iter().map(|&owner| self.out.tables.original(owner)).collect()
        };
        for field in others {
            if originals(first).is_disjoint(&originals(field)) {
                return Err(field.mixed_with(first));
            }
        }
        Ok(())
    }
}
