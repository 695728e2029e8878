//! What follows the `=` of a declared type, where that is another type.
//!
//! The kernel wants an abbreviation's body before any use of it, so a use reads the body at once. A
//! type that is used while its own body is being read is recursive, and becomes an equation.

use super::Lowering;
use super::constraints::recursive_constraint;
use super::declarations::{Body, Unfinished, Written};
use super::modules::At;
use super::scope::{Binding, Sort};
use super::types::{Site, not_contractive};
use crate::ast::{self, Path, TypeDeclaration, TypeKind};
use crate::classes::Companion;
use crate::knots::Recurrence;
use crate::solver::is_temporary;
use crate::{Class, Diagnostic, Result};
use typecert_kernel::{DeclId, Head, Kind, System, TypeId};

/// How far the reading of a type's constraints and manifest has got.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    Waiting,
    Constraints,
    /// It has been used while its constraints are being solved.
    UsedEarly,
    Manifest,
}

impl<'a> Unfinished<'a> {
    /// The text of a type whose reading has not started.
    pub fn waiting(&self, id: DeclId) -> Option<&'a TypeDeclaration<'a>> {
        let &(Written { written, .. }, progress) = self.manifests.get(&id)?;
        (progress == Progress::Waiting).then_some(written)
    }
}

/// Whether a type is a row that inherits from another type.
fn is_heir(mut ty: &ast::Type) -> bool {
    while let TypeKind::Alias(_) = ty.kind {
        ty = &ty.args[0];
    }
    let is_inherited =
        |arg: &ast::Type| !matches!(arg.kind, TypeKind::Tag { .. } | TypeKind::Field { .. });
    matches!(ty.kind, TypeKind::Row { .. }) && ty.args.iter().any(is_inherited)
}

fn cyclic(written: &TypeDeclaration) -> Diagnostic {
    Diagnostic::ill_typed(written.span, format!("the abbreviation `{}` is cyclic", written.name))
}

impl<'a> Lowering<'a> {
    /// Reads a type's constraints and its manifest, unless that has been done or is under way.
    pub(super) fn finish_manifest(&mut self, id: DeclId) -> Result<()> {
        let Some(&(Written { written, at, .. }, progress)) = self.unfinished.manifests.get(&id)
        else {
            return Ok(());
        };
        if progress != Progress::Waiting {
            return self.note_recursion(id, written, progress);
        }
        self.set_progress(id, Progress::Constraints);
        if let Some(constrained) = self.solve_constraints(written, at)? {
            if self.unfinished.manifests[&id].1 == Progress::UsedEarly {
                return Err(recursive_constraint(written));
            }
            self.constrain_declaration(id, written, constrained);
        }
        self.set_progress(id, Progress::Manifest);
        self.declaration_mut(id).manifest = self.manifest(id, written, at)?;
        self.unfinished.manifests.remove(&id);
        // It thus comes after the types of other files that it may repeat.
        if at.is_some() {
            self.unfinished.bodies.push(Body::Written(Written { id, written, at }));
        }
        Ok(())
    }

    fn set_progress(&mut self, id: DeclId, progress: Progress) {
        self.unfinished.manifests.entry(id).and_modify(|(_, own)| *own = progress);
    }

    /// For a type that is used while it is being read.
    fn note_recursion(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
        progress: Progress,
    ) -> Result<()> {
        if progress == Progress::Constraints {
            self.set_progress(id, Progress::UsedEarly);
        }
        // Neither of these is expanded.
        if written.manifest.is_none()
            || (written.private && written.kind == Kind::Abstract && !self.system().is_pure())
        {
            return Ok(());
        }
        if !self.out.rectypes && (self.system().is_pure() || written.kind != Kind::Abstract) {
            return Err(cyclic(written));
        }
        self.declaration_mut(id).kind = Kind::Equation;
        Ok(())
    }

