//! Uses of constructors and fields. Which declaration is meant may depend on types, so this only
//! narrows the choice, and notes the one that the scope prefers.

use super::Lowering;
use super::scope::{Binding, Sort};
use crate::ast::Path;

use crate::{Diagnostic, Result, next_id};
use rustc_hash::FxHashSet;
use typecert_kernel::{DeclId, Member, MemberId, Name, builtin};

/// Stands for the end of the declarations until the current item has used all that it will.
const OPEN: DeclId = DeclId(u32::MAX);

impl<'a> Lowering<'a> {
    pub(super) fn owner(
        &mut self,
        binding: Binding<'a>,
        path: &Path<'a>,
    ) -> Result<Option<DeclId>> {
        let Binding::Declared(id) = binding else { return Ok(None) };
        self.finish_bodies().map_err(|error| error.met_in(path, None))?;
        let tables = &self.out.tables;
        match tables.opaque.get(&id).or_else(|| tables.opaque.get(&tables.original(id))) {
            Some(reason) => Err(reason.clone().met_in(path, None)),
            None => Ok(Some(id)),
        }
    }

    /// The nearest declaration that has a constructor, and the nearest exception of that name.
    pub(super) fn constructor_owners(
        &mut self,
        path: &Path<'a>,
    ) -> Result<(Option<DeclId>, Option<DeclId>)> {
        let nearest =
            self.search(Sort::Constructor, path, |this, binding| this.owner(binding, path))?;
        let exception = self
            .search(Sort::Exception, path, |this, binding| this.owner(binding, path))
            .unwrap_or(None);
        let predefined = match path.name {
            "true" | "false" => Some(builtin::BOOL),
            "()" => Some(builtin::UNIT),
            "[]" | "::" => Some(builtin::LIST),
            "None" | "Some" => Some(builtin::OPTION),
            _ => None,
        };
        let unrepeated = if nearest.is_none() { self.unrepeated_exception(path) } else { None };
        Ok((nearest.or(predefined).or(unrepeated), exception.or(unrepeated)))
    }

    fn member(
        &mut self,
        sort: Sort,
        path: &Path<'a>,
        exception: Option<DeclId>,
        preferred: Option<DeclId>,
    ) -> MemberId {
        let types = match preferred {
            // Several of the module's types may have it.
            Some(id) if !path.modules.is_empty() => {
                let mut first = id;
                let mut last = id;
                _ = self.search(sort, path, |this, binding| {
                    if let Ok(Some(other)) = this.owner(binding, path) {
                        first = first.min(other);
                        last = last.max(other);
                    }
                    Ok(None::<()>)
                });
                first..DeclId(last.0 + 1)
            }
            _ => DeclId(0)..OPEN,
        };
        let member = Member { name: self.name(path.name), exception, types };
        let members = &mut self.out.tables.program.members;
        *self.members.entry(member).or_insert_with_key(|member| {
            members.push(member.clone());
            MemberId(next_id(members) - 1)
        })
    }

    /// Ends the ranges of the members made since the last call. They stay in use for as long as no
    /// type is added. With modules, inference adds types, so the ranges stay open.
    pub(super) fn close_members(&mut self) {
        let program = &mut self.out.tables.program;
        let end = if self.has_module_terms { OPEN } else { DeclId(next_id(&program.declarations)) };
        for member in program.members.iter_mut().rev().take(self.members.len()) {
            if member.types.start == DeclId(0) && member.types.end.0 > 1 {
                member.types.end = end;
            }
        }
    }

    pub(super) fn constructor(&mut self, path: &Path<'a>) -> Result<(MemberId, Option<DeclId>)> {
        let (preferred, exception) = self.constructor_owners(path)?;
        Ok((self.member(Sort::Constructor, path, exception, preferred), preferred))
    }

    /// The fields of a record. The first module that is named stands for all of them here, and
    /// `note_qualifiers` sees to the others.
    pub(super) fn fields(
        &mut self,
        paths: &[Path<'a>],
        whole: bool,
    ) -> Result<(Box<[MemberId]>, Option<DeclId>)> {
        let mut names = FxHashSet::default();
        for path in paths {
            if !names.insert(self.name(path.name)) {
                let message = format!("the field `{}` occurs twice", path.name);
                return Err(Diagnostic::ill_typed(path.span, message));
            }
        }
        let first = paths.iter().find(|path| !path.modules.is_empty()).unwrap_or(&paths[0]);
        let preferred = self.preferred_record(first, &names, whole)?;
        let members = paths.iter().map(|path| {
            self.member(Sort::Field, &Path { modules: first.modules, ..*path }, None, preferred)
        });
        Ok((members.collect(), preferred))
    }

    /// As in OCaml, the scope prefers the nearest record with this field that has all the `names`,
    /// and no others if the record is `whole`.
    pub(super) fn preferred_record(
        &mut self,
        field: &Path<'a>,
        names: &FxHashSet<Name>,
        whole: bool,
    ) -> Result<Option<DeclId>> {
        let mut nearest = None;
        let mut covering = None;
        let exact = self.search(Sort::Field, field, |this, binding| {
            let Some(id) = this.owner(binding, field)? else { return Ok(None) };
            this.spend(
                if names.len() > 1 { this.out.tables.declaration(id).components.len() } else { 0 },
                field.span,
            )?;
            let components = &this.out.tables.declaration(id).components;
            let covers = names.len() == 1
                || components.iter().filter(|own| names.contains(&own.name)).count() == names.len();
            nearest = nearest.or(Some(id));
            covering = covering.or(covers.then_some(id));
            Ok((covers && (!whole || components.len() == names.len())).then_some(id))
        })?;
        Ok(exact.or(covering).or(nearest))
    }
}