    /// A type error in a group, or else the cycle that was met before it, if no row may guard that.
    pub(super) fn first_fault(
        &self,
        error: Diagnostic,
        group: &[TypeDeclaration<'a>],
        ids: &[DeclId],
    ) -> Diagnostic {
        let mut parts =
            group.iter().filter_map(|written| written.manifest).flat_map(|ty| ty.parts());
        let has_row = parts.any(|part| matches!(part.kind, TypeKind::Row { .. }));
        if self.out.rectypes || has_row || error.class() != Class::No {
            return error;
        }
        let recursive =
            ids.iter().position(|&id| self.out.tables.declaration(id).kind == Kind::Equation);
        recursive.map_or(error, |position| cyclic(&group[position]))
    }

    /// Within a row, a later type of the group that inherits is not read yet, since it may inherit
    /// from this very row. It becomes an equation, which may be used before its body is known.
    pub(super) fn postponed_heir(
        &mut self,
        path: &Path<'a>,
        site: &Site<'a>,
    ) -> Result<Option<DeclId>> {
        if site.row_depth == 0 || self.unfinished.manifests.is_empty() || !path.modules.is_empty() {
            return Ok(None);
        }
        let Some(Binding::Declared(id)) = self.lookup_at(Sort::Type, path, site.at)? else {
            return Ok(None);
        };
        let Some(written) = self.unfinished.waiting(id) else { return Ok(None) };
        if written.private
            || !written.constraints.is_empty()
            || !written.manifest.is_some_and(is_heir)
        {
            return Ok(None);
        }
        self.declaration_mut(id).kind = Kind::Equation;
        Ok(Some(id))
    }

    /// The types of another file's group that have not been read whole, each with how far it has got.
    fn unfinished_at(&self, at: At) -> Vec<(Written<'a>, Progress)> {
        let mut group: Vec<_> = self
            .unfinished
            .manifests
            .values()
            .filter(|(own, _)| own.at == Some(at))
            .copied()
            .collect();
        group.sort_by_key(|(own, _)| own.id);
        group
    }

    /// Whether a type of another file inherits, and another of its group is being read.
    pub(super) fn must_wait(&self, written: &TypeDeclaration<'a>, at: At) -> bool {
        written.manifest.is_some_and(is_heir)
            && self.unfinished_at(at).iter().any(|&(_, progress)| progress != Progress::Waiting)
    }

    /// Reads the types of another file's group that have waited, if they need wait no longer.
    pub(super) fn finish_waiting(&mut self, at: At) -> Result<()> {
        let mut first_error = None;
        // Reading one may make others wait.
        while let group = self.unfinished_at(at)
            && let Some(&(Written { id, written, .. }, _)) = group.first()
            && group.iter().all(|&(_, progress)| progress == Progress::Waiting)
        {
            if let Err(error) = self.finish_foreign_type(id, written) {
                first_error.get_or_insert(error);
            }
        }
        first_error.map_or(Ok(()), Err)
    }

    /// The manifest of a type whose constraints are known. A private row is its own row variable.
    pub(super) fn manifest(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
        at: Option<At>,
    ) -> Result<Option<TypeId>> {
        let Some(ty) = written.manifest else { return Ok(None) };
        let mut site = self.site_within(id, written, at)?;
        site.solving.has_facts =
            matches!(Companion::named(written.name), Some((Companion::Facts, _)));
        let mut manifest = [self.inner_type(ty, &mut site)?];
        let tables = &mut self.out.tables;
        let unfolded =
            if written.private { site.solving.solver.unfolded(tables, manifest[0]) } else { None };
        let mut node = tables.owned_node(unfolded.unwrap_or(manifest[0]));
        let variable = node.view().row_variable().map(|variable| tables.node(variable).head);
        let Some(variable) = variable.filter(|&variable| written.private && is_temporary(variable))
        else {
            self.conclude(&mut manifest, ty.span, &mut site)
                .map_err(|error| self.within_site(error, &site))?;
            return Ok(Some(manifest[0]));
        };
        let itself = self.at_parameters(id);
        // Any other mention of the row is then one of the type, whose bound is not known yet.
        let row = self.out.tables.ty(node.head, &node.args);
        for solution in
            site.solving.solver.solutions.values_mut().filter(|solution| **solution == row)
        {
            *solution = itself;
        }
        site.solving.solver.solutions.insert(variable, itself);
        self.conclude(&mut node.args, ty.span, &mut site)
            .map_err(|error| self.within_site(error, &site))?;
        Ok(Some(self.out.tables.ty(node.head, &node.args)))
    }

    /// Unfolds an equation's body until it starts with a constructor.
    pub(super) fn make_contractive(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
    ) -> Result<()> {
        let declaration = self.out.tables.declaration(id);
        let (Kind::Equation, Some(body)) = (declaration.kind, declaration.manifest) else {
            return Ok(());
        };
        let tables = &mut self.out.tables;
        let body =
            tables.unfolded(body).filter(|&body| !matches!(tables.node(body).head, Head::Var(_)));
        let fault = || {
            if self.out.rectypes {
                not_contractive(written.span, written.name)
            } else {
                cyclic(written)
            }
        };
        self.declaration_mut(id).manifest = Some(body.ok_or_else(fault)?);
        Ok(())
    }

    /// Without `--rectypes`, an abbreviation mentions itself only within a row, at its own parameters.
    /// With it, abstract types alone do not guard a mention.
    pub(super) fn check_recurrence(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
    ) -> Result<()> {
        let declaration = self.out.tables.declaration(id);
        let may_recur = declaration.kind == Kind::Equation
            || (declaration.private && declaration.kind == Kind::Abstract);
        if !may_recur || (self.out.rectypes && self.system() != System::Ocaml) {
            return Ok(());
        }
        match self.out.tables.recurrence(id, self.out.rectypes) {
            Recurrence::Guarded => Ok(()),
            Recurrence::Irregular if self.out.rectypes => Ok(()),
            Recurrence::Unguarded => Err(cyclic(written)),
            Recurrence::Irregular => {
                let message = format!(
                    "the abbreviation `{}` mentions itself at other arguments than its parameters",
                    written.name
                );
                Err(Diagnostic::ill_typed(written.span, message))
            }
        }
    }
}
